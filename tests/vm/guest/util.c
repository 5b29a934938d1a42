// SPDX-License-Identifier: GPL-2.0-only
/* Checks, files and time, for every guest program. */

#include <glob.h>
#include <stdarg.h>
#include <sys/klog.h>
#include <sys/wait.h>
#include <threads.h>
#include <time.h>

#include "util.h"

#define KLOG_READ_ALL	3
#define KLOG_CLEAR	5

static thread_local char current_context[160];

static void format_into(char *buffer, size_t size, const char *format, va_list args)
{
	vsnprintf(buffer, size, format, args);
	va_end(args);
}

void report(const char *format, ...)
{
	char line[800] = "<2>";
	va_list args;

	va_start(args, format);
	format_into(line + strlen(line), sizeof(line) - strlen("<2>\n"), format, args);
	write_file("/dev/kmsg", strcat(line, "\n"));
}

void fail(const char *format, ...)
{
	char line[400];
	va_list args;

	va_start(args, format);
	format_into(line, sizeof(line), format, args);
	report("# %s%s%s", line, *current_context ? "; during " : "", current_context);
	_exit(EXIT_FAILURE);
}

void context(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	format_into(current_context, sizeof(current_context), format, args);
}

const char *text(const char *format, ...)
{
	static thread_local char buffers[16][PATH_SIZE];
	static thread_local unsigned int turn;
	char *buffer = buffers[turn++ % COUNT_OF(buffers)];
	va_list args;

	va_start(args, format);
	format_into(buffer, PATH_SIZE, format, args);
	return buffer;
}

void check(bool holds, const char *file, int line, const char *text)
{
	if (!holds)
		fail("%s:%d: %s does not hold (errno %d)", file, line, text, errno);
}

void check_equal(long long value, long long expected, const char *file, int line, const char *text)
{
	if (value != expected)
		fail("%s:%d: %s is %lld, not %lld", file, line, text, value, expected);
}

void check_range(long long value, long long low, long long high, const char *file, int line,
		 const char *text)
{
	if (value < low || value > high)
		fail("%s:%d: %s is %lld, outside %lld to %lld", file, line, text, value, low, high);
}

/* What was read is followed by a NUL. */
size_t read_file(const char *path, void *buffer, size_t size)
{
	int fd = open(path, O_RDONLY);
	size_t len = 0;
	ssize_t got;

	if (fd < 0)
		fail("cannot open %s: %s", path, strerror(errno));
	while ((got = read(fd, (char *)buffer + len, size - 1 - len)) > 0)
		len += got;
	if (got < 0)
		fail("cannot read %s: %s", path, strerror(errno));
	close(fd);
	((char *)buffer)[len] = '\0';
	return len;
}

const char *read_line(const char *path)
{
	char line[PATH_SIZE];

	read_file(path, line, sizeof(line));
	return text("%.*s", (int)strcspn(line, "\n"), line);
}

int write_file(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY), ret;

	if (fd < 0)
		return -errno;
	ret = write(fd, value, strlen(value)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

const char *find_path(const char *pattern)
{
	const char *path = NULL;
	glob_t found;

	if (!glob(pattern, 0, NULL, &found) && found.gl_pathc == 1)
		path = text("%s", found.gl_pathv[0]);
	globfree(&found);
	return path;
}

long long read_field(const char *path, const char *key)
{
	char lines[2048] = "\n";
	const char *found;

	read_file(path, lines + 1, sizeof(lines) - 1);
	found = strstr(lines, text("\n%s ", key));
	if (!found)
		fail("%s has no %s", path, key);
	return strtoll(found + strlen(key) + 2, NULL, 0);
}

int run(const char *command)
{
	int status = system(command);

	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 * NS_PER_MS + now.tv_nsec;
}

void sleep_ms(unsigned int ms)
{
	struct timespec left = { ms / 1000, ms % 1000 * NS_PER_MS };

	while (nanosleep(&left, &left))
		;
}

unsigned int random_below(unsigned int *seed, unsigned int limit)
{
	unsigned int mixed = *seed += 0x9e3779b9;

	mixed = (mixed ^ mixed >> 16) * 0x7feb352d;
	mixed = (mixed ^ mixed >> 15) * 0x846ca68b;
	return (__u64)(mixed ^ mixed >> 16) * limit >> 32;
}

void log_mark(void)
{
	CHECK(!klogctl(KLOG_CLEAR, NULL, 0));
}

int log_count(const char *needle)
{
	static char lines[1 << 16];
	int count = 0, len = klogctl(KLOG_READ_ALL, lines, sizeof(lines) - 1);
	char *line, *rest = lines;

	CHECK(len >= 0);
	lines[len] = '\0';
	while ((line = strsep(&rest, "\n")))
		count += strstr(line, needle) && !strstr(line, "expected warning: ");
	return count;
}

void allow_warning(const char *needle)
{
	report("expected warning: %s", needle);
}

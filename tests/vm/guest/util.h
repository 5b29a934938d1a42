/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef GUEST_UTIL_H
#define GUEST_UTIL_H

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/types.h>

#define NS_PER_MS	1000000LL
#define PATH_SIZE	256

#define COUNT_OF(array)	(sizeof(array) / sizeof(*(array)))

/* A check that does not hold says why, and ends the process. */
#define CHECK(condition) check(condition, __FILE__, __LINE__, #condition)
#define CHECK_EQ(value, expected) check_equal(value, expected, __FILE__, __LINE__, #value)
#define CHECK_IN(value, low, high) check_range(value, low, high, __FILE__, __LINE__, #value)

void check(bool holds, const char *file, int line, const char *text);
void check_equal(long long value, long long expected, const char *file, int line, const char *text);
void check_range(long long value, long long low, long long high, const char *file, int line,
		 const char *text);

/* Write a line to the kernel log, where the kernel's own lines cannot cut into it. */
void report(const char *format, ...);
noreturn void fail(const char *format, ...);
/* Say what is being tried, for a later failure to repeat. */
void context(const char *format, ...);

/* The result lasts for the next few calls in the same thread. */
const char *text(const char *format, ...);
size_t read_file(const char *path, void *buffer, size_t size);
const char *read_line(const char *path);
/* Return: 0 or a negative errno. */
int write_file(const char *path, const char *value);
/* The one path that matches, or NULL. */
const char *find_path(const char *pattern);
/* The number after @key, in a file of "key number" lines. */
long long read_field(const char *path, const char *key);
int run(const char *command);

long long now_ns(void);
void sleep_ms(unsigned int ms);
/* Seeded, and the same on every machine. */
unsigned int random_below(unsigned int *seed, unsigned int limit);

/* Count the kernel's lines with @needle, since the last log_mark(). */
void log_mark(void);
int log_count(const char *needle);
/* Any other warning about a panel fails the guest. This holds until the test ends. */
void allow_warning(const char *needle);

#endif /* GUEST_UTIL_H */

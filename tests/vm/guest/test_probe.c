// SPDX-License-Identifier: GPL-2.0-only
/* A probe that cannot succeed says why, and leaves nothing behind. */

#include "runner.h"

#define EPROBE_DEFER	517
#define MODULE		"/sys/module/ssd1306/"
#define FAILSLAB	"/sys/kernel/debug/failslab/"

static void expect_unwound(const struct panel *panel)
{
	CHECK(!panel_is_bound(panel));
	CHECK(!find_path(text("%s/drm/card*", panel->device)));
	CHECK(!find_path(text("%s/graphics/fb*", panel->device)));
	CHECK(access(text("/sys/class/backlight/%s", panel_name(panel)), F_OK));
	expect_powered_down(panel);
}

static void bad_node(const struct panel *panel)
{
	char expected[PATH_SIZE];

	read_file(text("/proc/device-tree/rigs/%s/expect", current_rig), expected, PATH_SIZE);
	allow_warning(expected);
	allow_warning("failed with error -22");
	CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), -EINVAL);
	CHECK_EQ(log_count(expected), 1);
	CHECK_EQ(model_status(panel, "transactions"), 0);
	expect_unwound(panel);
}

static void spi_clock_is_lowered(const struct panel *panel)
{
	allow_warning("does not suit");
	panel_bind(panel);
	CHECK_EQ(log_count("spi-max-frequency = 32000000 does not suit the SH1106: using 4000000"),
		 1);
	expect_working(panel);
}

/* Make a provider appear, which has the kernel try the deferred probes again. */
static void expect_deferred_probe(const struct panel *panel, const char *regulator)
{
	CHECK(!write_file(text("/sys/bus/%s/drivers_autoprobe", panel->bus), "1"));
	rig_regulator(regulator, "bind");
	sleep_ms(SETTLE_MS);
	CHECK(panel_is_bound(panel));
	expect_working(panel);
	panel_unbind(panel);
}

static void late_supplies(const struct panel *panel)
{
	for (int i = 0; i < 2; i++) {
		const char *supply = !i ? "vdd" : strstr(current_rig, "1309") ? "vcc" : "vbat";

		rig_regulator(supply, "unbind");
		CHECK(!write_file(text("/sys/bus/%s/drivers_probe", panel->bus),
				  panel_name(panel)));
		expect_unwound(panel);
		expect_deferred_probe(panel, supply);
	}
}

static void failing_gpios(const struct panel *panel)
{
	int refused = 0;

	if (panel_is_bound(panel))
		panel_unbind(panel);

	allow_warning("-gpios");
	allow_warning("failed with error -5");
	for (int line = 0; line < 16; line++) {
		context("line %d", line);
		model_do(panel, text("refuse-line %d %d", line, EIO));
		if (panel_try_bind(panel, OUR_DRIVER)) {
			refused++;
			expect_unwound(panel);
		} else {
			panel_unbind(panel);
		}
	}
	CHECK_EQ(refused, strcmp(panel->bus, "spi") ? 13 : 2);
	CHECK_EQ(log_count("-gpios"), refused);
}

static void late_gpio(const struct panel *panel)
{
	model_do(panel, text("refuse-line 0 %d", EPROBE_DEFER));
	CHECK(!write_file("/sys/bus/i2c/drivers_probe", panel_name(panel)));
	expect_unwound(panel);

	model_do(panel, "refuse-line -1 0");
	rig_regulator("vdd", "unbind");
	expect_deferred_probe(panel, "vdd");
}

/* Have this thread's @nth allocation from now fail. Return: a descriptor for failed(). */
static int fail_allocation(int nth)
{
	int fd = open("/proc/thread-self/fail-nth", O_RDWR);

	CHECK(dprintf(fd, "%d", nth) > 0);
	return fd;
}

/* Return: whether there were that many. */
static bool failed(int fd)
{
	char left[16] = "";

	CHECK(pread(fd, left, sizeof(left) - 1, 0) > 0);
	CHECK(write(fd, "0", 1) > 0);
	close(fd);
	return left[0] == '0';
}

static bool bind_with_failure(const struct panel *panel, int nth)
{
	int bind = open(text("/sys/bus/%s/drivers/" OUR_DRIVER "/bind", panel->bus), O_WRONLY);
	int failure = fail_allocation(nth);
	bool bound = write(bind, panel_name(panel), strlen(panel_name(panel))) > 0;
	bool was_failed = failed(failure);

	close(bind);

	/* The kernel can do without some things, such as a debugfs file. */
	if (bound)
		panel_unbind(panel);
	expect_unwound(panel);
	expect_no_breach(panel);
	return was_failed;
}

/*
 * Fail what the driver allocates, and what the helpers that it calls do. Deeper
 * down, in sysfs, fbcon and DRM's registration, Linux 6.12 itself does not unwind.
 */
static void choose_allocations(void)
{
	FILE *symbols = popen("grep -A 1 -m 1 ' drm_sysfs_minor_alloc$' /proc/kallsyms", "r");
	unsigned long long start = strtoull(read_line(MODULE "sections/.text"), NULL, 0);
	unsigned long long size = strtoull(read_line(MODULE "coresize"), NULL, 0), end;

	if (write_file(FAILSLAB "ignore-gfp-wait", "0"))
		skip("this kernel cannot fail allocations");
	CHECK(!write_file(FAILSLAB "verbose", "0"));
	CHECK(!write_file(FAILSLAB "stacktrace-depth", text("%u", option("DEPTH", 8))));
	CHECK(!write_file(FAILSLAB "require-start", text("%#llx", start)));
	CHECK(!write_file(FAILSLAB "require-end", text("%#llx", start + size)));

	/* After a failure in here, the DRM core calls put_device() on the error pointer. */
	CHECK_EQ(fscanf(symbols, "%llx %*s %*s %llx", &start, &end), 2);
	pclose(symbols);
	CHECK(!write_file(FAILSLAB "reject-start", text("%#llx", start)));
	CHECK(!write_file(FAILSLAB "reject-end", text("%#llx", end)));
}

static void failing_allocations(const struct panel *panel)
{
	int nth = 1;

	choose_allocations();
	allow_warning("-ENOMEM");
	allow_warning("-12");
	allow_warning("*ERROR*");
	if (panel_is_bound(panel))
		panel_unbind(panel);

	do
		context("failing allocation %d", nth);
	while (bind_with_failure(panel, nth++));
	CHECK(nth > 50);
	report("# %d allocations", nth - 2);

	panel_bind(panel);
	expect_working(panel);
}

static void failing_allocations_1bpp(const struct panel *panel)
{
	CHECK(!write_file(PARAMETERS "fbdev_bpp", "1"));
	failing_allocations(panel);
}

/* Another panel stands in for a GPU. A commit is either refused or shown. */
static void failing_allocations_for_a_gpus_buffer(const struct panel *panel)
{
	struct kms kms, importer;
	unsigned int seed = 44;
	struct picture picture;
	int failure, ret, nth = 0;
	struct panel other;

	choose_allocations();
	CHECK(panel_find(&other, 1));
	panel_bind(&other);
	kms_open(&importer, &other);
	kms_open(&kms, panel);
	picture_for(&picture, panel);

	do {
		struct drm_prime_handle prime = {};
		struct buffer buffer;

		context("failing allocation %d", ++nth);
		CHECK_EQ(kms_create(&kms, &buffer, DRM_FORMAT_XRGB8888, 128, 64), 0);
		prime.handle = buffer.handle;
		CHECK_EQ(kms_ioctl(&kms, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime), 0);
		CHECK_EQ(kms_ioctl(&importer, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime), 0);
		picture_noise(&picture, &seed);
		buffer_draw(&buffer, &picture, 0, 0);

		failure = fail_allocation(nth);
		ret = kms_commit(&kms, &buffer, 0, 0, NULL, 0);
		if (!ret)
			expect_glass(panel, &picture, 0);
	} while (failed(failure));
	CHECK(!ret && nth > 1);
}

const struct test probe_tests[] = {
	TEST(bad_node, "refused-*", UNBOUND),
	TEST(spi_clock_is_lowered, "too-fast", UNBOUND),
	TEST(late_supplies, "wired bus-ssd1309-128x64-spi", UNBOUND),
	TEST(late_gpio, "wired", UNBOUND),
	TEST(failing_gpios, "wired-spi bus-ssd1306-128x64-8080 bus-ssd1306-128x64-6800", UNBOUND),
	TEST(failing_allocations, "wired", UNBOUND),
	TEST(failing_allocations_1bpp, "wired-spi", UNBOUND),
	TEST(failing_allocations_for_a_gpus_buffer, "several-addresses", 0),
	{}
};

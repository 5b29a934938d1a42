// SPDX-License-Identifier: GPL-2.0-only
/* Between lit and dark, and between programs: who waits, and what the glass goes through. */

#include "runner.h"

/* Each chip, with and without regulators and a reset line */
#define EVERY_WIRING	"bare-* reset-* supplied-* bus-*-i2c"

static void write_noise(struct fb *fb, const struct panel *panel, struct picture *picture)
{
	static unsigned int seed = 70;

	picture_for(picture, panel);
	picture_noise(picture, &seed);
	CHECK_EQ(fb_try_write(fb, picture), 0);
}

static void expect_never_dark(const struct panel *panel)
{
	int count;
	const struct picture *states = glass_history(panel, &count);

	CHECK(count > 1);
	for (int i = 0; i < count; i++)
		CHECK(picture_count(&states[i]));
	CHECK_EQ(model_status(panel, "blinks"), 0);
}

static void hand_over_is_never_dark(const struct panel *panel)
{
	struct picture first, second, console;
	unsigned int seed = 71;
	struct kms kms;
	struct fb fb;

	/* The framebuffer is black, and must not show between the two. */
	kms_open(&kms, panel);
	show_noise(&kms, panel, &first, &seed);
	model_do(panel, "record");
	kms_close(&kms);
	CHECK_EQ(kms_try_prepare(&kms, panel_open_node(panel, "drm/card*")), 0);
	picture_for(&second, panel);
	picture_noise(&second, &seed);
	buffer_draw(kms.buffers, &second, 0, 0);
	CHECK_EQ(kms_set(&kms, kms.buffers, 0, 0), 0);
	sleep_ms(SETTLE_MS);
	expect_glass(panel, &second, 0);

	fb_open(&fb, panel);
	write_noise(&fb, panel, &console);
	fb_close(&fb);
	kms_close(&kms);
	sleep_ms(SETTLE_MS);
	expect_glass(panel, &console, 0);
	expect_never_dark(panel);
}

/* The pauses end in each wait of the way down, and then of the way up. */
static void any_moment_will_do(const struct panel *panel)
{
	static const int pauses_ms[] = { 0, 55, 130, 220, 330 };
	struct picture picture;
	struct fb fb;

	fb_open(&fb, panel);
	write_noise(&fb, panel, &picture);
	for (size_t i = 0; i < COUNT_OF(pauses_ms); i++) {
		context("pauses of %d ms", pauses_ms[i]);
		for (int turn = 0; turn < 3; turn++) {
			fb_blank(&fb, turn % 2 == 0);
			sleep_ms(pauses_ms[i]);
		}
		await_powered_down(panel);
		fb_blank(&fb, false);
		CHECK(!fsync(fb.fd));
		expect_glass(panel, &picture, 0);
	}
}

/* Each call holds the lock of every console, and returns with the glass as it was. */
static void no_console_waits(const struct panel *panel)
{
	struct console console;
	struct fb fb;

	CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), 0);
	CHECK_EQ(model_status(panel, "lit"), 0);
	panel_await(panel);
	CHECK_EQ(model_status(panel, "lit"), 1);

	console_open(&console, panel);
	fb_open(&fb, panel);
	fb_blank(&fb, true);
	CHECK_EQ(model_status(panel, "lit"), 1);
	sleep_ms(60);
	CHECK_EQ(model_status(panel, "lit"), 0);

	/* With regulators, the way down is not over yet. */
	fb_blank(&fb, false);
	CHECK(!ioctl(fb.fd, FBIOPAN_DISPLAY, &fb.var));
	CHECK_EQ(panel_try_backlight(panel, "brightness", 50), 0);
	CHECK_EQ(model_status(panel, "lit"), 0);
	CHECK_EQ(model_status(panel, "drive"), 1);
	sleep_ms(SETTLE_MS);
	CHECK_EQ(model_status(panel, "lit"), 1);
	CHECK_EQ(model_register(panel, "contrast"), 50);
}

static void those_who_ask_wait(const struct panel *panel)
{
	unsigned int seed = 72;
	struct picture picture;
	struct kms kms;
	struct fb fb;

	/* The picture is older than the modeset, so nothing of it is on its way. */
	for (int round = 0; round < 4; round++) {
		context("round %d", round);
		if (round == 2) {
			CHECK(!write_file(PARAMETERS "fbdev_bpp", "1"));
			panel_unbind(panel);
			panel_bind(panel);
		}
		fb_open(&fb, panel);
		fb_blank(&fb, true);
		write_noise(&fb, panel, &picture);
		await_powered_down(panel);
		fb_blank(&fb, false);
		CHECK(!(round % 2 ? close(fb.fd) : fsync(fb.fd)));
		expect_glass(panel, &picture, 0);
		if (round % 2 == 0)
			fb_close(&fb);
	}

	context("a flip after a modeset");
	kms_open(&kms, panel);
	CHECK_EQ(kms_set(&kms, NULL, 0, 0), 0);
	await_powered_down(panel);
	CHECK_EQ(kms_set(&kms, kms.buffers, 0, 0), 0);
	CHECK_EQ(model_status(panel, "lit"), 0);
	show_noise(&kms, panel, &picture, &seed);

	context("a modeset with an event");
	kms_activate(&kms, false);
	await_powered_down(panel);
	kms_activate(&kms, true);
	expect_glass(panel, &picture, 0);
}

static void a_blank_is_the_sleep_mode(const struct panel *panel)
{
	const long long resets = model_status(panel, "resets");
	const bool has_dc_dc = strstr(current_rig, "sh1106");
	struct picture picture;
	long long wait_ns;
	struct fb fb;

	fb_open(&fb, panel);
	write_noise(&fb, panel, &picture);
	fb_blank(&fb, true);
	await_powered_down(panel);
	CHECK_EQ(model_status(panel, "in_reset"), 0);
	CHECK_EQ(model_status(panel, "pump_runs"), 0);

	/* It gets all of its RAM again, and the light follows that at once. */
	model_do(panel, "scramble");
	fb_blank(&fb, false);
	CHECK(!fsync(fb.fd));
	expect_glass(panel, &picture, 0);
	CHECK_EQ(model_status(panel, "resets"), resets);
	wait_ns = model_status(panel, "switched_ns") - model_status(panel, "changed_ns");
	CHECK_EQ(wait_ns / (100 * NS_PER_MS), has_dc_dc);

	/* The board may cut the power next. */
	fb_blank(&fb, true);
	await_powered_down(panel);
	panel_unbind(panel);
	CHECK_EQ(model_status(panel, "in_reset"), resets);
}

static void a_power_up_can_be_overtaken(const struct panel *panel)
{
	struct fb fb;

	CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), 0);
	fb_open(&fb, panel);
	fb_blank(&fb, true);
	await_powered_down(panel);
	CHECK_EQ(model_status(panel, "blinks"), 0);

	for (int pause_ms = 0; pause_ms < 250; pause_ms += 60) {
		context("an unbind after %d ms", pause_ms);
		panel_unbind(panel);
		expect_powered_down(panel);
		CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), 0);
		sleep_ms(pause_ms);
	}
}

static void a_sleeper_leaves_its_neighbour_alone(const struct panel *first)
{
	struct picture picture;
	struct panel second;
	struct fb fb;

	CHECK(panel_find(&second, 1));
	panel_bind(&second);
	fb_open(&fb, first);
	write_noise(&fb, first, &picture);
	fb_blank(&fb, true);
	await_powered_down(first);

	/* The last to leave pulls the line, so the sleeper needs a pulse after all. */
	panel_unbind(&second);
	CHECK_EQ(model_status(first, "in_reset"), 1);
	fb_blank(&fb, false);
	expect_glass(first, &picture, SETTLE_MS);
	CHECK_EQ(panel_counter(first, "errors"), 0);
}

static void the_next_driver_finds_no_marquee(const struct panel *panel)
{
	panel_set(panel, "scroll_area", "8 16");
	panel_set(panel, "scroll", "up-left");
	CHECK_EQ(model_register(panel, "scrolling"), 1);
	CHECK_EQ(run("rmmod ssd1306"), 0);
	CHECK_EQ(model_register(panel, "scrolling"), 0);
	CHECK_EQ(model_register(panel, "area_rows"), 64);
}

/* The board has regulators called vdd, vcc and vbat. */
static void only_named_supplies_are_taken(const struct panel *panel)
{
	CHECK_EQ(run("grep -qx vdd /sys/class/regulator/*/name"), 0);
	CHECK_EQ(run("ls -d /sys/class/regulator/*/*-003c-* >/dev/null 2>&1") == 0,
		 !strcmp(current_rig, "wired"));
}

static void with_no_fbdev_it_is_left_alone(const struct panel *panel)
{
	const bool has_reset = model_status(panel, "in_reset");

	model_do(panel, "warm 1");
	CHECK(!write_file(FBDEV_EMULATION, "0"));
	CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), 0);
	sleep_ms(SETTLE_MS);
	CHECK_EQ(model_status(panel, "transactions"), 0);
	CHECK_EQ(model_status(panel, "in_reset"), has_reset);
	expect_working(panel);
}

const struct test transitions_tests[] = {
	TEST(hand_over_is_never_dark, EVERY_WIRING, 0),
	TEST(any_moment_will_do, EVERY_WIRING " only-* drowsy-*", 0),
	TEST(no_console_waits, "slow wired", UNBOUND),
	TEST(those_who_ask_wait, "plain wired", 0),
	TEST(a_blank_is_the_sleep_mode, "plain reset-ssd1306-* reset-sh1106-*", 0),
	TEST(a_power_up_can_be_overtaken, "wired reset-sh1106-*", UNBOUND),
	TEST(a_sleeper_leaves_its_neighbour_alone, "several-sharing", 0),
	TEST(the_next_driver_finds_no_marquee, "bare-ssd*", 0),
	TEST(only_named_supplies_are_taken, "plain wired", 0),
	TEST(with_no_fbdev_it_is_left_alone, "plain reset-ssd1306-*", UNBOUND),
	{}
};

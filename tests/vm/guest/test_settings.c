// SPDX-License-Identifier: GPL-2.0-only
/* sysfs: conversion, the marquee and burn-in care. */

#include "runner.h"

static void expect_setting(const struct panel *panel, const char *attribute, const char *value)
{
	if (strcmp(panel_get(panel, attribute), value))
		fail("%s is '%s', not '%s'", attribute, panel_get(panel, attribute), value);
}

static void spelling(const struct panel *panel)
{
	static const struct {
		const char *attribute, *initial, *good, *stored, *bad[5];
	} cases[] = {
		{ "conversion", "brightest", "LUMA\n", "luma", { "lum", "luma x", "1", "\n" } },
		{ "threshold", "128", "010\r\n", "10", { "0", "256", "-1", "1x", "1 2" } },
		{ "invert", "0", "On\n", "1", { "2", "10", "nonsense" } },
		{ "rotation", "0", "180\n", "180", { "90", "270", "360", "-180", "2" } },
		{ "refresh_interval_ms", "10000", "0X100\n", "256", { "99", "-1", "4294967296" } },
		{ "idle_dim_ms", "0", " 60000 ", "60000", { "1", "1s" } },
		{ "idle_blank_ms", "0", "60000\n", "60000", { "1.5" } },
		{ "wake_on_change", "1", "no\n", "0", { "2" } },
		{ "pixel_shift_ms", "0", "60000\n", "60000", { "on" } },
		{ "max_transfer_bytes", "138", "16\n", "16", { "0", "255" } },
		{ "split_writes", "0", "yes\n", "1", { "2", "\n" } },
		{ "hardware_scroll", "1", "off\n", "0", { "-1" } },
		{ "scroll_pages", "0 7", "2  5\n", "2 5", { "5 2", "0 8", "3", "1 2 3" } },
		{ "scroll_area", "0 64", "8 48\n", "8 48", { "8 57", "0 1", "0 65" } },
		{ "scroll_rows_per_step", "1", "47\n", "47", { "0", "48" } },
		{ "scroll_frames_per_step", "4", "25\n", "25", { "0", "6" } },
		{ "scroll", "off", "Up-Left\n", "up-left", { "up", "sideways" } },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		const char *attribute = cases[i].attribute;

		expect_setting(panel, attribute, cases[i].initial);
		panel_set(panel, attribute, cases[i].good);
		for (size_t bad = 0; bad < COUNT_OF(cases[i].bad) && cases[i].bad[bad]; bad++) {
			context("writing '%s' to %s", cases[i].bad[bad], attribute);
			CHECK_EQ(panel_try_set(panel, attribute, cases[i].bad[bad]), -EINVAL);
		}
		expect_setting(panel, attribute, cases[i].stored);
	}
}

static int lit_pixels(const struct panel *panel)
{
	struct picture glass;

	glass_read(panel, &glass);
	return picture_count(&glass);
}

static void conversion_shows_at_once(const struct panel *panel)
{
	const int all = panel->width * panel->height;
	struct kms kms;

	/* Full red has a luma of 77. */
	kms_open(&kms, panel);
	for (int i = 0; i < all; i++)
		((__u32 *)kms_back(&kms)->pixels)[i] = 0xff0000;
	CHECK_EQ(kms_flip(&kms), 0);
	CHECK_EQ(lit_pixels(panel), all);

	panel_set(panel, "conversion", "luma");
	CHECK_EQ(lit_pixels(panel), 0);
	panel_set(panel, "threshold", "77");
	CHECK_EQ(lit_pixels(panel), all);
	panel_set(panel, "conversion", "ordered");
	CHECK_EQ(lit_pixels(panel), all * 19 / 64);
	panel_set(panel, "invert", "1");
	CHECK_EQ(lit_pixels(panel), all * 45 / 64);
	panel_set(panel, "conversion", "diffusion");
	CHECK_IN(lit_pixels(panel), all * 69 / 100, all * 71 / 100);
}

static void turn_over(struct panel *panel)
{
	panel->rotation = (panel->rotation + 180) % 360;
	panel_set(panel, "rotation", text("%d", panel->rotation));
}

static void rotation_shows_at_once(const struct panel *mounted)
{
	struct panel panel = *mounted;
	unsigned int seed = 20;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, &panel);
	show_noise(&kms, &panel, &picture, &seed);
	for (int round = 0; round < 2; round++) {
		CHECK_EQ(atoi(panel_get(&panel, "rotation")), panel.rotation);
		CHECK_EQ(panel_try_set(&panel, "rotation", panel.rotation % 180 ? "0" : "90"),
			 -EINVAL);
		turn_over(&panel);
		expect_glass(&panel, &picture, 0);

		picture_speckle(&picture, 3, 5, 9, 7, &seed);
		buffer_draw(&kms.buffers[kms.front], &picture, 0, 0);
		CHECK_EQ(kms_dirty(&kms, &kms.buffers[kms.front],
				   (struct drm_clip_rect){ 3, 5, 12, 12 }), 0);
		expect_glass(&panel, &picture, 0);
	}
}

struct spot {
	int x, y;
};

/* Where the one lit pixel is that lies in the given rows. */
static struct spot find_dot(const struct panel *panel, int top, int bottom)
{
	struct picture glass;

	glass_read(panel, &glass);
	for (int y = top; y < bottom; y++)
		for (int x = 0; x < glass.width; x++)
			if (glass.lit[y][x])
				return (struct spot){ x, y };
	fail("the dot has gone");
}

static void sleep_steps(const struct panel *panel, int frames_per_step, int steps)
{
	long long step_ns = frames_per_step * model_status(panel, "frame_ns");
	long long until = model_status(panel, "last_byte_ns") + steps * step_ns + step_ns / 2;

	sleep_ms((until - now_ns()) / NS_PER_MS);
}

static void marquee_directions(const struct panel *panel)
{
	static const char *const names[] = {
		"up-left", "up", "up-right",
		"left", "off", "right",
		"down-left", "down", "down-right",
	};
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	picture.lit[12][14] = 1;
	kms_show(&kms, &picture);
	panel_set(panel, "scroll_frames_per_step", "64");

	for (int i = 0; i < 9; i++) {
		int dx = i % 3 - 1, dy = i / 3 - 1;
		struct spot dot;

		context("scrolling %s", names[i]);
		if (i != 4 && !(panel->rotation % 180 ? dy : dx)) {
			CHECK_EQ(panel_try_set(panel, "scroll", names[i]), -EINVAL);
			continue;
		}

		panel_set(panel, "scroll", names[i]);
		sleep_steps(panel, 64, 5);
		dot = find_dot(panel, 0, panel->height);
		CHECK_EQ(dot.x, 14 + 5 * dx);
		CHECK_EQ(dot.y, 12 + 5 * dy);
	}
}

static void marquee_follows_the_rotation(const struct panel *mounted)
{
	struct panel panel = *mounted;

	panel_set(&panel, "scroll", "left");
	turn_over(&panel);
	expect_setting(&panel, "scroll", "off");
	marquee_directions(&panel);
}

static void marquee_pages_and_area(const struct panel *panel)
{
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	picture.lit[3][20] = 1;
	picture.lit[30][20] = 1;
	kms_show(&kms, &picture);

	panel_set(panel, "scroll_frames_per_step", "64");
	panel_set(panel, "scroll_pages", "1 4");
	panel_set(panel, "scroll_area", "8 32");
	panel_set(panel, "scroll_rows_per_step", "3");
	panel_set(panel, "scroll", "up-right");
	sleep_steps(panel, 64, 4);

	picture.lit[30][20] = 0;
	picture.lit[18][24] = 1;
	expect_glass(panel, &picture, 0);
}

static void marquee_is_free_until_a_frame(const struct panel *panel)
{
	unsigned int seed = 17;
	struct picture picture;
	struct fb fb;

	/* The frame is still on its way when the marquee is asked for. */
	fb_open(&fb, panel);
	picture_for(&picture, panel);
	picture_noise(&picture, &seed);
	fb_map(&fb);
	fb_encode(&fb, &picture, fb.mapped);
	panel_set(panel, "scroll", "left");
	expect_no_breach(panel);

	model_do(panel, "clear");
	sleep_ms(25000);
	CHECK_EQ(model_register(panel, "scrolling"), 1);
	CHECK_EQ(model_status(panel, "bit_times"), 0);

	picture.lit[0][0] ^= 1;
	CHECK_EQ(fb_try_write(&fb, &picture), 0);
	sleep_ms(SETTLE_MS);
	expect_glass(panel, &picture, 0);
	expect_setting(panel, "scroll", "off");
	CHECK_EQ(model_status(panel, "scrolled_bytes"), 0);
}

static void marquee_is_refused(const struct panel *panel)
{
	expect_setting(panel, "scroll", "unsupported");
	CHECK_EQ(panel_try_set(panel, "scroll", "left"), -EOPNOTSUPP);
	CHECK_EQ(log_count("has no continuous scroll"), 1);
}

static void idle_dims_then_blanks(const struct panel *panel)
{
	unsigned int seed = 18;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	CHECK_EQ(panel_try_backlight(panel, "brightness", 200), 0);
	panel_set(panel, "idle_dim_ms", "5000");
	panel_set(panel, "idle_blank_ms", "12000");

	for (int round = 0; round < 2; round++) {
		show_noise(&kms, panel, &picture, &seed);
		sleep_ms(4000);
		CHECK_EQ(model_register(panel, "contrast"), 200);

		/* The same picture again is no change. */
		kms_show(&kms, &picture);
		sleep_ms(1500);
		CHECK_EQ(model_register(panel, "contrast"), 25);
		sleep_ms(5500);
		CHECK_EQ(model_register(panel, "contrast"), 25);
		expect_glass(panel, &picture, 0);

		sleep_ms(2000);
		expect_powered_down(panel);
	}
}

/* For that long, change the picture each second. */
static void tick(struct kms *kms, struct picture *picture, int seconds)
{
	while (seconds--) {
		picture->lit[0][seconds] ^= 1;
		kms_show(kms, picture);
		sleep_ms(1000);
	}
}

static void moving_page_can_idle(const struct panel *panel)
{
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	panel_set(panel, "idle_dim_ms", "3000");
	panel_set(panel, "idle_blank_ms", "6000");
	panel_set(panel, "wake_on_change", "0");

	for (int marquee = 0; marquee < 2; marquee++) {
		CHECK_EQ(panel_try_backlight(panel, "brightness", 200), 0);
		expect_glass(panel, &picture, 100);
		if (marquee)
			panel_set(panel, "scroll", "left");

		for (int round = 0; round < 4; round++) {
			context("marquee %d, after %d s", marquee, 2 * round + 2);
			if (marquee)
				sleep_ms(2100);
			else
				tick(&kms, &picture, 2);
			CHECK_EQ(model_status(panel, "lit"), round < 2);
			if (round < 2)
				CHECK_EQ(model_register(panel, "contrast"), round ? 25 : 200);
		}
	}

	panel_set(panel, "wake_on_change", "1");
	tick(&kms, &picture, 8);
	CHECK_EQ(model_register(panel, "contrast"), 200);
	expect_glass(panel, &picture, 0);
}

static void run_from_the_manual(const struct panel *panel, const char *command)
{
	const char *example = strstr(command, "1-003c");

	if (example)
		command = text("%.*s%s%s", (int)(example - command), command, panel_name(panel),
			       example + strlen("1-003c"));
	CHECK_EQ(run(text("cd %s && %s", panel->device, command)), 0);
}

static void the_manual_wakes_it(const struct panel *panel)
{
	char commands[1024], *rest = commands, *command, bl_power[64];
	int tried = 0;

	snprintf(bl_power, sizeof(bl_power), "backlight/%s/bl_power", panel_name(panel));
	read_file("/waking", commands, sizeof(commands));
	CHECK_EQ(panel_try_backlight(panel, "brightness", 40), 0);
	panel_set(panel, "wake_on_change", "0");
	panel_set(panel, "idle_dim_ms", "3000");
	panel_set(panel, "idle_blank_ms", "6000");

	for (; *(command = strsep(&rest, "\n")); tried++) {
		for (int dark = 0; dark < 2; dark++) {
			context("'%s' on a %s panel", command, dark ? "dark" : "dim");
			sleep_ms(dark ? 6100 : 3100);
			CHECK_EQ(model_status(panel, "lit"), !dark);
			CHECK(dark || model_register(panel, "contrast") == 5);

			run_from_the_manual(panel, command);
			sleep_ms(2000);
			CHECK_EQ(model_status(panel, "lit"), 1);
			CHECK_EQ(model_register(panel, "contrast"), 40);
			expect_setting(panel, bl_power, "0");
		}
	}
	CHECK(tried >= 3);

	/* It does not overrule a user who has switched the panel off, even an idle one. */
	context("wake");
	sleep_ms(7000);
	CHECK_EQ(panel_try_backlight(panel, "bl_power", 1), 0);
	panel_set(panel, "wake", "1");
	await_powered_down(panel);
	CHECK_EQ(panel_try_set(panel, "wake", "0"), -EINVAL);
	CHECK(open(text("%s/wake", panel->device), O_RDONLY) < 0);
}

static void pixel_shift_orbits(const struct panel *panel)
{
	static const struct spot corners[] = { { 1, 0 }, { 1, 1 }, { 0, 1 }, { 0, 0 }, { 1, 0 } };
	struct picture picture, shifted;
	unsigned int seed = 19;
	struct kms kms;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	panel_set(panel, "pixel_shift_ms", "3000");
	sleep_ms(1000);

	for (size_t i = 0; i < COUNT_OF(corners); i++) {
		shifted = picture;
		picture_move(&shifted, corners[i].x, corners[i].y);
		/* Other settings do not put it off. */
		CHECK_EQ(panel_try_backlight(panel, "brightness", 100 + i), 0);
		sleep_ms(3000);
		expect_glass(panel, &shifted, 0);
	}

	panel_set(panel, "pixel_shift_ms", "0");
	expect_glass(panel, &picture, 0);
}

static void shadow_is_dumped(const struct panel *panel)
{
	static char dump[16384];
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	picture.lit[1][2] = 1;
	kms_show(&kms, &picture);

	read_file("/sys/kernel/debug/dri/0/shadow", dump, sizeof(dump));
	CHECK_EQ(strchr(dump, '#') - dump, strlen("start line 0\n") + 129 + 2);
	CHECK(strchr(dump, '#') == strrchr(dump, '#'));
}

const struct test settings_tests[] = {
	TEST(spelling, "plain", 0),
	TEST(conversion_shows_at_once, "plain", 0),
	TEST(rotation_shows_at_once, "rotated-ssd1306-72x40-* bare-sh* short", 0),
	TEST(marquee_follows_the_rotation, "plain", 0),
	TEST(marquee_directions, "bare-ssd* rotated-ssd1306-64x48-*", 0),
	TEST(marquee_pages_and_area, "rotated-ssd1306-128x64-0 rotated-ssd1306-128x64-180", 0),
	TEST(marquee_is_free_until_a_frame, "plain short", 0),
	TEST(marquee_is_refused, "bare-sh*", 0),
	TEST(idle_dims_then_blanks, "wired plain", 0),
	TEST(moving_page_can_idle, "plain", 0),
	TEST(the_manual_wakes_it, "plain wired-spi", 0),
	TEST(pixel_shift_orbits, "plain bare-sh1107-* rotated-ssd1306-72x40-0", 0),
	TEST(shadow_is_dumped, "plain", 0),
	{}
};

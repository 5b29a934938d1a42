// SPDX-License-Identifier: GPL-2.0-only
/* How people wire and name their panels. */

#include <sys/wait.h>

#include "runner.h"

static void is_upright(const struct panel *panel)
{
	expect_working(panel);
}

static void unknown_name_gets_a_line(const struct panel *panel)
{
	allow_warning("no panel has this name");
	CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), -ENODEV);
	CHECK_EQ(log_count("no panel has this name"), 1);
}

static void name_is_as_good_as_the_overlay(const struct panel *panel)
{
	char named[1024], overlaid[1024];
	struct panel twin;

	expect_working(panel);
	read_file(text("%s/registers", panel->model), named, sizeof(named));
	expect_no_breach(panel);

	rig_mount(text("overlay-rpi-%s-i2c", current_rig + strlen("named-")));
	CHECK(panel_find(&twin, 0));
	panel_bind(&twin);
	expect_working(&twin);
	read_file(text("%s/registers", twin.model), overlaid, sizeof(overlaid));
	CHECK(!strcmp(named, overlaid));
}

static void each_lookalike_gets_a_line(const struct panel *panel)
{
	allow_warning("(did you mean");
	panel_bind(panel);
	CHECK_EQ(log_count("solomon,rotation (did you mean rotation?): ignored"), 1);
	CHECK_EQ(log_count("height (did you mean solomon,height?): ignored"), 1);
	CHECK_EQ(log_count("ignored"), 2);
	expect_working(panel);
}

static void expect_fb_name(const struct panel *panel, const char *options, const char *name)
{
	struct fb fb;

	CHECK(!run(text("rmmod ssd1306 && modprobe ssd1306 %s", options)));
	panel_bind(panel);
	fb_open(&fb, panel);
	CHECK(!strcmp(fb.fix.id, name));
	fb_close(&fb);
	panel_unbind(panel);
}

static void fbdev_takes_an_old_name(const struct panel *panel)
{
	expect_fb_name(panel, "fbdev_name=ssd130xdrmfb", "ssd130xdrmfb");
	expect_fb_name(panel, "fbdev_name=fb_ssd1306 fbdev_bpp=16", "fb_ssd1306");
	expect_fb_name(panel, "fbdev_name=mine fbdev_bpp=1", "mine");
	expect_fb_name(panel, "", "ssd1306drmfb");
}

/* Blank @busy, fail it, unbind it and bind it again. */
static void upset(struct panel *busy)
{
	unsigned int seed = 40;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, busy);
	show_noise(&kms, busy, &picture, &seed);
	CHECK_EQ(panel_try_backlight(busy, "bl_power", 4), 0);
	await_powered_down(busy);
	CHECK_EQ(panel_try_backlight(busy, "bl_power", 0), 0);
	expect_glass(busy, &picture, SETTLE_MS);

	/* For long enough to earn a reset */
	model_do(busy, "break-wire");
	picture_noise(&picture, &seed);
	kms_show(&kms, &picture);
	sleep_ms(500);
	CHECK(panel_counter(busy, "failing") > 3);
	model_do(busy, "mend-wire");
	expect_glass(busy, &picture, 2 * SETTLE_MS);

	kms_close(&kms);
	panel_unbind(busy);
	expect_powered_down(busy);
	panel_bind(busy);
}

static void shared_lines_disturb_nobody(const struct panel *first)
{
	struct panel panels[2] = { *first };
	unsigned int seed = 41;
	struct picture picture;
	struct kms kms;
	int states;

	CHECK(panel_find(&panels[1], 1));
	panel_bind(&panels[1]);
	for (int still = 0; still < 2; still++) {
		context("watching panel %d", still);
		kms_open(&kms, &panels[still]);
		show_noise(&kms, &panels[still], &picture, &seed);
		model_do(&panels[still], "record");
		upset(&panels[!still]);
		glass_history(&panels[still], &states);
		CHECK_EQ(states, 1);
		expect_glass(&panels[still], &picture, 0);
		kms_close(&kms);
	}
	CHECK_EQ(model_status(first, "resets"), 1);

	/* With the other asleep, a wedged chip gets its pulse. */
	CHECK_EQ(panel_try_backlight(&panels[1], "bl_power", 4), 0);
	await_powered_down(&panels[1]);
	kms_open(&kms, first);
	model_do(first, "wedge");
	kms_show(&kms, &picture);
	expect_glass(first, &picture, 2 * SETTLE_MS);
	CHECK_EQ(panel_counter(first, "resets"), 1);
}

/* The wire takes time, so each would switch D/C in the other's transfers. */
static void shared_lines_take_turns(const struct panel *first)
{
	pid_t child = fork();
	unsigned int seed = !child;
	struct picture picture;
	struct panel panel;
	struct kms kms;
	int status;

	CHECK(panel_find(&panel, !child));
	panel_bind(&panel);
	kms_open(&kms, &panel);
	for (int frame = 0; frame < 30; frame++)
		show_noise(&kms, &panel, &picture, &seed);
	if (!child)
		_exit(EXIT_SUCCESS);
	CHECK(waitpid(child, &status, 0) == child && !status);
}

const struct test setups_tests[] = {
	TEST(is_upright, "nodeless-* chip-only-* old-fbtft-*", 0),
	TEST(unknown_name_gets_a_line, "unknown-name", UNBOUND),
	TEST(name_is_as_good_as_the_overlay, "named-*", 0),
	TEST(each_lookalike_gets_a_line, "misspelled", UNBOUND),
	TEST(fbdev_takes_an_old_name, "plain", UNBOUND),
	TEST(shared_lines_disturb_nobody, "several-sharing", 0),
	TEST(shared_lines_take_turns, "several-sharing", UNBOUND),
	{}
};

// SPDX-License-Identifier: GPL-2.0-only
/* Blanking, suspend and unload. The model holds each to the power sequence. */

#include "runner.h"

static void blank_and_wake(const struct panel *panel)
{
	unsigned int seed = 20;
	struct picture picture;
	struct fb fb;

	fb_open(&fb, panel);
	CHECK_EQ(panel_try_backlight(panel, "brightness", 77), 0);
	CHECK_EQ(model_register(panel, "contrast"), 77);

	fb_blank(&fb, true);
	await_powered_down(panel);
	expect_no_breach(panel);

	/* Nothing reaches a blanked panel, and nothing is forgotten. */
	model_do(panel, "clear");
	picture_for(&picture, panel);
	picture_noise(&picture, &seed);
	CHECK_EQ(fb_try_write(&fb, &picture), 0);
	sleep_ms(11000);
	CHECK_EQ(model_status(panel, "transactions"), 0);

	fb_blank(&fb, false);
	CHECK(!fsync(fb.fd));
	expect_glass(panel, &picture, 0);
	CHECK_EQ(model_register(panel, "contrast"), 77);
}

static void blank_1bpp(const struct panel *panel)
{
	CHECK(!write_file(PARAMETERS "fbdev_bpp", "1"));
	panel_bind(panel);
	blank_and_wake(panel);
}

static void backlight(const struct panel *panel)
{
	unsigned int seed = 21;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	CHECK_EQ(panel_try_backlight(panel, "brightness", 256), -EINVAL);

	CHECK_EQ(panel_try_backlight(panel, "bl_power", 4), 0);
	await_powered_down(panel);
	CHECK_EQ(panel_try_backlight(panel, "brightness", 0), 0);
	CHECK_EQ(panel_try_backlight(panel, "bl_power", 0), 0);
	expect_glass(panel, &picture, SETTLE_MS);
	CHECK_EQ(model_register(panel, "contrast"), !!strstr(current_rig, "ssd1315"));
}

static void sleeps_through_anothers_blanking(const struct panel *panel)
{
	struct panel other;
	struct fb fb;

	CHECK(panel_find(&other, 1));
	panel_bind(&other);
	fb_open(&fb, &other);
	panel_set(panel, "idle_blank_ms", "2000");
	sleep_ms(3000);

	for (int i = 0; i < 4; i++) {
		fb_blank(&fb, i % 2 == 0);
		await_powered_down(panel);
	}
}

static void suspend_and_resume(const struct panel *panel)
{
	/* With no alarm to wake it, the kernel's test mode turns back after the devices. */
	if (write_file("/sys/class/rtc/rtc0/wakealarm", "+5"))
		choose_suspend_test("platform");
	CHECK_EQ(write_file("/sys/power/state", "freeze"), 0);
	panel_await(panel);
}

static void suspend_keeps_everything(const struct panel *panel)
{
	unsigned int seed = 22;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	CHECK_EQ(panel_try_backlight(panel, "brightness", 33), 0);
	panel_set(panel, "invert", "1");
	picture_invert(&picture);

	/* On a rig with no switched supply, the board cuts the power behind the driver's back. */
	model_do(panel, "cut-power-in-suspend");
	model_do(panel, "clear");
	suspend_and_resume(panel);

	CHECK_EQ(model_status(panel, "blinks"), 1);
	CHECK_EQ(model_status(panel, "power_cuts"), 1);
	expect_glass(panel, &picture, 0);
	CHECK_EQ(model_register(panel, "contrast"), 33);

	panel_set(panel, "scroll", "right");
	suspend_and_resume(panel);
	CHECK_EQ(model_register(panel, "scrolling"), 1);
}

static void unload_leaves_it_dark(const struct panel *panel)
{
	struct console console;

	console_open(&console, panel);
	console_print(&console, "\033[?25hbye");
	CHECK_EQ(model_status(panel, "lit"), 1);
	close(console.fd);

	/* The console holds the module until it is unbound. */
	CHECK(!write_file("/sys/class/vtconsole/vtcon1/bind", "0"));
	CHECK_EQ(run("rmmod ssd1306"), 0);
	expect_powered_down(panel);
}

const struct test power_tests[] = {
	TEST(blank_and_wake, "module-* bare-* mainline-ssd1307-i2c-96x16", 0),
	TEST(blank_1bpp, "wired", UNBOUND),
	TEST(backlight, "wired bare-ssd1315-*", 0),
	TEST(suspend_keeps_everything, "wired wired-spi plain bus-ssd1306-128x64-8080", 0),
	TEST(unload_leaves_it_dark, "wired plain-spi", 0),
	TEST(sleeps_through_anothers_blanking, "several-addresses", 0),
	{}
};

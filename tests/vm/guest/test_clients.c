// SPDX-License-Identifier: GPL-2.0-only
/* Every kind of client puts its pixels on the glass. */

#include <linux/kd.h>

#include "runner.h"

static void console_text(const struct panel *panel)
{
	struct console console;
	struct picture picture;

	console_open(&console, panel);
	picture_for(&picture, panel);

	/* Pure red and blue are dim in luma, and must show all the same. */
	console_print(&console, "F\033[31mr\033[32mg\033[34mb\033[0m");
	console_render(&console, &picture, 0, console.columns < 4 ? "Fr" : "Frgb");
	if (console.columns < 4)
		console_render(&console, &picture, 1, "gb");
	CHECK(picture_count(&picture) > 0);
	expect_glass(panel, &picture, SETTLE_MS);

	for (int line = 0; line < 2 * console.rows; line++)
		console_print(&console, text("\n%d", line % 10));
	picture_for(&picture, panel);
	for (int row = 0; row < console.rows; row++)
		console_render(&console, &picture, row, text("%d", (console.rows + row) % 10));
	expect_glass(panel, &picture, SETTLE_MS);
}

static void draw_through_fbdev(const struct panel *panel, bool mapped)
{
	unsigned int seed = 1;
	struct picture picture;
	struct fb fb;

	picture_for(&picture, panel);
	picture_noise(&picture, &seed);
	fb_open(&fb, panel);
	if (mapped)
		fb_map(&fb);

	for (int round = 0; round < 3; round++) {
		picture_speckle(&picture, 3 * round, 5 * round, 9, 9, &seed);
		if (mapped)
			fb_encode(&fb, &picture, fb.mapped);
		else
			CHECK_EQ(fb_try_write(&fb, &picture), 0);

		/* The last one is left to arrive after the program has gone. */
		if (round < 2)
			expect_glass(panel, &picture, SETTLE_MS);
	}
	fb_close(&fb);
	sleep_ms(SETTLE_MS);
	expect_glass(panel, &picture, 0);
}

static void fb_write(const struct panel *panel)
{
	draw_through_fbdev(panel, false);
}

static void fb_mmap(const struct panel *panel)
{
	draw_through_fbdev(panel, true);
}

/* The whole of a row, its end alone, and the last pixels of all */
static void fb_small_writes(const struct panel *panel)
{
	const int spans[][3] = {
		{ 0, 0, panel->width }, { 8, 5, panel->width - 8 }, { 0, 9, 8 },
		{ panel->width - 8, panel->height - 1, 8 },
	};
	__u8 white[4 * MAX_SIDE];
	struct picture picture;
	struct fb fb;

	memset(white, 0xff, sizeof(white));
	fb_open(&fb, panel);
	picture_for(&picture, panel);
	for (size_t i = 0; i < COUNT_OF(spans); i++) {
		int x = spans[i][0], y = spans[i][1], bpp = fb.var.bits_per_pixel;

		CHECK(pwrite(fb.fd, white, spans[i][2] * bpp / 8,
			     y * fb.fix.line_length + x * bpp / 8) > 0);
		picture_fill(&picture, x, y, spans[i][2], 1, true);
		expect_glass(panel, &picture, SETTLE_MS);
	}
	fb_close(&fb);
}

static void fb_under_console(const struct panel *panel)
{
	struct console console;

	console_open(&console, panel);
	fb_write(panel);
	fb_mmap(panel);
}

static void bind_with_depth(const struct panel *panel, unsigned int bpp)
{
	struct fb fb;

	CHECK(!write_file(PARAMETERS "fbdev_bpp", text("%u", bpp)));
	panel_bind(panel);
	fb_open(&fb, panel);
	CHECK_EQ(fb.var.bits_per_pixel, bpp);
	CHECK_EQ(fb.fix.line_length, (panel->width * bpp + 7) / 8);
	fb_close(&fb);
	CHECK(!strcmp(read_line("/sys/class/drm/card0-SPI-1/modes"),
		      text("%dx%d", panel->width, panel->height)));

	fb_small_writes(panel);
	fb_write(panel);
	fb_mmap(panel);
	console_text(panel);
}

static void fb_16bpp(const struct panel *panel)
{
	bind_with_depth(panel, 16);
}

static void fb_1bpp(const struct panel *panel)
{
	allow_warning("fbdev_bpp must be");
	CHECK_EQ(write_file(PARAMETERS "fbdev_bpp", "8"), -EINVAL);
	bind_with_depth(panel, 1);
}

static void page_flips(const struct panel *panel)
{
	unsigned int seed = 2;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	for (int frame = 0; frame < 4; frame++)
		show_noise(&kms, panel, &picture, &seed);
}

static void fbdev_returns_after_drm_client(const struct panel *panel)
{
	static const char *const depths[] = { "32", "1" };
	struct picture fb_picture, kms_picture;
	unsigned int seed = 3;
	struct kms kms;
	struct fb fb;

	for (size_t i = 0; i < COUNT_OF(depths); i++) {
		CHECK(!write_file(PARAMETERS "fbdev_bpp", depths[i]));
		panel_bind(panel);
		fb_open(&fb, panel);
		kms_open(&kms, panel);
		show_noise(&kms, panel, &kms_picture, &seed);

		picture_for(&fb_picture, panel);
		picture_noise(&fb_picture, &seed);
		CHECK_EQ(fb_try_write(&fb, &fb_picture), 0);
		sleep_ms(SETTLE_MS);
		expect_glass(panel, &kms_picture, 0);

		kms_close(&kms);
		expect_glass(panel, &fb_picture, SETTLE_MS);
		fb_close(&fb);
		panel_unbind(panel);
	}
}

/* As after chvt, when a compositor has given up its VT but is still running. */
static void console_returns_at_a_vt_switch(const struct panel *panel)
{
	static const char *const depths[] = { "32", "1" };
	struct picture picture;
	struct console console;
	unsigned int seed = 4;
	struct kms kms;

	for (size_t i = 0; i < COUNT_OF(depths); i++) {
		context("%s bpp", depths[i]);
		CHECK(!write_file(PARAMETERS "fbdev_bpp", depths[i]));
		panel_bind(panel);
		console_open(&console, panel);
		console_print(&console, "back");
		CHECK(!ioctl(console.fd, KDSETMODE, KD_GRAPHICS));
		kms_open(&kms, panel);
		show_noise(&kms, panel, &picture, &seed);

		CHECK_EQ(kms_ioctl(&kms, DRM_IOCTL_DROP_MASTER, NULL), 0);
		CHECK(!ioctl(console.fd, KDSETMODE, KD_TEXT));
		picture_for(&picture, panel);
		console_render(&console, &picture, 0, "back");
		expect_glass(panel, &picture, SETTLE_MS);
		kms_close(&kms);
		close(console.fd);
		panel_unbind(panel);
	}
}

static __u32 shown_fb(const struct kms *kms)
{
	struct drm_mode_crtc crtc = { .crtc_id = kms->crtc };

	CHECK_EQ(kms_ioctl(kms, DRM_IOCTL_MODE_GETCRTC, &crtc), 0);
	return crtc.fb_id;
}

/* What another program's buffer should look like on the glass. */
static void read_back(const struct kms *kms, __u32 id, struct picture *picture)
{
	struct drm_mode_fb_cmd fb = { .fb_id = id };
	struct buffer buffer;

	CHECK_EQ(kms_ioctl(kms, DRM_IOCTL_MODE_GETFB, &fb), 0);
	buffer = (struct buffer){ .handle = fb.handle, .size = fb.pitch * fb.height };
	CHECK_EQ(kms_map(kms, &buffer), 0);

	picture_init(picture, fb.width, fb.height);
	for (__u32 y = 0; y < fb.height; y++)
		for (__u32 x = 0; x < fb.width; x++)
			picture->lit[y][x] =
				!!(((__u32 *)(buffer.pixels + y * fb.pitch))[x] & 0x808080);
}

static void modetest_bars(const struct panel *panel)
{
	struct picture picture;
	__u32 fbdev_fb;
	struct kms kms;
	FILE *input;

	kms_open(&kms, panel);
	kms_close(&kms);
	kms.fd = panel_open_node(panel, "drm/card*");
	CHECK_EQ(kms_ioctl(&kms, DRM_IOCTL_DROP_MASTER, NULL), 0);
	fbdev_fb = shown_fb(&kms);

	/* It shows its colour bars until its input ends. */
	input = popen(text("modetest -M ssd1306 -s %u:%dx%d >/dev/null", kms.connector,
			   panel->width, panel->height), "w");
	for (int tries = 0; shown_fb(&kms) == fbdev_fb; tries++) {
		CHECK(tries < 100);
		sleep_ms(100);
	}

	read_back(&kms, shown_fb(&kms), &picture);
	CHECK_IN(picture_count(&picture), 1, panel->width * panel->height - 1);
	expect_glass(panel, &picture, SETTLE_MS);
	CHECK_EQ(pclose(input), 0);
}

static void mode_is_the_panels(const struct panel *panel)
{
	long long chip_hz = 1000 * NS_PER_MS / model_status(panel, "frame_ns");
	struct kms kms;

	CHECK_EQ(log_count(text("SSD1306, %dx%d, on ", panel->width, panel->height)), 1);
	kms_open(&kms, panel);
	CHECK_IN(kms.mode.vrefresh, chip_hz, chip_hz + 1);
	CHECK_EQ(kms.width_mm, 22);
	CHECK_EQ(kms.height_mm, panel->height == 64 ? 11 : 6);
}

static void sideways_mode(const struct panel *panel)
{
	struct kms kms;

	kms_open(&kms, panel);
	CHECK_EQ(kms.mode.vrefresh, 88);
	CHECK_EQ(kms.width_mm, 11);
	CHECK_EQ(kms.height_mm, 22);
}

const struct test clients_tests[] = {
	TEST(console_text, "module-* rotated-ssd1306-96x16-* rotated-sh1107-64x128-90", 0),
	TEST(fb_write, "plain plain-spi", 0),
	TEST(fb_mmap, "plain plain-spi", 0),
	TEST(page_flips, "module-*", 0),
	TEST(modetest_bars, "plain plain-spi", 0),
	TEST(mode_is_the_panels, "module-*", 0),
	TEST(sideways_mode, "rotated-ssd1306-128x64-90", 0),
	TEST(fb_small_writes, "plain", 0),
	TEST(fb_under_console, "plain", 0),
	TEST(fb_16bpp, "plain rotated-ssd1306-72x40-270", UNBOUND),
	TEST(fb_1bpp, "plain rotated-ssd1306-72x40-90", UNBOUND),
	TEST(fbdev_returns_after_drm_client, "plain", UNBOUND),
	TEST(console_returns_at_a_vt_switch, "plain", UNBOUND),
	{}
};

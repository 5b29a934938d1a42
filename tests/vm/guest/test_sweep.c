// SPDX-License-Identifier: GPL-2.0-only
/* Cut the transfer at every byte in turn. The glass must be right within a second. */

#include "runner.h"

#define RECOVERY_MS	1000

/* Return: whether the cut fell inside the traffic; if not, the sweep is complete. */
static bool recovers(const struct panel *panel, const struct picture *picture, int cuts_before)
{
	bool was_cut = model_status(panel, "cuts") > cuts_before;

	model_do(panel, "cut -1");
	/* Looking at once would often find a picture that only happens to be right. */
	sleep_ms(RECOVERY_MS / 2);
	expect_glass(panel, picture, RECOVERY_MS / 2);
	return was_cut;
}

/* With no regulator it is a wake from the sleep mode. */
static void power_up(const struct panel *panel)
{
	unsigned int seed = 30;
	struct picture picture;
	struct kms kms;
	int byte = 0;

	panel_set(panel, "refresh_interval_ms", "0");
	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);

	do {
		context("a cut at byte %d", byte);
		CHECK_EQ(panel_try_backlight(panel, "bl_power", 4), 0);
		sleep_ms(300);
		model_do(panel, "scramble");
		model_do(panel, text("cut %d", byte));
		CHECK_EQ(panel_try_backlight(panel, "bl_power", 0), 0);
		/* This waits for the first try. */
		CHECK_EQ(kms_dirty(&kms, &kms.buffers[kms.front],
				   (struct drm_clip_rect){ 0, 0, 1, 1 }), 0);
	} while (recovers(panel, &picture, byte++));

	CHECK(byte > 1024);
	report("# %d cuts", byte - 1);
}

/* From a known picture, cut the update that @change brings about. */
static void sweep_update(const struct panel *panel, void (*change)(struct picture *picture))
{
	struct picture before, after;
	unsigned int seed = 31;
	struct kms kms;
	int byte = 0;

	panel_set(panel, "refresh_interval_ms", "0");
	kms_open(&kms, panel);
	show_noise(&kms, panel, &before, &seed);

	do {
		context("a cut at byte %d", byte);
		if (byte)
			CHECK_EQ(kms_flip(&kms), 0);
		after = before;
		change(&after);
		model_do(panel, text("cut %d", byte));
		kms_show(&kms, &after);
	} while (recovers(panel, &after, byte++));

	CHECK(byte > 20);
	report("# %d cuts", byte - 1);
}

static void change_patches(struct picture *picture)
{
	unsigned int seed = 32;

	picture_speckle(picture, 4, 3, 6, 11, &seed);
	picture_speckle(picture, 40, 24, 20, 8, &seed);
	picture_speckle(picture, 55, 0, 1, 30, &seed);
}

static void change_by_scrolling(struct picture *picture)
{
	/* The new rows differ each time, or short glass would find them in its hidden RAM. */
	static unsigned int seed;

	picture_move(picture, 0, -8);
	picture_speckle(picture, 0, picture->height - 8, picture->width, 8, &seed);
}

static void change_everything(struct picture *picture)
{
	static unsigned int seed;

	picture_noise(picture, &seed);
}

static void patches(const struct panel *panel)
{
	sweep_update(panel, change_patches);
}

static void scroll(const struct panel *panel)
{
	sweep_update(panel, change_by_scrolling);
}

static void flip(const struct panel *panel)
{
	sweep_update(panel, change_everything);
	CHECK(panel_counter(panel, "flips") > 0);
}

/* Frames keep coming all through the refresh, so a cut falls in either. */
static void refresh(const struct panel *panel)
{
	unsigned int seed = 33;
	struct picture picture;
	struct kms kms;
	int byte = 0;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);

	do {
		long long end = model_status(panel, "data_bytes") + 8 * panel->width;

		context("a cut at byte %d", byte);
		model_do(panel, text("cut %d", byte));
		panel_set(panel, "refresh_interval_ms", "100");
		while (model_status(panel, "data_bytes") < end) {
			picture_speckle(&picture, byte % panel->width, 0, 1, 8, &seed);
			kms_show(&kms, &picture);
		}
		panel_set(panel, "refresh_interval_ms", "0");
		sleep_ms(10);
	} while (recovers(panel, &picture, byte++));

	CHECK(byte > 8 * panel->width);
	report("# %d cuts", byte - 1);
}

const struct test sweep_tests[] = {
	TEST(power_up, "plain wired-spi resending bare-sh1106-* reset-ssd1309-*", 0),
	TEST(patches, "bare-* plain-spi bus-ssd1306-128x64-spi3", 0),
	TEST(scroll, "plain short", 0),
	TEST(flip, "rotated-ssd1306-64x32-0", 0),
	TEST(refresh, "rotated-ssd1306-64x48-0", 0),
	{}
};

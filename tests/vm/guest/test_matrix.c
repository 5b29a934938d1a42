// SPDX-License-Identifier: GPL-2.0-only
/* Every panel, rotation, chip, bus and overlay, through partial updates and scrolling. */

#include "runner.h"

static void update_and_scroll(const struct panel *panel)
{
	static const int moves[] = { -1, -8, 5, -11 };
	unsigned int seed = 4;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);

	for (size_t i = 0; i < 2 * COUNT_OF(moves); i++) {
		int move = moves[i / 2];

		context("step %zu", i);
		if (i % 2) {
			for (int patch = 0; patch <= (int)i; patch++)
				picture_speckle(&picture, random_below(&seed, panel->width) - 2,
						random_below(&seed, panel->height) - 2,
						1 + random_below(&seed, 14),
						1 + random_below(&seed, 14), &seed);
		} else if (panel->rotation % 180) {
			/* The start line moves the glass's rows, whichever way they lie. */
			picture_move(&picture, move, 0);
		} else {
			picture_move(&picture, 0, move);
		}
		kms_show(&kms, &picture);
		expect_glass(panel, &picture, 0);
	}

	if (!strstr(current_rig, "sh1107") && !strstr(current_rig, "ssd1307"))
		CHECK(panel_counter(panel, "scrolls") > 0);
	CHECK_EQ(panel_counter(panel, "errors"), 0);
}

static void overlay_node(const struct panel *panel)
{
	unsigned int seed = 5;
	struct picture picture;
	struct fb fb;

	CHECK_EQ(log_count("ignored"), 0);
	picture_for(&picture, panel);
	picture_noise(&picture, &seed);
	fb_open(&fb, panel);
	CHECK_EQ(fb_try_write(&fb, &picture), 0);
	expect_glass(panel, &picture, SETTLE_MS);
}

static void several_at_once(const struct panel *first)
{
	struct picture pictures[8];
	struct panel panels[8];
	unsigned int seed = 6;
	struct fb fbs[8];
	int count;

	for (count = 0; count < 8 && panel_find(&panels[count], count); count++) {
		panel_bind(&panels[count]);
		fb_open(&fbs[count], &panels[count]);
		fb_map(&fbs[count]);
	}
	CHECK_EQ(count, strstr(current_rig, "muxed") ? 8 : 2);

	/* Neither a setting nor a fault may spread. */
	panel_set(first, "invert", "1");
	model_do(first, "cut 100");

	for (int i = 0; i < count; i++) {
		picture_for(&pictures[i], &panels[i]);
		picture_noise(&pictures[i], &seed);
		fb_encode(&fbs[i], &pictures[i], fbs[i].mapped);
		CHECK_EQ(panel_try_backlight(&panels[i], "brightness", 10 + i), 0);
	}
	picture_invert(&pictures[0]);

	for (int i = 0; i < count; i++) {
		context("panel %d", i);
		expect_glass(&panels[i], &pictures[i], SETTLE_MS);
		CHECK_EQ(model_register(&panels[i], "contrast"), 10 + i);
		CHECK_EQ(panel_counter(&panels[i], "errors"), !i);
	}
}

const struct test matrix_tests[] = {
	TEST(update_and_scroll, "rotated-* bus-* mainline-*", 0),
	TEST(overlay_node, "overlay-* default-offset-128x64", 0),
	TEST(several_at_once, "several-*", 0),
	{}
};

// SPDX-License-Identifier: GPL-2.0-only
/* Chips, modules and adapters as they are found in the field. */

#include "runner.h"

/* Through a patch, a scroll and a refresh, with the picture @off columns to the left. */
static void expect_pictures(const struct panel *panel, int off)
{
	struct picture picture, glass, wanted;
	unsigned int seed = 40;
	struct kms kms;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	for (int step = 0; step < 4; step++) {
		context("step %d", step);
		if (step == 2)
			picture_move(&picture, 0, -8);
		else
			picture_speckle(&picture, 9 * step, 3 * step, 128 >> 2 * step, 64, &seed);
		kms_show(&kms, &picture);
		if (step == 3)
			sleep_ms(11000);

		wanted = picture;
		picture_move(&wanted, -off, 0);
		glass_read(panel, &glass);
		picture_fill(&glass, panel->width - off, 0, off, panel->height, false);
		CHECK_EQ(picture_difference(&glass, &wanted), 0);
	}
	CHECK_EQ(panel_counter(panel, "refreshes"), 1);
}

static void clone_shows_the_picture(const struct panel *panel)
{
	expect_pictures(panel, 0);
}

static void sh1106_is_two_columns_off(const struct panel *panel)
{
	expect_pictures(panel, 2);
}

static void marquee_keeps_the_parser_in_step(const struct panel *panel)
{
	panel_set(panel, "scroll", "up-left");
	CHECK_EQ(model_register(panel, "scrolling"), 1);
	CHECK_EQ(panel_try_backlight(panel, "brightness", 0xa7), 0);
	CHECK_EQ(model_register(panel, "contrast"), 0xa7);
	CHECK_EQ(model_register(panel, "inverse"), 0);
}

static void slow_module_is_waited_for(const struct panel *panel)
{
	unsigned int seed = 41;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	CHECK_EQ(panel_counter(panel, "errors"), 0);

	/* The second pulse ends a reset that has been held. */
	panel_unbind(panel);
	kms_close(&kms);
	panel_bind(panel);
	expect_working(panel);
	CHECK_EQ(model_status(panel, "resets"), 2);
	CHECK_EQ(panel_counter(panel, "errors"), 0);
}

static void dc_dc_lights_the_glass(const struct panel *panel)
{
	panel_bind(panel);
	CHECK_EQ(model_register(panel, "dc_dc"), 0x8b);
	CHECK_EQ(model_status(panel, "lit"), 1);
}

static void few_retries_pulse_the_reset(const struct panel *panel)
{
	struct picture picture;

	model_do(panel, "unplug");
	CHECK_EQ(panel_try_backlight(panel, "brightness", 1), 0);
	sleep_ms(30000);
	CHECK_IN(panel_counter(panel, "errors"), 30, 40);
	CHECK_IN(panel_counter(panel, "resets"), 2, 5);

	/* Yet a chip that comes back wedged gets one. */
	model_do(panel, "wedge");
	model_do(panel, "plug");
	sleep_ms(10000);
	picture_for(&picture, panel);
	expect_glass(panel, &picture, 0);
	CHECK_EQ(model_status(panel, "lit"), 1);
}

/* Glitch at each byte of what @act sends. The core resends, so the driver hears of no error. */
static void sweep_glitches(const struct panel *panel,
			   void (*act)(const struct panel *panel, struct kms *kms,
				       struct picture *picture, unsigned int seed))
{
	struct picture picture;
	struct kms kms;
	int byte = 0;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	panel_set(panel, "refresh_interval_ms", "0");
	do {
		context("a glitch at byte %d", ++byte);
		model_do(panel, text("cut %d", byte));
		act(panel, &kms, &picture, byte);
		expect_glass(panel, &picture, 0);
	} while (model_status(panel, "cuts") == byte);

	model_do(panel, "cut -1");
	CHECK(byte > 3);
	CHECK_EQ(panel_counter(panel, "errors"), 0);
}

static void draw_patches(const struct panel *panel, struct kms *kms, struct picture *picture,
			 unsigned int seed)
{
	picture_speckle(picture, 10, 4, 12, 8, &seed);
	picture_speckle(picture, 90, 4, 5, 8, &seed);
	kms_show(kms, picture);
}

static void change_contrast(const struct panel *panel, struct kms *kms, struct picture *picture,
			    unsigned int seed)
{
	/* As opcodes, these would light every pixel, or invert them. */
	int contrast = seed % 2 ? 0xa5 : 0xa7;

	CHECK_EQ(panel_try_backlight(panel, "brightness", contrast), 0);
	CHECK_EQ(model_register(panel, "contrast"), contrast);
}

static void resent_run_does_no_harm(const struct panel *panel)
{
	sweep_glitches(panel, draw_patches);
}

static void resent_contrast_does_no_harm(const struct panel *panel)
{
	sweep_glitches(panel, change_contrast);
}

/* Return: the most bytes that one message of a whole new frame had. */
static int longest_write(struct kms *kms, const struct panel *panel, unsigned int *seed)
{
	struct picture picture;

	/* The first may spend messages on finding a limit. */
	for (int frame = 0; frame < 2; frame++) {
		expect_no_breach(panel);
		model_do(panel, "clear");
		show_noise(kms, panel, &picture, seed);
	}
	return (model_status(panel, "longest_hold") - 11) / 9;
}

static void choking_adapter_teaches_its_limit(const struct panel *panel)
{
	static const int limits[] = { 60, 32, 5 };
	unsigned int seed = 42;
	struct kms kms;

	for (size_t i = 0; i < COUNT_OF(limits); i++) {
		context("at most %d bytes", limits[i]);
		model_do(panel, text("choke %d", limits[i]));
		panel_bind(panel);
		kms_open(&kms, panel);
		CHECK_EQ(longest_write(&kms, panel, &seed), limits[i]);
		CHECK_EQ(panel_counter(panel, "errors"), 0);
		panel_unbind(panel);
		kms_close(&kms);
	}
}

static void passing_fault_leaves_no_limit(const struct panel *panel)
{
	unsigned int seed = 43;
	struct kms kms;

	kms_open(&kms, panel);
	for (int episode = 0; episode < 3; episode++) {
		model_do(panel, "choke 20");
		CHECK_EQ(longest_write(&kms, panel, &seed), 20);
		model_do(panel, "choke 0");
		sleep_ms(1000);
		CHECK_EQ(longest_write(&kms, panel, &seed), 135);
	}

	/* A cut teaches none in the first place. */
	model_do(panel, "cut 70");
	CHECK_EQ(kms_flip(&kms), 0);
	sleep_ms(200);
	CHECK_EQ(longest_write(&kms, panel, &seed), 135);
}

/* Some adapters do DMA straight from a message. */
static void no_message_is_on_the_stack(const struct panel *panel)
{
	model_do(panel, "choke 20");
	expect_working(panel);
	CHECK_EQ(model_status(panel, "stacked_messages"), 0);
}

static void hung_bus_is_tried_once_a_minute(const struct panel *panel)
{
	long long tries;

	model_do(panel, "timeout 1000");
	model_do(panel, "break-wire");
	CHECK_EQ(panel_try_backlight(panel, "brightness", 99), 0);
	sleep_ms(5 * 60000);
	tries = model_status(panel, "transactions");
	sleep_ms(10 * 60000);
	CHECK_IN(model_status(panel, "transactions") - tries, 9, 10);

	model_do(panel, "mend-wire");
	sleep_ms(62000);
	CHECK_EQ(model_register(panel, "contrast"), 99);
}

const struct test field_tests[] = {
	TEST(clone_shows_the_picture, "page-only-*", 0),
	/* These chips get commands that they lack, which the model counts. */
	TEST(clone_shows_the_picture, "sold-as-ssd1305", UNCHECKED),
	TEST(sh1106_is_two_columns_off, "sold-as-ssd1306-sh1106", UNCHECKED),
	TEST(marquee_keeps_the_parser_in_step, "sold-as-*-ssd1315 sold-as-ssd1305", UNCHECKED),
	TEST(dc_dc_lights_the_glass, "pumped-sh1107 bare-sh1106-*", UNBOUND),
	TEST(slow_module_is_waited_for, "drowsy-*", 0),
	TEST(few_retries_pulse_the_reset, "drowsy-i2c", 0),
	TEST(resent_run_does_no_harm, "resending", 0),
	TEST(resent_contrast_does_no_harm, "resending", 0),
	TEST(choking_adapter_teaches_its_limit, "plain bare-ssd1305-*", UNBOUND),
	TEST(passing_fault_leaves_no_limit, "plain", 0),
	TEST(no_message_is_on_the_stack, "plain", 0),
	TEST(hung_bus_is_tried_once_a_minute, "plain", 0),
	{}
};

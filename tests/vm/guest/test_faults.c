// SPDX-License-Identifier: GPL-2.0-only
/* The picture comes back, with no help from the client. */

#include "runner.h"

#define REFRESH_MS	2000
/* What one refresh spends on the wire, for the largest RAM */
#define REWRITE_MS	60

static void read_registers(const struct panel *panel, char *registers, size_t size)
{
	read_file(text("%s/registers", panel->model), registers, size);
}

/* Return just after a refresh, so that the next is a whole interval away. */
static void await_refresh(const struct panel *panel)
{
	long long refreshes = panel_counter(panel, "refreshes");

	for (int tries = 0; panel_counter(panel, "refreshes") == refreshes; tries++) {
		CHECK(tries < 10);
		sleep_ms(REFRESH_MS / 4);
	}
}

static void expect_healing(const struct panel *panel, const char *fault,
			   const struct picture *picture, const char *registers)
{
	char now[1024];

	context("'%s'", fault);
	model_do(panel, fault);
	sleep_ms(REFRESH_MS + REWRITE_MS);
	/* Reading a counter waits for a refresh that is under way. */
	panel_counter(panel, "refreshes");
	expect_glass(panel, picture, 0);
	read_registers(panel, now, sizeof(now));
	CHECK(!strcmp(now, registers));
}

static void silent_faults_heal(const struct panel *panel)
{
	char registers[1024], names[1024], *rest = names, *name;
	unsigned int seed = 23;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	panel_set(panel, "refresh_interval_ms", text("%d", REFRESH_MS));
	await_refresh(panel);
	read_registers(panel, registers, sizeof(registers));
	memcpy(names, registers, sizeof(names));

	expect_healing(panel, "scramble", &picture, registers);
	expect_healing(panel, "noise 0xd3", &picture, registers);
	while ((name = strsep(&rest, " ")) && *name) {
		/* A lit SH110x forbids its DC-DC command, so no refresh can mend that. */
		if (strcmp(name, "dc_dc"))
			expect_healing(panel, text("corrupt %s", name), &picture, registers);
		strsep(&rest, "\n");
	}

	/* For the same reason an SH1107 is left with that register's reset value. */
	if (strstr(current_rig, "sh1107"))
		strstr(registers, "dc_dc 0x8a")[9] = 'b';
	expect_healing(panel, "power-cycle", &picture, registers);
	CHECK_EQ(panel_counter(panel, "errors"), 0);
}

static void refresh_never_blinks(const struct panel *panel)
{
	unsigned int seed = 24;
	struct picture picture;
	struct kms kms;
	long long end;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	picture_move(&picture, 0, -3);
	kms_show(&kms, &picture);
	panel_set(panel, "refresh_interval_ms", "200");

	/* Look at the glass in the midst of refreshes too. */
	for (end = now_ns() + 500 * NS_PER_MS; now_ns() < end; sleep_ms(4))
		expect_glass(panel, &picture, 0);

	/* Frames that keep coming do not put it off. */
	for (end = now_ns() + 500 * NS_PER_MS; now_ns() < end; sleep_ms(20))
		kms_show(&kms, &picture);
	CHECK_IN(panel_counter(panel, "refreshes"), 4, 6);
	CHECK_EQ(model_status(panel, "blinks"), 0);

	/* A setting goes ahead of a refresh that is under way, which then ends. */
	panel_set(panel, "refresh_interval_ms", "0");
	sleep_ms(REWRITE_MS);
	expect_no_breach(panel);
	model_do(panel, "clear");
	sleep_ms(30000);
	CHECK_EQ(model_status(panel, "transactions"), 0);
}

static void refresh_leaves_the_bus_free(const struct panel *panel)
{
	/* One takes about as long as this interval. */
	panel_set(panel, "refresh_interval_ms", "100");
	sleep_ms(2000);
	CHECK_IN(panel_counter(panel, "refreshes"), 8, 11);
}

static void chores_take_half_the_bus(const struct panel *panel)
{
	unsigned int seed = 39;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	panel_set(panel, "hardware_scroll", "0");
	panel_set(panel, "pixel_shift_ms", "100");
	for (int refresh_ms = 0; refresh_ms <= 100; refresh_ms += 100) {
		panel_set(panel, "refresh_interval_ms", text("%d", refresh_ms));
		expect_no_breach(panel);
		model_do(panel, "clear");
		sleep_ms(10000);
		/* Of a million, and the round that the end cuts through */
		CHECK_IN(model_status(panel, "bit_times"), 400000, 510000);
	}
}

static void warm_start(const struct panel *panel)
{
	struct picture picture;
	struct kms kms;

	for (unsigned int round = 1, seed = 25; round <= 8; round++) {
		context("seed %u", round);
		model_do(panel, text("warm %u", round));
		panel_bind(panel);
		picture_for(&picture, panel);
		expect_glass(panel, &picture, 0);
		CHECK_EQ(model_status(panel, "lit"), 1);

		kms_open(&kms, panel);
		show_noise(&kms, panel, &picture, &seed);
		panel_unbind(panel);
		kms_close(&kms);
	}
}

static void outage(const struct panel *panel)
{
	unsigned int seed = 26;
	struct picture picture;
	long long errors;
	struct kms kms;

	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	model_do(panel, "unplug");

	for (int frame = 0; frame < 10; frame++) {
		picture_noise(&picture, &seed);
		kms_show(&kms, &picture);
	}
	CHECK(panel_counter(panel, "errors") > 1);

	sleep_ms(5000);
	errors = panel_counter(panel, "errors");
	sleep_ms(20000);
	CHECK_IN(panel_counter(panel, "errors") - errors, 19, 20);

	/* At worst a whole back-off, then the power-up. */
	model_do(panel, "plug");
	expect_glass(panel, &picture, 1000 + 200);
	CHECK_EQ(panel_counter(panel, "recoveries"), 1);
	CHECK_EQ(log_count("no answer from the panel"), 1);
	CHECK_EQ(log_count("the panel answers again"), 1);
}

static void stuck_bus_holds_no_client(const struct panel *panel)
{
	unsigned int seed = 27;
	struct picture picture;
	long long errors;
	struct kms kms;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	model_do(panel, "timeout 1000");
	model_do(panel, "break-wire");

	/* A flip that waited for the bus would take an error of its own. */
	for (int frame = 0; frame < 30; frame++) {
		picture_noise(&picture, &seed);
		kms_show(&kms, &picture);
	}
	model_do(panel, "mend-wire");
	errors = panel_counter(panel, "errors");
	CHECK_IN(errors, 1, 4);
	expect_glass(panel, &picture, SETTLE_MS);
}

static void absent_at_boot(const struct panel *panel)
{
	unsigned int seed = 28;
	struct picture picture;
	struct fb fb;

	model_do(panel, "unplug");
	panel_bind(panel);
	fb_open(&fb, panel);
	picture_for(&picture, panel);
	picture_noise(&picture, &seed);
	CHECK_EQ(fb_try_write(&fb, &picture), 0);
	sleep_ms(60000);

	CHECK_EQ(log_count("no answer"), 1);
	CHECK_EQ(log_count(text("no answer from the panel on I2C bus %lu, address 0x3c",
				strtoul(panel_name(panel), NULL, 10))), 1);
	model_do(panel, "plug");
	expect_glass(panel, &picture, 1000 + 200);
}

static void reset_frees_a_wedged_chip(const struct panel *panel)
{
	unsigned int seed = 29;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	picture_noise(&picture, &seed);
	model_do(panel, "wedge");
	kms_show(&kms, &picture);
	expect_glass(panel, &picture, SETTLE_MS);
	CHECK_EQ(panel_counter(panel, "resets"), 1);
}

static void blank_outlasts_a_dead_wire(const struct panel *panel)
{
	struct kms kms;

	kms_open(&kms, panel);
	model_do(panel, "break-wire");
	CHECK_EQ(kms_set(&kms, NULL, 0, 0), 0);
	sleep_ms(3000);
	model_do(panel, "mend-wire");
	sleep_ms(1000 + 200);
	expect_powered_down(panel);
}

static void flaky_wire_cannot_flood_the_log(const struct panel *panel)
{
	for (int i = 0; i < 25; i++) {
		model_do(panel, "cut 1");
		CHECK_EQ(panel_try_backlight(panel, "brightness", i), 0);
		sleep_ms(150);
		CHECK_EQ(model_register(panel, "contrast"), i);
	}
	CHECK_EQ(panel_counter(panel, "errors"), 25);
	CHECK_EQ(log_count("no answer"), 10);
	CHECK_EQ(log_count("answers again"), 10);
}

const struct test faults_tests[] = {
	TEST(silent_faults_heal, "bare-* plain-spi", 0),
	TEST(refresh_never_blinks, "plain short bare-sh1106-*", 0),
	TEST(refresh_leaves_the_bus_free, "slow", 0),
	TEST(chores_take_half_the_bus, "slow", 0),
	TEST(warm_start, "bare-* short", UNBOUND),
	TEST(outage, "plain wired bare-sh1106-* bare-ssd1309-*", 0),
	TEST(stuck_bus_holds_no_client, "plain", 0),
	TEST(absent_at_boot, "plain wired", UNBOUND),
	TEST(reset_frees_a_wedged_chip, "wired", 0),
	TEST(blank_outlasts_a_dead_wire, "plain wired shared-rail", 0),
	TEST(flaky_wire_cannot_flood_the_log, "plain", 0),
	{}
};

// SPDX-License-Identifier: GPL-2.0-only
/* Drivers that others wrote: they vouch for the model, and we must match them. */

#include "replay.h"
#include "runner.h"

static void bind_peer(const struct panel *panel, const char *module, const char *driver)
{
	/* What a peer logs under its own name is its own affair. */
	allow_warning(driver);
	if (run(text("modprobe -q %s", module)))
		skip(text("this kernel has no %s", module));
	CHECK_EQ(panel_try_bind(panel, driver), 0);
}

static void bind_ssd130x(const struct panel *panel)
{
	char name[16];

	snprintf(name, sizeof(name), "ssd130x-%s", panel->bus);
	bind_peer(panel, name, name);
}

/* What the bound driver makes of @picture. */
static void photograph(const struct panel *panel, const struct picture *picture,
		       struct picture *glass, char *registers, size_t size)
{
	struct kms kms;

	kms_open(&kms, panel);
	kms_show(&kms, picture);
	glass_read(panel, glass);
	read_file(text("%s/registers", panel->model), registers, size);
	panel_unbind(panel);
	kms_close(&kms);
}

static void expect_same_drive(const char *ours, const char *theirs)
{
	static const char *const analogue[] = { "contrast", "clock", "precharge", "vcomh",
						"color_mode", "pulse_0" };

	for (size_t i = 0; i < COUNT_OF(analogue); i++) {
		const char *our = strstr(ours, analogue[i]);

		context("register %s", analogue[i]);
		if (our)
			CHECK(!strncmp(our, strstr(theirs, analogue[i]), strcspn(our, "\n")));
	}
}

static void compare_with_ssd130x(const struct panel *panel, struct picture *picture,
				 struct picture *ours)
{
	char our_registers[1024], their_registers[1024];
	unsigned int seed = 36;
	struct picture theirs;

	picture_for(picture, panel);
	picture_noise(picture, &seed);
	panel_bind(panel);
	photograph(panel, picture, ours, our_registers, sizeof(our_registers));
	expect_no_breach(panel);

	/* ssd130x leaves alone what RAM it does not use, so that is not wiped in between. */
	bind_ssd130x(panel);
	photograph(panel, picture, &theirs, their_registers, sizeof(their_registers));
	CHECK_EQ(picture_difference(ours, &theirs), 0);
	expect_same_drive(our_registers, their_registers);
}

static void same_as_ssd130x(const struct panel *panel)
{
	struct picture picture, glass;

	compare_with_ssd130x(panel, &picture, &glass);
	CHECK(picture_equal(&glass, &picture));
}

static void wrong_as_ssd130x(const struct panel *panel)
{
	struct picture picture, glass;

	compare_with_ssd130x(panel, &picture, &glass);
	CHECK(picture_count(&glass) && !picture_equal(&glass, &picture));
}

static void show_bytes(const struct panel *panel, struct fb *fb, struct picture *glass)
{
	unsigned int seed = 37;
	__u8 bytes[1024];

	for (size_t i = 0; i < sizeof(bytes); i++)
		bytes[i] = random_below(&seed, 256);
	fb_open(fb, panel);
	CHECK_EQ(write(fb->fd, bytes, sizeof(bytes)), sizeof(bytes));
	CHECK(write(fb->fd, bytes, 1) < 0);
	sleep_ms(2 * SETTLE_MS);
	glass_read(panel, glass);
	fb_close(fb);
	panel_unbind(panel);
}

static void same_as_ssd1307fb(const struct panel *panel)
{
	struct picture ours, theirs;
	struct fb our_fb, their_fb;

	/* That driver does not mark its buffer as being in system memory. */
	allow_warning("not in virtual address space");
	bind_peer(panel, "ssd1307fb", "ssd1307fb");
	show_bytes(panel, &their_fb, &theirs);
	model_do(panel, "scramble");

	CHECK(!write_file(PARAMETERS "fbdev_bpp", "1"));
	panel_bind(panel);
	show_bytes(panel, &our_fb, &ours);

	CHECK(picture_count(&theirs));
	CHECK_EQ(picture_difference(&ours, &theirs), 0);
	CHECK(!memcmp(&our_fb.var, &their_fb.var, sizeof(our_fb.var)));
	their_fb.fix.smem_start = 0;
	CHECK(!memcmp(&our_fb.fix, &their_fb.fix, sizeof(our_fb.fix)));
}

static void photograph_fbdev(const struct panel *panel, struct picture *glass, char *registers,
			     size_t size)
{
	unsigned int seed = 38;
	struct fb fb;

	picture_for(glass, panel);
	picture_noise(glass, &seed);
	fb_open(&fb, panel);
	CHECK_EQ(fb_try_write(&fb, glass), 0);
	sleep_ms(SETTLE_MS);
	glass_read(panel, glass);
	read_file(text("%s/registers", panel->model), registers, size);
	fb_close(&fb);
	panel_unbind(panel);
}

static void same_as_fbtft(const struct panel *panel)
{
	const char *chip = current_rig + strlen("fbtft-");
	char our_registers[1024], their_registers[1024], peer[16];
	struct picture ours, theirs;

	allow_warning(": ignored");
	panel_bind(panel);
	photograph_fbdev(panel, &ours, our_registers, sizeof(our_registers));
	expect_no_breach(panel);
	CHECK_EQ(log_count("ignored"), !strcmp(current_rig, "fbtft-ssd1306-180"));
	model_do(panel, "scramble");

	snprintf(peer, sizeof(peer), "fb_%.*s", (int)strcspn(chip, "-"), chip);
	bind_peer(panel, peer, peer);
	photograph_fbdev(panel, &theirs, their_registers, sizeof(their_registers));
	/* It would keep this node's size for the next. */
	CHECK(!run(text("rmmod %s", peer)));
	CHECK(picture_count(&theirs));
	CHECK_EQ(picture_difference(&ours, &theirs), 0);
	expect_same_drive(our_registers, their_registers);
}

/* The host has recorded what luma.oled sends for a picture of its own drawing. */
static void luma_stream(const struct panel *panel)
{
	char name[PATH_SIZE];
	struct picture picture;
	struct replay replay;

	snprintf(name, sizeof(name), "/luma/%s", current_rig + strlen("luma-"));
	replay_open(&replay, panel, text("%s.stream", name));
	while (replay_step(&replay))
		;
	picture_read_pbm(&picture, text("%s.pbm", name));
	CHECK(picture_count(&picture));
	expect_glass(panel, &picture, 0);
}

const struct test peers_tests[] = {
	TEST(same_as_ssd130x, "mainline-*", UNBOUND | UNCHECKED),
	TEST(wrong_as_ssd130x, "unsuited-* default-offset-128x32", UNBOUND | UNCHECKED),
	TEST(same_as_ssd1307fb, "mainline-ssd1306fb-*", UNBOUND | UNCHECKED),
	TEST(same_as_fbtft, "fbtft-*", UNBOUND | UNCHECKED),
	TEST(luma_stream, "luma-*", UNBOUND | UNCHECKED),
	{}
};

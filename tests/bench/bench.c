// SPDX-License-Identifier: GPL-2.0-only
/*
 * bench dump FONTS FOLDER	write every frame as a PBM file, for luma.oled
 * bench run BUS DRIVER GAP_US	in the guest: play every scene, and log the cost
 * bench motion DRIVER		in the guest: log the freezes and the tears
 * bench transitions DRIVER	in the guest: log the waits of a probe, a blank and a hand-over
 */

#include <sys/param.h>

#include "fb.h"
#include "kms.h"
#include "motion.h"
#include "replay.h"
#include "scenes.h"
#include "transitions.h"

/* ssd1307fb takes over a second to show a frame. */
#define FRAME_GAP_MS	1500

enum path { FLIP, DAMAGE, WRITE, MMAP, CONSOLE, REPLAY };

static const struct driver {
	const char *name, *i2c, *spi;
	enum path path;
} drivers[] = {
	{ "ssd1306", OUR_DRIVER, OUR_DRIVER, FLIP },
	{ "ssd130x", "ssd130x-i2c", "ssd130x-spi", FLIP },
	{ "ssd130x-damage", "ssd130x-i2c", "ssd130x-spi", DAMAGE },
	{ "ssd1307fb", "ssd1307fb", NULL, WRITE },
	{ "fb_ssd1306", NULL, "fb_ssd1306", WRITE },
	{ "luma.oled", NULL, NULL, REPLAY },
};

struct player {
	const char *bus;
	int gap_us;
	const struct driver *driver;
	struct panel panel;
	enum path path;
	struct kms kms;
	struct fb fb;
	struct console console;
	struct replay replay;
};

struct totals {
	long long bit_times, transactions, longest_hold, glass_ns, changed_bytes;
	long long instructions, most_instructions;
};

static void begin(struct player *player, const struct scene *scene)
{
	const struct panel *panel = &player->panel;
	const struct driver *driver = player->driver;

	rig_mount(text("%s-%s", player->bus, driver->name));
	CHECK(panel_find(&player->panel, 0));
	model_do(panel, text("gap %d", player->gap_us));
	if (player->path == REPLAY) {
		replay_open(&player->replay, panel,
			    text("/luma/%s-%s.stream", panel->bus, scene->name));
		replay_step(&player->replay);
		return;
	}

	CHECK_EQ(panel_try_bind(panel, strcmp(panel->bus, "spi") ? driver->i2c : driver->spi), 0);
	if (driver == drivers) {
		panel_await(panel);
		panel_set(panel, "refresh_interval_ms", "0");
	}

	if (player->path == FLIP || player->path == DAMAGE)
		kms_open(&player->kms, panel);
	else if (player->path == CONSOLE)
		console_open(&player->console, panel);
	else
		fb_open(&player->fb, panel);

	/* Without a console, ssd130x's fbdev stays off until a mode is set. */
	if (player->path == MMAP) {
		player->fb.var.activate = FB_ACTIVATE_FORCE;
		CHECK(!ioctl(player->fb.fd, FBIOPUT_VSCREENINFO, &player->fb.var));
		fb_map(&player->fb);
	}
}

static void end(struct player *player)
{
	/* On 6.12, freeing ssd130x's fbdev after an mmap hangs. A child keeps it for good. */
	if (player->path == MMAP && player->driver->path == FLIP && !fork())
		pause();

	if (player->path == FLIP || player->path == DAMAGE)
		kms_close(&player->kms);
	else if (player->path == REPLAY)
		replay_close(&player->replay);
	else if (player->path == CONSOLE)
		close(player->console.fd);
	else
		fb_close(&player->fb);
	sleep_ms(FRAME_GAP_MS);
}

/* The best that a client can do for ssd130x: name the one rectangle that holds every change. */
static void commit_damage(struct kms *kms, const struct picture *old, const struct picture *new)
{
	struct drm_mode_rect box = { SCENE_WIDTH, SCENE_HEIGHT, 0, 0 };

	for (int y = 0; y < SCENE_HEIGHT; y++)
		for (int x = 0; x < SCENE_WIDTH; x++)
			if (old->lit[y][x] != new->lit[y][x])
				box = (struct drm_mode_rect){ MIN(box.x1, x), MIN(box.y1, y),
							      MAX(box.x2, x + 1), y + 1 };

	buffer_draw(kms->buffers, new, 0, 0);
	if (box.x2)
		CHECK_EQ(kms_commit(kms, kms->buffers, 0, 0, &box, 1), 0);
}

/* Return: when the frame was handed over. Drawing it is the client's own work. */
static long long submit(struct player *player, const struct picture *previous,
			const struct picture *picture, int frame)
{
	static __u8 bytes[4 * SCENE_WIDTH * SCENE_HEIGHT];
	const char *lines = scene_console_text(frame);
	ssize_t size = player->fb.fix.line_length * SCENE_HEIGHT;
	long long start;

	if (player->path == FLIP)
		buffer_draw(kms_back(&player->kms), picture, 0, 0);
	else if (player->path == WRITE || player->path == MMAP)
		fb_encode(&player->fb, picture, bytes);

	start = now_ns();
	if (player->path == FLIP)
		CHECK_EQ(kms_flip(&player->kms), 0);
	else if (player->path == DAMAGE)
		commit_damage(&player->kms, previous, picture);
	else if (player->path == WRITE)
		CHECK_EQ(pwrite(player->fb.fd, bytes, size, 0), size);
	else if (player->path == MMAP)
		memcpy(player->fb.mapped, bytes, size);
	else if (player->path == CONSOLE)
		console_print(&player->console, lines);
	else
		CHECK(replay_step(&player->replay));
	return start;
}

static int count_changed_bytes(const struct picture *old, const struct picture *new)
{
	int count = 0;

	for (int top = 0; top < SCENE_HEIGHT; top += 8) {
		for (int x = 0; x < SCENE_WIDTH; x++) {
			bool changed = false;

			for (int y = top; y < top + 8; y++)
				changed |= old->lit[y][x] != new->lit[y][x];
			count += changed;
		}
	}
	return count;
}

static void account(const struct panel *panel, struct totals *totals, long long start,
		    long long idle_us)
{
	long long elapsed = model_status(panel, "last_byte_ns") - start, instructions;

	if (!model_status(panel, "transactions"))
		return;

	totals->bit_times += model_status(panel, "bit_times");
	totals->transactions += model_status(panel, "transactions");
	totals->longest_hold = MAX(totals->longest_hold, model_status(panel, "longest_hold"));
	totals->glass_ns += elapsed;
	/* One instruction is one nanosecond. The model's own are not the driver's. */
	instructions = elapsed - model_status(panel, "model_ns") -
		       1000 * (model_status(panel, "last_byte_idle_us") - idle_us);
	totals->instructions += instructions;
	totals->most_instructions = MAX(totals->most_instructions, instructions);
}

static struct totals play(struct player *player, const struct scene *scene, bool instant)
{
	const struct panel *panel = &player->panel;
	struct picture picture, previous;
	struct totals totals = {};

	begin(player, scene);
	model_do(panel, instant ? "instant 1" : "instant 0");
	/* All of the first frame counts as changed, since ssd130x starts with junk. */
	scene_draw(scene, &previous, 0);
	picture_invert(&previous);
	for (int frame = 0; frame <= SCENE_FRAMES; frame++, previous = picture) {
		long long idle_us, start;

		context("%s, %s, %s, frame %d", player->bus, player->driver->name, scene->name,
			frame);
		scene_draw(scene, &picture, frame);
		model_do(panel, "clear");
		idle_us = model_status(panel, "idle_us");
		start = submit(player, &previous, &picture, frame);
		sleep_ms(FRAME_GAP_MS);
		expect_glass(panel, &picture, 0);

		if (frame) {
			account(panel, &totals, start, idle_us);
			totals.changed_bytes += count_changed_bytes(&previous, &picture);
		}
	}

	if (player->driver == drivers && instant)
		report("figure i2c400 ssd1306 all memory %lld",
		       panel_counter(panel, "memory_bytes"));
	end(player);
	return totals;
}

static void note(const struct player *player, const char *scene, const char *name, double value)
{
	report("figure %s%s %s %s %s %.2f", player->bus,
	       player->gap_us ? text("+%d", player->gap_us) : "", player->driver->name, scene, name,
	       value);
}

static void measure(struct player *player, const struct scene *scene, const char *name)
{
	struct totals totals = play(player, scene, false);
	const double frames = SCENE_FRAMES;

	note(player, name, "bits", totals.bit_times / frames);
	note(player, name, "transactions", totals.transactions / frames);
	note(player, name, "hold", totals.longest_hold);
	note(player, name, "glass_ms", totals.glass_ns / frames / NS_PER_MS);
	note(player, name, "changed_bytes", totals.changed_bytes / frames);
	if (strcmp(player->bus, "i2c400") || player->gap_us || player->driver->path != FLIP)
		return;

	/* A second pass with no wire time is free of the simulated bus's sleeps. */
	totals = play(player, scene, true);
	note(player, name, "instructions", totals.instructions / frames);
	note(player, name, "most_instructions", totals.most_instructions);
}

static void run_driver(const char *bus, const char *name, int gap_us)
{
	struct player player = { .bus = bus, .gap_us = gap_us, .driver = drivers };

	while (strcmp(player.driver->name, name))
		CHECK(++player.driver < drivers + COUNT_OF(drivers));

	for (const struct scene *scene = scenes; scene->name; scene++) {
		bool has_fbdev = player.driver->path == FLIP || player.driver->path == WRITE;

		player.path = player.driver->path;
		if (scene->is_console && has_fbdev)
			player.path = CONSOLE;
		measure(&player, scene, scene->name);

		if (!strcmp(scene->name, "clock") && has_fbdev) {
			player.path = MMAP;
			measure(&player, scene, "mmap");
		}
	}
}

static void dump_frames(const char *fonts, const char *folder)
{
	struct picture picture;

	scenes_init(fonts);
	for (const struct scene *scene = scenes; scene->name; scene++) {
		for (int frame = 0; frame <= SCENE_FRAMES; frame++) {
			FILE *file = fopen(text("%s/%s-%03d.pbm", folder, scene->name, frame), "w");

			CHECK(file);
			scene_draw(scene, &picture, frame);
			fprintf(file, "P1\n%d %d\n", picture.width, picture.height);
			for (int i = 0; i < SCENE_WIDTH * SCENE_HEIGHT; i++)
				fputs(picture.lit[i / SCENE_WIDTH][i % SCENE_WIDTH] ? "0\n" : "1\n",
				      file);
			CHECK(!fclose(file));
		}
	}
}

int main(int argc, char **argv)
{
	CHECK(argc > 2);
	if (argc == 4 && !strcmp(argv[1], "dump")) {
		dump_frames(argv[2], argv[3]);
		return EXIT_SUCCESS;
	}

	scenes_init("/fonts");
	if (argc == 5 && !strcmp(argv[1], "run"))
		run_driver(argv[2], argv[3], atoi(argv[4]));
	else if (!strcmp(argv[1], "transitions"))
		measure_transitions(argv[2]);
	else
		measure_motion(argv[2]);
	return EXIT_SUCCESS;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Who waits, and for how long, when the panel comes, goes or changes hands. */

#include <pthread.h>
#include <stdatomic.h>
#include <sys/param.h>
#include <sys/syscall.h>

#include "fb.h"
#include "kms.h"
#include "transitions.h"

/* Each begins at another phase of the vblank, and the worst counts. */
#define ROUNDS	8
#define CLIPS	64

static const char *driver, *bus;
static struct panel panel;
static atomic_bool typing;

static void note(const char *name, double value)
{
	report("figure %s %s transitions %s %.2f", bus, driver, name, value);
}

static void note_ms(const char *name, long long ns)
{
	note(name, (double)ns / NS_PER_MS);
}

static void *type_on_another_vt(void *longest)
{
	int fd = open("/dev/tty2", O_WRONLY | O_NOCTTY);

	while (typing) {
		long long began = now_ns();

		CHECK_EQ(write(fd, "\r", 1), 1);
		*(long long *)longest = MAX(*(long long *)longest, now_ns() - began);
		sleep_ms(1);
	}
	close(fd);
	return NULL;
}

/* Return: how long the kernel took to load it. */
static long long insmod(const char *name)
{
	int fd = open(find_path(text("/lib/modules/*/%s.ko", name)), O_RDONLY);
	long long began = now_ns();

	CHECK(!syscall(SYS_finit_module, fd, "", 0));
	close(fd);
	return now_ns() - began;
}

static long long load(void)
{
	long long took;

	rig_mount(text("%s-%s", bus, driver));
	CHECK(panel_find(&panel, 0));
	CHECK(!write_file("/sys/bus/i2c/drivers_autoprobe", "1"));
	took = insmod(driver);
	if (strcmp(driver, "ssd1306"))
		took += insmod("ssd130x-i2c");
	sleep_ms(SETTLE_MS);
	CHECK_EQ(model_status(&panel, "lit"), 1);
	return took;
}

static void unload(void)
{
	panel_unbind(&panel);
	CHECK(!run(strcmp(driver, "ssd1306") ? "rmmod ssd130x-i2c ssd130x" : "rmmod ssd1306"));
}

/* Return: how long the glass took to follow. */
static long long blank(bool dark)
{
	long long began;
	struct fb fb;

	fb_open(&fb, &panel);
	began = now_ns();
	fb_blank(&fb, dark);
	sleep_ms(SETTLE_MS);
	fb_close(&fb);
	CHECK_EQ(model_status(&panel, "lit"), !dark);
	return model_status(&panel, "switched_ns") - began;
}

/* Return: how long the glass was dark, as one program followed another, and then the console. */
static long long hand_over(void)
{
	struct kms kms;

	kms_open(&kms, &panel);
	model_do(&panel, "clear");
	kms_close(&kms);
	kms_open(&kms, &panel);
	sleep_ms(SETTLE_MS);
	kms_close(&kms);
	sleep_ms(SETTLE_MS);
	CHECK_EQ(model_status(&panel, "lit"), 1);
	return model_status(&panel, "longest_dark_ns");
}

/* Return: the instructions of a commit that has that many small clips. */
static long long commit_clips(const struct kms *kms, int count)
{
	struct drm_mode_rect clips[CLIPS];
	long long busy;

	for (int i = 0; i < count; i++)
		clips[i] = (struct drm_mode_rect){ 2 * i, i, 2 * i + 1, i + 1 };
	busy = 1000 * model_status(&panel, "idle_us") - now_ns();
	CHECK_EQ(kms_commit(kms, kms->buffers, 0, 0, clips, count), 0);
	return busy + now_ns() - 1000 * model_status(&panel, "idle_us");
}

static void measure_clips(void)
{
	struct kms kms;

	load();
	model_do(&panel, "instant 1");
	if (!strcmp(driver, "ssd1306"))
		panel_set(&panel, "conversion", "diffusion");
	kms_open(&kms, &panel);
	note("clips", (double)commit_clips(&kms, CLIPS) / commit_clips(&kms, 1));
	kms_close(&kms);
	unload();
}

static void measure_waits(void)
{
	long long stall = 0, loading = 0, darkening = 0, lighting = 0, gap = 0, took;
	pthread_t typist;

	for (int round = 0; round < ROUNDS; round++) {
		typing = true;
		CHECK(!pthread_create(&typist, NULL, type_on_another_vt, &stall));
		took = load();
		loading = MAX(loading, took);
		sleep_ms(round);
		took = blank(true);
		darkening = MAX(darkening, took);
		took = blank(false);
		lighting = MAX(lighting, took);
		typing = false;
		pthread_join(typist, NULL);

		took = hand_over();
		gap = MAX(gap, took);
		unload();
	}
	note_ms("stall_ms", stall);
	note_ms("insmod_ms", loading);
	note_ms("blank_ms", darkening);
	note_ms("unblank_ms", lighting);
	note_ms("dark_ms", gap);
}

void measure_transitions(const char *name)
{
	static const char *const buses[] = { "i2c400", "reset400" };

	driver = name;
	for (size_t i = 0; i < COUNT_OF(buses); i++) {
		bus = buses[i];
		measure_waits();
		measure_clips();
	}
}

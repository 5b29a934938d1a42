// SPDX-License-Identifier: GPL-2.0-only
/*
 * Everything at once, from several threads. SEED, FRAMES and REBINDS in the
 * environment choose the run. The seed fixes what each thread does, but not
 * how the threads interleave.
 */

#include <glob.h>
#include <pthread.h>
#include <stdatomic.h>

#include "runner.h"

#define PANELS	2

struct worker {
	void (*step)(struct worker *worker);
	const struct panel *panel;
	unsigned int seed;
	pthread_t thread;
};

static atomic_uint frames, rebinds, suspends, faults, vblanks;
static unsigned int wanted_frames, wanted_rebinds;

/* How often each has come while a power-up was under way */
enum interruption { BLANK, HAND_OVER, UNBIND, SUSPEND, INTERRUPTIONS };
static atomic_uint early[INTERRUPTIONS];
/* A hand-over needs the card, which the other clients would take first. */
static atomic_bool card_is_reserved;

static bool finished(void)
{
	for (int i = 0; i < INTERRUPTIONS; i++)
		if (!early[i])
			return false;
	return frames >= wanted_frames && rebinds >= wanted_rebinds;
}

static unsigned int pick(struct worker *worker, unsigned int limit)
{
	return random_below(&worker->seed, limit);
}

static void evolve(struct worker *worker, struct picture *picture)
{
	if (!pick(worker, 6))
		picture_move(picture, 0, pick(worker, 17) - 8);
	picture_speckle(picture, pick(worker, picture->width), pick(worker, picture->height),
			pick(worker, 40), pick(worker, 20), &worker->seed);
}

/* The device can go at any moment, so an error only ends this client. */
static void flip_frames(struct worker *worker)
{
	struct picture picture;
	struct kms kms;
	int ret;

	while (card_is_reserved)
		sleep_ms(10);
	ret = kms_try_start(&kms, panel_open_node(worker->panel, "drm/card*"));
	picture_for(&picture, worker->panel);
	for (int left = pick(worker, 200); !ret && left && !finished(); left--) {
		evolve(worker, &picture);
		buffer_draw(kms_back(&kms), &picture, 0, 0);
		ret = kms_flip(&kms);
		frames += !ret;
		if (ret == -EBUSY || !pick(worker, 150))
			ret = kms_set(&kms, ret ? kms_back(&kms) : NULL, 0, 0) ?:
			      kms_set(&kms, &kms.buffers[kms.front], 0, 0);
	}
	kms_close(&kms);
	sleep_ms(20 + pick(worker, 60));
}

static void write_frames(struct worker *worker)
{
	struct picture picture;
	struct fb fb;

	sleep_ms(100 + pick(worker, 300));
	if (fb_try_open(&fb, worker->panel))
		return;

	fb.mapped = mmap(NULL, fb.fix.smem_len, PROT_WRITE | PROT_READ, MAP_SHARED, fb.fd, 0);
	if (fb.mapped == MAP_FAILED)
		fb.mapped = NULL;
	picture_for(&picture, worker->panel);

	for (int left = pick(worker, 8); left; left--) {
		evolve(worker, &picture);
		if (fb.mapped && pick(worker, 2))
			fb_encode(&fb, &picture, fb.mapped);
		else
			fb_try_write(&fb, &picture);
		sleep_ms(pick(worker, 30));
	}
	if (!pick(worker, 8)) {
		ioctl(fb.fd, FBIOBLANK, FB_BLANK_POWERDOWN);
		ioctl(fb.fd, FBIOBLANK, FB_BLANK_UNBLANK);
	}
	fb_close(&fb);
}

/* Through any unbind, suspend or blanking, each wait must end. */
static void wait_for_vblanks(struct worker *worker)
{
	struct kms kms = { .fd = panel_open_node(worker->panel, "drm/card*") };
	struct fb fb;
	__u32 crtc = 0;

	kms_ioctl(&kms, DRM_IOCTL_DROP_MASTER, NULL);
	for (int left = pick(worker, 40); left && !kms_wait_vblank(&kms); left--)
		vblanks++;
	close(kms.fd);

	if (!fb_try_open(&fb, worker->panel)) {
		for (int left = pick(worker, 10); left; left--)
			ioctl(fb.fd, FBIO_WAITFORVSYNC, &crtc);
		fb_close(&fb);
	}
	sleep_ms(pick(worker, 100));
}

static void change_settings(struct worker *worker)
{
	static const char *const settings[][2] = {
		{ "conversion", "brightest" }, { "conversion", "ordered" }, { "threshold", "200" },
		{ "invert", "1" }, { "invert", "0" }, { "refresh_interval_ms", "300" },
		{ "pixel_shift_ms", "200" }, { "pixel_shift_ms", "0" }, { "idle_dim_ms", "100" },
		{ "idle_blank_ms", "300" }, { "idle_blank_ms", "0" }, { "scroll", "up-left" },
		{ "scroll", "right" }, { "max_transfer_bytes", "31" }, { "split_writes", "1" },
		{ "hardware_scroll", "0" }, { "hardware_scroll", "1" }, { "wake", "1" },
	};
	const char *const *setting = settings[pick(worker, COUNT_OF(settings))];

	panel_try_set(worker->panel, setting[0], setting[1]);
	panel_try_backlight(worker->panel, "brightness", pick(worker, 256));
	sleep_ms(pick(worker, 300));
}

static void inject_fault(struct worker *worker)
{
	static const char *const silent[] = { "scramble", "corrupt start_line", "power-cycle" };
	unsigned int kind = pick(worker, 12);

	if (kind < COUNT_OF(silent)) {
		model_do(worker->panel, silent[kind]);
	} else if (kind < 5) {
		model_do(worker->panel, "break-wire");
		sleep_ms(pick(worker, 200));
		model_do(worker->panel, "mend-wire");
	} else {
		model_do(worker->panel, text("cut %u", pick(worker, 1500)));
	}
	faults++;
	sleep_ms(pick(worker, 2000));
}

static void interrupt(const struct panel *panel, enum interruption how)
{
	const bool coming_up = !model_status(panel, "lit");
	struct kms kms;
	struct fb fb;

	switch (how) {
	case BLANK:
		fb_open(&fb, panel);
		/* A program that has taken the card refuses it. */
		if (ioctl(fb.fd, FBIOBLANK, FB_BLANK_POWERDOWN) == 0)
			early[how] += coming_up;
		ioctl(fb.fd, FBIOBLANK, FB_BLANK_UNBLANK);
		fb_close(&fb);
		return;
	case HAND_OVER:
		if (kms_try_start(&kms, panel_open_node(panel, "drm/card*")) == 0)
			early[how] += coming_up;
		kms_close(&kms);
		return;
	case UNBIND:
		panel_unbind(panel);
		CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), 0);
		break;
	default:
		CHECK_EQ(write_file("/sys/power/state", "freeze"), 0);
		suspends++;
	}
	early[how] += coming_up;
}

/* The rebinds keep step with the frames, so that both last the whole run. */
static void rebind_and_interrupt(struct worker *worker)
{
	const struct panel *panel = worker->panel + pick(worker, PANELS);
	const enum interruption how = rebinds % 10 == 3 ? SUSPEND : rebinds % SUSPEND;

	sleep_ms(pick(worker, 100));
	if ((__u64)rebinds * wanted_frames > (__u64)frames * wanted_rebinds)
		return;

	card_is_reserved = how == HAND_OVER;
	panel_unbind(panel);
	CHECK(!write_file(PARAMETERS "fbdev_bpp", pick(worker, 3) ? "32" : "1"));
	CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), 0);
	sleep_ms(pick(worker, 2) * pick(worker, 200));
	interrupt(panel, how);
	card_is_reserved = false;
	rebinds++;
	if (rebinds % 100 == 0)
		report("# %u frames, %u rebinds", frames, rebinds);
}

static void *work(void *argument)
{
	struct worker *worker = argument;

	while (!finished())
		worker->step(worker);
	return NULL;
}

static void expect_sound(const struct panel *panel, unsigned int *seed)
{
	struct picture picture;
	struct kms kms;

	model_do(panel, "cut -1");
	panel_set(panel, "invert", "0");
	panel_set(panel, "pixel_shift_ms", "0");
	panel_set(panel, "idle_blank_ms", "0");
	panel_set(panel, "refresh_interval_ms", "500");

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	picture_noise(&picture, seed);
	kms_show(&kms, &picture);
	expect_glass(panel, &picture, 5 * SETTLE_MS);

	/* Let a refresh end the excuse for the last silent fault, before the power-down. */
	sleep_ms(2 * SETTLE_MS);
	panel_unbind(panel);
	kms_close(&kms);
}

static void expect_regulators_unused(void)
{
	glob_t users;

	CHECK(!glob(RIG_DEVICE "/*/regulator/*/num_users", 0, NULL, &users));
	CHECK_EQ(users.gl_pathc, 2 * PANELS);
	for (size_t i = 0; i < users.gl_pathc; i++)
		CHECK(!strcmp(read_line(users.gl_pathv[i]), "0"));
	globfree(&users);
}

static void everything_at_once(const struct panel *first)
{
	static void (*const steps[])(struct worker *) = {
		flip_frames, write_frames, change_settings, inject_fault, wait_for_vblanks,
	};
	struct worker workers[PANELS * COUNT_OF(steps) + 1];
	unsigned int seed = option("SEED", 35);
	struct panel panels[PANELS];

	wanted_frames = option("FRAMES", 1000);
	wanted_rebinds = option("REBINDS", 15);
	CHECK(sysconf(_SC_NPROCESSORS_ONLN) >= 2);

	/* A wake-up alarm could come too early here. */
	choose_suspend_test("devices");

	for (int i = 0; i < PANELS; i++) {
		CHECK(panel_find(&panels[i], i));
		panel_bind(&panels[i]);
	}

	for (size_t i = 0; i < COUNT_OF(workers); i++) {
		workers[i] = (struct worker){
			.step = i + 1 < COUNT_OF(workers) ? steps[i / PANELS] :
							    rebind_and_interrupt,
			.panel = &panels[i % PANELS],
			.seed = random_below(&seed, -1),
		};
		CHECK(!pthread_create(&workers[i].thread, NULL, work, &workers[i]));
	}
	for (size_t i = 0; i < COUNT_OF(workers); i++)
		pthread_join(workers[i].thread, NULL);

	for (int i = 0; i < PANELS; i++)
		expect_sound(&panels[i], &seed);
	expect_regulators_unused();
	CHECK(vblanks > 0);
	report("# %u frames, %u rebinds, %u suspends, %u faults, %u vblanks", frames, rebinds,
	       suspends, faults, vblanks);
	report("# in a power-up: %u blanks, %u hand-overs, %u unbinds, %u suspends", early[BLANK],
	       early[HAND_OVER], early[UNBIND], early[SUSPEND]);
}

const struct test stress_tests[] = {
	TEST(everything_at_once, "several-buses", 0),
	{}
};

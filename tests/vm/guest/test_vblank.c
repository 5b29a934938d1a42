// SPDX-License-Identifier: GPL-2.0-only
/* The vblank, and the other ways to wait for the glass. */

#include "runner.h"

static long long period_ns(const struct kms *kms)
{
	return 1000000LL * kms->mode.htotal * kms->mode.vtotal / kms->mode.clock;
}

static struct drm_crtc_get_sequence last_tick(const struct kms *kms)
{
	struct drm_crtc_get_sequence tick = { .crtc_id = kms->crtc };

	CHECK_EQ(kms_ioctl(kms, DRM_IOCTL_CRTC_GET_SEQUENCE, &tick), 0);
	CHECK(tick.active);
	CHECK_IN(now_ns() - tick.sequence_ns, 0, 2 * period_ns(kms));
	return tick;
}

static void ticks_come_at_the_modes_rate(const struct panel *panel)
{
	struct drm_crtc_queue_sequence queued = { .flags = DRM_CRTC_SEQUENCE_RELATIVE };
	struct drm_crtc_get_sequence first, last;
	struct drm_event_crtc_sequence event;
	struct kms kms;

	kms_open(&kms, panel);
	CHECK_EQ(kms_wait_vblank(&kms), 0);
	first = last_tick(&kms);
	for (int i = 0; i < 20; i++)
		CHECK_EQ(kms_wait_vblank(&kms), 0);
	last = last_tick(&kms);
	CHECK_EQ(last.sequence - first.sequence, 20);
	CHECK_IN(last.sequence_ns - first.sequence_ns - 20 * period_ns(&kms), -1000, 1000);

	/* The count runs on while the timer does not. */
	sleep_ms(100 * period_ns(&kms) / NS_PER_MS);
	CHECK_IN(last_tick(&kms).sequence - last.sequence, 99, 101);

	queued.crtc_id = kms.crtc;
	queued.sequence = 3;
	CHECK_EQ(kms_ioctl(&kms, DRM_IOCTL_CRTC_QUEUE_SEQUENCE, &queued), 0);
	CHECK_EQ(read(kms.fd, &event, sizeof(event)), sizeof(event));
	CHECK_EQ(event.sequence, queued.sequence);

	CHECK_EQ(kms_set(&kms, NULL, 0, 0), 0);
	CHECK_EQ(kms_wait_vblank(&kms), -EINVAL);
}

/* The timer stops between two questions, and the count must not care. */
static void the_count_keeps_its_rate(const struct panel *panel)
{
	static const int pauses_ms[] = { 1, 5, 13, 15, 23, 170, 4000 };
	struct kms kms;

	kms_open(&kms, panel);
	for (size_t i = 0; i < COUNT_OF(pauses_ms); i++) {
		const struct drm_crtc_get_sequence first = last_tick(&kms);
		const long long began = now_ns();
		long long ticks;

		context("asking every %d ms", pauses_ms[i]);
		do {
			sleep_ms(pauses_ms[i]);
			ticks = last_tick(&kms).sequence - first.sequence;
		} while (now_ns() - began < 300 * period_ns(&kms));
		CHECK_IN(1000 * ticks * period_ns(&kms) / (now_ns() - began), 990, 1010);
	}
}

static void a_flip_ends_with_a_tick_of_its_own(const struct panel *panel)
{
	unsigned int seed = 10;
	struct picture picture;
	struct kms kms;

	panel_set(panel, "refresh_interval_ms", "0");
	kms_open(&kms, panel);
	show_noise(&kms, panel, &picture, &seed);
	for (int frame = 0; frame < 20; frame++) {
		const struct kms before = kms;
		long long asked_at = now_ns(), ticks;

		CHECK_EQ(kms_flip(&kms), 0);
		ticks = kms.sequence - before.sequence;
		CHECK(ticks > 0);
		CHECK_IN(kms.flipped_at, asked_at - 1000, kms.event_at);
		CHECK(kms.flipped_at - before.flipped_at > period_ns(&kms) / 2);
		CHECK_IN(kms.flipped_at - before.flipped_at, (ticks - 1) * period_ns(&kms),
			 (ticks + 1) * period_ns(&kms));

		/* Nothing is left to send, and on a slow bus no later tick was waited for. */
		sleep_ms(frame % 3);
		CHECK(model_status(panel, "last_byte_ns") < kms.event_at);
		if (strcmp(panel->bus, "spi"))
			CHECK(kms.event_at - model_status(panel, "last_byte_ns") <
			      period_ns(&kms) / 4);
	}
}

static int timers_pending(const char *name)
{
	static char list[1 << 16];
	int count = 0;

	read_file("/proc/timer_list", list, sizeof(list));
	for (char *at = list; (at = strstr(at, name)); at++)
		count++;
	return count;
}

static void the_timer_stops_when_nobody_waits(const struct panel *panel)
{
	struct kms kms;

	kms_open(&kms, panel);
	for (int waiting = 1; waiting >= 0; waiting--) {
		if (waiting)
			CHECK_EQ(kms_wait_vblank(&kms), 0);
		else
			sleep_ms(4 * period_ns(&kms) / NS_PER_MS);
		CHECK_EQ(timers_pending("ssd1306_tick"), waiting);
	}
}

static void fbdev_can_wait(const struct panel *panel)
{
	static const char *const depths[] = { "32", "16", "1" };
	unsigned int seed = 60;
	struct picture picture;
	__u32 crtc = 0;
	struct fb fb;

	picture_for(&picture, panel);
	for (size_t i = 0; i < COUNT_OF(depths); i++) {
		long long began;

		context("%s bpp", depths[i]);
		CHECK(!write_file(PARAMETERS "fbdev_bpp", depths[i]));
		panel_bind(panel);
		fb_open(&fb, panel);
		fb_map(&fb);

		began = now_ns();
		for (int wait = 0; wait < 10; wait++)
			CHECK(!ioctl(fb.fd, FBIO_WAITFORVSYNC, &crtc));
		CHECK_IN((now_ns() - began) / model_status(panel, "frame_ns"), 8, 11);

		for (int frame = 0; frame < 4; frame++) {
			picture_noise(&picture, &seed);
			if (frame % 2)
				fb_encode(&fb, &picture, fb.mapped);
			else
				CHECK_EQ(fb_try_write(&fb, &picture), 0);
			CHECK(!fsync(fb.fd));
			expect_glass(panel, &picture, 0);
		}
		fb_close(&fb);
		panel_unbind(panel);
	}
}

const struct test vblank_tests[] = {
	TEST(ticks_come_at_the_modes_rate, "plain short", 0),
	TEST(the_count_keeps_its_rate, "plain", 0),
	TEST(a_flip_ends_with_a_tick_of_its_own, "slow plain plain-spi", 0),
	TEST(the_timer_stops_when_nobody_waits, "plain", 0),
	TEST(fbdev_can_wait, "slow plain-spi", UNBOUND),
	{}
};

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_PANEL_H
#define SSD1306_PANEL_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/workqueue.h>

#include "../frame/convert.h"
#include "burnin.h"
#include "controller.h"

struct drm_device;

/* How long a disable takes to act. The next program may come first, and then nothing blinks. */
#define SSD1306_LINGER_MS	40
/* What bl_power reads while the panel is dim or dark for being idle */
#define SSD1306_IDLE_POWER	(-1)

/* What users have asked for. An interval of 0 turns its feature off. */
struct ssd1306_settings {
	bool enabled;
	bool backlight_off;
	ktime_t linger_until;
	u8 contrast;
	unsigned int refresh_interval_ms;
	unsigned int hardware_scroll;
	unsigned int rotation;
	unsigned int wake;
	struct ssd1306_tone tone;
	struct ssd1306_wire wire;
	struct ssd1306_burnin burnin;
	struct ssd1306_marquee marquee;
};

/**
 * struct ssd1306_wanted - what the panel is to show, and how
 * @lock: guards this structure; nests inside the panel's, and never waits for the bus
 * @settings: the newest
 * @image: the newest picture, as a RAM image that has not scrolled
 * @stale: the tone or the rotation is new, so what lies outside the next damage is too
 * @changed: @image differs from the one that the panel last took
 * @stopped: the bus is out of bounds; it is set under both locks
 * @gathering_since: when the pending kick was first asked for, in jiffies
 * @bl_power: the backlight's, or NULL
 */
struct ssd1306_wanted {
	struct mutex lock; /* see above */
	struct ssd1306_settings settings;
	u8 *image;
	bool stale, changed, stopped;
	unsigned long gathering_since;
	int *bl_power;
};

/**
 * struct ssd1306_panel - one chip and its glass
 * @config: only its rotation changes, under the lock of @wanted
 * @wanted: what clients drew, and users set
 * @callers: how many wait for @lock with something to show
 * @lock: guards the bus and everything below, and is held through the chip's waits
 * @settings: those that are being acted on
 * @controller: the chip
 * @unsent: the frame has been noticed, but the RAM does not have it yet
 * @refresh_went_last: so a caller goes next
 * @loss_logged: the log says that the panel is gone
 * @corner: where in its orbit the picture is
 * @shifted_at: when that last changed
 * @refreshed_at: when the last rewrite began
 * @rest_until: neither comes again before this
 * @retry_at: when to try again after a failure
 * @backoff_ms: how long that was after the failure
 * @failures: in a row; also read without the lock, to keep flips off a dead bus
 * @log_limit: so that a flaky wire cannot flood the log
 * @counters: for debugfs
 * @timer: fires at the next deadline
 * @background: runs then
 * @kick: runs for a change that nobody waits for
 */
struct ssd1306_panel {
	struct ssd1306_config config;
	struct ssd1306_wanted wanted;
	atomic_t callers;

	struct mutex lock; /* see above */
	struct ssd1306_settings settings;
	struct ssd1306_controller controller;
	bool unsent, refresh_went_last, loss_logged;
	u8 corner;

	ktime_t shifted_at, refreshed_at, rest_until, retry_at;
	unsigned int backoff_ms, failures;
	struct ratelimit_state log_limit;
	struct {
		u32 updates, refreshes, errors, recoveries, resets;
	} counters;

	struct hrtimer timer;
	struct work_struct background;
	struct delayed_work kick;
};

void *ssd1306_zalloc(struct drm_device *drm, size_t size);
int ssd1306_panel_init(struct ssd1306_panel *panel, struct drm_device *drm,
		       struct ssd1306_bus *bus, const struct ssd1306_config *config);
void ssd1306_panel_reconcile(struct ssd1306_panel *panel, bool in_background);
void ssd1306_panel_stop(struct ssd1306_panel *panel, bool keep_picture);
void ssd1306_panel_resume(struct ssd1306_panel *panel);

/* wanted.c */
void ssd1306_panel_enable(struct ssd1306_panel *panel, bool enabled);
void ssd1306_panel_set(struct ssd1306_panel *panel, const struct ssd1306_settings *settings);
void ssd1306_panel_apply(struct ssd1306_panel *panel);
void ssd1306_panel_draw(struct ssd1306_panel *panel, const struct ssd1306_source *source,
			const struct drm_rect *damage);
void ssd1306_panel_flush_later(struct ssd1306_panel *panel, unsigned int ms);
void ssd1306_panel_hasten(struct ssd1306_panel *panel);
void ssd1306_panel_flush(struct ssd1306_panel *panel);

#endif /* SSD1306_PANEL_H */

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

/* What users have asked for. An interval of 0 turns its feature off. */
struct ssd1306_settings {
	bool enabled;
	bool backlight_off;
	u8 contrast;
	unsigned int refresh_interval_ms;
	unsigned int hardware_scroll;
	unsigned int rotation;
	struct ssd1306_tone tone;
	struct ssd1306_wire wire;
	struct ssd1306_burnin burnin;
	struct ssd1306_marquee marquee;
};

/* The newest picture, as a RAM image that has not scrolled. */
struct ssd1306_frame {
	/* Guards this structure. Nests inside the panel's lock, and never waits for the bus. */
	struct mutex lock;
	u8 *image;
	struct ssd1306_tone tone;
	/* The tone or the rotation is new, so what lies outside the next damage is stale too. */
	bool stale;
	/* The image differs from the one that the panel last took. */
	bool changed;
};

/**
 * struct ssd1306_panel - one chip and its glass
 * @config: only its rotation changes, under both locks
 * @frame: what clients drew
 * @callers: how many wait for @lock with something to show
 * @lock: guards the bus and everything below
 * @settings: change them between ssd1306_panel_edit() and ssd1306_panel_apply()
 * @controller: the chip
 * @stopped: the bus is out of bounds
 * @unsent: the frame has been noticed, but the RAM does not have it yet
 * @refresh_went_last: so a caller goes next
 * @loss_logged: the log says that the panel is gone
 * @refreshed_at: when the last rewrite began
 * @retry_at: when to try again after a failure
 * @backoff_ms: how long that was after the failure
 * @failures: in a row; also read without the lock, to keep flips off a dead bus
 * @log_limit: so that a flaky wire cannot flood the log
 * @counters: for debugfs
 * @timer: fires at the next deadline
 * @background: runs then
 * @kick: runs for a frame that was not flushed at once
 * @gathering_since: when that was first asked for, in jiffies
 */
struct ssd1306_panel {
	struct ssd1306_config config;
	struct ssd1306_frame frame;
	atomic_t callers;

	struct mutex lock; /* see above */
	struct ssd1306_settings settings;
	struct ssd1306_controller controller;
	bool stopped, unsent, refresh_went_last, loss_logged;

	ktime_t refreshed_at, retry_at;
	unsigned int backoff_ms, failures;
	struct ratelimit_state log_limit;
	struct {
		u32 updates, refreshes, errors, recoveries, resets;
	} counters;

	struct hrtimer timer;
	struct work_struct background;
	struct delayed_work kick;
	unsigned long gathering_since;
};

int ssd1306_panel_init(struct ssd1306_panel *panel, struct drm_device *drm,
		       struct ssd1306_bus *bus, const struct ssd1306_config *config);
void ssd1306_panel_stop(struct ssd1306_panel *panel, bool keep_picture);
void ssd1306_panel_resume(struct ssd1306_panel *panel);

struct ssd1306_settings *ssd1306_panel_edit(struct ssd1306_panel *panel);
void ssd1306_panel_apply(struct ssd1306_panel *panel);

void ssd1306_panel_draw(struct ssd1306_panel *panel, const struct ssd1306_source *source,
			const struct drm_rect *damage);
void ssd1306_panel_flush_later(struct ssd1306_panel *panel, unsigned int ms);
void ssd1306_panel_hasten(struct ssd1306_panel *panel);
void ssd1306_panel_flush(struct ssd1306_panel *panel);

#endif /* SSD1306_PANEL_H */

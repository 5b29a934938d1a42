// SPDX-License-Identifier: GPL-2.0-only
/*
 * Clients, sysfs and timers only change what is wanted; reconcile() then does
 * whatever brings the chip there. Errors need no path of their own: after one,
 * the next reconcile() trusts nothing.
 */

#include <linux/jiffies.h>
#include <linux/ratelimit.h>
#include <linux/slab.h>

#include <drm/drm_managed.h>

#include "../compat.h"
#include "panel.h"

#define DEFAULT_REFRESH_MS	10000
#define YIELD_MS		10
#define MAX_GATHER_MS		20
#define FIRST_BACKOFF_MS	10
#define MAX_BACKOFF_MS		1000
#define MAX_STUCK_BACKOFF_MS	60000
#define FAILURES_BEFORE_RESET	3
#define FAILURES_BETWEEN_RESETS	8

static bool wants_marquee(const struct ssd1306_panel *panel)
{
	return ssd1306_marquee_moves(&panel->settings.marquee);
}

/* A marquee forbids RAM writes. */
static ktime_t refresh_at(const struct ssd1306_panel *panel)
{
	return ssd1306_deadline(panel->refreshed_at,
				wants_marquee(panel) ? 0 : panel->settings.refresh_interval_ms);
}

static u8 wanted_contrast(const struct ssd1306_panel *panel, ktime_t now)
{
	return ssd1306_burnin_contrast(&panel->settings.burnin, panel->settings.contrast, now);
}

static bool wants_light(const struct ssd1306_panel *panel, ktime_t now)
{
	return panel->settings.enabled && !panel->settings.backlight_off &&
	       !ssd1306_burnin_blanks(&panel->settings.burnin, now);
}

static void stop_marquee(struct ssd1306_panel *panel)
{
	panel->settings.marquee.dx = 0;
	panel->settings.marquee.dy = 0;
}

static void notice_frame(struct ssd1306_panel *panel, ktime_t now)
{
	mutex_lock(&panel->frame.lock);
	if (panel->frame.changed) {
		panel->frame.changed = false;
		panel->unsent = true;
		ssd1306_burnin_picture_changed(&panel->settings.burnin, now);
		stop_marquee(panel);
	}
	mutex_unlock(&panel->frame.lock);
}

/* A marquee keeps the picture changing, so it needs no orbit. */
static void notice_time(struct ssd1306_panel *panel, ktime_t now)
{
	if (wants_marquee(panel))
		ssd1306_burnin_picture_changed(&panel->settings.burnin, now);
	else
		panel->unsent |= ssd1306_burnin_orbit(&panel->settings.burnin, now);
}

/* Put the newest picture into the shadow. */
static void take_picture(struct ssd1306_panel *panel, int scroll, struct ssd1306_plan *plan)
{
	u8 *shifted;

	mutex_lock(&panel->frame.lock);
	shifted = ssd1306_burnin_shift(&panel->settings.burnin, panel->frame.image, &panel->config);
	ssd1306_ram_plan(&panel->controller.ram, shifted ?: panel->frame.image, scroll, plan);
	mutex_unlock(&panel->frame.lock);

	kfree(shifted);
	panel->unsent = false;
}

static bool wants_home(const struct ssd1306_panel *panel)
{
	return wants_marquee(panel) || !panel->settings.hardware_scroll;
}

static int send_picture(struct ssd1306_panel *panel)
{
	struct ssd1306_plan plan;

	panel->counters.updates++;
	take_picture(panel, wants_home(panel) ? 0 : SSD1306_BEST_SCROLL, &plan);
	return ssd1306_ram_send(&panel->controller.ram, &plan);
}

/* Begin a rewrite that brings the newest picture too, and take every step before @last. */
static int rewrite(struct ssd1306_panel *panel, ktime_t now, enum ssd1306_step last)
{
	struct ssd1306_controller *controller = &panel->controller;
	struct ssd1306_view *view = &controller->ram.view;
	struct ssd1306_plan unused;
	int ret = 0;

	if (controller->state != SSD1306_LIT || wants_home(panel))
		view->scroll = 0;
	take_picture(panel, view->scroll, &unused);
	controller->contrast = wanted_contrast(panel, now);
	controller->marquee = panel->settings.marquee;
	controller->step = SSD1306_SET_UP;
	panel->refreshed_at = now;

	while (!ret && controller->step < last)
		ret = ssd1306_controller_step(controller);
	return ret;
}

/* After a failure the glass is most likely still lit, so frames need not wait for the pump. */
static int bring_up(struct ssd1306_panel *panel, ktime_t now)
{
	struct ssd1306_controller *controller = &panel->controller;

	/* One lost byte should not cost a blink, but a pump in doubt has to be set. */
	if (controller->state == SSD1306_OFF ||
	    (panel->failures > 1 && ssd1306_chip_has(panel->config.chip, SSD1306_PUMP_NEEDS_DARK)))
		controller->state = SSD1306_UNKNOWN;

	/* Also without a regulator: the panel may have been plugged in just now. */
	controller->unsettled = true;
	return rewrite(panel, now, controller->state == SSD1306_LIT ? SSD1306_DC_DC : SSD1306_DONE);
}

/* A marquee has to stop for a RAM write, and leaves the RAM undefined when it does. */
static bool marquee_is_stale(const struct ssd1306_panel *panel)
{
	const struct ssd1306_marquee *running = &panel->controller.marquee;

	return (wants_marquee(panel) || ssd1306_marquee_moves(running)) &&
	       (panel->unsent || memcmp(&panel->settings.marquee, running, sizeof(*running)));
}

static int keep_up(struct ssd1306_panel *panel, ktime_t now)
{
	/* A rewrite would go home first, and show what lies there. */
	int ret = wants_home(panel) && panel->controller.ram.view.scroll ? send_picture(panel) : 0;

	if (ret)
		return ret;

	if (marquee_is_stale(panel)) {
		panel->counters.refreshes++;
		return rewrite(panel, now, SSD1306_DONE);
	}

	ret = panel->unsent ? send_picture(panel) : 0;
	return ret ?: ssd1306_controller_set_contrast(&panel->controller,
						      wanted_contrast(panel, now));
}

static bool must_yield(const struct ssd1306_panel *panel)
{
	return panel->refresh_went_last && atomic_read(&panel->callers);
}

/* A write at a time, back to back. With frames it takes turns, so neither can starve. */
static int refresh(struct ssd1306_panel *panel, ktime_t now)
{
	struct ssd1306_controller *controller = &panel->controller;
	int ret = 0;

	if (controller->step == SSD1306_DONE && now >= refresh_at(panel)) {
		panel->counters.refreshes++;
		panel->refreshed_at = now;
		controller->step = SSD1306_SET_UP;
	}

	while (!ret && controller->step != SSD1306_DONE && !must_yield(panel) &&
	       ssd1306_controller_due(controller) <= ktime_get()) {
		ret = ssd1306_controller_step(controller);
		panel->refresh_went_last = true;

		/* On a slow bus, refreshes must not follow each other without a break. */
		if (controller->step == SSD1306_DONE &&
		    ktime_ms_delta(ktime_get(), panel->refreshed_at) >
		    panel->settings.refresh_interval_ms / 2)
			panel->refreshed_at = ktime_get();
	}
	return ret;
}

/* A try on a stuck bus holds it until a timeout, and earns a line from the adapter. */
static unsigned int next_backoff_ms(const struct ssd1306_panel *panel, int error)
{
	bool stuck = error == -ETIMEDOUT || error == -EBUSY || error == -EAGAIN;

	if (!panel->failures)
		return 0;
	return clamp_t(unsigned int, 2 * panel->backoff_ms, FIRST_BACKOFF_MS,
		       stuck ? MAX_STUCK_BACKOFF_MS : MAX_BACKOFF_MS);
}

static void note_failure(struct ssd1306_panel *panel, int error)
{
	if (!panel->loss_logged && __ratelimit(&panel->log_limit)) {
		dev_err(panel->controller.bus->dev,
			"no answer from the panel on %s (error %d); will keep trying\n",
			panel->controller.bus->name, error);
		panel->loss_logged = true;
	}

	panel->backoff_ms = next_backoff_ms(panel, error);
	panel->retry_at = ktime_add_ms(ktime_get(), panel->backoff_ms);
	panel->counters.errors++;
	WRITE_ONCE(panel->failures, panel->failures + 1);

	/* Now, so that the chip wakes while the retry waits. */
	if (panel->failures % FAILURES_BETWEEN_RESETS == FAILURES_BEFORE_RESET &&
	    panel->controller.power.logic_on && ssd1306_power_reset(&panel->controller.power)) {
		panel->counters.resets++;
		panel->controller.state = SSD1306_UNKNOWN;
	}
}

static void note_recovery(struct ssd1306_panel *panel)
{
	if (panel->loss_logged)
		dev_info(panel->controller.bus->dev, "the panel answers again\n");
	panel->loss_logged = false;
	panel->counters.recoveries++;
	WRITE_ONCE(panel->failures, 0);
}

static ktime_t next_deadline(const struct ssd1306_panel *panel, ktime_t now)
{
	const struct ssd1306_controller *controller = &panel->controller;
	ktime_t next = refresh_at(panel);

	if (controller->state == SSD1306_OFF)
		return KTIME_MAX;

	if (panel->failures)
		next = panel->retry_at;
	else if (controller->step != SSD1306_DONE)
		/* The caller that goes first will ask again. */
		next = must_yield(panel) ? ktime_add_ms(ktime_get(), YIELD_MS) :
					   ssd1306_controller_due(controller);
	return min(next, ssd1306_burnin_next(&panel->settings.burnin, wants_marquee(panel), now));
}

static void reconcile(struct ssd1306_panel *panel, bool in_background)
{
	struct ssd1306_controller *controller = &panel->controller;
	const bool off = controller->state == SSD1306_OFF;
	ktime_t next, now = ktime_get();
	bool on, backing_off;
	int ret;

	lockdep_assert_held(&panel->lock);
	if (panel->stopped)
		return;

	panel->refresh_went_last &= in_background;
	notice_frame(panel, now);
	notice_time(panel, now);

	/* Switching the supplies on or off does not wait for a retry. */
	on = wants_light(panel, now);
	backing_off = panel->failures && now < panel->retry_at &&
		      (on ? !off : !controller->power.logic_on);

	if (!backing_off && (on || !off)) {
		if (!on)
			ret = ssd1306_controller_off(controller);
		else if (panel->failures || controller->state != SSD1306_LIT)
			ret = bring_up(panel, now);
		else
			ret = keep_up(panel, now) ?: (in_background ? refresh(panel, now) : 0);

		if (ret)
			note_failure(panel, ret);
		else if (panel->failures)
			note_recovery(panel);
	}

	next = next_deadline(panel, now);
	if (next == KTIME_MAX)
		hrtimer_cancel(&panel->timer);
	else
		hrtimer_start(&panel->timer, next, HRTIMER_MODE_ABS);
}

/* A bit-banged bus spins, so the work must not be tied to a CPU. */
static enum hrtimer_restart timer_fired(struct hrtimer *timer)
{
	queue_work(system_dfl_wq, &container_of(timer, struct ssd1306_panel, timer)->background);
	return HRTIMER_NORESTART;
}

static void background_work(struct work_struct *work)
{
	struct ssd1306_panel *panel = container_of(work, struct ssd1306_panel, background);

	mutex_lock(&panel->lock);
	reconcile(panel, true);
	mutex_unlock(&panel->lock);
}

/* Take the lock ahead of the rest of a refresh. */
static void lock_as_caller(struct ssd1306_panel *panel)
{
	atomic_inc(&panel->callers);
	mutex_lock(&panel->lock);
	atomic_dec(&panel->callers);
}

static void flush_now(struct ssd1306_panel *panel)
{
	lock_as_caller(panel);
	reconcile(panel, false);
	mutex_unlock(&panel->lock);
}

static void kick_work(struct work_struct *work)
{
	flush_now(container_of(work, struct ssd1306_panel, kick.work));
}

/* Lock the panel, to change its settings. */
struct ssd1306_settings *ssd1306_panel_edit(struct ssd1306_panel *panel)
{
	lock_as_caller(panel);
	/* A frame that came before a new marquee must not end it. */
	notice_frame(panel, ktime_get());
	if (!panel->settings.burnin.shift_ms)
		panel->settings.burnin.shifted_at = ktime_get();
	return &panel->settings;
}

/* Act on the settings and unlock the panel. Any change counts as activity. */
void ssd1306_panel_apply(struct ssd1306_panel *panel)
{
	const bool turned = panel->config.rotation != panel->settings.rotation;
	struct ssd1306_frame *frame = &panel->frame;

	if (turned)
		stop_marquee(panel);

	mutex_lock(&frame->lock);
	frame->stale |= turned || memcmp(&frame->tone, &panel->settings.tone, sizeof(frame->tone));
	frame->tone = panel->settings.tone;
	panel->config.rotation = panel->settings.rotation;
	mutex_unlock(&frame->lock);

	panel->controller.bus->wire = panel->settings.wire;
	panel->settings.burnin.active_at = ktime_get();
	reconcile(panel, false);
	mutex_unlock(&panel->lock);
}

/* Take in the damaged part of a client's picture, or all of it if @damage is NULL. */
void ssd1306_panel_draw(struct ssd1306_panel *panel, const struct ssd1306_source *source,
			const struct drm_rect *damage)
{
	static const struct drm_rect everything = { 0, 0, U8_MAX, U8_MAX };
	struct ssd1306_frame *frame = &panel->frame;

	mutex_lock(&frame->lock);
	if (!damage || frame->stale)
		damage = &everything;
	frame->stale = false;
	frame->changed |= ssd1306_convert(frame->image, &panel->config, source, damage,
					  &frame->tone);
	mutex_unlock(&frame->lock);
}

/*
 * Show what was drawn once @ms have passed with no more of it, or soon in any
 * case. Commits call this, and they take turns.
 */
void ssd1306_panel_flush_later(struct ssd1306_panel *panel, unsigned int ms)
{
	if (!delayed_work_pending(&panel->kick))
		panel->gathering_since = jiffies;
	if (!ms || time_before(jiffies, panel->gathering_since + msecs_to_jiffies(MAX_GATHER_MS)))
		mod_delayed_work(system_dfl_wq, &panel->kick, msecs_to_jiffies(ms));
	else
		queue_delayed_work(system_dfl_wq, &panel->kick, 0);
}

/* Do now what was left for later, and wait for it. */
void ssd1306_panel_hasten(struct ssd1306_panel *panel)
{
	if (!READ_ONCE(panel->failures))
		flush_delayed_work(&panel->kick);
}

/* Show what was drawn. This returns once it is on the glass, unless the bus is failing. */
void ssd1306_panel_flush(struct ssd1306_panel *panel)
{
	if (READ_ONCE(panel->failures))
		ssd1306_panel_flush_later(panel, 0);
	else
		flush_now(panel);
}

/* Leave the panel dark, or as it is, and touch the bus no more. */
void ssd1306_panel_stop(struct ssd1306_panel *panel, bool keep_picture)
{
	mutex_lock(&panel->lock);
	if (!panel->stopped && panel->controller.state != SSD1306_OFF) {
		if (keep_picture)
			reconcile(panel, false);
		else
			ssd1306_controller_off(&panel->controller);
	}
	panel->stopped = true;
	mutex_unlock(&panel->lock);

	cancel_delayed_work_sync(&panel->kick);
	hrtimer_cancel(&panel->timer);
	cancel_work_sync(&panel->background);
}

void ssd1306_panel_resume(struct ssd1306_panel *panel)
{
	ssd1306_panel_edit(panel);
	panel->stopped = false;
	ssd1306_panel_apply(panel);
}

static void free_buffer(struct drm_device *drm, void *buffer)
{
	kfree(buffer);
}

/* drmm_kzalloc() adds a header, which would double these power-of-two sizes. */
static void *alloc_buffer(struct drm_device *drm, size_t size)
{
	void *buffer = kzalloc(size, GFP_KERNEL);

	return buffer && !drmm_add_action_or_reset(drm, free_buffer, buffer) ? buffer : NULL;
}

/* The panel's memory lasts as long as @drm, which clients can hold past an unbind. */
int ssd1306_panel_init(struct ssd1306_panel *panel, struct drm_device *drm,
		       struct ssd1306_bus *bus, const struct ssd1306_config *config)
{
	const struct ssd1306_layout layout = ssd1306_layout_of(config->chip);
	const size_t size = ssd1306_image_size(&layout);
	u8 *images = alloc_buffer(drm, 2 * size);

	if (!images)
		return -ENOMEM;

	panel->config = *config;
	panel->controller.config = &panel->config;
	panel->controller.bus = bus;
	panel->frame.image = images;
	panel->frame.tone = (struct ssd1306_tone){ SSD1306_BRIGHTEST, .threshold = 128 };
	panel->settings = (struct ssd1306_settings){
		.contrast = config->contrast,
		.refresh_interval_ms = DEFAULT_REFRESH_MS,
		.hardware_scroll = true,
		.rotation = config->rotation,
		.tone = panel->frame.tone,
		.wire = bus->wire,
		.burnin.wake_on_change = true,
		.marquee = ssd1306_marquee_default(config),
	};
	ssd1306_ram_init(&panel->controller.ram, &panel->config, bus, images + size);

	mutex_init(&panel->lock);
	mutex_init(&panel->frame.lock);
	hrtimer_setup(&panel->timer, timer_fired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	INIT_WORK(&panel->background, background_work);
	INIT_DELAYED_WORK(&panel->kick, kick_work);
	ratelimit_default_init(&panel->log_limit);
	ratelimit_set_flags(&panel->log_limit, RATELIMIT_MSG_ON_RELEASE);

	return ssd1306_power_init(&panel->controller.power, bus, config);
}

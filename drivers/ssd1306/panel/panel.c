// SPDX-License-Identifier: GPL-2.0-only
/*
 * Clients, sysfs and timers only change what is wanted; reconcile() then does
 * whatever brings the chip there. Errors need no path of their own: after one,
 * the next reconcile() trusts nothing.
 */

#include <linux/ratelimit.h>
#include <linux/slab.h>

#include <drm/drm_managed.h>

#include "../compat.h"
#include "panel.h"

#define DEFAULT_REFRESH_MS	10000
#define DIM_DIVISOR		8
#define YIELD_MS		10
#define FIRST_BACKOFF_MS	10
#define MAX_BACKOFF_MS		1000
#define MAX_STUCK_BACKOFF_MS	60000
#define FAILURES_BEFORE_RESET	3
#define FAILURES_BETWEEN_RESETS	8

static bool wants_marquee(const struct ssd1306_panel *panel)
{
	return ssd1306_marquee_moves(&panel->settings.marquee);
}

/* When a refresh or a shift is next due. A marquee forbids RAM writes. */
static ktime_t chore_at(const struct ssd1306_panel *panel, ktime_t last, unsigned int interval_ms)
{
	return max(ssd1306_deadline(last, wants_marquee(panel) ? 0 : interval_ms),
		   panel->rest_until);
}

static ktime_t refresh_at(const struct ssd1306_panel *panel)
{
	return chore_at(panel, panel->refreshed_at, panel->settings.refresh_interval_ms);
}

static ktime_t shift_at(const struct ssd1306_panel *panel)
{
	return chore_at(panel, panel->shifted_at, panel->settings.burnin.shift_ms);
}

static u8 wanted_contrast(const struct ssd1306_panel *panel, ktime_t now)
{
	return panel->settings.contrast /
	       (ssd1306_burnin_dims(&panel->settings.burnin, now) ? DIM_DIVISOR : 1);
}

static bool wants_light(const struct ssd1306_panel *panel, ktime_t now)
{
	return panel->settings.enabled && !panel->settings.backlight_off &&
	       !ssd1306_burnin_blanks(&panel->settings.burnin, now);
}

/* Return: the time, which is no earlier than any that was noticed. */
static ktime_t notice_wanted(struct ssd1306_panel *panel)
{
	struct ssd1306_wanted *wanted = &panel->wanted;
	struct ssd1306_burnin *burnin = &wanted->settings.burnin;
	ktime_t now;
	int power;

	mutex_lock(&wanted->lock);
	if (ssd1306_marquee_moves(&wanted->settings.marquee))
		ssd1306_burnin_picture_changed(burnin);
	now = ktime_get();
	if (!panel->settings.burnin.shift_ms)
		panel->shifted_at = now;
	panel->settings = wanted->settings;
	panel->unsent |= wanted->changed;
	wanted->changed = false;

	/* A write of 0 has to wake the panel, and the kernel passes on only a changed value. */
	power = ssd1306_burnin_dims(burnin, now) || ssd1306_burnin_blanks(burnin, now) ?
		SSD1306_IDLE_POWER : 0;
	if (wanted->bl_power)
		cmpxchg(wanted->bl_power, power ? 0 : SSD1306_IDLE_POWER, power);
	mutex_unlock(&wanted->lock);

	panel->controller.bus->wire = panel->settings.wire;
	return now;
}

static void orbit(struct ssd1306_panel *panel, ktime_t now, bool in_background)
{
	const u8 before = panel->corner;

	if (!panel->settings.burnin.shift_ms) {
		panel->corner = SSD1306_TOP_LEFT;
	} else if (in_background && now >= shift_at(panel)) {
		panel->corner = (before + 1) % SSD1306_CORNERS;
		panel->shifted_at = now;
	}
	panel->unsent |= panel->corner != before;
}

/* Put the newest picture into the shadow. */
static void take_picture(struct ssd1306_panel *panel, int scroll, struct ssd1306_plan *plan)
{
	struct ssd1306_wanted *wanted = &panel->wanted;
	u8 *shifted;

	mutex_lock(&wanted->lock);
	shifted = ssd1306_burnin_shift(wanted->image, panel->corner, &panel->config);
	ssd1306_ram_plan(&panel->controller.ram, shifted ?: wanted->image, scroll, plan);
	mutex_unlock(&wanted->lock);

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

	while (!ret && controller->step < last) {
		ssd1306_wait_until(ssd1306_controller_due(controller));
		/* Glass that was blanked meanwhile must not flash. */
		if (controller->step == SSD1306_LIGHT && !READ_ONCE(panel->wanted.settings.enabled))
			break;
		ret = ssd1306_controller_step(controller);
	}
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
	}
	return ret;
}

/* What nobody asked for leaves the bus free for as long as it took. */
static int do_chores(struct ssd1306_panel *panel, ktime_t now)
{
	int ret = keep_up(panel, now) ?: refresh(panel, now);

	panel->rest_until = max(panel->rest_until, now) + 2 * (ktime_get() - now);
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
	/* Also without a regulator: the panel may be plugged in just before the next try. */
	panel->controller.unsettled = true;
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
	return min3(next, shift_at(panel),
		    ssd1306_burnin_next(&panel->settings.burnin, wants_marquee(panel), now));
}

/* Return: when to do it again. */
static ktime_t catch_up(struct ssd1306_panel *panel, ktime_t now, bool in_background)
{
	struct ssd1306_controller *controller = &panel->controller;
	const bool on = wants_light(panel, now), off = controller->state == SSD1306_OFF;
	int ret;

	if (!on && off)
		return KTIME_MAX;
	/* No caller has to wait for the dark. */
	if (!on && (!in_background || now < panel->settings.linger_until))
		return max(now, panel->settings.linger_until);

	panel->refresh_went_last &= in_background;
	orbit(panel, now, in_background);

	/* Switching the supplies on or off does not wait for a retry. */
	if (panel->failures && now < panel->retry_at && (on ? !off : !controller->power.logic_on))
		return next_deadline(panel, now);

	if (!on)
		ret = ssd1306_controller_off(controller);
	else if (panel->failures || controller->state != SSD1306_LIT)
		ret = bring_up(panel, now);
	else
		ret = in_background ? do_chores(panel, now) : keep_up(panel, now);

	if (ret)
		note_failure(panel, ret);
	else if (panel->failures)
		note_recovery(panel);
	return next_deadline(panel, now);
}

/* A caller takes the lock ahead of the rest of a refresh. */
void ssd1306_panel_reconcile(struct ssd1306_panel *panel, bool in_background)
{
	ktime_t next = KTIME_MAX;

	atomic_add(!in_background, &panel->callers);
	mutex_lock(&panel->lock);
	atomic_sub(!in_background, &panel->callers);

	if (!panel->wanted.stopped)
		next = catch_up(panel, notice_wanted(panel), in_background);
	if (next == KTIME_MAX)
		hrtimer_cancel(&panel->timer);
	else
		hrtimer_start(&panel->timer, next, HRTIMER_MODE_ABS);
	mutex_unlock(&panel->lock);
}

/* A bit-banged bus spins, so the work must not be tied to a CPU. */
static enum hrtimer_restart timer_fired(struct hrtimer *timer)
{
	queue_work(system_dfl_wq, &container_of(timer, struct ssd1306_panel, timer)->background);
	return HRTIMER_NORESTART;
}

static void background_work(struct work_struct *work)
{
	ssd1306_panel_reconcile(container_of(work, struct ssd1306_panel, background), true);
}

static void kick_work(struct work_struct *work)
{
	ssd1306_panel_reconcile(container_of(work, struct ssd1306_panel, kick.work), false);
}

/* Leave the panel dark, or with its picture at rest, and touch the bus no more. */
void ssd1306_panel_stop(struct ssd1306_panel *panel, bool keep_picture)
{
	ktime_t now;

	mutex_lock(&panel->lock);
	if (!panel->wanted.stopped) {
		now = notice_wanted(panel);
		/* For the next driver's sake */
		ssd1306_marquee_stop(&panel->settings.marquee);
		panel->settings.hardware_scroll = false;
		if (keep_picture && wants_light(panel, now))
			catch_up(panel, now, false);
		else
			ssd1306_controller_stop(&panel->controller);
	}
	mutex_lock(&panel->wanted.lock);
	panel->wanted.stopped = true;
	panel->wanted.settings.linger_until = 0;
	mutex_unlock(&panel->wanted.lock);
	mutex_unlock(&panel->lock);

	cancel_delayed_work_sync(&panel->kick);
	hrtimer_cancel(&panel->timer);
	cancel_work_sync(&panel->background);
}

void ssd1306_panel_resume(struct ssd1306_panel *panel)
{
	mutex_lock(&panel->wanted.lock);
	panel->wanted.stopped = false;
	mutex_unlock(&panel->wanted.lock);
	ssd1306_panel_flush_later(panel, 0);
}

static void free_buffer(struct drm_device *drm, void *buffer)
{
	kfree(buffer);
}

/* drmm_kzalloc() adds a header, which would double these sizes. */
void *ssd1306_zalloc(struct drm_device *drm, size_t size)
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
	u8 *images = ssd1306_zalloc(drm, 2 * size);

	if (!images)
		return -ENOMEM;

	panel->config = *config;
	panel->controller.config = &panel->config;
	panel->controller.bus = bus;
	panel->wanted.image = images;
	panel->wanted.settings = (struct ssd1306_settings){
		.contrast = config->contrast,
		.refresh_interval_ms = DEFAULT_REFRESH_MS,
		.hardware_scroll = true,
		.rotation = config->rotation,
		.tone = { SSD1306_BRIGHTEST, .threshold = 128 },
		.wire = bus->wire,
		.burnin.wake_on_change = true,
		.marquee = ssd1306_marquee_default(config),
	};
	ssd1306_ram_init(&panel->controller.ram, &panel->config, bus, images + size);

	mutex_init(&panel->lock);
	mutex_init(&panel->wanted.lock);
	hrtimer_setup(&panel->timer, timer_fired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	INIT_WORK(&panel->background, background_work);
	INIT_DELAYED_WORK(&panel->kick, kick_work);
	ratelimit_default_init(&panel->log_limit);
	ratelimit_set_flags(&panel->log_limit, RATELIMIT_MSG_ON_RELEASE);

	return ssd1306_power_init(&panel->controller.power, bus, config);
}

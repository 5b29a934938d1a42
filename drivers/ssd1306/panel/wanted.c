// SPDX-License-Identifier: GPL-2.0-only
/* How clients and users say what the panel is to show, and how they wait for it. */

#include <linux/jiffies.h>

#include "../compat.h"
#include "panel.h"

#define MAX_GATHER_MS	20

/* Take these settings, for ssd1306_panel_apply() to act on. Any change counts as activity. */
void ssd1306_panel_set(struct ssd1306_panel *panel, const struct ssd1306_settings *settings)
{
	struct ssd1306_wanted *wanted = &panel->wanted;
	const bool turned = settings->rotation != panel->config.rotation;

	lockdep_assert_held(&wanted->lock);
	wanted->stale |= turned ||
			 memcmp(&settings->tone, &wanted->settings.tone, sizeof(settings->tone));
	wanted->settings = *settings;
	wanted->settings.burnin.active_at = ktime_get();
	panel->config.rotation = settings->rotation;
	if (turned)
		ssd1306_marquee_stop(&wanted->settings.marquee);
}

/* A lit panel shows a setting as this returns. Lighting or darkening one is the worker's job. */
void ssd1306_panel_apply(struct ssd1306_panel *panel)
{
	if (READ_ONCE(panel->controller.state) == SSD1306_LIT)
		ssd1306_panel_flush(panel);
	else
		ssd1306_panel_flush_later(panel, 0);
}

/* A picture that comes within the lingering waits for its end too, unless it is flushed. */
void ssd1306_panel_enable(struct ssd1306_panel *panel, bool enabled)
{
	struct ssd1306_settings *settings = &panel->wanted.settings;
	const ktime_t now = ktime_get();
	s64 left_ms;

	mutex_lock(&panel->wanted.lock);
	settings->enabled = enabled;
	if (enabled)
		settings->burnin.active_at = now;
	else
		settings->linger_until = ktime_add_ms(now, SSD1306_LINGER_MS);
	left_ms = ktime_ms_delta(settings->linger_until, now);
	mutex_unlock(&panel->wanted.lock);

	/* A tick may be 10 ms, so a blank leaves the rest of its wait to the timer. */
	ssd1306_panel_flush_later(panel, max_t(s64, left_ms - 10, 0));
}

/* Take in the damaged part of a client's picture. */
void ssd1306_panel_draw(struct ssd1306_panel *panel, const struct ssd1306_source *source,
			const struct drm_rect *damage)
{
	static const struct drm_rect everything = { 0, 0, U8_MAX, U8_MAX };
	struct ssd1306_wanted *wanted = &panel->wanted;

	mutex_lock(&wanted->lock);
	if (ssd1306_convert(wanted->image, &panel->config, source,
			    wanted->stale ? &everything : damage, &wanted->settings.tone)) {
		wanted->changed = true;
		ssd1306_burnin_picture_changed(&wanted->settings.burnin);
		ssd1306_marquee_stop(&wanted->settings.marquee);
	}
	wanted->stale = false;
	mutex_unlock(&wanted->lock);
}

/* Show what is wanted once @ms have passed with no more of it, or soon in any case. */
void ssd1306_panel_flush_later(struct ssd1306_panel *panel, unsigned int ms)
{
	struct ssd1306_wanted *wanted = &panel->wanted;

	mutex_lock(&wanted->lock);
	if (!delayed_work_pending(&panel->kick))
		wanted->gathering_since = jiffies;
	if (time_after_eq(jiffies, wanted->gathering_since + msecs_to_jiffies(MAX_GATHER_MS)))
		ms = 0;
	if (!wanted->stopped)
		mod_delayed_work(system_dfl_wq, &panel->kick, msecs_to_jiffies(ms));
	mutex_unlock(&wanted->lock);
}

/* Do now what was left for later, and wait for it. */
void ssd1306_panel_hasten(struct ssd1306_panel *panel)
{
	if (!READ_ONCE(panel->failures))
		flush_delayed_work(&panel->kick);
}

/* Show what is wanted. This returns once it is on the glass, unless the bus is failing. */
void ssd1306_panel_flush(struct ssd1306_panel *panel)
{
	if (READ_ONCE(panel->failures))
		ssd1306_panel_flush_later(panel, 0);
	else
		ssd1306_panel_reconcile(panel, false);
}

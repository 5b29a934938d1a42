// SPDX-License-Identifier: GPL-2.0-only
/*
 * Modules do not bring the chip's frame signal out, so the vblank is a timer. It
 * ticks at each multiple of the frame time, and so keeps its phase, and the
 * count, while it is stopped. DRM's own timer begins a new phase at each start.
 */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "device.h"

static bool last_tick(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_vblank_irq)
{
	u32 frame_ns = crtc->dev->vblank->framedur_ns, since = 0;

	*time = ktime_get();
	if (frame_ns)
		div_u64_rem(*time, frame_ns, &since);
	*time -= since;
	return frame_ns;
}

static int arm_tick(struct drm_crtc *crtc)
{
	ktime_t last;

	if (!last_tick(crtc, NULL, &last, false))
		return -EINVAL;
	hrtimer_start(&to_ssd1306(crtc->dev)->vblank_timer, last + crtc->dev->vblank->framedur_ns,
		      HRTIMER_MODE_ABS);
	return 0;
}

static enum hrtimer_restart ssd1306_tick(struct hrtimer *timer)
{
	struct ssd1306_device *ssd1306 = container_of(timer, struct ssd1306_device, vblank_timer);

	if (drm_crtc_handle_vblank(&ssd1306->pipe.crtc) && READ_ONCE(ssd1306->drm.vblank->enabled))
		arm_tick(&ssd1306->pipe.crtc);
	return HRTIMER_NORESTART;
}

static void cancel_tick(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

/* The simple pipe's own have no place for a timestamp, which keeps the count running. */
static const struct drm_crtc_funcs ssd1306_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = arm_tick,
	.get_vblank_timestamp = last_tick,
};

/* Between the pipe's creation and its first reset */
int ssd1306_vblank_init(struct ssd1306_device *ssd1306)
{
	ssd1306->pipe.crtc.funcs = &ssd1306_crtc_funcs;
	/* The timer stops at the first tick that nobody waits for. */
	ssd1306->drm.vblank_disable_immediate = true;
	hrtimer_setup(&ssd1306->vblank_timer, ssd1306_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	return drm_vblank_init(&ssd1306->drm, 1) ?:
	       drmm_add_action_or_reset(&ssd1306->drm, cancel_tick, &ssd1306->vblank_timer);
}

/*
 * Complete a commit whose frame is on the glass, with the first tick since it
 * @began. On a slow bus that has passed, and to wait for another would cost a
 * client up to half of its frames.
 */
void ssd1306_vblank_complete(struct drm_crtc *crtc, struct drm_crtc_state *state, ktime_t began)
{
	struct drm_pending_vblank_event *event = state ? state->event : NULL;
	struct ssd1306_device *ssd1306 = to_ssd1306(crtc->dev);
	ktime_t ticked_at;
	bool ticking;

	if (!event)
		return;
	state->event = NULL;
	/* A commit with neither a master nor an fbdev is the probe's, which needs no pacing. */
	ticking = (READ_ONCE(crtc->dev->master) || READ_ONCE(ssd1306->fbdev.info)) &&
		  !ssd1306_in_fbdev_worker(ssd1306) && !drm_crtc_vblank_get(crtc);

	spin_lock_irq(&crtc->dev->event_lock);
	if (ticking)
		drm_crtc_accurate_vblank_count(crtc);
	drm_crtc_vblank_count_and_time(crtc, &ticked_at);
	if (ticking && ticked_at < began) {
		/* The event takes the reference along. */
		drm_crtc_arm_vblank_event(crtc, event);
		ticking = false;
	} else {
		drm_crtc_send_vblank_event(crtc, event);
	}
	spin_unlock_irq(&crtc->dev->event_lock);

	if (ticking)
		drm_crtc_vblank_put(crtc);
}

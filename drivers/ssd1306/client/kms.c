// SPDX-License-Identifier: GPL-2.0-only
/* The KMS glue. Only this file knows the simple display pipe, which upstream is retiring. */

#include <linux/delay.h>
#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "device.h"

#define MAX_BUFFER_SIZE		4096
#define GATHER_MS		6
#define BREATHER_US		1000
/* The kernel warns of a vblank that takes 100 ms. */
#define MAX_FRAME_NS		(50 * NSEC_PER_MSEC)

static const u32 formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
};

static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

/*
 * Convert what changed since @old_state. A box round the clips costs one picture at most.
 *
 * Return: whether that was the whole picture.
 */
static bool draw(struct ssd1306_device *ssd1306, struct drm_plane_state *old_state,
		 struct drm_plane_state *state)
{
	const struct iosys_map *map = &to_drm_shadow_plane_state(state)->data[0];
	struct drm_framebuffer *fb = state->fb;
	const struct ssd1306_source source = {
		.pixels = map->vaddr,
		.format = fb->format->format,
		.pitch = fb->pitches[0],
		.x = state->src.x1 >> 16,
		.y = state->src.y1 >> 16,
	};
	struct drm_rect damage;

	if (!drm_atomic_helper_damage_merged(old_state, state, &damage))
		return false;

	ssd1306_gem_sync(fb->obj[0]);
	if (map->is_iomem || drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE)) {
		drm_err_ratelimited(&ssd1306->drm, "the CPU cannot read this shared buffer\n");
		return false;
	}
	drm_rect_translate(&damage, -source.x, -source.y);
	ssd1306_panel_draw(&ssd1306->panel, &source, &damage);
	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	return drm_rect_equals(&damage, &state->dst);
}

/*
 * fbcon scrolls by redrawing, a piece to a commit, and half of a scroll is no scroll
 * to the planner. So a piece waits for the rest, which gets some time to be drawn.
 * A picture is not @whole if more was drawn while it was being read.
 */
static void show_for_fbdev(struct ssd1306_panel *panel, bool whole)
{
	ssd1306_panel_flush_later(panel, whole ? 0 : GATHER_MS);
	if (!whole)
		fsleep(BREATHER_US);
}

/* With no master, a commit is the console's, and may hold the lock of every console. */
static bool is_flip(struct drm_crtc *crtc)
{
	if (crtc->state->event && crtc->state->event->base.file_priv)
		return true;
	return READ_ONCE(crtc->dev->master) && !drm_atomic_crtc_needs_modeset(crtc->state);
}

static int ssd1306_pipe_check(struct drm_simple_display_pipe *pipe, struct drm_plane_state *state,
			      struct drm_crtc_state *crtc_state)
{
	return ssd1306_gem_prepare(state->fb->obj[0]);
}

static void ssd1306_pipe_enable(struct drm_simple_display_pipe *pipe,
				struct drm_crtc_state *crtc_state, struct drm_plane_state *state)
{
	drm_crtc_vblank_on(&pipe->crtc);
}

static void ssd1306_pipe_disable(struct drm_simple_display_pipe *pipe)
{
	drm_crtc_vblank_off(&pipe->crtc);
	ssd1306_panel_enable(&to_ssd1306(pipe->crtc.dev)->panel, false);
}

static void ssd1306_pipe_update(struct drm_simple_display_pipe *pipe,
				struct drm_plane_state *old_state)
{
	struct ssd1306_device *ssd1306 = to_ssd1306(pipe->crtc.dev);
	const bool modeset = drm_atomic_crtc_needs_modeset(pipe->crtc.state);
	bool whole;
	int index;

	if (!pipe->crtc.state->active || !drm_dev_enter(&ssd1306->drm, &index))
		return;

	whole = draw(ssd1306, old_state, pipe->plane.state);
	/* Here, since .enable comes too late for a flip that is a modeset as well. */
	if (modeset) {
		ssd1306_panel_enable(&ssd1306->panel, true);
		if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))
			ssd1306_fbdev_arm_fsync(ssd1306);
	}

	if (ssd1306_in_fbdev_worker(ssd1306))
		show_for_fbdev(&ssd1306->panel, whole && !work_pending(current_work()));
	else if (is_flip(&pipe->crtc))
		ssd1306_panel_flush(&ssd1306->panel);
	else if (!modeset)
		ssd1306_panel_flush_later(&ssd1306->panel, 0);
	drm_dev_exit(index);
}

static enum drm_mode_status ssd1306_pipe_mode_valid(struct drm_simple_display_pipe *pipe,
						    const struct drm_display_mode *mode)
{
	const struct drm_display_mode *only = &to_ssd1306(pipe->crtc.dev)->mode;

	return drm_mode_match(mode, only, DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK |
					  DRM_MODE_MATCH_FLAGS) ? MODE_OK : MODE_BAD;
}

static const struct drm_simple_display_pipe_funcs ssd1306_pipe_funcs = {
	.mode_valid = ssd1306_pipe_mode_valid,
	.check = ssd1306_pipe_check,
	.enable = ssd1306_pipe_enable,
	.disable = ssd1306_pipe_disable,
	.update = ssd1306_pipe_update,
	DRM_GEM_SIMPLE_DISPLAY_PIPE_SHADOW_PLANE_FUNCS,
};

static int ssd1306_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_ssd1306(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs ssd1306_connector_helper_funcs = {
	.get_modes = ssd1306_connector_get_modes,
};

static const struct drm_connector_funcs ssd1306_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* Unlike the default, this reads no state after the next commit is free to destroy it. */
static void ssd1306_commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_crtc *crtc = &to_ssd1306(commit->dev)->pipe.crtc;
	const ktime_t began = ktime_get();

	drm_atomic_helper_commit_modeset_disables(commit->dev, commit);
	drm_atomic_helper_commit_planes(commit->dev, commit, 0);
	drm_atomic_helper_commit_modeset_enables(commit->dev, commit);
	ssd1306_vblank_complete(crtc, drm_atomic_get_new_crtc_state(commit, crtc), began);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_wait_for_flip_done(commit->dev, commit);
	drm_atomic_helper_cleanup_planes(commit->dev, commit);
}

static const struct drm_mode_config_helper_funcs ssd1306_mode_config_helper_funcs = {
	.atomic_commit_tail = ssd1306_commit_tail,
};

static const struct drm_mode_config_funcs ssd1306_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static struct drm_display_mode panel_mode(const struct ssd1306_config *config)
{
	bool sideways = ssd1306_config_is_sideways(config);
	struct drm_display_mode mode = {
		DRM_SIMPLE_MODE(sideways ? config->height : config->width,
				sideways ? config->width : config->height,
				sideways ? config->height_mm : config->width_mm,
				sideways ? config->width_mm : config->height_mm)
	};

	/* Rounded up, since the rate is a limit. */
	mode.clock = DIV_ROUND_UP_ULL((u64)config->width * config->height * NSEC_PER_MSEC,
				      min_t(u32, ssd1306_config_frame_ns(config), MAX_FRAME_NS));
	drm_mode_set_name(&mode);
	drm_mode_set_crtcinfo(&mode, 0);
	return mode;
}

int ssd1306_kms_init(struct ssd1306_device *ssd1306)
{
	struct drm_device *drm = &ssd1306->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	ssd1306->mode = panel_mode(&ssd1306->panel.config);
	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = MAX_BUFFER_SIZE;
	drm->mode_config.max_height = MAX_BUFFER_SIZE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &ssd1306_mode_config_funcs;
	drm->mode_config.helper_private = &ssd1306_mode_config_helper_funcs;

	drm_connector_helper_add(&ssd1306->connector, &ssd1306_connector_helper_funcs);
	ret = drm_connector_init(drm, &ssd1306->connector, &ssd1306_connector_funcs,
				 DRM_MODE_CONNECTOR_SPI) ?:
	      drm_simple_display_pipe_init(drm, &ssd1306->pipe, &ssd1306_pipe_funcs, formats,
					   ARRAY_SIZE(formats), modifiers, &ssd1306->connector) ?:
	      drm_plane_create_blend_mode_property(&ssd1306->pipe.plane,
						   BIT(DRM_MODE_BLEND_PREMULTI)) ?:
	      ssd1306_vblank_init(ssd1306);
	if (ret)
		return ret;

	drm_plane_enable_fb_damage_clips(&ssd1306->pipe.plane);
	drm_mode_config_reset(drm);

	/* A reset cannot report that it ran out of memory. */
	if (!ssd1306->pipe.plane.state || !ssd1306->pipe.crtc.state || !ssd1306->connector.state)
		return -ENOMEM;
	return 0;
}

/* Convert the buffer on the plane again, if there is one. */
int ssd1306_kms_redraw(struct ssd1306_device *ssd1306)
{
	struct drm_plane *plane = &ssd1306->pipe.plane;
	struct drm_framebuffer *fb;
	int ret;

	drm_modeset_lock(&plane->mutex, NULL);
	fb = plane->state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&plane->mutex);
	if (!fb)
		return 0;

	ret = drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, NULL, 0);
	drm_framebuffer_put(fb);
	return ret;
}

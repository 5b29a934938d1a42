/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_DEVICE_H
#define SSD1306_DEVICE_H

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_simple_kms_helper.h>

#include "../compat.h"
#include "../panel/panel.h"

/**
 * struct ssd1306_device - a panel as DRM sees it
 * @drm: owns this structure, which lives until the last client lets go
 * @pipe: plane, CRTC and encoder
 * @connector: always connected
 * @mode: the only one
 * @vblank_timer: ticks at the mode's rate
 * @fbdev: /dev/fbN, of either kind
 * @fbdev.info: NULL if there is none; valid while the device is bound
 * @fbdev.damage_work: commits what was drawn
 * @fbdev.collect_pages: the kernel's own work for deferred I/O
 * @panel: the chip
 */
struct ssd1306_device {
	struct drm_device drm;
	struct drm_simple_display_pipe pipe;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct hrtimer vblank_timer;
	struct {
		struct fb_info *info;
		struct work_struct *damage_work;
		work_func_t collect_pages;
	} fbdev;
	struct ssd1306_panel panel;
};

static inline struct ssd1306_device *to_ssd1306(struct drm_device *drm)
{
	return container_of(drm, struct ssd1306_device, drm);
}

/* Whether this is fbdev's worker, for whose commits nobody waits. */
static inline bool ssd1306_in_fbdev_worker(const struct ssd1306_device *ssd1306)
{
	return current_work() && current_work() == READ_ONCE(ssd1306->fbdev.damage_work);
}

static inline struct ssd1306_panel *ssd1306_panel_of(struct device *dev)
{
	struct ssd1306_device *ssd1306 = dev_get_drvdata(dev);

	return &ssd1306->panel;
}

/* backlight.c, debugfs.c and sysfs.c */
int ssd1306_backlight_register(struct ssd1306_panel *panel);
void ssd1306_debugfs_register(struct ssd1306_device *ssd1306);
extern const struct attribute_group *ssd1306_sysfs_groups[];

/* fbdev.c and fbdev_mono.c, which are built only if the kernel has DRM's fbdev emulation */
int ssd1306_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
int ssd1306_fbdev_setup(struct ssd1306_device *ssd1306);
void ssd1306_fbdev_arm_fsync(struct ssd1306_device *ssd1306);
void ssd1306_fbdev_flush(struct ssd1306_device *ssd1306);
struct fb_info *ssd1306_mono_create(struct ssd1306_device *ssd1306, struct work_struct **work);

/* gem.c */
struct drm_gem_object *ssd1306_gem_create(struct drm_device *drm, size_t size);
int ssd1306_gem_prepare(struct drm_gem_object *object);
void ssd1306_gem_sync(struct drm_gem_object *object);

/* kms.c and vblank.c */
int ssd1306_kms_init(struct ssd1306_device *ssd1306);
int ssd1306_kms_redraw(struct ssd1306_device *ssd1306);
int ssd1306_vblank_init(struct ssd1306_device *ssd1306);
void ssd1306_vblank_complete(struct drm_crtc *crtc, struct drm_crtc_state *state, ktime_t began);

#endif /* SSD1306_DEVICE_H */

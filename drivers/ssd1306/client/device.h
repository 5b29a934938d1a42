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
 * @bus: room for the bus, of whichever kind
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
	u64 bus[];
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

#endif /* SSD1306_DEVICE_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_FBDEV_H
#define SSD1306_FBDEV_H

#include "device.h"

/* Built only if the kernel has DRM's fbdev emulation */
int ssd1306_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
int ssd1306_fbdev_setup(struct ssd1306_device *ssd1306);
void ssd1306_fbdev_arm_fsync(struct ssd1306_device *ssd1306);
void ssd1306_fbdev_flush(struct ssd1306_device *ssd1306);

#endif /* SSD1306_FBDEV_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_GEM_H
#define SSD1306_GEM_H

#include <drm/drm_gem.h>

struct drm_gem_object *ssd1306_gem_create(struct drm_device *drm, size_t size);
int ssd1306_gem_prepare(struct drm_gem_object *object);
void ssd1306_gem_sync(struct drm_gem_object *object);

#endif /* SSD1306_GEM_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_PROBE_H
#define SSD1306_PROBE_H

#include <linux/pm.h>
#include <linux/property.h>

#include "chip/chip.h"
#include "panel/bus.h"

#define SSD1306_DRIVER_NAME	"ssd1306-panel"
#define SSD1306_DESCRIPTION	"SSD1306 and related monochrome OLED panels"

extern const struct dev_pm_ops ssd1306_pm_ops;

void *ssd1306_alloc(struct device *dev, size_t bus_size);
int ssd1306_probe(struct ssd1306_bus *bus, const struct ssd1306_variant *variant,
		  const struct property_entry *named);
void ssd1306_shutdown(struct device *dev);

#endif /* SSD1306_PROBE_H */

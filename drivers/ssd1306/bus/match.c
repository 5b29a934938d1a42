// SPDX-License-Identifier: GPL-2.0-only
/* The compatibles. */

#include <linux/module.h>

#include "buses.h"

const struct of_device_id ssd1306_of_ids[] = {
	{ .compatible = "solomon,ssd1305fb-i2c", .data = &ssd1305_mainline },
	{ .compatible = "solomon,ssd1306fb-i2c", .data = &ssd1306_mainline },
	{ .compatible = "solomon,ssd1307fb-i2c", .data = &ssd1307_mainline },
	{ .compatible = "solomon,ssd1309fb-i2c", .data = &ssd1309_mainline },

	[SSD1306_SPI_ROWS] = { .compatible = "solomon,ssd1305", .data = &ssd1305_mainline },
	{ .compatible = "solomon,ssd1306", .data = &ssd1306_mainline },
	{ .compatible = "solomon,ssd1307", .data = &ssd1307_mainline },
	{ .compatible = "solomon,ssd1309", .data = &ssd1309_mainline },
	{ .compatible = "sinowealth,sh1106", .data = &sh1106_mainline },
	{ .compatible = "solomon,ssd1315", .data = &ssd1315_plain },
	{ .compatible = "sinowealth,sh1107", .data = &sh1107_plain },

	[SSD1306_GPIO_ROWS] = { .compatible = "solomon,ssd1305-panel", .data = &ssd1305_panel },
	{ .compatible = "solomon,ssd1306-panel", .data = &ssd1306_panel },
	{ .compatible = "solomon,ssd1309-panel", .data = &ssd1309_panel },
	{ .compatible = "solomon,ssd1315-panel", .data = &ssd1315_panel },
	{ .compatible = "sinowealth,sh1106-panel", .data = &sh1106_panel },
	{ .compatible = "sinowealth,sh1107-panel", .data = &sh1107_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1306_of_ids);

// SPDX-License-Identifier: GPL-2.0-only
/* The contrast, as a backlight device. */

#include <linux/backlight.h>

#include "device.h"

static int ssd1306_backlight_update(struct backlight_device *backlight)
{
	struct ssd1306_panel *panel = bl_get_data(backlight);
	struct ssd1306_settings settings;

	mutex_lock(&panel->wanted.lock);
	settings = panel->wanted.settings;
	settings.contrast = backlight->props.brightness;
	settings.backlight_off = READ_ONCE(backlight->props.power) > 0;
	ssd1306_panel_set(panel, &settings);
	mutex_unlock(&panel->wanted.lock);

	ssd1306_panel_apply(panel);
	return 0;
}

static const struct backlight_ops ssd1306_backlight_ops = {
	.update_status = ssd1306_backlight_update,
	/* Another display's blanking must not wake the panel, and its own comes through DPMS. */
	.controls_device = ssd1306_controls_no_device,
};

int ssd1306_backlight_register(struct ssd1306_panel *panel)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = panel->config.contrast,
		.max_brightness = U8_MAX,
	};
	struct device *dev = panel->controller.bus->dev;
	struct backlight_device *backlight;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, panel,
						   &ssd1306_backlight_ops, &props);
	if (IS_ERR(backlight))
		return PTR_ERR(backlight);

	WRITE_ONCE(panel->wanted.bl_power, &backlight->props.power);
	return 0;
}

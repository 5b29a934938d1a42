// SPDX-License-Identifier: GPL-2.0-only
/* Settings that have no standard home. Documentation/ABI describes each. */

#include <linux/string_helpers.h>

#include "device.h"

/* A whole refresh can take this long, and would leave no time for anything else. */
#define MIN_MS		100

/* How a setting is spelled. An interval is a number that may also be 0. */
enum form { NUMBER, INTERVAL, PAIR, SWITCH, CONVERSION, DIRECTION };

/* What it belongs to, and so what goes with a change. */
enum part { PANEL, PICTURE, MARQUEE, I2C, TRIGGER };

/* One unsigned int of struct ssd1306_settings, or two for a pair or a direction */
struct setting {
	struct device_attribute attr;
	size_t offset;
	enum part part;
	enum form form;
	unsigned int min, max;
};

static const char *const conversions[] = {
	[SSD1306_BRIGHTEST] = "brightest",
	[SSD1306_LUMA] = "luma",
	[SSD1306_ORDERED] = "ordered",
	[SSD1306_DIFFUSION] = "diffusion",
};

/* Laid out as on a keypad, so the index gives the movement. */
static const char *const directions[] = {
	"up-left",	"up",	"up-right",
	"left",		"off",	"right",
	"down-left",	"down",	"down-right",
};

/* kstrtobool() looks at two letters at most, and would take "10" or "nonsense". */
static const char *const switches[] = {
	"0", "1", "n", "y", "no", "yes", "off", "on", "false", "true",
};

/* Decimal, or hexadecimal after 0x. A leading zero does not mean octal. */
static int parse_number(const struct setting *setting, const char *word, unsigned int *value)
{
	if (!word || kstrtouint(skip_spaces(word), strchr(word, 'x') ? 16 : 10, value))
		return -EINVAL;
	if (setting->form == INTERVAL && !*value)
		return 0;
	return *value < setting->min || *value > setting->max ? -EINVAL : 0;
}

/* Return: a negative errno, or else @values are set. */
static int parse(const struct setting *setting, char *text, unsigned int *values)
{
	int ret;

	switch (setting->form) {
	case PAIR:
		ret = parse_number(setting, strsep(&text, " \t"), &values[0]);
		return ret ?: parse_number(setting, text, &values[1]);
	case SWITCH:
		ret = match_string(switches, ARRAY_SIZE(switches), text);
		values[0] = ret % 2;
		return ret;
	case CONVERSION:
		ret = match_string(conversions, ARRAY_SIZE(conversions), text);
		values[0] = ret;
		return ret;
	case DIRECTION:
		ret = match_string(directions, ARRAY_SIZE(directions), text);
		values[0] = ret % 3 - 1;
		values[1] = ret / 3 - 1;
		return ret;
	default:
		return parse_number(setting, text, values);
	}
}

static ssize_t show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct setting *setting = container_of(attr, struct setting, attr);
	struct ssd1306_panel *panel = ssd1306_panel_of(dev);
	struct ssd1306_settings settings;
	const unsigned int *values = (void *)&settings + setting->offset;

	mutex_lock(&panel->wanted.lock);
	settings = panel->wanted.settings;
	mutex_unlock(&panel->wanted.lock);

	switch (setting->form) {
	case PAIR:
		return sysfs_emit(buf, "%u %u\n", values[0], values[1]);
	case CONVERSION:
		return sysfs_emit(buf, "%s\n", conversions[values[0]]);
	case DIRECTION:
		return sysfs_emit(buf, "%s\n", !panel->config.chip->marquee ? "unsupported" :
				  directions[(values[1] + 1) * 3 + values[0] + 1]);
	default:
		return sysfs_emit(buf, "%u\n", values[0]);
	}
}

/* Parse into a copy of the settings, and take that if the chip can do it. */
static int change(struct ssd1306_panel *panel, const struct setting *setting, char *text)
{
	struct ssd1306_settings changed = panel->wanted.settings;

	if (parse(setting, text, (void *)&changed + setting->offset) < 0)
		return -EINVAL;
	/* A quarter turn would change the mode under its clients. */
	if (changed.rotation % 180 != panel->config.rotation % 180)
		return -EINVAL;
	if (setting->part == MARQUEE && !ssd1306_marquee_valid(&changed.marquee, &panel->config))
		return -EINVAL;

	ssd1306_panel_set(panel, &changed);
	return 0;
}

static ssize_t store(struct device *dev, struct device_attribute *attr, const char *buf,
		     size_t count)
{
	const struct setting *setting = container_of(attr, struct setting, attr);
	struct ssd1306_device *ssd1306 = dev_get_drvdata(dev);
	struct ssd1306_panel *panel = &ssd1306->panel;
	const struct ssd1306_chip *chip = panel->config.chip;
	char text[32];
	int ret;

	if (setting->part == MARQUEE && !chip->marquee) {
		dev_info_ratelimited(dev, "the %s has no continuous scroll\n", chip->name);
		return -EOPNOTSUPP;
	}
	if (strscpy(text, buf, sizeof(text)) < 0)
		return -EINVAL;
	string_lower(text, text);

	/* A picture that was written just before must not arrive after, and stop a marquee. */
	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) && setting->part == MARQUEE)
		ssd1306_fbdev_flush(ssd1306);

	mutex_lock(&panel->wanted.lock);
	ret = change(panel, setting, strim(text));
	mutex_unlock(&panel->wanted.lock);
	if (ret)
		return ret;

	if (setting->part == PICTURE)
		ret = ssd1306_kms_redraw(ssd1306);
	ssd1306_panel_apply(panel);
	return ret ?: count;
}

#define SETTING(name, field, ...) (&(&(struct setting){					\
	__ATTR(name, 0644, show, store), offsetof(struct ssd1306_settings, field), __VA_ARGS__ \
})->attr.attr)

static struct attribute *attributes[] = {
	SETTING(conversion, tone.conversion, PICTURE, CONVERSION),
	/* 0 would light black. */
	SETTING(threshold, tone.threshold, PICTURE, NUMBER, 1, U8_MAX),
	SETTING(invert, tone.invert, PICTURE, SWITCH),
	SETTING(rotation, rotation, PICTURE, NUMBER, 0, 270),
	SETTING(refresh_interval_ms, refresh_interval_ms, PANEL, INTERVAL, MIN_MS, INT_MAX),
	SETTING(idle_dim_ms, burnin.dim_ms, PANEL, INTERVAL, MIN_MS, INT_MAX),
	SETTING(idle_blank_ms, burnin.blank_ms, PANEL, INTERVAL, MIN_MS, INT_MAX),
	/* Any write wakes the panel, and this one does nothing else. */
	SETTING(wake, wake, TRIGGER, NUMBER, 1, 1),
	SETTING(wake_on_change, burnin.wake_on_change, PANEL, SWITCH),
	SETTING(pixel_shift_ms, burnin.shift_ms, PANEL, INTERVAL, MIN_MS, INT_MAX),
	SETTING(hardware_scroll, hardware_scroll, PANEL, SWITCH),
	SETTING(scroll, marquee.dx, MARQUEE, DIRECTION),
	SETTING(scroll_pages, marquee.first_page, MARQUEE, PAIR, 0, U8_MAX),
	SETTING(scroll_area, marquee.area_top, MARQUEE, PAIR, 0, U8_MAX),
	SETTING(scroll_rows_per_step, marquee.rows_per_step, MARQUEE, NUMBER, 0, U8_MAX),
	SETTING(scroll_frames_per_step, marquee.frames_per_step, MARQUEE, NUMBER, 0, U16_MAX),
	SETTING(max_transfer_bytes, wire.max_bytes, I2C, NUMBER, 1, SSD1306_MAX_TRANSFER),
	SETTING(split_writes, wire.split, I2C, SWITCH),
	NULL
};

static umode_t is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct setting *setting = container_of(attr, struct setting, attr.attr);
	const struct ssd1306_panel *panel = ssd1306_panel_of(kobj_to_dev(kobj));

	if (setting->part == TRIGGER)
		return 0200;
	return setting->part != I2C || panel->wanted.settings.wire.max_bytes ? attr->mode : 0;
}

const struct attribute_group *ssd1306_sysfs_groups[] = {
	&(const struct attribute_group){ .attrs = attributes, .is_visible = is_visible },
	NULL
};

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef GUEST_PANEL_H
#define GUEST_PANEL_H

#include <linux/gpio.h>

#include "picture.h"

#define OUR_DRIVER	"ssd1306-panel"
#define RIG_DEVICE	"/sys/bus/platform/devices/rig"
#define PARAMETERS	"/sys/module/ssd1306/parameters/"
#define FBDEV_EMULATION	"/sys/module/drm_kms_helper/parameters/fbdev_emulation"
/* Long enough for a frame on the slowest bus, and a power-up */
#define SETTLE_MS	1000

/* A module on the mounted rig, and the device that a driver binds to. */
struct panel {
	char model[PATH_SIZE];
	char device[PATH_SIZE];
	const char *bus;
	/* The size that clients see */
	int width, height;
	int rotation;
};

/* Replace the mounted rig. No I2C or SPI driver binds until it is told to. */
void rig_mount(const char *name);
/* "bind" or "unbind" the regulator of the first module's @supply. */
void rig_regulator(const char *supply, const char *action);
/* Return: a descriptor for those of the rig's GPIO lines. */
int rig_request_lines(struct gpio_v2_line_request *request);
/* Return: whether the rig has that module. */
bool panel_find(struct panel *panel, int module);
const char *panel_name(const struct panel *panel);

/* Return: 0 or a negative errno. */
int panel_try_bind(const struct panel *panel, const char *driver);
/* Wait for the power-up that a probe or a modeset has asked for. */
void panel_await(const struct panel *panel);
void panel_bind(const struct panel *panel);
bool panel_is_bound(const struct panel *panel);
void panel_unbind(const struct panel *panel);

/* The driver's side: sysfs, the backlight and debugfs */
int panel_try_set(const struct panel *panel, const char *attribute, const char *value);
void panel_set(const struct panel *panel, const char *attribute, const char *value);
const char *panel_get(const struct panel *panel, const char *attribute);
int panel_try_backlight(const struct panel *panel, const char *attribute, int value);
long long panel_counter(const struct panel *panel, const char *name);
/* Return: its descriptor, or -1. @pattern is "drm/card*" or "graphics/fb*". */
int panel_open_node(const struct panel *panel, const char *pattern);

/* The model's side */
void model_do(const struct panel *panel, const char *command);
long long model_status(const struct panel *panel, const char *name);
int model_register(const struct panel *panel, const char *name);
void expect_no_breach(const struct panel *panel);
void expect_powered_down(const struct panel *panel);
/* For a blank, which returns before the glass follows */
void await_powered_down(const struct panel *panel);

/* Pictures of the glass are as its viewer sees them, whichever way it is mounted. */
void glass_read(const struct panel *panel, struct picture *picture);
/* Return: the states that it went through since the model was told to "record", in order. */
const struct picture *glass_history(const struct panel *panel, int *count);
void expect_glass(const struct panel *panel, const struct picture *picture, int within_ms);
void picture_for(struct picture *picture, const struct panel *panel);

#endif /* GUEST_PANEL_H */

// SPDX-License-Identifier: GPL-2.0-only
/* Both ends of a panel on the rig: the driver's files, and the model's. */

#include <endian.h>
#include <glob.h>

#include "panel.h"

#define VIRTUAL_PANEL	"/sys/kernel/debug/virtual-panel"
#define POLL_MS		20
#define MAX_STATES	256

void rig_mount(const char *name)
{
	const char *new_device, *mux;

	CHECK(!write_file("/sys/bus/i2c/drivers_autoprobe", "0"));
	CHECK(!write_file("/sys/bus/spi/drivers_autoprobe", "0"));
	CHECK(!write_file(VIRTUAL_PANEL "/mount", name));

	new_device = text("/proc/device-tree/rigs/%s/module0/new-device", name);
	if (!access(new_device, R_OK))
		CHECK(!write_file(find_path(RIG_DEVICE "/i2c-*/new_device"),
				  read_line(new_device)));

	mux = find_path("/sys/bus/i2c/devices/*-0070");
	if (mux)
		CHECK(!write_file("/sys/bus/i2c/drivers_probe", basename(mux)));
}

void rig_regulator(const char *supply, const char *action)
{
	const char *device = find_path(text(RIG_DEVICE "/*:%s0", supply));

	CHECK(device);
	CHECK_EQ(write_file(text("/sys/bus/platform/drivers/reg-fixed-voltage/%s", action),
			    basename(device)), 0);
}

int rig_request_lines(struct gpio_v2_line_request *request)
{
	const char *name = find_path(RIG_DEVICE "/gpiochip*");
	int chip = name ? open(text("/dev/%s", basename(name)), O_RDWR) : -1;

	CHECK(!ioctl(chip, GPIO_V2_GET_LINE_IOCTL, request));
	close(chip);
	return request->fd;
}

static int read_cell(const char *device, const char *property, int fallback)
{
	const char *path = text("%s/of_node/%s", device, property);
	__u32 cell[2];

	if (access(path, R_OK))
		return fallback;
	read_file(path, cell, sizeof(cell));
	return be32toh(cell[0]);
}

static bool find_on_bus(struct panel *panel, const char *bus, const char *pattern, int module)
{
	glob_t devices;

	if (glob(text("/sys/bus/%s/devices/%s", bus, pattern), 0, NULL, &devices))
		return false;

	for (size_t i = 0; i < devices.gl_pathc && !panel->bus; i++) {
		if (read_cell(devices.gl_pathv[i], "test-module", 0) == module) {
			snprintf(panel->device, PATH_SIZE, "%s", devices.gl_pathv[i]);
			panel->bus = bus;
		}
	}
	globfree(&devices);
	return panel->bus;
}

bool panel_find(struct panel *panel, int module)
{
	struct picture glass;

	*panel = (struct panel){};
	if (!find_on_bus(panel, "i2c", "*-003?", module) &&
	    !find_on_bus(panel, "spi", "*", module) &&
	    !find_on_bus(panel, "platform", "*oled*", module))
		return false;

	snprintf(panel->model, PATH_SIZE, VIRTUAL_PANEL "/rig/%d", module);
	panel->rotation = read_cell(panel->device, "rotation", 0);
	glass_read(panel, &glass);
	panel->width = glass.width;
	panel->height = glass.height;
	return true;
}

const char *panel_name(const struct panel *panel)
{
	return basename(panel->device);
}

int panel_try_bind(const struct panel *panel, const char *driver)
{
	return write_file(text("/sys/bus/%s/drivers/%s/bind", panel->bus, driver),
			  panel_name(panel));
}

bool panel_is_bound(const struct panel *panel)
{
	return !access(text("%s/driver", panel->device), F_OK);
}

void panel_await(const struct panel *panel)
{
	int fd = panel_open_node(panel, "graphics/fb*");

	CHECK(fd >= 0 && !fsync(fd) && !close(fd));
}

void panel_bind(const struct panel *panel)
{
	/* A parallel panel is a platform device, and binds by itself. */
	if (!panel_is_bound(panel))
		CHECK_EQ(panel_try_bind(panel, OUR_DRIVER), 0);
	panel_await(panel);
}

void panel_unbind(const struct panel *panel)
{
	CHECK_EQ(panel_try_set(panel, "driver/unbind", panel_name(panel)), 0);
}

int panel_try_set(const struct panel *panel, const char *attribute, const char *value)
{
	return write_file(text("%s/%s", panel->device, attribute), value);
}

void panel_set(const struct panel *panel, const char *attribute, const char *value)
{
	int ret = panel_try_set(panel, attribute, value);

	if (ret)
		fail("writing '%s' to %s: %s", value, attribute, strerror(-ret));
}

const char *panel_get(const struct panel *panel, const char *attribute)
{
	return read_line(text("%s/%s", panel->device, attribute));
}

int panel_try_backlight(const struct panel *panel, const char *attribute, int value)
{
	return write_file(text("/sys/class/backlight/%s/%s", panel_name(panel), attribute),
			  text("%d", value));
}

long long panel_counter(const struct panel *panel, const char *name)
{
	const char *card = find_path(text("%s/drm/card*", panel->device));

	CHECK(card);
	return read_field(text("/sys/kernel/debug/dri/%s/counters",
			       basename(card) + strlen("card")), name);
}

int panel_open_node(const struct panel *panel, const char *pattern)
{
	const char *path = find_path(text("%s/%s", panel->device, pattern));

	if (!path)
		return -1;
	return open(text("/dev/%s%s", strncmp(pattern, "drm", 3) ? "" : "dri/", basename(path)),
		    O_RDWR | O_CLOEXEC);
}

void model_do(const struct panel *panel, const char *command)
{
	static const char *const outages[] = { "cut ", "break-wire", "unplug", "wedge" };
	static bool allowed;

	/* Each test is a process of its own. */
	for (size_t i = 0; i < COUNT_OF(outages) && !allowed; i++) {
		allowed = !strncmp(command, outages[i], strlen(outages[i]));
		if (allowed) {
			allow_warning("no answer from the panel");
			allow_warning("SPI transfer failed");
		}
	}
	if (write_file(text("%s/control", panel->model), command))
		fail("the model refused '%s'", command);
}

long long model_status(const struct panel *panel, const char *name)
{
	return read_field(text("%s/status", panel->model), name);
}

int model_register(const struct panel *panel, const char *name)
{
	return read_field(text("%s/registers", panel->model), name);
}

void expect_no_breach(const struct panel *panel)
{
	char status[1024], *first;

	if (!model_status(panel, "breaches"))
		return;

	read_file(text("%s/status", panel->model), status, sizeof(status));
	first = strstr(status, "first_breach ") + strlen("first_breach ");
	fail("datasheet breach: %s", strsep(&first, "\n"));
}

static bool has_property(const struct panel *panel, const char *name)
{
	return !access(text("%s/of_node/%s", panel->device, name), F_OK);
}

void expect_powered_down(const struct panel *panel)
{
	CHECK_EQ(model_status(panel, "lit"), 0);
	if (has_property(panel, "vdd-supply")) {
		CHECK_EQ(model_status(panel, "vdd"), 0);
		if (has_property(panel, "vbat-supply") || has_property(panel, "vcc-supply"))
			CHECK_EQ(model_status(panel, "drive"), 0);
	} else if (!has_property(panel, "reset-gpios")) {
		/* In reset an SH110x's pump bit reads as on, its reset value. */
		CHECK_EQ(model_status(panel, "pump_runs"), 0);
	}
}

void await_powered_down(const struct panel *panel)
{
	sleep_ms(SETTLE_MS);
	expect_powered_down(panel);
}

void glass_read(const struct panel *panel, struct picture *picture)
{
	picture_read_pbm(picture, text("%s/glass", panel->model));
	/* The property says how far the glass is turned counter-clockwise. */
	picture_rotate(picture, (360 - panel->rotation) % 360);
}

const struct picture *glass_history(const struct panel *panel, int *count)
{
	static struct picture states[MAX_STATES];
	static char file[MAX_STATES * MAX_SIDE * (MAX_SIDE / 8 + 2)];
	size_t len = read_file(text("%s/history", panel->model), file, sizeof(file)), at = 0;

	for (*count = 0; at < len; ++*count) {
		at += picture_parse_pbm(&states[*count], file + at, len - at);
		picture_rotate(&states[*count], (360 - panel->rotation) % 360);
	}
	return states;
}

/* "+" is lit but should be dark, and "-" is the reverse. */
static void log_difference(const struct picture *glass, const struct picture *picture)
{
	for (int y = 0; y < glass->height; y++) {
		char row[MAX_SIDE + 1] = "";

		for (int x = 0; x < glass->width; x++)
			row[x] = ".-+#"[2 * glass->lit[y][x] + picture->lit[y][x]];
		report("| %s", row);
	}
}

void expect_glass(const struct panel *panel, const struct picture *picture, int within_ms)
{
	long long deadline = now_ns() + within_ms * NS_PER_MS;
	struct picture glass;

	for (int pause_ms = POLL_MS; true; pause_ms += pause_ms / 2) {
		long long left_ms = (deadline - now_ns()) / NS_PER_MS;

		glass_read(panel, &glass);
		if (picture_equal(&glass, picture))
			return;
		if (left_ms <= 0)
			break;
		sleep_ms(pause_ms < left_ms ? pause_ms : left_ms);
	}

	log_difference(&glass, picture);
	expect_no_breach(panel);
	fail("%d pixels on the glass are wrong after %d ms; %d are lit, and %d should be",
	     picture_difference(&glass, picture), within_ms, picture_count(&glass),
	     picture_count(picture));
}

void picture_for(struct picture *picture, const struct panel *panel)
{
	picture_init(picture, panel->width, panel->height);
}

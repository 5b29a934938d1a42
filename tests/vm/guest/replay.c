// SPDX-License-Identifier: GPL-2.0-only
/* Talking to a panel from user space, through i2c-dev or spidev, as libraries do. */

#include <linux/i2c-dev.h>

#include "replay.h"

#define DC_LINE		1
#define MAX_WRITE	4096

static void open_spi(struct replay *replay)
{
	struct gpio_v2_line_request request = {
		.offsets = { DC_LINE }, .num_lines = 1, .config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};

	replay->dc = rig_request_lines(&request);
	CHECK(!run("modprobe spidev"));
	panel_set(replay->panel, "driver_override", "spidev");
	CHECK_EQ(panel_try_bind(replay->panel, "spidev"), 0);
	replay->bus = panel_open_node(replay->panel, "spidev/spidev*");
}

void replay_open(struct replay *replay, const struct panel *panel, const char *path)
{
	char *address;

	*replay = (struct replay){ .panel = panel, .file = fopen(path, "r"), .dc = -1 };
	CHECK(replay->file);
	if (!strcmp(panel->bus, "spi")) {
		open_spi(replay);
		return;
	}

	replay->bus = open(text("/dev/i2c-%lu", strtoul(panel_name(panel), &address, 10)), O_RDWR);
	CHECK(!ioctl(replay->bus, I2C_SLAVE, strtoul(address + 1, NULL, 16)));
}

void replay_close(struct replay *replay)
{
	fclose(replay->file);
	close(replay->bus);
	if (replay->dc >= 0)
		close(replay->dc);
}

void replay_write(const struct replay *replay, const char *hex)
{
	struct gpio_v2_line_values dc = { .mask = 1 };
	int len = 0, skipped = replay->dc >= 0;
	__u8 bytes[MAX_WRITE];

	for (char *end; len < MAX_WRITE; hex = end, len++) {
		bytes[len] = strtoul(hex, &end, 16);
		if (end == hex)
			break;
	}

	/* On SPI the first byte goes to the D/C line. */
	dc.bits = bytes[0] == 0x40;
	if (skipped)
		CHECK(!ioctl(replay->dc, GPIO_V2_LINE_SET_VALUES_IOCTL, &dc));
	CHECK_EQ(write(replay->bus, bytes + skipped, len - skipped), len - skipped);
}

bool replay_step(struct replay *replay)
{
	static char line[3 * MAX_WRITE + 2];

	while (fgets(line, sizeof(line), replay->file)) {
		if (*line == '\n')
			return true;
		replay_write(replay, line);
	}
	return false;
}

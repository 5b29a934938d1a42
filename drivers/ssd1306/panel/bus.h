/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_BUS_H
#define SSD1306_BUS_H

#include <linux/device.h>

#include "../chip/commands.h"
#include "../frame/runs.h"

/* The CP2112 bridge cuts a message's length to 8 bits, and reports success. */
#define SSD1306_MAX_TRANSFER	254

/* In place of a page: these bytes are commands. */
#define SSD1306_NO_PAGE		0x80

/**
 * struct ssd1306_wire - what users may ask of I2C
 * @max_bytes: the most after the control byte of a message; 0 on other buses
 * @split: address and data go in separate messages
 */
struct ssd1306_wire {
	unsigned int max_bytes;
	unsigned int split;
};

/**
 * struct ssd1306_bus - the wires to one chip
 * @dev: the panel's device
 * @name: for messages, such as "I2C bus 1, address 0x3c"
 * @cost: what the planner should reckon with
 * @wire: the settings
 * @send: put commands or data on the wire, in as many transfers as the bus
 *	  needs. They are safe for DMA. May sleep.
 * @write: in place of @send, on a bus that can join data to its address
 * @park: optional; drive D/C and any data lines low, since the chip loses power
 * @regmap: set by ssd1306_bus_init()
 * @commands: a place for commands that is safe for DMA
 *
 * Each kind of bus embeds this in a structure of its own. The panel's lock
 * serializes every use.
 */
struct ssd1306_bus {
	struct device *dev;
	char name[48];
	struct ssd1306_cost cost;
	struct ssd1306_wire wire;
	int (*send)(struct ssd1306_bus *bus, bool is_data, const u8 *bytes, size_t len);
	int (*write)(struct ssd1306_bus *bus, u8 page, u8 column, const u8 *bytes, size_t len);
	void (*park)(struct ssd1306_bus *bus);

	struct regmap *regmap;
	struct ssd1306_commands commands;
};

int ssd1306_bus_init(struct ssd1306_bus *bus);
int ssd1306_bus_command(struct ssd1306_bus *bus, const struct ssd1306_commands *commands);
int ssd1306_bus_write(struct ssd1306_bus *bus, u8 page, u8 column, const u8 *data, size_t len);

#endif /* SSD1306_BUS_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef VPANEL_RIG_H
#define VPANEL_RIG_H

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/mutex.h>

#include "model.h"

#define MAX_MODULES	8

/* Each module has a bank of GPIO lines. */
enum line {
	LINE_RESET, LINE_DC, LINE_VDD, LINE_DRIVE, LINE_CS, LINE_STROBE, LINE_READ,
	LINE_D0 = 8,
	LINES_PER_MODULE = 16
};

enum bus { BUS_I2C, BUS_SPI4, BUS_SPI3, BUS_8080, BUS_6800 };

/* A panel module, and how it is wired to the rig. */
struct panel {
	struct rig *rig;
	struct model model;
	enum bus bus;
	/* The I2C address, or the SPI chip select */
	u32 address;
	/* Its channel on the I2C mux, as a mask; 0 if it is not behind one */
	u8 mux_mask;
	/* Its D/C and RES# are wired to the first module's lines. */
	bool shares_lines;

	u16 lines;
	ktime_t lines_changed_at, strobe_changed_at, byte_latched_at;
	/* The serial shift register */
	u16 shifted;
	u8 shifted_bits;
};

/* A board: GPIO, PWM, I2C and SPI controllers, with panel modules behind them. */
struct rig {
	struct device *dev;
	/* Guards all state here and in the models. Not held during wire time. */
	struct mutex lock;
	unsigned int panel_count;
	struct panel *panels[MAX_MODULES];

	struct gpio_chip gpio;
	int refused_line, refusal;

	struct i2c_adapter i2c;
	u32 i2c_hz;
	bool is_cp2112, has_mux;
	u8 mux_channels, sensor_reading;
	/* What a write that is cut short returns, if not the usual */
	int cut_error;
	/* A longer write breaks off after this many bytes, with -EIO; 0 if none does */
	unsigned int choke;
	/* What the adapter itself spends on each transaction */
	unsigned int gap_us;

	/* Every module loses its power while the system is suspended. */
	bool cuts_power_in_suspend;
	/* Transfers take no time, so that only the CPU's is left. */
	bool instant;
	/* A transfer that fails holds the bus this long, like a stuck line. */
	unsigned int timeout_ms;

	struct notifier_block at_panic;
};

void __noreturn rig_panic(struct rig *rig);
void rig_spend_wire_time(const struct rig *rig, u64 bits, u32 hz);
int rig_add_gpio(struct rig *rig);
int rig_add_i2c(struct rig *rig, struct device_node *node);
int rig_add_spi(struct rig *rig, struct device_node *node);
int rig_add_controls(struct rig *rig, struct dentry *root);

#endif /* VPANEL_RIG_H */

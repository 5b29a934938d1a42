/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_POWER_H
#define SSD1306_POWER_H

#include "bus.h"
#include "line.h"
#include "../chip/config.h"

/* How long the glass's supply takes to rise, or to drain */
#define SSD1306_SETTLE_MS	100

/* A regulator that the node may not name, and whether we hold it enabled */
struct ssd1306_supply {
	struct regulator *regulator;
	bool on;
};

/*
 * The chip's supplies and its reset line, all optional. "Logic" is VDD, and
 * "drive" is what lights the glass. Switching either twice does no harm.
 */
struct ssd1306_power {
	struct ssd1306_bus *bus;
	struct ssd1306_supply vdd, vbat, vcc;
	struct pwm_device *pwm;
	struct ssd1306_line *reset;
	/* There is a regulator or a PWM, and so something to wait for. */
	bool switched;
	bool logic_on, drive_on;
	/* This panel is counted in reset->awake. */
	bool awake;
};

void ssd1306_wait_until(ktime_t time);
int ssd1306_power_init(struct ssd1306_power *power, struct ssd1306_bus *bus,
		       const struct ssd1306_config *config);
int ssd1306_power_logic_on(struct ssd1306_power *power);
int ssd1306_power_drive_on(struct ssd1306_power *power);
void ssd1306_power_hold_reset(struct ssd1306_power *power);
bool ssd1306_power_reset(struct ssd1306_power *power);
void ssd1306_power_off(struct ssd1306_power *power, bool pump_ran);
bool ssd1306_power_forces_dark(const struct ssd1306_power *power);

#endif /* SSD1306_POWER_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_CONTROLLER_H
#define SSD1306_CONTROLLER_H

#include <linux/ktime.h>

#include "../chip/marquee.h"
#include "power.h"
#include "ram.h"

enum ssd1306_state {
	/* Dark: asleep, or with its supplies off */
	SSD1306_OFF,
	/* Anything is possible, and nothing on the glass is ours. */
	SSD1306_UNKNOWN,
	/* It shows our picture, unless a fault has come between. */
	SSD1306_LIT,
};

/* A rewrite sends every register and all of the RAM, in steps of one write each. */
enum ssd1306_step {
	SSD1306_SET_UP,
	SSD1306_PAINT,
	SSD1306_DRIVE,
	SSD1306_DC_DC,
	SSD1306_LIGHT,
	SSD1306_DONE,
};

/**
 * struct ssd1306_controller - the chip, as far as we know it
 * @config: the panel
 * @bus: the way to it
 * @power: its supplies
 * @ram: its RAM
 * @state: what the glass shows
 * @step: what the rewrite does next
 * @page: which page it paints next
 * @unsettled: supplies that we do not switch may have come only just now
 * @ready_at: the steps after SSD1306_DRIVE wait for this
 * @contrast: what the chip has, or gets with the rewrite
 * @marquee: likewise
 */
struct ssd1306_controller {
	const struct ssd1306_config *config;
	struct ssd1306_bus *bus;
	struct ssd1306_power power;
	struct ssd1306_ram ram;

	enum ssd1306_state state;
	enum ssd1306_step step;
	u8 page;
	bool unsettled;
	u8 contrast;
	ktime_t ready_at;
	struct ssd1306_marquee marquee;
};

static inline ktime_t ssd1306_controller_due(const struct ssd1306_controller *controller)
{
	return controller->step > SSD1306_DRIVE ? controller->ready_at : 0;
}

int ssd1306_controller_step(struct ssd1306_controller *controller);
int ssd1306_controller_set_contrast(struct ssd1306_controller *controller, u8 contrast);
int ssd1306_controller_off(struct ssd1306_controller *controller);
void ssd1306_controller_stop(struct ssd1306_controller *controller);

#endif /* SSD1306_CONTROLLER_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_MARQUEE_H
#define SSD1306_MARQUEE_H

#include "commands.h"
#include "config.h"

/**
 * struct ssd1306_marquee - a continuous scroll, as the viewer sees it
 * @dx: -1 for left, 1 for right
 * @dy: -1 for up, 1 for down; with both 0 the picture stands still
 * @first_page: the first band of eight lines that moves
 * @last_page: the last one
 * @area_top: lines that stay out of a diagonal scroll's second movement
 * @area_rows: lines after those that take part in it
 * @rows_per_step: how far that movement goes in a step
 * @frames_per_step: the chip's frames between steps
 *
 * Lines are the glass's rows. They count from the picture's top, or from its
 * left when the panel is mounted sideways.
 */
struct ssd1306_marquee {
	int dx, dy;
	unsigned int first_page, last_page;
	unsigned int area_top, area_rows;
	unsigned int rows_per_step;
	unsigned int frames_per_step;
};

static inline void ssd1306_marquee_stop(struct ssd1306_marquee *marquee)
{
	marquee->dx = 0;
	marquee->dy = 0;
}

static inline bool ssd1306_marquee_moves(const struct ssd1306_marquee *marquee)
{
	return marquee->dx || marquee->dy;
}

struct ssd1306_marquee ssd1306_marquee_default(const struct ssd1306_config *config);
bool ssd1306_marquee_valid(const struct ssd1306_marquee *marquee,
			   const struct ssd1306_config *config);
void ssd1306_marquee_start(struct ssd1306_commands *commands, const struct ssd1306_config *config,
			   const struct ssd1306_marquee *marquee);

#endif /* SSD1306_MARQUEE_H */

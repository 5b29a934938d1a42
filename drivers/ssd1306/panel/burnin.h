/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_BURNIN_H
#define SSD1306_BURNIN_H

#include <linux/ktime.h>

#include "../chip/config.h"

/**
 * struct ssd1306_burnin - care for glass that shows one picture for long
 * @dim_ms: idle time until it dims; 0, here and below, is never
 * @blank_ms: idle time until it goes dark
 * @shift_ms: how often the picture moves by a pixel
 * @wake_on_change: a changing picture is not idle
 * @active_at: when the idle time began
 */
struct ssd1306_burnin {
	unsigned int dim_ms, blank_ms, shift_ms;
	unsigned int wake_on_change;
	ktime_t active_at;
};

enum { SSD1306_TOP_LEFT, SSD1306_TOP_RIGHT, SSD1306_BOTTOM_RIGHT, SSD1306_CORNERS = 4 };

static inline ktime_t ssd1306_deadline(ktime_t since, unsigned int interval_ms)
{
	return interval_ms ? ktime_add_ms(since, interval_ms) : KTIME_MAX;
}

static inline void ssd1306_burnin_picture_changed(struct ssd1306_burnin *burnin)
{
	if (burnin->wake_on_change)
		burnin->active_at = ktime_get();
}

static inline bool ssd1306_burnin_dims(const struct ssd1306_burnin *burnin, ktime_t now)
{
	return now >= ssd1306_deadline(burnin->active_at, burnin->dim_ms);
}

static inline bool ssd1306_burnin_blanks(const struct ssd1306_burnin *burnin, ktime_t now)
{
	return now >= ssd1306_deadline(burnin->active_at, burnin->blank_ms);
}

ktime_t ssd1306_burnin_next(const struct ssd1306_burnin *burnin, bool marquee, ktime_t now);
u8 *ssd1306_burnin_shift(const u8 *picture, unsigned int corner,
			 const struct ssd1306_config *config);

#endif /* SSD1306_BURNIN_H */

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
 * @shifted_at: when @corner last changed
 * @corner: where in its orbit the picture is
 */
struct ssd1306_burnin {
	unsigned int dim_ms, blank_ms, shift_ms;
	unsigned int wake_on_change;
	ktime_t active_at, shifted_at;
	unsigned int corner;
};

static inline ktime_t ssd1306_deadline(ktime_t since, unsigned int interval_ms)
{
	return interval_ms ? ktime_add_ms(since, interval_ms) : KTIME_MAX;
}

static inline void ssd1306_burnin_picture_changed(struct ssd1306_burnin *burnin, ktime_t now)
{
	if (burnin->wake_on_change)
		burnin->active_at = now;
}

u8 ssd1306_burnin_contrast(const struct ssd1306_burnin *burnin, u8 contrast, ktime_t now);
bool ssd1306_burnin_blanks(const struct ssd1306_burnin *burnin, ktime_t now);
bool ssd1306_burnin_orbit(struct ssd1306_burnin *burnin, ktime_t now);
ktime_t ssd1306_burnin_next(const struct ssd1306_burnin *burnin, bool marquee, ktime_t now);
u8 *ssd1306_burnin_shift(const struct ssd1306_burnin *burnin, const u8 *picture,
			 const struct ssd1306_config *config);

#endif /* SSD1306_BURNIN_H */

// SPDX-License-Identifier: GPL-2.0-only
/* When an idle panel dims, blanks and shifts its picture. */

#include <linux/slab.h>

#include "../frame/layout.h"
#include "burnin.h"

/* The first time after @now at which the panel dims or blanks. */
ktime_t ssd1306_burnin_next(const struct ssd1306_burnin *burnin, bool marquee, ktime_t now)
{
	ktime_t dim_at = ssd1306_deadline(burnin->active_at, burnin->dim_ms);

	if (ssd1306_burnin_blanks(burnin, now) || (marquee && burnin->wake_on_change))
		return KTIME_MAX;
	return min(dim_at > now ? dim_at : KTIME_MAX,
		   ssd1306_deadline(burnin->active_at, burnin->blank_ms));
}

/*
 * Return: a copy of @picture in that @corner, for the caller to free; or NULL to
 * leave it where it is. What leaves the glass is lost, and what enters is dark.
 */
u8 *ssd1306_burnin_shift(const u8 *picture, unsigned int corner,
			 const struct ssd1306_config *config)
{
	const struct ssd1306_layout layout = ssd1306_layout_of(config->chip);
	const bool right = corner <= SSD1306_BOTTOM_RIGHT, down = corner >= SSD1306_BOTTOM_RIGHT;
	u8 *copy = corner ? kzalloc(ssd1306_image_size(&layout), GFP_KERNEL) : NULL;
	unsigned int x, page;

	for (page = 0; copy && page * SSD1306_PAGE_ROWS < config->height; page++) {
		size_t start = ssd1306_glass_offset(config) + page * layout.stride;
		const u8 *from = picture + start;

		for (x = right; x < config->width; x++, from++)
			copy[start + x] = *from << down |
					  (down && page ? *(from - layout.stride) >> 7 : 0);
	}
	return copy;
}

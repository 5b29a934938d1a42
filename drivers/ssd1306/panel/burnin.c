// SPDX-License-Identifier: GPL-2.0-only
/* When an idle panel dims, blanks and shifts its picture. */

#include <linux/slab.h>

#include "../frame/layout.h"
#include "burnin.h"

#define DIM_DIVISOR	8

enum { TOP_LEFT, TOP_RIGHT, BOTTOM_RIGHT, BOTTOM_LEFT, CORNERS };

u8 ssd1306_burnin_contrast(const struct ssd1306_burnin *burnin, u8 contrast, ktime_t now)
{
	return now < ssd1306_deadline(burnin->active_at, burnin->dim_ms) ? contrast :
									   contrast / DIM_DIVISOR;
}

bool ssd1306_burnin_blanks(const struct ssd1306_burnin *burnin, ktime_t now)
{
	return now >= ssd1306_deadline(burnin->active_at, burnin->blank_ms);
}

/* Return: whether the picture has moved to another corner. */
bool ssd1306_burnin_orbit(struct ssd1306_burnin *burnin, ktime_t now)
{
	unsigned int before = burnin->corner;

	if (!burnin->shift_ms) {
		burnin->corner = TOP_LEFT;
	} else if (now >= ssd1306_deadline(burnin->shifted_at, burnin->shift_ms)) {
		burnin->corner = (before + 1) % CORNERS;
		burnin->shifted_at = now;
	}
	return burnin->corner != before;
}

/* The first time after @now at which one of the above changes its answer. */
ktime_t ssd1306_burnin_next(const struct ssd1306_burnin *burnin, bool marquee, ktime_t now)
{
	ktime_t dim_at = ssd1306_deadline(burnin->active_at, burnin->dim_ms);

	if (ssd1306_burnin_blanks(burnin, now) || (marquee && burnin->wake_on_change))
		return KTIME_MAX;
	return min3(dim_at > now ? dim_at : KTIME_MAX,
		    ssd1306_deadline(burnin->active_at, burnin->blank_ms),
		    ssd1306_deadline(burnin->shifted_at, marquee ? 0 : burnin->shift_ms));
}

/*
 * Return: a copy of @picture in its corner, for the caller to free; or NULL to
 * leave it where it is. What leaves the glass is lost, and what enters is dark.
 */
u8 *ssd1306_burnin_shift(const struct ssd1306_burnin *burnin, const u8 *picture,
			 const struct ssd1306_config *config)
{
	const struct ssd1306_layout layout = ssd1306_layout_of(config->chip);
	const bool right = burnin->corner <= BOTTOM_RIGHT, down = burnin->corner >= BOTTOM_RIGHT;
	u8 *copy = burnin->corner ? kzalloc(ssd1306_image_size(&layout), GFP_KERNEL) : NULL;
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

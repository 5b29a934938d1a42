/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_CONFIG_H
#define SSD1306_CONFIG_H

#include "chip.h"

struct fwnode_handle;

/*
 * One panel as its device tree node describes it. Every value is one that the
 * chip can take. After the probe only the rotation changes, by half a turn.
 * Sizes and offsets are those of the upright glass.
 */
struct ssd1306_config {
	const struct ssd1306_chip *chip;
	const struct ssd1306_pump *pump;
	bool mainline;
	/* The node was written for fbtft. */
	bool fbtft;

	u32 width, height;
	u32 width_mm, height_mm;
	u32 rotation;
	u32 col_offset, page_offset, com_offset;
	/* The start line of a picture that has not scrolled */
	u32 home_line;
	bool segment_remap, com_invdir, com_seq, com_lrremap;

	u32 contrast;
	u32 prechargep1, prechargep2;
	u32 dclk_div, dclk_frq;
	u32 vcomh;
	u32 iref_microamp;

	u8 lookup_table[4];
	bool area_color, low_power;
};

/* One line about a property: why the node is refused, or what was ignored. */
struct ssd1306_complaint {
	char text[160];
};

int ssd1306_config_parse(struct ssd1306_config *config, const struct ssd1306_variant *variant,
			 const struct fwnode_handle *node, struct ssd1306_complaint *complaint);
const char *ssd1306_lookalike(const char *name, bool fbtft);
u32 ssd1306_config_multiplex(const struct ssd1306_config *config);
u32 ssd1306_config_frame_ns(const struct ssd1306_config *config);

static inline bool ssd1306_config_is_sideways(const struct ssd1306_config *config)
{
	return config->rotation % 180;
}

#endif /* SSD1306_CONFIG_H */

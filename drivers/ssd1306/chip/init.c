// SPDX-License-Identifier: GPL-2.0-only
/* The command sequences that set a chip up, light it and darken it. */

#include <linux/minmax.h>

#include "init.h"

/* Some modules that are sold as SSD1305 have no column past this one. */
#define SURE_LAST_COLUMN	127

/*
 * Make the chip listen, though it may be locked or still waiting for arguments.
 * Any write of commands that take arguments begins so, since an I2C adapter may
 * break off in the midst of it and start again.
 */
void ssd1306_init_resync(struct ssd1306_commands *commands, const struct ssd1306_config *config)
{
	unsigned int i;

	for (i = 0; i < config->chip->max_arguments; i++)
		ssd1306_add(commands, SSD1306_NOP);
	if (ssd1306_chip_has(config->chip, SSD1306_HAS_COMMAND_LOCK))
		ssd1306_add(commands, SSD1309_COMMAND_LOCK, SSD1309_UNLOCK);
}

void ssd1306_init_dark(struct ssd1306_commands *commands, const struct ssd1306_config *config)
{
	const struct ssd1306_pump *off = config->chip->pumps;

	while (off->microvolt)
		off++;

	ssd1306_add(commands, SSD1306_DISPLAY_OFF);
	if (config->chip->pump_opcode)
		ssd1306_add(commands, config->chip->pump_opcode, off->argument);
}

/* End any marquee. The start line must lie inside the scroll area, on short glass too. */
void ssd1306_init_still(struct ssd1306_commands *commands, const struct ssd1306_config *config)
{
	const struct ssd1306_chip *chip = config->chip;

	if (chip->marquee)
		ssd1306_add(commands, SSD1306_SCROLL_STOP, SSD1306_SCROLL_AREA, 0, chip->rows);
}

void ssd1306_init_contrast(struct ssd1306_commands *commands, const struct ssd1306_config *config,
			   u8 contrast)
{
	ssd1306_add(commands, SSD1306_CONTRAST, max(contrast, config->chip->min_contrast));
}

/* Page mode may wrap inside an old window, which can be set only in another mode. */
static void add_page_mode(struct ssd1306_commands *commands, const struct ssd1306_chip *chip,
			  u8 last_column)
{
	ssd1306_add(commands,
		    SSD1306_ADDRESS_MODE, SSD1306_HORIZONTAL_MODE,
		    SSD1306_PAGE_WINDOW, 0, (chip->rows - 1) / SSD1306_PAGE_ROWS,
		    SSD1306_COLUMN_WINDOW, 0, max_t(u8, last_column, SURE_LAST_COLUMN),
		    SSD1306_ADDRESS_MODE, SSD1306_PAGE_MODE);
}

static void add_scan(struct ssd1306_commands *commands, const struct ssd1306_config *config)
{
	ssd1306_add(commands,
		    SSD1306_MULTIPLEX, ssd1306_config_multiplex(config) - 1,
		    SSD1306_COM_OFFSET, config->com_offset,
		    config->segment_remap ? SSD1306_SEGMENT_REMAP : SSD1306_SEGMENT_NORMAL,
		    config->com_invdir ? SSD1306_COM_BACKWARD : SSD1306_COM_FORWARD);

	if (ssd1306_chip_has(config->chip, SSD1306_HAS_COM_PINS))
		ssd1306_add(commands, SSD1306_COM_PINS,
			    SSD1306_COM_PINS_FIXED |
			    (config->com_seq ? 0 : SSD1306_COM_PINS_ALTERNATE) |
			    (config->com_lrremap ? SSD1306_COM_PINS_SWAP : 0));
}

static void add_drive(struct ssd1306_commands *commands, const struct ssd1306_config *config)
{
	ssd1306_add(commands,
		    SSD1306_CLOCK, config->dclk_frq << 4 | (config->dclk_div - 1),
		    SSD1306_PRECHARGE, config->prechargep2 << 4 | config->prechargep1,
		    SSD1306_VCOMH, config->vcomh);

	if (config->iref_microamp)
		ssd1306_add(commands, SSD1306_IREF,
			    config->iref_microamp == 19 ? SSD1306_IREF_19UA : SSD1306_IREF_30UA);
	else if (ssd1306_chip_has(config->chip, SSD1306_HAS_IREF))
		ssd1306_add(commands, SSD1306_IREF, SSD1306_IREF_EXTERNAL);

	if (config->pump->select)
		ssd1306_add(commands, config->pump->select);

	if (ssd1306_chip_has(config->chip, SSD1306_HAS_AREA_COLOR)) {
		ssd1306_add(commands,
			    SSD1305_COLOR_MODE, (config->area_color ? SSD1305_AREA_COLOR : 0) |
						(config->low_power ? SSD1305_LOW_POWER : 0),
			    SSD1305_PULSE_WIDTHS);
		ssd1306_add_bytes(commands, config->lookup_table, sizeof(config->lookup_table));
	}
}

/*
 * Every register but the pump, the display switch and the address pointer.
 * Most modules have no reset pin, so no reset value is assumed. A lit panel
 * that already has these values shows no change.
 */
void ssd1306_init_registers(struct ssd1306_commands *commands,
			    const struct ssd1306_config *config, u8 contrast, u8 start_line,
			    u8 last_column)
{
	const struct ssd1306_chip *chip = config->chip;

	ssd1306_init_still(commands, config);
	if (ssd1306_chip_has(chip, SSD1306_HAS_WINDOW))
		add_page_mode(commands, chip, last_column);

	/* Next, since a chip that lacks those commands takes 40 and 7F for start lines. */
	if (ssd1306_chip_has(chip, SSD1306_COM_ALONG_COLUMNS))
		ssd1306_add(commands, SH1107_START_LINE, start_line);
	else
		ssd1306_add(commands, SSD1306_START_LINE | start_line);

	add_scan(commands, config);
	add_drive(commands, config);
	ssd1306_init_contrast(commands, config, contrast);
	ssd1306_add(commands, SSD1306_SHOW_RAM, SSD1306_NOT_INVERTED);
	ssd1306_add_bytes(commands, chip->fixed_registers.bytes, chip->fixed_registers.len);
}

void ssd1306_init_pump(struct ssd1306_commands *commands, const struct ssd1306_config *config)
{
	if (config->chip->pump_opcode)
		ssd1306_add(commands, config->chip->pump_opcode, config->pump->argument);
}

/* A pump that needs the dark has been started beforehand. */
void ssd1306_init_light(struct ssd1306_commands *commands, const struct ssd1306_config *config)
{
	if (!ssd1306_chip_has(config->chip, SSD1306_PUMP_NEEDS_DARK))
		ssd1306_init_pump(commands, config);
	ssd1306_add(commands, SSD1306_DISPLAY_ON);
}

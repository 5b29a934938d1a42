/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_CHIP_H
#define SSD1306_CHIP_H

#include <linux/bits.h>
#include <linux/types.h>

#define SSD1306_PAGE_ROWS	8
#define SSD1306_MAX_COLUMNS	132
#define SSD1306_MAX_PAGES	16

/* Horizontal and vertical addressing, inside a window */
#define SSD1306_HAS_WINDOW		BIT(0)
/* The start line moves the rows, and is known to wrap at 64 */
#define SSD1306_HAS_ROW_RING		BIT(1)
#define SSD1306_HAS_COM_PINS		BIT(2)
#define SSD1306_HAS_COM_SWAP		BIT(3)
/* Some revisions have an internal current reference */
#define SSD1306_MAY_HAVE_IREF		BIT(4)
#define SSD1306_HAS_IREF		BIT(5)
#define SSD1306_HAS_COMMAND_LOCK	BIT(6)
#define SSD1306_HAS_AREA_COLOR		BIT(7)
#define SSD1306_HAS_3WIRE		BIT(8)
#define SSD1306_NEEDS_PWM		BIT(9)
/* The pump may be switched only while the display is off, and then takes 100 ms */
#define SSD1306_PUMP_NEEDS_DARK		BIT(10)
/* COM lines carry the RAM's columns, so multiplex and start line act on those */
#define SSD1306_COM_ALONG_COLUMNS	BIT(11)

struct ssd1306_bytes {
	const u8 *bytes;
	size_t len;
};

/**
 * struct ssd1306_pump - one output voltage of a chip's charge pump
 * @microvolt: the voltage; 0 stands for "off" and ends a list
 * @argument: what the chip's pump opcode takes for it
 * @select: a command that chooses the voltage beforehand, or 0
 */
struct ssd1306_pump {
	u32 microvolt;
	u8 argument;
	u8 select;
};

/**
 * struct ssd1306_marquee_dialect - how a chip spells its continuous scroll
 * @frames: frames per step for each interval code; 0 where the code is invalid
 * @horizontal_lead: first argument of a horizontal scroll
 * @diagonal_lead: first argument of a diagonal one
 * @horizontal_tail: what follows the arguments that all chips share
 * @diagonal_tail: likewise
 */
struct ssd1306_marquee_dialect {
	u16 frames[8];
	u8 horizontal_lead;
	u8 diagonal_lead;
	struct ssd1306_bytes horizontal_tail;
	struct ssd1306_bytes diagonal_tail;
};

/**
 * struct ssd1306_chip - what a controller's datasheet says
 * @name: the part number
 * @features: SSD1306_HAS_WINDOW and the like
 * @columns: width of the RAM
 * @rows: height of the RAM
 * @first_column: where 128 columns of glass usually begin in it
 * @min_rows: the least height of glass
 * @min_contrast: the lowest valid contrast
 * @max_arguments: of its longest command
 * @vcomh: reset value
 * @vcomh_levels: the valid values; empty if every byte is valid
 * @dclk_frq: reset value
 * @oscillator_khz: typical frequency at that reset value
 * @oscillator_step_percent: change for each step of it, where the sheet gives one
 * @drive_clocks: clocks in a row's current drive phase
 * @spi_max_hz: fastest SPI clock
 * @pump_opcode: the command that switches the pump, or 0
 * @pumps: the pump's voltages, the default first
 * @any_pump: for any other voltage, where the module's parts set it
 * @fixed_registers: commands that put the registers without a property in order
 * @marquee: NULL if it has no continuous scroll
 */
struct ssd1306_chip {
	const char *name;
	unsigned int features;
	u8 columns;
	u8 rows;
	u8 first_column;
	u8 min_rows;
	u8 min_contrast;
	u8 max_arguments;
	u8 vcomh;
	struct ssd1306_bytes vcomh_levels;
	u8 dclk_frq;
	u16 oscillator_khz;
	u8 oscillator_step_percent;
	u8 drive_clocks;
	u32 spi_max_hz;
	u8 pump_opcode;
	const struct ssd1306_pump *pumps;
	const struct ssd1306_pump *any_pump;
	struct ssd1306_bytes fixed_registers;
	const struct ssd1306_marquee_dialect *marquee;
};

/**
 * struct ssd1306_fbtft - where fbtft's drivers for these chips differ
 * @contrast: or 0 if it goes by the height
 * @vcomh: what it sends or leaves
 * @com_invdir: it scans in reverse
 * @turns: it heeds rotate = <180>
 */
struct ssd1306_fbtft {
	u8 contrast;
	u8 vcomh;
	bool com_invdir;
	bool turns;
};

/**
 * struct ssd1306_variant - what a compatible string stands for
 * @chip: the controller
 * @mainline: trees written for ssd130x use it, and rely on that driver's habits
 * @upright: a node that gives no direction means the usual glass
 * @width: default, or 0 for the RAM's
 * @vcomh: default, or 0 for the reset value
 * @dclk_div: default, or 0 for the reset value
 * @dclk_frq: default, or 0 for the reset value
 * @fbtft: NULL unless fbtft claims the string too
 */
struct ssd1306_variant {
	const struct ssd1306_chip *chip;
	bool mainline, upright;
	u8 width;
	u8 vcomh;
	u8 dclk_div;
	u8 dclk_frq;
	const struct ssd1306_fbtft *fbtft;
};

extern const struct ssd1306_variant ssd1305_panel, ssd1306_panel, ssd1309_panel, ssd1315_panel,
				    sh1106_panel, sh1107_panel, ssd1315_plain, sh1107_plain;
extern const struct ssd1306_variant ssd1305_mainline, ssd1306_mainline, ssd1307_mainline,
				    ssd1309_mainline, sh1106_mainline;

static inline bool ssd1306_chip_has(const struct ssd1306_chip *chip, unsigned int feature)
{
	return chip->features & feature;
}

#endif /* SSD1306_CHIP_H */

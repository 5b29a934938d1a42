// SPDX-License-Identifier: GPL-2.0-only
/* The controllers, as data. */

#include <linux/limits.h>

#include "chip.h"
#include "commands.h"

#define BYTES(...) { (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }) }

#define SOLOMON_FEATURES (SSD1306_HAS_WINDOW | SSD1306_HAS_COM_PINS | SSD1306_HAS_COM_SWAP)

/* No sheet lists 0x40, but libraries and module makers send it. */
#define SSD1306_VCOMH_LEVELS BYTES(0x00, 0x20, 0x30, 0x40)
#define SSD1305_VCOMH_LEVELS BYTES(0x00, 0x04, 0x08, 0x0c, 0x10, 0x14, 0x18, 0x1c, \
				   0x20, 0x24, 0x28, 0x2c, 0x30, 0x34, 0x38, 0x3c)

static const struct ssd1306_pump no_pump[] = { { } };

static const struct ssd1306_chip ssd1305_chip = {
	.name = "SSD1305",
	.features = SOLOMON_FEATURES | SSD1306_HAS_ROW_RING | SSD1306_HAS_AREA_COLOR,
	.columns = 132,
	.rows = 64,
	.first_column = 4,
	.min_rows = 16,
	.max_arguments = 5,
	.vcomh = 0x34,
	.vcomh_levels = SSD1305_VCOMH_LEVELS,
	.dclk_frq = 7,
	.oscillator_khz = 360,
	.drive_clocks = 50,
	.spi_max_hz = 4000000,
	.pumps = no_pump,
	.fixed_registers = BYTES(SSD1305_MASTER_CONFIG, 0x8e,
				 SSD1305_BANK_BRIGHTNESS, 0x80,
				 SSD1305_BANK_COLORS_LOW, 0, 0, 0, 0,
				 SSD1305_BANK_COLORS_HIGH, 0, 0, 0, 0),
	.marquee = &(const struct ssd1306_marquee_dialect){
		.frames = { 6, 32, 64, 128, 3, 4, 2 },
		.horizontal_lead = 1,
		.diagonal_lead = 1,
		/* Some are SSD1309s, which take up to three more arguments. */
		.horizontal_tail = BYTES(SSD1306_NOP, SSD1306_NOP, SSD1306_NOP),
		.diagonal_tail = BYTES(SSD1306_NOP, SSD1306_NOP),
	},
};

static const struct ssd1306_chip ssd1306_chip = {
	.name = "SSD1306",
	.features = SOLOMON_FEATURES | SSD1306_HAS_ROW_RING | SSD1306_HAS_3WIRE |
		    SSD1306_MAY_HAVE_IREF,
	.columns = 128,
	.rows = 64,
	.min_rows = 16,
	.max_arguments = 6,
	.vcomh = 0x20,
	.vcomh_levels = SSD1306_VCOMH_LEVELS,
	.dclk_frq = 8,
	.oscillator_khz = 370,
	.drive_clocks = 50,
	.spi_max_hz = 10000000,
	.pump_opcode = SSD1306_CHARGE_PUMP,
	.pumps = (const struct ssd1306_pump[]){
		{ 7500000, 0x14 }, { 6000000, 0x15 }, { 8500000, 0x94 }, { 9000000, 0x95 },
		{ 0, 0x10 },
	},
	.marquee = &(const struct ssd1306_marquee_dialect){
		.frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
		.horizontal_tail = BYTES(0x00, 0xff),
		/* Many are SSD1315s, which take two more arguments here. */
		.diagonal_tail = BYTES(SSD1306_NOP, SSD1306_NOP),
	},
};

/* Only its size is documented to us; the timing is borrowed from the SSD1306. */
static const struct ssd1306_chip ssd1307_chip = {
	.name = "SSD1307",
	.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_NEEDS_PWM,
	.columns = 128,
	.rows = 39,
	.min_rows = 16,
	.max_arguments = 6,
	.vcomh = 0x20,
	.vcomh_levels = SSD1306_VCOMH_LEVELS,
	.dclk_frq = 12,
	.oscillator_khz = 370,
	.drive_clocks = 50,
	.spi_max_hz = 10000000,
	.pumps = no_pump,
};

static const struct ssd1306_chip ssd1309_chip = {
	.name = "SSD1309",
	.features = SOLOMON_FEATURES | SSD1306_HAS_ROW_RING | SSD1306_HAS_3WIRE |
		    SSD1306_HAS_COMMAND_LOCK,
	.columns = 128,
	.rows = 64,
	.min_rows = 16,
	.max_arguments = 7,
	.vcomh = 0x34,
	.vcomh_levels = SSD1305_VCOMH_LEVELS,
	.dclk_frq = 7,
	.oscillator_khz = 450,
	.drive_clocks = 65,
	.spi_max_hz = 10000000,
	.pumps = no_pump,
	.marquee = &(const struct ssd1306_marquee_dialect){
		.frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
		.diagonal_lead = 1,
		.horizontal_tail = BYTES(0x00, 0x00, 0x7f),
		.diagonal_tail = BYTES(0x00, 0x7f),
	},
};

static const struct ssd1306_chip ssd1315_chip = {
	.name = "SSD1315",
	.features = SOLOMON_FEATURES | SSD1306_HAS_ROW_RING | SSD1306_HAS_3WIRE |
		    SSD1306_HAS_IREF,
	.columns = 128,
	.rows = 64,
	.min_rows = 16,
	.min_contrast = 1,
	.max_arguments = 7,
	.vcomh = 0x20,
	.vcomh_levels = BYTES(0x00, 0x10, 0x20, 0x30),
	.dclk_frq = 8,
	.oscillator_khz = 688,
	.drive_clocks = 99,
	.spi_max_hz = 10000000,
	.pump_opcode = SSD1306_CHARGE_PUMP,
	.pumps = (const struct ssd1306_pump[]){
		{ 7500000, 0x14 }, { 8500000, 0x94 }, { 9000000, 0x95 }, { 0, 0x10 },
	},
	.fixed_registers = BYTES(SSD1315_FADE, 0x00, SSD1315_ZOOM, 0x00),
	.marquee = &(const struct ssd1306_marquee_dialect){
		.frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
		.diagonal_lead = 1,
		.horizontal_tail = BYTES(0x00, 0x7f),
		.diagonal_tail = BYTES(0x00, 0x7f),
	},
};

static const struct ssd1306_chip sh1106_chip = {
	.name = "SH1106",
	.features = SSD1306_HAS_ROW_RING | SSD1306_HAS_COM_PINS | SSD1306_HAS_3WIRE |
		    SSD1306_PUMP_NEEDS_DARK,
	.columns = 132,
	.rows = 64,
	.first_column = 2,
	.min_rows = 1,
	.max_arguments = 1,
	.vcomh = 0x35,
	.dclk_frq = 5,
	.oscillator_khz = 360,
	.oscillator_step_percent = 5,
	.drive_clocks = 50,
	.spi_max_hz = 4000000,
	.pump_opcode = SH1106_DC_DC,
	.pumps = (const struct ssd1306_pump[]){
		{ 8000000, 0x8b, SH1106_PUMP_VOLTAGE | 2 },
		{ 6400000, 0x8b, SH1106_PUMP_VOLTAGE | 0 },
		{ 7400000, 0x8b, SH1106_PUMP_VOLTAGE | 1 },
		{ 9000000, 0x8b, SH1106_PUMP_VOLTAGE | 3 },
		{ 0, 0x8a },
	},
};

static const struct ssd1306_chip sh1107_chip = {
	.name = "SH1107",
	.features = SSD1306_COM_ALONG_COLUMNS | SSD1306_HAS_3WIRE | SSD1306_PUMP_NEEDS_DARK,
	.columns = 128,
	.rows = 128,
	.min_rows = 1,
	.max_arguments = 1,
	.vcomh = 0x35,
	.dclk_frq = 5,
	.oscillator_khz = 720,
	.oscillator_step_percent = 5,
	.drive_clocks = 50,
	.spi_max_hz = 4000000,
	.pump_opcode = SH1106_DC_DC,
	.pumps = (const struct ssd1306_pump[]){ { 0, 0x8a } },
	.any_pump = &(const struct ssd1306_pump){ U32_MAX, 0x8b },
	.fixed_registers = BYTES(SH1107_PAGE_MODE),
};

const struct ssd1306_variant ssd1305_panel = { .chip = &ssd1305_chip, .width = 128 };
const struct ssd1306_variant ssd1306_panel = { .chip = &ssd1306_chip };
const struct ssd1306_variant ssd1309_panel = { .chip = &ssd1309_chip };
const struct ssd1306_variant ssd1315_panel = { .chip = &ssd1315_chip };
const struct ssd1306_variant sh1106_panel = { .chip = &sh1106_chip, .width = 128 };
const struct ssd1306_variant sh1107_panel = { .chip = &sh1107_chip };
const struct ssd1306_variant ssd1315_plain = { .chip = &ssd1315_chip, .upright = true };
const struct ssd1306_variant sh1107_plain = { .chip = &sh1107_chip, .upright = true };

const struct ssd1306_variant ssd1305_mainline = {
	.chip = &ssd1305_chip, .mainline = true,
	.fbtft = &(const struct ssd1306_fbtft){ .vcomh = 0x34, .turns = true },
};

const struct ssd1306_variant ssd1306_mainline = {
	.chip = &ssd1306_chip, .mainline = true,
	.fbtft = &(const struct ssd1306_fbtft){ .vcomh = 0x40, .com_invdir = true },
};

const struct ssd1306_variant ssd1307_mainline = {
	.chip = &ssd1307_chip, .mainline = true, .dclk_div = 2,
};

const struct ssd1306_variant ssd1309_mainline = {
	.chip = &ssd1309_chip, .mainline = true, .dclk_frq = 10,
};

const struct ssd1306_variant sh1106_mainline = {
	.chip = &sh1106_chip, .mainline = true, .vcomh = 0x40,
	.fbtft = &(const struct ssd1306_fbtft){
		.contrast = 0xcd, .vcomh = 0x40, .com_invdir = true,
	},
};

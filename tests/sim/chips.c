// SPDX-License-Identifier: GPL-2.0-only
/* The controllers and their registers, as the datasheets give them. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "model.h"

#define SOLOMON_TIMING	.reset_ns = 3000, .cycle_ns = 300, .pulse_ns = 60
#define SINO_TIMING	.reset_ns = 10000, .cycle_ns = 600, .pulse_ns = 200

#define SSD1306_FACTS								\
	.columns = 128, .coms = 64, .contrast = 0x7f, .clock = 0x80, .vcomh = 0x20,	\
	.oscillator_khz = 370, .row_clocks = 50, .spi_hz = 10000000,		\
	.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 }, SOLOMON_TIMING

static const struct chip chips[] = {
	{ "ssd1306", SSD1306, .pages = 8, SSD1306_FACTS },
	{ "ssd1306b", SSD1306B, .pages = 8, SSD1306_FACTS },
	/* We have no sheet for this one: it is an SSD1306 with less RAM, and no pump. */
	{ "ssd1307", SSD1307, .pages = 5, SSD1306_FACTS },
	{
		"ssd1305", SSD1305, .columns = 132, .pages = 8, .coms = 64,
		.contrast = 0x80, .clock = 0x70, .vcomh = 0x34,
		.oscillator_khz = 360, .row_clocks = 50, .spi_hz = 4000000,
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 2, 0 }, SOLOMON_TIMING,
	}, {
		"ssd1309", SSD1309, .columns = 128, .pages = 8, .coms = 64,
		.contrast = 0x7f, .clock = 0x70, .vcomh = 0x34,
		.oscillator_khz = 450, .row_clocks = 65, .spi_hz = 10000000,
		.scroll_frames = { 5, 64, 128, 256, 2, 3, 4, 1 }, SOLOMON_TIMING,
	}, {
		"ssd1315", SSD1315, .columns = 128, .pages = 8, .coms = 64,
		.contrast = 0x7f, .clock = 0x80, .vcomh = 0x20,
		.oscillator_khz = 688, .row_clocks = 99, .spi_hz = 10000000,
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 5, 2 }, SOLOMON_TIMING,
	}, {
		"sh1106", SH1106, .columns = 132, .pages = 8, .coms = 64,
		.contrast = 0x80, .clock = 0x50, .vcomh = 0x35,
		.oscillator_khz = 360, .row_clocks = 50, .spi_hz = 4000000, SINO_TIMING,
	}, {
		"sh1107", SH1107, .columns = 128, .pages = 16, .coms = 128,
		.contrast = 0x80, .clock = 0x50, .vcomh = 0x35,
		.oscillator_khz = 720, .row_clocks = 50, .spi_hz = 4000000, SINO_TIMING,
	},
};

const struct register_info register_info[REGISTER_COUNT] = {
	[DISPLAY_ON]	= { "display_on",	ANY_CHIP, 0x01 },
	[CONTRAST]	= { "contrast",		ANY_CHIP, 0xff },
	[SEGMENT_REMAP]	= { "segment_remap",	ANY_CHIP, 0x01 },
	[COM_REVERSE]	= { "com_reverse",	ANY_CHIP, 0x01 },
	[MULTIPLEX]	= { "multiplex",	ANY_CHIP, 0x3f },
	[COM_OFFSET]	= { "com_offset",	ANY_CHIP, 0x3f },
	[START_LINE]	= { "start_line",	ANY_CHIP, 0x3f },
	[COM_PINS]	= { "com_pins",		SOLOMON | SH1106, 0x10, 0x12 },
	[CLOCK]		= { "clock",		ANY_CHIP, 0xff },
	[PRECHARGE]	= { "precharge",	ANY_CHIP, 0xff, 0x22 },
	[VCOMH]		= { "vcomh",		ANY_CHIP, 0x30 },
	[PUMP]		= { "pump",		ANY_SSD1306 | SSD1315, 0x04, 0x10 },
	[DC_DC]		= { "dc_dc",		SINO, 0x01, 0x8b },
	[PUMP_VOLTAGE]	= { "pump_voltage",	SH1106, 0x03, 0x02 },
	[IREF]		= { "iref",		SSD1306B | SSD1315, 0x30 },
	[INVERSE]	= { "inverse",		ANY_CHIP, 0x01 },
	[ALL_ON]	= { "all_on",		ANY_CHIP, 0x01 },
	[MODE]		= { "mode",		SOLOMON | SH1107, 0x03, PAGE_MODE },
	[FIRST_COLUMN]	= { "first_column",	SOLOMON, 0x7f },
	[LAST_COLUMN]	= { "last_column",	SOLOMON, 0x7f },
	[FIRST_PAGE]	= { "first_page",	SOLOMON, 0x07 },
	[LAST_PAGE]	= { "last_page",		SOLOMON, 0x07 },
	[COLUMN]	= { "column",		ANY_CHIP, 0x7f },
	[PAGE]		= { "page",		ANY_CHIP, 0x07 },
	[SCROLLING]	= { "scrolling",	SCROLLERS, 0x01 },
	[AREA_TOP]	= { "area_top",		SCROLLERS, 0x3f },
	[AREA_ROWS]	= { "area_rows",	SCROLLERS, 0x7f, 64 },
	[LOCKED]	= { "locked",		SSD1309, 0x01 },
	[FADE]		= { "fade",		SSD1315, 0x3f },
	[ZOOM]		= { "zoom",		SSD1315, 0x01 },
	[MASTER]	= { "master",		SSD1305, 0x01, 0x8e },
	[COLOR_MODE]	= { "color_mode",	SSD1305, 0x35 },
	[BANK_BRIGHTNESS] = { "bank_brightness", SSD1305, 0xff, 0x80 },
	[PULSE_0]	= { "pulse_0",		SSD1305, 0x1f, 0x31 },
	[PULSE_A]	= { "pulse_a",		SSD1305, 0x1f, 0x3f },
	[PULSE_B]	= { "pulse_b",		SSD1305, 0x1f, 0x3f },
	[PULSE_C]	= { "pulse_c",		SSD1305, 0x1f, 0x3f },
};

const struct chip *find_chip(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++)
		if (!strcmp(chips[i].name, name))
			return &chips[i];
	return NULL;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Device tree properties, checked against what the chip can take. */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "config.h"

#define DEFAULT_CONTRAST	127
#define DEFAULT_PITCH_UM	170
#define FBTFT_WIDTH		128
#define MAX_SIZE_MM		1000
#define MIN_PULSE_WIDTH		31
#define MAX_PULSE_WIDTH		63

/* After the first refusal every step does nothing, so the steps need no checks. */
struct parser {
	const struct fwnode_handle *node;
	const struct ssd1306_chip *chip;
	bool mainline;
	struct ssd1306_complaint *complaint;
	int error;
};

static __printf(2, 3) void refuse(struct parser *parser, const char *format, ...)
{
	va_list args;

	if (parser->error)
		return;
	parser->error = -EINVAL;

	va_start(args, format);
	vscnprintf(parser->complaint->text, sizeof(parser->complaint->text), format, args);
	va_end(args);
}

static void ignore(struct parser *parser, const char *what)
{
	char *text = parser->complaint->text;
	size_t len = strlen(text);

	if (!parser->error)
		scnprintf(text + len, sizeof(parser->complaint->text) - len, "%s%s",
			  len ? "; " : "", what);
}

static bool present(const struct parser *parser, const char *name)
{
	return fwnode_property_present(parser->node, name);
}

static bool read_number(struct parser *parser, const char *name, u32 *value)
{
	if (parser->error || !present(parser, name))
		return false;
	if (fwnode_property_count_u32(parser->node, name) == 1 &&
	    !fwnode_property_read_u32(parser->node, name, value))
		return true;

	refuse(parser, "%s must be one 32-bit number", name);
	return false;
}

/* @value comes in as the default, which is lowered to @max if need be. */
static void read_range(struct parser *parser, const char *name, u32 *value, u32 min, u32 max)
{
	if (read_number(parser, name, value) && (*value < min || *value > max))
		refuse(parser, "%s = %u is out of range: the %s takes %u to %u here",
		       name, *value, parser->chip->name, min, max);
	*value = min(*value, max);
}

static void refuse_choice(struct parser *parser, const char *name, u32 value, const char *choices)
{
	refuse(parser, "%s = %u is not one of %s", name, value, choices);
}

/* ssd130x takes any property on any chip, so its trees only get a warning. */
static bool present_for(struct parser *parser, const char *name, unsigned int feature)
{
	if (parser->error || !present(parser, name))
		return false;
	if (ssd1306_chip_has(parser->chip, feature))
		return true;

	refuse(parser, "%s is set, but the %s has no such setting", name, parser->chip->name);
	if (parser->mainline)
		parser->error = 0;
	return false;
}

static void read_size(struct parser *parser, struct ssd1306_config *config, const char *width,
		      const char *height)
{
	read_range(parser, width, &config->width, 1, parser->chip->columns);
	read_range(parser, height, &config->height, parser->chip->min_rows, parser->chip->rows);
}

static bool gives_direction(struct parser *parser)
{
	return present(parser, "solomon,com-invdir") || present(parser, "solomon,segment-no-remap");
}

/* With no node to say otherwise, the glass is the usual one, and upright. */
static void assume_usual_glass(struct ssd1306_config *config)
{
	config->com_invdir = !ssd1306_chip_has(config->chip, SSD1306_COM_ALONG_COLUMNS);
	config->segment_remap = config->com_invdir;
	config->col_offset = config->chip->first_column;
}

/* Set the defaults to what fbtft makes of the node. */
static void parse_fbtft(struct parser *parser, struct ssd1306_config *config,
			const struct ssd1306_fbtft *fbtft)
{
	const char *gamma;
	u32 rotate = 0;
	u8 contrast;

	config->fbtft = true;
	config->width = FBTFT_WIDTH;
	read_size(parser, config, "width", "height");
	/* fbtft never read these, but Raspberry Pi's overlays have their size in them. */
	read_size(parser, config, "sinowealth,width", "sinowealth,height");
	read_size(parser, config, "solomon,width", "solomon,height");

	config->page_offset = 0;
	config->col_offset = parser->chip->first_column ?:
			     config->width == 64 && config->height == 48 ? 32 : 0;
	/* A node that gives a direction has been adapted to another driver since. */
	if (!gives_direction(parser)) {
		config->com_invdir = fbtft->com_invdir;
		config->com_seq = config->height < 48;
	}

	config->prechargep1 = 1;
	config->prechargep2 = 15;
	config->dclk_frq = 8;
	config->vcomh = fbtft->vcomh;
	config->contrast = fbtft->contrast ?: config->height == 64 ? 0xcf : 0x8f;
	if (!fwnode_property_read_string(parser->node, "gamma", &gamma) &&
	    !kstrtou8(gamma, 16, &contrast) && contrast)
		config->contrast = contrast;

	if (present(parser, "init"))
		ignore(parser, "init (commands for fbtft)");
	if (read_number(parser, "rotate", &rotate) && rotate == 180 && fbtft->turns)
		config->rotation = rotate;
	else if (rotate && !present(parser, "rotation"))
		ignore(parser, "rotate (did you mean rotation?)");
}

static void parse_geometry(struct parser *parser, struct ssd1306_config *config)
{
	const struct ssd1306_chip *chip = parser->chip;

	read_size(parser, config, "solomon,width", "solomon,height");
	read_range(parser, "solomon,col-offset", &config->col_offset,
		   0, chip->columns - config->width);
	read_range(parser, "solomon,page-offset", &config->page_offset,
		   0, (chip->rows - config->height) / SSD1306_PAGE_ROWS);
	read_range(parser, "solomon,com-offset", &config->com_offset,
		   0, max_t(u32, chip->rows, 64) - 1);

	/* ssd130x leaves the start line at 0 whatever the page offset. */
	if (ssd1306_chip_has(chip, SSD1306_COM_ALONG_COLUMNS))
		config->home_line = config->col_offset;
	else if (!parser->mainline)
		config->home_line = config->page_offset * SSD1306_PAGE_ROWS;
}

static u32 default_mm(u32 pixels)
{
	return DIV_ROUND_CLOSEST(pixels * DEFAULT_PITCH_UM, 1000) ?: 1;
}

static void parse_mounting(struct parser *parser, struct ssd1306_config *config)
{
	config->segment_remap &= !present(parser, "solomon,segment-no-remap");
	config->com_invdir |= present(parser, "solomon,com-invdir");
	config->com_seq |= present_for(parser, "solomon,com-seq", SSD1306_HAS_COM_PINS);
	config->com_lrremap = present_for(parser, "solomon,com-lrremap", SSD1306_HAS_COM_SWAP);

	config->width_mm = default_mm(config->width);
	config->height_mm = default_mm(config->height);
	read_range(parser, "width-mm", &config->width_mm, 1, MAX_SIZE_MM);
	read_range(parser, "height-mm", &config->height_mm, 1, MAX_SIZE_MM);

	if (read_number(parser, "rotation", &config->rotation) &&
	    (config->rotation % 90 || config->rotation > 270))
		refuse_choice(parser, "rotation", config->rotation, "0, 90, 180, 270");
}

static void parse_drive(struct parser *parser, struct ssd1306_config *config)
{
	const struct ssd1306_bytes *levels = &parser->chip->vcomh_levels;

	read_range(parser, "solomon,prechargep1", &config->prechargep1, 1, 15);
	read_range(parser, "solomon,prechargep2", &config->prechargep2, 1, 15);
	read_range(parser, "solomon,dclk-div", &config->dclk_div, 1, 16);
	read_range(parser, "solomon,dclk-frq", &config->dclk_frq, 0, 15);
	read_range(parser, "default-brightness", &config->contrast, 0, U8_MAX);

	read_range(parser, "solomon,vcomh", &config->vcomh, 0, U8_MAX);
	if (levels->len && !memchr(levels->bytes, config->vcomh, levels->len))
		refuse(parser, "solomon,vcomh = 0x%02x is not one of (in hex) %*ph",
		       config->vcomh, (int)levels->len, levels->bytes);
}

static const struct ssd1306_pump *parse_pump(struct parser *parser)
{
	static const char name[] = "solomon,charge-pump-microvolt";
	const struct ssd1306_pump *pump = parser->chip->pumps;
	char choices[64];
	u32 microvolt;
	int len = 0;

	if (!read_number(parser, name, &microvolt))
		return pump;
	if (microvolt && parser->chip->any_pump)
		return parser->chip->any_pump;

	for (; pump->microvolt != microvolt; pump++) {
		len += scnprintf(choices + len, sizeof(choices) - len, "%s%u",
				 len ? ", " : "", pump->microvolt);
		if (!pump->microvolt) {
			refuse_choice(parser, name, microvolt, choices);
			break;
		}
	}
	return pump;
}

static u32 parse_iref(struct parser *parser)
{
	static const char name[] = "solomon,iref-microamp";
	u32 microamp = 0;

	if (present_for(parser, name, SSD1306_HAS_IREF | SSD1306_MAY_HAVE_IREF) &&
	    read_number(parser, name, &microamp) && microamp != 19 && microamp != 30)
		refuse_choice(parser, name, microamp, "19, 30");
	return microamp;
}

static void parse_area_color(struct parser *parser, struct ssd1306_config *config)
{
	static const char name[] = "solomon,lookup-table";
	u8 *table = config->lookup_table;
	const int len = ARRAY_SIZE(config->lookup_table);
	int i;

	config->area_color = present_for(parser, "solomon,area-color-enable",
					 SSD1306_HAS_AREA_COLOR);
	config->low_power = present_for(parser, "solomon,low-power", SSD1306_HAS_AREA_COLOR);

	/* The first entry is the drive phase of an ordinary pixel, less one. */
	memset(table, MAX_PULSE_WIDTH, len);
	table[0] = parser->chip->drive_clocks - 1;
	if (!present_for(parser, name, SSD1306_HAS_AREA_COLOR))
		return;

	if (fwnode_property_count_u8(parser->node, name) != len ||
	    fwnode_property_read_u8_array(parser->node, name, table, len))
		refuse(parser, "%s must be %d bytes", name, len);

	for (i = 0; i < len; i++)
		if (table[i] < MIN_PULSE_WIDTH || table[i] > MAX_PULSE_WIDTH)
			refuse(parser, "%s holds %u, out of range: the %s takes %u to %u", name,
			       table[i], parser->chip->name, MIN_PULSE_WIDTH, MAX_PULSE_WIDTH);
}

/**
 * ssd1306_config_parse() - read and check a panel's node
 * @config: filled in
 * @variant: what the node's compatible stands for
 * @node: the node, or NULL
 * @complaint: the reason for a failure; after a success, a warning or empty
 *
 * Return: 0, or -EINVAL if the chip cannot do what the node asks.
 */
int ssd1306_config_parse(struct ssd1306_config *config, const struct ssd1306_variant *variant,
			 const struct fwnode_handle *node, struct ssd1306_complaint *complaint)
{
	struct parser parser = {
		.node = node,
		.chip = variant->chip,
		.mainline = variant->mainline,
		.complaint = complaint,
	};

	*config = (struct ssd1306_config){
		.chip = variant->chip,
		.mainline = variant->mainline,
		.width = variant->width ?: variant->chip->columns,
		.height = variant->chip->rows,
		.page_offset = variant->mainline,
		.segment_remap = true,
		.contrast = DEFAULT_CONTRAST,
		.prechargep1 = 2,
		.prechargep2 = 2,
		.dclk_div = variant->dclk_div ?: 1,
		.dclk_frq = variant->dclk_frq ?: variant->chip->dclk_frq,
		.vcomh = variant->vcomh ?: variant->chip->vcomh,
	};
	complaint->text[0] = '\0';
	if (!node || (variant->upright && !gives_direction(&parser)))
		assume_usual_glass(config);
	else if (variant->fbtft && present(&parser, "buswidth"))
		parse_fbtft(&parser, config, variant->fbtft);

	parse_geometry(&parser, config);
	parse_mounting(&parser, config);
	parse_drive(&parser, config);
	parse_area_color(&parser, config);
	config->pump = parse_pump(&parser);
	config->iref_microamp = parse_iref(&parser);

	return parser.error;
}

/* How many COM lines the glass uses. */
u32 ssd1306_config_multiplex(const struct ssd1306_config *config)
{
	return ssd1306_chip_has(config->chip, SSD1306_COM_ALONG_COLUMNS) ? config->width :
									   config->height;
}

/* The time that the chip takes to scan the glass once, with a typical oscillator. */
u32 ssd1306_config_frame_ns(const struct ssd1306_config *config)
{
	const struct ssd1306_chip *chip = config->chip;
	int steps = (int)config->dclk_frq - chip->dclk_frq;
	u32 hz = chip->oscillator_khz * 10 * (100 + steps * chip->oscillator_step_percent);
	u32 row_clocks = config->prechargep1 + config->prechargep2 + config->lookup_table[0] + 1;
	u32 clocks = config->dclk_div * row_clocks * ssd1306_config_multiplex(config);

	return div_u64((u64)clocks * NSEC_PER_SEC, hz);
}

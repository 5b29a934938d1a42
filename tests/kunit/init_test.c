// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"
#include "ssd1306_init.c"

#define UPRIGHT			FLAG("solomon,com-invdir")
#define PRECHARGE(low, high)	NUMBER("solomon,prechargep1", low), NUMBER("solomon,prechargep2", high)
#define ANALOGUE(contrast, vcomh) \
	NUMBER("default-brightness", contrast), NUMBER("solomon,vcomh", vcomh)
#define PUMP(microvolt)		NUMBER("solomon,charge-pump-microvolt", microvolt)

#define SIX_NOPS		0xe3, 0xe3, 0xe3, 0xe3, 0xe3, 0xe3
#define SSD1306_OPENING		SIX_NOPS, 0xae, 0x8d, 0x10, 0x2e, 0xa3, 0x00, 0x40
#define SSD1306_CLOSING		0xa4, 0xa6, 0x8d, 0x14, 0xaf

struct sequence {
	const char *name;
	const struct ssd1306_variant *variant;
	const struct property_entry *node;
	struct ssd1306_bytes bytes;
};

/* Every command of a power-up but those around the RAM. */
static struct ssd1306_commands power_up(const struct ssd1306_config *config)
{
	struct ssd1306_commands commands = {};

	ssd1306_init_resync(&commands, config);
	ssd1306_init_dark(&commands, config);
	ssd1306_init_registers(&commands, config, config->contrast, config->home_line);
	ssd1306_init_light(&commands, config, false);
	return commands;
}

static const struct sequence sequences[] = {
	{ "NB-104-0085", &ssd1306_panel,
	  NODE(UPRIGHT, NUMBER("solomon,height", 32), FLAG("solomon,com-seq")),
	  BYTES(SSD1306_OPENING, 0xa8, 0x1f, 0xd3, 0x00, 0xa1, 0xc8, 0xda, 0x02, 0x40,
		0xd5, 0x80, 0xd9, 0x22, 0xdb, 0x20, 0x81, 0x7f, SSD1306_CLOSING) },
	{ "0.91 inch, 14 pins", &ssd1306_panel,
	  NODE(UPRIGHT, NUMBER("solomon,height", 32), FLAG("solomon,com-seq"), PRECHARGE(15, 1),
	       ANALOGUE(0x8f, 0x40)),
	  BYTES(SSD1306_OPENING, 0xa8, 0x1f, 0xd3, 0x00, 0xa1, 0xc8, 0xda, 0x02, 0x40,
		0xd5, 0x80, 0xd9, 0x1f, 0xdb, 0x40, 0x81, 0x8f, SSD1306_CLOSING) },
	{ "DM-OLED096-624", &ssd1306_panel, NODE(UPRIGHT, PRECHARGE(15, 1), ANALOGUE(0x66, 0x30)),
	  BYTES(SSD1306_OPENING, 0xa8, 0x3f, 0xd3, 0x00, 0xa1, 0xc8, 0xda, 0x12, 0x40,
		0xd5, 0x80, 0xd9, 0x1f, 0xdb, 0x30, 0x81, 0x66, SSD1306_CLOSING) },
	{ "EO12864E3", &ssd1306_panel, NODE(UPRIGHT, ANALOGUE(0xcf, 0x30)),
	  BYTES(SSD1306_OPENING, 0xa8, 0x3f, 0xd3, 0x00, 0xa1, 0xc8, 0xda, 0x12, 0x40,
		0xd5, 0x80, 0xd9, 0x22, 0xdb, 0x30, 0x81, 0xcf, SSD1306_CLOSING) },
	{ "KSEOM09601", &ssd1306_panel, NODE(UPRIGHT, PRECHARGE(1, 15), ANALOGUE(0xcf, 0x30)),
	  BYTES(SSD1306_OPENING, 0xa8, 0x3f, 0xd3, 0x00, 0xa1, 0xc8, 0xda, 0x12, 0x40,
		0xd5, 0x80, 0xd9, 0xf1, 0xdb, 0x30, 0x81, 0xcf, SSD1306_CLOSING) },
	{ "SSD1305", &ssd1305_panel, EMPTY_NODE,
	  BYTES(0xe3, 0xe3, 0xe3, 0xe3, 0xe3, 0xae, 0x2e, 0xa3, 0x00, 0x40,
		0xa8, 0x3f, 0xd3, 0x00, 0xa1, 0xc0, 0xda, 0x12, 0x40, 0xd5, 0x70, 0xd9, 0x22,
		0xdb, 0x34, 0xd8, 0x00, 0x91, 0x31, 0x3f, 0x3f, 0x3f, 0x81, 0x7f, 0xa4, 0xa6,
		0xad, 0x8e, 0x82, 0x80, 0x92, 0, 0, 0, 0, 0x93, 0, 0, 0, 0, 0xaf) },
	{ "SSD1307", &ssd1307_mainline, EMPTY_NODE,
	  BYTES(SIX_NOPS, 0xae, 0xa8, 0x26, 0xd3, 0x00, 0xa1, 0xc0, 0xda, 0x12, 0x40,
		0xd5, 0xc1, 0xd9, 0x22, 0xdb, 0x20, 0x81, 0x7f, 0xa4, 0xa6, 0xaf) },
	{ "SSD1309", &ssd1309_panel, EMPTY_NODE,
	  BYTES(SIX_NOPS, 0xe3, 0xfd, 0x12, 0xae, 0x2e, 0xa3, 0x00, 0x40,
		0xa8, 0x3f, 0xd3, 0x00, 0xa1, 0xc0, 0xda, 0x12, 0x40,
		0xd5, 0x70, 0xd9, 0x22, 0xdb, 0x34, 0x81, 0x7f, 0xa4, 0xa6, 0xaf) },
	{ "SSD1315", &ssd1315_panel, NODE(NUMBER("default-brightness", 0)),
	  BYTES(0xe3, SSD1306_OPENING, 0xa8, 0x3f, 0xd3, 0x00, 0xa1, 0xc0, 0xda, 0x12, 0x40,
		0xd5, 0x80, 0xd9, 0x22, 0xdb, 0x20, 0xad, 0x00, 0x81, 0x01, 0xa4, 0xa6,
		0x23, 0x00, 0xd6, 0x00, 0x8d, 0x14, 0xaf) },
	{ "SH1106", &sh1106_panel, EMPTY_NODE,
	  BYTES(0xe3, 0xae, 0xad, 0x8a, 0xa8, 0x3f, 0xd3, 0x00, 0xa1, 0xc0, 0xda, 0x12, 0x40,
		0xd5, 0x50, 0xd9, 0x22, 0xdb, 0x35, 0x32, 0x81, 0x7f, 0xa4, 0xa6,
		0xad, 0x8b, 0xaf) },
	{ "SH1107", &sh1107_panel, NODE(NUMBER("solomon,width", 64), NUMBER("solomon,com-offset", 96)),
	  BYTES(0xe3, 0xae, 0xad, 0x8a, 0xa8, 0x3f, 0xd3, 0x60, 0xa1, 0xc0, 0xdc, 0x00,
		0xd5, 0x50, 0xd9, 0x22, 0xdb, 0x35, 0x81, 0x7f, 0xa4, 0xa6, 0x20,
		0xad, 0x8a, 0xaf) },
};
NAMED_CASES(sequences);

static void whole_sequence(struct kunit *test)
{
	const struct sequence *sequence = test->param_value;
	struct ssd1306_config config = parse(test, sequence->variant, sequence->node);
	struct ssd1306_commands commands = power_up(&config);

	expect_bytes(test, commands.bytes, commands.len, &sequence->bytes);
}

static const struct sequence properties[] = {
	{ "height", &ssd1306_panel, NODE(NUMBER("solomon,height", 48)), BYTES(0xa8, 0x2f) },
	{ "com-offset", &ssd1306_panel, NODE(NUMBER("solomon,com-offset", 32)), BYTES(0xd3, 0x20) },
	{ "page-offset", &ssd1306_panel,
	  NODE(NUMBER("solomon,height", 32), NUMBER("solomon,page-offset", 2)), BYTES(0x50, 0xd5) },
	{ "segment-no-remap", &ssd1306_panel, NODE(FLAG("solomon,segment-no-remap")),
	  BYTES(0xa0, 0xc0) },
	{ "com-invdir", &ssd1306_panel, NODE(UPRIGHT), BYTES(0xa1, 0xc8) },
	{ "com-seq", &ssd1306_panel, NODE(FLAG("solomon,com-seq")), BYTES(0xda, 0x02) },
	{ "com-lrremap", &ssd1306_panel, NODE(FLAG("solomon,com-lrremap")), BYTES(0xda, 0x32) },
	{ "precharge", &ssd1306_panel, NODE(PRECHARGE(3, 12)), BYTES(0xd9, 0xc3) },
	{ "dclk-div", &ssd1306_panel, NODE(NUMBER("solomon,dclk-div", 16)), BYTES(0xd5, 0x8f) },
	{ "dclk-frq", &ssd1306_panel, NODE(NUMBER("solomon,dclk-frq", 0)), BYTES(0xd5, 0x00) },
	{ "vcomh and contrast", &ssd1306_panel, NODE(ANALOGUE(0, 0)), BYTES(0xdb, 0x00, 0x81, 0x00) },
	{ "external VCC", &ssd1306_panel, NODE(PUMP(0)), BYTES(0x8d, 0x10, 0xaf) },
	{ "6 V", &ssd1306_panel, NODE(PUMP(6000000)), BYTES(0x8d, 0x15, 0xaf) },
	{ "8.5 V", &ssd1315_panel, NODE(PUMP(8500000)), BYTES(0x8d, 0x94, 0xaf) },
	{ "9 V", &ssd1306_panel, NODE(PUMP(9000000)), BYTES(0x8d, 0x95, 0xaf) },
	{ "9 V on an SH1106", &sh1106_panel, NODE(PUMP(9000000)), BYTES(0x33, 0x81) },
	{ "19 uA", &ssd1306_panel, NODE(NUMBER("solomon,iref-microamp", 19)), BYTES(0xad, 0x10) },
	{ "30 uA", &ssd1315_panel, NODE(NUMBER("solomon,iref-microamp", 30)), BYTES(0xad, 0x30) },
	{ "area-color-enable", &ssd1305_panel, NODE(FLAG("solomon,area-color-enable")),
	  BYTES(0xd8, 0x30) },
	{ "low-power", &ssd1305_panel, NODE(FLAG("solomon,low-power")), BYTES(0xd8, 0x05) },
	{ "lookup-table", &ssd1305_panel,
	  NODE(FOUR_BYTES("solomon,lookup-table", 31, 32, 33, 63)),
	  BYTES(0x91, 31, 32, 33, 63) },
};
NAMED_CASES(properties);

static bool contains(const struct ssd1306_commands *commands, const struct ssd1306_bytes *part)
{
	size_t at;

	for (at = 0; at + part->len <= commands->len; at++)
		if (!memcmp(commands->bytes + at, part->bytes, part->len))
			return true;
	return false;
}

static void each_property(struct kunit *test)
{
	const struct sequence *sequence = test->param_value;
	struct ssd1306_config plain = parse(test, sequence->variant, EMPTY_NODE);
	struct ssd1306_config config = parse(test, sequence->variant, sequence->node);
	struct ssd1306_commands without = power_up(&plain), with = power_up(&config);

	KUNIT_EXPECT_FALSE(test, contains(&without, &sequence->bytes));
	KUNIT_EXPECT_TRUE_MSG(test, contains(&with, &sequence->bytes), "got %*ph", with.len,
			      with.bytes);
}

static void lit_sh1106_keeps_its_pump(struct kunit *test)
{
	struct ssd1306_config config = parse(test, &sh1106_panel, EMPTY_NODE);
	struct ssd1306_commands commands = {};

	ssd1306_init_light(&commands, &config, true);
	expect_bytes(test, commands.bytes, commands.len, &(struct ssd1306_bytes)BYTES(0xaf));
}

static struct kunit_case init_cases[] = {
	KUNIT_CASE_PARAM(whole_sequence, sequences_gen_params),
	KUNIT_CASE_PARAM(each_property, properties_gen_params),
	KUNIT_CASE(lit_sh1106_keeps_its_pump),
	{ }
};

static struct kunit_suite init_suite = { .name = "init", .test_cases = init_cases };
kunit_test_suite(init_suite);

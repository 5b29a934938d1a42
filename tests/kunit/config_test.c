// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"
#include "chip/config.c"
#include "chip/init.h"

static const struct refusal {
	const char *name;
	const struct ssd1306_variant *variant;
	const struct property_entry *node;
	const char *message;
} refusals[] = {
	{ "too wide", &ssd1306_panel, NODE(NUMBER("solomon,width", 129)),
	  "solomon,width = 129 is out of range: the SSD1306 takes 1 to 128 here" },
	{ "too short", &ssd1306_panel, NODE(NUMBER("solomon,height", 15)),
	  "solomon,height = 15 is out of range: the SSD1306 takes 16 to 64 here" },
	{ "too tall", &ssd1307_mainline, NODE(NUMBER("solomon,height", 40)),
	  "solomon,height = 40 is out of range: the SSD1307 takes 16 to 39 here" },
	{ "past the last column", &sh1106_panel, NODE(NUMBER("solomon,col-offset", 5)),
	  "solomon,col-offset = 5 is out of range: the SH1106 takes 0 to 4 here" },
	{ "past the last page", &ssd1306_mainline, NODE(NUMBER("solomon,page-offset", 1)),
	  "solomon,page-offset = 1 is out of range: the SSD1306 takes 0 to 0 here" },
	{ "COM offset", &ssd1306_panel, NODE(NUMBER("solomon,com-offset", 64)),
	  "solomon,com-offset = 64 is out of range: the SSD1306 takes 0 to 63 here" },
	{ "no precharge", &ssd1306_panel, NODE(NUMBER("solomon,prechargep2", 0)),
	  "solomon,prechargep2 = 0 is out of range: the SSD1306 takes 1 to 15 here" },
	{ "divider", &ssd1306_panel, NODE(NUMBER("solomon,dclk-div", 17)),
	  "solomon,dclk-div = 17 is out of range: the SSD1306 takes 1 to 16 here" },
	{ "contrast", &ssd1306_panel, NODE(NUMBER("default-brightness", 256)),
	  "default-brightness = 256 is out of range: the SSD1306 takes 0 to 255 here" },
	{ "rotation", &ssd1306_panel, NODE(NUMBER("rotation", 360)),
	  "rotation = 360 is not one of 0, 90, 180, 270" },
	{ "VCOMH", &ssd1315_panel, NODE(NUMBER("solomon,vcomh", 0x40)),
	  "solomon,vcomh = 0x40 is not one of (in hex) 00 10 20 30" },
	{ "pump voltage", &ssd1315_panel, NODE(NUMBER("solomon,charge-pump-microvolt", 6000000)),
	  "solomon,charge-pump-microvolt = 6000000 is not one of 7500000, 8500000, 9000000, 0" },
	{ "no pump", &ssd1309_panel, NODE(NUMBER("solomon,charge-pump-microvolt", 7500000)),
	  "solomon,charge-pump-microvolt = 7500000 is not one of 0" },
	{ "IREF", &ssd1306_panel, NODE(NUMBER("solomon,iref-microamp", 20)),
	  "solomon,iref-microamp = 20 is not one of 19, 30" },
	{ "another chip's", &sh1106_panel, NODE(FLAG("solomon,com-lrremap")),
	  "solomon,com-lrremap is set, but the SH1106 has no such setting" },
	{ "a flag for a number", &ssd1306_panel, NODE(FLAG("solomon,width")),
	  "solomon,width must be one 32-bit number" },
	{ "pulse width", &ssd1305_panel,
	  NODE(FOUR_BYTES("solomon,lookup-table", 63, 30, 63, 63)),
	  "solomon,lookup-table holds 30, out of range: the SSD1305 takes 31 to 63" },
	{ "the first of two", &ssd1306_mainline,
	  NODE(NUMBER("solomon,width", 0), FLAG("solomon,low-power"), NUMBER("rotation", 1)),
	  "solomon,width = 0 is out of range: the SSD1306 takes 1 to 128 here" },
};

KUNIT_ARRAY_PARAM_DESC(refusals, refusals, name);

static void refuses_with_a_reason(struct kunit *test)
{
	const struct refusal *refusal = test->param_value;
	struct ssd1306_complaint complaint;
	struct ssd1306_config config;

	KUNIT_EXPECT_EQ(test, try_parse(test, &config, refusal->variant, refusal->node, &complaint),
			-EINVAL);
	KUNIT_EXPECT_STREQ(test, complaint.text, refusal->message);
}

static void mainline_tree_gets_a_warning(struct kunit *test)
{
	struct ssd1306_complaint complaint;
	struct ssd1306_config config;

	KUNIT_EXPECT_EQ(test, try_parse(test, &config, &ssd1306_mainline,
					NODE(FLAG("solomon,low-power")), &complaint), 0);
	KUNIT_EXPECT_FALSE(test, config.low_power);
	KUNIT_EXPECT_STREQ(test, complaint.text,
			   "solomon,low-power is set, but the SSD1306 has no such setting");
}

static void adapted_fbtft_node_keeps_its_wiring(struct kunit *test)
{
	struct ssd1306_config config = parse(test, &ssd1306_mainline,
					     NODE(NUMBER("buswidth", 8), NUMBER("height", 48),
						  NUMBER("solomon,height", 32),
						  FLAG("solomon,segment-no-remap")));

	KUNIT_EXPECT_EQ(test, config.height, 32);
	KUNIT_EXPECT_FALSE(test, config.com_invdir || config.com_seq || config.segment_remap);
}

static void fbtft_node_hears_what_is_ignored(struct kunit *test)
{
	struct ssd1306_complaint complaint;
	struct ssd1306_config config;

	KUNIT_EXPECT_EQ(test, try_parse(test, &config, &ssd1306_mainline,
					NODE(NUMBER("buswidth", 8), NUMBER("rotate", 90),
					     NUMBER("init", 0)), &complaint), 0);
	KUNIT_EXPECT_STREQ(test, complaint.text,
			   "init (commands for fbtft); rotate (did you mean rotation?)");
}

static void default_page_offset(struct kunit *test)
{
	const struct property_entry *short_glass = NODE(NUMBER("solomon,height", 32));

	KUNIT_EXPECT_EQ(test, parse(test, &ssd1306_panel, short_glass).page_offset, 0);
	KUNIT_EXPECT_EQ(test, parse(test, &ssd1306_mainline, short_glass).page_offset, 1);
	KUNIT_EXPECT_EQ(test, parse(test, &ssd1306_mainline, EMPTY_NODE).page_offset, 0);
}

static const struct rate {
	const char *name;
	const struct ssd1306_variant *variant;
	const struct property_entry *node;
	u32 hz;
} rates[] = {
	{ "SSD1306", &ssd1306_panel, EMPTY_NODE, 107 },
	{ "SSD1306, D9 F1", &ssd1306_panel,
	  NODE(NUMBER("solomon,prechargep1", 1), NUMBER("solomon,prechargep2", 15)), 88 },
	{ "SSD1306, 32 rows", &ssd1306_panel, NODE(NUMBER("solomon,height", 32)), 214 },
	{ "SSD1306, divided", &ssd1306_panel, NODE(NUMBER("solomon,dclk-div", 2)), 54 },
	{ "SSD1305", &ssd1305_panel, EMPTY_NODE, 104 },
	{ "SSD1309", &ssd1309_panel, EMPTY_NODE, 102 },
	{ "SSD1315", &ssd1315_panel, EMPTY_NODE, 104 },
	{ "SH1106", &sh1106_panel, EMPTY_NODE, 104 },
	{ "SH1106, fastest", &sh1106_panel, NODE(NUMBER("solomon,dclk-frq", 15)), 156 },
	{ "SH1107", &sh1107_panel, EMPTY_NODE, 104 },
};

KUNIT_ARRAY_PARAM_DESC(rates, rates, name);

static void frame_rate(struct kunit *test)
{
	const struct rate *rate = test->param_value;
	struct ssd1306_config config = parse(test, rate->variant, rate->node);

	KUNIT_EXPECT_EQ(test, DIV_ROUND_CLOSEST(1000000000U, ssd1306_config_frame_ns(&config)),
			rate->hz);
}

static u32 random_value(struct rnd_state *random)
{
	static const u32 edges[] = {
		0, 1, 16, 19, 64, 90, 128, 132, 256, 7500000,
		BIT(29), BIT(31), U32_MAX - 7, U32_MAX,
	};

	return below(random, 2) ? edges[below(random, ARRAY_SIZE(edges))] : below(random, 70);
}

static void expect_usable(struct kunit *test, const struct ssd1306_config *config)
{
	const struct ssd1306_chip *chip = config->chip;
	struct ssd1306_commands commands = {};

	KUNIT_ASSERT_TRUE(test, config->width && config->height);
	KUNIT_ASSERT_LE(test, (u64)config->col_offset + config->width, chip->columns);
	KUNIT_ASSERT_LE(test, config->page_offset * 8ULL + config->height, chip->rows);
	KUNIT_ASSERT_GT(test, ssd1306_config_frame_ns(config), 0);

	ssd1306_init_resync(&commands, config);
	ssd1306_init_dark(&commands, config);
	ssd1306_init_registers(&commands, config, config->contrast, config->home_line,
			       config->chip->columns - 1);
	KUNIT_ASSERT_LE(test, commands.len, SSD1306_MAX_COMMANDS);
}

static void random_nodes_are_refused_or_usable(struct kunit *test)
{
	static const struct ssd1306_variant *const variants[] = {
		&ssd1305_panel, &ssd1306_panel, &ssd1309_panel, &ssd1315_panel, &sh1106_panel,
		&sh1107_panel, &ssd1305_mainline, &ssd1306_mainline, &ssd1307_mainline,
		&ssd1309_mainline, &sh1106_mainline,
	};
	static const char *const names[] = {
		"solomon,width", "solomon,height", "solomon,col-offset", "solomon,page-offset",
		"solomon,com-offset", "solomon,prechargep1", "solomon,prechargep2",
		"solomon,dclk-div", "solomon,dclk-frq", "solomon,vcomh", "solomon,iref-microamp",
		"solomon,charge-pump-microvolt", "solomon,lookup-table", "solomon,com-lrremap",
		"default-brightness", "rotation", "width-mm", "height-mm",
		"buswidth", "buswidth", "width", "height", "rotate",
	};
	const unsigned int rounds = 3000;
	unsigned int round, i, accepted = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 1306);
	for (round = 0; round < rounds; round++) {
		struct property_entry node[5] = {};
		struct ssd1306_complaint complaint;
		struct ssd1306_config config;
		bool named = false;

		for (i = below(&random, ARRAY_SIZE(node)); i--;) {
			const char *name = names[below(&random, ARRAY_SIZE(names))];

			node[i] = below(&random, 12) ?
					  PROPERTY_ENTRY_U32(name, random_value(&random)) :
					  PROPERTY_ENTRY_BOOL(name);
		}

		if (!try_parse(test, &config, variants[round % ARRAY_SIZE(variants)], node,
			       &complaint)) {
			expect_usable(test, &config);
			accepted++;
			continue;
		}
		for (i = 0; node[i].name; i++)
			named |= str_has_prefix(complaint.text, node[i].name);
		KUNIT_ASSERT_TRUE_MSG(test, named, "round %u: %s", round, complaint.text);
	}
	KUNIT_EXPECT_TRUE(test, accepted > rounds / 5 && accepted < rounds - rounds / 5);
}

static struct kunit_case config_cases[] = {
	KUNIT_CASE_PARAM(refuses_with_a_reason, refusals_gen_params),
	KUNIT_CASE(mainline_tree_gets_a_warning),
	KUNIT_CASE(adapted_fbtft_node_keeps_its_wiring),
	KUNIT_CASE(fbtft_node_hears_what_is_ignored),
	KUNIT_CASE(default_page_offset),
	KUNIT_CASE_PARAM(frame_rate, rates_gen_params),
	KUNIT_CASE(random_nodes_are_refused_or_usable),
	{ }
};

static struct kunit_suite config_suite = { .name = "config", .test_cases = config_cases };
kunit_test_suite(config_suite);

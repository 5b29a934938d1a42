// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"
#include "chip/lookalike.c"

static void names_what_was_meant(struct kunit *test)
{
	static const char *const pairs[][2] = {
		{ "solomon,rotation", "rotation" }, { "rotate", "rotation" },
		{ "solomon,rotate", "rotation" }, { "width", "solomon,width" },
		{ "sinowealth,height", "solomon,height" }, { "solomon,heigth", "solomon,height" },
		{ "solomon,col_offset", "solomon,col-offset" },
		{ "solomon,column-offset", "solomon,col-offset" },
		{ "Solomon,COM-invdir", "solomon,com-invdir" }, { "com-seq", "solomon,com-seq" },
		{ "solomon,dclk-freq", "solomon,dclk-frq" }, { "solomon,width-mm", "width-mm" },
		{ "solomon,contrast", "default-brightness" }, { "rst-gpios", "reset-gpios" },
		{ "solomon,reset-gpios", "reset-gpios" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(pairs); i++)
		KUNIT_EXPECT_STREQ(test, ssd1306_lookalike(pairs[i][0], false) ?: pairs[i][0],
				   pairs[i][1]);
}

static void leaves_the_others_alone(struct kunit *test)
{
	static const char *const names[] = {
		"compatible", "reg", "name", "status", "label", "phandle", "linux,phandle", "pwms",
		"pinctrl-0", "spi-max-frequency", "rd-gpios", "cs-gpios", "reset-gpio", "led-gpios",
		"solomon,com-offset", "vcc-supply", "ti,spi-wdelay", "acme,id", "acme,res",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		KUNIT_EXPECT_NULL_MSG(test, ssd1306_lookalike(names[i], false), "%s", names[i]);
	KUNIT_EXPECT_NULL(test, ssd1306_lookalike("width", true));
}

static struct kunit_case lookalike_cases[] = {
	KUNIT_CASE(names_what_was_meant),
	KUNIT_CASE(leaves_the_others_alone),
	{ }
};

static struct kunit_suite lookalike_suite = { .name = "lookalike", .test_cases = lookalike_cases };
kunit_test_suite(lookalike_suite);

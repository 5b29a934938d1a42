// SPDX-License-Identifier: GPL-2.0-only
/* The planner beside an exhaustive search, on frames small enough for one. */

#include "exhaustive.h"
#include "ssd1306_plan.h"
#include "support.h"

#define FRAMES		250
#define MAX_CHANGES	6

static const struct ssd1306_layout layout = { .columns = 20, .pages = 3, .stride = 24 };

static const struct setting {
	const char *name;
	struct ssd1306_cost cost;
	bool has_window;
} settings[] = {
	{ "I2C", { 9, 20, 128 }, true },
	{ "I2C, page mode only", { 9, 20, 128 }, false },
	{ "SPI", { 8, 150, 4096 }, true },
	{ "SPI, page mode only", { 8, 150, 4096 }, false },
};

KUNIT_ARRAY_PARAM_DESC(settings, settings, name);

/* Up to three small blots, with holes in them. */
static u64 random_changes(struct rnd_state *random, u8 *image)
{
	unsigned int blots, x, page;
	u64 changed = 0;

	memset(image, 0, ssd1306_image_size(&layout));
	for (blots = 1 + below(random, 3); blots; blots--) {
		unsigned int left = below(random, layout.columns);
		unsigned int top = below(random, layout.pages);
		unsigned int right = min(left + below(random, 3), layout.columns - 1);
		unsigned int bottom = min(top + below(random, 2), layout.pages - 1);

		for (x = left; x <= right; x++) {
			for (page = top; page <= bottom; page++) {
				if (hweight64(changed) == MAX_CHANGES || !below(random, 4))
					continue;
				image[page * layout.stride + x] = 1;
				changed |= BIT_ULL(page * layout.columns + x);
			}
		}
	}
	return changed;
}

static void follow(struct ssd1306_link *link, const struct ssd1306_route *route)
{
	unsigned int i;

	for (i = 0; i < route->count; i++) {
		struct ssd1306_commands commands = {};

		ssd1306_cursor_seek(&link->cursor, &layout, &route->writes[i], &commands);
		ssd1306_cursor_advance(&link->cursor, &layout, route->writes[i].len);
	}
}

static void within_five_percent(struct kunit *test)
{
	const struct setting *setting = test->param_value;
	struct ssd1306_link link = { layout, setting->cost, .has_window = setting->has_window };
	u8 *old = allocate(test, ssd1306_image_size(&layout));
	u8 *new = allocate(test, ssd1306_image_size(&layout));
	struct ssd1306_plan *plan = allocate(test, sizeof(*plan));
	unsigned int frame, planned = 0, least = 0, misses = 0, worst = 0;
	struct ssd1306_commands commands = {};
	struct rnd_state random;

	prandom_seed_state(&random, 4);
	ssd1306_cursor_reset(&link.cursor, &layout, link.has_window, &commands);

	/* Each frame starts from wherever the last one left the cursor. */
	for (frame = 0; frame < FRAMES; frame++) {
		u64 changed = random_changes(&random, new);
		unsigned int cost, best;

		ssd1306_plan(plan, &link, old, new);
		cost = plan->route.cost;
		best = exhaustive_cost(&link, changed, cost + 1);
		KUNIT_ASSERT_LE_MSG(test, best, cost, "the search missed the plan of frame %u",
				    frame);

		planned += cost;
		least += best;
		misses += cost * 100 > best * 105;
		worst = max(worst, best ? (cost - best) * 100 / best : 0);
		follow(&link, &plan->route);
	}

	kunit_info(test, "%u bit times against %u; %u of %u frames over 5%%, the worst by %u%%\n",
		   planned, least, misses, FRAMES, worst);
	KUNIT_EXPECT_LE(test, planned * 100, least * 105);
}

static struct kunit_case optimum_cases[] = {
	KUNIT_CASE_PARAM(within_five_percent, settings_gen_params),
	{ }
};

static struct kunit_suite optimum_suite = { .name = "optimum", .test_cases = optimum_cases };
kunit_test_suite(optimum_suite);

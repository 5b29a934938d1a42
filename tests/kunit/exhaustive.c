// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cheapest way to write some bytes, as a shortest path through the chip's
 * states. A step is one data byte or one addressing command, with any operands
 * and in any order. It shares with the planner the rules of what may be sent and
 * what that costs, but no idea of a good plan.
 */

#include <linux/bitops.h>
#include <linux/hashtable.h>
#include <linux/vmalloc.h>

#include "exhaustive.h"

#define MAX_NODES	400000
#define MAX_COST	2048

enum transfer { NO_TRANSFER, COMMANDS, DATA };

struct state {
	u64 unwritten;
	union {
		struct {
			struct ssd1306_cursor cursor;
			u8 transfer;
		};
		u64 chip;
	};
};

struct node {
	struct state state;
	unsigned int cost;
	struct hlist_node known, queued;
};

struct exhaustive {
	struct kunit *test;
	const struct ssd1306_link *link;
	unsigned int bound, node_count;
	DECLARE_HASHTABLE(known, 15);
	/* By the least that a plan through the node can cost */
	struct hlist_head queue[MAX_COST];
	struct node nodes[MAX_NODES];
};

/* Return: the state's node, unless the state was reached as cheaply before. */
static struct node *remember(struct exhaustive *search, const struct state *state,
			     unsigned int cost)
{
	const u64 key = state->unwritten * GOLDEN_RATIO_64 + state->chip;
	struct node *node;

	hash_for_each_possible(search->known, node, known, key) {
		if (node->state.unwritten != state->unwritten || node->state.chip != state->chip)
			continue;
		if (node->cost <= cost)
			return NULL;
		hlist_del_init(&node->queued);
		node->cost = cost;
		return node;
	}

	if (search->node_count == MAX_NODES)
		KUNIT_FAIL_AND_ABORT(search->test, "the frame is too large to search");
	node = &search->nodes[search->node_count++];
	*node = (struct node){ *state, cost };
	hash_add(search->known, &node->known, key);
	return node;
}

static bool needs_a_command(const struct ssd1306_layout *layout, const struct state *state)
{
	const struct ssd1306_axis *column = &state->cursor.column, *page = &state->cursor.page;
	u64 passed = 0;
	unsigned int y;

	if (column->at == SSD1306_NOWHERE || page->at == SSD1306_NOWHERE)
		return true;

	if (state->cursor.mode == SSD1306_PAGED)
		passed = GENMASK_ULL(layout->columns - 1, column->at) << page->at * layout->columns;
	else
		for (y = page->first; y <= page->last; y++)
			passed |= GENMASK_ULL(column->last, column->first) << y * layout->columns;
	return state->unwritten & ~passed;
}

/* Without a window, each other page takes a command and a transfer of its own. */
static unsigned int cost_of_pages(const struct ssd1306_link *link, const struct state *state)
{
	const unsigned int columns = link->layout.columns;
	unsigned int page, others = 0, transfers;
	bool here = false;

	for (page = 0; page < link->layout.pages; page++) {
		if (!(state->unwritten >> page * columns & GENMASK_ULL(columns - 1, 0)))
			continue;
		if (page == state->cursor.page.at)
			here = true;
		else
			others++;
	}

	transfers = 2 * others;
	if (here && state->transfer != DATA)
		transfers++;
	else if (state->transfer == COMMANDS)
		transfers--;
	return others * link->cost.byte + transfers * link->cost.transfer;
}

/* What no plan from @state can avoid. No step lowers this by more than it costs. */
static unsigned int still_to_pay(const struct ssd1306_link *link, const struct state *state)
{
	unsigned int overhead = state->transfer == DATA ? 0 : link->cost.transfer;

	if (!state->unwritten)
		return 0;

	if (needs_a_command(&link->layout, state))
		overhead = (state->cursor.mode == SSD1306_PAGED ? 1 : 3) * link->cost.byte +
			   (state->transfer == COMMANDS ? 1 : 2) * link->cost.transfer;
	if (!link->has_window)
		overhead = max(overhead, cost_of_pages(link, state));
	return hweight64(state->unwritten) * link->cost.byte + overhead;
}

static void reach(struct exhaustive *search, const struct state *state, unsigned int cost)
{
	unsigned int least = cost + still_to_pay(search->link, state);
	struct node *node = least < search->bound ? remember(search, state, cost) : NULL;

	if (node)
		hlist_add_head(&node->queued, &search->queue[least]);
}

static void send(struct exhaustive *search, const struct node *from, struct state *to,
		 enum transfer transfer, unsigned int bytes)
{
	const struct ssd1306_cost *price = &search->link->cost;

	to->transfer = transfer;
	reach(search, to, from->cost + bytes * price->byte +
			  (from->state.transfer == transfer ? 0 : price->transfer));
}

static void send_data(struct exhaustive *search, const struct node *from)
{
	const struct ssd1306_layout *layout = &search->link->layout;
	struct state to = from->state;

	if (to.cursor.column.at == SSD1306_NOWHERE || to.cursor.page.at == SSD1306_NOWHERE)
		return;

	to.unwritten &= ~BIT_ULL(to.cursor.page.at * layout->columns + to.cursor.column.at);
	ssd1306_cursor_advance(&to.cursor, layout, 1);
	send(search, from, &to, DATA, 1);
}

static void send_command(struct exhaustive *search, const struct node *from,
			 const struct ssd1306_write *write)
{
	struct ssd1306_commands commands;
	struct state to = from->state;

	commands.len = 0;
	ssd1306_cursor_seek(&to.cursor, &search->link->layout, write, &commands);
	if (commands.len)
		send(search, from, &to, COMMANDS, commands.len);
}

static void send_ranges(struct exhaustive *search, const struct node *from, bool of_columns)
{
	const struct ssd1306_layout *layout = &search->link->layout;
	const unsigned int size = of_columns ? layout->columns : layout->pages;
	struct ssd1306_write write = {
		.mode = from->state.cursor.mode, .left = SSD1306_NOWHERE, .top = SSD1306_NOWHERE
	};
	u8 *first = of_columns ? &write.left : &write.top;
	u8 *last = of_columns ? &write.right : &write.bottom;
	struct state rest = from->state;

	/* A window replaces all of its axis, so states that differ only there lead the same way. */
	if (write.mode != SSD1306_PAGED) {
		*(of_columns ? &rest.cursor.column : &rest.cursor.page) =
			(struct ssd1306_axis){ .first = SSD1306_NOWHERE };
		if (!remember(search, &rest, from->cost))
			return;
	}

	for (*first = 0; *first < size; ++*first)
		for (*last = write.mode == SSD1306_PAGED ? size - 1 : *first; *last < size; ++*last)
			send_command(search, from, &write);
}

static void send_everything(struct exhaustive *search, const struct node *from)
{
	struct ssd1306_write write = { .left = SSD1306_NOWHERE, .top = SSD1306_NOWHERE };

	send_data(search, from);
	send_ranges(search, from, true);
	send_ranges(search, from, false);
	for (; search->link->has_window && write.mode < SSD1306_MODE_COUNT; write.mode++)
		send_command(search, from, &write);
}

/* Return: the least cost, or @bound if nothing is cheaper than that. */
unsigned int exhaustive_cost(struct exhaustive *search, const struct ssd1306_link *link,
			     u64 changed, unsigned int bound)
{
	const struct state start = { .unwritten = changed, .cursor = link->cursor };
	unsigned int least;

	KUNIT_ASSERT_LE(search->test, bound, MAX_COST);
	search->link = link;
	search->bound = bound;
	search->node_count = 0;
	hash_init(search->known);
	memset(search->queue, 0, sizeof(search->queue));
	reach(search, &start, 0);

	for (least = 0; least < bound; least++) {
		while (!hlist_empty(&search->queue[least])) {
			struct node *node = hlist_entry(search->queue[least].first, struct node,
							queued);

			if (!node->state.unwritten)
				return node->cost;
			hlist_del_init(&node->queued);
			send_everything(search, node);
		}
	}
	return bound;
}

KUNIT_DEFINE_ACTION_WRAPPER(free_search, vfree, const void *);

struct exhaustive *exhaustive_create(struct kunit *test)
{
	struct exhaustive *search = vmalloc(sizeof(*search));

	KUNIT_ASSERT_NOT_NULL(test, search);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_search, search), 0);
	search->test = test;
	return search;
}

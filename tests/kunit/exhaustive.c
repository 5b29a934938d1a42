// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cheapest plan, found by trying every sequence of writes: each mode, each
 * window whose edges are changed columns and pages, the window that holds, and
 * each length. Windows may overlap, and a write may stop or start in mid-window.
 */

#include <linux/bitmap.h>
#include <linux/minmax.h>

#include "exhaustive.h"

struct search {
	const struct ssd1306_link *link;
	unsigned long columns, pages;
	unsigned int best;
};

static void search_from(struct search *search, const struct ssd1306_cursor *cursor, u64 changed,
			unsigned int spent);

static void try_lengths(struct search *search, struct ssd1306_cursor cursor,
			const struct ssd1306_write *write, u64 changed, unsigned int spent)
{
	const struct ssd1306_link *link = search->link;
	struct ssd1306_commands commands;
	unsigned int len, left = hweight64(changed);

	commands.len = 0;
	ssd1306_cursor_seek(&cursor, &link->layout, write, &commands);
	spent += ssd1306_cost_of(&link->cost, commands.len);

	for (len = 1; spent + ssd1306_cost_of(&link->cost, len - 1 + left) < search->best; len++) {
		u64 byte;

		if (cursor.column.at == SSD1306_NOWHERE || cursor.page.at == SSD1306_NOWHERE)
			return;
		byte = BIT_ULL(cursor.page.at * link->layout.columns + cursor.column.at);
		ssd1306_cursor_advance(&cursor, &link->layout, 1);
		if (!(changed & byte))
			continue;

		changed &= ~byte;
		search_from(search, &cursor, changed, spent + ssd1306_cost_of(&link->cost, len));
		if (!--left)
			return;
	}
}

/* Step through the ranges between set bits, after the "leave it" that @first starts as. */
static bool next_range(unsigned long edges, u8 mode, u8 *first, u8 *last)
{
	if (*first != SSD1306_NOWHERE && mode != SSD1306_PAGED) {
		*last = find_next_bit(&edges, BITS_PER_LONG, *last + 1);
		if (*last < BITS_PER_LONG)
			return true;
	}
	*first = find_next_bit(&edges, BITS_PER_LONG, (u8)(*first + 1));
	*last = *first;
	return *first < BITS_PER_LONG;
}

static void search_from(struct search *search, const struct ssd1306_cursor *cursor, u64 changed,
			unsigned int spent)
{
	struct ssd1306_write write;

	if (!changed)
		search->best = min(search->best, spent);
	if (spent + ssd1306_cost_of(&search->link->cost, hweight64(changed)) >= search->best)
		return;

	for (write.mode = search->link->has_window ? 0 : SSD1306_PAGED;
	     write.mode < SSD1306_MODE_COUNT; write.mode++) {
		write.left = SSD1306_NOWHERE;
		do {
			write.top = SSD1306_NOWHERE;
			do
				try_lengths(search, *cursor, &write, changed, spent);
			while (next_range(search->pages, write.mode, &write.top, &write.bottom));
		} while (next_range(search->columns, write.mode, &write.left, &write.right));
	}
}

/* Return: the least cost, or @bound if nothing is cheaper than that. */
unsigned int exhaustive_cost(const struct ssd1306_link *link, u64 changed, unsigned int bound)
{
	struct search search = { .link = link, .best = bound };
	unsigned int i;

	for (i = 0; i < 64; i++) {
		if (changed & BIT_ULL(i)) {
			search.columns |= BIT(i % link->layout.columns);
			search.pages |= BIT(i / link->layout.columns);
		}
	}
	search_from(&search, &link->cursor, changed, 0);
	return search.best;
}

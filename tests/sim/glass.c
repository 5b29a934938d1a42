// SPDX-License-Identifier: GPL-2.0-only
/* What an eye would see: the way from a RAM bit, through SEG and COM lines, to a pixel. */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "model.h"

bool model_is_lit(const struct model *model)
{
	if (!model->vdd || !model->drive || model->unplugged || !model->regs[DISPLAY_ON])
		return false;
	if (model_is(model, SSD1307))
		return model->pwm_running;
	return model->glass.external_vcc || model_pump_runs(model);
}

void model_note_light(struct model *model)
{
	bool lit = model_is_lit(model);

	model->count.blinks += model->was_lit && !lit;
	if (model->was_lit != lit) {
		if (lit && model->count.blinks)
			model->count.longest_dark_ns = max(model->count.longest_dark_ns,
							   ktime_get() - model->count.switched_at);
		model->count.switched_at = ktime_get();
		model_note_glass(model);
	}
	model->was_lit = lit;
}

/* A history that is full takes no more, which its reader is told. */
void model_note_glass(struct model *model)
{
	struct history *history = model->history;
	u8 *state;

	if (!history || history->count == MAX_STATES)
		return;

	state = history->states[history->count];
	model_render(model, state);
	if (!history->count || memcmp(state, state - sizeof(*history->states), model_size(model)))
		history->count++;
}

u64 model_frame_ns(const struct model *model)
{
	const u8 *regs = model->regs;
	u32 phases = (regs[PRECHARGE] >> 4) + (regs[PRECHARGE] & 0x0f);
	u32 clocks = ((regs[CLOCK] & 0x0f) + 1) * (phases + model->chip->row_clocks) *
		     (regs[MULTIPLEX] + 1);

	return div_u64((u64)clocks * NSEC_PER_MSEC, model->chip->oscillator_khz);
}

static u32 scroll_steps(const struct model *model)
{
	u32 frames = model->chip->scroll_frames[model->scroll.interval];

	if (!model->regs[SCROLLING] || !frames)
		return 0;
	return div64_u64(ktime_get() - model->scroll.since, frames * model_frame_ns(model));
}

/* How far up the SEG lines the byte is stored that a scroll has brought to a line. */
static unsigned int scroll_distance(const struct model *model, unsigned int page, u32 steps)
{
	const struct scroll *scroll = &model->scroll;
	unsigned int columns = model->chip->columns;
	unsigned int moved = steps * scroll->columns_per_step % columns;
	bool right = scroll->opcode == 0x26 || scroll->opcode == 0x29;

	if (page < scroll->first_page || page > scroll->last_page)
		return 0;
	/* "Right" is towards higher columns. */
	return right == model->regs[SEGMENT_REMAP] ? moved : columns - moved;
}

void model_stop_scroll(struct model *model)
{
	unsigned int columns = model->chip->columns, page, segment;
	u32 steps = scroll_steps(model);
	u8 before[MAX_SEGMENTS];

	if (!model->regs[SCROLLING])
		return;

	for (page = 0; page < model->chip->pages; page++) {
		unsigned int distance = scroll_distance(model, page, steps);

		memcpy(before, model->ram[page], columns);
		for (segment = 0; segment < columns; segment++) {
			model->ram[page][segment] = before[(segment + distance) % columns];
			if (model->provenance[page][segment] == WRITTEN)
				model->provenance[page][segment] = SCROLLED;
		}
	}
	model->regs[SCROLLING] = 0;
}

static unsigned int pad_of_slot(unsigned int slot, u8 com_pins)
{
	unsigned int pad = com_pins & 0x10 ? slot / 2 + slot % 2 * 32 : slot;

	return com_pins & 0x20 ? pad ^ 32 : pad;
}

static unsigned int slot_of_pad(unsigned int pad, u8 com_pins)
{
	if (com_pins & 0x20)
		pad ^= 32;
	return com_pins & 0x10 ? pad % 32 * 2 + pad / 32 : pad;
}

/* The RAM line that a scan slot shows, or -1 if it stays dark. */
static int line_of_slot(const struct model *model, unsigned int slot)
{
	const u8 *regs = model->regs;
	unsigned int coms = model->chip->coms, last = regs[MULTIPLEX];
	unsigned int line = ((regs[COM_REVERSE] ? last - slot : slot) + regs[COM_OFFSET]) % coms;

	if (line > last)
		return -1;
	return ((regs[ZOOM] ? line / 2 : line) + regs[START_LINE]) % coms;
}

/* The RAM row behind row @y of the glass, or -1. Glass is upright with A1 and C8. */
static int ram_row(const struct model *model, unsigned int y, u32 steps)
{
	const struct glass *glass = &model->glass;
	unsigned int slot = glass->first_slot + glass->height - 1 - y;
	int top = model->regs[AREA_TOP], rows = model->regs[AREA_ROWS];
	int row;

	/* The SH1107's rows are its SEG lines, and its glass is upright with A0 and C0. */
	if (model_is(model, SH1107)) {
		row = glass->first_segment + y;
		return model->regs[SEGMENT_REMAP] ? 127 - row : row;
	}

	row = line_of_slot(model, slot_of_pad(pad_of_slot(slot, glass->com_wiring),
					      model->regs[COM_PINS]));
	if (steps && row >= top && row < top + rows)
		row = top + (row - top + steps * model->scroll.rows_per_step) % rows;
	return row < model->chip->pages * 8 ? row : -1;
}

/* The place in a RAM page behind column @x of the glass, or -1. */
static int ram_place(const struct model *model, unsigned int x)
{
	if (model_is(model, SH1107))
		return line_of_slot(model, model->glass.first_slot + x);
	return model->glass.first_segment + model->glass.width - 1 - x;
}

bool model_shows_junk(const struct model *model)
{
	int x, y, page = -1;

	for (y = 0; y < model->glass.height; y++) {
		int row = ram_row(model, y, 0);

		if (row < 0 || row / 8 == page)
			continue;
		page = row / 8;
		for (x = 0; x < model->glass.width; x++) {
			int place = ram_place(model, x);

			if (place >= 0 && model->provenance[page][place] == JUNK)
				return true;
		}
	}
	return false;
}

/* Draw the glass as the body of a PBM file, where a set bit is a dark pixel. */
void model_render(const struct model *model, u8 *rows)
{
	const unsigned int width = model->glass.width, columns = model->chip->columns;
	const bool all_on = model->regs[ALL_ON], inverse = model->regs[INVERSE];
	const unsigned int pitch = DIV_ROUND_UP(width, 8);
	const u32 steps = scroll_steps(model);
	s16 places[MAX_SEGMENTS];
	unsigned int x, y;

	memset(rows, 0xff, model_size(model));
	if (!model_is_lit(model))
		return;

	for (x = 0; x < width; x++)
		places[x] = ram_place(model, x);

	for (y = 0; y < model->glass.height; y++, rows += pitch) {
		int row = ram_row(model, y, steps);
		unsigned int distance;

		if (row < 0)
			continue;
		distance = steps ? scroll_distance(model, row / 8, steps) : 0;
		for (x = 0; x < width; x++) {
			u8 byte = model->ram[row / 8][(places[x] + distance) % columns];

			if (places[x] >= 0 && (all_on || (byte >> row % 8 & 1) != inverse))
				rows[x / 8] &= ~(0x80 >> x % 8);
		}
	}
}

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef VPANEL_MODEL_H
#define VPANEL_MODEL_H

/*
 * A controller and its glass, from the datasheets. Nothing here comes from the
 * driver, so that one mistake cannot sit on both sides.
 */

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/types.h>

#define MAX_SEGMENTS	132
#define MAX_PAGES	16
#define MAX_ARGUMENTS	7

#define SSD1305		BIT(0)
#define SSD1306		BIT(1)
/* A later revision, with AD and more pump voltages */
#define SSD1306B	BIT(2)
#define SSD1307		BIT(3)
#define SSD1309		BIT(4)
#define SSD1315		BIT(5)
#define SH1106		BIT(6)
#define SH1107		BIT(7)

#define ANY_SSD1306	(SSD1306 | SSD1306B)
#define SCROLLERS	(SSD1305 | ANY_SSD1306 | SSD1309 | SSD1315)
#define SOLOMON		(SCROLLERS | SSD1307)
#define SINO		(SH1106 | SH1107)
#define ANY_CHIP	(SOLOMON | SINO)

enum reg {
	DISPLAY_ON, CONTRAST, SEGMENT_REMAP, COM_REVERSE, MULTIPLEX, COM_OFFSET, START_LINE,
	COM_PINS, CLOCK, PRECHARGE, VCOMH, PUMP, DC_DC, PUMP_VOLTAGE, IREF, INVERSE, ALL_ON,
	MODE, FIRST_COLUMN, LAST_COLUMN, FIRST_PAGE, LAST_PAGE, COLUMN, PAGE,
	SCROLLING, AREA_TOP, AREA_ROWS, LOCKED, FADE, ZOOM,
	MASTER, COLOR_MODE, BANK_BRIGHTNESS, PULSE_0, PULSE_A, PULSE_B, PULSE_C,
	REGISTER_COUNT
};

enum { HORIZONTAL_MODE, VERTICAL_MODE, PAGE_MODE };

struct register_info {
	const char *name;
	/* The chips that have it, the bits that it has, and its usual reset value */
	u8 chips, bits, reset;
};

struct chip {
	const char *name;
	u8 id;
	u8 columns, pages, coms;
	u8 contrast, clock, vcomh;
	u16 oscillator_khz, row_clocks;
	u16 scroll_frames[8];
	u32 spi_hz, reset_ns, cycle_ns, pulse_ns;
};

/* How a module is built. */
struct glass {
	u32 width, height;
	/* The lowest SEG line, and the lowest scan slot, that reach it */
	u32 first_segment, first_slot;
	/* The DA argument that matches its COM wiring */
	u32 com_wiring;
	bool external_vcc;
	/* A clone that has no 20, 21 or 22, and so runs their arguments as commands */
	bool page_only;
	/* It wants RES# low for 10 ms, and is deaf for 50 ms after that. */
	bool wakes_slowly;
	bool has_reset, switched_vdd, switched_drive;
};

struct scroll {
	u8 opcode, first_page, last_page, interval, columns_per_step, rows_per_step;
	ktime_t since;
};

/* What each RAM byte holds: a driver's data, or else why not */
enum provenance { WRITTEN, JUNK, SCROLLED };

/* Every state that the glass has gone through, each as the body of a PBM file */
#define MAX_STATES	256

struct history {
	unsigned int count;
	u8 states[MAX_STATES][MAX_PAGES * 8 * DIV_ROUND_UP(MAX_SEGMENTS, 8)];
};

struct model {
	const struct chip *chip;
	struct glass glass;
	u8 regs[REGISTER_COUNT];
	u8 ram[MAX_PAGES][MAX_SEGMENTS];
	u8 provenance[MAX_PAGES][MAX_SEGMENTS];
	struct scroll scroll;

	/* The command that is being received */
	const struct command *command;
	u8 opcode, arguments[MAX_ARGUMENTS], argument_count;

	/* Where the sheets leave the pointer open, using it is a breach. */
	bool column_undefined, page_undefined;
	/* The bits of the column that nibble commands have set since the last data byte */
	u8 nibbles;

	bool vdd, drive, in_reset, dc, pwm_running;
	bool needs_reset, was_lit, lit_by_driver;
	ktime_t vdd_since, drive_since, reset_since, pump_on_since, pump_off_since;

	/* Faults. A driver is not blamed for what it cannot know or cannot help. */
	bool wire_dead, unplugged, wedged, command_was_cut;
	bool disturbed, resynced;
	unsigned int bytes_since_resync;
	int cut_after;

	struct {
		u64 bit_times, transactions, longest_hold, command_bytes, data_bytes;
		u64 breaches, excused, blinks, resets, cuts, power_cuts, model_ns;
		u64 changed_at, longest_still_ns, pinned_transactions, stacked_messages;
		u64 switched_at, longest_dark_ns;
	} count;
	/* NULL unless it is being recorded */
	struct history *history;
	/* This transaction has given the RAM or the start line a new value. */
	bool changed;
	ktime_t last_byte_at;
	/* How long the CPU had been idle by then, so that the benchmark can leave that out */
	u64 last_byte_idle_us;
	char first_breach[96];
};

static inline bool model_is(const struct model *model, u8 chips)
{
	return model->chip->id & chips;
}

/* The bytes that model_render() fills */
static inline size_t model_size(const struct model *model)
{
	return DIV_ROUND_UP(model->glass.width, 8) * model->glass.height;
}

/* chips.c */
extern const struct register_info register_info[REGISTER_COUNT];
const struct chip *find_chip(const char *name);

/* model.c */
void model_init(struct model *model, const struct chip *chip, const struct glass *glass);
__printf(2, 3) void breach(struct model *model, const char *format, ...);
void model_reset_registers(struct model *model);
void model_lose_power(struct model *model);
void model_receive(struct model *model, bool is_data, u8 byte);
void model_count_transaction(struct model *model, u64 bit_times);

/* commands.c */
void model_command_byte(struct model *model, u8 byte);

/* supplies.c */
void model_set_vdd(struct model *model, bool on);
void model_set_drive(struct model *model, bool on);
void model_set_reset(struct model *model, bool high);
void model_set_dc(struct model *model, bool high);
bool model_is_waking(const struct model *model);
void model_check_dc_dc_settled(struct model *model);
void model_check_drive_settled(struct model *model, const char *what);
bool model_pump_runs(const struct model *model);

/* glass.c */
bool model_is_lit(const struct model *model);
void model_note_glass(struct model *model);
void model_note_light(struct model *model);
bool model_shows_junk(const struct model *model);
void model_stop_scroll(struct model *model);
void model_render(const struct model *model, u8 *rows);
u64 model_frame_ns(const struct model *model);

/* faults.c */
bool model_wire_carries(struct model *model);
int model_inject(struct model *model, const char *fault, const char *argument);

#endif /* VPANEL_MODEL_H */

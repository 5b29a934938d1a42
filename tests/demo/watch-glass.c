// SPDX-License-Identifier: GPL-2.0-only
/*
 * watch-glass: keep the virtual panel drawn at the top of the terminal, and
 * leave the lines below it to scroll. It goes into the background once that is set up.
 */

#include "picture.h"

#define GLASS		"/sys/kernel/debug/virtual-panel/rig/0/glass"
#define COLOURS		"\033[38;5;117;48;5;16m"
#define FRAME_MS	50
/* Other programs may clear the screen. */
#define REPAINT_FRAMES	20
#define MIN_FREE_LINES	6

/* Half blocks look best, and braille needs a quarter of the room. */
struct cell {
	int width, height;
};

static char *put_cell(char *out, const struct picture *glass, struct cell cell, int x, int y)
{
	static const char *const halves[] = { " ", "\u2580", "\u2584", "\u2588" };
	static const __u8 dots[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };
	int bits = 0;

	if (cell.width == 1)
		return stpcpy(out, halves[glass->lit[y][x] | glass->lit[y + 1][x] << 1]);

	for (int i = 0; i < 8; i++)
		bits |= glass->lit[y + i / 2][x + i % 2] ? dots[i / 2][i % 2] : 0;
	return out + sprintf(out, "\xe2%c%c", 0xa0 | bits >> 6, 0x80 | (bits & 0x3f));
}

/* One write for the whole picture, so that other output cannot land inside it. */
static void paint(const struct picture *glass, const struct picture *old, struct cell cell)
{
	static char screen[MAX_SIDE * MAX_SIDE * 2];
	char *out = stpcpy(screen, "\0337" COLOURS);

	for (int y = 0; y < glass->height; y += cell.height) {
		if (old && !memcmp(glass->lit[y], old->lit[y], cell.height * MAX_SIDE))
			continue;
		out += sprintf(out, "\033[%dH", 1 + y / cell.height);
		for (int x = 0; x < glass->width; x += cell.width)
			out = put_cell(out, glass, cell, x, y);
	}
	out = stpcpy(out, "\033[m\0338");
	CHECK(write(STDOUT_FILENO, screen, out - screen) > 0);
}

int main(void)
{
	struct picture glass, old;
	struct cell cell = { 1, 2 };
	struct winsize size;
	int first_free;

	CHECK(!ioctl(STDOUT_FILENO, TIOCGWINSZ, &size));
	picture_read_pbm(&glass, GLASS);
	if (size.ws_col < glass.width || size.ws_row < glass.height / 2 + MIN_FREE_LINES)
		cell = (struct cell){ 2, 4 };

	first_free = (glass.height + cell.height - 1) / cell.height + 2;
	printf("\033[2J\033[%d;%dr\033[%dH", first_free, size.ws_row, first_free);
	fflush(stdout);
	CHECK(!daemon(0, 1));

	for (unsigned int frame = 0; true; frame++, old = glass) {
		picture_read_pbm(&glass, GLASS);
		if (frame % REPAINT_FRAMES == 0)
			paint(&glass, NULL, cell);
		else if (!picture_equal(&glass, &old))
			paint(&glass, &old, cell);
		sleep_ms(FRAME_MS);
	}
}

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef GUEST_FB_H
#define GUEST_FB_H

#include <linux/fb.h>

#include "panel.h"

/* A program's view of /dev/fbN, at any depth. */
struct fb {
	int fd;
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;
	__u8 *mapped;
};

/* Return: 0 or a negative errno. */
int fb_try_open(struct fb *fb, const struct panel *panel);
void fb_open(struct fb *fb, const struct panel *panel);
void fb_close(struct fb *fb);
/* Put @picture, in the framebuffer's format, into @bytes. */
void fb_encode(const struct fb *fb, const struct picture *picture, __u8 *bytes);
int fb_try_write(const struct fb *fb, const struct picture *picture);
void fb_map(struct fb *fb);
void fb_blank(const struct fb *fb, bool dark);

/* The console, on the panel. It starts empty, with no cursor. */
struct console {
	int fd;
	int columns, rows;
	int font_width, font_height;
	__u8 glyphs[256][32];
};

void console_open(struct console *console, const struct panel *panel);
void console_print(const struct console *console, const char *string);
/* Draw @string as the console would, from the start of that text row. */
void console_render(const struct console *console, struct picture *picture, int row,
		    const char *string);

#endif /* GUEST_FB_H */

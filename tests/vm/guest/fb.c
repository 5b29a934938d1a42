// SPDX-License-Identifier: GPL-2.0-only
/* fbdev and the console, as their users reach them. */

#include <linux/kd.h>

#include "fb.h"

int fb_try_open(struct fb *fb, const struct panel *panel)
{
	*fb = (struct fb){ .fd = panel_open_node(panel, "graphics/fb*") };
	if (fb->fd < 0)
		return -ENODEV;
	if (!ioctl(fb->fd, FBIOGET_FSCREENINFO, &fb->fix) &&
	    !ioctl(fb->fd, FBIOGET_VSCREENINFO, &fb->var))
		return 0;

	close(fb->fd);
	return -ENODEV;
}

void fb_open(struct fb *fb, const struct panel *panel)
{
	CHECK_EQ(fb_try_open(fb, panel), 0);
	CHECK_EQ(fb->var.xres, panel->width);
	CHECK_EQ(fb->var.yres, panel->height);
}

void fb_close(struct fb *fb)
{
	if (fb->mapped)
		munmap(fb->mapped, fb->fix.smem_len);
	close(fb->fd);
}

void fb_encode(const struct fb *fb, const struct picture *picture, __u8 *bytes)
{
	for (int y = 0; y < picture->height; y++, bytes += fb->fix.line_length) {
		for (int x = 0; x < picture->width; x++) {
			int lit = picture->lit[y][x];

			if (fb->var.bits_per_pixel == 32)
				((__u32 *)bytes)[x] = -lit;
			else if (fb->var.bits_per_pixel == 16)
				((__u16 *)bytes)[x] = -lit;
			else
				bytes[x / 8] = (bytes[x / 8] & ~(1 << x % 8)) | lit << x % 8;
		}
	}
}

int fb_try_write(const struct fb *fb, const struct picture *picture)
{
	ssize_t size = fb->fix.line_length * fb->var.yres;
	__u8 *bytes = calloc(size, 1);
	int ret;

	fb_encode(fb, picture, bytes);
	ret = pwrite(fb->fd, bytes, size, 0) == size ? 0 : -errno;
	free(bytes);
	return ret;
}

void fb_map(struct fb *fb)
{
	fb->mapped = mmap(NULL, fb->fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fb->fd, 0);
	CHECK(fb->mapped != MAP_FAILED);
}

void fb_blank(const struct fb *fb, bool dark)
{
	CHECK(!ioctl(fb->fd, FBIOBLANK, dark ? FB_BLANK_POWERDOWN : FB_BLANK_UNBLANK));
}

void console_open(struct console *console, const struct panel *panel)
{
	const char *node = find_path(text("%s/graphics/fb*", panel->device));
	struct fb_con2fbmap map = { .console = 1 };
	struct console_font_op font = {
		.op = KD_FONT_OP_GET, .width = 8, .height = 32, .charcount = 256,
		.data = (__u8 *)console->glyphs,
	};
	struct winsize size;
	struct fb fb;

	fb_open(&fb, panel);
	map.framebuffer = strtoul(basename(node) + strlen("fb"), NULL, 10);
	CHECK(!ioctl(fb.fd, FBIOPUT_CON2FBMAP, &map));
	fb_close(&fb);

	console->fd = open("/dev/tty1", O_RDWR | O_NOCTTY);
	CHECK(!ioctl(console->fd, KDFONTOP, &font) && !ioctl(console->fd, TIOCGWINSZ, &size));
	console->font_width = font.width;
	console->font_height = font.height;
	console->columns = size.ws_col;
	console->rows = size.ws_row;
	console_print(console, "\033c\033[?25l");
}

void console_print(const struct console *console, const char *string)
{
	CHECK_EQ(write(console->fd, string, strlen(string)), strlen(string));
}

void console_render(const struct console *console, struct picture *picture, int row,
		    const char *string)
{
	for (int left = 0; *string; string++, left += console->font_width)
		picture_glyph(picture, left, row * console->font_height,
			      console->glyphs[(__u8)*string], console->font_width,
			      console->font_height);
}

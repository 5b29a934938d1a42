// SPDX-License-Identifier: GPL-2.0-only
/* Draw a disc in a frame, through mmap. Its one argument is the framebuffer. */

#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/fb.h>

#define WHITE	0xffffff

static bool is_lit(int x, int y, int width, int height)
{
	int radius = (width < height ? width : height) / 3;
	int dx = x - width / 2, dy = y - height / 2;

	return x == 0 || y == 0 || x == width - 1 || y == height - 1 ||
	       dx * dx + dy * dy < radius * radius;
}

int main(int argc, char **argv)
{
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;
	__u32 *pixels;
	int fd;

	if (argc != 2)
		errx(2, "usage: disc /dev/fbN");

	fd = open(argv[1], O_RDWR);
	if (fd < 0 || ioctl(fd, FBIOGET_FSCREENINFO, &fix) || ioctl(fd, FBIOGET_VSCREENINFO, &var))
		err(1, "%s", argv[1]);
	if (var.bits_per_pixel != 32)
		errx(1, "%s is not 32 bits deep: see the module's fbdev_bpp", argv[1]);

	pixels = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (pixels == MAP_FAILED)
		err(1, "mmap");

	/* The driver notices the stores by itself, and sends what has changed. */
	for (__u32 y = 0; y < var.yres; y++) {
		__u32 *row = pixels + y * fix.line_length / sizeof(*pixels);

		for (__u32 x = 0; x < var.xres; x++)
			row[x] = is_lit(x, y, var.xres, var.yres) ? WHITE : 0;
	}

	munmap(pixels, fix.smem_len);
	close(fd);
	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/* orbit SECONDS: a small DRM client that flips a spinning cube onto the first card. */

#include <math.h>
#include <sys/param.h>

#include "kms.h"

struct point {
	int x, y;
};

static void draw_line(struct picture *picture, struct point from, struct point to)
{
	int steps = MAX(abs(to.x - from.x), abs(to.y - from.y));

	for (int i = 0; steps && i <= steps; i++)
		picture_fill(picture, from.x + lround((double)(to.x - from.x) * i / steps),
			     from.y + lround((double)(to.y - from.y) * i / steps), 1, 1, true);
}

static void draw_cube(struct picture *picture, double angle)
{
	double size = 0.26 * MIN(picture->width, picture->height);
	struct point corners[8];

	for (int i = 0; i < 8; i++) {
		double x = i & 1 ? 1 : -1, y = i & 2 ? 1 : -1, z = i & 4 ? 1 : -1;
		double across = x * cos(angle) + z * sin(angle);
		double deep = z * cos(angle) - x * sin(angle);
		double up = y * cos(0.5) - deep * sin(0.5);
		double scale = size * 6 / (6 + deep * cos(0.5) + y * sin(0.5));

		corners[i] = (struct point){
			lround(picture->width / 2 + across * scale),
			lround(picture->height / 2 + up * scale),
		};
	}
	for (int i = 0; i < 8; i++)
		for (int axis = 1; axis < 8; axis *= 2)
			if (!(i & axis))
				draw_line(picture, corners[i], corners[i | axis]);
}

static void draw_moons(struct picture *picture, double angle)
{
	for (int i = 0; i < 5; i++) {
		double turn = 2 * M_PI * i / 5 - angle;

		picture_fill(picture, picture->width * (0.49 + 0.44 * cos(turn)),
			     picture->height * (0.48 + 0.40 * sin(turn)), 3, 3, true);
	}
}

int main(int argc, char **argv)
{
	long long start = now_ns(), length = (argc > 1 ? atof(argv[1]) : 5) * 1000 * NS_PER_MS;
	struct picture picture;
	struct kms kms;

	CHECK_EQ(kms_try_start(&kms, open("/dev/dri/card0", O_RDWR)), 0);
	while (now_ns() - start < length) {
		double angle = (now_ns() - start) / 1e9;

		picture_init(&picture, kms.mode.hdisplay, kms.mode.vdisplay);
		draw_cube(&picture, angle);
		draw_moons(&picture, angle);
		kms_show(&kms, &picture);
	}
	return EXIT_SUCCESS;
}

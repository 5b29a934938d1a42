// SPDX-License-Identifier: GPL-2.0-only
/* The plane: formats, panning, damage and imported buffers. */

#include <limits.h>

#include <linux/udmabuf.h>

#include "runner.h"

static const __u32 formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R8, DRM_FORMAT_R1,
};

static void panned_with_damage(const struct panel *panel)
{
	const int x = 13, y = 21;
	unsigned int seed = 14;
	struct picture picture;
	struct buffer buffer;
	struct kms kms;

	kms_open(&kms, panel);
	picture_for(&picture, panel);
	for (size_t i = 0; i < COUNT_OF(formats); i++) {
		context("format %.4s", (const char *)&formats[i]);
		CHECK_EQ(kms_create(&kms, &buffer, formats[i], 203, 171), 0);
		memset(buffer.pixels, 0xff, buffer.size);
		picture_noise(&picture, &seed);
		buffer_draw(&buffer, &picture, x, y);
		CHECK_EQ(kms_set(&kms, &buffer, x, y), 0);
		expect_glass(panel, &picture, 0);

		picture_speckle(&picture, 5, 3, 9, 11, &seed);
		buffer_draw(&buffer, &picture, x, y);
		CHECK_EQ(kms_dirty(&kms, &buffer,
				   (struct drm_clip_rect){ x + 5, y + 3, x + 14, y + 14 }),
			 0);
		expect_glass(panel, &picture, 0);
	}
}

static void every_clip_shows(const struct panel *panel)
{
	struct drm_mode_rect clips[64];
	struct picture picture;
	struct kms kms;

	panel_set(panel, "conversion", "diffusion");
	kms_open(&kms, panel);
	picture_for(&picture, panel);
	for (int i = 0; i < 64; i++) {
		clips[i] = (struct drm_mode_rect){ 2 * i, i, 2 * i + 1, i + 1 };
		picture.lit[i][2 * i] = 1;
	}
	buffer_draw(kms.buffers, &picture, 0, 0);
	CHECK_EQ(kms_commit(&kms, kms.buffers, 0, 0, clips, 64), 0);
	expect_glass(panel, &picture, 0);
}

static void imported_dma_buf(const struct panel *panel)
{
	struct buffer buffer = { .format = DRM_FORMAT_XRGB8888, .pitch = 512, .size = 512 * 64 };
	int memory = memfd_create("frame", MFD_ALLOW_SEALING);
	int exporter = open("/dev/udmabuf", O_RDWR);
	struct udmabuf_create create = { .memfd = memory, .size = buffer.size };
	struct drm_prime_handle prime = {};
	unsigned int seed = 15;
	struct picture picture;
	struct kms kms;

	if (exporter < 0)
		skip("this kernel has no udmabuf");
	CHECK(!ftruncate(memory, buffer.size) && !fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK));
	buffer.pixels = mmap(NULL, buffer.size, PROT_WRITE, MAP_SHARED, memory, 0);
	prime.fd = ioctl(exporter, UDMABUF_CREATE, &create);

	kms_open(&kms, panel);
	CHECK_EQ(kms_ioctl(&kms, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime), 0);
	buffer.handle = prime.handle;
	CHECK_EQ(kms_add_fb(&kms, &buffer, panel->width, panel->height, 0), 0);

	*kms_back(&kms) = buffer;
	for (int frame = 0; frame < 3; frame++)
		show_noise(&kms, panel, &picture, &seed);
}

/* Another panel stands in for a GPU. QEMU has no cache, so this shows only that no harm is done. */
static void exported_dma_buf(const struct panel *panel)
{
	struct drm_prime_handle prime = {};
	struct kms kms, importer;
	unsigned int seed = 17;
	struct picture picture;
	struct panel other;

	CHECK(panel_find(&other, 1));
	panel_bind(&other);
	kms_open(&importer, &other);
	kms_open(&kms, panel);

	prime.handle = kms_back(&kms)->handle;
	CHECK_EQ(kms_ioctl(&kms, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime), 0);
	CHECK_EQ(kms_ioctl(&importer, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime), 0);
	for (int frame = 0; frame < 3; frame++)
		show_noise(&kms, panel, &picture, &seed);
}

static void only_what_can_be_shown_is_taken(const struct panel *panel)
{
	struct buffer small;
	struct kms kms;

	kms_open(&kms, panel);
	CHECK_EQ(kms_create(&kms, &small, DRM_FORMAT_XRGB8888, 1, 1), 0);
	CHECK_EQ(kms_commit(&kms, &small, 0, 0, NULL, 0), -ENOSPC);

	for (int wrong = 0; wrong < 4; wrong++) {
		struct kms other = kms;

		other.mode.clock *= wrong == 0 ? 1000 : 1;
		other.mode.htotal += wrong == 1;
		other.mode.vdisplay -= wrong == 2;
		other.mode.flags |= wrong == 3 ? DRM_MODE_FLAG_INTERLACE : 0;
		context("wrong mode %d", wrong);
		CHECK_EQ(kms_set(&other, kms.buffers, 0, 0), -EINVAL);
	}
	CHECK_EQ(kms_set(&kms, kms.buffers, 0, 0), 0);
}

/* Mostly near @usual, and now and then anything at all. */
static __u32 wild(unsigned int *seed, __u32 usual, unsigned int spread)
{
	static const __u32 extremes[] = { 0, 1, INT_MAX, INT_MAX + 1U, UINT_MAX, 1 << 24 };

	if (!random_below(seed, 12))
		return extremes[random_below(seed, COUNT_OF(extremes))];
	return usual + random_below(seed, spread) - 1;
}

/* Return: whether the kernel took the buffer, in which case it must have shown it. */
static bool try_random_buffer(struct kms *kms, const struct panel *panel,
			      const struct buffer *memory, unsigned int *seed)
{
	int x = random_below(seed, 12), y = random_below(seed, 12);
	int width = wild(seed, panel->width + x, 12), height = wild(seed, panel->height + y, 12);
	struct drm_mode_rect damage[4];
	struct buffer buffer = *memory;
	struct picture picture;
	__u32 offset;

	buffer.format = formats[random_below(seed, COUNT_OF(formats))];
	buffer.pitch = wild(seed, ((__u64)width * kms_bits_per_pixel(buffer.format) + 7) / 8, 12);
	/* Ending with the memory puts any overrun on the guard page behind its mapping. */
	offset = wild(seed, memory->size - buffer.pitch * height, 2);
	if (kms_add_fb(kms, &buffer, width, height, offset))
		return false;

	for (size_t i = 0; i < COUNT_OF(damage); i++) {
		int left = random_below(seed, width), top = random_below(seed, height);

		damage[i] = (struct drm_mode_rect){
			left, top,
			wild(seed, left + 1, width - left), wild(seed, top + 1, height - top),
		};
	}
	if (kms_commit(kms, &buffer, x, y, damage, random_below(seed, COUNT_OF(damage) + 1)))
		return false;

	buffer.pixels += offset;
	picture_for(&picture, panel);
	picture_noise(&picture, seed);
	buffer_draw(&buffer, &picture, x, y);
	damage[0] = (struct drm_mode_rect){ 0, 0, width, height };
	CHECK_EQ(kms_commit(kms, &buffer, x, y, damage, 1), 0);
	expect_glass(panel, &picture, 0);
	return true;
}

static void random_geometry(const struct panel *panel)
{
	unsigned int seed = option("SEED", 16), shown = 0, rounds = 120;
	struct buffer memory = {};
	struct kms kms;

	kms_open(&kms, panel);
	CHECK_EQ(kms_allocate(&kms, &memory, 128 << 10), 0);
	for (unsigned int round = 0; round < rounds; round++) {
		context("round %u", round);
		panel_set(panel, "conversion", round % 3 ? "brightest" : "diffusion");
		shown += try_random_buffer(&kms, panel, &memory, &seed);
	}
	CHECK_IN(shown, rounds / 5, rounds - rounds / 5);
}

const struct test formats_tests[] = {
	TEST(panned_with_damage, "rotated-ssd1306-72x40-* plain", 0),
	TEST(every_clip_shows, "plain", 0),
	TEST(imported_dma_buf, "plain plain-spi bus-ssd1306-128x64-8080", 0),
	TEST(random_geometry, "mainline-ssd1307-i2c-128x39 *-72x40-90 *-96x16-180", 0),
	TEST(only_what_can_be_shown_is_taken, "plain", 0),
	TEST(exported_dma_buf, "several-addresses", 0),
	{}
};

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef GUEST_KMS_H
#define GUEST_KMS_H

#include <drm.h>
#include <drm_fourcc.h>

#include "panel.h"

/* Newer than bookworm's libdrm */
#ifndef DRM_FORMAT_R1
#define DRM_FORMAT_R1 fourcc_code('R', '1', ' ', ' ')
#endif

/* A DRM framebuffer, and its pixels. */
struct buffer {
	__u32 id, handle;
	__u32 format, pitch;
	__u8 *pixels;
	size_t size;
};

/* A DRM client, with two XRGB8888 buffers of the mode's size. */
struct kms {
	int fd;
	__u32 crtc, connector, plane;
	struct drm_mode_modeinfo mode;
	int width_mm, height_mm;
	struct buffer buffers[2];
	int front;
	/* The last flip event: its tick's time and number, and when it came */
	long long flipped_at, event_at;
	__u32 sequence;
};

/* What returns an int returns 0 or a negative errno; the rest must succeed. */
int kms_try_prepare(struct kms *kms, int fd);
int kms_try_start(struct kms *kms, int fd);
/* Open the panel's card, and show a dark frame. */
void kms_open(struct kms *kms, const struct panel *panel);
void kms_close(struct kms *kms);
int kms_ioctl(const struct kms *kms, unsigned long request, void *argument);

int kms_allocate(const struct kms *kms, struct buffer *buffer, size_t size);
int kms_map(const struct kms *kms, struct buffer *buffer);
int kms_add_fb(const struct kms *kms, struct buffer *buffer, int width, int height, __u32 offset);
int kms_create(const struct kms *kms, struct buffer *buffer, __u32 format, int width, int height);
int kms_bits_per_pixel(__u32 format);
void buffer_draw(const struct buffer *buffer, const struct picture *picture, int x, int y);

/* Show @buffer from that corner, or turn the pipe off if it is NULL. */
int kms_set(struct kms *kms, const struct buffer *buffer, int x, int y);
int kms_dirty(const struct kms *kms, const struct buffer *buffer, struct drm_clip_rect clip);
/* An atomic commit, which takes any damage at all. */
int kms_commit(const struct kms *kms, const struct buffer *buffer, int x, int y,
	       const struct drm_mode_rect *damage, int count);
/* Turn the pipe on or off in an atomic commit, and wait for its event. */
void kms_activate(const struct kms *kms, bool active);
/* Flip to the other buffer, with no damage hint, and wait for the event. */
int kms_flip(struct kms *kms);
int kms_wait_vblank(const struct kms *kms);
void kms_show(struct kms *kms, const struct picture *picture);

static inline struct buffer *kms_back(struct kms *kms)
{
	return &kms->buffers[!kms->front];
}

#endif /* GUEST_KMS_H */

// SPDX-License-Identifier: GPL-2.0-only
/* A small DRM client, straight on the ioctls so that it links statically. */

#include <poll.h>
#include <stdint.h>

#include "kms.h"

#define POINTER(pointer)	((__u64)(uintptr_t)(pointer))
#define EVENT_TIMEOUT_MS	20000

int kms_ioctl(const struct kms *kms, unsigned long request, void *argument)
{
	while (ioctl(kms->fd, request, argument))
		if (errno != EINTR && errno != EAGAIN)
			return -errno;
	return 0;
}

int kms_bits_per_pixel(__u32 format)
{
	switch (format) {
	case DRM_FORMAT_R1:
		return 1;
	case DRM_FORMAT_R8:
		return 8;
	case DRM_FORMAT_RGB565:
		return 16;
	default:
		return 32;
	}
}

int kms_map(const struct kms *kms, struct buffer *buffer)
{
	struct drm_mode_map_dumb map = { .handle = buffer->handle };
	int ret = kms_ioctl(kms, DRM_IOCTL_MODE_MAP_DUMB, &map);
	void *pixels;

	if (ret)
		return ret;
	pixels =
		mmap64(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd, map.offset);
	if (pixels == MAP_FAILED)
		return -errno;
	buffer->pixels = pixels;
	return 0;
}

int kms_allocate(const struct kms *kms, struct buffer *buffer, size_t size)
{
	struct drm_mode_create_dumb dumb = { .width = size, .height = 1, .bpp = 8 };
	int ret = kms_ioctl(kms, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);

	buffer->handle = dumb.handle;
	buffer->size = dumb.size;
	return ret ?: kms_map(kms, buffer);
}

int kms_add_fb(const struct kms *kms, struct buffer *buffer, int width, int height, __u32 offset)
{
	struct drm_mode_fb_cmd2 fb = {
		.width = width,
		.height = height,
		.pixel_format = buffer->format,
		.handles = { buffer->handle },
		.pitches = { buffer->pitch },
		.offsets = { offset },
	};
	int ret = kms_ioctl(kms, DRM_IOCTL_MODE_ADDFB2, &fb);

	buffer->id = fb.fb_id;
	return ret;
}

int kms_create(const struct kms *kms, struct buffer *buffer, __u32 format, int width, int height)
{
	*buffer = (struct buffer){
		.format = format,
		.pitch = (width * kms_bits_per_pixel(format) + 7) / 8,
	};
	return kms_allocate(kms, buffer, buffer->pitch * height) ?:
	       kms_add_fb(kms, buffer, width, height, 0);
}

static void draw_row(__u8 *line, int bits, const __u8 *lit, int left, int width)
{
	if (bits == 32 && !((uintptr_t)line % 4)) {
		for (int x = 0; x < width; x++)
			((__u32 *)line)[left + x] = -lit[x];
		return;
	}

	for (int x = left; x < left + width; x++) {
		if (bits > 1)
			memset(line + x * bits / 8, -lit[x - left], bits / 8);
		else
			line[x / 8] = (line[x / 8] & ~(0x80 >> x % 8)) | lit[x - left]
										 << (7 - x % 8);
	}
}

void buffer_draw(const struct buffer *buffer, const struct picture *picture, int x, int y)
{
	for (int row = 0; row < picture->height; row++)
		draw_row(buffer->pixels + (y + row) * buffer->pitch,
			 kms_bits_per_pixel(buffer->format), picture->lit[row], x, picture->width);
}

int kms_set(struct kms *kms, const struct buffer *buffer, int x, int y)
{
	struct drm_mode_crtc crtc = { .crtc_id = kms->crtc };

	if (buffer)
		crtc = (struct drm_mode_crtc){
			.crtc_id = kms->crtc,
			.set_connectors_ptr = POINTER(&kms->connector),
			.count_connectors = 1,
			.fb_id = buffer->id,
			.x = x,
			.y = y,
			.mode = kms->mode,
			.mode_valid = 1,
		};
	return kms_ioctl(kms, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

static int find_pipe(struct kms *kms)
{
	struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
	struct drm_mode_card_res card = {
		.crtc_id_ptr = POINTER(&kms->crtc), .count_crtcs = 1,
		.connector_id_ptr = POINTER(&kms->connector), .count_connectors = 1,
	};
	struct drm_mode_get_plane_res planes = { POINTER(&kms->plane), 1 };
	struct drm_mode_get_connector connector = {};
	int ret;

	ret = kms_ioctl(kms, DRM_IOCTL_SET_CLIENT_CAP, &atomic) ?:
	      kms_ioctl(kms, DRM_IOCTL_MODE_GETRESOURCES, &card) ?:
	      kms_ioctl(kms, DRM_IOCTL_MODE_GETPLANERESOURCES, &planes);

	/* Asking for no modes makes the kernel probe them. */
	for (int count = 0; count <= 1 && !ret; count++) {
		connector = (struct drm_mode_get_connector){
			.connector_id = kms->connector,
			.modes_ptr = POINTER(&kms->mode),
			.count_modes = count,
		};
		ret = kms_ioctl(kms, DRM_IOCTL_MODE_GETCONNECTOR, &connector);
	}
	kms->width_mm = connector.mm_width;
	kms->height_mm = connector.mm_height;
	return ret;
}

int kms_try_prepare(struct kms *kms, int fd)
{
	int ret;

	*kms = (struct kms){ .fd = fd };
	ret = find_pipe(kms);
	for (int i = 0; i < 2 && !ret; i++)
		ret = kms_create(kms, &kms->buffers[i], DRM_FORMAT_XRGB8888, kms->mode.hdisplay,
				 kms->mode.vdisplay);
	return ret;
}

int kms_try_start(struct kms *kms, int fd)
{
	return kms_try_prepare(kms, fd) ?: kms_set(kms, &kms->buffers[0], 0, 0);
}

void kms_open(struct kms *kms, const struct panel *panel)
{
	CHECK_EQ(kms_try_start(kms, panel_open_node(panel, "drm/card*")), 0);
	CHECK_EQ(kms->mode.hdisplay, panel->width);
	CHECK_EQ(kms->mode.vdisplay, panel->height);
}

void kms_close(struct kms *kms)
{
	for (int i = 0; i < 2; i++)
		if (kms->buffers[i].pixels)
			munmap(kms->buffers[i].pixels, kms->buffers[i].size);
	close(kms->fd);
}

int kms_dirty(const struct kms *kms, const struct buffer *buffer, struct drm_clip_rect clip)
{
	struct drm_mode_fb_dirty_cmd dirty = {
		.fb_id = buffer->id, .num_clips = 1, .clips_ptr = POINTER(&clip),
	};

	return kms_ioctl(kms, DRM_IOCTL_MODE_DIRTYFB, &dirty);
}

static __u32 property_of(const struct kms *kms, __u32 object, const char *name)
{
	__u32 ids[32];
	__u64 values[COUNT_OF(ids)];
	struct drm_mode_obj_get_properties all = {
		POINTER(ids), POINTER(values), COUNT_OF(ids), object, DRM_MODE_OBJECT_ANY,
	};

	CHECK_EQ(kms_ioctl(kms, DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &all), 0);
	for (__u32 i = 0; i < all.count_props; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		CHECK_EQ(kms_ioctl(kms, DRM_IOCTL_MODE_GETPROPERTY, &property), 0);
		if (!strcmp(property.name, name))
			return ids[i];
	}
	fail("there is no property %s", name);
}

static __u32 plane_property(const struct kms *kms, const char *name)
{
	return property_of(kms, kms->plane, name);
}

void kms_activate(const struct kms *kms, bool active)
{
	__u32 id = property_of(kms, kms->crtc, "ACTIVE"), count = 1;
	struct drm_event_vblank event;
	__u64 value = active;
	struct drm_mode_atomic commit = {
		.flags = DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_ATOMIC_NONBLOCK |
			 DRM_MODE_PAGE_FLIP_EVENT,
		.count_objs = 1,
		.objs_ptr = POINTER(&kms->crtc),
		.count_props_ptr = POINTER(&count),
		.props_ptr = POINTER(&id),
		.prop_values_ptr = POINTER(&value),
	};

	CHECK_EQ(kms_ioctl(kms, DRM_IOCTL_MODE_ATOMIC, &commit), 0);
	CHECK_EQ(read(kms->fd, &event, sizeof(event)), sizeof(event));
}

int kms_commit(const struct kms *kms, const struct buffer *buffer, int x, int y,
	       const struct drm_mode_rect *damage, int count)
{
	struct drm_mode_create_blob blob = { POINTER(damage), count * sizeof(*damage), 0 };
	int ret = count ? kms_ioctl(kms, DRM_IOCTL_MODE_CREATEPROPBLOB, &blob) : 0;
	__u32 ids[] = {
		plane_property(kms, "FB_ID"), plane_property(kms, "SRC_X"),
		plane_property(kms, "SRC_Y"), plane_property(kms, "FB_DAMAGE_CLIPS"),
	};
	__u64 values[] = { buffer->id, (__u64)x << 16, (__u64)y << 16, blob.blob_id };
	__u32 id_count = COUNT_OF(ids);
	struct drm_mode_atomic commit = {
		.count_objs = 1,
		.objs_ptr = POINTER(&kms->plane),
		.count_props_ptr = POINTER(&id_count),
		.props_ptr = POINTER(ids),
		.prop_values_ptr = POINTER(values),
	};

	return ret ?: kms_ioctl(kms, DRM_IOCTL_MODE_ATOMIC, &commit);
}

int kms_flip(struct kms *kms)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = kms->crtc, .fb_id = kms_back(kms)->id, .flags = DRM_MODE_PAGE_FLIP_EVENT,
	};
	struct pollfd waiting = { .fd = kms->fd, .events = POLLIN };
	int ready, ret = kms_ioctl(kms, DRM_IOCTL_MODE_PAGE_FLIP, &flip);
	struct drm_event_vblank event;

	if (ret)
		return ret;

	while ((ready = poll(&waiting, 1, EVENT_TIMEOUT_MS)) < 0)
		CHECK_EQ(errno, EINTR);
	if (!ready)
		fail("no flip event came");
	CHECK_EQ(read(kms->fd, &event, sizeof(event)), sizeof(event));

	kms->event_at = now_ns();
	kms->sequence = event.sequence;
	kms->flipped_at = (event.tv_sec * 1000000LL + event.tv_usec) * 1000;
	kms->front = !kms->front;
	return 0;
}

int kms_wait_vblank(const struct kms *kms)
{
	union drm_wait_vblank wait = { .request = { _DRM_VBLANK_RELATIVE, 1 } };

	return kms_ioctl(kms, DRM_IOCTL_WAIT_VBLANK, &wait);
}

void kms_show(struct kms *kms, const struct picture *picture)
{
	buffer_draw(kms_back(kms), picture, 0, 0);
	CHECK_EQ(kms_flip(kms), 0);
}

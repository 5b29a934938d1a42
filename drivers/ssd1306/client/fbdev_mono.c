// SPDX-License-Identifier: GPL-2.0-only
/*
 * A /dev/fbN with ssd1307fb's layout: 1 bpp, the leftmost pixel in bit 0. DRM
 * has no such format, so this is a DRM client that copies into an ordinary buffer.
 */

#include <linux/module.h>
#include <linux/vmalloc.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "device.h"

/* Lives in its fb_info, which lasts until the last program closes or unmaps it. */
struct ssd1306_mono {
	struct drm_client_dev client;
	struct drm_client_buffer *buffer;
	struct fb_info *info;
	struct fb_deferred_io deferred_io;
	struct work_struct copy_work;
};

static u8 *byte_at(const struct fb_info *info, u32 x, u32 y)
{
	return (u8 *)info->screen_buffer + y * info->fix.line_length + x / 8;
}

static bool get_pixel(const struct fb_info *info, u32 x, u32 y)
{
	return x < info->var.xres && y < info->var.yres && *byte_at(info, x, y) & BIT(x % 8);
}

static void put_pixel(struct fb_info *info, u32 x, u32 y, bool lit)
{
	if (x < info->var.xres && y < info->var.yres && get_pixel(info, x, y) != lit)
		*byte_at(info, x, y) ^= BIT(x % 8);
}

/* The rows that changed are the damage, by which a part of a console's redraw is known. */
static void copy_work(struct work_struct *work)
{
	struct ssd1306_mono *mono = container_of(work, struct ssd1306_mono, copy_work);
	const struct fb_info *info = mono->info;
	struct drm_rect rows = { 0, info->var.yres, info->var.xres, 0 };
	int x, y;

	for (y = 0; y < info->var.yres; y++) {
		u32 *to = mono->buffer->map.vaddr + y * mono->buffer->fb->pitches[0];

		for (x = 0; x < info->var.xres; x++) {
			if (!!to[x] == get_pixel(info, x, y))
				continue;
			to[x] = ~to[x];
			rows.y1 = min(rows.y1, y);
			rows.y2 = y + 1;
		}
	}
	if (drm_rect_visible(&rows))
		drm_client_buffer_flush(mono->buffer, &rows);
}

/* The console calls this from any context. */
static void damage(struct fb_info *info)
{
	struct ssd1306_mono *mono = info->par;

	schedule_work(&mono->copy_work);
}

static ssize_t mono_write(struct fb_info *info, const char __user *buf, size_t count, loff_t *pos)
{
	ssize_t written = fb_sys_write(info, buf, count, pos);

	damage(info);
	/* For fsync() */
	schedule_delayed_work(&info->deferred_work, info->fbdefio->delay);
	return written;
}

/* The sys_*() drawing helpers garble lines that are not whole words, as on 72x40 glass. */
static void mono_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	u32 x, y;

	for (y = rect->dy; y < rect->dy + rect->height; y++)
		for (x = rect->dx; x < rect->dx + rect->width; x++)
			put_pixel(info, x, y,
				  (rect->rop == ROP_XOR && get_pixel(info, x, y)) ^ !!rect->color);
	damage(info);
}

static void mono_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	u32 i, j;

	/* Start at the side that the copy moves towards, since the two may overlap. */
	for (j = 0; j < area->height; j++) {
		u32 y = area->dy > area->sy ? area->height - 1 - j : j;

		for (i = 0; i < area->width; i++) {
			u32 x = area->dx > area->sx ? area->width - 1 - i : i;

			put_pixel(info, area->dx + x, area->dy + y,
				  get_pixel(info, area->sx + x, area->sy + y));
		}
	}
	damage(info);
}

static void mono_imageblit(struct fb_info *info, const struct fb_image *image)
{
	const u8 *line = (const u8 *)image->data;
	u32 x, y;

	/* Glyphs have a bit a pixel, and the boot logo has a byte. */
	for (y = 0; y < image->height; y++) {
		for (x = 0; x < image->width; x++)
			put_pixel(info, image->dx + x, image->dy + y,
				  image->depth > 1 ? line[x] :
				  line[x / 8] & 0x80 >> x % 8 ? image->fg_color : image->bg_color);
		line += image->depth > 1 ? image->width : DIV_ROUND_UP(image->width, 8);
	}
	damage(info);
}

static void mono_deferred_io(struct fb_info *info, struct list_head *pages)
{
	damage(info);
}

static int mono_restore(struct drm_client_dev *client, bool force)
{
	return force ? drm_client_modeset_commit_locked(client) : drm_client_modeset_commit(client);
}

/* Nothing can change. But without this, fbcon's return from another VT sets no mode. */
static int mono_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	u32 activate = var->activate;

	*var = info->var;
	var->activate = activate;
	return 0;
}

static int mono_set_par(struct fb_info *info)
{
	struct ssd1306_mono *mono = info->par;

	if (oops_in_progress)
		return -EBUSY;

	/* A text VT takes the panel even from a DRM master. Otherwise .restore follows that. */
	mono_restore(&mono->client, info->var.activate & FB_ACTIVATE_KD_TEXT);
	return 0;
}

static int mono_blank(int blank, struct fb_info *info)
{
	struct ssd1306_mono *mono = info->par;

	if (oops_in_progress)
		return -EBUSY;
	return drm_client_modeset_dpms(&mono->client, blank == FB_BLANK_UNBLANK ?
				       DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);
}

static int mono_ioctl(struct fb_info *info, unsigned int command, unsigned long argument)
{
	struct ssd1306_mono *mono = info->par;

	if (command != FBIO_WAITFORVSYNC)
		return -ENOTTY;
	return drm_client_modeset_wait_for_vblank(&mono->client, 0);
}

/* Also unwinds a set-up that got part of the way. */
static void mono_destroy(struct fb_info *info)
{
	struct ssd1306_mono *mono = info->par;

	if (info->fbdefio)
		fb_deferred_io_cleanup(info);
	cancel_work_sync(&mono->copy_work);
	ssd1306_disown_pages(info);
	vfree(info->screen_buffer);

	if (mono->buffer) {
		if (mono->buffer->map.vaddr)
			drm_client_buffer_vunmap(mono->buffer);
		drm_client_buffer_delete(mono->buffer);
	}
	drm_client_release(&mono->client);
	framebuffer_release(info);
}

static const struct fb_ops mono_fb_ops = {
	.owner = THIS_MODULE,
	.fb_read = fb_sys_read,
	.fb_write = mono_write,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_fillrect = mono_fillrect,
	.fb_copyarea = mono_copyarea,
	.fb_imageblit = mono_imageblit,
	.fb_check_var = mono_check_var,
	.fb_set_par = mono_set_par,
	.fb_blank = mono_blank,
	.fb_ioctl = mono_ioctl,
	.fb_destroy = mono_destroy,
};

static void mono_unregister(struct drm_client_dev *client)
{
	unregister_framebuffer(container_of(client, struct ssd1306_mono, client)->info);
}

SSD1306_DEFINE_CLIENT_RESTORE(mono_restore)

static const struct drm_client_funcs mono_client_funcs = {
	.owner = THIS_MODULE,
	.unregister = mono_unregister,
	.restore = SSD1306_CLIENT_RESTORE(mono_restore),
};

/* There is one pipe and one mode, so there is nothing to choose. */
static int create_modeset(struct ssd1306_mono *mono, struct ssd1306_device *ssd1306)
{
	struct drm_client_dev *client = &mono->client;
	struct drm_mode_set *modeset = client->modesets;
	struct drm_client_buffer *buffer;
	struct iosys_map map;

	buffer = drm_client_buffer_create_dumb(client, ssd1306->mode.hdisplay,
					       ssd1306->mode.vdisplay, DRM_FORMAT_XRGB8888);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);
	mono->buffer = buffer;

	/* Programs look for the mode in sysfs. */
	mutex_lock(&client->dev->mode_config.mutex);
	ssd1306->connector.funcs->fill_modes(&ssd1306->connector, 0, 0);
	mutex_unlock(&client->dev->mode_config.mutex);

	modeset->mode = drm_mode_duplicate(client->dev, &ssd1306->mode);
	if (!modeset->mode)
		return -ENOMEM;

	drm_connector_get(&ssd1306->connector);
	modeset->connectors[modeset->num_connectors++] = &ssd1306->connector;
	modeset->fb = buffer->fb;
	return drm_client_buffer_vmap(buffer, &map);
}

static int describe(struct ssd1306_mono *mono, const struct drm_display_mode *mode)
{
	const u32 line_length = DIV_ROUND_UP(mode->hdisplay, 8);
	struct fb_info *info = mono->info;
	int ret;

	info->fbops = &mono_fb_ops;
	info->flags = FBINFO_VIRTFB;
	info->fix = (struct fb_fix_screeninfo){
		/* Programs look for their panel by this name. */
		.id = "Solomon SSD1307",
		.type = FB_TYPE_PACKED_PIXELS,
		.visual = FB_VISUAL_MONO10,
		.line_length = line_length,
		.smem_len = line_length * mode->vdisplay,
	};
	info->var = (struct fb_var_screeninfo){
		.xres = mode->hdisplay,
		.yres = mode->vdisplay,
		.xres_virtual = mode->hdisplay,
		.yres_virtual = mode->vdisplay,
		.bits_per_pixel = 1,
		.red.length = 1,
		.green.length = 1,
		.blue.length = 1,
	};

	info->screen_buffer = __vmalloc(PAGE_ALIGN(info->fix.smem_len),
					GFP_KERNEL | __GFP_ZERO | __GFP_NOWARN);
	if (!info->screen_buffer)
		return -ENOMEM;

	mono->deferred_io.deferred_io = mono_deferred_io;
	info->fbdefio = &mono->deferred_io;
	ret = fb_deferred_io_init(info);
	if (ret)
		info->fbdefio = NULL;
	return ret;
}

/* @work is set to the one that commits what was drawn. */
struct fb_info *ssd1306_mono_create(struct ssd1306_device *ssd1306, struct work_struct **work)
{
	struct fb_info *info = framebuffer_alloc(sizeof(struct ssd1306_mono), ssd1306->drm.dev);
	struct ssd1306_mono *mono;
	int ret;

	if (!info)
		return ERR_PTR(-ENOMEM);

	mono = info->par;
	mono->info = info;
	INIT_WORK(&mono->copy_work, copy_work);

	ret = drm_client_init(&ssd1306->drm, &mono->client, "fbdev-mono", &mono_client_funcs);
	if (ret) {
		framebuffer_release(info);
		return ERR_PTR(ret);
	}

	ret = create_modeset(mono, ssd1306) ?:
	      describe(mono, &ssd1306->mode) ?:
	      register_framebuffer(info);
	if (ret) {
		mono_destroy(info);
		return ERR_PTR(ret);
	}

	drm_client_register(&mono->client);
	*work = &mono->copy_work;
	return info;
}

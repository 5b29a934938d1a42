/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_COMPAT_H
#define SSD1306_COMPAT_H

/*
 * The other files are written for the newest kernel. This one makes older
 * kernels, back to 6.1, look like it. Stable kernels take renames from later
 * ones, so Kbuild asks the headers for each HAVE_ name. A version is tested only
 * for a fault that no header shows.
 */

#include <linux/backlight.h>
#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/version.h>
#include <linux/workqueue.h>

#include <drm/drm_atomic.h>
#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#define KERNEL_SINCE(major, minor) \
	(LINUX_VERSION_MAJOR * 1000 + LINUX_VERSION_PATCHLEVEL >= (major) * 1000 + (minor))

#if !IS_ENABLED(CONFIG_DRM_KMS_HELPER)
#error "This kernel lacks CONFIG_DRM_KMS_HELPER: enable CONFIG_DRM and a driver that selects it"
#endif
#if !IS_ENABLED(CONFIG_DRM_GEM_SHMEM_HELPER)
#error "This kernel lacks CONFIG_DRM_GEM_SHMEM_HELPER: enable a driver that selects it"
#endif
#if !IS_ENABLED(CONFIG_REGMAP)
#error "This kernel lacks CONFIG_REGMAP: enable a driver that selects it"
#endif
#if !IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE)
#error "This kernel lacks CONFIG_BACKLIGHT_CLASS_DEVICE"
#endif

#ifdef HAVE_LINUX_UNALIGNED_H
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#ifndef HAVE_HRTIMER_SETUP
#define hrtimer_setup(timer, handler, clock, mode) do {	\
	struct hrtimer *__timer = (timer);		\
	hrtimer_init(__timer, clock, mode);		\
	__timer->function = (handler);			\
} while (0)
#endif

#ifndef HAVE_SYSTEM_DFL_WQ
#define system_dfl_wq			system_unbound_wq
#endif

/* For a backlight that follows no framebuffer's blanking */
#ifdef HAVE_CONTROLS_DEVICE
static inline bool ssd1306_controls_no_device(struct backlight_device *bd, struct device *dev)
#else
#define controls_device			check_fb
static inline int ssd1306_controls_no_device(struct backlight_device *bd, struct fb_info *info)
#endif
{
	return false;
}

/* Where there are two, .probe may still take the device ID as well. */
#ifdef HAVE_I2C_PROBE_NEW
#define SSD1306_I2C_PROBE(function)	.probe_new = (function)
#else
#define SSD1306_I2C_PROBE(function)	.probe = (function)
#endif

/* Older kernels pass a driver's date to userspace unchecked. */
#ifdef HAVE_DRIVER_DATE
#define SSD1306_DRM_DATE		.date = "0",
#else
#define SSD1306_DRM_DATE
#endif

/* A function has this name too, so its header must have been read by now. */
#ifndef HAVE_STRUCT_ATOMIC_COMMIT
#define drm_atomic_commit		drm_atomic_state
#endif

#ifndef HAVE_CLIENT_WAIT_FOR_VBLANK
static inline int ssd1306_client_wait_for_vblank(struct drm_client_dev *client, unsigned int index)
{
	struct drm_crtc *crtc = client->modesets[index].crtc;
	int ret;

	mutex_lock(&client->dev->master_mutex);
	ret = client->dev->master ? -EBUSY : 0;
	if (!ret && !drm_crtc_vblank_get(crtc)) {
		drm_crtc_wait_one_vblank(crtc);
		drm_crtc_vblank_put(crtc);
	}
	mutex_unlock(&client->dev->master_mutex);
	return ret;
}

#define drm_client_modeset_wait_for_vblank	ssd1306_client_wait_for_vblank
#endif

#ifndef HAVE_CLIENT_BUFFER_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#endif
#ifndef HAVE_CLIENT_BUFFER_DELETE
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif
#ifndef HAVE_CLIENT_BUFFER_FLUSH
#define drm_client_buffer_flush		drm_client_framebuffer_flush
#endif

/* The compiler can tell whether a client's .restore takes @force. */
#define SSD1306_DEFINE_CLIENT_RESTORE(function)					\
	static int __maybe_unused function##_unforced(struct drm_client_dev *client)	\
	{									\
		return function(client, false);					\
	}

#define SSD1306_CLIENT_RESTORE(function) \
	__builtin_choose_expr(__same_type(((struct drm_client_funcs *)NULL)->restore, \
					  &function##_unforced), function##_unforced, function)

#if defined(HAVE_FBDEV_SHMEM_H)
#include <drm/drm_fbdev_shmem.h>
#elif defined(HAVE_FBDEV_GENERIC_H)
#include <drm/drm_fbdev_generic.h>
#endif

/* A stable kernel may have drm_client_setup(), and yet not for a shmem driver. */
#if defined(DRM_FBDEV_SHMEM_DRIVER_OPS) && defined(HAVE_CLIENTS_SETUP_H)
#include <drm/clients/drm_client_setup.h>
#elif defined(DRM_FBDEV_SHMEM_DRIVER_OPS)
#include <drm/drm_client_setup.h>
#elif defined(HAVE_FBDEV_SHMEM_H)
#define drm_client_setup_with_color_mode	drm_fbdev_shmem_setup
#else
#define drm_client_setup_with_color_mode	drm_fbdev_generic_setup
#endif

#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#define SSD1306_HAS_FBDEV_PROBE		true
#define SSD1306_FBDEV_PROBE(function) \
	.fbdev_probe = IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) ? (function) : NULL,
#else
#define SSD1306_HAS_FBDEV_PROBE		false
#define SSD1306_FBDEV_PROBE(...)
#define drm_fbdev_shmem_driver_fbdev_probe(...)	0
#endif

#ifdef HAVE_FB_HELPER_INFO
#define ssd1306_fb_helper_info(helper)	((helper)->info)
#else
#define ssd1306_fb_helper_info(helper)	((helper)->fbdev)
#endif

#if IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) && !defined(HAVE_FB_HELPER_FBDEFIO)

/* Here all emulated fbdevs share one deferred I/O state, dirty pages included. */
static inline int ssd1306_mend_fbdev(struct drm_fb_helper *helper)
{
	struct fb_deferred_io *own = drmm_kzalloc(helper->dev, sizeof(*own), GFP_KERNEL);
	struct fb_info *info = ssd1306_fb_helper_info(helper);
	int ret;

	if (!own)
		return -ENOMEM;

	lock_fb_info(info);
	own->deferred_io = info->fbdefio->deferred_io;
	fb_deferred_io_cleanup(info);
	info->fbdefio = own;
	ret = fb_deferred_io_init(info);
	if (ret)
		info->fbdefio = NULL;
	unlock_fb_info(info);
	return ret;
}

#elif KERNEL_SINCE(6, 11) && !KERNEL_SINCE(6, 15)

static inline void ssd1306_return_pages(struct drm_device *drm, void *object)
{
	struct drm_gem_shmem_object *shmem = object;
	size_t i;

	for (i = 0; i < shmem->base.size >> PAGE_SHIFT; i++)
		shmem->pages[i]->mapping = shmem->base.filp->f_mapping;
	drm_gem_shmem_unpin(shmem);
	drm_gem_object_put(&shmem->base);
}

/*
 * Here an mmap of /dev/fbN overwrites the ->mapping of the buffer's shmem pages,
 * after which freeing the buffer spins for ever. Hold it until that is undone.
 */
static inline int ssd1306_mend_fbdev(struct drm_fb_helper *helper)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(helper->buffer->gem);
	int ret = drm_gem_shmem_pin(shmem);

	if (ret)
		return ret;

	drm_gem_object_get(&shmem->base);
	return drmm_add_action_or_reset(helper->dev, ssd1306_return_pages, shmem);
}

#else

static inline int ssd1306_mend_fbdev(struct drm_fb_helper *helper)
{
	return 0;
}

#endif

/* Here a page of a vmalloc()ed fbdev that was mapped but only read keeps its ->mapping. */
static inline void ssd1306_disown_pages(struct fb_info *info)
{
#if KERNEL_SINCE(6, 11) && !KERNEL_SINCE(6, 15)
	size_t at;

	for (at = 0; info->screen_buffer && at < info->fix.smem_len; at += PAGE_SIZE)
		vmalloc_to_page(info->screen_buffer + at)->mapping = NULL;
#endif
}

static inline struct fb_info *ssd1306_emulated_fbdev(struct drm_device *drm)
{
	struct fb_info *info = drm->fb_helper ? ssd1306_fb_helper_info(drm->fb_helper) : NULL;

	return info && info->fbops ? info : NULL;
}

/* Where a driver has no hook for it, @probe runs afterwards. */
static inline int ssd1306_emulate_fbdev(struct drm_device *drm, unsigned int bpp,
					int (*probe)(struct drm_fb_helper *helper,
						     struct drm_fb_helper_surface_size *sizes))
{
	drm_client_setup_with_color_mode(drm, bpp);
	if (!ssd1306_emulated_fbdev(drm))
		return 0;
	return ssd1306_mend_fbdev(drm->fb_helper) ?:
	       (SSD1306_HAS_FBDEV_PROBE ? 0 : probe(drm->fb_helper, NULL));
}

/*
 * Before 7.3 the emulation finds no damage in a write() that ends with the row
 * that it began in. Copying that row onto itself marks it.
 */
static inline void ssd1306_mend_row_write(struct fb_info *info, ssize_t written, u32 end)
{
	u32 row = (end - 1) / info->fix.line_length;

	if (!KERNEL_SINCE(7, 3) && written > 0 && written <= info->fix.line_length &&
	    row < info->var.yres_virtual)
		info->fbops->fb_copyarea(info, &(struct fb_copyarea){
			.sy = row, .dy = row, .width = info->var.xres, .height = 1,
		});
}

#endif /* SSD1306_COMPAT_H */

// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fbN: DRM's emulation, tuned for a small panel, or ours for 1 bpp. */

#include <linux/module.h>
#include <linux/once.h>

#include "device.h"

static unsigned int fbdev_bpp = 32;

static int set_fbdev_bpp(const char *text, const struct kernel_param *param)
{
	unsigned int bpp;

	if (kstrtouint(text, 10, &bpp) || (bpp != 1 && bpp != 16 && bpp != 32)) {
		pr_err("ssd1306: fbdev_bpp must be 32, 16 or 1\n");
		return -EINVAL;
	}
	return param_set_uint(text, param);
}

static const struct kernel_param_ops fbdev_bpp_ops = {
	.set = set_fbdev_bpp,
	.get = param_get_uint,
};
module_param_cb(fbdev_bpp, &fbdev_bpp_ops, &fbdev_bpp, 0644);
MODULE_PARM_DESC(fbdev_bpp,
		 "Format of /dev/fbN for panels bound from now on: 32 (default), 16 as fbtft, 1 as ssd1307fb");

static char fbdev_name[sizeof_field(struct fb_fix_screeninfo, id)];
module_param_string(fbdev_name, fbdev_name, sizeof(fbdev_name), 0444);
MODULE_PARM_DESC(fbdev_name, "Name of /dev/fbN, for programs that look for another driver's");

/* Both kinds of fbdev keep their DRM client at the start of their private data. */
static struct ssd1306_device *device_of(const struct fb_info *info)
{
	return to_ssd1306(((struct drm_client_dev *)info->par)->dev);
}

/*
 * fsync() flushes this work and nothing else, so it has to last until the
 * picture is on the glass. To wait in the deferred I/O callback instead would
 * stall every page fault of an mmap writer.
 */
static void deferred_work(struct work_struct *work)
{
	struct ssd1306_device *ssd1306 =
		device_of(container_of(work, struct fb_info, deferred_work.work));

	ssd1306->fbdev.collect_pages(work);
	flush_work(ssd1306->fbdev.damage_work);
	ssd1306_panel_hasten(&ssd1306->panel);
}

static void adopt(struct fb_info *info, struct work_struct *damage_work)
{
	struct ssd1306_device *ssd1306 = device_of(info);

	if (*fbdev_name)
		memcpy(info->fix.id, fbdev_name, sizeof(fbdev_name));

	WRITE_ONCE(ssd1306->fbdev.damage_work, damage_work);
	ssd1306->fbdev.collect_pages = info->deferred_work.work.func;
	/* A program may have opened the device already. */
	smp_store_release(&info->deferred_work.work.func, deferred_work);

	/* Collect mmap writes for one frame of the glass; DRM would wait 50 ms. */
	info->fbdefio->delay =
		max(nsecs_to_jiffies(ssd1306_config_frame_ns(&ssd1306->panel.config)), 1UL);
}

/* The emulation's operations, which are the same for every device, and ours on top of them */
static const struct fb_ops *inherited_ops;
static struct fb_ops emulation_ops;

static ssize_t emulation_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *pos)
{
	ssize_t written = inherited_ops->fb_write(info, buf, count, pos);

	ssd1306_mend_row_write(info, written, *pos);
	/* For fsync() */
	schedule_delayed_work(&info->deferred_work, info->fbdefio->delay);
	return written;
}

static void inherit_ops(const struct fb_ops *ops)
{
	inherited_ops = ops;
	emulation_ops = *ops;
	emulation_ops.fb_write = emulation_write;
}

int ssd1306_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	int ret = drm_fbdev_shmem_driver_fbdev_probe(helper, sizes);
	struct fb_info *info = ssd1306_fb_helper_info(helper);

	if (ret)
		return ret;

	adopt(info, &helper->damage_work);
	DO_ONCE(inherit_ops, info->fbops);
	/* Old kernels call this only when the device is in use. */
	smp_store_release(&info->fbops, &emulation_ops);
	return 0;
}

int ssd1306_fbdev_setup(struct ssd1306_device *ssd1306)
{
	unsigned int bpp = READ_ONCE(fbdev_bpp);
	struct drm_device *drm = &ssd1306->drm;
	struct work_struct *damage_work;
	struct fb_info *info;
	int ret;

	if (bpp == 1) {
		info = ssd1306_mono_create(ssd1306, &damage_work);
		if (IS_ERR(info))
			return PTR_ERR(info);
		adopt(info, damage_work);
	} else {
		/* The emulation may be switched off, and reports its own failures. */
		ret = ssd1306_emulate_fbdev(drm, bpp, ssd1306_fbdev_probe);
		info = ssd1306_emulated_fbdev(drm);
		if (ret || !info)
			return ret;
	}
	WRITE_ONCE(ssd1306->fbdev.info, info);
	ssd1306_fbdev_arm_fsync(ssd1306);

	/* Otherwise only a console turns the pipe on. A DRM master that came first keeps it. */
	ret = drm_client_modeset_commit(info->par);
	return ret == -EBUSY ? 0 : ret;
}

/* Give fsync() and the last close() a work to wait for, though nothing was drawn. */
void ssd1306_fbdev_arm_fsync(struct ssd1306_device *ssd1306)
{
	struct fb_info *info = READ_ONCE(ssd1306->fbdev.info);

	if (info)
		schedule_delayed_work(&info->deferred_work, msecs_to_jiffies(SSD1306_LINGER_MS));
}

/* Wait until what was drawn on /dev/fbN is on the glass. */
void ssd1306_fbdev_flush(struct ssd1306_device *ssd1306)
{
	ssd1306_fbdev_arm_fsync(ssd1306);
	if (ssd1306->fbdev.info)
		flush_delayed_work(&ssd1306->fbdev.info->deferred_work);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Building one device, whatever its bus; power management and shutdown. */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "client/device.h"
#include "probe.h"

static bool keep_picture_at_halt;
module_param(keep_picture_at_halt, bool, 0644);
MODULE_PARM_DESC(keep_picture_at_halt, "Leave the last picture lit at a halt or reboot");

DEFINE_DRM_GEM_FOPS(ssd1306_fops);

static const struct drm_driver ssd1306_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = "ssd1306",
	.desc = SSD1306_DESCRIPTION,
	SSD1306_DRM_DATE
	.major = 1,
	.fops = &ssd1306_fops,
	.gem_create_object = ssd1306_gem_create,
	DRM_GEM_SHMEM_DRIVER_OPS,
	SSD1306_FBDEV_PROBE(ssd1306_fbdev_probe)
};

static void warn_of_lookalikes(struct device *dev, bool fbtft)
{
#ifdef CONFIG_OF
	const struct property *property;

	if (!dev->of_node)
		return;

	for_each_property_of_node(dev->of_node, property) {
		const char *meant = ssd1306_lookalike(property->name, fbtft);

		if (meant)
			dev_warn(dev, "%s (did you mean %s?): ignored\n", property->name, meant);
	}
#endif
}

static int read_config(struct device *dev, const struct ssd1306_variant *variant,
		       const struct property_entry *named, struct ssd1306_config *config)
{
	struct fwnode_handle *node = dev_fwnode(dev), *made = NULL;
	struct ssd1306_complaint complaint;
	int ret;

	/* Bound by driver_override, or by a compatible that was written to new_device */
	if (!variant)
		return dev_err_probe(dev, -ENODEV, "no panel has this name; try ssd1306-128x64\n");

	if (!node && named)
		made = fwnode_create_software_node(named, NULL);
	if (IS_ERR(made))
		return PTR_ERR(made);

	ret = ssd1306_config_parse(config, variant, node ?: made, &complaint);
	fwnode_remove_software_node(made);
	warn_of_lookalikes(dev, config->fbtft);
	if (ret)
		return dev_err_probe(dev, ret, "%s\n", complaint.text);
	if (complaint.text[0])
		dev_warn(dev, "%s: ignored\n", complaint.text);
	return 0;
}

static void stop_panel(void *panel)
{
	ssd1306_panel_stop(panel, false);
}

static void unplug(void *device)
{
	struct drm_device *drm = device;

	drm_dev_unplug(drm);
	/* fbdev waits for a vblank under this lock, and would warn if none came. */
	mutex_lock(&drm->master_mutex);
	drm_atomic_helper_shutdown(drm);
	mutex_unlock(&drm->master_mutex);
}

static int publish(struct ssd1306_device *ssd1306)
{
	struct drm_device *drm = &ssd1306->drm;
	int ret;

	ret = drm_dev_register(drm, 0) ?: devm_add_action_or_reset(drm->dev, unplug, drm);
	if (ret)
		return ret;

	ssd1306_debugfs_register(ssd1306);
	return IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) ? ssd1306_fbdev_setup(ssd1306) : 0;
}

/* Every bus's probe begins so. Return: room for a structure that starts with the bus. */
void *ssd1306_alloc(struct device *dev, size_t bus_size)
{
	struct ssd1306_device *ssd1306;
	struct ssd1306_bus *bus;

	ssd1306 = devm_drm_dev_alloc(dev, &ssd1306_drm_driver, struct ssd1306_device, drm);
	if (IS_ERR(ssd1306))
		return ssd1306;
	dev_set_drvdata(dev, ssd1306);

	bus = ssd1306_zalloc(&ssd1306->drm, bus_size);
	if (!bus)
		return ERR_PTR(-ENOMEM);
	bus->dev = dev;
	return bus;
}

/*
 * What it ends in. All of it is managed, so there is no remove. @named may
 * describe a device that has no node.
 */
int ssd1306_probe(struct ssd1306_bus *bus, const struct ssd1306_variant *variant,
		  const struct property_entry *named)
{
	struct device *dev = bus->dev;
	struct ssd1306_device *ssd1306 = dev_get_drvdata(dev);
	struct ssd1306_config config;
	int ret;

	ret = read_config(dev, variant, named, &config);
	if (ret)
		return ret;

	/* Importing a dma-buf maps it for the device, though only the CPU reads it. */
	dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));

	ret = ssd1306_bus_init(bus) ?:
	      ssd1306_panel_init(&ssd1306->panel, &ssd1306->drm, bus, &config) ?:
	      ssd1306_kms_init(ssd1306) ?:
	      ssd1306_backlight_register(&ssd1306->panel) ?:
	      devm_add_action_or_reset(dev, stop_panel, &ssd1306->panel) ?:
	      publish(ssd1306);
	if (ret)
		return ret;

	dev_info(dev, "%s, %ux%u, on %s\n", config.chip->name, config.width, config.height,
		 bus->name);
	return 0;
}

/* The console may go on drawing after this, but nothing more reaches the bus. */
void ssd1306_shutdown(struct device *dev)
{
	struct ssd1306_device *ssd1306 = dev_get_drvdata(dev);
	bool keep = READ_ONCE(keep_picture_at_halt);

	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) && keep)
		ssd1306_fbdev_flush(ssd1306);
	ssd1306_panel_stop(&ssd1306->panel, keep);
}

static int ssd1306_suspend(struct device *dev)
{
	struct ssd1306_device *ssd1306 = dev_get_drvdata(dev);
	int ret = drm_mode_config_helper_suspend(&ssd1306->drm);

	/* A retry must not come while the bus sleeps. */
	if (!ret)
		ssd1306_panel_stop(&ssd1306->panel, false);
	return ret;
}

static int ssd1306_resume(struct device *dev)
{
	struct ssd1306_device *ssd1306 = dev_get_drvdata(dev);

	ssd1306_panel_resume(&ssd1306->panel);
	return drm_mode_config_helper_resume(&ssd1306->drm);
}

DEFINE_SIMPLE_DEV_PM_OPS(ssd1306_pm_ops, ssd1306_suspend, ssd1306_resume);

// SPDX-License-Identifier: GPL-2.0-only
/* Counters and the shadow, in the DRM device's debugfs folder. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "device.h"

static int counters_show(struct seq_file *file, void *unused)
{
	struct ssd1306_device *ssd1306 = file->private;
	struct ssd1306_panel *panel = &ssd1306->panel;
	int index;

	if (!drm_dev_enter(&ssd1306->drm, &index))
		return -ENODEV;

	mutex_lock(&panel->lock);
	seq_printf(file, "updates %u\n", panel->counters.updates);
	seq_printf(file, "scrolls %llu\n", panel->controller.ram.scrolls);
	seq_printf(file, "flips %llu\n", panel->controller.ram.flips);
	seq_printf(file, "refreshes %u\n", panel->counters.refreshes);
	seq_printf(file, "data_bytes %llu\n", panel->controller.ram.data_bytes);
	seq_printf(file, "errors %u\n", panel->counters.errors);
	seq_printf(file, "failing %u\n", panel->failures);
	seq_printf(file, "recoveries %u\n", panel->counters.recoveries);
	seq_printf(file, "resets %u\n", panel->counters.resets);
	seq_printf(file, "memory_bytes %zu\n",
		   ksize(ssd1306) + ksize(panel->controller.bus) + ksize(panel->wanted.image));
	mutex_unlock(&panel->lock);

	drm_dev_exit(index);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(counters);

static int shadow_show(struct seq_file *file, void *unused)
{
	struct ssd1306_panel *panel = file->private;
	const struct ssd1306_view *view = &panel->controller.ram.view;
	unsigned int x, y;

	mutex_lock(&panel->lock);
	seq_printf(file, "start line %u\n", ssd1306_ram_start_line(&panel->controller.ram));
	for (y = 0; y < panel->config.chip->rows; y++) {
		const u8 *page = ssd1306_shadow_page(view, y / SSD1306_PAGE_ROWS);

		for (x = 0; x < view->layout.columns; x++)
			seq_putc(file, page[x] & BIT(y % SSD1306_PAGE_ROWS) ? '#' : '.');
		seq_putc(file, '\n');
	}
	mutex_unlock(&panel->lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(shadow);

/* DRM removes the files with its folder. */
void ssd1306_debugfs_register(struct ssd1306_device *ssd1306)
{
	struct dentry *folder = ssd1306->drm.primary->debugfs_root;

	debugfs_create_file("counters", 0444, folder, ssd1306, &counters_fops);
	debugfs_create_file("shadow", 0444, folder, &ssd1306->panel, &shadow_fops);
}

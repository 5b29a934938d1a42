// SPDX-License-Identifier: GPL-2.0-only
/*
 * The virtual panel: a test module that plays a board with OLED modules on it.
 * Documentation/virtual-panel.md describes its files.
 *
 * tests/vm/rigs.sh writes its nodes. A rig has moduleN children that say how each
 * module is built, and i2c and spi children with the driver's nodes. A module may
 * be "page-only", a clone with no window commands, or one that "wakes-slowly", and
 * with "shares-lines" it has the first module's D/C and RES#. An adapter that
 * "resends" reports a cut as -EAGAIN, and has the core try again. Rigs under /rigs
 * are mounted one at a time, by writing a name to virtual-panel/mount.
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/panic_notifier.h>
#include <linux/platform_device.h>

#include "rig.h"

static struct dentry *debugfs_root;

void rig_spend_wire_time(const struct rig *rig, u64 bits, u32 hz)
{
	unsigned long us = DIV_ROUND_UP_ULL(bits * USEC_PER_SEC, hz) + rig->gap_us;

	if (!rig->instant)
		usleep_range(us, us);
}

static int read_glass(const struct device_node *node, struct glass *glass)
{
	*glass = (struct glass){
		.com_wiring = of_property_read_bool(node, "sequential-com") ? 0x02 : 0x12,
		.external_vcc = of_property_read_bool(node, "external-vcc"),
		.page_only = of_property_read_bool(node, "page-only"),
		.wakes_slowly = of_property_read_bool(node, "wakes-slowly"),
		.has_reset = of_property_read_bool(node, "reset-wired"),
		.switched_vdd = of_property_read_bool(node, "vdd-switched"),
		.switched_drive = of_property_read_bool(node, "drive-switched"),
	};
	return of_property_read_u32(node, "width", &glass->width) ?:
	       of_property_read_u32(node, "height", &glass->height) ?:
	       of_property_read_u32(node, "first-segment", &glass->first_segment) ?:
	       of_property_read_u32(node, "first-slot", &glass->first_slot);
}

static bool glass_fits(const struct glass *glass, const struct chip *chip)
{
	bool turned = chip->id == SH1107;
	u64 segments = turned ? glass->height : glass->width;
	u64 coms = turned ? glass->width : glass->height;

	return glass->first_segment + segments <= chip->columns &&
	       glass->first_slot + coms <= chip->coms;
}

static int add_panel(struct rig *rig, const struct device_node *node)
{
	static const char *const buses[] = { "i2c", "spi", "spi3", "8080", "6800" };
	const char *chip_name = "", *bus_name = "";
	const struct chip *chip;
	struct panel *panel;
	struct glass glass;
	u32 channel;
	int bus;

	of_property_read_string(node, "chip", &chip_name);
	of_property_read_string(node, "bus", &bus_name);
	chip = find_chip(chip_name);
	bus = match_string(buses, ARRAY_SIZE(buses), bus_name);
	if (!chip || bus < 0 || read_glass(node, &glass) || !glass_fits(&glass, chip) ||
	    rig->panel_count == MAX_MODULES)
		return dev_err_probe(rig->dev, -EINVAL, "%pOF: bad chip, bus or glass\n", node);

	panel = devm_kzalloc(rig->dev, sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;

	panel->rig = rig;
	panel->bus = bus;
	panel->shares_lines = of_property_read_bool(node, "shares-lines");
	of_property_read_u32(node, "address", &panel->address);
	if (!of_property_read_u32(node, "mux-channel", &channel)) {
		panel->mux_mask = BIT(channel % 8);
		rig->has_mux = true;
	}
	/* Pull-ups hold the active-low lines of a parallel bus. */
	panel->lines = BIT(LINE_CS) | (bus == BUS_8080 ? BIT(LINE_STROBE) | BIT(LINE_READ) : 0);
	model_init(&panel->model, chip, &glass);

	rig->panels[rig->panel_count++] = panel;
	return 0;
}

static int add_controller(struct rig *rig, const char *name,
			  int (*add)(struct rig *rig, struct device_node *node))
{
	struct device_node *node = of_get_child_by_name(rig->dev->of_node, name);
	int ret = node ? add(rig, node) : 0;

	of_node_put(node);
	return ret;
}

static int rig_probe(struct platform_device *pdev)
{
	struct rig *rig = devm_kzalloc(&pdev->dev, sizeof(*rig), GFP_KERNEL);
	struct device_node *node;
	int ret;

	if (!rig)
		return -ENOMEM;
	rig->dev = &pdev->dev;
	rig->refused_line = -1;
	mutex_init(&rig->lock);
	platform_set_drvdata(pdev, rig);

	for_each_child_of_node(rig->dev->of_node, node) {
		ret = of_node_name_prefix(node, "module") ? add_panel(rig, node) : 0;
		if (ret) {
			of_node_put(node);
			return ret;
		}
	}

	if (!rig->panel_count)
		return dev_err_probe(rig->dev, -EINVAL, "the rig has no module\n");

	/* The other children are regulators, and panels on a parallel bus. */
	return rig_add_controls(rig, debugfs_root) ?:
	       rig_add_gpio(rig) ?:
	       devm_of_platform_populate(rig->dev) ?:
	       add_controller(rig, "i2c", rig_add_i2c) ?:
	       add_controller(rig, "spi", rig_add_spi);
}

/* The rig is the panels' ancestor, so their drivers have suspended by now. */
static int rig_suspend(struct device *dev)
{
	struct rig *rig = dev_get_drvdata(dev);
	unsigned int i;

	mutex_lock(&rig->lock);
	for (i = 0; rig->cuts_power_in_suspend && i < rig->panel_count; i++) {
		struct model *model = &rig->panels[i]->model;

		if (model_is_lit(model))
			breach(model, "the display is on as the system suspends");
		model_lose_power(model);
		model->count.power_cuts++;
	}
	mutex_unlock(&rig->lock);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(rig_pm_ops, rig_suspend, NULL);

/* Likewise they have shut down, and the log is the last way to tell how they left things. */
static void rig_shutdown(struct platform_device *pdev)
{
	struct rig *rig = platform_get_drvdata(pdev);
	struct model *model = &rig->panels[0]->model;
	u64 transactions = model->count.transactions;

	/* Long enough for a cursor to blink, or a timer to fire */
	msleep(1000);
	dev_info(rig->dev,
		 "at halt: lit %d, pump %d, vdd %d, scrolling %d, late transfers %llu, breaches %llu\n",
		 model_is_lit(model), model->vdd && model_pump_runs(model), model->vdd,
		 model->regs[SCROLLING], model->count.transactions - transactions,
		 model->count.breaches);
}

static int rig_panicked(struct notifier_block *block, unsigned long event, void *message)
{
	struct rig *rig = container_of(block, struct rig, at_panic);

	dev_emerg(rig->dev, "at panic: lit %d\n", model_is_lit(&rig->panels[0]->model));
	return NOTIFY_DONE;
}

/* The rig is told last, after anything that a driver may do. */
void rig_panic(struct rig *rig)
{
	rig->at_panic = (struct notifier_block){ rig_panicked, .priority = INT_MIN };
	atomic_notifier_chain_register(&panic_notifier_list, &rig->at_panic);
	panic("as the test asked");
}

static const struct of_device_id rig_of_ids[] = {
	{ .compatible = "test,virtual-panel" },
	{ }
};
MODULE_DEVICE_TABLE(of, rig_of_ids);

static struct platform_driver rig_driver = {
	.driver = {
		.name = "virtual-panel",
		.of_match_table = rig_of_ids,
		.pm = pm_sleep_ptr(&rig_pm_ops),
	},
	.probe = rig_probe,
	.shutdown = rig_shutdown,
};

/*
 * One tree holds every test's rig under /rigs, where the kernel makes no
 * devices. Writing a name here puts that rig on the bench in place of the last.
 */
static struct platform_device *mounted;
static DEFINE_MUTEX(mounted_lock);

static int mount_rig(const char *path)
{
	struct device_node *node;

	if (mounted)
		of_platform_device_destroy(&mounted->dev, NULL);
	mounted = NULL;
	if (!path)
		return 0;

	node = of_find_node_by_path(path);
	mounted = node ? of_platform_device_create(node, "rig", NULL) : NULL;
	of_node_put(node);

	/* Regulators probe in the background. */
	wait_for_device_probe();
	return mounted ? 0 : -ENOENT;
}

static ssize_t mount_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	char *name = memdup_user_nul(buf, min_t(size_t, count, 80));
	char path[96];
	int ret;

	if (IS_ERR(name))
		return PTR_ERR(name);
	snprintf(path, sizeof(path), "/rigs/%s", strim(name));

	mutex_lock(&mounted_lock);
	ret = mount_rig(strcmp(path, "/rigs/none") ? path : NULL);
	mutex_unlock(&mounted_lock);

	kfree(name);
	return ret ?: count;
}

static const struct file_operations mount_fops = {
	.owner = THIS_MODULE,
	.write = mount_write,
};

static int __init virtual_panel_init(void)
{
	int ret;

	debugfs_root = debugfs_create_dir("virtual-panel", NULL);
	debugfs_create_file("mount", 0200, debugfs_root, NULL, &mount_fops);
	ret = platform_driver_register(&rig_driver);
	if (ret)
		debugfs_remove(debugfs_root);
	return ret;
}
module_init(virtual_panel_init);

static void __exit virtual_panel_exit(void)
{
	mount_rig(NULL);
	platform_driver_unregister(&rig_driver);
	debugfs_remove(debugfs_root);
}
module_exit(virtual_panel_exit);

MODULE_DESCRIPTION("Virtual SSD1306 panel, for tests");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/* The I2C driver. */

#include <linux/module.h>
#include <linux/property.h>

#include "buses.h"
#include "i2c_wire.h"
#include "named_panels.h"

static const struct i2c_device_id ssd1306_i2c_ids[] = {
	SSD1306_NAMED_IDS
	{ .name = "ssd1305-panel", .driver_data = (kernel_ulong_t)&ssd1305_panel },
	{ .name = "ssd1306-panel", .driver_data = (kernel_ulong_t)&ssd1306_panel },
	{ .name = "ssd1309-panel", .driver_data = (kernel_ulong_t)&ssd1309_panel },
	{ .name = "ssd1315-panel", .driver_data = (kernel_ulong_t)&ssd1315_panel },
	{ .name = "sh1106-panel", .driver_data = (kernel_ulong_t)&sh1106_panel },
	{ .name = "sh1107-panel", .driver_data = (kernel_ulong_t)&sh1107_panel },
	{ .name = "ssd1305", .driver_data = (kernel_ulong_t)&ssd1305_panel },
	{ .name = "ssd1306", .driver_data = (kernel_ulong_t)&ssd1306_panel },
	{ .name = "ssd1309", .driver_data = (kernel_ulong_t)&ssd1309_panel },
	{ .name = "ssd1315", .driver_data = (kernel_ulong_t)&ssd1315_plain },
	{ .name = "sh1106", .driver_data = (kernel_ulong_t)&sh1106_panel },
	{ .name = "sh1107", .driver_data = (kernel_ulong_t)&sh1107_plain },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1306_i2c_ids);

/* For each ID, the node that its overlay has; NULL where it names only a chip. */
static const struct property_entry *const named_nodes[ARRAY_SIZE(ssd1306_i2c_ids)] = {
	SSD1306_NAMED_NODES
};

static int ssd1306_i2c_probe(struct i2c_client *client)
{
	const struct ssd1306_variant *variant = device_get_match_data(&client->dev);
	const struct i2c_device_id *id = i2c_match_id(ssd1306_i2c_ids, client);
	struct ssd1306_i2c *i2c = ssd1306_alloc(&client->dev, sizeof(*i2c));
	const struct property_entry *node = NULL;

	/* A device made through new_device has a name but no node. */
	if (!variant && id) {
		variant = (const void *)id->driver_data;
		node = named_nodes[id - ssd1306_i2c_ids];
	}

	return PTR_ERR_OR_ZERO(i2c) ?:
	       ssd1306_i2c_init(i2c, client) ?:
	       ssd1306_probe(&i2c->bus, variant, node);
}

static void ssd1306_i2c_shutdown(struct i2c_client *client)
{
	ssd1306_shutdown(&client->dev);
}

static struct i2c_driver ssd1306_i2c_driver = {
	.driver = {
		.name = SSD1306_DRIVER_NAME,
		.of_match_table = ssd1306_of_ids,
		.dev_groups = ssd1306_sysfs_groups,
		.pm = pm_sleep_ptr(&ssd1306_pm_ops),
	},
	.id_table = ssd1306_i2c_ids,
	SSD1306_I2C_PROBE(ssd1306_i2c_probe),
	.shutdown = ssd1306_i2c_shutdown,
};

int __init ssd1306_i2c_register(void)
{
	return i2c_add_driver(&ssd1306_i2c_driver);
}

void ssd1306_i2c_unregister(void)
{
	i2c_del_driver(&ssd1306_i2c_driver);
}

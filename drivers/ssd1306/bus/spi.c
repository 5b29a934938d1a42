// SPDX-License-Identifier: GPL-2.0-only
/* The SPI driver, and its usual wiring: 4-wire, with a D/C line. */

#include <linux/module.h>
#include <linux/property.h>

#include "buses.h"

/* An estimate of what a small board spends on a transfer and a D/C switch. */
#define TRANSFER_NS		15000
/* The address and the data are each padded to a group of eight words. */
#define SPI3_WRITE_WORDS	12

struct ssd1306_spi4 {
	struct ssd1306_bus bus;
	struct ssd1306_line *dc;
};

static struct ssd1306_spi4 *to_spi4(struct ssd1306_bus *bus)
{
	return container_of(bus, struct ssd1306_spi4, bus);
}

static int ssd1306_spi4_send(struct ssd1306_bus *bus, bool is_data, const u8 *bytes, size_t len)
{
	struct spi_device *spi = to_spi_device(bus->dev);
	struct ssd1306_line *dc = to_spi4(bus)->dc;
	size_t done, part;
	int ret = 0;

	mutex_lock(&dc->lock);
	gpiod_set_value_cansleep(dc->gpio, is_data);
	for (done = 0; done < len && !ret; done += part) {
		part = min(len - done, spi_max_transfer_size(spi));
		ret = spi_write(spi, bytes + done, part);
	}
	mutex_unlock(&dc->lock);
	return ret;
}

static void ssd1306_spi4_park(struct ssd1306_bus *bus)
{
	ssd1306_spi4_send(bus, false, NULL, 0);
}

static struct ssd1306_bus *spi4_create(struct spi_device *spi, struct ssd1306_line *dc)
{
	struct ssd1306_spi4 *spi4 = ssd1306_alloc(&spi->dev, sizeof(*spi4));

	if (IS_ERR(spi4))
		return ERR_CAST(spi4);

	spi4->dc = dc;
	spi4->bus.send = ssd1306_spi4_send;
	spi4->bus.park = ssd1306_spi4_park;
	return &spi4->bus;
}

static int limit_clock(struct spi_device *spi, const struct ssd1306_chip *chip)
{
	if (spi->max_speed_hz && spi->max_speed_hz <= chip->spi_max_hz)
		return 0;

	if (device_property_present(&spi->dev, "spi-max-frequency"))
		dev_warn(&spi->dev, "spi-max-frequency = %u does not suit the %s: using %u\n",
			 spi->max_speed_hz, chip->name, chip->spi_max_hz);
	spi->max_speed_hz = chip->spi_max_hz;
	return spi_setup(spi);
}

static int ssd1306_spi_probe(struct spi_device *spi)
{
	const struct ssd1306_variant *variant = device_get_match_data(&spi->dev);
	const struct spi_device_id *id = spi_get_device_id(spi);
	struct device *dev = &spi->dev;
	struct ssd1306_line *dc;
	struct ssd1306_bus *bus;
	int ret;

	if (!variant && !id)
		return -ENODEV;
	if (!variant)
		variant = (const void *)id->driver_data;

	dc = ssd1306_line_get(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(dc))
		return PTR_ERR(dc);
	if (!dc && !ssd1306_chip_has(variant->chip, SSD1306_HAS_3WIRE))
		return dev_err_probe(dev, -EINVAL,
				     "dc-gpios is missing, and the %s has no 3-wire SPI\n",
				     variant->chip->name);

	ret = limit_clock(spi, variant->chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set the SPI clock\n");

	bus = dc ? spi4_create(spi, dc) : ssd1306_spi3_create(spi);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	bus->cost.byte_ns = (dc ? 8 : 9) * (NSEC_PER_SEC / spi->max_speed_hz);
	bus->cost.write_ns = 2 * TRANSFER_NS + (dc ? 2 : SPI3_WRITE_WORDS) * bus->cost.byte_ns;
	snprintf(bus->name, sizeof(bus->name), "%d-wire SPI at %u kHz", dc ? 4 : 3,
		 spi->max_speed_hz / 1000);
	return ssd1306_probe(bus, variant, NULL);
}

static void ssd1306_spi_shutdown(struct spi_device *spi)
{
	ssd1306_shutdown(&spi->dev);
}

/* SPI loads modules by these names alone. */
static const struct spi_device_id ssd1306_spi_ids[] = {
	{ .name = "ssd1305-panel", .driver_data = (kernel_ulong_t)&ssd1305_panel },
	{ .name = "ssd1306-panel", .driver_data = (kernel_ulong_t)&ssd1306_panel },
	{ .name = "ssd1309-panel", .driver_data = (kernel_ulong_t)&ssd1309_panel },
	{ .name = "ssd1315-panel", .driver_data = (kernel_ulong_t)&ssd1315_panel },
	{ .name = "sh1106-panel", .driver_data = (kernel_ulong_t)&sh1106_panel },
	{ .name = "sh1107-panel", .driver_data = (kernel_ulong_t)&sh1107_panel },
	{ .name = "ssd1305", .driver_data = (kernel_ulong_t)&ssd1305_mainline },
	{ .name = "ssd1306", .driver_data = (kernel_ulong_t)&ssd1306_mainline },
	{ .name = "ssd1307", .driver_data = (kernel_ulong_t)&ssd1307_mainline },
	{ .name = "ssd1309", .driver_data = (kernel_ulong_t)&ssd1309_mainline },
	{ .name = "sh1106", .driver_data = (kernel_ulong_t)&sh1106_mainline },
	{ .name = "ssd1315", .driver_data = (kernel_ulong_t)&ssd1315_plain },
	{ .name = "sh1107", .driver_data = (kernel_ulong_t)&sh1107_plain },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1306_spi_ids);

static struct spi_driver ssd1306_spi_driver = {
	.driver = {
		.name = SSD1306_DRIVER_NAME,
		.of_match_table = &ssd1306_of_ids[SSD1306_SPI_ROWS],
		.dev_groups = ssd1306_sysfs_groups,
		.pm = pm_sleep_ptr(&ssd1306_pm_ops),
	},
	.id_table = ssd1306_spi_ids,
	.probe = ssd1306_spi_probe,
	.shutdown = ssd1306_spi_shutdown,
};

int __init ssd1306_spi_register(void)
{
	return spi_register_driver(&ssd1306_spi_driver);
}

void ssd1306_spi_unregister(void)
{
	spi_unregister_driver(&ssd1306_spi_driver);
}

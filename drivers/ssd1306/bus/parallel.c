// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 8080 and 6800 buses, on GPIO lines. For writes they differ only in the
 * strobe's polarity, which the device tree gives: the chip takes the byte as
 * WR# rises, or as E falls.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "buses.h"

#define DATA_LINES	8

/*
 * The slowest chip, an SH1106 on a low supply, needs a 600 ns cycle. Each step
 * below is longer than any set-up time, hold time or pulse width in the sheets.
 */
#define STEP_NS		200
/* An estimate: three steps, and ten line changes on a small board */
#define BYTE_NS		2000

struct ssd1306_parallel {
	struct ssd1306_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *dc, *cs, *strobe;
};

static struct ssd1306_parallel *to_parallel(struct ssd1306_bus *bus)
{
	return container_of(bus, struct ssd1306_parallel, bus);
}

static int set_data(struct ssd1306_parallel *parallel, unsigned long byte)
{
	return gpiod_set_array_value_cansleep(DATA_LINES, parallel->data->desc,
					      parallel->data->info, &byte);
}

static int write_byte(struct ssd1306_parallel *parallel, u8 byte)
{
	int ret = set_data(parallel, byte);

	if (ret)
		return ret;

	ndelay(STEP_NS);
	gpiod_set_value_cansleep(parallel->strobe, 1);
	ndelay(STEP_NS);
	gpiod_set_value_cansleep(parallel->strobe, 0);
	ndelay(STEP_NS);
	return 0;
}

static int ssd1306_parallel_send(struct ssd1306_bus *bus, bool is_data, const u8 *bytes,
				 size_t len)
{
	struct ssd1306_parallel *parallel = to_parallel(bus);
	int ret = 0;

	gpiod_set_value_cansleep(parallel->dc, is_data);
	gpiod_set_value_cansleep(parallel->cs, 1);
	while (len-- && !ret) {
		ret = write_byte(parallel, *bytes++);
		cond_resched();
	}
	gpiod_set_value_cansleep(parallel->cs, 0);
	return ret;
}

static void ssd1306_parallel_park(struct ssd1306_bus *bus)
{
	gpiod_set_value_cansleep(to_parallel(bus)->dc, 0);
	set_data(to_parallel(bus), 0);
}

/* Request a line that starts inactive, unless an earlier request has failed. */
static struct gpio_desc *get_line(struct device *dev, const char *name, bool required, int *error)
{
	struct gpio_desc *line;

	if (*error)
		return NULL;

	line = required ? devm_gpiod_get(dev, name, GPIOD_OUT_LOW) :
			  devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(line))
		*error = dev_err_probe(dev, PTR_ERR(line), "cannot get %s-gpios\n", name);
	return line;
}

static int ssd1306_parallel_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	bool is_8080 = device_property_present(dev, "wr-gpios");
	struct ssd1306_parallel *parallel;
	int ret = 0;

	if (is_8080 == device_property_present(dev, "enable-gpios"))
		return dev_err_probe(dev, -EINVAL,
				     "give either wr-gpios (8080) or enable-gpios (6800)\n");

	parallel = ssd1306_alloc(dev, sizeof(*parallel));
	if (IS_ERR(parallel))
		return PTR_ERR(parallel);

	parallel->cs = get_line(dev, "cs", false, &ret);
	parallel->strobe = get_line(dev, is_8080 ? "wr" : "enable", true, &ret);
	parallel->dc = get_line(dev, "dc", true, &ret);
	/* Nothing is ever read, so this line only has to stay inactive. */
	get_line(dev, is_8080 ? "rd" : "rw", false, &ret);
	if (ret)
		return ret;

	parallel->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(parallel->data))
		return dev_err_probe(dev, PTR_ERR(parallel->data), "cannot get data-gpios\n");
	if (parallel->data->ndescs != DATA_LINES)
		return dev_err_probe(dev, -EINVAL, "data-gpios has %u lines, but needs %u\n",
				     parallel->data->ndescs, DATA_LINES);

	parallel->bus.cost = (struct ssd1306_cost){ .byte_ns = BYTE_NS, .write_ns = 2 * BYTE_NS };
	parallel->bus.send = ssd1306_parallel_send;
	parallel->bus.park = ssd1306_parallel_park;
	snprintf(parallel->bus.name, sizeof(parallel->bus.name), "%s parallel bus",
		 is_8080 ? "8080" : "6800");
	return ssd1306_probe(&parallel->bus, device_get_match_data(dev), NULL);
}

static void ssd1306_parallel_shutdown(struct platform_device *pdev)
{
	ssd1306_shutdown(&pdev->dev);
}

static struct platform_driver ssd1306_parallel_driver = {
	.driver = {
		.name = SSD1306_DRIVER_NAME,
		.of_match_table = &ssd1306_of_ids[SSD1306_GPIO_ROWS],
		.dev_groups = ssd1306_sysfs_groups,
		.pm = pm_sleep_ptr(&ssd1306_pm_ops),
	},
	.probe = ssd1306_parallel_probe,
	.shutdown = ssd1306_parallel_shutdown,
};

int __init ssd1306_parallel_register(void)
{
	return platform_driver_register(&ssd1306_parallel_driver);
}

void ssd1306_parallel_unregister(void)
{
	platform_driver_unregister(&ssd1306_parallel_driver);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * D/C and RES#, which panels on one SPI bus often share. gpiolib gives a line
 * to one device, and has no lock or count for the others to take turns by.
 */

#include <linux/device.h>
#include <linux/slab.h>

#include "line.h"

static LIST_HEAD(lines);
/* Guards the list, and each line's count of users. */
static DEFINE_MUTEX(lines_lock);

static void put_line(void *data)
{
	struct ssd1306_line *line = data;

	mutex_lock(&lines_lock);
	if (!--line->users) {
		list_del(&line->entry);
		gpiod_put(line->gpio);
		kfree(line);
	}
	mutex_unlock(&lines_lock);
}

static struct ssd1306_line *find_or_request(struct device *dev, const char *name,
					    const struct of_phandle_args *pin,
					    enum gpiod_flags flags)
{
	struct ssd1306_line *line;
	struct gpio_desc *gpio;

	list_for_each_entry(line, &lines, entry)
		if (pin->np && !memcmp(&line->pin, pin, sizeof(*pin)) && !strcmp(line->name, name))
			return line;

	gpio = gpiod_get_optional(dev, name, flags);
	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	line = kmalloc(sizeof(*line), GFP_KERNEL);
	if (!line) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	*line = (struct ssd1306_line){ .gpio = gpio, .name = name, .pin = *pin };
	mutex_init(&line->lock);
	list_add(&line->entry, &lines);
	return line;
}

/*
 * Like devm_gpiod_get_optional(), but @flags count only for the first panel
 * that names the pin, and a failure is logged.
 */
struct ssd1306_line *ssd1306_line_get(struct device *dev, const char *name, enum gpiod_flags flags)
{
	struct of_phandle_args pin = {};
	struct ssd1306_line *line;
	char property[16];
	int ret;

	snprintf(property, sizeof(property), "%s-gpios", name);
	of_parse_phandle_with_args(dev->of_node, property, "#gpio-cells", 0, &pin);

	mutex_lock(&lines_lock);
	line = find_or_request(dev, name, &pin, flags);
	if (!IS_ERR_OR_NULL(line))
		line->users++;
	mutex_unlock(&lines_lock);

	/* The node is only compared, and its controller holds it for as long as the line. */
	of_node_put(pin.np);
	if (!line)
		return NULL;

	ret = PTR_ERR_OR_ZERO(line) ?: devm_add_action_or_reset(dev, put_line, line);
	return ret ? ERR_PTR(dev_err_probe(dev, ret, "cannot get %s\n", property)) : line;
}

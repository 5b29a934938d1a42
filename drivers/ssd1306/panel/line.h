/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_LINE_H
#define SSD1306_LINE_H

#include <linux/gpio/consumer.h>
#include <linux/mutex.h>
#include <linux/of.h>

/**
 * struct ssd1306_line - a GPIO that several panels may be wired to
 * @gpio: the line
 * @lock: held to set it, and for as long as that level has to last
 * @awake: for a reset line, how many panels need it released; guarded by @lock
 * @released: for a reset line, whether it is; likewise
 * @name: what it does
 * @pin: how their nodes name it
 * @users: how many panels have it
 * @entry: in the list of all lines
 */
struct ssd1306_line {
	struct gpio_desc *gpio;
	struct mutex lock; /* see above */
	unsigned int awake;
	bool released;

	const char *name;
	struct of_phandle_args pin;
	unsigned int users;
	struct list_head entry;
};

struct ssd1306_line *ssd1306_line_get(struct device *dev, const char *name,
				      enum gpiod_flags flags);

#endif /* SSD1306_LINE_H */

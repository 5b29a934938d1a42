/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_BUSES_H
#define SSD1306_BUSES_H

#include <linux/spi/spi.h>

#include "../client/device.h"
#include "../probe.h"

/* I2C takes the whole table. The others take a tail of it, from these rows on. */
enum {
	SSD1306_SPI_ROWS = 4,
	SSD1306_GPIO_ROWS = 11,
};

extern const struct of_device_id ssd1306_of_ids[];

int ssd1306_i2c_register(void);
void ssd1306_i2c_unregister(void);
int ssd1306_spi_register(void);
void ssd1306_spi_unregister(void);
struct ssd1306_bus *ssd1306_spi3_create(struct spi_device *spi);
int ssd1306_parallel_register(void);
void ssd1306_parallel_unregister(void);

#endif /* SSD1306_BUSES_H */

// SPDX-License-Identifier: GPL-2.0-only
/* DRM driver for SSD1306 OLED panels and their relatives. */

#include <linux/module.h>

#include "bus/buses.h"

static int __init ssd1306_init(void)
{
	int ret;

	ret = IS_ENABLED(CONFIG_I2C) ? ssd1306_i2c_register() : 0;
	if (ret)
		return ret;

	ret = IS_ENABLED(CONFIG_SPI_MASTER) ? ssd1306_spi_register() : 0;
	if (ret)
		goto unregister_i2c;

	ret = IS_ENABLED(CONFIG_GPIOLIB) ? ssd1306_parallel_register() : 0;
	if (!ret)
		return 0;

	if (IS_ENABLED(CONFIG_SPI_MASTER))
		ssd1306_spi_unregister();
unregister_i2c:
	if (IS_ENABLED(CONFIG_I2C))
		ssd1306_i2c_unregister();
	return ret;
}
module_init(ssd1306_init);

static void __exit ssd1306_exit(void)
{
	if (IS_ENABLED(CONFIG_GPIOLIB))
		ssd1306_parallel_unregister();
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		ssd1306_spi_unregister();
	if (IS_ENABLED(CONFIG_I2C))
		ssd1306_i2c_unregister();
}
module_exit(ssd1306_exit);

MODULE_DESCRIPTION(SSD1306_DESCRIPTION);
#ifdef SSD1306_VERSION
MODULE_VERSION(SSD1306_VERSION);
#endif
MODULE_LICENSE("GPL");

# SPDX-License-Identifier: GPL-2.0-only

ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_SSD1306 := m
endif

parts-y := address backlight bound bus chip config convert debugfs draft drv fork init kms
parts-y += marquee panel plan power ram route scroll search sysfs
parts-$(CONFIG_DRM_FBDEV_EMULATION) += fbdev fbdev_mono
parts-$(CONFIG_I2C) += i2c
parts-$(CONFIG_SPI_MASTER) += spi spi3
parts-$(CONFIG_GPIOLIB) += parallel

obj-$(CONFIG_DRM_SSD1306) += ssd1306.o
ssd1306-y := $(patsubst %,drivers/ssd1306/ssd1306_%.o,$(parts-y) $(parts-m))

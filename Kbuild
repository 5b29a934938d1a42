# SPDX-License-Identifier: GPL-2.0-only

ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_SSD1306 := m
endif

parts-y := module probe bus/match
parts-y += $(addprefix client/,backlight debugfs gem kms sysfs vblank)
parts-y += $(addprefix panel/,burnin bus controller line panel power ram)
parts-y += $(addprefix frame/,convert runs scroll)
parts-y += $(addprefix chip/,chip config init lookalike marquee)
parts-$(CONFIG_DRM_FBDEV_EMULATION) += client/fbdev client/fbdev_mono
parts-$(CONFIG_I2C) += bus/i2c bus/i2c_wire
parts-$(CONFIG_SPI_MASTER) += bus/spi bus/spi3
parts-$(CONFIG_GPIOLIB) += bus/parallel

obj-$(CONFIG_DRM_SSD1306) += ssd1306.o
ssd1306-y := $(patsubst %,drivers/ssd1306/%.o,$(parts-y) $(parts-m))

quiet_cmd_named_panels = GEN     $@
      cmd_named_panels = $(AWK) -f $(real-prereqs) </dev/null >$@

targets += named_panels.h
$(obj)/named_panels.h: $(src)/drivers/ssd1306/bus/named_panels.awk \
		$(sort $(wildcard $(addsuffix /overlays/panels/*.dtsi,$(src) $(srctree)/$(src)))) FORCE
	$(call if_changed,named_panels)

$(obj)/drivers/ssd1306/bus/i2c.o: $(obj)/named_panels.h
ccflags-y += -I$(obj)

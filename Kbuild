# SPDX-License-Identifier: GPL-2.0-only

ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_SSD1306 := m
endif

parts-y := module probe bus/match
parts-y += $(addprefix client/,backlight debugfs gem kms sysfs vblank)
parts-y += $(addprefix panel/,burnin bus controller line panel power ram wanted)
parts-y += $(addprefix frame/,convert runs scroll)
parts-y += $(addprefix chip/,chip config init lookalike marquee)
parts-$(CONFIG_DRM_FBDEV_EMULATION) += client/fbdev client/fbdev_mono
parts-$(CONFIG_I2C) += bus/i2c bus/i2c_wire
parts-$(CONFIG_SPI_MASTER) += bus/spi bus/spi3
parts-$(CONFIG_GPIOLIB) += bus/parallel

obj-$(CONFIG_DRM_SSD1306) += ssd1306.o
ssd1306-y := $(patsubst %,drivers/ssd1306/%.o,$(parts-y) $(parts-m))

# For compat.h. $(call have,NAME,HEADER,WORDS) defines HAVE_NAME if the kernel's header has
# those words on a line that is no comment.
have = $(shell grep -Esv '^[[:space:]]*/?\*' $(srctree)/include/$2 | grep -qw '$3' && echo -DHAVE_$1)

kernel-has := \
	$(call have,LINUX_UNALIGNED_H,linux/unaligned.h,get_unaligned_le32) \
	$(call have,HRTIMER_SETUP,linux/hrtimer.h,hrtimer_setup) \
	$(call have,SYSTEM_DFL_WQ,linux/workqueue.h,system_dfl_wq) \
	$(call have,CONTROLS_DEVICE,linux/backlight.h,controls_device) \
	$(call have,I2C_PROBE_NEW,linux/i2c.h,probe_new) \
	$(call have,DRIVER_DATE,drm/drm_drv.h,date;) \
	$(call have,STRUCT_ATOMIC_COMMIT,drm/drm_atomic.h,struct drm_atomic_commit) \
	$(call have,CLIENT_WAIT_FOR_VBLANK,drm/drm_client.h,drm_client_modeset_wait_for_vblank) \
	$(call have,CLIENT_BUFFER_CREATE_DUMB,drm/drm_client.h,drm_client_buffer_create_dumb) \
	$(call have,CLIENT_BUFFER_DELETE,drm/drm_client.h,drm_client_buffer_delete) \
	$(call have,CLIENT_BUFFER_FLUSH,drm/drm_client.h,drm_client_buffer_flush) \
	$(call have,FBDEV_GENERIC_H,drm/drm_fbdev_generic.h,drm_fbdev_generic_setup) \
	$(call have,FBDEV_SHMEM_H,drm/drm_fbdev_shmem.h,define) \
	$(call have,CLIENTS_SETUP_H,drm/clients/drm_client_setup.h,drm_client_setup_with_color_mode) \
	$(call have,FB_HELPER_INFO,drm/drm_fb_helper.h,fb_info \*info;) \
	$(call have,FB_HELPER_FBDEFIO,drm/drm_fb_helper.h,fbdefio;)
subdir-ccflags-y += $(kernel-has)

# A copy in a kernel tree has no dkms.conf, and no version of its own.
ccflags-y += $(shell sed -n 's/^PACKAGE_VERSION=\(.*\)/-DSSD1306_VERSION='\''\1'\''/p' $(src)/dkms.conf 2>/dev/null)

ifdef SSD1306_KUNIT
obj-m += tests/kunit/
endif

quiet_cmd_named_panels = GEN     $@
      cmd_named_panels = $(AWK) -f $(real-prereqs) </dev/null >$@

targets += named_panels.h
$(obj)/named_panels.h: $(src)/drivers/ssd1306/bus/named_panels.awk \
		$(sort $(wildcard $(addsuffix /overlays/panels/*.dtsi,$(src) $(srctree)/$(src)))) FORCE
	$(call if_changed,named_panels)

$(obj)/drivers/ssd1306/bus/i2c.o: $(obj)/named_panels.h
ccflags-y += -I$(obj)

# SPDX-License-Identifier: GPL-2.0-only
# Builds $(O)/rpi/*.dtbo and $(O)/beaglebone/*.dtbo, with only cpp and dtc.

O ?= ../build/overlays
DTC ?= dtc
DTCPP ?= cpp

ifneq ($(MAKECMDGOALS),clean)
$(foreach tool,$(firstword $(DTC)) $(firstword $(DTCPP)), \
	$(if $(shell command -v $(tool)),,$(error the overlays need the program $(tool))))
endif

# Every panels/*.dtsi gets I2C and 4-wire SPI, unless it is listed here.
BUSES_nb104-0085	:= i2c
BUSES_091-14pin		:= i2c
BUSES_dm-oled096-624	:= i2c spi spi3
BUSES_eo12864e3		:= i2c spi spi3 8080 6800
BUSES_kseom09601	:= i2c

# Modules whose reset pin has to be driven even on I2C
NEEDS_RESET := 091-14pin dm-oled096-624 eo12864e3
# Modules that cannot be moved to address 0x3d
FIXED_ADDRESS := nb104-0085 091-14pin
# Chips whose SPI stops at 4 MHz
SLOW_SPI := ssd1305-% sh1106-% sh1107-%

PANELS := $(sort $(basename $(notdir $(wildcard panels/*.dtsi))))

# A bus is a template and its macros. $1 is the panel.
i2c_reset = $(if $(filter $(NEEDS_RESET),$1),-DNEEDS_RESET)
spi_speed = -DSPI_HZ=$(if $(filter $(SLOW_SPI),$1),4000000,10000000)
bus_i2c		= i2c -DADDRESS=3c $(i2c_reset)
bus_i2c-3d	= i2c -DADDRESS=3d $(i2c_reset)
bus_spi		= spi $(spi_speed)
bus_spi3	= spi $(spi_speed) -DTHREE_WIRE
bus_8080	= parallel
bus_6800	= parallel -DMODE_6800

# The PocketBeagle lacks the Black's pin for D/C, and some for D0 to D7.
POCKET_BUSES := spi 8080 6800
$(foreach bus,$(POCKET_BUSES),$(eval bus_$(bus)-pocket = $$(bus_$(bus)) -DPOCKET))

# The Pi's address is a parameter; the BeagleBone needs a second file.
buses_rpi = $(or $(BUSES_$1),i2c spi)
buses_beaglebone = $(buses_rpi) $(addsuffix -pocket,$(filter $(POCKET_BUSES),$(buses_rpi))) \
	$(if $(filter $(FIXED_ADDRESS),$1),,$(addsuffix -3d,$(filter i2c,$(buses_rpi))))

.PHONY: all clean
.DELETE_ON_ERROR:
all:

# overlay BOARD, NAME, TEMPLATE and its macros
define overlay
all: $(O)/$1/oled-$2.dtbo
$(O)/$1/oled-$2.dtbo: private SOURCE := $1/$(firstword $3).dtso $(wordlist 2,$(words $3),$3)
$(O)/$1/oled-$2.dtbo: Makefile gpio.dtsi $(wildcard $1/* panels/*)
endef

$(foreach board,rpi beaglebone,$(foreach panel,$(PANELS), \
	$(foreach bus,$(call buses_$(board),$(panel)), \
		$(eval $(call overlay,$(board),$(panel)-$(bus), \
			$(call bus_$(bus),$(panel)) -DPANEL='"panels/$(panel).dtsi"')))))

$(foreach angle,90 180 270, \
	$(eval $(call overlay,beaglebone,option-rotate-$(angle),option -DROTATION=$(angle))))
$(eval $(call overlay,beaglebone,option-400khz,option -DI2C_HZ=400000))
$(eval $(call overlay,beaglebone,option-reset,option -DNEEDS_RESET))

# The overlays have a disabled spidev at the panel's address, and placeholders and
# dormant fragments, which dtc takes for devices with no "reg".
QUIET := -Wno-unique_unit_address -Wno-unit_address_vs_reg

$(O)/%.dtbo:
	@mkdir -p $(@D)
	@$(DTCPP) -nostdinc -undef -x assembler-with-cpp -I. $(SOURCE) -o $@.dts
	@$(DTC) -@ $(QUIET) -I dts -O dtb -o $@ $@.dts
	@rm $@.dts

clean:
	rm -f $(foreach board,rpi beaglebone,$(O)/$(board)/oled-*.dtbo $(O)/$(board)/oled-*.dtbo.dts)

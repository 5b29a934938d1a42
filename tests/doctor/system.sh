# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the running system of a board does to a panel that works.

I2C1=soc/i2c@7e804000
DEVICE=sys/bus/i2c/devices/1-003c

# running BUS [LINE...]: a Pi with a healthy panel at 0x3c on that node.
running() {
	pi "$LINE" "${@:2}"
	add_panel "$1"
}

add_panel() {
	property $I2C1/clock-frequency 400000
	property aliases/i2c1 /$I2C1
	property "$1/oled@3c/compatible" solomon,ssd1306-panel
	put $DEVICE/uevent "OF_FULLNAME=/$1/oled@3c"
	ln -s ../../drivers/ssd1306-panel "$CARD/$DEVICE/driver"
	put $DEVICE/drm/card1/card1-Unknown-1/modes 128x64
	put $DEVICE/drm/card1/card1-Unknown-1/dpms On
	put $DEVICE/graphics/fb0/stride 512
	put $DEVICE/backlight/1-003c/bl_power 0
	put $DEVICE/backlight/1-003c/brightness 127
	put $DEVICE/idle_blank_ms 0
	put sys/kernel/debug/dri/1/counters 'failing 0'
	put sys/class/vtconsole/vtcon1/name '(M) frame buffer device'
	put sys/class/vtconsole/vtcon1/bind 1
	put proc/cmdline quiet
}

# notes NAME COUNT PATTERN...: that many notes, and no problem.
notes() {
	check "doctor/$1" both_say 0 "${@:2}"
}

clocks() {
	local i2c0=soc/i2c@7e205000 channel=$I2C1/mux@70/i2c@0

	running $I2C1
	notes clock/fast 0
	property $I2C1/clock-frequency 100000
	notes clock/slow 1 'runs at 100 kHz' ',speed=400000'

	running $channel
	notes clock/mux-on-a-fast-bus 0
	property $I2C1/clock-frequency 100000
	property $channel/clock-frequency 400000
	notes clock/mux 1 'runs at 100 kHz' 'dtparam=i2c_arm_baudrate=400000' '!speed='

	running soc/i2c0mux/i2c@0
	property soc/i2c0mux/i2c@0/clock-frequency 400000
	property soc/i2c0mux/i2c-parent 52
	property $I2C1/phandle 51
	property $i2c0/phandle 52
	property $i2c0/clock-frequency 100000
	notes clock/i2c0 1 'runs at 100 kHz' 'dtparam=i2c_vc_baudrate=400000'
	property $i2c0/clock-frequency 400000
	property soc/i2c0mux/i2c@0/clock-frequency 100000
	notes clock/i2c0-fast 0

	running soc/i2c@7e205600/mux@70/i2c@1
	property aliases/i2c3 /soc/i2c@7e205600
	notes clock/mux-on-i2c3 1 'baudrate=400000 to the line dtoverlay=i2c3'

	running i2c@3
	property i2c@3/compatible i2c-gpio
	property i2c@3/i2c-gpio,delay-us 2
	property i2c@3/clock-frequency 400000
	notes clock/i2c-gpio 1 'bit-banged at under 250 kHz' 'i2c_gpio_delay_us=1'

	beaglebone "$ENABLE" "$SLOT" "${ADDR}5=$CAPE"
	add_panel ocp/i2c@0
	property __symbols__/i2c2 /ocp/i2c@0
	notes clock/beaglebone 1 "${ADDR}6=/lib/firmware/oled-option-400khz.dtbo"
}

overrides() {
	local saved=var/lib/systemd/backlight/platform-fe804000.i2c:backlight:1-003c

	running $I2C1 dtparam=contrast=40
	property $I2C1/oled@3c/default-brightness 40
	put $saved 127
	notes brightness/saved 1 'brightness 127, not the 40' systemd-backlight 'echo 40 '
	rm "$CARD/$saved"
	notes brightness/set-by-a-program 1 'brightness 127, not the 40' '!systemd'
	put $DEVICE/backlight/1-003c/brightness 40
	put $saved 127
	notes brightness/as-configured 0
	running $I2C1
	property $I2C1/oled@3c/default-brightness 207
	put $saved 127
	notes brightness/no-contrast-given 0

	running $I2C1
	mkdir -p "$CARD/etc/systemd/system"
	ln -s /lib/systemd/system/lightdm.service "$CARD/etc/systemd/system/display-manager.service"
	notes desktop/installed 1 'A desktop' 'ln -sf .*/72-ssd1306-no-desktop.rules /etc/udev/rules.d/'
	put etc/udev/rules.d/72-ssd1306-no-desktop.rules
	notes desktop/kept-off 0
	running $I2C1
	put sys/kernel/debug/dri/1/clients '   labwc   812   1   y    y  1000    0'
	notes desktop/has-the-panel 2 'program labwc has taken' 72-ssd1306-no-desktop.rules

	running $I2C1
	notes scripts/none-seen 0 'script gets EBUSY .* /dev/i2c-1' Documentation/migration.md
	put home/pi/.venv/lib/python3.13/site-packages/luma/oled/device.py
	notes scripts/luma 1 '^note .*luma/oled is installed' EBUSY Documentation/migration.md
	running $I2C1
	put usr/local/lib/python3.11/dist-packages/adafruit_ssd1306.py
	notes scripts/adafruit 1 '^note .*adafruit_ssd1306.py is installed'
}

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

# add_panel BUS: with no node if that is empty. A mux's channel has an adapter below the bus's.
add_panel() {
	local adapter=$CARD/sys/devices/platform/i2c-1 place

	place=$adapter/1-003c
	[[ $1 != *mux* ]] || place=$adapter/i2c-22/1-003c
	mkdir -p "$place" "$CARD/${DEVICE%/*}"
	ln -s "$place" "$CARD/$DEVICE"
	property $I2C1/clock-frequency 400000
	ln -s "$TREE/$I2C1" "$adapter/of_node"
	if [ -n "$1" ]; then
		property "$1/oled@3c/compatible" solomon,ssd1306-panel
		ln -s "$TREE/$1/oled@3c" "$place/of_node"
		put $DEVICE/uevent "OF_FULLNAME=/$1/oled@3c"
	fi
	ln -s ../../drivers/ssd1306-panel "$place/driver"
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
	check "doctor/$1" doctor_says 0 "${@:2}"
}

clocks() {
	local channel=$I2C1/mux@70/i2c@0

	running $channel
	property $channel/clock-frequency 100000
	notes clock/mux-on-a-fast-bus 0
	property $I2C1/clock-frequency 100000
	property $channel/clock-frequency 400000
	notes clock/mux 1 'runs at 100 kHz' 'dtparam=i2c_arm_baudrate=400000'
	property compatible radxa,rock-5b
	notes clock/other-board 1 'clock-frequency of its node' '!dtparam'
	property $I2C1/compatible i2c-gpio
	notes clock/i2c-gpio-has-none 0
}

# Panels of ssd1306-add's
added() {
	pi '# no overlay'
	put etc/ssd1306/panels 'a stored panel'
	expect added/bus-is-gone 'ssd1306-add has stored one' '!dtoverlay'
	add_panel ''
	notes added/on-a-pi 0 '1-003c answers'
	property compatible radxa,rock-5b
	notes added/on-another-board 0 '1-003c answers'
	put sys/kernel/debug/dri/1/counters 'failing 1'
	expect added/no-answer 'ssd1306-add --remove --bus 1 --address 0x3c' "!overlay|node's"

	rm -r "$CARD/sys/bus/i2c/drivers" "$CARD/$DEVICE/driver"
	put $DEVICE/name ssd1306-128x64
	built "$RELEASE"
	expect added/module-not-loaded 'built, but not loaded'
}

# opens PID NAME FILE...
opens() {
	put "proc/$1/comm" "$2"
	mkdir "$CARD/proc/$1/fd"
	ln -s "${@:3}" "$CARD/proc/$1/fd"
}

rivals() {
	running $I2C1
	opens 70 sensors /dev/i2c-10 /dev/null
	notes rivals/on-another-bus 0 'script gets EBUSY.*python3 -m ssd1306_fb'
	opens 812 display /dev/i2c-1
	notes rivals/daemon 1 'has /dev/i2c-1 open' 'display, of .*/proc/812$' '!sensors'

	running $I2C1
	put sys/kernel/debug/dri/1/clients '   labwc   812   1   y    y  1000    0'
	notes rivals/desktop 1 'program labwc has taken' 'keep it off the panel'
}

advice() {
	running $I2C1
	put proc/stat 'btime 1'
	notes advice/reboot-is-due 1 'config.txt changed after this boot'
	running $I2C1
	put proc/cmdline fbcon=font:VGA8x8,map:1
	notes advice/console-mapped-at-boot 1 'console is on /dev/fb1, not on 1-003c'
	stand_in systemctl true
	notes advice/status-page 0 'ssd1306-status is running'

	put sys/kernel/debug/dri/1/counters 'failing 1'
	expect advice/address-on-a-pi 'parameter address'
	beaglebone "$ENABLE" "$SLOT"
	add_panel $I2C1
	put sys/kernel/debug/dri/1/counters 'failing 1'
	expect advice/address-on-a-beaglebone 'with or without -3d'
}

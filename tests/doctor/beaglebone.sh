# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Faults in a BeagleBone's uEnv.txt.

ENABLE=enable_uboot_overlays=1
ADDR=uboot_overlay_addr
SLOT=${ADDR}4=/lib/firmware/$NAME.dtbo
ROTATE=/lib/firmware/oled-option-rotate-180.dtbo
CAPE=BB-UART1-00A0.dtbo

beaglebone_faults() {
	beaglebone $ENABLE 'cmdline=ssd1306.fbdev_bpp=1'
	expect beaglebone/no-overlay 'names no overlay' "such as $SLOT"
	beaglebone "#$ENABLE"
	expect beaglebone/no-settings 'names no overlay'
	beaglebone $ENABLE "$SLOT" ${ADDR}5=$ROTATE
	sound beaglebone/sound 'serial console' '!whole path'
	beaglebone $ENABLE "${ADDR}4=$NAME.dtbo"
	sound beaglebone/bare-name "only a whole path: ${SLOT#*=}"
	beaglebone "#$ENABLE" "$SLOT"
	expect beaglebone/overlays-off "Add the line $ENABLE"
	beaglebone $ENABLE "${SLOT%.dtbo}"
	expect beaglebone/no-suffix "nearest name is $NAME.dtbo"
	beaglebone $ENABLE "${SLOT/addr4/addr8}"
	expect beaglebone/no-such-slot 'line 2 is mistyped' "Write $SLOT "
	beaglebone $ENABLE '' "$SLOT "
	expect beaglebone/space-after 'line 3 has a space after'
	beaglebone $ENABLE "${SLOT/addr4/addr0}" disable_${ADDR}0=0 disable_${ADDR}1=1
	expect beaglebone/slot-disabled "disable_${ADDR}0 switches off" "Use ${ADDR}4"
	beaglebone $ENABLE "$SLOT" "${ADDR}5=oled-sh1106-128x64-i2c.dtbo"
	expect beaglebone/two-at-one-address 'address 0x3c on i2c2' 'Remove line 3 of .*'
	beaglebone $ENABLE "$SLOT" "${ADDR}5=$NAME-3d.dtbo"
	sound beaglebone/two-panels
}

# No advice may drop a cape, or leave an option with no panel.
beaglebone_slots() {
	beaglebone $ENABLE ${ADDR}4=$CAPE "$SLOT" ${ADDR}5=$ROTATE
	expect beaglebone/cape-dropped "line 3 sets ${ADDR}4 again, so $CAPE in line 2 is dropped" \
		"move it to ${ADDR}6"
	beaglebone $ENABLE "$SLOT" ${ADDR}4=$CAPE
	expect beaglebone/panel-dropped "$NAME.dtbo in line 2 is dropped" "move it to ${ADDR}5"
	beaglebone $ENABLE "$SLOT" ${ADDR}5=$CAPE ${ADDR}5=$ROTATE
	expect beaglebone/cape-dropped-by-an-option "$CAPE in line 3 is dropped"
	beaglebone $ENABLE ${ADDR}4=$CAPE disable_${ADDR}5=1
	expect beaglebone/advises-a-free-slot "such as ${SLOT/addr4/addr6}"
	beaglebone $ENABLE ${ADDR}4=$CAPE "#$SLOT"
	expect beaglebone/commented-out "such as ${SLOT/addr4/addr5}" 'out: line 3'
	beaglebone $ENABLE "#${ADDR}5=$ROTATE"
	expect beaglebone/option-commented-out 'names no overlay'
	beaglebone $ENABLE ${ADDR}5=$ROTATE
	check doctor/beaglebone/option-alone doctor_says 1 2 'names no overlay' 'has no effect'
	beaglebone $ENABLE ${ADDR}4=$ROTATE "${SLOT/addr4/addr5}" ${ADDR}6=$CAPE
	check doctor/beaglebone/option-first doctor_says 1 2 'line 2: .* no panel in a lower slot'
	beaglebone $ENABLE ${ADDR}4=oled-option-400khz.dtbo "${SLOT/addr4/addr5}"
	sound beaglebone/clock-first
	beaglebone $ENABLE "$SLOT" ${ADDR}5=mine.dtbo
	sound beaglebone/own-option
	beaglebone $ENABLE "${SLOT/addr4/addr6}" ${ADDR}5=mine.dtbo
	expect beaglebone/own-option-first 'line 3: mine will not apply' 'can stop the boot'
}

beaglebone_relatives() {
	local spi=${ADDR}4=oled-ssd1306-128x64-spi

	COMPATIBLE=ti,am335x-pocketbeagle beaglebone $ENABLE $spi.dtbo
	expect beaglebone/pocket 'Use oled-ssd1306-128x64-spi-pocket.dtbo'
	beaglebone $ENABLE $spi-pocket.dtbo
	expect beaglebone/not-a-pocket 'Use oled-ssd1306-128x64-spi.dtbo'
	SOC=ti,dra7 beaglebone $ENABLE
	expect beaglebone/ai-gets-no-line 'sudo ssd1306-add' '!oled-'
	beaglebone $ENABLE
	property ocp/compatible simple-bus
	expect beaglebone/tree-without-labels 'sudo ssd1306-add' '!oled-'
	SOC=ti,dra7 beaglebone $ENABLE "$SLOT"
	check doctor/beaglebone/ai-with-a-line doctor_says 1 2 'Remove every oled- line'
}

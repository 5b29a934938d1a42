# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# ssd1306-add, on buses and boards that no guest has: a staged sysfs, with stand-ins for the tools.

DEVICES=sys/bus/i2c/devices
STORE=etc/ssd1306/panels

# add_bus NUMBER PARENT NAME [NODE]
add_bus() {
	local folder=sys/devices/$2/i2c-$1 node=sys/firmware/devicetree/base/${4-}

	put "$folder/name" "$3"
	mkdir -p $DEVICES "$node"
	ln -sr "$folder" $DEVICES
	[ -z "${4-}" ] || ln -sr "$node" "$folder/of_node"
}

# add ARGUMENT...: the file "answers" has "BUS ADDRESS" for what is on the wires. In place of
# the kernel, "sleep" makes what new_device was asked for.
# shellcheck disable=SC2016 # for the stand-ins
add() {
	with_command modinfo 'printf "i2c:%s\n" ssd1306-128x64 sh1106-128x64 sh1106 sh1106-panel' \
		with_command modprobe true with_command i2cdetect \
		'echo "$3 $4" >>probed; [ ! -e "no$2" ] && { ! grep -qsx "$3 $4" answers || echo "30: ${4#0x}"; }' \
		with_command sleep 'cd sys/bus/i2c/devices; for bus in i2c-*; do
			[ -s $bus/new_device ] && read -r name address <$bus/new_device || continue
			client=${bus#i2c-}-00${address#0x}
			mkdir -p $client && echo $name >$client/name && touch $client/rotation
		done' "$STAGE/usr/bin/ssd1306-add" "$@"
}

# made: what each bus was asked to make.
made() {
	{ grep -sH . $DEVICES/*/new_device || true; } | sed "s|$DEVICES/||; s|/new_device||" | xargs
}

# All of this chip's buses have one name.
two_buses() {
	new_system 'Xunlong Orange Pi Zero' xunlong,orangepi-zero allwinner,sun8i-h2-plus
	add_bus "${1-0}" platform/soc/1c2ac00.i2c 'mv64xxx_i2c adapter' soc/i2c@1c2ac00
	add_bus "${2-1}" platform/soc/1c2b000.i2c 'mv64xxx_i2c adapter' soc/i2c@1c2b000
}

check_consent() {
	two_buses
	put answers '0 0x3c' '1 0x3c' '1 0x3d'
	refuses '--bus 0 --address 0x3c' add sh1106
	refuses '--bus 1 --address 0x3c' add --bus 1
	refuses 'no answer' add </dev/null
	[ -z "$(made)" ]
	says sh1106-128x64 add <<<$'no\nsh1107\nsh1106\nn'
	[ "$(made)" = 'i2c-1:sh1106-panel 0x3c' ]
}

check_taken() {
	local node=sys/firmware/devicetree/base/soc/i2c@1c2b000/camera@3c

	two_buses
	put answers '0 0x3c' '1 0x3c'
	put $DEVICES/0-003c/name ov5640
	printf '\0\0\0\74' | install -D /dev/stdin $node/reg
	refuses 'Leaving 0x3c on i2c-1 alone' add <<<$'\n'
	omits 0x3c cat probed
	printf 'disabled\0' >$node/status
	add --bus 1
	[ "$(made)" = 'i2c-1:ssd1306-128x64 0x3c' ]
}

check_bad_input() {
	two_buses
	put answers '1 0x3c'
	refuses 'sh1106-panel ssd1306-128x64' add sh1107 --bus 1
	refuses 0x78 add --bus 1 --address 0x78
	refuses 'quarter turn' add --bus 1 --rotate 90
	refuses "not '*'" add --bus '*'
	refuses 'without its value' add --bus
	refuses 'no bus i2c-7' add --bus 7
	refuses 'only --bus' add --remove sh1106
	refuses 'out of place' add --list --remove
	[ -z "$(made)" ]
	[ ! -e etc/ssd1306 ]
}

# Its lines are those of version 1.3.0, which every later one must read.
check_stored_format() {
	local lines=('0x3c ssd1306-128x64 0 node /soc/i2c@1c2b000' '0x3d sh1106-128x64 180 node /soc/i2c@1c2b000')
	local recode

	two_buses
	put answers '1 0x3c' '1 0x3d'
	add sh1106 --bus 1 --address 3C
	add --bus 1 --address 0x3c
	add sh1106-128x64 --bus=1 --address 0x3d --rotate 180
	grep -v '^#' $STORE | diff - <(printf '%s\n' "${lines[@]}")

	for recode in cat 'sed s/$/\r/' 'iconv -t UTF-16'; do
		two_buses 5 4
		mkdir etc/ssd1306
		printf '%s\n' '# mine' "${lines[1]// /  }" 'of a later release' | $recode >$STORE
		says 'line 3 of' add --restore
		[ "$(made)" = 'i2c-4:sh1106-128x64 0x3d' ]
		grep -x 180 $DEVICES/4-003d/rotation
	done
	says 'No such' add --remove --bus 5
	says 'Removed sh1106-128x64 at 0x3d' add --remove
	grep -x 0x3d $DEVICES/i2c-4/delete_device
	[ "$(<$STORE)" = $'# mine\nof a later release' ]
}

# comes_back PARENT NAME  PARENT NAME  PARENT NAME: a bus, the same after a replug, and its like.
comes_back() {
	new_system
	add_bus 3 "$1" "$2"
	put answers '3 0x3c'
	add --bus 3
	rm -r sys/{bus,devices}
	says absent add --list
	add_bus 12 "$3" "$4"
	add_bus 3 "$5" "$6"
	add --restore --bus 3
	add --restore --bus 12
	[ "$(made)" = 'i2c-12:ssd1306-128x64 0x3c' ]
}

check_no_node() {
	local pci=pci0000:00/0000:00:14.0 tiny='i2c-tiny-usb at bus' hid=0003:10C4:EA90 cp='CP2112 SMBus Bridge on'

	comes_back $pci/usb1/1-2/1-2:1.0 "$tiny 001 device 005" $pci/usb3/3-2/3-2:1.0 "$tiny 003 device 009" \
		$pci/usb1/1-4/1-4:1.0 "$tiny 001 device 005"
	comes_back $pci/usb1/1-2/1-2:1.0/$hid.0001 "$cp hidraw0" $pci/usb1/1-2/1-2:1.0/$hid.000A "$cp hidraw2" \
		$pci/usb1/1-2/1-2.1/1-2.1:1.0/$hid.0001 "$cp hidraw0"
	comes_back $pci 'AMDGPU DM i2c hw bus 0' $pci 'AMDGPU DM i2c hw bus 0' $pci 'AMDGPU DM i2c hw bus 1'
	comes_back $pci/i2c-1 'i2c-1-mux (chan_id 2)' $pci/i2c-2 'i2c-2-mux (chan_id 2)' \
		$pci/i2c-2 'i2c-2-mux (chan_id 3)'

	add_bus 4 $pci/i2c-2 'i2c-2-mux (chan_id 3)'
	refuses 'cannot be told' add --bus 3
}

# As a BeagleBone's
check_no_quick_command() {
	two_buses
	put answers '1 0x3d'
	touch no-q
	add --bus 1
	[ "$(made)" = 'i2c-1:ssd1306-128x64 0x3d' ]
}

check_nothing_answers() {
	new_system 'Raspberry Pi 4 Model B' raspberrypi,4-model-b
	put "$FIRMWARE/config.txt"
	refuses dtparam=i2c_arm=on add
	refuses 'raspi-config nonint do_i2c 0' with_command raspi-config false add
	new_system 'TI AM335x BeagleBone Black' ti,am335x-bone-black ti,am33xx
	refuses P9_19 add
	two_buses
	put "$FIRMWARE/config.txt"
	refuses 'SDA and SCL' add
	omits dtparam add
	omits raspi-config with_command raspi-config false add
	put boot/armbianEnv.txt
	refuses armbian-config add
}

test_add() {
	local name

	make_stage
	for name in consent taken bad-input stored-format no-node no-quick-command nothing-answers; do
		check "add/$name" "check_${name//-/_}"
	done
}

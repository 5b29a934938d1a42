# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Which board it is. None may get a line that was meant for another.

# other_board COMPATIBLE FILE LINE...
other_board() {
	board rpi 'Some board' "$2" unused "${@:3}"
	[ -z "$1" ] || property compatible "$1"
}

# gets_no_line NAME PATTERN...
gets_no_line() {
	expect "board/$1" 'sudo ssd1306-add' '!oled-|dtparam|uboot_overlay|vclog' "${@:2}"
}

boards() {
	local name

	for name in radxa,rock-5b ''; do
		other_board "$name" boot/uEnv.txt fdtfile=rockchip/rk3588-rock-5b.dtb overlays=
		gets_no_line "radxa${name:+-by-tree}"
		other_board "$name" boot/armbianEnv.txt overlays=i2c0
		gets_no_line "armbian${name:+-by-tree}"
		other_board "$name" boot/extlinux/extlinux.conf 'label l0'
		put boot/config.txt '# for rsetup'
		gets_no_line "extlinux${name:+-by-tree}"
	done
	OPTION=--config=$CONFIG gets_no_line extlinux-named
	other_board asus,rk3288-tinker boot/config.txt intf:i2c1=on
	OPTION=--config=$CONFIG gets_no_line config-txt-of-another-board

	beaglebone dtb=my-carrier.dtb "#$ENABLE" "${ADDR}4=$CAPE"
	gets_no_line own-tree 'dtb=my-carrier.dtb, and U-Boot drops that tree'
	beaglebone dtb=my-carrier.dtb "${ENABLE/=/ = }" "$SLOT"
	check doctor/board/own-tree-with-a-line doctor_says 1 2 'Remove every oled- line' "!$ENABLE"
	beaglebone dtb=my-carrier.dtb "$ENABLE" "$SLOT"
	sound board/own-tree-dropped-already
	beaglebone uname_r=6.1.0
	gets_no_line old-u-boot 'never speaks of overlays'

	beaglebone "$ENABLE"
	put boot/firmware/config.txt "$LINE"
	expect board/beaglebone-with-a-config-txt "such as $SLOT" 'config.txt, which' '!dtoverlay'
	rm "$TREE/compatible"
	expect board/beaglebone-with-a-config-txt-and-no-tree "such as $SLOT" '!dtoverlay'

	pi '# empty'
	put boot/uEnv.txt "$ENABLE"
	expect board/pi-with-a-uenv-txt "such as $LINE"
	rm "$CARD/boot/uEnv.txt"
	property compatible linux,dummy-virt
	mkdir "$CARD/proc/1"
	ln -s / "$CARD/proc/1/root"
	expect board/chroot-on-another-board "such as $LINE"
}

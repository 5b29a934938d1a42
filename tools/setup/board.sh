#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Copies the overlays to where this board's boot loader looks, or takes them away.
#
# A Pi's boot partition is FAT, where dpkg cannot own files, so the copies have a
# record of their own. A file is ours only while it has the checksum noted there.

set -eu
umask 022

SHARE=$(cd "$(dirname "$0")" && pwd)
RECORD=/var/lib/ssd1306/overlays
RULE=72-ssd1306-no-desktop.rules

# By the boot files, so that this works in a chroot of an SD card image too.
find_board() {
	if [ -f /boot/firmware/config.txt ]; then
		board=rpi config=/boot/firmware/config.txt folder=/boot/firmware/overlays
	elif [ -f /boot/config.txt ] && [ -d /boot/overlays ]; then
		board=rpi config=/boot/config.txt folder=/boot/overlays
	elif grep -qs uboot_overlay /boot/uEnv.txt; then
		board=beaglebone config=/boot/uEnv.txt folder=/lib/firmware
	else
		return 1
	fi
}

is_ours() {
	[ -f "$1" ] && grep -qsxF "$(sha256sum "$1")" "$RECORD"
}

recorded_files() {
	[ ! -f "$RECORD" ] || cut -c 67- "$RECORD" | sort -u
}

place_overlay() {
	target=$folder/${1##*/}

	if cmp -s "$1" "$target"; then
		return
	elif [ -e "$target" ] && ! is_ours "$target"; then
		echo "ssd1306: keeping $target, which is not ours or was changed" >&2
		return
	fi
	# Note it first and rename it last: a full disk must leave no half file.
	echo "$(sha256sum <"$1" | cut -c -64)  $target" >>"$RECORD"
	cp "$1" "$target.new" || { rm -f "$target.new"; exit 1; }
	mv "$target.new" "$target"
}

place_overlays() {
	mkdir -p "$folder" "${RECORD%/*}"
	recorded_files | while read -r file; do
		if [ ! -e "$SHARE/overlays/$board/${file##*/}" ] && is_ours "$file"; then
			rm "$file"
		fi
	done
	for overlay in "$SHARE/overlays/$board"/*.dtbo; do
		place_overlay "$overlay"
	done
}

remove_overlays() {
	recorded_files | while read -r file; do
		if is_ours "$file"; then
			rm "$file"
		elif [ -e "$file" ]; then
			echo "ssd1306: keeping $file, which was changed" >&2
		fi
	done
	rm -rf "${RECORD%/*}"
}

# free_slots: U-Boot's overlay slots that uEnv.txt leaves unused. 0 to 3 override capes.
free_slots() {
	for slot in 4 5 6 7; do
		grep -q "^uboot_overlay_addr$slot=" "$config" || echo "$slot"
	done
}

print_advice() {
	echo "The overlays are in $folder."
	if grep -Eq '^(dtoverlay|uboot_overlay_addr[0-9])=(.*/)?oled-' "$config"; then
		echo "$config names one already. Reboot to use this driver."
		return
	fi
	printf 'For a 128x64 SSD1306 on I2C, add this to %s and reboot:\n\n' "$config"
	if [ "$board" = rpi ]; then
		echo '    [all]'
		echo '    dtoverlay=oled-ssd1306-128x64-i2c,speed=400000'
	else
		# shellcheck disable=SC2046 # a list of numbers
		set -- $(free_slots)
		echo '    enable_uboot_overlays=1'
		echo "    uboot_overlay_addr${1-<free slot>}=oled-ssd1306-128x64-i2c.dtbo"
		echo "    uboot_overlay_addr${2-<free slot>}=oled-option-400khz.dtbo"
	fi
	printf '\nFor other panels see overlays.md. If the panel stays dark, run ssd1306-doctor.\n'
}

case ${1-} in
install)
	if find_board; then
		place_overlays
		print_advice
	else
		echo "Found neither a Raspberry Pi's config.txt nor a BeagleBone's uEnv.txt, so no"
		echo "overlay was copied. If /boot is not mounted, mount it and run: sudo $0 install"
	fi
	;;
refresh)
	if find_board; then
		place_overlays
	fi
	;;
remove)
	remove_overlays
	if [ "$(readlink "/etc/udev/rules.d/$RULE")" = "$SHARE/$RULE" ]; then
		rm "/etc/udev/rules.d/$RULE"
	fi
	if find_board && grep -Eq '^[^#]*[=/]oled-' "$config"; then
		echo "Take the oled- lines out of $config before you reboot."
	fi
	;;
*)
	echo "usage: $0 install|refresh|remove" >&2
	exit 2
	;;
esac

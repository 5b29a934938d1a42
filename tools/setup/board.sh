#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Fits the install to this system, or undoes that: the overlays' copies and the desktop rule.
# It says which lines to add to the boot configuration, and never edits that itself.

set -eu
umask 022
export LC_ALL=C

# The tests stage systems under another root.
ROOT=${SSD1306_ROOT-}
SHARE=$(cd "$(dirname "$0")" && pwd)
# It is there from the first install until the removal.
STATE=$ROOT/var/lib/ssd1306
RULE=72-ssd1306-no-desktop.rules
RULE_LINK=$ROOT/etc/udev/rules.d/$RULE
EXAMPLE=oled-ssd1306-128x64-i2c
# All of them, on a FAT with large clusters
OVERLAYS_KIB=1024

# shellcheck source=tools/setup/boot-files.sh
. "$SHARE/boot-files.sh"
# shellcheck source=tools/setup/copies.sh
. "$SHARE/copies.sh"

# An overlay root keeps its changes in RAM. A container's is one too, but on a disk.
root_is_volatile() {
	upper=$(sed -n 's|^[^ ]* / overlay .*upperdir=\([^, ]*\).*|\1|p' "$ROOT/proc/mounts" 2>/dev/null)
	[ -n "$upper" ] || return 1
	case $(stat -f -c %T "$upper" 2>/dev/null) in
	tmpfs | ramfs) ;;
	'') grep -Eqs '^overlayroot / |boot=(overlay|live)|overlayroot=' "$ROOT/proc/mounts" "$ROOT/proc/cmdline" ;;
	*) false ;;
	esac
}

stop() {
	printf 'ssd1306: %s\n' "$@" >&2
	exit 1
}

# check_folder FOLDER KIB: its filesystem can be written, and has so much room.
check_folder() {
	[ -d "$1" ] || return 0
	mount=$(stat -c %m "$1")
	[ -w "$1" ] || stop "$mount is read-only. Run \"sudo mount -o remount,rw $mount\" and try again."
	[ "$(df -Pk "$1" | awk 'NR == 2 { print $4 }')" -ge "$2" ] ||
		stop "$mount is full. Make $2 KiB of room there and try again."
}

# check_room KIB: for the overlays.
check_room() {
	[ "$board" != rpi ] || check_folder "${config%/*}" "$1"
	[ "$board" != beaglebone ] || check_folder "$ROOT/lib" "$1"
}

check_system() {
	! root_is_volatile || stop 'the root is an overlay in RAM, so a reboot erases any install.' \
		'Turn that off (overlayroot, or "Overlay File System" in raspi-config), reboot and install again.'
	check_room $OVERLAYS_KIB
}

has_desktop() {
	for file in "$ROOT/etc/systemd/system/display-manager.service" \
		"$ROOT"/usr/share/xsessions/*.desktop "$ROOT"/usr/share/wayland-sessions/*.desktop; do
		[ ! -e "$file" ] && [ ! -L "$file" ] || return 0
	done
	return 1
}

keep_desktop_off() {
	[ ! -e "$RULE_LINK" ] && [ ! -L "$RULE_LINK" ] || return 0
	mkdir -p "${RULE_LINK%/*}"
	ln -s "$SHARE/$RULE" "$RULE_LINK"
	echo "This system has a desktop, which will be kept off the panel. To undo that, run"
	printf '"sudo rm %s" and reboot.\n\n' "$RULE_LINK"
}

# names_panel FILE: on a line that may count on this board.
names_panel() {
	config_lines "$1" | cut -d '|' -f 3,5- | grep -v oled-option- |
		grep -Eq '^\|(dtoverlay|uboot_overlay_addr[0-7]|dtb_overlay)=(.*/)?oled-'
}

rpi_lines() {
	echo '[all]'
	echo "dtoverlay=$EXAMPLE,speed=400000"
}

# Older U-Boots take only a whole path.
beaglebone_lines() {
	[ -n "$(config_value enable_uboot_overlays)" ] || echo enable_uboot_overlays=1
	# shellcheck disable=SC2046 # a list of numbers
	set -- $(free_slots)
	echo "uboot_overlay_addr$1=/lib/firmware/$EXAMPLE.dtbo"
	[ $# = 1 ] || echo "uboot_overlay_addr$2=/lib/firmware/oled-option-400khz.dtbo"
}

advise_lines() {
	if [ "$board" = beaglebone ] && [ -z "$(free_slots)" ]; then
		echo "$config has no free slot for the panel: uboot_overlay_addr4 to 7 are all"
		echo "filled or disabled. Free one, then run: sudo $0 install"
		return
	fi
	printf 'For a 128x64 SSD1306 on I2C, add this to %s and reboot:\n\n' "$user_config"
	"${board}_lines" | sed 's/^/    /'
	echo
	[ -z "$update_command" ] ||
		echo "$config is made from that file, so before the reboot run: $update_command"
	echo "Leave the 400 kHz out if a device on that bus is slower. For other panels see overlays.md."
	echo "If the panel stays dark, run ssd1306-doctor."
}

advise() {
	echo "The overlays are ${overlays}oled-*.dtbo."
	if ! names_panel "$user_config"; then
		! names_panel "$config" ||
			echo "The panel's line in $config will be lost: move it to $user_config."
		advise_lines
	elif names_panel "$config"; then
		echo "$user_config names one already. Reboot to use this driver."
	else
		echo "$user_config names one already. Run \"$update_command\" and reboot."
	fi
	SSD1306_DOCTOR_ROOT=$ROOT "$SHARE/../../bin/ssd1306-doctor" --conflicts || true
}

find_boot_files ''
case ${1-} in
check)
	check_system
	check_folder "$ROOT/usr" 10240
	check_folder "$ROOT/var" 102400
	;;
install)
	check_system
	# Only a new install decides about the desktop.
	if [ ! -d "$STATE" ] && has_desktop; then
		keep_desktop_off
	fi
	mkdir -p "$STATE"
	[ "$board" = other ] || copy_overlays >&2
	printf '\nTo light a panel on I2C now, with no reboot, run: sudo ssd1306-add\n'
	echo "The full way, for SPI, a reset line or a faster bus, is the device tree."
	if [ "$board" != other ]; then
		advise
	else
		echo "$obstacle So none was copied; device-tree.md has the node for your own tree."
		[ "$family" = other ] || echo "If that changes, run: sudo $0 install"
	fi
	;;
refresh)
	# This follows each run of apt, which is no place to complain.
	if [ -d "$STATE" ] && [ "$board" != other ] && (check_room $OVERLAYS_KIB) 2>/dev/null; then
		copy_overlays >/dev/null
	fi
	;;
remove)
	check_room 0
	remove_copies >&2
	rm -rf "$STATE"
	[ "$(readlink "$RULE_LINK")" != "$SHARE/$RULE" ] || rm "$RULE_LINK"
	if names_panel "$user_config"; then
		echo "Take the oled- lines out of $user_config before you reboot."
	fi
	;;
*) echo "usage: $0 check|install|refresh|remove" >&2 && exit 2 ;;
esac

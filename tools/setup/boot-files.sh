# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The board, its boot files and its kernel's headers. Nothing here writes. It takes ROOT, if set.

TREE=${ROOT=}/sys/firmware/devicetree/base
# There are two in a chroot, whose tree is its host's.
ROOTS=$(stat -Lc %d:%i "$ROOT/" "$ROOT/proc/1/root/" 2>/dev/null | uniq | wc -l) || true

# tree_says PROPERTY: the strings in that property of the running tree's root.
tree_says() {
	[ "$ROOTS" = 2 ] || [ ! -r "$TREE/$1" ] || tr '\0' '\n' <"$TREE/$1"
}

# pi_filters: the model filters that this Pi obeys, the one for its family first.
pi_filters() {
	case $(tree_says model) in
	*'Pi 500'*) echo pi5 pi500 ;;
	*'Pi 5'*) echo pi5 ;;
	*'Module 5'*) echo pi5 cm5 ;;
	*'Pi 400'*) echo pi4 pi400 ;;
	*'Pi 4'*) echo pi4 ;;
	*'Module 4S'*) echo pi4 cm4s ;;
	*'Module 4'*) echo pi4 cm4 ;;
	*'Module 3 Plus'*) echo pi3 pi3+ cm3 cm3+ ;;
	*'Module 3'*) echo pi3 cm3 ;;
	*'Pi 3'*Plus*) echo pi3 pi3+ ;;
	*'Pi 3'*) echo pi3 ;;
	*'Pi 2'*) echo pi2 ;;
	*'Zero 2'*) echo pi02 pi0 pi0w ;;
	*'Zero W'*) echo pi0 pi0w ;;
	*'Pi Zero'*) echo pi0 ;;
	*'Pi Compute Module Rev'*) echo pi1 cm1 ;;
	*'Pi Model'*) echo pi1 ;;
	esac
}

# decode FILE: every setting is ASCII, so dropping bytes is enough to undo UTF-16.
decode() {
	LC_ALL=C tr -d '\000\376\377' <"$1" | LC_ALL=C awk '
		NR == 1 { sub(/^\357\273\277/, "") }
		{ sub(/\r+$/, ""); gsub(/\r/, "\n"); print }'
}

# A model filter replaces the last one, and filters of other kinds add to it.
enter_section() {
	case $1:${filters:+known} in
	all:*) never='' other_model='' maybe='' ;;
	none:* | tryboot:*) never=$1 ;;
	pi[0-9]*:known | cm[0-9]*:known) other_model=$(echo "$1" | grep -vxF "$filters") || true ;;
	*) maybe=$1 ;;
	esac
}

# walk_config FILE DEPTH: the depth stops a file that includes itself.
walk_config() {
	while read -r number text; do
		[ -n "$text" ] || continue
		printf '%s\n' "$1|$number|${never:-$other_model}|$maybe|$text"
		case $family:$text in
		rpi:\[*\]*) enter_section "$(echo "${text%%]*}" | awk '{ print tolower(substr($0, 2)) }')" ;;
		rpi:include[\ \	]*)
			text=${text#include}
			text=$(dirname "$config")/${text#"${text%%[!	 ]*}"}
			[ -n "$never$other_model" ] || [ ! -f "$text" ] || [ ! -r "$text" ] ||
				[ "$2" -ge 4 ] || walk_config "$text" $(($2 + 1))
			;;
		esac
	done <<-END
		$(decode "$1" | awk '{ print NR, $0 }')
	END
}

# config_lines FILE: "file|number|barred by|unsure of|text" for each line with text, and for those
# of a Pi's includes. The two name a filter that keeps this board from the line, and one that may.
config_lines() (
	filters=$(pi_filters | tr ' ' '\n')
	enter_section all
	[ ! -f "$1" ] || [ ! -r "$1" ] || walk_config "$1" 0
)

# config_values KEY [BARRED_BY|UNSURE_OF]: its values, under the filters that the pattern matches.
config_values() {
	printf '%s\n' "$config_text" |
		sed -n "s/^[^|]*|[0-9]*|${2-[^|]*|[^|]*}|$1$gap=$gap\([^ 	#]*\).*/\1/p"
}

# config_value KEY: the one that surely counts on this board.
config_value() {
	config_values "$1" '|' | tail -n 1
}

# pi_overlays: what the firmware puts before an overlay's name. It drops os_prefix unless a
# README is there, but a folder that is the only one must be the one meant.
pi_overlays() {
	set -- "$({ echo overlays/ && config_values overlay_prefix '|'; } | tail -n 1)"
	set -- "$(dirname "$config")/$(config_value os_prefix)$1" "$(dirname "$config")/$1"
	[ -e "${1}README" ] || { [ -d "$1" ] && [ ! -d "$2" ]; } || shift
	echo "$1"
}

# With no tree, the files tell. Other boards have a uEnv.txt or a /boot/config.txt too.
family_by_files() {
	if decode "$ROOT/boot/uEnv.txt" 2>/dev/null | grep -Eq 'uboot_overlay|^uname_r='; then
		echo beaglebone
	elif [ -f "$ROOT/boot/firmware/config.txt" ] || { [ -f "$ROOT/boot/config.txt" ] &&
		[ ! -e "$ROOT/boot/armbianEnv.txt" ] && [ ! -e "$ROOT/boot/extlinux" ]; }; then
		echo rpi
	fi
}

# find_family CONFIG: the tree knows, unless there is none or the file is on another card.
find_family() {
	[ -z "$1" ] || readlink -f "$1" | grep -qF "$(readlink -f "$ROOT/boot")/" &&
		set -- "$1" "$(tree_says compatible)"
	case ${2-}:${1##*/} in
	*raspberrypi,*:* | *brcm,bcm2[78]*:*) echo rpi ;;
	*ti,am33xx*:* | :*[Ee][Nn][Vv]*) echo beaglebone ;;
	?*:* | :*.conf) echo other ;;
	:) family_by_files | grep . || echo other ;;
	*) echo rpi ;;
	esac
}

find_obstacle() {
	if [ "$family" = other ]; then
		echo "Our overlays are only for a Raspberry Pi or an AM335x BeagleBone."
	elif [ ! -f "$config" ] || grep -qs 'has moved to' "$config"; then
		echo "Found no boot file that takes our overlays. If /boot is not mounted, mount it."
	elif [ "$family" = rpi ] || [ ! -r "$config" ]; then
		return 0
	elif [ -n "$(config_value dtb)" ] && [ -z "$(config_value enable_uboot_overlays)" ]; then
		echo "$config has dtb=$(config_value dtb), and U-Boot drops that tree if overlays are on."
	elif ! decode "$config" | grep -q uboot_overlay; then
		echo "$config never speaks of overlays, so it is for a U-Boot that applies none."
	elif [ "$ROOTS" != 2 ] && [ -d "$TREE/ocp" ] && [ ! -d "$TREE/__symbols__" ]; then
		echo "This board's tree has no labels, so an overlay would stop its boot."
	fi
}

# find_boot_files CONFIG: or, if that is empty, the one in its usual place. It sets:
#   family, board   rpi, beaglebone or other: what the board is, and whose overlays it takes
#   obstacle        if it takes none, a sentence that says why
#   config          the file that the boot loader reads
#   user_config     the file in which a line lasts, and update_command, which carries it over
#   overlays        what goes before NAME.dtbo: a folder with its slash, as a rule
# shellcheck disable=SC2034 # they are for the caller
find_boot_files() {
	family=$(find_family "$1") config=$1 gap=' *' overlays='' update_command=''
	case $family in
	# To U-Boot, a space before the = is part of the key.
	beaglebone) config=${1:-$ROOT/boot/uEnv.txt} gap='' overlays=$ROOT/lib/firmware/ ;;
	rpi) config=${1:-$ROOT/boot/firmware/config.txt} ;;
	esac
	[ "$family" != rpi ] || [ -e "$config" ] || config=$ROOT/boot/config.txt
	config_text=$(config_lines "$config") board=$family user_config=$config
	obstacle=$(find_obstacle)
	[ -z "$obstacle" ] || board=other
	[ "$board" = rpi ] || return 0
	overlays=$(pi_overlays)
	# Debian's raspi-firmware writes config.txt anew. Raspberry Pi OS's does not.
	if grep -qs '^#.*/etc/default/raspi-firmware-custom' "$config" ||
		grep -qs raspi-firmware-custom "$ROOT/etc/kernel/postinst.d/z50-raspi-firmware"; then
		user_config=$ROOT/etc/default/raspi-firmware-custom
		update_command='sudo update-initramfs -u -k all'
	fi
}

# free_slots: U-Boot's overlay slots that uEnv.txt neither fills nor disables. 0 to 3 are capes'.
free_slots() {
	for slot in 4 5 6 7; do
		echo "$config_text" | grep -Eq "\|(disable_)?uboot_overlay_addr$slot *= *[^ ]" || echo "$slot"
	done
}

# is_too_wide RELEASE: a Pi's 64-bit kernel under a 32-bit system, which has no headers for it.
is_too_wide() {
	echo "$1" | grep -Eq -- '-(v8([-+].*)?|2712)$' && [ "$(getconf LONG_BIT)" = 32 ]
}

# too_wide_advice: the way out, a sentence a line. With arm_64bit=0 a Pi boots only if its own
# 32-bit kernel is there and no other is named. The filter keeps the card safe in another model.
too_wide_advice() (
	model=$(pi_filters | cut -d ' ' -f 1) image=''
	case $board:$model in
	rpi:pi4) image=kernel7l.img ;;
	rpi:pi2 | rpi:pi3 | rpi:pi02) image=kernel7.img ;;
	esac
	if [ -n "$image" ] && [ -s "$(dirname "$config")/$image" ] &&
		[ -z "$(config_values kernel '|[^|]*')$(config_values os_prefix '|[^|]*')" ]; then
		echo "Either use the 64-bit system, or boot the 32-bit kernel, $image:"
		echo "end $user_config with the four lines [all], [$model], arm_64bit=0 and [all]."
	else
		echo "This card boots no 32-bit kernel on this board, so use the 64-bit system."
	fi
)

has_package() {
	[ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# flavour RELEASE: what stays the same from one kernel to the next: arm64, rpi-v8, bone, ti-rt.
flavour() {
	echo "$1" | sed -E 's/^[^-]*(-(rpi)?[0-9][^-]*-|-|$)//; s/bone[0-9]+$/bone/; s/-[rx][0-9]+$//'
}

# headers_follower RELEASE: the package that brings the headers of each later
# kernel too, if this kernel came by a package that follows upgrades.
headers_follower() {
	set -- "$1" "$(flavour "$1")" "$(echo "$1" | cut -d . -f 1,2)"
	if [ "$1" != "${1%+}" ] && has_package raspberrypi-kernel; then
		echo raspberrypi-kernel-headers
	elif has_package "bbb.io-kernel-$3-$2" || has_package "bbb.io-kernel-$3-$2-am335x"; then
		echo "bbb.io-headers-$3-$2"
	elif has_package "linux-image-$2"; then
		echo "linux-headers-$2"
	fi
}

# headers_package RELEASE: old Raspberry Pi OS and Armbian have none for a single release.
headers_package() {
	case $1:$(flavour "$1") in
	*+:*) has_package raspberrypi-kernel && echo raspberrypi-kernel-headers || echo "linux-headers-$1" ;;
	*:current-* | *:edge-* | *:legacy-* | *:vendor-*) echo "linux-headers-$(flavour "$1")" ;;
	*) echo "linux-headers-$1" ;;
	esac
}

# headers_advice RELEASE: an apt line only for a package that apt has.
headers_advice() {
	apt-cache show "$(headers_package "$1")" 2>/dev/null | grep -q . &&
		echo "Install the kernel's headers: sudo apt install $(headers_package "$1")" ||
		echo "Install the headers of Linux $1, from where that kernel came."
}

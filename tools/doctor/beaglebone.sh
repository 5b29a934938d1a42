# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A BeagleBone's uEnv.txt. It calls boot-files.sh, config.sh and overlays.sh.
: "${ROOT?}" "${RELEASE?}" "${config?}" "${overlays?}" "${lines?}"

# slots: the lines that count, in the order in which U-Boot applies them.
slots() {
	printf '%s\n' "$lines" | awk -F '|' '
		{ last[$5 == "dtb_overlay" ? "uboot_overlay_addr8" : $5] = $0 }
		END {
			for (slot = 0; slot <= 8; slot++)
				if (("uboot_overlay_addr" slot) in last)
					print last["uboot_overlay_addr" slot]
		}'
}

# A slot that is taken would drop a cape.
free_slot() {
	set -- "$(free_slots | head -n 1)"
	echo "uboot_overlay_addr${1:-N (first free a slot N of 4 to 7)}"
}

beaglebone_line() {
	echo "$(free_slot)=/lib/firmware/$1.dtbo in $config"
}

# overlay_folder NAME: where U-Boot finds it.
overlay_folder() {
	case $1 in /*) echo "$ROOT${1%/*}/" && return ;; esac
	for folder in "$ROOT/boot/dtbs/$RELEASE/overlays/" "$overlays"; do
		[ ! -f "$folder$1" ] || break
	done
	echo "$folder"
}

beaglebone_records() {
	slots | while IFS='|' read -r place _ _ kind _ name _; do
		file=${name##*/}
		overlay_records "$place" '' "$kind" "${file%.dtbo}" "$(overlay_folder "$name")$file"
	done
}

# check_pocket PLACE FILE: the two boards have different pins, and each is dark with the other's.
check_pocket() {
	case $(tree_says compatible):${2%.dtbo} in
	*pocketbeagle*:*-spi | *pocketbeagle*:*-8080 | *pocketbeagle*:*-6800) fit=${2%.*}-pocket ;;
	*pocketbeagle*) return ;;
	?*:*-pocket) fit=${2%-*} ;;
	*) return ;;
	esac
	fault PROBLEM "$1: $2 has another BeagleBone's pins." "Use $fit.dtbo."
}

# check_slot_line PLACE KEY NAME TEXT: to U-Boot any value of disable_KEY means yes, 0 too.
check_slot_line() {
	case $2 in
	uboot_overlay_addr[0-7] | dtb_overlay) right=$2 ;;
	*) right=$(free_slot) ;;
	esac
	if [ "$4" != "$right=$3" ]; then
		config_fault "$1 is mistyped: $4" "Write $right=$3 and nothing else."
	elif decode "$config" | sed -n "${1##* }p" | grep -q '[[:blank:]]$'; then
		config_fault "$1 has a space after $3, which U-Boot keeps as part of the name."
	fi
	check_overlay_file "$1" "$(overlay_folder "$3")" "${3##*/}" ''
	check_pocket "$1" "${3##*/}"
	[ "$2" != "$right" ] || [ -z "$(config_value "disable_$2")" ] ||
		config_fault "$1 is in a slot that disable_$2 switches off." "Use $(free_slot)."
}

# check_slot_taken PLACE KIND KEY NAME: of two lines for one slot, U-Boot keeps the last.
check_slot_taken() {
	case $3 in uboot_overlay_addr[0-7] | dtb_overlay) ;; *) return ;; esac
	IFS='|' read -r later _ _ later_kind _ later_name _ <<-END
		$(slots | grep -F "|$3|")
	END
	[ "${later_name##*/}" = "${4##*/}" ] || [ "$2:$later_kind" = other:other ] ||
		fault conflict "$later sets $3 again, so $4 in line ${1##* } is dropped." \
			"Remove one of the two, or move it to $(free_slot)." \
			"An option needs a higher slot than its panel."
}

check_beaglebone() {
	while IFS='|' read -r place _ _ kind key name text; do
		[ "${kind:-other}" = other ] || check_slot_line "$place" "$key" "$name" "$text"
		[ -z "$name" ] || check_slot_taken "$place" "$kind" "$key" "$name"
	done <<-END
		$lines
	END
	check_overlays beaglebone_records
	# find_boot_files has ruled out a tree that this line would drop.
	[ -z "$(panel_lines "$config")" ] || [ -n "$(config_value enable_uboot_overlays)" ] ||
		config_fault "U-Boot applies no overlays, since $config does not enable them." \
			"Add the line enable_uboot_overlays=1, and reboot. That also applies" \
			"every other overlay in the file, so first remove any that you do not want."
}

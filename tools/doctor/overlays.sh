# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The overlays that a boot configuration names: their files, what is in them, and whether they
# apply. It calls config.sh's faults.
: "${ROOT?}" "${ROOTS?}" "${TREE?}" "${PARTS?}" "${board?}" "${overlays?}"
: "${only_conflicts?}" "${faults?}"

COPY_OVERLAYS="To put our overlays in their place, $(installer 'board install')"
# FOREIGN is what only the other board's overlays have in them.
case $board in
rpi) MERGER=dtmerge FOREIGN='am33xx|oled@at-' RISK='The firmware skips such an overlay.' ;;
*) MERGER=fdtoverlay FOREIGN=brcm,bcm RISK='That can stop the boot, so do not reboot as it is.' ;;
esac

# is_whole FILE: a device tree starts with a magic number and its size.
is_whole() {
	set -- "$1" "$(od -An -tx1 -N8 "$1" 2>/dev/null | tr -d ' ')"
	case $2 in d00dfeed????????) [ "$(wc -c <"$1")" -ge $((0x${2#d00dfeed})) ] ;; *) false ;; esac
}

# check_overlay_file PLACE PREFIX NAME SUFFIX: the boot loader puts the three together.
check_overlay_file() {
	if [ -f "$2$3$4" ] && [ -r "$2$3$4" ] && ! is_whole "$2$3$4"; then
		fault PROBLEM "$1: $2$3$4 will not apply: it is cut short or damaged." \
			"$RISK" "Delete any such file in ${overlays%/*}." "$COPY_OVERLAYS"
	elif grep -qsE "$FOREIGN" "$2$3$4"; then
		fault PROBLEM "$1: $2$3$4 will not apply: it is for another kind of board." \
			"$RISK" "Delete any such file in ${overlays%/*}." "$COPY_OVERLAYS"
	elif [ ! -f "$2$3$4" ]; then
		ours=$(printf '%s\n' "$2"oled-*.dtbo | sed "/\*/d; s/.*oled-/oled-/; s/$4\$//")
		cure=$(awk "$(cat "$PARTS/nearest.awk") BEGIN { print hint(ARGV[1], ARGV[2]) }" \
			"$3" "$ours")
		[ -n "$ours" ] || cure=$COPY_OVERLAYS
		config_fault "$1: there is no overlay called $3 in ${2%/}." "$cure"
	fi
}

# properties_below FILE NODE: "node property" for each.
properties_below() {
	for property in $(fdtget -p "$1" "${2:-/}"); do
		echo "${2:-/} $property"
	done
	for child in $(fdtget -l "$1" "${2:-/}"); do
		[ "$child" = __local_fixups__ ] || properties_below "$1" "$2/$child"
	done
}

# overlay_records PLACE UNSURE_OF KIND NAME FILE: for overlays.awk.
overlay_records() {
	printf '%s\n' "overlay|$1|$2|$3|$4|$5"
	is_whole "$5" || return 0
	file=$5
	# shellcheck disable=SC2046 # pairs of names
	set -- $(properties_below "$file" '')
	fdtget -t bu "$file" "$@" | while read -r bytes; do
		echo "property|$1|$2|$bytes"
		shift 2
	done
} 2>/dev/null

# tree_names NODE: its properties in the running tree, unless that is a chroot's host's.
tree_names() {
	[ "$ROOTS" = 2 ] || ls "$TREE/$1" || fdtget -p "$ROOT/sys/firmware/fdt" "/$1"
} 2>/dev/null

can_try() {
	command -v $MERGER >/dev/null && [ -r "$ROOT/sys/firmware/fdt" ] && [ "$ROOTS" != 2 ]
}

# try_overlay FILE PARAMETERS: on top of the earlier ones. Neither tool writes after a failure.
try_overlay() {
	case $MERGER in
	dtmerge) printf %s "$2" | tr , '\n' | xargs dtmerge "$trial" "$trial" "$1" ;;
	*) fdtoverlay -i "$trial" -o "$trial" "$1" ;;
	esac 2>&1
}

# check_overlays COMMAND: that prints the records. The real tool has the last word.
check_overlays() {
	trial=$(can_try && mktemp) && cat "$ROOT/sys/firmware/fdt" >"$trial"
	while IFS='|' read -r level finding advice more; do
		case $level in
		note) report note "$finding" "$advice" "$more" ;;
		unfit) fault PROBLEM "$finding" "$RISK" "$advice" ;;
		PROBLEM | conflict) fault "$level" "$finding" "$advice" "$more" ;;
		# This driver can serve such a line, so it is in the way only of one of ours.
		replace) ! $only_conflicts || fault conflict "$finding" "$advice" ;;
		try)
			if [ -z "$trial" ] || [ "$faults" != 0 ]; then continue; fi
			said=$(try_overlay "$advice" "$more") || [ -z "$finding" ] ||
				fault PROBLEM "$finding will not apply. $MERGER says:" "$said" "$RISK"
			;;
		esac
	done <<-END
		$("$1" | awk -v BOARD="$board" -v ALIASES="$(tree_names aliases | xargs)" \
			-v LABELS="$(tree_names __symbols__ | xargs)" \
			-v BOARD_PARAMETERS="$(tree_names __overrides__ | xargs)" \
			-f "$PARTS/nearest.awk" -f "$PARTS/dtbo.awk" -f "$PARTS/parameters.awk" \
			-f "$PARTS/claims.awk" -f "$PARTS/pins.awk" -f "$PARTS/overlays.awk")
	END
	[ -z "$trial" ] || rm "$trial"
}

what_was_left_out() {
	command -v fdtget >/dev/null ||
		echo "What is in it was not checked: that needs fdtget, which comes with dtc."
	can_try || echo "It was not tried on this board's tree: that needs $MERGER, and root."
}

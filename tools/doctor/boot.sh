# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# The boot configuration: what a Pi's and a BeagleBone's have in common.

changed_since_boot() {
	booted=$(sed -n 's/^btime //p' "$ROOT/proc/stat" 2>/dev/null)
	printf %s "$boot_files" | while read -r file; do
		[ "$(stat -Lc %Y "$file")" -le "${booted:-0}" ] || echo "$file"
	done | head -n 1
}

explain_unnamed_overlay() {
	if [ -n "$idle_line" ]; then
		fault PROBLEM "The overlay in $idle_line" "$idle_cure"
		return
	fi
	if [ "$board" = beaglebone ]; then
		report PROBLEM "$config names no overlay for a panel." \
			"Add the line for your panel, such as $(slot_line "$EXAMPLE.dtbo"), and reboot."
		return
	fi
	# The place that older guides give, and the name that Notepad gives
	for file in "$ROOT/boot/config.txt" "$config.txt"; do
		if [ -n "$(panel_lines "$file")" ]; then
			fault PROBLEM "The overlay is named in $file, which the boot loader does not read." \
				"Move the line to $user_config, and reboot."
			return
		fi
	done
	fault PROBLEM "$config names no overlay for a panel." \
		"Add the line for your panel, such as dtoverlay=$EXAMPLE," \
		"to $TO_THE_END, and reboot."
}

explain_unapplied_overlay() {
	case $board in
	rpi) log="the firmware's log ('sudo vclog -m')" ;;
	*) log="U-Boot's messages on the serial console" ;;
	esac
	if [ -n "$1" ]; then
		report PROBLEM "The overlay $named is not loaded yet: $1 changed after this boot." \
			"$bare_name" "Reboot."
	else
		report PROBLEM "The boot loader did not apply $named, though $config names it." \
			"${damaged:+$damaged is damaged: delete it. $COPY_OVERLAYS}" "$bare_name" \
			"Reboot, if you have not since the change. Then look for the reason in" \
			"$log, and check that the board boots from this card."
	fi
}

read_config() {
	named='' idle_line='' idle_cure='' bare_name='' damaged='' config_faults=0
	lines=$(settings "$config")
	boot_files=$(printf '%s\n' "$config" "$lines" | sed 's/ line [0-9]*|.*//' | sort -u)$NEWLINE
	while read -r file; do
		[ -z "$file" ] || check_encoding "$file"
	done <<-END
		$boot_files
	END
	"check_$board"
}

check_boot_config() {
	if [ "$board" = other ]; then
		check_unfit_tree "${config:-$ROOT/boot/uEnv.txt}"
		[ -n "$nodes$loose_devices" ] ||
			report PROBLEM "The kernel knows of no panel." "$obstacle" \
				"For a panel on I2C, run: sudo ssd1306-add" \
				"For any other, add its node to the board's tree, as device-tree.md shows."
		return
	elif [ ! -r "$config" ]; then
		report note "Cannot read $config." "Run this as root."
		[ -n "$nodes$loose_devices" ] || report PROBLEM "The device tree has no panel."
		return
	fi

	read_config
	if [ -z "$named" ]; then
		[ -n "$nodes$loose_devices" ] || explain_unnamed_overlay
	elif [ "$config_faults" = 0 ]; then
		report ok "$config names the overlay ${named##*/}."
		changed=$(changed_since_boot)
		if [ -z "$nodes" ]; then
			explain_unapplied_overlay "$changed"
		elif [ -n "$changed" ]; then
			report note "$changed changed after this boot." "Reboot to apply the change."
		fi
	fi
}

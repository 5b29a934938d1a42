# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Whether the boot configuration names a panel, and the kernel got it. It calls config.sh,
# overlays.sh, and BOARD_line and check_BOARD of pi.sh or beaglebone.sh.
: "${ROOT?}" "${board?}" "${obstacle?}" "${config?}" "${user_config?}" "${update_command?}"
: "${nodes?}" "${added?}" "${lines?}" "${faults?}" "${SEVERITY?}"

# first_line CONDITION FIELD: of those that settings printed.
first_line() {
	printf '%s\n' "$lines" | awk -F '|' "$1 { print $2; exit }"
}

# The file and its includes
config_files() {
	printf '%s\n' "$config" "$lines" | sed '/^$/d; s/ line [0-9]*|.*//' | sort -u
}

# explain_no_panel CAUSE ANOTHER_WAY
explain_no_panel() {
	if grep -qs '^[^#]' "$ROOT/etc/ssd1306/panels"; then
		report PROBLEM "The kernel knows of no panel, though ssd1306-add has stored one." \
			"See that the bus in 'ssd1306-add --list' is on, or plugged in."
	else
		report PROBLEM "The kernel knows of no panel." "$1" \
			"For a panel on I2C, run: sudo ssd1306-add" "$2"
	fi
}

# shellcheck disable=SC2016 # for awk
near_misses() {
	echo "$config names no overlay for a panel."
	first_line '$4 == "panel"' '$1 " is under [" $2 "], so not for this board."'
	decode "$config" | grep -n '^ *#.*=.*oled-' | sed 's/^/Commented out: line /'
	# The places that other guides give, and the name that Notepad gives
	for file in "$ROOT/boot/config.txt" "$ROOT"/boot/firmware/config.txt*; do
		[ "$file" = "$config" ] || [ -z "$(panel_lines "$file")" ] ||
			echo "An overlay is named in $file, which the boot loader does not read."
	done
}

# check_applied NAME
check_applied() {
	booted=$(sed -n 's/^btime //p' "$ROOT/proc/stat" 2>/dev/null)
	changed=$(config_files | while read -r file; do
		[ "$(stat -Lc %Y "$file")" -le "${booted:-0}" ] || echo "$file"
	done | head -n 1)
	case $board:$1 in
	rpi:*) reason="Where there is vclog, 'sudo vclog -m' shows the firmware's reason." ;;
	*:/*) reason="U-Boot says why on the serial console." ;;
	*) reason="Older U-Boot takes only a whole path: /lib/firmware/$1" ;;
	esac
	if [ -n "$changed" ]; then
		report "$SEVERITY" "$changed changed after this boot." "Reboot."
	elif [ -z "$nodes" ]; then
		report PROBLEM "The boot loader did not apply $1, though $config names it." \
			"Reboot, and see that the board boots from this card." "$reason"
	fi
}

# shellcheck disable=SC2016 # for awk
check_boot_config() {
	if [ "$board" = other ]; then
		[ -f "$config" ] || lines=$(settings "$ROOT/boot/uEnv.txt")
		place=$(first_line '$4 != "other" && $6 ~ /(^|\/)oled-/' '$1')
		[ -z "$place" ] || report conflict "The overlay in $place cannot work here." \
			"$obstacle" "Remove every oled- line: one that fails can stop the boot."
		[ -n "$nodes$added" ] || explain_no_panel "$obstacle" \
			"On another bus it needs a node in a device tree: see device-tree.md."
		return
	elif [ ! -r "$config" ]; then
		report note "Cannot read $config." "Run this as root."
		[ -n "$nodes$added" ] || explain_no_panel '' ''
		return
	fi

	while read -r file; do
		check_encoding "$file"
	done <<-END
		$(config_files)
	END
	"check_$board"
	example=$("${board}_line" oled-ssd1306-128x64-i2c)
	named=$(first_line '$2 == "" && $4 == "panel"' '$6')
	if [ -z "$named" ]; then
		[ -n "$nodes$added$(panel_lines "${update_command:+$user_config}")" ] ||
			explain_no_panel "$(near_misses)" "Or add a line such as $example,
${update_command:+run $update_command, }and reboot."
	elif [ "$faults" = 0 ]; then
		report ok "$config names the overlay ${named##*/}." "$(what_was_left_out)"
		check_applied "$named"
	fi
}

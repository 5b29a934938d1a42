# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What keeps the right picture off a panel that works.
: "${ROOT?}" "${device?}" "${label?}" "${connector?}" "${fb?}" "${master?}"

# bl_power reads -1 while the idle timers have dimmed or blanked the panel.
check_blanking() {
	set -- "$device/backlight/$label" "$(value_of "$device/idle_blank_ms")"
	grep -qE '^(0|-1)$' "$1/bl_power" || report PROBLEM "$label is off, through its backlight." \
		"echo 0 | sudo tee $1/bl_power"
	! grep -qx 0 "$1/brightness" || report note "$label has brightness 0, and may be dark." \
		"echo 127 | sudo tee $1/brightness"
	[ "$(value_of "$connector/dpms")" = On ] || [ -z "$fb" ] ||
		report PROBLEM "$label is blanked, by the console's timer or by a program." \
			"Press a key, or: echo 0 | sudo tee /sys/class/graphics/$fb/blank"
	[ "$2" = 0 ] || report note "$label goes dark when idle: idle_blank_ms is $2." \
		"To light it: echo 1 | sudo tee $device/wake"
}

# check_node NODE: of the glass with 32 rows or fewer, only the narrow has its COM pins alternate.
check_node() {
	# A probe ends with an error, or with the line that names the chip.
	remarks=$(logged | awk '/ignored$|does not suit/ { said = said $0 "\n" }
		/^S(SD|H)1|^error/ { last = said; said = "" } END { printf "%s", last }')
	[ -z "$remarks" ] || report note "The driver has remarks on the node of $label:" "$remarks"
	height=$(cell_of "$1/solomon,height") width=$(cell_of "$1/solomon,width")
	[ "${height:-64}" -gt 32 ] || [ "${width:-128}" -lt 96 ] || [ -e "$1/solomon,com-seq" ] ||
		[ -e "$1/buswidth" ] || grep -qE 'ssd130[57]|sh110' "$1/compatible" ||
		report note "The node of $label has $height rows, but not solomon,com-seq." \
			"Most such glass needs it (on a Pi: sequential), or its rows interleave."
}

# The number of the framebuffer that shows the first console, if any does. Without con2fbmap,
# only the command line is likely to have moved it.
console_fb() {
	for file in "$ROOT"/sys/class/vtconsole/*; do
		! grep -qs 'frame buffer' "$file/name" || ! grep -qx 1 "$file/bind" || {
			echo 0
			sed -n 's/.*fbcon=[^ ]*map:\([0-9]\).*/\1/p' "$ROOT/proc/cmdline"
			con2fbmap 1 2>/dev/null | sed -n 's/.*framebuffer //p'
		} | tail -n 1
	done
}

check_picture_source() {
	console=$(console_fb)
	if [ -n "$master" ]; then
		report note "The program $master has taken $label, and hides /dev/fbN." \
			"If that is a desktop, install.md says how to keep it off the panel."
	elif [ -z "$fb" ]; then
		report note "$label has no /dev/fbN, so it is dark until a DRM program draws." \
			"The kernel lacks CONFIG_DRM_FBDEV_EMULATION, or fbdev_emulation=0 is set."
	elif systemctl --quiet is-active ssd1306-status 2>/dev/null; then
		report ok "The unit ssd1306-status is running." \
			"It gives way to any picture, until 'ssd1306-show clear'."
	elif [ "fb$console" = "$fb" ]; then
		report ok "The console is on $label."
	else
		report note "The console is ${console:+on /dev/fb$console, }not on $label." \
			"The panel is dark until a program draws, as 'ssd1306-show text Hi' does." \
			"To move the console there: sudo con2fbmap 1 ${fb#fb}. drawing.md has more."
	fi
}

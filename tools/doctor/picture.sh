# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# What keeps a picture off a panel that works.

check_blanking() {
	for file in "$device"/backlight/*; do
		set -- "/sys/class/backlight/${file##*/}"
		[ "$(value_of "$file/bl_power")" = 0 ] ||
			report PROBLEM "$label is switched off through its backlight." \
				"echo 0 | sudo tee $1/bl_power"
		[ "$(value_of "$file/brightness")" != 0 ] ||
			report note "$label has brightness 0, at which some glass is dark." \
				"echo 127 | sudo tee $1/brightness"
	done
	[ "$(value_of "$connector/dpms")" = On ] || [ -z "$fb" ] ||
		report PROBLEM "$label is blanked, by the console's timer or by a program." \
			"Press a key, or: echo 0 | sudo tee /sys/class/graphics/$fb/blank"
	idle=$(value_of "$device/idle_blank_ms")
	[ "$idle" = 0 ] ||
		report note "$label goes dark once its picture has been still for $idle ms." \
			"To stop that: echo 0 | sudo tee $device/idle_blank_ms"
}

# check_brightness NODE: most panels have a default, and to leave that is the user's business.
check_brightness() {
	wanted=$(cell_of "$TREE$1/default-brightness")
	actual=$(value_of "$device/backlight/$label/brightness")
	[ "${wanted:-$actual}" != "$actual" ] || return 0

	case $board:${lines-} in
	rpi:*[,:=]contrast=*) cause='A program or a udev rule has set it since the boot.' ;;
	rpi:*) return 0 ;;
	*) cause='' ;;
	esac
	for file in "$ROOT"/var/lib/systemd/backlight/*backlight:"$label"; do
		[ "$(value_of "$file")" != "$actual" ] ||
			cause="systemd-backlight saved that in $file. If it is back after a reboot,
install the driver again, for the udev rule that stops that."
	done
	[ -n "$cause" ] || return 0
	report note "$label has brightness $actual, not the $wanted that its overlay or node sets." \
		"$cause" "echo $wanted | sudo tee /sys/class/backlight/$label/brightness"
}

# logind opens the card on behalf of most desktops.
check_desktop() {
	rule=72-ssd1306-no-desktop.rules
	[ ! -e "$ROOT/etc/udev/rules.d/$rule" ] || return 0
	case $master in
	systemd-logind | X | Xorg* | labwc | wayfire | gnome-shell | kwin*) ;;
	*) [ -L "$ROOT/etc/systemd/system/display-manager.service" ] || return 0 ;;
	esac
	report note "A desktop takes $label for a monitor, and may prefer it to HDMI." \
		"To keep it off the panel, run this and reboot:" "sudo ln -sf $RULES/$rule /etc/udev/rules.d/"
}

# The number of the framebuffer that shows the first console, if any does.
console_fb() {
	for file in "$ROOT"/sys/class/vtconsole/*; do
		grep -qs 'frame buffer' "$file/name" || continue
		grep -qx 1 "$file/bind" || continue
		# Without con2fbmap, only the command line is likely to have moved it.
		{
			echo 0
			sed -n 's/.*fbcon=[^ ]*map:\([0-9]\).*/\1/p' "$ROOT/proc/cmdline"
			con2fbmap 1 2>/dev/null | sed -n 's/.*framebuffer //p'
		} | tail -n 1
	done
}

check_picture_source() {
	console=$(console_fb)

	if [ -n "$master" ]; then
		report note "The program $master has taken $label." \
			"The console and /dev/fbN do not show until it ends."
	elif [ -z "$fb" ]; then
		report note "$label has no /dev/fbN, so it is dark until a DRM program draws." \
			"The kernel lacks CONFIG_DRM_FBDEV_EMULATION, or fbdev_emulation=0 is set."
	elif systemctl --quiet is-active ssd1306-status 2>/dev/null; then
		report ok "The unit ssd1306-status is running, and draws over other pictures."
	elif [ "fb$console" = "$fb" ]; then
		report ok "The console is on $label."
	else
		report note "The console is ${console:+on /dev/fb$console, }not on $label, which is dark until a program draws." \
			"To draw something: ssd1306-show status --once" \
			"To move the console now: sudo con2fbmap 1 ${fb#fb}; sudo setfont -C /dev/tty1 Lat15-VGA8" \
			"To move it at boot, add fbcon=map:${fb#fb} to the end of the kernel's command line," \
			"which must stay one line."
	fi
}

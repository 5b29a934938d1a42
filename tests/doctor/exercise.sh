# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# --exercise, on staged files. job.sh runs it on the driver.

# The user's settings, none of them what the exercise needs
SETTINGS=(backlight/1-003c/brightness:40 hardware_scroll:0 refresh_interval_ms:5000 invert:1
	idle_dim_ms:900 pixel_shift_ms:700 scroll:left)

state() {
	(cd "$CARD" && find dev tmp "$DEVICE/" -type f -exec md5sum {} + -o -print | sort)
}

# A panel of 16x8, and a sleep that takes no time, but sends $SIGNAL once the panel is dark
small_panel() {
	local setting

	running "$I2C1"
	for setting in "${SETTINGS[@]}" drm/card1/card1-Unknown-1/modes:16x8 graphics/fb0/stride:2 \
		graphics/fb0/bits_per_pixel:1; do
		put "$DEVICE/${setting%:*}" "${setting#*:}"
	done
	put dev/fb0 'a 16x8 picture.'
	mkdir "$CARD/tmp"
	# shellcheck disable=SC2016 # for that script
	stand_in sleep "read -r power <$CARD/$DEVICE/backlight/1-003c/bl_power" \
		'[ -z "$SIGNAL" ] || [ "$power" = 0 ] || kill -s "$SIGNAL" $PPID'
	BEFORE=$(state)
}

# answers NAME ANSWERS STATUS FINDINGS PATTERN...: busybox would use its own sleep.
answers() {
	TMPDIR=$CARD/tmp SHELLS=dash OPTION=--exercise \
		check "doctor/exercise/$1" doctor_says "${@:3}" < <(printf '%b' "$2")
	check "doctor/exercise/$1/restores" test "$(state)" = "$BEFORE"
}

exercise() {
	local signal

	small_panel
	answers all-right 'y\nYes\r\nwhat\n\ny\na\ny\ny\ny' 0 0 "^Line: $LINE" "^Board: .*Pi 4" \
		'flip: right' 'refresh: right' '!WRONG|not answered'
	answers all-wrong 'n\nn\nn\nn\nn\nNO\n' 1 6 troubleshooting.md \
		'echo 0 .*/hardware_scroll' vcomh reset_pin 'echo 0 .*/refresh_interval_ms' \
		'blanking: WRONG' '^PROBLEM: The flip step'
	answers end-of-input 'y\n' 1 1 'scrolling: not answered' '!refresh: '
	for signal in INT:130 TERM:143 HUP:129; do
		SIGNAL=${signal%:*} answers "${signal%:*}" 'y\ny\ny\ny\ny\ny\n' "${signal#*:}" 0 \
			'^blanking: ' '!^refresh: '
	done
}

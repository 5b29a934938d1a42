# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# --exercise: shows a person all that a model of the chip cannot vouch for, on the open device, and
# asks. It calls write_pattern, console_fb, panel_lines and tree_says.
: "${ROOT?}" "${DEBUG?}" "${RELEASE?}" "${NEWLINE?}" "${config?}" "${findings?}"
: "${device?}" "${label?}" "${connector?}" "${card?}" "${fb?}" "${mode?}"

# change FILE VALUE [OLD]: not every bus has every setting. The last change is undone first.
change() {
	[ -w "$1" ] || return 0
	undo="${3-$(value_of "$1")}|$1$NEWLINE$undo"
	echo "$2" >"$1"
}

# The picture goes first, since a changed one stops a marquee.
restore() {
	trap '' HUP INT QUIT PIPE TERM
	[ ! -s "$scratch/before" ] || show before
	printf %s "$undo" | while IFS='|' read -r value file; do
		echo "$value" >"$file"
	done
	rm -rf "$scratch"
	trap - EXIT HUP INT QUIT PIPE TERM
}

take_panel() {
	scratch=$(mktemp -d) undo='' || exit
	trap restore EXIT
	for signal in 1 2 3 13 15; do
		# shellcheck disable=SC2064 # the status is known now
		trap "exit $((128 + signal))" $signal
	done
	# Under its final name only when whole, or an interruption would restore half a picture
	cat "$ROOT/dev/$fb" >"$scratch/part" && mv "$scratch/part" "$scratch/before" || exit
	[ "$(value_of "$connector/dpms")" = On ] || change "$device/graphics/$fb/blank" 0 4
	! grep -qsE '^(left|right|up|down)' "$device/scroll" || change "$device/scroll" off
	for file in idle_dim_ms idle_blank_ms pixel_shift_ms invert; do
		change "$device/$file" 0
	done
	[ ! -w "$device/wake" ] || echo 1 >"$device/wake"
	change "$device/hardware_scroll" 1
	change "$backlight/bl_power" 0
	change "$backlight/brightness" 127
	file=$ROOT/sys/class/graphics/fbcon/cursor_blink
	[ "fb$(console_fb)" != "$fb" ] || [ "$(value_of "$file")" != 1 ] || change "$file" 0
}

# show NAME: of a picture that was made ahead, so that a slow board keeps an even pace.
show() {
	dd if="$scratch/$1" of="$ROOT/dev/$fb" bs=1024k conv=notrunc 2>/dev/null
}

# set_for FILE VALUE:SECONDS...
set_for() {
	file=$1
	shift
	for pair; do
		change "$file" "${pair%:*}" && sleep "${pair#*:}"
	done
}

# The start line moves the picture along the glass's own columns.
perform() {
	case $1 in
	pattern) write_pattern 0 0 0 >"$scratch/8" && show 8 ;;
	scrolling)
		for eighth in 1 2 3 4 5 6 7; do
			case $(cell_of "$device/of_node/rotation") in
			90 | 270) write_pattern $((${mode%x*} * eighth / 8)) 0 0 ;;
			*) write_pattern 0 $((${mode#*x} * eighth / 8)) 0 ;;
			esac >"$scratch/$eighth"
		done
		for frame in 1 2 3 4 5 6 7 8; do show $frame && sleep 0.5; done
		;;
	flip)
		write_pattern 0 0 1 >"$scratch/negative"
		for frame in negative 8 negative 8 negative 8; do show $frame && sleep 0.7; done
		;;
	brightness) set_for "$backlight/brightness" 1:1.5 127:1.5 255:1.5 127:0 ;;
	blanking) set_for "$backlight/bl_power" 4:2 0:1 ;;
	refresh) set_for "$device/refresh_interval_ms" 300:4 0:0 ;;
	esac
}

# counter NAME[+NAME]: nothing if the driver's counters cannot be read.
counter() {
	awk -v names="+$1+" 'index(names, "+" $1 "+") { sum += $2 } END { printf "%s", sum }' \
		"$DEBUG/dri/$card/counters" 2>/dev/null
}

# step NAME COUNTER WHAT_TO_SEE CURE: the counter shows whether the driver did what was meant.
step() {
	[ "$result" != 'not answered' ] || return 0
	printf '\n%s: %s\n' "$1" "$3"
	count=$(counter "$2") result=''
	perform "$1"
	while [ -z "$result" ]; do
		printf 'Did that look right? [y]es, [n]o, show it [a]gain: '
		read -r answer || [ -n "$answer" ] || result='not answered'
		[ -t 0 ] || printf '%s\n' "$answer"
		case $(printf %s "$answer" | tr -d ' \r' | tr '[:upper:]' '[:lower:]') in
		y | yes) result=right ;;
		n | no) result=WRONG ;;
		a | again) perform "$1" ;;
		esac
	done
	results="$results  $1: $result${count:+ ($2: $(($(counter "$2") - count)))}$NEWLINE"
	[ "$result" != WRONG ] || report PROBLEM "The $1 step looked wrong on $label." "$4"
	[ "$result" != 'not answered' ] || report PROBLEM "The answers ended too soon."
}

run_steps() {
	no_scroll="echo 0 | sudo tee $device/hardware_scroll"
	step pattern none "a thin frame all round, an upright F, a solid wedge at bottom right." \
		"troubleshooting.md has a picture of each symptom, with its cure."
	step scrolling scrolls+flips "the pattern rolls once round, and stays whole." "$no_scroll"
	[ $((${mode%x*} > 32 && ${mode#*x} > 32)) = 1 ] ||
		step flip flips "the pattern and its negative take turns, cleanly." "$no_scroll"
	step brightness none "three levels, each brighter, with no flicker or streaks." \
		"Vary solomon,vcomh and solomon,prechargep2 (on a Pi: vcomh, precharge2)."
	step blanking none "dark for two seconds, then the pattern, with no flash of noise." \
		"Wire any RES pin, and name it in reset-gpios (on a Pi: reset_pin).
If the glass has a supply of its own, set solomon,charge-pump-microvolt (charge_pump) to 0."
	step refresh refreshes "all is sent again and again, and nothing flickers or moves." \
		"echo 0 | sudo tee $device/refresh_interval_ms"
}

exercise() {
	backlight=$device/backlight/$label result='' results=''
	if [ ! -w "$backlight/brightness" ] || [ ! -w "$device/refresh_interval_ms" ]; then
		report PROBLEM "Cannot change the settings of $label." "Run this as root."
		return
	fi
	printf '\nWatch %s. Ctrl-C stops the exercise, and all is put back either way.\n' "$label"
	take_panel
	errors=$(counter errors)
	run_steps
	errors=${errors:+$(($(counter errors) - errors))}
	[ "${errors:-0}" = 0 ] ||
		report PROBLEM "Transfers to $label failed: shorten the wires, or slow the bus."
	restore

	printf '%s\n' '' '----- Paste this into your report, with a photo of the pattern -----' \
		"Module's markings: (fill in)" "Board: $(tree_says model)" "Kernel: $RELEASE" \
		"Panel: $label, $mode, $(value_of "$device/of_node/compatible")" \
		"$results  bus errors: ${errors:-unknown}"
	panel_lines "$config" | sed 's/^/Line: /'
	printf '%s%s\n-----\n' "$findings" "$(logged | tail -n 10)"
}

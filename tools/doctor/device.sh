# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# From a panel's node to a device that this driver has. It calls the checks of module.sh, bus.sh
# and picture.sh, and then pattern.sh or exercise.sh.
: "${ROOT?}" "${TREE?}" "${DEBUG?}" "${DRIVER?}" "${nodes?}" "${added?}" "${action?}" "${draw_on?}"
: "${device?}" "${label?}" "${card?}" "${fb?}" "${mode?}" "${master?}"

# device_of NODE: the device made from it. NODE is a pattern.
device_of() {
	grep -lsx "OF_FULLNAME=$1" "$ROOT"/sys/bus/*/devices/*/uevent | sed '1!d; s,/uevent$,,'
}

explain_missing_device() {
	off=$1 rival=$(device_of "${1%/*}/[^/]*@${1##*@}")
	while [ -n "$off" ] && value_of "$TREE$off/status" | grep -qxE '(ok|okay)?'; do
		off=${off%/*}
	done
	if [ -n "$off" ]; then
		report PROBLEM "The panel is off in the device tree: $off is disabled." \
			'Set its status to "okay", or remove the boot line that turns it off.'
	elif [ -n "$rival" ]; then
		report PROBLEM "The address of $1 is taken by $(value_of "$rival/of_node/name")." \
			"Remove that device's overlay or node, or move one of the two."
	else
		report PROBLEM "The panel's bus is off: no driver runs ${1%/*}." \
			"Load the bus controller's module, and see that it is not blacklisted." \
			"'sudo dmesg' shows if it failed, as when another device has its pins."
	fi
}

# A refusal is stale if the line that names the chip came after it.
explain_unbound() {
	if reason=$(grep -s "^$label	" "$DEBUG/devices_deferred"); then
		report PROBLEM "$label waits for a GPIO, supply or PWM: ${reason#*	}" \
			"Load its driver, or correct the panel's node."
	elif reason=$(logged | grep -E '^error -|^S(SD|H)1' | tail -n 1 | grep ^error); then
		report PROBLEM "The driver refused $label: ${reason#*: }" \
			"Correct the overlay's parameters or the panel's node, and reboot."
	else
		report PROBLEM "$label has no driver, and the kernel's log gives no reason." \
			"As root, run: echo $label >${device%/devices/*}/drivers/$DRIVER/bind"
	fi
}

check_device() {
	open_device "$1"
	driver=$(readlink "$device/driver") module=$(readlink "$device/driver/module")
	case ${driver##*/} in
	'') ! module_is_loaded || explain_unbound ;;
	"$DRIVER") check_our_device ;;
	*)
		cure="It is built into the kernel, so a blacklist has no effect."
		[ ! -e "$device/driver/module/initstate" ] ||
			cure="Or put 'blacklist ${module##*/}' in /etc/modprobe.d/ssd1306.conf."
		report PROBLEM "$label is bound to another driver, ${driver##*/}." \
			"Use an oled- overlay or a -panel compatible, which only ours takes." "$cure"
		;;
	esac
}

check_our_device() {
	report ok "$label is a ${mode:+$mode }panel: /dev/dri/card$card${fb:+ and /dev/$fb}." \
		"A luma.oled or Adafruit script gets EBUSY, unless run by 'python3 -m ssd1306_fb'."
	check_answer
	case $device in */bus/i2c/*) check_i2c_clock && check_i2c_users ;; esac
	check_node "$device/of_node"
	check_blanking
	check_picture_source
	case $fb:$draw_on in ?*:all | ?*:"$fb") chosen="$chosen ${device#"$ROOT"}" ;; esac
}

check_panels() {
	chosen=''
	for node in $nodes; do
		panel=$(device_of "$node")
		[ -z "$panel" ] || check_device "$panel"
		[ -n "$panel" ] || explain_missing_device "$node"
	done
	for panel in $added; do
		check_device "$ROOT$panel"
	done

	[ -z "$action" ] || [ -n "$chosen" ] ||
		report PROBLEM "The pattern was not drawn: no panel has such a framebuffer."
	for panel in $chosen; do
		open_device "$ROOT$panel"
		if [ -n "$master" ]; then
			report PROBLEM "The pattern cannot show while $master has the panel."
		elif [ ! -w "$ROOT/dev/$fb" ]; then
			report PROBLEM "Cannot write the pattern to /dev/$fb." "Run this as root."
		else
			case $action in --pattern) draw_pattern ;; *) exercise ;; esac
		fi
	done
}

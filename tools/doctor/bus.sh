# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# A bound panel's bus: its answer and its clock.

# An I2C device is called BUS-ADDRESS.
check_answer() {
	if [ -r "$DEBUG/dri/$card/counters" ]; then
		failing=$(sed -n 's/^failing //p' "$DEBUG/dri/$card/counters")
	elif dmesg >/dev/null 2>&1; then
		failing=$(last_logged "$label" 'no answer|answers again' | grep -c 'no answer')
	else
		report note "Cannot tell whether $label answers." "Run this as root."
		return
	fi

	case $failing:$device in
	0:*/bus/i2c/*) report ok "$label answers." ;;
	0:*) report ok "$label takes data. This bus has no reply, so a loose wire cannot be seen." ;;
	*/bus/i2c/*)
		case $board:$label in
		rpi:*3c) cure="add ,address=0x3d to the overlay's line" ;;
		rpi:*) cure="remove address= from the overlay's line" ;;
		beaglebone:*3c) cure="use the overlay that ends in -3d" ;;
		beaglebone:*) cure="use the overlay without -3d" ;;
		*) cure="change the node's reg" ;;
		esac
		report PROBLEM "No answer at address 0x${label#*-00} on I2C bus ${label%-*}." \
			"Check power and ground, and that SDA and SCL are not swapped." \
			"A RES pin must be high, or be given to the overlay." \
			"A module is at 0x3c or 0x3d (printed as 0x78 or 0x7a). To try the other," "$cure."
		;;
	*) report PROBLEM "The bus reports errors for $label." "'sudo dmesg' shows them." ;;
	esac
}

# node_with_phandle FILE: the node that this property points to.
node_with_phandle() {
	find "$TREE/" -name phandle | while read -r file; do
		! cmp -s "$file" "$1" || { file=${file#"$TREE"}; echo "${file%/phandle}"; break; }
	done
}

# controller_of BUS: a mux's channel has no clock, whatever its node says.
controller_of() {
	mux=${1%/*}
	case ${mux##*/} in
	i2c-mux) [ -e "$TREE$mux/i2c-parent" ] || mux=${mux%/*} ;;
	esac
	above=${mux%/*}
	if [ -e "$TREE$mux/i2c-parent" ]; then
		controller_of "$(node_with_phandle "$TREE$mux/i2c-parent")"
	else
		case ${above##*/} in
		i2c*) controller_of "$above" ;;
		*) echo "$1" ;;
		esac
	fi
}

# pi_bus_name NODE: i2c1, spi0 and so on. I2C0 of a Pi before the 5 is a controller and a mux.
pi_bus_name() {
	case $1 in
	*/i2c0mux* | */i2c@7e205000) echo i2c0 ;;
	*)
		for file in "$TREE"/aliases/i2c[0-9] "$TREE"/aliases/spi[0-9]; do
			[ "$(value_of "$file")" != "$1" ] || { echo "${file##*/}"; break; }
		done
		;;
	esac
}

# clock_cure BUS CONTROLLER
clock_cure() {
	case $board in
	rpi)
		name=$(pi_bus_name "$2")
		case $name in
		i2c0) echo "Add dtparam=i2c_vc_baudrate=400000 to $user_config" ;;
		*)
			if [ "$1" = "$2" ]; then
				echo "Add ,speed=400000 to the overlay's line"
			elif [ "${name:-i2c1}" = i2c1 ]; then
				echo "Add dtparam=i2c_arm_baudrate=400000 to $user_config"
			else
				echo "Add ,baudrate=400000 to the line dtoverlay=$name"
			fi
			;;
		esac
		;;
	*)
		if [ "$board" = beaglebone ] && ! tree_lacks_labels; then
			echo "For I2C2, add $(slot_line oled-option-400khz.dtbo) to $config"
		else
			echo "Set the clock-frequency of $2 to 400000"
		fi
		;;
	esac
}

# check_i2c_clock NODE
check_i2c_clock() {
	bus=${1%/*}
	controller=$(controller_of "$bus")
	if [ "$(value_of "$TREE$controller/compatible")" = i2c-gpio ]; then
		# The delay is half a period, and 5 by default.
		delay=$(cell_of "$TREE$controller/i2c-gpio,delay-us")
		[ "${delay:=5}" -gt 1 ] || return 0
		speed="is bit-banged at under $((500 / delay)) kHz"
		case $board in
		rpi) cure="Add ,i2c_gpio_delay_us=1 to the line dtoverlay=i2c-gpio" ;;
		*) cure="Set i2c-gpio,delay-us of $controller to 1" ;;
		esac
	else
		hz=$(cell_of "$TREE$controller/clock-frequency")
		[ "$board" = other ] || : "${hz:=100000}"
		[ "${hz:-400000}" -lt 400000 ] || return 0
		speed="runs at $((hz / 1000)) kHz" cure=$(clock_cure "$bus" "$controller")
	fi
	report note "The I2C bus of $label $speed, so updates are slow." \
		"$cure, if all else on the bus takes 400 kHz."
}

# The libraries that drive a panel from user space, on the system or in someone's venv
script_library() {
	for folder in "$ROOT"/usr/lib/python3 "$ROOT"/usr/local/lib/python3* \
		"$ROOT"/root/*/lib/python3* "$ROOT"/home/*/*/lib/python3* "$ROOT"/home/*/.*/lib/python3*; do
		for file in "$folder"/*-packages/luma/oled \
			"$folder"/*-packages/[Aa]dafruit_[Ss][Ss][Dd]130*; do
			[ ! -e "$file" ] || { echo "$file"; return; }
		done
	done
}

explain_scripts() {
	case $device in
	*/bus/i2c/*) set -- "gets EBUSY (errno 16, Device or resource busy) from /dev/i2c-${label%-*}" ;;
	*/bus/spi/*) set -- "finds no /dev/spidev${label#spi}, and gets EBUSY for the GPIOs" ;;
	*) return 0 ;;
	esac
	library=$(script_library)
	if [ -n "$library" ]; then level=note; else level=ok; fi
	report $level "The driver owns $label${library:+, and $library is installed}." \
		"A luma.oled or Adafruit script $1." \
		"Have it import its device from ssd1306_fb, as Documentation/migration.md shows."
}

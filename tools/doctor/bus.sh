# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A bound panel's bus: its answer, its clock, and who else is on it.
: "${ROOT?}" "${DEBUG?}" "${board?}" "${device?}" "${label?}" "${card?}"

# An I2C device is called BUS-ADDRESS.
check_answer() {
	if ! failing=$(sed -n 's/^failing //p' "$DEBUG/dri/$card/counters") && dmesg >/dev/null; then
		failing=$(logged | grep answer | tail -n 1 | grep -c 'no answer')
	fi 2>/dev/null
	case $board:$(readlink "$device/of_node") in
	*:) cure="run 'sudo ssd1306-add --remove --bus ${label%-*} --address 0x${label#*-00}', and add it" ;;
	rpi:*) cure="set the overlay's parameter address" ;;
	beaglebone:*) cure="take the overlay with or without -3d" ;;
	*) cure="change the node's reg" ;;
	esac
	case $failing:$device in
	:*) report note "Cannot tell whether $label answers." "Run this as root." ;;
	0:*/bus/i2c/*) report ok "$label answers." ;;
	0:*) report ok "$label takes data. On this bus a loose wire cannot be seen." ;;
	*/bus/i2c/*)
		report PROBLEM "No answer at address 0x${label#*-00} on I2C bus ${label%-*}." \
			"Check power and ground, SDA and SCL, and that any RES pin is high." \
			"To try the other of 0x3c and 0x3d (printed as 0x78 and 0x7a)," "$cure."
		;;
	*) report PROBLEM "The bus reports errors for $label." "'sudo dmesg' shows them." ;;
	esac
}

# The first adapter in the device's path makes the clock: a mux's channel has none.
check_i2c_clock() {
	controller=$(readlink -f "$device" | sed 's,\(/i2c-[0-9]*\)/.*,\1,')/of_node
	hz=$(cell_of "$controller/clock-frequency")
	[ "${hz:-400000}" -lt 400000 ] && ! grep -qs i2c-gpio "$controller/compatible" || return 0
	case $board:$(readlink "$controller") in
	rpi:*@7e804000 | rpi:*@74000) cure="put dtparam=i2c_arm_baudrate=400000 in config.txt" ;;
	other:*) cure="set the clock-frequency of its node" ;;
	*) cure="raise it as overlays.md shows" ;;
	esac
	report note "The I2C bus of $label runs at $((hz / 1000)) kHz, so updates are slow." \
		"If all else on the bus takes 400 kHz, $cure."
}

# I2C_SLAVE_FORCE and I2C_RDWR get past the driver's claim to the address.
check_i2c_users() {
	bus=/dev/i2c-${label%-*}
	# shellcheck disable=SC2012 # busybox's find has no -lname
	users=$(ls -l "$ROOT/proc" "$ROOT"/proc/[0-9]*/fd 2>/dev/null | awk -v bus="$bus" '
		sub(/\/fd:$/, "") { process = $0 }
		$NF == bus && (getline name <(process "/comm")) > 0 { print name ", of " process }')
	[ -z "$users" ] || report note "Another program has $bus open:" "$users" \
		"If it draws on the panel, each wipes the other's picture: see migration.md."
}

# SPDX-License-Identifier: GPL-2.0-only
# Judges the names and values of a Pi overlay's parameters, and keeps them in GIVEN. It takes
# PLACE, OVERLAY, IS_PANEL, the lists of parameters and the findings from overlays.awk, and calls
# dtbo.awk, hint() and bus_name().

BEGIN {
	# What any chip takes. The driver knows each chip's own limits.
	LIMITS["rotate"] = "0, 90, 180, 270"
	LIMITS["contrast"] = LIMITS["vcomh"] = "0 to 255"
	LIMITS["width"] = "1 to 132"
	LIMITS["height"] = "1 to 128"
	LIMITS["col_offset"] = "0 to 131"
	LIMITS["offset"] = LIMITS["dclk_frq"] = "0 to 15"
	LIMITS["com_offset"] = "0 to 127"
	LIMITS["precharge1"] = LIMITS["precharge2"] = "1 to 15"
	LIMITS["dclk_div"] = "1 to 16"
	LIMITS["iref"] = "19, 30"
	LIMITS["charge_pump"] = "0, 6000000 to 9000000"
	LIMITS["address"] = "0x3c, 0x3d"
	LIMITS["cs"] = "0 to 23"
}

# The GPIOs above 27 run the board, its SD card among them.
function limits_of(name) {
	if (name == "speed")
		return "10000 to " (OVERLAY ~ /spi/ ? "125000000" : "3400000")
	return name ~ /_pin$/ ? "0 to 27" : LIMITS[name]
}

function is_within(value, limits,    i, range, ends) {
	if (value !~ /^[0-9]/ || number(value) == "")
		return 0
	for (i = split(limits, range, ", "); i; i--)
		if (number(value) <= number(ends[split(range[i], ends, " to ")]) &&
		    number(value) >= number(ends[1]))
			return 1
	return 0
}

# The firmware makes some of the board's own, and a card in a reader has no tree to ask.
function is_boards(name) {
	return is_in(name, BOARD_PARAMETERS) ||
	       name ~ /^(i2c[01]?(_arm|_vc)?(_baudrate)?|i2s|spi|audio|uart[0-9]|watchdog)$/
}

function check_value(name, value, typed, on_own_line,    refusal) {
	refusal = PLACE ": " typed " is not a value that " name " takes."
	if (name ~ /_pin$/ && !is_within(value, limits_of(name)))
		fault(refusal, "It takes 0 to 27: a GPIO's number, not its header pin's or sysfs's.",
		      name == "reset_pin" && OVERLAY ~ /^oled-/ ? "For none, write no_reset." : "")
	else if (limits_of(name) != "" && !is_within(value, limits_of(name)))
		fault(refusal, "It takes " limits_of(name) ", as a plain number.")
	else if (name ~ /^(normal|inverted|sequential|remapped)$/ && number(value) == "")
		fault(refusal, "It takes on or off.")
	else if (name ~ /-path$/ && (value !~ /^(\/|i2c|spi)/ || value ~ /^(\/dev\/|i2c-)/))
		fault(refusal, "It takes an alias or a path in the device tree.")
	else if (!on_own_line && name == "i2c0" && typed ~ /=/)
		fault(PLACE ": " typed " goes to the overlay above, and moves the panel to i2c0.",
		      "To switch the bus itself, move this line above that overlay's.")
	else if (name ~ /^(no_reset|i2c[0-9]|spi[0-9]-[0-9])$/ && number(value) != 1)
		fault(PLACE ": " typed " has a value, but " name " acts whatever that is.",
		      "Write " name " alone, or leave it out.")
}

# A dtparam= line may well be meant for the board, so only a likeness to ours counts there.
function check_name(name, on_own_line,    near) {
	near = hint(name, PARAMETERS)
	if (on_own_line || near != "")
		fault(PLACE ": " OVERLAY " has no parameter '" name "'.", near, "It has" PARAMETERS)
	else if (BOARD_PARAMETERS != "")
		finding("note", PLACE ": neither the overlay nor the board has '" name "'.")
}

# list is "name=value,name,...", from the overlay's own line or from a dtparam= line below it.
function read_parameters(list, on_own_line,    count, item, i, name, value) {
	count = split(list, item, ",")
	for (i = 1; i <= count; i++) {
		name = value = item[i]
		sub(/=.*/, "", name)
		if (!sub(/^[^=]*=/, "", value))
			value = "true"
		if (name == "")
			continue
		GIVEN[name] = value

		# Of an overlay that could not be read, any name may be a parameter.
		if (is_in(name, PARAMETERS) || (OVERLAY && NEEDED == "" && !is_boards(name))) {
			ARGUMENTS = ARGUMENTS (ARGUMENTS == "" ? "" : ",") item[i]
			apply_parameter(name, value)
			if (IS_PANEL)
				check_value(name, value, item[i], on_own_line)
		} else if (is_boards(name)) {
			IS_ON[bus_name(name)] = number(value)
		} else if (IS_PANEL) {
			check_name(name, on_own_line)
		} else if (!on_own_line) {
			STRAY[name] = PLACE
		}
	}
}

# Parameters last only until the next dtoverlay= line.
function check_strays(    name) {
	for (name in STRAY)
		if (is_in(name, PANEL_PARAMETERS))
			finding("PROBLEM", STRAY[name] ": " name " does not reach the panel's overlay.",
				"Move it to directly below that overlay's line.")
}

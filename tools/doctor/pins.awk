# SPDX-License-Identifier: GPL-2.0-only
# Which GPIOs of a Pi are wanted twice. It takes the lines and findings of overlays.awk, FOUGHT
# from claims.awk, and IS_ON[bus] from that and parameters.awk.

BEGIN {
	BUS_OF[0] = BUS_OF[1] = "i2c0"
	BUS_OF[2] = BUS_OF[3] = "i2c1"
	BUS_OF[7] = BUS_OF[8] = BUS_OF[10] = BUS_OF[11] = "spi0"
	# These never count as on: some panels are wired to MISO, and work.
	BUS_OF[9] = "SPI's input"
	BUS_OF[14] = BUS_OF[15] = "the serial port"
}

# One name for a bus, from a label, an alias or the board's parameter for it
function bus_name(name) {
	sub(/^i2c(_arm)?$/, "i2c1", name)
	return name == "i2c_vc" ? "i2c0" : name == "spi" ? "spi0" : name
}

function claim_pin(pin, role) {
	if (pin !~ /^[0-9]+$/)
		return
	PIN[++PINS] = pin
	ROLE[PINS] = role
	USER[PINS] = LINE
}

function is_ours(n) {
	return LINE_OVERLAY[USER[n]] ~ /^oled-/
}

function use_of(n) {
	return ROLE[n] " of " line_name(USER[n])
}

function check_pins(    a, b, bus, text, cure, told) {
	cure = "Move one by its _pin parameter. A module with no RES pin can take no_reset."
	for (a = 1; a <= PINS; a++) {
		if (!is_ours(a))
			continue
		text = "GPIO" PIN[a] " is both the " use_of(a) " and "
		# An overlay spi0-Ncs moves the chip selects, and claims them itself.
		bus = PIN[a] ~ /^[78]$/ && LOADED ~ / spi0-/ ? "" : BUS_OF[PIN[a]]
		if (bus != "" && IS_ON[bus])
			clash(USER[a], USER[a], text "a pin of " bus, cure)
		else if (bus != "")
			finding("note", text "a pin of " bus ", which nothing may then use.")

		for (b = 1; b <= PINS; b++) {
			if (PIN[a] != PIN[b] || (b <= a && is_ours(b)) || (a, USER[b]) in told ||
			    (USER[a], USER[b]) in FOUGHT)
				continue
			told[a, USER[b]] = 1
			# The driver lets panels share D/C and RES.
			if (!is_ours(b) || ROLE[a] != ROLE[b] || ROLE[a] !~ /^(dc|reset)-/)
				clash(USER[a], USER[b], text "the " use_of(b), cure)
		}
	}
}

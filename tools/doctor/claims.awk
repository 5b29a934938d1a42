# SPDX-License-Identifier: GPL-2.0-only
# Which address or chip select each overlay claims, which lines fight for one, and whether the bus
# is there. It takes the lines and findings of overlays.awk, GIVEN and dtbo.awk, and calls pins.awk.

# The kinds: ours; old, the same chips under another overlay; spidev; and any other device.
function claim(bus, reg, kind) {
	bus = bus_name(bus)
	SEAT[++CLAIMS] = bus == "/" ? "the parallel bus" : \
		sprintf(bus ~ /i2c/ ? "address 0x%02x on %s" : "chip select %d of %s", reg, bus)
	BUS[CLAIMS] = bus
	REG[CLAIMS] = reg
	KIND[CLAIMS] = kind
	OWNER[CLAIMS] = LINE
	IS_ON[bus ~ /^i2c1\// ? "i2c1" : bus] = 1
}

function add_claims(    key, part, bus, kind) {
	kind = !IS_PANEL ? "other" : OVERLAY ~ /^oled-/ ? "ours" : "old"
	for (key in CELL) {
		split(key, part, SUBSEP)
		if (!is_active(part[1]))
			continue
		bus = parent_of(part[1])
		if (part[2] == "reg" && !part[3] && bus ~ /i2c|spi/ && CELL[key] ~ /^[0-9]+$/)
			claim(bus, CELL[key], part[1] ~ /\/(spidev|channel)@/ ? "spidev" : kind)
		else if (part[2] == "data-gpios" && !part[3] && IS_PANEL)
			claim("/", 0, kind)
		else if (part[2] == "brcm,pins")
			claim_pin(CELL[key], "pin")
		if (part[2] ~ /gpios?$/ && CELL[key] == "gpio")
			claim_pin(CELL[part[1], part[2], part[3] + 4], part[2])
	}
	# The stock overlays for these chips, where the file cannot be read
	if (NEEDED == "" && OVERLAY == "ssd1306")
		claim("i2c1", ("address" in GIVEN) ? number(GIVEN["address"]) : 60, kind)
	else if (NEEDED == "" && OVERLAY ~ /^(ssd13..|sh110.)-spi$/)
		claim("spi0", 0, kind)
}

# Only SPI0 has pins in the board's tree.
function check_bus(n,    bus, place) {
	bus = BUS[n]
	place = LINE_PLACE[OWNER[n]] ": "
	if (bus ~ /^i2c[1-9]$/ && IS_BIT_BANGED[bus] && !is_in(bus, LOADED))
		finding("PROBLEM", place bus " is a hardware controller, not the bus of i2c-gpio.",
			"For that one, write i2c-path=/i2c@" substr(bus, 4) " in its place.")
	else if (bus ~ /^(i2c[2-9]|spi[1-9])$/ && ALIASES ~ /i2c1/ && !is_in(bus, ALIASES))
		finding("PROBLEM", place "this board has no bus " bus ".")
	else if (bus ~ /^spi[1-6]$/ && REG[n] < 3 && LOADED !~ (bus "-[" (REG[n] + 1) "-3]cs"))
		finding("PROBLEM", place "no line gives " SEAT[n] " its pins.",
			"Put dtoverlay=" bus "-" (REG[n] + 1) "cs above it.")
}

# Of two of ours the first stays, since a BeagleBone's options must follow a panel.
function report_fight(ours, rival, seat, kind,    text) {
	FOUGHT[ours, rival] = FOUGHT[rival, ours] = 1
	text = "Two lines fight for " seat ": " line_name(ours) " and " line_name(rival)
	if (kind == "spidev")
		clash(ours, rival, text, "Put the panel's overlay after the other.")
	else
		clash(ours, rival, text, "If both devices are there, give each a place of its own.",
		      "Remove " line_name(rival) " and its parameters if that one is not.")
}

function check_claims(    a, b, fights, has_ours) {
	for (a = 1; a <= CLAIMS; a++) {
		if (KIND[a] != "ours")
			continue
		has_ours = 1
		if (BOARD == "rpi")
			check_bus(a)
		for (b = 1; b <= CLAIMS; b++) {
			# Our overlay switches off a spidev that is there before it.
			if (OWNER[a] == OWNER[b] || SEAT[a] != SEAT[b] || (b in fights) ||
			    (b < a && KIND[b] ~ /ours|spidev/))
				continue
			fights[b] = 1
			report_fight(OWNER[a], OWNER[b], SEAT[a], KIND[b])
		}
	}
	for (b = 1; b <= CLAIMS; b++)
		if (KIND[b] == "old" && !(b in fights))
			finding(has_ours ? "note" : "replace",
				"Another driver may take the panel at " SEAT[b] ".",
				"Remove " line_name(OWNER[b]) " when you add our overlay for it.")
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A Pi's GPIOs. No pin is ever guessed: a wrong one can be the SD card's.

pin_values() {
	local value

	for value in 537 255 -1 53 28 GPIO25 025 none ''; do
		pi "$LINE,reset_pin=$value"
		expect "pins/reset-$value" 'It takes 0 to 27:' no_reset '!_pin=[0-9]+[. ]*$'
	done
	pi "$SPI" dtparam=dc_pin=536,reset_pin
	check doctor/pins/dc-and-no-value doctor_says 1 2 'dc_pin=536 is not' 'reset_pin is not'
	pi dtoverlay=oled-eo12864e3-8080,d7_pin=48
	expect pins/data 'It takes 0 to 27:' '!no_reset'
	pi "$LINE,reset_pin=27" "$SPI,reset_pin=0x11,dc_pin=4"
	sound pins/right
}

pin_fights() {
	pi "$SPI,dc_pin=25"
	expect pins/dc-on-reset 'GPIO25 is both' dc-gpios reset-gpios
	pi "$SPI,dc_pin=25,no_reset"
	sound pins/dc-with-no-reset
	pi dtoverlay=oled-eo12864e3-6800,d0_pin=6
	expect pins/data-twice 'GPIO6 is both the data-gpios .* the data-gpios'
	pi "$SPI" "$SPI,spi0-1,dc_pin=25,reset_pin=5"
	expect pins/two-panels 'GPIO25 is both' 'line 1' 'line 2'

	pi "$LINE,reset_pin=2"
	expect pins/own-i2c-bus 'GPIO2 is both .* a pin of i2c1'
	pi "$SPI,dc_pin=8"
	expect pins/own-spi-bus 'GPIO8 is both .* a pin of spi0'
	pi dtparam=spi=on "$LINE,reset_pin=11"
	expect pins/another-bus 'GPIO11 is both .* a pin of spi0'
	pi "$SPI,reset_pin=3,dc_pin=14"
	check doctor/pins/bus-that-is-off doctor_says 1 3 '^note .*GPIO3 .* i2c1' '^note .*serial port'

	pi dtoverlay=gpio-fan,gpiopin=25 "$SPI"
	expect pins/fan 'GPIO25 is both the reset-gpios of line 2 .* line 1 .*gpio-fan'
	pi "$LINE,reset_pin=12" dtoverlay=gpio-fan
	OPTION=--conflicts expect pins/fan-by-default 'GPIO12 is both'
	pi dtoverlay=gpio-fan dtparam=gpiopin=17 "$LINE,reset_pin=12"
	sound pins/fan-moved-away
	pi dtoverlay=spi1-1cs "$SPI,spi1-0,dc_pin=20"
	expect pins/of-spi1 'GPIO20 is both'

	pi "$SPI,spi1-0"
	expect pins/spi1-has-none 'no line gives chip select 0 of spi1 its pins' dtoverlay=spi1-1cs
	pi dtoverlay=spi1-1cs "$SPI,spi1-2"
	expect pins/spi1-has-too-few dtoverlay=spi1-3cs
}

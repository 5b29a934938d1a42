# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Faults in a Pi's config.txt.

NAME=oled-ssd1306-128x64-i2c
LINE=dtoverlay=$NAME
SPI=dtoverlay=oled-ssd1306-128x64-spi

pi_faults() {
	pi dtparam=audio=on '# my oled' 'dtoverlay=i2c-gpio # not the ssd1306'
	expect pi/no-overlay 'names no overlay' "such as $LINE"
	pi '#dtoverlay=ssd1351-spi' '#dtoverlay=ssd1331-spi' dtoverlay=ssd1327-spi '#dtoverlay=ssd1306'
	expect pi/not-our-panels 'names no overlay'
	pi "#$LINE"
	expect pi/commented-out 'Commented out: line 1:'
	pi '' dtoverlay=oled-ssd1306-128x64-ic2
	expect pi/misspelt-name 'line 2: there is no overlay' "nearest name is $NAME\.$"
	pi "$LINE.dtbo"
	expect pi/name-with-suffix "nearest name is $NAME\.$"
	pi "dtoverly=$NAME"
	expect pi/misspelt-key 'line 1 is mistyped' "Write $LINE "
	pi "dtoverlay = \"$NAME\""
	expect pi/spaces-and-quotes 'line 1 is mistyped' "Write $LINE "
	pi "$LINE,speed=400000,rotate=180,contrast=100,col_offset=0,com_offset=0,vcomh=32"
	expect pi/long-line 'longer than the 98'
	pi "$LINE"
	rm "$CARD"/boot/firmware/overlays/*
	expect pi/file-missing "no overlay called $NAME in" 'make install'
	pi "$LINE"
	echo "btime $((EPOCHSECONDS - 3600))" >"$CARD/proc/stat"
	expect pi/reboot-pending 'changed after this boot' '^ *Reboot\.$'
	pi '# empty'
	echo "$LINE" >"$CARD/boot/config.txt"
	expect pi/old-place 'named in .*/boot/config.txt, which'
	pi '# empty'
	echo "$LINE" >"$CONFIG.txt"
	expect pi/notepad-name 'named in .*/config.txt.txt, which'
	pi 'include more.txt' '[none]' 'include config.txt'
	echo "$LINE,rotate=180" >"${CONFIG%/*}/more.txt"
	sound pi/include vclog
	pi overlay_prefix=mine/ "$LINE"
	mv "$CARD"/boot/firmware/{overlays,mine}
	sound pi/overlay-prefix
	pi '[all]' os_prefix=current/ "$LINE"
	mkdir "$CARD/boot/firmware/current"
	mv "$OVERLAYS" "$CARD/boot/firmware/current"
	sound pi/os-prefix
}

pi_sections() {
	pi '[cm5]' "$LINE"
	expect pi/other-model 'line 2 is under \[cm5\]' 'end of .*config.txt, below a line \[all\]'
	pi '[none]' '[pi4]' "$LINE"
	expect pi/none 'is under \[none\]'
	pi '[pi5]' '[all]' "$LINE"
	sound pi/all
	MODEL='400' pi '[pi5]' dtoverlay=oled-absent '[pi4]' "$LINE"
	sound pi/family
	MODEL='Zero 2 W' pi '[pi2]' "$LINE"
	expect pi/zero-2-is-no-pi2 'is under \[pi2\]'
	pi '[gpio4=1]' "$LINE"
	check doctor/pi/unknown-filter doctor_says 1 2 'only if \[gpio4=1\] holds'
}

# refuses NAME START TYPED:ADVICE...: with all of them on one line, each gets its own finding.
refuses() {
	local pair line=$2 patterns=()

	for pair in "${@:3}"; do
		line+=,${pair%:*}
		patterns+=("line [12]: .*${pair%%[=:]*}" "${pair#*:}")
	done
	pi "${line/=,/=}"
	check "doctor/pi/$1" doctor_says 1 $(($# - 2)) "${patterns[@]}"
}

pi_parameters() {
	local below=$LINE$'\ndtparam='

	refuses names "$LINE" 'addr=0x3d:is address' 'rotation=180:is rotate' \
		'brightness=40:It has .* contrast'
	refuses names-below "$below" 'Rotate=180:is rotate' 'col-offset=2:is col_offset' \
		'reset=4:is reset_pin'
	refuses values "$LINE" 'address=3d:takes 0x3c, 0x3d,' 'speed=400k:takes 10000 to 3400000,' \
		'rotate=2:takes 0, 90, 180, 270,' 'contrast=300:takes 0 to 255,'
	refuses values-below "$below" address=0x78:0x3d speed=400:10000 rotate=-90:270 contrast=40%:255 \
		'charge_pump=7.5:0, 6000000 to' rotate:270 'inverted=Off:on or off'
	refuses spi "$SPI" 'dc=5:is dc_pin' 'speed=8MHz:to 125000000'
	pi "$SPI,address=0x3d"
	expect pi/parameter-of-another-bus "128x64-spi has no parameter 'address'"
	pi "$LINE,i2c3=off"
	expect pi/bus-with-a-value 'i2c3 acts whatever that is'

	pi "$LINE:address=61,i2c_arm_baudrate=400000,inverted=off,normal,no_reset" \
		dtparam=rotate=270,contrast=0,vcomh=0x30,iref=19,charge_pump=0,speed=1000000 \
		dtparam=audio=on,spi=on,i2c1=on,pciex1,act_led_trigger=none
	sound pi/right-parameters
}

pi_dtparams() {
	pi "$LINE" '' '[pi5]' dtoverlay=other '[all]' dtparam=audio=on,rotaet=180
	expect pi/dtparam-name "line 6: .*no parameter 'rotaet'" 'is rotate\.'
	pi "$LINE" "dtparam=$(printf 'contrast=100,%.0s' {1..7})normal"
	expect pi/long-dtparam 'line 2 is longer than the 98'
	pi "$LINE" dtoverlay= dtparam=rotate=180
	expect pi/dtparam-out-of-reach 'line 3: rotate does not reach' 'directly below'
	pi dtparam=rotate=180 "$LINE"
	expect pi/dtparam-above 'line 1: rotate does not reach'
	pi "$LINE" dtoverlay=can dtparam=speed=1
	sound pi/dtparam-of-another-overlay
	pi "$LINE" dtparam=i2c0=on
	expect pi/dtparam-meant-for-the-board 'moves the panel to i2c0'
	pi "$LINE" dtparam=eee=off,upside_down
	property __overrides__/eee x
	check doctor/pi/dtparam-of-nobody doctor_says 1 2 "nor the board has 'upside_down'"
}

pi_conflicts() {
	local old=dtoverlay=ssd1306,sequential,height=32

	pi $old "$LINE"
	expect pi/stock-above 'fight for address 0x3c on i2c1' 'Remove line 1 of .* \(ssd1306\)'
	pi "$LINE" $old dtparam=inverted
	expect pi/stock-below 'Remove line 2 of .* \(ssd1306\) and its parameters'
	pi "$LINE,address=0x3d" '[pi4]' 'include old.txt'
	put boot/firmware/old.txt dtoverlay=ssd1306 dtparam=address=0x3d
	expect pi/stock-in-an-include 'address 0x3d' 'Remove line 1 of .*/old.txt'
	pi '[pi5]' $old '[all]' "#$old" "$LINE"
	sound pi/stock-for-another-model
	pi "$LINE" dtoverlay=oled-sh1106-128x64-i2c,i2c1
	expect pi/two-of-ours 'Remove line 2 of .* \(oled-sh1106'
	pi "$LINE" "$LINE,address=0x3d" "$LINE,i2c0" "$SPI" "$SPI,spi0-1"
	sound pi/five-panels
	pi dtoverlay=oled-eo12864e3-{8080,6800}
	expect pi/two-parallel 'fight for the parallel bus'
	for old in ssd1306-spi sh1106-spi ssd1351-spi can; do
		pi "$SPI" dtoverlay=$old
		expect pi/$old-beside-ours 'chip select 0 of spi0' "Remove line 2 of .* \($old\)"
	done
	pi dtoverlay=can,second "$SPI"
	sound pi/another-chip-select
	pi dtoverlay=can,second "$SPI,cs=1"
	expect pi/moved-to-the-same-chip-select 'chip select 1 of spi0'
	pi dtoverlay=spi1-1cs "$SPI,spi1-0"
	sound pi/spidev-before
	pi "$SPI,spi1-0" dtoverlay=spi1-1cs
	expect pi/spidev-after "Put the panel's overlay after the other"
	pi dtoverlay=ssd1306-spi "$LINE"
	check doctor/pi/stock-on-another-bus doctor_says 1 2 '^note .*Another driver' 'Remove line 1 '
	pi '[gpio4=1]' "$LINE" '[gpio4=0]' "$LINE,rotate=180"
	check doctor/pi/alternatives doctor_says 1 3 "names the overlay $NAME"
}

conflicts_option() {
	pi dtoverlay=ssd1306 "$LINE,addr=1"
	OPTION=--conflicts expect pi/conflicts-alone 'Remove line 1 of .*'
	pi dtoverlay=sh1106-spi
	OPTION=--conflicts expect pi/conflicts-before-our-line 'Remove line 1 of .* when you add our'
	pi "$LINE,addr=1"
	OPTION=--conflicts check doctor/pi/no-conflicts doctor_says 0 0 '^$'
}

pi_buses() {
	local mux=i2c-path=i2c1/mux@70/i2c@0

	pi dtoverlay=i2c-gpio,bus=3 "$LINE,i2c3"
	expect pi/i2c-gpio-by-number 'i2c3 is a hardware controller' 'i2c-path=/i2c@3 '
	pi dtoverlay=i2c-gpio "$LINE,i2c-path=i2c_gpio" dtoverlay=i2c-gpio,bus=4 \
		"$LINE,i2c-path=/i2c@4" dtoverlay=i2c-mux,pca9548 "$LINE,$mux" "$LINE,${mux%0}1"
	sound pi/i2c-gpio-and-mux
	pi "$LINE,i2c-path=/dev/i2c-3"
	expect pi/path-of-a-device 'an alias or a path'
	MODEL='3 Model B' pi "$LINE,i2c3"
	property aliases/i2c1 /soc/i2c@7e804000
	expect pi/no-such-bus 'this board has no bus i2c3'
}

pi_systems() {
	local header='# If you need to, use /etc/default/raspi-firmware-custom'

	pi "$header"
	expect pi/debian/no-overlay 'at the end of .*/raspi-firmware-custom' 'run sudo '
	pi "$header" "$LINE"
	expect pi/debian/line-will-be-lost 'made anew' 'change in .*/raspi-firmware-custom'
	put etc/default/raspi-firmware-custom "$LINE"
	sound pi/debian/in-both
	put boot/firmware/config.txt "$header"
	expect pi/debian/not-carried-over 'differ in the panel' 'run:? .?sudo '
}

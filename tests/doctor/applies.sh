# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Overlays that will not apply.

# labels LABEL...: of the running tree
labels() {
	local label

	for label; do
		property "__symbols__/$label" "/$label"
	done
}

# replace_overlay COMMAND...: with its output. The card's file is a link to everyone's.
replace_overlay() {
	"$@" >"$CARD/new"
	mv "$CARD/new" "$OVERLAYS/$NAME.dtbo"
}

bad_files() {
	local size

	for size in 0 6 -1; do
		pi "$LINE"
		replace_overlay head -c $size "$OVERLAYS/$NAME.dtbo"
		expect "file/cut-at-$size" 'will not apply: it is cut short' 'firmware skips'
	done
	replace_overlay cat "$WORK/overlays/beaglebone/$NAME.dtbo"
	expect file/of-a-beaglebone 'will not apply: it is for another kind of board'
	beaglebone "$ENABLE" "$SLOT"
	replace_overlay cat "$WORK/overlays/rpi/$NAME.dtbo"
	expect file/of-a-pi 'for another kind of board' 'can stop the boot'
	replace_overlay cat "$TOP/overlays/gpio.dtsi"
	expect file/source 'cut short or damaged' 'can stop the boot'
}

trees() {
	pi "$LINE" "$SPI"
	labels gpio i2c1 spi
	expect tree/debians 'line 2: .*-spi will not apply: the tree has no label spi0\.' '!vclog'
	labels spi0
	sound tree/the-makers 'not tried on this board.s tree: that needs dtmerge'

	# It has the labels, but the second overlay is for a node that it lacks.
	beaglebone "$ENABLE" "$SLOT" "${ADDR}5=$ROTATE"
	dtc -@ -o "$CARD/sys/firmware/fdt" <<<'/dts-v1/; / { i2c2: i2c { }; spi0: spi { }; };'
	sound tree/fdtoverlay-agrees '!not tried'
	dtc -q -@ -o "$OVERLAYS/oled-option-mine.dtbo" <<<'/dts-v1/; /plugin/; &{/none} { a; };'
	echo "${ADDR}6=oled-option-mine.dtbo" >>"$CONFIG"
	expect tree/fdtoverlay-refuses 'line 4: .* will not apply. fdtoverlay says' FDT_ERR_NOTFOUND

	# Debian has no dtmerge. This one shows what it was asked, and fails.
	pi dtoverlay=gpio-fan "$LINE,i2c-path=i2c_gpio" dtparam=rotate=180,audio=on
	put sys/firmware/fdt tree
	# shellcheck disable=SC2016 # for the stand-in
	stand_in dtmerge 'echo "$(cat "$1") ${3##*/} $4 $5 $6."; false'
	expect tree/dtmerge 'line 2: .* dtmerge says' "tree $NAME.dtbo i2c-path=i2c_gpio rotate=180 \."

	pi "$LINE,addr=1,reset_pin=537"
	SHELLS=ash DT_TOOLS='' expect tree/no-fdtget/values 'It takes 0 to 27'
	pi "$LINE,addr=1"
	SHELLS=ash DT_TOOLS='' sound tree/no-fdtget/says-so 'was not checked: that needs fdtget'
}

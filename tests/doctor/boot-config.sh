# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Faults in the boot configuration. They need no kernel, so they are staged in a
# folder, and each must get the same words from dash and from busybox.

CARD=$WORK/card
NAME=oled-ssd1306-128x64-i2c
LINE=dtoverlay=$NAME
SLOT=uboot_overlay_addr4=$NAME.dtbo
ENABLE=enable_uboot_overlays=1
# With a sound file and no panel in the tree, this is the one finding.
SOUND="names the overlay $NAME"
ARGUMENTS=()

unpack_host_busybox() {
	use_suite bookworm "$(dpkg --print-architecture)"
	unpack_packages "$1" busybox-static
	mkdir "$1/applets"
	"$1/bin/busybox" --install -s "$1/applets"
}

doctor() {
	SSD1306_DOCTOR_ROOT=$CARD PATH=$TOOLS "$SH" "$TOP/tools/ssd1306-doctor" "${ARGUMENTS[@]}"
}

both_say() {
	TOOLS=$PATH SH=dash says "$@" && TOOLS=$BUSYBOX/applets SH=ash says "$@"
}

# expect NAME PATTERN...: one problem, and nothing else.
expect() {
	check "doctor/$1" both_say 1 1 "${@:2}"
}

# board MODEL FILE OVERLAYS LINE...: a board that booted after its files were written.
board() {
	CONFIG=$CARD/$2
	rm -rf "$CARD"
	mkdir -p "$CARD"/{proc,sys/firmware/devicetree/base,sys/bus/i2c/drivers/ssd1306-panel} \
		"$CARD/$3" "${CONFIG%/*}"
	printf '%s\0' "$1" >"$CARD/sys/firmware/devicetree/base/model"
	echo "btime $((EPOCHSECONDS + 3600))" >"$CARD/proc/stat"
	touch "$CARD/$3"/oled-{ssd1306-128x{64,32}-{i2c,spi},sh1106-128x64-i2c,option-400khz}.dtbo
	printf '%s\n' "${@:4}" >"$CONFIG"
}

pi() {
	board "Raspberry Pi ${MODEL-4 Model B} Rev 1.1" boot/firmware/config.txt boot/firmware/overlays "$@"
}

beaglebone() {
	board 'TI AM335x BeagleBone Black' boot/uEnv.txt lib/firmware "$@"
}

# resave COMMAND...: put the configuration through a filter.
resave() {
	"$@" <"$CONFIG" >"$WORK/resaved"
	cp "$WORK/resaved" "$CONFIG"
}

crlf() { sed 's/$/\r/'; }
bom() { sed '1s/^/\xef\xbb\xbf/'; }
utf16le() { crlf | bom | iconv -f UTF-8 -t UTF-16LE; }
utf16be() { crlf | bom | iconv -f UTF-8 -t UTF-16BE; }

pi_faults() {
	pi dtparam=audio=on '# my oled' 'dtoverlay=i2c-gpio # not the ssd1306'
	expect pi/no-overlay 'names no overlay' "such as $LINE"
	pi "#$LINE"
	expect pi/commented-out 'line 1 is commented out'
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
	expect pi/file-missing "overlays/$NAME.dtbo is missing" 'make install'
	pi "$LINE"
	echo "btime $((EPOCHSECONDS - 3600))" >"$CARD/proc/stat"
	expect pi/reboot-pending 'not loaded yet' '^ *Reboot\.$'
	pi '# empty'
	echo "$LINE" >"$CARD/boot/config.txt"
	expect pi/old-place 'named in .*/boot/config.txt, which'
	pi '# empty'
	echo "$LINE" >"$CONFIG.txt"
	expect pi/notepad-name 'named in .*/config.txt.txt, which'
	pi 'include more.txt' '[none]' 'include config.txt'
	echo "$LINE,rotate=180" >"${CONFIG%/*}/more.txt"
	expect pi/include "$SOUND" 'did not apply' vclog
	pi overlay_prefix=mine/ "$LINE"
	mv "$CARD"/boot/firmware/{overlays,mine}
	expect pi/overlay-prefix "$SOUND"
}

pi_sections() {
	pi '[cm5]' "$LINE"
	expect pi/other-model 'line 2 is under \[cm5\]' 'line \[all\] above'
	pi '[none]' '[pi4]' "$LINE"
	expect pi/none 'is under \[none\]'
	pi '[pi5]' '[all]' "$LINE"
	expect pi/all "$SOUND"
	MODEL='400' pi '[pi5]' dtoverlay=oled-absent '[pi4]' "$LINE"
	expect pi/family "$SOUND"
	MODEL='Zero 2 W' pi '[pi2]' "$LINE"
	expect pi/zero-2-is-no-pi2 'is under \[pi2\]'
	pi '[gpio4=1]' "$LINE"
	check doctor/pi/unknown-filter both_say 1 2 'only if \[gpio4=1\] holds'
}

beaglebone_faults() {
	beaglebone "$ENABLE" 'cmdline=ssd1306.fbdev_bpp=1'
	expect beaglebone/no-overlay 'names no overlay' "such as $SLOT"
	beaglebone "$ENABLE" "$SLOT" uboot_overlay_addr5=/lib/firmware/oled-option-400khz.dtbo
	expect beaglebone/sound "$SOUND" 'serial console'
	beaglebone "#$ENABLE" "$SLOT"
	expect beaglebone/overlays-off "Add the line $ENABLE"
	beaglebone "$ENABLE" "${SLOT%.dtbo}"
	expect beaglebone/no-suffix "nearest name is $NAME.dtbo"
	beaglebone "$ENABLE" "${SLOT/addr4/addr8}"
	expect beaglebone/no-such-slot 'line 2 is mistyped'
	beaglebone "$ENABLE" "$SLOT" uboot_overlay_addr4=BB-UART1-00A0.dtbo
	expect beaglebone/slot-used-twice 'line 3 sets uboot_overlay_addr4 again'
	beaglebone "$ENABLE" uboot_overlay_addr4=oled-option-400khz.dtbo "${SLOT/addr4/addr5}"
	expect beaglebone/option-first 'applied before its panel'
}

windows_files() {
	local form

	for form in crlf bom; do
		pi '# café' '[pi4]' "$LINE"
		resave $form
		expect pi/$form "$SOUND"
	done
	pi "$LINE"
	resave bom
	expect pi/bom-before-a-setting 'starts with a byte-order mark'
	for form in utf16le utf16be; do
		pi '# café' '[pi5]' "$LINE"
		resave $form
		check doctor/pi/$form both_say 1 2 'saved as UTF-16' 'line 3 is under \[pi5\]'
	done

	beaglebone "$ENABLE" "$SLOT"
	resave crlf
	expect beaglebone/crlf 'has carriage returns'
	beaglebone "$ENABLE" "$SLOT"
	resave bom
	expect beaglebone/bom 'starts with a byte-order mark'
	beaglebone "$ENABLE" "$SLOT"
	resave utf16le
	expect beaglebone/utf16le 'saved as UTF-16'
}

# exits STATUS TEXT ARGUMENT...
exits() {
	local status=0 output

	output=$("$TOP/tools/ssd1306-doctor" "${@:3}" 2>&1) || status=$?
	[[ $status = "$1" && $output = *"$2"* ]]
}

command_line() {
	pi '# empty'
	echo "$LINE" >"${CONFIG%/*}/try boot.txt"
	ARGUMENTS=(--config "${CONFIG%/*}/try boot.txt")
	expect config-option "try boot.txt $SOUND"
	ARGUMENTS=()
	rm "$CONFIG"
	expect other-board 'no config.txt or uEnv.txt'

	check doctor/help exits 0 Usage: --help
	check doctor/unknown-option exits 2 "unknown argument '--patern'" --patern
	check doctor/config-not-a-file exits 2 'needs a file' --config
}

test_boot_config() {
	need_packages dash
	BUSYBOX=$CACHE/userland/host-busybox
	cached "$BUSYBOX" unpack_host_busybox "$BUSYBOX"

	pi_faults
	pi_sections
	beaglebone_faults
	windows_files
	command_line
}

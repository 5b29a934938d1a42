# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A board's files, staged in a folder. What needs no kernel is tested there.

RELEASE=6.12.47+rpt-rpi-v8

unpack_host_busybox() {
	use_suite bookworm "$(dpkg --print-architecture)"
	unpack_packages "$1" busybox-static
	mkdir "$1/applets"
	"$1/bin/busybox" --install -s "$1/applets"
}

# Ours, and stand-ins for other people's
build_overlays() {
	local file folder

	make -s -C "$TOP/overlays" "-j$JOBS" "O=$WORK/overlays"
	for folder in rpi beaglebone; do
		for file in "$TOP/tests/doctor/$folder"/*.dtso; do
			dtc -q -@ -O dtb -o "$WORK/overlays/$folder/$(basename "$file" so)bo" "$file"
		done
	done
}

prepare_cards() {
	need_packages dash device-tree-compiler cpp binutils kmod
	BUSYBOX=$CACHE/userland/host-busybox
	cached "$BUSYBOX" unpack_host_busybox "$BUSYBOX"
	build_overlays
	DT_TOOLS=$WORK/dt-tools
	mkdir -p "$DT_TOOLS"
	ln -sf "$(command -v fdtget)" "$(command -v fdtoverlay)" "$DT_TOOLS"
	ENV_COMMAND=$(command -v env)
	DOCTOR=$TOP/tools/ssd1306-doctor
}

# on_a_card GROUP: each has a card of its own, so that they can run side by side. The groups that
# lean hardest on awk, sed and grep run in busybox too, and all do with SHELLS='dash ash'.
on_a_card() {
	CARD=$WORK/cards/$1
	TREE=$CARD/sys/firmware/devicetree/base
	case $1 in
	pi_parameters | pin_fights | beaglebone_slots | windows_files | rivals) : "${SHELLS=dash ash}" ;;
	esac
	"$1"
	((!FAILURES))
}

# A job in the background starts out deaf to Ctrl-C.
doctor() {
	SSD1306_DOCTOR_ROOT=$CARD PATH=$CARD/bin:$TOOLS "$ENV_COMMAND" --default-signal \
		"$SH" "$DOCTOR" ${OPTION:+"$OPTION"}
}

doctor_says() {
	local SH TOOLS

	for SH in ${SHELLS-dash}; do
		if [ "$SH" = ash ]; then TOOLS=$BUSYBOX/applets:$DT_TOOLS; else TOOLS=$PATH; fi
		says "$@" || return
	done
}

# expect NAME PATTERN...: one problem, and nothing else.
expect() {
	check "doctor/$1" doctor_says 1 1 "${@:2}"
}

# sound NAME: with a sound file and no panel in the tree, one finding is left.
sound() {
	expect "$1" 'names the overlay oled-' 'did not apply' "${@:2}"
}

# put FILE LINE...
put() {
	mkdir -p "$(dirname "$CARD/$1")"
	printf '%s\n' "${@:2}" >"$CARD/$1"
}

# stand_in COMMAND LINE...: busybox prefers its own applets.
stand_in() {
	put "bin/$1" '#!/bin/sh' "${@:2}"
	chmod +x "$CARD/bin/$1"
}

# property PATH VALUE: in the running tree. A number is one cell, and anything else a string.
property() {
	mkdir -p "$(dirname "$TREE/$1")"
	if [[ $2 =~ ^[0-9]+$ ]]; then
		printf '%b' "$(printf %08x "$2" | sed 's/../\\x&/g')" >"$TREE/$1"
	else
		printf '%s\0' "$2" >"$TREE/$1"
	fi
}

# board KIND MODEL FILE OVERLAYS LINE...: a board that booted after its files were written.
board() {
	CONFIG=$CARD/$3 OVERLAYS=$CARD/$4
	rm -rf "$CARD"
	mkdir -p "$CARD/sys/bus/i2c/drivers/ssd1306-panel" "$OVERLAYS"
	property model "$2"
	put proc/stat "btime $((EPOCHSECONDS + 3600))"
	put proc/sys/kernel/osrelease $RELEASE
	put "$3" "${@:5}"
	cp -l "$WORK/overlays/$1"/*.dtbo "$OVERLAYS"
}

pi() {
	board rpi "Raspberry Pi ${MODEL-4 Model B} Rev 1.1" boot/firmware/{config.txt,overlays} "$@"
	property compatible raspberrypi,4-model-b
}

beaglebone() {
	board beaglebone 'TI AM335x BeagleBone Black' boot/uEnv.txt lib/firmware "$@"
	printf '%s\0' "${COMPATIBLE-ti,am335x-bone-black}" "${SOC-ti,am33xx}" >"$TREE/compatible"
}

# resave COMMAND...: put the configuration through a filter.
resave() {
	"$@" <"$CONFIG" >"$CARD/resaved"
	cp "$CARD/resaved" "$CONFIG"
}

crlf() { sed 's/$/\r/'; }
bom() { sed '1s/^/\xef\xbb\xbf/'; }
utf16le() { crlf | bom | iconv -f UTF-8 -t UTF-16LE; }
utf16be() { crlf | bom | iconv -f UTF-8 -t UTF-16BE; }

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Our overlays and driver on QEMU's Raspberry Pi 3, over the real i2c-bcm2835 and
# spi-bcm2835. QEMU has no panel, so its trace of the buses is played back to the
# virtual one afterwards.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"
# shellcheck source=tests/userland/checks.sh
. "$TOP/tests/userland/checks.sh"
# shellcheck source=tests/pi/qemu.sh
. "$TOP/tests/pi/qemu.sh"

HERE=$TOP/tests/pi
BUILD=$BUILD/pi
OVERLAYS=$BUILD/overlays

unpack_udev() {
	use_suite bookworm arm64
	unpack_packages "$1/root" udev libacl1 libblkid1 libc6 libcap2 libkmod2 liblzma5 \
		libpcre2-8-0 libselinux1 libssl3 libzstd1
	rm -r "$1"/root/{usr/share,usr/lib/*/gconv,lib/udev/hwdb.d}
}

unpack_i2c_tools() {
	use_suite bookworm arm64
	unpack_packages "$1/all" i2c-tools libi2c0
	install -D -t "$1/root/bin" "$1/all/usr/sbin/i2cdetect"
	install -D -t "$1/root/lib" "$1"/all/usr/lib/*/libi2c.so.0
	rm -r "$1/all"
}

add_udev() {
	cached "$CACHE/userland/udev" unpack_udev "$CACHE/userland/udev"
	# Two builds of the C library must not be mixed.
	rm "$ROOT"/lib/*.so*
	cp -a "$CACHE/userland/udev/root/." "$ROOT"
	cp "$TOP/tools/udev/61-ssd1306.rules" "$ROOT/lib/udev/rules.d"
}

# picture NAME CONDITION: it is lit where the awk condition on x and y holds. The
# glass must match NAME.pbm, and NAME.raw is the same for a 32-bit framebuffer.
picture() {
	local file=$ROOT/pictures/$1

	mkdir -p "$ROOT/pictures"
	awk "function noise(x, y) { return (x * 131 + y * 977 + 7) ^ 2 % 8191 % 2 }
		BEGIN { print \"P1 128 64\"
			for (y = 0; y < 64; y++) for (x = 0; x < 128; x++) print !($2) }" |
		pamtopnm >"$file.pbm"
	pamenlarge -xscale 4 -yscale 1 "$file.pbm" | pamdepth -quiet 255 |
		tail -c $((128 * 64 * 4)) >"$file.raw"
}

# make_pi_tree FILE LINE...: Debian's tree, with these dtoverlay= lines of config.txt.
make_pi_tree() {
	local tree=$1 line overlay gpio spi=/soc/spi@7e204000
	shift

	cp "$(find "$KERNEL/root" -name bcm2837-rpi-3-b.dtb)" "$tree"
	# As the vendor's tree has them
	fdtput -t s "$tree" /__symbols__ spi0 $spi
	gpio=$(fdtget "$tree" /soc/gpio@7e200000 phandle)
	fdtput "$tree" $spi cs-gpios "$gpio" 8 1 "$gpio" 7 1
	# QEMU's SPI controller has no DMA, and Bluetooth would take the console's UART.
	fdtput -d "$tree" $spi dmas dma-names
	fdtput -r "$tree" /soc/serial@7e201000/bluetooth
	for line; do
		overlay=$OVERLAYS/rpi/${line%%,*}.dtbo
		if [[ $line = *,* ]]; then
			PYTHONPATH=$TOP/tests/overlays /usr/bin/python3 -B "$HERE/apply.py" \
				"$tree" "$overlay" "${line#*,}"
		else
			fdtoverlay -i "$tree" -o "$tree" "$overlay"
		fi
	done
}

# boot_pi NAME JOB LINE...: run that job in $BUILD/NAME, and leave QEMU's trace there.
boot_pi() {
	local folder=$BUILD/$1

	rm -rf "$folder"
	mkdir "$folder"
	make_pi_tree "$folder/tree.dtb" "${@:3}"
	cp "$HERE/$2" "$folder/job"
	# QEMU lacks the power domains' registers. The EEPROM is there to acknowledge.
	run_guest "$folder" 600 \
		"loglevel=7 nosmp initcall_blacklist=bcm2835_power_driver_init first=$1" \
		"${EXACT_TIME[@]}" -device at24c-eeprom,bus=i2c-bus.1,address=0x3c,rom-size=256 \
		-device at24c-eeprom,bus=i2c-bus.1,address=0x50,rom-size=256 \
		-D "$folder/trace" -trace 'i2c_*' -trace memory_region_ops_write \
		-trace arm_gt_cval_write -trace arm_gt_update_irq
}

# boot_with_overlays FIRST LINE...
boot_with_overlays() {
	local LOG=$BUILD/$1/log

	check "pi/$1-first/guest" boot_pi "$1" job.sh "${@:2}"
	check "pi/$1-first/udev-loads-the-driver" logged_line "udev loaded the driver for $1"
}

# i2cdetect, and what else ssd1306-add takes from a system
add_quick_way() {
	cached "$CACHE/userland/i2c-tools" unpack_i2c_tools "$CACHE/userland/i2c-tools"
	cp -a "$CACHE/userland/i2c-tools/root/." "$ROOT"
	install -D -t "$ROOT/usr/bin" "$TOP/tools/ssd1306-add"
	install -D -t "$ROOT/usr/share/ssd1306" "$TOP/tools/setup/boot-files.sh"
}

# The job addresses 0x50 between its refusals and its consent.
is_spared_until_confirmed() {
	awk '/addr:0x3c/ { looked = 1 } /addr:0x50/ { confirmed = 1 }
		/^i2c_send/ { if (confirmed) after++; else before++ }
		END { exit !(looked && after && !before) }' "$BUILD/add/trace"
}

# add_playback RIG FIRST HZ: the trace of that boot goes to that rig, whose bus must run at HZ.
add_playback() {
	cp "$BUILD/$2/trace" "$ROOT/$2.trace"
	echo "playback $1 /$2.trace $3 || true"
}

# check_glass RIG PICTURE...
check_glass() {
	local picture

	for picture in "${@:2}" noise patched scrolled halt; do
		check "pi/$1/$picture" logged_line "$1 passed $picture"
	done
}

play_back() {
	local folder=$BUILD/playback LOG=$BUILD/playback/log

	mkdir -p "$folder"
	"${CROSS}gcc" -O2 -Wall -Wextra -Werror -D_GNU_SOURCE -I"$TOP/tests/vm/guest" -static \
		-o "$ROOT/bin/playback" "$HERE/playback.c" \
		"$TOP"/tests/vm/guest/{panel,picture,replay,util}.c
	use_machine
	{
		echo 'rigs {'
		rig i2c-100khz ssd1306-128x64 i2c
		rig added ssd1306-128x64 i2c
		rig i2c-400khz ssd1306-128x64 i2c
		rig spi-4-wire ssd1306-128x64 spi reset built=wakes-slowly
		rig spi-3-wire dm-oled096-624 spi3 reset built=wakes-slowly
		echo '};'
	} | make_dtb "$folder/tree.dtb"
	{
		echo 'modprobe -a i2c-dev virtual_panel'
		add_playback i2c-100khz i2c 100000
		add_playback added add 100000
		add_playback spi-4-wire i2c 10000000
		add_playback i2c-400khz spi 400000
		add_playback spi-3-wire spi 10000000
	} >"$folder/job"

	check pi/playback/guest run_guest "$folder" 600 loglevel=5 "${EXACT_TIME[@]}"
	grep -a '^# ' "$LOG" || true
	check_glass i2c-100khz console
	check pi/added/noise logged_line 'added passed noise'
	check_glass spi-4-wire
	check_glass i2c-400khz
	check_glass spi-3-wire console
}

need_packages netpbm python3-libfdt
prepare_guest 6.12-arm64
make -s -C "$TOP/overlays" "-j$JOBS" "O=$OVERLAYS"
add_modules "$ROOT" i2c-bcm2835 spi-bcm2835 bcm2835_wdt
depmod -b "$ROOT" "$KERNEL_RELEASE"
add_udev
add_quick_way
picture console 'int(x / 8) < 5 + int(y / 8)'
picture noise 'noise(x, y)'
picture patched 'noise(x, y) != (x % 50 < 3 && y % 29 < 5)'
picture scrolled 'noise(x, y + 11)'

# A module is loaded once, so it takes a boot for each bus to show that udev does it.
use_pi
boot_with_overlays i2c oled-ssd1306-128x64-i2c oled-ssd1306-128x64-spi
boot_with_overlays spi oled-ssd1306-128x64-i2c,speed=400000 oled-dm-oled096-624-spi3
check pi/add/guest boot_pi add add.sh
check pi/add/no-byte-until-confirmed is_spared_until_confirmed
play_back
((!FAILURES))

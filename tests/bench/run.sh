#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The benchmark: this driver beside its peers. With UPDATE=1 the results and the
# chart replace those in Documentation/.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"

OUT=$BUILD/bench/out
BUSES=(i2c400 i2c100 spi)

drivers_on() {
	echo ssd1306 ssd130x "$([ "$1" = spi ] && echo fb_ssd1306 || echo ssd1307fb)" luma.oled
}

bench_rigs() {
	local bus driver node
	local glass='solomon,width = <128>; solomon,height = <64>; solomon,com-invdir;
		solomon,page-offset = <0>;'

	echo 'rigs {'
	for bus in "${BUSES[@]}"; do
		for driver in $(drivers_on "$bus"); do
			case $driver in
			ssd1306) node='compatible = "solomon,ssd1306-panel";' ;;
			ssd1307fb) node='compatible = "solomon,ssd1306fb-i2c";' ;;
			fb_ssd1306) node='compatible = "solomon,ssd1306"; buswidth = <8>;' ;;
			*) node='compatible = "solomon,ssd1306";' ;;
			esac
			if [ "$bus" = spi ]; then
				rig "$bus-$driver" ssd1306-128x64 spi node="$node $glass" \
					more='spi-max-frequency = <10000000>;'
			else
				rig "$bus-$driver" ssd1306-128x64 i2c node="$node $glass" \
					host="clock-frequency = <${bus#i2c}000>;"
			fi
		done
	done
	echo '};'
}

# The kernel's own console fonts, as raw rows.
extract_fonts() {
	local font

	use_source 6.12
	mkdir "$ROOT/fonts"
	for font in 6x11 8x8; do
		perl -ne 'print chr hex $1 if /^\s*0x(..),/' "$SOURCE/lib/fonts/font_$font.c" \
			>"$ROOT/fonts/$font"
	done
}

record_luma() {
	local first scene bus

	say "Recording luma.oled"
	need_packages python3-luma.oled
	make -s -C "$TOP/tests/vm/guest" "O=$BUILD/programs-host" CC=gcc "$BUILD/programs-host/bench"
	mkdir "$OUT/frames" "$ROOT/luma"
	"$BUILD/programs-host/bench" dump "$ROOT/fonts" "$OUT/frames"
	for first in "$OUT"/frames/*-000.pbm; do
		scene=$(basename "$first" -000.pbm)
		for bus in i2c spi; do
			"$TOP/tests/vm/luma_stream.py" ssd1306-128x64 $bus \
				"$ROOT/luma/$bus-$scene.stream" "$OUT/frames/$scene"-*.pbm
		done
	done
}

prepare_guest bench
add_programs bench
add_modules "$ROOT" ssd130x-i2c ssd130x-spi ssd1307fb fb_ssd1306 spidev
depmod -b "$ROOT" "$KERNEL_RELEASE"
rm -rf "$OUT"
mkdir -p "$OUT"
extract_fonts
record_luma

use_machine
bench_rigs | make_dtb "$OUT/tree.dtb"
{
	echo 'modprobe -a virtual_panel ssd1306 ssd130x-i2c ssd130x-spi ssd1307fb fb_ssd1306'
	for bus in "${BUSES[@]}"; do
		for driver in $(drivers_on "$bus"); do
			echo "bench run $bus $driver"
		done
	done
} >"$OUT/job"

say "Playing every scene through every driver"
run_guest "$OUT" 600 'fbcon=map:9 loglevel=4' "${EXACT_TIME[@]}" || {
	grep -a '^#' "$OUT/log" >&2
	exit 1
}

status=0
awk -v "kernel=$KERNEL_RELEASE" -f "$TOP/tests/bench/report.awk" "$OUT/log" \
	>"$OUT/benchmark-results.md" || status=1
awk -f "$TOP/tests/bench/chart.awk" "$OUT/log" >"$OUT/benchmark.svg"
cat "$OUT/benchmark-results.md"
if [ -n "${UPDATE-}" ]; then
	cp "$OUT/benchmark-results.md" "$TOP/Documentation"
	cp "$OUT/benchmark.svg" "$TOP/Documentation/images"
fi
((!status)) || die "a target was missed"

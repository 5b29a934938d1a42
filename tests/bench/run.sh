#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The benchmark: this driver beside its peers. With UPDATE=1 the results and the
# chart replace those in Documentation/.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/python/root.sh
. "$TOP/tests/python/root.sh"

OUT=$BUILD/bench/out
# Each is a bus, a driver and the adapter's gap in microseconds.
RUNS=(i2c400\ ssd1306\ {0,50,1000} i2c400\ ssd130x-damage\ {0,50,1000}
	i2c400\ {ssd130x,ssd1307fb,luma.oled}\ 0 spi\ {ssd1306,ssd130x,fb_ssd1306,luma.oled}\ 0)

# bench_rig BUS DRIVER
bench_rig() {
	local node height=64 wiring=()

	case $2 in
	ssd1306) node='compatible = "solomon,ssd1306-panel";' ;;
	ssd1307fb) node='compatible = "solomon,ssd1306fb-i2c";' ;;
	fb_ssd1306) node='compatible = "solomon,ssd1306"; buswidth = <8>;' ;;
	*) node='compatible = "solomon,ssd1306";' ;;
	esac
	[[ $1 != short* ]] || height=32 node+=' solomon,com-seq;'
	[[ $1 != reset* ]] || wiring=(reset)
	node+=" solomon,width = <128>; solomon,height = <$height>; solomon,com-invdir;
		solomon,page-offset = <0>;"

	if [ "$1" = spi ]; then
		# fbtft warns of a GPIO that can sleep.
		rig_begin "$1-$2" "$([ "$2" != fb_ssd1306 ] || echo 'soc-gpios;')"
		rig_module ssd1306-128x64 spi node="$node" more='spi-max-frequency = <10000000>;'
		rig_end
	else
		rig "$1-$2" ssd1306-128x$height i2c "${wiring[@]}" node="$node" \
			host="clock-frequency = <${1##*[ct]}000>;"
	fi
}

bench_rigs() {
	local bus driver

	echo 'rigs {'
	printf '%s\n' "${RUNS[@]% *}" {i2c100,i2c1000,short400,short100,reset400}\ {ssd1306,ssd130x} |
		sort -u | while read -r bus driver; do
			bench_rig "$bus" "$driver"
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

# Python needs a Debian root, and only the stock kernel can mount that.
play_python() {
	local folder=$OUT/python clock

	prepare_guest 6.12-arm64
	prepare_python bookworm
	cp -r "$OUT/frames" "$ROOT/extra"
	cp "$TOP/tests/bench/luma_loop.py" "$ROOT/extra/tests"
	mkdir "$folder"
	{
		echo "$DISK_NODE rigs {"
		for clock in 100 400; do
			rig i2c$clock ssd1306-128x64 i2c host="clock-frequency = <${clock}000>;"
		done
		echo '};'
	} | make_dtb "$folder/tree.dtb"
	cat >"$folder/job" <<-'END'
		. /guest.sh
		modprobe -a virtual_panel ssd1306 i2c-dev
		mount_debian
		for folder in dev proc sys; do mount --rbind /$folder $DEBIAN/$folder; done
		chroot $DEBIAN /usr/bin/env PATH=/usr/local/bin:/usr/bin python3 /tests/luma_loop.py
	END
	say "Playing luma's frame loop both ways"
	run_guest "$folder" 900 "loglevel=5 $DISK_ARGUMENT" "${EXACT_TIME[@]}"
}

# play FOLDER KERNEL_ARGUMENTS
play() {
	run_guest "$1" 1800 "$2" "${EXACT_TIME[@]}" || {
		grep -a '^#' "$1/log" >&2
		exit 1
	}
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
	# What the peers log is their own affair.
	printf 'echo "<2>expected warning: %s" >/dev/kmsg\n' ssd130x ssd1307fb fb_ssd1306 \
		'not in virtual address space'
	echo 'modprobe -a virtual_panel ssd1306 ssd130x-i2c ssd130x-spi ssd1307fb fb_ssd1306'
	printf 'bench run %s\n' "${RUNS[@]}"
	printf 'bench motion %s\n' ssd1306 ssd130x
} >"$OUT/job"

say "Timing the transitions"
mkdir "$OUT/transitions"
cp "$OUT/tree.dtb" "$OUT/transitions"
printf '%s\n' 'echo "<2>expected warning: ssd130x" >/dev/kmsg' \
	'modprobe -a virtual_panel ssd1306 ssd130x-i2c' 'rmmod ssd1306 ssd130x-i2c ssd130x' \
	'bench transitions '{ssd1306,ssd130x} >"$OUT/transitions/job"
play "$OUT/transitions" ''

say "Playing every scene through every driver"
play "$OUT" fbcon=map:9

(play_python)

status=0
awk -v "kernel=$KERNEL_RELEASE" -f "$TOP/tests/bench/report.awk" "$OUT"{,/transitions,/python}/log \
	>"$OUT/benchmark-results.md" || status=1
awk -f "$TOP/tests/bench/chart.awk" "$OUT/log" >"$OUT/benchmark.svg"
cat "$OUT/benchmark-results.md"
if [ -n "${UPDATE-}" ]; then
	cp "$OUT/benchmark-results.md" "$TOP/Documentation"
	cp "$OUT/benchmark.svg" "$TOP/Documentation/images"
fi
((!status)) || die "a target was missed"

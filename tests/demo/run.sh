#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh demo|shell: Debian's stock kernel with the virtual panel, live in the terminal.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"

PANEL=${PANEL:-ssd1306-128x64}
BUS=${BUS:-i2c}
ROTATION=${ROTATION:-0}
OUT=$BUILD/$1
read -ra files <<<"${FILES-}"

[ -e "$TOP/overlays/panels/$PANEL.dtsi" ] ||
	die "PANEL=$PANEL is not one of: $(basename -as .dtsi "$TOP"/overlays/panels/* | xargs)"
[[ $BUS =~ ^(i2c|spi|spi3|8080|6800)$ ]] || die "BUS=$BUS is not one of: i2c spi spi3 8080 6800"
[[ $ROTATION =~ ^(0|90|180|270)$ ]] || die "ROTATION=$ROTATION is not one of: 0 90 180 270"
[[ $1 = demo || (-t 0 && -t 1) ]] || die "the guest's shell needs a terminal"
for file in "${files[@]}"; do
	[ -e "$file" ] || die "FILES names $file, which does not exist"
done

need_packages make kmod libelf-dev netpbm "${GUEST_PACKAGES[@]}"
prepare_guest 6.12-arm64
add_programs orbit watch-glass
for file in "${files[@]}"; do
	case $file in
	*.c) "${CROSS}gcc" -O2 -static -o "$ROOT/bin/$(basename "$file" .c)" "$file" -lm ;;
	*) cp -r "$file" "$ROOT" ;;
	esac
done

watch=''
if [ -t 1 ]; then
	read -r rows columns < <(stty size </dev/tty)
	watch="stty rows $((rows ? rows : 24)) cols $((columns ? columns : 80)); watch-glass"
fi

mkdir -p "$OUT"
use_machine
rig rig "$PANEL" "$BUS" reset more="rotation = <$ROTATION>;" | make_dtb "$OUT/tree.dtb"
{
	echo 'coldplug; coldplug'
	echo '[ -e /dev/fb0 ] || { dmesg | grep ssd1306; false; }'
	echo "$watch"
	cat "$TOP/tests/demo/$1.job"
} >"$OUT/job"

# Give the whole screen back to scrolling, however the guest ends.
[ ! -t 1 ] || trap 'printf "\0337\033[r\0338\033[m"' EXIT

say "Booting Linux $KERNEL_RELEASE with $PANEL on $BUS"
if [ "$1" = shell ]; then
	LIVE=1 INPUT=/dev/tty run_guest "$OUT" 0 'quiet loglevel=3'
	exit
fi

if [ -t 1 ]; then
	LIVE=1 run_guest "$OUT" 300 'quiet loglevel=3'
else
	say "The output is no terminal, so the glass is not shown live"
	run_guest "$OUT" 300 ''
fi
save_pictures "$OUT/log" "$OUT"
pamcat -white -leftright <(pngtopam "$OUT/console.png") <(ppmmake white 16 1) \
	<(pngtopam "$OUT/animation.png") | pnmtopng >"$OUT/demo.png"
say "Saved ${OUT#"$PWD"/}/demo.png"

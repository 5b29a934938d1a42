#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Checks the binding, and every overlay on board trees from the kernel source.
# Prints "ok NAME" or "not ok NAME" for each group; the reasons go to stderr.
# With the version of a later kernel as its argument, it checks that one's trees instead.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/vm/kernel.sh
. "$TOP/tests/vm/kernel.sh"

HERE=$TOP/tests/overlays
BINDINGS=$TOP/dt-bindings
BINDING=$BINDINGS/solomon,ssd1306-panel.yaml
MANUAL=$TOP/Documentation/overlays.md
OUT=$BUILD/overlay-tests
OVERLAYS=$OUT/overlays
SCHEMA=$OUT/schema.json

# Only Debian's Python has dt-schema and libfdt.
PATH=/usr/bin:$PATH
export PYTHONDONTWRITEBYTECODE=1

failed=0

# group NAME COMMAND...: run it in a shell that stops at the first error.
group() {
	local name=$1 status
	shift

	# In a condition, bash would ignore "set -e" for the whole command.
	set +e
	(set -e; "$@") >&2
	status=$?
	set -e
	if ((status)); then
		echo "not ok $name"
		failed=1
	else
		echo "ok $name"
	fi
}

# silent COMMAND...: these tools report some errors and still exit with 0.
silent() {
	local output

	output=$("$@" 2>&1) || die "$1 failed: $output"
	[ -z "$output" ] || die "$output"
}

preprocess() {
	cpp -nostdinc -undef -x assembler-with-cpp "$@"
}

# complaints COUNT TREE...: print what the binding says about the trees, which
# must hold COUNT of our nodes. A node that it does not match would pass unseen.
complaints() {
	local count=$1 output matched
	shift

	output=$(dt-validate -M -l "${BINDING##*/}" -s "$SCHEMA" "$@" 2>&1) ||
		die "dt-validate failed: $output"
	matched=$(grep -c 'matched on schema' <<<"$output" || true)
	[ "$matched" = "$count" ] || die "the binding matched $matched nodes, not $count"
	sed '/matched on schema/,+1d' <<<"$output"
}

check_schema() {
	silent dt-doc-validate -u "$BINDINGS" "$BINDING"
	silent dt-mk-schema -j -o "$SCHEMA" "$BINDINGS"
}

check_examples() {
	use_source 6.12
	dt-extract-example "$BINDING" | preprocess -I"$SOURCE/include" -o "$OUT/examples.dts"
	silent dtc -Wno-avoid_unnecessary_addr_size -o "$OUT/examples.dtb" "$OUT/examples.dts"
	silent complaints 3 "$OUT/examples.dtb"
	silent dt-validate -s "$SCHEMA" "$OUT/examples.dtb"
}

check_limits() {
	local blame chip properties vendor line=0 count=0 output said status=0
	local -A blames

	while read -r blame chip properties; do
		((++line))
		[[ $blame && $blame != '#'* ]] || continue
		vendor=solomon
		[[ $chip != sh* ]] || vendor=sinowealth
		echo "/ { line-$line { compatible = \"$vendor,$chip\"; $properties }; };"
		blames[$line]=$blame
		((++count))
	done <"$HERE/nodes.txt" >"$OUT/nodes.dts"
	preprocess -include "$HERE/nodes.dtsi" "$OUT/nodes.dts" | dtc -q -o "$OUT/nodes.dtb"
	output=$(complaints "$count" "$OUT/nodes.dtb")

	for line in "${!blames[@]}"; do
		blame=${blames[$line]}
		said=$(grep -F ": line-$line: " <<<"$output" || true)
		if [[ $blame = - && $said ]]; then
			echo "nodes.txt:$line: rejected: $said"
			status=1
		elif [[ $blame != - && $said != *"$blame"* ]]; then
			echo "nodes.txt:$line: not rejected for $blame: $said"
			status=1
		fi
	done
	return "$status"
}

check_build() {
	local board overlays

	silent make -s "-j$JOBS" -C "$TOP/overlays" "O=$OVERLAYS"
	for board in rpi beaglebone; do
		overlays=("$OVERLAYS/$board"/*.dtbo)
		((${#overlays[@]} >= 12)) || die "too few overlays for $board"
	done
}

# The manual's table of panels must list exactly the overlays that are built.
check_manual() {
	local name

	# shellcheck disable=SC2016 # the backticks are Markdown
	sed -n 's/^| `\(oled-[a-z0-9-]*-\)…` | \([^|]*\) |.*/\1 \2/p' "$MANUAL" | tr -d '`,' |
		awk '{ for (i = 2; i <= NF; i++) print $1 $i ".dtbo" }' | sort >"$OUT/listed"
	diff "$OUT/listed" <(cd "$OVERLAYS/rpi" && printf '%s\n' * | sort)
	diff "$OUT/listed" <(cd "$OVERLAYS/beaglebone" && printf '%s\n' * |
		sed '/^oled-option-/d; /-3d\.dtbo$/d; /-pocket\./d' | sort)
	diff <(grep -E -- '-(spi|8080|6800)\.' "$OUT/listed") \
		<(cd "$OVERLAYS/beaglebone" && printf '%s\n' *-pocket.* | sed s/-pocket// | sort)
	for name in "$OVERLAYS"/beaglebone/oled-option-*; do
		grep -qF "$(basename "$name" .dtbo)" "$MANUAL" || die "the manual lacks $name"
	done
}

# board_tree NAME VERSION FILE [CPP ARGUMENT...]: compile $OUT/NAME.dtb from the
# kernel's FILE, or from the file among the arguments, which includes it as BOARD.
board_tree() {
	local name=$1 file

	use_source "$2"
	file=$SOURCE/arch/$3
	shift 3
	preprocess -I"$SOURCE/scripts/dtc/include-prefixes" -I"$SOURCE/include" \
		-DBOARD="\"$file\"" "${@:-$file}" |
		dtc -q -@ -i "${file%/*}" -o "$OUT/$name.dtb"
	mkdir "$OUT/$name"
}

# apply BOARD NAME OVERLAY...: apply them in turn, into $OUT/NAME/FIRST+SECOND.dtb.
apply() {
	local board=$1 name=$2 files IFS=+
	shift 2

	files=("${@/#/$OVERLAYS/$board/}")
	silent fdtoverlay -i "$OUT/$name.dtb" -o "$OUT/$name/$*.dtb" "${files[@]/%/.dtbo}"
}

# check_overlays BOARD NAME: apply each of the board's panels, then check every result.
check_overlays() {
	local folder=beaglebone overlay trees

	[ "$1" != rpi ] || folder=rpi
	for overlay in "$OVERLAYS/$folder"/*.dtbo; do
		overlay=$(basename "$overlay" .dtbo)
		case $1:$overlay in
		*:oled-option-* | *:oled-mine | black:*-pocket) ;;
		pocket:*-spi | pocket:*-8080 | pocket:*-6800) ;;
		*) apply "$folder" "$2" "$overlay" ;;
		esac
	done
	trees=("$OUT/$2"/*.dtb)
	python3 "$HERE/wiring.py" "$1" "${trees[@]}"
	# A panel's node is the same on every tree of its board, and this is slow.
	[[ $2 != @(pi-4|*-6.12) ]] || silent complaints "${#trees[@]}" "${trees[@]}"
}

# check_rpi NAME VERSION FILE [CPP ARGUMENT...]
check_rpi() {
	board_tree "$@" "$HERE/rpi-vendor.dtsi"
	apply rpi "$1" oled-ssd1306-128x64-i2c{,}
	apply rpi "$1" oled-ssd1306-128x64-spi{,}
	apply rpi "$1" oled-eo12864e3-8080{,}
	check_overlays rpi "$1"
}

# check_option NAME OPTION LABEL PROPERTY VALUE
check_option() {
	local panel=oled-ssd1306-128x64-i2c tree found

	apply beaglebone "$1" "$panel" "oled-option-$2"
	tree=$OUT/$1/$panel+oled-option-$2.dtb
	found=$(fdtget -t u "$tree" "$(fdtget "$tree" /__symbols__ "$3")" "$4")
	[ "$found" = "$5" ] || die "oled-option-$2 sets $4 to $found, not $5"
}

# The manual's options of your own, as one file, which the groups below apply.
check_own_option() {
	sed -n '/^    \/dts-v1/p; /^    \/plugin/p; /^    &.*};$/p' "$MANUAL" |
		silent dtc -o "$OVERLAYS/beaglebone/oled-mine.dtbo"
}

# check_beagle black|pocket KIND VERSION [CPP ARGUMENT...]
check_beagle() {
	local name=$1-$2 angle reset=(oled-option-reset)
	local -A models=([black]=boneblack [pocket]=pocketbeagle)

	board_tree "$name" "$3" "arm/boot/dts/ti/omap/am335x-${models[$1]}.dts" "${@:4}"
	for angle in 90 180 270; do
		check_option "$name" "rotate-$angle" oled rotation "$angle"
	done
	check_option "$name" 400khz i2c2 clock-frequency 400000
	# Under cape-universal, the manual has the user free the reset pin.
	[ "$2" != one-cell ] || reset+=(oled-mine)
	apply beaglebone "$name" oled-ssd1309-128x64-i2c-3d "${reset[@]}" oled-option-rotate-180
	check_overlays "$1" "$name"
}

# check_beagles KIND VERSION [FILE]
check_beagles() {
	check_beagle black "$@"
	check_beagle pocket "$@" ${3:+-DPOCKET}
}

# check_orders KIND
check_orders() {
	python3 "$HERE/orders.py" "$OVERLAYS/beaglebone" "$OUT"/{black,pocket}-"$1.dtb"
}

# The SH1107's 720 kHz, divided, scans a column in 50 clocks and the two precharges.
check_sh1107_rate() {
	local tree node width divider first second rate

	for tree in "$OUT"/pi-4/oled-sh1107-{64,128}x128-i2c.dtb; do
		node=$(fdtget "$tree" /__symbols__ oled)
		read -r width divider first second < <(fdtget -d 1 "$tree" \
			"$node" solomon,width "$node" solomon,dclk-div \
			"$node" solomon,prechargep1 "$node" solomon,prechargep2 | xargs)
		rate=$((720000 / (divider * (50 + first + second) * width)))
		((rate == 104)) || die "${tree##*/} scans at $rate Hz, not 104"
	done
}

check_parameters() {
	python3 "$HERE/parameters.py" "$OUT/pi-4.dtb" "$MANUAL" "$OVERLAYS"/rpi/*.dtbo
}

need_packages make cpp device-tree-compiler python3-libfdt
rm -rf "$OUT"
mkdir -p "$OUT"

if (($#)); then
	group overlays-build check_build
	group overlays-own-option check_own_option
	group overlays-pi-5-with-stand-in-spi \
		check_rpi pi-5 "$1" arm64/boot/dts/broadcom/bcm2712-rpi-5-b.dts -DPI_5
	group "overlays-beagles-$1" check_beagles later "$1"
	exit "$failed"
fi

use_dt_schema
group binding-schema check_schema
group binding-examples check_examples
group binding-limits check_limits
group overlays-build check_build
group overlays-manual check_manual
group overlays-pi-zero check_rpi pi-zero 6.12 arm/boot/dts/broadcom/bcm2835-rpi-zero-w.dts
group overlays-pi-3 check_rpi pi-3 6.12 arm/boot/dts/broadcom/bcm2837-rpi-3-b-plus.dts
group overlays-pi-4 check_rpi pi-4 6.12 arm/boot/dts/broadcom/bcm2711-rpi-4-b.dts -DPI_4
group overlays-pi-parameters check_parameters
group overlays-sh1107-rate check_sh1107_rate
group overlays-own-option check_own_option
group overlays-beagles-6.12 check_beagles 6.12 6.12
group overlays-beagles-one-cell-universal check_beagles one-cell 6.12 "$HERE/beagle-vendor.dtsi"
group overlays-orders-two-cells check_orders 6.12
group overlays-orders-one-cell check_orders one-cell

((!failed))

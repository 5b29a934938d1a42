# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Every rig that the guest tests use. A test picks its rigs by name.

GLASSES=(ssd1306-{128x64,128x32,96x16,72x40,64x48,64x32} sh1106-128x64 ssd1309-128x64
	ssd1315-128x64 ssd1305-128x32 sh1107-{64x128,128x128})
CHIPS=(ssd1306-128x64 ssd1305-128x32 ssd1309-128x64 ssd1315-128x64 sh1106-128x64 sh1107-64x128)
# Not 96x16: luma.oled 3.10 centres that glass, which its later releases correct.
LUMA_PANELS=(ssd1306-{128x64,128x32,64x48,64x32} sh1106-128x64 ssd1309-128x64)
OURS='compatible = "solomon,ssd1306-panel"; solomon,com-invdir;'

# The five modules, each with the pins that its sheet gives it.
module_rigs() {
	local panel

	rig module-nb104-0085-i2c nb104-0085 i2c supplies
	rig module-kseom09601-i2c kseom09601 i2c supplies
	rig module-091-14pin-i2c 091-14pin i2c supplies reset
	for panel in dm-oled096-624 eo12864e3; do
		rig "module-$panel-i2c" $panel i2c supplies reset address=3d
		rig "module-$panel-spi" $panel spi supplies reset
	done
	rig module-eo12864e3-external eo12864e3 spi supplies reset external \
		more='solomon,charge-pump-microvolt = <0>;'
}

matrix_rigs() {
	local panel rotation bus host

	for panel in "${GLASSES[@]}"; do
		for rotation in 0 90 180 270; do
			rig "rotated-$panel-$rotation" "$panel" i2c more="rotation = <$rotation>;"
		done
	done

	for panel in "${CHIPS[@]}"; do
		for bus in i2c spi spi3 8080 6800; do
			[ "$panel-$bus" != ssd1305-128x32-spi3 ] || continue
			rig "bus-$panel-$bus" "$panel" $bus supplies reset
		done
		[ "$panel" = ssd1305-128x32 ] ||
			rig "bus-$panel-spi9" "$panel" spi3 reset host='nine-bit-words;'
		for host in smbus-only short-writes cp2112; do
			rig "bus-$panel-$host" "$panel" i2c host="$host;"
		done
		rig "bare-$panel" "$panel" i2c
		rig "reset-$panel" "$panel" i2c reset
		rig "supplied-$panel" "$panel" i2c supplies
	done
	rig only-vdd ssd1306-128x64 i2c reset vdd
	rig only-vbat ssd1306-128x64 i2c reset drive
	rig bus-ssd1306-smbus-bytes ssd1306-128x64 i2c host='smbus-only; no-block-writes;'
	rig bus-ssd1306-spi-short ssd1306-128x64 spi host='short-writes;'
	rig bus-ssd1306-spi3-short ssd1306-128x64 spi3 host='short-writes;'
	rig bus-ssd1306-page-offset ssd1306-128x32 i2c more='solomon,page-offset = <3>;'
}

# mainline_rig COMPATIBLE BUS PANEL PROPERTIES
mainline_rig() {
	local reset=reset

	# On 6.12 ssd130x loses its window in the reset, so only full-size glass survives one.
	[[ $3 != *96x16 ]] || reset=''
	rig "mainline-${1#*,}-$2-${3#*-}" "$3" "$2" $reset \
		node="compatible = \"$1\"; solomon,com-invdir; $4"
}

mainline_rigs() {
	local suffix bus short='solomon,com-seq; solomon,page-offset = <0>;'
	local zero='solomon,page-offset = <0>;'

	for suffix in :i2c :spi fb-i2c:i2c; do
		bus=${suffix#*:} suffix=${suffix%:*}
		mainline_rig "solomon,ssd1305$suffix" "$bus" ssd1305-132x64 \
			"$zero solomon,low-power; solomon,lookup-table = [3f 3f 3f 3f];"
		mainline_rig "solomon,ssd1306$suffix" "$bus" ssd1306-128x64 \
			"$zero solomon,width = <128>; solomon,height = <64>;"
		mainline_rig "solomon,ssd1307$suffix" "$bus" ssd1307-128x39 "$zero"
		mainline_rig "solomon,ssd1309$suffix" "$bus" ssd1309-128x64 "$zero"
	done
	for bus in i2c spi; do
		mainline_rig sinowealth,sh1106 $bus sh1106-128x64 \
			"$zero solomon,width = <128>; solomon,col-offset = <2>;"
	done
	mainline_rig solomon,ssd1307 i2c ssd1307-96x16 \
		"$short solomon,width = <96>; solomon,height = <16>;"

	# Nodes that do not suit their glass must go wrong in the same way.
	rig unsuited-mirrored ssd1306-128x64 i2c \
		node="compatible = \"solomon,ssd1306\"; $zero solomon,segment-no-remap;"
	rig unsuited-scrambled ssd1306-128x64 i2c node="compatible = \"solomon,ssd1306\"; $short
		solomon,com-lrremap; solomon,com-offset = <8>;"

	rig default-offset-128x64 ssd1306-128x64 i2c \
		node='compatible = "solomon,ssd1306"; solomon,com-invdir;'
	rig default-offset-128x32 ssd1306-128x32 i2c node='compatible = "solomon,ssd1306";
		solomon,com-invdir; solomon,com-seq; solomon,height = <32>;'
}

# fbtft_rig NAME COMPATIBLE PANEL PROPERTIES [OPTION]: as in Raspberry Pi's stock overlays.
fbtft_rig() {
	rig_begin "$1" 'soc-gpios;'
	rig_module "$3" spi "${5-reset}" node="compatible = \"$2\"; buswidth = <8>; bgr = <0>;
		bpp = <1>; fps = <25>; debug = <0>; $4"
	rig_end
}

fbtft_rigs() {
	local stock='rotate = <0>; solomon,width = <128>; solomon,height = <64>;
		solomon,page-offset = <0>;'

	fbtft_rig fbtft-ssd1306-stock solomon,ssd1306 ssd1306-128x64 "$stock"
	fbtft_rig fbtft-ssd1306-180 solomon,ssd1306 ssd1306-128x64 'rotate = <180>; gamma = "40";'
	fbtft_rig fbtft-ssd1306-64x48 solomon,ssd1306 ssd1306-64x48 'width = <64>; height = <48>;'
	fbtft_rig fbtft-sh1106-stock sinowealth,sh1106 sh1106-128x64 "${stock//solomon/sinowealth}"
	fbtft_rig fbtft-sh1106-128x32 sinowealth,sh1106 sh1106-128x32 'height = <32>;'
	fbtft_rig fbtft-ssd1305-0 solomon,ssd1305 ssd1305-128x64 ''
	fbtft_rig fbtft-ssd1305-180 solomon,ssd1305 ssd1305-128x64 'rotate = <180>;'

	# Today's fbtft gives these no picture.
	fbtft_rig old-fbtft-128x32 solomon,ssd1306 ssd1306-128x32 'solomon,height = <32>;'
	fbtft_rig old-fbtft-reset-high solomon,ssd1306 ssd1306-128x64 \
		"reset-gpios = <&rig$((RIG_COUNT + 1)) 0 0>;" built=reset-wired
}

refused_rigs() {
	rig refused-width ssd1306-128x64 i2c node="$OURS solomon,width = <300>;" \
		expect='solomon,width = 300 is out of range: the SSD1306 takes 1 to 128'
	rig refused-offset ssd1306-128x64 spi node="$OURS solomon,page-offset = <1>;" \
		expect='solomon,page-offset = 1 is out of range: the SSD1306 takes 0 to 0'
	rig refused-empty ssd1306-128x64 i2c node="$OURS solomon,height;" \
		expect='solomon,height must be one 32-bit number'
	rig refused-3wire ssd1305-128x32 spi3 expect='the SSD1305 has no 3-wire SPI'
	rig misspelled ssd1306-128x64 i2c more='solomon,rotation = <180>; height = <32>;'
	rig too-fast sh1106-128x64 spi more='spi-max-frequency = <32000000>;'
}

# Chips that are not what they are sold as, and adapters that misbehave.
odd_rigs() {
	rig page-only-i2c ssd1306-128x64 i2c built=page-only
	rig page-only-spi ssd1306-128x32 spi built=page-only
	rig sold-as-ssd1306-sh1106 sh1106-128x64 i2c node="$OURS"
	rig sold-as-ssd1306-ssd1315 ssd1315-128x64 i2c node="$OURS"
	rig sold-as-ssd1305 ssd1309-128x64 i2c \
		node='compatible = "solomon,ssd1305-panel"; solomon,com-invdir;'
	rig drowsy-i2c ssd1306-128x64 i2c reset built=wakes-slowly
	rig drowsy-spi ssd1306-128x64 spi reset built=wakes-slowly
	rig pumped-sh1107 sh1107-128x128 i2c pumped more='solomon,charge-pump-microvolt = <12000000>;'
	rig resending ssd1306-128x64 i2c host='resends;'
}

# Devices with no node, or one that names only the chip
named_rigs() {
	local panel

	for panel in ssd13{06,09,15}-128x64 ssd1305-128x64 sh1106-128x64 sh1107-128x128; do
		rig "nodeless-${panel%-*}" "$panel" i2c "new-device=${panel%-*}-panel"
		rig "nodeless-bare-${panel%-*}" "$panel" i2c "new-device=${panel%-*}"
	done
	rig chip-only-sh1107-i2c sh1107-128x128 i2c node='compatible = "sinowealth,sh1107";'
	rig chip-only-sh1107-spi sh1107-128x128 spi node='compatible = "sinowealth,sh1107";'
	rig chip-only-ssd1315 ssd1315-128x64 i2c node='compatible = "solomon,ssd1315";'
	rig unknown-name ssd1306-128x64 i2c new-device=ssd1306fb-i2c
	for panel in $(basename -s .dtsi "$TOP"/overlays/panels/*.dtsi); do
		rig "named-$panel" "$panel" i2c "new-device=$panel"
	done
}

several_rigs() {
	local channel

	rig_begin several-addresses
	rig_module ssd1306-128x64 i2c
	rig_module sh1106-128x64 i2c address=3d
	rig_end

	rig_begin several-muxed
	for channel in {0..7}; do
		rig_module "${GLASSES[channel]}" i2c channel="$channel"
	done
	rig_end

	rig_begin several-sharing
	rig_module ssd1306-128x64 spi reset
	rig_module sh1106-128x64 spi reset shared address=1
	rig_end

	rig_begin several-buses
	rig_module ssd1306-128x64 i2c supplies reset
	rig_module ssd1315-128x64 spi supplies reset
	rig_end
}

# The panel node of each compiled overlay, with the board's pins replaced by the rig's.
overlay_rigs() {
	local file name board node wiring

	for file in "$1"/*/oled-*.dtbo; do
		name=$(basename "$file" .dtbo) board=$(basename "$(dirname "$file")")
		[[ $name =~ ^oled-(.*)-(i2c|spi|spi3|8080|6800)$ ]] || continue
		node=$(dtc -q -I dtb -O dts "$file" | sed -En '/__(local_)?fixups__/,$d
			/^\s*oled(@[0-9a-f]+)? \{/,/\};/{ /[{}]/!p }')
		wiring=()
		[[ $node != *reset-gpios* ]] || wiring=(reset)
		rig "overlay-$board-${name#oled-}" "${BASH_REMATCH[1]}" "${BASH_REMATCH[2]}" \
			"${wiring[@]}" \
			node="$(grep -Ev '^\s*(reg|phandle|status|pinctrl-\S+|\S+-gpios) =' <<<"$node")"
	done
}

# test_rigs OVERLAY_FOLDER
test_rigs() {
	local panel name

	echo 'rail: rail { compatible = "regulator-fixed"; regulator-name = "rail";
		regulator-always-on; };'
	# No node names these.
	for name in vdd vcc vbat; do
		echo "$name { compatible = \"regulator-fixed\"; regulator-name = \"$name\"; };"
	done
	echo 'rigs {'
	rig shared-rail ssd1306-128x64 i2c \
		node='compatible = "solomon,ssd1306"; solomon,com-invdir; vbat-supply = <&rail>;'
	rig plain ssd1306-128x64 i2c
	rig plain-spi ssd1306-128x64 spi
	rig short ssd1306-128x32 i2c
	rig slow ssd1306-128x64 i2c host='clock-frequency = <100000>;'
	rig short-slow ssd1306-128x32 i2c host='clock-frequency = <100000>;'
	rig wired ssd1306-128x64 i2c supplies reset
	rig wired-spi ssd1306-128x64 spi supplies reset
	for panel in "${LUMA_PANELS[@]}"; do
		rig "luma-$panel" "$panel" i2c
	done
	module_rigs
	matrix_rigs
	mainline_rigs
	fbtft_rigs
	refused_rigs
	odd_rigs
	named_rigs
	several_rigs
	overlay_rigs "$1"
	echo '};'
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Device tree source for virtual boards ("rigs"): a module as it is built, and
# beside it the node that the driver gets.

# glass_of PANEL: chip, width, height, lowest SEG, lowest scan slot, and flags.
# These are facts of the hardware, and owe nothing to the overlays.
glass_of() {
	case $1 in
	ssd1306-128x64 | dm-oled096-624 | eo12864e3 | kseom09601) echo ssd1306 128 64 0 0 ;;
	ssd1306-128x32 | nb104-0085 | 091-14pin) echo ssd1306 128 32 0 0 sequential-com ;;
	ssd1306-96x16) echo ssd1306 96 16 32 0 sequential-com ;;
	ssd1306-72x40) echo ssd1306b 72 40 28 0 ;;
	ssd1306-64x48) echo ssd1306 64 48 32 0 ;;
	ssd1306-64x32) echo ssd1306 64 32 32 0 ;;
	ssd1305-128x32) echo ssd1305 128 32 0 0 external-vcc ;;
	ssd1305-128x64) echo ssd1305 128 64 0 0 external-vcc ;;
	ssd1305-132x64) echo ssd1305 132 64 0 0 external-vcc ;;
	ssd1307-96x16) echo ssd1307 96 16 32 0 sequential-com external-vcc ;;
	ssd1307-128x39) echo ssd1307 128 39 0 0 external-vcc ;;
	ssd1309-128x64) echo ssd1309 128 64 0 0 external-vcc ;;
	ssd1315-128x64) echo ssd1315 128 64 0 0 ;;
	sh1106-128x64) echo sh1106 128 64 2 0 ;;
	sh1106-128x32) echo sh1106 128 32 2 0 sequential-com ;;
	sh1107-64x128) echo sh1107 64 128 0 32 external-vcc ;;
	sh1107-128x128) echo sh1107 128 128 0 0 external-vcc ;;
	*) die "the virtual panel has no glass for '$1'" ;;
	esac
}

# rig_begin NAME [PROPERTIES]; then any number of rig_module; then rig_end.
rig_begin() {
	RIG=rig$((++RIG_COUNT))
	RIG_MODULES=0 RIG_I2C='' RIG_SPI='' RIG_MUX=''
	echo "$RIG: $1 { compatible = \"test,virtual-panel\"; ${2-}"
	echo 'gpio-controller; #gpio-cells = <2>; #pwm-cells = <3>;'
}
RIG_COUNT=0

# line NUMBER [ACTIVE_LOW]: a GPIO of the current module.
line() {
	echo -n "<&$RIG $((RIG_MODULES * 16 + $1)) ${2-0}>"
}

# supply NAME LINE: a regulator that switches one of the current module's supplies.
supply() {
	echo "${RIG}_$1$RIG_MODULES: $1$RIG_MODULES { compatible = \"regulator-fixed\";"
	echo "regulator-name = \"$1$RIG_MODULES\"; enable-active-high; gpio = $(line "$2"); };"
}

parallel_pins() {
	local bit data=()

	for bit in {8..15}; do
		data+=("$(line "$bit")")
	done
	echo "data-gpios = $(IFS=, && echo "${data[*]}"); dc-gpios = $(line 1);"
	echo "cs-gpios = $(line 4 1);"
	if [ "$1" = 8080 ]; then
		echo "wr-gpios = $(line 5 1); rd-gpios = $(line 6 1);"
	else
		echo "enable-gpios = $(line 5); rw-gpios = $(line 6);"
	fi
}

# rig_module PANEL BUS [OPTION...]
#
# Options: reset, and supplies or only vdd or drive (wire these); external (VCC in
# place of the pump), or pumped (the reverse); address=N; channel=N (behind the I2C mux);
# node=PROPERTIES (in place of the panel's own); more=PROPERTIES (on top of them);
# built=FLAG (for the model); shared (D/C and RES# are the first module's);
# new-device=NAME (no node: the guest makes the device by that name).
rig_module() {
	local panel=$1 bus=$2 option chip width height segment slot flags glass
	local address=0 name='' channel='' wiring='' more='' drive=vbat owner=$RIG_MODULES
	local node=$'\n'"#include \"panels/$panel.dtsi\""$'\n'
	shift 2

	glass=$(glass_of "$panel")
	read -r chip width height segment slot flags <<<"$glass"
	[ "$bus" != i2c ] || address=3c
	[[ " $* " != *" external "* ]] || flags+=" external-vcc"
	[[ " $* " != *" pumped "* ]] || flags=${flags/external-vcc/}
	[[ " $* " != *" shared "* ]] || flags+=" shares-lines" owner=0
	[[ $flags != *external-vcc* ]] || drive=vcc

	for option; do
		case $option in
		reset)
			flags+=" reset-wired"
			wiring+="reset-gpios = $(RIG_MODULES=$owner line 0 1);"
			;;
		supplies | vdd)
			flags+=" vdd-switched"
			supply vdd 2
			wiring+="vdd-supply = <&${RIG}_vdd$RIG_MODULES>;"
			;;&
		supplies | drive)
			flags+=" drive-switched"
			supply $drive 3
			wiring+="$drive-supply = <&${RIG}_$drive$RIG_MODULES>;"
			;;
		address=*) address=${option#*=} ;;
		channel=*) channel=${option#*=} ;;
		new-device=*) name=${option#*=} ;;
		node=*) node=${option#*=} ;;
		more=*) more=${option#*=} ;;
		built=*) flags+=" ${option#*=}" ;;
		esac
	done
	[ "$chip" != ssd1307 ] || wiring+="pwms = <&$RIG 0 3000 0>;"

	echo "module$RIG_MODULES { chip = \"$chip\"; bus = \"$bus\"; address = <0x$address>;"
	echo "width = <$width>; height = <$height>; first-segment = <$segment>;"
	echo "first-slot = <$slot>; ${channel:+mux-channel = <$channel>;}"
	for option in $flags; do
		echo "$option;"
	done
	[ -z "$name" ] || echo "new-device = \"$name 0x$address\";"
	echo '};'

	node+="$wiring $more test-module = <$RIG_MODULES>;"
	case $bus in
	i2c)
		node="oled@$address { reg = <0x$address>; $node };"
		if [ -n "$name" ]; then
			RIG_I2C+=' '
		elif [ -n "$channel" ]; then
			RIG_MUX+="i2c@$channel { reg = <$channel>; $BUS_CELLS $node };"
		else
			RIG_I2C+=$node
		fi
		;;
	spi*)
		[ "$bus" = spi3 ] || node+="dc-gpios = $(RIG_MODULES=$owner line 1);"
		[[ $node = *spi-max-frequency* ]] || node+="spi-max-frequency = <4000000>;"
		RIG_SPI+="oled@$address { reg = <$address>; $node };"
		;;
	*) echo "oled$RIG_MODULES { $node $(parallel_pins "$bus") };" ;;
	esac
	RIG_MODULES=$((RIG_MODULES + 1))
}
BUS_CELLS='#address-cells = <1>; #size-cells = <0>;'

# rig_end [CONTROLLER_PROPERTIES]
rig_end() {
	local clock='clock-frequency = <400000>;'

	[[ ${1-} != *clock-frequency* ]] || clock=''
	[ -z "$RIG_MUX" ] ||
		RIG_I2C+="mux@70 { compatible = \"nxp,pca9548\"; reg = <0x70>; $BUS_CELLS $RIG_MUX };"
	[ -z "$RIG_I2C" ] || echo "i2c { $BUS_CELLS $clock ${1-} $RIG_I2C };"
	[ -z "$RIG_SPI" ] || echo "spi { $BUS_CELLS ${1-} $RIG_SPI };"
	echo '};'
}

# rig NAME PANEL BUS [OPTION...]: a rig with one module. The further options are
# host=PROPERTIES for the bus controller, and expect=TEXT for a test to read.
rig() {
	local option host='' expect=''

	for option; do
		case $option in
		host=*) host=${option#*=} ;;
		expect=*) expect="expect = \"${option#*=}\";" ;;
		esac
	done
	rig_begin "$1" "$expect"
	rig_module "${@:2}"
	rig_end "$host"
}

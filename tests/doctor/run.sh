#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Stage each fault that ssd1306-doctor knows, and check its test pattern on the glass.
# Arguments name the groups of tests to run, of those at the end.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"
# shellcheck source=tests/doctor/install.sh
. "$TOP/tests/doctor/install.sh"
# shellcheck source=tests/userland/checks.sh
. "$TOP/tests/userland/checks.sh"

WORK=$BUILD/doctor
LOG=$WORK/log

# shellcheck source=tests/doctor/expect.sh
. "$TOP/tests/doctor/expect.sh"
# shellcheck source=tests/doctor/card.sh
. "$TOP/tests/doctor/card.sh"
# shellcheck source=tests/doctor/pi.sh
. "$TOP/tests/doctor/pi.sh"
# shellcheck source=tests/doctor/beaglebone.sh
. "$TOP/tests/doctor/beaglebone.sh"
# shellcheck source=tests/doctor/pins.sh
. "$TOP/tests/doctor/pins.sh"
# shellcheck source=tests/doctor/applies.sh
. "$TOP/tests/doctor/applies.sh"
# shellcheck source=tests/doctor/boards.sh
. "$TOP/tests/doctor/boards.sh"
# shellcheck source=tests/doctor/usage.sh
. "$TOP/tests/doctor/usage.sh"
# shellcheck source=tests/doctor/system.sh
. "$TOP/tests/doctor/system.sh"
# shellcheck source=tests/doctor/module.sh
. "$TOP/tests/doctor/module.sh"
# shellcheck source=tests/doctor/exercise.sh
. "$TOP/tests/doctor/exercise.sh"

rigs() {
	local panel=ssd1306-128x64

	echo 'absent: absent { compatible = "regulator-fixed"; status = "disabled"; };'
	echo 'rigs {'
	rig plain $panel i2c
	rig spi $panel spi
	rig parallel $panel 8080
	rig slow $panel i2c host='clock-frequency = <100000>;'
	rig other-address $panel i2c address=3d | sed 's/oled@3d { reg = <0x3d>/oled@3c { reg = <0x3c>/'
	RIG_COUNT=$((RIG_COUNT + 1))
	rig refused $panel i2c node='compatible = "solomon,ssd1306-panel"; solomon,width = <300>;'
	rig misspelt $panel i2c node='compatible = "solomon,ssd1306-panel"; width = <128>; com-invdir;'
	rig interleaved ssd1306-128x32 i2c node='compatible = "solomon,ssd1306-panel"; solomon,height = <32>;'
	rig no-supply $panel i2c more='vdd-supply = <&absent>;'
	rig disabled-node $panel i2c more='status = "disabled";'
	rig disabled-bus $panel i2c host='status = "disabled";'
	rig clash $panel i2c host='rival@3c { compatible = "test,rival"; reg = <0x3c>; };'
	rig mainline $panel i2c node='compatible = "solomon,ssd1306"; solomon,page-offset = <0>;'
	# Nine bytes a row at 1 bpp, and a picture that is taller than it is wide
	rig small ssd1306-72x40 spi
	rig turned $panel spi more='rotation = <90>;'
	rig short ssd1306-128x32 i2c
	rig_begin pair
	rig_module $panel i2c
	rig_module $panel i2c address=3d
	rig_end
	echo '};'
}

# The frame is whole, and the three rings inside it are dark.
is_framed() {
	(($(lit_pixels "$1") - $(lit_pixels "$1" 1 1 126 62) == 2 * (128 + 62) &&
		$(lit_pixels "$1" 1 1 126 62) == $(lit_pixels "$1" 4 4 120 56) &&
		$(lit_pixels "$1" 4 4 120 56) > 0))
}

# Debian's kernel leaves the in-tree driver out.
build_ssd130x() {
	use_source "$KERNEL_VERSION"
	cp "$SOURCE"/drivers/gpu/drm/solomon/ssd130x{.h,.c,-i2c.c} "$1"
	echo 'obj-m := ssd130x.o ssd130x-i2c.o' >"$1/Kbuild"
	kbuild "$1"
}

in_guest() {
	local depth

	need_packages netpbm
	prepare_guest 6.12-arm64
	cached "$KERNEL/ssd130x" build_ssd130x "$KERNEL/ssd130x"
	install_modules "$ROOT" "$KERNEL"/ssd130x/*.ko
	install_doctor "$ROOT"
	cp "$TOP/tests/doctor/expect.sh" "$TOP/tests/userland/guest.sh" "$ROOT"
	cp "$TOP/tests/doctor/job.sh" "$WORK/job"

	use_machine
	rigs | make_dtb "$WORK/tree.dtb"
	check doctor/guest run_guest "$WORK" 1200 fw_devlink=permissive "${EXACT_TIME[@]}"
	grep -a '^# ' "$LOG" >&2 || true
	grep -aE '^(not )?ok doctor/' "$LOG" || true
	FAILURES=$((FAILURES + $(grep -ac 'not ok doctor/' "$LOG" || true)))

	for depth in 32 16 1; do
		check doctor/pattern-$depth-bpp shows small-$depth "$TOP/tests/doctor/pattern-72x40.pbm"
		check doctor/pattern-$depth-bpp-rotated is_framed turned-$depth
	done
}

mkdir -p "$WORK"
prepare_cards
(($#)) || set -- in_guest pi_{faults,sections,parameters,dtparams,conflicts,buses,systems} \
	pin_{values,fights} bad_files trees beaglebone_{faults,slots,relatives} boards \
	conflicts_option windows_files command_line installed kernels failed_builds versions \
	signatures clocks added rivals advice exercise
# A file tells of success, since bash forgets a job's status once another job gets its number.
rm -f "$WORK"/*.passed
for group; do
	while (($(jobs -pr | wc -l) >= JOBS)); do sleep 1; done
	{
		on_a_card "$group"
		touch "$WORK/$group.passed"
	} >"$WORK/$group.out" 2>&1 &
done
wait
for group; do
	[ -e "$WORK/$group.passed" ] || FAILURES=$((FAILURES + 1))
	cat "$WORK/$group.out"
done
((!FAILURES))

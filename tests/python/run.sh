#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh [SUITE...]: ssd1306_fb, ssd1306-show and its unit, in guests that boot with systemd.
# ONLY picks tests by a pattern.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/python/root.sh
. "$TOP/tests/python/root.sh"

ARGUMENTS='rdinit=/boot loglevel=5 systemd.show_status=no systemd.getty_auto=no'
ARGUMENTS+=' modprobe.blacklist=bochs sysctl.kernel.hung_task_panic=1'

rigs() {
	local panel

	echo 'rigs {'
	for panel in ssd1306-{128x64,128x32,72x40} sh1106-128x64; do
		rig "$panel" "$panel" i2c
	done
	rig nodeless ssd1306-128x32 i2c new-device=ssd1306-128x32
	rig_begin two
	rig_module ssd1306-128x64 i2c
	rig_module ssd1306-128x32 i2c address=3d
	rig_end
	echo '};'
}

test_suite() {
	local work=$BUILD/python/$1

	rm -rf "$work"
	mkdir -p "$work"
	cp -a "$ROOT" "$work/root"
	ROOT=$work/root
	prepare_python "$1"
	cp "$TOP/tests/python/boot" "$ROOT"
	printf '%s\n' "python3 /tests/runner.py python/$1 '${ONLY-*}'" 'echo job finished' >"$work/job"
	{
		echo "$DISK_NODE"
		rigs
	} | make_dtb "$work/tree.dtb"
	run_guest "$work" "${GUEST_SECONDS-1500}" "$ARGUMENTS $DISK_ARGUMENT" "${EXACT_TIME[@]}" \
		-device bochs-display,romfile= || echo "not ok python/$1: the guest"
	grep -aE '^(ok|not ok|#) ' "$work/log" || echo "not ok python/$1 ran no test"
}

(($#)) || set -- bookworm trixie
need_packages erofs-utils
prepare_guest 6.12-arm64
guests=()
for suite; do
	test_suite "$suite" &
	guests+=($!)
done
for guest in "${guests[@]}"; do
	wait "$guest"
done

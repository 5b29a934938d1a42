#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh [SUITE...]: ssd1306_fb, ssd1306-show and its unit, in guests that boot with systemd.
# ONLY picks tests by patterns.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/python/root.sh
. "$TOP/tests/python/root.sh"

PIP=$BUILD/python/pip
ARGUMENTS='rdinit=/boot loglevel=5 systemd.show_status=no systemd.getty_auto=no'
ARGUMENTS+=' modprobe.blacklist=bochs sysctl.kernel.hung_task_panic=1'

# When both guests run, they share the slow tests that would only repeat. Each leaves these out.
declare -A ELSEWHERE=(
	[bookworm]='unit/page_survives* unit/manuals* background/manuals* background/page_by_hand*
		command/each_failure* command/manuals* status/links* unchanged/script* unchanged/closed*'
	[trixie]='unit/enable* unit/console* unit/monitor* unit/bad*
		command/image* command/console* command/animation* command/text* command/pipe*
		command/each_way* luma/same_glass_at* luma/a_frame* luma/picks* luma/manuals* unchanged/port*'
)

rigs() {
	local panel

	echo 'rigs {'
	for panel in ssd1306-{128x64,128x32,96x16,72x40} sh1106-128x64; do
		rig "$panel" "$panel" i2c
	done
	rig slow ssd1306-128x64 i2c host='clock-frequency = <100000>;'
	rig nodeless ssd1306-128x32 i2c new-device=ssd1306-128x32
	rig_begin two
	rig_module ssd1306-128x64 i2c
	rig_module ssd1306-128x32 i2c address=3d
	rig_end
	rig_begin two-buses
	rig_module ssd1306-128x64 i2c
	rig_module ssd1306-128x32 spi
	rig_end
	echo '};'
}

# Into $PIP/wheel and $PIP/git, with no network. A copy keeps pip's files out of the checkout.
install_by_pip() {
	local pip=(logged "$PIP/log" /usr/bin/python3 -m pip) source=$PIP/source
	local offline=(--no-index --no-deps --no-build-isolation --no-cache-dir)

	rm -rf "$PIP"
	mkdir -p "$source"
	cp -r "$TOP/pyproject.toml" "$TOP/python" "$source"
	git -C "$source" init -q
	git -C "$source" add .
	git -C "$source" -c user.name=test -c user.email=test@example.org commit -qm test
	"${pip[@]}" install "${offline[@]}" --no-compile -t "$PIP/git" "git+file://$source"
	"${pip[@]}" wheel "${offline[@]}" -w "$PIP" "$source"
	"${pip[@]}" install "${offline[@]}" --no-compile -t "$PIP/wheel" "$PIP"/*.whl
}

test_suite() {
	local work=$BUILD/python/$1

	rm -rf "$work"
	mkdir -p "$work"
	cp -a "$ROOT" "$work/root"
	ROOT=$work/root
	prepare_python "$1"
	cp "$TOP/tests/python/boot" "$ROOT"
	cp -r "$PIP"/{wheel,git} "$ROOT/extra/tests"
	printf '%s\n' "python3 /tests/runner.py python/$1 '${ONLY-*}' '${ELSEWHERE[$1]-}'" \
		'echo job finished' >"$work/job"
	{
		echo "$DISK_NODE"
		rigs
	} | make_dtb "$work/tree.dtb"
	run_guest "$work" "${GUEST_SECONDS-1500}" "$ARGUMENTS $DISK_ARGUMENT" "${EXACT_TIME[@]}" \
		-device bochs-display,romfile= || echo "not ok python/$1: the guest"
	grep -aE '^(ok|not ok|#) ' "$work/log" || echo "not ok python/$1 ran no test"
}

[ -z "$*${ONLY-}" ] || ELSEWHERE=()
(($#)) || set -- bookworm trixie
need_packages erofs-utils git python3-pip python3-setuptools python3-wheel
install_by_pip
prepare_guest 6.12-arm64
guests=()
for suite; do
	test_suite "$suite" &
	guests+=($!)
done
for guest in "${guests[@]}"; do
	wait "$guest"
done

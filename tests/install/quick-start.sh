# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The README's first commands, in a guest with systemd and udev that is then booted again.

# shellcheck source=tests/python/root.sh
. "$TOP/tests/python/root.sh"

unpack_add_tools() {
	use_suite trixie arm64
	unpack_packages "$1/root" i2c-tools libi2c0 mawk sed grep
	rm -r "$1/root/usr/share"
	ln -s mawk "$1/root/usr/bin/awk"
}

# An emulated compiler is too slow, so the first command stages the files, and the module is
# the harness's. lifecycle.sh runs that command with DKMS.
prepare_quick_start() {
	prepare_guest 6.12-arm64
	prepare_python trixie
	cached "$CACHE/install/add-tools" unpack_add_tools "$CACHE/install/add-tools"
	cp -a "$CACHE/install/add-tools/root/." "$ROOT/extra"
	cp "$TOP/tests/python/boot" "$ROOT"
	printf '%s\n' '#!/bin/sh' 'exec "$@"' | install -D /dev/stdin "$OUT/bin/sudo"
	cp "$OUT/bin/sudo" "$ROOT/extra/usr/local/bin"

	awk '/^    / { print; seen = 1; next } seen { exit }' "$TOP/README.md" >"$OUT/commands.txt"
	(cd "$TOP" && PATH=$OUT/bin:$PATH DESTDIR=$ROOT/extra sh -ec "$(head -n 1 "$OUT/commands.txt")")
	tail -n +2 "$OUT/commands.txt" >"$ROOT/extra/readme"
}

# boot_quick_start STEP OPTION RIG...: those rigs take the first bus numbers, and each has a
# device at 0x3c that is none of ours. The option is for the rig "later".
boot_quick_start() {
	local folder=$OUT/guests/$1 name

	mkdir -p "$folder"
	{
		for name in "${@:3}"; do
			rig "$name" ssd1306-128x64 i2c new-device=none
		done
		echo "$DISK_NODE rigs {"
		rig ssd1306-128x64 ssd1306-128x64 i2c new-device=none
		rig later ssd1306-128x32 i2c address=3d "$2"
		echo '};'
	} | make_dtb "$folder/tree.dtb"
	printf '%s\n' "$(<"$TOP/tests/install/quick-start-guest.sh")" "$1" 'echo job finished' >"$folder/job"
	run_guest "$folder" 1500 \
		"rdinit=/boot loglevel=5 systemd.show_status=no systemd.getty_auto=no $DISK_ARGUMENT" \
		"${EXACT_TIME[@]}" || die "$(tail -n 20 "$folder/log")"
}

# The panel of "later" gets a node before the reboot.
check_quick_start() {
	prepare_quick_start
	boot_quick_start first_boot new-device=none twin
	sed -n 's/^disk //p' "$OUT/guests/first_boot/log" | base64 -d | tar -x -C "$ROOT/extra"
	boot_quick_start second_boot more= new twin
}

test_quick_start() {
	local result

	check quick-start/guests check_quick_start
	for result in turned pattern readme; do
		check "quick-start/$result" guest_passed "$OUT/guests/first_boot" $result
	done
	for result in reboot other-buses replug overlay-wins remove; do
		check "quick-start/$result" guest_passed "$OUT/guests/second_boot" $result
	done
}

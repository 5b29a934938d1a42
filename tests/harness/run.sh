#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The harness itself: what fails a guest, and what it does when Debian's archive changes.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"

OUT=$BUILD/harness

# verdict NAME COMMAND...
verdict() {
	("${@:2}") || printf 'not '
	echo "ok harness/$1"
}

# The misspelled node earns a warning at each probe. Only the first is expected.
guest_fails_on_a_warning() {
	local said

	prepare_guest sanitize
	use_machine
	rig rig ssd1306-128x64 i2c more='height = <32>;' | make_dtb "$OUT/tree.dtb"
	cat >"$OUT/job" <<-'END'
		echo '<2>expected warning: (did you mean' >/dev/kmsg
		modprobe -a virtual_panel ssd1306
		echo '<2>ok first' >/dev/kmsg
		rmmod ssd1306
		modprobe ssd1306
	END
	! said=$(run_guest "$OUT" 300 'quiet fbcon=map:9' "${EXACT_TIME[@]}" 2>&1) &&
		[ "$(grep -c 'did you mean' "$OUT/log")" = 3 ] &&
		[ "$(grep -c 'did you mean' <<<"$said")" = 1 ]
}

# with_archive 'LABEL...' 'PACKAGE...' COMMAND...: apt has those sources, and offers those.
# shellcheck disable=SC2317,SC2032 # the harness calls these
with_archive() {
	local labels=" $1 " offered=$2 CACHE=$OUT/cache

	debian_mirror() { [[ $labels != *" $1 "* ]] || echo "file:/$1"; }
	apt-get() { :; }
	apt-cache() { tr ' ' '\n' <<<"$offered"; }
	"${@:3}" 2>&1
}

backports_move_on() {
	[[ $(with_archive Debian "$(echo linux-source{,-7.9,-7.10,-7.4})" newest_backport) = *7.10 ]]
}

find_headers() {
	use_suite bookworm arm64
	(newest_package 'linux-headers-6\.12.*') || true
}

missing_security_source_is_named() {
	[[ $(with_archive Debian linux-headers-6.1 find_headers) = *bookworm-security*'no source'* ]] &&
		[[ $(with_archive 'Debian Debian-Security' linux-headers-6.1 find_headers) = \
			*'bookworm has no package like'* ]]
}

rm -rf "$OUT"
mkdir -p "$OUT"
for name in guest_fails_on_a_warning backports_move_on missing_security_source_is_named; do
	verdict $name $name
done

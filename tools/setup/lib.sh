# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What the installer's scripts share. They set TOP, the folder with dkms.conf.

ROOT=${SSD1306_ROOT-}
MODULES=$ROOT/lib/modules
# shellcheck source=tools/setup/boot-files.sh
. "$TOP/tools/setup/boot-files.sh"

PATH=$PATH:/usr/sbin:/sbin
unset MAKEFLAGS MFLAGS MAKELEVEL

# A terminal that has gone is no reason to stop half way.
say() {
	printf '==> %s\n' "$*" >&2 || true
}

# die MESSAGE [ADVICE...]
die() {
	printf 'error: %s\n' "$1" >&2
	shift
	[ $# = 0 ] || printf '%s\n' "$@" | sed 's/^/       /' >&2
	exit 1
}

dkms_setting() {
	sed -n "s/^$1=\"\(.*\)\"\$/\1/p" "$TOP/dkms.conf"
}

installed_kernels() {
	for folder in "$MODULES"/*/kernel; do
		[ ! -d "$folder" ] || basename "${folder%/kernel}"
	done | sort -V
}

# The running kernel, or the newest in a chroot, where that one is the host's.
main_kernel() {
	if [ -d "$MODULES/$(uname -r)" ]; then
		uname -r
	else
		installed_kernels | while read -r release; do
			is_too_wide "$release" || echo "$release"
		done | tail -n 1 | grep . || die "$MODULES holds no kernel"
	fi
}

# The newest of each flavour: it waits for a reboot, or for the card to be in another model.
newest_kernels() {
	installed_kernels | while read -r release; do
		echo "$release $(flavour "$release")"
	done | awk '{ newest[$2] = $1 } END { for (kind in newest) print newest[kind] }' | sort -V
}

check_kernel() {
	sh "$TOP/tools/check-kernel.sh" "$MODULES/$1/build"
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What the installer's scripts share. They set TOP, the folder with dkms.conf.

PATH=$PATH:/usr/sbin:/sbin
unset MAKEFLAGS MFLAGS MAKELEVEL

say() {
	printf '==> %s\n' "$*" >&2
}

# die MESSAGE [ADVICE...]
die() {
	printf 'error: %s\n' "$1" >&2
	shift
	[ $# = 0 ] || printf '       %s\n' "$@" >&2
	exit 1
}

dkms_setting() {
	sed -n "s/^$1=\"\(.*\)\"\$/\1/p" "$TOP/dkms.conf"
}

has_package() {
	[ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# headers_follower RELEASE: the package that brings the headers of each later
# kernel too, if this kernel came by a package that follows upgrades.
headers_follower() {
	if [ "$1" != "${1%+}" ] && has_package raspberrypi-kernel; then
		echo raspberrypi-kernel-headers
		return
	fi
	# The flavour is some tail of the release: arm64, rt-arm64, rpi-v8.
	while [ "$1" != "${1#*-}" ]; do
		set -- "${1#*-}"
		if has_package "linux-image-$1"; then
			echo "linux-headers-$1"
			return
		fi
	done
}

headers_package() {
	case $(headers_follower "$1") in
	raspberrypi-*) echo raspberrypi-kernel-headers ;;
	*) echo "linux-headers-$1" ;;
	esac
}

# is_too_wide RELEASE: a Pi's 64-bit kernel under a 32-bit system.
is_too_wide() {
	case $1 in
	*-v8 | *-v8[-+]* | *-2712) [ "$(getconf LONG_BIT)" = 32 ] ;;
	*) false ;;
	esac
}

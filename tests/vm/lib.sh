# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What every harness script needs: paths, progress lines and host packages.

set -euo pipefail

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${SSD1306_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ssd1306-drm}
BUILD=${SSD1306_BUILD:-$TOP/build}
# A guest takes about 1.5 GB, and a Pi has more cores than that allows.
JOBS=$(awk -v cores="$(nproc)" '/^MemTotal:/ { fit = int($2 / 1500000)
	print fit < 1 ? 1 : fit < cores ? fit : cores }' /proc/meminfo)
PATH=$PATH:/usr/sbin:/sbin
export TOP CACHE BUILD JOBS

# The caller's make variables must not reach a kernel's own make.
unset MAKEFLAGS MFLAGS MAKELEVEL

say() {
	printf '==> %s\n' "$*" >&2
}

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

# logged LOG COMMAND...: stay quiet unless the command fails.
logged() {
	local log=$1
	shift
	mkdir -p "$(dirname "$log")"
	"$@" >"$log" 2>&1 && return
	tail -n 40 "$log" >&2
	die "$1 failed; the whole output is in $log"
}

# need_packages NAME...: install the Debian packages that the host lacks.
need_packages() {
	local name missing=() sudo=()

	command -v dpkg-query >/dev/null ||
		die "this needs Debian, for the packages $*"
	for name; do
		dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null |
			grep -qx installed || missing+=("$name")
	done
	((${#missing[@]})) || return 0

	if ((EUID)); then
		command -v sudo >/dev/null ||
			die "as root, run: apt-get install ${missing[*]}"
		sudo=(sudo)
	fi
	say "Installing ${missing[*]}"
	# Lists that have just served will do. One broken third-party source must not stop the install.
	[ -n "$(find "$CACHE/installed" -mmin -60 2>/dev/null)" ] ||
		"${sudo[@]}" apt-get -qq update >&2 || true
	logged "$CACHE/install.log" "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get -o DPkg::Lock::Timeout=300 install -y --no-install-recommends \
		"${missing[@]}"
	touch "$CACHE/installed"
}

# use_arch ARCH: set KARCH and CROSS for a Debian architecture, with its compiler.
# shellcheck disable=SC2034 # both are for the caller
use_arch() {
	case $1 in
	arm64) KARCH=arm64 CROSS=aarch64-linux-gnu- ;;
	armhf) KARCH=arm CROSS=arm-linux-gnueabihf- ;;
	amd64) KARCH=x86_64 CROSS=x86_64-linux-gnu- ;;
	*) die "unknown architecture '$1': use arm64, armhf or amd64" ;;
	esac
	if [ "$1" = "$(dpkg --print-architecture)" ]; then
		need_packages gcc libc6-dev
	else
		local triplet=${CROSS%-}
		need_packages "gcc-${triplet//_/-}" "libc6-dev-$1-cross"
	fi
}

# cached DIR COMMAND...: fill DIR once. A run that was cut short starts again.
cached() {
	local dir=$1 lock
	shift
	[ ! -e "$dir/.complete" ] || return 0
	mkdir -p "$(dirname "$dir")"
	exec {lock}>"$dir.lock"
	flock "$lock"
	if [ ! -e "$dir/.complete" ]; then
		rm -rf "$dir"
		mkdir "$dir"
		"$@"
		touch "$dir/.complete"
	fi
	exec {lock}>&-
}

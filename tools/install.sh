#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Installs the driver from this checkout, or uninstalls it.

set -eu
TOP=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tools/setup/lib.sh
. "$TOP/tools/setup/lib.sh"

PREFIX=/usr/local
SHARE=$PREFIX/share/ssd1306
# The files and folders that the last install made, so that any version can undo it.
MANIFEST=$SHARE/manifest
VERSION=$(dkms_setting PACKAGE_VERSION)

apt_install() {
	say "Installing $*"
	# One broken third-party source must not stop the install.
	[ -n "${apt_updated-}" ] || apt-get -qq update || true
	apt_updated=yes
	DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
		install --no-install-recommends "$@"
}

install_tools() {
	set --
	for pair in dkms:dkms make:make gcc:gcc cpp:cpp dtc:device-tree-compiler; do
		command -v "${pair%:*}" >/dev/null || set -- "$@" "${pair#*:}"
	done
	[ $# != 0 ] || return 0
	command -v apt-get >/dev/null || die "install these first: $*"
	apt_install "$@" || die "apt could not install $*"
}

# A failure is left to check-kernel.sh, which knows what to advise.
install_headers() {
	if ! command -v apt-get >/dev/null || is_too_wide "$1"; then
		return
	fi
	[ -e "/lib/modules/$1/build/Makefile" ] || apt_install "$(headers_package "$1")" || true

	follower=$(headers_follower "$1")
	if [ -z "$follower" ] || ! { has_package "$follower" || apt_install "$follower"; }; then
		say "Install the headers along with each new kernel, or DKMS cannot rebuild the driver"
	fi
}

installed_kernels() {
	for folder in /lib/modules/*/kernel; do
		[ ! -d "$folder" ] || basename "${folder%/kernel}"
	done | sort -V
}

# The running kernel, or the newest in a chroot, where that one is the host's.
main_kernel() {
	if [ -d "/lib/modules/$(uname -r)" ]; then
		uname -r
	else
		installed_kernels | tail -n 1 | grep . || die "/lib/modules holds no kernel"
	fi
}

# later_kernels RELEASE: those that wait for a reboot, and can take the driver.
later_kernels() {
	installed_kernels | awk -v main="$1" 'past; $0 == main { past = 1 }' | while read -r later; do
		if "$TOP/tools/check-kernel.sh" "/lib/modules/$later/build" 2>/dev/null; then
			echo "$later"
		fi
	done
}

remove_modules() {
	sed -n 's|^/usr/src/ssd1306-\([^/]*\)/dkms\.conf$|\1|p' "$MANIFEST" | while read -r old; do
		[ ! -d "/var/lib/dkms/ssd1306/$old" ] || dkms remove "ssd1306/$old" --all </dev/null
	done
}

remove_files() {
	# In reverse order a folder comes after its contents.
	LC_ALL=C sort -ru "$MANIFEST" | while read -r path; do
		if [ -d "$path" ]; then
			rmdir --ignore-fail-on-non-empty "$path"
		else
			rm -f "$path"
		fi
	done
}

# staged FIND_TEST...: the paths in the stage, as they will be once installed.
staged() {
	find "$stage" -mindepth 1 "$@" -printf '/%P\n'
}

refuse_to_overwrite() {
	staged -type f | while read -r path; do
		[ ! -e "$path" ] || grep -qsxF "$path" "$MANIFEST" ||
			die "$path exists and is not ours." "Move it away and try again."
	done
}

copy_files() {
	{
		echo "$MANIFEST"
		staged -type f
		staged -type d | while read -r path; do
			[ -d "$path" ] || echo "$path"
		done
	} >"$stage.manifest"
	# A folder that outlived the last install still counts as made by us.
	[ ! -f "$stage.old" ] || while read -r path; do
		[ ! -d "$path" ] || echo "$path"
	done <"$stage.old" >>"$stage.manifest"
	install -Dm644 "$stage.manifest" "$MANIFEST"
	staged -type f | while read -r path; do
		[ -d "${path%/*}" ] || mkdir -p "${path%/*}"
		cp "$stage$path" "$path"
	done
}

install_driver() {
	kernel=$(main_kernel)
	install_tools
	install_headers "$kernel"
	"$TOP/tools/check-kernel.sh" "/lib/modules/$kernel/build"

	# Nothing is built in the checkout, where root's files would be in the way.
	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	stage=$work/stage
	say "Compiling the overlays"
	"$TOP/tools/setup/stage.sh" "$stage" "$PREFIX" zz-ssd1306
	refuse_to_overwrite

	if [ -f "$MANIFEST" ]; then
		say "Replacing the earlier install"
		cp "$MANIFEST" "$stage.old"
		remove_modules
		remove_files
	fi
	copy_files
	dkms add "ssd1306/$VERSION"
	for release in "$kernel" $(later_kernels "$kernel"); do
		say "Building the driver for Linux $release"
		dkms install "ssd1306/$VERSION" -k "$release"
	done
	echo
	"$SHARE/board" install
}

uninstall_driver() {
	if [ ! -f "$MANIFEST" ]; then
		say "The driver is not installed"
		return
	fi
	remove_modules
	[ ! -x "$SHARE/board" ] || "$SHARE/board" remove
	remove_files
	say "The driver is uninstalled"
}

case $#:${1-} in
1:install | 1:uninstall) ;;
*) die "usage: $0 install|uninstall" ;;
esac
[ "$(id -u)" = 0 ] || die "this needs root." "Run: sudo make $1"
! has_package ssd1306-dkms ||
	die "the driver is installed as a package." "To remove that, run: sudo apt purge ssd1306-dkms"
umask 022
"$1_driver"

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Installs the driver and ssd1306-show from this checkout, or uninstalls them.

set -eu
TOP=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tools/setup/lib.sh
. "$TOP/tools/setup/lib.sh"

PREFIX=/usr/local
SHARE=$PREFIX/share/ssd1306
# The files and folders that the last install made, so that any version can undo it.
MANIFEST=$SHARE/manifest
UNIT=ssd1306-status.service
VERSION=$(dkms_setting PACKAGE_VERSION)

install_tools() {
	set --
	for pair in dkms:dkms make:make gcc:gcc cpp:cpp dtc:device-tree-compiler; do
		command -v "${pair%:*}" >/dev/null || set -- "$@" "${pair#*:}"
	done
	[ $# != 0 ] || return 0
	command -v apt-get >/dev/null || die "install these first: $*"
	apt_install "$@" || die "apt could not install $*"
}

# The driver does without these, so a failure is no reason to stop.
install_python() {
	set --
	for package in python3-pil xfonts-base; do
		has_package $package || set -- "$@" $package
	done
	[ $# = 0 ] || { command -v apt-get >/dev/null && apt_install "$@"; } ||
		say "ssd1306-show will not work until you install $*"
}

has_systemd() {
	[ -d /run/systemd/system ]
}

remove_modules() {
	sed -n 's|^/usr/src/ssd1306-\([^/]*\)/dkms\.conf$|\1|p' "$MANIFEST" | while read -r old; do
		[ ! -d "/var/lib/dkms/ssd1306/$old" ] || dkms remove "ssd1306/$old" --all </dev/null
	done
}

remove_files() {
	# Python leaves these when root runs it.
	sed -n 's|\(/ssd1306_fb.*\)/__init__\.py$|\1/__pycache__|p' "$MANIFEST" | xargs -r rm -rf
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
	install_tools
	"$TOP/tools/setup/modules.sh" headers

	# Nothing is built in the checkout, where root's files would be in the way.
	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	stage=$work/stage
	say "Compiling the overlays"
	"$TOP/tools/setup/stage.sh" "$stage" "$PREFIX" zz-ssd1306
	"$TOP/tools/setup/stage-python.sh" "$stage" "$PREFIX"
	refuse_to_overwrite

	if [ -f "$MANIFEST" ]; then
		say "Replacing the earlier install"
		cp "$MANIFEST" "$stage.old"
		# This folder tells an upgrade from a new install, and 1.0.0 did not always make it.
		! grep -q '^/usr/src/ssd1306-1\.0\.0/' "$MANIFEST" || mkdir -p /var/lib/ssd1306
		remove_modules
		remove_files
	fi
	copy_files
	dkms add "ssd1306/$VERSION"
	"$TOP/tools/setup/modules.sh" build
	install_python
	if has_systemd; then
		systemctl daemon-reload
		systemctl try-restart $UNIT || true
	fi
	echo
	"$SHARE/board" install
}

uninstall_driver() {
	if [ ! -f "$MANIFEST" ]; then
		say "The driver is not installed"
		return
	fi
	! has_systemd || systemctl --quiet stop $UNIT || true
	! command -v systemctl >/dev/null || systemctl --quiet disable $UNIT || true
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

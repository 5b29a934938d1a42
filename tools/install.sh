#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Installs the driver and ssd1306-show from this checkout, or uninstalls them.

set -eu
TOP=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tools/setup/lib.sh
. "$TOP/tools/setup/lib.sh"

SETUP=$TOP/tools/setup
PREFIX=/usr/local
SHARE=$PREFIX/share/ssd1306
# The files and folders that the last install made, so that any version can undo it.
MANIFEST=$SHARE/manifest
# This one is the owner's, so it is not in the manifest.
OPTIONS=/etc/default/ssd1306-status
UNIT=ssd1306-status.service
VERSION=$(dkms_setting PACKAGE_VERSION)
OLD_VERSION=$(sed -n 's|^/usr/src/ssd1306-\([^/]*\)/dkms\.conf$|\1|p' $MANIFEST 2>/dev/null) || true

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
	staged ! -type d | while read -r path; do
		[ ! -e "$path" ] || grep -qsxF "$path" "$MANIFEST" ||
			die "$path exists and is not ours." "Move it away and try again."
	done
}

copy_files() {
	{
		echo "$MANIFEST"
		staged ! -type d
		staged -type d | while read -r path; do
			[ -d "$path" ] || echo "$path"
		done
	} >"$stage.manifest"
	# A folder that outlived the last install still counts as made by us.
	[ ! -f "$stage.old" ] || while read -r path; do
		[ ! -d "$path" ] || echo "$path"
	done <"$stage.old" >>"$stage.manifest"
	install -Dm644 "$stage.manifest" "$MANIFEST"
	staged ! -type d | while read -r path; do
		[ -d "${path%/*}" ] || mkdir -p "${path%/*}"
		cp -P "$stage$path" "$path"
	done
}

replace_files() {
	if [ -f "$MANIFEST" ]; then
		say "Replacing the earlier install"
		cp "$MANIFEST" "$stage.old"
		# This folder tells an upgrade from a new install, and 1.0.0 did not always make it.
		[ "$OLD_VERSION" != 1.0.0 ] || mkdir -p /var/lib/ssd1306
		"$SETUP/modules.sh" forget "$OLD_VERSION"
		remove_files
	fi
	copy_files
	[ -e $OPTIONS ] || install -Dm644 "$TOP/python/ssd1306-status.default" $OPTIONS
}

install_driver() {
	"$SETUP/board.sh" check
	"$SETUP/packages.sh" needed

	# Nothing is built in the checkout, where root's files would be in the way.
	work=$(mktemp -d -p /var/tmp)
	trap 'rm -rf "$work"' EXIT
	stage=$work/stage
	say "Compiling the overlays"
	"$SETUP/stage.sh" "$stage" "$PREFIX"
	rm "$stage$OPTIONS"
	refuse_to_overwrite
	sh "$stage/usr/src/ssd1306-$VERSION/tools/setup/modules.sh" compile ||
		die "the driver was not built, so what was installed stays as it is."

	# All before this could stop with no harm. This is brief, and outlasts a dropped connection.
	trap '' HUP INT PIPE TERM
	replace_files
	"$SHARE/modules" place
	trap - INT TERM

	"$SETUP/packages.sh" optional
	if [ -d /run/systemd/system ]; then
		udevadm control --reload || true
		systemctl daemon-reload
		systemctl try-restart $UNIT || true
	fi
	"$SHARE/board" install
}

uninstall_driver() {
	if [ ! -f "$MANIFEST" ]; then
		say "The driver is not installed"
		return
	fi
	[ ! -x "$SHARE/board" ] || "$SHARE/board" remove
	[ ! -d /run/systemd/system ] || systemctl --quiet stop $UNIT || true
	! command -v systemctl >/dev/null || systemctl --quiet disable $UNIT || true
	"$SETUP/modules.sh" remove "$OLD_VERSION"
	rm -f /etc/ssd1306/panels
	[ ! -d /etc/ssd1306 ] || rmdir --ignore-fail-on-non-empty /etc/ssd1306
	! cmp -s "$TOP/python/ssd1306-status.default" $OPTIONS || rm $OPTIONS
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

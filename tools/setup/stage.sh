#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Lays out under DESTDIR all that is installed, for install.sh, the packages and those who build images.

set -eu
TOP=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tools/setup/lib.sh
. "$TOP/tools/setup/lib.sh"

[ $# = 2 ] || die "usage: $0 DESTDIR PREFIX"
destdir=$(realpath -m "$1") prefix=${2%/}
[ "${2#/}" != "$2" ] || die "PREFIX must start with a slash, and '$2' does not."
share=$destdir$prefix/share/ssd1306
# DKMS looks nowhere else.
source=$destdir/usr/src/ssd1306-$(dkms_setting PACKAGE_VERSION)
# A package that was removed leaves its hooks, so those of a clone have other names.
if [ "$prefix" = /usr ]; then name=ssd1306-dkms; else name=ssd1306; fi

# hook MODE TEMPLATE PLACE
hook() {
	sed "s|@PREFIX@|$prefix|; s|@NAME@|$name|g" "tools/setup/hooks/$2" |
		install "-Dm$1" /dev/stdin "$destdir/etc/$3"
}

umask 022
cd "$TOP"

# First, since it can fail; and elsewhere, since make takes no space in a path.
overlays=$(mktemp -d)
trap 'rm -rf "$overlays"' EXIT
make -s -C overlays "-j$(nproc)" "O=$overlays"
install -d "$share/overlays"
cp -r "$overlays"/* "$share/overlays"

install -Dm644 -t "$source" dkms.conf Kbuild
find drivers overlays/panels -regex '.*/[^.][^/]*\.\([ch]\|awk\|dtsi\)' ! -name '*.mod.c' \
	-exec install -Dm644 {} "$source/{}" \;
install -Dm755 -t "$source/tools" tools/check-kernel.sh
install -Dm755 -t "$source/tools/setup" tools/setup/modules.sh
install -m644 -t "$source/tools/setup" tools/setup/lib.sh tools/setup/boot-files.sh

install -m755 tools/setup/board.sh "$share/board"
ln -sf "${source#"$destdir"}/tools/setup/modules.sh" "$share/modules"
install -m644 -t "$share" tools/setup/boot-files.sh tools/setup/copies.sh \
	tools/udev/72-ssd1306-no-desktop.rules
install -Dm644 -t "$share/doctor" tools/doctor/*
install -Dm644 -t "$destdir$prefix/lib/udev/rules.d" tools/udev/61-ssd1306.rules \
	tools/udev/99-zz-ssd1306.rules
install -Dm755 -t "$destdir$prefix/bin" tools/ssd1306-doctor
install -Dm644 -t "$destdir$prefix/share/man/man1" tools/ssd1306-doctor.1
tools/setup/stage-python.sh "$destdir" "$prefix"

# The image or the headers can come last. The build goes before the initrd, and the overlays after.
hook 755 build.sh "kernel/postinst.d/dkms-$name"
hook 755 build.sh "kernel/header_postinst.d/dkms-$name"
hook 755 overlays.sh "kernel/postinst.d/zz-$name"
hook 755 overlays.sh "initramfs/post-update.d/zz-$name"
hook 644 apt.conf "apt/apt.conf.d/zz-$name"
hook 755 initramfs.sh "initramfs-tools/hooks/zz-$name"

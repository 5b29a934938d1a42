#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Lays out under DESTDIR all that is installed, for install.sh, the packages and image builders.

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

# fill MODE TEMPLATE PLACE
fill() {
	sed "s|@PREFIX@|$prefix|; s|@NAME@|$name|g" "tools/$2" | install "-Dm$1" /dev/stdin "$destdir$3"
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
install -m644 -t "$share" tools/setup/boot-files.sh tools/setup/copies.sh tools/udev/72-*.rules
install -Dm644 -t "$share/doctor" tools/doctor/*
install -Dm644 -t "$destdir$prefix/lib/udev/rules.d" tools/udev/61-*.rules tools/udev/99-*.rules
fill 644 udev/62-ssd1306-add.rules "$prefix/lib/udev/rules.d/62-ssd1306-add.rules"
install -Dm755 -t "$destdir$prefix/bin" tools/ssd1306-add tools/ssd1306-doctor
install -Dm644 -t "$destdir$prefix/share/man/man1" tools/ssd1306-add.1 tools/ssd1306-doctor.1
tools/setup/stage-python.sh "$destdir" "$prefix"

# The image or the headers can come last. The build goes before the initrd, and the overlays after.
fill 755 setup/hooks/build.sh "/etc/kernel/postinst.d/dkms-$name"
fill 755 setup/hooks/build.sh "/etc/kernel/header_postinst.d/dkms-$name"
fill 755 setup/hooks/overlays.sh "/etc/kernel/postinst.d/zz-$name"
fill 755 setup/hooks/overlays.sh "/etc/initramfs/post-update.d/zz-$name"
fill 644 setup/hooks/apt.conf "/etc/apt/apt.conf.d/zz-$name"
fill 755 setup/hooks/initramfs.sh "/etc/initramfs-tools/hooks/zz-$name"

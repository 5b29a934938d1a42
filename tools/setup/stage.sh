#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Lays out under DESTDIR all that is installed, for install.sh and for the package.

set -eu
TOP=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tools/setup/lib.sh
. "$TOP/tools/setup/lib.sh"

[ $# = 3 ] || die "usage: $0 DESTDIR PREFIX HOOK_NAME"
destdir=$(realpath -m "$1") prefix=$2 hook=$3
share=$destdir$prefix/share/ssd1306
# DKMS looks nowhere else.
source=$destdir/usr/src/ssd1306-$(dkms_setting PACKAGE_VERSION)

umask 022
cd "$TOP"

install -Dm644 -t "$source" dkms.conf Kbuild
find drivers overlays/panels -regex '.*/[^.][^/]*\.\([ch]\|awk\|dtsi\)' ! -name '*.mod.c' \
	-exec install -Dm644 {} "$source/{}" \;
install -Dm755 -t "$source/tools" tools/check-kernel.sh
install -Dm755 -t "$source/tools/setup" tools/setup/modules.sh
install -m644 -t "$source/tools/setup" tools/setup/lib.sh tools/setup/boot-files.sh

make -s -C overlays "-j$(nproc)" "O=$share/overlays"
install -m755 tools/setup/board.sh "$share/board"
install -m644 -t "$share" tools/setup/boot-files.sh tools/setup/copies.sh \
	tools/udev/72-ssd1306-no-desktop.rules
install -Dm644 -t "$share/doctor" tools/doctor/*
install -Dm644 -t "$destdir$prefix/lib/udev/rules.d" tools/udev/61-ssd1306.rules \
	tools/udev/99-zz-ssd1306.rules
install -Dm755 -t "$destdir$prefix/bin" tools/ssd1306-doctor
install -Dm644 -t "$destdir$prefix/share/man/man1" tools/ssd1306-doctor.1
for event in kernel/postinst.d initramfs/post-update.d; do
	sed "s|@PREFIX@|$prefix|" tools/setup/hooks/overlays.sh |
		install -Dm755 /dev/stdin "$destdir/etc/$event/$hook"
done
sed "s|@HOOK@|/etc/kernel/postinst.d/$hook|g" tools/setup/hooks/apt.conf |
	install -Dm644 /dev/stdin "$destdir/etc/apt/apt.conf.d/$hook"

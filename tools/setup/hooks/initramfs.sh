#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# MODULES=dep takes any driver named *panel* into the initramfs, where ssd1306 would outlast
# its upgrades and keep its old options. This takes it out, unless it was asked for by name.

[ "${1-}" != prereqs ] || exit 0
! grep -Eqs '^ssd1306([[:space:]]|$)' "$DESTDIR/conf/modules" || exit 0

# From Debian 13 on, modules are only listed until this is called.
# shellcheck source=/dev/null
. /usr/share/initramfs-tools/hook-functions
! command -v apply_add_modules >/dev/null || apply_add_modules
find "$DESTDIR" -name 'ssd1306.ko*' -delete || true

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Builds the ssd1306 driver for a new kernel, in place of DKMS's hook, whose failure would leave
# that kernel with no initrd.

modules=@PREFIX@/share/ssd1306/modules

[ ! -x "$modules" ] || [ -e /etc/dkms/no-autoinstall ] || "$modules" build "$1" </dev/null >&2 || true

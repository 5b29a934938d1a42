#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Puts the ssd1306 overlays back if a new kernel or initramfs has replaced the boot folder's.

board=@PREFIX@/share/ssd1306/board

# The panel is no reason to fail a kernel's install.
[ ! -x "$board" ] || "$board" refresh >&2 || true

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Lays out ssd1306_fb and ssd1306-show under DESTDIR, for install.sh and for their package.

set -eu
[ $# = 2 ] || { echo "usage: $0 DESTDIR PREFIX" >&2; exit 2; }
destdir=$(realpath -m "$1") prefix=$2

umask 022
cd "$(dirname "$0")/../../python"

# No folder under /usr/local outlasts an upgrade of Python.
find ssd1306_fb -name '*.py' -exec install -Dm644 {} "$destdir/usr/lib/python3/dist-packages/{}" \;
install -Dm755 -t "$destdir$prefix/bin" ssd1306-show
install -Dm644 -t "$destdir$prefix/share/man/man1" ssd1306-show.1
install -Dm644 -t "$destdir$prefix/lib/systemd/system" ssd1306-status.service dev-ssd1306-fb.device

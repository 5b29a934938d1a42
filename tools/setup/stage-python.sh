#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Lays out ssd1306_fb and ssd1306-show under DESTDIR.

set -eu
[ $# = 2 ] || { echo "usage: $0 DESTDIR PREFIX" >&2; exit 2; }
destdir=$(realpath -m "$1") prefix=$2

umask 022
cd "$(dirname "$0")/../../python"

# On Debian, no folder under /usr/local outlasts an upgrade of Python.
if [ -z "${PYTHON_DIR-}" ] && [ ! -e /etc/debian_version ]; then
	PYTHON_DIR=$(/usr/bin/python3 -c 'import sysconfig; print(sysconfig.get_path("purelib"))') || true
fi
folder=$destdir${PYTHON_DIR:-/usr/lib/python3/dist-packages}

find ssd1306_fb -name '*.py' -exec install -Dm644 {} "$folder/{}" \;
install -Dm644 ssd1306-status.default "$destdir/etc/default/ssd1306-status"
install -Dm755 -t "$destdir$prefix/bin" ssd1306-show
install -Dm644 -t "$destdir$prefix/share/man/man1" ssd1306-show.1
install -Dm644 -t "$destdir$prefix/lib/systemd/system" ssd1306-status.service dev-ssd1306-fb.device

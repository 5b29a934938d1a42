# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The commands of Documentation/drawing.md. run.sh judges the snapshots.

# shellcheck source=tests/userland/guest.sh
. /guest.sh

console_size() {
	stty -F /dev/tty1 size
}

light_two_cells() {
	printf '\033[?25l\033[2J\033[H\033[7;97m  \033[0m' >/dev/tty1
}

modprobe -a virtual_panel ssd1306

# Module 1 stands in for a monitor: it takes /dev/fb0, and the console with it.
use_rig pair
disc /dev/fb1
settled_snapshot disc
ln -s fb1 /dev/panel
bars.py /dev/panel 25 50 100 75
settled_snapshot bars

con2fbmap 1 1
echo "mapped: $(console_size)"
ssd1306-doctor | grep 'console is on spi' | sed 's/.*/the doctor follows con2fbmap/'
light_two_cells
settled_snapshot console
setfont -C /dev/tty1 Lat15-Terminus12x6
echo "small font: $(console_size)"
light_two_cells
settled_snapshot small-font

echo 16 >/sys/module/ssd1306/parameters/fbdev_bpp
use_rig single
disc /dev/fb0 || echo "disc: status $?"
bars.py /dev/fb0 50 || echo "bars.py: status $?"
echo 32 >/sys/module/ssd1306/parameters/fbdev_bpp

use_rig single
start_weston
settled_snapshot weston-alone
weston-simple-damage --width=128 --height=64 &
settled_snapshot weston
settled_snapshot weston-later
settled_snapshot weston-last
kill $!
stop_weston
chvt 1
light_two_cells
settled_snapshot after-weston

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Faults that live in the kernel, staged in a guest.

# shellcheck source=tests/userland/guest.sh
. /guest.sh
# shellcheck source=tests/doctor/expect.sh
. /expect.sh

TREE=/sys/firmware/devicetree/base
MODULES=/lib/modules/$(uname -r)
CONTROL=$PANELS/rig/0/control
GLASS=$PANELS/rig/0/glass
CLEAN='^No problem found\.$'
OPTION=''
AS=root

doctor() {
	su $AS -c "ssd1306-doctor $OPTION"
}

# expect NAME STATUS FINDINGS PATTERN...
expect() {
	local name=$1

	shift
	if says "$@"; then echo "ok doctor/$name"; else echo "not ok doctor/$name"; fi
}

# stage RIG: the doctor must see that rig alone, so the others' nodes are covered up.
stage() {
	use_rig none
	[ -z "${staged-}" ] || mount -t tmpfs none "$TREE/rigs/$staged"
	staged=$1
	umount "$TREE/rigs/$1"
	use_rig "$1"
}

for rig in "$TREE"/rigs/*/; do
	mount -t tmpfs none "$rig"
done
# A Pi, as far as its name and its files go. They date from before the boot.
echo raspberrypi,4-model-b >/tmp/compatible
mount -o bind /tmp/compatible $TREE/compatible
mkdir -p /boot/firmware/overlays /etc/modprobe.d
echo dtoverlay=oled-ssd1306-128x64-i2c >/boot/firmware/config.txt
touch -d 2020-01-01 /boot/firmware/config.txt /boot/firmware/overlays/oled-ssd1306-128x64-i2c.dtbo
printf '%s\n' root:x:0:0::/:/bin/sh user:x:1000:1000::/:/bin/sh >/etc/passwd
modprobe virtual_panel

expect overlay-not-applied 1 1 'did not apply oled-ssd1306-128x64-i2c' '^ok .*is built for this kernel'

stage plain
expect module-not-loaded 1 1 'built, but not loaded' 'modprobe ssd1306'
echo 'blacklist ssd1306' >/etc/modprobe.d/mine.conf
expect module-blacklisted 1 1 'blacklisted in /etc/modprobe.d/mine.conf'
rm /etc/modprobe.d/mine.conf

mv "$MODULES" /lib/modules/6.0.0-old
expect module-not-built 1 1 'not built for this kernel' 'Install the headers' '!apt'
mv /lib/modules/6.0.0-old "$MODULES"

modprobe ssd1306
sleep 1
printf '\033[?25lkeep this' >/dev/tty1
sleep 1
cp "$GLASS" /tmp/before
expect healthy-i2c 0 0 "$CLEAN" '003c is a 128x64 panel' '003c answers' 'console is on'
sleep 1
cmp -s "$GLASS" /tmp/before || printf 'not '
echo 'ok doctor/leaves-the-picture-alone'

touch /boot/firmware/config.txt -d 2099-01-01
expect change-awaits-reboot 0 1 '^note .*config.txt changed after this boot'
touch /boot/firmware/config.txt -d 2020-01-01

echo 4 >/sys/class/graphics/fb0/blank
expect blanked 1 1 'is blanked' 'tee /sys/class/graphics/fb0/blank'
echo 0 >/sys/class/graphics/fb0/blank

cd /sys/class/backlight/*-003c || exit
echo 4 >bl_power
echo 0 >brightness
echo 60000 >device/idle_blank_ms
expect backlight-and-idle 1 3 '^PROBLEM .*through its backlight' 'brightness 0' 'still for 60000 ms'
echo 0 >bl_power
echo 127 >brightness
echo 0 >device/idle_blank_ms
cd /

# The first to open the card becomes its master.
sleep 1000 3</dev/dri/card0 &
sleep 1
OPTION=--pattern
expect taken-by-a-program 1 2 'program sleep has taken' 'pattern cannot show'
OPTION=''
kill $!

AS=user OPTION=--pattern
expect without-root 1 2 'Cannot tell whether .* answers' 'Cannot write the pattern'
AS=root OPTION=''

echo unplug >"$CONTROL"
echo more >/dev/tty1
sleep 2
expect unplugged 1 1 'No answer at address 0x3c'
mount -t tmpfs none /sys/kernel/debug/dri
expect unplugged-without-debugfs 1 1 'No answer at address 0x3c'
echo plug >"$CONTROL"
sleep 3
expect plugged-in-again 0 0 "$CLEAN"
umount /sys/kernel/debug/dri

echo 0 >/sys/class/vtconsole/vtcon1/bind
expect console-nowhere 0 1 'console is not on .*003c'
echo 1 >/sys/class/vtconsole/vtcon1/bind

cd /sys/bus/i2c/drivers/ssd1306-panel || exit
basename ./*-003c >unbind
cd /
expect unbound 1 1 'has no driver' '003c >/sys/bus/i2c/drivers/ssd1306-panel/bind'

stage other-address
expect wrong-address 1 1 'No answer at address 0x3c' 'address=0x3d'
echo ssd1306-panel 0x3d >"$(echo /sys/bus/i2c/devices/i2c-*)/new_device"
expect device-without-a-node 1 2 '003d answers'
stage slow
expect 100-khz 0 1 'runs at 100 kHz' 'speed=400000'
stage spi
expect healthy-spi 0 0 "$CLEAN" 'loose wire cannot be seen'
echo break-wire >"$CONTROL"
echo more >/dev/tty1
sleep 2
expect spi-errors 1 1 'bus reports errors'
stage parallel
expect healthy-parallel 0 0 "$CLEAN" 'is a 128x64 panel'
stage pair
expect console-elsewhere 0 1 'console is on /dev/fb0, not on .*003d' 'con2fbmap 1 1' 'fbcon=map:1'
echo '#!/bin/sh' >/bin/systemctl
chmod +x /bin/systemctl
expect status-page 0 0 'ssd1306-status is running'
rm /bin/systemctl
echo fbcon=font:VGA8x8,map:1 >/tmp/cmdline
mount -o bind /tmp/cmdline /proc/cmdline
expect console-mapped-at-boot 0 1 'console is on /dev/fb1, not on .*003c'
umount /proc/cmdline
OPTION=--pattern=fb7
expect pattern-on-no-panel 1 2 'pattern was not drawn'
OPTION=''
# DRM leaves a dangling pointer if this changes under a bound device.
use_rig none
echo 0 >/sys/module/drm_kms_helper/parameters/fbdev_emulation
stage plain
expect no-fbdev 0 1 'has no /dev/fbN'
use_rig none
echo 1 >/sys/module/drm_kms_helper/parameters/fbdev_emulation
stage refused
expect probe-refused 1 1 'driver refused .*003c: solomon,width'
stage no-supply
expect probe-deferred 1 1 'waits for .*vdd-supply'
# The rig takes no notice of its buses' status. Unmounted, it leaves a node with no controller.
stage disabled-bus
use_rig none
expect bus-disabled 1 1 'bus is off: /rigs/disabled-bus/i2c is disabled' 'dtparam=i2c_arm=on'
stage disabled-node
expect node-disabled 1 1 'oled@3c is disabled'
stage clash
expect address-taken 1 1 'oled@3c is taken by rival@3c'
stage plain
use_rig none
expect bus-without-driver 1 1 'no driver runs /rigs/plain/i2c'

rmmod ssd1306
modprobe ssd130x-i2c
stage mainline
modprobe ssd1306
expect another-driver 1 1 'bound to another driver, ssd130x-i2c' "'blacklist ssd130x_i2c'"
# A driver that is built in has no initstate.
mount -t tmpfs none /sys/module/ssd130x_i2c
expect another-driver-built-in 1 1 'blacklist has no effect'

# The driver's counters show that each step used the feature that it is for.
doctor() {
	yes | ssd1306-doctor --exercise
}

exercise_on() {
	stage "$1"
	printf '\033[?25l\033[Hkeep this' >/dev/tty1
	sleep 1
	cp "$GLASS" /tmp/before
	expect "exercise-$1" 0 0 'scrolling +right .scrolls.flips: [1-9]' \
		'refresh +right .refreshes: [1-9]' 'bus errors +0' "$2"
	sleep 1
	cmp -s "$GLASS" /tmp/before && grep -qx 'breaches 0' "$PANELS/rig/0/status" || printf 'not '
	echo "ok doctor/exercise-$1-restores"
}

echo 1 >/sys/module/ssd1306/parameters/fbdev_bpp
exercise_on plain 'flip +skipped'
exercise_on short 'flip +right .flips: [1-9]'

for depth in 32 16 1; do
	echo $depth >/sys/module/ssd1306/parameters/fbdev_bpp
	for rig in small turned; do
		stage $rig
		printf '\033[?25l' >/dev/tty1
		sleep 1
		ssd1306-doctor --pattern=fb0 >/dev/null
		settled_snapshot "$rig-$depth"
	done
done

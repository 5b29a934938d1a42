# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Faults that live in the kernel, staged in a guest.

# shellcheck source=tests/userland/guest.sh
. /guest.sh
# shellcheck source=tests/doctor/expect.sh
. /expect.sh

TREE=/sys/firmware/devicetree/base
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

# provokes WARNING...: the kernel may log these, until the next stage.
provokes() {
	local text

	for text; do
		echo "<2>expected warning: $text" >/dev/kmsg
	done
}

# stage RIG [WARNING...]: the doctor must see that rig alone, so the others' nodes are covered up.
stage() {
	use_rig none
	echo '<2>expected warning:' >/dev/kmsg
	[ -z "${staged-}" ] || mount -t tmpfs none "$TREE/rigs/$staged"
	staged=$1
	shift
	provokes "$@"
	umount "$TREE/rigs/$staged"
	use_rig "$staged"
	# The first transfer comes after the probe.
	sleep 0.5
}

for rig in "$TREE"/rigs/*/; do
	mount -t tmpfs none "$rig"
done
mkdir -p /etc
printf '%s\n' root:x:0:0::/:/bin/sh user:x:1000:1000::/:/bin/sh >/etc/passwd
modprobe virtual_panel

expect no-panel 1 1 'sudo ssd1306-add' '^ok .*is built for this kernel' '!oled-'

stage plain
modprobe ssd1306
sleep 1
printf '\033[?25lkeep this' >/dev/tty1
sleep 1
cp "$GLASS" /tmp/before
expect healthy-i2c 0 0 "$CLEAN" '003c is a 128x64 panel' '003c answers' 'console is on'
sleep 1
cmp -s "$GLASS" /tmp/before || printf 'not '
echo 'ok doctor/leaves-the-picture-alone'

echo 0.9 >/tmp/version
mount -o bind /tmp/version /sys/module/ssd1306/version
expect another-version 0 1 'Loaded: 0.9.* Installed: [1-9]'
umount /sys/module/ssd1306/version

echo 4 >/sys/class/graphics/fb0/blank
expect blanked 1 1 'is blanked' 'tee /sys/class/graphics/fb0/blank'
echo 0 >/sys/class/graphics/fb0/blank

cd /sys/class/backlight/*-003c || exit
echo 4 >bl_power
echo 0 >brightness
echo 60000 >device/idle_blank_ms
expect backlight-and-idle 1 3 '^PROBLEM .*through its backlight' 'brightness 0' 'echo 1 .*/wake'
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

# A panel that has idled, and that no change wakes
PANEL=$(echo /sys/bus/i2c/devices/*-003c)
echo 0 >"$PANEL/wake_on_change"
echo 20000 >"$PANEL/idle_blank_ms"
sleep 21
cp "$GLASS" /tmp/dark
OPTION=--pattern
expect idle 0 1 'idle_blank_ms is 20000' 'The pattern is on'
sleep 0.5
cmp -s "$GLASS" /tmp/dark && printf 'not '
echo 'ok doctor/pattern-wakes'
echo 0 >"$PANEL/idle_blank_ms"

AS=user OPTION=--pattern
expect without-root 1 2 'Cannot tell whether .* answers' 'Cannot write the pattern'
AS=root OPTION=''

provokes 'no answer'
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

stage other-address 'no answer'
expect wrong-address 1 1 'No answer at address 0x3c' "node's reg"
echo ssd1306-panel 0x3d >"$(echo /sys/bus/i2c/devices/i2c-*)/new_device"
sleep 0.5
expect device-without-a-node 1 2 '003d answers'
stage slow
expect 100-khz 0 1 'runs at 100 kHz' 'takes 400 kHz'
stage spi
expect healthy-spi 0 0 "$CLEAN" 'loose wire cannot be seen'
provokes 'no answer' 'SPI transfer failed'
echo break-wire >"$CONTROL"
echo more >/dev/tty1
sleep 2
expect spi-errors 1 1 'bus reports errors'
stage parallel
expect healthy-parallel 0 0 "$CLEAN" 'is a 128x64 panel'
stage pair
expect console-elsewhere 0 1 'console is on /dev/fb0, not on .*003d' 'con2fbmap 1 1'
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
stage misspelt 'did you mean'
expect ignored-properties 0 1 'width .did you mean solomon,width' 'com-invdir .did you mean'
stage interleaved
expect no-com-seq 0 1 '32 rows, but not solomon,com-seq' '!did you mean'
stage refused 'out of range' 'failed with error -22'
expect probe-refused 1 1 'driver refused .*003c: solomon,width'
stage no-supply 'deferred probe pending'
expect probe-deferred 1 1 'waits for .*vdd-supply'
# The rig takes no notice of its buses' status. Unmounted, it leaves a node with no controller.
stage disabled-bus
use_rig none
expect bus-disabled 1 1 '/rigs/disabled-bus/i2c is disabled'
stage disabled-node
expect node-disabled 1 1 'oled@3c is disabled'
stage clash 'Failed to register' 'Failure registering' 'Failed to create I2C device'
expect address-taken 1 1 'oled@3c is taken by rival'
stage plain
use_rig none
expect bus-without-driver 1 1 'no driver runs /rigs/plain/i2c'

rmmod ssd1306
modprobe ssd130x-i2c
stage mainline 'using dummy regulator'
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
	expect "exercise-$1" 0 0 'scrolling: right .scrolls.flips: [1-9]' \
		'refresh: right .refreshes: [1-9]' 'bus errors: 0' "$2"
	sleep 1
	cmp -s "$GLASS" /tmp/before && grep -qx 'breaches 0' "$PANELS/rig/0/status" || printf 'not '
	echo "ok doctor/exercise-$1-restores"
}

echo 1 >/sys/module/ssd1306/parameters/fbdev_bpp
exercise_on plain '!flip: '
exercise_on short 'flip: right .flips: [1-9]'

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

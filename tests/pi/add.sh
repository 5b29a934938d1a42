# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# On the Pi, with no overlay: ssd1306-add finds what answers at 0x3c, and is first refused it.

PATH=$PATH:/usr/bin
echo "<2>core clock $(cat /sys/kernel/debug/clk/vpu/clk_rate)" >/dev/kmsg
mkdir -p /run
/lib/systemd/systemd-udevd --daemon
# The watchdog is what powers a Pi off.
modprobe -a i2c-bcm2835 bcm2835_wdt

echo no | ssd1306-add 2>&1 | grep 'Found something at 0x3c on i2c-1, bcm2835'
ssd1306-add </dev/null 2>&1 | grep 'no answer'
ssd1306-add ssd1306-128x64 2>&1 | grep 'nothing was written'
i2cdetect -y -q 1 0x50 0x50 >/dev/null

echo | ssd1306-add
grep -x '0x3c ssd1306-128x64 0 node /soc/i2c@7e804000' /etc/ssd1306/panels
udevadm settle
printf '\033[?25l' >/dev/tty1
sleep 1
cat /pictures/noise.raw >/dev/ssd1306/fb
sleep 1
echo '<2>expect noise on i2c' >/dev/kmsg

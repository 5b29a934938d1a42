# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The two boots of quick-start.sh. The first command that fails ends the job.

PANELS=/sys/kernel/debug/virtual-panel
DEVICES=/sys/bus/i2c/devices

# bus_of RIG
bus_of() {
	basename "/sys/bus/platform/devices/$1"/i2c-* | cut -c 5-
}

page_shows() {
	(cd /tests && python3 -c 'import test_unit; test_unit.expect_page()')
}

got_no_byte() {
	[ "$(grep -cxE '(command|data)_bytes 0' "$PANELS/$1/0/status")" = 2 ]
}

plug() {
	echo "$1" >$PANELS/mount
	udevadm settle
}

first_boot() {
	systemctl disable ssd1306-status
	plug later
	ssd1306-add ssd1306-128x32 --bus 1 --rotate 180
	plug later
	grep -x 180 $DEVICES/1-003d/rotation
	echo 'passed turned'

	plug ssd1306-128x64
	[ ! -e /dev/ssd1306/fb ]
	printf '%s\n' no '' | ssd1306-add | grep 'upright F'
	sleep 1
	# The frame's top edge: in a PBM a clear bit is lit.
	[ "$(tail -c 1024 $PANELS/rig/0/glass | head -c 16 | tr -d '\0' | wc -c)" = 0 ]
	ssd1306-add --remove --address 0x3c
	echo 'passed pattern'

	printf '%s\n' no '' | sh -e /readme
	page_shows
	got_no_byte twin
	echo 'passed readme'
	echo "disk $(busybox tar -c /etc/ssd1306 /etc/systemd/system/*.wants | base64 -w 0)"
}

second_boot() {
	[ "$(bus_of twin) $(bus_of rig)" = '1 2' ]
	page_shows
	echo 'passed reboot'
	[ "$(echo $DEVICES/*-00*)" = $DEVICES/2-003c ]
	got_no_byte twin
	echo 'passed other-buses'

	plug ssd1306-128x64
	page_shows
	echo 'passed replug'

	plug later
	[ -e $DEVICES/2-003d/of_node ]
	[ "$(journalctl | grep -c 'Failed to register i2c\|ssd1306-add')" = 0 ]
	grep -x 0 $DEVICES/2-003d/rotation
	echo 'passed overlay-wins'

	ssd1306-add --remove
	[ -e $DEVICES/2-003d ]
	plug ssd1306-128x64
	[ ! -e $DEVICES/2-003c ]
	echo 'passed remove'
}

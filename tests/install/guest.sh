# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The steps that run in a guest. The first command that fails ends the job.

# The kernel's 8x16 "F", which no turn or mirror leaves the same
GLYPH=0000fe6662687868606060f000000000

# same WHAT FOUND EXPECTED
same() {
	[ "$2" = "$3" ] || { echo "$1 is '$2', not '$3'"; false; }
}

# devices_of RIG_PATTERN: the panels of those rigs, in sysfs.
devices_of() {
	grep -l "^OF_FULLNAME=/$1/.*oled" /sys/bus/i2c/devices/*/uevent /sys/bus/spi/devices/*/uevent \
		/sys/bus/platform/devices/*/uevent 2>/dev/null | sed 's|/uevent$||'
}

driver_of() {
	basename "$(readlink "$1/driver")"
}

announce() {
	udevadm trigger --action=add "$@"
	udevadm settle
}

# unbind [EXCEPT]
unbind() {
	for other in $(devices_of 'rig-.*'); do
		if [ "$other" != "${1-}" ] && [ -e "$other/driver" ]; then
			echo "${other##*/}" >"$other/driver/unbind"
		fi
	done
}

# The devices are there before udev, as at boot, and ask for their driver when announced.
start_udev() {
	modprobe virtual_panel
	systemd-udevd --daemon --resolve-names=never
}

# The glass must show "F" in the first cell of each of its four lines, and nothing else.
console_shows() {
	printf '\033[?25l\033[1;37m\033[2J\033[HF\r\nF\r\nF\r\nF' >/dev/tty1
	sleep 1
	# In a PBM a set bit is dark. A row is cut down to its first byte if the rest is dark.
	same 'the glass' "$(tail -c 1024 "/sys/kernel/debug/virtual-panel/$1/0/glass" |
		xxd -p -c 16 | tr 0-9a-f fedcba9876543210 | sed 's/0\{30\}$//' | tr -d '\n')" \
		"$GLYPH$GLYPH$GLYPH$GLYPH"
}

try_buses() {
	for bus in i2c spi 8080; do
		device=$(devices_of "rig-$bus")
		[ ! -e /sys/module/ssd1306 ]
		announce "$device"
		same "the driver on $bus" "$(driver_of "$device")" ssd1306-panel
		echo "passed autoload-$bus"

		# All three are bound now, and the console goes to the first.
		unbind
		echo "${device##*/}" >"$device/subsystem/drivers/ssd1306-panel/bind"
		console_shows "rig-$bus"
		echo "passed console-$bus"
		unbind
		udevadm settle
		rmmod ssd1306
	done
}

# nodes_of DEVICE: set fb and card to the kernel's names for it.
nodes_of() {
	fb=$(ls "$1/graphics")
	card=dri/$(basename "$1"/drm/card*)
}

# links_to FOLDER DEVICE
links_to() {
	nodes_of "$2"
	same "$1/fb" "$(readlink -f "/dev/ssd1306/$1/fb")" "/dev/$fb"
	same "$1/card" "$(readlink -f "/dev/ssd1306/$1/card")" "/dev/$card"
}

# seat_of NODE: the seat that it is moved to, and whether it can start one.
seat_of() {
	udevadm info -q property "/dev/$1" |
		sed -n 's/^ID_SEAT=//p; s/^CURRENT_TAGS=.*master-of-seat.*/master/p' | xargs
}

try_names() {
	modprobe -a virtio_mmio virtio-gpu
	same fb0 "$(cat /sys/class/graphics/fb0/name)" virtio_gpudrmfb
	udevadm settle
	same 'the names without a panel' "$(find /dev/ssd1306 -type l 2>/dev/null)" ''

	announce "$(devices_of rig-i2c)"
	udevadm settle
	for node in rig-i2c/i2c/oled@3c rig-spi/spi/oled@0 rig-8080/oled0; do
		device=$(devices_of "${node%%/*}")
		links_to "by-bus/${device##*/}" "$device"
		links_to "by-node/$node" "$device"
	done
	unbind "$device"
	udevadm settle
	links_to . "$device"
	same 'the number of names' "$(find /dev/ssd1306 -type l | wc -l)" 6
	echo 'passed udev-names'

	same "the panel's seat" "$(seat_of "$card")" master
	ln -s /72-ssd1306-no-desktop.rules /etc/udev/rules.d
	udevadm control --reload
	announce --subsystem-match=drm --subsystem-match=graphics
	same "the panel's seat" "$(seat_of "$card")" seat-ssd1306
	same "its framebuffer's seat" "$(seat_of "$fb")" seat-ssd1306
	same "the monitor's seat" "$(seat_of dri/card0)" master
	echo 'passed udev-no-desktop'
}

# try_peers COUNT
try_peers() {
	for peer in ssd130x_i2c ssd130x_spi ssd1307fb fb_ssd1306; do
		modprobe "$peer"
		[ -d "/sys/module/$peer" ]
	done
	modprobe virtual_panel
	coldplug
	same 'the number of panels' "$(devices_of 'ours-.*' | wc -l)" "$1"
	for device in $(devices_of 'ours-.*'); do
		same "the driver of $device" "$(driver_of "$device")" ssd1306-panel
	done
	same "mainline's on I2C" "$(driver_of "$(devices_of theirs-i2c)")" ssd130x-i2c
	same "mainline's on SPI" "$(driver_of "$(devices_of theirs-spi)")" ssd130x-spi
}

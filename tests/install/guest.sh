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
	echo '<2>expected warning: fb_ssd1306' >/dev/kmsg
	echo '<2>expected warning: supply vcc not found' >/dev/kmsg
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

# as_user GROUP COMMAND: with no other right.
as_user() {
	su "in-$1" -c "$2"
}

# settings_are_open DEVICE: to video and to nobody else, and nothing more is.
settings_are_open() {
	backlight=$1/backlight/${1##*/}
	as_user video "echo 99 >$1/threshold && echo 0 >$backlight/bl_power"
	as_user video "echo $(cat "$backlight/brightness") >$backlight/brightness"
	same 'the threshold' "$(cat "$1/threshold")" 99
	same "a stranger's write" "$(as_user users "echo 1 >$1/threshold" || echo refused)" refused
	same 'what only root can write' \
		"$(find "$1/" "$backlight" -maxdepth 1 -type f -perm -200 ! \( -group video -perm -020 \) |
			sed 's|.*/||' | grep -vx driver_override | xargs)" 'uevent uevent'
	[ -z "$(find "$1/" \( -name uevent -o -name driver_override -o -path '*/power/*' \) -perm -020)" ]
}

# try_systemd: run under_systemd as the only service of a real systemd.
try_systemd() {
	udevadm control --exit
	unbind
	rmmod ssd1306
	rm -rf /run/udev /dev/ssd1306 /etc/udev/rules.d/*
	mkdir -p /etc/systemd/system
	sed '/^start_udev$/,$d' /job >/steps
	printf '%s\n' '[Unit]' DefaultDependencies=no SuccessAction=exit-force FailureAction=exit-force \
		'[Service]' Type=oneshot StandardOutput=tty TimeoutStartSec=300 \
		'ExecStart=/bin/sh -ec ". /steps; under_systemd"' >/etc/systemd/system/steps.service
	# It ends with an error for want of systemd-shutdown. The steps say what passed.
	container='test' unshare -pfm --mount-proc /lib/systemd/systemd --unit=steps.service || true
}

# replug: as a reboot does, but for what is on the disk.
replug() {
	systemctl stop 'systemd-backlight@*'
	unbind
	udevadm settle
	rmmod ssd1306
	systemctl start --no-block waits.service
	modprobe ssd1306
	systemctl start waits.service
	udevadm settle
	while systemctl list-jobs | grep -q backlight; do sleep 1; done
}

invert_panel() {
	echo 1 >"/sys/class/graphics/$(basename "$(readlink /dev/ssd1306/fb)")/device/invert"
}

under_systemd() {
	i2c=$(devices_of rig-i2c) spi=$(devices_of rig-spi)
	modprobe ssd1306
	systemd-udevd --daemon
	announce --parent-match="$i2c" --parent-match="$spi"
	systemctl start dev-ssd1306-fb.device
	settings_are_open "$i2c"
	settings_are_open "$spi"
	echo 'passed settings-at-boot'

	# The node on SPI has default-brightness = <40>, as if set after this boot. I2C's has none.
	for device in "$i2c" "$spi"; do
		echo 200 >"$device/backlight/${device##*/}/brightness"
		/lib/systemd/systemd-backlight save "backlight:${device##*/}"
	done
	printf '%s\n' '[Unit]' DefaultDependencies=no Requires=dev-ssd1306-fb.device \
		After=dev-ssd1306-fb.device '[Service]' Type=oneshot RemainAfterExit=yes User=in-video \
		'ExecStart=/bin/sh -ec ". /steps; invert_panel"' >/etc/systemd/system/waits.service
	systemctl daemon-reload
	replug
	grep -qx 1 "$i2c/invert" "$spi/invert" "$(devices_of rig-8080)/invert"
	echo 'passed unit-waits'
	settings_are_open "$i2c"
	settings_are_open "$(devices_of rig-8080)"
	echo 'passed settings-after-replug'
	same 'a contrast that was saved' "$(cat "$i2c"/backlight/*/brightness)" 200
	same "the node's contrast" "$(cat "$spi"/backlight/*/brightness)" 40
	echo 'passed contrast'
}

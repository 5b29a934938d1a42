# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# For jobs in the guest: changing the rig, waiting for the glass, and Weston.

PANELS=/sys/kernel/debug/virtual-panel
export PATH=/bin:/usr/bin

use_rig() {
	echo "$1" >$PANELS/mount
}

# eventually SECONDS COMMAND...
eventually() {
	local tries=$(($1 * 5))

	shift
	until "$@"; do
		[ $((tries -= 1)) -gt 0 ] || return 1
		sleep 0.2
	done
}

# settled_snapshot NAME: the guest's clock is exact, so a second is ample and costs nothing.
settled_snapshot() {
	sleep 1
	snapshot "$1"
}

# Weston as Documentation/drawing.md has it, on a system with no init.
start_weston() {
	export XDG_RUNTIME_DIR=/run/weston WAYLAND_DISPLAY=wayland-1
	mkdir -p /run
	mkdir -m 700 $XDG_RUNTIME_DIR
	/lib/systemd/systemd-udevd --daemon
	udevadm trigger --action=add --subsystem-match=drm
	udevadm settle

	weston --tty=2 --backend=drm-backend.so --drm-device=card0 --use-pixman \
		--continue-without-input --config=/weston.ini >/tmp/weston.log 2>&1 &
	WESTON=$!
	eventually 60 test -S $XDG_RUNTIME_DIR/$WAYLAND_DISPLAY || ! cat /tmp/weston.log
	# The desktop is a client too, and nothing shows until it has started.
	sleep 3
}

stop_weston() {
	kill "$WESTON"
	wait "$WESTON"
}

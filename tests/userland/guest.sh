# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# For jobs in the guest: the Debian root, changing the rig, and waiting for the glass.

PANELS=/sys/kernel/debug/virtual-panel
DEBIAN=/debian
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

# The image of tests/clients/root.sh, with the files of /extra on top.
mount_debian() {
	modprobe -a of_pmem nd_pmem crc32c_generic erofs overlay
	eventually 10 test -b /dev/pmem0
	mkdir -p /image /changes $DEBIAN
	mount -t erofs -o ro /dev/pmem0 /image
	mount -t tmpfs tmpfs /changes
	mkdir /changes/work
	cp -a /extra /changes/files
	mount -t overlay -o lowerdir=/image,upperdir=/changes/files,workdir=/changes/work - $DEBIAN
}

# settled_snapshot NAME: the guest's clock is exact, so a second is ample and costs nothing.
settled_snapshot() {
	sleep 1
	snapshot "$1"
}

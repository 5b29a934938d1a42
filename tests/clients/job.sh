# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# For jobs in the guest: start the Debian root, and run the manual's recipes in it as a user.

# shellcheck source=tests/userland/guest.sh
. /guest.sh

SEAT_RULE=72-ssd1306-no-desktop.rules

as_root() {
	chroot $DEBIAN /usr/bin/env -i -C /home/user LANG=C.UTF-8 \
		PATH=/usr/local/bin:/usr/bin:/bin:/usr/sbin:/sbin "$@"
}

as_user() {
	as_root HOME=/home/user XDG_RUNTIME_DIR=/run/user/1000 \
		setpriv --reuid=user --regid=user --init-groups "$@"
}

# No package's scripts have run. The recipes need this much of what they do.
configure_packages() {
	local file

	printf '%s\n' root:x:0:0::/root:/bin/sh user:x:1000:1000::/home/user:/bin/sh \
		>$DEBIAN/etc/passwd
	printf '%s\n' root:x:0: tty:x:5: video:x:44:user user:x:1000: >$DEBIAN/etc/group
	for file in "$DEBIAN"/usr/lib/*/blas/*.so.3 "$DEBIAN"/usr/lib/*/lapack/*.so.3; do
		[ ! -e "$file" ] || ln -s "${file#"$DEBIAN"}" "${file%/*/*}"
	done
	ln -s magick-im7.q16 $DEBIAN/usr/bin/magick
}

# GStreamer's first run loads every plug-in, which takes longer than the recipe.
remove_unused_plugins() {
	local used='coreelements|typefindfunctions|playback|y4m.*|videoconvertscale|kms'

	printf '%s\n' "$DEBIAN"/usr/lib/*/gstreamer-1.0/* | grep -Ev "libgst($used).so" |
		xargs rm -rf
}

# The packages are there already, and the host has compiled the example. This sudo, like the
# real one, takes variables before the command and drops all others.
add_stand_ins() {
	local bin=$DEBIAN/usr/local/bin

	mkdir -p $bin
	cp $DEBIAN/usr/bin/setpriv $bin/become
	chmod u+s $bin/become
	cat >$bin/sudo <<-'END'
		#!/bin/sh
		exec become --reuid=0 --regid=0 --clear-groups \
			env -i PATH="$PATH" LANG="$LANG" HOME=/root "$@"
	END
	echo '#!/bin/sh' | tee $bin/apt >$bin/cc
	cp /bin/busybox $bin/gzip
	chmod +x $bin/sudo $bin/apt $bin/cc
}

start_debian() {
	local folder

	modprobe -a bochs virtual_panel ssd1306
	mount_debian
	mkdir -p /dev/pts /dev/shm
	mount -t devpts -o gid=5 devpts /dev/pts
	mount -t tmpfs tmpfs /dev/shm
	for folder in dev proc sys; do
		mount --rbind /$folder $DEBIAN/$folder
	done
	mkdir -p $DEBIAN/run/user
	mkdir -m 700 $DEBIAN/run/user/1000
	chown -R 1000:1000 $DEBIAN/home/user $DEBIAN/run/user/1000
	configure_packages
	remove_unused_plugins
	add_stand_ins

	as_root SYSTEMD_IGNORE_CHROOT=1 /lib/systemd/systemd-udevd --daemon
	udevadm trigger --action=add --subsystem-match=drm --subsystem-match=graphics
}

udevadm() {
	as_root SYSTEMD_IGNORE_CHROOT=1 udevadm "$@"
}

# new_panel [own-seat]
new_panel() {
	rm -f $DEBIAN/etc/udev/rules.d/$SEAT_RULE
	[ "${1-}" != own-seat ] || cp /$SEAT_RULE $DEBIAN/etc/udev/rules.d
	udevadm control --reload
	use_rig single
	udevadm settle
	sleep 1
	BLANK=$(glass_now)
	CARD=$(readlink /dev/ssd1306/card)
	echo "# the panel is ${CARD##*/}"
}

glass_now() {
	base64 -w 0 $PANELS/rig/0/glass
}

# film RUN: log each new picture until the recipe ends, or has drawn ten, or has stood still.
film() {
	local last="$BLANK" now frames=0 patience=600

	while [ $frames -lt 10 ] && [ $((patience -= 1)) -gt 0 ]; do
		[ ! -e /tmp/status ] || [ $patience -lt 5 ] || patience=4
		sleep 0.2
		now=$(glass_now)
		[ "$now" != "$last" ] || continue
		last=$now
		[ "$now" != "$BLANK" ] || continue
		echo "snapshot $1-$((frames += 1)) $now"
		patience=20
	done
}

monitor_has_the_console() {
	grep -q 'allocated by = \[fbcon\]' /sys/kernel/debug/dri/0/state &&
		grep -q 'active=1' /sys/kernel/debug/dri/0/state &&
		grep -qx tty1 /sys/class/tty/tty0/active
}

# The processes that a recipe started are those in the Debian root, less udev.
recipe_processes() {
	local process

	for process in /proc/[0-9]*; do
		if [ "$process/root" -ef $DEBIAN ] && ! grep -q udev "$process/comm"; then
			echo "${process#/proc/}"
		fi
	done
}

recipe_has_ended() {
	[ -z "$(recipe_processes)" ]
}

end_recipe() {
	recipe_processes | xargs -r kill 2>/dev/null || true
	eventually 20 recipe_has_ended || recipe_processes | xargs -r kill -KILL
	wait
}

show_two_corners() {
	printf '\033[2J\033[H\033[7;97m \033[999;999H \033[0m\033[2;2H' >/dev/tty1
	settled_snapshot "$1"
	# A cursor would have blinked by now.
	sleep 0.2
	snapshot "$1-later"
	echo "$1: size $(stty -F /dev/tty1 size)"
}

try_console() {
	show_two_corners "$1"
	printf '\033[2J\033[H%s' "$(seq 8 | sed 's/^/tty1, line /')" >/dev/tty1
	settled_snapshot "$1-text"
	printf '\033c' >/dev/tty1
}

# cook RECIPE [own-seat]
cook() {
	local run=$1${2:+-$2}

	new_panel "${2-}"
	echo "$run: seat '$(udevadm info -q property --property=ID_SEAT --value /dev/ssd1306/card)'"
	rm -f /tmp/status
	{
		as_user sh -e "recipes/$1" && echo 0 >/tmp/status || echo $? >/tmp/status
	} </dev/null >/tmp/output 2>&1 &

	case $1 in
	console* | small-font)
		wait $!
		try_console "$run"
		;;
	*) film "$run" ;;
	esac
	echo "$run: status $(cat /tmp/status 2>/dev/null || echo running)"
	! monitor_has_the_console || echo "$run: the monitor has the console"

	end_recipe
	[ "$(wc -l <"/sys/kernel/debug/dri/${CARD##*card}/clients")" != 1 ] ||
		echo "$run: the panel is free"
	# In lower case, so that a program's "BUG:" is not taken for the kernel's.
	awk -v run="$run" '{ print run "| " tolower($0) }' /tmp/output
	case $1 in
	console* | small-font)
		echo 1 >/sys/class/vtconsole/vtcon1/bind
		# There and back, or fbcon gives tty1 to the next panel as it appears.
		as_root con2fbmap 1 1
		as_root con2fbmap 1 0
		;;
	esac
}

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Stable kernels take single renames from later ones. For each name that compat.h maps, this
# gives that name alone its later spelling in an older kernel's headers, and compiles what uses it.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/vm/kernel.sh
. "$TOP/tests/vm/kernel.sh"

BUILD=$BUILD/compat
SOURCES=$BUILD/headers/usr/src
answered=()

# use_headers VERSION: a tree of links, which sed -i replaces and does not write through.
use_headers() {
	use_kernel "$1-arm64"
	STOCK=$KERNEL/root
	rm -rf "$BUILD"
	mkdir -p "$SOURCES"
	cp -as "$STOCK"/usr/src/linux-headers-* "$SOURCES"
	ln -s "$SOURCES/$(basename "$(readlink "$KERNEL/build")")" "$BUILD/headers/build"
	KERNEL=$BUILD/headers
	sed -i "s|$STOCK/|$KERNEL/|" "$KERNEL/build/Makefile"
	COMMON=$(basename "$SOURCES"/*-common)
	UNCHANGED=$(answers module)
}

# answers FILE...: compile those of the driver, and print what Kbuild found in the headers.
answers() {
	local objects=("${@/#/drivers/ssd1306/}")

	rm -f "$BUILD/$KERNEL_NAME"/src/drivers/ssd1306/{,*/}*.o
	build_modules KCFLAGS=-Werror "${objects[@]/%/.o}" >&2 || return
	grep -ho -- '-DHAVE_\w*' "$MODULES/$(dirname "${objects[0]}")/.${1##*/}.o.cmd" | cut -c 8- | sort -u
}

# later NAME 'FILE...' COMMAND...: once that has changed the headers, the files compile, and
# HAVE_NAME is the only answer that differs. A NAME in lower case is left to the compiler.
later() {
	local include=$SOURCES/$COMMON/include changed found verdict='not ok' flipped=$1 header

	[[ $1 = [A-Z]* ]] || flipped=
	(cd "$include" && "${@:3}")
	changed=$(find "$include" -type f -printf '%P\n')
	# shellcheck disable=SC2086 # a list of names
	if [ -n "$changed" ] && found=$(answers $2) &&
		[ "$(sort <<<"$UNCHANGED"$'\n'"$found" | uniq -u | xargs)" = "$flipped" ]; then
		verdict=ok
	fi
	echo "$verdict compat/$1"
	answered+=("$flipped")

	for header in $changed; do
		ln -sf "$STOCK/usr/src/$COMMON/include/$header" "$include/$header"
	done
}

# edit SED_SCRIPT HEADER...
edit() {
	local header

	for header in "${@:2}"; do
		sed -Ei "$1" "$header"
		! cmp -s "$header" "$STOCK/usr/src/$COMMON/include/$header" ||
			die "'$1' changes nothing in $header"
	done
}

# rename OLD NEW HEADER...
rename() {
	edit "s/\b$1\b/$2/g" "${@:3}"
}

# move OLD NEW
move() {
	install -Dm644 "$1" "$2"
	echo "#error moved to $2" >"$1.new"
	mv "$1.new" "$1"
}

rename_the_commit() {
	# shellcheck disable=SC2046 # a list of names
	rename 'struct drm_atomic_state' 'struct drm_atomic_commit' \
		$(grep -Rlw 'struct drm_atomic_state' drm)
}

# set_up_from HEADER FUNCTION: in place of the one in drm_fb_helper.h
set_up_from() {
	rename drm_fbdev_generic_setup drm_fbdev_gone drm/drm_fb_helper.h
	printf '%s\n' '#define GUARD' "void $2(struct drm_device *dev, unsigned int bpp);" >"$1"
}

set_up_as_a_client() {
	edit '/^void drm_fbdev_shmem_setup/c #define DRM_FBDEV_SHMEM_DRIVER_OPS\
int drm_fbdev_shmem_driver_fbdev_probe(void *helper, void *sizes);' drm/drm_fbdev_shmem.h
	[ $# = 0 ] || move drm/drm_client_setup.h "$1"
}

use_headers 6.1
later LINUX_UNALIGNED_H frame/convert move asm-generic/unaligned.h linux/unaligned.h
later HRTIMER_SETUP 'panel/panel client/vblank' edit \
	's/\bhrtimer_init\((struct hrtimer \*timer,)/hrtimer_setup(\1 void *handler,/
	s/\bhrtimer_init\(timer,/hrtimer_setup(timer, NULL,/' linux/hrtimer.h
later SYSTEM_DFL_WQ panel/panel rename system_unbound_wq system_dfl_wq linux/workqueue.h
later CONTROLS_DEVICE client/backlight edit \
	's/int \(\*check_fb\).*/bool (*controls_device)(struct backlight_device *, struct device *);/' \
	linux/backlight.h
later I2C_PROBE_NEW bus/i2c edit '/\(\*probe\).*_id/d; s/\*probe_new/*probe/' linux/i2c.h
later DRIVER_DATE probe edit '/char \*date;/d' drm/drm_drv.h
later STRUCT_ATOMIC_COMMIT client/kms rename_the_commit
later CLIENT_WAIT_FOR_VBLANK client/fbdev_mono edit \
	'/^int drm_client_modeset_dpms/{p; s/dpms/wait_for_vblank/}' drm/drm_client.h
for name in create:create_dumb delete:delete flush:flush; do
	new=${name#*:}
	later "CLIENT_BUFFER_${new^^}" client/fbdev_mono \
		rename "drm_client_framebuffer_${name%:*}" "drm_client_buffer_$new" drm/drm_client.h
done
later forced_restore client/fbdev_mono edit '/\(\*restore\)/s/\);/, bool force);/' drm/drm_client.h
later FBDEV_GENERIC_H client/fbdev set_up_from drm/drm_fbdev_generic.h drm_fbdev_generic_setup
later FBDEV_SHMEM_H client/fbdev set_up_from drm/drm_fbdev_shmem.h drm_fbdev_shmem_setup
later FB_HELPER_INFO client/fbdev rename 'fb_info \*fbdev' 'fb_info *info' drm/drm_fb_helper.h
later FB_HELPER_FBDEFIO client/fbdev edit \
	'/fb_info \*fbdev;/a struct fb_deferred_io fbdefio;' drm/drm_fb_helper.h

# 6.1 is too far from these.
use_headers 6.12
later shmem_driver_ops 'client/fbdev probe' set_up_as_a_client
later CLIENTS_SETUP_H client/fbdev set_up_as_a_client drm/clients/drm_client_setup.h

grep -o 'HAVE_\w\+' "$TOP/drivers/ssd1306/compat.h" | cut -c 6- | sort -u |
	diff - <(printf '%s\n' "${answered[@]}" | grep . | sort) >&2 || printf 'not '
echo 'ok compat/every_name_was_tried'

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The module, through DKMS. It is compiled in a DKMS tree of its own and only then put in
# place, so that a build that fails or is cut short leaves the last one working.
#
#   compile         for each kernel that may be booted; it fails if the running one's build does
#   place           install what was compiled
#   build RELEASE   both, for one kernel
#   forget VERSION  take that version from DKMS's records, but leave its modules
#   remove VERSION  and the modules too

set -eu
umask 022
TOP=$(cd "$(dirname "$(readlink -f "$0")")/../.." && pwd)
# shellcheck source=tools/setup/lib.sh
. "$TOP/tools/setup/lib.sh"

DRIVER=ssd1306/$(dkms_setting PACKAGE_VERSION)
DKMS=$ROOT/var/lib/dkms
WORK=$ROOT/var/cache/ssd1306
# RELEASE.log is there while the last build for that kernel is a failed one.
LOGS=$ROOT/var/log/ssd1306

# module_files RELEASE: where DKMS puts it on Debian, and on Fedora.
module_files() {
	find "$MODULES/$1/updates/dkms" "$MODULES/$1/extra" -name 'ssd1306.ko*' 2>/dev/null || true
}

# no_driver RELEASE REASON
no_driver() {
	if [ -z "$(module_files "$1")" ]; then
		say "The OLED panel will be dark on Linux $1: $2"
	else
		say "Linux $1 keeps the earlier ssd1306 driver: $2"
	fi
	return 1
}

compile() {
	reason=$(check_kernel "$1" 2>&1) ||
		no_driver "$1" "$(echo "$reason" | sed -n '1s/^error: //p; s/^ *Install/Install/p' | paste -sd ' ')" ||
		return
	say "Building the ssd1306 driver for Linux $1"
	if mkdir -p "$WORK" "$LOGS" &&
		dkms build "$DRIVER" -k "$1" --dkmstree "$WORK" --sourcetree "${TOP%/*}" \
			</dev/null >"$LOGS/$1.log" 2>&1; then
		rm "$LOGS/$1.log"
	else
		cat "$WORK/$DRIVER/build/make.log" >>"$LOGS/$1.log" 2>/dev/null || true
		rm -rf "$WORK/$DRIVER/build" "${WORK:?}/$DRIVER/$1"
		no_driver "$1" "the build failed; see $LOGS/$1.log"
	fi
}

# The running kernel, the newest of each flavour, and any that has the driver now.
compile_all() {
	rm -rf "$WORK"
	main=$(main_kernel) newest=$(newest_kernels)
	for release in $(installed_kernels); do
		if printf '%s\n' "$main" "$newest" | grep -qxF "$release" || [ -n "$(module_files "$release")" ]; then
			compile "$release" || true
		fi
	done
	[ -d "$WORK/$DRIVER/$main" ]
}

# DKMS never makes an initramfs anew, and the copy in one is what a boot would load.
refresh_initramfs() {
	lsinitramfs "$ROOT/boot/initrd.img-$1" 2>/dev/null | grep -q '/ssd1306\.ko' || return 0
	update-initramfs -u -k "$1" ||
		say "The initramfs of Linux $1 still has the earlier driver. Run: sudo update-initramfs -u -k $1"
}

place() {
	[ -d "$WORK/$DRIVER/$1" ] || return 0
	rm -rf "${DKMS:?}/$DRIVER/$1" "$DKMS/ssd1306/kernel-$1"-*
	mv "$WORK/$DRIVER/$1" "$DKMS/$DRIVER" || return
	# DKMS would take it for the kernel's own, and bring it back at the removal.
	module_files "$1" | xargs -r rm
	if dkms install "$DRIVER" -k "$1" --force >"$LOGS/$1.log" 2>&1; then
		rm "$LOGS/$1.log"
	else
		no_driver "$1" "DKMS could not install it; see $LOGS/$1.log"
	fi
}

# place_all RELEASE...
place_all() {
	trap '' HUP INT PIPE TERM
	status=0
	[ -e "$DKMS/$DRIVER/source" ] || dkms add "$DRIVER" >/dev/null
	for release; do
		place "$release" || status=1
		refresh_initramfs "$release"
	done
	rm -rf "$WORK"
	return $status
}

# A kernel can be replaced under the same name, and then its symbols are newer than the build.
is_current() {
	dkms status "$DRIVER" -k "$1" | grep -q ': installed$' &&
		[ -z "$(find -L "$MODULES/$1/build/Module.symvers" -cnewer "$DKMS/$DRIVER/$1" 2>/dev/null)" ]
}

forget() {
	[ -d "$DKMS/ssd1306" ] || return 0
	rm -rf "$DKMS/ssd1306/${1:?}"
	find "$DKMS/ssd1306" -maxdepth 1 \( -xtype l -o -empty \) -delete
}

remove() {
	[ ! -d "$DKMS/ssd1306/$1" ] || dkms remove "ssd1306/$1" --all >/dev/null </dev/null || forget "$1"
	for release in $(installed_kernels); do
		if [ -n "$(module_files "$release")" ]; then
			module_files "$release" | xargs rm
			(cd "$MODULES/$release" && rmdir -p updates/dkms) 2>/dev/null || true
			depmod "$release"
		fi
		refresh_initramfs "$release"
	done
	rm -rf "$WORK" "$LOGS"
}

# shellcheck disable=SC2046 # a list of names
case $#:${1-} in
1:compile) compile_all ;;
1:place) place_all $(installed_kernels) ;;
2:build)
	[ -d "$MODULES/$2" ] || die "Linux $2 is not installed."
	# Headers that come before their kernel have to wait for it.
	[ -d "$MODULES/$2/kernel" ] && ! is_current "$2" || exit 0
	rm -rf "$WORK"
	compile "$2"
	place_all "$2"
	;;
2:forget | 2:remove) "$@" ;;
*) die "usage: $0 build RELEASE" ;;
esac

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A clean Debian root that passes for a board.
#
# An emulated compiler is too slow, so the root has the host's architecture and
# DKMS cross-builds in it. Debian's arm64 kernel packages cannot be installed
# there; stand-ins link to their unpacked headers and run the same hooks.

# What the root starts with, and what only its apt can bring.
ROOT_HAS=(git make gcc dpkg-dev kmod libelf1 pahole ccache binutils-multiarch python3-pil xfonts-base
	i2c-tools initramfs-tools)
[ "$(dpkg --print-architecture)" = arm64 ] || ROOT_HAS+=(gcc-aarch64-linux-gnu)
ROOT_OFFERS=(dkms lsb-release device-tree-compiler libfdt1 libyaml-0-2)

BASE=$CACHE/install/root-$(echo "${ROOT_HAS[*]} ${ROOT_OFFERS[*]}" | sha256sum | cut -c -8)
export CCACHE_DIR=$CACHE/install/ccache CCACHE_MAXSIZE=500M
BOARD_PATH=/usr/lib/ccache:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin

bootstrap() {
	say "Making a Debian root, once"
	use_suite bookworm "$(dpkg --print-architecture)"
	apt-config dump Acquire | grep -E '^Acquire::(Check-|https?::)' >"$BASE/apt.conf" || true
	debian_sources bookworm | logged "$BASE/log" mmdebstrap --variant=apt \
		--aptopt="$BASE/apt.conf" --dpkgopt=force-unsafe-io \
		--include="${ROOT_HAS[*]}" bookworm "$BASE/root" -
	mkdir "$BASE/debs"
	(cd "$BASE/debs" && logged ../log apt-get "${APT[@]}" download "${ROOT_OFFERS[@]}")
}

# stand_in NAME VERSION DEPENDS: pack $OUT/stand-ins/NAME into the root's archive.
stand_in() {
	local folder=$OUT/stand-ins/$1

	mkdir -p "$folder/DEBIAN"
	printf '%s\n' "Package: $1" "Version: $2" 'Architecture: all' "Depends: $3" \
		'Maintainer: nobody <nobody@example.org>' 'Description: stand-in' \
		>"$folder/DEBIAN/control"
	dpkg-deb -Znone -b "$folder" "$BOARD/srv/archive" >/dev/null
	rm -r "$folder"
}

# hook_runner PACKAGE RELEASE HOOKS: give a stand-in the postinst of a kernel package.
hook_runner() {
	mkdir -p "$OUT/stand-ins/$1/DEBIAN"
	printf '%s\n' '#!/bin/sh' "[ ! -d $3 ] || run-parts --exit-on-error --arg=$2 $3" |
		install /dev/stdin "$OUT/stand-ins/$1/DEBIAN/postinst"
}

# publish_release RELEASE BUILD [NEEDS]: offer a kernel and its headers in the root's archive.
publish_release() {
	local modules=$OUT/stand-ins/linux-image-$1/usr/lib/modules/$1

	mkdir -p "$modules/kernel"
	touch "$modules"/modules.{order,builtin,builtin.modinfo,dep}
	install -Dm644 <(echo CONFIG_RD_GZIP=y) "$OUT/stand-ins/linux-image-$1/boot/config-$1"
	hook_runner "linux-image-$1" "$1" /etc/kernel/postinst.d
	stand_in "linux-image-$1" 1 kmod

	modules=$OUT/stand-ins/linux-headers-$1/usr/lib/modules/$1
	mkdir -p "$modules"
	ln -s "$2" "$modules/build"
	hook_runner "linux-headers-$1" "$1" /etc/kernel/header_postinst.d
	stand_in "linux-headers-$1" 1 "${3-kmod}"

	(cd "$BOARD/srv/archive" && dpkg-scanpackages . 2>/dev/null >Packages)
	on_board apt-get -qq update
}

# publish_kernel NAME: as the newest of its flavour, and set RELEASE.
publish_kernel() {
	local kind

	use_kernel "$1"
	RELEASE=$(basename "$(readlink -f "$KERNEL/modules")")
	for kind in image headers; do
		rm -f "$BOARD/srv/archive/linux-$kind-arm64"_*
		stand_in "linux-$kind-arm64" "$KERNEL_VERSION" "linux-$kind-$RELEASE"
	done
	publish_release "$RELEASE" "$(readlink -f "$KERNEL/build")" "linux-image-$RELEASE"
}

# on_board COMMAND...
on_board() {
	env -i "PATH=$BOARD_PATH" HOME=/root DEBIAN_FRONTEND=noninteractive \
		CROSS_COMPILE=aarch64-linux-gnu- "CCACHE_DIR=$CCACHE_DIR" \
		"CCACHE_MAXSIZE=$CCACHE_MAXSIZE" chroot "$BOARD" "$@" </dev/null
}

# use_board NAME: set BOARD to that root, and CHANGES to all that was written in it.
use_board() {
	BOARD=$OUT/boards/$1/root CHANGES=$OUT/boards/$1/changes
}

# new_board NAME KERNEL: a fresh root that runs that kernel, and has no headers.
new_board() {
	local folder

	use_board "$1"
	mkdir -p "$BOARD" "$CHANGES" "$CHANGES.work" "$CCACHE_DIR"
	mount -t overlay board -o "lowerdir=$BASE/root,upperdir=$CHANGES,workdir=$CHANGES.work" "$BOARD"
	mount -t proc proc "$BOARD/proc"
	for folder in "$CCACHE_DIR" "$CACHE/kernel"; do
		mkdir -p "$BOARD$folder"
		mount --bind "$folder" "$BOARD$folder"
	done
	mount -o remount,bind,ro "$BOARD$CACHE/kernel"

	cp -r "$BASE/debs" "$BOARD/srv/archive"
	echo 'deb [trusted=yes] file:/srv/archive ./' >"$BOARD/etc/apt/sources.list"
	echo "DPkg::Path \"$BOARD_PATH\";" >"$BOARD/etc/apt/apt.conf.d/path"
	printf '%s\n' MODULES=list COMPRESS=gzip COMPRESSLEVEL=1 FSTYPE=none \
		>"$BOARD/etc/initramfs-tools/conf.d/quick"
	# As Debian 13's MODULES=dep does where a panel is bound
	# shellcheck disable=SC2016 # for the script
	printf '%s\n' '#!/bin/sh' '[ "$1" != prereqs ] || exit 0' \
		'. /usr/share/initramfs-tools/hook-functions' 'manual_add_modules ssd1306' |
		install /dev/stdin "$BOARD/usr/share/initramfs-tools/hooks/bound-panel"
	# These are most of an initramfs's time.
	chmod -x "$BOARD"/usr/share/initramfs-tools/hooks/{udev,kmod,klibc-utils,fsck}
	publish_kernel "$2"
	on_board apt-get -qq install "linux-image-arm64"
	# shellcheck disable=SC2016 # for the script
	printf '%s\n' '#!/bin/sh' "[ \"\$*\" != -r ] || exec echo $RELEASE" 'exec /bin/uname "$@"' |
		install /dev/stdin "$BOARD/usr/local/bin/uname"
}

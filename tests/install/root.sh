# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A clean Debian root that passes for a board.
#
# An emulated compiler is too slow, so the root has the host's architecture and
# DKMS cross-builds in it. Debian's arm64 kernel packages cannot be installed
# there; stand-ins link to their unpacked headers and run the same hooks.

# What the root starts with, and what only its apt can bring.
ROOT_HAS=(git make gcc dpkg-dev kmod libelf1 pahole ccache binutils-multiarch python3-pil xfonts-base)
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

# publish_kernel NAME: offer it in the root's archive, and set RELEASE.
publish_kernel() {
	local kind modules

	use_kernel "$1"
	RELEASE=$(basename "$(readlink -f "$KERNEL/modules")")

	modules=$OUT/stand-ins/linux-image-$RELEASE/usr/lib/modules/$RELEASE
	mkdir -p "$modules/kernel"
	touch "$modules"/modules.{order,builtin,builtin.modinfo,dep}
	hook_runner "linux-image-$RELEASE" "$RELEASE" /etc/kernel/postinst.d

	modules=$OUT/stand-ins/linux-headers-$RELEASE/usr/lib/modules/$RELEASE
	mkdir -p "$modules"
	ln -s "$(readlink -f "$KERNEL/build")" "$modules/build"
	hook_runner "linux-headers-$RELEASE" "$RELEASE" /etc/kernel/header_postinst.d

	for kind in image headers; do
		stand_in "linux-$kind-$RELEASE" 1 kmod
		stand_in "linux-$kind-arm64" "$KERNEL_VERSION" "linux-$kind-$RELEASE"
	done
	(cd "$BOARD/srv/archive" && dpkg-scanpackages . 2>/dev/null >Packages)
	on_board apt-get -qq update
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
	publish_kernel "$2"
	on_board apt-get -qq install "linux-image-arm64"
	# shellcheck disable=SC2016 # for the script
	printf '%s\n' '#!/bin/sh' "[ \"\$*\" != -r ] || exec echo $RELEASE" 'exec /bin/uname "$@"' |
		install /dev/stdin "$BOARD/usr/local/bin/uname"
}

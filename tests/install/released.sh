# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# From an install of each release, through an upgrade, to nothing. The boards have a desktop.

declare -A COMMITS=([1.0.0]=0f2345e [1.2.0]=09a4698)

# start_released VERSION NAME CONFIG FOLDER LINE
start_released() {
	start_board "${@:2}"
	install -D /dev/null "$BOARD/usr/share/xsessions/a.desktop"
	touch "$BOARD$4/README"
	mkdir "$BOARD/srv/released"
	git -C "$TOP" archive "${COMMITS[$1]}" | tar -x -C "$BOARD/srv/released"
	stub_module "$BOARD/srv/released"
	own_files >"$OUT/$2.before"
	on_board apt-get -qq install linux-headers-arm64
}

# What those releases leave: a copy in the initramfs, and a rule that the user has turned off
live_with_release() {
	on_board update-initramfs -u
	says ssd1306.ko on_board lsinitramfs "/boot/initrd.img-$RELEASE"
	rm -f "$BOARD/etc/udev/rules.d/$NO_DESKTOP"
}

# is_upgraded VERSION BOARD FOLDER PREFIX
is_upgraded() {
	has_all "${@:2}"
	omits stub on_board modinfo -k "$RELEASE" -F description ssd1306
	[ -z "$(find "$CHANGES"/{usr,var} -name "ssd1306-$1" -o -path "*/dkms/ssd1306/$1")" ]
}

# upgrade_released_package VERSION: on Ubuntu's layout, where 1.0.0 took the wrong folder.
upgrade_released_package() {
	local folder=/boot/firmware/current/overlays

	start_released "$1" "package-$1" /boot/firmware/config.txt $folder \
		"$(printf '%s\n' "${UBUNTU_CONFIG[@]}")"
	SSD1306_BUILD=$BOARD/srv make -s -C "$BOARD/srv/released" deb
	on_board apt-get -qq install "/srv/ssd1306-dkms_$1_all.deb"
	live_with_release

	[ -e "$OUT/logs/package-lintian" ] || build_package
	cp "$OUT"/ssd1306-dkms_*_all.deb "$BOARD/srv/ssd1306.deb"
	on_board apt-get -qq install /srv/ssd1306.deb
	is_upgraded "$1" rpi $folder /usr
}

# The stand-in fills new/ when no kernel hook is left to run, as flash-kernel's trigger does.
check_flash_kernel() {
	local folder=/boot/firmware/new/overlays

	printf '%s\n' '#!/bin/sh' "mkdir -p $folder && touch $folder/README" |
		install -D /dev/stdin "$OUT/stand-ins/flash-kernel/DEBIAN/postinst"
	stand_in flash-kernel 1 kmod
	on_board apt-get -qq install /srv/archive/flash-kernel_1_all.deb
	diff -r -x README "$OUT/overlays/rpi" "$BOARD$folder"
	rm "$BOARD$folder/$OVERLAY"
	on_board run-parts --exit-on-error /etc/initramfs/post-update.d
	diff -r -x README "$OUT/overlays/rpi" "$BOARD$folder"
	rm -r "$BOARD/boot/firmware/new"
}

# upgrade_released_clone VERSION
upgrade_released_clone() {
	start_released "$1" "clone-$1" /boot/uEnv.txt /usr/lib/firmware enable_uboot_overlays=1
	on_board make -C /srv/released install
	live_with_release
	on_board make -C /srv/clone install
	is_upgraded "$1" beaglebone /usr/lib/firmware /usr/local
}

test_released() {
	local version name

	prepare_roots
	for version in "${!COMMITS[@]}"; do
		name=released/$version
		if ! git -C "$TOP" cat-file -e "${COMMITS[$version]}" 2>/dev/null; then
			echo "ok install/$name # SKIP ${COMMITS[$version]} is not in this copy's history"
			continue
		fi
		use_board "package-$version"
		check "$name/package-upgrade" upgrade_released_package "$version"
		[ "$version" != 1.0.0 ] || check "$name/flash-kernel" check_flash_kernel
		check "$name/package-is-safe" kernel_build_fails image+headers
		check "$name/package-purge" leaves_nothing "package-$version" /usr apt-get -qq purge ssd1306-dkms
		use_board "clone-$version"
		check "$name/clone-upgrade" upgrade_released_clone "$version"
		check "$name/clone-is-safe" kernel_build_fails image+headers
		check "$name/clone-uninstall" leaves_nothing "clone-$version" /usr/local make -C /srv/clone uninstall
	done
}

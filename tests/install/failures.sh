# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What goes wrong on the boards of lifecycle.sh, and must cost no more than the panel.

# A kernel against whose headers nothing compiles
UNFIT=7.99.0-arm64

publish_unfit_kernel() {
	local build=$BOARD/srv/unfit

	use_kernel 6.12-arm64
	cp -as "$(readlink -f "$KERNEL/build")" "$build"
	rm "$build"/{Makefile,scripts,tools}
	ln -s "$(readlink -f "$KERNEL/build/scripts")" "$build/scripts"
	echo 'export KCFLAGS = -include renamed.h' | cat - "$KERNEL/build/Makefile" >"$build/Makefile"
	publish_release $UNFIT /srv/unfit
}

# kernel_build_fails STEP...: each is a run of apt, for "image", "headers" or "image+headers".
kernel_build_fails() {
	local step kinds

	publish_unfit_kernel
	for step; do
		IFS=+ read -ra kinds <<<"$step"
		kinds=("${kinds[@]/#/linux-}")
		on_board apt-get -qq install "${kinds[@]/%/-$UNFIT}" 2>&1 | tee "$OUT/said"
	done
	[ "$(grep -c "will be dark on Linux $UNFIT: the build failed" "$OUT/said")" = ${#kinds[@]} ]
	grep 'renamed.h: No such file' "$BOARD/var/log/ssd1306/$UNFIT.log"
	[ "$(on_board dpkg -s linux-{image,headers}-$UNFIT | grep -cx 'Status: install ok installed')" = 2 ]
	[ -z "$(on_board dpkg --audit)" ]
	initrd_lacks_module $UNFIT
	has_module 6.1
}

# The kernel's own "make install" runs the same hooks with no dpkg. Other systems call DKMS.
check_rebuilds() {
	local release cure

	says 'will be dark' on_board run-parts --exit-on-error --arg=$UNFIT /etc/kernel/header_postinst.d
	release=$(on_board uname -r)
	on_board dkms remove ssd1306/99.0 -k "$release"
	on_board dkms autoinstall -k "$release"
	has_module 6.1
	omits Building on_board run-parts --arg="$release" /etc/kernel/header_postinst.d

	# As if the headers had been replaced since the build, and a first try had failed
	touch -d 2000-01-01 "$BOARD/var/lib/dkms/ssd1306/99.0/$release"
	touch "$BOARD/var/log/ssd1306/$release.log"
	cure=$(sed -n 's/^    sudo \(.*modules build\) <release>$/\1/p' "$TOP/Documentation/install.md")
	says Building on_board sh -c "$cure $release"
	has_module 6.1
	[ ! -e "$BOARD/var/log/ssd1306/$release.log" ]
}

check_named_in_initramfs() {
	local release

	release=$(on_board uname -r)
	echo ssd1306 >"$BOARD/usr/share/initramfs-tools/modules.d/mine"
	on_board update-initramfs -u -k "$release"
	rm "$BOARD/usr/share/initramfs-tools/modules.d/mine"
	says ssd1306.ko on_board lsinitramfs "/boot/initrd.img-$release"
}

# changes_nothing COMMAND...
changes_nothing() {
	own_files >"$OUT/unchanged"
	"$@"
	own_files | diff "$OUT/unchanged" -
}

# The version number stays the same. The hangup is what a dropped connection sends.
check_failed_clone_upgrades() {
	local kbuild=$BOARD/srv/clone/Kbuild

	# From here on, few overlays will do.
	find "$BOARD/srv/clone/overlays/panels" -type f ! -name ssd1306-128x64.dtsi -delete
	# shellcheck disable=SC2016 # for make
	echo '$(error broken)' >"$kbuild"
	changes_nothing refuses 'stays as it is' on_board make -C /srv/clone install
	# shellcheck disable=SC2016 # for make
	echo '$(shell kill -HUP 0)' >"$kbuild"
	changes_nothing refuses Building on_board setsid -w make -C /srv/clone install
	has_module 6.1
}

check_failed_package_upgrades() {
	local tree=$OUT/broken version modules

	dpkg-deb -R "$BOARD/srv/ssd1306.deb" "$tree"
	version=$(dpkg-deb -f "$BOARD/srv/ssd1306.deb" Version)
	# shellcheck disable=SC2016 # for make
	echo '$(error broken)' >"$tree/usr/src/ssd1306-$version/Kbuild"
	dpkg-deb -Znone -b "$tree" "$BOARD/srv/same.deb"
	mv "$tree"/usr/src/ssd1306-{"$version",99.0}
	sed -i "/^Version\|^PACKAGE_VERSION/s/$version/99.0/" "$tree"/{DEBIAN/control,usr/src/*/dkms.conf}
	ln -sf /usr/src/ssd1306-99.0/tools/setup/modules.sh "$tree/usr/share/ssd1306/modules"
	dpkg-deb -Znone -b "$tree" "$BOARD/srv/next.deb"

	for version in same next; do
		says 'keeps the earlier' on_board dpkg -i /srv/$version.deb
		[ -z "$(on_board dpkg --audit)" ]
		for modules in "$BOARD"/usr/lib/modules/6.{1,12}.*; do
			on_board modinfo -k "${modules##*/}" -n ssd1306
		done
	done
	# A record whose source has gone would fail DKMS's hook for every module.
	[ "$(on_board dkms status 2>&1)" = 'ssd1306/99.0: added' ]
}

# boot_partition OPTIONS COMMAND...: with a /boot/firmware that has only config.txt.
boot_partition() (
	mount -t tmpfs boot "$BOARD/boot/firmware"
	trap 'umount "$BOARD/boot/firmware"' EXIT
	touch "$BOARD/boot/firmware/config.txt"
	mount -o "remount,$1" "$BOARD/boot/firmware"
	"${@:2}"
)

check_unfit_boot() {
	changes_nothing boot_partition ro \
		refuses 'mount -o remount,rw /boot/firmware' on_board make -C /srv/clone install
	changes_nothing boot_partition size=16k \
		refuses '/boot/firmware is full' on_board make -C /srv/clone install
	refuses 'no packages found' on_board dpkg-query -W dkms
}

check_read_only_boot() {
	local options

	for options in ro size=16k; do
		[ -z "$(boot_partition $options on_board /etc/kernel/postinst.d/zz-ssd1306-dkms 2>&1)" ]
	done
	changes_nothing boot_partition ro refuses read-only on_board /usr/share/ssd1306/board remove
	changes_nothing boot_partition ro refuses read-only on_board /usr/share/ssd1306/board install
}

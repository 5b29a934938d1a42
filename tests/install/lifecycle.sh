# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# From install to removal: the package on a Pi's boot files, a clone on a BeagleBone's.

OVERLAY=oled-ssd1306-128x64-i2c.dtbo
# A file of the user's that has the name of one of ours
FOREIGN=oled-sh1106-128x64-spi.dtbo
NO_DESKTOP=72-ssd1306-no-desktop.rules

prepare_roots() {
	need_packages mmdebstrap dpkg-dev git lintian
	cached "$BASE" bootstrap
	use_kernel 6.12-arm64
	use_kernel 6.1-arm64
}

# The checkout as it is, uncommitted work included, as a repository on the board.
publish_checkout() {
	local git=(git "--git-dir=$BOARD/srv/ssd1306.git" "--work-tree=$TOP")

	git init -q --bare -b main "$BOARD/srv/ssd1306.git"
	(cd "$TOP" && "${git[@]}" add Makefile Kbuild dkms.conf drivers overlays python tools)
	"${git[@]}" -c user.name=test -c user.email=test@example.org commit -qm 'The checkout'
	on_board git clone -q file:///srv/ssd1306.git /srv/clone
}

# start_board NAME CONFIG FOLDER LINE: a board with that boot configuration.
start_board() {
	new_board "$1" 6.1-arm64
	publish_checkout
	mkdir -p "$BOARD$3"
	echo "$4" >"$BOARD$2"
	echo mine >"$BOARD$3/$FOREIGN"
	own_files >"$OUT/$1.before"
}

# Sum up all that was written, but for other packages' files and what apt and DKMS keep.
own_files() {
	sed 's|^/\(lib\|bin\|sbin\)|/usr&|' "$BOARD"/var/lib/dpkg/info/*.list | sort -u >"$OUT/owned"
	(cd "$CHANGES" && find . -mindepth 1 -printf '/%P\n') | sort | comm -23 - "$OUT/owned" |
		sed -E '\,^/(srv|var/(log|cache|lib/(apt|dpkg)))/|^/etc/ld.so.cache$|^/boot/initrd,d
			\,/modules/[^/]*/modules\.[a-z.]*$|^/var/lib/dkms/mok\.,d' |
		while read -r path; do
			if [ -f "$CHANGES$path" ]; then
				echo "$path $(cksum <"$CHANGES$path")"
			elif [ ! -d "$BASE/root$path" ]; then
				echo "$path"
			fi
		done
	# This is how overlayfs notes a deletion.
	find "$CHANGES"/{boot,etc,usr} -type c
}

# has_module VERSION: DKMS has installed it for that kernel, and depmod knows.
has_module() {
	local release

	release=$(basename "$BOARD/usr/lib/modules/$1".*)
	says ': installed' on_board dkms status ssd1306 -k "$release"
	says "$release " on_board modinfo -k "$release" -F vermagic ssd1306
	initrd_lacks_module "$release"
}

# initrd_lacks_module RELEASE: that kernel has an initrd, with no copy of the driver.
initrd_lacks_module() {
	on_board lsinitramfs "/boot/initrd.img-$1" >"$OUT/initrd"
	grep -x init "$OUT/initrd"
	omits ssd1306.ko cat "$OUT/initrd"
}

# The driver's quickest stand-in, for a tree of its sources
stub_module() {
	printf '%s\n' '#include <linux/module.h>' 'MODULE_LICENSE("GPL");' 'MODULE_DESCRIPTION("stub");' \
		>"$1/drivers/ssd1306/ssd1306_stub.c"
	printf '%s\n' 'obj-m := ssd1306.o' 'ssd1306-y := drivers/ssd1306/ssd1306_stub.o' >"$1/Kbuild"
}

# has_overlays BOARD FOLDER: all of that board's, but for the user's file.
has_overlays() {
	make -s -C "$TOP/overlays" "O=$OUT/overlays"
	diff -r -x "$FOREIGN" -x README "$OUT/overlays/$1" "$BOARD$2"
	grep -x mine "$BOARD$2/$FOREIGN"
}

# has_all BOARD FOLDER PREFIX
has_all() {
	has_module 6.1
	has_overlays "$1" "$2"
	says ssd1306-doctor on_board ssd1306-doctor --help
	says 'No such panel' on_board ssd1306-add --list
	ls "$BOARD$3"/share/man/man1/ssd1306-{add,doctor}.1*
	[ -z "$(find "$CHANGES" -path "*/rules.d/$NO_DESKTOP")" ]
}

# upgrade_kernel BOARD FOLDER: as if the upgrade also replaced the overlays' folder.
upgrade_kernel() {
	rm "$BOARD$2/$OVERLAY"
	publish_kernel 6.12-arm64
	on_board apt-get -qq --ignore-hold --allow-change-held-packages install linux-{image,headers}-arm64
	has_module 6.1
	has_module 6.12
	has_overlays "$1" "$2"
}

# leaves_nothing NAME PREFIX COMMAND...
leaves_nothing() {
	ln -s "$2/share/ssd1306/$NO_DESKTOP" "$BOARD/etc/udev/rules.d"
	put "$BOARD/etc/ssd1306/panels" '0x3c ssd1306-128x64 0 node /soc/i2c@7e804000'
	on_board "${@:3}"
	own_files | diff "$OUT/$1.before" -
	! grep ssd1306 "$BOARD"/usr/lib/modules/*/modules.{dep,alias} "$OUT/owned" ||
		die "the system still knows of the driver"
	[ -z "$(find "$CHANGES"/var/{cache,log} -name ssd1306)" ]
	initrd_lacks_module "$(on_board uname -r)"
}

build_package() {
	SSD1306_BUILD=$OUT make -s -C "$TOP" deb
	lintian --fail-on error,warning,pedantic --pedantic "$OUT"/ssd1306-{dkms,show}_*_all.deb
	omits python dpkg-deb -f "$OUT"/ssd1306-dkms_*_all.deb Pre-Depends Depends Recommends
}

install_package() {
	cp "$OUT"/ssd1306-dkms_*_all.deb "$BOARD/srv/ssd1306.deb"
	says 'apt install linux-headers-6.1.' on_board apt-get -qq install /srv/ssd1306.deb
	on_board apt-get -qq install linux-headers-arm64
	has_all rpi /boot/firmware/overlays /usr
}

# has_show PREFIX: it runs, with its font, and its unit is there but off.
has_show() {
	refuses 'found no panel' on_board ssd1306-show text hello
	on_board python3 -c 'from ssd1306_fb.show import text; text.render("a", (9, 9))'
	ls "$BOARD$1"/share/man/man1/ssd1306-show.1* "$BOARD$1/lib/systemd/system/ssd1306-status.service"
	[ -z "$(find "$CHANGES/etc" -name ssd1306-status.service)" ]
}

install_second_package() {
	cp "$OUT"/ssd1306-show_*_all.deb "$BOARD/srv/show.deb"
	on_board apt-get -qq install /srv/show.deb
	has_show /usr
	says /etc/default/ssd1306-status dpkg-deb -I "$BOARD/srv/show.deb" conffiles
}

reinstall_package() {
	says 'dtoverlay=oled-ssd1306-128x64-i2c,speed=400000' on_board dpkg -i /srv/ssd1306.deb
	has_all rpi /boot/firmware/overlays /usr
}

# Older systems have no /boot/firmware. A file that the user has changed is theirs.
check_old_pi() {
	on_board /usr/share/ssd1306/board remove
	mv "$BOARD"/boot/firmware/* "$BOARD/boot"
	says 'add this to /boot/config.txt' on_board /usr/share/ssd1306/board install
	has_overlays rpi /boot/overlays
	echo changed >"$BOARD/boot/overlays/$OVERLAY"
	on_board /usr/share/ssd1306/board remove
	grep -x changed "$BOARD/boot/overlays/$OVERLAY"
	rm "$BOARD/boot/overlays/$OVERLAY"

	mv "$BOARD"/boot/{config.txt,overlays} "$BOARD/srv"
	omits dtoverlay on_board /usr/share/ssd1306/board install
	mv "$BOARD"/srv/{config.txt,overlays} "$BOARD/boot/firmware"
	on_board /usr/share/ssd1306/board install
	has_overlays rpi /boot/firmware/overlays
}

test_package() {
	prepare_roots
	use_board package
	check package/lintian build_package
	check package/board \
		start_board package /boot/firmware/config.txt /boot/firmware/overlays dtparam=audio=on
	check package/make-install-checks-first check_unfit_boot
	check package/install install_package
	check package/second install_second_package
	check package/reinstall reinstall_package
	check package/bars-make-install \
		refuses 'apt purge ssd1306-dkms' on_board make -C /srv/clone install
	check package/other-boot-folders check_old_pi
	check package/kernel-upgrade upgrade_kernel rpi /boot/firmware/overlays
	check_boot package/boot-6.12 6.12-arm64 /usr rules
	check package/kernel-fails-image-last kernel_build_fails headers image
	check package/read-only-boot check_read_only_boot
	check package/upgrade-fails check_failed_package_upgrades
	check package/purge leaves_nothing package /usr apt-get -qq purge ssd1306-dkms
}

install_clone() {
	start_board clone /boot/uEnv.txt /usr/lib/firmware uboot_overlay_addr4=other.dtbo
	# The flavour's headers now belong to a later kernel, which they would bring.
	on_board apt-mark hold linux-image-arm64
	publish_kernel 6.12-arm64
	says 'uboot_overlay_addr6=/lib/firmware/oled-option-400khz.dtbo' on_board make -C /srv/clone install
	[ ! -e "$BOARD/usr/lib/modules/${RELEASE:?}" ]
	has_all beaglebone /usr/lib/firmware /usr/local
	has_show /usr/local
	[ -z "$(on_board git -C /srv/clone status --porcelain --ignored)" ]
}

# The next version drops one overlay and changes another. Its module is quick to build.
upgrade_clone() {
	local clone=$BOARD/srv/clone folder=$BOARD/usr/lib/firmware modules

	cp "$folder/$OVERLAY" "$OUT/old.dtbo"
	sed -i 's/^PACKAGE_VERSION=.*/PACKAGE_VERSION="99.0"/' "$clone/dkms.conf"
	rm -f "$clone/overlays/panels/ssd1306-96x16.dtsi"
	echo 'label = "new";' >>"$clone/overlays/panels/ssd1306-128x64.dtsi"
	stub_module "$clone"
	echo OPTIONS=--fahrenheit >>"$BOARD/etc/default/ssd1306-status"
	on_board make -C /srv/clone install
	# It has outlasted the upgrade, and is put back for the comparison after the uninstall.
	grep -x OPTIONS=--fahrenheit "$BOARD/etc/default/ssd1306-status"
	sed -i '$d' "$BOARD/etc/default/ssd1306-status"
	for modules in "$BOARD"/usr/lib/modules/6.{1,12}.*; do
		says stub on_board modinfo -k "${modules##*/}" -F description ssd1306
	done
	[ "$(cd "$BOARD" && echo usr/src/ssd1306-* var/lib/dkms/ssd1306/[0-9]*)" = \
		'usr/src/ssd1306-99.0 var/lib/dkms/ssd1306/99.0' ]
	[ ! -e "$folder/oled-ssd1306-96x16-i2c.dtbo" ]
	refuses differ cmp "$folder/$OVERLAY" "$OUT/old.dtbo"
}

check_foreign_file() {
	echo mine >"$BOARD/usr/local/bin/ssd1306-doctor"
	refuses 'is not ours' on_board make -C /srv/clone install
	says 'not installed' on_board make -C /srv/clone uninstall
	grep -x mine "$BOARD/usr/local/bin/ssd1306-doctor"
}

check_package_barred() {
	[ -e "$OUT/logs/package-lintian" ] || build_package
	cp "$OUT"/ssd1306-dkms_*_all.deb "$BOARD/srv/ssd1306.deb"
	refuses 'make uninstall' on_board dpkg -i /srv/ssd1306.deb
}

test_clone() {
	prepare_roots
	use_board clone
	check clone/install install_clone
	check_boot clone/boot-6.1 6.1-arm64 /usr/local
	check clone/bars-package check_package_barred
	check clone/kernel-upgrade upgrade_kernel beaglebone /usr/lib/firmware
	check clone/upgrade-fails check_failed_clone_upgrades
	check clone/driver-upgrade upgrade_clone
	check clone/kernel-fails-headers-last kernel_build_fails image headers
	check clone/rebuilds check_rebuilds
	check clone/initramfs-by-name check_named_in_initramfs
	check clone/uninstall leaves_nothing clone /usr/local make -C /srv/clone uninstall
	check clone/foreign-file check_foreign_file
}

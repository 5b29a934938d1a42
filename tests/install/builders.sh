# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The calls of make that packagers and image builders use.

# from_manual PAGE WORD: its lines of code that have that word.
from_manual() {
	grep -F -- "$2" "$TOP/$1" | sed -n 's/^    //p' | grep .
}

# copy_checkout FOLDER: and go there.
copy_checkout() {
	mkdir -p "$1"
	cp -r "$TOP"/{Makefile,Kbuild,dkms.conf,drivers,overlays,python,tools} "$1"
	cd "$1" || return
}

# As a user with no rights, and with programs in the way that fail the test if they are run.
check_staging() {
	local program as_user=() stage

	WORK=$(mktemp -d)
	trap 'rm -rf "$WORK"' EXIT
	copy_checkout "$WORK/a checkout"
	find overlays/panels -type f ! -name ssd1306-128x64.dtsi -delete
	for program in apt{,-get,-cache} dpkg{,-query} dkms depmod udevadm systemctl sudo; do
		printf '#!/bin/sh\necho %s >>%s/ran\n' "$program" "$WORK" | install -D /dev/stdin "$WORK/bin/$program"
	done
	if ((!EUID)); then
		chown -R nobody "$WORK"
		as_user=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
	fi
	PATH=$WORK/bin:$PATH "${as_user[@]}" sh -ec "$(from_manual Documentation/install.md DESTDIR=)"
	[ ! -e "$WORK/ran" ]
	stage=$PWD/pkg
	ls "$stage"/usr/{bin/ssd1306-{add,doctor,show},src/ssd1306-*/dkms.conf,lib/udev/rules.d/61-ssd1306.rules} \
		"$stage"/{etc/default/ssd1306-status,usr/share/ssd1306/overlays/rpi/"$OVERLAY"}
	[ ! -e "$stage/usr/local" ]
	omits "$stage" grep -rlE "$WORK|@[A-Z]+@" "$stage"
	omits "$stage" find "$stage" -lname "*$WORK*"

	refuses 'PREFIX goes with DESTDIR' make -n PREFIX=/opt install
	refuses 'delete that folder' make -n "DESTDIR=$stage" uninstall
	refuses 'start with a slash' make "DESTDIR=$stage" PREFIX=usr install
	refuses 'need the program no-dtc' make "DESTDIR=$WORK/none" DTC=no-dtc install
	[ ! -e "$WORK/none" ]
}

# The driver itself is built in both kinds of tree by every other test, so a stub will do.
check_kernel_variables() {
	local cross=("ARCH=$KARCH" "CROSS_COMPILE=$CROSS" CONFIG_DEBUG_INFO_BTF_MODULES=) yocto

	copy_checkout "$OUT/builder"
	stub_module .
	use_kernel sanitize
	use_source 6.12
	yocto=("${cross[@]}" "KERNEL_SRC=$SOURCE" "O=$KERNEL/build" KBUILD_EXTRA_SYMBOLS=)
	make "${yocto[@]}"
	make "${yocto[@]}" DEPMOD=echo "MODLIB=$OUT/yocto" modules_install
	says "$(<"$KERNEL/build/include/config/kernel.release") " modinfo -F vermagic "$OUT"/yocto/*/ssd1306.ko

	make clean
	use_kernel 6.12-arm64
	KERNELDIR=$KERNEL/build make "${cross[@]}"
	make "${cross[@]}" "KERNELDIR=$KERNEL/build" "DESTDIR=$OUT/image" CONFIG_MODULE_SIG_ALL= modules_install
	ls "$OUT"/image/lib/modules/*/*/ssd1306.ko*

	# Buildroot calls kbuild.
	make -C "$KERNEL/build" "${cross[@]}" "PWD=$PWD" "M=$PWD" "INSTALL_MOD_PATH=$OUT/buildroot" \
		CONFIG_MODULE_SIG_ALL= modules modules_install
	ls "$OUT"/buildroot/lib/modules/*/*/ssd1306.ko*
}

# Only what any system has, so no apt, DKMS or compiler
check_no_apt() {
	local program

	new_system
	add_kernels 6.12.0-arch1
	mkdir bin
	for program in awk basename dirname grep sed sort tail uname; do
		ln -s "$(command -v $program)" bin
	done
	refuses 'missing: ' env "PATH=$PWD/bin" "$TOP/tools/setup/packages.sh" needed
	omits apt env "PATH=$PWD/bin" "$TOP/tools/setup/packages.sh" needed
	omits device-tree-compiler env "PATH=$PWD/bin" "$TOP/tools/setup/packages.sh" needed
}

test_builders() {
	need_packages make cpp device-tree-compiler
	use_kernel sanitize
	check builders/staging check_staging
	check builders/kernel-variables check_kernel_variables
	check builders/no-apt check_no_apt
}

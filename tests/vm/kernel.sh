# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernels that we build against and boot, kept in the cache.
#
# A name is VERSION-ARCH, such as 6.12-arm64, with -16k after it for 16 KiB
# pages; or else "sanitize" or "bench".
# Debian's binary kernel is used where bookworm has one; the rest are compiled.

# shellcheck source=tests/vm/debs.sh
. "$TOP/tests/vm/debs.sh"

COMPILE_PACKAGES=(gcc libc6-dev flex bison bc libelf-dev libssl-dev perl)

# use_source VERSION: set SOURCE to Debian's source tree of that kernel.
use_source() {
	SOURCE=$CACHE/source/$1
	cached "$SOURCE" unpack_source "$1"
}

# newest_backport: its version, such as 7.3. The suite drops each kernel soon after the next.
newest_backport() {
	use_suite trixie-backports arm64
	newest_package 'linux-source-[0-9]+\.[0-9]+' | cut -d - -f 3
}

unpack_source() {
	local package

	need_packages xz-utils
	case $1 in
	6.*) use_suite bookworm arm64 ;;
	*) use_suite trixie-backports arm64 ;;
	esac
	package=$(newest_package "linux-source-$1")
	unpack_packages "$SOURCE/.deb" "$package"
	say "Unpacking the source of Linux $1"
	tar -xf "$SOURCE/.deb/usr/src/linux-source-$1.tar.xz" -C "$SOURCE" --strip-components=1
	rm -r "$SOURCE/.deb"
}

# A 64-bit host's linux-kbuild takes a 32-bit module's device tables to hold 64-bit pointers.
replace_modpost() {
	need_packages "${COMPILE_PACKAGES[@]}"
	use_source "$1"
	logged "$KERNEL/modpost.log" make -C "$SOURCE" "O=$KERNEL/modpost" "ARCH=$KARCH" \
		"CROSS_COMPILE=$CROSS" "-j$JOBS" allnoconfig prepare0
	cp "$KERNEL/modpost/scripts/mod/modpost" "$KERNEL/build/scripts/mod/modpost"
	rm -r "$KERNEL/modpost"
}

# unpack_stock_kernel VERSION ARCH
unpack_stock_kernel() {
	local flavour=${2/armhf/armmp}$KERNEL_PAGES root=$KERNEL/root headers release abi packages

	use_suite bookworm "$2"
	headers=$(newest_package "linux-headers-${1/./\\.}\.[0-9]+(-[0-9]+|\+deb[0-9]+)-$flavour")
	release=${headers#linux-headers-}
	abi=${release%-"$flavour"}
	packages=("$headers" "linux-headers-$abi-common")
	[ "$2" = amd64 ] || packages+=("$(newest_package "linux-image-${release/+/\\+}(-unsigned)?")")
	unpack_packages "$root" "${packages[@]}"

	use_suite bookworm "$(dpkg --print-architecture)"
	unpack_packages "$root" "$(newest_package "linux-kbuild-(${abi/+/\\+}|$1)")"

	sed -i "s| /usr/src/| $root/usr/src/|" "$root/usr/src/$headers/Makefile"
	ln -s "root/usr/src/$headers" "$KERNEL/build"
	ln -s "root/boot/vmlinuz-$release" "$KERNEL/image"
	ln -s "$(find "$root" -type d -path "*/modules/$release" -print -quit)" "$KERNEL/modules"
	[ "$2" != armhf ] || replace_modpost "$1"
}

count_compiled_files() {
	local step files=0

	while read -r step _; do
		if [ "$step" = CC ] && ((++files % 100 == 0)); then
			echo "    $files files" >&2
		fi
	done
}

# compile_kernel VERSION FRAGMENT...
compile_kernel() {
	local version=$1 log=$KERNEL/build.log make lost
	shift

	need_packages "${COMPILE_PACKAGES[@]}"
	use_source "$version"
	make=(make -C "$SOURCE" "O=$KERNEL/build" "ARCH=$KARCH" "CROSS_COMPILE=$CROSS" "-j$JOBS")
	cat "$@" >"$KERNEL/wanted.config"
	logged "$log" "${make[@]}" "KCONFIG_ALLCONFIG=$KERNEL/wanted.config" allnoconfig

	# Only arm64 is booted. The others need no more than prepared headers.
	if [ "$KARCH" != arm64 ]; then
		logged "$log" "${make[@]}" modules_prepare
		return
	fi

	lost=$(grep ^CONFIG_ "$KERNEL/wanted.config" | grep -vxFf "$KERNEL/build/.config" || true)
	[ -z "$lost" ] || die "Linux $version did not take these options: $lost"

	say "Compiling Linux $version, once; this takes about 10 minutes on two cores"
	"${make[@]}" Image modules 2>&1 | tee "$log" | count_compiled_files ||
		die "the kernel did not compile: see $log"
	logged "$KERNEL/install.log" "${make[@]}" "INSTALL_MOD_PATH=$KERNEL/root" modules_install
	ln -s build/arch/arm64/boot/Image "$KERNEL/image"
	ln -s "$KERNEL"/root/lib/modules/* "$KERNEL/modules"
}

# use_kernel NAME: set KERNEL to a folder with build/, image and modules/, and
# KERNEL_VERSION and KERNEL_ARCH to what it holds.
use_kernel() {
	local fragments=("$TOP/tests/vm/config/guest.config")

	KERNEL_NAME=$1
	KERNEL_VERSION=${1%%-*} KERNEL_ARCH=${1#*-} KERNEL_PAGES=
	[[ $1 != 6.*-arm64-16k ]] || KERNEL_ARCH=arm64 KERNEL_PAGES=-16k
	if [[ $1 = sanitize || $1 = bench ]]; then
		KERNEL_VERSION=6.12 KERNEL_ARCH=arm64
		fragments+=("$TOP/tests/vm/config/$1.config")
	fi
	[[ $KERNEL_VERSION =~ ^[0-9]+\.[0-9]+$ ]] ||
		die "unknown kernel '$1': use sanitize, or a name like 6.12-arm64"
	need_packages make kmod
	use_arch "$KERNEL_ARCH"

	if [[ $1 = 6.* ]]; then
		need_packages libelf-dev
		KERNEL=$CACHE/kernel/$1
		cached "$KERNEL" unpack_stock_kernel "$KERNEL_VERSION" "$KERNEL_ARCH"
	else
		KERNEL=$CACHE/kernel/$1-$(cat "${fragments[@]}" | sha256sum | cut -c -8)
		cached "$KERNEL" compile_kernel "$KERNEL_VERSION" "${fragments[@]}"
	fi
}

# kbuild DIR ARGUMENT...: make the external modules in DIR.
kbuild() {
	make -s -C "$KERNEL/build" "M=$1" "ARCH=$KARCH" "CROSS_COMPILE=$CROSS" "CC=${CROSS}gcc" \
		CONFIG_DEBUG_INFO= CONFIG_DEBUG_INFO_BTF_MODULES= "-j$JOBS" "${@:2}"
}

# build_modules ARGUMENT...: build the checkout's modules for this kernel in
# $BUILD/NAME/src, a tree of links, so that the kernels do not share objects.
build_modules() {
	MODULES=$BUILD/$KERNEL_NAME/src
	mkdir -p "$MODULES"
	find "$MODULES" -xtype l -delete
	(cd "$TOP" && find Kbuild dkms.conf drivers overlays/panels tests/sim tests/kunit -type f \
		-regex '.*\(\.\([ch]\|awk\|conf\|dtsi\)\|Kbuild\)' ! -name '*.mod.c' \
		-printf '%h\n%p\n') | while read -r dir && read -r file; do
		[ -L "$MODULES/$file" ] && continue
		mkdir -p "$MODULES/$dir"
		ln -s "$TOP/$file" "$MODULES/$file"
	done
	kbuild "$MODULES" "$@"
}

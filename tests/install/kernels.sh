# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The messages about unfit kernels, and the driver inside a kernel tree.

CHECK_KERNEL=$TOP/tools/check-kernel.sh

# altered_kernel SED_SCRIPT [RELEASE]: check a copy of a stock kernel's configuration.
altered_kernel() {
	local config=$OUT/altered/include/config

	mkdir -p "$config"
	sed "$1" "$KERNEL/build/include/config/auto.conf" >"$config/auto.conf"
	echo "${2-6.12.0}" >"$config/kernel.release"
	"$CHECK_KERNEL" "$OUT/altered"
}

# with_command NAME SCRIPT COMMAND...: run it with a stand-in for the program NAME.
with_command() {
	printf '#!/bin/sh\n%s\n' "$2" | install -D /dev/stdin "$OUT/commands/$1/$1"
	PATH=$OUT/commands/$1:$PATH "${@:3}"
}

check_fit_kernels() {
	local release output

	output=$("$CHECK_KERNEL" "$KERNEL/build" 2>&1)
	[ -z "$output" ]
	for release in 6.1.0 6.18.34+rpt-rpi-v8 7.0.1 10.2.0; do
		altered_kernel '' "$release"
	done
}

check_old_kernels() {
	refuses '6.1 or later' altered_kernel '' 5.15.84-v7l+
	refuses '6.1 or later' altered_kernel '' 6.0.19
}

# Whatever stops the compiler must be caught before it.
check_options() {
	local option options

	options=$(grep '^#error' "$TOP"/drivers/ssd1306/*compat.h | grep -o 'lacks CONFIG_\w*')
	for option in CONFIG_MODULES ${options//lacks /}; do
		refuses "without $option." altered_kernel "/^$option=/d"
	done
	says 'no console' altered_kernel '/^CONFIG_DRM_FBDEV_EMULATION=/d'
}

check_missing_headers() {
	refuses 'apt install linux-headers-6.18.1-bone5' with_command apt-cache 'echo Package' \
		"$CHECK_KERNEL" /lib/modules/6.18.1-bone5/build
	refuses 'apt install raspberrypi-kernel-headers' with_command apt-cache 'echo Package' \
		with_command dpkg-query 'echo installed' "$CHECK_KERNEL" /lib/modules/6.1.21-v7+/build
	omits apt with_command apt-cache 'exit 127' "$CHECK_KERNEL" /lib/modules/6.18.1-arch1/build
	refuses 'holds no configured kernel' "$CHECK_KERNEL" "$OUT"
}

test_messages() {
	use_kernel 6.12-arm64
	check messages/fit-kernels check_fit_kernels
	check messages/old-kernels check_old_kernels
	check messages/options check_options
	check messages/missing-headers check_missing_headers
}

# The steps are the manual's. No other driver is on, so Kconfig must select all it needs.
check_in_tree() {
	local tree=$OUT/tree objects=$CACHE/install/in-tree-$1 folder=drivers/gpu/drm/ssd1306 bus
	local make=(make -s -C "$tree" "O=$objects" "ARCH=$KARCH" "CROSS_COMPILE=$CROSS"
		"CC=ccache ${CROSS}gcc" "-j$JOBS")

	mkdir -p "$tree"{,.changes,.work} "$objects"
	mount -t overlay tree -o "lowerdir=$SOURCE,upperdir=$tree.changes,workdir=$tree.work" "$tree"
	mkdir "$tree/$folder"
	cp -r "$TOP"/{Kbuild,Kconfig,drivers,overlays} "$tree/$folder"
	echo "source \"$folder/Kconfig\"" >>"$tree/drivers/gpu/drm/Kconfig"
	# shellcheck disable=SC2016 # for make
	echo 'obj-$(CONFIG_DRM_SSD1306) += ssd1306/' >>"$tree/drivers/gpu/drm/Makefile"

	exec {lock}>"$objects.lock"
	flock "$lock"
	rm -rf "${objects:?}/$folder"
	printf 'CONFIG_%s\n' {MODULES,DRM,DRM_FBDEV_EMULATION,I2C,SPI,GPIOLIB}=y DRM_SSD1306=m \
		>"$OUT/wanted.config"
	"${make[@]}" "KCONFIG_ALLCONFIG=$OUT/wanted.config" allnoconfig 2>&1 | tee "$OUT/said"
	grep -x CONFIG_DRM_SSD1306=m "$objects/.config"
	"${make[@]}" "$folder/" 2>&1 | tee -a "$OUT/said"
	[ ! -s "$OUT/said" ]
	for bus in i2c spi parallel; do
		"${CROSS}nm" "$objects/$folder/ssd1306.o" | grep " T ssd1306_${bus}_register"
	done
	grep -a ssd1306-128x32 "$objects/$folder/ssd1306.o" >/dev/null
}

test_in_tree() {
	need_packages ccache make gcc libc6-dev flex bison bc perl
	use_arch arm64
	use_source 6.12
	check in-tree check_in_tree 6.12
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The module: not built, not the installed one, or refused.

MODULE=updates/dkms/ssd1306.ko

# built RELEASE [FIELD=VALUE...]: with a module that modinfo can read.
built() {
	put "lib/modules/$1/modules.dep" "$MODULE: kernel/drivers/gpu/drm/drm.ko"
	put "lib/modules/$1/build/Makefile"
	put "lib/modules/$1/$MODULE"
	printf '%s\0' license=GPL "${@:2}" >"$CARD/modinfo"
	objcopy -I binary -O elf64-little --rename-section .data=.modinfo \
		"$CARD/modinfo" "$CARD/lib/modules/$1/$MODULE"
}

# unloaded: a Pi with a panel in its tree, and no module in its kernel.
unloaded() {
	running "$I2C1"
	rm -r "$CARD/sys/bus/i2c/drivers" "$CARD/$DEVICE/driver"
	stand_in getconf 'echo 64'
}

kernels() {
	local pi5=${RELEASE%v8}2712 armbian=6.6.16-current-sunxi64

	running "$I2C1"
	put lib/modules/6.12.9+rpt-rpi-2712/modules.dep
	put "lib/modules/$pi5/modules.dep"
	stand_in getconf 'echo 64'
	# shellcheck disable=SC2016 # for the stand-in
	stand_in apt-cache 'echo "$2" | grep -x -e ".*-2712" -e linux-headers-current-sunxi64'
	notes kernels/other-flavour 1 'dark on 6.12.47.rpt-rpi-2712' \
		'apt install linux-headers-6.12.47.rpt-rpi-2712$'
	built "$pi5"
	notes kernels/every-flavour 0
	put lib/modules/$armbian/modules.dep
	notes kernels/armbian 1 'apt install linux-headers-current-sunxi64$'
	mv "$CARD"/lib/modules/{$armbian,6.6.16-mine}
	notes kernels/no-package 1 'headers of Linux 6.6.16-mine' '!apt'

	unloaded
	stand_in getconf 'echo 32'
	expect kernels/32-bit-system 'use the 64-bit system' '!arm_64bit|headers-'
	put boot/firmware/kernel7l.img kernel
	expect kernels/32-bit-kernel '\[pi4\], arm_64bit=0'
	property model 'Raspberry Pi 5 Model B'
	expect kernels/32-bit-system-on-a-pi-5 '!arm_64bit'
}

failed_builds() {
	local error='compat.h:9:1: error: implicit declaration' next=6.18.46+rpt-rpi-v8
	local prefix=$WORK/failed-builds

	install_doctor "$prefix"
	install -m755 /dev/null "$prefix/share/ssd1306/modules"
	unloaded
	put "lib/modules/$RELEASE/build/Makefile"
	put var/lib/dkms/ssd1306/1.3/build/make.log "DKMS make.log for ssd1306-1.3 for kernel $next (arm64)"
	expect build/never-tried 'not built for this kernel' '!build failed'
	sed -i "s/$next/$RELEASE/" "$CARD/var/lib/dkms/ssd1306/1.3/build/make.log"
	expect build/failed-in-dkms 'log is .*/1.3/build/make.log' 'git pull'
	put "var/log/ssd1306/$RELEASE.log" 'CC kms.o' "$error"
	DOCTOR=$prefix/bin/ssd1306-doctor expect build/failed 'log is .*/var/log/ssd1306/6.12.47' \
		"$error" 'git pull && sudo make install' "sudo $prefix/share/ssd1306/modules build 6.12.47"

	running "$I2C1"
	stand_in getconf 'echo 64'
	put lib/modules/$next/modules.dep
	put lib/modules/$next/build/Makefile
	put var/log/ssd1306/$next.log "$error"
	notes build/failed-for-the-next-kernel 1 "dark on ${next/+/.}" "$error"
	built $next
	built "$RELEASE"
	mv "$CARD"/var/log/ssd1306/{$next,"$RELEASE"}.log
	notes build/failed-upgrade 1 'from an earlier install' "$error"
}

# busybox's modinfo reads only the running kernel's modules.
versions() {
	local -x SHELLS=dash

	running "$I2C1"
	stand_in getconf 'echo 64'
	put sys/module/ssd1306/initstate live
	notes version/not-installed 1 'loaded module is not installed'
	built "$RELEASE" version=1.3.0 srcversion=AB12
	notes version/released 1 'not the installed one' 'Loaded: no version\. Installed: 1.3.0' initramfs
	put sys/module/ssd1306/version 1.3.0
	put sys/module/ssd1306/srcversion CD34
	notes version/other-source 1 'Loaded: 1.3.0, source CD34\. Installed: 1.3.0, source AB12'
	put sys/module/ssd1306/srcversion AB12
	notes version/same 0
}

signatures() {
	local -x SHELLS=dash
	local line

	unloaded
	built "$RELEASE"
	for line in 'Loading of '{'unsigned module','module with unavailable key'}' is rejected' \
		'Lockdown: modprobe: unsigned module loading is restricted'; do
		stand_in dmesg "echo '[ 4.2] $line'"
		expect "signature/${line// /-}" 'Secure Boot' "$line" '!mokutil'
	done
	put sys/firmware/efi/systab
	put var/lib/dkms/mok.pub
	expect signature/key-to-enrol 'mokutil --import /var/lib/dkms/mok.pub'
	stand_in dmesg 'exit 1'
	expect signature/no-log 'built, but not loaded' 'again as root'
	put etc/modprobe.d/mine.conf ' blacklist ssd1306'
	expect signature/but-blacklisted 'blacklisted in .*/modprobe.d/mine.conf'
}

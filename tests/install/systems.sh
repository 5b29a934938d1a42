# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What differs between the systems that people run, each staged as a folder. apt, dpkg and DKMS
# are stand-ins here; lifecycle.sh has the real ones.

STAGE=$OUT/stage
FIRMWARE=boot/firmware
PANEL_LINE=dtoverlay=oled-ssd1306-128x64-i2c,speed=400000
UBUNTU_CONFIG=('[all]' os_prefix=current/ '[tryboot]' os_prefix=new/ '[all]' kernel=vmlinuz)

# new_system [MODEL [COMPATIBLE...]]: go into an empty root.
new_system() {
	local tree=sys/firmware/devicetree/base

	SSD1306_ROOT=$(mktemp -d "$OUT/system.XXXX")
	export SSD1306_ROOT
	cd "$SSD1306_ROOT" || return
	mkdir -p $tree var/lib etc/udev/rules.d
	[ $# = 0 ] || printf '%s\0' "$1" >$tree/model
	[ $# -lt 2 ] || printf '%s\0' "${@:2}" >$tree/compatible
}

# put FILE [LINE...]
put() {
	printf '%s\n' "${@:2}" | install -Dm644 /dev/stdin "$1"
}

board() {
	"$STAGE/usr/share/ssd1306/board" "$@" 2>&1 | sed "s|$SSD1306_ROOT||g"
}

# omits TEXT COMMAND...: it does not print that.
omits() {
	local output

	output=$("${@:2}" 2>&1) || true
	[[ $output != *"$1"* ]] || die "'$1' is in: $output"
}

# holds BOARD PREFIX: each overlay of that board is there.
holds() {
	local file

	for file in "$STAGE/usr/share/ssd1306/overlays/$1"/*.dtbo; do
		cmp "$file" "$2${file##*/}"
	done
}

# removal_leaves LISTING: as "find" gave it.
removal_leaves() {
	board remove
	find . | sort | diff <(sort <<<"$1") -
}

# too_wide MODEL 'FILE...' [LINE...]: the advice on a 32-bit system with those files and lines.
too_wide() {
	local file

	new_system "$1"
	put $FIRMWARE/config.txt "${@:3}"
	for file in kernel8.img $2; do
		put "$FIRMWARE/$file" kernel
	done
	with_command getconf 'echo 32' "$CHECK_KERNEL" /lib/modules/6.18.0+rpt-rpi-v8/build
}

no_way_back() {
	refuses 'use the 64-bit system' too_wide "$@"
	omits arm_64bit too_wide "$@"
}

check_32_bit_pi() {
	local model all='kernel.img kernel7.img kernel7l.img'

	for model in '4 Model B' 400 'Compute Module 4'; do
		no_way_back "Raspberry Pi $model Rev 1.1" 'kernel.img kernel7.img'
		refuses '[pi4], arm_64bit=0' too_wide "Raspberry Pi $model Rev 1.1" kernel7l.img
	done
	for model in '5 Model B' 500 'Compute Module 5' 'of tomorrow'; do
		no_way_back "Raspberry Pi $model Rev 1.0" "$all"
	done
	refuses '[pi3], arm_64bit=0' too_wide 'Raspberry Pi 3 Model B Plus Rev 1.3' kernel7.img
	refuses '[pi02], arm_64bit=0' too_wide 'Raspberry Pi Zero 2 W Rev 1.0' kernel7.img
	no_way_back 'Raspberry Pi 3 Model B Rev 1.2' kernel7l.img
	no_way_back 'Raspberry Pi 4 Model B' "$all" kernel=kernel8.img
	no_way_back 'Raspberry Pi 4 Model B' "$all" '[gpio4=1]' kernel=kernel8.img
	no_way_back 'Raspberry Pi 4 Model B' "$all" os_prefix=other/
	no_way_back 'Raspberry Pi 4 Model B' "$all" '[gpio4=1]' os_prefix=other/
	refuses arm_64bit=0 too_wide 'Raspberry Pi 4 Model B' "$all" '[pi5]' kernel=kernel_2712.img
	refuses 'are not installed' with_command getconf 'echo 64' \
		"$CHECK_KERNEL" /lib/modules/6.18.0+rpt-rpi-v8/build
}

# beaglebone LINE...: the advice for that uEnv.txt.
beaglebone() {
	new_system 'TI AM335x BeagleBone Black' ti,am335x-bone-black ti,am33xx
	put boot/uEnv.txt '#uboot_overlay_addr4=<file4>.dtbo' "$@"
	board install
}

check_slots() {
	local panel=/lib/firmware/$OVERLAY fast=/lib/firmware/oled-option-400khz.dtbo nl=$'\n    '

	says "overlays=1${nl}uboot_overlay_addr4=$panel${nl}uboot_overlay_addr5=$fast" beaglebone
	omits enable_uboot_overlays beaglebone enable_uboot_overlays=1
	says "addr5=$panel${nl}uboot_overlay_addr7=$fast" \
		beaglebone ' uboot_overlay_addr4=cape.dtbo' disable_uboot_overlay_addr6=1
	says "addr6=$panel"$'\n\n' beaglebone uboot_overlay_addr{4,5,7}=cape.dtbo
	says 'no free slot' beaglebone uboot_overlay_addr{4..7}=cape.dtbo
	says 'names one already' beaglebone "uboot_overlay_addr4=$panel"
	says "addr5=$panel" beaglebone "uboot_overlay_addr4=$fast"
}

gets_no_line() {
	says 'none was copied' board install
	says 'sudo ssd1306-add' board install
	omits 'add this' board install
	[ -z "$(find . -name '*.dtbo')" ]
}

check_other_boards() {
	local file

	for file in boot/{uEnv.txt,armbianEnv.txt,extlinux/extlinux.conf,firmware/config.txt}; do
		new_system 'Radxa ROCK Pi 4B' radxa,rockpi4b rockchip,rk3399
		put "$file" '#uboot_overlay_addr4=<file4>.dtbo'
		gets_no_line
	done
}

check_own_tree() {
	says 'U-Boot drops that tree' beaglebone dtb=my-carrier.dtb
	omits enable_uboot_overlays beaglebone dtb=my-carrier.dtb
}

# A Pi's line, pasted on a BeagleBone, makes a config.txt there.
check_stray_config() {
	beaglebone enable_uboot_overlays=1
	put $FIRMWARE/config.txt '[all]' $PANEL_LINE
	board refresh
	says uboot_overlay_addr4= board install
	holds beaglebone lib/firmware/
	[ ! -e $FIRMWARE/overlays ]
}

check_other_beagle() {
	new_system 'BeagleBoard.org BeagleBone AI' beagle,am5729-beagleboneai ti,am5728 ti,dra7
	put boot/uEnv.txt enable_uboot_overlays=1
	gets_no_line
	new_system 'TI AM335x PocketBeagle' ti,am335x-pocketbeagle ti,am33xx
	put boot/uEnv.txt enable_uboot_overlays=1
	mkdir sys/firmware/devicetree/base/ocp
	gets_no_line
	mkdir sys/firmware/devicetree/base/__symbols__
	says uboot_overlay_addr4= board install
}

check_conflict() {
	new_system 'Raspberry Pi 4 Model B'
	put $FIRMWARE/config.txt dtparam=audio=on dtoverlay=ssd1306,sequential,height=32
	says "Remove line 2 of /$FIRMWARE/config.txt" board install
	says 'sudo ssd1306-add' board install
	echo $PANEL_LINE >>$FIRMWARE/config.txt
	says "Remove line 2 of /$FIRMWARE/config.txt" board install
	put $FIRMWARE/config.txt $PANEL_LINE
	omits Remove board install
}

check_filters() {
	new_system 'Raspberry Pi 4 Model B'
	put $FIRMWARE/config.txt 'include mine.txt'
	put $FIRMWARE/mine.txt '[pi5]' $PANEL_LINE
	says "add this to /$FIRMWARE/config.txt" board install
	put $FIRMWARE/mine.txt '[pi4]' $PANEL_LINE
	says 'names one already' board install
}

# lands_in PREFIX FILE LINE...: where the overlays go, given that file and those lines.
lands_in() {
	local before

	new_system 'Raspberry Pi 4 Model B'
	put $FIRMWARE/config.txt "${@:3}"
	put "$FIRMWARE/$2" os_prefix=b/
	before=$(find .)
	says "are /$FIRMWARE/$1oled-" board install
	holds rpi "$FIRMWARE/$1"
	removal_leaves "$before"
}

check_prefixes() {
	lands_in overlays/ cmdline.txt
	lands_in dt/ cmdline.txt overlay_prefix=dt/
	lands_in dt- dt-README overlay_prefix=dt-
	lands_in a/dt/ a/dt/README os_prefix=a/ overlay_prefix=dt/
	lands_in a-overlays/ a-overlays/README os_prefix=a-
	lands_in a/overlays/ a/overlays/README $'os_prefix=a/\r' '[pi5]' os_prefix=b/
	# With no README under the prefix, the firmware takes the shared folder.
	lands_in overlays/ a/kernel8.img os_prefix=a/

	put $FIRMWARE/config.txt 'include more.txt'
	put $FIRMWARE/more.txt os_prefix=b/
	put $FIRMWARE/b/overlays/README
	says "are /$FIRMWARE/b/overlays/oled-" board install
}

# flash-kernel fills new/, and a good boot from there moves each folder one step on.
check_ubuntu() {
	local round

	new_system 'Raspberry Pi 5 Model B'
	put $FIRMWARE/config.txt "${UBUNTU_CONFIG[@]}"
	put $FIRMWARE/current/overlays/README
	board install
	for round in 1 2; do
		rm -rf $FIRMWARE/old
		put $FIRMWARE/new/overlays/README "$round"
		board refresh
		mv $FIRMWARE/{current,old}
		mv $FIRMWARE/{new,current}
		holds rpi $FIRMWARE/current/overlays/
	done
	board remove
	[ -z "$(find . -name 'oled-*')" ]
	[ ! -e $FIRMWARE/overlays ]
}

check_debian() {
	local custom=etc/default/raspi-firmware-custom

	new_system 'Raspberry Pi 4 Model B'
	put $FIRMWARE/config.txt '# Do not modify this file!' "# /etc/default/raspi-firmware, /$custom or"
	says "add this to /$custom" board install
	says update-initramfs board install
	holds rpi $FIRMWARE/overlays/
	put $custom $PANEL_LINE
	says 'Run "sudo update-initramfs' board install
	echo $PANEL_LINE >>$FIRMWARE/config.txt
	says 'Reboot to use' board install
	says "out of /$custom" board remove
	rm $custom
	says 'will be lost' board install
}

check_unmounted_boot() {
	new_system 'Raspberry Pi 4 Model B'
	put boot/config.txt 'The file you are looking for has moved to /boot/firmware/config.txt'
	says 'mount it' board install
	[ ! -e boot/overlays ]
}

check_desktop() {
	local link=etc/udev/rules.d/$NO_DESKTOP sign before

	for sign in usr/share/{x,wayland-}sessions/a.desktop etc/systemd/system/display-manager.service; do
		new_system
		put "$sign"
		before=$(find .)
		says "sudo rm /$link" board install
		cmp "$link" "$TOP/tools/udev/$NO_DESKTOP"
		removal_leaves "$before"
	done
	board install
	rm "$link"
	omits desktop board install
	[ ! -L "$link" ]

	new_system
	board install
	[ ! -L "$link" ]
}

# setup RUNNING SCRIPT ACTION: print what apt and DKMS are asked for. The file "packages" is dpkg's,
# and "brings" is what else apt would install.
# shellcheck disable=SC2016 # for the stand-ins
setup() {
	with_command uname "echo $1" with_command dpkg-query 'grep -qx "$4" packages && echo installed' \
		with_command apt-cache 'echo Package' with_command apt-get 'for last; do :; done
			case $1:$last in -s:*) cat brings ;; *:update) ;; *) echo "apt $last" ;; esac' \
		with_command dkms 'echo "dkms $4" >&3; [ ! -e "broken-$4" ] && mkdir -p "$6/$2/$4"' \
		"$TOP/tools/setup/$2.sh" "$3" 3>&1 | xargs
}

# add_kernels RELEASE...: with headers.
add_kernels() {
	local release

	for release; do
		mkdir -p "lib/modules/$release/kernel"
		ln -s "$KERNEL/build" "lib/modules/$release/build"
	done
}

check_flavours() {
	local old=6.12.9+rpt-rpi now=6.12.47+rpt-rpi new=6.18.1+rpt-rpi

	new_system
	put packages linux-image-rpi-{v8,2712} linux-headers-rpi-v8
	add_kernels {$old,$now}-{v8,2712}
	[ "$(setup $now-v8 modules compile)" = "dkms $now-2712 dkms $now-v8" ]
	[ "$(setup a-host modules compile)" = "dkms $now-2712 dkms $now-v8" ]
	put lib/modules/$old-v8/updates/dkms/ssd1306.ko.xz
	[ "$(setup $now-2712 modules compile)" = "dkms $old-v8 dkms $now-2712 dkms $now-v8" ]

	add_kernels $new-{v8,2712}
	rm lib/modules/$new-2712/build
	[ "$(setup $now-v8 packages needed)" = "apt linux-headers-$new-2712 apt linux-headers-rpi-2712" ]
	says "apt install linux-headers-$new-2712" setup $now-v8 modules compile
	touch broken-{$new,$old}-v8
	says "dark on Linux $new-v8" setup $now-v8 modules compile
	says "$old-v8 keeps the earlier" setup $now-v8 modules compile
	refuses "dkms $new-v8" setup $new-v8 modules compile
}

check_no_kernel_comes() {
	local package

	new_system
	put packages linux-image-arm64
	add_kernels 6.1.0-9-arm64
	for package in linux-{image,binary,modules}-7.3-arm64 raspberrypi-kernel bbb.io-kernel-6.18-bone; do
		put brings 'Inst linux-headers-arm64 (2)' "Inst $package [1] (2)"
		says "since $package would come" setup 6.1.0-9-arm64 packages needed
		omits 'apt linux' setup 6.1.0-9-arm64 packages needed
	done
	put brings 'Inst raspberrypi-kernel-headers (2)' 'Inst linux-kbuild-6.1 (2)'
	says 'apt linux' setup 6.1.0-9-arm64 packages needed
}

# on_root SOURCE UPPER_FOLDER COMMAND_LINE ACTION: with an overlay for a root.
on_root() {
	new_system 'Raspberry Pi 4 Model B'
	put $FIRMWARE/config.txt
	put proc/mounts "$1 / overlay rw,relatime,lowerdir=/lower,upperdir=$2,workdir=/work 0 0"
	put proc/cmdline "$3"
	board "$4"
}

check_overlay_root() {
	refuses raspi-config on_root overlayroot /media/root-rw/overlay overlayroot=tmpfs check
	refuses raspi-config on_root overlay /upper/data 'boot=overlay quiet' install
	refuses 'a reboot erases' on_root overlay /dev/shm quiet check
	says dtoverlay= on_root overlay /var/lib/containers/1/diff quiet install
}

# follows RELEASE KERNEL_PACKAGE HEADERS_PACKAGE
follows() {
	new_system
	put packages "$2"
	add_kernels "$1"
	[ "$(setup "$1" packages needed)" = "apt $3" ]
}

check_followers() {
	follows 6.18.1-bone5 bbb.io-{kernel,headers}-6.18-bone
	follows 6.6.0-bone-rt-r2 bbb.io-{kernel,headers}-6.6-bone-rt
	follows 6.1.46-ti-r13 bbb.io-kernel-6.1-ti-am335x bbb.io-headers-6.1-ti
	follows 6.17.0-1003-raspi linux-{image,headers}-raspi
	follows 6.1.0-rpi7-rpi-v8 linux-{image,headers}-rpi-v8
	follows 6.1.0-18-rt-arm64 linux-{image,headers}-rt-arm64
	follows 6.1.21-v7+ raspberrypi-kernel{,-headers}
}

# A few overlays are quicker to make and to copy, and lifecycle.sh sees to the whole set.
make_stage() {
	need_packages make cpp device-tree-compiler
	[ -d "$STAGE" ] || (
		copy_checkout "$OUT/few"
		find overlays/panels -type f ! -name ssd1306-128x64.dtsi -delete
		make -s "DESTDIR=$STAGE" PREFIX=/usr install
	)
}

test_systems() {
	local name

	make_stage
	use_kernel 6.12-arm64
	for name in 32-bit-pi slots other-beagle other-boards own-tree stray-config conflict filters \
		prefixes ubuntu debian unmounted-boot desktop flavours followers no-kernel-comes overlay-root; do
		check "systems/$name" "check_${name//-/_}"
	done
}

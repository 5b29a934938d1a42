# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Building a guest and booting it in QEMU.

# shellcheck source=tests/vm/kernel.sh
. "$TOP/tests/vm/kernel.sh"
# shellcheck source=tests/vm/rigs.sh
. "$TOP/tests/vm/rigs.sh"

GUEST_PACKAGES=(qemu-system-arm device-tree-compiler cpp cpio xz-utils libdrm-dev)

# A line that fails any run.
KERNEL_TROUBLE='WARNING:|BUG:|UBSAN:|Oops|Kernel panic|Call trace:|Backtrace:|INFO: (task|trying)'
KERNEL_TROUBLE+='|unreferenced object|kmemleak: .* suspected'

# add_modules ROOT NAME...: copy these modules of the kernel, and all that they
# need, into ROOT. A name that is built in, or absent, is passed over.
add_modules() {
	local folder=$1/lib/modules/$KERNEL_RELEASE name file
	shift

	mkdir -p "$folder"
	for name; do
		file=$(grep -Em 1 "/${name//[-_]/[-_]}\.ko" <<<"$KERNEL_MODULES") || continue
		name=$(basename "${file%.xz}")
		[ ! -e "$folder/$name" ] || continue
		xz -dcf "$file" >"$folder/$name"
		# shellcheck disable=SC2046 # a list of names
		add_modules "${folder%/lib/modules/*}" $(modinfo -F depends "$folder/$name" | tr , ' ')
	done
}

# install_modules ROOT FILE...: add modules of our own, with what they need.
install_modules() {
	local root=$1 folder=$1/lib/modules/$KERNEL_RELEASE file
	shift

	mkdir -p "$folder"
	for file; do
		"${CROSS}strip" --strip-debug -o "$folder/$(basename "$file")" "$file"
	done
	# shellcheck disable=SC2046 # a list of names
	add_modules "$root" $(modinfo -F depends "$@" | tr , ' ')
	cp "$KERNEL"/modules/modules.builtin{,.modinfo} "$folder"
	touch "$folder/modules.order"
	depmod -b "$root" "$KERNEL_RELEASE"
}

unpack_userland() {
	use_suite bookworm "$KERNEL_ARCH"
	unpack_packages "$1/all" busybox-static libdrm-tests libdrm2 libc6
	mkdir -p "$1"/root/{bin,lib,dev,proc,sys,tmp}
	cp "$1"/all/bin/busybox "$1"/all/usr/bin/modetest "$1/root/bin"
	cp "$1"/all/lib/*/{ld-linux*,libc.so.6,libm.so.6} "$1"/all/usr/lib/*/libdrm.so.2 "$1/root/lib"
	rm -r "$1/all"
}

# prepare_guest KERNEL [KBUILD_ARGUMENT...]: build the driver, the virtual panel
# and the guest programs, and lay them out in $ROOT. More may be added there.
prepare_guest() {
	need_packages "${GUEST_PACKAGES[@]}"
	use_kernel "$1"
	KERNEL_RELEASE=$(basename "$(readlink -f "$KERNEL/modules")")
	KERNEL_MODULES=$(find "$KERNEL/modules/" -name '*.ko*')
	cached "$CACHE/userland/$KERNEL_ARCH" unpack_userland "$CACHE/userland/$KERNEL_ARCH"

	say "Building the driver and the virtual panel for Linux $KERNEL_RELEASE"
	build_modules "${@:2}"
	kbuild "$MODULES/tests/sim"

	PROGRAMS=$BUILD/programs-$KERNEL_ARCH
	ROOT=$BUILD/$1/root
	rm -rf "$ROOT"
	cp -a "$CACHE/userland/$KERNEL_ARCH/root" "$ROOT"
	cp "$TOP/tests/vm/guest/init" "$ROOT"
	add_modules "$ROOT" fixed i2c-dev i2c-mux-pca954x
	install_modules "$ROOT" "$MODULES/ssd1306.ko" "$MODULES/tests/sim/virtual_panel.ko"
}

# add_programs NAME...: build these guest programs, into $ROOT/bin.
add_programs() {
	local programs=("${@/#/$PROGRAMS/}")

	make -s -C "$TOP/tests/vm/guest" "-j$JOBS" "O=$PROGRAMS" "CC=${CROSS}gcc" "${programs[@]}"
	cp "${programs[@]}" "$ROOT/bin"
}

# pack FOLDER: an initramfs of it, on standard output.
pack() {
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

# use_machine: set QEMU to the command for this kernel's architecture.
use_machine() {
	case $KERNEL_ARCH$KERNEL_PAGES in
	arm64) QEMU=(qemu-system-aarch64 -M virt -cpu cortex-a53) ;;
	arm64-16k) QEMU=(qemu-system-aarch64 -M virt -cpu cortex-a76) ;;
	armhf) QEMU=(qemu-system-arm -M "virt,highmem=off" -cpu cortex-a15) ;;
	*) die "only ARM guests can be booted" ;;
	esac
	QEMU+=(-smp "${GUEST_CPUS-1}" -m "${GUEST_MEMORY-1G}" -nic none -display none -no-reboot)
}

# make_dtb FILE: QEMU's own tree, with the nodes on standard input added at its root.
make_dtb() {
	"${QEMU[@]}" -machine "dumpdtb=$1" >/dev/null 2>&1
	{
		dtc -q -I dtb -O dts "$1"
		echo '/ {'
		cpp -P -undef -nostdinc -x assembler-with-cpp -I "$TOP/overlays"
		echo '};'
	} >"$1.dts"
	dtc -q -I dts -O dtb -o "$1" "$1.dts"
}

# One instruction is one nanosecond and idle time is skipped: guest time does
# not depend on the host, and a long wait costs nothing.
# shellcheck disable=SC2034 # for the callers
EXACT_TIME=(-icount "shift=0,sleep=off" -rtc clock=vm)

record_console() {
	if [ -n "${LIVE-}" ]; then tee "$1"; else cat >"$1"; fi
}

# unexpected_warnings LOG: the kernel's lines of warning level or worse about a panel. A test
# that provokes one first logs "expected warning: TEXT", which holds for lines with that text
# until it logs its verdict, or those two words alone.
unexpected_warnings() {
	awk '/^<10>((not )?ok |expected warning:$)/ { count = 0; next }
		sub(/^<10>expected warning: /, "") { expected[++count] = $0; next }
		!/<[0-4]>.*(ssd130|oled|-003[cd]|spi[0-9]+\.[0-9]|drm|fb[0-9]|fbcon|backlight)/ { next }
		/taints kernel/ { next }
		{ for (i = count; i && !index($0, expected[i]); i--); }
		!i { print; found = 1 }
		END { exit !found }' "$1"
}

# run_guest FOLDER SECONDS KERNEL_ARGUMENTS [QEMU_ARGUMENT...]
#
# Boot $ROOT with FOLDER/tree.dtb and run FOLDER/job, a shell script. The console
# goes to FOLDER/log. This fails if the kernel complains or warns of a panel,
# if the job does not finish, or if the guest is still up after SECONDS. LIVE=1
# shows the console as well, and INPUT names a terminal to type into it from.
run_guest() {
	local folder=$1 seconds=$2 arguments=$3 status=0 signals=on warnings
	shift 3

	# Warnings have to reach the console, with their level. "quiet" would hide them.
	[ -n "${LIVE-}" ] || arguments="loglevel=5 ${arguments/quiet/} console_msg_format=syslog"
	# Ctrl-C belongs to the guest if the keyboard does.
	[ -z "${INPUT-}" ] || signals=off
	{
		pack "$ROOT"
		(cd "$folder" && echo job | cpio --quiet -o -H newc)
	} >"$folder/initramfs"
	timeout --foreground "$seconds" "${QEMU[@]}" -kernel "$KERNEL/image" \
		-dtb "$folder/tree.dtb" -initrd "$folder/initramfs" -monitor none \
		-chardev "stdio,id=console,signal=$signals" -serial chardev:console \
		-append "console=ttyAMA0 panic=-1 oops=panic printk.devkmsg=on printk.time=0 $arguments" \
		"$@" <"${INPUT-/dev/null}" | record_console "$folder/log" || status=$?
	sed -i 's/\r$//' "$folder/log"
	warnings=$(unexpected_warnings "$folder/log") || true
	sed -Ei 's/^<[0-9]+>//' "$folder/log"
	rm "$folder/initramfs"

	if grep -aEm 1 "$KERNEL_TROUBLE" "$folder/log" >&2; then
		echo "the kernel complained: see $folder/log" >&2
	elif [ -n "$warnings" ]; then
		head -n 20 <<<"$warnings" >&2
		echo "no test expected that warning: see $folder/log" >&2
	elif ((status == 124)); then
		echo "the guest hung: see $folder/log" >&2
	elif ! grep -aq 'job finished$' "$folder/log"; then
		echo "the job did not finish: see $folder/log" >&2
	else
		return 0
	fi
	return 1
}

# save_pictures LOG FOLDER: make a PNG of each glass that the guest's "snapshot" logged.
save_pictures() {
	local name data

	need_packages netpbm
	mkdir -p "$2"
	grep -ao 'snapshot [a-z0-9-]* [A-Za-z0-9+/=]*' "$1" | while read -r _ name data; do
		base64 -d <<<"$data" | pnmmargin -black 2 | pamenlarge 4 |
			pgmtoppm '#05070d-#8fd8ff' | pnmtopng >"$2/$name.png"
	done
}

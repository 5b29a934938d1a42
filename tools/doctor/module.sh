# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Whether the module is built and loaded. It calls boot-files.sh for the advice on kernels.
: "${ROOT?}" "${RELEASE?}" "${DRIVER?}" "${nodes?}" "${added?}"

module_is_loaded() {
	set -- "$ROOT"/sys/bus/*/drivers/"$DRIVER"
	[ -e "$1" ]
}

# module_file RELEASE: the one that modprobe would load. It fails if there is none.
module_file() {
	sed -nE "s,^((.*/)?ssd1306\.ko[.a-z]*):.*,$ROOT/lib/modules/$1/\1,p" \
		"$ROOT/lib/modules/$1/modules.dep" 2>/dev/null | grep .
}

# failed_log RELEASE: that of our kernel hook, or DKMS's own. A good build leaves neither.
failed_log() {
	ls "$ROOT/var/log/ssd1306/$1.log" 2>/dev/null ||
		grep -lsF "for kernel $1 " "$ROOT"/var/lib/dkms/ssd1306/*/build/make.log | tail -n 1
}

# unbuilt LEVEL RELEASE FINDING
unbuilt() {
	level=$1 release=$2 log=$(failed_log "$2")
	if is_too_wide "$2"; then
		report "$1" "$3" "A 32-bit system has no headers for it." "$(too_wide_advice)"
		return
	fi
	[ -z "$log" ] || set -- "$@" "Its build failed, and the log is $log." \
		"$(grep -sm 1 -E 'error:|No space left' "$log")" \
		"A new kernel may need a newer driver: run 'git pull && sudo make install' in its" \
		"source, or install a newer package. Meanwhile, try an earlier kernel."
	[ -e "$ROOT/lib/modules/$2/build/Makefile" ] || set -- "$@" "$(headers_advice "$2")"
	shift 2
	report "$level" "$@" "To build it, $(installer "modules build $release")"
}

# The newest of each flavour waits for a reboot, or for the card to be in another model.
newest_kernels() {
	for file in "$ROOT"/lib/modules/*/modules.dep; do
		file=${file%/*}
		[ ! -f "$file/modules.dep" ] || echo "${file##*/} $(flavour "${file##*/}")"
	done | sort -rV | awk '!seen[$2]++ { print $1 }'
}

# check_version FILE: two builds of one version differ in srcversion. Old ones have no version.
check_version() {
	installed=$(modinfo -F version "$1" 2>/dev/null) || return 0
	installed="${installed:-no version}, source $(modinfo -F srcversion "$1")"
	loaded=$(value_of "$ROOT/sys/module/ssd1306/version")
	loaded="${loaded:-no version}, source $(value_of "$ROOT/sys/module/ssd1306/srcversion")"
	[ "$loaded" = "$installed" ] || report note "The loaded module is not the installed one." \
		"Loaded: ${loaded%, source }. Installed: ${installed%, source }." \
		"Reboot. If this stays, the initramfs holds the old one: have it made anew."
}

# The kernel's refusal does not name the module, so it counts only while ours is not loaded.
explain_unloaded() {
	file=$(grep -lsE '^\s*blacklist\s+ssd1306\s*$' "$ROOT"/etc/modprobe.d/*.conf | head -n 1)
	refusal=$(dmesg 2>/dev/null | grep -Em 1 'Loading of .* is rejected|unsigned module loading')
	cure="Sign the module with a key that this kernel trusts."
	for key in /var/lib/dkms/mok.pub /var/lib/shim-signed/mok/MOK.der; do
		[ ! -d "$ROOT/sys/firmware/efi" ] || [ ! -f "$ROOT$key" ] ||
			cure="Run 'sudo mokutil --import $key', reboot, and enrol it when asked."
	done
	if [ -n "$file" ]; then
		report PROBLEM "The module ssd1306 is blacklisted in $file." "Remove that line."
	elif [ -n "$refusal" ]; then
		report PROBLEM "The module is not loaded, and the kernel has refused a signature." \
			"$refusal" "Secure Boot does that. $cure"
	elif [ -n "$nodes$added" ]; then
		report PROBLEM "The module ssd1306 is built, but not loaded." \
			"Run 'sudo modprobe ssd1306'. If that fails, run this again as root."
	else
		report ok "The module ssd1306 is built for this kernel."
	fi
}

check_module() {
	module=$(module_file "$RELEASE")
	if module_is_loaded; then
		report ok "The module ssd1306 is loaded."
		[ -z "$module" ] || check_version "$module"
		# A driver that is built into the kernel has no initstate.
		[ -n "$module" ] || [ ! -e "$ROOT/sys/module/ssd1306/initstate" ] ||
			unbuilt note "$RELEASE" "The loaded module is not installed."
	elif [ -n "$module" ]; then
		explain_unloaded
	else
		unbuilt PROBLEM "$RELEASE" "The module is not built for this kernel, $RELEASE."
	fi
	[ -z "$module" ] || [ -z "$(failed_log "$RELEASE")" ] ||
		unbuilt note "$RELEASE" "The module for this kernel is from an earlier install."
	for kernel in $(newest_kernels | grep -vxF "$RELEASE"); do
		is_too_wide "$kernel" || module_file "$kernel" >/dev/null ||
			unbuilt note "$kernel" "The panel will be dark on $kernel, which has no module."
	done
}

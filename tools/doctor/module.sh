# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# Whether the module is built and loaded.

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

build_advice() {
	if is_too_wide "$1"; then
		echo "A 32-bit system has no headers for a 64-bit kernel."
		too_wide_advice
		return
	fi
	log=$(failed_log "$1")
	if [ ! -e "$ROOT/lib/modules/$1/build/Makefile" ]; then
		headers_advice "$1"
	elif [ -n "$log" ]; then
		echo "Its build failed, and the log is $log."
		grep -sm 1 -E 'error:|No space left' "$log"
		echo "A new kernel may need a newer driver: run 'git pull && sudo make install' in its"
		echo "source, or install a newer package. Until then, an earlier kernel has the panel."
	fi
	if [ -x "$SHARE/modules" ]; then
		echo "To build it: sudo $SHARE/modules build $1"
	else
		echo "To build it, install the package, or run 'sudo make install' in the source."
	fi
}

# The newest of each flavour waits for a reboot, or for the card to be in another model.
newest_kernels() {
	for file in "$ROOT"/lib/modules/*/modules.dep; do
		file=${file%/*}
		[ ! -f "$file/modules.dep" ] || echo "${file##*/} $(flavour "${file##*/}")"
	done | sort -rV | awk '!seen[$2]++ { print $1 }'
}

check_other_kernels() {
	for kernel in $(newest_kernels); do
		[ "$kernel" = "$RELEASE" ] || is_too_wide "$kernel" || module_file "$kernel" >/dev/null ||
			report note "The module is not built for $kernel, which is installed too." \
				"The panel will be dark on that kernel." "$(build_advice "$kernel")"
	done
}

# check_version FILE: two builds of one version differ in srcversion. Up to 1.2.0 there was none.
check_version() {
	loaded=$(value_of "$ROOT/sys/module/ssd1306/version")
	loaded="${loaded:-no version}, source $(value_of "$ROOT/sys/module/ssd1306/srcversion")"
	installed=$(modinfo -F version "$1" 2>/dev/null) || return 0
	installed="${installed:-no version}, source $(modinfo -F srcversion "$1")"
	[ "$loaded" = "$installed" ] ||
		report note "The loaded module is not the installed one." \
			"Loaded: ${loaded%, source }. Installed: ${installed%, source }." \
			"Reboot. If this stays, the initramfs holds the old one: have it made anew."
}

# The kernel's line does not name the module, so this counts only while ours is not loaded.
explain_signature() {
	refusal=$(dmesg 2>/dev/null | grep -E 'Loading of .*module.* is rejected|unsigned module loading is')
	cure="Sign it with a key that this kernel trusts."
	for key in /var/lib/dkms/mok.pub /var/lib/shim-signed/mok/MOK.der; do
		[ ! -d "$ROOT/sys/firmware/efi" ] || [ ! -f "$ROOT$key" ] ||
			cure="Run 'sudo mokutil --import $key', reboot, and enrol the key when asked."
	done
	if [ -n "$refusal" ]; then
		report PROBLEM "The module ssd1306 is not loaded: the kernel refuses signatures, as under Secure Boot." \
			"${refusal##*"$NEWLINE"}" "$cure"
	elif grep -qsE '^Y$|\[(integrity|confidentiality)\]' \
		"$ROOT/sys/module/module/parameters/sig_enforce" "$ROOT/sys/kernel/security/lockdown"; then
		report note "This kernel loads only modules with a signature that it trusts, as under Secure Boot." \
			"If 'sudo modprobe ssd1306' says that the key was rejected:" "$cure"
	fi
	[ -n "$refusal" ]
}

check_module() {
	module=$(module_file "$RELEASE")
	if module_is_loaded; then
		report ok "The module ssd1306 is loaded."
		# One that is built into the kernel has no file.
		if [ -e "$ROOT/sys/module/ssd1306/initstate" ] && [ -z "$module" ]; then
			report note "The loaded module is not installed, and will be gone after a reboot." \
				"$(build_advice "$RELEASE")"
		elif [ -n "$module" ]; then
			check_version "$module"
		fi
	elif [ -z "$module" ]; then
		report PROBLEM "The module ssd1306 is not built for this kernel, $RELEASE." \
			"$(build_advice "$RELEASE")"
	elif file=$(grep -lsE '^[[:space:]]*blacklist[[:space:]]+ssd1306[[:space:]]*$' \
		"$ROOT"/etc/modprobe.d/*.conf | head -n 1) && [ -n "$file" ]; then
		report PROBLEM "The module ssd1306 is blacklisted in $file." "Remove that line, and reboot."
	elif explain_signature; then
		:
	elif [ -n "$nodes$loose_devices" ]; then
		report PROBLEM "The module ssd1306 is built, but not loaded." \
			"Run 'sudo modprobe ssd1306'. If that fails, 'sudo dmesg' says why."
	else
		report ok "The module ssd1306 is built for this kernel."
	fi
	[ -z "$module" ] || [ -z "$(failed_log "$RELEASE")" ] ||
		report note "The module for this kernel is from an earlier install." "$(build_advice "$RELEASE")"
	check_other_kernels
}

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Says what is missing if the driver cannot be built against KDIR.

set -eu
TOP=$(dirname "$0")/..
# shellcheck source=tools/setup/lib.sh
. "$TOP/tools/setup/lib.sh"

[ $# = 1 ] || die "usage: $0 KDIR"
kdir=${1%/}

explain_missing_headers() {
	case $kdir in
	*/lib/modules/*/build) release=$(basename "${kdir%/build}") ;;
	*) die "$kdir holds no configured kernel." \
		"Set KDIR to a kernel's headers, or to a tree after 'make modules_prepare'." ;;
	esac
	if is_too_wide "$release"; then
		find_boot_files ''
		die "this 32-bit system has no headers for the 64-bit kernel $release." \
			"$(too_wide_advice)"
	fi
	die "the headers of Linux $release are not installed." "$(headers_advice "$release"
		headers_follower "$release" | sed 's/.*/The package & brings each later kernel with its headers./')" \
		"If they are no longer on offer, upgrade the kernel and reboot first."
}

# Unlike .config, this is in the headers of every distribution.
config=$kdir/include/config/auto.conf
[ -r "$config" ] || explain_missing_headers

release=$(cat "$kdir/include/config/kernel.release" 2>/dev/null) ||
	die "$kdir is not prepared." "Run 'make modules_prepare' there."
echo "$release" | grep -Eq "$(dkms_setting BUILD_EXCLUSIVE_KERNEL)" ||
	die "Linux $release is too old: the driver needs 6.1 or later."

missing=
for option in CONFIG_MODULES $(dkms_setting BUILD_EXCLUSIVE_CONFIG); do
	grep -q "^$option=[ym]" "$config" || missing="$missing $option"
done
[ -z "$missing" ] || die "Linux $release was built without$missing." \
	"Use another kernel, or rebuild this one. For the options that have no prompt," \
	"CONFIG_DRM_SSD130X=m and CONFIG_DRM_SSD130X_I2C=m select them."

grep -q '^CONFIG_DRM_FBDEV_EMULATION=y' "$config" ||
	echo "warning: without CONFIG_DRM_FBDEV_EMULATION there is no console and no /dev/fbN." >&2

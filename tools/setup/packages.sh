#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Has apt bring what an install from a clone lacks. With no apt, it says what is missing.

set -eu
TOP=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tools/setup/lib.sh
. "$TOP/tools/setup/lib.sh"

has_apt() {
	command -v apt-get >/dev/null
}

# apt_install PACKAGE...: unless a kernel would come too, as one does with headers, even past a hold.
apt_install() {
	has_apt || return 1
	# One broken third-party source must not stop the install.
	[ -n "${apt_updated-}" ] || apt-get -qq update || true
	apt_updated=yes
	kernel=$(apt-get -s --no-install-recommends install "$@" 2>/dev/null | awk '$1 == "Inst" &&
		$2 ~ /^linux-(image|binary|modules)|-kernel(-|$)/ && $2 !~ /headers/ { print $2; exit }')
	if [ -n "$kernel" ]; then
		say "Leaving $* out, since $kernel would come too"
		return 1
	fi
	say "Installing $*"
	DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
		--no-install-recommends --no-remove install "$@"
}

install_tools() {
	set --
	for tool in dkms make gcc cpp dtc; do
		command -v $tool >/dev/null || set -- "$@" $tool
	done
	# shellcheck disable=SC2046 # a list of names
	[ $# = 0 ] || apt_install $(echo "$*" | sed s/dtc/device-tree-compiler/) ||
		die "these programs are missing: $*" "Install them and try again."
}

# A failure is left to check-kernel.sh, which knows what to advise.
install_headers() {
	has_apt && ! is_too_wide "$1" || return 0
	[ -e "$MODULES/$1/build/Makefile" ] || apt_install "$(headers_package "$1")" || true

	follower=$(headers_follower "$1")
	if [ -z "$follower" ] || ! { has_package "$follower" || apt_install "$follower"; }; then
		say "Install ${follower:-the headers} along with the next kernel after $1, or the panel will be dark on it"
	fi
}

case $#:${1-} in
1:needed)
	main=$(main_kernel)
	install_tools
	install_headers "$main"
	check_kernel "$main"
	for release in $(newest_kernels); do
		[ "$release" = "$main" ] || install_headers "$release"
	done
	;;
1:optional)
	# The driver does without these, so a failure is no reason to stop.
	command -v i2cdetect >/dev/null || apt_install i2c-tools ||
		say "ssd1306-add will not work until you install i2c-tools"
	/usr/bin/python3 -c 'import PIL' 2>/dev/null || apt_install python3-pil ||
		say "ssd1306-show will not work until you install Python's Pillow"
	! has_apt || has_package xfonts-base || apt_install xfonts-base ||
		say "ssd1306-show will not work until you install xfonts-base"
	! has_apt || [ -z "$(dpkg --audit)" ] ||
		say "Some package is half installed, perhaps a kernel. Before you reboot, run: sudo dpkg --configure -a"
	;;
*) die "usage: $0 needed|optional" ;;
esac

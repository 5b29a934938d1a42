# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A guest whose Debian root has systemd, luma.oled, and ssd1306-show as "make install" leaves it.

# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"
# shellcheck source=tests/clients/root.sh
. "$TOP/tests/clients/root.sh"

# prepare_python SUITE: after prepare_guest for a stock arm64 kernel.
prepare_python() {
	local extra=$ROOT/extra

	use_debian_root "$1" systemd kmod login python3-pil python3-luma.oled xfonts-base
	add_modules "$ROOT" bochs dummy evdev uinput bridge
	depmod -b "$ROOT" "$KERNEL_RELEASE"
	cp "$TOP/tests/userland/guest.sh" "$ROOT"

	rm -rf "$extra"
	"$TOP/tools/setup/stage-python.sh" "$extra" /usr/local
	install -Dm644 -t "$extra/usr/local/lib/udev/rules.d" "$TOP"/tools/udev/{61,99}-*.rules
	install -Dm644 -t "$extra/tests" "$TOP"/tests/python/*.py "$TOP"/Documentation/*.md
}

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds the Debian packages into build/, from a copy, so the checkout stays clean.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../tests/vm/lib.sh"
# shellcheck source=/dev/null
version=$(. "$TOP/dkms.conf" && echo "$PACKAGE_VERSION")
work=$BUILD/deb

need_packages build-essential debhelper dh-python device-tree-compiler
umask 022
rm -rf "$work" "$BUILD"/ssd1306-*_all.deb
mkdir -p "$work/source"
cp -r "$TOP"/{Documentation,Kbuild,Makefile,debian,dkms.conf,drivers,overlays,python,tools} "$work/source"
cd "$work/source"

# Written here so that the version stands in dkms.conf alone.
cat >debian/changelog <<-END
	ssd1306 ($version) unstable; urgency=medium

	  * Version $version. The changes are in the git history.

	 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(git -C "$TOP" log -1 --format=%cd \
		--date=rfc2822 2>/dev/null || date -R)
END

logged "$work/log" dpkg-buildpackage --build=binary --no-sign --no-pre-clean
mv "$work"/ssd1306-{dkms,show}_"$version"_all.deb "$BUILD"
say "Install them with: sudo apt install --no-install-recommends" \
	"$BUILD/ssd1306-*_${version}_all.deb device-tree-compiler i2c-tools xfonts-base"

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A Debian root for a guest, with just the packages that it is asked for.
#
# QEMU maps the image after the guest's RAM, where it is a disk that nobody waits for. An
# initramfs of this size is slow to unpack, and exact time would race ahead during real I/O.

BASE_PACKAGES=(base-files dash coreutils findutils util-linux libc-bin udev)

# The packages that CI unpacks do without these where apt lets them: remote desktops, codecs
# and 3D drivers. kmssink needs none of the dependencies of the package that it is in.
TRIMMED='udev|weston|gstreamer1.0-.*'
UNUSED='systemd|adduser|iso-codes|shared-mime-info|gstreamer1.0-plugins-bad|mesa-libgallium'
UNUSED+='|libegl-mesa0|libfreerdp.*|libwinpr.*|libneatvnc0|libpipewire-0.3-.*'
UNUSED+='|libglx-mesa0|libgl1-mesa-dri'

# needed_by STATUS_FILE: what the packages on standard input need, less what that file has.
needed_by() {
	xargs apt-get "${APT[@]}" -o "Dir::State::status=$1" -s --no-install-recommends install |
		awk '$1 == "Inst" { print $2 }'
}

# list_packages FOLDER PACKAGE...
list_packages() {
	local APT=("${APT[@]}" -o "Dir::Cache::srcpkgcache=$1/apt.bin" -o Dir::Cache::pkgcache=)

	apt-cache "${APT[@]}" pkgnames | grep -Ex "$UNUSED" |
		xargs apt-cache "${APT[@]}" show --no-all-versions |
		sed -En '/^(Package|Architecture|$)/p
			s/^Version:.*/&\nStatus: install ok installed/p' >"$1/unused"
	printf '%s\n' "${@:2}" | tee "$1/wanted"
	grep -Ex "$TRIMMED" "$1/wanted" | grep -Evx "$UNUSED" | needed_by "$1/unused"
	grep -Evx "$TRIMMED" "$1/wanted" | needed_by /dev/null
	rm "$1/apt.bin"
}

# compile_python FOLDER SUITE: as the packages' scripts would, with that suite's Python for the
# host. The guest's would take a minute of each boot over it.
compile_python() {
	local host=$1/host loader

	use_suite "$2" "$(dpkg --print-architecture)"
	unpack_with_dependencies "$host" python3-minimal
	loader=$(find "$host" -type f -name 'ld-linux*' -print -quit)
	logged "$1/python.log" "$loader" --library-path "${loader%/*}" "$host/usr/bin/python3" -I \
		-m compileall -q --invalidation-mode unchecked-hash -s "$1/root" -p / "$1"/root/usr/lib/python3*
	rm -r "$host"
}

# make_image FOLDER SUITE PACKAGE...
make_image() {
	local tree=$1/root

	need_packages erofs-utils
	use_suite "$2" arm64
	list_packages "$1" "${@:3}" >"$1/packages"
	# shellcheck disable=SC2046 # a list of names
	unpack_packages "$tree" $(sort -u "$1/packages")
	rm -rf "$tree"/usr/share/{doc,man,locale}
	[ ! -d "$tree/usr/lib/python3/dist-packages/PIL" ] || compile_python "$1" "$2"
	logged "$1/mkfs.log" mkfs.erofs --all-root "$1/image" "$tree"
	truncate -s %128M "$1/image"
	rm -rf "$tree"
}

# use_debian_root SUITE PACKAGE...: in place of use_machine, after prepare_guest for an arm64
# kernel. The guest needs DISK_NODE in its tree and DISK_ARGUMENT on its command line.
# shellcheck disable=SC2034 # both are for the caller
use_debian_root() {
	local packages=("${BASE_PACKAGES[@]}" "${@:2}") folder size

	folder=$CACHE/userland/$1-$(sha256sum <<<"${packages[*]} $TRIMMED $UNUSED" | cut -c -8)
	cached "$folder" make_image "$folder" "$1" "${packages[@]}"
	size=$(stat -c %s "$folder/image")

	add_modules "$ROOT" of_pmem nd_pmem erofs crc32c_generic overlay
	GUEST_MEMORY=$((1024 + (size >> 20)))M use_machine
	QEMU+=(-object "memory-backend-ram,id=ram,size=1G" -numa "node,memdev=ram"
		-object "memory-backend-file,id=disk,size=$size,mem-path=$folder/image,share=off"
		-numa "node,memdev=disk")
	DISK_NODE="disk { compatible = \"pmem-region\"; volatile; reg = <0 0x80000000 0 $size>; };"
	DISK_ARGUMENT=mem=1G
}

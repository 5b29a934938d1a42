# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian packages of any suite and architecture, unpacked and never installed.
# The host's apt state is left alone, and none of this needs root.

# debian_mirror LABEL: the address that the host itself uses for that archive.
debian_mirror() {
	# shellcheck disable=SC2016 # apt expands the field
	apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed /^cdrom:/d | sort -u | sed -n 1p
}

# Debian's own lists may just be unread. Any other system is told now, before
# packages are installed on it in vain.
if ! grep -qx ID=debian /etc/os-release &&
	! { command -v apt-get >/dev/null && [ -n "$(debian_mirror Debian)" ]; }; then
	die "the tests and the demo take their kernels from Debian's archive, which this system" \
		"does not use. Run them on Debian 12 or 13, or on the 64-bit Raspberry Pi OS;" \
		"'make install' needs none of this"
fi

# debian_sources SUITE: sources.list lines for it.
debian_sources() {
	local key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'
	local main security

	if [ -z "$(debian_mirror Debian)" ]; then
		say "Reading the host's package lists"
		if ((EUID)); then sudo apt-get -qq update; else apt-get -qq update; fi >&2
	fi
	main=$(debian_mirror Debian)
	security=$(debian_mirror Debian-Security)
	[ -n "$main" ] || die "apt knows no Debian mirror: check its sources"

	echo "deb $key $main $1 main"
	if [[ -n $security && $1 != *-backports ]]; then
		echo "deb $key $security $1-security main"
	fi
}

# use_suite SUITE ARCH: point the functions below at it.
use_suite() {
	local state=$CACHE/apt/$1-$2

	SUITE=$1 SUITE_STATE=$state
	APT=(-o "Dir::State=$state" -o "Dir::State::status=$state/status"
		-o "Dir::Cache=$state/cache" -o "Dir::Etc::sourcelist=$state/sources.list"
		-o Dir::Etc::sourceparts=/dev/null -o Dir::Etc::preferencesparts=/dev/null
		-o "APT::Architecture=$2" -o "APT::Architectures=$2"
		-o Acquire::Languages=none -o Acquire::Retries=3
		-o "APT::Sandbox::User=$(id -un)")
	# The mirror drops superseded packages, so an old list names missing files.
	if [ -e "$state/.complete" ]; then
		find "$state/.complete" -mmin +360 -delete
	fi
	cached "$state" read_package_list "$state" "$1" "$2"
}

read_package_list() {
	need_packages debian-archive-keyring
	say "Reading the package list of $2 $3"
	mkdir -p "$1/lists/partial" "$1/cache/archives/partial"
	touch "$1/status"
	debian_sources "$2" >"$1/sources.list"
	logged "$1/update.log" apt-get "${APT[@]}" --error-on=any update
}

# newest_package PATTERN: the highest-versioned name that the pattern matches whole.
newest_package() {
	apt-cache "${APT[@]}" pkgnames | grep -Ex "$1" | sort -V | tail -n 1 | grep . && return

	# Once the cause is mended, the next run has to read the list again.
	rm -f "$SUITE_STATE/.complete"
	[[ $SUITE = *-backports ]] || grep -q -- -security "$SUITE_STATE/sources.list" ||
		die "this needs a package from $SUITE-security, and apt has no source of Debian's" \
			"security updates. Add the one for this system, run 'sudo apt update' and try again"
	die "$SUITE has no package like $1"
}

# unpack_packages DIR NAME...
unpack_packages() {
	local dir=$1 deb
	shift

	say "Downloading $(cut -c -84 <<<"$*")"
	mkdir -p "$dir/.debs"
	(cd "$dir/.debs" && logged download.log apt-get "${APT[@]}" download "$@")
	for deb in "$dir"/.debs/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -r "$dir/.debs"
}

# unpack_with_dependencies DIR NAME...
unpack_with_dependencies() {
	local packages

	packages=$(apt-get "${APT[@]}" -s --no-install-recommends install "${@:2}" |
		awk '$1 == "Inst" { print $2 }')
	# shellcheck disable=SC2086 # a list of names
	unpack_packages "$1" $packages
}

unpack_dt_schema() {
	use_suite bookworm arm64
	unpack_packages "$1" dt-schema python3-jsonschema
}

# use_dt_schema: put its tools on the PATH. Debian 13 has none, so all hosts get Debian 12's.
use_dt_schema() {
	local root=$CACHE/dt-schema

	need_packages python3-{attr,libfdt,pyrsistent,rfc3987,ruamel.yaml}
	cached "$root" unpack_dt_schema "$root"
	export PATH=$root/usr/bin:$PATH PYTHONPATH=$root/usr/lib/python3/dist-packages
	# Newer Pythons frown on the backslashes in its patterns.
	export PYTHONWARNINGS=ignore::SyntaxWarning
}

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Tests the installer, the package and the udev rules. Prints "ok install/NAME" or
# "not ok install/NAME" for each check. Arguments pick groups; see GROUP_NAMES.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
OUT=$BUILD/install-tests
# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"
# shellcheck source=tests/install/root.sh
. "$TOP/tests/install/root.sh"
# shellcheck source=tests/install/boot.sh
. "$TOP/tests/install/boot.sh"
# shellcheck source=tests/install/lifecycle.sh
. "$TOP/tests/install/lifecycle.sh"
# shellcheck source=tests/install/failures.sh
. "$TOP/tests/install/failures.sh"
# shellcheck source=tests/install/kernels.sh
. "$TOP/tests/install/kernels.sh"
# shellcheck source=tests/install/systems.sh
. "$TOP/tests/install/systems.sh"
# shellcheck source=tests/install/builders.sh
. "$TOP/tests/install/builders.sh"
# shellcheck source=tests/install/add.sh
. "$TOP/tests/install/add.sh"
# shellcheck source=tests/install/quick-start.sh
. "$TOP/tests/install/quick-start.sh"
# shellcheck source=tests/install/released.sh
. "$TOP/tests/install/released.sh"

GROUP_NAMES=(messages systems builders add quick_start package clone released peers in_tree)
failed=0

# check NAME COMMAND...: run it in a shell that stops at the first error.
check() {
	local name=$1 log=$OUT/logs/${1//\//-} status
	shift

	# In a condition, bash would ignore "set -e" for the whole command.
	set +e
	(set -eE; trap 'echo "failed: $BASH_COMMAND"' ERR; "$@") >"$log" 2>&1
	status=$?
	set -e
	if ((status)); then
		tail -n 25 "$log" >&2
		echo "not ok install/$name"
		failed=1
	else
		echo "ok install/$name"
	fi
}

# says TEXT COMMAND...: it succeeds, and prints that.
says() {
	local output

	output=$("${@:2}" 2>&1) || die "$2 failed: $output"
	echo "$output"
	[[ $output = *"$1"* ]] || die "the output lacks '$1'"
}

# refuses TEXT COMMAND...: it fails, and prints that.
refuses() {
	local output

	! output=$("${@:2}" 2>&1) || die "$2 did not fail: $output"
	[[ $output = *"$1"* ]] || die "'$1' is not in: $output"
}

# Mounts and processes end with the namespace, however the run ends.
if [ "$$" != 1 ] && ((!EUID)) && unshare --mount --pid --fork true 2>/dev/null; then
	exec unshare --mount --pid --fork --kill-child --mount-proc "$0" "$@"
fi

rm -rf "$OUT"
mkdir -p "$OUT/logs"
(($#)) || set -- "${GROUP_NAMES[@]}"
for group; do
	[[ " ${GROUP_NAMES[*]} " = *" $group "* ]] || die "the groups are: ${GROUP_NAMES[*]}"
	if [[ $$ = 1 && $EUID = 0 || $group =~ messages|systems|builders|add|quick_start|peers ]]; then
		"test_$group"
	else
		echo "ok install/$group # SKIP needs root, and the right to mount"
	fi
done
((!failed))

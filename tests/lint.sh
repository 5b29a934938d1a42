#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Style and type checks. Any message at all is a failure. The binding is checked
# by tests/overlays/run.sh.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/vm/lib.sh"
# shellcheck source=tests/vm/kernel.sh
. "$TOP/tests/vm/kernel.sh"
cd "$TOP"

sources() {
	git ls-files --cached --others --exclude-standard "$@"
}

shell_scripts() {
	sources | xargs grep -IlE '^#!.*\b(ba)?sh\b|^# shellcheck shell='
}

checkpatch() {
	local run=("$SOURCE/scripts/checkpatch.pl" --strict --no-tree --quiet --terse --no-summary
		--show-types --file)
	# The one exception: this file makes an fb_ops at run time, which cannot be const.
	local wrapper=drivers/ssd1306/client/fbdev.c

	"${run[@]}" --ignore CONST_STRUCT $wrapper &&
		sources '*.[ch]' ":!$wrapper" | xargs -n 8 -P "$JOBS" "${run[@]}"
}

# Built afresh, since kbuild says nothing of files that are up to date.
sparse_and_warnings() {
	local BUILD=$BUILD/lint

	rm -rf "$BUILD"
	build_modules W=1 C=1
}

kernel_doc() {
	sources 'drivers/*.[ch]' | xargs "$SOURCE/scripts/kernel-doc" -none
}

shellcheck_all() {
	shell_scripts | xargs shellcheck -x
}

python_style() {
	sources '*.py' python/ssd1306-show | xargs /usr/bin/python3 -m flake8
}

python_types() {
	sources '*.py' python/ssd1306-show ':!tests/python' ':!tests/bench' |
		xargs /usr/bin/python3 -m mypy --disallow-untyped-defs \
		--ignore-missing-imports --no-error-summary --cache-dir "$BUILD/mypy"
}

one_version() {
	diff <(sed -n 's/^PACKAGE_VERSION=//p' dkms.conf) <(sed -n 's/^version = //p' pyproject.toml)
}

need_packages git perl sparse shellcheck flake8 mypy
use_source 6.12
use_kernel 6.12-arm64

# The checks are called by name, and a silent failure counts too.
silent() {
	local output

	say "$1"
	output=$("$1" 2>&1) && [ -z "$output" ] && return
	echo "${output:-$1 failed}"
	status=1
}

status=0
for check in checkpatch sparse_and_warnings kernel_doc shellcheck_all python_style python_types \
	one_version; do
	silent $check
done
((!status))

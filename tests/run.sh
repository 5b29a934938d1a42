#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The test commands of the Makefile. Each ends with the line "N passed, N failed".

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/vm/lib.sh"
# shellcheck source=tests/vm/guests.sh
. "$TOP/tests/vm/guests.sh"

# Two at a time, the longest first.
SANITIZER_GUESTS=(
	'sweep/power_up/[pw]* probe/*' 'matrix/* updates/* motion/*'
	'faults/* lifetime/* model/* setups/* clients/* formats/* field/*'
	'peers/* power/* settings/* vblank/* transitions/*' 'sweep/[!p]* sweep/patches/*' stress halt kunit
)
# The same power-up on other chips and adapters, for a kernel that is quick
LONG_SWEEPS='sweep/power_up/[!pw]*'
# What another kernel can change: not the sweeps, nor most glasses and wirings. The peers and
# fault injection need the sanitizer kernel.
PORTABLE_GUESTS=(
	'clients/* formats/* faults/* lifetime/* model/* power/* probe/[!f]* probe/*gpios/*'
	'matrix/*/bus-ssd1306-* matrix/*-72x40-*0 matrix/*-ssd1307* matrix/several* settings/* updates/*'
	'field/* motion/* vblank/* setups/*' 'transitions/*/[!bs]* transitions/*/s[el]*' halt
)
# What the size of a page can change
PAGE_GUESTS=('clients/* formats/*' 'lifetime/* updates/*')

# Every test on the plainest I2C and SPI rigs, but for the sweeps
QUICK_GUEST='[!s]*/plain [!s]*/plain-spi se*/plain* motion/*/short'

# test_on KERNEL [GUEST...]: with those on top of a stock kernel's usual ones.
test_on() {
	if [ -n "${ONLY-}" ]; then
		run_guests "$1" "$ONLY"
	elif [ "$1" = sanitize ]; then
		run_guests "$1" "${SANITIZER_GUESTS[@]}"
	else
		run_guests "$@" "${PORTABLE_GUESTS[@]}"
	fi
}

# run_script NAME [ARGUMENT...]: a test script that prints "ok" and "not ok" lines of its own.
run_script() {
	"$TOP/tests/$1/run.sh" "${@:2}" || echo "not ok $1/run.sh"
}

build_only() {
	local log=$BUILD/$1/build.log targets=()

	use_kernel "$1"
	mkdir -p "$BUILD/$1"
	# With no kernel to link against, only the object can be made.
	[ -e "$KERNEL/build/Module.symvers" ] || targets=(ssd1306.o)
	if build_modules "${STRICT[@]}" "${targets[@]}" >"$log" 2>&1 && [ ! -s "$log" ]; then
		echo "ok build/$1"
	else
		cat "$log" >&2
		echo "not ok build/$1"
	fi
}

coverage() {
	local data=$BUILD/coverage/data log number=0 sources

	BUILD=$BUILD/coverage COVERAGE=1
	rm -rf "$data" "$BUILD/sanitize/guests"
	test_on sanitize

	# Each guest has logged an archive of its counters.
	for log in "$BUILD"/sanitize/guests/*/log; do
		mkdir -p "$data/$((++number))"
		sed -n 's/^gcov //p' "$log" | base64 -d | tar -xzC "$data/$number"
		[ $number = 1 ] || "${CROSS}gcov-tool" merge -o "$data/1" "$data/1" "$data/$number"
	done
	find "$MODULES/drivers" -name '*.gcno' -exec cp -t "$data/1" {} +
	sources=$(cd "$data/1" && "${CROSS}gcov" -n ./*.gcda)
	awk -F '[/:% ]' '/^File/ { ours = /drivers\/ssd1306\/.*\.c/; name = $NF }
		/^Lines/ && ours { run += $3 * $NF / 100; all += $NF; ours = 0
			printf "%6.1f%% of %4d lines  %s\n", $3, $NF, name }
		END { printf "%6.1f%% of %4d lines  in all\n", 100 * run / all, all }' \
		<<<"${sources//\'/}" >&2
}

run() {
	local kernel newest

	case $1 in
	check) run_guests sanitize kunit "$QUICK_GUEST" ;;
	pi | python) run_script "$1" ;;
	clients)
		# shellcheck disable=SC2086 # a list of names
		run_script clients ${RECIPES-}
		;;
	test)
		test_on "${KERNEL:-sanitize}"
		[ -n "${ONLY-}" ] || { run_script harness && run_script overlays; }
		;;
	kernels)
		run_script compat
		# 6.12-arm64 would repeat the lint's build, and the sanitizer kernel's run.
		for kernel in 6.1-arm64 6.12-arm64-16k 6.{1,12}-{armhf,amd64}; do
			build_only "$kernel"
		done
		test_on 6.1-arm64 "$LONG_SWEEPS"
		test_on 6.12-armhf
		run_guests 6.12-arm64-16k "${PAGE_GUESTS[@]}"

		newest=$(newest_backport)
		run_script overlays "$newest"
		for kernel in "$newest"-{armhf,amd64,arm64}; do
			build_only "$kernel"
		done
		test_on "$newest-arm64"
		;;
	install)
		# Two halves that take about as long
		SSD1306_BUILD=$BUILD/install run_script install package clone released systems messages &
		run_script doctor
		run_script userland
		run_script install in_tree quick_start add builders peers
		wait
		;;
	stress)
		FRAMES=${FRAMES:-100000} REBINDS=${REBINDS:-1000} GUEST_SECONDS=14400
		run_guests sanitize stress
		;;
	coverage) coverage ;;
	*) die "unknown command '$1'" ;;
	esac
}

tally() {
	local line passed=0 failed=0 skipped=0

	while IFS= read -r line; do
		case $line in
		'not ok '*) failed=$((failed + 1)) ;;
		'ok '*'# SKIP'*) skipped=$((skipped + 1)) ;;
		'ok '*)
			passed=$((passed + 1))
			[ -n "${VERBOSE-}" ] || continue
			;;
		esac
		echo "$line"
	done

	((passed || failed)) || failed=1
	echo "$passed passed, $failed failed$( ((!skipped)) || echo ", $skipped skipped")"
	((!failed))
}

{
	trap '(($? == 0)) || echo "not ok the harness stopped early"' EXIT
	run "$1"
} | tally

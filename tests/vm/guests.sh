# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Test guests: what each one runs, and how its log becomes results.

# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"
# shellcheck source=tests/vm/test-rigs.sh
. "$TOP/tests/vm/test-rigs.sh"

# The console comes only when a test asks for it, and a missing supplier is the
# driver's to notice.
TEST_ARGUMENTS='fbcon=map:9 fw_devlink=permissive loglevel=7 kunit.enable=1 init_on_alloc=1'
# The matrix boots the very objects that it has checked for warnings.
STRICT=(W=1 KCFLAGS=-Werror)

# The guest's kernel has fbtft with only one of its three drivers for these chips.
add_fbtft_drivers() {
	local folder=$BUILD/$KERNEL_NAME/fbtft

	use_source 6.12
	mkdir -p "$folder"
	cp -sf "$SOURCE"/drivers/staging/fbtft/{fbtft.h,fb_sh1106.c,fb_ssd1305.c} "$folder"
	echo 'obj-m := fb_sh1106.o fb_ssd1305.o' >"$folder/Kbuild"
	kbuild "$folder"
	add_modules "$ROOT" fb_ssd1306
	install_modules "$ROOT" "$folder"/*.ko
}

prepare_tests() {
	local panel flags=("${STRICT[@]}")

	[ "$1" != sanitize ] || flags=(SSD1306_KUNIT=y)
	prepare_guest "$1" "${flags[@]}" ${COVERAGE:+GCOV_PROFILE=y}
	add_programs guest-tests
	add_modules "$ROOT" ssd130x-i2c ssd130x-spi ssd1307fb
	depmod -b "$ROOT" "$KERNEL_RELEASE"
	sed -n '/^### Waking/,/^## /s/^    //p' "$TOP/Documentation/settings.md" >"$ROOT/waking"
	if [ "$1" = sanitize ]; then
		install_modules "$ROOT" "$MODULES/tests/kunit/ssd1306_kunit.ko"
		add_fbtft_drivers

		need_packages python3-luma.oled
		mkdir "$ROOT/luma"
		for panel in "${LUMA_PANELS[@]}"; do
			"$TOP/tests/vm/luma_stream.py" "$panel" i2c "$ROOT/luma/$panel.stream"
		done
	fi

	make -s -C "$TOP/overlays" "-j$JOBS" "O=$BUILD/overlays"
	test_rigs "$BUILD/overlays" >"$BUILD/$1/rigs.dtsi"
}

# write_job FOLDER COMMANDS
write_job() {
	cat >"$1/job" <<-END
		modprobe -qa fixed i2c-dev i2c-mux-pca954x || true
		modprobe -a virtual_panel ssd1306
		set -f
		$2
		set +f
	END
	[ -z "${COVERAGE-}" ] || cat >>"$1/job" <<-'END'
		for file in $(find /sys/kernel/debug/gcov -path '*/drivers/ssd1306/*.gcda'); do
			cat "$file" >"/tmp/${file##*/}"
		done
		tar -czC /tmp . | base64 | while read -r line; do echo "<2>gcov $line" >/dev/kmsg; done
	END
	# An object counts as leaked once two scans have found it, five seconds after its birth.
	[ "$KERNEL_NAME" != sanitize ] || cat >>"$1/job" <<-'END'
		for scan in 1 2; do
			sleep 6
			echo scan >/sys/kernel/debug/kmemleak
		done
		cat /sys/kernel/debug/kmemleak
	END
}

# boot FOLDER [QEMU_ARGUMENT...]
boot() {
	make_dtb "$1/tree.dtb" <"$BUILD/$KERNEL_NAME/rigs.dtsi"
	run_guest "$1" "${GUEST_SECONDS-900}" "$TEST_ARGUMENTS" "${@:2}"
}

# KUnit nests its results. Only the innermost count, under their whole names.
kunit_results() {
	awk '{ match($0, /^ */); depth = RLENGTH / 4; $0 = substr($0, RLENGTH + 1) }
		/^# Subtest: / { name[depth] = $3; nested[depth] = 1; next }
		/^(not )?ok [0-9]+ / {
			if (!nested[depth + 1] || /^not/) {
				verdict = /^not/ ? "not ok" : "ok"
				sub(/^(not )?ok [0-9]+ /, "")
				print verdict " kunit/" name[1] "/" (depth > 1 ? name[2] "/" : "") $0
			}
			nested[depth + 1] = 0
			next
		}
		/FAILED|^Expected|bit times/ { print "# " $0 }' "$1"
}

# end_guest FOLDER KEEP_PICTURE COMMANDS: with the console on the panel. The commands run in sysfs.
end_guest() {
	mkdir -p "$1"
	write_job "$1" "echo $2 >/sys/module/ssd1306/parameters/keep_picture_at_halt
		echo wired >/sys/kernel/debug/virtual-panel/mount; sleep 1; echo goodbye >/dev/tty1
		set +f; cd /sys/bus/i2c/devices/*-003c; ${3-}"
	TEST_ARGUMENTS=loglevel=7 boot "$1" "${EXACT_TIME[@]}"
}

# halts NAME FOLDER STATE KEEP_PICTURE [COMMANDS]
halts() {
	end_guest "$2-$1" "${@:4}" &&
		grep -aq "at halt: $3, scrolling 0, late transfers 0, breaches 0" "$2-$1/log" ||
		printf 'not '
	echo "ok halt/$1"
}

# guest FOLDER WHAT: WHAT is kunit, stress, halt, or patterns for guest-tests.
guest() {
	local folder=$1 verdict=ok results

	mkdir -p "$folder"
	use_machine
	case $2 in
	halt)
		halts leaves_it_dark "$folder" 'lit 0, pump 0, vdd 0' 0
		halts keeps_the_picture_at_rest "$folder" 'lit 1, pump 1, vdd 1' 1 \
			"printf '\\033[?25l' >/dev/tty1; echo left >scroll; sleep 1; grep left scroll"
		end_guest "$folder" 0 'echo panic >/sys/kernel/debug/virtual-panel/rig/0/control' \
			2>/dev/null || true
		grep -aq 'at panic: lit 1' "$folder/log" || printf 'not '
		echo 'ok halt/a_panic_leaves_it_lit'
		return
		;;
	kunit)
		write_job "$folder" 'modprobe ssd1306_kunit'
		boot "$folder" "${EXACT_TIME[@]}" || verdict='not ok'
		results=$(kunit_results "$folder/log")
		;;
	stress)
		# Real time, since only then do the two CPUs run side by side.
		GUEST_CPUS=2 use_machine
		write_job "$folder" "${SEED:+SEED=$SEED} ${FRAMES:+FRAMES=$FRAMES} \
			${REBINDS:+REBINDS=$REBINDS} guest-tests stress/*"
		boot "$folder" || verdict='not ok'
		;;
	*)
		write_job "$folder" "${SEED:+SEED=$SEED} guest-tests $2"
		boot "$folder" "${EXACT_TIME[@]}" || verdict='not ok'
		;;
	esac

	: "${results=$(grep -aE '^(ok|not ok|#) ' "$folder/log" || true)}"
	echo "$results"
	grep -Eq '^(not )?ok ' <<<"$results" || echo "not ok '$2' ran no test"
	[ "$verdict" = ok ] || echo "not ok the guest for '$2'"
}

timed_guest() {
	local start=$SECONDS

	guest "$@" >"$1.results"
	sed -E "s/^(not )?ok /&$KERNEL_NAME: /" "$1.results"
	say "$KERNEL_NAME: $2 took $((SECONDS - start)) s"
}

# run_guests KERNEL WHAT...: a guest for each, as many at a time as there are CPUs.
run_guests() {
	local folder=$BUILD/$1/guests what running=0

	prepare_tests "$1"
	mkdir -p "$folder"
	for what in "${@:2}"; do
		if ((running++ >= JOBS)); then
			wait -n
		fi
		timed_guest "$folder/${what//[^a-z]/_}" "$what" &
	done
	for ((running = running < JOBS ? running : JOBS; running; running--)); do
		wait -n
	done
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What all the parts take: reports, small files, and the panels that the kernel knows.
: "${ROOT?}" "${TREE?}" "${SHARE?}" "${only_conflicts?}"

DRIVER=ssd1306-panel
NEWLINE='
'
problems=0 notes=0 findings=''

# report LEVEL FINDING [ADVICE...]: a conflict is a PROBLEM that --conflicts shows too.
report() {
	if [ "$1" = conflict ]; then
		shift
		set -- PROBLEM "$@"
	elif $only_conflicts; then
		return 0
	fi
	[ "$1" != PROBLEM ] || problems=$((problems + 1))
	[ "$1" != note ] || notes=$((notes + 1))
	[ "$1" = ok ] || findings="$findings$1: $2$NEWLINE"
	printf '%-8s %s\n' "$1" "$2"
	shift 2
	[ -z "$*" ] || printf '%s\n' "$@" | sed '/^$/d; s/^/           /'
}

conclude() {
	$only_conflicts || case $problems:$notes in
	0:0) printf '\nNo problem found.\n' ;;
	0:*) printf '\nNo problem found, but see the notes.\n' ;;
	*) printf '\nProblems found: %s. Start with the first.\n' $problems ;;
	esac
	exit $((problems > 0))
}

# value_of FILE: its first line, or nothing. The shell drops a device tree string's NUL.
value_of() {
	contents=''
	[ ! -f "$1" ] || read -r contents 2>/dev/null <"$1"
	printf '%s\n' "$contents"
}

# cell_of FILE: a number in the device tree, or nothing.
cell_of() {
	[ ! -s "$1" ] || echo $((0x$(od -An -tx1 -N4 "$1" | tr -d ' \n')))
}

# installer 'SCRIPT ARGUMENT...': the end of a sentence. A checkout has no such script.
installer() {
	[ -x "$SHARE/${1%% *}" ] && echo "run: sudo $SHARE/$1" ||
		echo "install the package, or run 'sudo make install' in the source."
}

# logged: the driver's lines about the open device.
logged() {
	dmesg 2>/dev/null | sed -n "s/.*$DRIVER $label: //p"
}

# open_device DEVICE: the parts that follow speak of this one. master is the program that has it.
# shellcheck disable=SC2034 # for the other parts
open_device() {
	device=$1 label=${1##*/}
	set -- "$device"/drm/card*/card*-* "$device"/graphics/fb*
	connector=$1 card=${1##*/card} fb=${2##*/}
	card=${card%%-*}
	[ -e "$2" ] || fb=''
	# The list of modes is empty until a client has asked for it.
	mode=$(cat "$1/modes" "$2/virtual_size" 2>/dev/null | sed '1!d; s/,/x/')
	# The columns are command, process, device, master and authenticated.
	master=$(sed -nE 's/^ *(.*[^ ]) +[0-9]+ +[0-9]+ +y +[yn] .*/\1/p' \
		"$DEBUG/dri/$card/clients" 2>/dev/null)
}

# shellcheck disable=SC2034 # for the other parts
{
	device='' label='' connector='' card='' fb='' mode='' master=''
	DEBUG=$ROOT/sys/kernel/debug
	RELEASE=$(cat "$ROOT/proc/sys/kernel/osrelease" 2>/dev/null || uname -r)
	# Paths in the tree
	nodes=$(cd "$TREE" 2>/dev/null && find . -name compatible \
		-exec grep -lsE 'solomon,ssd13(0[5679]|15)|sinowealth,sh110[67]' {} + |
		sed 's,^\.,,; s,/compatible$,,' | sort)
	# Devices with no node, as ssd1306-add makes them
	added=$(for file in "$ROOT"/sys/bus/i2c/devices/*-00*; do
		[ -e "$file/of_node" ] || { ! readlink "$file/driver" | grep -q "/$DRIVER$" &&
			! grep -qsE '^(ssd13|sh110)' "$file/name"; } || echo "${file#"$ROOT"}"
	done)
}

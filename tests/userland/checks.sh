# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Results, and questions about the snapshots in a guest's log, $LOG.

FAILURES=0

# check NAME COMMAND...
check() {
	if "${@:2}"; then
		echo "ok $1"
	else
		echo "not ok $1"
		FAILURES=$((FAILURES + 1))
	fi
}

# glass SNAPSHOT: as a PBM, in which white is lit.
glass() {
	sed -n "s/^snapshot $1 //p" "$LOG" | base64 -d
}

# shows SNAPSHOT PBM: whether every pixel agrees.
shows() {
	local seen

	seen=$(glass "$1" | pamtopnm -plain) && [ "$seen" = "$(pamtopnm -plain "$2")" ]
}

# lit_pixels SNAPSHOT [LEFT TOP WIDTH HEIGHT]
lit_pixels() {
	glass "$1" | pamcut "${@:2}" | pamsumm -sum -brief
}

# logged_line TEXT: whether the guest printed just that.
logged_line() {
	grep -aqxF "$1" "$LOG"
}

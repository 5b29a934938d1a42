# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Reading a boot configuration, however it was saved or typed. It calls config_lines.
: "${board?}" "${config?}" "${user_config?}" "${update_command?}" "${nodes?}" "${added?}"

# settings FILE: "place|barred by|unsure of|kind|key|name|text" for each line but comments. The
# kinds are panel, option and other. A panel's line is recognised however badly it is typed.
settings() {
	config_lines "$1" | awk -F '|' '$5 !~ /^#/ {
		place = $1 " line " $2 "|" $3 "|" $4
		sub(/^[^|]*[|][^|]*[|][^|]*[|][^|]*[|]/, "")
		gsub(/[|]/, "?")
		text = $0
		sub(/[ \t]*#.*/, "")
		gsub(/\302\240|["\047]/, " ")
		key = tolower($0)
		sub(/[=: \t].*/, "", key)
		name = $0
		sub(/^[^=: \t]*[=: \t]+/, "", name)
		sub(/[,: \t].*/, "", name)
		stem = tolower(name)
		gsub(/^.*\/|\.dtbo?$/, "", stem)

		# The SSD1322 and those after it are grey or colour.
		kind = stem ~ /^oled[^a-z]|ssd13(0[5679]|15)|sh110[67]/ ? "panel" : "other"
		if (stem ~ /[.=]/ || key ~ /^(\[|include$|dtb$)|_prefix$/)
			kind = "other"
		else if (stem ~ /^oled-option/)
			kind = "option"
		print place "|" kind "|" key "|" name "|" text
	}'
}

# panel_lines FILE: the text of each line that names a panel.
panel_lines() {
	settings "$1" | awk -F '|' '$4 == "panel" { print $7 }'
}

# fault LEVEL FINDING [ADVICE...]: something to change in the boot configuration.
fault() {
	faults=$((faults + 1))
	report "$@" "${update_command:+Make the change in $user_config, and run: $update_command}"
}

# For what would explain a missing panel. Beside one that is there, it is only a warning.
[ -n "$nodes$added" ] && SEVERITY=note || SEVERITY=PROBLEM
config_fault() {
	fault "$SEVERITY" "$@"
}

# We can read these forms, but the boot loader takes the bytes as they come.
check_encoding() {
	case $board:$(tr -cd '\000\r\n' <"$1" | tr '\000\r\n' 0rn) in
	*0*) flaw='is saved as UTF-16' ;;
	rpi:*n*) flaw='' ;;
	*:*r*) flaw='has carriage returns' ;;
	*) flaw='' ;;
	esac
	! head -n 1 "$1" | grep -q "$(printf '^\357\273\277[^#[:space:]]')" ||
		flaw='starts with a byte-order mark'
	[ -z "$flaw" ] || config_fault "$1 $flaw, which the boot loader misreads." \
		"Save it as UTF-8, with no byte-order mark and with Unix (LF) line ends."
}

# shellcheck disable=SC2034 # for the other parts
lines=$(settings "$config") faults=0

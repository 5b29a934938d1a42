# SPDX-License-Identifier: GPL-2.0-only
# Goes through the overlays as the boot loader does, and calls the other awk files. It takes BOARD,
# the running tree's lists ALIASES, LABELS and BOARD_PARAMETERS, and this input:
#
#   overlay|place|unsure of|kind|name|file
#   property|node|name|bytes      of that file, if it can be read
#   own|place|line|parameters     what follows the name on the overlay's line
#   dtparam|place|line|parameters
#
# It prints "level|finding|advice|more advice", and last "try|where, if ours|file|parameters".

function is_in(word, list) {
	return index(" " list " ", " " word " ")
}

function finding(level, text, advice, more) {
	print level "|" text "|" advice "|" more
}

function fault(text, advice, more) {
	finding(LINE_UNSURE[LINE] == "" ? "PROBLEM" : "note", text, advice, more)
}

# Lines a and b want one thing. Two filters that the doctor cannot judge are likely alternatives.
function clash(a, b, text, advice, more) {
	if (LINE_UNSURE[a] == LINE_UNSURE[b])
		finding("conflict", text ".", advice, more)
	else if (LINE_UNSURE[a] == "" || LINE_UNSURE[b] == "")
		finding("note", text ", if [" LINE_UNSURE[a] LINE_UNSURE[b] "].", advice, more)
}

function line_name(n) {
	match(LINE_PLACE[n], / line [0-9]+$/)
	return substr(LINE_PLACE[n], RSTART + 1) " of " substr(LINE_PLACE[n], 1, RSTART - 1) \
	       " (" LINE_OVERLAY[n] ")"
}

# The running tree has the label "oled" only from an overlay, whose line may be gone.
function check_labels(where,    i, label, missing) {
	for (i = split(NEEDED, label, " "); i; i--)
		if (!is_in(label[i], EARLIER_LABELS) && (label[i] == "oled" ||
		    (OVERLAY ~ /^oled-/ && LABELS != "" && !is_in(label[i], LABELS))))
			missing = missing " " label[i]
	if (missing != "")
		finding("unfit", where " will not apply: the tree has no label" missing ".",
			missing == " oled" ? "It needs a panel's overlay before it." : \
			"Our overlays are for the tree that the board's maker ships.")
	EARLIER_LABELS = EARLIER_LABELS GIVES
}

function close_overlay(    where) {
	where = LINE_PLACE[LINE] ": " OVERLAY
	check_labels(where)
	add_claims()
	if (OVERLAY ~ /^oled-option-(rotate|reset)/ && LOADED !~ / oled-[^o]/)
		finding("note", where " has no effect, with no panel in a lower slot.")
	if (OVERLAY == "i2c-gpio")
		IS_BIT_BANGED["i2c" number(GIVEN["bus"])] = 1
	if (OVERLAY !~ /^oled-/ || LINE_UNSURE[LINE] != "")
		where = ""
	if (FILE != "")
		TRIALS = TRIALS "try|" where "|" FILE "|" ARGUMENTS "\n"
	if (IS_PANEL)
		PANEL_PARAMETERS = PANEL_PARAMETERS PARAMETERS
	sub(/-pi5$/, "", OVERLAY)
	LOADED = LOADED " " OVERLAY
	ARGUMENTS = ""
	split("", GIVEN)
	clear_overlay()
}

BEGIN { FS = "|" }

{ PLACE = $2 }

$1 == "overlay" {
	close_overlay()
	LINE_PLACE[++LINE] = $2
	LINE_UNSURE[LINE] = $3
	IS_PANEL = $4 == "panel"
	OVERLAY = LINE_OVERLAY[LINE] = $5
	FILE = $6
}

$1 == "property" { add_property($2, $3, $4) }

$1 == "own" || $1 == "dtparam" {
	if (IS_PANEL && length($3) > 98)
		fault(PLACE " is longer than the 98 characters that the firmware reads.",
		      "Move some parameters to a dtparam= line directly below.")
	read_parameters($4, $1 == "own")
}

END {
	close_overlay()
	check_strays()
	check_claims()
	check_pins()
	printf "%s", TRIALS
}

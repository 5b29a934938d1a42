# SPDX-License-Identifier: GPL-2.0-only
# One overlay, and what a Pi's firmware makes of its parameters. dtmerge would tell only the
# result, and not which line caused it. This file takes nothing from the others, and gives:
#
#   CELL[node, property, offset]  a number, or the label of the board's that stands there
#   TEXT[node, property]          the first string
#   PARAMETERS, NEEDED, GIVES     lists: its parameters, the labels that it needs, and its own

function clear_overlay() {
	split("", CELL)
	split("", TEXT)
	split("", TARGETS)
	PARAMETERS = NEEDED = GIVES = ""
}

function cell_at(byte, at) {
	return ((byte[at] * 256 + byte[at + 1]) * 256 + byte[at + 2]) * 256 + byte[at + 3]
}

function string_at(byte, at,    text) {
	for (text = ""; byte[at] + 0; at++)
		text = text sprintf("%c", byte[at] + 0)
	return text
}

function add_property(node, name, bytes,    byte, size, at, use, part) {
	size = split(bytes, byte, " ")
	if (node == "/__overrides__") {
		TARGETS[name] = bytes
		PARAMETERS = PARAMETERS " " name
	} else if (node == "/__symbols__") {
		GIVES = GIVES " " name
	} else if (node == "/__fixups__") {
		NEEDED = NEEDED " " name
		for (at = 1; at < size; at += length(use) + 1) {
			split(use = string_at(byte, at), part, ":")
			CELL[part[1], part[2], part[3]] = name
		}
	} else if (name == "phandle") {
		NODE_OF[cell_at(byte, 1)] = node
	} else {
		TEXT[node, name] = string_at(byte, 1)
		for (at = 0; at + 4 <= size; at += 4)
			CELL[node, name, at] = cell_at(byte, at + 1)
	}
}

# What the firmware reads text as: a number, or a word. "" if it is neither, or is octal.
function number(text,    i, sum) {
	if (text ~ /^(0|[1-9][0-9]*)$/)
		return text + 0
	if (text !~ /^0[xX][0-9a-fA-F]+$/)
		return text ~ /^(y|yes|on|true)$/ ? 1 : text ~ /^(n|no|off|false)$/ ? 0 : ""
	for (i = 3; i <= length(text); i++)
		sum = sum * 16 + index("123456789abcdef", tolower(substr(text, i, 1)))
	return sum
}

# Each step is a sign and a fragment's number: + on, - off, = as the value, ! as its opposite.
function switch_fragments(steps, on,    sign) {
	for (; match(steps, /^.[0-9]+/); steps = substr(steps, RLENGTH + 1)) {
		sign = substr(steps, 1, 1)
		TEXT["fragment@" substr(steps, 2, RLENGTH - 1), "on"] = \
			sign == "+" || (sign == "=" && on) || (sign == "!" && !on)
	}
}

# target is "property" for a string, "property:offset" for a cell, or "property?" for a flag.
function set_target(node, target, value,    part) {
	sub(/=.*/, "", target)
	if (split(target, part, ":") == 2)
		CELL[node, part[1], part[2]] = value ~ /^[0-9]/ ? number(value) : value
	else if (!sub(/[?]$/, "", target))
		TEXT[node, target] = value
	else if (!number(value))
		delete CELL[node, target, 0]
}

# A parameter is a list of targets, each a phandle and a string, which may bring its own value.
function apply_parameter(name, value,    byte, size, at, phandle, target, given, place) {
	size = split(TARGETS[name], byte, " ")
	for (at = 1; at < size; ) {
		phandle = cell_at(byte, at)
		target = string_at(byte, at + 4)
		at += 5 + length(target)
		given = target ~ /=/ ? substr(target, index(target, "=") + 1) : value
		# After a table of values, the rest stays unknown.
		if (target ~ /[{]/)
			return
		if (target ~ /[.;:#][0-9]+=$/) {
			place = "/__overrides__" SUBSEP name SUBSEP (at - 1)
			given = (place in CELL) ? CELL[place] : cell_at(byte, at)
			at += 4
		}
		if (phandle)
			set_target(NODE_OF[phandle], target, given)
		else
			switch_fragments(target, value == "" || number(value) != 0)
	}
}

# Whether the node reaches the board's tree, and is enabled there
function is_active(node,    part) {
	split(node, part, "/")
	if (part[3] !~ /^__(overlay|dormant)__$/ || TEXT[node, "status"] == "disabled")
		return 0
	return ((part[2], "on") in TEXT) ? TEXT[part[2], "on"] : part[3] == "__overlay__"
}

# The label or path of what a node is added to. "" if it is deeper down.
function parent_of(node,    part) {
	if (split(node, part, "/") != 4)
		return ""
	node = "/" part[2]
	return ((node, "target", 0) in CELL) ? CELL[node, "target", 0] : TEXT[node, "target-path"]
}

# SPDX-License-Identifier: GPL-2.0-only
# Which right name a typed one is like. It takes nothing from the other files.

# How many letters two words share at their starts, and, worth a little less, at their ends
function likeness(a, b,    start, end) {
	while (start < length(a) && substr(a, start + 1, 1) == substr(b, start + 1, 1))
		start++
	while (start + end < length(a) && substr(a, length(a) - end) == substr(b, length(b) - end))
		end++
	return start + end * 0.9
}

# A sentence with the nearest of the names, if one is near. Of two, the shorter wins.
function hint(typed, names,    i, name, score, best, sentence) {
	best = length(typed) / 2
	for (i = split(names, name, " "); i; i--) {
		score = likeness(tolower(typed), name[i]) - length(name[i]) / 100
		if (score > best) {
			best = score
			sentence = "The nearest name is " name[i] "."
		}
	}
	return sentence
}

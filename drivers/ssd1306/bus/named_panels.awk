# SPDX-License-Identifier: GPL-2.0-only
# Turns overlays/panels/*.dtsi into I2C device IDs, so that a panel's facts stand once.
# A panel gets no ID if its name is too long for one, or if it needs more than numbers and flags.

function add_panel(    name, chip, node, part, count, i, word) {
	name = file
	gsub(/.*\/|\.dtsi$/, "", name)
	gsub(/\/\*([^*]|\*+[^*\/])*\*+\/|\/\/[^\n]*/, "", text)
	gsub(/[ \t\r\n]/, "", text)

	for (count = split(text, part, ";"); ++i < count;) {
		split(part[i], word, /[<=>"]+/)
		if (part[i] ~ /^compatible="[a-z]+,(ssd130[569]|ssd1315|sh110[67])-panel"$/)
			chip = substr(word[2], index(word[2], ",") + 1)
		else if (part[i] ~ /^[-a-z0-9,]+$/)
			node = node "\tPROPERTY_ENTRY_BOOL(\"" word[1] "\"),\n"
		else if (part[i] ~ /^[-a-z0-9,]+=<(0x[0-9a-fA-F]+|[0-9]+)>$/)
			node = node "\tPROPERTY_ENTRY_U32(\"" word[1] "\", " word[2] "),\n"
		else
			return
	}
	if (!sub(/-/, "_", chip) || length(name) >= 20)
		return

	printf "static const struct property_entry node%d[] = {\n%s\t{ }\n};\n", ++panels, node
	nodes = nodes " node" panels ","
	ids = ids " \\\n\t{ .name = \"" name "\", .driver_data = (kernel_ulong_t)&" chip " },"
}

FNR == 1 { add_panel(); file = FILENAME; text = "" }
{ text = text $0 "\n" }

END {
	add_panel()
	print "#define SSD1306_NAMED_NODES" nodes
	print "#define SSD1306_NAMED_IDS" ids
}

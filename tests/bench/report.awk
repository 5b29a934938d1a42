# SPDX-License-Identifier: GPL-2.0-only
# The benchmark's log as Markdown tables. It fails if a target is missed.

$1 == "memory" { memory = $2 }

$1 == "result" {
	key = $2 SUBSEP $3 SUBSEP $4
	bits[key] = $5; glass[key] = $8; instructions[key] = $9
	khz = $2 == "spi" ? 10000 : substr($2, 4)
	if (!(($4) in seen))
		scenes[seen[$4] = ++scene_count] = $4
	rows[$2, $4] = rows[$2, $4] sprintf("| %s | %s | %.0f | %.0f | %.1f | %.2f | %.2f | %s |\n",
		$4, $3, $10 * ($2 == "spi" ? 8 : 9), $5, $6, $7 / khz, $8,
		$3 == "luma.oled" || !$5 ? "-" : sprintf("%.0f", $9 / 1000))
}

function target(name, goal, figure, met) {
	printf "| %s | %s | %s | %s |\n", name, goal, figure, met ? "met" : "**missed**"
	missed += !met
}

function ours(table, scene) { return table["i2c400", "ssd1306", scene] }
function theirs(table, scene) { return table["i2c400", "ssd130x", scene] }

function fewer(scene, goal,    ratio) {
	ratio = theirs(bits, scene) / ours(bits, scene)
	target("Bit times, " scene, goal "x fewer", sprintf("%.1fx", ratio), ratio >= goal)
}

function cpu(scene, goal,    ratio) {
	ratio = ours(instructions, scene) / theirs(instructions, scene)
	target("Instructions, " scene, "at most " goal, sprintf("%.2f", ratio), ratio <= goal)
}

function table(bus, title,    i) {
	print "\n## " title "\n"
	print "| Scene | Driver | Floor | Bit times | Transactions | Longest hold, ms |" \
	      " To the glass, ms | Instructions, thousands |"
	print "|---|---|--:|--:|--:|--:|--:|--:|"
	for (i = 1; i <= scene_count; i++)
		printf "%s", rows[bus, scenes[i]]
}

END {
	print "# Benchmark results\n"
	print "Written by `make bench UPDATE=1`, on Linux " kernel " for arm64 in QEMU. The bus is"
	print "simulated. Figures are means for one frame; [benchmark.md](benchmark.md) has the method.\n"
	print "## Targets\n\nAgainst `ssd130x`, on I2C at 400 kHz.\n"
	print "| Measure | Target | Result | |\n|---|---|--:|---|"
	target("Bit times, same", "none", ours(bits, "same") + 0, ours(bits, "same") == "0.0")
	fewer("clock", 40); fewer("status", 7); fewer("sprites", 7); fewer("spectrum", 3.3)
	fewer("text", 8); fewer("console", 3.5)
	more = 100 * (ours(bits, "noise") / theirs(bits, "noise") - 1)
	target("Bit times, noise", "at most 2.5% more", sprintf("%.1f%%", more), more <= 2.5)
	cpu("clock", 0.5); cpu("noise", 0.8)
	target("mmap write to the glass", "at most 25 ms", sprintf("%.1f ms", ours(glass, "mmap")),
	       ours(glass, "mmap") > 0 && ours(glass, "mmap") <= 25)
	target("The driver's own memory", "at most 16 KiB", sprintf("%.1f KiB", memory / 1024),
	       memory > 0 && memory <= 16384)

	table("i2c400", "I2C at 400 kHz")
	table("i2c100", "I2C at 100 kHz")
	table("spi", "4-wire SPI at 10 MHz")
	exit missed > 0
}

# SPDX-License-Identifier: GPL-2.0-only
# The benchmark's log as Markdown tables. It fails if a target is missed.

$1 == "figure" {
	figures[$2, $3, $4, $5] = $6
	if ($5 == "bits" && $4 != "mmap" && !(($4) in seen))
		scenes[seen[$4] = ++scene_count] = $4
}

function of(bus, driver, scene, name) {
	if (!((bus, driver, scene, name) in figures)) {
		print "the log lacks", bus, driver, scene, name >"/dev/stderr"
		missed++
	}
	return figures[bus, driver, scene, name] + 0
}

function ours(scene, name) { return of("i2c400", "ssd1306", scene, name) }
function theirs(scene, name) { return of("i2c400", "ssd130x", scene, name) }
function motion(bus, name) { return of(bus, "ssd1306", "motion", name) }
function loop(bus, library, scene) { return of(bus, library, scene, "loop_ms") }
function larger(a, b) { return a > b ? a : b }

function bus_ms(driver, scene, gap,    bus) {
	bus = "i2c400" (gap ? "+" gap : "")
	return of(bus, driver, scene, "bits") / 400 + of(bus, driver, scene, "transactions") * gap / 1000
}

function heading(title, words, columns,    count, unused) {
	printf "\n## %s\n\n%s\n\n| %s |\n|---|", title, words, columns
	for (count = split(columns, unused, "|"); --count;)
		printf "--:|"
	print ""
}

function target(name, goal, format, figure, met) {
	printf "| %s | %s | " format " | %s |\n", name, goal, figure, met ? "met" : "**missed**"
	missed += !met
}

function at_most(name, goal, unit, figure) {
	target(name, goal ? "at most " goal unit : "none",
	       (figure == int(figure) ? "%d" : figure < 1 ? "%.2f" : "%.1f") (unit == "%" ? "%%" : unit),
	       figure, figure <= goal)
}

function times(name, goal, ratio) { target(name, goal "x", "%.1fx", ratio, ratio >= goal) }

function fewer(scene, goal) {
	times("Fewer bit times, " scene, goal, theirs(scene, "bits") / ours(scene, "bits"))
}

function gain(scene) { return bus_ms("ssd130x-damage", scene, 50) / bus_ms("ssd1306", scene, 50) }
function quicker(scene, goal) { times("Less bus time than with a damage rectangle, " scene, goal, gain(scene)) }

# The worse of the two wirings is held to the goal.
function transition(title, name, goal, format,    plain, reset) {
	plain = of("i2c400", "ssd1306", "transitions", name)
	reset = of("reset400", "ssd1306", "transitions", name)
	printf "| %s | %s | " format " / " format " | " format " / " format " | %s |\n", title, goal, plain, reset,
	       of("i2c400", "ssd130x", "transitions", name), of("reset400", "ssd130x", "transitions", name),
	       larger(plain, reset) <= goal ? "met" : "**missed**"
	missed += larger(plain, reset) > goal
}

function transitions() {
	heading("Who waits at a transition?",
		"128x64 at 400 kHz with no regulator: without a reset line, and then with one.",
		"Measure | At most | This driver | `ssd130x` | ")
	transition("Longest wait of a write to another VT, ms", "stall_ms", 30, "%.1f")
	transition("`insmod`, ms", "insmod_ms", 40, "%.1f")
	transition("From an unblank to display on, ms", "unblank_ms", 35, "%.1f")
	transition("From a blank to dark, ms", "blank_ms", 60, "%.1f")
	transition("Dark in a hand-over, ms", "dark_ms", 0, "%.1f")
	transition("Instructions for 64 clips, against one", "clips", 2, "%.1f")
}

function targets(    i, scene, worst, hold, rival, behind) {
	for (i = 1; i <= scene_count; i++) {
		scene = scenes[i]
		worst = larger(worst, ours(scene, "most_instructions"))
		hold = larger(hold, ours(scene, "hold"))
		rival = bus_ms("ssd130x-damage", scene, 50)
		behind += scene != "clock" && bus_ms("ssd1306", scene, 50) > larger(rival * 1.1, rival + 0.2)
	}

	heading("Targets", "Against `ssd130x` on I2C at 400 kHz; with a damage rectangle, at a gap of 50 µs.",
		"Measure | Target | Result | ")
	at_most("Bit times, same", 0, "", ours("same", "bits"))
	fewer("clock", 38); fewer("status", 6.3)
	fewer("sprites", 7); fewer("spectrum", 3.3)
	fewer("text", 7.5); fewer("console", 3.5)
	at_most("More bit times, noise", 6.5, "%", 100 * ours("noise", "bits") / theirs("noise", "bits") - 100)
	quicker("status", 1.25); quicker("sprites", 2.5); quicker("spectrum", 2.5)
	at_most("More bus time than with one, clock", 0.28, " ms",
		bus_ms("ssd1306", "clock", 50) - bus_ms("ssd130x-damage", "clock", 50))
	at_most("Other scenes over 10% and 0.2 ms worse than with one", 0, "", behind)
	at_most("Share of its instructions, the worst frame", 1, "", worst / theirs("same", "instructions"))
	at_most("Share of its instructions, clock", 0.333, "",
		ours("clock", "instructions") / theirs("clock", "instructions"))
	at_most("Longest hold of the bus", 3.2, " ms", hold / 400)
	at_most("mmap write to the glass", 25, " ms", ours("mmap", "glass_ms"))
	at_most("The driver's own memory", 12, " KiB", ours("all", "memory") / 1024)
	at_most("A frame's wait behind a refresh, 100 kHz", 13, " ms", motion("i2c100", "wait_ms"))
	at_most("Freeze after one NAK", 45, " ms", motion("i2c400", "nak_ms"))
	at_most("More bit times for status after another scene", 10, "%",
		larger(motion("i2c400", "after_percent"), motion("short400", "after_percent")))
	at_most("Flips lost to waiting for ticks", 5, "%",
		larger(larger(motion("i2c100", "lost_percent"), motion("i2c400", "lost_percent")),
		       larger(motion("i2c1000", "lost_percent"), motion("spi", "lost_percent"))))
	at_most("Torn frames on 128x32", 0, "", motion("short400", "torn") + motion("short100", "torn"))
	times("Faster than luma.oled in its own frame loop, status at 100 kHz", 5,
	      loop("i2c100", "luma.oled", "status") / loop("i2c100", "ssd1306_fb", "status"))
	at_most("Share of a core for `ssd1306-show status`", 0.2, "%", of("i2c400", "ssd1306_fb", "page", "busy"))
}

function cells(scene, bus, drivers, name, format,    list, count, i) {
	for (count = split(drivers, list, " "); i++ < count;)
		printf " " format " |", of(bus, list[i], scene, name)
}

function motion_row(title, bus, name, format) {
	printf "| %s |", title
	cells("motion", bus, "ssd1306 ssd130x", name, format)
	print ""
}

function flip_row(title, bus,    names, i) {
	printf "| %s |", title
	for (split("sprites spectrum noise", names, " "); i++ < 3;)
		printf " %.0f / %.0f |", motion(bus, names[i] "_hz"), of(bus, "ssd130x", "motion", names[i] "_hz")
	print ""
}

END {
	print "# Benchmark results\n"
	print "Written by `make bench UPDATE=1`, on Linux " kernel " for arm64 in QEMU. The bus is"
	print "simulated. Figures are means for one frame; [benchmark.md](benchmark.md) has the method."
	targets()
	transitions()

	heading("How much goes over I2C?", "Bit times; 400 of them take 1 ms at 400 kHz.",
		"Scene | Floor | This driver | `ssd130x` | with damage | `ssd1307fb` | luma.oled")
	for (i = 1; i <= scene_count; i++) {
		printf "| %s | %.0f |", scenes[i], 9 * ours(scenes[i], "changed_bytes")
		cells(scenes[i], "i2c400", "ssd1306 ssd130x ssd130x-damage ssd1307fb luma.oled", "bits", "%.0f")
		print ""
	}

	heading("What if the adapter idles between transactions?",
		"Milliseconds on the bus at 400 kHz: this driver, and then `ssd130x` with a damage rectangle.",
		"Scene | No gap | 50 µs | 1 ms, a USB bridge")
	split("0 50 1000", gaps, " ")
	for (i = 1; i <= scene_count; i++) {
		printf "| %s |", scenes[i]
		for (g = 1; g <= 3; g++)
			printf " %.2f / %.2f |", bus_ms("ssd1306", scenes[i], gaps[g] + 0),
			       bus_ms("ssd130x-damage", scenes[i], gaps[g] + 0)
		print ""
	}

	heading("What does the CPU do?", "Thousands of instructions.",
		"Scene | This driver | its worst frame | `ssd130x` | its worst frame")
	for (i = 2; i <= scene_count; i++)
		printf "| %s | %.0f | %.0f | %.0f | %.0f |\n", scenes[i],
		       ours(scenes[i], "instructions") / 1000, ours(scenes[i], "most_instructions") / 1000,
		       theirs(scenes[i], "instructions") / 1000, theirs(scenes[i], "most_instructions") / 1000

	heading("How soon is a frame on the glass, on SPI?", "Milliseconds at 10 MHz.",
		"Scene | This driver | `ssd130x` | `fb_ssd1306` | luma.oled")
	for (i = 2; i <= scene_count; i++) {
		printf "| %s |", scenes[i]
		cells(scenes[i], "spi", "ssd1306 ssd130x fb_ssd1306 luma.oled", "glass_ms", "%.2f")
		print ""
	}

	heading("How fast can a client flip?", "Frames a second: this driver, whose mode has 107 Hz, and then `ssd130x`.",
		"Bus | sprites | spectrum | noise")
	flip_row("I2C at 100 kHz", "i2c100"); flip_row("I2C at 400 kHz", "i2c400")
	flip_row("I2C at 1 MHz", "i2c1000"); flip_row("SPI at 10 MHz", "spi")

	heading("How long does a frame of a luma program take?",
		"Milliseconds: through `ssd1306_fb`, and then through luma.oled on i2c-dev.",
		"Scene | I2C at 100 kHz | I2C at 400 kHz")
	for (i = 1; i <= scene_count; i++)
		if (("i2c100", "luma.oled", scenes[i], "loop_ms") in figures)
			printf "| %s | %.1f / %.1f | %.1f / %.1f |\n", scenes[i],
			       loop("i2c100", "ssd1306_fb", scenes[i]), loop("i2c100", "luma.oled", scenes[i]),
			       loop("i2c400", "ssd1306_fb", scenes[i]), loop("i2c400", "luma.oled", scenes[i])

	heading("What does the status page cost?", "Percent of a core, for the whole guest at 400 kHz.",
		"Measure | `ssd1306-show status` | the same page through luma.oled")
	printf "| Time not idle |"
	cells("page", "i2c400", "ssd1306_fb luma.oled", "busy", "%.2f")
	print ""

	heading("What is the worst that an eye sees?", "With default settings.",
		"Measure | This driver | `ssd130x`")
	motion_row("Longest freeze of an animation at 100 kHz, ms", "i2c100", "freeze_ms", "%.1f")
	motion_row("The same at 400 kHz", "i2c400", "freeze_ms", "%.1f")
	motion_row("The same after one NAK", "i2c400", "nak_ms", "%.1f")
	motion_row("128x32 at 400 kHz: updates longer than a scan", "short400", "long_updates", "%d")
	motion_row("Of those, torn", "short400", "torn", "%d")
	motion_row("128x32 at 100 kHz: updates longer than a scan", "short100", "long_updates", "%d")
	motion_row("Of those, torn", "short100", "torn", "%d")
	printf "| From an mmap write to the glass at 400 kHz, ms |"
	cells("mmap", "i2c400", "ssd1306 ssd130x", "glass_ms", "%.1f")
	print ""

	heading("What does an idle panel cost?", "Timer interrupts of the whole guest in a minute.",
		"Measure | This driver | `ssd130x`")
	motion_row("By default, with a refresh every 10 s", "i2c400", "wakeups", "%d")
	motion_row("With no refresh", "i2c400", "wakeups_alone", "%d")
	exit missed > 0
}

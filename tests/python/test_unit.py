# SPDX-License-Identifier: GPL-2.0-only
"""ssd1306-status and the udev rules, with a login on tty1."""

import os
import signal
import subprocess
import time
from pathlib import Path

from ssd1306_fb import Panel
from ssd1306_fb.show import console, readings, status

import rig

UNIT = "ssd1306-status"
DEFAULTS = f"/etc/default/{UNIT}"
CARE = ("pixel_shift_ms", "idle_dim_ms", "wake_on_change")


def unit(name):
    return rig.run("systemctl", "show", "--value", "-p", name, UNIT)


def main_pid():
    return int(unit("MainPID"))


def restarts():
    return int(unit("NRestarts"))


def page_is_up():
    if unit("SubState") != "running":
        return False
    glass = rig.glass()
    page = status.render(readings.Machine().read(), glass.size)
    return rig.same(glass, page)


def expect_page():
    try:
        rig.eventually(page_is_up)
    except AssertionError:
        raise AssertionError(rig.run("journalctl", "-n30")) from None
    tall = rig.glass().height == 64
    assert rig.has_text(rig.glass(), "garden-pi", "9x15B" if tall else "6x9")
    assert rig.has_text(rig.glass(), "192.0.2.42", "7x13" if tall else "6x9")

    # With the page held still, any change would be the console's.
    rig.run("systemctl", "is-active", "getty@tty1")
    pid = main_pid()
    assert pid
    os.kill(pid, signal.SIGSTOP)
    time.sleep(0.2)
    rig.control("record")
    Path("/dev/tty1").write_text("\033[?25hlogin: ")
    time.sleep(1.5)
    os.kill(pid, signal.SIGCONT)
    assert len(rig.history()) == 1


def expect_cursor():
    rig.control("record")
    Path("/dev/tty1").write_text("\033[?25h")
    time.sleep(1.5)
    assert len(rig.history()) > 4


def settings():
    return [(rig.device() / name).read_text().strip() for name in CARE]


def test_page_at_boot():
    expect_page()
    assert settings() == ["60000", "600000", "0"]
    process = Path(f"/proc/{main_pid()}/status").read_text()
    assert "Uid:\t0" not in process and "CapEff:\t" + 16 * "0" in process

    rig.run("ssd1306-show", "screenshot", "/tmp/unit.png")
    assert rig.has_text(rig.Image.open("/tmp/unit.png"), "garden-pi", "9x15B")


def test_enable_and_disable():
    for name in "ssd1306-128x32", "ssd1306-128x64":
        rig.run("systemctl", "disable", "--now", UNIT)
        assert settings() == ["0", "0", "1"]
        expect_cursor()

        rig.plug(name)
        expect_cursor()
        rig.run("systemctl", "enable", "--now", UNIT)
        expect_page()


def test_page_survives_a_replug():
    for name, seconds in ("ssd1306-128x32", 0), ("ssd1306-128x64", 120):
        rig.plug("none")
        rig.eventually(lambda: not main_pid())
        before = restarts()
        time.sleep(seconds)
        assert restarts() - before < 2, rig.run("journalctl", "-n9")
        rig.plug(name)
        expect_page()

    for _ in range(6):
        rig.unbind()
        Path("/sys/bus/i2c/drivers_probe").write_text(rig.device().name)
        time.sleep(1)
    expect_page()

    with rig.kernel_warning("no answer from the panel"):
        rig.control("unplug")
        time.sleep(12)
        assert not rig.glass().getbbox()
        rig.control("plug")
        expect_page()


def test_console_that_returns_during_the_start():
    with rig.file(f"/run/systemd/system/{UNIT}.service.d/replug.conf",
                  "[Service]\nExecStartPre=+ssd1306-show console on"):
        rig.run("systemctl", "daemon-reload")
        rig.run("systemctl", "restart", UNIT)
        expect_page()


def test_manuals_line_picks_a_panel():
    rig.use("two")
    second = next(rig.DEVICES.glob("*-003d")).name
    line = rig.from_manual("show.md", "SSD1306_PANEL")
    (rig.device() / "driver/unbind").write_text(second)
    with rig.file(DEFAULTS, line.replace("1-003d", second)):
        rig.run("systemctl", "start", UNIT)
        pid = main_pid()
        time.sleep(10)
        said = rig.run("journalctl", "-qocat", f"_PID={pid}")
        assert f"found no panel {second}" in said and "\n" not in said, said
        assert main_pid() == pid and not restarts()

        Path("/sys/bus/i2c/drivers_probe").write_text(second)
        rig.eventually(lambda: rig.has_text(rig.glass(1), "garden-pi", "6x9"))
        assert not rig.has_text(rig.glass(0), "garden-pi", "9x15B")


def test_monitor_gets_the_console():
    rig.use("ssd1306-128x64")
    console.bind(True)
    rig.run("systemctl", "start", UNIT)
    rig.run("modprobe", "bochs")
    try:
        rig.run("systemctl", "restart", UNIT)
        expect_page()
        assert console.is_bound() and not console.terminals_on(Panel())
    finally:
        rig.use("none")
        rig.run("rmmod", "bochs")


def test_bad_option_ends_the_unit():
    rig.use("ssd1306-128x64")
    for options, says in (("--sleep soon", "'soon' is not from"),
                          ("--once", "")):
        with rig.file(DEFAULTS, f'OPTIONS="{options}"'):
            subprocess.run(["systemctl", "start", UNIT], capture_output=True)
            run = unit("InvocationID")
            time.sleep(10)
            assert unit("ActiveState") == "failed", options
            assert unit("InvocationID") == run and not restarts(), options
        said = rig.run("journalctl", "-qocat", f"_SYSTEMD_INVOCATION_ID={run}")
        assert says in said and "\n" not in said, said

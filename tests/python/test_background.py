# SPDX-License-Identifier: GPL-2.0-only
"""The unit's page beside other programs, asleep, and with its options."""

import fcntl
import os
import re
import struct
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

import rig
from test_unit import DEFAULTS, UNIT, main_pid, restarts, settings

UI_DEV_CREATE, UI_SET_EVBIT, UI_SET_KEYBIT = 0x5501, 0x40045564, 0x40045565
EV_KEY, KEY_PROG1 = 1, 148
BLINK = """
from luma.core.render import canvas
from luma.oled.device import ssd1306
device = ssd1306()
for colour in "white", "black", "white":
    with canvas(device) as draw:
        draw.rectangle(device.bounding_box, fill=colour)
    print(flush=True)
    input()
"""
SLEEPY = 'OPTIONS="--sleep 0.1 --wake-on /dev/input/event0"'
WHITE = Image.new("1", (128, 64), 255)
BLACK = Image.new("1", (128, 64))


def shows(words, font="9x15B"):
    return rig.has_text(rig.glass(), words, font)


def expect_page():
    rig.eventually(lambda: shows("garden-pi"), 5)


def expect_sleep():
    rig.eventually(lambda: not rig.is_lit(), 10)


def expect_kept(is_there):
    """It lights the panel, and outlasts the page's ticks and its sleep."""
    rig.eventually(is_there, 5)
    rig.control("record")
    time.sleep(8)
    assert len(rig.history()) == 1 and rig.is_lit()
    assert settings() == ["0", "0", "1"]


@contextmanager
def page(options):
    rig.use("ssd1306-128x64")
    with rig.file(DEFAULTS, options):
        rig.run("systemctl", "daemon-reload")
        rig.run("systemctl", "start", UNIT)
        pid = main_pid()
        expect_page()
        yield
        assert main_pid() == pid and not restarts()


@contextmanager
def program(*command):
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0,
                          stdout=subprocess.PIPE, **rig.VIDEO) as child:
        yield child
        child.communicate()
    assert child.returncode == 0


def is_white():
    return rig.same(rig.glass(), WHITE)


def text():
    rig.shell("ssd1306-show text Hello")
    expect_kept(lambda: rig.has_text(rig.glass(), "Hello", "10x20", 2))
    rig.shell("ssd1306-show clear")


def notification():
    with program(*rig.from_manual("show.md", "--for").split()):
        expect_kept(lambda: rig.has_text(rig.glass(), "Backup", "9x15", 2))


def image():
    WHITE.save("/tmp/white.png")
    with program("ssd1306-show", "image", "--for", "12", "/tmp/white.png"):
        expect_kept(is_white)


def luma():
    with rig.file("/tmp/blink.py", BLINK) as script, \
            program("python3", "-m", "ssd1306_fb", script) as child:
        for picture in WHITE, BLACK, WHITE:
            child.stdout.readline()
            # Another's close is not this program's.
            Path("/dev/ssd1306/fb").read_bytes()
            expect_kept(lambda: rig.same(rig.glass(), picture))
            child.stdin.write(b"\n")


def plain_write():
    Path("/dev/ssd1306/fb").write_bytes(128 * 64 * b"\xff\xff\xff\xff")
    expect_kept(is_white)
    with open("/dev/ssd1306/fb", "wb", 0) as framebuffer:
        framebuffer.write(128 * 64 * b"\0\0\0\xff")
        expect_kept(lambda: rig.same(rig.glass(), BLACK))


def drm():
    listing = rig.run("modetest", "-M", "ssd1306", "-c")
    connector = re.search(r"^(\d+)\s.*connected", listing, re.M)[1]
    with program("modetest", "-M", "ssd1306", "-s", f"{connector}:128x64"):
        rig.eventually(lambda: settings() == ["0", "0", "1"], 5)
        time.sleep(1)
        expect_kept(lambda: rig.glass().getbbox() and not shows("garden-pi"))


def test_others_keep_the_panel_and_the_page_returns():
    with button() as press, page(SLEEPY):
        # By default the unit can read no key.
        expect_sleep()
        press()
        time.sleep(3)
        assert not rig.is_lit()
        said = rig.run("journalctl", "-qocat", f"_PID={main_pid()}")
        assert "Permission denied" in said and "\n" not in said, said
        rig.shell(rig.from_manual("show.md", "ssd1306-show wake"))
        expect_page()

        for other in text, notification, image, luma, plain_write, drm:
            expect_sleep()
            other()
            expect_page()
            rig.eventually(lambda: settings() == ["60000", "600000", "0"], 5)


def test_page_by_hand_waits_its_turn_and_leaves_what_is_not_its_own():
    rig.use("ssd1306-128x64")
    rig.console.bind(True)
    Path("/dev/tty1").write_text("\033[?25h")
    with program("ssd1306-show", "status") as child:
        try:
            # The cursor is no picture, so the page comes back over it.
            rig.eventually(lambda: shows("Disk", "6x10"))
            rig.run("busybox", "hostname", "garden-pig")
            rig.eventually(lambda: shows("pig"))
            rig.console.bind(False)
            Path("/dev/ssd1306/fb").write_bytes(128 * 64 * 4 * b"\xff")
            expect_kept(is_white)
        finally:
            rig.run("busybox", "hostname", "garden-pi")
            child.terminate()
    assert is_white()


@contextmanager
def button():
    with open("/dev/uinput", "wb", 0) as device:
        fcntl.ioctl(device, UI_SET_EVBIT, EV_KEY)
        fcntl.ioctl(device, UI_SET_KEYBIT, KEY_PROG1)
        device.write(b"button".ljust(1116, b"\0"))
        fcntl.ioctl(device, UI_DEV_CREATE)
        rig.run("udevadm", "settle")
        # Down, a report, up, and a report
        yield lambda: device.write(b"".join(
            struct.pack("16xHHi", *event) for value in (1, 0)
            for event in ((EV_KEY, KEY_PROG1, value), (0, 0, 0))))


def test_key_wakes_the_page():
    with rig.file(f"/etc/systemd/system/{UNIT}.service.d/override.conf",
                  rig.from_manual("show.md", "Groups=input")), page(SLEEPY):
        # It comes after the page, and is replugged.
        for _ in range(2):
            with button() as press:
                expect_sleep()
                press()
                rig.eventually(lambda: shows("garden-pi"), 1)


def test_manuals_options_with_a_mount_that_hangs():
    def expect_rows(*rows):
        for row in rows:
            rig.eventually(lambda: shows(row, "6x10"))

    Path("/mnt/data").mkdir(parents=True)
    with page(rig.from_manual("show.md", "OPTIONS=")):
        expect_rows("not mounted", "no file backup", "Disk")
        assert shows("wlan0 offline", "7x13")

        # No server ever answers.
        fuse = os.open("/dev/fuse", os.O_RDWR)
        try:
            subprocess.run(
                ["busybox", "mount", "-t", "fuse", "-o", f"fd={fuse},"
                 "rootmode=40000,user_id=0,group_id=0,allow_other", "hung",
                 "/mnt/data"], pass_fds=[fuse], check=True)
            expect_rows("no answer")
            with rig.file("/run/backup", "Saved 03:10\nmore"):
                expect_rows("Saved 03:10")
            assert len(os.listdir(f"/proc/{main_pid()}/task")) < 4
        finally:
            os.close(fuse)

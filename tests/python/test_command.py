# SPDX-License-Identifier: GPL-2.0-only
"""ssd1306-show, run by a member of video."""

import io
import os
import shutil
import subprocess
import time
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from resource import RLIMIT_DATA, setrlimit

from PIL import Image

import rig
import ssd1306_fb
from ssd1306_fb import Panel
from ssd1306_fb.show import command, console

STRANGER = {"user": 1000, "group": 1000, "extra_groups": []}


def show(*arguments, data=b"", status=0, says=None, who=rig.VIDEO):
    done = subprocess.run(["ssd1306-show", *arguments], input=data,
                          capture_output=True, cwd="/tmp", **who)
    lines = done.stderr.decode().splitlines()
    assert done.returncode == status and len(lines) == bool(says), done
    assert not says or says in lines[0], lines
    return done.stdout


def test_text_is_text():
    rig.use("ssd1306-128x64")
    Panel().power(False)
    show("text", "-5°C")
    assert rig.has_text(rig.glass(), "-5°C", "10x20", 3)
    show("text", "-h", "%s{0}\\n", "$(id)<b>")
    assert rig.has_text(rig.glass(), "-h %s{0}\\n", "10x20")
    assert rig.has_text(rig.glass(), "$(id)<b>", "10x20")
    show("text", "--", "--help")
    assert rig.has_text(rig.glass(), "--help", "10x20", 2)
    rig.shell("timeout 20 flock /dev/ssd1306/fb ssd1306-show clear")
    assert not rig.glass().getbbox()


def test_pipe_shows_as_it_comes():
    rig.use("ssd1306-128x32")
    with subprocess.Popen(["ssd1306-show", "text"], stdin=subprocess.PIPE,
                          stderr=subprocess.PIPE, bufsize=0,
                          **rig.VIDEO) as child:
        child.stdin.write(b"one\n")
        rig.eventually(lambda: rig.has_text(rig.glass(), "one", "9x15", 2))
        child.stdin.write(b"tw\xe9\0\rtwo\xff\n")
        rig.eventually(lambda: rig.has_text(rig.glass(), "two\ufffd", "9x15"))
        _, said = child.communicate()
    assert child.returncode == 0 and said.count(b"\n") == 1
    assert b"line 2 is not UTF-8" in said
    show("text", data=b"early\n" * 9000 + b"late", says="this is its end")
    assert rig.has_text(rig.glass(), "late", "6x9")


def test_image_and_screenshot():
    picture = Image.effect_noise((72, 40), 99).convert("1")
    picture.save("/tmp/noise.png")
    for bpp in 32, 16, 1:
        rig.use("ssd1306-72x40", bpp)
        show("image", "noise.png")
        assert rig.same(rig.glass(), picture)
        Panel().set("invert", bpp == 16)
        show("screenshot", "shot.pbm")
        assert rig.same(Image.open("/tmp/shot.pbm"), rig.glass())

    shot = show("screenshot", "-")
    show("clear")
    show("image", "-", data=shot)
    assert rig.same(rig.glass(), picture)


def test_animation_plays():
    rig.use("ssd1306-128x32")
    frames = [Image.new("L", (128, 32)) for _ in range(3)]
    for x, frame in enumerate(frames):
        frame.putpixel((x, 0), 255)
    frames[0].save("/tmp/dots.gif", save_all=True, append_images=frames[1:],
                   duration=200, loop=1)
    rig.control("record")
    show("image", "dots.gif")
    lefts = [box[0] for state in rig.history()
             if (box := state.getbbox()) and box[2] - box[0] == 1]
    assert lefts == [0, 1, 2, 0, 1, 2]


def test_animation_keeps_time_on_a_slow_bus():
    rig.use("slow")
    frames = [Image.effect_noise((128, 64), 99).convert("1").convert("L")
              for _ in range(50)]
    frames[0].save("/tmp/noise.gif", save_all=True, append_images=frames[1:],
                   duration=20)
    rig.control("clear")
    show("image", "noise.gif")
    assert rig.same(rig.glass(), frames[-1].convert("1"))
    # In its second, the bus carries ten of them.
    assert 5 << 10 < rig.field("status", "data_bytes") < 14 << 10

    frames[0].save("/tmp/loop.gif", save_all=True, append_images=frames[1:3],
                   loop=0)
    show("image", "--for", "1", "--invert", "--no-dither", "loop.gif")
    assert not rig.glass().getbbox()


def test_each_way_wakes_an_idle_panel():
    rig.use("ssd1306-128x64")
    Image.linear_gradient("L").save("/tmp/photo.png")
    luma, adafruit = ssd1306_fb.ssd1306(), ssd1306_fb.SSD1306_I2C()
    ways = [luma.show, adafruit.poweron, ssd1306_fb.SSD1306_128_64(None).begin]
    lines = rig.from_manual("show.md", "ssd1306-show image").split("\n")
    ways += [partial(rig.shell, line) for line in (
        *(line for line in lines if "Hello" in line or "photo" in line),
        rig.from_manual("show.md", "ssd1306-show wake"))]
    assert len(ways) == 6

    def is_bright():
        return rig.is_lit() and rig.field("registers", "contrast") == 200

    luma.contrast(200)
    luma.panel.set("wake_on_change", 0)
    for setting in "idle_dim_ms", "idle_blank_ms":
        luma.panel.set(setting, 2000)
        for way in ways:
            rig.eventually(lambda: not is_bright())
            way()
            rig.eventually(is_bright, 1)


def test_bad_options_get_one_line():
    for arguments, says in (
            ("status --disk data", "'data' is not like data=/mnt/data"),
            ("status --disk /dev/sda1", "is not like"),
            ("status --disk =/mnt", "is not like"),
            ("status --link a/b", "is not like eth0"),
            ("status --wake-on 17", "is not like /dev/input/event0"),
            ("status --sleep nan", "'nan' is not from 0.01 to 30000"),
            ("status --sleep 1e9", "is not from"),
            ("status --farenheit", "unrecognized arguments: --farenheit"),
            ("text --for ten hi", "'ten' is not from"),
            ("image --for -1 a.png", "is not from")):
        with redirect_stderr(io.StringIO()) as said:
            with rig.raises(SystemExit, "2"):
                command.parse(arguments.split())
        [line] = said.getvalue().splitlines()
        assert says in line, line
    with redirect_stdout(io.StringIO()) as said, rig.raises(SystemExit, "0"):
        command.parse(["status", "--help"])
    assert "--disk [NAME=]PATH" in said.getvalue()


def test_each_failure_gets_one_line():
    rig.use("ssd1306-128x64")
    show("status", "--once")
    before = rig.glass()
    Path("/tmp/notes.txt").write_text("no image")
    noise = Image.effect_noise((99, 99), 99)
    noise.save("/tmp/bad.tif", compression="tiff_lzw")
    with open("/tmp/bad.tif", "r+b") as file:
        file.seek(20)
        file.write(99 * b"\xff")
    Path("/tmp/huge.pbm").write_text("P4 9000 9000 ")

    for arguments, says in (
            (["image", "notes.txt"], "notes.txt is not an image"),
            (["image", "no\nfile"], "cannot read no\\nfile: No such file"),
            (["image", "huge.pbm"], "huge.pbm is too large"),
            (["image", "bad.tif"], "cannot read bad.tif: it is broken"),
            (["screenshot", "notes.txt"], "end its name with .png"),
            (["screenshot", "/shot.png"], "/shot.png: Permission denied"),
            (["--panel", "spi9.9", "clear"], "found no panel spi9.9, only")):
        show(*arguments, status=1, says=says)
    show("text", "hi", status=1, says="usermod -aG video", who=STRANGER)

    # The header is enough for the memory to be asked for.
    Path("/tmp/big.ppm").write_text("P6 6000 4000 255 ")
    limit = partial(setrlimit, RLIMIT_DATA, (80 << 20, 80 << 20))
    with rig.kernel_warning("exceed data ulimit"):
        show("image", "big.ppm", status=1, says="not enough free memory",
             who={**rig.VIDEO, "preexec_fn": limit})

    shutil.move("/usr/share/fonts/X11/misc", "/usr/share/fonts/X11/away")
    try:
        show("text", "hi", status=3, says="apt install xfonts-base")
    finally:
        shutil.move("/usr/share/fonts/X11/away", "/usr/share/fonts/X11/misc")

    card = os.open("/dev/ssd1306/card", os.O_RDWR)
    try:
        show("text", "hi", status=1, says="another DRM program has the panel")
    finally:
        os.close(card)

    assert before.getbbox() and rig.same(rig.glass(), before)
    assert Path("/tmp/notes.txt").read_text() == "no image"
    rig.use("none")
    show("text", "hi", status=1, says="found no panel; 'sudo ssd1306-doctor'")


def test_console_is_noticed():
    rig.use("ssd1306-128x64")
    console.bind(True)
    show("text", "hi", says="'sudo ssd1306-show console off'")
    # A cursor is no later picture, so the message still goes.
    Path("/dev/tty1").write_text("\033[?25l\033[H")
    with subprocess.Popen(["ssd1306-show", "text", "--for", "3", "bye"],
                          stderr=subprocess.DEVNULL):
        rig.eventually(lambda: rig.has_text(rig.glass(), "bye", "10x20", 3))
        Path("/dev/tty1").write_text("#")
    assert not rig.glass().getbbox()
    show("console", "off", status=1, says="use sudo")
    show("console", "off", who={})
    time.sleep(1)
    assert not rig.glass().getbbox()


def test_manuals_commands():
    rig.use("ssd1306-128x64")
    Image.linear_gradient("L").save("/tmp/photo.png")
    commands = rig.from_manual("show.md", "ssd1306-show image")
    for line in commands.strip().split("\n"):
        before = rig.glass()
        rig.shell(line)
        assert rig.same(rig.glass(), before) == ("screenshot" in line), line

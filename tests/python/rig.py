# SPDX-License-Identifier: GPL-2.0-only
"""The virtual panel as the guest's Python sees it, and what tests share."""

import functools
import gzip
import io
import re
import subprocess
import textwrap
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from luma.core.interface.serial import i2c
from PIL import Image, ImageDraw, ImageFont

from ssd1306_fb.show import console

MODEL = Path("/sys/kernel/debug/virtual-panel")
DEVICES = Path("/sys/bus/i2c/devices")
OPEN_PORTS = ExitStack()
VIDEO = {"user": 1000, "group": 1000, "extra_groups": [44]}


def run(*command):
    done = subprocess.run(command, text=True, capture_output=True)
    assert not done.returncode and "non-existent" not in done.stderr, done
    return done.stdout.strip()


def eventually(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it did not come about"
        time.sleep(0.3)


@contextmanager
def raises(kind, text):
    try:
        yield
    except kind as error:
        assert text in str(error), error
    else:
        raise AssertionError(f"no error said '{text}'")


@contextmanager
def file(path, text):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text + "\n")
    try:
        yield path
    finally:
        path.unlink()


@contextmanager
def kernel_warning(text):
    Path("/dev/kmsg").write_text(f"<2>expected warning: {text}\n")
    yield
    Path("/dev/kmsg").write_text("<2>expected warning:\n")


def shell(command):
    """As a member of video would type it."""
    subprocess.run(command, shell=True, check=True, cwd="/tmp", **VIDEO)


def plug(name):
    # An adapter cannot go while it is open.
    OPEN_PORTS.close()
    (MODEL / "mount").write_text(name)
    if Path("/run/udev/control").exists():
        run("udevadm", "settle")


def use(name, bpp=32):
    """That rig, with nothing else drawing on it."""
    if any(Path("/etc/systemd/system").glob("*/ssd1306-status.service")):
        run("systemctl", "disable", "ssd1306-status")
    if Path("/run/systemd/system").exists():
        run("systemctl", "stop", "ssd1306-status")
    Path("/sys/module/ssd1306/parameters/fbdev_bpp").write_text(str(bpp))
    plug(name)
    console.bind(False)


def device():
    return next(DEVICES.glob("*-003c"))


def unbind():
    (device() / "driver/unbind").write_text(device().name)


def serial(address=0x3c):
    """luma's way to the bus, until the rig goes."""
    port = i2c(port=int(device().name.split("-")[0]), address=address)
    OPEN_PORTS.callback(port.cleanup)
    return port


def control(command):
    (MODEL / "rig/0/control").write_text(command)


def field(file, name):
    text = (MODEL / "rig/0" / file).read_text()
    return int(re.search(rf"^{name} (\S+)", text, re.M)[1], 0)


def is_lit():
    return bool(field("status", "lit"))


def glass(module=0):
    pbm = (MODEL / f"rig/{module}/glass").read_bytes()
    return Image.open(io.BytesIO(pbm)).copy()


def history():
    """The states of the glass since control("record")."""
    states = (MODEL / "rig/0/history").read_bytes()
    size = len((MODEL / "rig/0/glass").read_bytes())
    return [Image.open(io.BytesIO(states[at:at + size]))
            for at in range(0, len(states), size)]


def same(one, other):
    return one.size == other.size and one.tobytes() == other.tobytes()


@functools.cache
def face(font):
    packed = Path(f"/usr/share/fonts/X11/misc/{font}.pcf.gz").read_bytes()
    return ImageFont.truetype(io.BytesIO(gzip.decompress(packed)),
                              int(font.rstrip("B").split("x")[1]),
                              layout_engine=ImageFont.Layout.BASIC)


def has_text(picture, text, font, scale=1):
    """Whether it is there whole, as FreeType sets it but with square dots."""
    height = int(font.rstrip("B").split("x")[1])
    width, baseline = int(font.split("x")[0]), face(font).getmetrics()[0]
    wanted = Image.new("1", (width * len(text), height))
    for index, letter in enumerate(text):
        crossed = letter in ".:" and font in ("5x8", "6x10", "7x13", "7x13B")
        left = index * width - (crossed and width == 5)
        ImageDraw.Draw(wanted).text((left, baseline), letter, 255,
                                    face("6x9" if crossed else font), "ls")
    wanted = wanted.resize((wanted.width * scale, height * scale))
    wanted = wanted.crop(wanted.getbbox()).convert("L")

    first, *rest = (wanted.tobytes()[y * wanted.width:][:wanted.width]
                    for y in range(wanted.height))
    pixels = picture.convert("L").tobytes()
    return any(all(pixels.startswith(row, found.start() + y * picture.width)
                   for y, row in enumerate(rest, 1))
               for found in re.finditer(b"(?=" + first + b")", pixels))


def from_manual(page, word):
    """Its first block of code that has that word."""
    text = Path(__file__).with_name(page).read_text()
    return next(textwrap.dedent(block) for block in
                re.findall(r"(?:\n+    .*)+", text) if word in block)

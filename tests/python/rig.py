# SPDX-License-Identifier: GPL-2.0-only
"""The virtual panel as the guest's Python sees it, and what tests share."""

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


def plug(name):
    # An adapter cannot go while it is open.
    OPEN_PORTS.close()
    (MODEL / "mount").write_text(name)
    if Path("/run/udev/control").exists():
        run("udevadm", "settle")


def use(name, bpp=32):
    """That rig, with nothing else drawing on it."""
    if any(Path("/etc/systemd/system").glob("*/ssd1306-status.service")):
        run("systemctl", "disable", "--now", "ssd1306-status")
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


def has_text(picture, text, font, scale=1):
    """Whether it is there whole, as FreeType itself sets it."""
    height = int(font.rstrip("B").split("x")[1])
    face = ImageFont.truetype(f"/usr/share/fonts/X11/misc/{font}.pcf.gz",
                              height, layout_engine=ImageFont.Layout.BASIC)
    wanted = Image.new("1", (int(face.getlength(text)), height))
    ImageDraw.Draw(wanted).text((0, 0), text, 255, face)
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

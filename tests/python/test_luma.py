# SPDX-License-Identifier: GPL-2.0-only
"""Programs for luma.oled, run through it on i2c-dev and through ssd1306_fb."""

import errno
import re
import subprocess
import time
import warnings
from pathlib import Path

import luma.core.render
import luma.oled.device
from luma.core import legacy
from luma.core.virtual import history, snapshot, terminal, viewport
from PIL import Image

import rig
import ssd1306_fb


def shapes(device, canvas):
    with canvas(device) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        draw.ellipse((3, 3, 25, 20), outline="red", fill=1)
        draw.polygon([(4, 30), (20, 22), (28, 30)], fill=255)
        draw.text((device.width // 3, 2), "Hello", fill="white")
    yield
    with canvas(device, dither=True) as draw:
        draw.rectangle((0, 0, 20, 30), fill="gray")
        legacy.text(draw, (22, 9), "old", fill="white")
    yield
    logo = Image.radial_gradient("L").resize(device.size).convert(device.mode)
    device.display(logo)
    yield
    with canvas(device, background=logo) as draw:
        draw.line(device.bounding_box, fill="black", width=3)
    yield


def switches(device, canvas):
    device.contrast(10)
    with canvas(device) as draw:
        draw.text((0, 0), "lit", fill="white")
    yield
    device.hide()
    yield
    with canvas(device) as draw:
        draw.text((0, 9), "while dark", fill="white")
    device.show()
    device.contrast(255)
    yield
    device.clear()
    yield


def virtual_devices(device, canvas):
    def dial(draw, width, height):
        draw.pieslice((0, 0, width - 1, height - 1), 0, 250, fill="white")

    wide = viewport(device, width=300, height=200)
    with canvas(wide) as draw:
        for row in range(12):
            draw.text((row * 9, row * 12), f"row {row}", fill="white")
    wide.add_hotspot(snapshot(20, 20, dial), (70, 10))
    for position in (0, 0), (0, 3), (17, 8), (50, 9):
        wide.set_position(position)
        yield

    screen = terminal(device, animate=False)
    for line in range(8):
        screen.println(f"line \033[7m{line}\033[0m\tof 8")
        yield

    saved = history(device)
    for word in "first", "second":
        with canvas(saved) as draw:
            draw.text((2, 2), word, fill="white")
        saved.savepoint()
    saved.restore(drop=1)
    yield


def look(device):
    # A switch takes effect just after its call has returned.
    time.sleep(0.3)
    return (rig.glass().tobytes(), device.size, rig.is_lit(),
            rig.is_lit() and rig.field("registers", "contrast"))


def film(device, canvas, programs):
    device.contrast(200)
    seen = [look(device) for program in programs
            for _ in program(device, canvas)]
    device.hide()
    device.cleanup()
    rig.eventually(lambda: rig.is_lit() == (canvas is ssd1306_fb.canvas))
    device.cleanup = lambda: None
    assert not rig.glass().getbbox()
    return seen


def compare(name, programs, bpp=32, rotate=0):
    chip, width, height = re.split("[-x]", name)
    rig.use(name, bpp)
    ours = film(getattr(ssd1306_fb, chip)(rotate=rotate), ssd1306_fb.canvas,
                programs)
    rig.unbind()
    # luma takes an SH1106's DC-DC to be on, as it is at power-up.
    rig.control("power-cycle")
    theirs = film(getattr(luma.oled.device, chip)(
        rig.serial(), width=int(width), height=int(height),
        rotate=rotate), luma.core.render.canvas, programs)

    assert len(set(theirs)) > len(theirs) // 2, name
    wrong = [step for step, seen in enumerate(theirs) if seen != ours[step]]
    assert not wrong, f"{name} at {bpp} bpp, turned {rotate}: steps {wrong}"


def test_same_glass_on_each_panel():
    for name in "ssd1306-128x64", "ssd1306-128x32", "sh1106-128x64":
        compare(name, (shapes, switches, virtual_devices))


def test_same_glass_at_each_depth_and_turn():
    for bpp, rotate in (16, 1), (1, 2), (32, 3):
        compare("ssd1306-128x64", (shapes, switches), bpp, rotate)


def test_a_frame_is_one_write():
    def writes():
        return int(re.search(r"syscw: (\d+)",
                             Path("/proc/thread-self/io").read_text())[1])

    # Its lines are no whole number of words.
    for bpp in 32, 16, 1:
        rig.use("ssd1306-72x40", bpp)
        device = ssd1306_fb.ssd1306()
        picture = Image.effect_noise(device.size, 99).convert("1")
        before = writes()
        device.display(picture)
        assert writes() == before + 1
        assert rig.same(rig.glass(), picture)
        assert rig.same(device.panel.read().convert("1"), picture)
        with device.canvas() as draw:
            draw.point((71, 39), "white")
        assert rig.glass().getbbox() == (71, 39, 72, 40)
        device.cleanup()


def test_unchanged_program_gets_ebusy():
    rig.use("ssd1306-128x64")
    with rig.raises(OSError, f"Errno {errno.EBUSY}"):
        luma.oled.device.ssd1306(rig.serial())


def test_manuals_program():
    rig.use("ssd1306-128x64")
    program = rig.from_manual("migration.md", "import canvas, ssd1306")
    for ending, stays in (
            ("", True), ("persist = False", False),
            ("persist, device.cleanup = False, lambda device: None", True)):
        done = subprocess.run(
            ["python3", "-c", program + (ending and f"\ndevice.{ending}")],
            check=True, capture_output=True, **rig.VIDEO)
        assert bool(rig.glass().getbbox()) == stays and not done.stderr, done


def test_contrast_does_not_outlast_a_program():
    rig.use("ssd1306-128x32")
    ssd1306_fb.SSD1306_I2C().contrast(1)
    device = ssd1306_fb.ssd1306()
    rig.eventually(lambda: rig.field("registers", "contrast") == 0x8f)

    device.contrast(40)
    fading = ssd1306_fb.ssd1306()
    fading.contrast(1)
    fading.cleanup()
    assert device.panel.get("brightness") == "40"


def test_picks_one_of_two():
    rig.use("two")
    second = next(rig.DEVICES.glob("*-003d")).name
    link = f"/dev/ssd1306/by-bus/{second}/fb"
    assert ssd1306_fb.ssd1306().size == (128, 64)
    for device in (ssd1306_fb.ssd1306(rig.serial(0x3d)),
                   ssd1306_fb.ssd1306(panel=second),
                   ssd1306_fb.ssd1306(panel=link),
                   ssd1306_fb.SSD1306_I2C(128, 32, None, addr=0x3d)):
        assert device.panel.name == second


def test_mistakes_are_named():
    rig.use("ssd1306-128x32")
    with rig.raises(OSError, "for 128x64, but the overlay makes the panel"):
        ssd1306_fb.ssd1306(width=128, height=64)
    device = ssd1306_fb.ssd1306()
    with rig.raises(ValueError, "the image is 5x5"):
        device.display(Image.new("1", (5, 5)))
    with rig.raises(ValueError, "not 0 to 255"):
        device.contrast(256)
    with open("/dev/ssd1306/card"), warnings.catch_warnings():
        warnings.simplefilter("error")
        with rig.raises(RuntimeWarning, "DRM program has the panel"):
            ssd1306_fb.ssd1306()
    rig.unbind()
    with rig.raises(ssd1306_fb.PanelError, "has gone"):
        device.clear()

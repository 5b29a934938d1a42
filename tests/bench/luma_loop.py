# SPDX-License-Identifier: GPL-2.0-only
"""In the guest: one program's frame loop, through luma.oled and ssd1306_fb."""

import itertools
import subprocess
import time
from pathlib import Path

import luma.oled.device
from luma.core.render import canvas
from PIL import Image

import rig
import ssd1306_fb
from ssd1306_fb.show import command, readings, status

SCENES = ("clock", "status", "sprites", "text", "noise")
STATUS_SECONDS = 120


def connect(bus, library):
    rig.use(bus)
    if library == "ssd1306_fb":
        return ssd1306_fb.ssd1306()
    rig.unbind()
    return luma.oled.device.ssd1306(rig.serial())


def frame_ms(device, scene):
    first, *frames = [Image.open(path).copy() for path in
                      sorted(Path("/frames").glob(f"{scene}-*.pbm"))]
    device.display(first)
    seconds = 0
    for frame in frames:
        start = time.monotonic()
        with canvas(device) as draw:
            draw.bitmap((0, 0), frame, fill="white")
        seconds += time.monotonic() - start
        assert rig.same(rig.glass(), frame)
    return 1000 * seconds / len(frames)


def busy_percent(wait):
    """Of the whole guest, with the driver and the simulated bus."""
    def clocks():
        return map(float, Path("/proc/uptime").read_text().split())

    start, idle_before = clocks()
    wait()
    end, idle = clocks()
    assert rig.has_text(rig.glass(), "Disk", "6x10")
    return 100 * (1 - (idle - idle_before) / (end - start))


def status_through_luma():
    for tick in range(STATUS_SECONDS // command.STATUS_SECONDS):
        device.display(status.render(machine.read(), device.size, tick))
        time.sleep(command.STATUS_SECONDS)


for bus, library in itertools.product(("i2c100", "i2c400"),
                                      ("ssd1306_fb", "luma.oled")):
    device = connect(bus, library)
    for scene in SCENES:
        ms = frame_ms(device, scene)
        print("figure", bus, library, scene, "loop_ms", ms)

machine = readings.Machine()
device.display(status.render(machine.read(), device.size))
print("figure i2c400 luma.oled page busy", busy_percent(status_through_luma))

rig.use("i2c400")
page = subprocess.Popen(["ssd1306-show", "status", "--burn-in-care"])
time.sleep(20)
print("figure i2c400 ssd1306_fb page busy",
      busy_percent(lambda: time.sleep(STATUS_SECONDS)))
assert page.poll() is None
page.terminate()

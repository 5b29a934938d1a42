# SPDX-License-Identifier: GPL-2.0-only
"""python3 -m ssd1306_fb, and the module as pip installs it."""

import shutil
import subprocess
import sysconfig
import venv
from pathlib import Path

import PIL

import rig

HERE = Path(__file__).parent
LUMA = """
from luma.core.error import DeviceNotFoundError, Error
from luma.core.interface.serial import i2c, spi
from luma.core.render import canvas
from luma.oled.device import sh1106, ssd1306, ssd1325
try:
    sh1106(i2c(None, 1, 0x3E))
    raise SystemExit("no panel is at 0x3e")
except (Error, DeviceNotFoundError):
    pass
spi(port=0, gpio_DC=24)
device = ssd1306(i2c(port=1, address=0x3D), height=32)
device.persist = True
with canvas(device) as draw:
    draw.point((1, 2), fill="white")
"""
CMDLINE = """
import sys
from luma.core import cmdline
from luma.core.virtual import viewport
options = cmdline.create_parser("test").parse_args(sys.argv[1:])
device = cmdline.create_device(options)
device.cleanup = lambda _: None
from luma.core.render import canvas
with canvas(viewport(device, 300, 32)) as draw:
    draw.point((3, 4), fill="white")
"""
ADAFRUIT = """
import adafruit_ssd1306, board, busio, digitalio
reset = digitalio.DigitalInOut(board.D4)
labels = {board.D5: "up"}
with busio.I2C(board.SCL, board.SDA) as bus:
    oled = adafruit_ssd1306.SSD1306_I2C(128, 32, bus, addr=0x3D, reset=reset)
oled.pixel(5, 6, 1)
oled.show()
button = digitalio.DigitalInOut(board.D5)
button.pull = "up"
if button.value:
    print(button.value, button.pull)
"""
OLDER = """
import Adafruit_GPIO.SPI as SPI
import Adafruit_SSD1306
from PIL import Image
SPI.SpiDev(0, 0)
display = Adafruit_SSD1306.SSD1306_128_32(rst=None, i2c_address=0x3D)
display.command(Adafruit_SSD1306.SSD1306_DISPLAYOFF)
display.begin()
display.clear()
image = Image.new("1", (display.width, display.height))
image.putpixel((7, 8), 1)
display.image(image)
display.display()
"""
# As an installed library behaves, of whose pins the driver has one
PINS = """
class DigitalInOut:
    def __init__(self, pin):
        assert pin != 4, "GPIO busy"
        self.value, self.pull = pin, None
"""
ITSELF = """
import __main__, beside, sys
print(sys.argv, __name__, __main__.__file__, beside.WORD)
sys.exit(7)
"""


def run(script, *arguments, python="python3"):
    with rig.file("/tmp/own/script.py", script):
        return subprocess.run(
            [python, "-m", "ssd1306_fb", "own/script.py", *arguments],
            text=True, capture_output=True, cwd="/tmp", **rig.VIDEO)


def expect_dot(done, x, y):
    assert rig.glass(1).getbbox() == (x, y, x + 1, y + 1), done
    assert not done.stderr and not done.returncode, done


def test_each_library():
    rig.use("two")
    expect_dot(run(LUMA), 1, 2)
    expect_dot(run(CMDLINE, "--height=32", "--i2c-address=0x3D"), 3, 4)
    expect_dot(run(OLDER), 7, 8)

    done = run(ADAFRUIT)
    assert rig.glass(1).getbbox() == (5, 6, 6, 7)
    assert "ImportError: to read a pin" in done.stderr, done
    with rig.file("/tmp/own/digitalio.py", PINS), \
            rig.file("/tmp/own/board.py", "D4, D5, SCL, SDA = 4, 5, 3, 2"):
        done = run(ADAFRUIT)
    expect_dot(done, 5, 6)
    assert done.stdout == "5 up\n"


def test_port_picks_the_panel():
    rig.use("two-buses")
    [second] = Path("/sys/bus/spi/devices").iterdir()
    port, device = second.name.removeprefix("spi").split(".")
    expect_dot(run(LUMA.replace("i2c(port=1, address=0x3D)",
                                f"spi(port={port}, device={device})")), 1, 2)


def test_script_is_its_own_program():
    command = rig.from_manual("migration.md", "python3 -m").split()
    with rig.file("/tmp/beside.py", "WORD = 'near'"), \
            rig.file("/tmp/stats.py", ITSELF):
        done = subprocess.run(command, text=True, capture_output=True,
                              cwd="/tmp")
    assert done.stdout == f"{command[3:]} __main__ /tmp/stats.py near\n", done
    assert done.returncode == 7
    with rig.file("/tmp/own/beside.py", "WORD = 'far'"):
        assert run(ITSELF, "-h").stdout.endswith("/tmp/own/script.py far\n")

    done = subprocess.run(command, text=True, capture_output=True, cwd="/tmp")
    assert done.returncode and done.stderr.startswith("stats.py is no file")


def test_closed_environment():
    """It has no luma, and of the system's packages only Pillow."""
    rig.use("two")
    for way in "wheel", "git":
        top = Path("/tmp", way)
        venv.create(top, symlinks=True)
        packages = Path(sysconfig.get_path("purelib", "venv", {"base": top}))
        shutil.copytree(HERE / way, packages, dirs_exist_ok=True)
        (packages / "PIL").symlink_to(Path(PIL.__file__).parent)

        python = top / "bin/python"
        rig.run(python, packages / "bin/ssd1306-show", "text", way)
        assert rig.has_text(rig.glass(), way, "10x20", 3 - (way == "wheel"))
    done = run(LUMA + "import ssd1306_fb; print(ssd1306_fb.__file__)\n"
               "import luma; print(luma.__path__)", python=python)
    expect_dot(done, 1, 2)
    assert done.stdout.startswith(str(packages)) and "[]" in done.stdout


def test_manuals_way_gives_the_panel_back():
    rig.use("ssd1306-128x64")
    command = rig.from_manual("migration.md", "/unbind")
    rig.run("sh", "-ec", 'sudo() { "$@"; }' +
            command.replace("1-003c", rig.device().name))
    rig.serial().command(0xAE)
    assert not (rig.device() / "driver").exists()

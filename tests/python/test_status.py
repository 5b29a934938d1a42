# SPDX-License-Identifier: GPL-2.0-only
"""The status page's figures, and its layout on each glass."""

import tempfile
from pathlib import Path

import rig
from ssd1306_fb.show import readings, status

FIGURES = readings.Readings("raspberrypi", "192.168.100.142", 0.42, 48.3,
                            0.37, 0.115)
SIZES = (128, 64), (128, 32), (96, 16), (72, 40), (64, 48), (64, 32), (64, 128)
FONTS = "6x10", "6x9", "5x8", "4x6", "7x13", "7x13B"


def has(words, figures, size):
    pages = [status.render(figures, size, tick) for tick in (0, 2)]
    return any(rig.has_text(page, words, font)
               for page in pages for font in FONTS)


def test_every_figure_on_every_glass():
    for size in SIZES:
        for words in ("raspberrypi", "192.168.100.142", "0.42", "48°C", "37",
                      "12", "%"):
            assert has(words, FIGURES, size), (words, size)
        # Or pixel shift would cut it.
        assert status.render(FIGURES, size).getbbox()[2] < size[0]


def test_long_and_missing_figures():
    figures = readings.Readings(40 * "h", "2001:db8:85a3:1234:5678:8a2e:370:7",
                                123.4, None, 1, 1)
    for words in "hh…", "2001:db8:85a3:1234:5678:8a2e:", "370:7", "Temp --":
        assert has(words, figures, (128, 64)), words
    assert has("Load 123", figures, (128, 32))
    assert has("Disk 100", figures, (128, 32))
    assert has("no network", FIGURES._replace(address=None), (128, 32))


def test_processors_thermometer_comes_first():
    classes = Path(tempfile.mkdtemp())
    assert readings.Machine(classes).celsius() is None
    for name, content, celsius in (
            ("hwmon/hwmon0/temp1_input", "30000", 30),
            ("thermal/thermal_zone0/temp", "", 30),
            ("hwmon/hwmon1/name", "k10temp", 30),
            ("hwmon/hwmon1/temp1_input", "51500", 51.5)):
        (classes / name).parent.mkdir(parents=True, exist_ok=True)
        (classes / name).write_text(content + "\n")
        assert readings.Machine(classes).celsius() == celsius


def test_address_follows_the_network():
    def after(command):
        rig.run("busybox", "ip", *command.split())
        return readings.Machine().read().address

    rig.run("busybox", "ip", "link", "add", "second", "type", "dummy")
    assert after("address add 198.51.100.7/24 dev second") == "192.0.2.42"
    assert after("link set second up") == "192.0.2.42"
    assert after("route add default dev second") == "198.51.100.7"
    assert after("link delete second") == "192.0.2.42"
    assert after("address delete 192.0.2.42/24 dev dummy0") is None
    assert after("address add 2001:db8::5/64 dev dummy0") == "2001:db8::5"

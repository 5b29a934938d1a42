# SPDX-License-Identifier: GPL-2.0-only
"""The status page's figures, and its layout on each glass."""

import os
import tempfile
from pathlib import Path

import rig
from ssd1306_fb.show import readings, status

FIGURES = readings.Readings("raspberrypi", ["192.168.1.42"], 0.42, "48°C",
                            0.37, [("Disk", 0.12)])
CROWD = FIGURES._replace(
    addresses=["eth0 10.0.0.2", "wlan0 offline"], lines=["<b>&amp", "gjy"],
    disks=[("Disk", 0.12), ("data", 0.83), ("usb", "not mounted")])
IPV6 = FIGURES._replace(addresses=["2001:db8:85a3:1234:5678:8a2e:370:7334"])
SIZES = (128, 64), (128, 32), (96, 16), (72, 40), (64, 48), (64, 32), (64, 128)
LEGIBLE = "6x10", "6x9", "5x8", "7x13", "7x13B", "9x15B"


def expect(figures, size, *phrases, turns=2):
    pages = [status.render(figures, size, 2 * turn) for turn in range(turns)]
    for words in phrases:
        assert any(rig.has_text(page, words, font) for font in LEGIBLE
                   for page in pages), (words, size)
    # Or pixel shift would cut it.
    assert all(page.getbbox()[2] < size[0] for page in pages)


def test_every_figure_on_every_glass():
    for size in SIZES:
        expect(FIGURES, size, "raspberrypi", "192.168.1.42", "0.42", "48°C",
               "37", "12")


def test_rows_take_turns():
    for size, turns in ((128, 64), 4), ((96, 16), 5), ((64, 32), 3):
        expect(CROWD, size, "eth0", "10.0.0.2", "offline", "0.42", "37", "12",
               "data", "83", "usb", "<b>&amp", "gjy", turns=turns)
    expect(CROWD, (128, 128), "not mounted", "<b>&amp", turns=1)


def test_long_figures():
    figures = IPV6._replace(host=40 * "h", load=123.4, disks=[("Disk", 1)])
    for size in (128, 64), (128, 32), (128, 128):
        expect(figures, size, "hh…", "2001:db8:85a3:1234:",
               "5678:8a2e:370:7334", "123", "100")
    expect(CROWD._replace(lines=[999 * "x"]), (128, 128), "xx…")


def test_no_text_lies_across_two_colours():
    for figures in FIGURES, CROWD, IPV6:
        for tick in 0, 2, 4:
            page = status.render(figures._replace(host="gj_"), (128, 64), tick)
            # Pixel shift would move this row into the blue.
            assert not page.crop((0, 15, 128, 16)).getbbox()
            assert rig.has_text(page.crop((0, 0, 128, 15)), "gj_", "9x15B")


def test_processors_thermometer_comes_first():
    classes = Path(tempfile.mkdtemp())
    assert readings.Machine(classes=classes).degrees() == "--"
    for name, content, degrees in (
            ("hwmon/hwmon0/temp1_input", "30000", "30°C"),
            ("thermal/thermal_zone0/temp", "", "30°C"),
            ("hwmon/hwmon1/name", "k10temp", "30°C"),
            ("hwmon/hwmon1/temp1_input", "51200", "51°C")):
        (classes / name).parent.mkdir(parents=True, exist_ok=True)
        (classes / name).write_text(content + "\n")
        assert readings.Machine(classes=classes).degrees() == degrees
    machine = readings.Machine(fahrenheit=True, classes=classes)
    assert machine.degrees() == "124°F"


def test_disks():
    folder = Path(tempfile.mkdtemp(), "a=b")
    folder.mkdir()
    machine = readings.Machine([str(folder), "usb=/no/such", "/"])
    disks = machine.read().disks
    assert disks[:2] == [("a=b", "not mounted"), ("usb", "not mounted")]
    assert disks[2][0] == "Disk" and 0 < disks[2][1] < 1

    rig.run("busybox", "mount", "-t", "tmpfs", "-o", "size=1m", "x", folder)
    (folder / "quarter").write_bytes(bytes(1 << 18))
    assert machine.read().disks[0] == ("a=b", 0.25)


def test_lines():
    path = Path(tempfile.mkdtemp(), "note")
    machine = readings.Machine(files=[str(path)])
    assert machine.read().lines == ["no file note"]
    for data, line in ((b"one\r\ntwo", "one"), ("Kü".encode("utf-16"), "Kü"),
                       (b"\x1b[1mcaf\xe9", "caf\ufffd"), (b"", "")):
        path.write_bytes(data)
        assert machine.read().lines == [line]
    os.truncate(path, 1 << 40)
    assert set(machine.read().lines[0]) == {"\ufffd"}
    path.unlink()
    os.mkfifo(path)
    assert machine.read().lines == ["no file note"]


def after(commands, link=None):
    for command in commands.split(";"):
        rig.run("busybox", "ip", *command.split())
    return readings.address(link)


def test_address_follows_the_network():
    assert after("link add second type dummy; link set second up;"
                 "address add 169.254.7.7/16 dev second scope link;"
                 "address add 10.0.0.1/24 dev second;"
                 "address add 198.51.100.7/24 dev second") != "169.254.7.7"
    assert readings.address("second") == "10.0.0.1"
    assert after("route add default via 198.51.100.1") == "198.51.100.7"
    assert after("route replace default via 198.51.100.1 src 10.0.0.1",
                 "second") == "10.0.0.1"
    assert readings.Machine(links=["dummy0", "eth9"]).read().addresses == [
        "dummy0 192.0.2.42", "eth9 offline"]
    assert after("address flush dev second;"
                 "address add 100.64.0.9/32 dev second",
                 "second") == "100.64.0.9"
    assert after("link delete second") == "192.0.2.42"


def test_links_that_lead_inward_do_not_count():
    try:
        assert after("address delete 192.0.2.42/24 dev dummy0") is None
        for name, port, found in (("br-lan", "dummy0", "10.9.0.1"),
                                  ("br-0123456789ab", "dummy0", None),
                                  ("hassio", "dummy0", None),
                                  ("flannel.1", "dummy0", None),
                                  ("any0", "veth9", None)):
            assert found == after(
                "link add veth9 type dummy; link set veth9 up;"
                f"link add {name} type bridge; link set {port} master {name};"
                f"link set {name} up; address add 10.9.0.1/24 dev {name}")
            assert readings.address(name) == "10.9.0.1"
            after(f"link delete {name}; link delete veth9")
        assert after("address add 169.254.7.7/16 dev dummy0") == "169.254.7.7"
        assert after("address add 2001:db8::5/64 dev dummy0") == "2001:db8::5"
    finally:
        after("address flush dev dummy0; address add 192.0.2.42/24 dev dummy0")

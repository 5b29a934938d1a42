# SPDX-License-Identifier: GPL-2.0-only
"""Programs for Adafruit's library, against what Pillow drew."""

from PIL import Image, ImageChops, ImageDraw

import rig
import ssd1306_fb
from ssd1306_fb import SSD1306_I2C


def lit(picture):
    return {(x, y) for x in range(picture.width)
            for y in range(picture.height) if picture.getpixel((x, y))}


def test_image_and_switches():
    for name, height, bpp in (("ssd1306-128x32", 32, 32),
                              ("ssd1306-128x64", 64, 16),
                              ("sh1106-128x64", 64, 1)):
        rig.use(name, bpp)
        oled = SSD1306_I2C(128, height, None, addr=0x3c, reset=None)
        image = Image.new("1", (oled.width, oled.height))
        draw = ImageDraw.Draw(image)
        draw.rectangle((0, 0, 60, 20), outline=255)
        draw.text((4, 4), "IP: 10.0.0.2", fill=255)

        oled.image(image)
        assert not rig.glass().getbbox()
        oled.show()
        assert rig.same(rig.glass(), image)

        # These act on what was shown, and not on what was drawn since.
        oled.fill(1)
        oled.invert(True)
        assert rig.same(rig.glass(), ImageChops.invert(image))
        # Adafruit reads only the lowest bit.
        oled.invert(2)
        oled.rotate(2)
        assert rig.same(rig.glass(), image.rotate(180))
        oled.rotate(True)

        oled.contrast(7)
        rig.eventually(lambda: rig.field("registers", "contrast") == 7)
        oled.poweroff()
        rig.eventually(lambda: not oled.power and not rig.is_lit())
        oled.poweron()
        rig.eventually(lambda: oled.power and rig.same(rig.glass(), image))
        oled.write_framebuf()
        assert rig.glass().getextrema()[0]
        oled.init_display()
        assert not rig.glass().getbbox()


def test_drawing():
    rig.use("ssd1306-128x32")
    oled = SSD1306_I2C(128, 32, None)

    def shown():
        oled.show()
        oled.fill(0)
        return lit(rig.glass())

    for spot in (0, 0), (127, 31), (-1, 0), (128, 5):
        oled.pixel(*spot, 1)
    assert [oled.pixel(x, 0) for x in (-1, 0, 1)] == [None, 1, 0]
    assert shown() == {(0, 0), (127, 31)}

    oled.rect(1, 1, 3, 3, 1)
    oled.rect(9, 1, 2, 1, 1)
    oled.hline(20, 0, 2, 1)
    oled.vline(30, 0, 2, 1)
    oled.line(40, 0, 42, 2, 1)
    oled.fill_rect(1, 1, 3, 2, 0)
    oled.fill_rect(50, 1, 0, 2, 1)
    assert shown() == {(1, 3), (2, 3), (3, 3), (9, 1), (10, 1), (20, 0),
                       (21, 0), (30, 0), (30, 1), (40, 0), (41, 1), (42, 2)}

    oled.pixel(0, 1, 1)
    oled.write_cmd(0x40 | 3)
    assert shown() == {(0, 30)}
    oled.write_cmd(0x40)

    oled.rect(-5, -5, 8, 8, 1)
    assert shown() == {(x, y) for x in range(3) for y in range(3)} - {(1, 1)}

    oled.circle(10, 10, 5, 1)
    assert {(6, 10), (14, 10), (10, 6), (10, 14)} < shown()

    for turns, spot in enumerate([(2, 1), (126, 2), (125, 30), (1, 29)]):
        oled.rotation = turns
        oled.pixel(2, 1, 1)
        oled.scroll(-1, 1)
        assert shown() == {(spot[0] - 1, spot[1] + 1)}


def test_text():
    rig.use("ssd1306-128x32")
    oled = SSD1306_I2C(128, 32, None)
    oled.text("Hello\nworld", 0, 0, 1)
    oled.text("big", 60, 8, 1, size=2)
    oled.show()
    assert rig.has_text(rig.glass().crop((0, 0, 30, 8)), "Hello", "6x9")
    assert rig.has_text(rig.glass().crop((0, 8, 30, 16)), "world", "6x9")
    assert rig.has_text(rig.glass().crop((60, 8, 96, 24)), "big", "6x9", 2)


def test_older_library():
    for size in "128x64", "128x32", "96x16":
        rig.use(f"ssd1306-{size}")
        display = getattr(ssd1306_fb, f"SSD1306_{size.replace('x', '_')}")(24)
        display.begin()
        image = Image.effect_noise((display.width, display.height), 99)
        display.image(image.convert("1"))
        assert not rig.glass().getbbox()
        display.display()
        display.clear()
        assert rig.same(rig.glass(), image.convert("1"))
        display.display()
        assert not rig.glass().getbbox()

    display.set_contrast(9)
    display.dim(True)
    assert display.panel.get("brightness") == "9"
    display.dim(False)
    assert display.panel.get("brightness") == "207"
    display.command(0xAE)
    rig.eventually(lambda: not rig.is_lit())
    display.begin()
    rig.eventually(rig.is_lit)
    with rig.raises(ValueError, "the command 2f cannot be sent"):
        display.command(0x2F)

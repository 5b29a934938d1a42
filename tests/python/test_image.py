# SPDX-License-Identifier: GPL-2.0-only
"""Turning image files into the glass's pixels."""

from pathlib import Path

from PIL import Image

import rig
from ssd1306_fb.show import image

SIZE = (128, 64)


def load(picture, name, **options):
    picture.save(f"/tmp/{name}", **options)
    return image.load(f"/tmp/{name}", SIZE)


def only_frame(picture, name, **options):
    [(frame, _)], rounds = load(picture, name, **options)
    assert rounds == 1
    return frame


def share_lit(picture):
    return 1 - picture.histogram()[0] / (picture.width * picture.height)


def test_grey_is_dithered_in_every_mode():
    grey = Image.new("RGB", (256, 128), (64, 64, 64))
    for picture, name in (
            (grey, "a.jpg"), (grey, "a.webp"), (grey.convert("CMYK"), "a.tif"),
            (grey.quantize(), "a.gif"), (grey.convert("LA"), "a.png"),
            (Image.new("RGBA", SIZE, (255, 255, 255, 64)), "a.png"),
            (Image.new("I;16", SIZE, 64 * 257), "a.png"),
            (Image.new("I", SIZE, 64), "a.tif"),
            (Image.new("F", SIZE, 0.25), "a.tif")):
        assert 0.23 < share_lit(only_frame(picture, name)) < 0.27, picture


def test_fitted_upright_and_centred():
    for size, box in (((8, 8), (32, 0, 96, 64)), ((900, 1), (0, 31, 128, 32))):
        assert only_frame(Image.new("1", size, 255), "a.png").getbbox() == box

    exif = Image.Exif()
    exif[0x0112] = 6
    assert only_frame(Image.new("L", (200, 100), 255), "a.jpg",
                      exif=exif).getbbox() == (48, 0, 80, 64)


def test_black_logo_shows():
    logo = Image.new("RGBA", SIZE)
    logo.paste((35, 31, 32, 255), (5, 6, 7, 8))
    assert only_frame(logo, "a.png").getbbox() == (5, 6, 7, 8)
    assert not only_frame(Image.new("RGBA", SIZE, "black"), "a.png").getbbox()


def test_black_and_white_is_scaled_by_whole_pixels():
    # The sizes of QR codes with their margins, and of their squares
    for side, square in (29, 3), (33, 3), (37, 1), (21, 10), (61, 4):
        code = Image.effect_noise((side, side), 99).convert("1")
        code.paste(255, (0, 0, side, 1))
        code.paste(255, (0, side - 1, side, side))
        frame = only_frame(code.resize(2 * [side * square]), "a.png")
        assert rig.same(frame.crop(frame.getbbox()),
                        code.resize(2 * [64 // side * side])), side


def test_solid_and_inverted():
    for ground, ink, invert in (((0, 0, 0, 0), "red", False),
                                ("black", "navy", False),
                                ("white", "red", True),
                                ("ivory", "dimgray", True)):
        logo = Image.new("RGBA", (64, 64), ground)
        logo.paste(ink, (8, 8, 24, 40))
        logo.convert("RGB" if ground == "black" else "RGBA").save("/tmp/a.png")
        [(frame, _)], _ = image.load("/tmp/a.png", SIZE, False, invert)
        assert frame.getbbox() == (40, 8, 56, 40), ink
        assert share_lit(frame.crop(frame.getbbox())) == 1


def test_frames_and_rounds():
    dark, light = Image.new("L", SIZE), Image.new("L", SIZE, 255)
    both = {"save_all": True, "append_images": [light]}
    for name, options, rounds in (("a.gif", {}, 1), ("a.gif", {"loop": 0}, 0),
                                  ("a.png", {"loop": 2}, 2),
                                  ("a.webp", {"loop": 2}, 2)):
        frames, found = load(dark, name, duration=[10, 300], **both, **options)
        assert found == rounds, name
        assert [(share_lit(frame), seconds) for frame, seconds in frames] == [
            (0, 0.1), (1, 0.3)], name
    assert not only_frame(dark, "pages.tif", **both).getbbox()

    # A first frame that is all black is no QR code.
    frames, _ = load(dark.resize((340, 330)), "a.gif", save_all=True,
                     append_images=[light.resize((340, 330))])
    assert frames[1][0].getbbox() == (31, 0, 97, 64)


def test_broken_files_are_named():
    Image.effect_noise(SIZE, 99).save("/tmp/a.png")
    for data, text in ((Path("/tmp/a.png").read_bytes()[:999], "truncated"),
                       (b"", "not an image"), (b"P4 99999 99999 ", "large")):
        Path("/tmp/b").write_bytes(data)
        with rig.raises(ValueError, text):
            image.load("/tmp/b", SIZE)
    with rig.raises(ValueError, "Is a directory"):
        image.load("/tmp", SIZE)

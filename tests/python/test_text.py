# SPDX-License-Identifier: GPL-2.0-only
"""Decoding text, and fitting it."""

from PIL import Image

import rig
from ssd1306_fb.font import font
from ssd1306_fb.show import text

SAMPLE = "Küche  21°C\nBad    19°C\n"


def lines_of(data, encoding=None, warn=None):
    chunks = [data[at:at + 5] for at in range(0, len(data), 5)]
    *_, whole = text.decode(chunks, encoding, warn)
    return text.printable(whole)


def test_spellings_of_one_text():
    for data in (
            SAMPLE.encode(), SAMPLE.encode("utf-8-sig"),
            SAMPLE.encode("utf-16"), ("\ufeff" + SAMPLE).encode("utf-16-be"),
            SAMPLE.encode("utf-32"), SAMPLE.replace("\n", "\r\n").encode(),
            SAMPLE.replace("\n", " \r\r\n").encode(),
            f"\n{SAMPLE}\n\x1a".encode(),
            SAMPLE.replace("ü", "u\u0308").encode(),
            f"\033]0;title\a\033[1;31m{SAMPLE}\033(B\033[m".encode()):
        assert lines_of(data) == SAMPLE.splitlines(), data
    assert lines_of(SAMPLE.encode("cp1252"), "cp1252") == SAMPLE.splitlines()
    assert lines_of(b"x\0337y\033=z\033]8;;link\033\\") == ["xyz"]
    assert lines_of(b"a\tb") == ["a       b"]
    assert lines_of(b"") == [""]


def test_what_is_no_text_is_marked():
    for data, line, shown in ((b"ok\ncaf\xe9\nlater\xe9", 2, "ok|caf?|later?"),
                              ("ab".encode("utf-16-le"), 1, "a?b?"),
                              (b"a\n\xc3", 2, "a|?")):
        said = []
        lines = lines_of(data, warn=said.append)
        assert "|".join(lines) == shown.replace("?", "\ufffd")
        assert len(said) == 1 and f"line {line} is not UTF-8" in said[0]


def test_lines_and_pages_are_replaced():
    for data, lines in ((b"\r10%\r20%", ["20%"]), (b"|\b/\b-", ["-"]),
                        (b"a\n10%\r\033[K20%\r\nb\r", ["a", "20%", "b"]),
                        (b"at 1/8\b\b\b   \b\b\b2/8\b\b\b", ["at 2/8"]),
                        (b"10%\033[2K\033[G20%", ["20%"]),
                        (b"a\nb\fc", ["c"]), (b"a\n\033cb", ["b"]),
                        (b"a\n\033[H\033[2J\033[3Jb", ["b"]),
                        (b"a\n\033[H\033[J\033[3J", [""])):
        assert lines_of(data) == lines, data


def test_scripts_are_right_or_boxes():
    def picture(words):
        return text.render(words, (128, 64))[0]

    for words in "שלום", "سلام", "น้ำใจ", "漢字かな", "한국어말":
        assert rig.same(picture(words), picture(4 * "\U0010fffd")), words
    assert rig.has_text(picture("Ωж"), "Ωж", "10x20", 3)


def test_a_dot_is_no_cross():
    for name in "4x6", "5x8", "6x8", "6x10", "7x13", "7x13B", "9x15":
        cell = Image.new("1", (20, 20))
        font(name).draw(cell, 0, 0, ".")
        assert cell.crop(cell.getbbox()).getextrema()[0], name


def test_largest_that_fits():
    for words, size, width, parts in (
            ("Hello, world", (128, 64), 18, ["Hello,", "world"]),
            ("192.168.100.200", (128, 32), 7, ["192.168.100.200"]),
            ("a b c d e f g h i\nj", (128, 64), 7, ["a b c d e f g h i", "j"]),
            (30 * "x", (128, 32), 7, [18 * "x", 12 * "x"]),
            ("1\n2\n3\n4\n5", (128, 32), 4, list("12345"))):
        cells, found = text.fit(text.printable(words), size)
        assert (cells.width, found) == (width, parts), words


def test_any_text_on_any_glass():
    for size in (128, 64), (96, 16), (16, 96), (1, 16):
        for words in "", " \n ", "漢字 😀", 9000 * "x", 900 * "word ":
            picture, whole = text.render(words, size)
            assert picture.size == size
            if size[0] > 1:
                assert bool(picture.getbbox()) == bool(words.strip())
                assert whole == (len(words) < 99)

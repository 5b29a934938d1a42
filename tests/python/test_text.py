# SPDX-License-Identifier: GPL-2.0-only
"""Decoding text, and fitting it."""

import rig
from ssd1306_fb.show import text

SAMPLE = "Küche  21°C\nBad    19°C\n"


def lines_of(data, encoding=None, step=5):
    chunks = [data[at:at + step] for at in range(0, len(data), step)]
    *_, whole = text.decode(chunks, encoding)
    return text.printable(whole)


def test_spellings_of_one_text():
    for data in (
            SAMPLE.encode(), SAMPLE.encode("utf-8-sig"),
            SAMPLE.encode("utf-16"), ("\ufeff" + SAMPLE).encode("utf-16-be"),
            SAMPLE.encode("utf-32"), SAMPLE.replace("\n", "\r\n").encode(),
            SAMPLE.replace("\n", " \r").encode(), f"\n{SAMPLE}\n\x1a".encode(),
            SAMPLE.replace("ü", "u\u0308").encode(),
            f"\033]0;title\a\033[1;31m{SAMPLE}\033(B\033[m".encode()):
        assert lines_of(data) == SAMPLE.splitlines(), data
    assert lines_of(SAMPLE.encode("cp1252"), "cp1252") == SAMPLE.splitlines()
    assert lines_of(b"x\0337y\033=z\033]8;;link\033\\") == ["xyz"]
    assert lines_of(b"a\tb") == ["a       b"]
    assert lines_of(b"") == [""]


def test_unknown_encoding_is_not_guessed():
    for data, line in ((b"a\nb\n" + SAMPLE.encode("cp1252"), 3),
                       ("ab".encode("utf-16-le"), 1), (b"a\n\xc3", 2)):
        with rig.raises(ValueError, f"line {line} is not UTF-8"):
            lines_of(data)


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

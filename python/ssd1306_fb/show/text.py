# SPDX-License-Identifier: GPL-2.0-only
"""Text: from bytes to the largest letters that fit."""

from __future__ import annotations

import codecs
import itertools
import re
import textwrap
import unicodedata
from typing import Callable, Iterable, Iterator

from PIL import Image

from ..font import Font, font

LEGIBLE = [font("10x20", 3), font("10x20", 2), font("9x15", 2), font("10x20"),
           font("9x15"), font("7x13"), font("6x10"), font("6x8"), font("5x8")]
TINY = [font("4x6")]
# More than any glass holds, so that an endless pipe needs no more memory
KEPT_LETTERS = 8192

# UTF-32's little-endian mark begins like UTF-16's.
MARKS = ((codecs.BOM_UTF32_LE, "UTF-32"), (codecs.BOM_UTF32_BE, "UTF-32"),
         (codecs.BOM_UTF16_LE, "UTF-16"), (codecs.BOM_UTF16_BE, "UTF-16"))
# A terminal's colours and moves, its titles, and the short sequences
ESCAPES = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\a\x1b]*|[ -/]*[0-~])")
# A form feed, and a terminal's "home", "erase all" and "reset"
NEW_PAGE = re.compile(r"\f|\x1b(?:\[(?:[01]?;?[01]?H|2J)|c)")
FIRST_COLUMN = re.compile(r"\x1b\[[01]?G")
# What is written over after a carriage return or a backspace
REPLACED = re.compile(r"^.*\r(?=[^\r\n])|[^\n\b]\x08(?=\x08*[^\n\b])", re.M)
MARK = "\ufffd"

codecs.register_error("as_nul", lambda error: ("\0", getattr(error, "end")))


def decode(chunks: Iterable[bytes], encoding: str | None,
           warn: Callable[[str], object]) -> Iterator[str]:
    """Yield the text so far, as it grows, with a mark for what is none."""
    chunks = itertools.chain(chunks, [b""])
    first = next(chunks)
    marked = [name for mark, name in MARKS if first.startswith(mark)]
    name = encoding or (marked[0] if marked else "UTF-8")
    decoder = codecs.getincrementaldecoder(name)("as_nul")
    text, line, warned = "", 1, False
    for chunk in itertools.chain([first], chunks):
        more = decoder.decode(chunk, final=not chunk)
        line += more.partition("\0")[0].count("\n")
        if "\0" in more and not warned:
            warned = True
            warn(f"line {line} is not {name} text; name its encoding, as in "
                 "--encoding cp1252 or utf-16le")
        text = (text + more.replace("\0", MARK))[-KEPT_LETTERS:]
        yield text


def printable(text: str) -> list[str]:
    """Its lines, with a letter for each cell and no blank ones around them."""
    text = ESCAPES.sub("", FIRST_COLUMN.sub("\r", NEW_PAGE.split(text)[-1]))
    while REPLACED.search(text):
        text = REPLACED.sub("", text)
    text = unicodedata.normalize("NFC", text.replace("\r", ""))
    lines = ("".join(letter for letter in line if letter == "\t" or
                     unicodedata.category(letter) not in ("Cc", "Cf", "Mn"))
             .expandtabs().rstrip() for line in text.splitlines())
    return "\n".join(lines).strip("\n").split("\n")


def wrap(lines: list[str], columns: int, break_words: bool) -> list[str]:
    return [part for line in lines for part in textwrap.wrap(
        line, columns, break_long_words=break_words) or [""]]


def fit(lines: list[str], size: tuple[int, int]
        ) -> tuple[Font, list[str]] | None:
    """Whole lines come before large letters, and so do whole words."""
    letters = sum(len(word) for line in lines for word in line.split())
    ways = ("lines", "words", "letters")[len(lines) == 1:]
    for fonts, whole in itertools.product((LEGIBLE, TINY), ways):
        for cells in fonts:
            columns, rows = size[0] // cells.width, size[1] // cells.height
            if not columns or letters > columns * rows or len(lines) > rows:
                continue
            parts = lines if whole == "lines" else wrap(lines, columns,
                                                        whole == "letters")
            if len(parts) <= rows and max(map(len, parts)) <= columns:
                return cells, parts
    return None


def render(text: str, size: tuple[int, int]) -> tuple[Image.Image, bool]:
    """Return the picture, and whether it has all of the text or its end."""
    lines = printable(text)
    fitted = fit(lines, size)
    if fitted:
        cells, parts = fitted
    else:
        cells = font("6x8")
        rows = max(size[1] // cells.height, 1)
        parts = wrap(lines[-rows:], max(size[0] // cells.width, 1),
                     True)[-rows:]

    picture = Image.new("1", size)
    centred = len(lines) == 1 and fitted is not None
    top = centred * (size[1] - len(parts) * cells.height) // 2
    for row, part in enumerate(parts):
        left = centred * (size[0] - len(part) * cells.width) // 2
        cells.draw(picture, left, top + row * cells.height, part)
    return picture, fitted is not None

# SPDX-License-Identifier: GPL-2.0-only
"""The X11 "fixed" bitmap fonts, drawn cell by cell."""

import functools
import gzip
import io
import re
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

FOLDER = Path("/usr/share/fonts/X11/misc")
# These draw a dot as a cross, so that 0.42 reads as 0+42.
CROSSED = ("5x8", "6x10", "7x13", "7x13B")
# Scripts that run leftwards or stack their marks get what no font has: a box.
UNFIT, BOX = re.compile("[\u0590-\u109f\ufb1d-\ufdff\ufe70-\ufefc]"), "\uffff"


class MissingFont(OSError):
    pass


class Font:
    def __init__(self, name: str, scale: int = 1) -> None:
        """`name` is a cell's size, such as 6x10 or, in bold, 7x13B."""
        width, height = map(int, name.rstrip("B").split("x"))
        self.width, self.height = width * scale, height * scale
        self._name, self._cell = name, (width, height)

    @functools.cached_property
    def _face(self) -> ImageFont.FreeTypeFont:
        path = FOLDER / f"{self._name}.pcf.gz"
        if not path.exists():
            raise MissingFont(f"the font {path} is missing; run "
                              "'sudo apt install xfonts-base'")
        # FreeType would unpack the file again for each step back in it.
        return ImageFont.truetype(
            io.BytesIO(gzip.decompress(path.read_bytes())), self._cell[1],
            layout_engine=ImageFont.Layout.BASIC)

    def _render(self, letter: str) -> Image.Image:
        if letter in ".:" and self._name in CROSSED:
            lender, (width, height) = font("6x9"), self._cell
            left = max(lender.width - width, 0)
            top = lender._face.getmetrics()[0] - self._face.getmetrics()[0]
            return lender._render(letter).crop(
                (left, top, left + width, top + height))
        if self._name != "6x8":
            cell = Image.new("1", self._cell)
            ImageDraw.Draw(cell).text((0, 0), letter, 255, self._face)
            return cell

        # The family has no such font, but its neighbours have rows to spare.
        for name in "6x9", "6x10":
            cell = font(name)._render(letter)
            if not cell.crop((0, 0, 6, 1)).getbbox():
                return cell.crop((0, 1, 6, 9))
        return cell.crop((0, 0, 6, 8))

    @functools.cache
    def _glyph(self, letter: str) -> Image.Image:
        cell = self._render(UNFIT.sub(BOX, letter))
        return cell.resize((self.width, self.height))

    def draw(self, image: Image.Image, x: int, y: int, text: str,
             ink: int = 255) -> None:
        for index, letter in enumerate(text):
            if letter != " ":
                image.paste(ink, (x + index * self.width, y),
                            self._glyph(letter))


font = functools.cache(Font)

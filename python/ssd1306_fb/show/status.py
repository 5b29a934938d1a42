# SPDX-License-Identifier: GPL-2.0-only
"""The status page, laid out for glass of any size."""

from __future__ import annotations

import itertools
import math
import re
from typing import NamedTuple

from PIL import Image, ImageDraw

from ..font import Font, font
from .readings import Readings

TINY = font("4x6")
BODY = [font(name) for name in ("7x13", "6x10", "6x8", "5x8")]
# An address has no descenders, so it can keep clear of those above it.
ADDRESS = [font(name) for name in ("7x13", "6x10", "6x9", "5x8")]
HEADING = [font("9x15B"), font("7x13B"), *BODY]
MAX_PITCH = 21
LEAST_BAR = 12
TICKS_PER_PAGE = 2


class Row(NamedTuple):
    # Its left and right ends, in ever shorter spellings
    spellings: list[tuple[str, str]]
    fonts: list[Font] = BODY
    # How much taller than the row its font may be
    overhang: int = 0
    bar: float | None = None


def split_address(address: str, columns: int) -> list[str]:
    """Break it after a dot or a colon, where that is needed."""
    return re.findall(rf".{{1,{columns}}}(?:$|(?<=[.: ]))|.{{{columns}}}",
                      address)


def rows_of(readings: Readings, columns: int, capacity: int) -> list[Row]:
    """A row for each figure if there is room, and otherwise for each pair."""
    host = readings.host
    if len(host) > columns:
        host = host[:columns - 1] + "…"
    load = f"{readings.load:.2f}"[:4].rstrip(".")
    heat = "--" if readings.celsius is None else f"{readings.celsius:.0f}°C"
    memory = f"{round(100 * readings.memory_used):2}%"
    disk = f"{math.ceil(100 * readings.disk_used):2}%"

    def single(label: str, value: str, bar: float | None = None) -> Row:
        return Row([(label.ljust(4), value.rjust(4)),
                    (label[0], value), ("", value)], bar=bar)

    names = [Row([(host, "")], HEADING, 1)]
    parts = split_address(readings.address or "no network", columns)
    # Padded, so that all get the same font
    names += [Row([(part.ljust(max(map(len, parts))), "")], ADDRESS, 1)
              for part in parts]
    loads = [single("Load", load), single("Temp", heat)]
    shares = [single("Mem", memory, readings.memory_used),
              single("Disk", disk, readings.disk_used)]

    can_pair = columns >= len("M99% D99%")
    if can_pair and len(names + loads + shares) > capacity:
        loads = [Row([(f"Load {load}", f"Temp {heat}"), (f"Load {load}", heat),
                      (f"L {load}", heat), (load, heat)])]
    if can_pair and len(names + loads + shares) > capacity:
        shares = [Row([(f"Mem {memory}", f"Disk {disk}"),
                       (f"M {memory}", f"D {disk}"),
                       (f"M{memory}", f"D{disk}")])]
    return names + loads + shares


def draw_row(picture: Image.Image, row: Row, top: int, pitch: int,
             width: int) -> None:
    fonts = [cells for cells in row.fonts
             if cells.height <= pitch + row.overhang]
    # Shorter words are better than the tiny font.
    for (left, right), cells in itertools.chain(
            itertools.product(row.spellings, fonts),
            itertools.product(row.spellings, [TINY])):
        if (len(left + right) + bool(left and right)) * cells.width <= width:
            break

    top += max(pitch - cells.height, 0) // 2
    start, end = len(left) * cells.width, width - len(right) * cells.width
    cells.draw(picture, 0, top, left)
    cells.draw(picture, end, top, right)

    start, end = start + 3, end - 2
    if row.bar is not None and end - start >= LEAST_BAR:
        draw = ImageDraw.Draw(picture)
        top, bottom = top + cells.height // 6, top + cells.height * 3 // 4
        draw.rectangle((start, top, end, bottom), outline=255)
        draw.rectangle((start, top, start + round((end - start) * row.bar),
                        bottom), fill=255)


def render(readings: Readings, size: tuple[int, int],
           tick: int = 0) -> Image.Image:
    """Glass that cannot hold all shows the next page every few ticks."""
    # Pixel shift hides the last column now and then.
    width, height = size[0] - 1, size[1]
    capacity = max(height // (12 if height >= 64 else 8), 1)
    rows = rows_of(readings, max(width // TINY.width, 1), capacity)
    pitch = min(height / min(len(rows), capacity), MAX_PITCH)
    first = tick // TICKS_PER_PAGE % math.ceil(len(rows) / capacity) * capacity

    picture = Image.new("1", size)
    for index, row in enumerate(rows[first:first + capacity]):
        draw_row(picture, row, round(index * pitch), int(pitch), width)
    return picture

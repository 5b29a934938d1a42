# SPDX-License-Identifier: GPL-2.0-only
"""The status page, laid out for glass of any size."""

from __future__ import annotations

import itertools
import re
from typing import NamedTuple, Sequence

from PIL import Image, ImageDraw

from ..font import Font, font
from .readings import Readings

TINY = font("4x6")
BODY = [font(name) for name in ("7x13", "6x10", "6x8", "5x8")]
# An address has no descenders, so it can keep clear of those above it.
ADDRESS = [font(name) for name in ("7x13", "6x10", "6x9", "5x8")]
HEADING = [font("9x15B"), font("7x13B"), *BODY]
# Yellow and blue glass has a gap below this many rows.
BAND = 16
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


def cut(words: str, columns: int) -> str:
    return words[:max(columns - 1, 1)] + "…" if words[columns:] else words


def address_rows(addresses: Sequence[str], width: int) -> list[Row]:
    """One that is too long breaks after its link's name, a dot or a colon."""
    parts, most = [], max(width // 6, 1)
    for whole in addresses:
        for piece in whole.split() if whole[width // 5:] else [whole]:
            parts += re.findall(rf".{{1,{most}}}(?:$|(?<=[.:]))|.{{{most}}}",
                                piece) if piece[width // 5:] else [piece]
    # Padded, so that all get the same font
    return [Row([(part.ljust(max(map(len, parts))), "")], ADDRESS, 1)
            for part in parts]


def share_row(name: str, share: float | str) -> Row:
    if isinstance(share, str):
        brief = share.replace("not mounted", "no disk")
        return Row([(name.rstrip(), share), (name.rstrip(), brief),
                    (name[0], "--")])
    return Row([(name, f"{share:4.0%}"), (name[0], f"{share:.0%}"),
                ("", f"{share:.0%}")], bar=share)


def figure_rows(readings: Readings, columns: int, room: int) -> list[Row]:
    """A row for each figure if there is room, and otherwise for each pair."""
    load, heat = f"{readings.load:.2f}"[:4].rstrip("."), readings.degrees
    loads = [Row([(label, value), (label[0], value), ("", value)])
             for label, value in (("Load", load), ("Temp", heat))]
    used = [("Mem", readings.memory_used), *readings.disks]
    # So that the bars line up
    indent = min(max(len(name) for name, _ in used), max(columns - 8, 4))
    shares = [share_row(cut(name, indent).ljust(indent), share)
              for name, share in used]

    can_pair = columns >= len("M99% D99%")
    if can_pair and len(loads + shares) > room:
        loads = [Row([(f"Load {load}", f"Temp {heat}"), (f"Load {load}", heat),
                      (f"L {load}", heat), (load, heat)])]
    (_, memory), (name, disk), *more = used
    if can_pair and room < 3 and not more and not isinstance(disk, str):
        shares = [Row([(f"Mem {memory:3.0%}", f"{name} {disk:3.0%}"),
                       (f"M {memory:3.0%}", f"{name[0]} {disk:3.0%}"),
                       (f"M{memory:3.0%}", f"{name[0]}{disk:3.0%}")])]
    return loads + shares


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

    top += max(pitch - cells.height, 0)
    start, end = len(left) * cells.width, width - len(right) * cells.width
    cells.draw(picture, 0, top, left)
    cells.draw(picture, end, top, right)

    start, end = start + 3, end - 3
    if row.bar is not None and end - start >= LEAST_BAR:
        draw = ImageDraw.Draw(picture)
        top, bottom = top + cells.height // 6, top + cells.height * 3 // 4
        draw.rectangle((start, top, end, bottom), outline=255)
        draw.rectangle((start, top, start + round((end - start) * row.bar),
                        bottom), fill=255)


def render(readings: Readings, size: tuple[int, int],
           tick: int = 0) -> Image.Image:
    """Rows that do not fit take turns, a few ticks each."""
    # Pixel shift hides the last column now and then.
    width, height = size[0] - 1, size[1]
    columns = max(width // 5, 1)
    picture = Image.new("1", size)

    rows = [Row([(cut(readings.host, columns), "")], HEADING, 1)]
    top, least_pitch = (BAND, 12) if height >= 64 else (0, 8)
    if top:
        draw_row(picture, rows.pop(), 0, BAND - 1, width)
    room = max((height - top) // least_pitch, 1)
    rows += address_rows(readings.addresses, width)
    # The names stay, if that leaves room for turns.
    fixed = len(rows) if len(rows) <= room - 2 else 0
    lines = [Row([(cut(line, columns), "")], BODY[1:])
             for line in readings.lines]
    rows += figure_rows(readings, columns, room - len(rows + lines)) + lines

    pitch = min((height - top) // min(len(rows), room), MAX_PITCH)
    turns = range(fixed, len(rows), room - fixed)
    first = turns[tick // TICKS_PER_PAGE % len(turns)]
    # The last turn is full too.
    first = max(min(first, len(rows) - turns.step), fixed)
    for index, row in enumerate((rows[:fixed] + rows[first:])[:room]):
        draw_row(picture, row, top + index * pitch, pitch, width)
    return picture

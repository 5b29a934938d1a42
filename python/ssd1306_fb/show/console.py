# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's console, which draws over whatever else is on its display."""

from __future__ import annotations

import struct
from pathlib import Path

from PIL import ImageChops

from ..panel import FRAMEBUFFERS, Panel, is_panel

FBIOGET_CON2FBMAP, FBIOPUT_CON2FBMAP = 0x460F, 0x4610
TERMINALS = range(1, 64)
LARGEST_CURSOR = 16


def switch() -> Path | None:
    """The file that binds the console to the framebuffers."""
    for name in Path("/sys/class/vtconsole").glob("*/name"):
        if "frame buffer" in name.read_text():
            return name.with_name("bind")
    return None


def is_bound() -> bool:
    file = switch()
    return file is not None and file.read_text().strip() == "1"


def bind(bound: bool) -> None:
    file = switch()
    if file is None or is_bound() == bound:
        return
    try:
        file.write_text(str(int(bound)))
    except PermissionError:
        raise OSError("only root can switch the console; use sudo") from None
    if is_bound() != bound:
        raise OSError("the console cannot be switched while a splash screen "
                      "or a desktop has its terminal")


def terminals_on(panel: Panel) -> list[int]:
    def display_of(terminal: int) -> int:
        request = struct.pack("2i", terminal, 0)
        return struct.unpack("2i", panel.ioctl(FBIOGET_CON2FBMAP, request))[1]

    return [terminal for terminal in (TERMINALS if is_bound() else ())
            if display_of(terminal) == panel.number]


def holds(panel: Panel, pixels: bytes) -> bool:
    """Whether the framebuffer has that picture, but for a cursor."""
    found = panel.pixels()
    box = found != pixels and ImageChops.difference(
        panel.decode(found), panel.decode(pixels)).getbbox()
    return not box or (max(box[2] - box[0], box[3] - box[1]) <= LARGEST_CURSOR
                       and bool(terminals_on(panel)))


def take_off(panel: Panel) -> None:
    """Move it to a monitor if there is one, and otherwise unbind it."""
    terminals = terminals_on(panel)
    if not terminals:
        return

    monitors = [int(path.name.removeprefix("fb"))
                for path in FRAMEBUFFERS.glob("fb[0-9]*")
                if not is_panel(path)]
    if monitors:
        for terminal in terminals:
            panel.ioctl(FBIOPUT_CON2FBMAP,
                        struct.pack("2i", terminal, min(monitors)))
    else:
        bind(False)
    panel.clear()

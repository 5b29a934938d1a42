# SPDX-License-Identifier: GPL-2.0-only
"""Stand-ins for luma.oled's devices and luma.core's canvas."""

from __future__ import annotations

import atexit
from contextlib import suppress
from typing import Any

from PIL import Image, ImageDraw

from .panel import Panel, PanelError


class canvas:
    """`with canvas(device) as draw:` shows the drawing as the block ends."""

    def __init__(self, device: Any, background: Image.Image | None = None,
                 dither: bool = False) -> None:
        self.device = device
        self.image = background.copy() if background else Image.new(
            "RGB" if dither else device.mode, device.size)

    def __enter__(self) -> ImageDraw.ImageDraw:
        return ImageDraw.Draw(self.image)

    def __exit__(self, error: object, *details: object) -> None:
        if error is None:
            self.device.display(self.image.convert(self.device.mode))


class ssd1306:
    """A luma.oled device. `rotate` counts quarter turns clockwise.

    The size is the panel's, and is only checked. Of a `serial_interface`
    only the address is used. `panel` is a name, as for Panel.
    """

    mode = "1"
    persist = False

    def __init__(self, serial_interface: object = None,
                 width: int | None = None, height: int | None = None,
                 rotate: int = 0, *, panel: str | None = None,
                 **unused: object) -> None:
        if rotate not in range(4):
            raise ValueError(f"rotate is {rotate}, not 0, 1, 2 or 3")
        self.panel = Panel(panel or getattr(serial_interface, "panel", None),
                           getattr(serial_interface, "_addr", None))
        self._contrast_found = self.panel.get("brightness")
        self.panel.begin(width, height)
        self.command = self.panel.command

        self.rotate = rotate
        self.size = self.panel.size[::-1 if rotate % 2 else 1]
        self.width, self.height = self.size
        self.bounding_box = (0, 0, self.width - 1, self.height - 1)
        atexit.register(self._at_exit)

    def _at_exit(self) -> None:
        # To keep their picture, programs replace cleanup() with anything.
        with suppress(Exception):
            self.cleanup()

    def canvas(self, background: Image.Image | None = None,
               dither: bool = False) -> canvas:
        return canvas(self, background, dither)

    def preprocess(self, image: Image.Image) -> Image.Image:
        return image.rotate(-90 * self.rotate, expand=True)

    def display(self, image: Image.Image) -> None:
        self.panel.write(self.preprocess(image))

    def clear(self) -> None:
        self.panel.clear()

    def contrast(self, level: int) -> None:
        self.panel.contrast(level)

    def hide(self) -> None:
        self.panel.power(False)

    def show(self) -> None:
        self.panel.power(True)

    def cleanup(self) -> None:
        """Clear the panel unless `persist` is set, and let go of it."""
        # It may be closed already, or gone. Unlike luma, this leaves it on
        # and as bright as it was, or the next writer would stay dark.
        with suppress(ValueError, PanelError):
            if not self.persist:
                self.clear()
                self.panel.wake()
                self.panel.set("brightness", self._contrast_found)
        self.panel.close()

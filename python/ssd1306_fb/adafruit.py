# SPDX-License-Identifier: GPL-2.0-only
"""Stand-ins for the displays of Adafruit's two libraries."""

from __future__ import annotations

from PIL import Image, ImageChops, ImageDraw, ImageOps

from .font import font
from .panel import Panel

START_LINE = 0x40


def ink(color: int) -> int:
    return 255 if color else 0


class SSD1306_I2C:
    """Drawing goes to a buffer, which show() puts on the glass.

    The size is the panel's, and is only checked. `addr` picks one of several
    panels, and so does `panel`, a name as for Panel.
    """

    def __init__(self, width: int | None = None, height: int | None = None,
                 *bus: object, addr: int | None = None,
                 panel: str | None = None, **wiring: object) -> None:
        self.panel = Panel(panel, addr)
        self.panel.begin(width, height)
        self.width, self.height = self.panel.size
        self.power = True
        self._rotation = self._start_line = 0
        self._inverted = self._flipped = False
        # It lies as the program sees it, so `rotation` turns it.
        self._buffer = Image.new("1", self.panel.size)
        self._shown = self._buffer.copy()

    @property
    def rotation(self) -> int:
        """Quarter turns clockwise, for what is drawn from now on."""
        return self._rotation

    @rotation.setter
    def rotation(self, turns: int) -> None:
        if turns not in range(4):
            raise ValueError(f"rotation is {turns}, not 0, 1, 2 or 3")
        self._buffer = self._buffer.rotate(90 * (turns - self._rotation),
                                           expand=True)
        self._rotation = turns

    def fill(self, color: int) -> None:
        self._buffer.paste(ink(color), (0, 0, *self._buffer.size))

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        """Set a pixel, or with no `color` return it."""
        if 0 <= x < self._buffer.width and 0 <= y < self._buffer.height:
            if color is None:
                return int(bool(self._buffer.getpixel((x, y))))
            self._buffer.putpixel((x, y), ink(color))
        return None

    def rect(self, x: int, y: int, width: int, height: int, color: int, *,
             fill: bool = False) -> None:
        # Adafruit closes an outline that runs off the glass.
        right = min(x + width, self._buffer.width) - 1
        bottom = min(y + height, self._buffer.height) - 1
        x, y = max(x, 0), max(y, 0)
        if x <= right and y <= bottom:
            ImageDraw.Draw(self._buffer).rectangle(
                (x, y, right, bottom), outline=ink(color),
                fill=ink(color) if fill or x == right or y == bottom else None)

    def fill_rect(self, x: int, y: int, width: int, height: int,
                  color: int) -> None:
        self.rect(x, y, width, height, color, fill=True)

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        self.fill_rect(x, y, width, 1, color)

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        self.fill_rect(x, y, 1, height, color)

    def line(self, x_0: int, y_0: int, x_1: int, y_1: int, color: int) -> None:
        ImageDraw.Draw(self._buffer).line((x_0, y_0, x_1, y_1), ink(color))

    def circle(self, center_x: int, center_y: int, radius: int,
               color: int) -> None:
        # Adafruit's radius counts the centre pixel.
        reach = radius - 1
        if reach > 0:
            ImageDraw.Draw(self._buffer).ellipse(
                (center_x - reach, center_y - reach,
                 center_x + reach, center_y + reach), outline=ink(color))
        elif reach == 0:
            self.pixel(center_x, center_y, color)

    def text(self, string: str, x: int, y: int, color: int = 1, *,
             font_name: str | None = None, size: int = 1) -> None:
        """The cells are 6x8 like Adafruit's, in a font of our own choice."""
        cells = font("6x8", max(size, 1))
        for row, line in enumerate(string.split("\n")):
            cells.draw(self._buffer, x, y + row * cells.height, line,
                       ink(color))

    def scroll(self, delta_x: int, delta_y: int) -> None:
        """Move the buffer along the glass. What is uncovered stays."""
        for _ in range(self._rotation):
            delta_x, delta_y = delta_y, -delta_x
        self._buffer.paste(self._buffer.copy(), (delta_x, delta_y))

    def image(self, img: Image.Image) -> None:
        if img.size != self._buffer.size:
            raise ValueError("the image is {}x{}, but the display is {}x{}"
                             .format(*img.size, *self._buffer.size))
        self._buffer = img.convert("1")

    def show(self) -> None:
        self._shown = self._buffer.rotate(-90 * self._rotation, expand=True)
        self._send()

    write_framebuf = show

    def init_display(self) -> None:
        self._inverted, self._flipped, self._start_line = False, False, 0
        self.fill(0)
        self.show()
        self.poweron()

    def write_cmd(self, cmd: int) -> None:
        if cmd & ~0x3F == START_LINE:
            self._start_line = cmd - START_LINE
            self._send()
        else:
            self.panel.command(cmd)

    # The driver can invert and flip too, but that would outlast the program.
    def _send(self) -> None:
        picture = ImageChops.offset(self._shown, 0, -self._start_line)
        if self._inverted:
            picture = ImageOps.invert(picture.convert("L"))
        self.panel.write(picture.rotate(180 * self._flipped))

    def invert(self, invert: bool) -> None:
        self._inverted = bool(invert & 1)
        self._send()

    def rotate(self, rotate: bool) -> None:
        """Odd is upright and even is upside down, as with Adafruit."""
        self._flipped = not rotate & 1
        self._send()

    def contrast(self, contrast: int) -> None:
        self.panel.contrast(contrast)

    def poweroff(self) -> None:
        self.panel.power(False)
        self.power = False

    def poweron(self) -> None:
        self.panel.power(True)
        self.power = True


SSD1306_SPI = SSD1306_I2C


class SSD1306_128_64(SSD1306_I2C):
    """The older library's. It takes no size."""

    width, height = 128, 64
    display, command = SSD1306_I2C.show, SSD1306_I2C.write_cmd
    set_contrast = SSD1306_I2C.contrast

    def __init__(self, *pins: object, i2c_address: int | None = None,
                 panel: str | None = None, **wiring: object) -> None:
        super().__init__(self.width, self.height, addr=i2c_address,
                         panel=panel)

    def begin(self, vccstate: object = None) -> None:
        self.panel.wake()

    reset = begin

    def clear(self) -> None:
        self.fill(0)

    def dim(self, dim: bool) -> None:
        # The library's own does nothing for True.
        if not dim:
            self.contrast(0xCF)


class SSD1306_128_32(SSD1306_128_64):
    height = 32


class SSD1306_96_16(SSD1306_128_64):
    width, height = 96, 16

# SPDX-License-Identifier: GPL-2.0-only
"""Pillow images on an OLED panel that the ssd1306 kernel driver owns.

`ssd1306` and `canvas` stand in for luma.oled's, and `SSD1306_I2C` and
`SSD1306_128_64` for Adafruit's. `Panel` is what all are built on.
"""

from .adafruit import (SSD1306_96_16, SSD1306_128_32, SSD1306_128_64,
                       SSD1306_I2C, SSD1306_SPI)
from .luma import canvas, ssd1306
from .panel import Panel, PanelError

# The driver knows the chip, so one class serves for all.
sh1106 = sh1107 = ssd1305 = ssd1309 = ssd1315 = ssd1306
SSD1305_I2C, SSD1305_SPI = SSD1306_I2C, SSD1306_SPI

__all__ = [
    "Panel", "PanelError", "canvas",
    "sh1106", "sh1107", "ssd1305", "ssd1306", "ssd1309", "ssd1315",
    "SSD1305_I2C", "SSD1305_SPI", "SSD1306_I2C", "SSD1306_SPI",
    "SSD1306_96_16", "SSD1306_128_32", "SSD1306_128_64",
]

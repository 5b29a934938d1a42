# SPDX-License-Identifier: GPL-2.0-only
"""Print the status page, with example figures, as a guest logs a glass."""

import base64
import io

from PIL import Image, ImageOps

from ssd1306_fb.show import readings, status

FIGURES = readings.Readings("raspberrypi", ["192.168.1.42"], 0.42, "48°C", .37,
                            [("Disk", .12)])
SIZES = (128, 64), (128, 32), (72, 40), (64, 32)
# Where each goes on the sheet, in its frame
CORNERS = (0, 0), (138, 0), (138, 42), (220, 42)


def snapshot(name: str, picture: Image.Image) -> None:
    pbm = io.BytesIO()
    picture.save(pbm, "PPM")
    print("snapshot", name, base64.b64encode(pbm.getvalue()).decode())


sheet = Image.new("1", (290, 88))
for size, corner in zip(SIZES, CORNERS):
    page = ImageOps.expand(status.render(FIGURES, size), 2)
    sheet.paste(ImageOps.expand(page, 1, 255), corner)
snapshot("status-sizes", sheet)
snapshot("status", status.render(FIGURES, SIZES[0]))

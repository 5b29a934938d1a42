#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Write a colour picture as FOLDER/scene.ppm and, for fbdev, as scene.raw."""

import math
import sys
from pathlib import Path

WIDTH, HEIGHT = 128, 64
RADIUS = 27
LIGHT = (-0.45, -0.55, 0.70)
# Each ramp ends in one of these. Red and blue have little luma.
RAMPS = ((1, 1, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1))


def sphere(x: int, y: int) -> int:
    across, down = (x - 31.5) / RADIUS, (y - 31.5) / RADIUS
    depth = 1 - across ** 2 - down ** 2
    if depth < 0:
        return 0
    normal = (across, down, math.sqrt(depth))
    lit = max(sum(a * b for a, b in zip(normal, LIGHT)), 0)
    return round(20 + 235 * lit ** 1.5)


def pixel(x: int, y: int) -> bytes:
    if x < WIDTH // 2:
        return bytes([sphere(x, y)] * 3)
    level = (x - 64) * 255 // 63 if 2 <= y % 16 < 14 else 0
    return bytes(level * share for share in RAMPS[y // 16])


def main(folder: Path) -> None:
    pixels = [pixel(x, y) for y in range(HEIGHT) for x in range(WIDTH)]
    header = f"P6 {WIDTH} {HEIGHT} 255\n".encode()
    (folder / "scene.ppm").write_bytes(header + b"".join(pixels))
    (folder / "scene.raw").write_bytes(
        b"".join(rgb[::-1] + b"\0" for rgb in pixels))


if __name__ == "__main__":
    main(Path(sys.argv[1]))

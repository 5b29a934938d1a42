# SPDX-License-Identifier: GPL-2.0-only
"""Pictures: from a file to the glass's pixels, and from there to a file."""

from __future__ import annotations

import io
import itertools
import os
import time
from contextlib import contextmanager
from typing import BinaryIO, Iterator

from PIL import Image, ImageChops, ImageOps, ImageSequence

from ..panel import Panel

# Decoded, with one copy, this much just fits the smallest boards' 512 MB.
MAX_PIXELS = 25_000_000
MAX_PIPED_BYTES = 100 << 20
NEARLY_BLACK = 64
# As in browsers, which the makers of animations go by
LEAST_FRAME_MS, DEFAULT_FRAME_MS = 20, 100


@contextmanager
def explained(name: str) -> Iterator[None]:
    # Pillow's warnings and libtiff's own messages would add lines.
    errors = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    except Image.UnidentifiedImageError:
        raise ValueError(f"{name} is not an image that Pillow knows") from None
    except (Image.DecompressionBombError, MemoryError):
        raise ValueError(f"{name} is too large; scale it to under "
                         f"{MAX_PIXELS // 10**6} megapixels") from None
    # Pillow's decoders raise almost anything for a broken file.
    except Exception as error:
        reason = getattr(error, "strerror", None) or f"it is broken ({error})"
        helper = getattr(error, "filename", None)
        if helper not in (None, name):
            reason = f"{helper}: {reason}"
        raise ValueError(f"cannot read {name}: {reason}") from None
    finally:
        os.dup2(errors, 2)
        os.close(errors)


def shades(image: Image.Image) -> Image.Image:
    """In grey, with black behind what is transparent."""
    if image.mode[0] in "IF":
        # These do not say where white is, so take the least that will do.
        levels = image.convert("I" if image.mode[0] == "I" else "F")
        peak = levels.getextrema()[1]
        white = next((top for top in (1, 255, 65535) if peak <= top), peak)
        return levels.point(lambda level: level * (255 / white)).convert("L")
    if image.mode == "LAB":
        return image.getchannel("L")
    if "A" not in image.mode and "transparency" not in image.info:
        return image.convert("L")

    grey, alpha = image.convert("RGBA").convert("LA").split()
    shown = ImageChops.multiply(grey, alpha)
    # A black logo would not show at all, so light its shape.
    is_logo = shown.getextrema()[1] < NEARLY_BLACK and alpha.histogram()[0]
    return alpha if is_logo and "duration" not in image.info else shown


def fit(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """Upright, as large as fits, in the middle, and dithered."""
    if image.width * image.height > MAX_PIXELS:
        raise Image.DecompressionBombError
    grey = shades(ImageOps.exif_transpose(image))

    scale = min(size[0] / grey.width, size[1] / grey.height)
    width, height = (max(round(side * scale), 1) for side in grey.size)
    # Small pictures are pixel art, which should stay sharp.
    grey = grey.resize((width, height), Image.Resampling.NEAREST if scale > 1
                       else Image.Resampling.BOX)
    picture = Image.new("1", size)
    picture.paste(grey.convert("1"),
                  ((size[0] - width) // 2, (size[1] - height) // 2))
    return picture


def seekable(file: BinaryIO) -> BinaryIO:
    """Pillow would read an endless pipe until the memory is gone."""
    if file.seekable():
        return file
    piped = file.read(MAX_PIPED_BYTES)
    if len(piped) == MAX_PIPED_BYTES:
        raise MemoryError
    return io.BytesIO(piped)


def load(path: str, size: tuple[int, int]
         ) -> tuple[list[tuple[Image.Image, float]], int]:
    """Return the frames with their seconds, and the rounds; 0 is for ever."""
    with explained("standard input" if path == "-" else path):
        with open(0 if path == "-" else path, "rb") as file, \
                Image.open(seekable(file)) as image:
            # A JPEG can be decoded at an eighth of its size.
            image.draft("L", (max(size), max(size)))
            rounds = image.info.get("loop", 1)
            # A GIF counts the repeats.
            rounds += image.format == "GIF" and image.info.get("loop", 0) > 0

            frames = []
            for frame in ImageSequence.Iterator(image):
                picture = fit(frame, size)
                ms = frame.info.get("duration", 0)
                frames.append((picture, (ms if ms >= LEAST_FRAME_MS else
                                         DEFAULT_FRAME_MS) / 1000))
                # Other formats' frames are pages, layers or previews.
                if image.format not in ("GIF", "PNG", "WEBP", "AVIF", "FLI"):
                    break
    return frames, rounds if len(frames) > 1 else 1


def play(panel: Panel, frames: list[tuple[Image.Image, float]],
         rounds: int) -> None:
    due = time.monotonic()
    for _ in range(rounds) if rounds else itertools.count():
        for picture, seconds in frames:
            time.sleep(max(due - time.monotonic(), 0))
            due = time.monotonic() + seconds
            panel.write(picture)


def photograph(panel: Panel) -> Image.Image:
    """The framebuffer, lit and dark as the driver's settings make it."""
    colours = panel.read()
    conversion = panel.get("conversion")
    if conversion == "brightest":
        red, green, blue = colours.split()
        grey = ImageChops.lighter(red, ImageChops.lighter(green, blue))
    else:
        grey = colours.convert("L")
    if conversion in ("brightest", "luma"):
        threshold = int(panel.get("threshold"))
        grey = grey.point(lambda level: 255 * (level >= threshold))
    picture = grey.convert("1")
    return ImageChops.invert(picture) if int(panel.get("invert")) else picture


def save(picture: Image.Image, path: str) -> None:
    """The file is left alone unless the picture can be encoded."""
    ending = ".png" if path == "-" else os.path.splitext(path)[1].lower()
    encoded = io.BytesIO()
    try:
        picture.save(encoded, Image.registered_extensions()[ending])
    except (KeyError, OSError, ValueError):
        raise ValueError(f"cannot save a picture as {path}; end its name "
                         "with .png, .pbm, .bmp or .gif") from None
    with open(1 if path == "-" else path, "wb") as file:
        file.write(encoded.getvalue())

# SPDX-License-Identifier: GPL-2.0-only
"""Pictures: from a file to the glass's pixels, and from there to a file."""

import io
import itertools
import math
import os
import time
from contextlib import contextmanager
from typing import BinaryIO, Iterator

from PIL import Image, ImageChops, ImageOps, ImageSequence, ImageStat

from ..panel import Panel

# Decoded, with one copy, this much just fits the smallest boards' 512 MB.
MAX_PIXELS = 25_000_000
MAX_PIPED_BYTES = 100 << 20
NEARLY_BLACK = 64
# As in browsers, which the makers of animations go by
LEAST_FRAME_MS, DEFAULT_FRAME_MS = 20, 100

Frames = list[tuple[Image.Image, float]]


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
    except MemoryError:
        raise ValueError(f"there is not enough free memory to read {name}; "
                         "scale it down") from None
    except Image.DecompressionBombError:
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


def brightest(image: Image.Image) -> Image.Image:
    red, green, blue = image.convert("RGB").split()
    return ImageChops.lighter(red, ImageChops.lighter(green, blue))


def shades(image: Image.Image, vivid: bool) -> Image.Image:
    """In grey, on black. `vivid` makes colours on a dark ground bright."""
    if image.width * image.height > MAX_PIXELS:
        raise Image.DecompressionBombError
    if image.mode[0] in "IF":
        # These do not say where white is, so take the least that will do.
        levels = image.convert("I" if image.mode[0] == "I" else "F")
        peak = levels.getextrema()[1]
        white = next((top for top in (1, 255, 65535) if peak <= top), peak)
        return levels.point(lambda level: level * (255 / white)).convert("L")
    if image.mode == "LAB":
        return image.getchannel("L")
    if "A" not in image.mode and "transparency" not in image.info:
        grey = image.convert("L")
        on_dark = vivid and ImageStat.Stat(grey).median[0] < NEARLY_BLACK
        return brightest(image) if on_dark else grey

    image = image if image.mode == "RGBA" else image.convert("RGBA")
    alpha = image.getchannel("A")
    ground = alpha.histogram()[0]
    shown = ImageChops.multiply(brightest(image) if vivid and ground
                                else image.convert("L"), alpha)
    # A black logo would not show at all, so light its shape.
    is_logo = ground and shown.getextrema()[1] < NEARLY_BLACK
    return alpha if is_logo and "duration" not in image.info else shown


def scaled_size(grey: Image.Image, room: tuple[int, int]) -> tuple[int, int]:
    """As large as fits; but a QR code's squares must all be of one size."""
    if grey.getextrema() == (0, 255) and not any(grey.histogram()[1:255]):
        common = math.gcd(*grey.size)
        for square in range(common, 0, -1):
            grid = grey.width // square, grey.height // square
            zoom = min(room[0] // grid[0], room[1] // grid[1])
            if zoom and not common % square and not any(
                    grey.reduce(square).histogram()[1:255]):
                return grid[0] * zoom, grid[1] * zoom
    scale = min(room[0] / grey.width, room[1] / grey.height)
    width, height = (max(round(side * scale), 1) for side in grey.size)
    return width, height


def pixels(grey: Image.Image, size: tuple[int, int], dither: bool,
           invert: bool) -> Image.Image:
    # Small pictures are pixel art, which should stay sharp.
    grey = grey.resize(size, Image.Resampling.NEAREST if size > grey.size
                       else Image.Resampling.BOX)
    if not dither:
        dark, light = grey.getextrema()
        middle = (dark + light) / 2 if light - dark > NEARLY_BLACK else 127
        grey = grey.point(lambda level: 255 * (level > middle))
    return (ImageOps.invert(grey) if invert else grey).convert("1")


def seekable(file: BinaryIO) -> BinaryIO:
    """Pillow would read an endless pipe until the memory is gone."""
    if file.seekable():
        return file
    piped = file.read(MAX_PIPED_BYTES)
    if len(piped) == MAX_PIPED_BYTES:
        raise OSError(None, f"the limit is {MAX_PIPED_BYTES >> 20} MiB")
    return io.BytesIO(piped)


def load(path: str, size: tuple[int, int], dither: bool = True,
         invert: bool = False) -> tuple[Frames, int]:
    """Return the frames with their seconds, and the rounds; 0 is for ever."""
    with explained("standard input" if path == "-" else path):
        with open(0 if path == "-" else path, "rb") as file, \
                Image.open(seekable(file)) as image:
            # A JPEG can be decoded at an eighth of its size.
            image.draft("L" if dither else "RGB", (max(size), max(size)))
            rounds = image.info.get("loop", 1)
            # A GIF counts the repeats.
            rounds += image.format == "GIF" and image.info.get("loop", 0) > 0

            frames: Frames = []
            for frame in ImageSequence.Iterator(image):
                grey = ImageOps.exif_transpose(shades(frame, not dither))
                if not frames:
                    scaled = scaled_size(grey, size)
                picture = Image.new("1", size)
                picture.paste(pixels(grey, scaled, dither, invert),
                              ((size[0] - scaled[0]) // 2,
                               (size[1] - scaled[1]) // 2))
                ms = frame.info.get("duration", 0)
                frames.append((picture, (ms if ms >= LEAST_FRAME_MS else
                                         DEFAULT_FRAME_MS) / 1000))
                # Other formats' frames are pages, layers or previews.
                if image.format not in ("GIF", "PNG", "WEBP", "AVIF", "FLI"):
                    break
    return frames, rounds if len(frames) > 1 else 1


def play(frames: Frames, rounds: int, limit: float) -> Iterator[Image.Image]:
    """Yield each frame when it is due, for just `limit` seconds unless 0."""
    due = time.monotonic()
    end = due + (limit or math.inf)
    total = rounds * len(frames)
    for number, (picture, seconds) in enumerate(itertools.cycle(frames), 1):
        due += seconds
        is_last = number == total or due >= end
        # A slow bus drops frames.
        if is_last or time.monotonic() < due:
            yield picture
        if is_last:
            break
        time.sleep(max(due - time.monotonic(), 0))
    time.sleep(max(end - time.monotonic(), 0) if limit else 0)


def photograph(panel: Panel) -> Image.Image:
    """The framebuffer, lit and dark as the driver's settings make it."""
    seen, conversion = panel.read(), panel.get("conversion")
    grey = brightest(seen) if conversion == "brightest" else seen.convert("L")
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

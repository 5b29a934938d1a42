# SPDX-License-Identifier: GPL-2.0-only
"""One panel: its framebuffer, at any depth, and its settings."""

from __future__ import annotations

import errno
import fcntl
import os
import struct
import warnings
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Iterator

from PIL import Image

DRIVER = "ssd1306-panel"
FRAMEBUFFERS = Path("/sys/class/graphics")
FBIOGET_VSCREENINFO = 0x4600
FBIOBLANK = 0x4611
FBIO_WAITFORVSYNC = 0x40044620
SCREENINFO_BYTES = 160
POWER_DOWN = 4
DISPLAY_OFF, DISPLAY_ON = 0xAE, 0xAF
HELD = ("a desktop or another DRM program has the panel, so nothing else "
        "shows; 'sudo ssd1306-doctor' names it")


class PanelError(OSError):
    """Its text is one line that says what to do."""


def is_panel(framebuffer: Path) -> bool:
    return (framebuffer / "device/driver").resolve().name == DRIVER


def find(wanted: str | None, address: int | None) -> tuple[str, Path]:
    """Return a panel's name on its bus, and its framebuffer in sysfs."""
    panels = sorted(((path / "device").resolve().name, path)
                    for path in FRAMEBUFFERS.glob("fb[0-9]*")
                    if is_panel(path))
    if not panels:
        raise PanelError("found no panel; 'sudo ssd1306-doctor' says why")

    if wanted:
        found = [(name, path) for name, path in panels if name == wanted
                 or os.path.realpath(wanted) == f"/dev/{path.name}"]
    elif address is not None and len(panels) > 1:
        wanted = f"at address {address:#04x}"
        found = [(name, path) for name, path in panels
                 if name.endswith(f"-{address:04x}")]
    else:
        found = panels
    if not found:
        raise PanelError(f"found no panel {wanted}, only "
                         + ", ".join(name for name, _ in panels))
    return found[0]


class Panel:
    """The panel that `name` or $SSD1306_PANEL picks, or else the first.

    A name is like 1-003c, spi0.0 or /dev/fb1. Of several panels, an I2C
    `address` can pick one too.
    """

    def __init__(self, name: str | os.PathLike[str] | None = None,
                 address: int | None = None) -> None:
        wanted = os.fspath(name) if name else os.getenv("SSD1306_PANEL")
        self.name, folder = find(wanted, address)
        self.number = int(folder.name.removeprefix("fb"))
        self.device = (folder / "device").resolve()
        self.node = f"/dev/{folder.name}"

        with self._explained(self.node):
            self._file = open(self.node, "r+b", buffering=0)
            width, height, _, _, _, _, self._bits = struct.unpack_from(
                "7I", self.ioctl(FBIOGET_VSCREENINFO, bytes(SCREENINFO_BYTES)))
            self._stride = int((folder / "stride").read_text())
        self.size: tuple[int, int] = (width, height)

    @contextmanager
    def _explained(self, path: object) -> Iterator[None]:
        try:
            yield
        except PermissionError:
            raise PanelError(f"no permission for {path}; run 'sudo usermod "
                             "-aG video $USER' and log in again") from None
        except OSError as error:
            if error.errno == errno.ENODEV or not self.device.exists():
                raise PanelError(f"the panel {self.name} has gone") from None
            raise PanelError(f"{path}: {error.strerror}") from None

    def fileno(self) -> int:
        return self._file.fileno()

    def ioctl(self, request: int, argument: bytes) -> bytes:
        return fcntl.ioctl(self._file, request, argument)

    def lock(self, kind: int, wait: bool = True) -> None:
        # Not flock(), which would wait for a caller's "flock /dev/fb1 ...".
        fcntl.fcntl(self, fcntl.F_OFD_SETLKW if wait else fcntl.F_OFD_SETLK,
                    struct.pack("h30x", kind))

    def encode(self, image: Image.Image) -> bytes:
        if image.size != self.size:
            raise ValueError("the image is {}x{}, but the panel is {}x{}"
                             .format(*image.size, *self.size))
        image = image.convert("1")
        if self._bits == 1:
            return image.tobytes("raw", "1;R", self._stride)
        # Every byte of a white pixel is 255, whatever the depth.
        wide = (image.width * self._bits // 8, image.height)
        image = image.convert("L").resize(wide, Image.Resampling.NEAREST)
        return image.tobytes("raw", "L", self._stride)

    def decode(self, pixels: bytes) -> Image.Image:
        mode, layout = {1: ("1", "1;R"), 16: ("RGB", "BGR;16"),
                        32: ("RGB", "BGRX")}[self._bits]
        return Image.frombytes(mode, self.size, pixels, "raw", layout,
                               self._stride).convert("RGB")

    def pixels(self) -> bytes:
        with self._explained(self.node):
            return os.pread(self.fileno(), self._stride * self.size[1], 0)

    def put(self, pixels: bytes) -> None:
        with self._explained(self.node):
            os.pwrite(self.fileno(), pixels, 0)

    def write(self, image: Image.Image) -> None:
        """Show an image, dithered if need be. It is on the glass on return."""
        pixels = self.encode(image)
        # This keeps the status page away until close().
        self.lock(fcntl.F_RDLCK)
        self.put(pixels)
        with self._explained(self.node):
            os.fsync(self)

    def clear(self) -> None:
        self.write(Image.new("1", self.size))

    def read(self) -> Image.Image:
        """Return what the framebuffer holds, in colour."""
        return self.decode(self.pixels())

    def _path_of(self, setting: str) -> Path:
        if setting in ("brightness", "bl_power"):
            return self.device / "backlight" / self.name / setting
        return self.device / setting

    def get(self, setting: str) -> str:
        """Read one of the driver's attributes, brightness or bl_power."""
        with self._explained(self._path_of(setting)):
            return self._path_of(setting).read_text().strip()

    def set(self, setting: str, value: object) -> None:
        with self._explained(self._path_of(setting)):
            self._path_of(setting).write_text(str(value))

    def contrast(self, level: int) -> None:
        if not 0 <= level <= 255:
            raise ValueError(f"the contrast is {level}, not 0 to 255")
        self.set("brightness", int(level))

    def power(self, on: bool) -> None:
        """The picture is kept while the panel is off."""
        self.set("bl_power", 0 if on else POWER_DOWN)
        if on:
            self.restart_idle_timers()

    def command(self, *codes: int) -> None:
        """Of the chip's own, those for which the libraries' users reach."""
        if codes not in ((DISPLAY_OFF,), (DISPLAY_ON,)):
            raise ValueError("the driver owns the chip, so the command "
                             f"{bytes(codes).hex(' ')} cannot be sent")
        self.power(codes[0] == DISPLAY_ON)

    def restart_idle_timers(self) -> None:
        # A container can draw, though it cannot change the settings.
        with suppress(PanelError):
            # A driver with no "wake" wakes at a write to any setting.
            if self._path_of("wake").exists():
                self.set("wake", 1)
            else:
                self.set("wake_on_change", self.get("wake_on_change"))

    def wake(self) -> None:
        """Light a panel that has idled, or that another has left dark."""
        if int(self.get("bl_power")) > 0:
            self.set("bl_power", 0)
        self.restart_idle_timers()
        with suppress(OSError):
            fcntl.ioctl(self._file, FBIOBLANK, 0)

    def begin(self, width: int | None, height: int | None) -> None:
        """Start a program for glass of that size, black and awake."""
        asked = (width or self.size[0], height or self.size[1])
        if asked != self.size:
            raise PanelError("the program is for {}x{}, but the overlay makes "
                             "the panel {}x{}".format(*asked, *self.size))
        self.clear()
        with suppress(OSError):
            first = self.device / "of_node/default-brightness"
            self.contrast(int.from_bytes(first.read_bytes(), "big"))
        self.wake()
        if self.is_held():
            warnings.warn(HELD, RuntimeWarning, stacklevel=3)

    def is_held(self) -> bool:
        """Whether a DRM client has the panel, so that writes do not show."""
        try:
            self.ioctl(FBIO_WAITFORVSYNC, bytes(4))
        except OSError as error:
            return error.errno == errno.EBUSY
        return False

    def close(self) -> None:
        self._file.close()

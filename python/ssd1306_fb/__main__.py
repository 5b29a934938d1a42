# SPDX-License-Identifier: GPL-2.0-only
"""Run a program for luma.oled or for Adafruit's libraries, as it is."""

import functools
import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

import ssd1306_fb
from ssd1306_fb.panel import DRIVER, PanelError


def interface(name: str, address: int = 0) -> object:
    """luma's way to a bus. It picks the panel there, unless the user has."""
    there = any(Path("/sys/bus").glob(f"*/drivers/{DRIVER}/{name}"))
    return SimpleNamespace(
        panel=name if there and not os.getenv("SSD1306_PANEL") else None,
        _addr=address or None, cleanup=bool)


def i2c(bus: object = None, port: object = 1, address: Any = 0) -> object:
    address = int(str(address), 0)
    return interface(f"{port}-{address or 0x3C:04x}", address)


def spi(spi: object = None, gpio: object = None, port: object = 0,
        device: object = 0, *wiring: object, **more: object) -> object:
    return interface(f"spi{port}.{device}")


class Absent:
    """A pin or a bus of a library that is not installed: it cannot be read."""

    def __getattr__(self, name: str) -> object:
        if name.endswith("Error"):
            return PanelError
        return self.__getattribute__(name) if "__" in name else Absent()

    def __call__(self, *arguments: object, **options: object) -> object:
        return Absent()

    def __bool__(self, *other: object) -> bool:
        raise ImportError("to read a pin needs Adafruit-Blinka or -GPIO")

    def __exit__(self, *error: object) -> None:
        pass

    __eq__, __hash__, __enter__ = __bool__, object.__hash__, __call__


def defer(kind: Any) -> None:
    """Claim a pin or a bus at its first use, which the panel's never get."""
    def postpone(self: object, *arguments: object, **options: object) -> None:
        vars(self)["_start"] = lambda: start(self, *arguments, **options)

    def started(self: object, method: Any, *arguments: object) -> object:
        object.__getattribute__(self, "__dict__").pop("_start", bool)()
        return method(self, *arguments)

    start, kind.__init__ = kind.__init__, postpone
    for name in "__getattribute__", "__setattr__":
        setattr(kind, name,
                functools.partialmethod(started, getattr(kind, name)))


def ours(*prefixes: str) -> dict[str, object]:
    return {name: value for name, value in vars(ssd1306_fb).items()
            if name.startswith(prefixes)}


# luma.core.cmdline offers what __all__ has, and takes the first by default.
CHIPS = ours("ssd13", "sh11")
REPLACED: dict[str, dict[str, Any]] = {
    "luma.oled.device": {**CHIPS, "__all__": list(CHIPS)},
    "luma.core.error": {"DeviceNotFoundError": PanelError},
    "luma.core.render": ours("canvas"),
    "luma.core.interface.serial": {"i2c": i2c, "spi": spi, "bitbang": spi,
                                   "gpio_cs_spi": spi},
    "adafruit_ssd1305": ours("SSD1305"),
    "adafruit_ssd1306": {**ours("SSD1306"), "SET_DISP": 0xAE,
                         "SET_DISP_START_LINE": 0x40},
    "Adafruit_SSD1306": {**ours("SSD1306"), "SSD1306_DISPLAYOFF": 0xAE,
                         "SSD1306_DISPLAYON": 0xAF},
}
# These serve buttons and sensors too, so they stay if they are installed.
DEFERRED = {"board": (), "busio": ("I2C", "SPI"), "Adafruit_GPIO": (),
            "digitalio": ("DigitalInOut",), "Adafruit_GPIO.SPI": ("SpiDev",),
            "Adafruit_GPIO.I2C": ()}
PARENTS = "luma", "luma.core", "luma.core.interface", "luma.oled"


class Importer:
    """It amends a module that is installed, and makes one that is not."""

    def find_spec(self, name: str, path: Any, target: object = None) -> Any:
        if name not in (*REPLACED, *DEFERRED, *PARENTS):
            return None
        spec: Any = (PathFinder.find_spec(name, path)
                     or ModuleSpec(name, None, is_package=True))
        spec.loader_state, spec.loader = spec.loader, self
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        name, installed = module.__name__, module.__spec__.loader_state
        if installed:
            installed.exec_module(module)
            for kind in vars(module).keys() & DEFERRED.get(name, ()):
                defer(getattr(module, kind))
        elif name not in PARENTS:
            module.__getattr__ = Absent().__getattr__
        vars(module).update(REPLACED.get(name, {}))


del sys.argv[0]
if not sys.argv or not os.path.isfile(sys.argv[0]):
    sys.exit("".join(f"{name} is no file; " for name in sys.argv[:1]) +
             "usage: python3 -m ssd1306_fb SCRIPT [ARGUMENT...]")

# runpy would take __main__ away again before the script's threads have ended.
script = sys.modules["__main__"] = ModuleType("__main__")
script.__file__ = os.path.abspath(sys.argv[0])
if sys.path[0] == os.getcwd():
    sys.path[0] = os.path.dirname(os.path.realpath(sys.argv[0]))
sys.meta_path.insert(0, Importer())
with open(script.__file__, "rb") as file:
    code = compile(file.read(), script.__file__, "exec")
exec(code, vars(script))

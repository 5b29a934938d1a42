# SPDX-License-Identifier: GPL-2.0-only
"""The command line of ssd1306-show."""

import argparse
import itertools
import os
import re
import signal
import socket
import sys
import time
from contextlib import suppress
from functools import cache, partial
from typing import Iterable, Iterator, NoReturn

from PIL import Image

from ..font import MissingFont
from ..panel import HELD, Panel, PanelError
from . import console, image, readings, status, text
from .background import BURN_IN_CARE, Background

NAME = "ssd1306-show"
STATUS_SECONDS = 2
# Not a device, which is what people try first
MOUNT_POINT = "([^/=]+=)?/(?!dev/(?!shm)).*"


@cache
def tell(message: object) -> None:
    """Once, however often the cause comes back."""
    # A file's name may hold anything.
    line = "".join(letter if letter.isprintable() else ascii(letter)[1:-1]
                   for letter in str(message))
    print(f"{NAME}: {line}", file=sys.stderr)


def warn_of_console(panel: Panel) -> None:
    if console.terminals_on(panel):
        tell(f"the console draws on this panel too; 'sudo {NAME} console off' "
             "stops that")


def present(panel: Panel, pictures: Iterable[Image.Image],
            then_clear: bool = False) -> None:
    shown = None
    try:
        for picture in pictures:
            if shown is None:
                if panel.is_held():
                    raise OSError(HELD)
                warn_of_console(panel)
                panel.wake()
            shown = picture
            panel.write(picture)
    finally:
        # A later picture is not this one's to clear.
        if then_clear and shown and console.holds(panel, panel.encode(shown)):
            panel.clear()


def notify_systemd() -> None:
    address = os.getenv("NOTIFY_SOCKET")
    if address:
        with suppress(OSError), socket.socket(socket.AF_UNIX,
                                              socket.SOCK_DGRAM) as handle:
            handle.sendto(b"READY=1", re.sub("^@", "\0", address))


def show_text(options: argparse.Namespace) -> None:
    chunks: Iterable[bytes]
    if options.words:
        chunks = [os.fsencode(" ".join(options.words))]
    elif os.isatty(0):
        raise ValueError("give the text as arguments, or through a pipe")
    else:
        chunks = iter(lambda: os.read(0, 1 << 16), b"")

    def pictures() -> Iterator[Image.Image]:
        for so_far, _ in itertools.groupby(
                text.decode(chunks, options.encoding, tell)):
            picture, whole = text.render(so_far, panel.size)
            yield picture
            if not whole:
                tell("the text does not fit, so this is its end")
        time.sleep(options.seconds)

    panel = Panel(options.panel)
    present(panel, pictures(), options.seconds > 0)


def show_image(options: argparse.Namespace) -> None:
    panel = Panel(options.panel)
    frames, rounds = image.load(options.file, panel.size, options.dither,
                                options.invert)
    present(panel, image.play(frames, 1 if options.once else rounds,
                              options.seconds), options.seconds > 0)


def awaited_panel(name: str) -> Panel:
    """Any panel starts the unit. The named one may come later, or never."""
    while name and os.getenv("NOTIFY_SOCKET"):
        try:
            return Panel(name)
        except PanelError as error:
            tell(str(error))
            notify_systemd()
            time.sleep(STATUS_SECONDS)
    return Panel(name)


def show_status(options: argparse.Namespace) -> None:
    panel = awaited_panel(options.panel)
    machine = readings.Machine(options.disk, options.link, options.line,
                               options.fahrenheit)
    start = time.monotonic()

    def draw() -> Image.Image:
        tick = int(time.monotonic() - start) // STATUS_SECONDS
        return status.render(machine.read(), panel.size, tick)

    first = draw()
    if options.once:
        return present(panel, [first])

    settings = dict(BURN_IN_CARE) if options.burn_in_care else {}
    if options.sleep:
        settings["idle_blank_ms"] = round(60_000 * options.sleep)
    if settings:
        # The page changes all the time, so that must not keep it bright.
        settings["wake_on_change"] = 0
    warn_of_console(panel)
    background = Background(panel, options.wake_on, tell)
    notify_systemd()
    background.run(draw, STATUS_SECONDS, settings)


def screenshot(options: argparse.Namespace) -> None:
    panel = Panel(options.panel)
    if panel.is_held():
        tell("a DRM program has the panel, and its picture cannot be read; "
             "this is the framebuffer's")
    image.save(image.photograph(panel), options.file)


def switch_console(options: argparse.Namespace) -> None:
    if options.state == "on":
        console.bind(True)
    else:
        console.take_off(Panel(options.panel))


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        tell(f"{message}; see '{self.prog} --help'")
        sys.exit(2)


def text_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"no encoding is called {name}")
    return name


def number(most: int, word: str) -> float:
    with suppress(ValueError):
        if 0.01 <= float(word) <= most:
            return float(word)
    raise argparse.ArgumentTypeError(f"'{word}' is not from 0.01 to {most}")


def like(example: str, pattern: str, word: str) -> str:
    if not re.fullmatch(pattern, word):
        raise argparse.ArgumentTypeError(f"'{word}' is not like {example}")
    return word


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(NAME, allow_abbrev=False,
                    description="Draw on an OLED panel.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, run: object, purpose: str) -> Parser:
        # With a -h, "-hot" would not be text.
        command = commands.add_parser(name, help=purpose, description=purpose,
                                      allow_abbrev=False,
                                      add_help=name != "text")
        command.set_defaults(run=run)
        return command

    text = add("text", show_text, "show the words, or else standard input")
    text.usage = f"{NAME} text [OPTION...] [WORD...]"
    text.add_argument("--help", action="help", help="show this help")
    text.add_argument("--encoding", metavar="NAME", type=text_encoding,
                      help="the default is UTF-8, or as a BOM says")

    image = add("image", show_image, "show an image, or play an animation")
    image.add_argument("file", metavar="FILE", help="- is standard input")
    image.add_argument("--once", action="store_true", help="do not loop")
    image.add_argument("--invert", action="store_true", help="light the dark")
    image.add_argument("--no-dither", action="store_false", dest="dither",
                       help="solid shapes, as for a logo")
    for each in text, image:
        each.add_argument("--for", metavar="SECONDS", help="then clear it",
                          dest="seconds", type=partial(number, 10**6),
                          default=0)

    option = add("status", show_status, "show this machine's address and "
                 "load, whenever nothing else shows").add_argument
    several = partial(option, action="append", default=[])
    several("--disk", metavar="[NAME=]PATH", help="a mount point",
            type=partial(like, "data=/mnt/data", MOUNT_POINT))
    several("--link", metavar="NAME", help="that link's address",
            type=partial(like, "eth0", r"[^/\s]{1,15}"))
    several("--line", metavar="FILE", help="the file's first line")
    option("--fahrenheit", action="store_true", help="in place of Celsius")
    option("--sleep", metavar="MINUTES", type=partial(number, 30_000),
           help="go dark this long after each waking")
    option("--wake-on", metavar="DEVICE", help="its keys wake the page",
           type=partial(like, "/dev/input/event0", "/dev/input/.+"))
    option("--burn-in-care", action="store_true",
           help="shift the page, and dim it after ten minutes")
    option("--once", action="store_true", help="draw the page, and end")

    add("wake", lambda given: Panel(given.panel).wake(), "light an idle panel")
    add("clear", lambda given: Panel(given.panel).clear(), "make it black")
    add("screenshot", screenshot, "save the picture").add_argument(
        "file", metavar="FILE", help="- is a PNG on standard output")
    add("console", switch_console, "take the console off the panel, or bind "
        "it again").add_argument("state", choices=("off", "on"))
    for each in parser, *commands.choices.values():
        each.add_argument("--panel", metavar="NAME",
                          default=argparse.SUPPRESS,
                          help="one of several, such as 1-003d or spi0.1")

    # Whatever "text" does not know is text, such as -5°C.
    options, words = parser.parse_known_args(
        arguments, argparse.Namespace(panel=os.getenv("SSD1306_PANEL")))
    if words and options.run is not show_text:
        parser.error(f"unrecognized arguments: {' '.join(words)}")
    options.words = words[words[:1] == ["--"]:]
    return options


def main() -> int:
    # Or the framebuffer would take the place of a stream that is closed.
    while os.open(os.devnull, os.O_RDWR) < 2:
        pass
    options = parse(sys.argv[1:])
    for number in signal.SIGTERM, signal.SIGHUP:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: sys.exit())
    try:
        options.run(options)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except (OSError, ValueError) as error:
        file = getattr(error, "filename", None)
        tell(f"{file}: {error.args[1]}" if file else error)
        return 3 if isinstance(error, MissingFont) else 1
    return 0

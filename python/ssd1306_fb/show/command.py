# SPDX-License-Identifier: GPL-2.0-only
"""The command line of ssd1306-show."""

from __future__ import annotations

import argparse
import itertools
import os
import re
import signal
import socket
import sys
import time
from contextlib import ExitStack, suppress
from typing import Iterable

from ..font import MissingFont
from ..panel import HELD, Panel
from . import console, image, readings, status, text

NAME = "ssd1306-show"
STATUS_SECONDS = 2
BURN_IN_CARE = {"pixel_shift_ms": 60_000, "idle_dim_ms": 600_000}


def tell(message: object) -> None:
    # A file's name may hold anything.
    line = "".join(letter if letter.isprintable() else ascii(letter)[1:-1]
                   for letter in str(message))
    print(f"{NAME}: {line}", file=sys.stderr)


def prepare(panel: Panel) -> None:
    """Light the panel, and say what would hide or spoil a picture."""
    if panel.is_held():
        raise OSError(HELD)
    if console.terminals_on(panel):
        tell(f"the console draws on this panel too; 'sudo {NAME} console off' "
             "stops that")
    panel.wake()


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

    panel = Panel(options.panel)
    shown, told = None, False
    for so_far in text.decode(chunks, options.encoding, tell):
        if shown is None:
            prepare(panel)
        if so_far != shown:
            picture, whole = text.render(so_far, panel.size)
            panel.write(picture)
        if not whole and not told:
            tell("the text does not fit, so this is its end")
        shown, told = so_far, told or not whole


def show_image(options: argparse.Namespace) -> None:
    panel = Panel(options.panel)
    frames, rounds = image.load(options.file, panel.size)
    prepare(panel)
    for picture in image.play(frames, 1 if options.once else rounds, None):
        panel.write(picture)


def show_status(options: argparse.Namespace) -> None:
    panel = Panel(options.panel)
    machine = readings.Machine()
    prepare(panel)
    if options.once:
        panel.write(status.render(machine.read(), panel.size))
        return

    with ExitStack() as undo:
        # Figures that have stopped would mislead.
        undo.callback(panel.clear)
        if options.burn_in_care:
            # The page changes all the time, so that must not keep it bright.
            undo.callback(panel.set, "wake_on_change",
                          panel.get("wake_on_change"))
            panel.set("wake_on_change", 0)
            for setting, value in BURN_IN_CARE.items():
                if panel.get(setting) == "0":
                    undo.callback(panel.set, setting, 0)
                    panel.set(setting, value)

        for tick in itertools.count():
            panel.write(status.render(machine.read(), panel.size, tick))
            if tick == 0:
                notify_systemd()
            time.sleep(STATUS_SECONDS)


def clear(options: argparse.Namespace) -> None:
    Panel(options.panel).clear()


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


def text_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"no encoding is called {name}")
    return name


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        NAME, allow_abbrev=False, description="Draw on an OLED panel.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, run: object, purpose: str) -> argparse.ArgumentParser:
        # With a -h, "-hot" would not be text.
        command = commands.add_parser(name, help=purpose, description=purpose,
                                      allow_abbrev=False,
                                      add_help=name != "text")
        command.set_defaults(run=run)
        return command

    command = add("text", show_text, "show the words, or else standard input")
    command.usage = f"{NAME} text [--panel NAME] [--encoding NAME] [WORD...]"
    command.add_argument("--help", action="help", help="show this help")
    command.add_argument("--encoding", metavar="NAME", type=text_encoding,
                         help="the default is UTF-8, or as a BOM says")
    command = add("image", show_image, "show an image, or play an animation")
    command.add_argument("file", metavar="FILE", help="- is standard input")
    command.add_argument("--once", action="store_true", help="do not loop")
    command = add("status", show_status, "show this machine's address, load, "
                  "temperature, memory and disk")
    command.add_argument("--once", action="store_true",
                         help="draw the page, and end")
    command.add_argument("--burn-in-care", action="store_true",
                         help="shift the page, and dim it after ten minutes")
    add("clear", clear, "make the panel black")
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
        arguments, argparse.Namespace(panel=None))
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
    except OSError as error:
        tell(f"{error.filename}: {error.strerror}" if error.filename
             else error)
        return 3 if isinstance(error, MissingFont) else 1
    except ValueError as error:
        tell(error)
        return 1
    return 0

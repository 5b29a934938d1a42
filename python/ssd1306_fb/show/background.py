# SPDX-License-Identifier: GPL-2.0-only
"""A page that has the panel only while nothing else does."""

from __future__ import annotations

import ctypes
import fcntl
import os
import select
import struct
import time
from contextlib import ExitStack, suppress
from typing import Callable

from PIL import Image

from ..panel import Panel
from .console import holds

BURN_IN_CARE = {"pixel_shift_ms": 60_000, "idle_dim_ms": 600_000}
IN_MODIFY, IN_CLOSE, IN_OPEN = 0x02, 0x18, 0x20
INPUT_EVENT, KEY_DOWN = struct.Struct("LLHHi"), (1, 1)


class Background:
    def __init__(self, panel: Panel, keys: str | None,
                 warn: Callable[[str], None]) -> None:
        self._panel, self._keys, self._warn = panel, keys, warn
        self._keys_fd = -1
        self._black = panel.encode(Image.new("1", panel.size))
        # To start the page is to ask for it, whatever was left lying there.
        self._own = panel.pixels()
        self._showing = self._opened = False
        # If this fails, each look at the framebuffer still tells, only later.
        libc = ctypes.CDLL(None)
        self._inotify = libc.inotify_init1(os.O_NONBLOCK)
        libc.inotify_add_watch(self._inotify, panel.node.encode(),
                               IN_MODIFY | IN_CLOSE | IN_OPEN)

    def _was_visited(self) -> bool:
        with suppress(OSError):
            events = os.read(self._inotify, 1 << 16)
            # Like events are merged, so a count of opens could stick.
            for mask, in struct.iter_unpack("4xI8x", events):
                if mask != IN_MODIFY:
                    self._opened = mask == IN_OPEN
            return True
        return False

    def _wake_at_a_key(self, path: str) -> None:
        """The device may come late, and be unplugged."""
        try:
            if self._keys_fd < 0:
                self._keys_fd = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
            event = os.read(self._keys_fd, INPUT_EVENT.size)
            if INPUT_EVENT.unpack(event)[2::2] == KEY_DOWN and self._showing:
                self._panel.wake()
        except BlockingIOError:
            pass
        except (OSError, struct.error) as error:
            self._warn(f"no key wakes the page for now: {error}")
            with suppress(OSError):
                os.close(self._keys_fd)
            self._keys_fd = -1

    def _is_visited_before(self, due: float) -> bool:
        while not self._was_visited():
            if self._keys:
                self._wake_at_a_key(self._keys)
            # Who has opened the framebuffer gets a second more to write.
            left = due + self._opened - time.monotonic()
            if left <= 0:
                return False
            select.select({self._inotify, self._keys_fd} - {-1}, (), (), left)
        # A video must not keep this busy.
        time.sleep(0 if self._showing else 0.2)
        return True

    def _claim(self, page: bytes | None) -> bool:
        """Whether the framebuffer is free. If so, it gets the page."""
        with suppress(BlockingIOError), ExitStack() as lock:
            self._panel.lock(fcntl.F_WRLCK, wait=False)
            lock.callback(self._panel.lock, fcntl.F_UNLCK)
            if not holds(self._panel, self._own):
                if self._showing or not holds(self._panel, self._black):
                    return False
                self._own = self._black
            # One who takes no lock may have come just now.
            if page and not self._was_visited():
                self._panel.put(page)
                self._own = page
                self._was_visited()
            return True
        return False

    def _borrow(self, settings: dict[str, int], undo: ExitStack) -> None:
        def give_back(setting: str, found: str) -> None:
            if self._panel.get(setting) == str(settings[setting]):
                self._panel.set(setting, found)

        undo.callback(self._panel.restart_idle_timers)
        for setting, value in settings.items():
            found = self._panel.get(setting)
            if found == "0" or setting not in BURN_IN_CARE:
                undo.callback(give_back, setting, found)
                self._panel.set(setting, value)
        self._panel.wake()

    def run(self, draw: Callable[[], Image.Image], seconds: float,
            settings: dict[str, int]) -> None:
        """The driver has the `settings` only while the page shows."""
        with ExitStack() as at_end, ExitStack() as borrowed:
            # Figures that have stopped would mislead.
            at_end.callback(self._claim, self._black)
            paint = True
            while True:
                free = ((self._showing or not self._opened) and self._claim(
                    self._panel.encode(draw()) if paint else None)
                    and not self._panel.is_held())
                if free and paint and not self._showing:
                    self._borrow(settings, borrowed)
                if not free:
                    borrowed.close()
                self._showing = free and (self._showing or paint)
                if paint or not self._showing:
                    due = time.monotonic() + seconds
                # It returns only once the panel has been free, and quiet.
                paint = not self._is_visited_before(due) and free

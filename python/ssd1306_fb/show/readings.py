# SPDX-License-Identifier: GPL-2.0-only
"""What the status page tells of this machine."""

from __future__ import annotations

import fcntl
import os
import re
import socket
import struct
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

SIOCGIFFLAGS, SIOCGIFADDR = 0x8913, 0x8915
IFF_LOOPBACK, IFF_RUNNING = 0x08, 0x40
# Of an IPv6 address: temporary, a duplicate, or deprecated
IFA_UNFIT = 0x01 | 0x08 | 0x20
VIRTUAL = ("docker", "br-", "virbr", "veth", "lxc", "cni", "podman")
PROCESSOR = re.compile("cpu|soc|pkg|coretemp|k10temp")


class Readings(NamedTuple):
    host: str
    address: str | None
    load: float
    celsius: float | None
    memory_used: float
    disk_used: float


def table(path: str) -> list[list[str]]:
    with suppress(OSError), open(path, errors="replace") as file:
        return [line.split() for line in file]
    return []


def ipv4_address() -> str | None:
    """That of the default route, or else of any link that is up."""
    routes = sorted((int(row[6]), row[0]) for row in table("/proc/net/route")
                    if row[1] == row[7] == "00000000")
    names = [name for _, name in routes]
    names += [name for _, name in socket.if_nameindex()
              if not name.startswith(VIRTUAL)]

    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
        for name in names:
            request = os.fsencode(name).ljust(40, b"\0")
            with suppress(OSError):
                flags, = struct.unpack_from(
                    "H", fcntl.ioctl(handle, SIOCGIFFLAGS, request), 16)
                if flags & (IFF_LOOPBACK | IFF_RUNNING) == IFF_RUNNING:
                    return socket.inet_ntoa(
                        fcntl.ioctl(handle, SIOCGIFADDR, request)[20:24])
    return None


def ipv6_address() -> str | None:
    for digits, _, _, scope, flags, name in table("/proc/net/if_inet6"):
        if not (int(scope, 16) or int(flags, 16) & IFA_UNFIT
                or name.startswith(VIRTUAL)):
            return socket.inet_ntop(socket.AF_INET6, bytes.fromhex(digits))
    return None


def thermometers(classes: Path) -> list[Path]:
    """The processor's come first."""
    def elsewhere(path: Path) -> bool:
        label = path.with_name("type" if path.name == "temp" else "name")
        return not PROCESSOR.search(str(table(str(label))).lower())

    return sorted(sorted(classes.glob("thermal/thermal_zone*/temp")) +
                  sorted(classes.glob("hwmon/*/temp1_input")), key=elsewhere)


class Machine:
    def __init__(self, classes: Path = Path("/sys/class")) -> None:
        self._classes = classes
        self._thermometers: list[Path] = []
        self._readings = 0

    def celsius(self) -> float | None:
        # A sensor's driver may load later, but a search is not cheap.
        if self._readings % 30 == 0:
            self._thermometers = thermometers(self._classes)
        self._readings += 1

        for path in self._thermometers:
            with suppress(OSError, ValueError):
                return int(path.read_bytes()) / 1000
        return None

    def read(self) -> Readings:
        memory = {row[0]: int(row[1]) for row in table("/proc/meminfo")[:3]}
        disk = os.statvfs("/")
        # As df counts, without the blocks that are kept for root
        used = disk.f_blocks - disk.f_bfree
        return Readings(socket.gethostname().split(".")[0],
                        ipv4_address() or ipv6_address(), os.getloadavg()[0],
                        self.celsius(),
                        1 - memory["MemAvailable:"] / memory["MemTotal:"],
                        used / max(used + disk.f_bavail, 1))

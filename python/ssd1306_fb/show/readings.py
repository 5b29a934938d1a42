# SPDX-License-Identifier: GPL-2.0-only
"""What the status page tells of this machine."""

from __future__ import annotations

import errno
import fcntl
import math
import os
import re
import socket
import struct
from contextlib import suppress
from pathlib import Path
from socket import SO_BINDTODEVICE, SOCK_DGRAM, SOL_SOCKET
from threading import Thread
from typing import Any, Callable, Iterator, NamedTuple, Sequence

from . import text

SIOCGIFADDR = 0x8915
# Of an IPv6 address: temporary, a duplicate, or deprecated
IFA_UNFIT = 0x01 | 0x08 | 0x20
# Links to this machine's own containers and guests
INWARD = re.compile(r"lo$|br-[0-9a-f]{12}$|docker|podman|hassio|flannel|cni|"
                    r"cali|cilium|tunl|lx[cd]|virbr|veth|vnet|tap|vboxnet")
# It is kept for documentation, so only a default route leads there.
FAR_AWAY = "203.0.113.255"
PROCESSOR = re.compile("cpu|soc|pkg|coretemp|k10temp")
PATIENCE_SECONDS, LINE_BYTES = 1, 1024


class Readings(NamedTuple):
    host: str
    addresses: Sequence[str]
    load: float
    degrees: str
    memory_used: float
    # By name, the share in use or why it is not known
    disks: Sequence[tuple[str, float | str]]
    lines: Sequence[str] = ()


def table(path: str) -> list[list[str]]:
    with suppress(OSError), open(path, errors="replace") as file:
        return [line.split() for line in file]
    return []


def leads_out(link: str) -> bool:
    ports = [port.name for port in Path("/sys/class/net", link).glob("brif/*")]
    return not (INWARD.match(link) or ports and all(map(INWARD.match, ports)))


def address(only: str | None = None) -> str | None:
    """Of that link, or of any that leads out. A default route's is best."""
    def counts(link: str, is_default: bool = False) -> bool:
        wanted = link == only if only else is_default or leads_out(link)
        return wanted and table(f"/sys/class/net/{link}/carrier") == [["1"]]

    found = None
    for is_local, _, link, target in sorted(
            (int(row[7], 16) != 0, int(row[6]), row[0], int(row[1], 16))
            for row in table("/proc/net/route")[1:]):
        if counts(link, not is_local):
            # The kernel chooses the source at connect(), and sends nothing.
            with suppress(OSError), socket.socket(type=SOCK_DGRAM) as probe:
                probe.setsockopt(SOL_SOCKET, SO_BINDTODEVICE, link.encode())
                probe.connect((socket.inet_ntoa(struct.pack("I", target))
                               if is_local else FAR_AWAY, 9))
                found = probe.getsockname()[0]
                if not found.startswith(("169.254.", "0.")):
                    return found
    if only and counts(only) and not found:
        # A VPN keeps its routes in a table of its own.
        with suppress(OSError), socket.socket(type=SOCK_DGRAM) as probe:
            return socket.inet_ntoa(fcntl.ioctl(
                probe, SIOCGIFADDR, only.encode().ljust(40, b"\0"))[20:24])
    for digits, _, _, scope, flags, link in table("/proc/net/if_inet6"):
        if not (int(scope, 16) or int(flags, 16) & IFA_UNFIT) and counts(link):
            return socket.inet_ntop(socket.AF_INET6, bytes.fromhex(digits))
    return found if found != "0.0.0.0" else None


def share_used(path: str) -> float | str:
    try:
        disk = os.statvfs(path)
    except OSError as error:
        return "not mounted" if error.errno == errno.ENOENT else "no access"
    if not disk.f_blocks or not os.path.ismount(os.path.realpath(path)):
        return "not mounted"
    # As df counts, without the blocks that are kept for root
    used = disk.f_blocks - disk.f_bfree
    return math.ceil(100 * used / max(used + disk.f_bavail, 1)) / 100


def first_line(path: str) -> str:
    try:
        # To open a FIFO or a device would disturb it.
        if not Path(path).is_file():
            return f"no file {os.path.basename(path)}"
        with open(path, "rb") as file:
            *_, start = text.decode([file.read(LINE_BYTES)], None, len)
    except OSError:
        return f"no access to {os.path.basename(path)}"
    return text.printable(start)[0]


def impatient(read: Callable[[str], Any], path: str) -> Iterator[Any]:
    """Readings that may hang, as on a mount whose server has gone."""
    while True:
        result: list[Any] = []
        thread = Thread(target=lambda: result.append(read(path)), daemon=True)
        thread.start()
        thread.join(PATIENCE_SECONDS)
        while not result:
            yield "no answer"
        yield result[0]


def thermometers(classes: Path) -> list[Path]:
    """The processor's come first."""
    def elsewhere(path: Path) -> bool:
        label = path.with_name("type" if path.name == "temp" else "name")
        return not PROCESSOR.search(str(table(str(label))).lower())

    return sorted(sorted(classes.glob("thermal/thermal_zone*/temp")) +
                  sorted(classes.glob("hwmon/*/temp1_input")), key=elsewhere)


class Machine:
    def __init__(self, disks: Sequence[str] = (), links: Sequence[str] = (),
                 files: Sequence[str] = (), fahrenheit: bool = False,
                 classes: Path = Path("/sys/class")) -> None:
        self._disks = []
        for disk in disks:
            name, path = ("", disk) if disk[0] == "/" else disk.split("=", 1)
            self._disks.append((name or Path(path).name or "Disk",
                                impatient(share_used, path)))
        self._lines = [impatient(first_line, path) for path in files]
        self._links, self._fahrenheit = links, fahrenheit
        self._classes = classes
        self._thermometers: list[Path] = []
        self._readings = 0

    def degrees(self) -> str:
        # A sensor's driver may load later, but a search is not cheap.
        if self._readings % 30 == 0:
            self._thermometers = thermometers(self._classes)
        self._readings += 1

        for path in self._thermometers:
            with suppress(OSError, ValueError):
                celsius = int(path.read_bytes()) / 1000
                return (f"{celsius * 1.8 + 32:.0f}°F" if self._fahrenheit else
                        f"{celsius:.0f}°C")
        return "--"

    def read(self) -> Readings:
        memory = {row[0]: int(row[1]) for row in table("/proc/meminfo")[:3]}
        links = [f"{link} {address(link) or 'offline'}"
                 for link in self._links]
        disks = [(name, next(shares)) for name, shares in self._disks]
        return Readings(socket.gethostname().split(".")[0],
                        links or [address() or "no network"],
                        os.getloadavg()[0], self.degrees(),
                        1 - memory["MemAvailable:"] / memory["MemTotal:"],
                        disks or [("Disk", share_used("/"))],
                        list(map(next, self._lines)))

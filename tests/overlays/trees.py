# SPDX-License-Identifier: GPL-2.0-only
"""Device trees as dictionaries, for the checks that look inside them."""

import struct
import sys
from pathlib import Path
from typing import NoReturn

import libfdt  # type: ignore

Node = dict[str, bytes]
Tree = dict[str, Node]


def load(path: Path) -> Tree:
    """Return each node's properties, by the node's path."""
    fdt = libfdt.Fdt(path.read_bytes())
    tree: Tree = {}

    def walk(offset: int, name: str) -> None:
        node = tree[name] = {}
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            prop = fdt.get_property_by_offset(at)
            node[prop.name] = bytes(prop)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            walk(at, join(name, fdt.get_name(at)))
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)

    walk(0, "/")
    return tree


def join(path: str, name: str) -> str:
    return f"{path.rstrip('/')}/{name}"


def parent(path: str) -> str:
    return path.rpartition("/")[0] or "/"


def pack(*values: int) -> bytes:
    return struct.pack(f">{len(values)}I", *values)


def cells(value: bytes) -> list[int]:
    return list(struct.unpack(f">{len(value) // 4}I", value))


def groups(value: bytes, size: int) -> list[list[int]]:
    flat = cells(value)
    return [flat[at:at + size] for at in range(0, len(flat), size)]


def strings(value: bytes) -> list[str]:
    return value.decode().split("\0")[:-1]


def by_label(tree: Tree, label: str) -> str:
    return strings(tree["/__symbols__"][label])[0]


def by_phandle(tree: Tree, phandle: int) -> str:
    [path] = [path for path, node in tree.items()
              if node.get("phandle") == pack(phandle)]
    return path


def finish(faults: list[str]) -> NoReturn:
    sys.exit("\n".join(faults) or None)

"""The symbols of a principal schematic, as data/symbols.toml describes them."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from aerorel.base.files import read_toml
from aerorel.lab2.elements import DATA

Point = tuple[float, float]
Step = tuple[int, int]

OUTSIDE = "outside"  # the symbol of an end that names none
PORT_GAP = 10  # pixels between the three ports of a side
SIDES = {"E": (1, 0), "S": (0, 1), "W": (-1, 0), "N": (0, -1)}
# Where a symbol's own x and y axes point. Of two that fit equally well, the earlier is taken.
_TURNS = ("ES", "WS", "SW", "NW", "EN", "WN", "SE", "NE")


class Port(NamedTuple):
    side: Step
    shift: Step  # from the middle of the side


PORTS = [Port((x, y), (n * y, n * x)) for x, y in SIDES.values() for n in (0, -1, 1)]


@dataclass(frozen=True, eq=False)
class Symbol:
    """One form of a symbol, turned one way."""

    entry: Mapping[str, Any]
    turn: str = "ES"

    @cached_property
    def strokes(self) -> list[tuple[str, list[Point]]]:
        """Each with its pen, from the lowest to the topmost."""
        pens = ("lead", "line", "body", "tube", "thin", "dashed", "solid")
        paths = ((pen, path) for pen in pens for path in _paths(self.entry.get(pen, "")))
        return [(pen, [self.turned(*point) for point in path]) for pen, path in paths]

    @cached_property
    def box(self) -> tuple[float, float, float, float]:
        xs, ys = zip(*(point for _, path in self.strokes for point in path), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @cached_property
    def ports(self) -> dict[str, list[Port]]:
        """The best ports for "in", "out", "both", "other" and some kinds of line."""
        given = self.entry.get("ports", {})
        usual = {"in": "W", "out": "E", "other": "N S"}
        listed = {use: given.get("all", sides) for use, sides in usual.items()} | given
        listed["both"] = f"{listed['in']} {listed['out']}"
        return {use: list(map(self._port, sides.split())) for use, sides in listed.items()}

    @cached_property
    def contacts(self) -> dict[Port, Point]:
        """Where a line that comes in by a port first touches the symbol, if it does."""
        firm = (path for pen, path in self.strokes if pen not in ("thin", "dashed"))
        edges = [edge for path in firm for edge in pairwise(path)]
        found: dict[Port, Point] = {}
        listed = [port for ports in self.ports.values() for port in ports]
        for port in listed if "lead" in self.entry else PORTS:  # no other line may touch a lead
            along, across = (0, 1) if port.side[0] else (1, 0)
            level = PORT_GAP * port.shift[across]
            hits = [
                a[along] + (b[along] - a[along]) * (level - a[across]) / (b[across] - a[across])
                for a, b in edges
                if a[across] != b[across] and (a[across] - level) * (b[across] - level) <= 0
            ]
            hits += [point[along] for edge in edges for point in edge if point[across] == level]
            if hits:
                hit = round(max(hits) if port.side[along] > 0 else min(hits), 1)
                found[port] = (level, hit) if along else (hit, level)
        return found

    def turned(self, x: float, y: float) -> Point:
        (a, b), (c, d) = SIDES[self.turn[0]], SIDES[self.turn[1]]
        return round(a * x + c * y, 1), round(b * x + d * y, 1)

    def _port(self, word: str) -> Port:
        x, y = SIDES[word[0]]
        shift = {"": 0, "-": -1, "+": 1}[word[1:]]
        (x, y), (u, v) = map(int, self.turned(x, y)), self.turned(shift * abs(y), shift * abs(x))
        return Port((x, y), (int(u), int(v)))


def symbol_names() -> list[str]:
    return [name for name in _entries() if "/" not in name]


@cache
def forms(name: str, rest: str = "") -> Sequence[Symbol]:
    """All the ways to draw a symbol. The first is the one for the key."""
    entries = _entries()
    usual = entries[name] | entries.get(f"{name}/{rest}", {})
    shapes = [usual, usual | entries[f"{name}/2"]] if f"{name}/2" in entries else [usual]
    turns = _TURNS[:2] if usual.get("upright") else _TURNS
    return [Symbol(shape, turn) for shape in shapes for turn in turns]


def rounded_box(x: float, y: float) -> Symbol:
    """The symbol of an end that names none, which reaches so far from its middle."""
    x, y = x - 7, y - 7
    corners = f"A {x} {y} 7 0 90 A {-x} {y} 7 90 180 A {-x} {-y} 7 180 270 A {x} {-y} 7 270 360 Z"
    return Symbol(_entries()[OUTSIDE] | {"body": corners})


@cache
def _entries() -> dict[str, dict[str, Any]]:
    return read_toml(DATA / "symbols.toml")


def _paths(text: str) -> Iterator[list[Point]]:
    """Curves become short straight lines, which every later step can treat alike."""
    path: list[Point] = []
    for command, numbers in re.findall(r"([A-Z])([^A-Z]*)", text):
        n = [float(word) for word in numbers.split()]
        if command in "MOR" and path:
            yield path
            path = []
        if command in "ML":
            path.append((n[0], n[1]))
        elif command == "R":
            path = [(n[0], n[1]), (n[2], n[1]), (n[2], n[3]), (n[0], n[3])]
        elif command == "Q":
            x, y = path[-1]
            weights = [((1 - k / 8) ** 2, k / 4 * (1 - k / 8), (k / 8) ** 2) for k in range(1, 9)]
            path += [
                (a * x + b * n[0] + c * n[2], a * y + b * n[1] + c * n[3]) for a, b, c in weights
            ]
        elif command in "AO":
            first, last = map(math.radians, n[3:] or (0, 360))
            steps = math.ceil(abs(last - first) * (2 + n[2] / 4))
            angles = (first + (last - first) * k / steps for k in range(steps + 1))
            path += [(n[0] + n[2] * math.cos(a), n[1] + n[2] * math.sin(a)) for a in angles]
        if command in "ZOR":
            yield [*path, *path[:2]]  # going past the start gives that corner a joint too
            path = []
    if path:
        yield path

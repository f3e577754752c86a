"""One design in pixels: its symbols, its lines and its labels.

Each row and column is as narrow as its symbols, lines and labels allow.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from aerorel.lab2.parts import with_amount
from aerorel.lab2.schematic.routes import TRACKS, Spot, routes
from aerorel.lab2.schematic.symbols import OUTSIDE, PORT_GAP, Point, Port, rounded_box
from aerorel.lab2.system import System
from aerorel.render.canvas import text_size, wrapped
from aerorel.render.figure import Box, Text

_HALF_CELL, _LANE, _MARGIN = 21, 12, 260
_GRAIN = 2  # free space is looked for in squares of this size
_ID, _NAME, _AMOUNT = 13.0, 11.5, 10.0  # font sizes
_HOP = ((-4, 0), (-3.2, -2.6), (-1.2, -4), (1.2, -4), (3.2, -2.6), (4, 0))


class Run(NamedTuple):
    """A piece of line between symbols and junctions."""

    points: list[Point]
    line: str
    starts: frozenset[str]  # of the lines that share it
    dots: list[Point]  # the junctions at its ends, if it is the shared piece
    directed: bool


class Plan:
    def __init__(self, system: System) -> None:
        self._system, roles = system, system._circuit.roles
        self._routes = laid = routes(system)
        self.symbols = dict(laid.symbols)
        self._boxed = {n: _name(system, n) for n in system.ends if roles[n].symbol == OUTSIDE}
        for name, lines in self._boxed.items():
            width, height = text_size([(line, _NAME) for line in lines])
            self.symbols[name] = rounded_box(max(18, width // 2 + 4), max(15, height // 2 + 5))
        # Half the width of each column that has a symbol, and half the height of each such row.
        self._halves: list[dict[int, float]] = [{}, {}]
        for name, symbol in self.symbols.items():
            for axis, halves in enumerate(self._halves):
                cell = laid.middles[name][axis] // TRACKS
                reach = math.ceil(max(-symbol.box[axis], symbol.box[axis + 2])) + 5
                halves[cell] = max(halves.get(cell, _HALF_CELL), reach)
        for _ in range(20):
            self._tracks = self._spaced(0), self._spaced(1)
            self.at = {name: self._point(laid.middles[name]) for name in self.symbols}
            self.runs = list(self._runs())
            if not (cramped := self._label()):
                break
            for axis, halves in enumerate(self._halves):
                for cell in {laid.middles[name][axis] // TRACKS for name in cramped}:
                    halves[cell] += 5

    def _spaced(self, axis: int) -> list[float]:
        """Where each track lies. One that passes beside the symbols takes room only if used."""
        stretches = (stretch for path in self._routes.paths.values() for stretch in pairwise(path))
        used = {a[axis] for a, b in stretches if a[axis] == b[axis]}
        tracks: list[float] = []
        edge: float = _MARGIN
        for track in range(max([*used, TRACKS * max(self._halves[axis])]) + TRACKS):
            cell, place = divmod(track, TRACKS)
            half = self._halves[axis].get(cell)
            if half and 0 < place < TRACKS - 1:
                tracks.append(edge + half + PORT_GAP * (place - 2))
                edge += 2 * half * (place == 3)
            else:
                tracks.append(edge + _LANE // 2 * (track in used))
                edge += _LANE * (track in used)
        return tracks

    def _point(self, spot: Spot) -> Point:
        return self._tracks[0][spot[0]], self._tracks[1][spot[1]]

    def _contact(self, name: str, spot: Spot, outside: Spot) -> list[Point]:
        """The way from a symbol's outline to its port."""
        (x, y), (u, v), symbol = self.at[name], self._routes.middles[name], self.symbols[name]
        dx, dy = outside[0] - spot[0], outside[1] - spot[1]
        port = Port((dx, dy), (spot[0] - u - dx, spot[1] - v - dy))
        if port in symbol.contacts:
            leads = (
                p for pen, p in symbol.strokes if (pen, p[0]) == ("lead", symbol.contacts[port])
            )
            return [(x + a, y + b) for a, b in reversed(next(leads, [symbol.contacts[port]]))]
        aim = PORT_GAP * (spot[0] - u), PORT_GAP * (spot[1] - v)
        u2, v2 = min(symbol.contacts.values(), key=lambda point: math.dist(point, aim))
        return [(x + u2, y + v2), self._point(spot)]

    def _runs(self) -> Iterator[Run]:
        users = defaultdict(list)
        for link, path in self._routes.paths.items():
            for stretch in pairwise(path):
                users[stretch].append(link)
        pieces = []
        for link, path in self._routes.paths.items():
            for sharing, group in groupby(pairwise(path), key=users.__getitem__):
                stretches = list(group)
                if sharing[0] is link:  # a shared track is drawn once
                    pieces.append((sharing, [stretches[0][0], *(b for _, b in stretches)], path))
        meeting = Counter(
            spots[end] for _, spots, path in pieces for end in (0, -1) if spots[end] != path[end]
        )
        passing = Counter(spot for _, spots, _ in pieces for spot in spots[1:-1])
        for sharing, spots, path in pieces:
            link, points = sharing[0], [self._point(spots[0])]
            for a, b, c in zip(spots, spots[1:], spots[2:], strict=False):
                x, y = self._point(b)
                if a[0] != c[0] and a[1] != c[1]:
                    points.append((x, y))
                elif passing[b] > 1 and a[0] == c[0]:  # a stretch ends here, so no arrow lands here
                    points.append((x, y - 4))
                elif passing[b] > 1:
                    points += [(x + dx * (c[0] - b[0]), y + dy) for dx, dy in _HOP]
            points.append(self._point(spots[-1]))
            if spots[0] == path[0]:
                points[:1] = self._contact(link.start, *path[:2])
            if spots[-1] == path[-1]:
                points[-1:] = self._contact(link.end, path[-1], path[-2])[::-1]
            dots = [self._point(s) for s in (spots[0], spots[-1]) if meeting[s] > 2 and sharing[1:]]
            both = link in self._routes.two_way
            starts = link[:2] if both else [k.start for k in sharing]
            yield Run(points, link.line, frozenset(starts), dots, not both)

    def _label(self) -> list[str]:
        """Find a free place for each label and badge. Gives the parts whose labels have none."""
        taken = np.zeros([int(t[-1] + 2 * _MARGIN) // _GRAIN for t in self._tracks], dtype=bool)

        def area(box: Box, at: Point = (0, 0), pad: float = 0) -> tuple[slice, ...]:
            spans = ((at[k] + box[k] - pad, at[k] + box[k + 2] + pad) for k in (0, 1))
            return tuple(slice(int(low // _GRAIN), math.ceil(high / _GRAIN)) for low, high in spans)

        for run in self.runs:
            for (x, y), (u, v) in pairwise(run.points):
                pad = 4.5 if abs(x - u) + abs(y - v) > 17 else 3  # an arrow needs more
                taken[area((min(x, u), min(y, v), max(x, u), max(y, v)), pad=pad)] = True
        for name, symbol in self.symbols.items():
            taken[area(symbol.box, self.at[name], 1)] = True
        self.labels: dict[str, list[Text]] = {}
        cramped = []
        for name, symbol in self.symbols.items():
            if name in self._boxed:
                self.labels[name] = _stacked([(line, _NAME) for line in self._boxed[name]], (0, 0))
                continue
            places = (
                (lines, box)
                for lines in self._wordings(name)
                for box in _around(symbol.box, *text_size(lines))
            )
            found = next((p for p in places if not taken[area(p[1], self.at[name])].any()), None)
            if found:
                lines, box = found
                self.labels[name] = _stacked(lines, ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2))
                taken[area(box, self.at[name], 1.5)] = True
            else:
                cramped.append(name)
        self.badges: dict[str, Point] = {}
        for name, symbol in self.symbols.items():
            left, top, right, bottom = grown(symbol.box, 2, 11)
            corners = [(right, top), (left, top), (right, bottom), (left, bottom)]
            covered = [np.count_nonzero(taken[area((*c, *c), self.at[name], 7)]) for c in corners]
            self.badges[name] = corners[covered.index(min(covered))]
        for name, symbol in self.symbols.items():  # the sheet has room for any mark
            taken[area(grown(symbol.box, 2, 11), self.at[name], 6)] = True
        xs, ys = (_GRAIN * np.flatnonzero(taken.any(axis=axis)) for axis in (1, 0))
        self.origin = 2 - float(xs[0]), 2 - float(ys[0])
        self.size = float(xs[-1] - xs[0]) + 6, float(ys[-1] - ys[0]) + 6
        return cramped

    def _wordings(self, name: str) -> Iterator[list[tuple[str, float]]]:
        if name in self._system.ends:
            for columns in (12, 20, 8):
                yield [(line, _NAME) for line in _name(self._system, name, columns)]
        else:
            amount = with_amount("", self._system.parts[name]).strip()
            yield [(name, _ID), (amount, _AMOUNT)] if amount else [(name, _ID)]


def grown(box: Box, pad: float, least: float) -> Box:
    """A box round a symbol, which reaches at least so far from its middle."""
    left, top, right, bottom = (max(abs(side) + pad, least) for side in box)
    return -left, -top, right, bottom


def _name(system: System, end: str, columns: int = 12) -> list[str]:
    """The name of an end in a few short lines. The key has the whole of a longer one."""
    lines = wrapped(system.ends[end], columns)
    short = [line if len(line) <= 20 else f"{line[:19]}…" for line in lines[:5]]
    return short if len(lines) <= 5 else [*short[:4], "…"]


def _around(box: Box, width: float, height: float) -> Iterator[Box]:
    """The places for a label next to a symbol, the best first."""
    left, top, right, bottom = box
    height -= 2  # letters do not fill their line
    above, below, before, after = top - 4 - height, bottom + 4, left - 4 - width, right + 4
    corners = [
        (-width / 2, above),
        (-width / 2, below),
        (after, -height / 2),
        (before, -height / 2),
    ]
    corners += [(x, y) for y in (above, below) for x in (7, -7 - width)]
    corners += [(x, y) for y in (-7 - height, 7) for x in (after, before)]
    corners += [
        (x, y)
        for y in (min(above, -7 - height), max(below, 7))
        for x in (-width / 2, 7, -7 - width, 16, -16 - width)
    ]
    return ((x, y, x + width, y + height) for x, y in corners)


def _stacked(lines: Sequence[tuple[str, float]], middle: Point) -> list[Text]:
    x, y = middle[0], middle[1] - text_size(lines)[1] / 2
    texts = []
    for line, font in lines:
        texts.append(Text((round(x, 1), round(y + 0.6 * font, 1)), line, font, centred=True))
        y += 1.2 * font
    return texts

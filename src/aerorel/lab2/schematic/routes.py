"""Where a schematic's boxes and lines go, on a grid of cells.

Lines run on a lattice with five tracks to a cell each way: two in the gutter before it, and three
through its box, which give each side of the box three ports.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from aerorel import limits
from aerorel.errors import InputError
from aerorel.lab2.system import System
from aerorel.render import palette

Cell = tuple[int, int]  # a column and a row
Spot = tuple[int, int]  # on the lattice

GRID_SIDE = 40
ROUTING_STEPS = 300_000
TRACKS = 5
CENTRE = 3  # the track through the middle of a box

# Each kind of line has a colour, and a pattern and width for those who cannot tell the colours.
LINES = {
    "hydraulic": (palette.RED, "solid", 2.6),
    "air": (palette.BLUE, "dashed", 2.2),
    "fuel": (palette.ORANGE, "solid", 3.6),
    "oxidiser": (palette.TEAL, "dashed", 3.2),
    "mechanical": (palette.WIRE, "solid", 1.5),
    "electrical": (palette.PURPLE, "dotted", 4.0),
    "drain": (palette.LIVE, "dashed", 1.2),
}

_ADVICE = "Give it a layout in which joined parts lie near each other."
_COLUMNS = 7  # that fit a notebook's width
_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_BEND, _CROSSING, _SIDE_PORT, _SHARED, _OVERLAP = 3, 6, 4, 0.6, 200


class Link(NamedTuple):
    start: Cell
    end: Cell
    line: str


def placed(system: System) -> dict[tuple[str, ...], Cell]:
    """The cell of each box, by the ids in it. Unused columns and rows are closed up."""
    layout = system.layout
    if not layout:
        pairs = [connection[:2] for connection in system.connections]
        layout = {(n,): cell for n, cell in _arranged([*system.ends, *system.parts], pairs).items()}
    columns, rows = (sorted(set(used)) for used in zip(*layout.values(), strict=True))
    return {names: (columns.index(x), rows.index(y)) for names, (x, y) in layout.items()}


def _arranged(names: Sequence[str], pairs: Sequence[tuple[str, str]]) -> dict[str, Cell]:
    """Cells for boxes that have none: each box goes below those that feed it."""
    feeders: dict[str, list[str]] = {name: [] for name in names}
    for start, end in pairs:
        feeders[end].append(start)
    depth: dict[str, int] = {}
    while waiting := [name for name in names if name not in depth]:
        ready = [name for name in waiting if all(f in depth for f in feeders[name])]
        for name in ready or [max(waiting, key=lambda n: sum(f in depth for f in feeders[n]))]:
            depth[name] = 1 + max((depth.get(f, -1) for f in feeders[name]), default=-1)
    for name in (name for name in names if not feeders[name]):  # a source moves down to its user
        depth[name] = min((depth[end] for start, end in pairs if start == name), default=1) - 1
    cells: dict[str, Cell] = {}
    for name in sorted(names, key=lambda name: (depth[name], not feeders[name])):
        above = [cells[f] for f in feeders[name] if f in cells]
        wish = round(sum(column for column, _ in above) / len(above)) if above else _COLUMNS // 2
        top, taken = max([depth[name], *(row + 1 for _, row in above)]), set(cells.values())
        free = (
            (column, row)
            for row in range(top, top + len(names))
            for column in sorted(range(_COLUMNS), key=lambda column: abs(column - wish))
        )
        cells[name] = next(cell for cell in free if cell not in taken)
    return cells


def routes(cells: Sequence[Cell], links: Sequence[Link]) -> dict[Link, list[Spot]]:
    """For each link, its spots from a port of one box to a port of the other."""
    router = _Router(cells)
    for link in sorted(links, key=lambda link: _distance(link.start, link.end)):
        router.lay(link)
    return router.paths


def junctions(paths: Mapping[Link, Sequence[Spot]]) -> Iterator[tuple[Spot, str]]:
    """The spots where lines that share a track part, each with its kind of line."""
    ways: dict[tuple[Spot, str], list[set[Spot]]] = defaultdict(list)
    for link, path in paths.items():
        for before, spot, after in zip(path, path[1:], path[2:], strict=False):
            ways[spot, link.line].append({before, after})
    for place, through in ways.items():
        if any(len(one & other) == 1 for one in through for other in through):
            yield place


class _Router:
    def __init__(self, cells: Sequence[Cell]) -> None:
        self.boxes = {spot for cell in cells for spot in _covered(cell)}
        self.size = [TRACKS * (max(axis) + 1) + 2 for axis in zip(*cells, strict=True)]
        self.steps = 0
        self.paths: dict[Link, list[Spot]] = {}
        self.stretches: dict[tuple[Spot, Spot], list[Link]] = defaultdict(list)
        self.visitors: dict[Spot, list[Link]] = defaultdict(list)

    def lay(self, link: Link) -> None:
        path = self.paths[link] = self._cheapest(link)
        for stretch in pairwise(path):
            self.stretches[stretch].append(link)
        for spot in path[1:-1]:
            self.visitors[spot].append(link)

    def _cheapest(self, link: Link) -> list[Spot]:
        goal, aim = set(_covered(link.end)), middle(link.end)
        queue: list[tuple[float, float, tuple[Spot, ...], Spot]] = []
        for step in _STEPS:
            for spot in _covered(link.start):
                heappush(queue, (0, _port_toll(spot, step), (spot,), step))
        seen = set()
        while queue:
            _, cost, path, heading = heappop(queue)
            here = path[-1]
            if here in goal:
                return list(path)
            if (here, heading) in seen:
                continue
            seen.add((here, heading))
            self.steps += 1
            limits.check(self.steps, ROUTING_STEPS, "steps to lay the schematic's lines", _ADVICE)
            for step in _STEPS if len(path) > 1 else [heading]:
                there = here[0] + step[0], here[1] + step[1]
                inside = all(0 <= at < side for at, side in zip(there, self.size, strict=True))
                if inside and there not in path[-2:] and (there in goal or there not in self.boxes):
                    total = cost + self._toll(link, here, there, step != heading)
                    if there in goal:
                        total += _port_toll(there, step)
                        total += _BEND if step != heading else 0  # it leaves the arrowhead no room
                    ahead = _SHARED * max(0, _distance(there, aim) - 2)
                    heappush(queue, (total + ahead, total, (*path, there), step))
        raise InputError("A line of the schematic finds no way through.")

    def _toll(self, link: Link, here: Spot, there: Spot, bends: bool) -> float:
        """Only lines of one kind and with one start may share a track."""
        along = self.stretches.get((here, there), [])
        if (there, here) in self.stretches or (along and not _akin([link, *along])):
            return _OVERLAP
        toll = (_SHARED if along else 1) + (_BEND if bends else 0)
        if any(not _akin([link, other]) for other in self.visitors.get(here, [])):
            toll += _OVERLAP if bends else _CROSSING
        return toll


def _akin(links: Sequence[Link]) -> bool:
    return len({(link.start, link.line) for link in links}) == 1


def middle(cell: Cell) -> Spot:
    return TRACKS * cell[0] + CENTRE, TRACKS * cell[1] + CENTRE


def _covered(cell: Cell) -> list[Spot]:
    x, y = middle(cell)
    return [(x + dx, y + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]


def _port_toll(port: Spot, step: Spot) -> int:
    track = port[1] if step[0] else port[0]
    return 0 if track % TRACKS == CENTRE else _SIDE_PORT


def _distance(one: Spot, other: Spot) -> int:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])

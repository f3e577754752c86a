"""Where the lines of a schematic run.

They run on a lattice with five tracks to a cell each way. Three lead to the ports of the cell's
symbol, and one passes on either side. Each design is routed by itself.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from heapq import heappop, heappush
from itertools import pairwise

from aerorel import limits
from aerorel.errors import InputError
from aerorel.lab2.parts import FEEDBACK, OUTLETS, Connection
from aerorel.lab2.schematic.places import Cell, misfit, placed, uses
from aerorel.lab2.schematic.symbols import PORTS, SIDES, Port, Symbol, forms
from aerorel.lab2.system import System

Spot = tuple[int, int]  # on the lattice
Path = tuple[Spot, ...]

ROUTING_STEPS = 400_000
TRACKS, _CENTRE = 5, 2
_ADVICE = "Give it a layout in which joined parts lie near each other."
# Tolls, against 1 for a step.
_BEND, _CROSSING, _SHARED, _OFF_CENTRE, _DOORWAY = 3, 5, 0.6, 0.15, 2
_SHIFTED_PORT, _NOT_APART, _WRONG_PORT, _OVERLAP = 5, 200, 30, 2000


class Routes:
    def __init__(self, system: System, cells: Mapping[str, Cell], steps: int = 0) -> None:
        first = TRACKS + _CENTRE  # a border of empty cells lets lines go round the outside
        self.middles = {n: (first + TRACKS * x, first + TRACKS * y) for n, (x, y) in cells.items()}
        self.paths: dict[Connection, Path] = {}  # from a port of one symbol to a port of the other
        self.symbols: dict[str, Symbol] = {}
        self.steps, self.overlaps = steps, False
        # A linkage that is listed in both directions is one rod or shaft, so it is laid once.
        links = [c for c in system.connections if c.line == "mechanical"]
        back = {c for k, c in enumerate(links) if (c.end, c.start, c.line) in links[:k]}
        self.two_way = {Connection(c.end, c.start, c.line) for c in back}
        lines = [c for c in system.connections if c not in back]
        self._wanted: dict[str, dict[Connection, list[Port]]] = {}  # the best ports
        self._uses: dict[str, dict[Connection, str]] = {}
        for name in cells:
            role = system._circuit.roles[name]
            ways = forms(role.symbol, role.rest)
            own = uses(ways[0], name, [c for c in lines if name in c[:2]])
            self._uses[name] = own = own | dict.fromkeys(self.two_way & own.keys(), "both")
            self.symbols[name] = min(ways, key=lambda way: misfit(way, name, own, cells))
            self._wanted[name] = {c: self.symbols[name].ports[use] for c, use in own.items()}
        self._size = [max(axis) + 6 for axis in zip(*self.middles.values(), strict=True)]
        self._haste = 1.15 if len(cells) < 80 else 1.5  # a huge sheet takes the first fair path
        near = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
        self._walls = {(x + dx, y + dy) for x, y in self.middles.values() for dx, dy in near}
        self._users: dict[tuple[Spot, Spot], list[Connection]] = defaultdict(list)
        self._visitors: dict[Spot, list[Connection]] = defaultdict(list)
        self._doorways: dict[Spot, list[Connection]] = defaultdict(list)  # before an only port
        for name, ports in self._wanted.items():
            for line in (line for line in ports if len(ports[line]) == 1):
                self._doorways[self._door(name, ports[line][0])[1]].append(line)

        for line in sorted(lines, key=self._urgency):
            toll, path = self._cheapest(line)
            self.paths[line] = path
            self.overlaps |= toll >= _OVERLAP
            for stretch in pairwise(path):
                self._users[stretch].append(line)
            for spot in path[1:-1]:
                self._visitors[spot].append(line)

    def _urgency(self, line: Connection) -> tuple[bool, bool, int]:
        """Main lines are laid first, and first of those the ones between ports face to face."""
        (x, y), (u, v) = self.middles[line.start], self.middles[line.end]
        length = abs(u - x) + abs(v - y)
        facing = all(
            any(port.side == (sign * (u - x) / length, sign * (v - y) / length) for port in ports)
            for sign, ports in zip((1, -1), (self._wanted[n][line] for n in line[:2]), strict=True)
        )
        return line.line in (FEEDBACK, *OUTLETS), not facing, length

    def _door(self, name: str, port: Port) -> Path:
        """The port's spot, and the one before it."""
        (x, y), ((dx, dy), (u, v)) = self.middles[name], port
        return (x + u + dx, y + v + dy), (x + u + 2 * dx, y + v + 2 * dy)

    def _stubs(self, line: Connection, end: int) -> Iterator[tuple[float, Path]]:
        """The ways out from the line's start (0) or back from its end (1), with their tolls.

        It may use a free port, or branch off a like line while that serves only the same part.
        So lines fork before they merge, and none leads where there is no connection.
        """
        name = line[end]
        symbol, best = self.symbols[name], self._wanted[name][line]
        for port in PORTS:
            a, b = self._door(name, port)
            toll = _SHIFTED_PORT if Port(port.side, (0, 0)) in best else _WRONG_PORT
            toll = 0 if port in best else toll if port in symbol.contacts else 3 * _WRONG_PORT
            yield toll + _OVERLAP * self._taken(a, b), (a, b)
        use = self._uses[name][line]
        toll = _NOT_APART if use in symbol.entry.get("apart", ()) else 0
        for other, its_use in self._uses[name].items():
            alike = (other[end], other.line, its_use) == (name, line.line, use)
            if alike and other in self.paths and use != "both":
                path = self.paths[other][:: -1 if end else 1]
                # A signal that forks and then merges twice would look like one wire to everything.
                apart = end and line.line == "signal" and (self._forks(line) or self._forks(other))
                for place, (a, b) in enumerate(pairwise(path[:-2]), 2):
                    if any(c[end] != name for c in self._users[(b, a) if end else (a, b)]):
                        break
                    if all((c[end], c.line) == (name, line.line) for c in self._visitors[b]):
                        yield toll + _NOT_APART * apart + _SHARED * (place - 2), path[:place]

    def _forks(self, line: Connection) -> bool:
        return sum((c.start, c.line) == (line.start, line.line) for c in self._uses[line.start]) > 1

    def _cheapest(self, line: Connection) -> tuple[float, Path]:
        """An A* search. An entry of the queue is a guess of the whole toll, the toll and a path."""
        goals = defaultdict(list)
        for toll, stub in self._stubs(line, 1):
            goals[stub[-1]].append((toll, stub[-2::-1]))
        least = min(toll for tails in goals.values() for toll, _ in tails)
        xs, ys = zip(*(s for s in goals if min(goals[s])[0] < least + _WRONG_PORT), strict=True)
        left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)

        def ahead(x: int, y: int) -> float:
            dx, dy = max(left - x, 0, x - right), max(top - y, 0, y - bottom)
            return self._haste * (dx + dy) + _BEND * bool(dx and dy)

        queue = sorted((toll + ahead(*s[-1]), toll, s) for toll, s in self._stubs(line, 0))
        seen = set()
        while True:  # a line always gets through, if only on top of another
            _, toll, path = heappop(queue)
            before, here = path[-2:]
            if here in self._walls:
                return toll, path
            if (before, here) in seen:
                continue
            seen.add((before, here))
            self.steps += 1
            limits.check(self.steps, ROUTING_STEPS, "steps to lay the schematic's lines", _ADVICE)
            for rest, tail in goals.get(here, ()):
                total = toll + rest + self._turning(before, here, tail[0])
                heappush(queue, (total - least, total, path + tail))
            toll += _DOORWAY * any(not {*c[:2]} & {*line[:2]} for c in self._doorways.get(here, ()))
            for dx, dy in SIDES.values():
                x, y = there = here[0] + dx, here[1] + dy
                if 0 <= x < self._size[0] and 0 <= y < self._size[1] and there not in self._walls:
                    total = toll + 1 + self._turning(before, here, there)
                    total += _OFF_CENTRE * ((y if dx else x) % TRACKS != _CENTRE)
                    total += _OVERLAP * self._taken(here, there)
                    heappush(queue, (total + ahead(x, y), total, (*path, there)))

    def _turning(self, before: Spot, here: Spot, there: Spot) -> float:
        """A line that neither forks nor merges here may meet another only by crossing it."""
        if there == before:
            return math.inf
        joined = (before, here) in self._users or (here, there) in self._users
        meets = here in self._visitors and not joined
        straight = before[0] == there[0] or before[1] == there[1]
        return _CROSSING * meets if straight else _BEND + _OVERLAP * meets

    def _taken(self, a: Spot, b: Spot) -> bool:
        return (a, b) in self._users or (b, a) in self._users


def routes(system: System) -> Routes:
    # The cells of absent parts stay as room for lines. They take no pixels if no line uses them.
    grid = placed(system._circuit)
    cells = {name: grid[name] for name in (*system.ends, *system.parts)}
    laid = Routes(system, cells)
    if laid.overlaps and laid.steps < ROUTING_STEPS // 10:  # try again with more room
        laid = Routes(system, {n: (2 * x, 2 * y) for n, (x, y) in cells.items()}, laid.steps)
    # A student's design, or a file in format 1, is drawn as well as it can be.
    if laid.overlaps and system.conditions and not system.design:
        raise InputError(f"A line of the schematic finds no way through. {_ADVICE}")
    return laid

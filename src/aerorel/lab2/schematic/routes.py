"""Where the lines of a schematic run.

They run on a lattice with five tracks to a cell each way. Three lead to the ports of the cell's
symbol, and one passes on either side. All the hardware is routed at once, that on offer too, so
no line moves when the design changes.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from heapq import heapify, heappop, heappush
from itertools import pairwise

from aerorel import limits
from aerorel.errors import InputError
from aerorel.lab2.parts import FEEDBACK, OUTLETS, Connection
from aerorel.lab2.rig.circuit import Circuit
from aerorel.lab2.schematic.places import Cell, misfit, placed, wanted
from aerorel.lab2.schematic.symbols import OUTSIDE, PORTS, SIDES, Port, Symbol, forms, rounded_box

Spot = tuple[int, int]  # on the lattice
Path = tuple[Spot, ...]

ROUTING_STEPS = 900_000
TRACKS = 5
_ADVICE = "Give it a layout in which joined parts lie near each other."
# Tolls, against 1 for a step.
_BEND, _CROSSING, _SHARED, _OFF_CENTRE, _DOORWAY = 3, 5, 0.6, 0.15, 2
_SHIFTED_PORT, _WRONG_PORT, _OVERLAP = 5, 30, 200


class Routes:
    def __init__(self, circuit: Circuit, cells: Mapping[str, Cell], steps: int = 0) -> None:
        self.middles = {n: (TRACKS * x + 7, TRACKS * y + 7) for n, (x, y) in cells.items()}
        self.paths: dict[Connection, Path] = {}  # from a port of one symbol to a port of the other
        self.symbols: dict[str, Symbol] = {}
        self.steps, self.overlaps = steps, False
        self._lines = {n: [c for c in circuit.connections if n in c[:2]] for n in cells}
        self._wanted = {}
        for name, lines in self._lines.items():
            role = circuit.roles[name]
            ways = (
                [rounded_box(18, 14)] if role.symbol == OUTSIDE else forms(role.symbol, role.rest)
            )
            self.symbols[name] = min(ways, key=lambda way: misfit(way, name, lines, cells))
            self._wanted[name] = wanted(self.symbols[name], name, lines)
        self._size = [max(axis) + 6 for axis in zip(*self.middles.values(), strict=True)]
        near = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
        self._walls = {(x + dx, y + dy) for x, y in self.middles.values() for dx, dy in near}
        self._users: dict[tuple[Spot, Spot], list[Connection]] = defaultdict(list)
        self._visitors: dict[Spot, list[Connection]] = defaultdict(list)
        self._doorways: dict[Spot, list[Connection]] = defaultdict(list)  # before an only port
        for name, ports in self._wanted.items():
            for line in (line for line in ports if len(ports[line]) == 1):
                self._doorways[self._door(name, ports[line][0])[1]].append(line)

        def urgency(line: Connection) -> tuple[bool, bool, int]:
            (x, y), (u, v) = cells[line.start], cells[line.end]
            return line.line in (FEEDBACK, *OUTLETS), x != u and y != v, abs(x - u) + abs(y - v)

        for line in sorted(circuit.connections, key=urgency):
            path = self.paths[line] = self._cheapest(line)
            for a, b in pairwise(path):
                self.overlaps |= (b, a) in self._users or not _akin([line, *self._users[a, b]])
                self._users[a, b].append(line)
            for spot in path[1:-1]:
                self._visitors[spot].append(line)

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
            yield toll + _OVERLAP * ((a, b) in self._users or (b, a) in self._users), (a, b)
        toll = 20 if end and symbol.entry.get("apart") else 0
        for other in self._lines[name]:
            if other in self.paths and (other[end], other.line) == (name, line.line):
                path = self.paths[other][:: -1 if end else 1]
                for place, (a, b) in enumerate(pairwise(path[:-2]), 2):
                    if any(c[end] != name for c in self._users[(b, a) if end else (a, b)]):
                        break
                    if all((c[end], c.line) == (name, line.line) for c in self._visitors[b]):
                        yield toll + _SHARED * (place - 2), path[:place]

    def _cheapest(self, line: Connection) -> Path:
        """An A* search. An entry of the queue is a guess of the whole toll, the toll and a path."""
        goals = defaultdict(list)
        for toll, stub in self._stubs(line, 1):
            goals[stub[-1]].append((toll, stub[-2::-1]))
        (u, v), (width, height) = self.middles[line.end], self._size
        queue = [(toll, toll, stub) for toll, stub in self._stubs(line, 0)]
        forks = {
            stub for _, _, stub in queue if self._users.get(stub[-2:]) and stub[-1] not in goals
        }
        forks = {
            stub for stub in forks if all(c.start == line.start for c in self._visitors[stub[-1]])
        }
        heapify(queue)
        seen = set()
        while True:  # a line can always get through, if only on top of another
            _, toll, path = heappop(queue)
            before, here = last = path[-2:]
            if here in self._walls:
                return path
            if last in seen:
                continue
            seen.add(last)
            self.steps += 1
            limits.check(self.steps, ROUTING_STEPS, "steps to lay the schematic's lines", _ADVICE)
            x, y = here
            straight = 2 * x - before[0], 2 * y - before[1]
            busy = bool(self._visitors.get(here)) and not (len(path) < 200 and path in forks)
            for rest, tail in goals.get(here, ()):
                merges = all(
                    (c.end, c.line) == line[1:] for c in self._users.get((here, tail[0]), ())
                )
                merges = merges and (here, tail[0]) in self._users
                rest += 0 if tail[0] == straight else _BEND + _OVERLAP * (busy and not merges)
                if tail[0] != before:
                    heappush(queue, (toll + rest, toll + rest, path + tail))
            if any(
                c.line != line.line or not {*c[:2]} & {*line[:2]}
                for c in self._doorways.get(here, ())
            ):
                toll += _DOORWAY
            for dx, dy in SIDES.values():
                there = x + dx, y + dy
                inside = 2 <= there[0] < width and 2 <= there[1] < height
                if not inside or there == before or there in self._walls:
                    continue
                total = toll + 1 + _OFF_CENTRE * ((y if dx else x) % TRACKS != 2)
                total += _CROSSING * busy if there == straight else _BEND + _OVERLAP * busy
                if (here, there) in self._users or (there, here) in self._users:
                    total += _OVERLAP
                ahead = max(0, abs(there[0] - u) + abs(there[1] - v) - 3)
                heappush(queue, (total + 0.9 * ahead, total, (*path, there)))


def _akin(lines: Sequence[Connection]) -> bool:
    return any(len({(line[end], line.line) for line in lines}) == 1 for end in (0, 1))


@lru_cache(maxsize=64)
def routes(circuit: Circuit) -> Routes:
    cells = placed(circuit)
    laid = Routes(circuit, cells)
    if laid.overlaps and laid.steps < ROUTING_STEPS // 10:  # try again with more room
        laid = Routes(circuit, {n: (2 * x, 2 * y) for n, (x, y) in cells.items()}, laid.steps)
    if laid.overlaps and circuit.conditions:  # a file in format 1 is drawn as well as it can be
        raise InputError(f"A line of the schematic finds no way through. {_ADVICE}")
    return laid

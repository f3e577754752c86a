"""The cell of each part on the grid, and the way in which its symbol is turned."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from aerorel.lab2.parts import FEEDBACK, FLUIDS, OUTLETS, Connection
from aerorel.lab2.rig.circuit import Circuit
from aerorel.lab2.schematic.symbols import Port, Symbol

Cell = tuple[int, int]  # a column and a row

_COLUMNS = 9  # of an automatic layout
# The kinds of line that can be a symbol's main ones. It takes the first kind that it has.
_MAIN = {
    "fluid": (*FLUIDS, *OUTLETS),
    "motion": ("mechanical",),
    "current": ("electrical", "signal"),
}


def placed(circuit: Circuit) -> dict[str, Cell]:
    """A cell for each part and end, with no empty column or row."""
    pairs = [(start, end) for start, end, line in circuit.connections if line != FEEDBACK]
    cells = _unshared(circuit.layout, pairs) or _arranged(list(circuit.roles), pairs)
    columns, rows = (sorted(set(used)) for used in zip(*cells.values(), strict=True))
    return {name: (columns.index(x), rows.index(y)) for name, (x, y) in cells.items()}


def _unshared(
    layout: Mapping[tuple[str, ...], Cell], pairs: Sequence[tuple[str, str]]
) -> dict[str, Cell]:
    """A chain that shares a cell spreads along its row, away from what feeds it."""
    column = {name: x for names, (x, _) in layout.items() for name in names}
    widths = [1] * (max(column.values(), default=0) + 1)
    for names, (x, _) in layout.items():
        widths[x] = max(widths[x], len(names))
    lefts, cells = [0, *accumulate(widths)], {}
    for names, (x, y) in layout.items():
        drift = sum(column[b] - column[a] for a, b in pairs if b == names[0] or a == names[-1])
        for place, name in enumerate(names if drift >= 0 else reversed(names)):
            cells[name] = lefts[x] + place, y
    return cells


def _arranged(names: Sequence[str], pairs: Sequence[tuple[str, str]]) -> dict[str, Cell]:
    """Cells for parts that have none: each part goes below those that feed it."""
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


def uses(symbol: Symbol, name: str, lines: Sequence[Connection]) -> dict[Connection, str]:
    """What each of a part's lines is to it, as a key to the symbol's ports."""
    takes = symbol.entry.get("takes", "fluid")
    found = {c: c.line if c.line in symbol.ports else "other" for c in lines}
    for use, medium in (("in", takes), ("out", symbol.entry.get("gives", takes))):
        own = [c for c in lines if (c.end == name) == (use == "in")]
        kind = next((kind for kind in _MAIN[medium] if any(c.line == kind for c in own)), "")
        for place, line in enumerate(c for c in own if c.line == kind):
            found[line] = "in2" if (use, place) == ("in", 1) and "in2" in symbol.ports else use
    return found


def misfit(
    symbol: Symbol, name: str, lines: Mapping[Connection, str], cells: Mapping[str, Cell]
) -> float:
    """Roughly how many bends a part's lines need if its symbol is drawn in this way."""
    x, y = cells[name]
    # A symbol reads best lying down, and with no hook in its inlet.
    total = 0.3 * (symbol.turn[0] in "NS") + 0.6 * ("lead" in symbol.entry)
    users: dict[Port, object] = {}
    for line, use in lines.items():
        u, v = cells[line.start if line.end == name else line.end]
        user = (
            line
            if use in (*symbol.entry.get("apart", ()), "both")
            else (line.line, line.end == name)
        )
        bends: dict[Port, float] = {}
        for port in symbol.ports[use]:
            dx, dy = port.side
            ahead, aside = (u - x) * dx + (v - y) * dy, abs((u - x) * dy + (v - y) * dx)
            bends[port] = aside / (aside + ahead) + bool(aside) if ahead > 0 else 3 + (ahead < 0)
            bends[port] += 4 * (users.get(port, user) != user)
        users[best := min(bends, key=bends.__getitem__)] = user
        weight = 1 if use in ("in", "out", "both") else 0.1 if line.line == FEEDBACK else 0.4
        total += weight * bends[best]
        if "tube" in symbol.entry and bool(best.side[0]) != (symbol.turn[0] in "EW"):
            total += 0.35  # a pipe lies along most of its lines
    return total

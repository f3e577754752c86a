"""A system's principal schematic, with the marks of a trial on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from aerorel.lab2.schematic.legend import WIDTH, key_to, legend, line_at, tints
from aerorel.lab2.schematic.pens import MARKS, NEW, badge, halo, inked, wire
from aerorel.lab2.schematic.plan import Plan, grown
from aerorel.lab2.system import System
from aerorel.render.canvas import Drawing
from aerorel.render.figure import Figure, Group, Item

_PRECEDENCE = ("runs", "held", "", "lost")  # among lines that share a track


class Marks(NamedTuple):
    parts: Mapping[str, str] = {}  # by id: "chosen", "failed", "lost", "held", "runs" or "guards"
    lines: Mapping[str, str] = {}  # by the id that they start from: "lost", "held" or "runs"


UNMARKED = Marks()


def draw(system: System, marks: Marks = UNMARKED, *, key: bool = True) -> Drawing:
    """Without the key there is no legend either, and the marks do not change the size."""
    sheet = _sheet(_Design((system._circuit, system.design), system))
    plan, shown = sheet.plan, set()
    wires = []
    for place, run in enumerate(plan.runs):
        states = {marks.lines.get(start, "") for start in run.starts}
        plain = run.line in ("return", "drain", "feedback")
        shown.add(mark := "" if plain else min(states, key=_PRECEDENCE.index))
        wires.append(sheet.wire(place, mark))
    shown |= {marks.parts.get(name, "") for name in plan.symbols}
    parts = [sheet.part(name, marks.parts.get(name, "")) for name in plan.symbols]
    layers = [
        layer for same_level in zip(*wires, strict=True) for layer in same_level if layer.items
    ]
    (width, height), (x, y) = plan.size, plan.origin
    full = max(width, WIDTH) if key else width
    items = [Group([sheet.halos, *layers, *parts], (x + (full - width) // 2, y))]
    for block, more in [legend(shown, bool(sheet.new), full), sheet.key(full)] if key else []:
        items.append(Group([block], (0, height)))
        height += more
    return Figure(items, (full, height), f"Schematic: {system.name}")


def key(system: System) -> Drawing:
    """The key alone, with the legend of all the marks that the rig makes."""
    marks, top = legend([mark for mark in MARKS if mark != "chosen"], bool(system.changes), WIDTH)
    symbols, height = key_to(system, WIDTH)
    return Figure([marks, Group([symbols], (0, top))], (WIDTH, top + height), f"Key: {system.name}")


@dataclass(frozen=True)
class _Design:
    """A system that is equal to any other with the same hardware, as a key to the cache."""

    hardware: object
    system: System = field(compare=False)


class _Sheet:
    """The pieces of one design's picture. Each is kept, so that a new trial only picks them."""

    def __init__(self, design: _Design) -> None:
        self.system = system = design.system
        self.plan = plan = Plan(system)
        edits = [system.changes[change]._edit for change in system.design]
        self.new = {name for edit in edits for name in (*edit.adds, *edit.inserts, *edit.alters)}
        by_channel = tints(system)
        fills = {n: by_channel.get(part.channel) for n, part in system.parts.items()}
        self.halos = Group(
            [
                Group([halo(grown(plan.symbols[name].box, 4, 15), fill)], plan.at[name])
                for name, fill in (fills | dict.fromkeys(sorted(self.new), NEW)).items()
                if fill and name in plan.at
            ]
        )
        self.part, self.wire = cache(self._part), cache(self._wire)
        self.key = cache(lambda width: key_to(system, width))

    def _wire(self, place: int, mark: str) -> list[Group]:
        run = self.plan.runs[place]
        return wire(run.points, run.line, mark, run.dots, run.directed)

    def _part(self, name: str, mark: str) -> Group:
        system, plan = self.system, self.plan
        symbol, part = plan.symbols[name], system.parts.get(name)
        box = grown(symbol.box, 4, 15)
        items: list[Item] = [inked(symbol, line_at(system, name), mark), *plan.labels.get(name, ())]
        if mark in ("chosen", "failed"):
            colour = MARKS[mark][1]
            items.insert(0, halo(box, f"{colour}30", colour if mark == "chosen" else ""))
        if mark:
            items.append(Group([badge(mark)], plan.badges[name]))
        if part:
            return Group(items, plan.at[name], ("part", name), f"{name} {part.name}", box)
        return Group(items, plan.at[name], ("end", name), system.ends[name], box)


_sheet = lru_cache(maxsize=64)(_Sheet)

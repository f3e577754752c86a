"""All the hardware in a system's file, both drawn and on offer, and which of it a design has.

A design fits some of the changes on offer. The rig tries many designs and many failures at once,
so a yes or no is an integer here, with one bit for each case.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from aerorel.lab2.parts import FEEDBACK, SUPPLIES, Connection, Part
from aerorel.lab2.rig.conditions import Condition

Bits = int
ALWAYS: Bits = -1  # every bit is set
EVERY = 0  # as a count of inputs: all that there are

# docs/rig.md explains each of these.
BEHAVIOURS = (
    *("blocks", "opens", "leaks", "spills", "shorts", "jams", "locks"),
    *("runs", "misleads", "slips", "nothing"),
)
TRAITS = (
    *("store", "ground", "one-way", "shuttle", "fuse", "regulator", "relief"),
    *("yields", "link", "aid", "servo", "weak", "cut-out", "overrides", "monitor"),
)


@dataclass(frozen=True)
class Role:
    """How a part or an end behaves, and how it is drawn."""

    symbol: str
    traits: frozenset[str] = frozenset()
    behaviours: Mapping[str, str] = field(default_factory=dict)  # by mode
    rest: str = ""  # "closed" until a command opens it, or "open" until a signal shuts it
    needs: int = 1  # working inputs of each kind
    votes: int = 1  # commands that must agree before it acts


class Edit(NamedTuple):
    """What a change does to the hardware."""

    adds: tuple[str, ...]  # parts that come with their lines
    inserts: tuple[str, ...]  # parts that go into a line which is there without them
    removes: tuple[str, ...]
    bypasses: tuple[str, ...]
    joins: tuple[Connection, ...]
    cuts: tuple[Connection, ...]
    alters: Mapping[str, Part]


@dataclass(frozen=True, eq=False, repr=False)
class Change:
    """A change to the hardware that a system offers, as `System.changes` gives it.

    Attributes:
        key: The word that stands for it in a design.
        name: What is done.
        note: How the new hardware works.
        mass: The mass that it adds in kilograms, which is negative if it saves some.
        needs: The keys of the changes that must be made with it.
        excludes: The keys of those that cannot be.

    Example:
        >>> from aerorel import lab2
        >>> lab2.rig_example().system.changes["second-valve"]
        A second solenoid valve, in series (+1.1 kg)
    """

    key: str
    name: str
    note: str
    mass: float
    needs: tuple[str, ...]
    excludes: tuple[str, ...]
    _edit: Edit

    def __repr__(self) -> str:
        return f"{self.name} ({kilograms(self.mass)})"


def kilograms(mass: float) -> str:
    return f"{round(mass, 6):+g} kg".replace("-", "−") if round(mass, 6) else "0 kg"


class Row(NamedTuple):
    """The modes that share one row of the failure-mode table."""

    modes: tuple[str, ...]
    mirrored: tuple[str, ...]  # their twins on the other side


class Link(NamedTuple):
    """A line from one part to the next that is there, past the places of any that are not."""

    start: str
    end: str
    line: str
    cases: Bits


class Wiring(NamedTuple):
    present: Mapping[str, Bits]  # by part or end
    links: Sequence[Link]


@dataclass(frozen=True, eq=False)
class Circuit:
    parts: Mapping[str, Part]
    ends: Mapping[str, str]
    roles: Mapping[str, Role]
    connections: Sequence[Connection]
    layout: Mapping[tuple[str, ...], tuple[int, int]]
    conditions: Mapping[str, Condition] = field(default_factory=dict)
    changes: Mapping[str, Change] = field(default_factory=dict)
    rows: Mapping[str, Row] = field(default_factory=dict)  # by the first mode of each
    given: Mapping[str, str] = field(default_factory=dict)  # rows filled in already: their effects

    @cached_property
    def modes(self) -> list[str]:
        """The name of every mode, those of the parts on offer too."""
        return [f"{part.id}.{m.name}" for part in self.parts.values() for m in part.type.modes]

    @cached_property
    def offered(self) -> frozenset[str]:
        """The parts that only a change brings."""
        edits = [change._edit for change in self.changes.values()]
        return frozenset(name for edit in edits for name in edit.adds + edit.inserts)

    @cached_property
    def inlets(self) -> Mapping[str, Sequence[Connection]]:
        return {name: [c for c in self.connections if c.end == name] for name in self.roles}

    @cached_property
    def supplied(self) -> frozenset[str]:
        """The parts and ends that a supply line touches."""
        return frozenset(name for c in self.connections if c.line in SUPPLIES for name in c[:2])

    @cached_property
    def in_flow_order(self) -> list[str]:
        """Each part and end after those that feed it, as far as loops allow."""
        order: list[str] = []
        waiting = list(self.roles)
        while waiting:
            fed = {c.end for c in self.connections if c.start in waiting and c.line != FEEDBACK}
            order += [name for name in waiting if name not in fed] or waiting[:1]
            waiting = [name for name in waiting if name not in order]
        return order

    def wiring_of(self, design: Collection[str]) -> Wiring:
        return self.wiring(dict.fromkeys(design, ALWAYS))

    def wiring(self, fitted: Mapping[str, Bits]) -> Wiring:
        """What is there, given the cases in which each change is made."""
        present = dict.fromkeys(self.roles, ALWAYS)
        bridged: dict[str, Bits] = {}  # where a plain line takes a part's place
        laid = dict.fromkeys(self.connections, ALWAYS)
        for key, change in self.changes.items():
            made, edit = fitted.get(key, 0), change._edit
            present |= dict.fromkeys(edit.adds + edit.inserts, made)
            present |= dict.fromkeys(edit.removes + edit.bypasses, ~made)
            bridged |= {name: ~present[name] for name in edit.inserts + edit.bypasses}
            laid |= dict.fromkeys(edit.joins, made) | dict.fromkeys(edit.cuts, ~made)
        leaving = defaultdict(list)
        for connection in self.connections:
            leaving[connection.start, connection.line].append(connection)

        def follow(path: tuple[Connection, ...], cases: Bits) -> Iterator[Link]:
            _, end, line = path[-1]
            cases &= laid[path[-1]]
            if cases & present[end]:
                yield Link(path[0].start, end, line, cases & present[end])
            if cases := cases & bridged.get(end, 0):
                for onward in leaving[end, line]:
                    if onward not in path:
                        yield from follow((*path, onward), cases)

        links = [link for c in self.connections for link in follow((c,), present[c.start])]
        return Wiring(present, links)

    def parts_of(self, design: Collection[str]) -> dict[str, Part]:
        present, parts = self.wiring_of(design).present, dict(self.parts)
        for key in design:
            parts |= self.changes[key]._edit.alters
        return {name: part for name, part in parts.items() if present[name]}

"""An aircraft system as it is drawn: its parts, their connections, and its channels."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from aerorel.base.formatting import Table, natural, number, text_html
from aerorel.errors import InputError, suggestion
from aerorel.lab2.elements import MASKED, ElementType, Mode

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

DISCLAIMER = "This layout is model-written for teaching, and describes no certified aircraft."


@dataclass(frozen=True, eq=False)
class Part:
    """One unit, or `count` like units of which all are needed."""

    id: str
    name: str
    type: ElementType
    count: int
    length: float | None  # metres of pipe
    rate: float  # per hour, of all its units and modes together
    assumed: str  # where the rate comes from, if not from the manual
    spare: str  # "parallel" or "series" if it only backs up another part
    channel: str

    @property
    def number(self) -> int | None:
        """Its number in the manual's list, if it is there."""
        digits = re.match("[0-9]+", self.id)
        return int(digits[0]) if digits else None

    @property
    def noun(self) -> str:
        """The name as it stands inside a sentence."""
        return self.name if self.name[1:2].isupper() else self.name[0].lower() + self.name[1:]

    @property
    def amount(self) -> str:
        return f"{number(self.length)} m" if self.length else f"×{self.count}" * (self.count > 1)

    def gains_from(self, way: str) -> bool:
        """Whether units in "parallel" or in "series" would mask one of its modes."""
        return any(mode.kind in MASKED[way] for mode in self.type.modes)


class Failure(NamedTuple):
    """One mode of one part: a row of the table, and a box of a scheme."""

    part: Part
    mode: Mode
    rate: float

    @property
    def name(self) -> str:
        return f"{self.part.id}.{self.mode.name}"


class Channel(NamedTuple):
    """Parts that are duplicated, or removed, together."""

    parts: tuple[str, ...]
    spare: bool


class Connection(NamedTuple):
    start: str
    end: str
    line: str  # "hydraulic", "air", …


@dataclass(frozen=True, eq=False, repr=False)
class System:
    number: int
    name: str
    russian: str
    aircraft: str
    tau: float  # the typical flight, in hours
    subsystem: str
    description: str
    parts: Mapping[str, Part]
    ends: Mapping[str, str]  # what lies outside the system, and is taken never to fail
    channels: Mapping[str, Channel]
    connections: Sequence[Connection]
    layout: Mapping[tuple[str, ...], tuple[int, int]]  # each box's column and row

    @cached_property
    def failures(self) -> Mapping[str, Failure]:
        """Every mode of every part by name, such as "3a.leak". A part's modes share its rate."""
        failures = (
            Failure(part, mode, part.rate / len(part.type.modes))
            for part in self.parts.values()
            for mode in part.type.modes
        )
        return {failure.name: failure for failure in failures}

    def select(self, rows: str | Collection[str]) -> list[str]:
        """The modes that words such as "3a.leak", "3a", "3.leak", "leak" or a channel stand for."""
        if isinstance(rows, str):
            rows = [rows] if rows in self.channels else rows.replace(",", " ").split()
        chosen = []
        for word in map(str, rows):
            names = [name for name, failure in self.failures.items() if word in _handles(failure)]
            if not names:
                known = suggestion(word, [*self.failures, *self.channels])
                raise InputError(f"No row of the table is called {word[:40]!r}.{known}")
            chosen += names
        return list(dict.fromkeys(chosen))

    def parts_list(self) -> Table:
        """Each part with its rate, its failure modes and its channel."""
        parts = sorted(self.parts.values(), key=lambda part: natural(part.id))
        rows = [
            [
                part.id,
                f"{part.name} {part.amount}".strip(),
                number(part.rate * 1e6) + "*" * bool(part.assumed),
                ", ".join(mode.description for mode in part.type.modes),
                part.channel,
            ]
            for part in parts
        ]
        assumed = dict.fromkeys(f"{p.noun}, {p.assumed}" for p in parts if p.assumed)
        caption = f"* Assumed rates: {'; '.join(assumed)}." if assumed else ""
        return Table(["Part", "Name", "ω per 10⁶ h", "Modes", "Channel"], rows, caption)

    def draw(self, highlight: Collection[str] = ()) -> "Drawing":
        """The functional schematic, with the parts in `highlight` marked."""
        from aerorel.lab2.pictures import schematic

        return schematic(self, [highlight] if isinstance(highlight, str) else highlight)

    def __repr__(self) -> str:
        return f"System {self.number}: {self.name}" if self.number else self.name

    def _repr_html_(self) -> str:
        usual = f"Typical aircraft: {self.aircraft}, on a flight of {number(self.tau)} h."
        paragraphs = [*self.description.split("\n\n"), f"{usual} {DISCLAIMER}"]
        prose = "".join(f'<p style="max-width:56em">{text_html(text)}</p>' for text in paragraphs)
        return f"<p><b>{text_html(repr(self))}</b></p>{self.draw().html}{prose}"


def _handles(failure: Failure) -> set[str]:
    part, mode = failure.part, failure.mode.name
    groups = filter(None, [part.id, str(part.number or ""), part.channel])
    return {mode, *(handle for group in groups for handle in (group, f"{group}.{mode}"))}

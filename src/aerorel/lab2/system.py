"""An aircraft system as it is drawn: its parts, their connections, and its channels."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from aerorel.base.formatting import Table, natural, number, text_html
from aerorel.errors import InputError, suggestion
from aerorel.lab2.elements import MASKED, ElementType, Mode, per_million

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

DISCLAIMER = "A language model wrote this layout for teaching. It describes no certified aircraft."


@dataclass(frozen=True, eq=False)
class Part:
    """One part of a system, as `System.parts` gives it: a unit, or like units that are all needed.

    Attributes:
        id: Its label on the schematic, such as "3a".
        name: What it is called.
        type: Its type in the catalogue, which has a `key` and the `modes`.
        count: How many units it has.
        length: Its length in metres if it is rated per metre, or else None.
        rate: Failures per hour, of all its units and modes together.
        assumed: Where the rate comes from, or "" if from the manual.
        spare: "parallel" or "series" if it only backs up another part in that way, or else "".
        channel: The name of its channel, or "" if it is in none.

    Example:
        >>> from aerorel import lab2
        >>> part = lab2.example().system.parts["3"]
        >>> part.name, part.rate
        ('Solenoid valve', 5e-07)
    """

    id: str
    name: str
    type: ElementType
    count: int
    length: float | None
    rate: float
    assumed: str
    spare: str
    channel: str

    @property
    def number(self) -> int | None:
        """Its number in the manual's list, or None if the list lacks it."""
        digits = re.match("[0-9]+", self.id)
        return int(digits[0]) if digits else None


def noun(part: Part) -> str:
    """The part's name as it stands inside a sentence. An abbreviation keeps its capitals."""
    return part.name if part.name[1:2].isupper() else part.name[0].lower() + part.name[1:]


def with_amount(words: str, part: Part) -> str:
    """Such as "Pipe 8 m" or "Wheel ×2"."""
    if part.length:
        return f"{words} {number(part.length)} m"
    return f"{words} ×{part.count}" if part.count > 1 else words


def gains_from(part: Part, way: str) -> bool:
    """Whether units in "parallel" or in "series" would mask one of the part's modes."""
    return any(mode.kind in MASKED[way] for mode in part.type.modes)


class Failure(NamedTuple):
    """One mode of one part, as `System.failures` gives it: a row of the table, a box of a scheme.

    Attributes:
        part: The `Part` that fails.
        mode: How it fails, with a `name`, a `description` and a `kind`. The kind is "block",
            "pass", "vent", "leak" or "jam", and decides which redundancy masks the mode.
        rate: Failures per hour: the part's rate divided by the number of its modes.

    Example:
        >>> from aerorel import lab2
        >>> failure = lab2.example().system.failures["3.open"]
        >>> failure.part.name, failure.mode.description, failure.mode.kind
        ('Solenoid valve', 'sticks open', 'pass')
    """

    part: Part
    mode: Mode
    rate: float

    @property
    def name(self) -> str:
        """The part's id and the mode's name, such as "3.open"."""
        return f"{self.part.id}.{self.mode.name}"


class Channel(NamedTuple):
    """Parts that are copied or removed together, as `System.channels` gives them.

    Attributes:
        parts: Their ids.
        spare: Whether the channel only backs up another, and so may be removed.

    Example:
        >>> from aerorel import lab2
        >>> lab2.example().system.channels["whole system"]
        Channel(parts=('1', '2', 'p', '3', '4'), spare=False)
    """

    parts: tuple[str, ...]
    spare: bool


class Connection(NamedTuple):
    start: str
    end: str
    line: str  # "hydraulic", "air", …


@dataclass(frozen=True, eq=False, repr=False)
class System:
    """An aircraft system as it is drawn. `Lab.system`, `systems` and `read_system` give one.

    A notebook shows it as its schematic and its description.

    Attributes:
        number: Its number on the assignment sheet.
        name: What it is called.
        russian: Its name in the manual.
        aircraft: The kind of aircraft that typically has it.
        tau: The typical flight time in hours.
        subsystem: The key of the row in `targets` that applies to it.
        description: How it works.
        parts: Each `Part`, by its id.
        ends: The names of the supplies and loads outside it, by id. They never fail.
        channels: Each `Channel`, by its name.
        connections: The lines of the schematic, each with a `start`, an `end` and a kind of `line`.
        layout: The column and the row of each box of the schematic, by the ids in the box.

    Example:
        >>> from aerorel import lab2
        >>> brake = lab2.example().system
        >>> brake.name, brake.aircraft, list(brake.parts)
        ('Speed brake', 'jet trainer', ['1', '2', '3', '4', 'p'])
    """

    number: int
    name: str
    russian: str
    aircraft: str
    tau: float
    subsystem: str
    description: str
    parts: Mapping[str, Part]
    ends: Mapping[str, str]
    channels: Mapping[str, Channel]
    connections: Sequence[Connection]
    layout: Mapping[tuple[str, ...], tuple[int, int]]

    @cached_property
    def failures(self) -> Mapping[str, Failure]:
        """A `Failure` for every mode of every part, by a name such as "3.open"."""
        failures = (
            Failure(part, mode, part.rate / len(part.type.modes))
            for part in self.parts.values()
            for mode in part.type.modes
        )
        return {failure.name: failure for failure in failures}

    def parts_list(self) -> Table:
        """Each part with its rate, its failure modes and its channel.

        Returns:
            A `Table`, with the rates ω per million hours. A star marks a rate that is assumed.

        Example:
            >>> from aerorel import lab2
            >>> lab2.example().system.parts_list()
            Part  Name            ω per 10⁶ h  Modes                               Channel
            1     Check valve     0.5          sticks shut, lets flow back, leaks  whole system
            2     Accumulator     0.5          loses its gas charge, leaks         whole system
            3     Solenoid valve  0.5          sticks shut, sticks open, leaks     whole system
            4     Cylinder        0.5          seizes, leaks                       whole system
            p     Pipe 8 m        0.08         leaks                               whole system
        """
        parts = sorted(self.parts.values(), key=lambda part: natural(part.id))
        rows = [
            [
                part.id,
                with_amount(part.name, part),
                per_million(part.rate, part.assumed),
                ", ".join(mode.description for mode in part.type.modes),
                part.channel,
            ]
            for part in parts
        ]
        assumed = dict.fromkeys(f"{noun(p)}, {p.assumed}" for p in parts if p.assumed)
        caption = f"* Assumed rates: {'; '.join(assumed)}." if assumed else ""
        return Table(["Part", "Name", "ω per 10⁶ h", "Modes", "Channel"], rows, caption)

    def draw(self, highlight: Collection[str] = ()) -> "Drawing":
        """The functional schematic: the parts, and the lines that join them.

        Args:
            highlight: The ids of parts to mark.

        Returns:
            A `Drawing`.

        Example:
            >>> from aerorel import lab2
            >>> lab2.example().system.draw(highlight=["3", "4"])
            Schematic: Speed brake
        """
        from aerorel.lab2.schematic import schematic

        return schematic(self).draw([highlight] if isinstance(highlight, str) else highlight)

    def __repr__(self) -> str:
        return f"System {self.number}: {self.name}" if self.number else self.name

    def _repr_html_(self) -> str:
        usual = f"Typical aircraft: {self.aircraft}, on a flight of {number(self.tau)} h."
        paragraphs = [*self.description.split("\n\n"), f"{usual} {DISCLAIMER}"]
        prose = "".join(f'<p style="max-width:56em">{text_html(text)}</p>' for text in paragraphs)
        return f"<p><b>{text_html(repr(self))}</b></p>{self.draw().html}{prose}"


def find_part(system: System, name: str) -> Part:
    if name not in system.parts:
        raise InputError(f"There is no part {name!r:.40}.{suggestion(name, system.parts)}")
    return system.parts[name]

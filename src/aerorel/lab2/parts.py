"""What a system is made of: its parts, the ways in which they fail, and the lines between them."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from aerorel.base.formatting import number
from aerorel.lab2.elements import MASKED, ElementType, Mode

FLUIDS = ("hydraulic", "air", "fuel", "oxidiser")
SUPPLIES = (*FLUIDS, "electrical")  # they carry power or matter, and stand ready
COMMANDS = ("mechanical", "signal")  # they are still until somebody gives a command
OUTLETS = ("return", "drain")
FEEDBACK = "feedback"
LINES = (*SUPPLIES, *COMMANDS, *OUTLETS, FEEDBACK)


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
    """A line of the schematic, as `System.connections` gives it.

    Attributes:
        start: The id of the part or the end that it leaves.
        end: The id of the one that it reaches.
        line: Its kind, such as "hydraulic" or "signal".

    Example:
        >>> from aerorel import lab2
        >>> lab2.rig_example().system.connections[0]
        Connection(start='supply', end='1', line='hydraulic')
    """

    start: str
    end: str
    line: str

"""An aircraft system: its hardware as drawn or as redesigned, and what can be done with it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from aerorel.base.formatting import Table, natural, number, text_html
from aerorel.errors import InputError, suggestion
from aerorel.lab2.elements import per_million
from aerorel.lab2.parts import Channel, Connection, Failure, Part, noun, with_amount
from aerorel.lab2.rig.circuit import Change, Circuit
from aerorel.lab2.rig.conditions import Condition
from aerorel.lab2.suppliers import MANUAL, supplied

if TYPE_CHECKING:
    from aerorel.lab2.rig.trial import Trial
    from aerorel.render.canvas import Drawing

DISCLAIMER = "A language model wrote this layout for teaching. It describes no certified aircraft."
Names = str | Collection[str]  # several, as a list or with spaces between them


@dataclass(frozen=True, eq=False, repr=False)
class System:
    """An aircraft system. `RigLab.system`, `systems` and `read_system` give one.

    A notebook shows it as its schematic and its description.

    Attributes:
        number: Its number on the assignment sheet.
        name: What it is called.
        russian: Its name in the manual.
        aircraft: The kind of aircraft that typically has it.
        tau: The typical flight time in hours.
        subsystem: The key of the row in `targets` that applies to it.
        description: How it works.
        channels: For the first edition: each `Channel`, by its name.
        supplier: The number of the supplier whose rates it has. Those of 1 are the manual's.
        design: The keys of the changes that have been made to it.

    Example:
        >>> from aerorel import lab2
        >>> brake = lab2.rig_example().system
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
    channels: Mapping[str, Channel]
    _circuit: Circuit
    _shipped: bool  # with the course, and not an instructor's own
    supplier: int = MANUAL
    design: tuple[str, ...] = ()

    @cached_property
    def parts(self) -> Mapping[str, Part]:
        """Each `Part`, by its id."""
        parts = self._circuit.parts_of(self.design)
        return {name: supplied(self.supplier, part) for name, part in parts.items()}

    @cached_property
    def ends(self) -> Mapping[str, str]:
        """The names of the supplies and loads outside it, by id. They never fail."""
        present = self._circuit.wiring_of(self.design).present
        return {name: label for name, label in self._circuit.ends.items() if present[name]}

    @cached_property
    def connections(self) -> Sequence[Connection]:
        """A `Connection` for each line of the schematic."""
        return [Connection(*link[:3]) for link in self._circuit.wiring_of(self.design).links]

    @property
    def layout(self) -> Mapping[tuple[str, ...], tuple[int, int]]:
        """The column and the row of each cell of the schematic, by the ids in the cell."""
        return self._circuit.layout

    @property
    def conditions(self) -> Mapping[str, Condition]:
        """Each failure `Condition`, by its letter. A system in format 1 has none."""
        return self._circuit.conditions

    @property
    def changes(self) -> Mapping[str, Change]:
        """Each `Change` to the hardware that is on offer, by its key."""
        return self._circuit.changes

    @cached_property
    def failures(self) -> Mapping[str, Failure]:
        """A `Failure` for every mode of every part, by a name such as "3.open"."""
        failures = (
            Failure(part, mode, part.rate / len(part.type.modes))
            for part in self.parts.values()
            for mode in part.type.modes
        )
        return {failure.name: failure for failure in failures}

    def test(self, failed: Names, design: Names | None = None) -> "Trial":
        """Put the system on the rig with some failures in it, and see what follows.

        The failures may come in any order, so the worst moment on the way counts.

        Args:
            failed: The modes, such as ["2.leak", "6a.open"].
            design: The keys of the changes to make first. None tests the system as it is.

        Returns:
            A `Trial`, which a notebook shows as the marked schematic with its explanation.

        Example:
            >>> from aerorel import lab2
            >>> brake = lab2.rig_example().system
            >>> brake.test(["1.shut"]).outcome, brake.test(["1.shut", "2.flat"]).outcome
            ('none', 'mission loss')
            >>> brake.test(["3.open"], design=["second-valve"]).outcome
            'none'
        """
        from aerorel.lab2.rig.trial import run

        return run(self if design is None else self.redesigned(design), failed)

    def redesigned(self, design: Names) -> "System":
        """The system with these changes made to the drawing, and no others.

        Args:
            design: The keys of the changes. With none, it is the system as drawn.

        Returns:
            A `System`.

        Example:
            >>> from aerorel import lab2
            >>> list(lab2.rig_example().system.redesigned(["second-valve", "no-accumulator"]).parts)
            ['1', '3', '4', 'p', 'v']
        """
        keys = read_names(design, "Give a design as a list of the keys of its changes.")
        for key in keys:
            if key not in self.changes:
                raise InputError(f"There is no change {key[:40]!r}.{suggestion(key, self.changes)}")
            change = self.changes[key]
            if missing := [other for other in change.needs if other not in keys]:
                raise InputError(f"The change {key!r} needs {missing[0]!r} as well.")
            if rivals := [other for other in change.excludes if other in keys]:
                raise InputError(f"The changes {key!r} and {rivals[0]!r} exclude each other.")
        ordered = tuple(key for key in self.changes if key in keys)
        return self if ordered == self.design else replace(self, design=ordered)

    def parts_list(self) -> Table:
        """Each part with its rate and its failure modes.

        Returns:
            A `Table`, with the rates per million hours. A star marks a rate that is assumed, and
            a dagger a part that the manual's list lacks.

        Example:
            >>> from aerorel import lab2
            >>> lab2.rig_example().system.parts_list().rows[2]
            ['3', 'Solenoid valve', '0.5', '0.1667', 'shut, open, leak']
        """
        parts = sorted(self.parts.values(), key=lambda part: natural(part.id))
        rows = [[p.id, with_amount(p.name, p), per_million(p.rate, p.assumed)] for p in parts]
        assumed = dict.fromkeys(f"{noun(p)}, {p.assumed}" for p in parts if p.assumed)
        notes = [f"* Assumed rates: {'; '.join(assumed)}."] if assumed else []
        if not self.conditions:
            header = ["Modes", "Channel"]
            for row, part in zip(rows, parts, strict=True):
                row += [", ".join(mode.description for mode in part.type.modes), part.channel]
        else:
            header = ["λ of a mode", "Modes"]
            for row, part in zip(rows, parts, strict=True):
                modes = [mode.name for mode in part.type.modes]
                row += [per_million(part.rate / len(modes), ""), ", ".join(modes)]
                row[1] += " †" if is_ours(self, part) else ""
            if any(is_ours(self, part) for part in parts):
                notes.append("† Added for this course: the manual's list lacks it.")
            if self.supplier != MANUAL:
                notes.append(f"The rates are those of supplier {self.supplier}.")
        return Table(["Part", "Name", "ω per 10⁶ h", *header], rows, " ".join(notes))

    def draw(self, highlight: Collection[str] = ()) -> "Drawing":
        """The principal schematic: the parts by their symbols, the lines between them, and a key.

        Args:
            highlight: The ids of parts to mark.

        Returns:
            A `Drawing`.

        Example:
            >>> from aerorel import lab2
            >>> lab2.rig_example().system.draw(highlight=["3", "4"])
            Schematic: Speed brake
        """
        from aerorel.lab2.schematic.sheet import Marks, draw

        names = [highlight] if isinstance(highlight, str) else highlight
        return draw(self, Marks({find_part(self, str(name)).id: "chosen" for name in names}))

    def __repr__(self) -> str:
        name = f"System {self.number}: {self.name}" if self.number else self.name
        return f"{name}, redesigned" if self.design else name

    def _repr_html_(self) -> str:
        usual = f"Typical aircraft: {self.aircraft}, on a flight of {number(self.tau)} h."
        usual += f" {DISCLAIMER}" if self._shipped else ""
        changes = [f"{self.changes[key]!r}. {self.changes[key].note}" for key in self.design]
        paragraphs = [*self.description.split("\n\n"), *changes, usual]
        prose = "".join(f'<p style="max-width:56em">{text_html(text)}</p>' for text in paragraphs)
        return f"<p><b>{text_html(repr(self))}</b></p>{self.draw().html}{prose}"


def require_rig(system: System) -> None:
    if not system.conditions:
        raise InputError(
            f"This copy of system {system.number} is in format 1, which has no failure conditions,"
            " so the rig cannot run it. lab2.systems() gives the course's systems in format 2."
        )


def is_ours(system: System, part: Part) -> bool:
    """The manual numbers its parts, so in the course's systems an id with no number is ours."""
    return system._shipped and bool(system.conditions) and part.number is None


def find_part(system: System, name: str) -> Part:
    if name not in system.parts:
        raise InputError(f"There is no part {name!r:.40}.{suggestion(name, system.parts)}")
    return system.parts[name]


def read_names(names: object, complaint: str) -> list[str]:
    words = names.replace(",", " ").split() if isinstance(names, str) else names
    if not isinstance(words, Iterable):
        raise InputError(complaint)
    listed = list(words)
    if not all(isinstance(word, str) for word in listed):
        raise InputError(complaint)
    return list(dict.fromkeys(word.strip() for word in listed))

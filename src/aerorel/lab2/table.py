"""The failure-mode table: for each mode, its effect on the system and the outcome of the flight."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from aerorel import limits
from aerorel.base.formatting import Table, listing
from aerorel.errors import InputError, suggestion
from aerorel.lab2.outcomes import gravity, read_outcome
from aerorel.lab2.parts import Failure
from aerorel.lab2.system import System

EFFECT_CHARACTERS = 80


class Entry(NamedTuple):
    """What the failure-mode table says of one mode, as `Lab.rows` gives it.

    Attributes:
        effect: What the failure does to the system, in lower case.
        outcome: How the flight ends if nothing else fails.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.example()
        >>> demo.fill("3.open", "Brake comes out", "accident")
        >>> demo.rows["3.open"]
        Entry(effect='brake comes out', outcome='accident')
    """

    effect: str
    outcome: str


Rows = Mapping[str, Entry]  # those filled in, by mode


def select(system: System, rows: str | Collection[str]) -> list[str]:
    """The modes that words such as "3a.leak", "3a", "3.leak", "leak" or a channel stand for."""
    if isinstance(rows, str):
        rows = [rows] if rows in system.channels else rows.replace(",", " ").split()
    chosen = []
    for word in map(str, rows):
        names = [name for name, failure in system.failures.items() if word in _words_for(failure)]
        if not names:
            known = suggestion(word, [*system.failures, *system.channels])
            raise InputError(f"No row of the table is called {word[:40]!r}.{known}")
        chosen += names
    return list(dict.fromkeys(chosen))


def _words_for(failure: Failure) -> list[str]:
    part, mode = failure.part, failure.mode.name
    groups = [str(group) for group in (part.id, part.number, part.channel) if group]
    return [mode, *groups] + [f"{group}.{mode}" for group in groups]


def read_effect(text: object) -> str:
    """An effect in lower case with single spaces, so that like effects are grouped together."""
    if not isinstance(text, str) or not (effect := " ".join(text.replace('"', " ").split())):
        raise InputError("Say in a few words what the failure does to the system.")
    limits.check(len(effect), EFFECT_CHARACTERS, "characters in an effect")
    if not effect.isprintable() or "\\" in effect:
        raise InputError("Write the effect in plain words.")
    return effect.lower()


def read_rows(system: System, answer: object) -> dict[str, Entry]:
    """The rows of a recorded table, in the system's order."""
    if not isinstance(answer, dict):
        raise InputError("The table is not filled in yet. Use the panel, or lab.fill().")
    for name, entry in answer.items():
        if name not in system.failures:
            raise InputError(f"The table has a row {name!r:.40}, and this system has no such mode.")
        if not isinstance(entry, list | tuple) or len(entry) != 2:
            raise InputError(f"Row {name} needs an effect and an outcome.")
    return {
        name: Entry(read_effect(answer[name][0]), read_outcome(answer[name][1]))
        for name in system.failures
        if name in answer
    }


def as_answer(rows: Rows) -> dict[str, list[str]]:
    return {name: list(entry) for name, entry in rows.items()}


def by_effect(rows: Rows) -> dict[str, list[str]]:
    modes: dict[str, list[str]] = {}
    for name, entry in rows.items():
        modes.setdefault(entry.effect, []).append(name)
    return modes


def clash(rows: Rows) -> str:
    """A sentence on two rows with one effect and different outcomes, or nothing."""
    for effect, (first, *others) in by_effect(rows).items():
        for other in others:
            if rows[other].outcome != rows[first].outcome:
                return (
                    f"{first} and {other} have the same effect, {effect!r}, yet different outcomes."
                    " Change an outcome, or tell the two effects apart."
                )
    return ""


def summary(system: System, rows: Rows) -> Table:
    """The rows gathered by effect, the gravest first, each with the sum of its rates."""
    groups: dict[Entry, list[str]] = {}
    for name, entry in sorted(rows.items(), key=lambda row: -gravity(row[1].outcome)):
        groups.setdefault(entry, []).append(name)
    lines = [
        [", ".join(names), effect, outcome, sum(system.failures[name].rate for name in names)]
        for (effect, outcome), names in groups.items()
    ]
    return Table(["Modes", "Effect on the system", "Outcome, if alone", "Σλ per hour"], lines)


def some(names: list[str]) -> str:
    """The first few names, for a hint."""
    return listing(names if len(names) <= 5 else [*names[:4], f"{len(names) - 4} more"])

"""What a student predicts before it is shown: the conditions' classes, and the table's rows."""

import math
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from aerorel.answers.verdict import Verdict
from aerorel.base.formatting import Table, listing
from aerorel.errors import InputError, latinised
from aerorel.lab2.notation import Groups
from aerorel.lab2.outcomes import NONE, gravity, read_outcome
from aerorel.lab2.rig.circuit import Row
from aerorel.lab2.rig.survey import single_conditions
from aerorel.lab2.system import System
from aerorel.lab2.table import read_effect, some

_BLANK = ("", None)  # a record has None for empty text
# The words that change places in the effect of a row's twin on the other side.
_SIDES = [("left", "right"), ("first", "second"), ("лев", "прав")]


class Prediction(NamedTuple):
    """What the failure-mode table says in one row, as `RigLab.rows` gives it.

    Attributes:
        effect: What the failure does to the system, in your words and in lower case, or "".
        condition: The letter of the gravest failure condition that it brings alone, or "none". It
            is "" while the row is not filled in.
        first: What `condition` was when the rig first ran the row.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.rig_example()
        >>> demo.fill("3.open", "Brake out", "A")
        >>> demo.fill("3.open", "Brake out", "B")
        >>> demo.rows["3.open"]
        Prediction(effect='brake out', condition='B', first='A')
    """

    effect: str = ""
    condition: str = ""
    first: str = ""


Predictions = Mapping[str, Prediction]  # by each row's first mode


def table_rows(system: System) -> Mapping[str, Row]:
    """By the first mode of each."""
    return system._circuit.rows


def asked_rows(system: System) -> list[str]:
    return [name for name in table_rows(system) if name not in system._circuit.given]


def row_of(system: System, mode: str) -> str | None:
    """The row that a mode is in. One that only a change brings is in none."""
    rows = table_rows(system).items()
    return next((name for name, row in rows if mode in row.modes + row.mirrored), None)


def right_conditions(system: System, mode: str) -> list[str]:
    """The gravest conditions that a mode brings alone. Any one of them is a right answer."""
    letters = single_conditions(system._circuit)[mode]
    grades = {letter: gravity(system.conditions[letter].outcome) for letter in letters}
    return [letter for letter in letters if grades[letter] == max(grades.values())] or [NONE]


def read_condition(system: System, given: object) -> str:
    word = given.strip() if isinstance(given, str) else ""
    if word.casefold() in (NONE, "нет", "-", "–"):
        return NONE
    if (letter := latinised(word.upper())) not in system.conditions:
        letters = listing(system.conditions, "or")
        raise InputError(f'{given!r:.40} is not a failure condition. Give {letters}, or "none".')
    return letter


def read_prediction(system: System, name: str, entry: object) -> Prediction:
    if name not in table_rows(system):
        raise InputError(f"This system's table has no row {name!r:.40}.")
    if not isinstance(entry, list | tuple) or len(entry) != len(Prediction._fields):
        raise InputError(f"Row {name} needs an effect, a condition and a first prediction.")
    effect, *conditions = entry
    return Prediction(
        "" if effect in _BLANK else read_effect(effect),
        *("" if given in _BLANK else read_condition(system, given) for given in conditions),
    )


def read_table(system: System, answer: object) -> dict[str, Prediction]:
    """Every row, with the designers' own filled in."""
    if not isinstance(answer, dict):
        raise InputError("Fill in the table in its panel, or with lab.fill().")
    rows = dict.fromkeys(table_rows(system), Prediction())
    rows |= {name: read_prediction(system, name, entry) for name, entry in answer.items()}
    for name, effect in system._circuit.given.items():
        condition = right_conditions(system, name)[0]
        rows[name] = Prediction(effect, condition, condition)
    return rows


def as_answer(system: System, rows: Predictions) -> dict[str, list[str]]:
    return {name: list(rows[name]) for name in asked_rows(system) if any(rows[name])}


def mirrored(effect: str, row: Row) -> str:
    """The effect as it reads for the twins: "left brake lost" becomes "right brake lost"."""
    parts = [[name.partition(".")[0].lower() for name in side] for side in row]
    swaps = dict([*_SIDES, *zip(*parts, strict=False)])
    swaps |= {other: one for one, other in swaps.items()}
    words = "|".join(word + (r"\b" if word.isascii() else "(?=[ыоау][йяемгю])") for word in swaps)
    return re.sub(rf"\b({words})", lambda found: swaps[found[0]], effect)


def by_mode(system: System, rows: Predictions) -> dict[str, Prediction]:
    modes: dict[str, Prediction] = {}
    for name, row in table_rows(system).items():
        modes |= dict.fromkeys(row.modes, rows[name])
        if row.mirrored:
            twin = rows[name]._replace(effect=mirrored(rows[name].effect, row))
            modes |= dict.fromkeys(row.mirrored, twin)
    return modes


def groups(system: System, rows: Predictions) -> Groups:
    """What a scheme may name besides modes: an effect, a condition's letter, or a whole part.

    `system` may be redesigned, and the modes that it has lost then drop out.
    """
    named: dict[str, list[str]] = {letter: [] for letter in system.conditions}
    for mode, (effect, condition, _) in by_mode(system, rows).items():
        for name in {effect, condition} - {"", NONE}:
            named.setdefault(name, []).extend([mode] if mode in system.failures else [])
    parts = system.parts.values()
    return named | {p.id: [f"{p.id}.{mode.name}" for mode in p.type.modes] for p in parts}


def summary(system: System, rows: Predictions) -> Table:
    """The modes gathered by condition and effect, the gravest first, with the sums of the rates."""
    gathered: dict[tuple[str, str], list[str]] = {}
    for mode, (effect, condition, _) in by_mode(system, rows).items():
        if condition:
            gathered.setdefault((condition, effect), []).append(mode)
    outcomes = {NONE: NONE} | {letter: c.outcome for letter, c in system.conditions.items()}
    lines = []
    for condition, effect in sorted(gathered, key=lambda k: (-gravity(outcomes[k[0]]), k[0])):
        modes = gathered[condition, effect]
        rate = math.fsum(system.failures[mode].rate for mode in modes)
        letter = "–" if condition == NONE else condition
        lines.append([", ".join(modes), effect or "–", letter, outcomes[condition], rate])
    header = ["Modes", "Effect on the system", "Condition", "Outcome, if alone", "Σλ per hour"]
    return Table(header, lines)


def check_table(system: System, answer: object) -> Verdict:
    rows, asked = read_table(system, answer), asked_rows(system)
    right = {name: right_conditions(system, name) for name in asked}
    empty = [name for name in asked if not rows[name].condition]
    differing = [name for name in asked if rows[name].condition not in ("", *right[name])]
    if len(empty) == len(asked) > 0:
        return Verdict("blank")
    if not empty and not differing:
        return Verdict("correct", "Every row agrees with the rig.")
    agreeing = len(asked) - len(empty) - len(differing)
    hint = f"{agreeing} of {len(asked)} rows agree with the rig."
    if differing:
        hint += f" The rig gives something else for {some(differing)}."
    if empty:
        hint += f" Nothing is predicted yet for {some(empty)}."
    slip = "table differs from the rig" if differing else "table incomplete"
    return Verdict("wrong", hint, slip, credit=_beyond_guessing(agreeing, list(right.values())))


def first_predictions(system: System, answer: object) -> tuple[int, int, int]:
    """How many were right, out of how many rows, and what one answer for every row would get."""
    rows, asked = read_table(system, answer), asked_rows(system)
    right = [right_conditions(system, name) for name in asked]
    count = sum(rows[name].first in own for name, own in zip(asked, right, strict=True))
    return count, len(asked), _best_guess(right)


def read_classes(system: System, answer: object) -> dict[str, str]:
    if not isinstance(answer, Mapping):
        raise InputError('Give each condition its class, as in {"A": "accident"}.')
    classes = {read_condition(system, key): read_outcome(word) for key, word in answer.items()}
    if missing := [letter for letter in system.conditions if classes.get(letter, NONE) == NONE]:
        raise InputError(f"Choose a class for {listing(missing)} too.")
    return {letter: classes[letter] for letter in system.conditions}


def check_classes(system: System, answer: object) -> Verdict:
    """Whether lives are lost with the aircraft is often a guess, so either answer earns alike."""
    classes, conditions = read_classes(system, answer), system.conditions.values()
    grave = ["accident", "catastrophe"]
    right = [grave if c.outcome in grave else [c.outcome] for c in conditions]
    near = sum(own in good for own, good in zip(classes.values(), right, strict=True))
    hint = f"{near} of your {len(classes)} classes count as right. Go on with the course's."
    return Verdict("done", hint, credit=_beyond_guessing(near, right))


def _best_guess(right: Sequence[Collection[str]]) -> int:
    return max(Counter(answer for answers in right for answer in answers).values(), default=0)


def _beyond_guessing(count: int, right: Sequence[Collection[str]]) -> float:
    """The share earned by so many right answers, if one answer for all of them earns nothing."""
    if count == len(right):
        return 1.0
    guessed = _best_guess(right)
    return round((count - guessed) / (len(right) - guessed), 2) if count > guessed else 0.0

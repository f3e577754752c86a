"""The first edition's reference analyses: one right table, pair of schemes and design each."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from aerorel.answers.paper import Answers
from aerorel.base.files import check_format, read_toml
from aerorel.base.formatting import Table, listing, natural, number
from aerorel.errors import InputError
from aerorel.lab2 import table
from aerorel.lab2.files.entries import one_of
from aerorel.lab2.files.systems import numbered, stamp
from aerorel.lab2.first_edition.design import Design, read_design
from aerorel.lab2.first_edition.lab import Lab
from aerorel.lab2.first_edition.questions import PLACES
from aerorel.lab2.first_edition.schemes import check_against, read_scheme
from aerorel.lab2.first_edition.search import NoDesignError
from aerorel.lab2.first_edition.study import Assessment, Study
from aerorel.lab2.outcomes import read_chosen, read_outcome
from aerorel.lab2.parts import noun
from aerorel.lab2.system import System
from aerorel.lab2.table import Rows
from aerorel.scheme.model import Scheme

FORMAT = 1
_ENTRIES = ("format", "aircraft", "lesson", "schemes", "effects", "design")


@dataclass(frozen=True, eq=False, repr=False)
class Reference:
    """The first edition's reference analysis of one system, as `find` gives it.

    Attributes:
        system: The `System` that it analyses.
        aircraft: A model answer on the aircraft and its flight.
        lesson: What the redesign shows, for the conclusion.
        rows: The failure-mode table: an `Entry` for each mode.
        reasons: The reasoning for each row, by mode.
        notation: Both schemes as the file writes them, by outcome, with the graver first.
        schemes: The same, each as a `Scheme`.
        design: The file's `Design`, right-sized for the typical flight and the manual's targets,
            or None if it has none.

    Example:
        >>> # This works only in the instructor's clone, which has solutions/lab2.
        >>> from aerorel import lab2
        >>> demo = lab2.Lab("", 1)
        >>> analysis = lab2.reference.find(demo, "solutions/lab2")
        >>> analysis.system
        System 1: Hydraulic wheel brakes
    """

    system: System
    aircraft: str
    lesson: str
    rows: Rows
    reasons: Mapping[str, str]
    notation: Mapping[str, str]
    schemes: Mapping[str, Scheme]
    design: Design | None

    def table(self) -> Table:
        """The failure-mode table with its reasoning.

        Returns:
            A `Table` with a row for each mode.

        Example:
            >>> # This works only in the instructor's clone, which has solutions/lab2.
            >>> from aerorel import lab2
            >>> demo = lab2.Lab("", 1)
            >>> analysis = lab2.reference.find(demo, "solutions/lab2")
            >>> analysis.table().header
            ['Mode', 'Effect on the system', 'Outcome, if alone', 'Reasoning']
        """
        rows = [[name, *entry, self.reasons[name]] for name, entry in self.rows.items()]
        return Table(["Mode", "Effect on the system", "Outcome, if alone", "Reasoning"], rows)

    def study(self, lab: Lab) -> Study:
        """Both reference schemes, to assess any design by.

        Args:
            lab: The `Lab` whose flight time and targets apply.

        Returns:
            A `Study`.

        Example:
            >>> # This works only in the instructor's clone, which has solutions/lab2.
            >>> from aerorel import lab2
            >>> demo = lab2.Lab("", 1)
            >>> analysis = lab2.reference.find(demo, "solutions/lab2")
            >>> study = analysis.study(demo)
            >>> study.tau
            2.0
        """
        return Study(self.system, self.schemes, {o: lab.targets[o] for o in self.schemes}, lab.tau)

    def right_sized(self, lab: Lab) -> Assessment:
        """A right-sized design: the file's if that one is, or else the one with the fewest units.

        Args:
            lab: The `Lab` whose flight time and targets apply.

        Returns:
            That design's `Assessment`. If there is no such design, it raises `NoDesignError`.

        Example:
            >>> # This works only in the instructor's clone, which has solutions/lab2.
            >>> from aerorel import lab2
            >>> demo = lab2.Lab("", 1)
            >>> analysis = lab2.reference.find(demo, "solutions/lab2")
            >>> analysis.right_sized(demo).verdict
            'right-sized'
        """
        study = self.study(lab)
        stored = None if self.design is None else study.assess(self.design)
        return stored if stored and stored.verdict == "right-sized" else study.best()

    def __repr__(self) -> str:
        return f"Reference analysis of {self.system!r}"


def find(lab: Lab, folder: str | Path) -> Reference | None:
    """The reference analysis of a system, for a lab of the first edition.

    Args:
        lab: The `Lab`, which sets the system, the flight time and the targets.
        folder: Where the reference analyses are, such as "solutions/lab2".

    Returns:
        A `Reference`, or None if the folder has none for that system.

    Example:
        >>> # This works only in the instructor's clone, which has solutions/lab2.
        >>> from aerorel import lab2
        >>> lab2.reference.find(lab2.Lab("", 1), "solutions/lab2")
        Reference analysis of System 1: Hydraulic wheel brakes
    """
    if not isinstance(lab, Lab):
        raise InputError("Only the first edition has reference analyses. The rig replaces them.")
    path = numbered(Path(folder)).get(lab.system.number)
    return _read(lab.system, path.absolute(), stamp(path)) if path else None


def model_answers(lab: Lab, folder: str | Path) -> dict[str, object]:
    if (reference := find(lab, folder)) is None:
        raise InputError(_none(lab))
    drawn, final = reference.study(lab).assess(), reference.right_sized(lab)
    answers: dict[str, object] = {
        "aircraft": f"{reference.aircraft} The flight lasts {number(lab.tau)} h.",
        "table": table.as_answer(reference.rows),
        "outcomes": list(reference.schemes),
    }
    for place, outcome in zip(PLACES, reference.schemes, strict=True):
        answers[f"scheme_{place}"] = reference.notation[outcome]
        answers[f"mtbf_{place}"] = drawn.method_mtbf(outcome)
        answers[f"reliability_{place}"] = drawn.method_reliability(outcome)
        answers[f"meets_{place}"] = "yes" if drawn.meets(outcome) else "no"
    figures = "; ".join(
        f"for {outcome}, T goes from {number(drawn.method_mtbf(outcome), 3)} h to"
        f" {number(final.method_mtbf(outcome), 3)} h against {number(lab.targets[outcome])} h"
        for outcome in reference.schemes
    )
    answers["design"] = final.design.as_answer()
    answers["conclusion"] = (
        f"As drawn, the system is {drawn.verdict}. {reference.lesson} The right-sized design:"
        f" {final.design!r}. Units added: {number(final.added)}. With it, {figures}."
    )
    return answers


def key(lab: Lab, folder: str | Path) -> dict[str, str | float]:
    system = lab.system
    row: dict[str, str | float] = {"system": system.number, "name": system.name, "tau": lab.tau}
    try:
        if (reference := find(lab, folder)) is None:
            return {**row, "note": _none(lab)}
    except InputError as error:
        return {**row, "note": str(error)}
    drawn = reference.study(lab).assess()
    for place, outcome in zip(PLACES, reference.schemes, strict=True):
        row[f"outcome_{place}"] = outcome
        row[f"scheme_{place}"] = reference.notation[outcome]
        row[f"reliability_{place}"] = drawn.method_reliability(outcome)
        row[f"unreliability_{place}"] = drawn.method_rate(outcome) * lab.tau
        row[f"mtbf_{place}"] = drawn.method_mtbf(outcome)
        row[f"target_{place}"] = lab.targets[outcome]
    row["verdict"] = drawn.verdict
    try:
        final = reference.right_sized(lab)
    except NoDesignError as error:
        return {**row, "note": str(error)}
    return {**row, "design": repr(final.design), "units_added": final.added}


def differences(lab: Lab, answers: Answers, folder: str | Path) -> list[str]:
    """Where a first-edition analysis departs from the reference. It is not for the student.

    Args:
        lab: The `Lab`, which sets the system, the flight time and the targets.
        answers: The student's answers as plain data, by question.
        folder: Where the reference analyses are, such as "solutions/lab2".

    Returns:
        A sentence on each departure in the table, the outcomes and the schemes. For a scheme, it
        gives a failure case that tells the two apart.

    Example:
        >>> # This works only in the instructor's clone, which has solutions/lab2.
        >>> from aerorel import lab2
        >>> demo = lab2.Lab("", 1)
        >>> answers = lab2.reference.model_answers(demo, "solutions/lab2")
        >>> lab2.reference.differences(demo, answers, "solutions/lab2")
        []
    """
    try:
        if (reference := find(lab, folder)) is None:
            return [_none(lab)]
    except InputError as error:
        return [f"The reference cannot be used: {error}"]
    found: list[str] = []
    with suppress(InputError):  # the verdicts report what cannot be read
        found += _row_differences(lab.judge.rows(answers), reference)
    with suppress(InputError):
        chosen = read_chosen(answers.get("outcomes"))
        if chosen != tuple(reference.schemes):
            found.append(
                f"The student studies {listing(chosen)}, and the reference"
                f" {listing(reference.schemes)}."
            )
        for place, outcome in zip(PLACES, chosen, strict=True):
            with suppress(InputError):
                if outcome in reference.schemes:
                    own = lab.judge.scheme(place, answers)
                    found += _scheme_differences(reference, outcome, own)
    return found


def _row_differences(rows: Rows, reference: Reference) -> Iterator[str]:
    groups: dict[tuple[table.Entry, str, str], list[str]] = {}
    for name, entry in rows.items():
        if entry.outcome != (right := reference.rows[name].outcome):
            groups.setdefault((entry, right, reference.reasons[name]), []).append(name)
    for (entry, right, reason), names in groups.items():
        yield (
            f"Table, {listing(names)}: the student has {entry.outcome} ({entry.effect}), and the"
            f" reference {right}. {reason}"
        )


def _scheme_differences(reference: Reference, outcome: str, own: Scheme) -> Iterator[str]:
    right = reference.schemes[outcome]
    if own is not right and (failed := own.counterexample(right)) is not None:
        failures = [reference.system.failures[name] for name in sorted(failed, key=natural)]
        case = listing(f"{f.name} ({noun(f.part)} {f.mode.description})" for f in failures)
        if own.survives(failed & own.elements.keys()):
            works, fails = "the student's scheme", "the reference"
        else:
            works, fails = "the reference", "the student's scheme"
        yield f"Scheme for {outcome}: with only {case}, {fails} fails and {works} does not."


def _none(lab: Lab) -> str:
    return f"There is no reference analysis of system {lab.system.number}."


@lru_cache(maxsize=128)
def _read(system: System, path: Path, _stamp: object) -> Reference:
    data = read_toml(path)
    check_format(data.get("format", 1), FORMAT, path.name)
    try:
        for name in data:
            one_of(name, _ENTRIES, "an entry of a reference")
        rows, reasons = _rows(system, _table(data, "effects"))
        written = _table(data, "schemes")
        texts = {read_outcome(name): _text(written, name) for name in written}
        notation = {outcome: texts[outcome] for outcome in read_chosen(list(written))}
        schemes = {outcome: read_scheme(system, text, rows) for outcome, text in notation.items()}
        for outcome, scheme in schemes.items():
            if not (verdict := check_against(scheme, outcome, rows)).correct:
                raise InputError(verdict.hint)
        design = read_design(system, data["design"]) if "design" in data else None
        aircraft, lesson = _text(data, "aircraft"), _text(data, "lesson")
        return Reference(system, aircraft, lesson, rows, reasons, notation, schemes, design)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _rows(system: System, effects: Mapping[str, object]) -> tuple[Rows, dict[str, str]]:
    answer, reasons = {}, {}
    for effect in effects:
        lines = _table(effects, effect)
        outcome = lines.pop("outcome", "")
        for modes in lines:
            for name in table.select(system, modes):
                if name in answer:
                    raise InputError(f"{name} has two rows.")
                answer[name], reasons[name] = [effect, outcome], _text(lines, modes)
    if missing := [name for name in system.failures if name not in answer]:
        raise InputError(f"The table has no row for {table.some(missing)}.")
    return table.read_rows(system, answer), reasons


def _table(data: Mapping[str, object], name: str) -> dict[str, object]:
    if not isinstance(value := data.get(name), dict):
        raise InputError(f"{name!r} must be a table.")
    return dict(value)


def _text(data: Mapping[str, object], name: str) -> str:
    if not isinstance(value := data.get(name, ""), str):
        raise InputError(f'{name!r} must be text, and a key with a dot in it needs "quotes".')
    return " ".join(value.split())

"""The reference analyses in solutions/lab2/, for the instructor. docs/lab2.md has their format."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from aerorel.answers.paper import Answers
from aerorel.base.files import check_format, read_toml
from aerorel.base.formatting import Table, listing, natural, number
from aerorel.errors import InputError, suggestion
from aerorel.lab2 import table
from aerorel.lab2.design import Design, read_design
from aerorel.lab2.lab import Lab
from aerorel.lab2.outcomes import read_chosen, read_outcome
from aerorel.lab2.questions import PLACES
from aerorel.lab2.schemes import check_against, read_scheme
from aerorel.lab2.search import NoDesignError
from aerorel.lab2.study import Assessment, Study
from aerorel.lab2.system import System
from aerorel.lab2.system_files import numbered
from aerorel.scheme.model import Scheme

__all__ = ["Reference", "differences", "find", "key", "model_answers"]

FORMAT = 1
_ENTRIES = ("format", "aircraft", "lesson", "schemes", "effects", "design")


@dataclass(frozen=True, eq=False, repr=False)
class Reference:
    system: System
    aircraft: str
    lesson: str  # what the redesign shows, for the conclusion
    rows: table.Rows
    reasons: Mapping[str, str]  # by mode
    notation: Mapping[str, str]  # by outcome, the graver first
    schemes: Mapping[str, Scheme]
    design: Design | None  # right-sized for the typical flight and the manual's targets

    def table(self) -> Table:
        """Every row with its line of reasoning."""
        rows = [[name, *entry, self.reasons[name]] for name, entry in self.rows.items()]
        return Table(["Mode", "Effect on the system", "Outcome, if alone", "Reasoning"], rows)

    def study(self, lab: Lab) -> Study:
        """Both schemes, under the lab's flight time and targets."""
        return Study(self.system, self.schemes, {o: lab.targets[o] for o in self.schemes}, lab.tau)

    def right_sized(self, lab: Lab) -> Assessment:
        """The file's design if it is right-sized for this lab, else the one with fewest units."""
        study = self.study(lab)
        stored = None if self.design is None else study.assess(self.design)
        return stored if stored and stored.verdict == "right-sized" else study.best()

    def __repr__(self) -> str:
        return f"Reference analysis of {self.system!r}"


def find(lab: Lab, folder: str | Path) -> Reference | None:
    """The reference analysis of the lab's system, if the folder has one."""
    path = numbered(Path(folder)).get(lab.system.number)
    if path is None:
        return None
    status = path.stat()
    return _read(lab.system, path.absolute(), (status.st_mtime_ns, status.st_size))


def model_answers(lab: Lab, folder: str | Path) -> dict[str, Any]:
    """A right answer to every question, as plain data."""
    if (reference := find(lab, folder)) is None:
        raise InputError(_none(lab))
    drawn, final = reference.study(lab).assess(), reference.right_sized(lab)
    answers: dict[str, Any] = {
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
    """One row of the answer key. Without a reference, it has only the task and a note."""
    row: dict[str, str | float] = {
        "system": lab.system.number,
        "name": lab.system.name,
        "tau": lab.tau,
    }
    try:
        if (reference := find(lab, folder)) is None:
            raise InputError(_none(lab))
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
    """Where a student's analysis departs from the reference. Not for the student's eyes."""
    try:
        if (reference := find(lab, folder)) is None:
            return [_none(lab)]
    except InputError as error:
        return [f"The reference cannot be used: {error}"]
    found: list[str] = []
    with suppress(InputError):  # the verdicts report what cannot be read
        found += _row_differences(lab._marker.rows(answers), reference)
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
                    own = lab._marker.scheme(place, answers)
                    found += _scheme_differences(reference, outcome, own)
    return found


def _row_differences(rows: table.Rows, reference: Reference) -> Iterator[str]:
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
        case = listing(f"{f.name} ({f.part.noun} {f.mode.description})" for f in failures)
        sides = ("the student's scheme", "the reference")
        works, fails = sides if own.survives(failed & own.elements.keys()) else sides[::-1]
        yield f"Scheme for {outcome}: with only {case}, {fails} fails and {works} does not."


def _none(lab: Lab) -> str:
    return f"There is no reference analysis of system {lab.system.number}."


@lru_cache(maxsize=128)
def _read(system: System, path: Path, _stamp: object) -> Reference:
    data = read_toml(path)
    check_format(data.get("format", 1), FORMAT, path.name)
    try:
        for name in data.keys() - set(_ENTRIES):
            raise InputError(
                f"{name!r} is not an entry of a reference.{suggestion(name, _ENTRIES)}"
            )
        rows, reasons = _rows(system, _entry(data, "effects", dict))
        written = _entry(data, "schemes", dict)
        texts = {read_outcome(name): _entry(written, name, str) for name in written}
        notation = {outcome: texts[outcome] for outcome in read_chosen(list(written))}
        schemes = {outcome: read_scheme(system, text, rows) for outcome, text in notation.items()}
        for outcome, scheme in schemes.items():
            if not (verdict := check_against(scheme, outcome, rows)).correct:
                raise InputError(verdict.hint)
        design = read_design(system, data["design"]) if "design" in data else None
        prose = (_entry({name: "", **data}, name, str) for name in ("aircraft", "lesson"))
        return Reference(system, next(prose), next(prose), rows, reasons, notation, schemes, design)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _rows(system: System, effects: Mapping[str, Any]) -> tuple[table.Rows, dict[str, str]]:
    answer, reasons = {}, {}
    for effect in effects:
        lines = dict(_entry(effects, effect, dict))
        outcome = lines.pop("outcome", "")
        for modes in lines:
            for name in system.select(modes):
                if name in answer:
                    raise InputError(f"{name} has two rows.")
                answer[name], reasons[name] = [effect, outcome], _entry(lines, modes, str)
    if missing := [name for name in system.failures if name not in answer]:
        raise InputError(f"The table has no row for {table.some(missing)}.")
    return table.read_rows(system, answer), reasons


def _entry(data: Mapping[str, Any], name: str, kind: type) -> Any:
    if not isinstance(value := data.get(name), kind):
        wanted = 'text, and a key with a dot in it needs "quotes"' if kind is str else "a table"
        raise InputError(f"{name!r} must be {wanted}.")
    return " ".join(value.split()) if isinstance(value, str) else value

"""What goes into a student's printed report of Lab 2, in either edition."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from aerorel.answers.paper import TooEarlyError
from aerorel.answers.report import Asked, Part, Section
from aerorel.base.formatting import Table, listing, number
from aerorel.errors import InputError
from aerorel.lab2 import predictions, table
from aerorel.lab2.first_edition.design import read_design
from aerorel.lab2.first_edition.lab import Lab
from aerorel.lab2.first_edition.questions import PLACES
from aerorel.lab2.first_edition.study import Report
from aerorel.lab2.lab import RigLab
from aerorel.lab2.system import DISCLAIMER

_AIRCRAFT = (
    "State the aircraft, its task and its flight time. What becomes of the flight if this system"
    " fails altogether, and if it acts with no command?"
)
_CONCLUSION = (
    "Write to the designers, in five to ten sentences. Was the system short or over-built, and"
    " because of which failures? What did you change, and why? Which change looked useful and was"
    " not? Which assumption of the rig would you check first on the real aircraft?"
)
_FIRST_CONCLUSION = (
    "Write to the designers, in five to ten sentences. Was the system short or over-built, and"
    " because of which failures? What did you change, and why that kind of redundancy? Where did"
    " helping one outcome hurt the other? Which assumption of the model would you check first on"
    " the real aircraft?"
)
_TABLE = "What each failure brings if nothing else fails"


def sections(lab: Lab | RigLab) -> Iterator[Section]:
    system = lab.system
    task = (
        f"Analyse this system for a flight of τ = {number(lab.tau)} h, compare it with the targets,"
        " and redesign it until it is right-sized."
    )
    targets = Table(["Outcome", "Target: least T, h"], list(lab.targets.items()))
    origin = [DISCLAIMER] if system._shipped else []
    yield Section(repr(system), [task, targets, system.draw(), system.description, *origin])
    yield Section("Parts", [system.parts_list()])
    yield Section("The aircraft", [Asked("aircraft", _AIRCRAFT)])
    yield from _on_the_rig(lab) if isinstance(lab, RigLab) else _first_edition(lab)


def _figures(place: int) -> list[Asked]:
    return [
        Asked(f"mtbf_{place}", "Mean time between failures T, in hours"),
        Asked(f"reliability_{place}", "Reliability P for one flight"),
        Asked(f"meets_{place}", "Is T at least the target?"),
    ]


def _for(lab: Lab | RigLab, outcome: str) -> str:
    return f" for {outcome}, whose target is T = {number(lab.targets[outcome])} h"


def _one_line(scheme: object) -> str:
    return " ".join(str(scheme).split())


def _on_the_rig(lab: RigLab) -> Iterator[Section]:
    conditions = Table(["Failure condition"], [[repr(c)] for c in lab.system.conditions.values()])
    given = [] if lab.work.classes() else [conditions]
    classes = Asked("classes", "How the flight ends in each", partial(_classes, lab), given)
    yield Section("Failure conditions", [classes])
    yield Section("Failure-mode table", [Asked("table", _TABLE, partial(_table, lab))])
    for place in PLACES:
        yield Section(f"Scheme {place}", [_asked_scheme(lab, f"scheme_{place}"), *_figures(place)])
    yield Section("Redesign", [Asked("design", "The improved system", partial(_design, lab))])
    new_mtbf = Asked("new_mtbf", "Mean time between failures T, in hours")
    yield Section("Scheme of the improved system", [_asked_scheme(lab, "new_scheme"), new_mtbf])
    yield Section("Conclusion", [Asked("conclusion", _CONCLUSION)])


def _classes(lab: RigLab, answer: object) -> list[Part]:
    own = predictions.read_classes(lab.system, answer)
    rows = [[repr(c), own[letter], c.outcome] for letter, c in lab.system.conditions.items()]
    return [Table(["Failure condition", "My class", "The course's class"], rows)]


def _table(lab: RigLab, answer: object) -> list[Part]:
    rows = predictions.read_table(lab.system, answer)
    summary = predictions.summary(lab.system, rows)
    if not lab.work.classes():  # the outcomes, and their order, would give the classes away
        lines = sorted(([*row[:3], *row[4:]] for row in summary.rows), key=lambda row: str(row[2]))
        summary = Table([*summary.header[:3], *summary.header[4:]], lines)
    return [summary, *_not_filled([name for name, row in rows.items() if not row.condition])]


def _not_filled(rows: list[str]) -> list[str]:
    return [f"These rows are not filled in: {listing(rows)}."] if rows else []


def _asked_scheme(lab: RigLab, name: str) -> Asked:
    wording = "The structural scheme"
    with suppress(InputError):
        if lab.work.classes():  # the lab names the outcome only then
            wording += _for(lab, lab.examiner.subject(name, lab.paper.answers)[1])
    return Asked(name, wording, partial(_scheme, lab, name))


def _scheme(lab: RigLab, name: str, answer: object) -> list[Part]:
    try:
        lab.examiner.boxes(name, lab.paper.answers)
    except TooEarlyError:
        return [_one_line(answer), "It is drawn once the design is right-sized."]
    drawing = lab.draw(name)
    assert drawing is not None
    return [_one_line(answer), drawing, "Under each name is the sum of its modes' rates per hour."]


def _design(lab: RigLab, answer: object) -> list[Part]:
    system = lab.examiner.sizing(answer).system
    changes = [f"{system.changes[key]!r}. {system.changes[key].note}" for key in system.design]
    return [system.draw(), *(changes or ["Nothing is changed."]), lab.report()._table()]


def _first_edition(lab: Lab) -> Iterator[Section]:
    def rows(answer: object) -> list[Part]:
        filled = table.read_rows(lab.system, answer)
        empty = [name for name in lab.system.failures if name not in filled]
        return [table.summary(lab.system, filled), *_not_filled(empty)]

    def scheme(place: int, answer: object) -> list[Part]:
        if (drawing := lab.draw(place)) is None:
            raise InputError("The scheme cannot be read.")
        return [_one_line(answer), drawing]

    outcomes = Asked("outcomes", "The two gravest outcomes")
    yield Section("Failure-mode table", [Asked("table", _TABLE, rows), outcomes])
    for place in PLACES:
        wording = "The structural scheme"
        with suppress(InputError):
            wording += _for(lab, lab.judge.outcome(place, lab.paper.answers))
        asked = Asked(f"scheme_{place}", wording, partial(scheme, place))
        yield Section(f"Scheme {place}", [asked, *_figures(place)])
    yield Section("Redesign", [Asked("design", "The improved system", partial(_first_design, lab))])
    yield Section("Conclusion", [Asked("conclusion", _FIRST_CONCLUSION)])


def _first_design(lab: Lab, answer: object) -> list[Part]:
    if not isinstance(answer, dict):
        raise InputError("Make the design in the panel.")
    design = read_design(lab.system, answer)
    try:
        final = lab.study().assess(design)
    except InputError:  # its figures wait for both schemes
        return [f"Design: {design!r}."]
    parts: list[Part] = [Report(final)._table()]
    for outcome in final.study.schemes:
        with suppress(InputError):  # the scheme went with the spares
            parts += [f"The new scheme for {outcome}:", final.draw(outcome)]
    return parts

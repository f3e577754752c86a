"""Lab 2 as the classroom sees it."""

import random
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from aerorel.answers.assignment import Assignment, KeyEntry, Review, Task, TaskColumn, shuffled
from aerorel.answers.paper import Answers
from aerorel.answers.report import Section
from aerorel.answers.saved import Finding
from aerorel.errors import InputError
from aerorel.lab2 import printed, reference
from aerorel.lab2.dealing import Dealer
from aerorel.lab2.files.systems import EXAMPLE, FOLDER, find_system, systems
from aerorel.lab2.first_edition.contradictions import contradictions
from aerorel.lab2.first_edition.lab import Lab
from aerorel.lab2.lab import EDITION, RigLab
from aerorel.lab2.predictions import first_predictions, right_conditions, table_rows
from aerorel.lab2.suppliers import MANUAL
from aerorel.lab2.system import System
from aerorel.settings import Settings

# A seed's first numbers shuffle Lab 1's variants. Skipping them keeps what each seed deals.
_SKIPPED_DRAWS = 22
_TASK = ("system", "name", "tau", "supplier")  # the key's columns that its title shows


def _first_edition(task: Task, settings: Settings) -> Lab:
    return Lab("", task.get("system", 1), tau=task.get("tau"), settings=settings)


def _on_the_rig(task: Task, settings: Settings) -> RigLab:
    supplier = task.get("supplier", MANUAL)
    system = task.get("system", EXAMPLE)  # an instructor's own system 1 may have no rig
    return RigLab("", system, tau=task.get("tau"), supplier=supplier, settings=settings)


class Lab2(Assignment):
    name, title = "lab2", "Lab 2"
    columns = {
        "system": TaskColumn("system", "system", also="lab ?2 system|система"),
        "tau": TaskColumn(
            "tau",
            "flight time",
            also=r"(tau|τ|flight time|время полета)(,? \(?[hч]\)?)?",
            whole=False,
        ),
        "supplier": TaskColumn("supplier", "supplier", also="поставщик"),
    }
    folders = (FOLDER,)
    editions = {1: _first_edition, EDITION: _on_the_rig}

    def describe(self, task: Task) -> str:
        flight = f"system {task.get('system')}, τ = {task.get('tau')} h"
        return f"{flight}, supplier {task['supplier']}" if "supplier" in task else flight

    def deal(self, tasks: Mapping[str, Task], settings: Settings) -> dict[str, Task]:
        """Systems go round evenly. Those who share one get other flight times and suppliers."""
        known, draw = systems(settings), random.Random(settings.seed)
        for _ in range(_SKIPPED_DRAWS):
            draw.random()
        rotation = shuffled(sorted(known), draw)
        users = Counter(task.get("system") for task in tasks.values())
        flights = {(task.get("system"), task.get("tau")) for task in tasks.values()}
        dealt: dict[str, dict[str, Any]] = {}
        for student, task in tasks.items():
            system = task.get("system")
            if system is None:
                system = min(rotation, key=lambda number: users[number])
                users[system] += 1
            if system not in known:
                raise InputError(f"Student {student} has system {system}, and there is none such.")
            times = _flight_times(known[system].tau, random.Random(settings.seed * 1000 + system))
            tau = task.get("tau") or next(time for time in times if (system, time) not in flights)
            flights.add((system, tau))
            dealt[student] = {"system": system, "tau": tau}
        dealers = {number: Dealer(system, settings) for number, system in known.items()}
        for student, task in tasks.items():
            # A task that was dealt before there were suppliers keeps the manual's figures.
            if "supplier" in task or task.keys() >= {"system", "tau"}:
                own = dealt[student]
                own["supplier"] = task.get("supplier", MANUAL)
                dealers[own["system"]].note(own["supplier"], own["tau"])
        for task in dealt.values():
            if "supplier" not in task:
                task["supplier"] = dealers[task["system"]].deal(task["tau"])
        return dict(dealt)

    def cautions(self, task: Task, settings: Settings) -> Iterator[str]:
        system = find_system(task["system"], settings)
        if not system.conditions:
            yield (
                f"System {system.number} is in format 1, so its students get the first edition of"
                " Lab 2, which has no rig."
            )
        elif (drawn := _on_the_rig(task, settings).examiner.drawn).lightest() is None:
            yield (
                f"No design of system {system.number} meets the targets with supplier"
                f" {drawn.system.supplier}, so its redesign cannot be solved. Offer more changes,"
                " lower the targets, or give another supplier."
            )

    def standard_tasks(self, settings: Settings) -> list[Task]:
        return [{"system": number, "supplier": MANUAL} for number in systems(settings)]

    def key(self, task: Task, settings: Settings, solutions: Path) -> KeyEntry:
        has_rig = bool(find_system(task["system"], settings).conditions)
        lab = _on_the_rig(task, settings) if has_rig else _first_edition(task, settings)
        row = reference.key(lab, solutions)
        if has_rig and "supplier" not in task:  # such a sheet may be that of the first edition
            earlier = list(reference.key(_first_edition(task, settings), solutions).items())
            row |= {f"edition_1_{name}": value for name, value in earlier if name not in _TASK}
        shown = {
            name.replace("_", " ").replace("mtbf", "T").replace("unreliability", "Q"): value
            for name, value in row.items()
            if name not in _TASK and not re.search("(^|_)reliability", name)  # P would print as 1
        }
        shown |= _rows_by_condition(lab.system)
        title = f"{lab.system!r}, τ = {lab.tau:g} h"
        if not isinstance(lab, RigLab):
            return KeyEntry(title, row, shown)
        final = lab.examiner.drawn.lightest() or lab.examiner.drawn
        return KeyEntry(f"{title}, supplier {lab.system.supplier}", row, shown, final.system.draw())

    def review(self, worksheet: Lab | RigLab, answers: Answers, solutions: Path) -> Review:
        if isinstance(worksheet, RigLab):
            return _predictions(worksheet, answers)
        known = None
        with suppress(InputError):  # the differences say why a reference cannot be used
            known = reference.find(worksheet, solutions)
        rig = find_system(worksheet.system.number, worksheet.judge.settings)
        found = list(contradictions(worksheet, answers, rig, known)) if rig.conditions else []
        return Review(
            [Finding("contradicted by the rig", " ".join(found))] if found else [],
            reference.differences(worksheet, answers, solutions) if solutions.is_dir() else [],
        )

    def report(self, worksheet: Lab | RigLab) -> Iterator[Section]:
        return printed.sections(worksheet)


def _rows_by_condition(system: System) -> dict[str, str]:
    """What each letter in the key's schemes stands for."""
    told = {}
    for letter, condition in system.conditions.items():
        rows = [name for name in table_rows(system) if right_conditions(system, name)[0] == letter]
        told[letter] = f"{condition.name} ({condition.outcome}): {', '.join(rows) or 'no row'}"
    return told


def _predictions(lab: RigLab, answers: Answers) -> Review:
    try:
        right, rows, guessed = first_predictions(lab.system, answers["table"])
    except InputError:
        return Review()
    told = f"{right} of {rows} first predictions were right."
    verdict = lab.paper.judge("table", answers)
    if right > guessed or right == rows or not (verdict.correct or verdict.credit):
        return Review(first_attempts=told)
    detail = f"The table was mended from the rig. One answer for every row gets {guessed} right."
    return Review([Finding("predictions like guesses", detail)], first_attempts=told)


def _flight_times(typical: float, draw: random.Random) -> Iterator[float]:
    """The typical time, then others from half to twice it, the roundest first."""
    yield typical
    for digits in count(1):
        scale = 10**digits
        times = (
            tick / scale for tick in range(int(typical * scale / 2), int(typical * scale * 2) + 1)
        )
        yield from shuffled([time for time in times if typical / 2 <= time <= 2 * typical], draw)


ASSIGNMENT = Lab2()

"""Lab 2 as the classroom sees it."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path

from aerorel.answers.assignment import Assignment, KeyEntry, Task, TaskColumn, shuffled
from aerorel.answers.paper import Answers
from aerorel.errors import InputError
from aerorel.lab2 import reference
from aerorel.lab2.first_edition.lab import Lab
from aerorel.lab2.files.systems import FOLDER, systems
from aerorel.settings import Settings

# A seed's first numbers shuffle Lab 1's variants. Skipping them keeps what each seed deals.
_SKIPPED_DRAWS = 22


def _first_edition(task: Task, settings: Settings) -> Lab:
    return Lab("", task.get("system", 1), tau=task.get("tau"), settings=settings)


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
    }
    folders = (FOLDER,)
    editions = {1: _first_edition}

    def describe(self, task: Task) -> str:
        return f"system {task.get('system')}, τ = {task.get('tau')} h"

    def deal(self, tasks: Mapping[str, Task], settings: Settings) -> dict[str, Task]:
        """Systems go round evenly, and students who share one get different flight times."""
        known, draw = systems(settings), random.Random(settings.seed)
        for _ in range(_SKIPPED_DRAWS):
            draw.random()
        rotation = shuffled(sorted(known), draw)
        users = Counter(task.get("system") for task in tasks.values())
        flights = {(task.get("system"), task.get("tau")) for task in tasks.values()}
        dealt: dict[str, Task] = {}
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
        return dealt

    def standard_tasks(self, settings: Settings) -> list[Task]:
        return [{"system": number} for number in systems(settings)]

    def key(self, task: Task, settings: Settings, solutions: Path) -> KeyEntry:
        lab = _first_edition(task, settings)
        row = reference.key(lab, solutions)
        shown = {
            name.replace("_", " ").replace("mtbf", "T").replace("unreliability", "Q"): value
            for name, value in row.items()
            if not name.startswith(("system", "name", "tau", "reliability"))  # P would print as 1
        }
        return KeyEntry(f"{lab.system!r}, τ = {lab.tau:g} h", row, shown)

    def differences(self, worksheet: Lab, answers: Answers, solutions: Path) -> list[str]:
        return reference.differences(worksheet, answers, solutions) if solutions.is_dir() else []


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

"""The instructor's key: every assigned task with its answers, as a page to print and as tables."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aerorel import lab1, lab2
from aerorel.base.files import write_whole
from aerorel.classroom.pages import page
from aerorel.classroom.roster import Student
from aerorel.classroom.spreadsheets import Rows, write_csv, write_xlsx
from aerorel.errors import InputError
from aerorel.lab1 import figures
from aerorel.lab1.variants import PRINTED
from aerorel.lab2 import reference
from aerorel.render.picture import Picture
from aerorel.settings import Settings

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Entry:
    title: str
    students: Sequence[str]
    row: Mapping[str, Any]  # for the table
    shown: Mapping[str, Any]  # for the page
    picture: Picture | None = None


def write_key(
    folder: Path, students: Sequence[Student], settings: Settings, references: Path
) -> Path:
    """With no students, the key covers the printed variants and every system as it is typical."""
    variants: dict[int, list[str]] = defaultdict(list)
    systems: dict[tuple[int, float | None], list[str]] = defaultdict(list)
    for student in students:
        if student.variant:
            variants[student.variant].append(student.id)
        if student.system:
            systems[student.system, student.tau].append(student.id)
    if not students:
        variants = {number: [] for number in range(1, PRINTED + 1)}
        systems = {(number, None): [] for number in lab2.systems(settings)}
    elif not variants and not systems:
        raise InputError("The roster assigns nothing. Give the sheet that `aerorel assign` wrote.")
    tasks = sorted(systems, key=lambda task: (task[0], task[1] or 0))
    labs = {
        "Lab 1": [_lab1(lab1.Lab("", n, settings=settings), variants[n]) for n in sorted(variants)],
        "Lab 2": [_lab2(*task, systems[task], settings, references) for task in tasks],
    }
    tables = {title: _table(entries) for title, entries in labs.items() if entries}
    for title, rows in tables.items():
        write_csv(folder / f"key-{title.lower().replace(' ', '')}.csv", rows)
    write_xlsx(folder / "key.xlsx", tables)
    write_whole(folder / "key.html", page("key", labs=labs))
    return folder / "key.html"


def _lab1(lab: lab1.Lab, students: Sequence[str]) -> Entry:
    task = lab1.Variant(lab.variant, lab.scheme, lab.tau)
    asked: dict[str, Any] = figures.figures(task, figures.equation_of(lab.scheme))
    asked["can_double"] = "yes" if asked["can_double"] else "no"
    asked = {name: "impossible" if value is None else value for name, value in asked.items()}
    equation = repr(lab.scheme.rate_equation()).partition(" = ")[2]
    exact = lab.scheme.measures(lab.tau).as_dict()
    row = {"variant": lab.variant, "tau": lab.tau, "scheme": str(lab.scheme), "equation": equation}
    typeset = re.sub(r"_(\d)", lambda digit: digit[1].translate(_SUBSCRIPTS), equation)
    shown = {
        "Equation for λ_C": typeset.replace("**2", "²").replace("**3", "³").replace("*", ""),
        **{lab._questions[name].title: value for name, value in asked.items()},
        "Exact P": exact["reliability"],
        "Exact T": exact["mtbf"],
    }
    title = f"Variant {lab.variant}, τ = {lab.tau:g} h"
    return Entry(title, students, {**row, **exact, **asked}, shown, lab.scheme.draw())


def _lab2(
    number: int, tau: float | None, students: Sequence[str], settings: Settings, references: Path
) -> Entry:
    lab = lab2.Lab("", number, tau=tau, settings=settings)
    row = reference.key(lab, references)
    shown = {
        name.replace("_", " ").replace("mtbf", "T").replace("unreliability", "Q"): value
        for name, value in row.items()
        if not name.startswith(("system", "name", "tau", "reliability"))  # P would print as 1
    }
    return Entry(f"System {number}: {lab.system.name}, τ = {lab.tau:g} h", students, row, shown)


def _table(entries: Sequence[Entry]) -> Rows:
    columns = list(dict.fromkeys(name for entry in entries for name in entry.row))
    rows = ([*map(entry.row.get, columns), " ".join(entry.students)] for entry in entries)
    return [[*columns, "students"], *rows]

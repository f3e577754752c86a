"""The instructor's key: every assigned task with its answers, as a page to print and as tables."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from aerorel import labs
from aerorel.answers.assignment import Assignment, KeyEntry, Task
from aerorel.base.files import write_whole
from aerorel.classroom.pages import page
from aerorel.classroom.roster import Student
from aerorel.classroom.spreadsheets import Rows, write_csv, write_xlsx
from aerorel.errors import InputError
from aerorel.settings import Settings


def write_key(
    folder: Path, students: Sequence[Student], settings: Settings, solutions: Path
) -> Path:
    """With no students, the key covers each lab's standard tasks."""
    keys = {}
    for lab in labs.registry().values():
        if students:
            tasks = _assigned(lab, students)
        else:
            tasks = [(task, []) for task in lab.standard_tasks(settings)]
        if tasks:
            own = solutions / lab.name
            keys[lab] = [(lab.key(task, settings, own), ids) for task, ids in tasks]
    if not keys:
        raise InputError("The roster assigns nothing. Give the sheet that `aerorel assign` wrote.")
    tables = {lab: _table(entries) for lab, entries in keys.items()}
    for lab, rows in tables.items():
        write_csv(folder / f"key-{lab.name}.csv", rows)
    write_xlsx(folder / "key.xlsx", {lab.title: rows for lab, rows in tables.items()})
    write_whole(folder / "key.html", page("key", keys=keys))
    return folder / "key.html"


def _assigned(lab: Assignment, students: Sequence[Student]) -> list[tuple[Task, list[str]]]:
    """Each of the lab's tasks that somebody has, in order, with the ids of those who have it."""
    holders = defaultdict(list)
    for student in students:
        figures = tuple(student.tasks.get(lab.name, {}).get(key, 0) for key in lab.columns)
        if figures[0]:
            holders[figures].append(student)
    return [
        (sharing[0].tasks[lab.name], [student.id for student in sharing])
        for _, sharing in sorted(holders.items())
    ]


def _table(entries: Sequence[tuple[KeyEntry, list[str]]]) -> Rows:
    columns = list(dict.fromkeys(name for entry, _ in entries for name in entry.row))
    rows = ([*map(entry.row.get, columns), " ".join(ids)] for entry, ids in entries)
    return [[*columns, "students"], *rows]

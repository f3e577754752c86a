"""The class list, and the assignment sheet that gives each student on it their tasks."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path

from aerorel import labs
from aerorel.answers.assignment import Task, TaskColumn
from aerorel.base.files import check_format
from aerorel.base.quantities import positive, whole
from aerorel.base.tables import Column, Row, plain, read_table
from aerorel.classroom.spreadsheets import write_table
from aerorel.errors import InputError, latinised
from aerorel.settings import Settings

FORMAT = 1
_CANVAS_ROWS = ("points possible", "student, test", "test student")  # in its export, but nobody
_COLUMNS = {
    "student": Column([
        r"student ?(id|number|no)|sis user id|id ?number|индивидуальный номер|шифр( студента)?"
        r"|(id|номер|код) студента"
        r"|(номер |№ ?)?(зачетк[аи]|зачетн\w+ книжк[аи]|студенческ\w+( билет\w*)?)",
        r"sis login id",
        r"id|ид|идентификатор|user ?id",
        r"user ?name|login|логин",
        r"student|студент",
        r"e-?mail( address)?|(адрес электронной )?почт[аы]|номер",
    ]),
    "surname": Column([r"last ?name|surname|family name|фамилия"], required=False),
    "name": Column(
        [r"(full |student |first ?|given )?name|ф ?и ?о|имя", r"student|студент"], required=False
    ),
    "format": Column(["format"], required=False),
}  # fmt: skip


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    tasks: Mapping[str, Task] = field(default_factory=dict, hash=False)  # by lab


class Roster:
    """Students in their listed order, found by an id however it was typed."""

    def __init__(self, students: Iterable[Student]) -> None:
        self.students = list(students)
        self._exact = {student.id.casefold(): student for student in self.students}
        loose = Counter(_loose(student.id) for student in self.students)
        self._loose = {_loose(s.id): s for s in self.students if loose[_loose(s.id)] == 1}

    def find(self, typed: str) -> Student | None:
        return self._exact.get(typed.casefold()) or self._loose.get(_loose(typed))


def _loose(student: str) -> str:
    """Excel drops leading zeros, and a Russian keyboard types С for C."""
    return latinised(student.upper()).replace(" ", "").lstrip("0") or student


def _task_columns() -> Iterator[tuple[str, str, TaskColumn]]:
    """Each lab's columns, with the lab's name and the task's key."""
    for lab in labs.registry().values():
        for key, column in lab.columns.items():
            yield lab.name, key, column


def _columns() -> dict[str, Column]:
    columns = dict(_COLUMNS)
    for _, _, column in _task_columns():
        if column.heading in columns:
            raise ValueError(f"Two columns of the sheet are called {column.heading!r}.")
        pattern = "|".join(filter(None, [plain(column.heading), column.also]))
        columns[column.heading] = Column([pattern], required=False)
    return columns


def read_roster(path: Path) -> Roster:
    """A class list or an assignment sheet. A bare column of ids needs no header."""
    sheet = read_table(path, _columns(), bare=r"[^\s,;]*\d[^\s,;]*")
    headings = ["format", *(column.heading for _, _, column in _task_columns())]
    numbers = {heading: sheet.numbers(heading) for heading in headings}
    students, rows = [], dict[str, int]()
    for index, row in enumerate(sheet.rows):
        name = f"{row['surname']} {row['name']}".strip()
        if name.casefold() in _CANVAS_ROWS or not any(row.cells.values()):
            continue
        _check_id(row, rows)
        given = {heading: column[index] for heading, column in numbers.items()}
        where = f"{row.file}, row {row.number}: the"
        if given["format"] is not None:
            check_format(whole(given["format"], f"{where} format"), FORMAT, path.name)
        students.append(Student(row["student"], name, _tasks(given, where)))
    if not students:
        raise InputError(f"{path.name} lists no students.")
    return Roster(students)


def _tasks(given: Mapping[str, Decimal | None], where: str) -> dict[str, Task]:
    tasks: dict[str, Task] = {}
    for lab, key, column in _task_columns():
        if given[column.heading] is not None:
            read = whole if column.whole else positive
            figure = read(given[column.heading], f"{where} {column.noun}")
            tasks[lab] = {**tasks.get(lab, {}), key: figure}
    return tasks


def read_sheet(path: Path) -> Roster:
    """An assignment sheet that is about to be rewritten, which must then lose nothing."""
    header = read_table(path, _columns()).header
    has_tasks = any(header[column.heading] for _, _, column in _task_columns())
    if not has_tasks or not set(header.everything) <= set(header.cells.values()):
        raise InputError(f"{path} has other columns than `assign` writes. Give -o a new name.")
    return read_roster(path)


def _check_id(row: Row, earlier: dict[str, int]) -> None:
    student = row["student"]
    if not any(map(str.isalnum, student)):
        raise row.error("the student's id is missing.")
    if "e+" in student.lower() and student[0].isdigit():
        raise row.error(f"Excel has rounded the id {student}. Format the column as text.")
    if earlier.setdefault(student.casefold(), row.number) != row.number:
        raise row.error(f"the id {student!r} is in row {earlier[student.casefold()]} too.")


def assign(roster: Roster, earlier: Roster, settings: Settings) -> list[Student]:
    """Everyone on either list. What the earlier sheet or the roster has set already stays."""
    students = {student.id: student for student in earlier.students}
    listed = {student.id.casefold() for student in roster.students}
    for student in roster.students:
        old = earlier.find(student.id)
        if old and (old.id.casefold() == student.id.casefold() or old.id.casefold() not in listed):
            students[old.id] = replace(old, id=student.id, name=student.name or old.name)
        else:
            students[student.id] = student
    everyone = list(students.values())
    dealt = {
        name: lab.deal({student.id: student.tasks.get(name, {}) for student in everyone}, settings)
        for name, lab in labs.registry().items()
    }
    return [
        replace(student, tasks={name: tasks[student.id] for name, tasks in dealt.items()})
        for student in everyone
    ]


def cautions(students: Sequence[Student], settings: Settings) -> list[str]:
    found = (
        caution
        for student in students
        for name, task in student.tasks.items()
        for caution in labs.find(name).cautions(task, settings)
    )
    return list(dict.fromkeys(found))


def write_sheet(path: Path, students: Sequence[Student]) -> None:
    columns = list(_task_columns())
    header = ["student", "name", *(column.heading for _, _, column in columns), "format"]
    rows = [
        [student.id, student.name, *(student.tasks[lab][key] for lab, key, _ in columns), FORMAT]
        for student in students
    ]
    write_table(path, [header, *rows])

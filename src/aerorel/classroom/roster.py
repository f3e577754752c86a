"""The class list, and the assignment sheet that gives each student on it their tasks."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from aerorel import lab1, lab2, limits
from aerorel.base.files import check_format
from aerorel.base.quantities import positive, whole
from aerorel.base.tables import Column, Row, read_table
from aerorel.classroom.spreadsheets import write_table
from aerorel.errors import InputError, latinised
from aerorel.lab1.generator import shuffled
from aerorel.lab1.variants import PRINTED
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
    "variant": Column([r"(lab ?1 )?variant|вариант"], required=False),
    "system": Column([r"(lab ?2 )?system|система"], required=False),
    "tau": Column([r"(tau|τ|flight time|время полета)(,? \(?[hч]\)?)?"], required=False),
    "format": Column(["format"], required=False),
}  # fmt: skip


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    variant: int | None = None
    system: int | None = None
    tau: float | None = None  # the flight time in Lab 2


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


def read_roster(path: Path) -> Roster:
    """A class list or an assignment sheet. A bare column of ids needs no header."""
    sheet = read_table(path, _COLUMNS, bare=r"[^\s,;]*\d[^\s,;]*")
    students, rows = [], dict[str, int]()
    figures = {key: sheet.numbers(key) for key in ("variant", "system", "tau", "format")}
    for index, row in enumerate(sheet.rows):
        name = f"{row['surname']} {row['name']}".strip()
        if name.casefold() in _CANVAS_ROWS or not any(row.cells.values()):
            continue
        _check_id(row, rows)
        given = {key: column[index] for key, column in figures.items() if column[index] is not None}
        where = f"{row.file}, row {row.number}: the"
        numbers = {key: whole(given[key], f"{where} {key}") for key in given.keys() - {"tau"}}
        check_format(numbers.get("format", 1), FORMAT, path.name)
        tau = positive(given["tau"], f"{where} flight time") if "tau" in given else None
        variant, system = numbers.get("variant"), numbers.get("system")
        students.append(Student(row["student"], name, variant, system, tau))
    if not students:
        raise InputError(f"{path.name} lists no students.")
    return Roster(students)


def read_sheet(path: Path) -> Roster:
    """An assignment sheet that is about to be rewritten, which must then lose nothing."""
    header = read_table(path, _COLUMNS).header
    if not header["variant"] or any(
        cell not in header.cells.values() for cell in header.everything
    ):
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
    limits.check(len(everyone), limits.VARIANTS, "students on one sheet", "Split the class.")

    draw = random.Random(settings.seed)
    order = [*shuffled(range(1, PRINTED + 1), draw), *range(PRINTED + 1, limits.VARIANTS + 1)]
    taken = {student.variant for student in everyone}
    variants = (number for number in order if number not in taken)
    systems = lab2.systems(settings)
    users = Counter(student.system for student in everyone)
    rotation = shuffled(sorted(systems), draw)
    flights = {(student.system, student.tau) for student in everyone}
    assigned = []
    for student in everyone:
        system = student.system or min(rotation, key=users.__getitem__)
        if system not in systems:
            raise InputError(f"Student {student.id} has system {system}, and there is none such.")
        users[system] += student.system is None
        times = _flight_times(systems[system].tau, random.Random(settings.seed * 1000 + system))
        tau = student.tau or next(time for time in times if (system, time) not in flights)
        flights.add((system, tau))
        variant = lab1.variant(student.variant or next(variants), settings).number
        assigned.append(replace(student, variant=variant, system=system, tau=tau))
    return assigned


def _flight_times(typical: float, draw: random.Random) -> Iterator[float]:
    """The typical time, then others from half to twice it, the roundest first."""
    yield typical
    for digits in count(1):
        scale = 10**digits
        times = (
            tick / scale for tick in range(int(typical * scale / 2), int(typical * scale * 2) + 1)
        )
        yield from shuffled([time for time in times if typical / 2 <= time <= 2 * typical], draw)


def write_sheet(path: Path, students: Sequence[Student]) -> None:
    rows = [[s.id, s.name, s.variant, s.system, s.tau, FORMAT] for s in students]
    write_table(path, [["student", "name", "variant", "system", "tau", "format"], *rows])

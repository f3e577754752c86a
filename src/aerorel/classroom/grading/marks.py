"""The instructor's own marks: a sheet to fill in, which every regrade reads and adds to."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from aerorel import labs
from aerorel.answers.records import fingerprint
from aerorel.answers.saved import Finding
from aerorel.base.files import check_format
from aerorel.base.tables import Column, Row, read_table
from aerorel.classroom.grading.results import Line, Result
from aerorel.classroom.roster import Roster, Student
from aerorel.classroom.spreadsheets import Rows
from aerorel.errors import suggestion

FORMAT = 1
TOTAL = "total"  # in place of a question: the score for the whole lab


class _Cells(NamedTuple):
    """A row of the sheet, after the student, the lab and the question."""

    mark: float | None = None
    max: float | str = ""
    comment: str = ""
    answer: Any = ""
    answer_id: str = ""
    format: int = FORMAT


_HEADER = ["student", "lab", "question", *_Cells._fields]
_COLUMNS = {
    key: Column([key.replace("_", " ")], required=index < 4) for index, key in enumerate(_HEADER)
}
Key = tuple[str, str, str]  # student, lab, question


class Marks:
    """Nothing that the instructor has written is ever dropped, their own columns included."""

    def __init__(self, path: Path) -> None:
        self._written: list[tuple[Row, float | None, list[str]]] = []
        self._own_headings: list[str] = []
        self.unmatched: list[str] = []
        if not path.exists():
            return
        sheet = read_table(path, _COLUMNS)
        width = max(len(row.everything) for row in (sheet.header, *sheet.rows))
        own = [place for place in range(width) if place not in sheet.places.values()]

        def own_cells(row: Row) -> list[str]:
            return ["".join(row.everything[place : place + 1]) for place in own]

        self._own_headings = [heading or "note" for heading in own_cells(sheet.header)]
        for found in sheet.numbers("format"):
            check_format(int(found or 1), FORMAT, path.name)
        for row, mark in zip(sheet.rows, sheet.numbers("mark"), strict=True):
            if mark is not None or row["comment"] or any(own_cells(row)):
                self._written.append((row, None if mark is None else float(mark), own_cells(row)))

    def apply(self, results: Sequence[Result]) -> Rows:
        """Enter the marks into the results, and give the sheet's new rows."""
        known = Roster({Student(result.student.id) for result in results if result.student.id})
        graded = {(result.student.id, result.lab): result for result in results}
        rows = _to_mark(results)
        first_row: dict[Key, int] = {}
        own_cells: dict[Key, list[str]] = {}
        for row, mark, own in self._written:
            student = (known.find(row["student"]) or Student(row["student"])).id
            lab = _lab_name(row["lab"])
            key = student, lab, row["question"].lower()
            if first_row.setdefault(key, row.number) != row.number:
                raise row.error(f"{key[2]} of {student} is marked in row {first_row[key]} too.")
            fresh = rows.get(key, _Cells(max=row["max"], answer=row["answer"]))
            rows[key] = fresh._replace(
                mark=mark, comment=row["comment"], answer_id=row["answer_id"] or fresh.answer_id
            )
            own_cells[key] = own
            result = graded.get((student, lab))
            if result and (result.lines or key[2] == TOTAL):
                _enter(row, mark, key[2], result)
            else:
                self.unmatched.append(" ".join(key))
        # One question's answers stand together, to be marked side by side.
        place = {pair: index for index, pair in enumerate(dict.fromkeys(key[1:] for key in rows))}
        ordered = sorted(rows, key=lambda key: place[key[1:]])
        blank = ["" for _ in self._own_headings]
        return [
            _HEADER + self._own_headings,
            *([*key, *rows[key], *own_cells.get(key, blank)] for key in ordered),
        ]


def _to_mark(results: Sequence[Result]) -> dict[Key, _Cells]:
    """An empty row for each written answer."""
    return {
        (result.student.id, result.lab, name): _Cells(
            max=line.question.points, answer=line.answer, answer_id=_answer_id(line)
        )
        for result in results
        for name, line in result.lines.items()
        if line.verdict.status == "recorded" and result.student.id
    }


def _lab_name(typed: str) -> str:
    """A lab may be typed by its name, its title or its number: lab1, Lab 1, 1."""
    for name, title in labs.titles().items():
        if typed.lower() in (name, title.lower(), title.split()[-1]):
            return name
    return typed


def _enter(row: Row, mark: float | None, question: str, result: Result) -> None:
    line = result.lines.get(question)
    if line is None and question != TOTAL:
        nearest = suggestion(question, [*result.lines, TOTAL])
        raise row.error(f"{result.lab} has no question {question!r}.{nearest}")
    most = line.question.points if line else result.max_score or 0
    if mark is not None and not 0 <= mark <= most:
        raise row.error(f"the mark {mark:g} is not between 0 and {most:g}.")
    if line is None:
        result.total, result.comment = mark, row["comment"]
        return
    line.mark, line.comment = mark, row["comment"]
    if mark is not None and row["answer_id"] not in ("", _answer_id(line)):
        detail = f"The mark for {question} was given to an earlier answer, and still counts."
        result.findings.append(Finding("changed since marked", detail))


def _answer_id(line: Line) -> str:
    return "a" + fingerprint(json.dumps(line.answer))[:8]  # the letter stops Excel seeing a number

"""The instructor's own marks: a sheet to fill in, which every regrade reads and adds to."""

import json
from collections.abc import Sequence
from pathlib import Path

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
_HEADER = ["student", "lab", "question", "mark", "max", "comment", "answer", "answer_id", "format"]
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
        rows = self._to_mark(results)
        first_row: dict[Key, int] = {}
        for row, mark, own in self._written:
            student = (known.find(row["student"]) or Student(row["student"])).id
            lab = "lab" + row["lab"].lower().removeprefix("lab").strip()
            key = student, lab, row["question"].lower()
            if first_row.setdefault(key, row.number) != row.number:
                raise row.error(f"{key[2]} of {student} is marked in row {first_row[key]} too.")
            _, most, _, answer, answer_id, *_ = rows.get(key, [0, row["max"], 0, row["answer"], ""])
            rows[key] = [mark, most, row["comment"], answer, row["answer_id"] or answer_id]
            rows[key] += [FORMAT, *own]
            result = graded.get((student, lab))
            if result and (result.lines or key[2] == TOTAL):
                _enter(row, mark, key[2], result)
            else:
                self.unmatched.append(" ".join(key))
        # One question's answers stand together, to be marked side by side.
        place = {pair: index for index, pair in enumerate(dict.fromkeys(key[1:] for key in rows))}
        ordered = sorted(rows, key=lambda key: place[key[1:]])
        return [_HEADER + self._own_headings, *([*key, *rows[key]] for key in ordered)]

    def _to_mark(self, results: Sequence[Result]) -> dict[Key, list[object]]:
        rest = [FORMAT, *("" for _ in self._own_headings)]
        rows: dict[Key, list[object]] = {}
        for result in results:
            for name, line in result.lines.items():
                if line.verdict.status == "recorded" and result.student.id:
                    cells = [None, line.question.points, "", line.answer, _answer_id(line), *rest]
                    rows[result.student.id, result.lab, name] = cells
        return rows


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

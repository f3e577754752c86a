"""The files that grading leaves: the gradebook in four forms, the marks sheet, and the pages."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from aerorel.base.files import names_beside, whole_folder, write_whole
from aerorel.base.formatting import listing
from aerorel.classroom.delivery import digest, manifest_text, read_manifest
from aerorel.classroom.grading.marks import Marks
from aerorel.classroom.grading.results import Result
from aerorel.classroom.pages import page
from aerorel.classroom.spreadsheets import Rows, csv_text, write_csv, write_xlsx
from aerorel.errors import InputError
from aerorel.labs import titles

_WRITTEN_HERE = ".aerorel-feedback"  # shows that a folder is ours to replace


class Gradebook:
    """grades.csv, and the files named after it."""

    def __init__(self, path: Path) -> None:
        if path.suffix.lower() not in (".csv", ".xlsx"):
            raise InputError(f"The gradebook's name must end in .csv, and {path.name!r} does not.")
        self.csv, self.xlsx = path.with_suffix(".csv"), path.with_suffix(".xlsx")
        self.moodle, self.canvas, self.marks, self.class_page, self.feedback = (
            path.with_name(f"{path.stem}-{ending}")
            for ending in ("moodle.csv", "canvas.csv", "marks.csv", "class.html", "feedback")
        )
        self._manifest = path.with_name(f".{path.stem}-gradebook.json")
        if self.feedback.exists() and not (self.feedback / _WRITTEN_HERE).exists():
            raise InputError(f"{self.feedback} is in the way, and grading did not write it.")
        for table in (self.csv, self.xlsx):
            ours = table.name in read_manifest(self._manifest) or self.marks.exists()
            if table.exists() and not ours:
                raise InputError(f"{table} exists and is not a gradebook. Give -o another name.")
        self._marks = Marks(self.marks)  # now, so that a slip in it is told before the wait

    def owns(self, path: Path) -> bool:
        """Whether a file is a page of this or another gradebook, and so no submission."""
        return path.name.endswith("-class.html") or (path.parent / _WRITTEN_HERE).exists()

    def write(self, results: Sequence[Result]) -> list[str]:
        """Write everything, and return what the instructor should be told."""
        write_csv(self.marks, self._marks.apply(results))
        notes = list(self._keep_edited())
        if unmatched := self._marks.unmatched:
            some = ", ".join([*unmatched[:5], "…"] if len(unmatched) > 5 else unmatched)
            notes.append(f"Kept but not counted, as they match nothing graded here: {some}.")
        notes += _mixed_editions(results)
        rows = _grades(results)
        write_whole(self.csv, csv_text(rows))
        write_xlsx(self.xlsx, {"Grades": rows, "Questions": _by_question(results)})
        write_whole(self.moodle, csv_text(_for_moodle(results)))
        write_whole(self.canvas, csv_text(_for_canvas(results)))
        written = {path.name: digest(path.read_bytes()) for path in self._tables()}
        write_whole(self._manifest, manifest_text(written))
        self._write_pages(results)
        return notes

    def _tables(self) -> list[Path]:
        return [self.csv, self.xlsx, self.moodle, self.canvas]

    def _keep_edited(self) -> Iterator[str]:
        """Marks typed into the gradebook itself would be overwritten, so that file is set aside."""
        written = read_manifest(self._manifest)
        for path in self._tables():
            if path.is_file() and digest(path.read_bytes()) != written.get(path.name):
                copy = next(copy for copy in names_beside(path, "edited") if not copy.exists())
                write_whole(copy, path.read_bytes())
                yield f"Your changes to {path.name} are kept in {copy.name}."
                yield f"They do not count: marks go into {self.marks.name}."

    def _write_pages(self, results: Sequence[Result]) -> None:
        by_student = defaultdict(list)
        for result in results:
            by_student[result.student.id].append(result)
        by_student.pop("", None)
        names = _file_names(list(by_student))
        with whole_folder(self.feedback) as folder:
            (folder / _WRITTEN_HERE).touch()
            for student, own in by_student.items():
                (folder / names[student]).write_bytes(
                    page("feedback", student=own[0].student, results=own, titles=titles())
                )
        labs = {
            lab: [result for result in results if result.lab == lab]
            for lab in dict.fromkeys(r.lab for r in results)
        }
        overview = page(
            "class",
            labs=labs,
            titles=titles(),
            links={student: f"{self.feedback.name}/{name}" for student, name in names.items()},
            mistakes={lab: _mistakes(own) for lab, own in labs.items()},
            written={lab: _written(own) for lab, own in labs.items()},
            marks=self.marks.name,
        )
        write_whole(self.class_page, overview)


def _file_names(students: Sequence[str]) -> dict[str, str]:
    """An id names its page only if it is a harmless name on every system."""

    def name(student: str) -> str:
        harmless = re.fullmatch(r"(?!(con|prn|aux|nul|com\d|lpt\d)$)\w[\w-]{0,60}", student, re.I)
        tag = hashlib.sha256(student.encode("utf-8", "replace")).hexdigest()[:8]
        if harmless and folded[student.casefold()] == 1:
            return student
        return f"{re.sub(r'[^0-9A-Za-z]', '_', student)[:40]}-{tag}"

    folded = Counter(student.casefold() for student in students)
    return {student: f"{name(student)}.html" for student in students}


def _full_marks(results: Sequence[Result], lab: str) -> set[float]:
    """One figure, unless the lab was handed in in several editions."""
    return {result.max_score or 0 for result in results if result.lab == lab}


def _mixed_editions(results: Sequence[Result]) -> Iterator[str]:
    for lab, title in titles().items():
        if len(totals := _full_marks(results, lab)) > 1:
            out_of = listing((f"{total:g}" for total in sorted(totals)), "or")
            yield (
                f"{title} was handed in in several editions, so its scores are out of {out_of}."
                " See max_score before you import them into an LMS."
            )


def _grades(results: Sequence[Result]) -> Rows:
    columns = ["lab", "score", "max_score", "unmarked", "status", "task", "file", "notes"]
    rows = ([r.student.id, r.student.name, *(getattr(r, c) for c in columns)] for r in results)
    return [["student", "name", *columns], *rows]


def _by_question(results: Sequence[Result]) -> Rows:
    columns = list(dict.fromkeys((r.lab, name) for r in results for name in r.lines))
    rows = (
        [
            r.student.id,
            r.lab,
            *(r.lines[q].points if lab == r.lab and q in r.lines else None for lab, q in columns),
        ]
        for r in results
    )
    return [["student", "lab", *(question for _, question in columns)], *rows]


def _wide(results: Sequence[Result]) -> tuple[list[str], dict[Any, dict[str, Result]]]:
    """The labs, and each student's results. An LMS refuses a file that names a stranger."""
    table: dict[Any, dict[str, Result]] = defaultdict(dict)
    for result in results:
        if result.student.id and result.lab and "unknown student" not in result.status:
            table[result.student][result.lab] = result
    return sorted({lab for own in table.values() for lab in own}), table


def _scores(own: dict[str, Result], labs: Sequence[str]) -> list[float | None]:
    return [own[lab].score if lab in own else None for lab in labs]


def _for_moodle(results: Sequence[Result]) -> Rows:
    labs, table = _wide(results)
    rows = ([student.id, *_scores(own, labs)] for student, own in table.items())
    return [["ID number", *(titles()[lab] for lab in labs)], *rows]


def _for_canvas(results: Sequence[Result]) -> Rows:
    labs, table = _wide(results)
    most = {lab: max(_full_marks(results, lab)) for lab in labs}
    return [
        [
            "Student",
            "ID",
            "SIS User ID",
            "SIS Login ID",
            "Section",
            *(titles()[lab] for lab in labs),
        ],
        ["Points Possible", "", "", "", "", *(most[lab] for lab in labs)],
        *([s.name or s.id, "", s.id, s.id, "", *_scores(own, labs)] for s, own in table.items()),
    ]


def _mistakes(results: Sequence[Result]) -> list[tuple[tuple[str, str], int]]:
    """The commonest, leaving out those that only follow from an earlier one."""
    verdicts = (line.verdict for result in results for line in result.lines.values())
    missed = (v for v in verdicts if v.status in ("wrong", "unreadable"))
    own = (v for v in missed if not v.follows and v.slip != "too early")
    slips = Counter((verdict.title, verdict.slip) for verdict in own)
    return slips.most_common(15)


def _written(results: Sequence[Result]) -> dict[str, list[tuple[Result, Any]]]:
    answers = defaultdict(list)
    for result in results:
        for name, line in result.lines.items():
            if line.verdict.status == "recorded":
                answers[name].append((result, line))
    return answers

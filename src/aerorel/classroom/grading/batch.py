"""Grading a whole class: which of a student's files counts, and who is missing."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from aerorel import lab2
from aerorel.answers.saved import LABS, Finding, SavedLab
from aerorel.base.formatting import listing, natural
from aerorel.classroom.grading.inbox import Upload, opened
from aerorel.classroom.grading.owners import MIXED, Owners
from aerorel.classroom.grading.results import Result, full_marks, judge, worksheet
from aerorel.classroom.roster import Roster, Student
from aerorel.lab2.reference import differences
from aerorel.settings import Settings

# What comes along in a whole workspace, or beside the notebook, and is no attempt at a lab.
_BY_THE_WAY = ("not a lab", "not a notebook")


def grade(
    uploads: Iterable[Upload], roster: Roster | None, settings: Settings, references: Path
) -> list[Result]:
    """A result for each student and lab, in the roster's order."""
    # First, since a mistake in the settings is the instructor's and must not pass as a student's.
    totals = {lab: full_marks(worksheet(lab, {}, settings)) for lab in LABS}
    owners, files = Owners(roster), []
    for upload in uploads:
        for name, saved in opened(upload):
            student, findings = owners.of(name, saved.student)
            result = _result(name, saved, student, settings, references)
            result.file, result.time = name, saved.time
            result.findings += findings
            files.append(result)
    results = [_counted(attempts) for attempts in _grouped(files)]
    listed = roster.students if roster else []
    results += list(_missing(results, listed))
    for result in results:
        result.max_score = result.max_score or totals.get(result.lab)
    place = defaultdict(lambda: len(listed), {s.id: index for index, s in enumerate(listed)})
    return sorted(results, key=lambda r: (r.lab, place[r.student.id], natural(r.student.id)))


def _result(
    name: str, saved: SavedLab, student: Student, settings: Settings, references: Path
) -> Result:
    if saved.fault:
        in_name = re.search(r"lab[ _-]?([12])(?!\d)", name.lower())
        lab = saved.lab or (f"lab{in_name[1]}" if in_name else "")
        return Result(student, lab, findings=[saved.fault])
    try:
        result, sheet = judge(saved, student, settings)
        if isinstance(sheet, lab2.Lab) and references.is_dir():
            answers = {question: line.answer for question, line in result.lines.items()}
            result.differences = differences(sheet, answers, references)
    except Exception as error:  # whatever one edited file holds, the rest must be graded
        fault = Finding("corrupt file", f"Its answers could not be checked: {error!r:.200}")
        return Result(student, saved.lab, findings=[fault])
    return result


def _grouped(files: Sequence[Result]) -> Iterable[list[Result]]:
    """By student and lab. Where only one lab is being graded, every file is taken to be for it."""
    labs = {file.lab for file in files} - {""}
    serious = {file.student.id for file in files if not _by_the_way(file)} - {""}
    groups = defaultdict(list)
    for file in files:
        if file.lab or not (_by_the_way(file) and file.student.id in serious):
            file.lab = file.lab or (min(labs) if len(labs) == 1 else "")
            groups[file.student.id.casefold() or f"\0{file.file}", file.lab].append(file)
    return groups.values()


def _by_the_way(file: Result) -> bool:
    return any(finding.status in _BY_THE_WAY for finding in file.findings)


def _counted(attempts: Sequence[Result]) -> Result:
    """The file last worked on, of those that have answers and are plainly the student's own."""

    def rank(file: Result) -> tuple[bool, bool, bool, bool, str]:
        answered = any(line.answer is not None for line in file.lines.values())
        own = MIXED not in file.status
        return answered, own, bool(file.lines), not _by_the_way(file), file.time

    *others, result = sorted(attempts, key=rank)
    passed_over = [
        f"{other.file} ({other.status if other.score is None else f'{other.score:g} points'})"
        for other in others
        if not _by_the_way(other)
    ]
    if passed_over:
        detail = f"{result.file} counts, and not {listing(passed_over)}."
        result.findings.append(Finding("two submissions", detail))
    return result


def _missing(results: Sequence[Result], listed: Sequence[Student]) -> Iterator[Result]:
    seen = {(result.student.id, result.lab) for result in results}
    for lab in sorted({lab for _, lab in seen} - {""}):
        for student in listed:
            if (student.id, lab) not in seen:
                unplaced = " that is known to be this lab" * ((student.id, "") in seen)
                finding = Finding("missing", f"Nothing was handed in{unplaced}.")
                yield Result(student, lab, findings=[finding])

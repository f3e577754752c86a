"""Grading a whole class: which of a student's files counts, and who is missing."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from statistics import mode

from aerorel import labs
from aerorel.answers.saved import Finding, SavedLab
from aerorel.base.formatting import listing, natural
from aerorel.classroom.grading.inbox import Upload, opened
from aerorel.classroom.grading.owners import MIXED, Owners
from aerorel.classroom.grading.results import Result, judge
from aerorel.classroom.roster import Roster, Student
from aerorel.settings import Settings

# What comes along in a whole workspace, or beside the notebook, and is no attempt at a lab.
_BY_THE_WAY = ("not a lab", "not a notebook")


def grade(
    uploads: Iterable[Upload], roster: Roster | None, settings: Settings, solutions: Path
) -> list[Result]:
    """A result for each student and lab, in the roster's order."""
    owners, files = Owners(roster), []
    for upload in uploads:
        for name, saved in opened(upload):
            student, findings = owners.of(name, saved.student)
            result = _result(name, saved, student, settings, solutions)
            result.file, result.time = name, saved.time
            result.findings += findings
            files.append(result)
    results = [_counted(attempts) for attempts in _grouped(files)]
    listed = roster.students if roster else []
    results += list(_missing(results, listed))
    for lab in {result.lab for result in results} - {""}:
        _fill_max_scores([result for result in results if result.lab == lab], settings)
    place = defaultdict(lambda: len(listed), {s.id: index for index, s in enumerate(listed)})
    return sorted(results, key=lambda r: (r.lab, place[r.student.id], natural(r.student.id)))


def _fill_max_scores(one_lab: Sequence[Result], settings: Settings) -> None:
    """What was not graded is out of as many points as most of the class, whatever its edition."""
    totals = [result.max_score for result in one_lab if result.max_score is not None]
    usual = mode(totals or [labs.find(one_lab[0].lab).open({}, settings).paper.full_marks])
    for result in one_lab:
        if result.max_score is None:
            result.max_score = usual


def _result(
    name: str, saved: SavedLab, student: Student, settings: Settings, solutions: Path
) -> Result:
    if saved.fault:
        return Result(student, saved.lab or _lab_in(name), findings=[saved.fault])
    try:
        return judge(saved, student, settings, solutions)
    except Exception as error:  # whatever one edited file holds, the rest must be graded
        fault = Finding("corrupt file", f"Its answers could not be checked: {error!r:.200}")
        return Result(student, saved.lab, findings=[fault])


def _lab_in(file_name: str) -> str:
    """The lab that a file's name speaks of, as in "Lab_1 final.pdf", or ""."""
    words = re.sub(r"(?<=[a-z])[ _-](?=\d)", "", file_name.lower())
    found = re.search(rf"({'|'.join(labs.registry())})(?!\d)", words)
    return found[1] if found else ""


def _grouped(files: Sequence[Result]) -> Iterable[list[Result]]:
    """By student and lab. Where only one lab is being graded, every file is taken to be for it."""
    graded = {file.lab for file in files} - {""}
    serious = {file.student.id for file in files if not _by_the_way(file)} - {""}
    groups = defaultdict(list)
    for file in files:
        if file.lab or not (_by_the_way(file) and file.student.id in serious):
            file.lab = file.lab or (min(graded) if len(graded) == 1 else "")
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
                detail = "Nothing was handed in."
                if (student.id, "") in seen:
                    detail = "Nothing was handed in that is known to be this lab."
                yield Result(student, lab, findings=[Finding("missing", detail)])

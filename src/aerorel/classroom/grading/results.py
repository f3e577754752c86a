"""One student's result in one lab."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from aerorel import labs
from aerorel.answers.assignment import Assignment, Task
from aerorel.answers.paper import Paper, Question
from aerorel.answers.saved import NEWER, Finding, SavedLab
from aerorel.answers.verdict import Verdict, wrong
from aerorel.classroom.roster import Student
from aerorel.errors import InputError
from aerorel.settings import Settings


@dataclass
class Line:
    """One question."""

    question: Question
    answer: Any
    verdict: Verdict
    automatic: float
    mark: float | None = None  # the instructor's, which replaces the automatic points
    comment: str = ""

    @property
    def points(self) -> float:
        return self.automatic if self.mark is None else self.mark

    @property
    def unmarked(self) -> bool:
        return self.verdict.status == "recorded" and self.mark is None


@dataclass
class Result:
    student: Student
    lab: str
    max_score: float | None = None
    file: str = ""
    time: str = ""  # of its last answer
    task: str = ""
    findings: list[Finding] = field(default_factory=list)
    lines: dict[str, Line] = field(default_factory=dict)
    differences: Sequence[str] = ()  # from the reference: not for students
    first_attempts: str = ""
    total: float | None = None  # the instructor's, which replaces the sum
    comment: str = ""

    @property
    def score(self) -> float | None:
        """None where nothing could be graded, which is not the same as zero."""
        if self.total is not None or not self.lines:
            return self.total
        return round(sum(line.points for line in self.lines.values()), 6)

    @property
    def status(self) -> str:
        return "; ".join(dict.fromkeys(finding.status for finding in self.findings)) or "ok"

    @property
    def notes(self) -> str:
        return " ".join(
            [*(finding.detail for finding in self.findings), self.first_attempts]
        ).strip()

    @property
    def unmarked(self) -> int:
        return sum(line.unmarked for line in self.lines.values())


def judge(
    saved: SavedLab, student: Student, settings: Settings, solutions: Path | None = None
) -> Result:
    """Check the recorded answers afresh, by the edition of the lab that they were given to.

    The task is the assigned one, if there is one. With `solutions`, the answers are also reviewed
    for the instructor, from whom no verdict is held back.
    """
    if solutions is not None and (solutions / "keys").is_dir():
        settings = replace(settings, hold_verdicts=False)
    lab, result = labs.find(saved.lab), Result(student, saved.lab)
    if saved.edition not in lab.editions:
        result.findings.append(NEWER)
        return result
    task = {**saved.identity(), **student.tasks.get(lab.name, {})}
    try:
        worksheet = lab.open(task, settings, saved.edition)
    except InputError as error:
        result.findings.append(Finding("wrong variant", str(error)))
        return result
    paper = worksheet.paper
    result.task, result.max_score = lab.describe(paper.identity or {}), paper.full_marks
    result.findings += saved.findings(list(paper.questions))
    result.lines = _lines(paper, saved, settings)
    if solved := list(_given_elsewhere(saved, paper.identity or {}).values()):
        detail = _mix_up(lab, saved, solved[0], result.task, settings)
        result.findings.append(Finding("wrong variant", detail))
    if saved.edition != lab.newest:
        result.task += f", edition {saved.edition}"
    if solutions is not None:
        if any(line.verdict.status == "held" for line in result.lines.values()):
            detail = "This copy of the course holds verdicts back. Grade in the instructor's clone."
            result.findings.append(Finding("held back", detail))
        answers = {name: line.answer for name, line in result.lines.items()}
        review = lab.review(worksheet, answers, solutions / lab.name)
        result.findings += review.findings
        result.differences, result.first_attempts = review.differences, review.first_attempts
    return result


def _lines(paper: Paper, saved: SavedLab, settings: Settings) -> dict[str, Line]:
    answers = {name: record.answer for name, record in saved.latest().items()}
    elsewhere = _given_elsewhere(saved, paper.identity or {})
    lines = {}
    for name, question in paper.questions.items():
        verdict = paper.judge(name, answers)
        if question.personal and name in elsewhere:
            hint = "This answer was given to another task than the one assigned."
            verdict = replace(wrong("another task", hint), title=question.title)
        share = verdict.credit
        if verdict.correct:
            share = 1.0
        elif verdict.follows:
            share = settings.partial_credit
        lines[name] = Line(question, answers.get(name), verdict, share * question.points)
    return lines


def _given_elsewhere(saved: SavedLab, graded: Task) -> dict[str, Task]:
    """The task of each answer that was not given to the graded one."""
    expected = {key: value for key, value in graded.items() if key != "student"}
    return {
        name: record.identity
        for name, record in saved.latest().items()
        if record.answer is not None
        and any(record.identity.get(key, value) != value for key, value in expected.items())
    }


def _mix_up(lab: Assignment, saved: SavedLab, solved: Task, graded: str, settings: Settings) -> str:
    answered = lab.describe(solved)[:80]
    if answered == graded:
        return f"The student's {graded} differs from this one. Was course.toml changed?"
    try:
        lines = _lines(lab.open(solved, settings, saved.edition).paper, saved, settings)
    except InputError:
        return f"Graded as {graded}, but answered as {answered}."
    points = sum(line.points for line in lines.values())
    return (
        f"Graded as {graded}, but answered as {answered}, where the checked answers would earn"
        f" {points:g}."
    )

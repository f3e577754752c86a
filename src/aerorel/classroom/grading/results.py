"""One student's result in one lab."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from aerorel import lab1, lab2
from aerorel.answers.saved import Finding, SavedLab
from aerorel.answers.verdict import Verdict
from aerorel.answers.worksheet import Question, Worksheet
from aerorel.classroom.roster import Student
from aerorel.errors import InputError
from aerorel.settings import Settings

TITLES = {"lab1": "Lab 1", "lab2": "Lab 2"}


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
    differences: list[str] = field(default_factory=list)  # from the reference: not for students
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
        return " ".join(finding.detail for finding in self.findings)

    @property
    def unmarked(self) -> int:
        return sum(line.unmarked for line in self.lines.values())


def worksheet(lab: str, task: Mapping[str, Any], settings: Settings) -> Worksheet:
    """The lab as it is set by a record's identity or a row of the assignment sheet."""
    if lab == "lab1":
        return lab1.Lab("", task.get("variant", 1), settings=settings)
    return lab2.Lab("", task.get("system", 1), tau=task.get("tau"), settings=settings)


def assigned_task(lab: str, student: Student) -> dict[str, Any]:
    task = (
        {"variant": student.variant}
        if lab == "lab1"
        else {"system": student.system, "tau": student.tau}
    )
    return {key: value for key, value in task.items() if value is not None}


def full_marks(sheet: Worksheet) -> float:
    return round(sum(question.points for question in sheet._questions.values()), 6)


def judge(saved: SavedLab, student: Student, settings: Settings) -> tuple[Result, Worksheet | None]:
    """Check the recorded answers afresh, against the assigned task if there is one."""
    result = Result(student, saved.lab)
    try:
        sheet = worksheet(
            saved.lab, {**saved.identity(), **assigned_task(saved.lab, student)}, settings
        )
    except InputError as error:
        result.findings.append(Finding("wrong variant", str(error)))
        return result, None
    result.task, result.max_score = _described(sheet._identity or {}), full_marks(sheet)
    result.findings += saved.findings(list(sheet._questions))
    result.lines = _lines(sheet, saved, settings)
    expected = {key: value for key, value in (sheet._identity or {}).items() if key != "student"}
    strays = [
        record.identity
        for record in saved.latest().values()
        if record.answer is not None
        and any(record.identity.get(key, value) != value for key, value in expected.items())
    ]
    if strays:
        result.findings.append(
            Finding("wrong variant", _mix_up(saved, strays[0], result.task, settings))
        )
    return result, sheet


def _lines(sheet: Worksheet, saved: SavedLab, settings: Settings) -> dict[str, Line]:
    answers = {name: record.answer for name, record in saved.latest().items()}
    lines = {}
    for name, question in sheet._questions.items():
        verdict = sheet._judge(name, answers)
        share = 1.0 if verdict.correct else settings.partial_credit * verdict.follows
        lines[name] = Line(question, answers.get(name), verdict, share * question.points)
    return lines


def _described(task: Mapping[str, Any]) -> str:
    if "variant" in task:
        return f"variant {task['variant']}"
    return f"system {task.get('system')}, τ = {task.get('tau')} h"


def _mix_up(saved: SavedLab, solved: Mapping[str, Any], graded: str, settings: Settings) -> str:
    if _described(solved) == graded:
        return f"The student's {graded} differs from this one. Was course.toml changed?"
    text = f"Graded as {graded}, but answered as {_described(solved)[:80]}"
    try:
        lines = _lines(worksheet(saved.lab, solved, settings), saved, settings)
    except InputError:
        return f"{text}."
    return (
        f"{text}, where the checked answers would earn {sum(n.points for n in lines.values()):g}."
    )

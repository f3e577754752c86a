"""A student's own check that the saved notebook is ready to hand in."""

from pathlib import Path

from aerorel import labs
from aerorel.answers.saved import read_saved
from aerorel.base.files import read_bytes
from aerorel.base.formatting import listing
from aerorel.classroom.grading.results import judge
from aerorel.classroom.roster import Student
from aerorel.settings import Settings


def check(path: Path) -> tuple[bool, list[str]]:
    """Whether the file is complete, and what grading will find in it."""
    saved = read_saved(read_bytes(path), path.name, labs.registry())
    if saved.fault:
        return False, [
            f"{path.name} cannot be graded. {saved.fault.detail} Run all cells, and save."
        ]
    result = judge(saved, Student(saved.student), Settings.nearest(start=path.resolve().parent))
    if not result.lines:
        return False, [f"{path.name} cannot be graded. {result.notes}"]
    lines = result.lines.values()
    problems = [
        f"{f.status.capitalize()}: {f.detail}"
        for f in result.findings
        if f.status != "nothing answered"
    ]
    if not saved.student:
        problems.insert(0, "There is no student id. Enter it, run all cells, and save.")
    if blank := [line.question.title for line in lines if line.answer is None]:
        problems.append(f"Not answered: {listing(blank)}.")
    for verdict in (line.verdict for line in lines if line.verdict.status == "unreadable"):
        problems.append(f"{verdict.title} could not be read. {verdict.hint.splitlines()[0]}")
    work = f"{labs.find(saved.lab).title}, {result.task}, student {saved.student or '?'}"
    if problems:
        report = [f"{path.name} is not complete: {work}.", *problems]
    else:
        report = [f"{path.name} is complete: {work}."]
    if wrong := [line.question.title for line in lines if line.verdict.status == "wrong"]:
        report.append(f"Not right yet: {listing(wrong)}.")
    return not problems, report

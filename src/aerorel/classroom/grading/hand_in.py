"""A student's own check that the saved notebook is ready to hand in."""

import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import Path

from aerorel import labs
from aerorel.answers.saved import Failure, SavedLab, named, read_saved
from aerorel.base.files import read_bytes
from aerorel.base.formatting import listing
from aerorel.classroom.grading.results import Result, judge
from aerorel.classroom.roster import Student
from aerorel.settings import Settings

_MOST_FAILURES = 5  # later ones mostly follow from these
_RUN = "Run all cells, and save."
_REMEDIES = {
    "no task": "Fill in the cell that asks for your id. Then run all cells, and save.",
    "cell error": "Mend it, run all cells, and save.",
    "cleared outputs": _RUN,
    "edited after run": _RUN,
    "mixed ids": _RUN,
}


def check(path: Path, changed: float = 0) -> tuple[bool, list[str]]:
    """Whether the file is complete, and what grading will find in it. The cause comes first.

    `changed` is the timestamp of the last answer or error in the running notebook.
    """
    saved = read_saved(read_bytes(path), path.name, labs.registry())
    if _is_behind(path, saved, changed):
        return False, [
            f"Save first: {path.name} on disk is older than your latest answers.",
            "Choose File ▸ Save Notebook, and press the button again.",
        ]
    if saved.fault:
        remedy = _REMEDIES.get(saved.fault.status, "")
        causes = _failures(saved, {}) if saved.fault.status == "cell error" else []
        refusal = f"{path.name} cannot be graded. {saved.fault.detail} {remedy}"
        return False, [*causes, refusal.strip()]
    result = judge(saved, Student(saved.student), Settings.nearest(start=path.resolve().parent))
    if not result.lines:
        return False, [f"{path.name} cannot be graded. {result.notes}"]
    titles = {name: line.question.title for name, line in result.lines.items()}
    failures, problems = _failures(saved, titles), list(_problems(saved, result, titles))
    work = f"{labs.find(saved.lab).title}, {result.task}, student {saved.student or '?'}"
    heading = f"{path.name} is {'not ' if problems else ''}complete: {work}."
    # An error is the cause only if an answer has left no record.
    if titles.keys() - saved.latest().keys():
        report = [*failures, heading, *problems]
    else:
        report = [heading, *problems, *failures]
    if wrong := [titles[n] for n, line in result.lines.items() if line.verdict.status == "wrong"]:
        report.append(f"Not right yet: {listing(wrong)}.")
    return not problems, report


def _is_behind(path: Path, saved: SavedLab, changed: float) -> bool:
    """The file's own time is not trusted alone: a file server's clock may be slow."""
    moment = datetime.fromtimestamp(max(changed - 0.005, 0), UTC)
    return path.stat().st_mtime < changed and saved.time < moment.isoformat("T", "milliseconds")


def _failures(saved: SavedLab, titles: Mapping[str, str]) -> list[str]:
    """Those that use the lab, or set a name that another cell missed, come before scratch cells."""
    missed = re.findall(r"name '(\w+)'", " ".join(f.message for f in saved.failures))
    telling = re.compile("|".join([r"\blab\b", *(rf"\b{name} *=" for name in set(missed))]))
    failures = sorted(saved.failures, key=lambda failure: not telling.search(failure.source))
    told = [_told(failure, titles) for failure in failures[:_MOST_FAILURES]]
    if later := failures[_MOST_FAILURES:]:
        told.append(f"Other cells that stopped too: {len(later)}.")
    return told


def _told(failure: Failure, titles: Mapping[str, str]) -> str:
    cell = f"Cell [{failure.count}]" if failure.count else "A cell"
    if asked := [titles[name] for name in named(failure.source, list(titles))]:
        cell += f", for {listing(asked)},"
    else:
        opening = failure.source.strip().partition("\n")[0]
        cell += f", which begins “{opening[:40].strip()}”,"
    if failure.error == "KeyboardInterrupt":
        return f"{cell} was interrupted before it ended."
    message = failure.message.partition("\n")[0].rstrip(".")
    error = f"{failure.error}: {message}" if message and not failure.hint else failure.error
    return f"{cell} stopped with {error}. {failure.hint.replace('`', '')}".strip()


def _problems(saved: SavedLab, result: Result, titles: Mapping[str, str]) -> Iterator[str]:
    if not saved.student:
        yield "There is no student id. Enter it, run all cells, and save."
    own = list(saved.findings(list(titles), titles))
    statuses = {finding.status for finding in own}
    for finding in [*own, *(f for f in result.findings if f.status not in statuses)]:
        if finding.status not in ("nothing answered", "cell error"):
            remedy = _REMEDIES.get(finding.status, "")
            yield f"{finding.status.capitalize()}: {finding.detail} {remedy}".strip()
    lines = result.lines.values()
    if blank := [line.question.title for line in lines if line.answer is None]:
        yield f"Not answered: {listing(blank)}."
    for verdict in (line.verdict for line in lines if line.verdict.status == "unreadable"):
        yield f"{verdict.title} could not be read. {verdict.hint.splitlines()[0]}"

"""A student's saved lab as one page to print. It is made from the records, and runs nothing.

It gives no verdicts and no points, so it is no way round those that a lab holds back.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from aerorel import labs
from aerorel.answers.assignment import Assignment
from aerorel.answers.paper import Paper
from aerorel.answers.report import Asked, Part, Section
from aerorel.answers.saved import NEWER, Record, SavedLab, read_saved
from aerorel.base.files import read_bytes, write_whole
from aerorel.base.formatting import listing, probability
from aerorel.classroom.grading.hand_in import _is_behind
from aerorel.classroom.pages import page
from aerorel.errors import InputError
from aerorel.settings import Settings

_MARK = b'<meta name="generator" content="aerorel report">'  # in the template's head
_SHORT = 30  # characters in an answer that stands beside its question
# A line that was broken in the middle of a sentence, only to fit the cell.
_WRAPPED = re.compile(r"(?<=[^\n]{60}[^\n.!?:;])\n[ \t]*(?![-*•\s]|\w\w?[.)] )")


class Entry(NamedTuple):
    """A question as it is printed."""

    asked: Asked
    answer: Sequence[Part]
    notes: Sequence[str]
    short: bool


def write_report(
    notebook: Path, output: Path | None = None, changed: float = 0
) -> tuple[Path, list[str]]:
    """Where the page was written, and what the student should know before printing it.

    `changed` is the timestamp of the last answer or error in the running notebook.
    """
    saved = read_saved(read_bytes(notebook), notebook.name, labs.registry())
    if _is_behind(notebook, saved, changed):
        raise InputError(f"Save first: {notebook.name} on disk is older than your latest answers.")
    content, remarks = _report(notebook, saved)
    output = output or notebook.with_name(f"{notebook.stem}-report.html")
    if (output.exists() or output.is_symlink()) and not _is_report(output):
        raise InputError(f"{output} is not a report, so it is kept. Move it, or use another name.")
    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError("A report's name must end in .html. For a PDF, print it from a browser.")
    write_whole(output, content)
    return output, remarks


def _is_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return _MARK in file.read(200)


def _report(notebook: Path, saved: SavedLab) -> tuple[bytes, list[str]]:
    try:
        if saved.fault:
            raise InputError(saved.fault.detail)
        lab = labs.find(saved.lab)
        if saved.edition not in lab.editions:
            raise InputError(NEWER.detail)
        settings = Settings.nearest(start=notebook.resolve().parent)
        worksheet = lab.open(saved.identity(), settings, saved.edition)
    except InputError as error:
        raise InputError(f"No report can be made of {notebook.name}. {error}") from None
    paper, records = worksheet.paper, saved.latest()
    # This also drops whatever a lab that is opened inside a notebook finds saved beside it.
    paper.answers = {name: records[name].answer for name in paper.questions if name in records}
    sections = [
        (title, [_entry(p, lab, paper, records) if isinstance(p, Asked) else p for p in parts])
        for title, parts in _with_the_rest(list(lab.report(worksheet)), paper)
    ]
    content = page(
        "report",
        title=f"{lab.title}, {lab.describe(paper.identity or {})}",
        student=saved.student,
        date=saved.time[:10] if re.match(r"\d{4}-\d\d-\d\d", saved.time) else "",
        sections=sections,
        paragraphs=_paragraphs,
        prose=_prose,
    )
    remarks = [] if saved.student else ["There is no student id."]
    entries = [part for _, parts in sections for part in parts if isinstance(part, Entry)]
    if noted := [paper.questions[entry.asked.name].title for entry in entries if entry.notes]:
        shown = [*noted[:5], f"{len(noted) - 5} more"] if len(noted) > 6 else noted
        remarks.append(f"It marks these as missing, unreadable or out of date: {listing(shown)}.")
    return content, remarks


def _with_the_rest(sections: list[Section], paper: Paper) -> list[Section]:
    placed = {p.name for section in sections for p in section.parts if isinstance(p, Asked)}
    rest = [Asked(name) for name in paper.questions if name not in placed]
    return (
        [*sections, Section("Other answers" if sections else "Answers", rest)] if rest else sections
    )


def _entry(asked: Asked, lab: Assignment, paper: Paper, records: Mapping[str, Record]) -> Entry:
    asked = asked._replace(wording=asked.wording or paper.questions[asked.name].title)
    verdict = paper.judge(asked.name)
    if verdict.status == "blank":
        return Entry(asked, [], ["Not answered."], short=not asked.show)
    record = records[asked.name]
    notes, text = list(_doubts(record, lab, paper)), _as_text(record.answer)
    readable = verdict.status != "unreadable"
    if asked.show and readable:
        try:
            return Entry(asked, asked.show(record.answer), notes, short=False)
        except InputError:
            readable = False
    if not readable:
        notes.insert(0, "This could not be read.")
    short = len(text) <= _SHORT and verdict.status != "recorded" and not asked.show
    return Entry(asked, [text], notes, short)


def _doubts(record: Record, lab: Assignment, paper: Paper) -> Iterator[str]:
    if record.edited:
        yield "The cell was edited after it gave this answer, and was not run again."
    task = {key: value for key, value in (paper.identity or {}).items() if key != "student"}
    if any(record.identity.get(key, value) != value for key, value in task.items()):
        if (other := lab.describe(record.identity)) == lab.describe(task):
            yield "This answer was given under other course settings."
        else:
            yield f"This answer was given for {other[:80]}."


def _as_text(answer: Any) -> str:
    if isinstance(answer, bool):
        return "yes" if answer else "no"
    if isinstance(answer, float):
        return probability(answer, digits=6)  # any other number comes out as usual
    if isinstance(answer, list) and not any(isinstance(item, list) for item in answer):
        return ", ".join(map(_as_text, answer))
    return str(answer)


def _paragraphs(text: str) -> list[str]:
    return [_WRAPPED.sub(" ", paragraph) for paragraph in re.split(r"\n\s*\n", text)]


def _prose(text: str) -> Markup:
    return Markup(re.sub(r"(?<=\b\w)_([0-9A-Za-z])", r"<sub>\1</sub>", str(escape(text))))

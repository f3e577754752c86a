"""The table and the design: the two answers that a student makes in panels, a change at a time.

Each change goes into the paper, into the record below the panel, and into the saved work.
"""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any
from weakref import WeakSet

from aerorel.answers import records
from aerorel.answers.paper import Paper
from aerorel.answers.verdict import as_html
from aerorel.base.formatting import text_html
from aerorel.errors import InputError
from aerorel.lab2 import table
from aerorel.lab2.first_edition.design import Design, read_design
from aerorel.lab2.first_edition.questions import Judge
from aerorel.lab2.saved_work import KEPT, Key, SavedWork

_RELOADED = (
    "This page was reloaded. Run this cell again, so that the notebook you hand in gets your"
    " changes."
)
_in_this_kernel: "WeakSet[PanelWork]" = WeakSet()


class PanelWork:
    def __init__(self, student: str, paper: Paper, judge: Judge) -> None:
        self.student, self.system, self.paper, self.judge = student, judge.system, paper, judge
        self.trouble: dict[str, str] = {}  # by question: why the last change may not be safe
        self._outputs: dict[str, records.Updatable] = {}
        self._saved = SavedWork(Path.cwd()) if paper.identity and records.in_notebook() else None
        if self._saved:
            paper.answers |= self.saved_under(student)
            _in_this_kernel.add(self)

    def rows(self) -> table.Rows:
        """The table, less any row that no longer fits: the system's file may have changed."""
        rows: dict[str, table.Entry] = {}
        for name, entry in _entries(self.paper.answers.get("table")):
            with suppress(InputError):
                rows |= table.read_rows(self.system, {name: entry})
        return {name: rows[name] for name in self.system.failures if name in rows}

    def design(self) -> Design:
        """The design, less any count that no longer fits."""
        design = Design()
        for way, counts in _entries(self.paper.answers.get("design")):
            for name, count in _entries(counts):
                with suppress(InputError):
                    read_design(self.system, {way: {name: count}})
                    design = design.changed(way, name, count)
        return read_design(self.system, design)

    def saved_under(self, student: str) -> dict[str, Mapping[str, object]]:
        """The answers that are saved for this system under an id, by question."""
        if not self._saved:
            return {}
        found = {name: self._saved.load(Key(student, self.system.number, name)) for name in KEPT}
        return {name: answer for name, answer in found.items() if answer is not None}

    def keep(self, question: str, answer: Mapping[str, object]) -> None:
        self.paper.answers[question], self.trouble[question] = answer, ""
        if self._saved:
            # After the first cell is run again, a panel further down still has the earlier Lab.
            for other in _in_this_kernel:
                if (other.student, other.system.number) == (self.student, self.system.number):
                    other.paper.answers[question] = answer
            try:
                self._saved.save(Key(self.student, self.system.number, question), answer)
            except InputError as error:
                self.trouble[question] = f"{error} Save the notebook before you run it again."
        output = self._outputs.get(question)
        if output and not output.update(*self._output(question)):
            self.trouble[question] = _RELOADED

    def show(self, question: str) -> None:
        """Put a panel's work into the running cell's output, and keep it up to date."""
        answers = self.paper.answers
        if question == "table" and self.rows():
            answers["table"] = table.as_answer(self.rows())
        elif question == "design" and answers.get("design"):
            answers["design"] = self.design().as_answer()
        elif question == "design":  # an untouched design is an answer if it needs no change
            untouched = self.paper.judge("design", {**answers, "design": {}})
            answers["design"] = {} if untouched.correct or untouched.follows else None
        self._outputs[question] = records.Updatable(*self._output(question))
        self.trouble[question] = ""

    def _output(self, question: str) -> tuple[str, str, Mapping[str, object] | None]:
        verdict = self.paper.judge(question)
        work = "" if verdict.status == "blank" else self._still(question)
        return repr(verdict), as_html(verdict) + work, self.paper.record(question, verdict)

    def _still(self, question: str) -> str:
        """The work as the reader of the saved notebook sees it, where no panel runs."""
        if question == "table":
            return table.summary(self.system, self.rows())._repr_html_()
        try:
            return self.judge.study(self.paper.answers).assess(self.design())._repr_html_()
        except InputError:
            return f"<p>{text_html(f'Design: {self.design()!r}.')}</p>"


def _entries(data: object) -> list[tuple[str, Any]]:
    return list(data.items()) if isinstance(data, dict) else []

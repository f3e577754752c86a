"""The answers that a student makes in panels, a change at a time.

Each change goes into the paper, into the record below the panel, and into the saved work.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from weakref import WeakSet

from aerorel.answers import records
from aerorel.answers.paper import Paper
from aerorel.answers.verdict import as_html
from aerorel.errors import InputError
from aerorel.lab2.saved_work import KEPT, Key, SavedWork
from aerorel.lab2.system import System

_RELOADED = (
    "This page was reloaded. Run this cell again, so that the notebook you hand in gets your"
    " changes."
)
_in_this_kernel: "WeakSet[PanelWork]" = WeakSet()


class PanelWork(ABC):
    def __init__(self, student: str, paper: Paper, system: System) -> None:
        self.student, self.system, self.paper = student, system, paper
        self.trouble: dict[str, str] = {}  # by question: why the last change may not be safe
        self._outputs: dict[str, records.Updatable] = {}
        self._saved = SavedWork(Path.cwd()) if paper.identity and records.in_notebook() else None
        if self._saved:
            paper.answers |= self.saved_under(student)
            _in_this_kernel.add(self)

    @abstractmethod
    def tidy(self, question: str) -> object:
        """The answer, less whatever no longer fits: the system's file may have changed."""

    @abstractmethod
    def still(self, question: str) -> str:
        """The work as the reader of the saved notebook sees it, where no panel runs."""

    def untouched_design(self, as_drawn: object) -> object:
        """An untouched design is an answer only if it needs no change."""
        verdict = self.paper.judge("design", {**self.paper.answers, "design": as_drawn})
        return as_drawn if verdict.correct or verdict.follows else None

    def saved_under(self, student: str) -> dict[str, Mapping[str, object]]:
        """The answers that are saved for this system under an id, by question."""
        if not self._saved:
            return {}
        found = {name: self._saved.load(self._key(student, name)) for name in KEPT}
        return {name: answer for name, answer in found.items() if answer is not None}

    def keep(self, question: str, answer: Mapping[str, object]) -> None:
        self.paper.answers[question], self.trouble[question] = answer, ""
        if self._saved:
            key = self._key(self.student, question)
            # After the first cell is run again, a panel further down still has the earlier lab.
            for other in _in_this_kernel:
                if other._key(other.student, question) == key:
                    other.paper.answers[question] = answer
            try:
                self._saved.save(key, answer)
            except InputError as error:
                self.trouble[question] = f"{error} Save the notebook before you run it again."
        output = self._outputs.get(question)
        if output and not output.update(*self._output(question)):
            self.trouble[question] = _RELOADED

    def show(self, question: str) -> None:
        """Put a panel's work into the running cell's output, and keep it up to date."""
        self.paper.answers[question] = self.tidy(question)
        self._outputs[question] = records.Updatable(*self._output(question))
        self.trouble[question] = ""

    def warning(self, question: str) -> str:
        if self.paper.identity and not self.student and not self.trouble.get(question):
            return "Enter your student id above first: your work is kept under it."
        return self.trouble.get(question, "")

    def _key(self, student: str, question: str) -> Key:
        return Key(student, self.system.number, question, self.paper.edition)

    def _output(self, question: str) -> tuple[str, str, Mapping[str, object] | None]:
        verdict = self.paper.judge(question)
        work = "" if verdict.status == "blank" else self.still(question)
        return repr(verdict), as_html(verdict) + work, self.paper.record(question, verdict)


def entries(data: object) -> list[tuple[str, Any]]:
    return list(data.items()) if isinstance(data, dict) else []

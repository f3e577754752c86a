"""One student's Lab 2."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from aerorel.answers import records
from aerorel.answers.paper import Paper
from aerorel.answers.verdict import Verdict, as_html
from aerorel.answers.worksheet import Worksheet, student_id
from aerorel.base.formatting import Table, number, text_html
from aerorel.errors import InputError
from aerorel.lab2 import table
from aerorel.lab2.design import Design, read_design
from aerorel.lab2.outcomes import read_outcome
from aerorel.lab2.questions import PLACES, Judge, TooEarlyError
from aerorel.lab2.report import Report
from aerorel.lab2.saved_work import KEPT, Key, SavedWork
from aerorel.lab2.study import Study
from aerorel.lab2.system_files import EXAMPLE, find_system, flight_time
from aerorel.scheme.model import Scheme
from aerorel.settings import Settings
from aerorel.textbook.targets import subsystems

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

_open_labs: "WeakSet[Lab]" = WeakSet()


class Lab(Worksheet):
    """A `system` to analyse and redesign, for a flight of `tau` hours.

    In a notebook it starts with the table and the design that this student last made for it.
    """

    def __init__(
        self,
        student: str,
        system: int,
        *,
        tau: float | None = None,
        settings: Settings | None = None,
    ) -> None:
        settings = settings or Settings.nearest()
        self.student, self.system = student_id(student), find_system(system, settings)
        self.tau = self.system.tau if tau is None else flight_time(tau, "The flight time")
        self._marker = Judge(self.system, self.tau, settings)
        number, graded = self.system.number, self.system.number != EXAMPLE
        identity = {"lab": "lab2", "student": self.student, "system": number, "tau": self.tau}
        super().__init__(Paper(self._marker.questions(), identity if graded else None))
        self._outputs: dict[str, records.Updatable] = {}
        self._trouble: dict[str, str] = {}  # why a panel's last change may not be safe
        self._saved = SavedWork(Path.cwd()) if graded and records.in_notebook() else None
        self.paper.answers |= self._work_of(self.student)
        if self._saved:
            _open_labs.add(self)

    @property
    def targets(self) -> dict[str, float]:
        """The least T in hours for each outcome."""
        return dict(self._marker.targets)

    @property
    def rows(self) -> table.Rows:
        """The effect and the outcome of each mode filled in so far."""
        answer = self.paper.answers.get("table")
        rows: dict[str, table.Entry] = {}
        for name, entry in answer.items() if isinstance(answer, dict) else ():
            with suppress(InputError):  # the system's file may have changed since
                rows |= table.read_rows(self.system, {name: entry})
        return {name: rows[name] for name in self.system.failures if name in rows}

    @property
    def design(self) -> Design:
        """The design as it stands."""
        design, answer = Design(), self.paper.answers.get("design")
        for way, counts in answer.items() if isinstance(answer, dict) else ():
            for name, count in counts.items() if isinstance(counts, dict) else ():
                with suppress(InputError):  # as for the rows
                    read_design(self.system, {way: {name: count}})
                    design = design.changed(way, name, count)
        return read_design(self.system, design)

    def fill(self, rows: str | Collection[str], effect: str, outcome: str) -> None:
        """Set rows of the table: "3a.leak", all of part "3a", every "leak", or a whole channel."""
        entry = table.Entry(table.read_effect(effect), read_outcome(outcome))
        filled = {**self.rows, **dict.fromkeys(self.system.select(rows), entry)}
        self._keep("table", table.as_answer(filled))

    def clear(self, rows: str | Collection[str]) -> None:
        """Empty rows of the table."""
        chosen = self.system.select(rows)
        self._keep("table", {n: list(entry) for n, entry in self.rows.items() if n not in chosen})

    def effects(self) -> Table:
        """The table's rows gathered by effect, each with the sum of its rates."""
        return table.summary(self.system, self.rows)

    def scheme(self, place: int) -> Scheme:
        """Scheme 1 or 2 as answered, with a box for each mode."""
        return self._marker.scheme(_place(place), self.paper.answers)

    def draw(self, place: int) -> "Drawing | None":
        """Scheme 1 or 2 with like boxes grouped, or nothing while it cannot be read."""
        from aerorel.lab2.pictures import scheme_picture

        place = _place(place)
        try:
            return scheme_picture(self.system, self.scheme(place), Design())
        except InputError:  # the verdict above it has said why
            return None

    def study(self) -> Study:
        """Both schemes with their targets, to assess any design by."""
        return self._marker.study(self.paper.answers)

    def redesign(self, design: Design | Mapping[str, Any]) -> None:
        """Make this the design, as the panel does."""
        self._keep("design", read_design(self.system, design).as_answer())

    def report(self) -> Report | None:
        """The figures before and after the redesign, and the new schemes, once there are any."""
        try:
            return Report(self.study().assess(self.design))
        except TooEarlyError as error:
            print(f"{error} Then run this cell again.")
            return None

    def load(self, answers: Mapping[str, Any]) -> None:
        """Take answers as given for this run, with nothing shown or saved."""
        for name in answers.keys() - self.paper.questions.keys():
            raise InputError(f"There is no question {name!r}.")
        self.paper.answers |= {name: records.as_data(answer) for name, answer in answers.items()}

    def take_over(self, student: str) -> None:
        """Continue the table and design that were saved here under a mistyped id, or under none."""
        if not (work := self._work_of(student_id(student))):
            raise InputError(f"No work on this system is saved here under the id {student!r}.")
        for question, answer in work.items():
            if not self.paper.answers.get(question):  # so that running it again loses nothing
                self._keep(question, answer)

    def __repr__(self) -> str:
        who = f"Student {self.student}." if self.student else "No student id yet: enter yours."
        if self.student and not self.rows and self._work_of("").get("table"):
            who += ' A table is saved here with no id. If it is yours, run lab.take_over("").'
        task = f"{self.system!r}, flight time τ = {number(self.tau)} h."
        return f"{task} {who}" if self.paper.identity else task

    def _repr_html_(self) -> str:
        subsystem = subsystems()[self.system.subsystem]["name"].lower()
        caption = f"Targets for the subsystem: {subsystem}."
        targets = Table(["Outcome", "Least T, h"], list(self.targets.items()), caption)
        return f"<p><b>{text_html(repr(self))}</b></p>{targets._repr_html_()}"

    # For the panels

    def _work_of(self, student: str) -> dict[str, Any]:
        keys = [Key(student, self.system.number, question) for question in KEPT]
        found = {key.question: self._saved.load(key) for key in keys} if self._saved else {}
        return {question: answer for question, answer in found.items() if answer is not None}

    def _keep(self, question: str, answer: dict[str, Any]) -> None:
        self.paper.answers[question], self._trouble[question] = answer, ""
        # After the first cell is run again, a panel further down still belongs to the earlier Lab.
        for other in _open_labs if self._saved else ():
            if (other.student, other.system.number) == (self.student, self.system.number):
                other.paper.answers[question] = answer
        try:
            if self._saved:
                self._saved.save(Key(self.student, self.system.number, question), answer)
        except InputError as error:
            self._trouble[question] = f"{error} Save the notebook before you run it again."
        if question in self._outputs and not self._outputs[question].update(
            *self._output(question)
        ):
            self._trouble[question] = (
                "This page was reloaded. Run this cell again, so that the notebook you hand in"
                " gets your changes."
            )

    def _show(self, question: str) -> None:
        """Put a panel's work into the running cell's output, and keep it up to date."""
        if question == "table" and self.rows:
            self.paper.answers["table"] = table.as_answer(self.rows)
        elif question == "design" and self.paper.answers.get("design"):
            self.paper.answers["design"] = self.design.as_answer()
        elif question == "design":  # the drawing may need no change at all
            untouched = self.paper.judge("design", {**self.paper.answers, "design": {}})
            self.paper.answers["design"] = {} if untouched.correct or untouched.follows else None
        self._outputs[question], self._trouble[question] = (
            records.Updatable(*self._output(question)),
            "",
        )

    def _output(self, question: str) -> tuple[str, str, Mapping[str, Any] | None]:
        verdict = self.paper.judge(question)
        html = as_html(verdict) + self._report(question, verdict)
        return repr(verdict), html, self.paper.record(question, verdict)

    def _report(self, question: str, verdict: Verdict) -> str:
        """The work as the reader of the saved notebook sees it, where no panel runs."""
        if verdict.status == "blank":
            return ""
        if question == "table":
            return self.effects()._repr_html_()
        try:
            return self.study().assess(self.design)._repr_html_()
        except InputError:
            return f"<p>{text_html(f'Design: {self.design!r}.')}</p>"


def example() -> Lab:
    """The worked example: a lab like any other, which records nothing."""
    return Lab("", EXAMPLE, settings=Settings())


def _place(place: object) -> int:
    if type(place) is not int or place not in PLACES:
        raise InputError("The schemes are 1, for the graver outcome, and 2.")
    return place

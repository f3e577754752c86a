"""What both editions of Lab 2 give a student: a system, a flight, targets and kept work."""

from collections.abc import Mapping

from aerorel.answers import records
from aerorel.answers.worksheet import Worksheet, student_id
from aerorel.base.formatting import Table, number, text_html
from aerorel.errors import InputError
from aerorel.lab2.files.systems import EXAMPLE, flight_time
from aerorel.lab2.outcomes import required
from aerorel.lab2.panel_work import PanelWork
from aerorel.lab2.suppliers import MANUAL, margin
from aerorel.lab2.system import System
from aerorel.settings import Settings
from aerorel.textbook.targets import subsystems


class SystemWorksheet(Worksheet):
    work: PanelWork

    def _set_task(self, student: str, system: System, tau: object, settings: Settings) -> None:
        self.student, self.system = student_id(student), system
        self.tau = system.tau if tau is None else flight_time(tau, "The flight time")
        self._targets = targets_of(system, settings)

    def _identity(self, **more: int) -> dict[str, object] | None:
        """What each recorded answer says of the student and the task. The example records none."""
        if self.system.number == EXAMPLE:
            return None
        task = {"system": self.system.number, "tau": self.tau, **more}
        return {"lab": "lab2", "student": self.student, **task}

    @property
    def targets(self) -> dict[str, float]:
        """The least mean time T, in hours, that the system must reach for each outcome.

        Example:
            >>> from aerorel import lab2
            >>> lab2.rig_example().targets["mission loss"]
            300000.0
        """
        return dict(self._targets)

    def load(self, answers: Mapping[str, object]) -> None:
        """Take answers as given for this run. Nothing is shown, saved or recorded for grading.

        Args:
            answers: The answers, by question.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> demo.load({"scheme_1": "3.open"})
            >>> demo.progress().verdicts["scheme_1"].status
            'correct'
        """
        if unknown := [name for name in answers if name not in self.paper.questions]:
            raise InputError(f"There is no question {unknown[0]!r}.")
        self.paper.answers |= {name: records.as_data(answer) for name, answer in answers.items()}

    def take_over(self, student: str) -> None:
        """Continue the table and the design that were saved here under another id.

        A table or a design that you have under your own id stays, so running it again is safe.

        Args:
            student: The id as it was mistyped, or "" if it was left blank.

        Example:
            >>> from aerorel import lab2
            >>> lab2.rig_example().take_over("s1024")
            Traceback (most recent call last):
            aerorel.errors.InputError: No work on this system is saved here under the id 's1024'.
        """
        if not (saved := self.work.saved_under(student_id(student))):
            raise InputError(f"No work on this system is saved here under the id {student!r}.")
        for question, answer in saved.items():
            if not self.paper.answers.get(question):
                self.work.keep(question, answer)

    def __repr__(self) -> str:
        who = f"Student {self.student}." if self.student else "No student id yet: enter yours."
        begun = self.paper.answers.get("table")
        if self.student and not begun and self.work.saved_under("").get("table"):
            who += ' A table is saved here with no id. If it is yours, run lab.take_over("").'
        task = f"{self.system!r}, flight time τ = {number(self.tau)} h."
        if self.system.supplier != MANUAL:
            task += f" The rates are those of supplier {self.system.supplier}."
        return f"{task} {who}" if self.paper.identity else f"{self.paper.notice} {task}".strip()

    def _repr_html_(self) -> str:
        subsystem = subsystems()[self.system.subsystem]["name"].lower()
        caption = f"Targets for the subsystem: {subsystem}."
        if (times := margin(self.system.supplier)) != 1:
            caption += f" Your customer asks for {number(times)} times the manual's."
        targets = Table(["Outcome", "Least T, h"], list(self.targets.items()), caption)
        return f"<p><b>{text_html(repr(self))}</b></p>{targets._repr_html_()}"


def targets_of(system: System, settings: Settings) -> dict[str, float]:
    usual = required(system.subsystem, settings)
    return {outcome: hours * margin(system.supplier) for outcome, hours in usual.items()}

"""The questions set to one student, the answers so far, and how those are judged and recorded."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from aerorel.answers.checks import guarded
from aerorel.answers.verdict import Verdict
from aerorel.base.quantities import non_negative
from aerorel.errors import InputError
from aerorel.settings import Section, Settings

Answers = Mapping[str, Any]  # recorded data by question


class TooEarlyError(InputError):
    """An answer rests on an earlier one that is missing, unreadable or too far from right."""


@dataclass(frozen=True)
class Question:
    title: str
    check: Callable[[Any, Answers], Verdict]  # given the answer, and all the others
    points: float = 1
    personal: bool = False  # so an answer that was given to another task earns nothing


def holding(
    questions: Mapping[str, Question], names: Collection[str], settings: Settings
) -> dict[str, Question]:
    """The questions, with the verdicts on those named held back if the settings say so."""

    def held(question: Question) -> Question:
        def check(answer: Any, others: Answers) -> Verdict:
            # Neither an unreadable answer, which raises, nor an early one tells right from wrong.
            verdict = question.check(answer, others)
            return verdict if verdict.slip == "too early" else Verdict("held")

        return replace(question, check=check)

    return {
        name: held(question) if settings.hold_verdicts and name in names else question
        for name, question in questions.items()
    }


def with_points(
    questions: Mapping[str, Question], lab: Section, elsewhere: Collection[str] = ()
) -> dict[str, Question]:
    """The questions, worth what the lab's `points` table in the settings says.

    That table may also name the questions that are asked `elsewhere`, in other editions.
    """
    table = lab.section("points", [*questions, *elsewhere])
    return {
        name: replace(q, points=non_negative(table.entries.get(name, q.points), table.place(name)))
        for name, q in questions.items()
    }


@dataclass(repr=False)
class Paper:
    questions: Mapping[str, Question]
    identity: Mapping[str, Any] | None = None  # the lab, student and task. None records nothing.
    edition: int = 1
    answers: dict[str, Any] = field(default_factory=dict)
    notice: str = ""  # told with every verdict while the lab stands in for a task not yet entered

    @property
    def full_marks(self) -> float:
        return round(sum(question.points for question in self.questions.values()), 6)

    def judge(self, name: str, answers: Answers | None = None) -> Verdict:
        """The verdict on one question, among the paper's own answers unless others are given."""
        answers = self.answers if answers is None else answers
        question, answer = self.questions[name], answers.get(name)
        if answer is None:
            return Verdict("blank", title=question.title)
        verdict = replace(guarded(lambda: question.check(answer, answers)), title=question.title)
        if not self.notice:
            return verdict
        status = "done" if verdict.status in ("recorded", "held") else verdict.status
        return replace(verdict, status=status, hint=f"{self.notice} {verdict.hint}".strip())

    def record(self, name: str, verdict: Verdict) -> dict[str, Any] | None:
        """What the cell's output keeps of an answer."""
        if self.identity is None:
            return None
        return {
            **self.identity,
            "edition": self.edition,
            "question": name,
            "answer": self.answers.get(name),
            "verdict": verdict.status,
        }

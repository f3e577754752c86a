"""What the labs and the chapters' exercises share: answer, be told at once, see what is left."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from aerorel.answers import records
from aerorel.answers.checks import guarded
from aerorel.answers.verdict import LOOKS, Verdict
from aerorel.base.formatting import text_html
from aerorel.base.quantities import non_negative
from aerorel.errors import InputError, suggestion
from aerorel.settings import Section

Answers = Mapping[str, Any]  # recorded data by question


@dataclass(frozen=True)
class Question:
    title: str
    check: Callable[[Any, Answers], Verdict]  # given the answer, and all the others
    points: float = 1


def with_points(questions: Mapping[str, Question], lab: Section) -> dict[str, Question]:
    """The questions, worth what the lab's `points` table in the settings says."""
    table = lab.section("points", questions)
    return {
        name: replace(q, points=non_negative(table.entries.get(name, q.points), table.place(name)))
        for name, q in questions.items()
    }


def student_id(student: object) -> str:
    """An id as the student typed it, or "" while the notebook is untouched."""
    if student is ... or student is None:
        return ""
    if isinstance(student, bool) or not isinstance(student, str | int):
        raise InputError('Put your student id in quotes, such as "s1042".')
    return " ".join(str(student).split())


class Worksheet:
    def __init__(
        self, questions: Mapping[str, Question], identity: Mapping[str, Any] | None
    ) -> None:
        """`identity` goes into every record. With None, nothing is recorded."""
        self._questions, self._identity = questions, identity
        self._answers: dict[str, Any] = {}

    def answer(self, question: str | int, value: Any = ..., *more: Any) -> Verdict:
        """Check an answer, show the verdict with a hint, and record it in the cell's output."""
        question = str(question)
        if question not in self._questions:
            known = (
                suggestion(question, self._questions) or f" They are {', '.join(self._questions)}."
            )
            raise InputError(f"There is no question {question!r}.{known}")
        # answer("P", 0,81) arrives as two values.
        data = self._answers[question] = records.as_data((value, *more) if more else value)
        verdict = self._judge(question, self._answers)
        record = None
        if self._identity is not None:
            record = {
                **self._identity,
                "question": question,
                "answer": data,
                "verdict": verdict.status,
            }
        records.publish(repr(verdict), verdict._html(_echo(data)), record)
        return verdict

    def progress(self) -> "Progress":
        """Every question, and where it stands."""
        return Progress({name: self._judge(name, self._answers) for name in self._questions})

    def _judge(self, name: str, answers: Answers) -> Verdict:
        question, answer = self._questions[name], answers.get(name)
        verdict = (
            Verdict("blank") if answer is None else guarded(lambda: question.check(answer, answers))
        )
        return replace(verdict, title=question.title)


def _echo(data: Any) -> str:
    if data is None or isinstance(data, dict):
        return ""
    if isinstance(data, str) and len(data) > 80:
        return " ".join(data.split())
    return f"Your answer: {f'{data:.12g}' if isinstance(data, float) else data}"


@dataclass(frozen=True, repr=False)
class Progress:
    verdicts: Mapping[str, Verdict]

    @property
    def complete(self) -> bool:
        """Whether every checked answer is right and every written one is given."""
        return all(v.status in ("correct", "recorded") for v in self.verdicts.values())

    def __repr__(self) -> str:
        statuses = [verdict.status for verdict in self.verdicts.values()]
        counts = [
            f"{statuses.count(s)} {words}" for s, (_, words, _) in LOOKS.items() if s in statuses
        ]
        return f"Of {len(statuses)} answers: {', '.join(counts)}."

    def _repr_html_(self) -> str:
        chips = "".join(
            f'<span title="{words}" style="display:inline-block;margin:.15em;padding:.1em .6em;'
            f'border-radius:1em;background-color:{colour}26"><b style="color:{colour}">{mark}</b>'
            f" {text_html(verdict.title)}</span> "
            for verdict in self.verdicts.values()
            for mark, words, colour in [LOOKS[verdict.status]]
        )
        return f'<div style="max-width:56em"><p><b>{self!r}</b></p>{chips}</div>'

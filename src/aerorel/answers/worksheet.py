"""What the labs and the chapters' exercises share: answer, be told at once, see what is left."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from aerorel.answers import cells, records
from aerorel.answers.paper import Paper
from aerorel.answers.verdict import LOOKS, Verdict, as_html
from aerorel.base.formatting import text_html
from aerorel.errors import InputError, suggestion


def student_id(student: object) -> str:
    """An id as the student typed it, or "" while the notebook is untouched."""
    if student is ... or student is None:
        return ""
    if isinstance(student, bool) or not isinstance(student, str | int):
        raise InputError('Put your student id in quotes, such as "s1042".')
    return " ".join(str(student).split())


class Worksheet:
    def __init__(self, paper: Paper) -> None:
        self.paper = paper
        cells.watch()  # the course's own kernel does already, but another may be in use

    def answer(self, question: str | int, value: Any = ..., *more: Any) -> Verdict:
        """Check an answer, and show the verdict with a hint. You may try as often as you like.

        A lab also records the answer in the cell's output, which is where grading reads it.

        Args:
            question: The question's name or number, as the notebook gives it.
            value: A number, text in quotes, or a list. `...` is no answer yet.
            *more: Not for use. It catches the second half of a number typed with a comma.

        Returns:
            A `Verdict`.

        Example:
            >>> from aerorel import lab1
            >>> demo = lab1.Lab(student="s1042", variant=7)
            >>> demo.answer("q1", "My own words.")
            ✎ Question 1: recorded for your instructor.
            >>> demo.answer("method_reliability", 1.5)
            ✗ Reliability P: not right yet. A probability lies between 0 and 1.
        """
        question, known = str(question), self.paper.questions
        if question not in known:
            advice = suggestion(question, known) or f" They are {', '.join(known)}."
            raise InputError(f"There is no question {question!r}.{advice}")
        data = self.paper.answers[question] = records.as_data((value, *more) if more else value)
        verdict = self.paper.judge(question)
        record = self.paper.record(question, verdict)
        records.publish(repr(verdict), as_html(verdict, _echo(data)), record)
        return verdict

    def progress(self) -> "Progress":
        """Every question, and where it stands.

        Returns:
            A `Progress`, which a notebook shows with a mark for each question.

        Example:
            >>> from aerorel import lab1
            >>> demo = lab1.Lab(student="s1042", variant=7)
            >>> demo.progress()
            Of 29 answers: 29 not answered yet.
        """
        return Progress({name: self.paper.judge(name) for name in self.paper.questions})


def _echo(data: Any) -> str:
    if data is None or isinstance(data, dict):
        return ""
    if isinstance(data, str) and len(data) > 80:
        return " ".join(data.split())
    return f"Your answer: {data:.12g}" if isinstance(data, float) else f"Your answer: {data}"


@dataclass(frozen=True, repr=False)
class Progress:
    """Where each question stands, as a lab's `progress` gives it.

    Attributes:
        verdicts: The `Verdict` on each question, by its name.

    Example:
        >>> from aerorel import lab1
        >>> lab1.Lab(student="s1042", variant=7).progress().verdicts["scheme"]
        ○ Scheme: not answered yet.
    """

    verdicts: Mapping[str, Verdict]

    @property
    def complete(self) -> bool:
        """Whether every checked answer is right and every written one is given.

        Example:
            >>> from aerorel import Exercises
            >>> Exercises("05-rates").progress().complete
            False
        """
        return all(v.status not in ("wrong", "unreadable", "blank") for v in self.verdicts.values())

    def __repr__(self) -> str:
        statuses = [verdict.status for verdict in self.verdicts.values()]
        counts = [
            f"{statuses.count(s)} {words}" for s, (_, words, _) in LOOKS.items() if s in statuses
        ]
        return f"Of {len(statuses)} answers: {', '.join(counts)}."

    def _repr_html_(self) -> str:
        chips = "".join(map(_chip, self.verdicts.values()))
        return f'<div style="max-width:56em"><p><b>{self!r}</b></p>{chips}</div>'


def _chip(verdict: Verdict) -> str:
    mark, words, colour = LOOKS[verdict.status]
    return (
        f'<span title="{words}" style="display:inline-block;margin:.15em;padding:.1em .6em;'
        f'border-radius:1em;background-color:{colour}26"><b style="color:{colour}">{mark}</b>'
        f" {text_html(verdict.title)}</span> "
    )

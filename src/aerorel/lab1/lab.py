"""One student's Lab 1."""

from __future__ import annotations

from types import EllipsisType
from typing import TYPE_CHECKING, cast

from aerorel.answers import keys
from aerorel.answers.paper import Paper
from aerorel.answers.records import fingerprint
from aerorel.answers.worksheet import Worksheet, student_id
from aerorel.base.formatting import number, text_html
from aerorel.errors import InputError
from aerorel.lab1 import first_edition, questions, variants
from aerorel.scheme.laws import constant_rate
from aerorel.scheme.notation import parse
from aerorel.scheme.summary import Measures
from aerorel.settings import Settings

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

_NO_ID = "No student id yet: enter yours and run the notebook again."
_PRACTICE = (
    "This is a practice scheme, with a flight time τ = {tau} h, and nothing is recorded. Enter your"
    " variant above, and run the notebook again."
)
_EDITIONS = {1: first_edition.questions, 2: questions.questions}
_COMPARED = ("method_rate", "method_reliability", "method_mtbf")


class Lab(Worksheet):
    """Lab 1 for one student: a scheme to solve, and `answer` to check each result.

    Args:
        student: Your id, as it stands on the assignment sheet.
        variant: Your variant's number, from the same sheet. In edition 2, `...` opens a practice
            scheme, and nothing is recorded.
        settings: Settings to use in place of course.toml.
        edition: 2 for the present notebook. Notebooks of the first edition leave it out.

    Questions:
        - `scheme` and `equation` take text.
        - `method_rate`, `method_reliability` and `method_mtbf` take λ_C, P and T.
        - `limit_method_reliability` and `limit_method_mtbf` take P and T as λ₁ → 0.
        - `can_double` takes "yes" or "no".
        - `rate_1_to_double` and `doubled_method_reliability` take a number, or "impossible".
        - In edition 2, `reliability_equation` takes text, `element_to_improve` an element's
          number, and `improved_rate` the rate per hour at which that element raises T by 25 %.
        - `explanation` takes text, for the instructor to mark.
        - `q1` to `q17`, with `q8a` and `q8b`, take a letter, a scheme or text.

    Attributes:
        student: The id.
        variant: The variant's number, or 0 for the practice scheme.
        scheme: The variant's scheme, with its rates.
        tau: The flight time in hours.

    Example:
        >>> from aerorel import lab1
        >>> lab1.Lab(student="s1042", variant=7)
        Variant 7, flight time τ = 2 h. Student s1042.
    """

    def __init__(
        self,
        student: str,
        variant: int | EllipsisType,
        *,
        settings: Settings | None = None,
        edition: int = 1,
    ) -> None:
        if edition not in list(_EDITIONS):
            raise InputError(f"Lab 1 has the editions 1 and 2, and no edition {edition!r}.")
        settings = settings or Settings.nearest()
        practising = edition > 1 and variant in (..., None, "")
        task = variants.practice() if practising else variants.variant(cast(int, variant), settings)
        self.student, self.variant = student_id(student), task.number
        self.scheme, self.tau = task.scheme, task.tau
        identity = {"lab": "lab1", "student": self.student, "variant": self.variant}
        # A number alone would not show that the settings changed between solving and grading.
        identity["task"] = fingerprint(f"{task.scheme} {task.tau}")
        asked = _EDITIONS[edition](task, settings)
        super().__init__(Paper(asked, None if practising else identity, edition))
        if practising:
            self.paper.notice = "Nothing is recorded until you enter your variant, at the top."

    @property
    def rates(self) -> dict[str, float]:
        """Each element's rate per hour, by its name.

        Example:
            >>> from aerorel import lab1
            >>> lab1.Lab(student="s1042", variant=7).rates["1"]
            0.04
        """
        return {name: constant_rate(e) for name, e in sorted(self.scheme.elements.items())}

    @property
    def unlocked(self) -> bool:
        """Whether you have solved your variant, so that the explorer has nothing to give away.

        An answer whose verdict is held back until grading need only be given.
        """
        names = [name for name in questions.POINTS if name in self.paper.questions]
        return all(self.paper.judge(name).status in ("correct", "held") for name in names)

    def compare(self) -> Measures | None:
        """The method's figures beside the exact ones, once your λ_C, P and T are right.

        In edition 1 it is enough to have attempted P and T.

        Returns:
            The `Measures`, which show as a table. Until then, None.

        Example:
            >>> from aerorel import lab1
            >>> lab1.Lab(student="s1042", variant=7).compare()
            Answer P and T first. Then run this cell to see them beside the exact result.
        """
        answers = self.paper.answers
        if self.paper.edition > 1 and not all(map(self.paper.judge, _COMPARED)):
            print("Get λ_C, P and T right first. Then run this cell to see the exact result too.")
            return None
        if answers.get("method_reliability") is None or answers.get("method_mtbf") is None:
            print("Answer P and T first. Then run this cell to see them beside the exact result.")
            return None
        return self.scheme.measures(self.tau)

    def figure(self, question: str) -> Drawing:
        """The drawing that control question 8 asks about.

        Args:
            question: "q8a" or "q8b".

        Returns:
            A `Drawing`.

        Example:
            >>> from aerorel import lab1
            >>> lab1.Lab(student="s1042", variant=7).figure("q8a")
            The scheme to read
        """
        if question not in ("q8a", "q8b"):
            raise InputError('Only the questions "q8a" and "q8b" have a drawing.')
        return _undescribed(parse(keys.load("lab1")[question]["answer"]).draw())

    def __repr__(self) -> str:
        if self.paper.identity is None:
            return _PRACTICE.format(tau=number(self.tau))
        who = f"Student {self.student}." if self.student else _NO_ID
        return f"Variant {self.variant}, flight time τ = {number(self.tau)} h. {who}"

    def _repr_html_(self) -> str:
        notes = {name: f"λ = {number(rate)}" for name, rate in self.rates.items()}
        picture = _undescribed(self.scheme.draw(notes=notes))
        return f"<p><b>{text_html(repr(self))}</b></p>{picture.html}"


def _undescribed(drawing: Drawing) -> Drawing:
    """A drawing's description is its notation, which is what the student is asked for."""
    drawing.description = "The scheme to read"
    return drawing

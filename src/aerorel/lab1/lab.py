"""One student's Lab 1."""

from __future__ import annotations

from typing import TYPE_CHECKING

from aerorel.answers import keys
from aerorel.answers.paper import Paper
from aerorel.answers.records import fingerprint
from aerorel.answers.worksheet import Worksheet, student_id
from aerorel.base.formatting import number, text_html
from aerorel.errors import InputError
from aerorel.lab1 import variants
from aerorel.lab1.questions import questions
from aerorel.scheme.laws import constant_rate
from aerorel.scheme.notation import parse
from aerorel.scheme.summary import Measures
from aerorel.settings import Settings

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

_NO_ID = "No student id yet: enter yours and run the notebook again."


class Lab(Worksheet):
    """Lab 1 for one student: a scheme to solve, and `answer` to check each result.

    Args:
        student: Your id, as it stands on the assignment sheet.
        variant: Your variant's number, from the same sheet.
        settings: Settings to use in place of course.toml.

    Questions:
        - `scheme` and `equation` take text.
        - `method_rate`, `method_reliability` and `method_mtbf` take λ_C, P and T.
        - `limit_method_reliability` and `limit_method_mtbf` take P and T as λ₁ → 0.
        - `can_double` takes "yes" or "no".
        - `rate_1_to_double` and `doubled_method_reliability` take a number, or "impossible".
        - `explanation` takes text, for the instructor to mark.
        - `q1` to `q17`, with `q8a` and `q8b`, take a letter, a scheme or text.

    Attributes:
        student: The id.
        variant: The variant's number.
        scheme: The variant's scheme, with its rates.
        tau: The flight time in hours.

    Example:
        >>> from aerorel import lab1
        >>> lab1.Lab(student="s1042", variant=7)
        Variant 7, flight time τ = 2 h. Student s1042.
    """

    def __init__(self, student: str, variant: int, *, settings: Settings | None = None) -> None:
        settings = settings or Settings.nearest()
        task = variants.variant(variant, settings)
        self.student, self.variant = student_id(student), task.number
        self.scheme, self.tau = task.scheme, task.tau
        identity = {"lab": "lab1", "student": self.student, "variant": self.variant}
        # A number alone would not show that the settings changed between solving and grading.
        identity["task"] = fingerprint(f"{task.scheme} {task.tau}")
        super().__init__(Paper(questions(task, settings), identity))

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
        """Whether you have found every figure of your variant that the explorer would show."""
        figures = [name for name in self.paper.questions if name.startswith(("method", "limit"))]
        return all(self.paper.judge(name).correct for name in ["scheme", *figures])

    def compare(self) -> Measures | None:
        """The method's figures beside the exact ones, once you have attempted P and T.

        Returns:
            The `Measures`, which show as a table. Until then, None.

        Example:
            >>> from aerorel import lab1
            >>> lab1.Lab(student="s1042", variant=7).compare()
            Answer P and T first. Then run this cell to see them beside the exact result.
        """
        answers = self.paper.answers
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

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

    | Question | Answer |
    |---|---|
    | `scheme`, `equation` | Text |
    | `method_rate`, `method_reliability`, `method_mtbf` | λ_C per hour, P, and T in hours |
    | `limit_method_reliability`, `limit_method_mtbf` | P and T as λ₁ → 0 |
    | `can_double` | "yes" or "no" |
    | `rate_1_to_double`, `doubled_method_reliability` | A number, or "impossible" |
    | `explanation` | Text, for the instructor to mark |
    | `q1` to `q17`, with `q8a` and `q8b` | A letter, a scheme or text |

    Args:
        student: Your id, as it stands on the assignment sheet.
        variant: Your variant's number, from the same sheet.
        settings: Others than those of the nearest course.toml.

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
        """Each element's rate per hour."""
        return {name: constant_rate(e) for name, e in sorted(self.scheme.elements.items())}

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

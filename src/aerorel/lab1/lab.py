"""One student's Lab 1."""

from aerorel.answers import keys
from aerorel.answers.records import fingerprint
from aerorel.answers.worksheet import Worksheet, student_id
from aerorel.base.formatting import number, text_html
from aerorel.errors import InputError
from aerorel.lab1 import variants
from aerorel.lab1.questions import questions
from aerorel.render.canvas import Drawing
from aerorel.scheme.laws import constant_rate
from aerorel.scheme.notation import parse
from aerorel.scheme.summary import Measures
from aerorel.settings import Settings

_NO_ID = "No student id yet: enter yours and run the notebook again."


class Lab(Worksheet):
    """A variant to solve: its `scheme` and flight time `tau`, and `answer` to check each result."""

    def __init__(self, student: str, variant: int, *, settings: Settings | None = None) -> None:
        settings = settings or Settings.nearest()
        task = variants.variant(variant, settings)
        self.student, self.variant = student_id(student), task.number
        self.scheme, self.tau = task.scheme, task.tau
        identity = {"lab": "lab1", "student": self.student, "variant": self.variant}
        # A number alone would not show that the settings changed between solving and grading.
        identity["task"] = fingerprint(f"{task.scheme} {task.tau}")
        super().__init__(questions(task, settings), identity)

    @property
    def rates(self) -> dict[str, float]:
        """Each element's rate per hour."""
        return {name: constant_rate(e) for name, e in sorted(self.scheme.elements.items())}

    def compare(self) -> Measures | None:
        """The method beside the exact result, once P and T have been attempted."""
        if any(self._answers.get(name) is None for name in ("method_reliability", "method_mtbf")):
            print("Answer P and T first. Then run this cell to see them beside the exact result.")
            return None
        return self.scheme.measures(self.tau)

    def figure(self, question: str) -> Drawing:
        """The drawing that control question 8 asks about: "q8a" or "q8b"."""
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
    return Drawing(drawing.source, "The scheme to read")

"""What a student is told about an answer."""

from dataclasses import dataclass
from html import escape
from typing import Literal

from aerorel.base.formatting import text_html
from aerorel.render import palette

Status = Literal["correct", "wrong", "unreadable", "blank", "recorded", "held", "done"]

LOOKS: dict[Status, tuple[str, str, str]] = {
    "correct": ("✓", "correct", palette.LIVE),
    "wrong": ("✗", "not right yet", palette.RED),
    "unreadable": ("?", "could not be read", palette.ORANGE),
    "blank": ("○", "not answered yet", "#8a94a0"),
    "recorded": ("✎", "recorded for your instructor", palette.BLUE),
    "held": ("◆", "to be checked at grading", palette.BLUE),
    "done": ("●", "done", palette.BLUE),
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """What you are told about an answer, as a lab's `answer` gives it. It is true if correct.

    Attributes:
        status: "correct", "wrong" or "blank". It is "unreadable" for a form that cannot be read,
            "recorded" for an answer that the instructor marks, and "done" for one that is given
            only once.
        hint: What to look at again. It never holds the right value.
        slip: The kind of mistake in a few words, for counting across a class.
        follows: Whether a wrong answer would be right, given an earlier wrong one.
        title: The question's title.
        credit: The share of the points that an answer earns for the part of it that is right.

    Example:
        >>> from aerorel import lab1
        >>> verdict = lab1.Lab(student="s1042", variant=7).answer("method_reliability", 2)
        >>> verdict.status, verdict.hint
        ('wrong', 'A probability lies between 0 and 1.')
    """

    status: Status
    hint: str = ""
    slip: str = ""
    follows: bool = False
    title: str = ""
    credit: float = 0

    @property
    def correct(self) -> bool:
        """Whether the status is "correct"."""
        return self.status == "correct"

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        mark, words, _ = LOOKS[self.status]
        return f"{mark} {self.title}: {words}. {self.hint}".strip()

    def _ipython_display_(self) -> None:
        """`answer` has shown it already."""


def as_html(verdict: Verdict, answer: str = "") -> str:
    mark, words, colour = LOOKS[verdict.status]
    hint, _, pointer = verdict.hint.partition("\n")
    lines = [
        f'<b style="color:{colour}">{mark}</b> <b>{text_html(verdict.title)}:</b> {words}.',
        answer and f'<span style="opacity:.75;white-space:pre-wrap">{text_html(answer)}</span>',
        text_html(hint),
        pointer and f'<pre style="margin:0;background:none">{escape(pointer)}</pre>',
    ]
    return (
        f'<div style="border-left:4px solid {colour};background-color:{colour}1a;'
        'padding:.45em .8em;line-height:1.5;max-width:52em">'
        + "".join(f"<div>{line}</div>" for line in lines if line)
        + "</div>"
    )


def wrong(slip: str, hint: str) -> Verdict:
    return Verdict("wrong", hint, slip)


CORRECT = Verdict("correct")

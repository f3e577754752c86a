"""What a lab's report is made of. `Assignment.report` lists it, and the classroom prints it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from aerorel.answers.mathml import Maths
from aerorel.base.formatting import Table
from aerorel.base.shown import ShownAsTable
from aerorel.render.picture import Picture


class Prose(NamedTuple):
    """The course's own words, in which P_C has a subscript. So has a question's wording."""

    text: str


Part = str | Prose | Table | ShownAsTable | Picture | Maths  # a string is printed just as it is


class Asked(NamedTuple):
    """A question, to be printed with the student's answer."""

    name: str
    wording: str = ""  # or else its title
    # What stands for the answer in place of its text. It raises InputError if it cannot be read.
    show: Callable[[Any], Sequence[Part]] | None = None
    given: Sequence[Part] = ()  # what belongs to the question, such as a drawing


class Section(NamedTuple):
    title: str
    parts: Sequence[Part | Asked]

"""A chapter's self-checked exercises."""

from aerorel.answers import keys
from aerorel.answers.worksheet import Worksheet
from aerorel.settings import Settings


class Exercises(Worksheet):
    """The exercises of one chapter: `Exercises("rates").answer(1, 2.5e-4)`. Nothing is graded."""

    def __init__(self, chapter: str) -> None:
        super().__init__(keys.questions(chapter, Settings.nearest().tolerance), None)

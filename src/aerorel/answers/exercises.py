"""A chapter's self-checked exercises."""

from aerorel.answers import keys
from aerorel.answers.paper import Paper
from aerorel.answers.worksheet import Worksheet
from aerorel.settings import Settings


class Exercises(Worksheet):
    """The self-checked exercises of one chapter. Nothing is recorded or graded.

    Args:
        chapter: The name of the chapter's notebook, such as "05-rates".

    Example:
        >>> from aerorel import Exercises
        >>> demo = Exercises("05-rates")
        >>> demo.answer(1, 0.5).correct
        False
    """

    def __init__(self, chapter: str) -> None:
        super().__init__(Paper(keys.questions(chapter, Settings.nearest().tolerance)))

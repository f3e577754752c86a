"""A lab that exists only for the tests: n like lamps, of which one must stay lit.

The tests copy this folder into a copy of the course, and add one line to its registry.
"""

from aerorel.answers.checks import check_number, check_written
from aerorel.answers.paper import Paper, Question, with_points
from aerorel.answers.worksheet import Worksheet, student_id
from aerorel.settings import Settings, lab_section

Q_LAMP = 0.5


def _number(title, right, points, tolerance):
    def check(answer, _others):
        return check_number(answer, right, hint="Multiply the Q.", tolerance=tolerance)

    return Question(title, check, points)


def _questions(lamps, edition):
    """The second edition asks more, pays otherwise, and is stricter."""
    if edition == 1:
        return {"dark": _number("Q", Q_LAMP**lamps, points=4, tolerance=0.1)}
    return {
        "dark": _number("Q", Q_LAMP**lamps, points=2, tolerance=0.001),
        "states": _number("States", 2**lamps, points=3, tolerance=0),
        "why": Question("Why", lambda text, _others: check_written(text), 5),
    }


class Lab(Worksheet):
    def __init__(self, student, lamps, *, settings=None, edition=1):
        section = lab_section(settings or Settings.nearest(), "toy", ["points"])
        questions = with_points(_questions(lamps, edition), section, elsewhere=["states", "why"])
        identity = {"lab": "toy", "student": student_id(student), "variant": lamps}
        super().__init__(Paper(questions, identity, edition))

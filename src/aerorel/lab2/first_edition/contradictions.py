"""Where the rig contradicts an analysis that was made for the first edition."""

from collections.abc import Iterator
from contextlib import suppress

from aerorel.answers.paper import Answers
from aerorel.base.formatting import listing
from aerorel.errors import InputError
from aerorel.lab2.first_edition.lab import Lab
from aerorel.lab2.first_edition.questions import PLACES
from aerorel.lab2.first_edition.reference import Reference
from aerorel.lab2.outcomes import OUTCOMES, gravity
from aerorel.lab2.rig.comparison import Comparison
from aerorel.lab2.rig.survey import surveys
from aerorel.lab2.system import System
from aerorel.lab2.table import Rows, some
from aerorel.scheme.model import Scheme

Case = tuple[tuple[str, ...], bool]  # the failures, and whether a scheme fails with them


def contradictions(
    lab: Lab, answers: Answers, rig: System, reference: Reference | None
) -> Iterator[str]:
    """A sentence on the table, and one on each scheme.

    Some layouts have changed since. So what agrees with the first edition's own reference was
    right for the drawing that the student had, and is not held against them.
    """
    (survey,) = surveys(rig._circuit, [frozenset()])
    truth = dict(zip(rig._circuit.modes, survey.grades.diagonal(), strict=True))
    wrong = [
        name
        for name, (_, outcome) in _rows(lab, answers).items()
        if name in rig.failures
        and gravity(outcome) != truth[name]
        and not (reference and reference.rows[name].outcome == outcome)
    ]
    if wrong:
        said, found = _rows(lab, answers)[wrong[0]].outcome, OUTCOMES[truth[wrong[0]]]
        yield (
            f"The rig gives another outcome for {len(wrong)} of the table's rows: {some(wrong)}."
            f" For {wrong[0]} it gives {found!r}, and the table {said!r}."
        )
    for place in PLACES:
        with suppress(InputError):  # the verdicts report what cannot be read
            outcome, scheme = lab.judge.outcome(place, answers), lab.judge.scheme(place, answers)
            cases = _differences(rig, outcome, scheme, lab.system)
            if reference and outcome in reference.schemes:
                excused = set(_differences(rig, outcome, reference.schemes[outcome], lab.system))
                cases = [case for case in cases if case not in excused]
            for failed, fails in cases[:1]:
                case = listing(failed)
                if fails:
                    yield f"With {case} the scheme for {outcome} fails, and the rig gives less."
                else:
                    yield f"With {case} the rig gives {outcome}, and the scheme for it works."


def _rows(lab: Lab, answers: Answers) -> Rows:
    try:
        return lab.judge.rows(answers)
    except InputError:
        return {}


def _differences(rig: System, outcome: str, scheme: Scheme, drawn: System) -> list[Case]:
    """In the modes that the student's drawing had."""
    meanings = {name: [name] if name in rig.failures else [] for name in scheme.elements}
    cases = Comparison(rig, outcome, scheme, meanings).differences()
    return [case for case in cases if all(name in drawn.failures for name in case[0])]

"""Model answers, for the instructor.

The rig works out the table, the schemes and the design. The words that go with them are in
`solutions/lab2`, which students are not given. So the examples here work only in the instructor's
clone, beside that `solutions` folder.

Example:
    >>> from aerorel import lab2
    >>> lab2.reference.key(lab2.RigLab("", 1), "solutions/lab2")["name"]
    'Hydraulic wheel brakes'
"""

from pathlib import Path

from aerorel.answers.checks import inverse
from aerorel.base.formatting import Table, listing, number
from aerorel.errors import InputError
from aerorel.lab2 import predictions
from aerorel.lab2.first_edition import reference as first_edition
from aerorel.lab2.first_edition.lab import Lab
from aerorel.lab2.first_edition.reference import Reference, differences, find
from aerorel.lab2.lab import RigLab
from aerorel.lab2.lessons import Lesson, find_lesson
from aerorel.lab2.outcomes import NONE
from aerorel.lab2.predictions import Prediction
from aerorel.lab2.rig.circuit import kilograms
from aerorel.lab2.rig.sizing import Sizing
from aerorel.lab2.rig.writing import write_scheme

__all__ = ["Reference", "differences", "find", "key", "model_answers", "model_table"]


def model_answers(lab: RigLab | Lab, folder: str | Path) -> dict[str, object]:
    """A right answer to every question of a lab. The design is the lightest.

    Args:
        lab: A `RigLab`, or a `Lab` of the first edition.
        folder: Where the instructor's files are, such as "solutions/lab2".

    Returns:
        The answers as plain data by question, as the lab's `load` takes them.

    Example:
        >>> # This works only in the instructor's clone, which has solutions/lab2.
        >>> from aerorel import lab2
        >>> demo = lab2.RigLab("", 1)
        >>> demo.load(lab2.reference.model_answers(demo, "solutions/lab2"))
        >>> demo.progress().complete
        True
    """
    if isinstance(lab, Lab):
        return first_edition.model_answers(lab, folder)
    lesson, drawn = _lesson(lab, folder), lab.examiner.drawn
    if (final := drawn.lightest()) is None:
        raise InputError(_NO_DESIGN)
    rows = _rows(lab, lesson)
    answers: dict[str, object] = {
        "aircraft": f"{lesson.aircraft} The flight lasts {number(lab.tau)} h.",
        "classes": {letter: c.outcome for letter, c in lab.system.conditions.items()},
        "table": predictions.as_answer(lab.system, rows),
        "design": {"changes": list(final.system.design)},
    }
    for place, outcome in enumerate(lab.examiner.outcomes, 1):
        rate = drawn.method_rate(outcome)
        answers[f"scheme_{place}"] = _scheme(drawn, outcome, rows)
        answers[f"mtbf_{place}"] = inverse(rate)
        answers[f"reliability_{place}"] = 1 - rate * lab.tau
        answers[f"meets_{place}"] = "no" if outcome in drawn.missed else "yes"
    outcome = lab.examiner.new_outcome(final)
    answers["new_scheme"] = _scheme(final, outcome, rows)
    answers["new_mtbf"] = final.method_mtbf(outcome)
    answers["conclusion"] = _conclusion(lab, lesson, final)
    return answers


def model_table(lab: RigLab, folder: str | Path) -> Table:
    """The failure-mode table as the rig fills it in, with its reason for each row.

    Args:
        lab: The `RigLab`, which sets the system.
        folder: Where the instructor's files are, such as "solutions/lab2".

    Returns:
        A `Table`.

    Example:
        >>> # This works only in the instructor's clone, which has solutions/lab2.
        >>> from aerorel import lab2
        >>> lab2.reference.model_table(lab2.RigLab("", 1), "solutions/lab2").header
        ['Mode', 'Effect on the system', 'Condition', 'Outcome, if alone', 'Why']
    """
    lines = []
    for name, (effect, condition, _) in _rows(lab, _lesson(lab, folder)).items():
        trial = lab.system.test([name])
        letter = "–" if condition == NONE else condition
        lines.append([name, effect or "–", letter, trial.outcome, trial.why])
    return Table(["Mode", "Effect on the system", "Condition", "Outcome, if alone", "Why"], lines)


def key(lab: RigLab | Lab, folder: str | Path) -> dict[str, str | float]:
    """One row of the answer key.

    Args:
        lab: A `RigLab`, or a `Lab` of the first edition.
        folder: Where the instructor's files are, such as "solutions/lab2".

    Returns:
        The row by column. It starts with `system`, `name` and `tau`. Each scheme has its `outcome`,
        `scheme`, `reliability`, `unreliability`, `mtbf` and `target`, ending in _1 or _2, with the
        times in hours. Then come the `verdict` as drawn and a right-sized `design`. With the rig,
        that is the lightest, and has its `mass_kg`, `new_outcome`, `new_scheme` and
        `new_mtbf`, and each scheme has `meets`.
        In the first edition it has its `units_added`. A `note` says what is missing.

    Example:
        >>> # This works only in the instructor's clone, which has solutions/lab2.
        >>> from aerorel import lab2
        >>> row = lab2.reference.key(lab2.RigLab("", 1), "solutions/lab2")
        >>> row["system"], row["tau"]
        (1, 2.0)
    """
    if isinstance(lab, Lab):
        return first_edition.key(lab, folder)
    system, drawn = lab.system, lab.examiner.drawn
    row: dict[str, str | float] = {"system": system.number, "name": system.name, "tau": lab.tau}
    row["supplier"], lesson = system.supplier, find_lesson(system, Path(folder))
    # The key has no table, so its schemes name modes and parts, and no effects.
    rows = _rows(lab, lesson._replace(effects={}))
    for place, outcome in enumerate(lab.examiner.outcomes, 1):
        q = drawn.method_rate(outcome) * lab.tau
        row[f"outcome_{place}"], row[f"scheme_{place}"] = outcome, _scheme(drawn, outcome, rows)
        row[f"reliability_{place}"], row[f"unreliability_{place}"] = 1 - q, q
        row[f"mtbf_{place}"] = drawn.method_mtbf(outcome)
        row[f"target_{place}"] = lab.targets[outcome]
        row[f"meets_{place}"] = "no" if outcome in drawn.missed else "yes"
    row["verdict"] = drawn.verdict
    if (final := drawn.lightest()) is None:
        return {**row, "note": _NO_DESIGN}
    row["design"] = "; ".join(system.changes[k].name for k in final.system.design) or "as drawn"
    row["mass_kg"], row["new_outcome"] = final.mass, (outcome := lab.examiner.new_outcome(final))
    row["new_scheme"], row["new_mtbf"] = _scheme(final, outcome, rows), final.method_mtbf(outcome)
    return row


_NO_DESIGN = "No design meets the targets. Check the supplier's number and the settings."


def _lesson(lab: RigLab, folder: str | Path) -> Lesson:
    if not (Path(folder) / "lessons").is_dir():
        raise InputError(f"{folder} does not hold the instructor's files for Lab 2.")
    return find_lesson(lab.system, Path(folder))


def _rows(lab: RigLab, lesson: Lesson) -> dict[str, Prediction]:
    rows = {}
    for name in predictions.table_rows(lab.system):
        condition = predictions.right_conditions(lab.system, name)[0]
        rows[name] = Prediction(lesson.effects.get(name, ""), condition, condition)
    return predictions.read_table(lab.system, rows)


def _scheme(sizing: Sizing, outcome: str, rows: predictions.Predictions) -> str:
    return write_scheme(sizing, outcome, predictions.groups(sizing.system, rows))


def _conclusion(lab: RigLab, lesson: Lesson, final: Sizing) -> str:
    drawn, changes = lab.examiner.drawn, lab.system.changes
    sentences = [f"As drawn, the system is {drawn.verdict}.", lesson.lesson]
    made = listing(f"“{changes[key].name}”" for key in final.system.design)
    sentences.append(f"For these rates the lightest design is {made}, at {kilograms(final.mass)}.")
    for outcome in lab.examiner.outcomes:
        before, after = (number(sizing.method_mtbf(outcome), 3) for sizing in (drawn, final))
        target = number(lab.targets[outcome])
        sentences.append(f"For {outcome}, T goes from {before} h to {after} h, against {target} h.")
    return " ".join(filter(None, sentences))

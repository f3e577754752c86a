"""One student's Lab 2."""

import math
import textwrap
from collections.abc import Mapping
from dataclasses import replace
from types import EllipsisType
from typing import TYPE_CHECKING

from aerorel.answers.paper import Paper
from aerorel.base.formatting import Table, listing, number
from aerorel.base.quantities import whole
from aerorel.errors import InputError
from aerorel.lab2 import predictions, table
from aerorel.lab2.files.systems import EXAMPLE, find_system
from aerorel.lab2.outcomes import gravity
from aerorel.lab2.predictions import Prediction
from aerorel.lab2.questions import SCHEMES, Examiner
from aerorel.lab2.report import Redesign
from aerorel.lab2.rig.sizing import Sizing
from aerorel.lab2.rig.trial import Trial
from aerorel.lab2.suppliers import MANUAL
from aerorel.lab2.system import Names
from aerorel.lab2.work import RigWork
from aerorel.lab2.worksheet import SystemWorksheet
from aerorel.scheme.model import Element
from aerorel.settings import Settings

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

EDITION = 2
_SCHEME_WIDTH = 700  # points
_AWAITING = "This is the worked example, and nothing is recorded until you enter your {}."


class RigLab(SystemWorksheet):
    """Lab 2 for one student: a system to analyse on the rig and to redesign.

    `answer` checks each step. In a notebook the lab starts with the classes, the table and the
    design that this student last made for this system. While `system`, `tau` or `supplier` is
    `...`, it opens on the worked example and records nothing.

    | Question | Answer |
    |---|---|
    | `aircraft`, `conclusion` | Text, for the instructor to mark |
    | `classes` | Made in the ConditionClasses panel, or with `classify` |
    | `table` | Made in the RigTable panel, or with `fill` |
    | `scheme_1`, `scheme_2` | Notation over modes, parts, effects and conditions, as text |
    | `mtbf_1`, `mtbf_2` | That scheme's T in hours |
    | `reliability_1`, `reliability_2` | Its P for one flight |
    | `meets_1`, `meets_2` | "yes" or "no": whether T meets the target |
    | `design` | Made in the RigBench panel, or with `redesign` |
    | `new_scheme`, `new_mtbf` | A scheme of your design, and its T in hours |

    Args:
        student: Your id, as it stands on the assignment sheet.
        system: Your system's number, from the same sheet.
        tau: Your flight time in hours, or None for the system's typical one.
        supplier: Your supplier's number, which sets the rates and the customer's margin. With 1
            they are the manual's.
        settings: Others than those of the nearest course.toml.

    Attributes:
        student: The id.
        system: The `System` as drawn, with the supplier's rates.
        tau: The flight time in hours.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.RigLab("s1042", system=0, tau=1.5)  # system 0 is the worked example
        >>> demo.answer("scheme_1", "3.open").correct
        True
        >>> demo.answer("scheme_1", "3.open | 3.shut").slip
        'missing single failure'
    """

    work: RigWork

    def __init__(
        self,
        student: str,
        system: int | EllipsisType,
        *,
        tau: float | EllipsisType | None = None,
        supplier: int | EllipsisType = MANUAL,
        settings: Settings | None = None,
    ) -> None:
        settings = settings or Settings.nearest()
        task = {"system": system, "flight time": tau, "supplier": supplier}
        awaited = [name for name, value in task.items() if value is ...]
        if system is ... or tau is ... or supplier is ...:
            system, tau, supplier = EXAMPLE, None, MANUAL
        drawn = find_system(system, settings)
        if not drawn.conditions:
            raise InputError(
                f"The file of system {drawn.number} is in format 1, which the rig cannot run. Run"
                " lab2.first_edition_notebook(), and work in the notebook that it makes."
            )
        supplier = whole(MANUAL if supplier is None else supplier, "The supplier's number")
        self._set_task(student, replace(drawn, supplier=supplier), tau, settings)
        self.examiner = Examiner(Sizing(self.system, self.tau, self.targets), settings)
        paper = Paper(self.examiner.questions(), self._identity(supplier=supplier), EDITION)
        paper.notice = _AWAITING.format(listing(awaited)) if awaited else ""
        super().__init__(paper)
        self.work = RigWork(self.student, paper, self.examiner)

    @property
    def rows(self) -> dict[str, Prediction]:
        """The table: a `Prediction` for each row, by the row's first mode."""
        return self.work.rows()

    @property
    def design(self) -> tuple[str, ...]:
        """The keys of the changes in your design as it stands."""
        return self.work.sizing().system.design

    def classify(self, classes: Mapping[str, str]) -> None:
        """Class the failure conditions, as their panel does. Your first answer stands.

        Args:
            classes: "mission loss", "accident" or "catastrophe" for each condition, by its letter.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> demo.classify({"A": "mission loss", "B": "catastrophe"})
            >>> demo.progress().verdicts["classes"].hint
            "2 of your 2 classes count as right. Go on with the course's."
        """
        classes = predictions.read_classes(self.system, classes)
        if self.work.classes() not in ({}, classes):
            raise InputError("You have classed the conditions, and your first answer stands.")
        self.work.keep("classes", classes)

    def fill(self, rows: Names, effect: str, condition: str) -> None:
        """Set rows of the failure-mode table, as its panel does.

        A row's twins on the other side get its effect with "left" and "right" changing places.

        Args:
            rows: A mode "3a.leak", a part "3a", all parts with the number "3", their mode
                "3.leak", or every "leak". Give several in a list, or with spaces between them.
            effect: What the failure does to the system, in up to 80 characters, or "".
            condition: The letter of the gravest failure condition that it brings alone, or "none".

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> demo.fill("3.shut 4.jam", "brake stays in", "A")
            >>> demo.rows["4.jam"].condition
            'A'
        """
        system, filled = self.system, self.rows
        effect = "" if effect == "" else table.read_effect(effect)
        condition = predictions.read_condition(system, condition)
        chosen = set(table.select(system, rows))
        for name, row in predictions.table_rows(system).items():
            if chosen & {*row.modes, *row.mirrored}:
                own = effect if chosen & set(row.modes) else predictions.mirrored(effect, row)
                filled[name] = Prediction(own, condition, filled[name].first or condition)
        self.work.keep("table", predictions.as_answer(system, filled))

    def test(self, failed: Names, design: Names = ()) -> Trial:
        """Run the rig, on failures whose rows of the table you have filled in.

        Args:
            failed: The modes, such as ["1.shut", "2.flat"].
            design: The keys of the changes to make first, such as `design` gives.

        Returns:
            A `Trial`.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> demo.fill("3.open", "", "A")
            >>> demo.test("3.open").outcome
            'accident'
        """
        trial, filled = self.system.test(failed, design), self.rows
        if self.paper.identity:
            if not self.work.classes():
                raise InputError("Class the failure conditions first, in step 1.")
            rows = (predictions.row_of(self.system, mode) for mode in trial.failed)
            if empty := [name for name in rows if name and not filled[name].condition]:
                raise InputError(f"Predict first: fill in the row for {listing(empty)}.")
        return trial

    def effects(self) -> Table:
        """The table's modes gathered by condition and effect, the gravest first.

        Returns:
            A `Table` with each group's modes, its outcome, and the sum of the rates per hour.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> demo.fill("3.shut 4.jam", "stuck", "A")
            >>> demo.effects()
            Modes          Effect on the system  Condition  Outcome, if alone  Σλ per hour
            3.shut, 4.jam  stuck                 A          mission loss       4.167·10⁻⁷
        """
        return predictions.summary(self.system, self.rows)

    def task(self, scheme: str) -> Table | None:
        """What one of the three schemes is for.

        Args:
            scheme: "scheme_1", "scheme_2" or "new_scheme".

        Returns:
            A `Table` of the conditions that it is to count, with the outcome under it. While that
            waits for an earlier step, it says which and returns None.

        Example:
            >>> from aerorel import lab2
            >>> lab2.rig_example().task("scheme_1")
            Failure condition                 Class
            B: The brake comes out by itself  accident
            Build the scheme for accident, whose target is T = 3·10⁷ h.
        """
        name = _scheme_name(scheme)
        try:
            if self.paper.identity and not self.work.classes():
                raise InputError("Class the failure conditions first, in step 1.")
            sizing, outcome = self.examiner.subject(name, self.paper.answers)
        except InputError as error:
            print(f"{error} Then run this cell again.")
            return None
        counted = [
            c for c in self.system.conditions.values() if gravity(c.outcome) >= gravity(outcome)
        ]
        target = number(self.targets[outcome])
        caption = f"Build the scheme for {outcome}, whose target is T = {target} h."
        if added := [mode for mode in sizing.system.failures if mode not in self.system.failures]:
            caption += f" Your design brings the modes {listing(added)}."
        if gone := [part for part in self.system.parts if part not in sizing.system.parts]:
            caption += f" It does without {listing(gone)}."
        return Table(
            ["Failure condition", "Class"], [[repr(c), c.outcome] for c in counted], caption
        )

    def draw(self, scheme: str) -> "Drawing | None":
        """One of your schemes as you wrote it, with the sum of the rates in each box.

        Args:
            scheme: "scheme_1", "scheme_2" or "new_scheme".

        Returns:
            A `Drawing`, or None while the scheme is missing or cannot be read.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> demo.load({"scheme_1": "3.open"})
            >>> demo.draw("scheme_1")
            Scheme: 3.open
        """
        name = _scheme_name(scheme)
        try:
            written, meanings = self.examiner.boxes(name, self.paper.answers)
        except InputError:  # the verdict above it has said why
            return None
        failures = self.examiner.subject(name, self.paper.answers)[0].system.failures
        sums = {box: math.fsum(failures[m].rate for m in modes) for box, modes in meanings.items()}
        labels = {box: "\n".join(textwrap.wrap(box, 16)) for box in meanings}
        picture = written.replace({box: Element(label) for box, label in labels.items()})
        notes = {labels[box]: number(rate, 5) for box, rate in sums.items()}
        drawing = picture.draw(notes=notes, width=_SCHEME_WIDTH)
        drawing.description = f"Scheme: {written}"
        return drawing

    def redesign(self, design: Names) -> None:
        """Make this your design, as its panel does.

        Args:
            design: The keys of its changes, from `System.changes`.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> demo.redesign(["second-valve"])
            >>> demo.progress().verdicts["design"].slip
            'over-built'
        """
        self.work.keep("design", {"changes": list(self.system.redesigned(design).design)})

    def report(self) -> Redesign:
        """The improved schematic, with the figures before and after your redesign.

        Returns:
            A `Redesign`.

        Example:
            >>> from aerorel import lab2
            >>> print(repr(lab2.rig_example().report()).splitlines()[-1])
            In all, the mass changes by 0 kg.
        """
        return Redesign(self.examiner.drawn, self.work.sizing(), self.work.may_show_figures())


def rig_example() -> RigLab:
    """The worked example: a lab on a speed brake, which is system 0 and records nothing.

    Returns:
        A new `RigLab` with no answers, and with the manual's targets.

    Example:
        >>> from aerorel import lab2
        >>> lab2.rig_example()
        Speed brake, flight time τ = 1 h.
    """
    return RigLab("", EXAMPLE, settings=Settings())


def _scheme_name(scheme: object) -> str:
    if not isinstance(scheme, str) or scheme not in SCHEMES:
        raise InputError(f"Name one of the schemes: {listing(map(repr, SCHEMES), 'or')}.")
    return scheme

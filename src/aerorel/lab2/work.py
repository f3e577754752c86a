"""The classes, the table and the design, as the panels keep and show them."""

import math
from contextlib import suppress

from aerorel.answers.paper import Paper
from aerorel.base.formatting import Table, number, text_html
from aerorel.errors import InputError
from aerorel.lab2 import predictions
from aerorel.lab2.panel_work import PanelWork, entries
from aerorel.lab2.questions import SCHEMES, Examiner
from aerorel.lab2.rig.circuit import kilograms
from aerorel.lab2.rig.sizing import Sizing
from aerorel.lab2.table import read_effect


class RigWork(PanelWork):
    def __init__(self, student: str, paper: Paper, examiner: Examiner) -> None:
        super().__init__(student, paper, examiner.system)
        self.examiner = examiner

    def classes(self) -> dict[str, str]:
        try:
            return predictions.read_classes(self.system, self.paper.answers.get("classes"))
        except InputError:
            return {}

    def rows(self) -> dict[str, predictions.Prediction]:
        readable = {}
        for name, entry in entries(self.paper.answers.get("table")):
            with suppress(InputError):
                readable[name] = predictions.read_prediction(self.system, name, entry)
        return predictions.read_table(self.system, readable)

    def name_effect(self, row: str, effect: str) -> None:
        """An effect may be named before the row's condition is chosen, or after."""
        rows = self.rows()
        rows[row] = rows[row]._replace(effect=read_effect(effect) if effect else "")
        self.keep("table", predictions.as_answer(self.system, rows))

    def sizing(self) -> Sizing:
        keys = dict(entries(self.paper.answers.get("design"))).get("changes")
        known = [key for key in self.system.changes if isinstance(keys, list) and key in keys]
        try:
            return self.examiner.sizing({"changes": known})
        except InputError:
            return self.examiner.drawn

    def may_show_figures(self) -> bool:
        """Whether the student has found every T that the rig's own figures would give away."""
        asked = SCHEMES.values()
        return not self.paper.identity or all(self.paper.judge(name).correct for name in asked)

    def tidy(self, question: str) -> object:
        if question == "classes":
            return self.classes() or None
        if question == "table":
            return predictions.as_answer(self.system, self.rows()) or None
        design = {"changes": list(self.sizing().system.design)}
        return design if self.paper.answers.get("design") else self.untouched_design(design)

    def still(self, question: str) -> str:
        if question == "classes":
            return self._compared_classes()._repr_html_()
        if question == "table":
            return predictions.summary(self.system, self.rows())._repr_html_()
        sizing = self.sizing()
        lines = [repr(self.system.changes[key]) for key in sizing.system.design]
        total = f"In all, the mass changes by {kilograms(sizing.mass)}."
        return "".join(f"<div>{text_html(line)}</div>" for line in [*lines, total])

    def _compared_classes(self) -> Table:
        own = self.classes()
        rows = [
            [repr(condition), own[letter], condition.outcome, condition.reason]
            for letter, condition in self.system.conditions.items()
            if own
        ]
        return Table(["Failure condition", "Your class", "The course's", "Why"], rows)


def hours_shown(mtbf: float, *, exact: bool) -> str:
    """T as a panel shows it. Unless `exact`, it is a range too wide to copy as an answer."""
    if exact or mtbf == math.inf:
        return number(mtbf)
    unit = 10.0 ** math.floor(math.log10(mtbf) + 1e-9)
    low = math.floor(mtbf / unit + 1e-9) * unit
    return f"{number(low)} to {number(low + unit)}"

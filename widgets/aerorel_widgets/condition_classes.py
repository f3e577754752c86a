"""Class a system's failure conditions, and then see the course's classes."""

from aerorel import lab2
from aerorel.base.formatting import text_html
from aerorel.lab2.outcomes import OUTCOMES
from aerorel_widgets.live_panel import LivePanel, sends


class ConditionClasses(LivePanel):
    """Lab 2's failure conditions: say how each would end the flight, and compare with the course.

    Your first answer stands. It is saved, and recorded below the panel for grading.

    Args:
        lab: Your Lab 2.

    Example:
        >>> from aerorel import lab2
        >>> from aerorel_widgets import ConditionClasses
        >>> ConditionClasses(lab2.rig_example())
        Panel: Failure conditions
    """

    title, question = "Failure conditions", "classes"

    def __init__(self, lab: "lab2.RigLab") -> None:
        self._chosen: dict[str, str] = {}
        super().__init__(lab)

    def on_choose(self, letter: str, value: str) -> None:
        self._chosen[letter] = value

    def on_compare(self) -> None:
        self.lab.classify(self._chosen)

    def refresh(self) -> None:
        if self.lab.work.classes():
            shown = "" if self.lab.paper.identity else self.lab.work.still("classes")
            self.side = f"<p>You have classed the failure conditions.</p>{shown}{self.notice()}"
            return
        rows = "".join(
            f"<tr><td><b>{letter}</b></td><td>{text_html(condition.name)}</td>"
            f"{''.join(self._choice(letter, outcome) for outcome in OUTCOMES[1:])}</tr>"
            for letter, condition in self.lab.system.conditions.items()
        )
        self.side = (
            f"<p><b>How would each of these end the flight?</b></p><table>{rows}</table>"
            f"<p><button {sends('compare')}>Compare with the course</button>"
            f' <span class="quiet">Your first answer stands.</span></p>{self.notice()}'
        )

    def _choice(self, letter: str, outcome: str) -> str:
        checked = " checked" if self._chosen.get(letter) == outcome else ""
        return (
            f'<td><label><input type="radio" name="{self.model_id}{letter}" value="{outcome}"'
            f" {sends('choose', letter=letter)}{checked}> {outcome}</label></td>"
        )

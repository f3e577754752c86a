"""Redesign a system on the rig: make a change, and see the schematic and the figures follow."""

import math

from aerorel import lab2, number
from aerorel.base.formatting import text_html
from aerorel.lab2.questions import advice
from aerorel.lab2.rig.circuit import Change, kilograms
from aerorel.lab2.rig.sizing import JUDGED, toggled
from aerorel.lab2.work import hours_shown
from aerorel_widgets.live_panel import sends, waiting
from aerorel_widgets.rig_panel import RigPanel

_LISTED = 4  # of the largest contributors
_DECADES = 2  # that a gauge shows on each side of the target


class RigBench(RigPanel):
    """Lab 2's redesign: tick changes to the hardware until the design is right-sized.

    The schematic shows the system as you have made it, and you can try failures on it. The figures
    come from the rig. Each T is only a range until you have found the three that the lab asks for.
    Each change is saved, and recorded below the panel for grading.

    Args:
        lab: Your Lab 2.

    Example:
        >>> from aerorel import lab2
        >>> from aerorel_widgets import RigBench
        >>> RigBench(lab2.rig_example())
        Panel: Redesign
    """

    title, question = "Redesign", "design"
    _hopeless = False

    def __init__(self, lab: "lab2.RigLab") -> None:
        self._before: lab2.Sizing | None = None  # the design before the last change
        super().__init__(lab)
        self._hopeless = lab.work.sizing().lightest() is None
        self.refresh()

    def notice(self) -> str:
        if self._hopeless and not self.message:
            self.message = "No design meets these targets. Check your supplier's number."
        return super().notice()

    def design(self) -> tuple[str, ...]:
        return self.lab.design

    def on_toggle(self, key: str, value: str = "") -> None:
        self._redesign(toggled(self.lab.work.sizing().system, key))

    def on_reset(self) -> None:
        self._redesign([])

    def _redesign(self, design: list[str]) -> None:
        self._before = self.lab.work.sizing()
        self.lab.redesign(design)

    def refresh(self) -> None:
        lab = self.lab
        if lab.paper.identity and not all(row.condition for row in lab.rows.values()):
            self.side = waiting("Fill in the whole failure-mode table first, in step 2.")
            return
        sizing = lab.work.sizing()
        system, exact = sizing.system, lab.work.may_show_figures()
        if self.trial and self.trial.system.design != system.design:
            self.run([name for name in self.trial.failed if name in system.failures])
        self.show_rig(system)
        figures = "".join(self._figures(sizing, outcome, exact) for outcome in JUDGED)
        look = "good" if sizing.verdict == "right-sized" else "bad"
        changes = "".join(_change(change, system) for change in system.changes.values())
        heading = f"{len(system.changes)} changes are on offer."
        heading += "" if exact else " T is a range here, since you will find it by hand."
        self.side = (
            '<table class="figures"><tr class="quiet"><th>This or worse</th><th>T, h</th>'
            f'<th></th><th>Target, h</th></tr>{figures}</table><p class="{look}" role="status">'
            f'<b>{advice(sizing)}</b></p><div class="quiet">{heading}</div>'
            f'<div class="scroll">{changes}</div>'
            f"<div><button {sends('reset')}>Undo all</button>"
            f" In all, the mass changes by <b>{kilograms(sizing.mass)}</b>.</div>"
        )

    def _figures(self, sizing: "lab2.Sizing", outcome: str, exact: bool) -> str:
        mtbf, target = sizing.method_mtbf(outcome), sizing.targets[outcome]
        before = self._before.method_mtbf(outcome) if self._before else mtbf
        filled = 50 + 50 * max(-1, min(1, math.log10(mtbf / target) / _DECADES))
        largest = [item for item in sizing.contributors(outcome).items() if item[1] >= 0.005]
        largest = largest[:_LISTED]
        shares = ", ".join(f"{name}&nbsp;{share * 100:.0f}&nbsp;%" for name, share in largest)
        look, mark = ("bad", "✗") if outcome in sizing.missed else ("good", "✓")
        return (
            f'<tr class="{look}"><td><b>{mark} {outcome}</b></td>'
            f"<td>{hours_shown(mtbf, exact=exact)}{_step(before, mtbf)}</td>"
            f'<td><div class="gauge"><div style="width:{filled:.0f}%"></div></div></td>'
            f'<td>{number(target)}</td></tr><tr><td colspan="4" class="quiet">'
            f"{shares or 'No single or double failure brings it.'}</td></tr>"
        )


def _step(before: float, after: float) -> str:
    """What the last change did to a T."""
    if math.isclose(after, before, rel_tol=1e-3):
        return ""
    arrow, factor = "▲" if after > before else "▼", after / before
    return f" {arrow} ×{number(factor, 2)}" if 0.1 <= factor <= 10 else f" {arrow}"


def _change(change: Change, system: "lab2.System") -> str:
    notes = [change.note]
    notes += [f"It needs “{system.changes[key].name}”." for key in change.needs]
    notes += [f"It rules out “{system.changes[key].name}”." for key in change.excludes]
    checked = " checked" if change.key in system.design else ""
    return (
        f'<label class="change"><input type="checkbox" {sends("toggle", key=change.key)}{checked}>'
        f'<span>{text_html(change.name)}<span class="quiet">{text_html(" ".join(notes))}</span>'
        f"</span><span>{kilograms(change.mass)}</span></label>"
    )

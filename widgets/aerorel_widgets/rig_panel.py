"""The rig as a panel: click a part of the schematic, choose a mode, and see what follows."""

from functools import cache

from aerorel import lab2
from aerorel.base.formatting import text_html
from aerorel.lab2.outcomes import NONE
from aerorel.lab2.parts import Part
from aerorel.lab2.rig.trial import Trial, ending, marks_of
from aerorel.lab2.schematic.sheet import Marks, draw, key
from aerorel_widgets.live_panel import LivePanel, sends

_INVITATION = "Click a part of the schematic and choose how it fails. A second click makes a pair."


class RigPanel(LivePanel):
    def __init__(self, lab: "lab2.RigLab") -> None:
        self.trial: Trial | None = None
        self.pairing = False  # whether the next failure joins the one on the rig
        self._key = cache(self._key_of)
        super().__init__(lab)

    def design(self) -> tuple[str, ...]:
        """The changes with which the system is on the rig."""
        return ()

    def run(self, failed: list[str]) -> None:
        self.trial = self.lab.test(failed, self.design()) if failed else None

    def on_fail(self, mode: str) -> None:
        """A second failure joins the first, unless it is in the same part. A third starts anew."""
        earlier = self.trial.failed if self.trial and self.pairing else ()
        failed = [name for name in earlier if name.partition(".")[0] != mode.partition(".")[0]]
        self.run([*failed, mode])
        self.pairing = not failed

    def on_mend(self, mode: str = "") -> None:
        """Mend one failure, or all."""
        failed = self.trial.failed if self.trial and mode else ()
        self.run([name for name in failed if name != mode])
        self.pairing = True

    def show_rig(self, system: "lab2.System", remark: str = "") -> None:
        marks = marks_of(self.trial) if self.trial else Marks()
        self.sheet = draw(system, marks, key=False).svg
        self.menus = {name: _menu(part) for name, part in system.parts.items()}
        self.legend = self._key(system.design)
        self.story = self.notice() + self._told(remark)

    def _key_of(self, design: tuple[str, ...]) -> str:
        picture = key(self.lab.system.redesigned(design)).svg
        return f"<details><summary>Key</summary><div>{picture}</div></details>"

    def _told(self, remark: str) -> str:
        if not self.trial:
            return f"<p>{_INVITATION}</p>"
        failures = " ".join(
            f'<button title="Mend it" {sends("mend", mode=name)}>{name} ✕</button>'
            for name in self.trial.failed
        )
        look = "good" if self.trial.outcome == NONE else "bad"
        *conditions, outcome = ending(self.trial)
        return (
            f'<p>{failures} <b class="{look}">{outcome}</b> {text_html(remark)}</p>'
            f"<p>{text_html(self.trial.why)} <b>{text_html(' '.join(conditions))}</b></p>"
        )


def _menu(part: Part) -> str:
    modes = "".join(
        f'<button role="menuitem" {sends("fail", mode=f"{part.id}.{mode.name}")}>'
        f'{text_html(mode.description)} <span class="quiet">{part.id}.{mode.name}</span></button>'
        for mode in part.type.modes
    )
    return f"<b>{part.id} {text_html(part.name)}</b>{modes}"

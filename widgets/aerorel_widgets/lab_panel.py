"""What the panels of Lab 2's first edition share: their work is kept, and recorded below them."""

from aerorel import InputError, lab2
from aerorel_widgets.page import asleep, show
from aerorel_widgets.panel import Panel, banner


class LabPanel(Panel):
    question: str

    def _open(self, lab: "lab2.Lab") -> None:
        if not isinstance(lab, lab2.Lab):
            raise InputError(f"Give the panel your Lab 2, as in {type(self).__name__}(lab).")
        self.lab = lab

    def _warnings(self) -> str:
        trouble = self.lab.work.warning(self.question)
        return banner(trouble, False) if trouble else ""

    def _ipython_display_(self) -> None:
        show(self, repr(self), asleep(self.title))
        self.lab.work.show(self.question)
        self.refresh()

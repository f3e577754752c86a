"""A button that reads the saved notebook as grading will."""

import os
from pathlib import Path

from aerorel.answers import records
from aerorel.base.formatting import text_html
from aerorel.classroom.grading.hand_in import check
from aerorel_widgets.panel import Panel, banner, button, choice, flow


class HandIn(Panel):
    """A button that reads your saved notebook as grading will, and says what is missing from it.

    It checks the file on disk, which is what you hand in, so save the notebook before you press it.

    Example:
        >>> from aerorel_widgets import HandIn
        >>> HandIn()
        Panel: Ready to hand in?
    """

    def __init__(self) -> None:
        self._pressed = False
        names = sorted(path.name for path in Path().glob("*.ipynb"))
        own = Path(os.environ.get("JPY_SESSION_NAME", "")).name  # stale after a rename
        self._own = own if own in names else None
        file = choice("Notebook", names, self._own)
        self.button = button("Check the saved file", self._on_press)
        super().__init__("Ready to hand in?", {"file": file}, [flow(file, self.button)])

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        still = "<p><i>Run this cell for a button that checks the saved file.</i></p>"
        return {**super()._repr_mimebundle_(**options), "text/html": still}

    def _on_press(self, _button: object) -> None:
        self._pressed = True
        self.refresh()

    def render(self) -> str:
        if not self._pressed or not self["file"]:
            return "Save the notebook, then press the button."
        changed = records.last_change if self._own in (None, self["file"]) else 0
        complete, (heading, *remarks) = check(Path(self["file"]), changed)
        lines = (f'<div style="margin-top:.4em">{text_html(remark)}</div>' for remark in remarks)
        return banner(heading, complete) + "".join(lines)

"""A button that writes the saved notebook as a page to print."""

import os
from base64 import b64encode
from html import escape
from pathlib import Path

from aerorel import InputError
from aerorel.answers import records
from aerorel.base.formatting import text_html
from aerorel.classroom.report import write_report
from aerorel_widgets.panel import Panel, banner, button, choice, flow

# The kernel does not know the server's address, so the link carries the page itself. A browser
# opens no data address in a tab, but it does open a blob.
_OPEN = (
    "event.preventDefault();fetch(this.href).then(page=>page.blob())"
    ".then(page=>window.open(window.URL.createObjectURL(page)))"  # bare URL is document.URL
)


class WriteReport(Panel):
    """A button that writes your lab as one page to print: the task and your answers, with no code.

    It reads the file on disk, so save the notebook before you press it. The page goes beside the
    notebook, as lab1-report.html.

    Example:
        >>> from aerorel_widgets import WriteReport
        >>> WriteReport()
        Panel: A report to print
    """

    def __init__(self) -> None:
        self._written: dict[str, str] = {}  # what the last press had to say, by its notebook
        names = sorted(path.name for path in Path().glob("*.ipynb"))
        own = Path(os.environ.get("JPY_SESSION_NAME", "")).name  # stale after a rename
        self._own = own if own in names else None
        file = choice("Notebook", names, self._own)
        self.button = button("Write the report", self._on_press)
        super().__init__("A report to print", {"file": file}, [flow(file, self.button)])

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        still = "<p><i>Run this cell for a button that writes a report to print.</i></p>"
        return {**super()._repr_mimebundle_(**options), "text/html": still}

    def _on_press(self, _button: object) -> None:
        if name := self["file"]:
            self._written = {name: self._write(name)}
        self.refresh()

    def _write(self, name: str) -> str:
        changed = records.last_change if self._own in (None, name) else 0
        try:
            path, remarks = write_report(Path(name), changed=changed)
        except InputError as error:
            return banner(str(error), False)
        link = (
            f'<a href="data:text/html;base64,{b64encode(path.read_bytes()).decode()}"'
            f' download="{escape(path.name)}" onclick="{escape(_OPEN)}"'
            ' style="color:var(--jp-content-link-color);text-decoration:underline">'
            "Open the report</a>, and print it from your browser."
        )
        lines = "".join(f"<div>{line}</div>" for line in [link, *map(text_html, remarks)])
        return banner(f"{path.name} is written, beside the notebook.", True) + lines

    def render(self) -> str:
        return self._written.get(self["file"], "Save the notebook, then press the button.")

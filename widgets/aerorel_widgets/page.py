"""How every panel stands in a notebook: it keeps its keys, and is a still without a kernel.

JupyterLab saves a widget as a bare reference, which reopens as "model not found". So the still is
an output of its own, just before the panel's. Its style shows one of the two: the panel while
page.js marks it as awake, and otherwise the still. This needs nothing of the server.
"""

from html import escape
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from IPython.display import display

WAKE = "To wake the panel, choose Run ▸ Run All Cells in JupyterLab."
_WIDGET = "application/vnd.jupyter.widget-view+json"
_OUTPUT, _AWAKE = ".jp-OutputArea-child", ">*>*>.aerorel-awake"
_ONE_OF_TWO = (
    f"<style>{_OUTPUT}:has(>*>.aerorel-still)+{_OUTPUT}:not(:has({_AWAKE})),"
    f"{_OUTPUT}:has(>*>.aerorel-still):has(+{_OUTPUT}{_AWAKE}){{display:none}}</style>"
)


class Page(anywidget.AnyWidget):
    """The unseen child of a panel that runs page.js for it."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    name = traitlets.Unicode().tag(sync=True)  # by which the script finds its own connection

    def __init__(self) -> None:
        super().__init__()
        self.name = self.model_id


def show(box: Any, words: str, still: str) -> None:
    """Display a box that has a `Page` among its children, and the HTML that stands in for it."""
    html = f'<div class="aerorel-still">{_ONE_OF_TWO}{still}</div>'
    display({"text/plain": words, "text/html": html}, raw=True)
    live = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    display({_WIDGET: live, "text/html": "<span></span>"}, raw=True)


def asleep(title: str) -> str:
    """The still of a panel whose work is recorded below it, where it follows each change."""
    return f'<div style="opacity:.75">{escape(title)}. {WAKE}</div>'

"""A panel with a picture to click and a grid to type in, for Lab 2's steps on the rig.

Python writes the HTML of each region. An element made with `sends` reports a click or a change,
which comes to the method `on_ACTION`. live_panel.js does the rest.
"""

import inspect
import json
from html import escape
from pathlib import Path
from typing import Any
from weakref import WeakSet

import anywidget
import ipywidgets as widgets
import traitlets

from aerorel import InputError, lab2
from aerorel.base.formatting import text_html
from aerorel_widgets.page import Page, asleep, show

_open: "WeakSet[LivePanel]" = WeakSet()


class LivePanel(anywidget.AnyWidget):
    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    sheet = traitlets.Unicode().tag(sync=True)  # the picture
    legend = traitlets.Unicode().tag(sync=True)  # its key
    story = traitlets.Unicode().tag(sync=True)  # under the picture
    side = traitlets.Unicode().tag(sync=True)  # beside all these
    menus = traitlets.Dict().tag(sync=True)  # the HTML that a click on each part opens
    sheet_help = traitlets.Unicode(
        "The schematic. The arrow keys choose a part, Enter lists its modes, and Escape mends all."
    ).tag(sync=True)
    no_answer = traitlets.Unicode(
        "Python has not answered. If a cell is stuck, choose Kernel ▸ Interrupt Kernel."
    ).tag(sync=True)
    title: str
    question: str

    def __init_subclass__(cls) -> None:
        """Shift+Tab would otherwise show the (*args, **kwargs) of ipywidgets' own `__new__`."""
        super().__init_subclass__()
        _self, *parameters = inspect.signature(cls.__init__).parameters.values()
        cls.__signature__ = inspect.Signature(parameters)

    def __init__(self, lab: "lab2.RigLab") -> None:
        if not isinstance(lab, lab2.RigLab):
            raise InputError(f"Give the panel your RigLab, as in {type(self).__name__}(lab).")
        self.lab, self.message = lab, ""
        super().__init__()
        _open.add(self)
        self.on_msg(lambda _widget, event, _buffers: self.handle(**event))
        self.refresh()

    def refresh(self) -> None:
        """Write the regions for the lab as it stands."""
        raise NotImplementedError

    def handle(self, action: str, **details: Any) -> None:
        self.message = ""
        try:
            getattr(self, f"on_{action}")(**details)
        except InputError as error:
            self.message = str(error)
        except Exception as error:  # JupyterLab would hide it in the log, and leave old figures up
            self.message = f"The panel failed: {error!r}"
            raise
        finally:
            with self.hold_sync():
                self.refresh()
            self.send({})  # tells the page that the kernel is alive
        for panel in _open:  # a later step may have been waiting for this one
            if panel is not self and panel.lab is self.lab and not panel.sheet:
                panel.refresh()

    def on_look(self) -> None:
        """An earlier step may have been done in a cell since the panel was drawn."""

    def notice(self) -> str:
        words = self.message or self.lab.work.warning(self.question)
        return f'<p role="alert" class="bad">{text_html(words)}</p>' if words else "<p hidden></p>"

    def __repr__(self) -> str:
        return f"Panel: {self.title}"

    def _ipython_display_(self) -> None:
        show(widgets.VBox([Page(), self]), repr(self), asleep(self.title))
        if self.lab.paper.identity:
            self.lab.work.show(self.question)
        self.refresh()


def sends(action: str, **details: str) -> str:
    """The attribute with which a button or an input calls `on_ACTION`."""
    return f'data-send="{escape(json.dumps({"action": action, **details}))}"'


def waiting(words: str) -> str:
    """What a panel shows in place of a step that comes too early."""
    return f"<p>{text_html(words)} <button {sends('look')}>Go on</button></p>"

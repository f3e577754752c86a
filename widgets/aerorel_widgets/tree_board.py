"""Chapter 8: make events occur, and watch how far up the tree they get."""

import ipywidgets as widgets

from aerorel import InputError, number
from aerorel.base.formatting import listing
from aerorel.safety import FaultTree
from aerorel.scheme.logic import Names
from aerorel_widgets.panel import Panel, as_html, banner

_MOST_EVENTS = 24


class TreeBoard(Panel):
    """A switch for each basic event of a fault tree. They occur in the order of pressing."""

    def __init__(self, tree: FaultTree, tau: float | None = None, failed: Names = ()) -> None:
        if len(tree.events) > _MOST_EVENTS:
            raise InputError(f"The panel has room for {_MOST_EVENTS} events.")
        self._tree, self._tau = tree, tau
        self._failed = tree._known(failed)
        controls = {}
        for name, event in tree.events.items():
            button = widgets.ToggleButton(
                name in self._failed, description=name, tooltip=event.label or name
            )
            button.layout = {"width": "auto", "min_width": "70px"}
            widgets.dlink((button, "value"), (button, "button_style"), lambda on: "danger" * on)
            controls[name] = button
        super().__init__("Make events occur", controls)

    def render(self) -> str:
        tree = self._tree
        pressed = [name for name in [*self._failed, *tree.events] if self[name]]
        self._failed = list(dict.fromkeys(pressed))
        names = listing(self._failed)
        if tree.occurs(self._failed):
            verdict = banner(f"With {names} failed, the top event occurs.", False)
        elif tree.occurs(set(self._failed)):
            verdict = banner(f"With {names} failed in that order, the top event is avoided.", True)
        else:
            q = tree.given(dict.fromkeys(self._failed, True)).unreliability(self._tau)
            verdict = banner(
                f"With {names} failed, the top event has not occurred."
                f" A flight that starts so has Q = {number(q, 3)}.",
                True,
            )
        return verdict + as_html(tree.draw(failed=self._failed))

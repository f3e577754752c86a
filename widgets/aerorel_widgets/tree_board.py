"""Chapter 8: make events occur, and watch how far up the tree they get."""

from aerorel import InputError, number
from aerorel.base.formatting import listing
from aerorel.safety import FaultTree
from aerorel.safety.fault_trees.structure import known_events
from aerorel.scheme.logic import Names
from aerorel_widgets.panel import Panel, as_html, banner, switch

_MOST_EVENTS = 24
_BUTTON = {"width": "auto", "min_width": "70px"}


class TreeBoard(Panel):
    """A panel for chapter 8: make basic events occur, and see how far up a fault tree they get.

    It has a switch for each basic event. The events occur in the order in which you press them.

    Args:
        tree: A `FaultTree` of up to 24 basic events.
        tau: The flight time in hours. It may be left out if every event has a fixed probability.
        failed: The names of the events that have occurred at the start, in their order.

    Example:
        >>> from aerorel.safety import And, BasicEvent
        >>> from aerorel_widgets import TreeBoard
        >>> no_heat = And(BasicEvent("H1", rate=1e-4), BasicEvent("H2", rate=1e-4))
        >>> TreeBoard(no_heat, tau=2, failed=["H1"])
        Panel: Make events occur
    """

    def __init__(self, tree: FaultTree, tau: float | None = None, failed: Names = ()) -> None:
        if len(tree.events) > _MOST_EVENTS:
            raise InputError(f"The panel has room for {_MOST_EVENTS} events.")
        self._tree, self._tau = tree, tau
        self._failed = known_events(tree, failed)
        controls = {}
        for name, event in tree.events.items():
            look = {"tooltip": event.label or name, "layout": _BUTTON}
            controls[name] = switch(name, name in self._failed, **look)
        super().__init__("Make events occur", controls)

    def render(self) -> str:
        tree = self._tree
        pressed = [name for name in [*self._failed, *tree.events] if self[name]]
        self._failed = list(dict.fromkeys(pressed))
        names = listing(self._failed)
        if tree.occurs(self._failed):
            verdict = banner(f"With {names} failed, the top event occurs.", False)
        elif tree.occurs(set(self._failed)):  # a set has no order
            verdict = banner(f"With {names} failed in that order, the top event is avoided.", True)
        else:
            q = tree.given(dict.fromkeys(self._failed, True)).unreliability(self._tau)
            verdict = banner(
                f"With {names} failed, the top event has not occurred."
                f" A flight that starts so has Q = {number(q, 3)}.",
                True,
            )
        return verdict + as_html(tree.draw(failed=self._failed))

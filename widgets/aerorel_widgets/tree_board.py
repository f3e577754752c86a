"""Chapter 8: make events occur, and watch how far up the tree they get."""

from aerorel import InputError, number
from aerorel.base.formatting import listing
from aerorel.safety import FaultTree
from aerorel.safety.fault_trees.structure import known_events
from aerorel.scheme.logic import Names
from aerorel_widgets.panel import Panel, banner, clickable, hint

_MOST_EVENTS = 24
_HEIGHT = 490  # pixels, which leaves room for the rest on a screen of 1366 × 768


class TreeBoard(Panel):
    """A panel for chapter 8: make basic events occur, and see how far up a fault tree they get.

    A click on a basic event makes it occur, and a second mends it. Tab and Enter do the same. The
    events occur in the order in which you press them.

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
        self._failed = list(dict.fromkeys(known_events(tree, failed)))
        super().__init__(
            "Make events occur", {}, [hint("Click an event to fail it, or to mend it.")]
        )

    def press(self, box: str) -> None:
        if box in self._failed:
            self._failed.remove(box)
        elif box in self._tree.events:
            self._failed.append(box)
        self.refresh()

    def render(self) -> str:
        tree = self._tree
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
        return verdict + clickable(tree.draw(failed=self._failed), self._failed, _HEIGHT)

"""Chapter 9: which units may be inoperative at dispatch, and what changes the answer?"""

from collections.abc import Mapping, Sequence
from typing import Any

from aerorel import InputError
from aerorel.base.formatting import listing
from aerorel.safety import FaultTree, mmel, with_built_in_test, with_common_cause
from aerorel_widgets.panel import Panel, as_html, banner, log_slider, slider


class DispatchBoard(Panel):
    """A panel for chapter 9: the go/no-go table of the units that may be inoperative at dispatch.

    Every unit gets a built-in test. The controls are τ, β and x.

    Args:
        conditions: A pair (tree, limit) for each failure condition, by its name. The limit is a
            risk per flight hour, or a class such as "major".
        tau: The flight time to start from, in hours.
        alike: The names of the units that have a common cause.
        beta: β at the start: the share of failures that the built-in test misses.
        x: x at the start: the share of those units' failures that have the common cause.

    Example:
        >>> from aerorel.safety import And, BasicEvent
        >>> from aerorel_widgets import DispatchBoard
        >>> lost = And(BasicEvent("VOR1", rate=2e-4), BasicEvent("VOR2", rate=2e-4))
        >>> DispatchBoard({"No bearing": (lost, "minor")}, tau=2, alike=["VOR1", "VOR2"])
        Panel: Go or no-go?
    """

    def __init__(
        self,
        conditions: Mapping[str, tuple[FaultTree, float | str]],
        tau: float,
        *,
        alike: Sequence[str],
        beta: float = 0.1,
        x: float = 0.2,
    ) -> None:
        self._conditions, self._alike = dict(conditions), list(alike)
        for name in self._alike:
            if not any(name in tree for tree, _ in self._conditions.values()):
                raise InputError(f"No failure condition has a unit {name!r}.")
        controls = {
            "tau": log_slider("Flight time τ, h", float(tau), 0.5, 20),
            "beta": slider("Test misses β", float(beta), 0, 1, 0.01),
            "x": slider("Common share x", float(x), 0, 1, 0.01),
        }
        super().__init__("Go or no-go?", controls)

    def render(self) -> str:
        conditions: dict[str, Any] = {}
        for name, (tree, limit) in self._conditions.items():
            tree = with_built_in_test(tree, self["beta"])
            if alike := [unit for unit in self._alike if unit in tree]:
                tree = with_common_cause(tree, self["x"], alike)
            conditions[name] = tree, limit
        table = mmel(conditions, self["tau"])
        if not table.full_up.go:
            verdict = banner("A limit is exceeded even with everything working.", False)
        elif table.allowed:
            verdict = banner(f"May be inoperative: {listing(table.allowed, 'or')}.", True)
        else:
            verdict = banner("Everything must work at dispatch.")
        return verdict + as_html(table)

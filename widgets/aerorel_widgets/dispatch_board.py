"""Chapter 9: which units may be inoperative at dispatch, and what changes the answer?"""

from collections.abc import Mapping, Sequence
from typing import Any

from aerorel import InputError
from aerorel.base.formatting import listing
from aerorel.safety import FaultTree, mmel, with_built_in_test, with_common_cause
from aerorel_widgets.panel import Panel, as_html, banner, log_slider, slider


class DispatchBoard(Panel):
    """The go/no-go table for failure conditions, each given by name as (tree, limit).

    Every unit gets the built-in test, and the units named in `alike` share the common cause.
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

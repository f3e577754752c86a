"""Chapter 2: what is a third unit worth, if one cause can strike them all?"""

from aerorel import Table, number, percent
from aerorel.base.quantities import positive
from aerorel.textbook import charts, with_shared_cause
from aerorel_widgets.panel import Panel, banner, beside, log_slider


class SharedCause(Panel):
    """A panel for chapter 2: one, two and three units in parallel, with and without a shared cause.

    Its controls are the share of failures that strike all the units at once, and a unit's rate λ.

    Args:
        rate: One unit's failure rate per hour at the start, from all causes.
        tau: The flight time in hours.
        share: The share to start from, above 0 and up to 1.

    Example:
        >>> from aerorel_widgets import SharedCause
        >>> SharedCause(rate=1e-4, tau=2, share=0.01)
        Panel: A shared cause
    """

    def __init__(self, rate: float, tau: float, share: float = 0.01) -> None:
        self._tau = positive(tau, "The flight time")
        controls = {
            "share": log_slider("Shared failures x", positive(share, "The share"), 1e-10, 1),
            "rate": log_slider("Unit's λ, per hour", positive(rate, "The rate"), 1e-6, 1e-2),
        }
        super().__init__("A shared cause", controls)

    def render(self) -> str:
        def q(units: int, share: float) -> float:
            return with_shared_cause(self["rate"], units, share).unreliability(self._tau)

        share = self["share"]
        rows = [[units, number(q(units, 0), 3), number(q(units, share), 3)] for units in (1, 2, 3)]
        verdict = banner(
            f"With {percent(share)} of failures shared, a second unit divides Q by"
            f" {number(q(1, share) / q(2, share), 3)}, and a third by a further"
            f" {number(q(2, share) / q(3, share), 3)}."
        )
        table = Table(["Units", "Q if independent", "Real Q"], rows)
        return verdict + beside(table, charts.shared_cause(self["rate"], self._tau, at=share))

"""Chapter 8: how much of an AND is left when the order of failures matters?"""

import numpy as np

from aerorel import Table, number, percent, plots
from aerorel.base.quantities import positive
from aerorel.safety import And, BasicEvent, PriorityAnd
from aerorel_widgets.panel import Panel, banner, beside, log_slider

_SHORTEST, _LONGEST = 1, 1e6


class FailureOrder(Panel):
    """A panel for chapter 8: when a unit and its monitor have both failed, which went first.

    It shows each order's share of the plain AND. Its controls are the two rates and the time.

    Args:
        monitor: The monitor's failure rate per hour, at the start.
        unit: The unit's failure rate per hour, at the start.
        tau: The hours for which the two go unchecked, at the start.

    Example:
        >>> from aerorel_widgets import FailureOrder
        >>> FailureOrder(monitor=1e-5, unit=1e-4, tau=500)
        Panel: Which fails first?
    """

    def __init__(self, monitor: float, unit: float, tau: float) -> None:
        controls = {
            "monitor": log_slider("Monitor's λ, per hour", positive(monitor, "A rate"), 1e-6, 1e-2),
            "unit": log_slider("Unit's λ, per hour", positive(unit, "A rate"), 1e-6, 1e-2),
            "tau": log_slider("Time unchecked, h", positive(tau, "The time"), _SHORTEST, _LONGEST),
        }
        super().__init__("Which fails first?", controls)

    def render(self) -> str:
        monitor, unit = (BasicEvent(name, rate=self[name]) for name in ("monitor", "unit"))
        gates = {
            "Monitor first": PriorityAnd(monitor, unit),
            "Unit first": PriorityAnd(unit, monitor),
            "Plain AND": And(monitor, unit),
        }
        q = {name: gate.unreliability(self["tau"]) for name, gate in gates.items()}
        times = np.geomspace(_SHORTEST, _LONGEST, 97)
        both = gates.pop("Plain AND").unreliability(times)
        plot = plots.lines(
            times,
            {name: gate.unreliability(times) / both for name, gate in gates.items()},
            xlabel="Time unchecked, h",
            ylabel="Share of the plain AND",
            log="x",
            at=self["tau"],
            ylim=(-0.03, 1.03),
        )
        verdict = banner(
            f"When both have failed within {number(self['tau'])} h, the monitor went first in"
            f" {percent(q['Monitor first'] / q['Plain AND'])} of cases."
        )
        return verdict + beside(Table(["Both fail", "Q"], list(q.items())), plot)

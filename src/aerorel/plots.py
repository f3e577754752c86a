"""Plots in the course's style."""

import numpy as np

from aerorel.base.quantities import positive
from aerorel.render.plots import Plot, bars, lines
from aerorel.scheme.model import Scheme

__all__ = ["bars", "lines", "reliability"]


def reliability(scheme: Scheme, up_to: float, *, at: float | None = None) -> Plot:
    """P against the flight time: exact, and by the method for as long as that has a meaning."""
    times = np.linspace(0, positive(up_to, "The longest flight time"), 121)
    curves = {"Exact": scheme.unreliability(times)}
    if all(element.rate is not None for element in scheme.elements.values()):
        method = scheme.method_rate(times) * times
        curves["Method"] = np.where(method <= 1, method, np.nan)
    # So near 1, the ticks of P could not be told apart.
    tiny = curves["Exact"][-1] < 1e-3
    return lines(
        times,
        curves if tiny else {name: 1 - q for name, q in curves.items()},
        xlabel="Flight time τ, h",
        ylabel="Unreliability Q = 1 − P" if tiny else "Reliability P",
        dashed=["Method"],
        at=at,
    )

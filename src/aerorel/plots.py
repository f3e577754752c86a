"""Plots in the course's style. Each shows itself in a notebook, and can be saved to a file.

Example:
    >>> from aerorel import plots
    >>> plots.lines([0, 10], {"Pump": [1, 0.9]}, xlabel="hours", ylabel="P")
    Plot of P against hours: Pump from 1 to 0.9
"""

import numpy as np

from aerorel.base.quantities import positive
from aerorel.render.plots import Plot, bars, lines
from aerorel.scheme.model import Scheme

__all__ = ["bars", "lines", "reliability"]


def __dir__() -> list[str]:
    """What Tab offers."""
    return __all__


def reliability(scheme: Scheme, up_to: float, *, at: float | None = None) -> Plot:
    """Plot a scheme's reliability P against the flight time: exact, and by the method.

    The method's curve needs constant rates, and ends where its P would fall below zero. If the
    exact Q = 1 − P stays under 0.001, the plot shows Q in place of P.

    Args:
        scheme: The scheme, with a rate or a law for each element.
        up_to: The longest flight time, in hours.
        at: A flight time to mark, in hours.

    Returns:
        A `Plot`.

    Example:
        >>> from aerorel import Element, plots
        >>> plots.reliability(Element("pump", rate=1e-3), up_to=500)
        Plot of Reliability P against Flight time τ, h: Exact from 1 to 0.6065; Method from 1 to 0.5
    """
    times = np.linspace(0, positive(up_to, "The longest flight time"), 121)
    curves = {"Exact": scheme.unreliability(times)}
    if all(element.rate is not None for element in scheme.elements.values()):
        method = scheme.method_rate(times) * times
        curves["Method"] = np.where(method <= 1, method, np.nan)
    ylabel = "Unreliability Q = 1 − P"
    if curves["Exact"][-1] >= 1e-3:  # below that, the ticks of P would all read 1
        curves, ylabel = {name: 1 - q for name, q in curves.items()}, "Reliability P"
    return lines(times, curves, xlabel="Flight time τ, h", ylabel=ylabel, dashed=["Method"], at=at)

"""How good one element must be for the system to meet a target."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from aerorel.base.formatting import number, probability
from aerorel.base.quantities import fraction, one_flight, positive
from aerorel.errors import InputError
from aerorel.scheme.logic import known_names
from aerorel.scheme.summary import NAMES

if TYPE_CHECKING:
    from aerorel.scheme.model import Scheme


@dataclass(frozen=True, repr=False)
class Requirement:
    """How good one element must be, as `Scheme.required_rate` gives it.

    Attributes:
        rate: The highest rate per hour that meets the target. It is None if no rate will do, and
            infinite if any will.
        reason: The same as a sentence, which is what a notebook shows.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)", {"K": 1e-4, "O1": 2e-4, "O2": 2e-4})
        >>> fire.required_rate("O1", tau=2, method_mtbf=1e6).rate is None
        True
    """

    rate: float | None
    reason: str

    def __repr__(self) -> str:
        return self.reason


def required_rate(scheme: Scheme, name: str | int, tau: float, **target: float) -> Requirement:
    """The highest rate of one element at which the system meets a target.

    Args:
        name: The element's name.
        tau: The flight time in hours.
        **target: One of the seven measures with the value that it must reach, such as
            `method_mtbf=20`. Times are in hours, and λ_C is per hour.

    Returns:
        A `Requirement`, with the `rate` per hour.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)", {"K": 1e-4, "O1": 2e-4, "O2": 2e-4})
        >>> fire.required_rate("K", tau=2, method_mtbf=1e6)
        Element K needs a rate of at most 9.2·10⁻⁷ per hour for method_mtbf = 1·10⁶ h.
    """
    (name,) = known_names(scheme, name)
    if len(target) != 1 or not target.keys() <= set(NAMES):
        names = ", ".join(NAMES)
        raise InputError(f"Give one target, such as method_mtbf=20. Choose from {names}.")
    tau = positive(one_flight(tau), "The flight time τ")
    ((measure, value),) = target.items()
    in_range = fraction if measure.endswith("reliability") else positive
    value = in_range(value, f"The target {measure}")
    is_time = measure.endswith(("mtbf", "mttf"))
    is_reliability = measure in ("reliability", "method_reliability")

    # Every target becomes a ceiling on a risk that grows with the element's rate.
    def risk(rate: float) -> float:
        changed = scheme.with_rates({name: rate})
        if measure == "method_reliability":
            return changed.method_rate(tau) * tau
        if measure == "reliability":
            return changed.unreliability(tau)
        figure = float(changed.mttf() if measure == "mttf" else getattr(changed, measure)(tau))
        return 1 / figure if is_time else figure

    def shown(risk: float) -> str:
        if is_time:
            return f"{number(1 / risk if risk else math.inf)} h"
        return probability(1 - risk, risk) if is_reliability else number(risk)

    ceiling = value
    if is_time:
        ceiling = 1 / value
    elif is_reliability:
        ceiling = 1 - value
    goal = f"{measure} = {shown(ceiling)}"
    if (floor := risk(0.0)) > ceiling:
        return Requirement(
            None,
            f"No rate will do: even if element {name} never fails, the other elements hold"
            f" {measure} at {shown(floor)}, and the target is {shown(ceiling)}.",
        )
    if risk(1e30 / tau) <= ceiling:
        return Requirement(math.inf, f"Any rate will do: {goal} is met even with {name} failed.")
    rate = 0.0 if floor == ceiling else _crossing(lambda rate: risk(rate) - ceiling, tau)
    return Requirement(
        rate, f"Element {name} needs a rate of at most {number(rate)} per hour for {goal}."
    )


def _crossing(excess: Callable[[float], float], tau: float) -> float:
    from scipy.optimize import brentq

    high = 1e-3 / tau
    while excess(high) <= 0:
        high *= 1000
    return float(brentq(excess, 0, high, xtol=1e-300, rtol=1e-14, maxiter=2000))

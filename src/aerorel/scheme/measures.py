"""The seven measures: three by the first-order method, and four exact.

Each is a method of every scheme: `method_rate(scheme, tau)` is `scheme.method_rate(tau)`.

τ may be one flight time or many. `hours` checks it, `like` gives a result the same form as τ, and
`ratio` divides with infinity for a division by zero.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import numpy as np

from aerorel.base.quantities import FloatOrArray, hours, like, ratio
from aerorel.engine.integrals import area_up_to, whole_area
from aerorel.errors import InputError, MethodWarning
from aerorel.scheme import rules
from aerorel.scheme.laws import need_lifetimes

if TYPE_CHECKING:
    from aerorel.scheme.model import Scheme

MEANINGLESS = "λ_C·τ exceeds 1, so the method's P is below zero and has no meaning"


def method_rate(scheme: Scheme, tau: FloatOrArray) -> FloatOrArray:
    """The system's failure rate λ_C, by the method.

    Rates add in series. In parallel, n branches give τⁿ⁻¹·λ₁·λ₂·…·λₙ, and n units in cold standby
    give that divided by n!. In general, each minimal cut set adds one such term.

    Args:
        tau: The flight time in hours: a number, or a list or array of them.

    Returns:
        λ_C per hour, for each τ.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.method_rate(tau=2), 6)
        0.005
    """
    tau = hours(tau)
    with np.errstate(over="ignore"):  # an absurd rate gives infinity, with no warning
        return like(tau, rules.rate(scheme, tau))


def method_reliability(scheme: Scheme, tau: FloatOrArray) -> FloatOrArray:
    """The probability of working throughout a flight, by the method: P = 1 − λ_C·τ.

    Args:
        tau: The flight time in hours: a number, or a list or array of them.

    Returns:
        P for each τ. Below zero it has no meaning, and comes with a `MethodWarning`.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.method_reliability(tau=2), 6)
        0.99
    """
    tau = hours(tau)
    p = 1 - method_rate(scheme, tau) * tau
    if np.any(p < 0):
        warnings.warn(f"{MEANINGLESS}. Use reliability() instead.", MethodWarning, stacklevel=2)
    return p


def method_mtbf(scheme: Scheme, tau: FloatOrArray) -> FloatOrArray:
    """The mean time between failures, by the method: T = 1/λ_C.

    It takes everything to be restored before each flight. `mtbf` is its exact counterpart.

    Args:
        tau: The flight time in hours: a number, or a list or array of them.

    Returns:
        T in hours, for each τ. It is infinite for a system that cannot fail.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.method_mtbf(tau=2), 1)
        200.0
    """
    return ratio(1, method_rate(scheme, tau))


def reliability(scheme: Scheme, tau: FloatOrArray) -> FloatOrArray:
    """The exact probability P of working throughout a flight.

    An element has P = exp(−λτ). In series the P multiply, and in parallel the Q do.

    Args:
        tau: The flight time in hours: a number, or a list or array of them.

    Returns:
        P for each τ.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.reliability(tau=2), 6)
        0.990944
        >>> pair.reliability([0, 10, 100]).round(3).tolist()
        [1.0, 0.845, 0.013]
    """
    tau = hours(tau)
    p, _ = rules.probabilities(scheme, tau)
    return like(tau, p)


def unreliability(scheme: Scheme, tau: FloatOrArray) -> FloatOrArray:
    """The exact probability Q = 1 − P of failing in a flight.

    It is not found by that subtraction, so it is right to 12 digits however small it is.

    Args:
        tau: The flight time in hours: a number, or a list or array of them.

    Returns:
        Q for each τ.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.unreliability(tau=2), 6)
        0.009056
    """
    tau = hours(tau)
    _, q = rules.probabilities(scheme, tau)
    return like(tau, q)


def mtbf(scheme: Scheme, tau: FloatOrArray) -> FloatOrArray:
    """The exact mean time between failures, when everything is restored before each flight.

    It is the hours worked in an average flight, ∫P(t)dt from 0 to τ, divided by Q(τ).

    Args:
        tau: The flight time in hours: a number, or a list or array of them.

    Returns:
        The mean time in hours, for each τ.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.mtbf(tau=2), 1)
        220.2
    """
    tau = hours(tau)
    need_lifetimes(scheme, "mtbf")
    hours_worked = area_up_to(lambda t: rules.probabilities(scheme, t)[0], tau)
    mean_time = ratio(hours_worked, unreliability(scheme, tau))
    if np.all(tau > 0):
        return mean_time

    # A flight of no length gives 0/0. The limit is the method's T.
    if any(element.rate is None for element in scheme.elements.values()):
        raise InputError("With a lifetime law, mtbf needs a flight time τ above zero.")
    return like(tau, np.where(tau, mean_time, method_mtbf(scheme, 0.0)))


def mttf(scheme: Scheme) -> float:
    """The exact mean time to failure, when nothing is ever restored: ∫P(t)dt from 0 to ∞.

    Returns:
        The mean time in hours.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.mttf(), 1)
        30.0
    """
    need_lifetimes(scheme, "mttf")
    return whole_area(lambda t: rules.probabilities(scheme, t)[0])

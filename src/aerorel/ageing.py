"""Units whose failure rate changes with age.

A *unit* is any scheme, often one `Element`. Times are in hours and rates are per hour. Bad input
raises `InputError`.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from aerorel.base.quantities import FloatOrArray, hours, like, one_flight, positive
from aerorel.errors import InputError
from aerorel.scheme.laws import need_lifetimes
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Scheme
from aerorel.scheme.rules import probabilities

if TYPE_CHECKING:
    from scipy.stats.distributions import rv_frozen

__all__ = ["failure_rate", "flight_risk", "weibull"]

_STEP = 1e-5  # as a share of the age: where truncation and rounding errors balance


def weibull(shape: float, mean: float) -> rv_frozen:
    """Weibull's lifetime law, P(t) = exp(−(t/scale)^shape), given by its mean life.

    Args:
        shape: Above 1 the failure rate rises with age, at 1 it is constant, and below 1 it falls.
        mean: The mean life in hours.

    Returns:
        A frozen scipy law, for `Element(name, law=…)`.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.ageing import weibull
        >>> pump = Element("pump", law=weibull(shape=4, mean=10_000))
        >>> round(pump.mttf())
        10000
    """
    from scipy.stats import weibull_min

    shape = positive(shape, "The shape")
    scale = positive(mean, "The mean life") * math.exp(-math.lgamma(1 + 1 / shape))
    if not scale:
        raise InputError(f"The shape {shape:g} is too small to compute with.")
    return weibull_min(shape, scale=scale)


def failure_rate(unit: Scheme, age: FloatOrArray) -> FloatOrArray:
    """The failure rate λ(t): failures per hour among the units that have lived to the age t.

    Args:
        unit: An element or a scheme, which starts new and is never restored.
        age: The age in hours, above zero: a number, or a list or array of them.

    Returns:
        λ per hour for each age, right to about eight digits.

    Example:
        >>> from aerorel import Element, number
        >>> from aerorel.ageing import failure_rate, weibull
        >>> pump = Element("pump", law=weibull(shape=4, mean=10_000))
        >>> number(failure_rate(pump, 10_000))
        '2.7·10⁻⁴'
        >>> round(failure_rate(pump, 10_000) / failure_rate(pump, 5000))  # it grows as t³
        8
    """
    t = hours(age, "The age")
    if not np.all(t):
        raise InputError("The age must be above zero: at zero some laws have no finite rate.")
    return (_worn(unit, t * (1 + _STEP)) - _worn(unit, t * (1 - _STEP))) / (2 * _STEP * t)


def flight_risk(unit: Scheme, tau: float, age: FloatOrArray) -> FloatOrArray:
    """The probability that a unit fails in its next flight, given that it has lived to an age.

    It is 1 − P(age + τ)/P(age), which is close to λ(age)·τ for a short flight.

    Args:
        unit: An element or a scheme, which starts new and is never restored.
        tau: The flight time in hours.
        age: The age at take-off in hours: a number, or a list or array of them.

    Returns:
        The probability for each age.

    Example:
        >>> from aerorel import Element, number
        >>> from aerorel.ageing import flight_risk, weibull
        >>> pump = Element("pump", law=weibull(shape=4, mean=10_000))
        >>> number(flight_risk(pump, tau=2, age=10_000))  # λ is 2.7·10⁻⁴ per hour by then
        '5.4·10⁻⁴'
    """
    t = hours(age, "The age")
    wear = _worn(unit, t + one_flight(tau)) - _worn(unit, t)
    return like(t, -np.expm1(-wear))


def _worn(unit: Scheme, t: FloatOrArray) -> FloatOrArray:
    """∫λ dt from new, which is −ln P. It is taken from the smaller of P and Q, to keep digits."""
    need_lifetimes(checked([unit])[0], "a figure by age")
    p, q = probabilities(unit, t)
    if np.any(p < 1e-300):
        raise InputError(f"No unit lives to {np.max(t):g} h, so it has no failure rate there.")
    return like(t, np.where(q < 0.5, -np.log1p(-np.minimum(q, 0.5)), -np.log(p)))

"""Units whose failure rate changes with age. A unit is any scheme, often a single element."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from aerorel.base.quantities import hours, non_negative, positive
from aerorel.errors import InputError
from aerorel.scheme.laws import Law, need_lifetimes
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Scheme
from aerorel.scheme.rules import probabilities

__all__ = ["failure_rate", "flight_risk", "weibull"]

_STEP = 1e-5  # as a share of the age: where truncation and rounding errors balance


def weibull(shape: float, mean: float) -> Law:
    """Weibull's law by its mean life. The rate rises with age if shape > 1, and falls if < 1."""
    from scipy.stats import weibull_min

    shape = positive(shape, "The shape")
    scale = positive(mean, "The mean life") * math.exp(-math.lgamma(1 + 1 / shape))
    if not scale:
        raise InputError(f"The shape {shape:g} is too small to compute with.")
    law: Law = weibull_min(shape, scale=scale)
    return law


def failure_rate(unit: Scheme, age: ArrayLike) -> Any:
    """λ(t): failures per hour among units that have lived to this age."""
    t = hours(age, "The age")
    if not np.all(t):
        raise InputError("The age must be above zero: at zero some laws have no finite rate.")
    return (_worn(unit, t * (1 + _STEP)) - _worn(unit, t * (1 - _STEP))) / (2 * _STEP * t)


def flight_risk(unit: Scheme, tau: float, age: ArrayLike) -> Any:
    """The probability that a unit which has lived to this age fails in its next flight."""
    t = hours(age, "The age")
    tau = non_negative(tau, "The flight time τ (tau)")
    return -np.expm1(-(_worn(unit, t + tau) - _worn(unit, t)))


def _worn(unit: Scheme, t: Any) -> Any:
    """∫λ dt from new, which is −ln P. It is taken from the smaller of P and Q, to keep digits."""
    need_lifetimes(checked([unit])[0], "a figure by age")
    p, q = probabilities(unit, t)
    if np.any(p < 1e-300):
        raise InputError(f"No unit lives to {np.max(t):g} h, so it has no failure rate there.")
    return np.where(q < 0.5, -np.log1p(-np.minimum(q, 0.5)), -np.log(p))[()]

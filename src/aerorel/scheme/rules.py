"""The rules of chapters 4 and 6: a group's figures from those of its parts.

Series and parallel groups fold from the inside out, just as on paper. A scheme with a repeated
element, a vote or a cold spare does not, and goes to the engine, as does a very large one.
"""

import math
from typing import Any

import numpy as np

from aerorel.engine.blocks import cut_set_rate, exact_probabilities, folds
from aerorel.engine.gates import Pair, any_of
from aerorel.scheme.laws import constant_rate, in_turn, life_law


def probabilities(scheme: Any, tau: Any) -> Pair:
    """The exact P and Q. Both are kept, since 1 − P would lose the digits of a tiny Q."""
    if not scheme.parts:
        return unit_probabilities(scheme, tau)
    if not folds(scheme):
        return exact_probabilities(scheme, unit_probabilities, tau)

    p, q = zip(*[probabilities(part, tau) for part in scheme.parts], strict=True)
    if scheme.needed == len(scheme.parts):
        return math.prod(p), any_of(q)  # Series: multiply the P.
    return any_of(p), math.prod(q)  # Parallel: multiply the Q.


def rate(scheme: Any, tau: Any) -> Any:
    """λ_C by the method."""
    if not scheme.parts:
        return constant_rate(scheme)
    if not folds(scheme):
        return cut_set_rate(scheme, constant_rate, tau)

    rates = [rate(part, tau) for part in scheme.parts]
    if scheme.needed == len(scheme.parts):
        return sum(rates)  # Series: λ₁ + λ₂ + … + λₙ.
    # Parallel: τⁿ⁻¹·λ₁·λ₂·…·λₙ, in which every rate but the first has a τ.
    first, *others = rates
    return first * math.prod(tau * other for other in others)


def unit_probabilities(unit: Any, tau: Any) -> Pair:
    """P and Q of one element, or of units in cold standby, whose lives add up."""
    if unit.sequential:
        return in_turn([life_law(part) for part in unit.parts], tau)
    if unit.law is not None:
        with np.errstate(over="ignore", divide="ignore"):
            return unit.law.sf(tau), unit.law.cdf(tau)

    # P = exp(−λτ) and Q = 1 − exp(−λτ). expm1(x) is exp(x) − 1 with no digit lost.
    exponent = -constant_rate(unit) * tau
    if isinstance(exponent, float):
        return math.exp(exponent), -math.expm1(exponent)
    return np.exp(exponent), -np.expm1(exponent)

"""The rules of chapters 4 and 6: a group's figures from those of its parts.

On paper you fold a scheme from the inside out, one series or parallel group at a time. The two
functions here do the same, by calling themselves on each part. A repeated element, a vote or a cold
spare cannot be folded in this way, and a very large scheme would be slow. Those go to the engine.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from aerorel.engine.blocks import cut_set_rate, exact_probabilities, folds
from aerorel.engine.gates import Pair
from aerorel.scheme.laws import constant_rate, in_turn, life_law


def rate(scheme: Any, tau: Any) -> Any:
    """λ_C by the method, for a flight time τ or an array of them."""
    if not scheme.parts:  # an element
        return constant_rate(scheme)
    if not folds(scheme):
        return cut_set_rate(scheme, constant_rate, tau)

    rates = [rate(part, tau) for part in scheme.parts]
    if scheme.needed == len(scheme.parts):
        # Series, where every part is needed: λ₁ + λ₂ + … + λₙ.
        total = 0.0
        for own in rates:  # sum() would give another last digit from Python 3.12 on
            total = total + own
        return total
    # Parallel: τⁿ⁻¹·λ₁·λ₂·…·λₙ, in which every rate but the first has a τ.
    return rates[0] * math.prod(tau * other for other in rates[1:])


def probabilities(scheme: Any, tau: Any) -> Pair:
    """The exact P and Q. Both are kept, since 1 − P would lose the digits of a tiny Q."""
    if not scheme.parts:  # an element
        return unit_probabilities(scheme, tau)
    if not folds(scheme):
        return exact_probabilities(scheme, unit_probabilities, tau)

    works, fails = [], []
    for part in scheme.parts:
        p, q = probabilities(part, tau)
        works.append(p)
        fails.append(q)
    if scheme.needed == len(scheme.parts):
        # Series: P = P₁·P₂·…·Pₙ, and it fails if any part does.
        return math.prod(works), any_of(fails)
    # Parallel: Q = Q₁·Q₂·…·Qₙ, and it works if any part does.
    return any_of(works), math.prod(fails)


def any_of(chances: Sequence[Any]) -> Any:
    """1 − (1 − x₁)(1 − x₂)…: the chance that any of some independent events occurs.

    It is added up event by event, since the subtraction from 1 would round a tiny result away.
    """
    total = chances[0]
    for chance in chances[1:]:
        total = total + (1 - total) * chance
    return total


def unit_probabilities(unit: Any, tau: Any) -> Pair:
    """P and Q of one element, or of a group in cold standby."""
    if unit.sequential:  # cold standby: the lives of its parts add up
        return in_turn([life_law(part) for part in unit.parts], tau)
    if unit.law is not None:
        # In scipy, sf is the chance of outliving τ, and cdf that of failing by then.
        with np.errstate(over="ignore", divide="ignore"):
            return unit.law.sf(tau), unit.law.cdf(tau)

    # P = exp(−λτ) and Q = 1 − exp(−λτ). expm1(x) is exp(x) − 1 with no digit lost.
    exponent = -constant_rate(unit) * tau
    if isinstance(exponent, float):
        return math.exp(exponent), -math.expm1(exponent)
    return np.exp(exponent), -np.expm1(exponent)

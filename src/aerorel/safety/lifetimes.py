"""Lifetime laws for the models that follow a unit as it ages."""

from typing import Any

import numpy as np

from aerorel.errors import InputError
from aerorel.scheme.laws import Exponential, Law, life_law, need_lifetimes
from aerorel.scheme.model import Element

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def lifetime(element: object) -> Law:
    """An element's law of life. A chance for each flight is refused: it has no age."""
    if not isinstance(element, Element):
        raise InputError(f"Expected an element, not {element!r:.60}.")
    need_lifetimes(element, "this model")
    return life_law(element)


def density(law: Any, age: Any) -> Any:
    """dF/dt, or None for a law that has none."""
    if isinstance(law, Exponential):
        return law.rate * law.sf(age)
    return law.pdf(age) if hasattr(law, "pdf") else None


def failing_within(law: Law, age: Any, span: float) -> Any:
    """F(age + span) − F(age) for an array of ages, keeping the digits that the two share."""
    if isinstance(law, Exponential):
        return law.sf(age) * law.cdf(span)
    failed, alive = law.cdf(age + span), law.sf(age)
    level = np.minimum(failed, alive)
    rise = np.where(failed < alive, failed - law.cdf(age), alive - law.sf(age + span))
    small = rise < 0.02 * level
    densities = density(law, age[small, None] + span * (_NODES + 1) / 2)
    if densities is not None:
        integral = densities @ _WEIGHTS * (span / 2)
        # Where the two differ by more than rounding, the density has a corner or a jump.
        rounding = 1e-13 * level[small] + 1e-15 * integral * age[small] / span
        rise[small] = np.where(np.abs(integral - rise[small]) <= rounding, integral, rise[small])
    return np.maximum(0, rise)

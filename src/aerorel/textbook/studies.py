"""Small computations that a chapter shows and its panel repeats."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations

import numpy as np

from aerorel import limits
from aerorel.base.formatting import Table, listing
from aerorel.base.quantities import Array, FloatOrArray, hours, like, whole
from aerorel.errors import InputError
from aerorel.estimation import FailureLog
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Scheme

_SETTLING_LIVES = 10  # by then parts that started new together have drifted out of step
_GAPS = 4000
_LISTED_ELEMENTS = 10


def element_names(schemes: Mapping[str, Scheme]) -> list[str]:
    """The elements of several views of one system, in reading order."""
    if not isinstance(schemes, Mapping):
        raise InputError('Give each scheme a title, such as {"Mission": mission}.')
    return list(dict.fromkeys(name for s in checked(schemes.values()) for name in s.elements))


def states(schemes: Mapping[str, Scheme]) -> Table:
    """List every combination of failed elements, and whether each scheme survives it.

    Args:
        schemes: Schemes of one system, each by its title. Together they may have 10 elements.

    Returns:
        A `Table` with a row for each combination, and a column for each scheme.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.textbook import states
        >>> states({"Mission": parse("A & B"), "Safety": parse("A | B")})
        Failed   Mission  Safety
        nothing  ✓ works  ✓ works
        A        ✗ fails  ✓ works
        B        ✗ fails  ✓ works
        A and B  ✗ fails  ✗ fails
    """
    names = element_names(schemes)
    limits.check(len(names), _LISTED_ELEMENTS, "elements to list every state of")
    rows = []
    for size in range(len(names) + 1):
        for failed in combinations(names, size):
            works = [s.survives(s.elements.keys() & failed) for s in schemes.values()]
            rows.append([listing(failed)] + ["✓ works" if ok else "✗ fails" for ok in works])
    return Table(["Failed", *schemes], rows)


def method_error(scheme: Scheme, tau: FloatOrArray) -> FloatOrArray:
    """The share by which the method's unreliability Q = λ_C·τ exceeds the exact one.

    Args:
        scheme: A scheme whose elements have constant rates.
        tau: The flight time in hours: a number, or a list or array of them.

    Returns:
        The share for each τ: 0.01 means that the method's Q is 1 % too high.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.textbook import method_error
        >>> round(method_error(Element("A", rate=0.01), tau=2), 3)  # about λτ/2
        0.01
    """
    tau = hours(tau)
    exact = checked([scheme])[0].unreliability(tau)
    method = scheme.method_rate(tau) * tau
    times_exact = np.divide(method, exact, out=np.ones(np.shape(exact)), where=exact > 0)
    return like(tau, times_exact - 1)


def mixed_gaps(unit: Scheme, parts: int, *, seed: int = 0) -> Array:
    """Simulate the times between the failures of a system of like parts, each replaced as it fails.

    They are taken after ten mean lives, when the ages of the parts are well mixed.

    Args:
        unit: The element or the scheme that each part is.
        parts: How many parts the system has.
        seed: The same seed gives the same gaps.

    Returns:
        An array of about 4000 gaps, each divided by their mean.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.ageing import weibull
        >>> from aerorel.textbook import mixed_gaps
        >>> part = Element("part", law=weibull(shape=4, mean=1000))
        >>> spreads = [mixed_gaps(part, parts).std() for parts in (1, 300)]
        >>> [f"{spread:.1f}" for spread in spreads]  # the exponential law has a spread of 1
        ['0.3', '1.0']
    """
    parts, life = whole(parts, "The number of parts"), checked([unit])[0].mttf()
    limits.check(parts * _SETTLING_LIVES, limits.TABLE_CELLS, "failures to simulate")
    if np.isinf(life):
        raise InputError("This unit has no finite mean life, so its failures have no mean gap.")
    log = FailureLog.simulate(unit, [life * (_SETTLING_LIVES + _GAPS / parts)] * parts, seed=seed)
    gaps = log.gaps(after=_SETTLING_LIVES * life)
    return gaps / float(gaps.mean())

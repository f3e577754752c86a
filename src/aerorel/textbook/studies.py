"""Small computations that a chapter shows and its panel repeats."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from aerorel import limits
from aerorel.base.formatting import Table, listing
from aerorel.base.quantities import hours, whole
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
    """Every combination of failed elements, and whether each scheme survives it."""
    names = element_names(schemes)
    limits.check(len(names), _LISTED_ELEMENTS, "elements to list every state of")
    rows = [
        [listing(failed)]
        + [
            "✓ works" if scheme.survives(scheme.elements.keys() & failed) else "✗ fails"
            for scheme in schemes.values()
        ]
        for size in range(len(names) + 1)
        for failed in combinations(names, size)
    ]
    return Table(["Failed", *schemes], rows)


def method_error(scheme: Scheme, tau: ArrayLike) -> Any:
    """By what share the method's Q exceeds the exact one."""
    exact = checked([scheme])[0].unreliability(hours(tau))
    method = scheme.method_rate(hours(tau)) * hours(tau)
    return (np.divide(method, exact, out=np.ones(np.shape(exact)), where=exact > 0) - 1)[()]


def mixed_gaps(unit: Scheme, parts: int, *, seed: int = 0) -> Any:
    """Simulated times between the failures of a system of like parts, each replaced as it fails.

    They are in units of their own mean, and are taken once the parts' ages are well mixed.
    """
    parts, life = whole(parts, "The number of parts"), checked([unit])[0].mttf()
    limits.check(parts * _SETTLING_LIVES, limits.TABLE_CELLS, "failures to simulate")
    if np.isinf(life):
        raise InputError("This unit has no finite mean life, so its failures have no mean gap.")
    log = FailureLog.simulate(unit, [life * (_SETTLING_LIVES + _GAPS / parts)] * parts, seed=seed)
    gaps = log.gaps(after=_SETTLING_LIVES * life)
    return gaps / gaps.mean()

"""P and Q of lives that are lived one after another, as in cold standby."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from aerorel.engine.gates import Pair

_ALMOST_ALL = math.nextafter(1, 0)  # the quantile at 1 itself is infinite


def of_rates(rates: Sequence[float], t: Any) -> Pair:
    """For units with constant rates.

    The textbook formula divides by differences of rates and cancels badly. This takes the
    exponential of the chain's matrix by a series of non-negative terms, then squares it up to t.
    """
    leaving = np.array([*rates, 0.0])
    fastest, size = leaving.max(), len(leaving)
    times = np.minimum(np.reshape(t, (-1, 1, 1)), 1e300 / max(1.0, fastest))  # λt must stay finite
    squarings = np.maximum(0, np.frexp(fastest * times)[1] + 1)
    step = np.ldexp(times, -squarings)
    shifted = (np.diag(fastest - leaving) + np.diag(leaving[:-1], 1)) * step
    term = total = np.eye(size) + 0 * step
    for order in range(1, size + 18):
        term = term @ shifted / order
        total = total + term
    total = total * np.exp(-fastest * step)
    diagonal = np.arange(size)
    for done in range(int(squarings.max(initial=0))):
        going = squarings[:, 0, 0] > done
        squared = total[going] @ total[going]
        # Squaring would double the diagonal's rounding error each time, so it is set afresh.
        squared[:, diagonal, diagonal] = np.exp(-leaving * np.ldexp(step[going, 0], done + 1))
        total[going] = squared
    p, q = total[:, 0, :-1].sum(axis=1), total[:, 0, -1]
    return p.reshape(np.shape(t))[()], q.reshape(np.shape(t))[()]


def of_laws(laws: Sequence[Any], t: Any) -> Pair:
    """For units with any laws, each of which has `sf`, `cdf` and `ppf`."""
    first, *rest = laws
    if not rest:
        return first.sf(t), first.cdf(t)
    times = np.ravel(t)
    chunk = 2000 if len(rest) == 1 else 8
    if len(times) > chunk:
        parts = [of_laws(laws, times[at : at + chunk]) for at in range(0, len(times), chunk)]
        p, q = np.concatenate(parts, axis=1).reshape(2, *np.shape(t))
        return p, q
    # Integrate over the first life's quantile, which is smooth even where its density is not.
    # The pieces end where the remaining time crosses a corner or the steep middle of the rest.
    corners = sum(np.maximum(0, law.ppf(np.array([1.0, 0.5, 0.0]))) for law in rest)
    bounds = first.cdf(np.maximum(0, times[:, None] - [np.inf, *np.asarray(corners), 0]))
    nodes, weights = _tanh_sinh()
    p, q = of_laws(rest, times)
    p, q = first.sf(times) + bounds[:, 0] * p, bounds[:, 0] * q
    for low, width in zip(bounds.T[:-1], np.diff(bounds).T, strict=True):
        if width.any():
            lived = np.maximum(
                0, first.ppf(np.minimum(_ALMOST_ALL, low[:, None] + width[:, None] * nodes))
            )
            works, fails = of_laws(rest, np.maximum(0, times[:, None] - lived))
            p, q = p + width * (works @ weights), q + width * (fails @ weights)
    return p.reshape(np.shape(t))[()], q.reshape(np.shape(t))[()]


@cache
def _tanh_sinh() -> tuple[Any, Any]:
    """A rule on (0, 1) that crowds both ends, where the integrands above are singular."""
    step = 1 / 12
    x = np.arange(-38, 39) * step
    y = math.pi * np.sinh(x)
    return 1 / (1 + np.exp(-y)), step * math.pi * np.cosh(x) / (2 + 2 * np.cosh(y))

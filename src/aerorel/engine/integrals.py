"""The area under a survival curve, whatever its time scale."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from aerorel.errors import InputError

Curve = Callable[[Any], Any]  # never rises; takes and gives arrays
_TOLERANCE = 1e-13
_MOST_PANELS = 20_000
_LADDER = np.ldexp(1.0, np.arange(-330, 331, 3))  # 10⁻⁹⁹ to 10⁹⁹ hours, in steps of 8


def area_up_to(curve: Curve, ends: Any) -> Any:
    """∫ curve from 0 to each of `ends`."""
    edges = np.unique(np.append(ends, 0.0))
    edges = np.union1d(edges, _scale(curve, edges[-1])[0])
    totals = np.append(0.0, np.cumsum(_areas(curve, edges)))
    return totals[np.searchsorted(edges, ends)]


def whole_area(curve: Curve) -> float:
    """∫ curve from 0 to ∞."""
    rungs, heights = _scale(curve, np.inf)
    if rungs[-1] == _LADDER[-1]:
        if rungs[-1] * heights[-1] < 0.999 * rungs[-2] * heights[-2]:
            raise InputError("The lifetime law's tail is too heavy to integrate.")
        return np.inf
    return float(_areas(curve, np.append(0.0, rungs)).sum())


def _scale(curve: Curve, end: float) -> tuple[Any, Any]:
    """The rungs below `end` from where the curve starts to fall to where no area is left."""
    rungs = _LADDER[: np.searchsorted(_LADDER, end)]
    with np.errstate(over="ignore"):
        start, *rest = curve(np.append(0.0, rungs))
    heights = np.array(rest)
    first = max(0, np.count_nonzero(heights > (1 - 1e-12) * start) - 1)
    areas = rungs * heights
    last = np.flatnonzero(areas > 1e-18 * areas.max(initial=0)).max(initial=-1) + 2
    first = min(first, max(0, min(last, len(rungs)) - 2))
    return rungs[first:last], heights[first:last]


def _areas(curve: Curve, edges: Any) -> Any:
    """The area between each pair of edges, halving every panel until two rules agree on it."""
    nodes, fine, coarse = _clenshaw_curtis()
    left, width = edges[:-1], np.diff(edges)
    owner = np.arange(len(left))
    areas = np.zeros(len(left))
    allowed = None
    while len(left):
        heights = curve(left[:, None] + width[:, None] * nodes)
        area, rough = width * (heights @ fine), width * (heights[:, ::2] @ coarse)
        if allowed is None:
            allowed = _TOLERANCE * np.cumsum(area)
        again = np.abs(area - rough) > allowed[owner]
        if again.sum() > _MOST_PANELS + len(edges) or not np.isfinite(area).all():
            raise InputError("The lifetime law is too rough to integrate.")
        np.add.at(areas, owner[~again], area[~again])
        half = width[again] / 2
        left = np.concatenate([left[again], left[again] + half])
        width, owner = np.tile(half, 2), np.tile(owner[again], 2)
    return areas


@cache
def _clenshaw_curtis() -> tuple[Any, Any, Any]:
    """33 nodes on [0, 1], and weights for all and for every other one.

    The nodes include both ends, so a sudden drop cannot hide between two panels.
    """

    def weights(n: int) -> Any:
        angles, orders = np.linspace(0, np.pi, n + 1), np.arange(n + 1)
        moments = [0 if order % 2 else 1 / (1 - order**2) for order in orders]
        return np.linalg.solve(np.cos(np.outer(orders, angles)), moments)

    return np.sin(np.linspace(0, np.pi / 2, 33)) ** 2, weights(32), weights(16)

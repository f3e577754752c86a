"""The probability that one event precedes another: ∫ G dF, for laws that come with no density.

On each panel of time both curves are taken as Chebyshev polynomials. Every integral is found at
every node, so one can be the G or the F of the next at no further cost.
"""

from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from aerorel.engine.gates import Pair

_NODES = 25
_TOLERANCE = 3e-14
_NOISE = 2e-15  # of a curve's values, which no finer mesh can lessen
_MOST_SPLITS = 20_000


class TooRough(Exception):
    """No mesh resolves the curves."""


class Mesh:
    """Panels from 0 to the last of `ends`. Integrate, and repeat for as long as `refine` says."""

    def __init__(self, ends: Any) -> None:
        self._ends = ends
        self._stops = np.unique(np.where(ends > 0, ends, np.max(ends, initial=0) or 1.0))
        self._stops = self._stops if self._stops.size else np.ones(1)
        halvings = np.arange(10 + int(np.log2(self._stops[-1]) - np.log2(self._stops[0])))
        ladder = np.ldexp(self._stops[-1], -halvings)
        self._lay(np.unique(np.concatenate([[0.0], ladder, self._stops])))
        self._most = len(self._edges) + _MOST_SPLITS

    def _lay(self, edges: Any) -> None:
        self._edges = edges
        times = edges[:-1, None] + np.diff(edges)[:, None] * _rule()[0]
        times[:, -1] = edges[1:]
        self.times = times.ravel()
        self._integrals: list[tuple[Any, Any]] = []  # each one's value and error, by panel

    def integral(self, earlier: Any, later: Pair) -> Any:
        """The chance that the `later` event has come, and found the `earlier` one there."""
        _, slopes, areas, tail = _rule()
        g, p, q = (np.reshape(curve, (-1, _NODES)) for curve in (earlier, *later))
        # Near Q = 1 it is P that has the digits.
        rise = np.where(q[:, -1:] < 0.5, q - q[:, :1], p[:, :1] - p)
        gain = g - g[:, :1]
        both = (gain * (rise @ slopes)) @ areas
        within = np.maximum(0, g[:, :1] * rise + both)
        total = np.cumsum(np.append(g[0, 0] * q[0, 0], within[:-1, -1]))[:, None] + within

        def unresolved(curve: Any) -> Any:
            return np.abs(curve @ tail).sum(axis=1)

        error = (unresolved(rise) - _NOISE * q[:, -1]) * np.abs(gain[:, -1])
        error += unresolved(gain) * np.abs(rise[:, -1]) + unresolved(both)
        self._integrals.append((total[:, -1], error))
        return total.ravel()

    def at_ends(self, curve: Any) -> Any:
        at_edges = np.append(curve[0], curve[_NODES - 1 :: _NODES])
        return at_edges[np.searchsorted(self._edges, self._ends)]

    def refine(self) -> bool:
        """Split the panels on which some integral was not good enough. False if there are none."""
        values, errors = np.array(self._integrals).transpose(1, 0, 2)
        left, right = self._edges[:-1], self._edges[1:]
        # Errors are judged against the final results, or a singular start would never pass.
        results = values[:, np.searchsorted(right, self._stops)]
        least = np.where(results.any(axis=0), np.where(results > 0, results, 1).min(axis=0), 0)
        scale = np.maximum(values, least[np.searchsorted(self._stops, right)])
        rough = ~(errors <= _TOLERANCE * scale + 1e-300).all(axis=0)
        if not rough.any():
            return False
        cuts = np.where(left > 0, left / 2 + right / 2, right / 1024)[rough]
        edges = np.union1d(self._edges, cuts)
        if len(edges) < len(self._edges) + len(cuts) or len(edges) > self._most:
            raise TooRough
        self._lay(edges)
        return True


@cache
def _rule() -> tuple[Any, Any, Any, Any]:
    """Nodes on [0, 1], and what turns values there into slopes, areas and the last coefficients."""
    x = chebyshev.chebpts2(_NODES)
    coefficients = np.linalg.inv(chebyshev.chebvander(x, _NODES - 1))
    slopes = chebyshev.chebval(x, chebyshev.chebder(coefficients))
    areas = chebyshev.chebval(x, chebyshev.chebint(coefficients, lbnd=-1))
    areas[:, 0] = 0
    return (x + 1) / 2, slopes, areas, coefficients[-3:].T

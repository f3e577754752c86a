"""Lifetime laws: constant rate, fixed probability, and the sum of lives in cold standby."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol, runtime_checkable

import numpy as np

from aerorel.engine.threshold import Pair

_ALMOST_ALL = math.nextafter(1, 0)  # the quantile at 1 itself is infinite


@runtime_checkable
class Law(Protocol):
    """What is needed of a lifetime law. Every frozen scipy.stats distribution has it."""

    def sf(self, t: Any, /) -> Any:
        """P: the probability of outliving t."""

    def cdf(self, t: Any, /) -> Any:
        """Q: the probability of failing by t."""

    def ppf(self, q: Any, /) -> Any:
        """The time by which a share q has failed."""


@dataclass(frozen=True)
class Exponential:
    rate: float

    def sf(self, t: Any, /) -> Any:
        return np.exp(-self.rate * t)

    def cdf(self, t: Any, /) -> Any:
        return -np.expm1(-self.rate * t)

    def ppf(self, q: Any, /) -> Any:
        return -np.log1p(-q) / self.rate if self.rate else np.full(np.shape(q), np.inf)


@dataclass(frozen=True)
class Fixed:
    """The same chance on every flight, however long: failed from the start, or never."""

    p: float
    q: float
    per_flight = True  # no distribution of life, so there are no mean times

    def sf(self, t: Any, /) -> Any:
        return self.p + 0 * t

    def cdf(self, t: Any, /) -> Any:
        return self.q + 0 * t

    def ppf(self, q: Any, /) -> Any:
        return np.where(q < self.q, 0, np.inf)


def identity(law: Any) -> object:
    """What makes two laws the same. scipy's compare by address, so look at their parameters."""
    if type(getattr(law, "dist", None)).__module__.endswith("_distns"):
        return law.dist.name, repr(law.dist._parse_args(*law.args, **law.kwds))
    return law


def in_turn(laws: Sequence[Law], t: Any) -> Pair:
    """P and Q of lives lived one after another."""
    rates = [law.rate for law in laws if isinstance(law, Exponential)]
    with np.errstate(over="ignore", divide="ignore"):
        return _stages(rates, t) if len(rates) == len(laws) else _convolved(laws, t)


def _stages(rates: Sequence[float], t: Any) -> Pair:
    """For constant rates.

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


def _convolved(laws: Sequence[Law], t: Any) -> Pair:
    """For any laws."""
    first, *rest = laws
    if not rest:
        return first.sf(t), first.cdf(t)
    times = np.ravel(t)
    chunk = 2000 if len(rest) == 1 else 8
    if len(times) > chunk:
        parts = [_convolved(laws, times[at : at + chunk]) for at in range(0, len(times), chunk)]
        p, q = np.concatenate(parts, axis=1).reshape(2, *np.shape(t))
        return p, q
    # Integrate over the first life's quantile, which is smooth even where its density is not.
    # The pieces end where the remaining time crosses a corner or the steep middle of the rest.
    corners = sum(np.maximum(0, law.ppf(np.array([1.0, 0.5, 0.0]))) for law in rest)
    bounds = first.cdf(np.maximum(0, times[:, None] - [np.inf, *np.asarray(corners), 0]))
    nodes, weights = _tanh_sinh()
    p, q = _convolved(rest, times)
    p, q = first.sf(times) + bounds[:, 0] * p, bounds[:, 0] * q
    for low, width in zip(bounds.T[:-1], np.diff(bounds).T, strict=True):
        if width.any():
            lived = np.maximum(
                0, first.ppf(np.minimum(_ALMOST_ALL, low[:, None] + width[:, None] * nodes))
            )
            works, fails = _convolved(rest, np.maximum(0, times[:, None] - lived))
            p, q = p + width * (works @ weights), q + width * (fails @ weights)
    return p.reshape(np.shape(t))[()], q.reshape(np.shape(t))[()]


@cache
def _tanh_sinh() -> tuple[Any, Any]:
    """A rule on (0, 1) that crowds both ends, where the integrands above are singular."""
    step = 1 / 12
    x = np.arange(-38, 39) * step
    y = math.pi * np.sinh(x)
    return 1 / (1 + np.exp(-y)), step * math.pi * np.cosh(x) / (2 + 2 * np.cosh(y))

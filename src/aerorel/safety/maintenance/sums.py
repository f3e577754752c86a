"""The sums over test intervals that every measure of a maintained unit is made from.

A constant rate has closed forms. For any other law the sum may run to 10¹² terms and more, so it is
taken in blocks of 2ʲ intervals. Within a block the survival curve is replaced by a polynomial,
whose sum a Gauss rule for whole numbers gives at once. A block is split until its polynomial fits,
down to one interval and on to parts of one. No sum is taken as a difference of two others.
"""

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre, polynomial

from aerorel.errors import InputError
from aerorel.scheme.laws import Law

_NODES = np.sin(np.linspace(0, np.pi / 2, 33)) ** 2  # on [0, 1], both ends included
_EPSILON = np.finfo(float).eps
_NEGLIGIBLE = 1e-18
_STEEPEST = 4  # (1−α)ᵏ may fall by e⁴ across a block
# Each tolerance with the most blocks to spend on it. The second serves laws computed with noise.
_ATTEMPTS = (1e-14, 2_000), (1e-9, 20_000)
_WAIT_SERIES = [0, *((-1) ** (n + 1) / math.factorial(n + 1) for n in range(1, 20))]


class Sums(NamedTuple):
    """Means over one cycle, from fitting a unit to removing it."""

    working: Any  # hours
    waiting: Any  # hours from the failure to the first test after it
    failed: Any  # the probability that the unit fails before a false alarm removes it
    good_tests: Any  # tests of a unit that works


def for_rate(rate: float, tau: Any, alpha: float) -> Sums:
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        x = rate * np.asarray(tau)
        p, q = np.exp(-x), -np.expm1(-x)
        leaving = q + alpha * p  # 1 − (1−α)e^(−λτ), with nothing to cancel
        # The share of an interval spent failed is 1 − q/x, which for a small x needs its series.
        wait = np.where(x < 1, polynomial.polyval(np.minimum(x, 1), _WAIT_SERIES), 1 - q / x)
        worked = np.where(x < _EPSILON, tau, q / rate)
        waiting, failed = np.where(q > 0, [tau * (wait / leaving), q / leaving], 0)
        return Sums(worked / leaving, waiting, failed, p / leaving)


def for_law(law: Law, tau: Any, alpha: float) -> Sums:
    decay = -math.log1p(-alpha) if alpha < 1 else 800.0  # (1−α)ᵏ = e^(−decay·k), and e⁻⁸⁰⁰ is 0
    with np.errstate(all="ignore"):
        each = [_summed(law, one, decay) for one in np.ravel(tau)]
    working, waiting, failed, good_tests = np.reshape(np.transpose(each), (4, *np.shape(tau)))
    return Sums(tau * working, tau * waiting, failed, good_tests)


def _summed(law: Law, tau: float, decay: float) -> Any:
    """The four sums, with times counted in intervals."""
    edges = np.append(0, np.ldexp(1.0, np.arange(-24, _reach(law, tau, decay) + 1)))
    dead_when_fitted = law.cdf(0.0) * np.array([0, 1, 1, 0])
    blocks = _blocks(law, tau, decay, edges[:-1], np.diff(edges))
    for tolerance, most in _ATTEMPTS:
        while len(blocks) <= most and np.isfinite(blocks).all():
            left, width, error = blocks.T[:3]
            totals = np.maximum(0, blocks[:, 3:].sum(axis=0) + dead_when_fitted)
            working, waiting, _, good_tests = totals
            room = np.where(
                width > 1,
                np.minimum(waiting, good_tests / width),
                min(waiting, working) / width,
            )
            again = (error > tolerance * room) & (width > 16 * _EPSILON * left + 1e-300)
            if not again.any():
                return totals
            quarter = width[again] / 4
            parts = np.ravel(left[again] + np.arange(4)[:, None] * quarter), np.tile(quarter, 4)
            blocks = np.concatenate([blocks[~again], _blocks(law, tau, decay, *parts)])
    raise InputError(f"The lifetime law is too rough to sum over test intervals of {tau:g} h.")


def _reach(law: Law, tau: float, decay: float) -> int:
    """The least j for which nothing is left to add after 2ʲ intervals."""
    most_tests = most_failed = 0.0
    for first in range(0, 1000 - max(0, math.frexp(tau)[1]), 16):
        x = np.ldexp(1.0, np.arange(first, first + 16))
        kept = np.exp(-decay * x)
        alive, failed = kept * law.sf(tau * x), kept * law.cdf(tau * x)
        for power, count, left, gone in zip(
            range(first, first + 16), x, alive, failed, strict=True
        ):
            most_tests, most_failed = max(most_tests, count * left), max(most_failed, gone)
            if left <= _NEGLIGIBLE * min(most_failed, most_tests / count):
                return power
    raise InputError(
        "With no false alarms (α = 0) a unit stays for its whole life, and this law's mean life is"
        " infinite or its tail too heavy to sum."
    )


def _blocks(law: Law, tau: float, decay: float, left: Any, width: Any) -> Any:
    """A row for each block: its start, its width, its likely error, and its four sums."""
    right, test = left + width, np.floor(left) + 1
    times = tau * (left[:, None] + width[:, None] * _NODES)
    alive = law.sf(times)
    # Of F and −S, which rise alike, the smaller holds more digits of the rise.
    level = np.where(alive[:, :1] > 0.5, law.cdf(times), -alive)
    risen = level - level[:, :1]
    rise = risen[:, -1]

    to_series, mean = _interpolation()
    waiting = (test - right) * rise + width * (risen @ mean)
    good_tests = np.where(right == test, alive[:, -1], 0)  # only if the block ends at a test
    sums = np.array([width * (alive @ mean), waiting, rise, good_tests]).T
    for size in np.unique(width[width > 1]):
        rows = width == size
        places, terms = _block_rule(min(size, 2.0**60))  # beyond that, the rule no longer changes
        weights = np.exp(-decay * size * places) @ terms
        sums[rows, 0], sums[rows, 3] = size * weights[[0, 3]] @ alive[rows].T
        sums[rows, 1], sums[rows, 2] = weights[1:3] @ risen[rows].T

    error = np.abs(risen @ to_series[-4:].T).max(axis=1)
    rounding = 4 * _EPSILON * (np.abs(level).max(axis=1) + rise * right / width)
    error = np.where(error > rounding, error, 0)
    error = np.where((width > 1) & (decay * width > _STEEPEST), alive[:, 0], error)
    kept = np.exp(-decay * np.floor(left))
    return np.column_stack([left, width, kept * error, kept[:, None] * sums])


@cache
def _interpolation() -> tuple[Any, Any]:
    """From values at the nodes to the Chebyshev series through them, and to its mean."""
    to_series = np.linalg.inv(chebyshev.chebvander(2 * _NODES - 1, len(_NODES) - 1))
    return to_series, chebyshev.chebval(1, chebyshev.chebint(to_series, lbnd=-1)) / 2


@cache
def _block_rule(size: float) -> tuple[Any, Any]:
    """Where in a block to take terms, and each sum's weighted terms from the values at the nodes.

    The places and weights are Gauss's for a mean over 0, 1, …, size − 1, from the recurrence of the
    discrete Chebyshev polynomials. In a short block they are simply those whole numbers.
    """
    k = np.arange(1, min(size, len(_NODES)))
    recurrence = k * np.sqrt((1 - (k / size) ** 2) / (4 * k**2 - 1)) / 2
    roots, vectors = np.linalg.eigh(np.diag(recurrence, -1))
    places = np.maximum(0, roots + (1 - 1 / size) / 2)

    to_series, _ = _interpolation()
    u, du = legendre.leggauss(len(_NODES) // 2 + 1)
    u, du = (u + 1) / 2, du / 2  # across the one interval that starts at each place
    inside, ends = 2 * (places[:, None] + u / size) - 1, 2 * (places + 1 / size) - 1
    values = chebyshev.chebval(inside, to_series)
    slopes = chebyshev.chebval(inside, 2 * chebyshev.chebder(to_series))
    terms = [values @ du, slopes @ ((1 - u) * du), slopes @ du, chebyshev.chebval(ends, to_series)]
    return places, np.swapaxes(terms * vectors[0] ** 2, 1, 2)

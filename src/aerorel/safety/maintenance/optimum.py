"""The test interval that gives the best technical utilisation."""

from __future__ import annotations

import math
from collections.abc import Callable
from heapq import heappop, heappush
from typing import TYPE_CHECKING

import numpy as np

from aerorel.errors import InputError
from aerorel.safety.maintenance.results import BestInterval, Cycle
from aerorel.scheme.laws import Law

if TYPE_CHECKING:
    from aerorel.safety.maintenance.unit import LRU

_Trial = Callable[[float], tuple[Cycle[float], float]]  # from τ to its cycle and its loss
_SPAN = 1e15  # the search runs this many times below and above the median life
_TRIALS = 200
_PEAKS_POLISHED = 4


def for_rate(unit: LRU, rate: float, shortest: float, longest: float) -> BestInterval:
    """There is one peak, where eˣ − 1 − x + 4·β/(1−β)·sinh²(x/2) = λ(t_c + α·t_f), x = λτ."""
    cost = unit.test_time + unit.alpha * unit.false_repair_time
    peak = _root(rate * cost, unit.beta / (1 - unit.beta)) / rate if rate else math.inf
    tau = min(max(peak, shortest), longest)
    if tau in (0, math.inf):
        return BestInterval(tau, 1 / (1 + rate * unit.true_repair_time), interior=False)
    return BestInterval(tau, unit.cycle(tau).utilisation, interior=tau == peak)


def _root(target: float, misses: float) -> float:
    from scipy.optimize import brentq
    from scipy.special import gammainc

    def excess(x: float) -> float:
        # gammainc(2, x) is 1 − (1 + x)e⁻ˣ with all its digits.
        return float(math.exp(x) * (gammainc(2, x) + misses * math.expm1(-x) ** 2) / target - 1)

    guess = math.sqrt(target / (0.5 + misses))  # from the first terms of the series
    if guess < 1e-17:
        return guess
    return float(brentq(excess, 0, min(2 * guess, 2 + math.log1p(target)), xtol=1e-300))


def for_law(cycle_and_loss: _Trial, law: Law, shortest: float, longest: float) -> BestInterval:
    """A narrow law has a peak near each of life, life/2, life/3, …, so the search is global.

    It keeps halving the range of intervals that could hold the best figure, and then polishes the
    highest peaks seen.
    """
    from scipy.optimize import minimize_scalar

    median = float(law.ppf((1 + law.cdf(0.0)) / 2))
    if not (law.sf(0.0) and 0 < median < math.inf):
        raise InputError("By this law a unit never works, or most never fail: no interval is best.")
    low = shortest or min(median, longest) / _SPAN
    high = longest if longest < math.inf else max(median, shortest) * _SPAN
    cycles: dict[float, Cycle[float]] = {}
    losses: dict[float, float] = {}

    def loss(tau: float) -> float:
        if tau not in losses:
            cycles[tau], lost = cycle_and_loss(tau)
            losses[tau] = float(lost)
        return losses[tau]

    loss(low)
    loss(high)
    ranges = [(0.0, low, high)]
    for _ in range(_TRIALS):
        _, start, end = heappop(ranges)
        loss(middle := math.sqrt(start) * math.sqrt(end))
        for first, last in (start, middle), (middle, end):
            heappush(ranges, (_least_loss(cycles[first], cycles[last]), first, last))

    tried = sorted(losses)
    around = zip([low, *tried], tried, [*tried[1:], high], strict=False)
    peaks = [(loss(at), at, a, b) for a, at, b in around if loss(at) <= min(loss(a), loss(b))]
    for _, at, start, end in sorted(peaks)[:_PEAKS_POLISHED]:
        minimize_scalar(
            lambda step, at=at: loss(min(max(at * math.exp(step), low), high)),
            bounds=np.log([start / at, end / at]),
            method="bounded",
            options={"xatol": 1e-9},
        )
    best = min(losses, key=loss)
    for edge, allowed in (low, shortest), (high, longest):
        if loss(edge) <= loss(best) * (1 + 1e-11):  # a level stretch, which rounding makes uneven
            return BestInterval(allowed, cycles[edge].utilisation, interior=False)
    return BestInterval(best, cycles[best].utilisation, interior=True)


def _least_loss(first: Cycle[float], last: Cycle[float]) -> float:
    """No interval between these two loses less for each hour of work.

    A longer interval never shortens M₁, and moves the number of tests and the repair times
    steadily from their values at one end to those at the other.
    """
    length = min(first.tau * cycle.tests + sum(cycle.mean_times[2:]) for cycle in (first, last))
    return float(length / last.working - 1)

"""Failure rates from records: λ* from a test bench, and ω* from units in service."""

import math
from collections.abc import Iterable
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from aerorel import limits
from aerorel.base.formatting import Table, number
from aerorel.base.quantities import fraction, non_negative, positive, whole
from aerorel.base.shown import ShownAsTable
from aerorel.engine.blocks import boxes
from aerorel.errors import InputError
from aerorel.scheme.laws import need_lifetimes
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Scheme
from aerorel.scheme.simulation import random_lives

__all__ = ["Bench", "FailureLog", "Flow", "flow"]

_SIMULATED = "Simulated records, not those of a real part."


class Bench(ShownAsTable):
    """`units` start together, and none is replaced. `failures` are counted every `step` hours."""

    def __init__(
        self, units: int, step: float, failures: Iterable[int], *, simulated: bool = False
    ) -> None:
        self.units = whole(units, "The number of units")
        self.step, self.simulated = positive(step, "The step"), simulated
        counts = [whole(count, "A count of failures", least=0) for count in _many(failures)]
        if sum(counts) > self.units:
            raise InputError(f"{sum(counts)} units cannot fail when {self.units} were tested.")
        # The test is over once no unit is left.
        self.survivors = tuple(
            left for gone in accumulate(counts[:-1], initial=0) if (left := self.units - gone)
        )
        """N − n: the units still running as each interval begins."""
        self.failures = tuple(counts[: len(self.survivors)])

    @classmethod
    def simulate(
        cls, unit: Scheme, units: int, *, step: float, hours: float, seed: int = 0
    ) -> "Bench":
        """Test copies of `unit` for as many whole steps as fit in `hours`."""
        units, step = whole(units, "The number of units"), positive(step, "The step")
        steps = positive(hours, "The length of the test") / step * (1 + 1e-12)
        limits.check(steps, limits.TABLE_CELLS, "steps in a bench test")
        if steps < 1:
            raise InputError(f"A test of {hours:g} h is shorter than one step of {step:g} h.")
        lives = _new_lives(unit, _random(seed), units)
        counts = np.histogram(lives, step * np.arange(int(steps) + 1))[0]
        return cls(units, step, counts, simulated=True)

    @property
    def ages(self) -> Any:
        """The middle of each interval."""
        return self.step * (np.arange(len(self.failures)) + 0.5)

    @property
    def rates(self) -> Any:
        """λ* = Δn / ((N − n)·Δt) for each interval."""
        return np.divide(self.failures, self.survivors) / self.step

    def _table(self) -> Table:
        rows = [
            [f"{number(i * self.step, 6)} to {number((i + 1) * self.step, 6)}", *counts, rate]
            for i, (*counts, rate) in enumerate(
                zip(self.survivors, self.failures, (number(r, 3) for r in self.rates), strict=True)
            )
        ]
        header = ["Age, h", "Running, N − n", "Failed, Δn", "λ*, per hour"]
        return Table(header, rows, _SIMULATED * self.simulated)


class Flow(NamedTuple):
    """ω* per hour, and a confidence interval for ω that takes the rate to be constant."""

    rate: float
    low: float
    high: float


def flow(failures: int, hours: float, confidence: float = 0.9) -> Flow:
    """ω* = n / Σt, with Garwood's exact interval for a Poisson count."""
    from scipy.special import gammaincinv

    n, total = whole(failures, "The number of failures", least=0), positive(hours, "The time flown")
    tail = (1 - fraction(confidence, "The confidence")) / 2
    low = float(gammaincinv(n, tail)) if n else 0.0
    return Flow(n / total, low / total, float(gammaincinv(n + 1, 1 - tail)) / total)


class FailureLog:
    """Places in service, such as one on each aircraft, in which a failed unit is replaced at once.

    `hours` is how long each place has run, and `failures` holds the times of each one's failures.
    """

    def __init__(
        self,
        hours: Iterable[float],
        failures: Iterable[Iterable[float]],
        *,
        simulated: bool = False,
    ) -> None:
        self.hours, self.simulated = _running_times(hours), simulated
        self.failures = tuple(
            tuple(sorted(non_negative(t, "A time of failure") for t in _many(times, least=0)))
            for times in _many(failures)
        )
        if len(self.failures) != len(self.hours):
            raise InputError(
                f"There are hours for {len(self.hours)} places, and failures for"
                f" {len(self.failures)}. Give an empty list for a place with no failure."
            )
        for place, (end, times) in enumerate(zip(self.hours, self.failures, strict=True), 1):
            if times and times[-1] > end:
                raise InputError(f"Place {place} ran for {end:g} h, yet failed at {times[-1]:g} h.")

    @classmethod
    def simulate(cls, unit: Scheme, hours: Iterable[float], *, seed: int = 0) -> "FailureLog":
        """Start a new `unit` in each place, and run each place for its own `hours`."""
        ends, random = np.array(_running_times(hours)), _random(seed)
        times = _new_lives(unit, random, len(ends))[:, None]
        while np.any(times[:, -1] <= ends):  # double the lives until every place has enough
            limits.check(2 * times.size, limits.TABLE_CELLS, "failures to simulate")
            more = _new_lives(unit, random, times.size).reshape(times.shape)
            times = np.hstack([times, times[:, -1:] + more.cumsum(axis=1)])
        failures = [row[row <= end].tolist() for row, end in zip(times, ends, strict=True)]
        return cls(ends, failures, simulated=True)

    @property
    def count(self) -> int:
        """n: the failures in all places."""
        return sum(map(len, self.failures))

    @property
    def total_hours(self) -> float:
        """Σt: the hours run by all units, removed and still fitted alike."""
        return math.fsum(self.hours)

    def gaps(self, after: float = 0) -> Any:
        """The times between one failure and the next in any place, while all places run."""
        times = np.sort(np.concatenate(self.failures))
        return np.diff(times[(times >= non_negative(after, "after")) & (times <= min(self.hours))])

    def __repr__(self) -> str:
        return (
            f"{self.count} failures in {number(self.total_hours, 6)} h, over {len(self.hours)}"
            f" places. {_SIMULATED * self.simulated}"
        ).strip()


def _many(values: Any, least: int = 1) -> list[Any]:
    try:
        found = None if isinstance(values, str) else list(values)
    except TypeError:
        found = None
    if found is None or len(found) < least:
        raise InputError(f"Expected a list of numbers, such as [3, 1, 2], not {values!r:.60}.")
    return found


def _running_times(hours: Iterable[float]) -> tuple[float, ...]:
    return tuple(positive(end, "The time that a place has run") for end in _many(hours))


def _random(seed: int) -> np.random.Generator:
    return np.random.default_rng(whole(seed, "The seed", least=0))


def _new_lives(unit: Scheme, random: np.random.Generator, count: int) -> Any:
    need_lifetimes(checked([unit])[0], "a simulated record")
    limits.check(count * boxes(unit), 10 * limits.TABLE_CELLS, "lifetimes to simulate")
    return random_lives(unit, random, count)

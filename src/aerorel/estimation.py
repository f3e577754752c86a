"""Failure rates from records: λ* from a test bench, and ω* from units in service.

A star marks an estimate. A *unit* is any scheme, often one `Element`. Times are in hours and rates
are per hour.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from aerorel import limits
from aerorel.base.formatting import Table, number
from aerorel.base.quantities import Array, fraction, non_negative, positive, whole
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
    """A bench test: N units start together, and none is replaced when it fails.

    In an interval of Δt hours, Δn units fail of the N − n that began it. That gives the estimate
    λ* = Δn / ((N − n)·Δt). The intervals end when no unit is left. A test shows as a table.

    Args:
        units: N, the number of units at the start.
        step: Δt, the length of each interval in hours.
        failures: Δn for each interval in turn.
        simulated: Whether the counts are simulated. If so, the table says it.

    Attributes:
        units: N.
        step: Δt in hours.
        failures: Δn for each interval.
        survivors: N − n for each interval: the units still running as it begins.
        simulated: Whether the counts are simulated.

    Example:
        >>> from aerorel.estimation import Bench
        >>> Bench(units=100, step=50, failures=[20, 8])
        Age, h     Running, N − n  Failed, Δn  λ*, per hour
        0 to 50    100             20          0.004
        50 to 100  80              8           0.002
    """

    def __init__(
        self, units: int, step: float, failures: Iterable[int], *, simulated: bool = False
    ) -> None:
        self.units = whole(units, "The number of units")
        self.step, self.simulated = positive(step, "The step"), simulated
        counts = [whole(count, "A count of failures", least=0) for count in _many(failures)]
        if sum(counts) > self.units:
            raise InputError(f"{sum(counts)} units cannot fail when {self.units} were tested.")
        # The test is over once no unit is left.
        failed_before = accumulate(counts[:-1], initial=0)
        self.survivors = tuple(self.units - n for n in failed_before if n < self.units)
        self.failures = tuple(counts[: len(self.survivors)])

    @classmethod
    def simulate(
        cls, unit: Scheme, units: int, *, step: float, hours: float, seed: int = 0
    ) -> Bench:
        """Simulate a bench test of like units.

        Args:
            unit: The element or the scheme to test.
            units: How many copies of it start.
            step: The length of each interval, in hours.
            hours: The length of the test in hours. It runs for as many whole intervals as fit.
            seed: The same seed gives the same test.

        Returns:
            A `Bench`, which says that it is simulated when it is shown.

        Example:
            >>> from aerorel import Element
            >>> from aerorel.estimation import Bench
            >>> test = Bench.simulate(Element("pump", rate=0.002), 10_000, step=25, hours=75)
            >>> test.rates.round(3).tolist()
            [0.002, 0.002, 0.002]
        """
        units, step = whole(units, "The number of units"), positive(step, "The step")
        steps = positive(hours, "The length of the test") / step * (1 + 1e-12)  # 0.3/0.1 is under 3
        limits.check(steps, limits.TABLE_CELLS, "steps in a bench test")
        if steps < 1:
            raise InputError(f"A test of {hours:g} h is shorter than one step of {step:g} h.")
        lives = _new_lives(unit, _random(seed), units)
        counts = np.histogram(lives, step * np.arange(int(steps) + 1))[0]
        return cls(units, step, counts, simulated=True)

    @property
    def ages(self) -> Array:
        """The middle of each interval, in hours."""
        return self.step * (np.arange(len(self.failures)) + 0.5)

    @property
    def rates(self) -> Array:
        """The estimate λ* = Δn / ((N − n)·Δt) for each interval, per hour.

        Example:
            >>> from aerorel.estimation import Bench
            >>> Bench(units=100, step=50, failures=[20, 8]).rates
            array([0.004, 0.002])
        """
        shares: Array = np.divide(self.failures, self.survivors)
        return shares / self.step

    def _table(self) -> Table:
        rows = []
        for i, rate in enumerate(self.rates):
            ages = f"{number(i * self.step, 6)} to {number((i + 1) * self.step, 6)}"
            rows.append([ages, self.survivors[i], self.failures[i], number(rate, 3)])
        header = ["Age, h", "Running, N − n", "Failed, Δn", "λ*, per hour"]
        return Table(header, rows, _SIMULATED if self.simulated else "")


class Flow(NamedTuple):
    """An estimate of the failure flow ω with its confidence interval, as `flow` gives it.

    Attributes:
        rate: The estimate ω*, per hour.
        low: The lower end of the interval, per hour.
        high: The upper end of the interval, per hour.

    Example:
        >>> from aerorel.estimation import flow
        >>> rate, low, high = flow(failures=0, hours=1000)
        >>> rate, low, round(high, 4)  # no failure yet does not prove a rate of zero
        (0.0, 0.0, 0.003)
    """

    rate: float
    low: float
    high: float


def flow(failures: int, hours: float, confidence: float = 0.9) -> Flow:
    """Estimate the failure flow ω* = n / Σt: failures per hour, where failed units are replaced.

    The confidence interval is Garwood's exact one for a Poisson count. It takes ω as constant.

    Args:
        failures: n, the number of failures.
        hours: Σt, the hours run by all the units together.
        confidence: The probability with which such an interval holds the true ω, at the least.

    Returns:
        A `Flow`: the estimate and the two ends of its interval, all per hour.

    Example:
        >>> from aerorel import number
        >>> from aerorel.estimation import flow
        >>> [number(rate, 3) for rate in flow(failures=2, hours=5000)]
        ['4·10⁻⁴', '7.11·10⁻⁵', '0.00126']
    """
    from scipy.special import gammaincinv

    n, total = whole(failures, "The number of failures", least=0), positive(hours, "The time flown")
    tail = (1 - fraction(confidence, "The confidence")) / 2
    low = float(gammaincinv(n, tail)) if n else 0.0
    return Flow(n / total, low / total, float(gammaincinv(n + 1, 1 - tail)) / total)


class FailureLog:
    """Records from service, of places in which a failed unit is replaced at once.

    A place is where one unit is fitted, such as the pump's seat on one aircraft.

    Args:
        hours: The hours that each place has run.
        failures: For each place, the times of its failures in hours from its start. A place with
            no failure has an empty list.
        simulated: Whether the records are simulated. If so, they say it when shown.

    Attributes:
        hours: The hours that each place has run.
        failures: Each place's times of failure in hours, in order.
        simulated: Whether the records are simulated.

    Example:
        >>> from aerorel.estimation import FailureLog
        >>> log = FailureLog(hours=[3000, 2000], failures=[[700, 2400], []])
        >>> log
        2 failures in 5000 h, over 2 places.
        >>> log.count / log.total_hours
        0.0004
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
    def simulate(cls, unit: Scheme, hours: Iterable[float], *, seed: int = 0) -> FailureLog:
        """Simulate records of up to about half a million failures. Each unit is fitted new.

        Args:
            unit: The element or the scheme that is fitted in every place.
            hours: The hours that each place runs.
            seed: The same seed gives the same records.

        Returns:
            A `FailureLog`, which says that it is simulated when it is shown.

        Example:
            >>> from aerorel import Element
            >>> from aerorel.estimation import FailureLog
            >>> log = FailureLog.simulate(Element("pump", rate=0.002), hours=[10_000] * 50)
            >>> round(log.count / log.total_hours, 3)
            0.002
        """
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
        """The number n of failures in all the places.

        Example:
            >>> from aerorel.estimation import FailureLog
            >>> FailureLog(hours=[3000, 2000], failures=[[700, 2400], []]).count
            2
        """
        return sum(map(len, self.failures))

    @property
    def total_hours(self) -> float:
        """Σt: the hours run by all units, removed and still fitted alike.

        Example:
            >>> from aerorel.estimation import FailureLog
            >>> FailureLog(hours=[3000, 2000], failures=[[700, 2400], []]).total_hours
            5000.0
        """
        return math.fsum(self.hours)

    def gaps(self, after: float = 0) -> Array:
        """The times from one failure to the next in any place, until the first place stops.

        Args:
            after: The time in hours before which failures are left out.

        Returns:
            An array of the gaps in hours, in the order in which they came.

        Example:
            >>> from aerorel.estimation import FailureLog
            >>> log = FailureLog(hours=[3000, 2000], failures=[[700, 1900, 2400], [1000]])
            >>> log.gaps().tolist()  # the failure at 2400 h came after the second place had stopped
            [300.0, 900.0]
        """
        times = np.sort(np.concatenate(self.failures))
        return np.diff(times[(times >= non_negative(after, "after")) & (times <= min(self.hours))])

    def __repr__(self) -> str:
        hours = number(self.total_hours, 6)
        summary = f"{self.count} failures in {hours} h, over {len(self.hours)} places."
        return f"{summary} {_SIMULATED}" if self.simulated else summary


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

"""The longest replacement interval whose saw-tooth stays under a limit.

The highest risk need not grow steadily with the interval: when other elements age on, it matters
where in the aircraft's life the last teeth fall. So bisection would not do. The search starts from
no replacement at all and works down. Each schedule that fails yields a witness, the age of its
worst flight, and the search passes at once over all the intervals that some witness rules out.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aerorel import limits
from aerorel.base.formatting import listing, number
from aerorel.base.shown import ShownAsSentence
from aerorel.safety.airworthiness.sawtooth import MOST_AGES, SawTooth, climbed

MOST_SCHEDULES = 100
_STEPS_PER_TOOTH = 8
_FEW = 3  # witnesses, up to which the margin is smooth enough to climb


@dataclass(frozen=True, repr=False)
class ReplacementInterval(ShownAsSentence):
    """The longest interval that complies, as `FailureCondition.longest_interval` gives it.

    Attributes:
        hours: The interval in flight hours. It is infinite if no replacement is needed, and 0 if
            no interval complies.
        names: The elements to replace.
        reason: Why no interval complies or none is needed, or else what to beware of.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety.airworthiness import FailureCondition
        >>> jam = FailureCondition("Flaps jam", "major", Element("shaft", rate=3e-5))
        >>> interval = jam.longest_interval(life=60_000, tau=2)
        >>> interval.hours, interval.exists  # at a constant rate, a new shaft is no safer
        (0.0, False)
    """

    hours: float
    names: tuple[str, ...]
    reason: str

    @property
    def exists(self) -> bool:
        """Whether the condition can be made to comply in this way."""
        return self.hours > 0

    def __repr__(self) -> str:
        names = listing(self.names)
        if not self.exists:
            return f"No interval for replacing {names} complies. {self.reason}"
        if self.hours == math.inf:
            return f"There is no need to replace {names}. {self.reason}"
        # Rounded down, since the next figure up would not comply.
        step = 10.0 ** min(0, math.floor(math.log10(self.hours)) - 3)
        shown = number(math.floor(self.hours / step * (1 + 1e-14)) * step, 9)
        return f"The longest interval for replacing {names} is {shown} h. {self.reason}".strip()


class Search:
    def __init__(self, saw: SawTooth, names: Sequence[str], life: float, limit: float) -> None:
        self._saw, self._names, self._life, self._limit = saw, names, life, limit
        # The ages of the aircraft and of the units. The likeliest to rule out come first.
        self._witnesses: list[tuple[float, float]] = []

    def longest(self) -> float:
        """Infinity if the elements need no replacement, and 0 if no interval is short enough."""
        interval, tried = self._life, 0
        while (peak := self._every(interval).peak(self._life)).exceeds(self._limit):
            tried += 1
            advice = "Replace the elements together."
            limits.check(tried, MOST_SCHEDULES, "schedules to try", advice)
            self._witnesses.insert(0, (peak.age, peak.age % interval))
            if tried == _FEW + 1:
                self._witnesses += [(age, 0) for age in self._other_teeth()]
            shortest = self._saw.tau + self._youngest_to_pass(peak.age)
            if not (interval := self._first_to_pass(self._trials(shortest, interval))):
                return 0.0
        return interval if tried else math.inf

    def _every(self, interval: Any) -> SawTooth:
        intervals = {**self._saw.intervals, **dict.fromkeys(self._names, interval)}
        return replace(self._saw, intervals=intervals)

    def _other_teeth(self) -> list[float]:
        """The last flight before each replacement of another element, each a likely witness."""
        ends = (np.arange(every, self._life, every) for every in set(self._saw.intervals.values()))
        return sorted({end - self._saw.tau for each in ends for end in each}, reverse=True)

    def _youngest_to_pass(self, age: float) -> float:
        """Units any younger than this make the flight at that age fail, whatever the schedule."""
        since = np.append(0, np.geomspace(self._saw.tau / 64, self._life, 512))
        risks = self._saw.risk(np.full(len(since), age), dict.fromkeys(self._names, since))
        return float(since[np.logical_and.accumulate(risks > self._limit)].max(initial=0))

    def _trials(self, shortest: float, longest: float) -> Any:
        """Intervals from the longest down, close enough to follow each tooth past a witness."""
        shortest = min(shortest, longest)
        trials = np.geomspace(shortest, longest, 256)
        if not self._every(longest).periodic:
            fewest, most = self._life / longest, self._life / shortest
            limits.check(round(_STEPS_PER_TOOTH * most), MOST_AGES, "intervals to examine")
            teeth = np.arange(fewest, most, 1 / _STEPS_PER_TOOTH)[1:]
            trials = np.append(trials, self._life / teeth)
        return np.unique(trials.clip(shortest, longest))[::-1]

    def _first_to_pass(self, trials: Any) -> float:
        """The longest interval that no witness rules out, or 0. The first trial has failed."""
        start, size = 0, 256
        while start < max(1, len(trials) - 2):
            intervals = trials[start : start + size + 2]
            margins = self._margin(intervals)
            passing = intervals[(margins >= 0) & (intervals < trials[0])]
            if len(self._witnesses) <= _FEW:  # a narrow window may open between two that fail
                above = intervals >= passing.max(initial=0)
                tops, heights = climbed(self._margin, intervals[above], margins[above], 0, rounds=5)
                passing = np.append(passing, tops[heights >= 0])
            if len(passing):
                return self._edge(passing.max(), intervals[intervals > passing.max()].min())
            start, size = start + size, min(2 * size, 8192)
        return 0.0

    def _edge(self, low: float, high: float) -> float:
        """The last interval to pass, between one that passes and one that fails."""
        while high - low > 1e-13 * high:
            grid = np.linspace(low, high, 17)
            last = np.flatnonzero(np.append(True, self._margin(grid[1:-1]) >= 0))[-1]
            low, high = grid[last : last + 2]
        return float(low)

    def _margin(self, intervals: Any) -> Any:
        """For each interval, the limit less the highest risk that the witnesses point to.

        A witness points to the flight at its own age, to the nearby one on which the units are
        as old as they were, and to those on both sides of the replacements before and after it.
        Once an interval is ruled out, later witnesses are not tried on it.
        """
        tau, highest = self._saw.tau, np.zeros(len(intervals))
        used = 0
        while used < len(self._witnesses) and (standing := highest <= self._limit).any():
            group = self._witnesses[used : 2 * used + _FEW]
            used += len(group)
            age, since = np.transpose(group)[..., None]  # a row for each witness
            interval, age, since = np.broadcast_arrays(intervals[standing], age, since)
            before = age - np.fmod(age, interval)
            after = before + interval
            flights = [age, before + since, before - tau, before, after - tau, after]
            ages = np.clip(flights, 0, self._life - tau)
            schedule = self._every(np.broadcast_to(interval, ages.shape).ravel())
            risks = schedule.risk_or_zero(ages.ravel()).reshape(ages.shape).max(axis=(0, 1))
            highest[standing] = np.maximum(highest[standing], risks)
        # The limit is lowered a little, so that rounding in another tooth cannot exceed it.
        return np.where(intervals > tau, self._limit * (1 - 1e-12), self._limit) - highest

"""Risk against the aircraft's age under a schedule of replacements, and its highest point."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from aerorel import limits
from aerorel.base.formatting import number
from aerorel.base.shown import ShownAsSentence
from aerorel.safety import situations
from aerorel.safety.airworthiness.onset import chance_of_onset, state_laws
from aerorel.scheme.model import Scheme

if TYPE_CHECKING:
    from aerorel.render.plots import Plot

MOST_AGES = 4_000_000  # examined in one search
_COLUMNS = 400  # of a plot
_MOST_TEETH = 30  # in a plot: more would run together into a band
_ROUNDING = 8 * np.finfo(float).eps
_FINEST = 1 / 1024  # of a flight: samples any closer would differ by rounding alone
# The shares of a law's failures at which to look, so that no hump in its rate passes unseen.
_QUANTILES = 1 / (1 + np.exp(-np.append(np.arange(-28, -4, 1.0), np.arange(-4, 36, 0.125))))


@dataclass(frozen=True, repr=False)
class Peak(ShownAsSentence):
    """The riskiest flight of the aircraft's life, as `FailureCondition.worst` gives it.

    Attributes:
        age: The aircraft's flight hours at take-off. Of equally risky flights, this is the first.
        risk: The risk on that flight, per flight hour.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety.airworthiness import FailureCondition
        >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
        >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
        >>> loss.replacing(every=500).worst(life=60_000, tau=2).age  # the last before a replacement
        498.0
    """

    age: float
    risk: float

    def exceeds(self, limit: float) -> bool:
        """Whether the risk is over a limit. One part in 10¹² is allowed for rounding.

        Args:
            limit: The highest risk allowed per flight hour.

        Returns:
            True if the risk is too high.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
            >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
            >>> peak = loss.worst(life=1000, tau=2)  # nearly 2λ²T = 2·10⁻⁷
            >>> peak.exceeds(1e-7), peak.exceeds(1e-6)
            (True, False)
        """
        return situations.exceeds(self.risk, limit)

    def __repr__(self) -> str:
        return (
            f"The highest risk is {number(self.risk)} per flight hour, first met on taking off"
            f" at the age of {number(self.age, 6)} h."
        )


@dataclass(frozen=True)
class SawTooth:
    scheme: Scheme
    tau: float
    running: float  # hours of each flight
    demand: float
    intervals: Mapping[str, Any]  # flight hours, for the elements that are replaced

    def risk(self, age: Any, own_ages: Mapping[str, Any] | None = None) -> Any:
        """Per flight hour, for a flat array of ages at take-off. NaN where it has surely failed.

        `own_ages` sets the schedule aside for some elements.
        """
        duty = self.running / self.tau
        flown = {name: self._age_of(name, age) for name in self.scheme.elements}
        ages = {name: duty * hours for name, hours in {**flown, **(own_ages or {})}.items()}
        return chance_of_onset(self.scheme, ages, self.running) * (self.demand / self.tau)

    def risk_or_zero(self, age: Any) -> Any:
        """A flight that cannot start is never the worst one."""
        return np.nan_to_num(self.risk(age))

    @property
    def periodic(self) -> bool:
        """Whether all elements are replaced together, so that every tooth is the same."""
        return len({self.intervals.get(name) for name in self.scheme.elements}) == 1

    def peak(self, life: float) -> Peak:
        """Each corner of the saw-tooth is tried at its own age, and each hump is climbed."""
        span = min([life, *self.intervals.values()]) if self.periodic else life  # one tooth will do
        ages, corner = self.ages(span - self.tau)
        risks = self.risk_or_zero(ages)
        humps, heights = climbed(self.risk_or_zero, ages, risks, risks.max(), skip=corner)
        ages, risks = np.append(ages, humps), np.append(risks, heights)
        # Of flights that differ only by rounding, as all do under a constant rate, name the first.
        return Peak(float(ages[risks >= risks.max() * (1 - 1e-14)].min()), float(risks.max()))

    def ages(self, last: float) -> tuple[Any, Any]:
        """Ages up to `last` that show all of the curve's shape, and which of them are corners."""
        laws, tau = state_laws(self.scheme), self.tau
        within: dict[float, list[Any]] = {math.inf: [np.linspace(0, last, 257)]}
        for name, law in laws.items():
            with np.errstate(all="ignore"):
                failures = law.life.ppf(_QUANTILES) * (tau / self.running)
            interval = self.intervals.get(name, math.inf)
            within.setdefault(interval, []).extend([failures, failures - tau])
        corners: list[Any] = [np.array([0, last])]
        between: list[Any] = []
        for interval, parts in within.items():
            marks = np.concatenate(parts)
            starts: Any = np.zeros(1)
            if interval < math.inf:
                marks = np.append(marks[marks < interval - tau], np.linspace(0, interval - tau, 9))
                marks = self._thinned(marks, last)
                teeth = math.floor(last / interval) + 1
                count = teeth * (len(marks) + 7) + sum(map(len, [*corners, *between]))
                limits.check(count, MOST_AGES, "ages to examine", "Lengthen the shortest interval.")
                starts = interval * np.arange(teeth)
                tops = starts + (interval - tau)
                corners += [starts, tops, tops + 4 * _ROUNDING * (tops + interval)]
            between.append(np.ravel(starts[:, None] + marks))
        edges = np.concatenate(corners)
        edges = edges[edges <= last]
        # A sample on each side of a corner tells whether a hump stands next to it.
        beside = [edges - tau * _FINEST, edges + tau * _FINEST]
        ages = np.union1d(edges, self._thinned(np.concatenate([*between, *beside]), last))
        return ages, np.isin(ages, edges)

    def plot(self, life: float, situation: str, limit: float) -> Plot:
        """The risk over the aircraft's life, against the limit for a class of situation."""
        from aerorel.render.plots import lines

        xlabel = "Age of the aircraft at take-off, flight hours"
        enough = _MOST_TEETH * min(self.intervals.values(), default=life)
        if self.periodic and enough < life:
            life, xlabel = enough, f"{xlabel} (and so on to {number(life, 6)})"
        ages, _ = self.ages(life - self.tau)
        risks = self.risk_or_zero(ages)
        # However many teeth there are, each column of the plot needs only its lowest and highest.
        column = np.minimum(_COLUMNS - 1, ages / life * _COLUMNS).astype(int)
        order = np.lexsort((risks, column))
        first = np.flatnonzero(np.diff(column, prepend=-1))
        kept = np.unique([0, len(ages) - 1, *order[first], *order[first - 1]])
        # Far from the limit, one of the two would lie flat along the axis.
        far = risks.max() > 0 and not 0.02 < risks.max() / limit < 50
        return lines(
            ages[kept],
            {"Risk": risks[kept]},
            xlabel=xlabel,
            ylabel="Risk per flight hour",
            log="y" if far else "",
            levels={f"Limit for {situation}": limit},
            ylim=(min(risks.max(), limit) / 100 if far else 0, None),
        )

    def _thinned(self, ages: Any, last: float) -> Any:
        step = self.tau * _FINEST
        ages = np.unique(np.round(ages / step)) * step
        return ages[(ages >= 0) & (ages <= last)]

    def _age_of(self, name: str, age: Any) -> Any:
        """No unit is changed in the air: one that would fall due in a flight comes off before."""
        if name not in self.intervals:
            return age
        interval = self.intervals[name]
        since = np.fmod(age, interval)
        overruns = since + self.tau > interval + _ROUNDING * (age + interval)
        return np.where(overruns, 0, np.minimum(since, interval - self.tau))


def climbed(
    curve: Callable[[Any], Any], x: Any, y: Any, needed: float, skip: Any = False, rounds: int = 18
) -> tuple[Any, Any]:
    """The tops of the humps among the samples (x, y), as far as they could be `needed` high."""
    before, after = np.append(y[0], y[:-1]), np.append(y[1:], y[-1])
    at = np.flatnonzero((y >= before) & (y >= after) & np.logical_not(skip))
    at = at[(at > 0) & (at < len(x) - 1)]
    places, heights, low, high = x[at], y[at], x[at - 1], x[at + 1]
    fall = heights - np.minimum(before[at], after[at])
    # Between uneven samples a hump may rise by the near side's slope over the far side's width.
    gaps = np.abs([places - low, high - places])
    hope = fall * gaps.max(axis=0) / gaps.min(axis=0)
    going = np.arange(len(at))
    for _ in range(rounds):  # each round narrows the search eightfold
        going = going[(heights[going] + hope >= needed) & (hope > 1e-14 * np.abs(heights[going]))]
        if not len(going):
            break
        grid = np.linspace(low[going], high[going], 17, axis=1)
        values = curve(grid.ravel()).reshape(grid.shape)
        rows, best = np.arange(len(going)), values.argmax(axis=1)
        sides = np.clip([best - 1, best + 1], 0, 16)
        better = values[rows, best] > heights[going]
        places[going[better]] = grid[rows, best][better]
        heights[going[better]] = values[rows, best][better]
        low[going], high[going] = grid[rows, sides]
        hope = values[rows, best] - values[rows, sides].min(axis=0)
    return places, heights

"""A line-replaceable unit, its test, and the cycle that they go through together."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from aerorel.base.quantities import fraction, hours, non_negative, positive
from aerorel.engine.integrals import whole_area
from aerorel.errors import InputError
from aerorel.safety.lifetimes import lifetime
from aerorel.safety.maintenance import optimum, sums
from aerorel.safety.maintenance.results import BestInterval, Bounds, Cycle
from aerorel.scheme.laws import Law
from aerorel.scheme.model import Element

if TYPE_CHECKING:
    from aerorel.render.picture import Picture

_INTERVAL = "The test interval τ (tau)"
_CHECKS = {
    "alpha": (fraction, "The probability α (alpha) of rejecting a good unit"),
    "beta": (fraction, "The probability β (beta) of passing a failed unit"),
    "test_time": (non_negative, "The test time"),
    "false_repair_time": (non_negative, "The time of a false repair"),
    "true_repair_time": (non_negative, "The time of a true repair"),
}


@dataclass(frozen=True)
class LRU:
    """A unit whose failure only a test can reveal. Every repair leaves it as good as new.

    Give it a constant `rate` per hour, or a lifetime `law` (a frozen scipy.stats distribution).
    """

    rate: float | None = None
    _: KW_ONLY
    law: Law | None = None
    alpha: float = 0.0  # the probability that a test rejects a good unit
    beta: float = 0.0  # the probability that a test passes a failed one
    test_time: float = 0.0  # hours, like the next two
    false_repair_time: float = 0.0
    true_repair_time: float = 0.0

    def __post_init__(self) -> None:
        if (self.rate is None) == (self.law is None):
            raise InputError("Give the unit either a failure rate or a lifetime law (law=…).")
        if isinstance(self.rate, Law):
            raise InputError("Give a lifetime law by name: LRU(law=…).")
        element = Element("LRU", self.rate, law=self.law)
        lifetime(element)
        checked = {
            name: check(getattr(self, name), what) for name, (check, what) in _CHECKS.items()
        }
        self.__dict__.update(checked, rate=element.rate)

    @property
    def mean_life(self) -> float:
        """The mean time to failure, which the catalogue calls the MTBF."""
        return whole_area(self.law.sf) if self.law is not None else _over(1, self.rate or 0)

    def cycle(self, tau: ArrayLike) -> Cycle:
        """The five mean times and all that follows from them, with a test every τ flight hours."""
        interval = hours(tau, _INTERVAL)
        positive(np.min(interval, initial=1), _INTERVAL)
        figures, _ = self._cycle(interval)
        return figures

    def bounds(self, tau: float) -> Bounds:
        """Limits on the mean times that need no more than a division."""
        tau = positive(tau, _INTERVAL)
        to_false_alarm, life = _over(tau, self.alpha), self.mean_life
        least, most = sorted(_over(self.test_time, p) for p in (self.alpha, 1 - self.beta))
        return Bounds(
            min(to_false_alarm, life),
            _over(tau, 1 - self.beta),
            (least, most),
            to_false_alarm >= life * (1 - 1e-12),  # so that α = λτ passes despite rounding
        )

    def best_interval(self, *, shortest: float = 0, longest: float = math.inf) -> BestInterval:
        """The test interval with the highest technical utilisation, within the range allowed."""
        shortest = non_negative(shortest, "The shortest interval")
        if longest != math.inf:
            longest = positive(longest, "The longest interval")
        if shortest > longest:
            raise InputError(
                f"The shortest interval, {shortest:g} h, exceeds the longest, {longest:g} h."
            )
        if self.beta == 1 and self.rate != 0:
            raise InputError(
                "With β = 1 no test ever finds a failure: utilisation is 0 at every interval."
            )
        if self.law is None:
            return optimum.for_rate(self, self.rate or 0, shortest, longest)
        return optimum.for_law(self, self.law, shortest, longest)

    def plot_removals(self, tau: float) -> Picture:
        """The time between removals against α, with this unit's α marked."""
        from aerorel.safety.maintenance.drawing import plot_removals

        return plot_removals(self, positive(tau, _INTERVAL))

    def plot_utilisation(self, shortest: float, longest: float) -> Picture:
        """Technical utilisation over this range of test intervals, with the best one marked."""
        from aerorel.safety.maintenance.drawing import plot_utilisation

        shortest, longest = positive(shortest, _INTERVAL), positive(longest, _INTERVAL)
        best = self.best_interval(shortest=shortest, longest=longest)
        return plot_utilisation(self.cycle(np.geomspace(shortest, longest, 200)), best.tau)

    def _cycle(self, tau: Any) -> tuple[Cycle, Any]:
        """The cycle, and the hours lost for each hour of work: 1/utilisation − 1, in full."""
        if self.law is None:
            working, waiting, failed, good_tests = sums.for_rate(self.rate or 0, tau, self.alpha)
        else:
            working, waiting, failed, good_tests = sums.for_law(self.law, tau, self.alpha)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            false = np.minimum(1, _times(self.alpha, good_tests))
            misses = _times(failed, _over(self.beta, 1 - self.beta))
            tests = good_tests + failed + misses
            hidden, under_test = waiting + tau * misses, _times(self.test_time, tests)
            repairs = self.false_repair_time * false, self.true_repair_time * failed
            down = (hidden + sum(repairs)) / working
            # A unit that is never removed still stands for its test once in every interval.
            testing = np.where(
                working < np.inf, _times(under_test, 1 / working), self.test_time / tau
            )
            lost = down + testing
            shares = 1 / (1 + lost), 1 / (1 + down), 1 / (1 + 1 / down)
        figures = tau, working, hidden, under_test, *repairs, tests, false, *shares
        return Cycle(*(figure if np.ndim(tau) else float(figure) for figure in figures)), lost


def _over(top: float, bottom: float) -> float:
    """A quotient in which nothing stays nothing, and something over nothing is infinite."""
    return top / bottom if bottom else math.inf if top else 0.0


def _times(first: Any, second: Any) -> Any:
    """A product in which nothing, however often, is nothing."""
    return np.where((first == 0) | (second == 0), 0.0, first * second)

"""A line-replaceable unit, its test, and the cycle that they go through together."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from aerorel.base.quantities import FloatOrArray, fraction, hours, non_negative, positive, ratio
from aerorel.engine.integrals import whole_area
from aerorel.errors import InputError
from aerorel.safety.lifetimes import lifetime
from aerorel.safety.maintenance import optimum, sums
from aerorel.safety.maintenance.results import BestInterval, Bounds, Cycle
from aerorel.scheme.laws import Law
from aerorel.scheme.model import Element

if TYPE_CHECKING:
    from aerorel.render.plots import Plot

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
    """A line-replaceable unit whose failure only a test can reveal.

    A test that rejects the unit sends it to repair, which leaves it as good as new. The repair is
    false if the unit was good, and true if it had failed. Give either `rate` or `law`. Each
    parameter is an attribute too. A unit never changes: `dataclasses.replace` gives a changed copy.

    Args:
        rate: A constant failure rate λ, per hour.
        law: The law of its life in hours: a frozen `scipy.stats` distribution.
        alpha: The probability α that a test rejects a good unit: a false alarm.
        beta: The probability β that a test passes a failed unit: a miss.
        test_time: t_c, the hours that one test takes.
        false_repair_time: t_f, the hours that a false repair takes.
        true_repair_time: t_r, the hours that a true repair takes.

    Example:
        >>> from aerorel.safety.maintenance import LRU
        >>> computer = LRU(rate=1 / 5000, alpha=0.01)
        >>> round(computer.cycle(tau=2).time_between_removals)  # nearly 1/(λ + α/τ), not 5000
        192
    """

    rate: float | None = None
    _: KW_ONLY
    law: Law | None = None
    alpha: float = 0.0
    beta: float = 0.0
    test_time: float = 0.0
    false_repair_time: float = 0.0
    true_repair_time: float = 0.0

    def __post_init__(self) -> None:
        if (self.rate is None) == (self.law is None):
            raise InputError("Give the unit either a failure rate or a lifetime law (law=…).")
        if isinstance(self.rate, Law):
            raise InputError("Give a lifetime law by name: LRU(law=…).")
        element = Element("LRU", self.rate, law=self.law)
        lifetime(element)
        for name, (check, what) in _CHECKS.items():
            vars(self)[name] = check(getattr(self, name), what)
        vars(self)["rate"] = element.rate

    @property
    def mean_life(self) -> float:
        """The mean time to failure in hours, which a catalogue calls the MTBF."""
        return whole_area(self.law.sf) if self.law is not None else ratio(1, self.rate or 0.0)

    def cycle(self, tau: FloatOrArray) -> Cycle[FloatOrArray]:
        """The mean times that the unit spends in each state, from one fitting to the next.

        Args:
            tau: The flight hours between tests, above zero: a number, or a list or array of them.

        Returns:
            A `Cycle`, which shows as a table.

        Example:
            >>> from aerorel.safety.maintenance import LRU
            >>> cycle = LRU(rate=1e-4).cycle(tau=[2, 10])
            >>> cycle.flying_failed.round(2).tolist()  # a failure waits half an interval for a test
            [1.0, 5.0]
        """
        interval = hours(tau, _INTERVAL)
        positive(np.min(interval, initial=1), _INTERVAL)
        return self._cycle_and_loss(interval)[0]

    def _cycle_and_loss(self, tau: Any) -> tuple[Cycle[Any], Any]:
        """The cycle, and the hours lost for each hour of work: 1/utilisation − 1, in full."""
        if self.law is None:
            working, waiting, failed, good_tests = sums.for_rate(self.rate or 0, tau, self.alpha)
        else:
            working, waiting, failed, good_tests = sums.for_law(self.law, tau, self.alpha)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            false = np.minimum(1, _times(self.alpha, good_tests))
            misses = _times(failed, ratio(self.beta, 1 - self.beta))
            tests = good_tests + failed + misses
            hidden, under_test = waiting + tau * misses, _times(self.test_time, tests)
            repairs = self.false_repair_time * false, self.true_repair_time * failed
            down = (hidden + sum(repairs)) / working
            testing = _times(under_test, 1 / working)
            # A unit that is never removed is still tested once in every interval.
            lost = down + np.where(working < np.inf, testing, self.test_time / tau)
            shares = 1 / (1 + lost), 1 / (1 + down), 1 / (1 + 1 / down)
        figures = [tau, working, hidden, under_test, *repairs, tests, false, *shares]
        if not np.ndim(tau):
            figures = [float(figure) for figure in figures]
        return Cycle(*figures), lost

    def bounds(self, tau: float) -> Bounds:
        """Bounds on the mean times, simple enough to work out by hand.

        Args:
            tau: The flight hours between tests.

        Returns:
            The `Bounds`, which show as a table.

        Example:
            >>> from aerorel.safety.maintenance import LRU
            >>> LRU(rate=1 / 5000, alpha=0.01).bounds(tau=2).working  # τ/α
            200.0
        """
        tau = positive(tau, _INTERVAL)
        to_false_alarm, life = ratio(tau, self.alpha), self.mean_life
        least = most = 0.0
        if self.test_time:  # tests that take no time add none, however many there are
            least, most = sorted(ratio(self.test_time, p) for p in (self.alpha, 1 - self.beta))
        meets = to_false_alarm >= life * (1 - 1e-12)  # so that α = λτ passes despite rounding
        return Bounds(min(to_false_alarm, life), ratio(tau, 1 - self.beta), (least, most), meets)

    def best_interval(self, *, shortest: float = 0, longest: float = math.inf) -> BestInterval:
        """The test interval with the highest technical utilisation.

        That is the share of all time spent working. Frequent tests cost their own time and false
        repairs, and rare ones leave failures hidden.

        Args:
            shortest: The shortest interval allowed, in flight hours.
            longest: The longest interval allowed, in flight hours.

        Returns:
            A `BestInterval`.

        Example:
            >>> from aerorel.safety.maintenance import LRU
            >>> round(LRU(rate=1e-6, test_time=0.5).best_interval().tau)  # nearly √(2·t_c/λ)
            1000
        """
        shortest = non_negative(shortest, "The shortest interval")
        if longest != math.inf:
            longest = positive(longest, "The longest interval")
        if shortest > longest:
            raise InputError(
                f"The shortest interval, {shortest:g} h, exceeds the longest, {longest:g} h."
            )
        if self.beta == 1 and self.rate != 0:
            raise InputError("With β = 1 no test ever finds a failure, so no interval is best.")
        if self.law is None:
            return optimum.for_rate(self, self.rate or 0, shortest, longest)
        return optimum.for_law(self._cycle_and_loss, self.law, shortest, longest)

    def plot_removals(self, tau: float) -> Plot:
        """Plot the time between removals against α, with this unit's α marked.

        Args:
            tau: The flight hours between tests.

        Returns:
            A `Plot`. It also shows τ/α and the mean life, which bound the working time.

        Example:
            >>> from aerorel.safety.maintenance import LRU
            >>> LRU(rate=1 / 5000, alpha=0.01).plot_removals(tau=2)
            Plot of Flight hours against Probability α ...: Between removals from 4989 to 2; ...
        """
        from aerorel.render.plots import lines

        tau, life = positive(tau, _INTERVAL), self.mean_life
        lowest = min(1e-6, self.alpha or 1)
        alphas = np.geomspace(lowest, 1, 61)
        stays = [replace(self, alpha=alpha).cycle(tau).time_between_removals for alpha in alphas]
        highest = max(stays[0], life if life < math.inf else 0)
        return lines(
            alphas,
            {"Between removals": stays, "τ/α": tau / alphas},
            xlabel="Probability α of rejecting a good unit",
            ylabel="Flight hours",
            log="xy",
            dashed=["τ/α"],
            levels={"Mean life": life} if life < math.inf else None,
            at=self.alpha or None,
            ylim=(None, 4 * highest if highest < math.inf else None),
        )

    def plot_utilisation(self, shortest: float, longest: float) -> Plot:
        """Plot technical utilisation against the test interval, with the best interval marked.

        Args:
            shortest: The first interval to plot, in flight hours.
            longest: The last interval to plot, in flight hours.

        Returns:
            A `Plot`.

        Example:
            >>> from aerorel.safety.maintenance import LRU
            >>> LRU(rate=0, test_time=1).plot_utilisation(1, 9)  # τ/(τ + t_c)
            Plot of Technical utilisation against Test interval τ, h: Utilisation from 0.5 to 0.9
        """
        from aerorel.render.plots import lines

        shortest, longest = positive(shortest, _INTERVAL), positive(longest, _INTERVAL)
        best = self.best_interval(shortest=shortest, longest=longest)
        cycles = self.cycle(np.geomspace(shortest, longest, 200))
        return lines(
            cycles.tau,
            {"Utilisation": cycles.utilisation},
            xlabel="Test interval τ, h",
            ylabel="Technical utilisation",
            log="x",
            at=best.tau,
        )


def _times(first: Any, second: Any) -> Any:
    """A product in which 0·∞ is 0."""
    return np.where((first == 0) | (second == 0), 0.0, first * second)

"""The means over one renewal cycle of a maintained unit, from the sums over its test intervals."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from aerorel.safety.maintenance import sums
from aerorel.safety.maintenance.results import Cycle

if TYPE_CHECKING:
    from aerorel.safety.maintenance.unit import LRU


def cycle_and_loss(unit: LRU, tau: Any) -> tuple[Cycle[Any], Any]:
    """The cycle, and the hours lost for each hour of work: 1/utilisation − 1, in full."""
    if unit.law is None:
        working, waiting, failed, good_tests = sums.for_rate(unit.rate or 0, tau, unit.alpha)
    else:
        working, waiting, failed, good_tests = sums.for_law(unit.law, tau, unit.alpha)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        false = np.minimum(1, _times(unit.alpha, good_tests))
        misses = _times(failed, over(unit.beta, 1 - unit.beta))
        tests = good_tests + failed + misses
        hidden, under_test = waiting + tau * misses, _times(unit.test_time, tests)
        repairs = unit.false_repair_time * false, unit.true_repair_time * failed
        down = (hidden + sum(repairs)) / working
        # A unit that is never removed is still tested once in every interval.
        testing = np.where(working < np.inf, _times(under_test, 1 / working), unit.test_time / tau)
        lost = down + testing
        shares = 1 / (1 + lost), 1 / (1 + down), 1 / (1 + 1 / down)
    figures = [tau, working, hidden, under_test, *repairs, tests, false, *shares]
    if not np.ndim(tau):
        figures = [float(figure) for figure in figures]
    return Cycle(*figures), lost


def over(top: float, bottom: float) -> float:
    """A quotient in which 0/0 is 0, and anything else over 0 is infinite."""
    if bottom:
        return top / bottom
    return math.inf if top else 0.0


def _times(first: Any, second: Any) -> Any:
    """A product in which 0·∞ is 0."""
    return np.where((first == 0) | (second == 0), 0.0, first * second)

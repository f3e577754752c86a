"""What the analysis of a maintained unit gives, each able to show itself in a notebook."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic

import numpy as np

from aerorel.base.formatting import Table, number, percent, probability
from aerorel.base.quantities import FloatOrArray
from aerorel.base.shown import ShownAsSentence, ShownAsTable
from aerorel.errors import InputError

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

STATES = ("Working", "Flying failed", "Under test", "False repair", "True repair")
_LABELS = [f"M{index} {state.lower()}" for index, state in zip("₁₂₃₄₅", STATES, strict=True)]
_MOST_ROWS = 20


def _share(share: Any, rest: Any = None) -> str:
    """Four digits, and more only where they would all be nines."""
    return number(share) if share < 0.999 else probability(share, rest, digits=2)


def _percent(share: Any) -> str:
    """A percentage with enough digits that 99.99 is not rounded to 100."""
    return f"{number(100 * share, 5)}\u202f%" if share > 0.999 else percent(share)


@dataclass(frozen=True, repr=False, eq=False)
class Cycle(ShownAsTable, Generic[FloatOrArray]):
    """Means over one cycle, from fitting a unit to fitting it again, as `LRU.cycle` gives them.

    Each attribute is a float for one τ, and an array for several. A notebook shows them as a table.

    Attributes:
        tau: τ, the flight hours between tests.
        working: M₁, the hours flown with the unit working.
        flying_failed: M₂, the hours flown with its failure not yet found.
        under_test: M₃, the hours spent on tests.
        false_repair: M₄, the hours spent on repairing a good unit.
        true_repair: M₅, the hours spent on repairing a failed one.
        tests: N, the number of tests.
        false_share: f, the share of removals that take off a good unit.
        utilisation: Technical utilisation: M₁/ΣM, the share of all time spent working.
        availability: M₁/(ΣM − M₃), the same with the time under test left out.
        unavailability: 1 − availability, with all its digits however small it is.

    Example:
        >>> from aerorel.safety.maintenance import LRU
        >>> cycle = LRU(rate=0, alpha=0.01, false_repair_time=50).cycle(tau=2)
        >>> round(cycle.tests), round(cycle.working)  # one test in 100 is a false alarm
        (100, 200)
        >>> round(cycle.utilisation, 6)  # 200/(200 + 50)
        0.8
    """

    tau: FloatOrArray
    working: FloatOrArray
    flying_failed: FloatOrArray
    under_test: FloatOrArray
    false_repair: FloatOrArray
    true_repair: FloatOrArray
    tests: FloatOrArray
    false_share: FloatOrArray
    utilisation: FloatOrArray
    availability: FloatOrArray
    unavailability: FloatOrArray

    @property
    def mean_times(self) -> tuple[FloatOrArray, ...]:
        """M₁ to M₅ in hours, as a tuple."""
        repairs: tuple[Any, Any] = self.false_repair, self.true_repair
        return self.working, self.flying_failed, self.under_test, *repairs

    @property
    def time_between_removals(self) -> FloatOrArray:
        """M₁ + M₂: the mean flight hours for which a unit stays on the aircraft.

        Example:
            >>> from aerorel.safety.maintenance import LRU
            >>> cycle = LRU(rate=1 / 5000).cycle(tau=10)
            >>> round(cycle.time_between_removals)  # its life, and half an interval until a test
            5005
        """
        return self.working + self.flying_failed

    def draw(self) -> Drawing:
        """Draw the five states with their mean times, and the ways between them. It needs one τ.

        Returns:
            A `Drawing`.

        Example:
            >>> from aerorel.safety.maintenance import LRU
            >>> LRU(rate=1 / 5000).cycle(tau=2).draw()
            The five states of a unit: Working M₁ = 5000 h; Flying failed M₂ = 1 h; ...
        """
        from aerorel.safety.maintenance.drawing import draw_states

        if np.ndim(self.tau):
            raise InputError("A cycle can be drawn for one test interval, not for several.")
        return draw_states(self)

    def _table(self) -> Table:
        if np.ndim(self.tau):
            return self._by_interval()
        times = zip(_LABELS, self.mean_times, strict=True)
        rows: list[list[object]] = [[f"{label}, h", time] for label, time in times]
        rows += [
            ["Time between removals, h", self.time_between_removals],
            ["False removals", _percent(self.false_share)],
            ["Technical utilisation", _share(self.utilisation)],
            ["Availability", _share(self.availability, self.unavailability)],
        ]
        return Table([f"Tested every {number(float(self.tau))} h", "Mean"], rows)

    def _by_interval(self) -> Table:
        columns: list[Any] = [self.tau, self.time_between_removals, self.false_share]
        figures = np.reshape([*columns, self.flying_failed, self.utilisation], (5, -1)).T
        rows = [
            [number(tau), stay, _percent(false), hidden, _share(used)]
            for tau, stay, false, hidden, used in figures[:_MOST_ROWS]
        ]
        header = "τ, h", "Between removals, h", "False removals", "Flying failed, h", "Utilisation"
        cut = f"The first {_MOST_ROWS} of {len(figures)} intervals."
        return Table(header, rows, cut if len(figures) > _MOST_ROWS else "")


@dataclass(frozen=True, repr=False)
class Bounds(ShownAsTable):
    """Bounds on a `Cycle` that hold for any lifetime law, as `LRU.bounds` gives them.

    Attributes:
        working: The most that M₁ can be, in hours: the lesser of τ/α and the mean life.
        flying_failed: The most that M₂ can be, in hours: τ/(1 − β).
        under_test: The least and the most that M₃ can be, in hours: t_c/α and t_c/(1 − β), sorted.
        meets_design_rule: Whether τ/α, the mean time to a false alarm, is at least the mean life.

    Example:
        >>> from aerorel.safety.maintenance import LRU
        >>> bounds = LRU(rate=1 / 5000, alpha=0.01, beta=0.5).bounds(tau=2)
        >>> bounds.working, bounds.flying_failed, bounds.meets_design_rule
        (200.0, 4.0, False)
    """

    working: float
    flying_failed: float
    under_test: tuple[float, float]
    meets_design_rule: bool

    @property
    def time_between_removals(self) -> float:
        """The most that M₁ + M₂ can be, in hours: the sum of their bounds."""
        return self.working + self.flying_failed

    def _table(self) -> Table:
        rows: list[list[object]] = [
            [_LABELS[0], "–", self.working],
            [_LABELS[1], "–", self.flying_failed],
            [_LABELS[2], *self.under_test],
            ["Time between removals", "–", self.time_between_removals],
        ]
        verdict = "meets" if self.meets_design_rule else "breaks"
        caption = f"The test {verdict} the design rule that τ/α be no less than the mean life."
        return Table(["Bounds, h", "At least", "At most"], rows, caption)


@dataclass(frozen=True, repr=False)
class BestInterval(ShownAsSentence):
    """The test interval with the highest technical utilisation, as `LRU.best_interval` gives it.

    Attributes:
        tau: The interval in flight hours. With no range given, it is 0 if more tests always help
            (they cost nothing), and infinity if fewer always do (the unit never fails).
        utilisation: The utilisation there. At 0 and at infinity, it is the value approached.
        interior: Whether it is a true peak, and not an end of the range allowed.

    Example:
        >>> from aerorel.safety.maintenance import LRU
        >>> LRU(rate=1e-3, true_repair_time=250).best_interval()  # 1000/(1000 + 250)
        No interval is best: the shorter it is, the nearer utilisation comes to 0.8.
    """

    tau: float
    utilisation: float
    interior: bool

    def __repr__(self) -> str:
        used = _share(self.utilisation)
        if self.tau in (0, math.inf):
            way = "longer" if self.tau else "shorter"
            return f"No interval is best: the {way} it is, the nearer utilisation comes to {used}."
        edge = "" if self.interior else ", at the end of the range allowed"
        return f"The best test interval is {number(self.tau)} h{edge}. Utilisation is then {used}."

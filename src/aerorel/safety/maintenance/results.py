"""What the analysis of a maintained unit gives, each able to show itself in a notebook."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from aerorel.base.formatting import Table, number, percent, probability
from aerorel.base.shown import ShownAsSentence, ShownAsTable
from aerorel.errors import InputError

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

STATES = ("Working", "Flying failed", "Under test", "False repair", "True repair")
_LABELS = [f"M{index} {state.lower()}" for index, state in zip("₁₂₃₄₅", STATES, strict=True)]
_MOST_ROWS = 20


def _share(share: float, rest: float | None = None) -> str:
    """Four digits, and more only where they would all be nines."""
    return number(share) if share < 0.999 else probability(share, rest, digits=2)


def _percent(share: float) -> str:
    """Nearly all is not rounded to all."""
    return f"{number(100 * share, 5)}\u202f%" if share > 0.999 else percent(share)


@dataclass(frozen=True, repr=False, eq=False)
class Cycle(ShownAsTable):
    """Means over one cycle, from fitting a unit to fitting it again. Arrays if τ was one."""

    tau: Any
    working: Any  # M₁, in hours like the next four
    flying_failed: Any  # M₂
    under_test: Any  # M₃
    false_repair: Any  # M₄
    true_repair: Any  # M₅
    tests: Any  # N
    false_share: Any  # f: the share of removals that take off a good unit
    utilisation: Any  # M₁/ΣM
    availability: Any  # M₁/(ΣM − M₃)
    unavailability: Any  # 1 − availability, with all its digits

    @property
    def mean_times(self) -> tuple[Any, Any, Any, Any, Any]:
        """M₁ to M₅."""
        return (
            self.working,
            self.flying_failed,
            self.under_test,
            self.false_repair,
            self.true_repair,
        )

    @property
    def time_between_removals(self) -> Any:
        """M₁ + M₂: the mean flight hours for which a unit stays on the aircraft."""
        return self.working + self.flying_failed

    def draw(self) -> Drawing:
        """The five states with their mean times, and the ways between them."""
        from aerorel.safety.maintenance.drawing import draw_states

        if np.ndim(self.tau):
            raise InputError("A cycle can be drawn for one test interval, not for several.")
        return draw_states(self)

    def _table(self) -> Table:
        if np.ndim(self.tau):
            return self._by_interval()
        times = zip(_LABELS, self.mean_times, strict=True)
        rows: list[list[object]] = [
            *([f"{label}, h", time] for label, time in times),
            ["Time between removals, h", self.time_between_removals],
            ["False removals", _percent(self.false_share)],
            ["Technical utilisation", _share(self.utilisation)],
            ["Availability", _share(self.availability, self.unavailability)],
        ]
        return Table([f"Tested every {number(self.tau)} h", "Mean"], rows)

    def _by_interval(self) -> Table:
        columns = self.tau, self.time_between_removals, self.false_share, self.flying_failed
        figures = np.reshape([*columns, self.utilisation], (5, -1)).T
        rows = [
            [number(tau), stay, _percent(false), hidden, _share(used)]
            for tau, stay, false, hidden, used in figures[:_MOST_ROWS]
        ]
        header = "τ, h", "Between removals, h", "False removals", "Flying failed, h", "Utilisation"
        cut = f"The first {_MOST_ROWS} of {len(figures)} intervals."
        return Table(header, rows, cut if len(figures) > _MOST_ROWS else "")


@dataclass(frozen=True, repr=False)
class Bounds(ShownAsTable):
    """What the mean times cannot pass, whatever the shape of the lifetime law. In hours."""

    working: float  # min(τ/α, mean life)
    flying_failed: float  # τ/(1−β)
    under_test: tuple[float, float]  # the lesser and the greater of t_c/α and t_c/(1−β)
    meets_design_rule: bool  # τ/α ≥ mean life

    @property
    def time_between_removals(self) -> float:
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
    """The test interval with the highest technical utilisation."""

    tau: float  # 0 if more tests always help, and infinity if fewer always do
    utilisation: float  # at 0 and at infinity, the value that it tends to
    interior: bool  # a true peak, not an end of the range searched

    def __repr__(self) -> str:
        used = _share(self.utilisation)
        if self.tau in (0, math.inf):
            way = "longer" if self.tau else "shorter"
            return f"No interval is best: the {way} it is, the nearer utilisation comes to {used}."
        edge = "" if self.interior else ", at the end of the range allowed"
        return f"The best test interval is {number(self.tau)} h{edge}. Utilisation is then {used}."

"""A failure condition: what goes wrong, how grave it is, and how likely on each flight."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from aerorel.base.formatting import listing, natural, number
from aerorel.base.quantities import fraction, hours, positive
from aerorel.engine.blocks import logic_of
from aerorel.errors import InputError
from aerorel.safety.airworthiness.onset import AGE, shaped_like, state_laws
from aerorel.safety.airworthiness.replacement import Search
from aerorel.safety.airworthiness.results import Peak, ReplacementInterval
from aerorel.safety.airworthiness.sawtooth import SawTooth
from aerorel.safety.airworthiness.situations import LIMITS, situation_named
from aerorel.scheme.logic import Names, known_names
from aerorel.scheme.model import Scheme

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing
    from aerorel.render.picture import Picture


@dataclass(frozen=True, repr=False, eq=False)
class FailureCondition:
    """The condition arises when its scheme fails. Ages and intervals are in flight hours."""

    name: str
    situation: str  # its class: minor, major, hazardous or catastrophic
    scheme: Scheme
    _: KW_ONLY
    running: float | None = None  # t_φ: hours of each flight for which it runs, if not all
    demand: float = 1.0  # Q(B): the probability that a flight needs it
    replaced_every: Mapping[str, float] = field(default_factory=dict)  # T_r by element

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"A failure condition's name must be text, not {self.name!r:.60}.")
        state_laws(self.scheme)
        if not isinstance(self.replaced_every, Mapping):
            raise InputError('Give the replacement intervals by element, such as {"A": 500}.')
        known_names(self.scheme, self.replaced_every)
        intervals = {
            str(name): positive(interval, f"The replacement interval of element {name!r}")
            for name, interval in self.replaced_every.items()
            if interval != math.inf
        }
        self.__dict__.update(
            situation=situation_named(self.situation),
            running=None if self.running is None else positive(self.running, "The running time"),
            demand=fraction(self.demand, "The probability of a demand"),
            replaced_every=MappingProxyType(intervals),
        )

    def replacing(self, names: Names | None = None, *, every: float) -> FailureCondition:
        """A copy with the named elements, or all, replaced at this interval. Infinity is never."""
        intervals = {**self.replaced_every, **dict.fromkeys(self._chosen(names), every)}
        return replace(self, replaced_every=intervals)

    def risk(self, age: ArrayLike, tau: float) -> Any:
        """Per flight hour, on a flight of τ hours that starts at this age without the condition."""
        age = hours(age, AGE)
        return shaped_like(age, self._saw_tooth(tau).risk(np.ravel(age)))

    def worst(self, life: float, tau: float) -> Peak:
        """The highest risk on any flight that ends within the aircraft's life, and its age."""
        saw = self._saw_tooth(tau)
        return saw.peak(_life(life, saw.tau))

    def single_failures(self) -> list[str]:
        """The elements that bring the condition about alone, however seldom they fail."""
        alone = logic_of(self.scheme).cut_slopes(lambda _: 0.0)
        return sorted((element.name for element, count in alone.items() if count), key=natural)

    def longest_interval(
        self, life: float, tau: float, *, names: Names | None = None, limit: float | None = None
    ) -> ReplacementInterval:
        """The longest interval for replacing the named elements, or all, that still complies."""
        chosen, limit = self._chosen(names), self._limit(limit)
        saw = self.replacing(chosen, every=math.inf)._saw_tooth(tau)
        life = _life(life, saw.tau)
        if barred := self._barred_failures():
            reason = f"A single failure, of {listing(barred, 'or')}, is catastrophic."
            return ReplacementInterval(0.0, chosen, reason)
        interval = Search(saw, chosen, life, limit).longest()
        reason = ""
        if interval in (0, math.inf):
            peak = self.replacing(chosen, every=interval or saw.tau).worst(life, tau)
            risk = f"{number(peak.risk, 3)} per flight hour, against a limit of {number(limit)}."
            opening = (
                "Without it, the risk reaches" if interval else "Doing so after every flight leaves"
            )
            reason = f"{opening} {risk}"
        elif len(chosen) < len(self.scheme.elements):
            reason = "Other elements age on, so a shorter interval needs a check of its own."
        return ReplacementInterval(interval, chosen, reason)

    def draw(self) -> Drawing:
        """The scheme, with each element's share ω and replacement interval."""
        from aerorel.safety.airworthiness.drawing import draw_condition

        return draw_condition(self)

    def plot(self, life: float, tau: float, *, limit: float | None = None) -> Picture:
        """The risk per flight hour over the aircraft's life, against the limit."""
        from aerorel.safety.airworthiness.drawing import plot_risk

        saw = self._saw_tooth(tau)
        return plot_risk(saw, _life(life, saw.tau), self.situation, self._limit(limit))

    def __repr__(self) -> str:
        return f"{self.name} ({self.situation}): the failure of {self.scheme}"

    def _repr_svg_(self) -> str | None:
        return self.scheme._repr_svg_() and self.draw().svg

    def _barred_failures(self) -> list[str]:
        """No single failure may be catastrophic."""
        return self.single_failures() if self.situation == "catastrophic" else []

    def _limit(self, limit: float | None) -> float:
        return LIMITS[self.situation] if limit is None else positive(limit, "The limit")

    def _chosen(self, names: Names | None) -> tuple[str, ...]:
        chosen = self.scheme.elements if names is None else known_names(self.scheme, names)
        if not chosen:
            raise InputError("Name at least one element to replace.")
        return tuple(sorted(chosen, key=natural))

    def _saw_tooth(self, tau: float) -> SawTooth:
        tau = positive(tau, "The flight time τ (tau)")
        running = self.running or tau
        if running > tau:
            raise InputError(
                f"{self.name}: the system cannot run for {running:g} h of a {tau:g} h flight."
            )
        for name, interval in self.replaced_every.items():
            if interval < tau:
                raise InputError(
                    f"{self.name}: element {name!r} cannot be replaced every {interval:g} h when"
                    f" a flight lasts {tau:g} h."
                )
        return SawTooth(self.scheme, tau, running, self.demand, self.replaced_every)


def _life(life: float, tau: float) -> float:
    if (life := positive(life, "The aircraft's life")) < tau:
        raise InputError(f"The aircraft's life, {life:g} h, is shorter than a flight, {tau:g} h.")
    return life

"""A failure condition: what goes wrong, how grave it is, and how likely on each flight."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from aerorel import limits
from aerorel.base.formatting import listing, natural, number
from aerorel.base.quantities import FloatOrArray, fraction, hours, positive
from aerorel.engine.blocks import boxes, logic_of
from aerorel.errors import InputError
from aerorel.safety.airworthiness.onset import AGE, shaped_like, state_laws
from aerorel.safety.airworthiness.replacement import ReplacementInterval, Search
from aerorel.safety.airworthiness.sawtooth import Peak, SawTooth
from aerorel.safety.situations import LIMITS, situation_named
from aerorel.scheme.logic import Names, known_names
from aerorel.scheme.model import Scheme

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing
    from aerorel.render.plots import Plot


@dataclass(frozen=True, repr=False, eq=False)
class FailureCondition:
    """Something that can go wrong with the aircraft: how grave it is, and what brings it about.

    Failures that do not bring it about stay hidden, so the risk of a redundant system grows as the
    aircraft ages, until its elements are replaced. Each parameter is an attribute too.

    Args:
        name: The condition in words.
        situation: Its class: "minor", "major", "hazardous" or "catastrophic".
        scheme: The condition arises when this scheme fails. It may have series, parallel and voting
            groups, repeated elements and lifetime laws.
        running: t_φ, the hours of each flight for which the system runs, if not all.
        demand: Q(B), the probability that a flight needs the system.
        replaced_every: T_r, the flight hours between replacements, for each element that has them.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety.airworthiness import FailureCondition
        >>> icing = FailureCondition("Ice", "major", Element("heater", rate=1e-5), demand=0.1)
        >>> print(f"{icing.risk(age=0, tau=2):.1e}")  # Q(B)·λ
        1.0e-06
    """

    name: str
    situation: str
    scheme: Scheme
    _: KW_ONLY
    running: float | None = None
    demand: float = 1.0
    replaced_every: Mapping[str, float] = field(default_factory=dict)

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
        """Replace some elements with new ones at a fixed interval.

        Args:
            names: The names of the elements, if not all.
            every: The interval in flight hours. Infinity means never.

        Returns:
            The changed copy.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
            >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
            >>> renewed = loss.replacing(every=500)
            >>> renewed.risk(age=1500, tau=2) == loss.risk(age=0, tau=2)
            True
        """
        intervals = {**self.replaced_every, **dict.fromkeys(self._chosen(names), every)}
        return replace(self, replaced_every=intervals)

    def risk(self, age: FloatOrArray, tau: float) -> FloatOrArray:
        """The risk per flight hour, on a flight that starts with the system working.

        With P for the scheme's reliability and T for the age, it is [1 − P(T + τ)/P(T)]/τ.

        Args:
            age: The aircraft's flight hours at take-off: a number, or a list or array of them.
            tau: The flight time in hours.

        Returns:
            The risk for each age.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
            >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
            >>> print(f"{loss.risk(age=0, tau=2):.0e}")  # both must fail in this flight: λ²τ
            2e-10
            >>> print(f"{loss.risk(age=1000, tau=2):.0e}")  # either may have failed before: 2λT·λ
            2e-07
        """
        age = hours(age, AGE)
        return shaped_like(age, self._saw_tooth(tau).risk(np.ravel(age)))

    def worst(self, life: float, tau: float) -> Peak:
        """The riskiest flight of the aircraft's life, of those that take off from 0 to life − τ.

        Args:
            life: The aircraft's life in flight hours.
            tau: The flight time in hours.

        Returns:
            A `Peak`.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
            >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
            >>> loss.worst(life=60_000, tau=2).age  # with no replacement, the last flight
            59998.0
        """
        saw = self._saw_tooth(tau)
        return saw.peak(_life(life, saw.tau))

    def single_failures(self) -> list[str]:
        """The elements that bring the condition about alone, however seldom they fail.

        Returns:
            Their names.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> drive = parse("shaft & gear", {"shaft": 1e-9, "gear": 1e-12})
            >>> FailureCondition("Flaps stop", "major", drive).single_failures()
            ['gear', 'shaft']
        """
        alone = logic_of(self.scheme).cut_slopes(lambda _: 0.0)
        return sorted((element.name for element, count in alone.items() if count), key=natural)

    def longest_interval(
        self, life: float, tau: float, *, names: Names | None = None, limit: float | None = None
    ) -> ReplacementInterval:
        """The longest replacement interval that keeps every flight's risk within the limit.

        If all elements are replaced together, every shorter interval complies too. If only some
        are, a shorter one may not, so check the interval that you adopt.

        Args:
            life: The aircraft's life in flight hours.
            tau: The flight time in hours.
            names: The elements to replace, if not all. The others keep their own intervals.
            limit: The highest risk allowed per flight hour, if not that of the condition's class.

        Returns:
            A `ReplacementInterval`.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
            >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
            >>> round(loss.longest_interval(life=60_000, tau=2).hours, -2)  # where 2λ²T is 10⁻⁷
            500.0
        """
        chosen, limit = self._chosen(names), self._limit(limit)
        saw = self.replacing(chosen, every=math.inf)._saw_tooth(tau)
        life = _life(life, saw.tau)
        if barred := barred_failures(self):
            reason = f"A single failure, of {listing(barred, 'or')}, is catastrophic."
            return ReplacementInterval(0.0, chosen, reason)
        interval = Search(saw, chosen, life, limit).longest()
        reason = ""
        if interval in (0, math.inf):
            peak = self.replacing(chosen, every=interval or saw.tau).worst(life, tau)
            risk = f"{number(peak.risk, 3)} per flight hour, against a limit of {number(limit)}"
            if interval:
                reason = f"Without it, the risk reaches {risk}."
            else:
                reason = f"Doing so after every flight leaves {risk}."
        elif len(chosen) < len(self.scheme.elements):
            reason = "Other elements age on, so a shorter interval needs a check of its own."
        return ReplacementInterval(interval, chosen, reason)

    def draw(self) -> Drawing:
        """Draw the scheme, with each element's share ω and replacement interval.

        If the condition is catastrophic, the elements that bring it about alone are marked.

        Returns:
            A `Drawing`.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
            >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
            >>> loss.replacing("A", every=500).draw()  # in a notebook, A has "new every 500 h"
            Scheme: A | B
        """
        notes = {}
        for name, law in state_laws(self.scheme).items():
            interval = self.replaced_every.get(name)
            share = f"ω={number(law.share, 3)}" if law.share < 1 else ""
            replaced = f"new every {interval:g} h" if interval else ""
            notes[name] = ", ".join(filter(None, [replaced, share]))
        return self.scheme.draw(notes=notes, highlight=barred_failures(self))

    def plot(self, life: float, tau: float, *, limit: float | None = None) -> Plot:
        """Plot the risk per flight hour over the aircraft's life, against the limit.

        Args:
            life: The aircraft's life in flight hours.
            tau: The flight time in hours.
            limit: Where to draw the limit, per flight hour, if not at that of the class.

        Returns:
            A `Plot`.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
            >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
            >>> loss.replacing(every=500).plot(life=3000, tau=2)
            Plot of Risk per flight hour against Age ...: Risk from 2·10⁻¹⁰ to 9.906·10⁻⁸
        """
        saw = self._saw_tooth(tau)
        return saw.plot(_life(life, saw.tau), self.situation, self._limit(limit))

    def __repr__(self) -> str:
        return f"{self.name} ({self.situation}): the failure of {self.scheme}"

    def _repr_svg_(self) -> str | None:
        return self.draw().svg if boxes(self.scheme) <= limits.DRAWN_BOXES else None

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


def barred_failures(condition: FailureCondition) -> list[str]:
    """The elements that break the rule that no single failure may be catastrophic."""
    return condition.single_failures() if condition.situation == "catastrophic" else []


def _life(life: float, tau: float) -> float:
    if (life := positive(life, "The aircraft's life")) < tau:
        raise InputError(f"The aircraft's life, {life:g} h, is shorter than a flight, {tau:g} h.")
    return life

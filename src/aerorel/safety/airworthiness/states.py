"""Elements that can fail into one of several states, each with its own effect on the flight."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np

from aerorel.base.formatting import Table, listing
from aerorel.base.quantities import fraction, whole
from aerorel.base.shown import ShownAsTable
from aerorel.errors import InputError, suggestion
from aerorel.safety.lifetimes import lifetime
from aerorel.scheme.laws import Law
from aerorel.scheme.model import Element


@dataclass(frozen=True)
class InState:
    """The time until a unit fails into one state: never, if it fails into another."""

    life: Law
    share: float  # ω
    states: frozenset[str] = frozenset()  # keeps two states with equal shares apart

    def sf(self, t: Any, /) -> Any:
        return 1 - self.share + self.share * self.life.sf(t)

    def cdf(self, t: Any, /) -> Any:
        return self.share * self.life.cdf(t)

    def ppf(self, q: Any, /) -> Any:
        reached = np.less(q, self.share)
        return np.where(reached, self.life.ppf(np.where(reached, q, 0) / (self.share or 1)), np.inf)


def state_law(element: Element) -> InState:
    """Any element's law in that form. For a plain element, every failure counts."""
    law = lifetime(element)
    return law if isinstance(law, InState) else InState(law, 1.0)


def in_state(element: Element, share: float) -> Element:
    """The element as a scheme for one state sees it: only this share ω of its failures counts."""
    law = state_law(element)
    share = fraction(share, f"The share ω of element {element.name!r}")
    return Element(element.name, law=InState(law.life, law.share * share))


class FailureStates(ShownAsTable):
    """An element, and how many of its confirmed failures ended in each state."""

    def __init__(self, element: Element, removals: Mapping[str, int]) -> None:
        self.element, self._law = element, state_law(element)
        if not isinstance(removals, Mapping):
            raise InputError('Give the removals by state, such as {"leak": 12, "jam": 3}.')
        self.removals: Mapping[str, int] = MappingProxyType(
            {
                str(state): whole(count, f"The count of removals for {state!r}", least=0)
                for state, count in removals.items()
            }
        )
        self._total = sum(self.removals.values())
        if not self._total:
            raise InputError(
                f"Element {element.name!r} has no removals, so its states cannot be estimated."
            )

    def share(self, *states: str, confidence: float | None = None) -> float:
        """ω: the share of failures that end in any of these states.

        With a `confidence` such as 0.9, the upper limit of ω (Clopper and Pearson's) instead of the
        estimate. That is above zero even for a state not yet seen.
        """
        if not states:
            raise InputError(f"Name a state: {listing(map(repr, self.removals), 'or')}.")
        names = set(map(str, states))
        for name in sorted(names - self.removals.keys()):
            advice = suggestion(name, self.removals) or f" It has {listing(self.removals)}."
            raise InputError(f"Element {self.element.name!r} has no state {name!r}.{advice}")
        count = sum(self.removals[name] for name in names)
        if confidence is None:
            return count / self._total
        from scipy.special import betaincinv

        if fraction(confidence, "The confidence") in (0, 1):
            raise InputError("The confidence must lie strictly between 0 and 1, such as 0.9.")
        others = self._total - count
        return float(betaincinv(count + 1, others, confidence)) if others else 1.0

    def state(self, *states: str, confidence: float | None = None) -> Element:
        """An element for a scheme, which fails only when this one ends in any of these states."""
        share = self._law.share * self.share(*states, confidence=confidence)
        law = InState(self._law.life, share, frozenset(map(str, states)))
        return Element(self.element.name, law=law)

    def _table(self) -> Table:
        return Table(
            [f"State of {self.element.name}", "Removals", "Share ω", "Upper limit at 90 %"],
            [
                [state, count, self.share(state), self.share(state, confidence=0.9)]
                for state, count in self.removals.items()
            ],
        )

"""Elements that can fail into one of several states, each with its own effect on the flight."""

from __future__ import annotations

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
    """An element of which only some failures count: those that end in one state, such as a leak.

    If it has failed with probability F, it is in that state with probability ω·F.

    Args:
        element: An element with a rate or a lifetime law.
        share: ω, the share of its failures that end in the state.

    Returns:
        An `Element` of the same name, for that state's scheme.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety.airworthiness import in_state
        >>> leak = in_state(Element("valve", rate=0.01), share=0.3)
        >>> round(leak.unreliability(10_000), 6)  # by now every valve has failed in some way
        0.3
    """
    law = state_law(element)
    share = fraction(share, f"The share ω of element {element.name!r}")
    return Element(element.name, law=InState(law.life, law.share * share))


class FailureStates(ShownAsTable):
    """The states that an element can fail into, with shares ω estimated from service records.

    Each failure ends in just one state. A notebook shows the shares as a table. Both parameters
    are attributes too.

    Args:
        element: An element with a rate or a lifetime law, for all its failures together.
        removals: For each state's name, how many confirmed failures ended in it.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety.airworthiness import FailureStates
        >>> brake = FailureStates(Element("brake", 2e-5), {"drags": 8, "slips": 2, "seizes": 0})
        >>> brake.share("slips")  # 2 of 10
        0.2
    """

    def __init__(self, element: Element, removals: Mapping[str, int]) -> None:
        self.element, self._law = element, state_law(element)
        if not isinstance(removals, Mapping):
            raise InputError('Give the removals by state, such as {"leak": 12, "jam": 3}.')
        counts = {
            str(state): whole(count, f"The count of removals for {state!r}", least=0)
            for state, count in removals.items()
        }
        self.removals: Mapping[str, int] = MappingProxyType(counts)
        self._total = sum(self.removals.values())
        if not self._total:
            raise InputError(f"Element {element.name!r} has no removals to estimate shares from.")

    def share(self, *states: str, confidence: float | None = None) -> float:
        """The share ω of the element's failures that end in any of some states.

        Args:
            *states: The names of the states.
            confidence: With a value such as 0.9, the result is the one-sided Clopper–Pearson upper
                limit of ω, not the estimate. That is above zero even for a state not yet seen.

        Returns:
            ω, from 0 to 1.

        Example:
            >>> from aerorel import Element
            >>> from aerorel.safety.airworthiness import FailureStates
            >>> brake = FailureStates(Element("brake", 2e-5), {"drags": 8, "slips": 2, "seizes": 0})
            >>> brake.share("drags", "slips"), brake.share("seizes")
            (1.0, 0.0)
            >>> round(brake.share("seizes", confidence=0.9), 3)  # (1 − ω)¹⁰ = 0.1
            0.206
        """
        if not states:
            raise InputError(f"Name a state: {listing(map(repr, self.removals), 'or')}.")
        names = set(map(str, states))
        if unknown := names - self.removals.keys():
            name = min(unknown)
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
        """An element for a scheme, which fails only when this one ends in any of some states.

        A unit enters a scheme with one set of states: write `state("leak", "jam")`, and not two
        elements in series.

        Args:
            *states: The names of the states.
            confidence: As for `share`, to take the upper limit of ω.

        Returns:
            An `Element` of the same name, like that of `in_state`.

        Example:
            >>> from aerorel import Element
            >>> from aerorel.safety.airworthiness import FailureStates
            >>> brake = FailureStates(Element("brake", 2e-5), {"drags": 8, "slips": 2, "seizes": 0})
            >>> print(f"{brake.state('slips').unreliability(10):.1e}")  # nearly ω·λt
            4.0e-05
        """
        share = self._law.share * self.share(*states, confidence=confidence)
        law = InState(self._law.life, share, frozenset(map(str, states)))
        return Element(self.element.name, law=law)

    def _table(self) -> Table:
        header = f"State of {self.element.name}", "Removals", "Share ω", "Upper limit at 90 %"
        rows = [
            [state, count, self.share(state), self.share(state, confidence=0.9)]
            for state, count in self.removals.items()
        ]
        return Table(header, rows)

"""The events at the foot of a fault tree. An intermediate event is a gate with a name or label."""

from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np

from aerorel.base.quantities import fraction, non_negative
from aerorel.engine.gates import Pair
from aerorel.errors import InputError
from aerorel.safety.fault_trees.structure import FaultTree
from aerorel.scheme import laws
from aerorel.scheme.laws import Law
from aerorel.scheme.model import Element
from aerorel.scheme.rules import unit_probabilities


class CommonCause(Element):
    """The element that stands for a cause shared by several units. It is not a unit itself."""


class BasicEvent(FaultTree):
    """A failure that needs no further explaining. It is one event, wherever its name appears.

    Give it a fixed `probability` for the flight, a constant `rate`, or a lifetime `law`. With none
    of them it can be drawn and has cut sets, but cannot be evaluated.
    """

    _kind: type[Element] = Element
    _element: Element  # the one whose failure this event is

    def __init__(
        self,
        name: str | int,
        *,
        probability: float | None = None,
        rate: float | None = None,
        law: Law | None = None,
        label: str = "",
    ) -> None:
        super().__init__(name, label)
        if (probability is not None) + (rate is not None) + (law is not None) > 1:
            raise InputError(f"Give event {self.name!r} only one of probability, rate and law.")
        if probability is not None:
            q = fraction(probability, f"The probability of event {self.name!r}")
            law = laws.Fixed(1 - q, q)
        elif rate is not None:
            rate = non_negative(rate, f"The rate of event {self.name!r}")
        self.__dict__["_element"] = self._kind(self.name, rate, law=law)

    @property
    def rate(self) -> float | None:
        return self._element.rate

    @property
    def law(self) -> Law | None:
        return None if self.probability is not None else self._element.law

    @property
    def probability(self) -> float | None:
        """The fixed probability, if that is what the event was given."""
        law = self._element.law
        return law.q if isinstance(law, laws.Fixed) else None

    def _meaning(self) -> object:
        return type(self), self.probability, self.rate, laws.identity(self.law)

    def _pair(self, t: Any) -> Pair:
        law = self._element.law
        if law is None and self.rate is None:
            raise InputError(f"Event {self.name!r} has neither a probability nor a rate.")
        if t is not None:
            return unit_probabilities(self._element, t)
        if isinstance(law, laws.Fixed):
            return law.p, law.q
        raise InputError(
            f"The probability of event {self.name!r} depends on time: give the flight time τ (tau)."
        )


class UndevelopedEvent(BasicEvent):
    """A failure whose causes have not been traced. It is computed as a basic event is."""


class CommonEvent(BasicEvent):
    """The failure of a `CommonCause`."""

    _kind = CommonCause


class HouseEvent(FaultTree):
    """A switch: something known to have `occurred` from the start, or known not to occur."""

    occurred: bool

    def __init__(self, name: str | int, occurred: bool = True, *, label: str = "") -> None:
        super().__init__(name, label)
        if not isinstance(occurred, int | np.bool_) or occurred not in (0, 1):
            raise InputError(f"House event {self.name!r} must be True or False, not {occurred!r}.")
        self.__dict__["occurred"] = bool(occurred)

    def _meaning(self) -> object:
        return HouseEvent, self.occurred

    def _moment(self, inputs: Sequence[float]) -> float:
        return 0 if self.occurred else inf

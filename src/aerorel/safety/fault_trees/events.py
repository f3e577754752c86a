"""The events at the foot of a fault tree. An intermediate event is a gate with a name or label."""

from __future__ import annotations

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
    """A failure that needs no further explaining. Wherever its name appears, it is one event.

    Give it at most one of `probability`, `rate` and `law`. Each is an attribute too, and is None
    if not given. With none, the event can be drawn and be in cut sets, but not be evaluated.

    Args:
        name: What to call it.
        probability: A fixed probability of occurring, however long the flight.
        rate: A constant rate λ, per hour.
        law: The law of its time in hours: a frozen `scipy.stats` distribution, or a `BuiltInTest`.
        label: The event in words, for drawings.

    Example:
        >>> from aerorel.safety import BasicEvent
        >>> pump = BasicEvent("pump", rate=0.01, label="The pump stops")
        >>> round(pump.unreliability(tau=2), 4)  # 1 − exp(−0.02)
        0.0198
    """

    probability: float | None
    rate: float | None
    law: Law | None
    _element: Element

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
        given = [figure for figure in (probability, rate, law) if figure is not None]
        if len(given) > 1:
            raise InputError(f"Give event {self.name!r} only one of probability, rate and law.")
        if probability is not None:
            q = fraction(probability, f"The probability of event {self.name!r}")
            law = laws.Fixed(1 - q, q)
        elif rate is not None:
            rate = non_negative(rate, f"The rate of event {self.name!r}")
        kind = CommonCause if isinstance(self, CommonEvent) else Element
        vars(self).update(_element=kind(self.name, rate, law=law), rate=rate)
        if isinstance(law, laws.Fixed):
            vars(self).update(probability=law.q, law=None)
        else:
            vars(self).update(probability=None, law=law)


class UndevelopedEvent(BasicEvent):
    """A failure whose causes have not been traced. It is a `BasicEvent` drawn as a diamond.

    Args:
        name: What to call it.
        probability: A fixed probability of occurring, however long the flight.
        rate: A constant rate λ, per hour.
        law: The law of its time in hours: a frozen `scipy.stats` distribution, or a `BuiltInTest`.
        label: The event in words, for drawings.

    Example:
        >>> from aerorel.safety import UndevelopedEvent
        >>> UndevelopedEvent("bird", probability=0.001, label="Bird strike").unreliability()
        0.001
    """


class CommonEvent(BasicEvent):
    """The failure of a `CommonCause`."""


class HouseEvent(FaultTree):
    """A switch: an event that is known to have occurred from the start, or known not to occur.

    Args:
        name: What to call it.
        occurred: Which of the two it is. This is an attribute too.
        label: The event in words, for drawings.

    Example:
        >>> from aerorel.safety import And, BasicEvent, HouseEvent
        >>> lamp = BasicEvent("lamp", probability=0.1)
        >>> [And(HouseEvent("night", dark), lamp).unreliability() for dark in (True, False)]
        [0.1, 0.0]
    """

    occurred: bool

    def __init__(self, name: str | int, occurred: bool = True, *, label: str = "") -> None:
        super().__init__(name, label)
        if not isinstance(occurred, int | np.bool_) or occurred not in (0, 1):
            raise InputError(f"House event {self.name!r} must be True or False, not {occurred!r}.")
        self.__dict__["occurred"] = bool(occurred)


def element_of(event: BasicEvent) -> Element:
    """The element whose failure this event is."""
    return event._element


def event_probabilities(event: BasicEvent, t: Any) -> Pair:
    """P and Q of the event at the time or times `t`, which is None if no time was given."""
    law = event._element.law
    if law is None and event.rate is None:
        raise InputError(f"Event {event.name!r} has neither a probability nor a rate.")
    if t is not None:
        return unit_probabilities(event._element, t)
    if isinstance(law, laws.Fixed):
        return law.p, law.q
    raise InputError(
        f"The probability of event {event.name!r} depends on time: give the flight time τ (tau)."
    )

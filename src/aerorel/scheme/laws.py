"""Lifetime laws: constant rate, fixed probability, and the sum of lives in cold standby."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

import numpy as np

from aerorel.engine import lives_in_turn
from aerorel.engine.gates import Pair
from aerorel.errors import InputError

if TYPE_CHECKING:
    from aerorel.scheme.model import Element, Scheme


@runtime_checkable
class Law(Protocol):
    """What is needed of a lifetime law. Every frozen scipy.stats distribution has it."""

    def sf(self, t: Any, /) -> Any:
        """P: the probability of outliving t."""

    def cdf(self, t: Any, /) -> Any:
        """Q: the probability of failing by t."""

    def ppf(self, q: Any, /) -> Any:
        """The time by which a share q has failed."""


@dataclass(frozen=True)
class Exponential:
    rate: float

    def sf(self, t: Any, /) -> Any:
        return np.exp(-self.rate * t)

    def cdf(self, t: Any, /) -> Any:
        return -np.expm1(-self.rate * t)

    def ppf(self, q: Any, /) -> Any:
        return -np.log1p(-q) / self.rate if self.rate else np.full(np.shape(q), np.inf)


@dataclass(frozen=True)
class Fixed:
    """The same chance on every flight, however long: failed from the start, or never."""

    p: float
    q: float
    per_flight = True  # no distribution of life, so there are no mean times

    def sf(self, t: Any, /) -> Any:
        return self.p + 0 * t

    def cdf(self, t: Any, /) -> Any:
        return self.q + 0 * t

    def ppf(self, q: Any, /) -> Any:
        return np.where(q < self.q, 0, np.inf)


def identity(law: Any) -> object:
    """What makes two laws the same. scipy's compare by address, so look at their parameters."""
    if type(getattr(law, "dist", None)).__module__.endswith("_distns"):
        return law.dist.name, repr(law.dist._parse_args(*law.args, **law.kwds))
    return law


def constant_rate(element: Element) -> float:
    """The element's λ, or the reason why the method cannot be used on it."""
    if element.rate is not None:
        return element.rate
    if element.law is None:
        raise InputError(f"Element {element.name!r} has no failure rate: its rate is missing.")
    raise InputError(
        f"The method needs constant rates, and element {element.name!r} has none."
        " Use the exact measures, such as reliability()."
    )


def life_law(unit: Scheme) -> Law:
    """The law of an element, or of elements in series, whose constant rates add up."""
    elements = list(unit.elements.values())
    if len(elements) == 1 and elements[0].law is not None:
        return elements[0].law
    return Exponential(sum(constant_rate(element) for element in elements))


def need_lifetimes(scheme: Scheme, purpose: str) -> None:
    """Refuse a scheme in which some element has a probability in place of a lifetime."""
    for element in scheme.elements.values():
        if getattr(element.law, "per_flight", False):
            raise InputError(
                f"Element {element.name!r} has a probability for each flight, which says nothing of"
                f" when it fails: {purpose} needs a rate or a lifetime law."
            )


def check_law(name: str, law: Any) -> None:
    try:
        usable = isinstance(law, Law) and 0 <= float(law.cdf(1.0)) <= 1
    except (TypeError, ValueError):
        usable = False
    if not usable:
        raise InputError(
            f"The law of element {name!r} must be a distribution with valid parameters, such as"
            " scipy.stats.weibull_min(2, scale=100)."
        )


def in_turn(laws: Sequence[Law], t: Any) -> Pair:
    """P and Q of lives lived one after another."""
    rates = [law.rate for law in laws if isinstance(law, Exponential)]
    with np.errstate(over="ignore", divide="ignore"):
        if len(rates) == len(laws):
            return lives_in_turn.of_rates(rates, t)
        return lives_in_turn.of_laws(laws, t)

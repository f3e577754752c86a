"""The kinds of scheme: an element, and groups in series, in parallel, voting or in cold standby."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Sequence
from functools import cached_property
from itertools import count, islice, product
from string import ascii_lowercase
from typing import Any

import numpy as np

from aerorel import limits
from aerorel.base.quantities import fraction, non_negative, whole
from aerorel.engine.threshold import Pair
from aerorel.errors import InputError
from aerorel.scheme import laws
from aerorel.scheme.laws import Law
from aerorel.scheme.structure import Scheme

_set = object.__setattr__  # a scheme refuses plain assignment


class Element(Scheme):
    """One physical unit, wherever its name appears.

    Give it a constant `rate`, a lifetime `law` (a frozen scipy.stats distribution), or a fixed
    `reliability` for the flight. With none of them it can be drawn and compared, not evaluated.
    """

    parts = ()
    rate: float | None
    law: Law | None

    def __init__(
        self,
        name: str | int,
        rate: float | None = None,
        *,
        law: Law | None = None,
        reliability: float | None = None,
    ) -> None:
        if type(name) is not str and isinstance(name, str | int | np.integer):
            name = str(name)
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"An element's name must be text and not blank, not {name!r}.")
        if (rate is not None) + (law is not None) + (reliability is not None) > 1:
            raise InputError(f"Give element {name!r} only one of rate, law and reliability.")
        if rate is not None:
            rate = non_negative(rate, f"The rate of element {name!r}")
        elif reliability is not None:
            p = fraction(reliability, f"The reliability of element {name!r}")
            law = laws.Fixed(p, 1 - p)
        elif law is not None:
            _check_law(name, law)
        _set(self, "name", name)
        _set(self, "rate", rate)
        _set(self, "law", law)

    def named(self, name: str | int) -> Element:
        """Another unit of the same type, which fails independently of this one."""
        return Element(name, self.rate, law=self.law)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Element)
            and (self.name, self.rate) == (other.name, other.rate)
            and laws.identity(self.law) == laws.identity(other.law)
        )

    def __hash__(self) -> int:
        return hash(self.name)

    def _pair(self, t: Any) -> Pair:
        if self.law is not None:
            with np.errstate(over="ignore", divide="ignore"):
                return self.law.sf(t), self.law.cdf(t)
        exponent = -self._constant_rate() * t
        if type(exponent) is float:
            return math.exp(exponent), -math.expm1(exponent)
        return np.exp(exponent), -np.expm1(exponent)

    def _constant_rate(self) -> float:
        if self.rate is not None:
            return self.rate
        if self.law is None:
            raise InputError(f"Element {self.name!r} has no failure rate: its rate is missing.")
        raise InputError(
            f"The method needs constant rates, and element {self.name!r} has none."
            " Use the exact measures, such as reliability()."
        )

    def _lifetime(self) -> Law:
        return laws.Exponential(self._constant_rate()) if self.law is None else self.law


def _check_law(name: str, law: Any) -> None:
    try:
        usable = isinstance(law, Law) and 0 <= float(law.cdf(1.0)) <= 1
    except (TypeError, ValueError):
        usable = False
    if not usable:
        raise InputError(
            f"The law of element {name!r} must be a distribution with valid parameters, such as"
            " scipy.stats.weibull_min(2, scale=100)."
        )


class Group(Scheme):
    """Parts of which at least `needed` must work."""

    _given: tuple[Scheme, ...]

    def __init__(self, parts: Iterable[Scheme]) -> None:
        given = checked(parts)
        boxes, largest, repeats, has_standby = 0, given[0], False, self.sequential
        for part in given:
            boxes += part._boxes
            repeats |= part._repeats
            has_standby |= part._has_standby
            if part._boxes > largest._boxes:
                largest = part
        limits.check(boxes, limits.BOXES, "elements in one scheme")
        # Taking over the largest part's index, not copying it, keeps a long chain linear to build.
        index = _take_index(largest)
        for part in given:
            if part is not largest:
                for name, block in _take_index(part).items():
                    _enter(index, name, block)
        self.__dict__.update(
            _given=given,
            _boxes=boxes,
            _repeats=repeats or len(index) < boxes,
            _has_standby=has_standby,
            _index=index,
        )

    @cached_property
    def parts(self) -> tuple[Scheme, ...]:  # type: ignore[override]
        """The members, with a series inside a series (and likewise in parallel) opened up."""
        if not isinstance(self, Series | Parallel) or type(self) not in map(type, self._given):
            return self._given
        parts, stack = [], list(self._given)
        while stack:
            part = stack.pop()
            if type(part) is type(self):
                stack += part._given
            else:
                parts.append(part)
        self.__dict__["_given"] = tuple(parts[::-1])  # lets go of the chain that & and | built
        return self._given

    @property
    def needed(self) -> int:
        return 1

    @property
    def inputs(self) -> tuple[Scheme, ...]:  # type: ignore[override]
        return self.parts

    @property
    def threshold(self) -> int:  # type: ignore[override]
        return len(self.parts) - self.needed + 1

    def _with(self, parts: Sequence[Scheme]) -> Scheme:
        """A group of the same kind with other members."""
        return type(self)(parts)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.parts,)


def _take_index(scheme: Scheme) -> dict[str, Scheme]:
    """For each name, the block that owns it: the element, or the standby group that it is in."""
    if isinstance(scheme, Element):
        return {scheme.name: scheme}
    index: dict[str, Scheme] = scheme.__dict__.pop("_index", {})
    if index:
        return index
    for part in scheme._walk():
        if part.sequential:
            index.update(dict.fromkeys(part.elements, part))
        elif not part.parts:
            index[part.name] = part
    return index


def _enter(index: dict[str, Scheme], name: str, block: Scheme) -> None:
    other = index.setdefault(name, block)
    if other is block or other == block:
        return
    first, second = other.elements[name], block.elements[name]
    if first == second:
        raise InputError(f"Element {name!r} is in cold standby, so it cannot also work elsewhere.")
    laws_too = first.law is not None or second.law is not None
    unlike = "definitions" if laws_too else f"rates ({first.rate} and {second.rate})"
    raise InputError(
        f"Element {name!r} has two different {unlike}. A name used twice is one physical element:"
        " give a second unit a name of its own."
    )


class Series(Group):
    """Works while all of its parts do."""

    threshold = 1

    @property
    def needed(self) -> int:
        return len(self.parts)


class Parallel(Group):
    """Works while any of its parts does."""


class Voting(Group):
    """Works while at least `needed` of its parts do."""

    _needed: int

    def __init__(self, needed: int, parts: Iterable[Scheme]) -> None:
        super().__init__(parts)
        self.__dict__["_needed"] = needed
        states = len(self.parts) * min(needed, self.threshold)
        limits.check(states, limits.VOTING_STATES, "states in one voting group")

    @property
    def needed(self) -> int:
        return self._needed

    def _with(self, parts: Sequence[Scheme]) -> Scheme:
        return Voting(self.needed, parts)

    def __reduce__(self) -> tuple[Any, ...]:
        return Voting, (self.needed, self.parts)


class Standby(Group):
    """One unit runs. The next cannot fail while it waits, and takes over without fail."""

    sequential = True

    def __init__(self, parts: Iterable[Scheme]) -> None:
        super().__init__(parts)
        limits.check(len(self.parts), limits.STANDBY_UNITS, "units in cold standby")
        for unit in self.parts:
            chain = isinstance(unit, Series) and all(
                isinstance(part, Element) and part.law is None for part in unit.parts
            )
            if not chain and not isinstance(unit, Element):
                raise InputError(
                    "A unit in cold standby must be an element, or a series of elements with"
                    f" constant rates, and {unit} is neither."
                )
        if self._repeats:
            raise InputError("The units in cold standby cannot share an element.")
        if any(element.law is not None for element in self.elements.values()):
            limits.check(len(self.parts), limits.STANDBY_LAWS, "units in cold standby with a law")
        self.__dict__.update(name=f"\0{self}", _index=dict.fromkeys(self.elements, self))

    def _lifetimes(self) -> list[Law]:
        return [
            unit._lifetime()
            if isinstance(unit, Element)
            else laws.Exponential(sum(e._constant_rate() for e in unit.elements.values()))
            for unit in self.parts
        ]

    def _pair(self, t: Any) -> Pair:
        return laws.in_turn(self._lifetimes(), t)


def series(*parts: Scheme) -> Scheme:
    """Works while all parts do: a & b & c."""
    return Series(parts) if len(parts) != 1 else checked(parts)[0]


def parallel(*parts: Scheme) -> Scheme:
    """Works while any part does: a | b | c."""
    return Parallel(parts) if len(parts) != 1 else checked(parts)[0]


def standby(*units: Scheme) -> Scheme:
    """Cold standby: the units run one after another, and the switch never fails."""
    return Standby(units) if len(units) != 1 else checked(units)[0]


def at_least(k: int, *parts: Scheme | Iterable[Scheme]) -> Scheme:
    """Works while at least k parts do: at_least(2, a, b, c) or at_least(2, [a, b, c])."""
    members = checked(parts[0] if len(parts) == 1 and isinstance(parts[0], Iterable) else parts)
    k, n = whole(k, "In k of n, k"), len(members)
    if k > n:
        raise InputError(f"{k} of {n} is impossible: k cannot exceed the number of parts, {n}.")
    return series(*members) if k == n else parallel(*members) if k == 1 else Voting(k, members)


def checked(parts: Iterable[Any]) -> tuple[Scheme, ...]:
    members = tuple(parts)
    for part in members:
        if not isinstance(part, Scheme):
            raise InputError(f"Expected an element or a scheme, not {part!r:.60}.")
    if not members:
        raise InputError("A group needs at least one part.")
    return members


def rated(name: str | int, rate: float | Law) -> Element:
    """An element from an entry in a table of rates, which may hold a law instead."""
    if rate is None:
        raise InputError(f"The rate of element {str(name)!r} is missing.")
    return Element(name, law=rate) if hasattr(rate, "sf") else Element(name, rate)  # type: ignore[arg-type]


def unit_names(name: str, units: int, taken: Container[str]) -> list[str]:
    """Names for like units: Ka, Kb, …, passing over those taken."""
    limits.check(units, limits.BOXES, "units")
    letters = ("".join(s) for size in count(1) for s in product(ascii_lowercase, repeat=size))
    return list(islice((name + s for s in letters if name + s not in taken), units))

"""What a scheme is: an element, or a group of schemes of which so many must work.

`Block` and `Assembly` are the engine's. They store the parts, and keep large schemes quick.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import count, islice, product
from string import ascii_lowercase
from types import MappingProxyType
from typing import Any, NoReturn

import numpy as np

from aerorel import limits
from aerorel.base.quantities import fraction, non_negative, whole
from aerorel.engine import blocks
from aerorel.errors import InputError
from aerorel.scheme import (
    importance,
    laws,
    logic,
    measures,
    requirement,
    simulation,
    summary,
    views,
)
from aerorel.scheme.laws import Law
from aerorel.scheme.logic import checked, known_names

_set = object.__setattr__  # a scheme cannot be changed, so even its maker may not write self.x = …


class Scheme(blocks.Block):
    """A structural scheme: a logic diagram that says when a system works.

    Make one from elements with `&` for series and `|` for parallel, or read one with `parse`.
    `&` binds tighter. A scheme draws itself in a notebook, and never changes once it is made.

    Example:
        >>> from aerorel import Element
        >>> control, bottle = Element("K", rate=1e-4), Element("O", rate=2e-4)
        >>> fire = control & (bottle.named("O1") | bottle.named("O2"))
        >>> print(fire, list(fire.elements))
        K & (O1 | O2) ['K', 'O1', 'O2']
    """

    parts: tuple[Scheme, ...]

    # Each of these methods is written as a function, in the file that its line names.
    method_rate = measures.method_rate
    method_reliability = measures.method_reliability
    method_mtbf = measures.method_mtbf
    reliability = measures.reliability
    unreliability = measures.unreliability
    mtbf = measures.mtbf
    mttf = measures.mttf
    measures = summary.measures

    survives = logic.survives
    cut_sets = logic.cut_sets
    path_sets = logic.path_sets
    counterexample = logic.counterexample
    equivalent = logic.equivalent

    importance = importance.importance
    required_rate = requirement.required_rate
    simulate = simulation.simulate

    in_words = views.in_words
    equation = views.equation
    rate_equation = views.rate_equation
    derivation = views.derivation
    draw = views.draw

    @property
    def elements(self) -> Mapping[str, Element]:
        """The elements by name, in reading order."""
        return MappingProxyType(blocks.leaves(self))

    def __and__(self, other: Scheme) -> Scheme:
        return Series((self, other))

    def __or__(self, other: Scheme) -> Scheme:
        return Parallel((self, other))

    def replace(self, replacements: Mapping[Any, Scheme]) -> Scheme:
        """Put other schemes in the places of some elements.

        Args:
            replacements: The new scheme for each element's name.

        Returns:
            The changed copy.

        Example:
            >>> from aerorel import parse
            >>> parse("A & B").replace({"B": parse("C | D")})
            A & (C | D)
        """
        known_names(self, replacements)
        new = {str(name): checked([scheme])[0] for name, scheme in replacements.items()}
        return blocks.fold(self, lambda element: new.get(element.name, element), with_parts)

    def with_rates(self, rates: Mapping[Any, float | Law]) -> Scheme:
        """Give some elements other rates.

        Args:
            rates: The new rate per hour, or a lifetime law, for each element's name.

        Returns:
            The changed copy.

        Example:
            >>> from aerorel import parse
            >>> chain = parse("A & B", {"A": 0.01, "B": 0.04})
            >>> chain.with_rates({"B": 0}).method_mtbf(tau=1)
            100.0
        """
        return self.replace({name: rated(name, rate) for name, rate in rates.items()})

    def with_redundancy(self, name: str | int, units: int = 2, *, cold: bool = False) -> Scheme:
        """Put several like units in the place of one element.

        Args:
            name: The element's name. The units are named after it: Ka, Kb and so on.
            units: How many there are to be.
            cold: Whether they wait in cold standby. Otherwise they run in parallel.

        Returns:
            The changed copy.

        Example:
            >>> from aerorel import parse
            >>> parse("K & O").with_redundancy("K")
            (Ka | Kb) & O
        """
        (name,) = known_names(self, name)
        units = whole(units, "The number of units")
        if units == 1:
            return self
        copies = [self.elements[name].named(new) for new in unit_names(name, units, self.elements)]
        return self.replace({name: Standby(copies) if cold else Parallel(copies)})

    def __bool__(self) -> NoReturn:
        raise TypeError("Join schemes with & (series) and | (parallel), not with `and` and `or`.")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("A scheme cannot be changed. with_rates() gives a changed copy.")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scheme):
            return NotImplemented
        return str(self) == str(other) and self.elements == other.elements

    def __hash__(self) -> int:
        return hash(str(self))

    def __repr__(self) -> str:
        from aerorel.scheme.wording import written

        return written(self)

    def _repr_svg_(self) -> str | None:
        return self.draw().svg if blocks.boxes(self) <= limits.DRAWN_BOXES else None


class Element(Scheme):
    """One physical unit. Wherever its name appears in a scheme, it is the same unit.

    Give it one of `rate`, `law` and `reliability`. With none, it can be drawn but not evaluated.

    Args:
        name: What to call it, in any alphabet.
        rate: A constant failure rate λ, per hour.
        law: The law of its life in hours: a frozen `scipy.stats` distribution.
        reliability: A fixed probability of working, however long the flight.

    Example:
        >>> from aerorel import Element
        >>> pump = Element("pump", rate=0.01)
        >>> pump.name, pump.rate, round(pump.reliability(tau=2), 4)
        ('pump', 0.01, 0.9802)
    """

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
        if [rate is None, law is None, reliability is None].count(False) > 1:
            raise InputError(f"Give element {name!r} only one of rate, law and reliability.")
        if rate is not None:
            rate = non_negative(rate, f"The rate of element {name!r}")
        elif reliability is not None:
            p = fraction(reliability, f"The reliability of element {name!r}")
            law = laws.Fixed(p, 1 - p)
        elif law is not None:
            laws.check_law(name, law)
        _set(self, "name", name)
        _set(self, "rate", rate)
        _set(self, "law", law)

    def named(self, name: str | int) -> Element:
        """Another unit of the same type, which fails independently of this one.

        Args:
            name: What to call the new unit.

        Returns:
            An element with the same rate or law.

        Example:
            >>> from aerorel import Element
            >>> pump = Element("pump", rate=0.01)
            >>> pump.named("left") | pump.named("right")
            left | right
        """
        return Element(name, self.rate, law=self.law)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Element)
            and (self.name, self.rate) == (other.name, other.rate)
            and laws.identity(self.law) == laws.identity(other.law)
        )

    def __hash__(self) -> int:
        return hash(self.name)


class Group(blocks.Assembly, Scheme):  # type: ignore[override]
    """Schemes joined into one. It has them as `parts`, and works while `needed` of them do."""

    def __init__(self, parts: Iterable[Scheme]) -> None:
        blocks.Assembly.__init__(self, checked(parts))


class Series(Group):
    """A scheme that works while all of its parts do. Its `measures(tau)` says how well."""

    associative = True  # A & (B & C) is the same as A & B & C
    threshold = 1  # one failure is enough to fail it

    @property
    def needed(self) -> int:  # type: ignore[override]
        return len(self.parts)


class Parallel(Group):
    """A scheme that works while any of its parts does. Its `measures(tau)` says how well."""

    associative = True
    needed = 1


class Voting(Group):
    """A scheme that works while `needed` of its parts do. Its `measures(tau)` says how well."""

    def __init__(self, needed: int, parts: Iterable[Scheme]) -> None:
        super().__init__(parts)
        _set(self, "needed", needed)
        states = len(self.parts) * min(needed, self.threshold)
        limits.check(states, limits.VOTING_STATES, "states in one voting group")

    def __reduce__(self) -> tuple[Any, ...]:
        return Voting, (self.needed, self.parts)


class Standby(Group):
    """A scheme in cold standby: the next unit cannot fail while it waits, and always takes over."""

    sequential = True  # its parts run one after another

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
        if blocks.has_repeats(self):
            raise InputError("The units in cold standby cannot share an element.")
        if any(element.law is not None for element in self.elements.values()):
            limits.check(len(self.parts), limits.STANDBY_LAWS, "units in cold standby with a law")


def with_parts(group: Group, parts: Sequence[Scheme]) -> Scheme:
    """A group of the same kind with other members."""
    return Voting(group.needed, parts) if isinstance(group, Voting) else type(group)(parts)


def rated(name: str | int, rate: Any) -> Element:
    """An element from an entry in a table of rates, which may hold a law instead."""
    if rate is None:
        raise InputError(f"The rate of element {str(name)!r} is missing.")
    return Element(name, law=rate) if hasattr(rate, "sf") else Element(name, rate)


def unit_names(name: str, units: int, taken: Container[str]) -> list[str]:
    """Names for like units: Ka, Kb, …, Kz, Kaa, …, passing over those taken."""
    limits.check(units, limits.BOXES, "units")
    endings = (letters for size in count(1) for letters in product(ascii_lowercase, repeat=size))
    names = (name + "".join(letters) for letters in endings)
    return list(islice((new for new in names if new not in taken), units))

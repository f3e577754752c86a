"""What every structural scheme can do. `parts.py` has the kinds of scheme."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import numpy as np

from aerorel.base.quantities import hours, non_negative, whole
from aerorel.engine.logic import Logic
from aerorel.engine.modules import Gate, Node
from aerorel.engine.threshold import Pair
from aerorel.errors import InputError, suggestion
from aerorel.scheme import measures
from aerorel.scheme.laws import Law

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from aerorel.render.canvas import Drawing
    from aerorel.scheme.derivation import Derivation
    from aerorel.scheme.equations import Equation
    from aerorel.scheme.importance import Importance, Requirement
    from aerorel.scheme.parts import Element, Group
    from aerorel.scheme.simulation import Simulation

T = TypeVar("T")
_VALUES_AT_ONCE = 30_000_000  # elements times values of τ, to bound the memory
Names = Iterable[str | int] | str | int


class Scheme(Node):
    """An immutable logic diagram of "works" events. Time is in hours, rates are per hour."""

    parts: tuple[Scheme, ...]
    _boxes = 1
    _repeats = False
    _has_standby = False

    def __and__(self, other: Scheme) -> Scheme:
        return kinds.Series((self, other))

    def __or__(self, other: Scheme) -> Scheme:
        return kinds.Parallel((self, other))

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

    def __str__(self) -> str:
        from aerorel.scheme.notation import written

        return written(self)

    def __repr__(self) -> str:
        return str(self)

    def _repr_svg_(self) -> str | None:
        from aerorel.limits import DRAWN_BOXES

        return self.draw().svg if self._boxes <= DRAWN_BOXES else None

    # The seven measures. Each takes τ as a number or an array.

    def method_rate(self, tau: ArrayLike) -> Any:
        """λ_C by the method: the sum over minimal cut sets K of τ^(|K|−1)·Πλ."""
        return measures.method_rate(self, hours(tau))

    def method_reliability(self, tau: ArrayLike) -> Any:
        """1 − λ_C·τ. Below zero it has no meaning, and comes with a MethodWarning."""
        return measures.method_reliability(self, hours(tau))

    def method_mtbf(self, tau: ArrayLike) -> Any:
        """T = 1/λ_C."""
        return measures.method_mtbf(self, hours(tau))

    def reliability(self, tau: ArrayLike) -> Any:
        """The exact probability P of working throughout a flight."""
        return self._probabilities(hours(tau))[0]

    def unreliability(self, tau: ArrayLike) -> Any:
        """The exact probability Q of failing in a flight, with all its digits however small."""
        return self._probabilities(hours(tau))[1]

    def mtbf(self, tau: ArrayLike) -> Any:
        """The exact mean time between failures when everything is restored before each flight."""
        return measures.mtbf(self, hours(tau))

    def mttf(self) -> float:
        """The exact mean time to failure when nothing is ever restored."""
        return measures.mttf(self)

    def measures(self, tau: float) -> measures.Measures:
        """All seven measures for one flight time."""
        return measures.all_measures(self, _one(tau))

    # Logic

    @property
    def elements(self) -> Mapping[str, Element]:
        """The elements by name, in reading order."""
        return MappingProxyType(self._elements)

    def survives(self, failed: Names) -> bool:
        """Whether the system works with these elements failed."""
        down = self._known(failed)
        return self._fold(lambda e: e.name not in down, lambda g, works: sum(works) >= g.needed)

    def cut_sets(self) -> list[frozenset[str]]:
        """The minimal sets of elements whose failure fails the system, smallest first."""
        return self._logic.cut_sets()

    def path_sets(self) -> list[frozenset[str]]:
        """The minimal sets of elements whose working keeps the system working, smallest first."""
        dual: Node = self._fold(lambda e: e, lambda group, parts: Gate(group.needed, parts))
        return Logic(dual, repeats=self._repeats).cut_sets()

    def counterexample(self, other: Scheme) -> frozenset[str] | None:
        """A smallest set of failed elements that only one of two schemes survives, or None."""
        both = kinds.checked([self, other])
        if str(self) == str(other):
            return None
        differ = Gate(2, [Gate(1, both), Gate(2, both, negated=True)])
        return next(Logic(differ).ranked_cut_sets(), None)

    def equivalent(self, other: Scheme) -> bool:
        """Whether two schemes survive exactly the same sets of failed elements."""
        return self.counterexample(other) is None

    def in_words(self) -> str:
        """The scheme read aloud: "works if K works and (O1 or O2) works"."""
        from aerorel.scheme.notation import spoken

        return spoken(self)

    # Changed copies

    def replace(self, replacements: Mapping[Any, Scheme]) -> Scheme:
        """A copy with other schemes in the places of the named elements."""
        self._known(replacements)
        new = {str(name): kinds.series(scheme) for name, scheme in replacements.items()}
        return self._fold(lambda e: new.get(e.name, e), lambda group, parts: group._with(parts))

    def with_rates(self, rates: Mapping[Any, float | Law]) -> Scheme:
        """A copy with new rates, or lifetime laws, for the named elements."""
        return self.replace({name: kinds.rated(name, rate) for name, rate in rates.items()})

    def with_redundancy(self, name: str | int, units: int = 2, *, cold: bool = False) -> Scheme:
        """A copy with like units (Ka, Kb, …) for one element, in parallel or in cold standby."""
        (name,) = self._known(name)
        if (units := whole(units, "The number of units")) == 1:
            return self
        copies = [
            self.elements[name].named(n) for n in kinds.unit_names(name, units, self.elements)
        ]
        return self.replace({name: kinds.standby(*copies) if cold else kinds.parallel(*copies)})

    # Analysis

    def importance(self, tau: float) -> Importance:
        """Each element's share of λ_C, Birnbaum importance and gain if perfect; weakest first."""
        from aerorel.scheme.importance import importance

        return importance(self, _one(tau))

    def required_rate(self, name: str | int, tau: float, **target: float) -> Requirement:
        """The highest rate of one element that meets a target such as `method_mtbf=20`."""
        from aerorel.scheme.importance import required_rate

        (name,) = self._known(name)
        return required_rate(self, name, _one(tau), target)

    def equation(self) -> Equation:
        """The exact reliability equation, in the elements' probabilities."""
        from aerorel.scheme.equations import in_probabilities

        return in_probabilities(self)

    def rate_equation(self) -> Equation:
        """The method's equation for λ_C, in the elements' rates."""
        from aerorel.scheme.equations import in_rates

        return in_rates(self)

    def derivation(self) -> Derivation:
        """Both equations derived group by group, with a picture at each step."""
        from aerorel.scheme.derivation import derive

        return derive(self)

    def simulate(self, tau: float, flights: int = 100_000, *, seed: int = 0) -> Simulation:
        """Fly many flights with random lifetimes. The same seed gives the same result."""
        from aerorel.scheme.simulation import simulate

        return simulate(self, _one(tau), flights, seed)

    def draw(
        self,
        *,
        failed: Names = (),
        highlight: Names = (),
        notes: Mapping[str, str] | None = None,
        width: float = 640,
    ) -> Drawing:
        """A picture, with `notes` under the names. Chains longer than `width` points wrap."""
        from aerorel.scheme.drawing import draw_scheme

        return draw_scheme(self, self._known(failed), self._known(highlight), notes or {}, width)

    # For the rest of the library

    @cached_property
    def _elements(self) -> dict[str, Element]:
        return {part.name: part for part in self._walk() if isinstance(part, kinds.Element)}

    @cached_property
    def _logic(self) -> Logic:
        return Logic(self, repeats=self._repeats)

    @cached_property
    def _timed_logic(self) -> Logic:
        """The logic with each standby group as one leaf."""
        return Logic(self, timed=True, repeats=self._repeats)

    @cached_property
    def _turns(self) -> dict[str, int]:
        """For each element in cold standby, the turn of its unit: 1 for the one that starts."""
        groups = (part for part in self._walk() if part.sequential) if self._has_standby else ()
        return {n: turn for g in groups for turn, u in enumerate(g.parts, 1) for n in u.elements}

    def _probabilities(self, t: Any) -> Pair:
        if type(t) is float or (pieces := np.size(t) * self._boxes // _VALUES_AT_ONCE) < 1:
            return self._timed_logic.probabilities(lambda leaf: leaf._pair(t))
        parts = [self._probabilities(part) for part in np.array_split(np.ravel(t), pieces + 2)]
        p, q = np.concatenate(parts, axis=1).reshape(2, *np.shape(t))
        return p, q

    def _known(self, names: Names) -> frozenset[str]:
        known = frozenset(map(str, [names] if isinstance(names, str | int) else names))
        for name in sorted(known - self._elements.keys()):
            raise InputError(
                f"The scheme has no element {name!r}.{suggestion(name, self.elements)}"
            )
        return known

    def _walk(self) -> Iterator[Scheme]:
        """Every part in reading order, each group after its members. No recursion to overflow."""
        order, stack = [], [self]
        while stack:
            order.append(stack.pop())
            stack += order[-1].parts
        return reversed(order)

    def _fold(self, element: Callable[[Element], T], group: Callable[[Group, Sequence[T]], T]) -> T:
        """A value built from the elements up."""
        values: list[T] = []
        part: Any
        for part in self._walk():
            if count := len(part.parts):
                values[-count:] = [group(part, values[-count:])]
            else:
                values.append(element(part))
        return values[0]


def _one(tau: float) -> float:
    return non_negative(tau, "The flight time τ (tau)")


# Last, since the kinds of scheme build on the class above.
from aerorel.scheme import parts as kinds  # noqa: E402

"""Setting a structural scheme against the rig, on every single failure and every pair."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from aerorel.engine.blocks import fold
from aerorel.lab2.outcomes import gravity
from aerorel.lab2.rig.circuit import Bits
from aerorel.lab2.rig.propagation import at_least
from aerorel.lab2.rig.survey import CutSets, Flags, as_flags, in_different_parts, surveys
from aerorel.lab2.system import System
from aerorel.scheme.model import Element, Group, Scheme


class Comparison:
    """A scheme for one outcome must fail where the rig gives it, and work where it gives less.

    Where the rig gives a graver outcome, the scheme may do either: such a case has a scheme of its
    own. Nor is it asked about two modes of one part.
    """

    def __init__(
        self, system: System, outcome: str, scheme: Scheme, meanings: Mapping[str, Sequence[str]]
    ) -> None:
        self.modes = system._circuit.modes
        (self._survey,) = surveys(system._circuit, [frozenset(system.design)])
        self._outcome = outcome
        self._fails = _square(self.modes, scheme, meanings)
        self.cut_sets = CutSets.of(self._fails)
        present = np.array([name in system.failures for name in self.modes])
        self._asked = np.outer(present, present) & (self._survey.grades <= gravity(outcome))
        self._asked &= in_different_parts(self.modes) | np.eye(len(self.modes), dtype=bool)
        self._differs = self._asked & (self._fails != (self._survey.grades == gravity(outcome)))

    @property
    def agrees(self) -> bool:
        return not self._differs.any()

    @property
    def singles_agree(self) -> bool:
        return not self._differs.diagonal().any()

    def differences(self) -> list[tuple[tuple[str, ...], bool]]:
        """The least cases in which they differ, singles first, and whether the scheme fails."""
        singles, firsts, seconds = CutSets.of(self._differs)
        cases = [*zip(singles, singles, strict=True), *zip(firsts, seconds, strict=True)]
        return [
            (tuple(dict.fromkeys([self.modes[a], self.modes[b]])), bool(self._fails[a, b]))
            for a, b in cases
        ]

    @cached_property
    def has_singles(self) -> bool:
        return bool((self._survey.grades.diagonal() == gravity(self._outcome)).any())

    @property
    def share_of_pairs(self) -> float:
        """Of all the pairs that either of the two has, the share that both have."""
        own, true = self._pairs
        return len(own & true) / len(own | true) if own | true else 1.0

    @property
    def pairs_found(self) -> tuple[int, int]:
        """How many of the rig's pairs the scheme has, and how many there are."""
        own, true = self._pairs
        return len(own & true), len(true)

    @cached_property
    def _pairs(self) -> list[set[tuple[int, int]]]:
        sides = (self.cut_sets, self._survey.cut_sets(self._outcome))
        return [{pair for pair in side.pairs() if self._asked[pair]} for side in sides]


def _square(modes: Sequence[str], scheme: Scheme, meanings: Mapping[str, Sequence[str]]) -> Flags:
    """Whether the scheme fails with each two modes, and on the diagonal with each alone."""
    count, places = len(modes), {name: place for place, name in enumerate(modes)}
    first_row = (1 << count) - 1
    first_column = ((1 << count * count) - 1) // first_row

    def box(element: Element) -> Bits:
        fails = 0
        for mode in meanings[element.name]:
            fails |= first_row << places[mode] * count | first_column << places[mode]
        return fails

    def group(group: Group, members: Sequence[Bits]) -> Bits:
        return at_least(len(members) - group.needed + 1, members)

    return as_flags(fold(scheme, box, group), count * count).reshape(count, count)

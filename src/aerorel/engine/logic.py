"""The one evaluator of Boolean structure, under both schemes and fault trees."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from aerorel import limits
from aerorel.base.formatting import natural
from aerorel.engine.families import Family
from aerorel.engine.gates import Pair
from aerorel.engine.modules import Node, module_steps, tree_steps

Leaves = Callable[[Any], Any]  # gives a leaf's value
_IMPOSSIBLE = 1e6  # the cost of a zero weight: beyond any product of floats, yet finite


class Logic:
    """A structure of `Node`s, compiled into steps over independent modules.

    With `timed`, a sequential gate counts as a leaf. `repeats=False` promises that no leaf occurs
    twice and no gate is negated, which skips the search for modules.
    """

    def __init__(self, root: Node, *, timed: bool = False, repeats: bool = True) -> None:
        self._steps: list[Any] = (module_steps if repeats else tree_steps)(root, timed)

    def probabilities(self, pair: Leaves) -> Pair:
        """The exact P and Q, given each leaf's."""
        p, q = self._run(pair, "probabilities")[-1]
        # The smaller of the two holds the digits. Taking the other from it keeps both in [0, 1].
        if isinstance(q, float) or np.ndim(q) == 0:
            return (float(1 - q), float(q)) if q < p else (float(p), float(1 - p))
        return np.where(q < p, 1 - q, p), np.where(q < p, q, 1 - p)

    def birnbaum(self, pair: Leaves) -> dict[Any, float]:
        """For each leaf, the derivative of Q by the leaf's own Q."""
        return self._slopes(self._run(pair, "probabilities", keep=True), "birnbaum")

    def cut_sum(self, weight: Leaves) -> Any:
        """The sum over minimal cut sets of the product of their leaves' weights."""
        return self._run(weight, "cut_sum")[-1]

    def cut_slopes(self, weight: Leaves) -> dict[Any, float]:
        """For each leaf, the derivative of `cut_sum` by its weight."""
        return self._slopes(self._run(weight, "cut_sum", keep=True), "cut_slopes")

    def count_cut_sets(self) -> int:
        return int(self.cut_sum(lambda _: 1))

    def ranked_cut_sets(self, weight: Leaves = lambda _: 0.5) -> Iterator[frozenset[str]]:
        """Minimal cut sets one by one, the heaviest first; by default, the smallest first."""

        def family(leaf: Node) -> Family:
            value = weight(leaf)
            return Family(-math.log2(value) if value else _IMPOSSIBLE, leaf.name)

        sets = self.cut_sum(family)
        if isinstance(sets, Family):
            return iter(sets)
        return iter([frozenset()] if sets else [])  # it has failed from the start, or never fails

    def cut_sets(self) -> list[frozenset[str]]:
        """All minimal cut sets, by size and then by name."""
        limits.check(self.count_cut_sets(), limits.LISTED_SETS, "minimal sets to list")
        slopes = self.cut_slopes(lambda _: 1.0)  # the number of sets that hold each leaf
        limits.check(round(sum(slopes.values())), limits.LISTED_NAMES, "names in the minimal sets")
        names = sorted((leaf.name for leaf in slopes), key=natural)
        place = {name: index for index, name in enumerate(names)}
        return sorted(self.ranked_cut_sets(), key=lambda s: (len(s), sorted(place[n] for n in s)))

    def _run(self, leaf_value: Leaves, method: str, keep: bool = False) -> list[Any]:
        values: list[Any] = [None] * len(self._steps)
        for position, step in enumerate(self._steps):
            if type(step) is not tuple:
                values[position] = leaf_value(step)
                continue
            operator, taken = step
            values[position] = getattr(operator, method)([values[index] for index in taken])
            if not keep:  # each value is taken once, and arrays add up
                for index in taken:
                    values[index] = None
        return values

    def _slopes(self, values: list[Any], method: str) -> dict[Any, float]:
        """The chain rule, from the last step back to the leaves."""
        slopes = [1.0] * len(values)
        leaves = {}
        for position in reversed(range(len(values))):
            if type(step := self._steps[position]) is not tuple:
                leaves[step] = slopes[position]
            else:
                operator, taken = step
                local = getattr(operator, method)([values[index] for index in taken])
                for index, slope in zip(taken, local, strict=True):
                    slopes[index] = slopes[position] * slope
        return leaves

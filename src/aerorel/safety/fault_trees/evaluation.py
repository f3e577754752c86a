"""A fault tree on the evaluator that schemes use."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from aerorel.engine.gates import Pair
from aerorel.engine.logic import Logic
from aerorel.safety.fault_trees import priority
from aerorel.safety.fault_trees.gates import PriorityAnd, Spare
from aerorel.safety.fault_trees.graph import Graph, bottom_up
from aerorel.safety.fault_trees.reduction import Leaf, Sequential, reduced

_AT_ONCE = 256  # events forced in one pass, each in a column of its own


class Evaluation:
    """The figures of one tree, with the `settled` events taken as house events.

    A time `t` is a number, an array, or None for a tree that should need none.
    """

    def __init__(self, graph: Graph, settled: Mapping[str, bool] | None = None) -> None:
        self._graph = graph
        self.top = reduced(graph, settled or {})[-1]

    def probabilities(self, t: Any) -> Pair:
        if isinstance(self.top, bool):
            zero = 0.0 if t is None else 0 * t
            return (zero, zero + 1) if self.top else (zero + 1, zero)
        return self._timed_logic.probabilities(priority.pairs(self._sequential, t))

    def birnbaum(self, t: float | None) -> dict[str, float]:
        """For the events outside `ordered`, the derivative of Q by the event's probability."""
        if isinstance(self.top, bool):
            return {}
        slopes = self._timed_logic.birnbaum(priority.pairs(self._sequential, t))
        return {leaf.name: float(slope) for leaf, slope in slopes.items()}

    def forced(self, names: Iterable[str], occurred: bool, t: float | None) -> dict[str, float]:
        """For each of these events by itself, Q if it has occurred from the start, or cannot."""
        names = list(names)
        alone = {n for n in names if n in self.ordered or isinstance(self.top, bool)}
        risks = {n: Evaluation(self._graph, {n: occurred}).probabilities(t)[1] for n in alone}
        together = [name for name in names if name not in alone]
        for start in range(0, len(together), _AT_ONCE):
            risks |= self._columns(together[start : start + _AT_ONCE], occurred, t)
        return risks

    def count_cut_sets(self) -> int:
        return int(self.top) if isinstance(self.top, bool) else self._logic.count_cut_sets()

    def cut_sets(self) -> list[frozenset[str]]:
        if isinstance(self.top, bool):
            return [frozenset()] if self.top else []
        return self._logic.cut_sets()

    def ranked_cut_sets(self, weight: Callable[[str], float]) -> Iterator[frozenset[str]]:
        if isinstance(self.top, bool):
            return iter(self.cut_sets())
        return self._logic.ranked_cut_sets(lambda leaf: weight(leaf.name))

    @cached_property
    def ordered(self) -> frozenset[str]:
        """The events under a priority AND or in standby: it matters when they occur."""
        under = bottom_up(self, lambda node: self._sequential if node is self else node.inputs)
        return frozenset(node.name for node in under if isinstance(node, Leaf))

    @cached_property
    def _sequential(self) -> list[Sequential]:
        """The priority ANDs and standby gates, inner ones first."""
        any_ordered = any(isinstance(node, PriorityAnd | Spare) for node in self._graph.nodes)
        if isinstance(self.top, bool) or not any_ordered:
            return []
        return [node for node in bottom_up(self.top) if isinstance(node, Sequential)]

    @cached_property
    def _logic(self) -> Logic:
        assert not isinstance(self.top, bool)
        return Logic(self.top)

    @cached_property
    def _timed_logic(self) -> Logic:
        if isinstance(self.top, bool) or not self._sequential:
            return self._logic
        priority.check_exact(self.top, self._sequential)
        return Logic(self.top, timed=True)

    def _columns(self, names: list[str], occurred: bool, t: float | None) -> dict[str, float]:
        logic, usual = self._timed_logic, priority.pairs(self._sequential, t)
        column = {name: place for place, name in enumerate(names)}

        def pair(leaf: Any) -> Pair:
            both = np.broadcast_to(np.reshape(usual(leaf), (2, 1)), (2, len(names)))
            if leaf.name in column:
                both = both.copy()
                both[:, column[leaf.name]] = (0, 1) if occurred else (1, 0)
            return both[0], both[1]

        return dict(zip(names, logic.probabilities(pair)[1].tolist(), strict=True))

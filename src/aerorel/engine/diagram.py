"""Decision diagrams: the exact treatment of inputs that appear in more than one place."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from aerorel import limits
from aerorel.engine.gates import Pair
from aerorel.engine.managers import Nodes, at_least, check_size, exported, manager_of, walked

_SMALL = 300  # up to this many nodes a plain loop beats numpy's overhead
_CELLS = 4_000_000  # nodes times values of τ held at once


class Formula(NamedTuple):
    """A gate over earlier entries of a list that starts with the variables."""

    threshold: int
    negated: bool
    inputs: Sequence[int]


class Diagram:
    """A Boolean function of independent inputs, with the same methods as `Threshold`."""

    def __init__(self, variables: int, formulas: Sequence[Formula]) -> None:
        limits.check(variables, limits.DIAGRAM_VARIABLES, "elements tied together by repeats")
        self._variables = variables
        self._monotone = not any(formula.negated for formula in formulas)
        with manager_of("bdd", variables) as manager:
            functions = [manager.var(index) for index in range(variables)]
            for formula in formulas:
                gate = at_least(manager, formula.threshold, [functions[i] for i in formula.inputs])
                functions.append(~gate if formula.negated else gate)
            root = functions[-1]
            self._table: Any = exported(root) if root.node_count() > _SMALL else None
            if self._table is None:
                self._nodes = walked(root, manager.false(), manager.true())

    @cached_property
    def _nodes(self) -> Nodes:
        what = "decision-diagram nodes for cut sets or importance"
        limits.check(len(self._table), limits.ANALYSED_NODES, what)
        return self._table.tolist(), len(self._table) + 1

    def probabilities(self, inputs: Sequence[Pair]) -> Pair:
        shape = () if type(inputs[0][0]) is float else np.shape(inputs[0][0])
        if self._table is None:
            nodes, root = self._nodes
            one = np.ones(shape) if shape else 1.0
            p, q = _values(nodes, inputs, one, 0 * one), _values(nodes, inputs, 0 * one, one)
            return p[root], q[root]
        table: Any = np.array(inputs).reshape(len(inputs), 2, -1)
        step = max(1, _CELLS // len(self._table))
        parts = [
            self._by_level(table[..., at : at + step]) for at in range(0, table.shape[2], step)
        ]
        p, q = np.concatenate(parts or [np.empty((2, 0))], axis=1).reshape(2, *shape)
        return p, q

    def birnbaum(self, inputs: Sequence[Pair]) -> list[float]:
        nodes, root = self._nodes
        p, q = _values(nodes, inputs, 1.0, 0.0), _values(nodes, inputs, 0.0, 1.0)
        slopes = [0.0] * self._variables
        for (variable, high, low), chance in zip(nodes, _reach(nodes, root, inputs), strict=True):
            # The same difference either way: take it between the smaller numbers.
            slopes[variable] += chance * (q[high] - q[low] if q[low] < 0.5 else p[low] - p[high])
        return slopes

    def cut_sum(self, weights: Sequence[Any]) -> Any:
        nodes, root = self._cuts
        return _values(nodes, [(1, weight) for weight in weights], 0, 1)[root]

    def cut_slopes(self, weights: Sequence[float]) -> list[float]:
        nodes, root = self._cuts
        inputs = [(1.0, weight) for weight in weights]
        sums = _values(nodes, inputs, 0.0, 1.0)
        slopes = [0.0] * self._variables
        for (variable, high, _), above in zip(nodes, _reach(nodes, root, inputs), strict=True):
            slopes[variable] += above * sums[high]
        return slopes

    def _by_level(self, table: Any) -> Any:
        """P and Q for a large diagram, all nodes of one variable at a time."""
        values = np.zeros((len(self._table) + 2, 2, table.shape[2]))
        values[0, 0] = values[1, 1] = 1
        for variable, rows, high, low in self._levels:
            p, q = table[variable]
            values[rows] = q * values[high] + p * values[low]
        return values[-1].copy()

    @cached_property
    def _levels(self) -> list[tuple[int, Any, Any, Any]]:
        variable, high, low = self._table.T
        order = np.argsort(-variable, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(variable[order])) + 1)
        return [(variable[rows[0]], rows + 2, high[rows], low[rows]) for rows in groups]

    @cached_property
    def _cuts(self) -> Nodes:
        """The minimal cut sets as a zero-suppressed diagram: each path to "yes" is one set."""
        nodes, root = self._nodes if self._monotone else self._upward_closure()
        with manager_of("zbdd", self._variables) as manager:
            sets = [manager.empty(), manager.base()]
            for variable, high, low in nodes:
                # A set needs the variable only if it is no cut set without it.
                needing = sets[low].imp_strict(sets[high])  # high minus low
                sets.append(manager.singleton(variable).make_node(needing, sets[low]))
                check_size(manager)
            return walked(sets[root], sets[0], sets[1])

    def _upward_closure(self) -> Nodes:
        """The function that is true once some subset of the failed inputs makes this one true."""
        nodes, root = self._nodes
        with manager_of("bdd", self._variables) as manager:
            closed = [manager.false(), manager.true()]
            for variable, high, low in nodes:
                closed.append(manager.var(variable) & closed[high] | closed[low])
                check_size(manager)
            return walked(closed[root], closed[0], closed[1])


def _values(nodes: Sequence[Sequence[int]], inputs: Sequence[Pair], no: Any, yes: Any) -> Any:
    """Every row's value, from the terminals up."""
    values = [no, yes]
    for variable, high, low in nodes:
        p, q = inputs[variable]
        values.append(q * values[high] + p * values[low])
    return values


def _reach(nodes: Sequence[Sequence[int]], root: int, inputs: Sequence[Pair]) -> list[float]:
    """For each node, the weight of all paths from the root to it."""
    reach = [0.0] * (len(nodes) + 2)
    reach[root] = 1.0
    for row in range(len(nodes) + 1, 1, -1):
        variable, high, low = nodes[row - 2]
        p, q = inputs[variable]
        reach[high] += q * reach[row]
        reach[low] += p * reach[row]
    return reach[2:]

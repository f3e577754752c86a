"""A fault tree reduced to what the evaluator takes: threshold gates, and no constants."""

from collections.abc import Mapping, Sequence
from itertools import dropwhile
from typing import Any

from aerorel.engine.modules import Gate, Node
from aerorel.safety.fault_trees import gates
from aerorel.safety.fault_trees.events import BasicEvent, HouseEvent
from aerorel.safety.fault_trees.graph import Graph
from aerorel.safety.fault_trees.structure import FaultTree

Reduced = Node | bool  # True has occurred from the start, and False never does


class Leaf(Node):
    def __init__(self, event: BasicEvent) -> None:
        self.name, self.event = event.name, event


class Negation(Gate):
    def __init__(self, threshold: int, inputs: Sequence[Node], source: gates.Gate) -> None:
        super().__init__(threshold, inputs, negated=True)
        self.source = source


class Sequential(Node):
    """A gate that cut sets take as an AND, and whose probability is found apart, like a leaf's."""

    sequential = True

    def __init__(self, inputs: Sequence[Node], source: gates.Gate, number: int) -> None:
        self.inputs, self.threshold, self.source = inputs, len(inputs), source
        self.name = f"\0{number}"


class InTurn(Sequential):
    """Cold standby."""


class InOrder(Sequential):
    """That the inputs of a priority AND came in order, given that they all came.

    The gate is the AND of its inputs and of this leaf. So the rest of the tree may use the same
    inputs, and is still exact.
    """


def reduced(graph: Graph, settled: Mapping[str, bool]) -> list[Reduced]:
    """Each node of the graph, with the `settled` events taken as house events."""
    made: dict[Any, Node] = {}

    def in_sequence(gate: gates.Gate, inputs: Sequence[Reduced]) -> Reduced:
        if isinstance(gate, gates.Spare):
            coming: list[Any] = [unit for unit in inputs if unit is not True]
        else:  # an input that holds from the start is in order only if it stands first
            coming = list(dropwhile(lambda event: event is True, inputs))
        if any(isinstance(event, bool) for event in coming):
            return False
        if len(coming) < 2:
            return coming[0] if coming else True
        if (key := (type(gate), *coming)) not in made:
            if isinstance(gate, gates.Spare):
                made[key] = InTurn(coming, gate, len(made))
            else:
                made[key] = Gate(len(coming) + 1, [*coming, InOrder(coming, gate, len(made))])
        return made[key]

    def reduce(node: FaultTree, inputs: Sequence[Reduced]) -> Reduced:
        if node.name in settled:
            return settled[node.name]
        if isinstance(node, BasicEvent):
            return Leaf(node)
        if isinstance(node, HouseEvent):
            return node.occurred
        assert isinstance(node, gates.Gate)
        if isinstance(node, gates.PriorityAnd | gates.Spare):
            return in_sequence(node, inputs)
        if isinstance(node, gates.Xor):
            return _at_least(2, [_at_least(1, inputs), _at_least(2, inputs, negated_by=node)])
        negated_by = node if isinstance(node, gates.Not) else None
        return _at_least(gates.threshold(node), inputs, negated_by)

    return graph.fold(reduce)


def _at_least(k: int, inputs: Sequence[Reduced], negated_by: gates.Gate | None = None) -> Reduced:
    open_ = [event for event in inputs if not isinstance(event, bool)]
    k -= sum(event is True for event in inputs)
    if not 0 < k <= len(open_):  # the constants have decided it
        return k <= 0 if negated_by is None else k > 0
    if negated_by is not None:
        return Negation(k, open_, negated_by)
    return open_[0] if len(open_) == 1 else Gate(k, open_)

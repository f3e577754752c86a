"""When each gate of a fault tree occurs, if certain events do. None of this needs a probability."""

from collections.abc import Sequence, Set
from math import inf

from aerorel.safety.fault_trees.events import HouseEvent
from aerorel.safety.fault_trees.gates import Gate, Not, PriorityAnd, Xor, threshold
from aerorel.safety.fault_trees.structure import FaultTree, graph_of, known_events
from aerorel.scheme.logic import Names


def moments(tree: FaultTree, events: Names) -> list[float]:
    """For each node of the graph: 0 from the start, n with the n-th event, or inf for never."""
    turns: dict[str, float] = {}
    for turn, name in enumerate(known_events(tree, events), 1):
        turns.setdefault(name, 1 if isinstance(events, Set) else turn)

    def moment(node: FaultTree, inputs: Sequence[float]) -> float:
        if isinstance(node, HouseEvent) and node.occurred:
            return 0
        if not isinstance(node, Gate):
            return turns.get(node.name, inf)
        if isinstance(node, PriorityAnd):
            return inputs[-1] if list(inputs) == sorted(inputs) else inf
        if isinstance(node, Xor):
            return min(inputs) if max(inputs) == inf else inf
        if isinstance(node, Not):
            return 0 if inputs[0] == inf else inf
        return sorted(inputs)[threshold(node) - 1]

    return graph_of(tree).fold(moment)

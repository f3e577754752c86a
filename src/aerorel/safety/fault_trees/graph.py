"""A fault tree laid flat. Branches may be shared, so walking it as a tree could take for ever."""

from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from math import inf
from typing import Any, TypeVar

from aerorel import limits
from aerorel.errors import InputError
from aerorel.safety.fault_trees.events import BasicEvent, HouseEvent
from aerorel.safety.fault_trees.gates import Gate, Not, PriorityAnd, Voting, Xor, threshold
from aerorel.safety.fault_trees.structure import FaultTree, graph_of, known_events
from aerorel.scheme.laws import identity
from aerorel.scheme.logic import Names

T = TypeVar("T")


def bottom_up(root: T, inputs_of: Callable[[Any], Iterable[T]] = lambda n: n.inputs) -> list[T]:
    """Every node once, from left to right, each after its inputs."""
    order, seen = [], {id(root)}
    path = [(root, iter(inputs_of(root)))]
    while path:
        for node in path[-1][1]:
            if id(node) not in seen:
                seen.add(id(node))
                path.append((node, iter(inputs_of(node))))
                break
        else:
            order.append(path.pop()[0])
    return order


class Graph:
    """The distinct events and gates of a tree, each after its inputs, so the top comes last."""

    def __init__(self, top: FaultTree) -> None:
        self.nodes: list[FaultTree] = []
        self.inputs: list[tuple[int, ...]] = []  # of each node, as places in `nodes`
        self.places: dict[str, int] = {}  # of the nodes that have names
        unnamed: dict[Hashable, int] = {}
        place_of: dict[int, int] = {}
        for node in bottom_up(top):
            inputs = tuple(place_of[id(child)] for child in node.inputs)
            new = len(self.nodes)
            if node.name:
                place = self.places.setdefault(node.name, new)
            else:
                place = unnamed.setdefault((_meaning(node), node.label, inputs), new)
            if place == new:
                self.nodes.append(node)
                self.inputs.append(inputs)
            elif (_meaning(self.nodes[place]), self.inputs[place]) != (_meaning(node), inputs):
                raise InputError(
                    f"The name {node.name!r} is given to two different events. A name used twice is"
                    " one event: give the other a name of its own."
                )
            place_of[id(node)] = place
        limits.check(len(self.nodes), limits.TREE_NODES, "gates and events in one fault tree")

    def fold(self, value: Callable[[Any, Sequence[T]], T]) -> list[T]:
        """A value for each node, made from the node and the values of its inputs."""
        values: list[T] = []
        for node, inputs in zip(self.nodes, self.inputs, strict=True):
            values.append(value(node, [values[place] for place in inputs]))
        return values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graph) and self._contents() == other._contents()

    def _contents(self) -> object:
        return self.inputs, [(node.name, node.label, _meaning(node)) for node in self.nodes]


def _meaning(node: FaultTree) -> object:
    """All that matters to the result, apart from the node's inputs."""
    if isinstance(node, BasicEvent):
        return type(node), node.probability, node.rate, identity(node.law)
    if isinstance(node, HouseEvent):
        return HouseEvent, node.occurred
    return (Voting, threshold(node)) if isinstance(node, Voting) else type(node)


def moments(tree: FaultTree, events: Names) -> list[float]:
    """When each node of the graph occurs if these events do, which needs no probability.

    It is 0 for from the start, n for with the n-th event, and inf for never.
    """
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

"""Voting gates that SCRAM would get wrong, spelt out in AND and OR.

SCRAM 0.16.2 miscounts a vote once its simplifications have made two inputs the same event: for
"2 of A, B, C, (A or C)" it finds the cut sets A and B, where they are A and C.
"""

from collections import Counter
from collections.abc import Sequence

from aerorel import limits
from aerorel.safety.fault_trees.events import BasicEvent
from aerorel.safety.fault_trees.gates import And, Or, Voting, threshold, with_inputs
from aerorel.safety.fault_trees.graph import Graph
from aerorel.safety.fault_trees.structure import FaultTree, graph_of


def without_tied_votes(tree: FaultTree) -> FaultTree:
    graph = graph_of(tree)
    tied = {id(graph.nodes[place]) for place in _tied(graph)}

    def copy(node: FaultTree, inputs: Sequence[FaultTree]) -> FaultTree:
        if isinstance(node, Voting) and id(node) in tied:
            return _spelt_out(node, inputs)
        return with_inputs(node, inputs)

    return graph.fold(copy)[-1] if tied else tree


def _tied(graph: Graph) -> list[int]:
    """The votes in which two inputs could turn out the same."""
    uses = Counter(place for inputs in graph.inputs for place in inputs)
    private: list[bool] = []  # by place: nothing in it is used twice, so no other event equals it
    tied, added = [], 0
    for place, (node, inputs) in enumerate(zip(graph.nodes, graph.inputs, strict=True)):
        own = all(private[i] for i in inputs) if inputs else isinstance(node, BasicEvent)
        private.append(own and uses[place] == 1)
        if isinstance(node, Voting) and 1 < (k := threshold(node)) < len(inputs):
            unmarked = [i for i in inputs if not any(private[j] for j in (i, *graph.inputs[i]))]
            open_ = len(unmarked) > 1 and any(graph.inputs[i] for i in unmarked)
            if open_ or len(set(inputs)) < len(inputs):
                tied.append(place)
                added += 2 * k * (len(inputs) - k + 1)
    limits.check(added, limits.TREE_NODES, "gates needed to write the votes on shared events")
    return tied


def _spelt_out(vote: Voting, inputs: Sequence[FaultTree]) -> FaultTree:
    k = threshold(vote)
    at_least: dict[int, FaultTree] = {}  # so many of the inputs seen so far
    for seen, event in enumerate(inputs, 1):
        for count in range(min(seen, k), max(0, k - len(inputs) + seen - 1), -1):
            with_it = And(at_least[count - 1], event) if count > 1 else event
            at_least[count] = Or(at_least[count], with_it) if count < seen else with_it
    return Or(at_least[k].inputs, name=vote.name, label=vote.label)

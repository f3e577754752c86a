"""From a scheme to a fault tree and back: two views of one logic, by success and by failure."""

from collections.abc import Sequence

from aerorel import limits
from aerorel.engine.blocks import fold
from aerorel.engine.modules import Node
from aerorel.errors import InputError
from aerorel.safety.fault_trees import gates
from aerorel.safety.fault_trees.events import BasicEvent, CommonCause, CommonEvent, element_of
from aerorel.safety.fault_trees.graph import bottom_up
from aerorel.safety.fault_trees.reduction import InOrder, InTurn, Leaf, Negation
from aerorel.safety.fault_trees.structure import FaultTree, evaluation_of
from aerorel.scheme import building, model
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Scheme

_GATES = {model.Series: gates.Or, model.Parallel: gates.And, model.Standby: gates.Spare}


def tree_of(scheme: Scheme, name: str = "", label: str = "") -> FaultTree:
    def event(element: model.Element) -> FaultTree:
        kind = CommonEvent if isinstance(element, CommonCause) else BasicEvent
        return kind(element.name, rate=element.rate, law=element.law)

    def gate(group: model.Group, inputs: Sequence[FaultTree]) -> FaultTree:
        called = {"name": name, "label": label} if group is scheme else {}
        if isinstance(group, model.Voting):
            return gates.Voting(group.threshold, inputs, **called)
        return _GATES[type(group)](inputs, **called)

    tree = fold(checked([scheme])[0], event, gate)
    return gates.Or(tree, name=name, label=label) if not tree.inputs and (name or label) else tree


def as_tree(model: FaultTree | Scheme) -> FaultTree:
    if not isinstance(model, FaultTree | Scheme):
        raise InputError(f"Expected a scheme or a fault tree, not {model!r:.60}.")
    return tree_of(model) if isinstance(model, Scheme) else model


def scheme_of(tree: FaultTree) -> Scheme:
    top = evaluation_of(tree).top
    if isinstance(top, bool):
        fate = "certain" if top else "impossible"
        raise InputError(f"The house events make the top event {fate}, and no scheme shows that.")
    nodes = bottom_up(top)
    boxes: dict[Node, int] = {}
    for node in nodes:
        if isinstance(node, Negation | InOrder):
            raise InputError(
                f"There is no scheme for {gates.described(node.source)}: in a scheme no failure"
                " ever helps, and the order of failures does not matter."
            )
        # A scheme has no transfer symbol, so a shared branch is drawn out wherever it is used.
        boxes[node] = sum(boxes[event] for event in node.inputs) or 1
        limits.check(boxes[node], limits.BOXES, "elements in the scheme of this tree")
    schemes: dict[Node, Scheme] = {}
    for node in nodes:
        members = [schemes[event] for event in node.inputs]
        if isinstance(node, Leaf):
            schemes[node] = element_of(node.event)
        elif isinstance(node, InTurn):
            schemes[node] = building.standby(*members)
        else:
            schemes[node] = building.at_least(len(members) - node.threshold + 1, members)
    return schemes[top]

"""The gates to which the order of failures matters: priority AND, and cold standby."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import accumulate
from math import prod
from typing import Any, NoReturn

import numpy as np

from aerorel import limits
from aerorel.engine.gates import Pair
from aerorel.engine.logic import Leaves, Logic
from aerorel.engine.modules import Node
from aerorel.errors import InputError
from aerorel.safety.fault_trees import stieltjes
from aerorel.safety.fault_trees.events import element_of, event_probabilities
from aerorel.safety.fault_trees.gates import described
from aerorel.safety.fault_trees.graph import bottom_up
from aerorel.safety.fault_trees.reduction import InOrder, InTurn, Leaf, Negation, Sequential
from aerorel.scheme import laws


def check_exact(top: Node, gates: Sequence[Sequential]) -> None:
    """Refuse a tree unless the inputs of each of these gates fail at independent times."""

    def causes(node: Node) -> Sequence[Node]:
        return () if isinstance(node, InOrder) else node.inputs

    uses = Counter(cause for node in bottom_up(top, causes) for cause in causes(node))
    ordered: set[Node] = set()
    for gate in gates:
        branches = [bottom_up(event, causes) for event in gate.inputs]
        under = Counter(node for branch in branches for node in branch)
        if isinstance(gate, InOrder):
            count = sum(len(n.inputs) for n in [gate, *under] if isinstance(n, InOrder))
            limits.check(count, limits.PRIORITY_INPUTS, "inputs to a priority AND and those in it")
            for node in under:
                _check_timed(gate, node)
        if shared := [node for node, count in under.items() if count > 1]:
            common = _named(shared[0])
            _refuse(gate, f"its inputs share {common}, so their times are not independent")
        inside = Counter(cause for node in under for cause in causes(node))
        for event in gate.inputs:
            if event in ordered:
                _refuse(gate, f"it shares {_named(event)} with another such gate")
            ordered.add(event)
            # The rest of the tree may use a priority AND's input, but not a unit in standby.
            inside[event] = uses[event] if isinstance(gate, InOrder) else 1
        if shared := [node for node in under if uses[node] > inside[node]]:
            _refuse(gate, f"one of its inputs shares {_named(shared[0])} with the rest of the tree")


def _check_timed(gate: InOrder, node: Node) -> None:
    if isinstance(node, Negation):
        _refuse(gate, f"{described(node.source)} can stop holding, so it has no time of failure")
    if isinstance(node, Leaf) and getattr(element_of(node.event).law, "per_flight", False):
        _refuse(
            gate,
            f"event {node.name!r} has a probability for the flight and no time law, so nothing"
            " says when it occurs. Give it a rate or a lifetime law",
        )


def _named(node: Node) -> str:
    return f"the event {bottom_up(node)[0].name!r}"


def _refuse(gate: Sequential, reason: str) -> NoReturn:
    raise InputError(f"There is no exact result for {described(gate.source)}: {reason}.")


def pairs(gates: Sequence[Sequential], t: Any) -> Leaves:
    """P and Q at `t` for any leaf of a tree whose sequential gates these are, inner ones first."""
    chances: dict[Node, Any] = {}
    for gate in reversed(gates):
        if t is None:
            raise InputError(f"Give the flight time τ (tau): {described(gate.source)} needs it.")
        if isinstance(gate, InOrder) and gate not in chances:
            chances |= _chances(gate, t)
    return _leaves(t, chances)


def _leaves(t: Any, chances: Mapping[Node, Any]) -> Leaves:
    def pair(leaf: Any) -> Pair:
        if isinstance(leaf, Leaf):
            return event_probabilities(leaf.event, t)
        if isinstance(leaf, InOrder):
            return 1 - chances[leaf], chances[leaf]
        return laws.in_turn([_life(leaf, unit) for unit in leaf.inputs], t)

    return pair


def _life(gate: InTurn, unit: Node) -> laws.Law:
    if isinstance(unit, Leaf):
        return laws.life_law(element_of(unit.event))
    if (rate := _constant_rate(unit)) is None:
        _refuse(gate, "each unit must be one event, or an OR of events with constant rates")
    return laws.Exponential(rate)


def _constant_rate(event: Node) -> float | None:
    """The rate of an event that occurs with the first of several that have constant rates."""
    nodes = bottom_up(event)
    rates: list[Any] = [node.event.rate for node in nodes if isinstance(node, Leaf)]
    if None in rates or any(node.threshold > 1 or node.negated for node in nodes):
        return None
    return float(sum(rates))


def _chances(gate: InOrder, t: Any) -> dict[Node, Any]:
    """For this gate and those under it: the chance of the right order, given all inputs by `t`."""
    rates: list[Any] = [_constant_rate(event) for event in gate.inputs]
    if None not in rates:
        everything = prod(laws.Exponential(rate).cdf(t) for rate in rates)
        return {gate: _share(_race(rates, t), everything)}
    logics = {
        inner: [Logic(event, timed=True) for event in inner.inputs]
        for inner in bottom_up(gate)
        if isinstance(inner, InOrder)
    }

    def integrate(mesh: stieltjes.Mesh) -> dict[Node, Any]:
        chances: dict[Node, Any] = {}
        for inner, inputs in logics.items():
            events = [logic.probabilities(_leaves(mesh.times, chances)) for logic in inputs]
            so_far = events[0][1]
            for event in events[1:]:
                so_far = mesh.integral(so_far, event)
            chances[inner] = _share(so_far, prod(q for _, q in events))
        return {inner: mesh.at_ends(chance) for inner, chance in chances.items()}

    mesh = stieltjes.Mesh(t)
    with suppress(stieltjes.TooRough):
        while True:
            found = integrate(mesh)
            if not mesh.refine():
                return found
    _refuse(gate, "two inputs can occur at the very same moment, or their laws are too rough")


def _race(rates: Sequence[float], t: Any) -> Any:
    """Q for constant rates: each input in turn must be the first of those that are left.

    Who wins a race of exponentials is independent of how long it takes, so the waits add up as
    the lives of units in cold standby do. Unlike the textbook's difference, this loses no digits.
    """
    if not all(rates):
        return 0 * t
    left = list(accumulate(reversed(rates)))[::-1]
    order = prod(rate / total for rate, total in zip(rates, left, strict=True))
    return order * laws.in_turn([laws.Exponential(total) for total in left], t)[1]


def _share(part: Any, whole: Any) -> Any:
    return np.minimum(part, whole) / np.where(whole > 0, whole, 1)

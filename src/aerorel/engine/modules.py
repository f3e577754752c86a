"""Splits a structure into modules: parts that share no leaf with the rest.

A module of independent inputs has a closed form. Only what repeats tie together needs a
decision diagram, and the smaller those are, the better. Modules are found from the dates of one
depth-first walk, after Dutuit and Rauzy.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from aerorel.engine.gates import Threshold, threshold_gate

if TYPE_CHECKING:
    from aerorel.engine.diagram import Diagram

_WIDEST = 64


class Node:
    """A gate that fails when at least `threshold` of its inputs have, or a leaf with a name."""

    name = ""
    inputs: Sequence[Node] = ()
    threshold = 1
    negated = False  # fails exactly when the plain gate would not
    sequential = False  # the order of failures matters: it has its own time law, and a name


class Gate(Node):
    def __init__(self, threshold: int, inputs: Sequence[Node], *, negated: bool = False) -> None:
        self.threshold, self.inputs, self.negated = threshold, inputs, negated


# A leaf, or an operator with the positions of the earlier steps that it takes.
Step = Node | tuple["Threshold | Diagram", Sequence[int]]


def tree_steps(root: Node, timed: bool) -> list[Step]:
    """The steps for a structure known to repeat nothing: every gate is a module."""
    steps: list[Step] = []  # from the root down and then reversed, so positions count from the end
    stack: list[tuple[Node, list[int]]] = [(root, [])]
    while stack:
        node, siblings = stack.pop()
        siblings.append(~len(steps))
        inputs = node.inputs
        if not inputs or (timed and node.sequential):
            steps.append(node)
            continue
        threshold = node.threshold
        if len(inputs) > _WIDEST and threshold in (1, len(inputs)):
            # In batches, few arrays are held at once, and rounding errors add up more slowly.
            size = max(_WIDEST, len(inputs) // _WIDEST + 1)
            batches = [inputs[at : at + size] for at in range(0, len(inputs), size)]
            inputs = [Gate(min(threshold, len(batch)), batch) for batch in batches]
            threshold = min(threshold, len(inputs))
        taken: list[int] = []
        steps.append((threshold_gate(threshold), taken))
        for child in inputs:
            stack.append((child, taken))
    return steps[::-1]


@dataclass(eq=False, slots=True)
class _Term:
    """A finished step, or a gate still waiting for the module that will contain it."""

    first: int  # the earliest and latest dates at which the walk met anything in it
    last: int
    step: int | None = None
    threshold: int = 1
    negated: bool = False
    inputs: Sequence[_Term] = ()
    shared: bool = False
    failed_when_new: bool = False  # only negation can make it so


def module_steps(root: Node, timed: bool) -> list[Step]:
    """The steps for any structure. Leaves of one name are one leaf."""

    def inputs_of(node: Node) -> Sequence[Node]:
        return () if timed and node.sequential else node.inputs

    def key(node: Node) -> Hashable:
        return id(node) if inputs_of(node) else node.name

    entered: dict[Hashable, int] = {}
    met: dict[Hashable, int] = {}
    finished: list[tuple[Node, int]] = []
    stack = [(root, False)]
    date = 0
    while stack:
        node, leaving = stack.pop()
        date += 1
        met[key(node)] = date
        if leaving:
            finished.append((node, date))
        elif entered.setdefault(key(node), date) == date:
            stack.append((node, True))
            stack += [(child, False) for child in reversed(inputs_of(node))]

    steps: list[Step] = []
    terms: dict[Hashable, _Term] = {}
    for node, left in finished:
        start, end = entered[key(node)], met[key(node)]
        if inputs := [terms[key(child)] for child in inputs_of(node)]:
            term = _gate(node.threshold, node.negated, inputs)
            if len(inputs) > 2 and node.threshold in (1, len(inputs)):
                term = _regrouped(term, start, left, steps)
            if start < term.first and term.last < left:
                _close(term, steps)
        else:
            steps.append(node)
            term = _Term(start, end, len(steps) - 1)
        term.first, term.last = min(start, term.first), max(end, term.last)
        term.shared = end > left
        terms[key(node)] = term
    if terms[key(root)].step is None:
        steps.append(_diagram(terms[key(root)]))
    return steps


def _gate(threshold: int, negated: bool, inputs: Sequence[_Term]) -> _Term:
    first, last = min(term.first for term in inputs), max(term.last for term in inputs)
    failed = (sum(term.failed_when_new for term in inputs) >= threshold) != negated
    return _Term(first, last, None, threshold, negated, inputs, failed_when_new=failed)


def _private(term: _Term) -> bool:
    return term.step is not None and not term.shared


def _regrouped(gate: _Term, start: int, end: int, steps: list[Step]) -> _Term:
    """A series or parallel gate, with each independent group of its inputs made a module."""

    def like_gate(inputs: Sequence[_Term], negated: bool = False) -> _Term:
        return _gate(1 if gate.threshold == 1 else len(inputs), negated, inputs)

    clusters: list[list[_Term]] = []
    reach = 0
    for term in sorted((t for t in gate.inputs if not _private(t)), key=lambda term: term.first):
        if term.first > reach:
            clusters.append([])
        clusters[-1].append(term)
        reach = max(reach, term.last)
    independent = [term for term in gate.inputs if _private(term)]
    if len(clusters) + bool(independent) == 1:
        return gate
    tied: set[_Term] = set()
    for cluster in clusters:
        group = like_gate(cluster)
        if start < group.first and group.last < end and _close(group, steps):
            independent.append(group)
        else:
            tied.update(cluster)
    if len(independent) > 1 and tied:
        independent = [like_gate(independent)]
        _close(independent[0], steps)
    return like_gate([term for term in gate.inputs if term in tied] + independent, gate.negated)


def _close(module: _Term, steps: list[Step]) -> bool:
    """Give a module its own step, unless it starts out failed: then cut sets would not compose."""
    if module.failed_when_new:
        return False
    if not module.negated and all(map(_private, module.inputs)):
        steps.append((threshold_gate(module.threshold), [term.step or 0 for term in module.inputs]))
    else:
        steps.append(_diagram(module))
    module.step = len(steps) - 1
    return True


def _diagram(module: _Term) -> Step:
    """One decision diagram for all of a module's waiting gates, variables in depth-first order."""
    from aerorel.engine.diagram import Diagram, Formula

    variables: list[_Term] = []
    gates: list[_Term] = []
    seen: set[_Term] = set()
    stack = [(module, False)]
    while stack:
        term, leaving = stack.pop()
        if leaving:
            gates.append(term)
        elif term not in seen:
            seen.add(term)
            if term.step is None:
                _merge_like_gates(term)
                # A gate's own variables go on top, or each level would rebuild those below it.
                inputs = sorted(term.inputs, key=lambda child: child.step is None)
                stack += [(term, True), *((child, False) for child in reversed(inputs))]
            else:
                variables.append(term)
    index = {term: position for position, term in enumerate(variables + gates)}
    formulas = [Formula(g.threshold, g.negated, [index[t] for t in g.inputs]) for g in gates]
    return Diagram(len(variables), formulas), [term.step or 0 for term in variables]


def _merge_like_gates(gate: _Term) -> None:
    """Open up an OR within an OR, and an AND within an AND, unless something else uses it too."""
    is_or = gate.threshold == 1
    if not is_or and gate.threshold != len(gate.inputs):
        return
    merged, stack = [], list(gate.inputs)
    while stack:
        term = stack.pop()
        alike = term.threshold == (1 if is_or else len(term.inputs))
        if alike and term.step is None and not term.shared and not term.negated:
            stack += term.inputs
        else:
            merged.append(term)
    gate.inputs, gate.threshold = merged[::-1], 1 if is_or else len(merged)

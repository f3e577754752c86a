"""What real redundancy suffers from: tests that miss failures, and causes that strike all units."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import count
from typing import TypeVar

from aerorel import limits
from aerorel.base.formatting import listing, number
from aerorel.base.quantities import fraction, whole
from aerorel.engine.blocks import boxes
from aerorel.errors import InputError
from aerorel.safety.built_in_test import BuiltInTest, missed_share
from aerorel.safety.fault_trees import gates
from aerorel.safety.fault_trees.conversion import as_tree
from aerorel.safety.fault_trees.events import BasicEvent, CommonEvent
from aerorel.safety.fault_trees.structure import FaultTree, graph_of, known_events, listed
from aerorel.scheme.building import at_least
from aerorel.scheme.logic import Names, checked, known_names
from aerorel.scheme.model import Scheme, Series, unit_names

Model = TypeVar("Model", Scheme, FaultTree)
_COUNTING = gates.And, gates.Or, gates.Voting, gates.Inhibit


def redundant(
    unit: Scheme, copies: int = 2, *, needed: int = 1, beta: float = 0, x: float = 0
) -> Scheme:
    """The scheme of several like units, with an imperfect test and a common cause if wanted.

    Args:
        unit: An element, or a chain of elements in series.
        copies: How many such units there are. They are named after it: Ka, Kb and so on.
        needed: How many must work. With 1 they are in parallel, and otherwise they vote.
        beta: The probability β that a unit's built-in test misses its failure.
        x: The share of a unit's rate that fails all the copies together.

    Returns:
        The scheme. With an `x`, it has one more element, named "common".

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety import redundant
        >>> pair = redundant(Element("VOR", rate=1e-6), copies=2, x=0.2)
        >>> pair
        (VORa | VORb) & common
        >>> print(f"{pair.unreliability(tau=5):.1e}")  # x·λτ, far above (λτ)²
        1.0e-06
    """
    (unit,) = checked([unit])
    copies = whole(copies, "The number of copies")
    limits.check(copies * boxes(unit), limits.BOXES, "elements in one scheme")
    taken = set(unit.elements)
    names = {}
    for name in unit.elements:
        names[name] = unit_names(name, copies, taken)
        taken.update(names[name])
    chains = [
        unit.replace({name: e.named(names[name][copy]) for name, e in unit.elements.items()})
        for copy in range(copies)
    ]
    scheme = at_least(needed, chains)
    if missed_share(beta):
        scheme = with_built_in_test(scheme, beta)
    in_series = unit.parts if isinstance(unit, Series) else [unit]
    if _common_share(x) and any(part.parts for part in in_series):
        raise InputError(f"With a common cause a unit must be an element or a chain, not {unit}.")
    return with_common_cause(scheme, x, [list(c.elements) for c in chains]) if x else scheme


def with_built_in_test(model: Model, beta: float, units: Names | None = None) -> Model:
    """Give units the law `BuiltInTest`: a test before each flight that may miss their failure.

    Args:
        model: A scheme or a fault tree.
        beta: The probability β that the test passes a failed unit.
        units: The names of the tested units. By default they are all that have rates.

    Returns:
        The changed copy, of the same kind as the model.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety import with_built_in_test
        >>> pair = parse("A | B", {"A": 1e-5, "B": 1e-5})
        >>> tested = with_built_in_test(pair, beta=0.5)  # doubles each unit's Q
        >>> round(tested.unreliability(tau=2) / pair.unreliability(tau=2), 2)
        4.0
    """
    beta, tree = missed_share(beta), as_tree(model)
    if units is None:
        units = [name for name, event in tree.events.items() if _is_rated_unit(event)]
        if not units:
            raise InputError("A built-in test needs units with constant rates, and there are none.")
    rates = {name: _rate(tree, name, "A built-in test") for name in _units(model, units)}
    return model.with_rates({n: BuiltInTest(r, beta) if beta else r for n, r in rates.items()})


def with_common_cause(
    model: Model, x: float, units: Iterable[Names], *, name: str | None = None
) -> Model:
    """Let one cause, such as a fire in their bay, fail several like units together.

    The units must all have the same rate λ. Each keeps (1 − x)λ, and the cause appears as one more
    element or event, of rate xλ.

    Args:
        model: A scheme or a fault tree.
        x: The share of each unit's rate that is due to the cause.
        units: The units that it strikes. Each is a name, or a list of the names in one chain.
        name: What to call the cause. By default it is "common".

    Returns:
        The changed copy, of the same kind as the model.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety import with_common_cause
        >>> rates = {"A1": 1e-4, "B1": 3e-4, "A2": 1e-4, "B2": 3e-4}
        >>> channels = parse("A1 & B1 | A2 & B2", rates)
        >>> shared = with_common_cause(channels, 0.1, [["A1", "B1"], ["A2", "B2"]], name="bay")
        >>> print(shared, f"{shared.elements['bay'].rate:g}")  # a tenth of one chain's rate
        (A1 & B1 | A2 & B2) & bay 4e-05
    """
    x, tree = _common_share(x), as_tree(model)
    chains = [_units(model, unit) for unit in ([units] if isinstance(units, str) else units)]
    members = [member for chain in chains for member in chain]
    if not chains or not all(chains) or len(set(members)) < len(members):
        raise InputError("Name the units of a common cause, each of them once.")
    rates = {member: _rate(tree, member, "A common cause") for member in members}
    totals = [math.fsum(rates[member] for member in chain) for chain in chains]
    if not math.isclose(min(totals), max(totals), rel_tol=1e-9):
        raise InputError(
            "A common cause takes the same share x of every unit's rate, so the units must be"
            f" alike. These have the rates {listing(map(number, sorted(set(totals))[:5]))}."
        )
    if name is None:
        numbered = (f"common{n}" for n in count(2) if f"common{n}" not in tree)
        name = next(numbered) if "common" in tree else "common"
    elif name in tree:
        raise InputError(f"The name {name!r} is taken. Give the common cause another.")
    if not x:
        return model

    def lessened(member: str) -> float | BuiltInTest:
        law, rate = tree.events[member].law, (1 - x) * rates[member]
        return BuiltInTest(rate, law.beta) if isinstance(law, BuiltInTest) else rate

    cause = CommonEvent(name, rate=x * totals[0])
    tree = _struck(tree.with_rates({m: lessened(m) for m in members}), set(members), cause)
    return tree.to_scheme() if isinstance(model, Scheme) else tree


def _struck(tree: FaultTree, units: set[str], cause: BasicEvent) -> FaultTree:
    """The tree in which the cause fails the units too.

    Each unit could become "it, or the cause". Joining the cause as high up as it surely reaches
    means the same, and gives the usual picture: one element in series with the redundant group.
    """

    def joined(event: FaultTree) -> FaultTree:
        if isinstance(event, gates.Or) and not (event.name or event.label):
            return gates.Or(*event.inputs, cause)
        return gates.Or(event, cause)

    def step(node: FaultTree, inputs: Sequence[tuple[FaultTree, bool]]) -> tuple[FaultTree, bool]:
        """The node, and whether the cause brings it about and has yet to be joined to it."""
        if not inputs:
            return node, node.name in units
        if isinstance(node, _COUNTING) and sum(due for _, due in inputs) >= gates.threshold(node):
            return gates.with_inputs(node, [event for event, _ in inputs]), True
        if isinstance(node, gates.Spare) and any(due for _, due in inputs):
            raise InputError(
                "A unit in cold standby cannot fail while it waits, so it can have no common cause"
                " with others. Put an element for the cause in series with the group."
            )
        return gates.with_inputs(node, [joined(e) if due else e for e, due in inputs]), False

    top, due = graph_of(tree).fold(step)[-1]
    if not due or not isinstance(top, gates.Gate):
        return joined(top) if due else top
    whole_tree = joined(gates.changed(top, name="", label=""))
    return gates.Or(whole_tree.inputs, name=top.name, label=top.label)


def _common_share(x: object) -> float:
    return fraction(x, "The share x of failures with a common cause")


def _units(model: Scheme | FaultTree, names: Names) -> list[str]:
    given = listed(names)
    if isinstance(model, Scheme):
        known_names(model, given)
        return given
    return known_events(model, given)


def _is_rated_unit(event: BasicEvent) -> bool:
    rated = event.rate is not None or isinstance(event.law, BuiltInTest)
    return rated and not isinstance(event, CommonEvent)


def _rate(tree: FaultTree, name: str, what: str) -> float:
    event = tree.events.get(name)
    if event is not None and isinstance(event.law, BuiltInTest):
        return event.law.rate
    if event is None or event.rate is None:
        raise InputError(f"{what} needs a constant rate, and {name!r} has none.")
    return event.rate

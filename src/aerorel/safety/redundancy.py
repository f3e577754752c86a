"""What real redundancy suffers from: tests that miss failures, and causes that strike all units."""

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
from aerorel.safety.fault_trees.structure import FaultTree
from aerorel.scheme.building import at_least
from aerorel.scheme.logic import Names, checked, known_names
from aerorel.scheme.model import Scheme, Series, unit_names

Model = TypeVar("Model", Scheme, FaultTree)
_COUNTING = gates.And, gates.Or, gates.Voting, gates.Inhibit


def redundant(
    unit: Scheme, copies: int = 2, *, needed: int = 1, beta: float = 0, x: float = 0
) -> Scheme:
    """Like units, or like chains of units, of which `needed` must work.

    Each unit's built-in test misses a failure with probability `beta`, and a share `x` of its rate
    fails all the copies together.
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
    if _common_share(x) and not all(not part.parts for part in _in_series(unit)):
        raise InputError(f"With a common cause a unit must be an element or a chain, not {unit}.")
    return with_common_cause(scheme, x, [list(c.elements) for c in chains]) if x else scheme


def with_built_in_test(model: Model, beta: float, units: Names | None = None) -> Model:
    """A copy in which a test before each flight misses a unit's failure with probability `beta`.

    By default that holds for every unit that has a rate.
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
    """A copy in which a share `x` of each unit's rate fails all the `units` together.

    A unit is a name, or a list of the names in one chain. All units must have the same rate λ. Each
    keeps (1 − x)λ, and the cause appears as one more element or event, of rate xλ.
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
        name = next(n for i in count(1) if (n := f"common{i if i > 1 else ''}") not in tree)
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
        if isinstance(node, _COUNTING) and sum(due for _, due in inputs) >= node.threshold:
            return node._with([event for event, _ in inputs]), True
        if isinstance(node, gates.Spare) and any(due for _, due in inputs):
            raise InputError(
                "A unit in cold standby cannot fail while it waits, so it can have no common cause"
                " with others. Put an element for the cause in series with the group."
            )
        return node._with([joined(event) if due else event for event, due in inputs]), False

    top, due = tree._graph.fold(step)[-1]
    if not due or not isinstance(top, gates.Gate):
        return joined(top) if due else top
    whole_tree = joined(top._changed(name="", label=""))
    return gates.Or(whole_tree.inputs, name=top.name, label=top.label)


def _in_series(unit: Scheme) -> Sequence[Scheme]:
    return unit.parts if isinstance(unit, Series) else [unit]


def _common_share(x: object) -> float:
    return fraction(x, "The share x of failures with a common cause")


def _units(model: Scheme | FaultTree, names: Names) -> list[str]:
    listed = [names] if isinstance(names, str | int) else list(names)
    if isinstance(model, Scheme):
        known_names(model, listed)
    else:
        model._known(listed)
    return list(map(str, listed))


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

"""The master minimum equipment list (MMEL): which units may be inoperative at dispatch."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from aerorel.base.formatting import Table, number
from aerorel.base.quantities import positive
from aerorel.base.shown import RowsByName
from aerorel.errors import InputError, suggestion
from aerorel.safety.fault_trees.conversion import as_tree
from aerorel.safety.fault_trees.events import CommonEvent, UndevelopedEvent
from aerorel.safety.fault_trees.gates import Inhibit
from aerorel.safety.fault_trees.structure import FaultTree
from aerorel.scheme.logic import Names
from aerorel.scheme.model import Scheme

Model = FaultTree | Scheme
Limit = float | str  # per flight hour, or a class of situation such as "major"


@dataclass(frozen=True)
class Dispatch:
    """A flight that starts with something inoperative."""

    risks: Mapping[str, float]  # of each failure condition, per flight hour
    exceeded: tuple[str, ...]  # the conditions that are then over their limits

    @property
    def go(self) -> bool:
        return not self.exceeded


class Mmel(RowsByName[Dispatch]):
    """For each unit by name, the dispatch with it failed. Shows as a go/no-go table."""

    def __init__(
        self, rows: Mapping[str, Dispatch], full_up: Dispatch, limits: Mapping[str, float]
    ) -> None:
        super().__init__(rows)
        self.full_up = full_up
        """The dispatch with everything working."""
        self.limits = dict(limits)
        """Of each failure condition, per flight hour."""

    @property
    def allowed(self) -> tuple[str, ...]:
        """The units that may be inoperative, one at a time."""
        return tuple(name for name, dispatch in self.items() if dispatch.go)

    def _table(self) -> Table:
        def row(name: str, dispatch: Dispatch) -> list[str]:
            risks = [
                f"{number(risk, 3)} {'✗' if condition in dispatch.exceeded else '✓'}"
                for condition, risk in dispatch.risks.items()
            ]
            return [name, *risks, "go" if dispatch.go else "NO-GO"]

        header = [f"{name} (≤ {number(limit, 3)})" for name, limit in self.limits.items()]
        rows = [row("nothing", self.full_up), *(row(*item) for item in self.items())]
        return Table(["Inoperative", *header, "Dispatch"], rows, "Risks are per flight hour.")


def mmel(
    conditions: Model | Mapping[str, Model | tuple[Model, Limit]],
    tau: float,
    limit: Limit | None = None,
    *,
    units: Names | Mapping[str, Names] | None = None,
) -> Mmel:
    """For each unit, the risk Q/τ of every failure condition if the flight starts with it failed.

    Give one tree or scheme and its `limit`, or several by name, each as (model, limit). `units`
    chooses the rows, and as a mapping can put several events in one: {"both": ["A", "B"]}.
    """
    tau = positive(tau, "The flight time τ (tau)")
    trees, limits = _conditions(conditions, limit)
    items = _items(trees, units)
    usual = {name: tree.unreliability(tau) for name, tree in trees.items()}
    risks: dict[str, dict[str, float]] = {item: {} for item in items}
    for condition, tree in trees.items():
        failed = {item: [e for e in events if e in tree.events] for item, events in items.items()}
        singles = {events[0] for events in failed.values() if len(events) == 1}
        alone = tree._evaluation.forced(singles, True, tau)
        for item, events in failed.items():
            if len(events) > 1:
                risks[item][condition] = tree.given(dict.fromkeys(events, True)).unreliability(tau)
            else:
                risks[item][condition] = alone[events[0]] if events else usual[condition]

    def dispatch(per_flight: Mapping[str, float]) -> Dispatch:
        hourly = {condition: q / tau for condition, q in per_flight.items()}
        # A risk that is at its limit must not be pushed over by rounding.
        return Dispatch(hourly, tuple(c for c in hourly if hourly[c] > limits[c] * (1 + 1e-12)))

    return Mmel({item: dispatch(risks[item]) for item in items}, dispatch(usual), limits)


def _conditions(given: Any, limit: Limit | None) -> tuple[dict[str, FaultTree], dict[str, float]]:
    if not isinstance(given, Mapping):
        tree = as_tree(given)
        given = {tree.label or tree.name or "Risk": tree}
    if not given:
        raise InputError("An MMEL needs at least one failure condition.")
    trees, limits = {}, {}
    for name, entry in given.items():
        model, own = (
            entry if isinstance(entry, tuple | list) and len(entry) == 2 else (entry, limit)
        )
        trees[name] = as_tree(model)
        if own is None:
            raise InputError(
                f'{name!r} needs a limit: a risk per flight hour, or a class such as "major".'
            )
        if isinstance(own, str):
            from aerorel.safety.airworthiness.situations import limits_with, situation_named

            own = limits_with(None)[situation_named(own)]
        limits[name] = positive(own, f"The limit of {name!r}")
    return trees, limits


def _items(trees: Mapping[str, FaultTree], units: Any) -> dict[str, list[str]]:
    """The events that each row takes as failed."""
    events = {name: event for tree in trees.values() for name, event in tree.events.items()}
    if units is None:  # weather, say, or a common cause, is nothing that can be inoperative
        gates = (node for tree in trees.values() for node in tree._graph.nodes)
        conditions = {gate.inputs[1].name for gate in gates if isinstance(gate, Inhibit)}
        units = [
            name
            for name, event in events.items()
            if name not in conditions and not isinstance(event, UndevelopedEvent | CommonEvent)
        ]

    def listed(names: Names) -> list[str]:
        return list(map(str, [names] if isinstance(names, str | int) else names))

    named = units if isinstance(units, Mapping) else {name: name for name in listed(units)}
    items = {str(item): listed(names) for item, names in named.items()}
    for name in (name for names in items.values() for name in names if name not in events):
        raise InputError(f"No failure condition has a unit {name!r}.{suggestion(name, events)}")
    return items

"""The master minimum equipment list (MMEL): which units may be inoperative at dispatch."""

from __future__ import annotations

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
from aerorel.safety.fault_trees.structure import FaultTree, evaluation_of, graph_of, listed
from aerorel.safety.situations import LIMITS, exceeds, situation_named
from aerorel.scheme.logic import Names
from aerorel.scheme.model import Scheme

Model = FaultTree | Scheme
Limit = float | str  # per flight hour, or a class of situation such as "major"


@dataclass(frozen=True)
class Dispatch:
    """A flight that starts with something inoperative, as `mmel` gives it for each unit.

    Attributes:
        risks: Q/τ per flight hour, for each failure condition by name.
        exceeded: The names of the conditions that are then over their limits.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety import mmel
        >>> power = parse("G1 | G2 | APU", {"G1": 1e-4, "G2": 1e-4, "APU": 1e-3})
        >>> flight = mmel({"No power": (power, 1e-7)}, tau=2)["G1"]
        >>> f"{flight.risks['No power']:.0e}", flight.exceeded  # 0.0002·0.002 in 2 hours
        ('2e-07', ('No power',))
    """

    risks: Mapping[str, float]
    exceeded: tuple[str, ...]

    @property
    def go(self) -> bool:
        """Whether the flight may leave: no condition is over its limit."""
        return not self.exceeded


class Mmel(RowsByName[Dispatch]):
    """Each unit's `Dispatch` by name, as `mmel` gives them. A notebook shows a go/no-go table.

    Attributes:
        full_up: The `Dispatch` with nothing inoperative.
        limits: The limit per flight hour of each failure condition, by name.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety import mmel
        >>> power = parse("G1 | G2 | APU", {"G1": 1e-4, "G2": 1e-4, "APU": 1e-3})
        >>> table = mmel(power, tau=2, limit="hazardous")
        >>> table.full_up.go, table["G1"].go, table.allowed
        (True, False, ('APU',))
    """

    def __init__(
        self, rows: Mapping[str, Dispatch], full_up: Dispatch, limits: Mapping[str, float]
    ) -> None:
        super().__init__(rows)
        self.full_up, self.limits = full_up, dict(limits)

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
    """A master minimum equipment list (MMEL): which units a flight may leave without.

    For each unit, it finds the risk Q/τ of every failure condition if the flight starts with that
    unit failed, and compares the risk with the condition's limit.

    Args:
        conditions: One scheme or fault tree. Or several by name, each as (model, limit).
        tau: The flight time in hours.
        limit: For a model without one of its own: a risk per flight hour, or one of the classes
            "minor", "major", "hazardous" and "catastrophic".
        units: The names of the units to list, if not all. A mapping can put several events in
            one row, as in {"both": ["A", "B"]}.

    Returns:
        An `Mmel`, which shows as a table.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety import mmel
        >>> power = parse("G1 | G2 | APU", {"G1": 1e-4, "G2": 1e-4, "APU": 1e-3})
        >>> mmel({"No power": (power, "hazardous")}, tau=2)
        Inoperative  No power (≤ 1·10⁻⁷)  Dispatch
        nothing      4·10⁻¹¹ ✓            go
        G1           2·10⁻⁷ ✗             NO-GO
        G2           2·10⁻⁷ ✗             NO-GO
        APU          2·10⁻⁸ ✓             go
        Risks are per flight hour.
    """
    tau = positive(tau, "The flight time τ (tau)")
    trees, limits = _conditions(conditions, limit)
    items = _items(trees, units)
    usual = {name: tree.unreliability(tau) for name, tree in trees.items()}
    risks: dict[str, dict[str, float]] = {item: {} for item in items}
    for condition, tree in trees.items():
        failed = {item: [e for e in events if e in tree.events] for item, events in items.items()}
        singles = {events[0] for events in failed.values() if len(events) == 1}
        alone = evaluation_of(tree).forced(singles, True, tau)
        for item, events in failed.items():
            if len(events) > 1:
                risks[item][condition] = tree.given(dict.fromkeys(events, True)).unreliability(tau)
            else:
                risks[item][condition] = alone[events[0]] if events else usual[condition]

    def dispatch(per_flight: Mapping[str, float]) -> Dispatch:
        hourly = {condition: q / tau for condition, q in per_flight.items()}
        return Dispatch(hourly, tuple(c for c in hourly if exceeds(hourly[c], limits[c])))

    return Mmel({item: dispatch(risks[item]) for item in items}, dispatch(usual), limits)


def _conditions(given: Any, limit: Limit | None) -> tuple[dict[str, FaultTree], dict[str, float]]:
    if not isinstance(given, Mapping):
        tree = as_tree(given)
        given = {tree.label or tree.name or "Risk": tree}
    if not given:
        raise InputError("An MMEL needs at least one failure condition.")
    trees, limits = {}, {}
    for name, entry in given.items():
        has_limit = isinstance(entry, tuple | list) and len(entry) == 2
        model, own = entry if has_limit else (entry, limit)
        trees[name] = as_tree(model)
        if own is None:
            raise InputError(
                f'{name!r} needs a limit: a risk per flight hour, or a class such as "major".'
            )
        if isinstance(own, str):
            own = LIMITS[situation_named(own)]
        limits[name] = positive(own, f"The limit of {name!r}")
    return trees, limits


def _items(trees: Mapping[str, FaultTree], units: Any) -> dict[str, list[str]]:
    """The events that each row takes as failed."""
    events = {name: event for tree in trees.values() for name, event in tree.events.items()}
    if units is None:  # only equipment can be inoperative: not the weather, nor a common cause
        gates = (node for tree in trees.values() for node in graph_of(tree).nodes)
        conditions = {gate.inputs[1].name for gate in gates if isinstance(gate, Inhibit)}
        units = [
            name
            for name, event in events.items()
            if name not in conditions and not isinstance(event, UndevelopedEvent | CommonEvent)
        ]
    named = units if isinstance(units, Mapping) else {name: name for name in listed(units)}
    items = {str(item): listed(names) for item, names in named.items()}
    if unknown := [name for names in items.values() for name in names if name not in events]:
        advice = suggestion(unknown[0], events)
        raise InputError(f"No failure condition has a unit {unknown[0]!r}.{advice}")
    return items

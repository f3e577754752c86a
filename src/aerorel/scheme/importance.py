"""Which element matters most."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from aerorel.base.formatting import Table, number, percent
from aerorel.base.quantities import one_flight, positive
from aerorel.base.shown import RowsByName
from aerorel.engine.blocks import cut_set_weight, logic_of
from aerorel.scheme.laws import constant_rate, in_turn, life_law
from aerorel.scheme.rules import unit_probabilities

if TYPE_CHECKING:
    from aerorel.scheme.model import Scheme


@dataclass(frozen=True)
class Contribution:
    """What one element means to the system, as `Scheme.importance` gives it.

    The method's figures, `share` and `gain`, are NaN unless all rates are constant.

    Attributes:
        share: The part of λ_C that comes from the cut sets which hold the element.
        birnbaum: The exact P with the element perfect, less the P with it failed.
        gain: How many times the method's T grows if the element is perfect.
        exact_gain: How many times the exact Q falls if the element is perfect.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)", {"K": 1e-4, "O1": 2e-4, "O2": 2e-4})
        >>> round(fire.importance(tau=2)["K"].gain)
        1251
    """

    share: float
    birnbaum: float
    gain: float
    exact_gain: float


class Importance(RowsByName[Contribution]):
    """Each element's `Contribution` by its name, as `Scheme.importance` gives it.

    The weakest link comes first. A notebook shows it as a table.

    Attributes:
        weakest: The name of the weakest link, or several names if they tie.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)", {"K": 1e-4, "O1": 2e-4, "O2": 2e-4})
        >>> fire.importance(tau=2).weakest
        ('K',)
    """

    def __init__(self, rows: Mapping[str, Contribution]) -> None:
        def weakness(name: str) -> float:
            row = rows[name]
            return float(f"{row.exact_gain if math.isnan(row.share) else row.share:.12g}")

        super().__init__({name: rows[name] for name in sorted(rows, key=weakness, reverse=True)})
        worst = max(map(weakness, rows))
        self.weakest = tuple(name for name in self if weakness(name) == worst)

    def _table(self) -> Table:
        if math.isnan(self[self.weakest[0]].share):
            rows = [[n, c.birnbaum, f"×{number(c.exact_gain, 3)}"] for n, c in self.items()]
            return Table(["Element", "Birnbaum", "Q falls if perfect"], rows)
        rows = [[n, percent(c.share), c.birnbaum, f"×{number(c.gain, 3)}"] for n, c in self.items()]
        note = ""
        if sum(row.share for row in self.values()) > 1.001:
            note = "A cut set counts for each of its elements, so the shares add up to over 100 %."
        return Table(["Element", "Share of λ_C", "Birnbaum", "T if perfect"], rows, note)


def importance(scheme: Scheme, tau: float) -> Importance:
    """How much each element matters to the system.

    Args:
        tau: The flight time in hours.

    Returns:
        An `Importance`: a row for each element, the weakest link first.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)", {"K": 1e-4, "O1": 2e-4, "O2": 2e-4})
        >>> {name: round(row.share, 4) for name, row in fire.importance(tau=2).items()}
        {'K': 0.9992, 'O1': 0.0008, 'O2': 0.0008}
    """
    tau = positive(one_flight(tau), "For importance, the flight time τ")
    birnbaum, exact_part = _exact_parts(scheme, tau)
    q = scheme.unreliability(tau)
    constant = all(element.rate is not None for element in scheme.elements.values())
    method_part = _method_parts(scheme, tau) if constant else {}
    total = _method_q(scheme, tau) if constant else math.nan
    vital = _vital(scheme)

    def gain(
        name: str, whole: float, part: float, measure: Callable[[Scheme, float], float]
    ) -> float:
        rest = whole - part
        if name in vital:
            rest = 0.0
        elif rest < 1e-3 * whole:  # the difference has lost digits
            rest = measure(scheme.with_rates({name: 0}), tau)
        if not rest:
            return math.inf if whole else 1.0
        return whole / rest

    rows = {}
    for name in scheme.elements:
        part = method_part.get(name, math.nan)
        rows[name] = Contribution(
            share=min(part / total, 1.0) if total else 0.0,
            birnbaum=birnbaum[name],
            gain=gain(name, total, part, _method_q) if constant else math.nan,
            exact_gain=gain(name, q, exact_part[name], _exact_q),
        )
    return Importance(rows)


def _method_q(scheme: Scheme, tau: float) -> float:
    return scheme.method_rate(tau) * tau


def _exact_q(scheme: Scheme, tau: float) -> float:
    return scheme.unreliability(tau)


def _vital(scheme: Scheme) -> set[str]:
    """Elements in every cut set: while one is perfect, the system cannot fail."""
    slopes = logic_of(scheme).birnbaum(lambda _: (0.0, 1.0))
    return {element.name for element, slope in slopes.items() if slope}


def _method_parts(scheme: Scheme, tau: float) -> dict[str, float]:
    """The terms of λ_C·τ that hold each element's rate."""
    weight = cut_set_weight(scheme, constant_rate, tau)
    return {e.name: weight(e) * slope for e, slope in logic_of(scheme).cut_slopes(weight).items()}


def _exact_parts(scheme: Scheme, tau: float) -> tuple[dict[str, float], dict[str, float]]:
    """Each element's Birnbaum importance, and the part of Q that goes if it is perfect."""
    birnbaum, parts = {}, {}
    slopes = logic_of(scheme, timed=True).birnbaum(lambda leaf: unit_probabilities(leaf, tau))
    for leaf, slope in slopes.items():
        _, q = unit_probabilities(leaf, tau)
        if not leaf.sequential:
            birnbaum[leaf.name], parts[leaf.name] = float(slope), float(slope * q)
            continue
        lives = [life_law(unit) for unit in leaf.parts]
        for turn, unit in enumerate(leaf.parts):
            _, without = in_turn(lives[:turn] + lives[turn + 1 :], tau)
            for name in unit.elements:
                perfect = leaf.with_rates({name: 0}).unreliability(tau)
                birnbaum[name] = float(slope * (without - perfect))
                parts[name] = float(slope * (q - perfect))
    return birnbaum, parts

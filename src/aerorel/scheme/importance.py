"""Which element matters most, and how good one must be to meet a target."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from aerorel.base.formatting import Table, number, percent, probability
from aerorel.base.quantities import fraction, positive
from aerorel.base.shown import RowsByName
from aerorel.errors import InputError
from aerorel.scheme import laws, measures
from aerorel.scheme.parts import Standby
from aerorel.scheme.structure import Scheme


@dataclass(frozen=True)
class Contribution:
    """What one element means to the system. The method's figures are NaN without constant rates."""

    share: float  # of λ_C, carried by the cut sets that hold the element
    birnbaum: float  # exact P with the element perfect, less P with it failed
    gain: float  # how many times the method's T grows if the element is perfect
    exact_gain: float  # how many times the exact Q falls


class Importance(RowsByName[Contribution]):
    """Each element's contribution by name, the weakest link first."""

    def __init__(self, rows: Mapping[str, Contribution]) -> None:
        def weakness(name: str) -> float:
            row = rows[name]
            return float(f"{row.exact_gain if math.isnan(row.share) else row.share:.12g}")

        super().__init__({name: rows[name] for name in sorted(rows, key=weakness, reverse=True)})
        worst = max(map(weakness, rows))
        self.weakest = tuple(name for name in self._rows if weakness(name) == worst)
        """The weakest link, or several if they tie."""

    def _table(self) -> Table:
        if math.isnan(self[self.weakest[0]].share):
            rows = [[n, c.birnbaum, f"×{number(c.exact_gain, 3)}"] for n, c in self.items()]
            return Table(["Element", "Birnbaum", "Q falls if perfect"], rows)
        rows = [[n, percent(c.share), c.birnbaum, f"×{number(c.gain, 3)}"] for n, c in self.items()]
        overlap = sum(row.share for row in self.values()) > 1.001
        note = "A cut set counts for each of its elements, so the shares add up to over 100 %."
        return Table(["Element", "Share of λ_C", "Birnbaum", "T if perfect"], rows, note * overlap)


def importance(scheme: Scheme, tau: float) -> Importance:
    positive(tau, "For importance, the flight time τ")
    birnbaum, exact_part = _exact_parts(scheme, tau)
    q = scheme.unreliability(tau)
    constant = all(element.rate is not None for element in scheme.elements.values())
    method_part = _method_parts(scheme, tau) if constant else {}
    total = measures.method_unreliability(scheme, tau) if constant else math.nan
    vital = _vital(scheme)

    def gain(
        name: str, whole: float, part: float, measure: Callable[[Scheme, float], float]
    ) -> float:
        rest = whole - part
        if name in vital:
            rest = 0.0
        elif rest < 1e-3 * whole:  # the difference has lost digits
            rest = measure(scheme.with_rates({name: 0}), tau)
        return whole / rest if rest else math.inf if whole else 1.0

    rows = {}
    for name in scheme.elements:
        part = method_part.get(name, math.nan)
        rows[name] = Contribution(
            share=min(part / total, 1.0) if total else 0.0,
            birnbaum=birnbaum[name],
            gain=gain(name, total, part, measures.method_unreliability) if constant else math.nan,
            exact_gain=gain(name, q, exact_part[name], Scheme.unreliability),
        )
    return Importance(rows)


def _vital(scheme: Scheme) -> set[str]:
    """Elements in every cut set: while one is perfect, the system cannot fail."""
    slopes = scheme._logic.birnbaum(lambda _: (0.0, 1.0))
    return {element.name for element, slope in slopes.items() if slope}


def _method_parts(scheme: Scheme, tau: float) -> dict[str, float]:
    """The terms of λ_C·τ that hold each element's rate."""
    weight = measures.method_weight(scheme, tau)
    return {e.name: weight(e) * slope for e, slope in scheme._logic.cut_slopes(weight).items()}


def _exact_parts(scheme: Scheme, tau: float) -> tuple[dict[str, float], dict[str, float]]:
    """Each element's Birnbaum importance, and the part of Q that goes if it is perfect."""
    birnbaum, parts = {}, {}
    for leaf, slope in scheme._timed_logic.birnbaum(lambda leaf: leaf._pair(tau)).items():
        q = leaf._pair(tau)[1]
        if not isinstance(leaf, Standby):
            birnbaum[leaf.name], parts[leaf.name] = float(slope), float(slope * q)
            continue
        lives = leaf._lifetimes()
        for turn, unit in enumerate(leaf.parts):
            without = laws.in_turn(lives[:turn] + lives[turn + 1 :], tau)[1]
            for name in unit.elements:
                perfect = leaf.with_rates({name: 0}).unreliability(tau)
                birnbaum[name] = float(slope * (without - perfect))
                parts[name] = float(slope * (q - perfect))
    return birnbaum, parts


@dataclass(frozen=True, repr=False)
class Requirement:
    """The highest `rate` that meets a target: None if none does, infinite if any does."""

    rate: float | None
    reason: str

    def __repr__(self) -> str:
        return self.reason


def required_rate(
    scheme: Scheme, name: str, tau: float, target: Mapping[str, float]
) -> Requirement:
    if len(target) != 1 or not target.keys() <= set(measures.NAMES):
        names = ", ".join(measures.NAMES)
        raise InputError(f"Give one target, such as method_mtbf=20. Choose from {names}.")
    positive(tau, "The flight time τ")
    ((measure, value),) = target.items()
    value = (fraction if measure.endswith("reliability") else positive)(
        value, f"The target {measure}"
    )
    is_time = measure.endswith(("mtbf", "mttf"))
    is_reliability = measure in ("reliability", "method_reliability")

    # Every target becomes a ceiling on a risk that grows with the element's rate.
    def risk(rate: float) -> float:
        changed = scheme.with_rates({name: rate})
        if measure == "method_reliability":
            return float(measures.method_unreliability(changed, tau))
        if measure == "reliability":
            return float(changed.unreliability(tau))
        figure = float(changed.mttf() if measure == "mttf" else getattr(changed, measure)(tau))
        return 1 / figure if is_time else figure

    def shown(risk: float) -> str:
        if is_time:
            return f"{number(1 / risk if risk else math.inf)} h"
        return probability(1 - risk, risk) if is_reliability else number(risk)

    ceiling = 1 / value if is_time else 1 - value if is_reliability else value
    goal = f"{measure} = {shown(ceiling)}"
    if (floor := risk(0.0)) > ceiling:
        return Requirement(
            None,
            f"No rate will do: even if element {name} never fails, the other elements hold"
            f" {measure} at {shown(floor)}, and the target is {shown(ceiling)}.",
        )
    if risk(1e30 / tau) <= ceiling:
        return Requirement(math.inf, f"Any rate will do: {goal} is met even with {name} failed.")
    rate = 0.0 if floor == ceiling else _crossing(lambda rate: risk(rate) - ceiling, tau)
    return Requirement(
        rate, f"Element {name} needs a rate of at most {number(rate)} per hour for {goal}."
    )


def _crossing(excess: Callable[[float], float], tau: float) -> float:
    from scipy.optimize import brentq

    high = 1e-3 / tau
    while excess(high) <= 0:
        high *= 1000
    return float(brentq(excess, 0, high, xtol=1e-300, rtol=1e-14, maxiter=2000))

"""The seven measures: three by the first-order method, four exact."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from aerorel.base.formatting import Table, number, probability
from aerorel.base.shown import ShownAsTable
from aerorel.engine.integrals import area_up_to, whole_area
from aerorel.errors import InputError, MethodWarning

if TYPE_CHECKING:
    from aerorel.scheme.parts import Element
    from aerorel.scheme.structure import Scheme

MEANINGLESS = "λ_C·τ exceeds 1, so the method's P is below zero and has no meaning"


def method_weight(scheme: Scheme, tau: Any) -> Callable[[Element], Any]:
    """Each element's factor in the method's Q: λτ, and λτ/j for the j-th unit in cold standby."""
    turn = scheme._turns
    return lambda element: element._constant_rate() * tau / turn.get(element.name, 1)


def method_unreliability(scheme: Scheme, tau: Any) -> Any:
    """λ_C·τ."""
    with np.errstate(over="ignore"):
        return scheme._logic.cut_sum(method_weight(scheme, tau))


def method_rate(scheme: Scheme, tau: Any) -> Any:
    if np.all(tau):
        return method_unreliability(scheme, tau) / tau
    # Of a flight of no length, only the cut sets of one element are left.
    slopes = scheme._logic.cut_slopes(method_weight(scheme, 0.0))
    alone = sum(element.rate * slope for element, slope in slopes.items())
    return _ratio(method_unreliability(scheme, tau), tau, at_zero=alone)


def method_reliability(scheme: Scheme, tau: Any) -> Any:
    p = 1 - method_unreliability(scheme, tau)
    if np.any(p < 0):
        warnings.warn(f"{MEANINGLESS}. Use reliability() instead.", MethodWarning, stacklevel=3)
    return p


def method_mtbf(scheme: Scheme, tau: Any) -> Any:
    return _ratio(1.0, method_rate(scheme, tau), at_zero=np.inf)


def mtbf(scheme: Scheme, tau: Any) -> Any:
    _need_time_laws(scheme, "mtbf")
    flown = area_up_to(lambda t: scheme._probabilities(t)[0], tau)
    times = _ratio(flown, scheme._probabilities(tau)[1], at_zero=np.inf)
    if np.all(tau):
        return times
    if any(element.rate is None for element in scheme.elements.values()):
        raise InputError("With a lifetime law, mtbf needs a flight time τ above zero.")
    return np.where(tau, times, method_mtbf(scheme, 0.0))[()]


def mttf(scheme: Scheme) -> float:
    _need_time_laws(scheme, "mttf")
    return whole_area(lambda t: scheme._probabilities(t)[0])


def _need_time_laws(scheme: Scheme, measure: str) -> None:
    for element in scheme.elements.values():
        if getattr(element.law, "per_flight", False):
            raise InputError(
                f"Element {element.name!r} has a probability for each flight, which says nothing of"
                f" when it fails: {measure} needs a rate or a lifetime law."
            )


def _ratio(top: Any, bottom: Any, at_zero: float) -> Any:
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        ratio = np.where(bottom == 0, at_zero, np.divide(top, bottom))
    return ratio if ratio.ndim else float(ratio)


@dataclass(frozen=True, repr=False)
class Measures(ShownAsTable):
    """All seven for one flight time. Shows as a table of the method beside the exact result."""

    tau: float
    method_rate: float
    method_reliability: float
    method_mtbf: float
    reliability: float
    unreliability: float
    mtbf: float
    mttf: float

    def as_dict(self) -> dict[str, float]:
        """The measures by name."""
        return {name: getattr(self, name) for name in NAMES}

    def _table(self) -> Table:
        method_q = self.method_rate * self.tau
        meaningless = self.method_reliability < 0
        method_p = "–" if meaningless else probability(self.method_reliability, method_q)
        exact_p = probability(self.reliability, self.unreliability)
        rows: list[list[object]] = [
            ["Failure rate λ_C, per hour", self.method_rate, "–"],
            ["Reliability P", method_p, exact_p],
            ["Unreliability Q", "–" if meaningless else method_q, self.unreliability],
            ["Mean time between failures T, h", self.method_mtbf, self.mtbf],
            ["Mean time to failure, never restored, h", "–", self.mttf],
        ]
        header = [f"Flight of {number(self.tau)} h", "Method", "Exact"]
        return Table(header, rows, f"Here {MEANINGLESS}." if meaningless else "")


NAMES = tuple(field.name for field in fields(Measures)[1:])


def all_measures(scheme: Scheme, tau: float) -> Measures:
    rate = method_rate(scheme, tau)
    p, q = scheme._probabilities(tau)
    method = rate, 1 - rate * tau, _ratio(1.0, rate, at_zero=np.inf)
    return Measures(tau, *method, p, q, float(mtbf(scheme, tau)), mttf(scheme))

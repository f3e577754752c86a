"""The seven measures side by side."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from aerorel.base.formatting import Table, number, probability
from aerorel.base.quantities import one_flight
from aerorel.base.shown import ShownAsTable
from aerorel.scheme.measures import MEANINGLESS

if TYPE_CHECKING:
    from aerorel.scheme.model import Scheme


@dataclass(frozen=True, repr=False)
class Measures(ShownAsTable):
    """The seven measures for one flight time, as `Scheme.measures` gives them.

    Each is an attribute with the measure's own name. A notebook shows them as a table.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.measures(tau=2).method_mtbf)
        200
    """

    tau: float
    method_rate: float
    method_reliability: float
    method_mtbf: float
    reliability: float
    unreliability: float
    mtbf: float
    mttf: float

    def as_dict(self) -> dict[str, float]:
        """The measures as plain data.

        Returns:
            The seven figures by name. Times are in hours, and the rate is per hour.

        Example:
            >>> from aerorel import Element
            >>> round(Element("A", rate=0.05).measures(tau=2).as_dict()["mttf"])
            20
        """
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


def measures(scheme: Scheme, tau: float) -> Measures:
    """All seven measures for one flight time: the method's beside the exact ones.

    Args:
        tau: The flight time in hours.

    Returns:
        A `Measures`, which shows as a table.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> pair.measures(tau=2)
        Flight of 2 h                            Method  Exact
        Failure rate λ_C, per hour               0.005   –
        Reliability P                            0.99    0.990944
        Unreliability Q                          0.01    0.009056
        Mean time between failures T, h          200     220.2
        Mean time to failure, never restored, h  –       30
    """
    tau = one_flight(tau)
    rate = scheme.method_rate(tau)
    return Measures(
        tau,
        method_rate=rate,
        method_reliability=1 - rate * tau,  # with no warning, since the table itself says it
        method_mtbf=scheme.method_mtbf(tau),
        reliability=scheme.reliability(tau),
        unreliability=scheme.unreliability(tau),
        mtbf=scheme.mtbf(tau),
        mttf=scheme.mttf(),
    )

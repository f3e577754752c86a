"""What failures cost an airline in a year, and what it costs to have fewer."""

import math
from dataclasses import dataclass, fields

from aerorel.base.formatting import Table, number
from aerorel.base.quantities import positive
from aerorel.base.shown import ShownAsTable


@dataclass(frozen=True, repr=False, kw_only=True)
class Airline(ShownAsTable):
    """A year of an invented fleet: what its failures cost, and what it costs to have fewer.

    The defaults are invented, and so is the rule that the price grows in proportion to T. An
    airline shows as a table. Each argument is also an attribute.

    Args:
        mtbf: T, the flight hours between failures that ground an aircraft.
        finding: The hours that it takes to find the failed element.
        fixing: The hours that it takes to replace it.
        flight_hours: The hours that the whole fleet flies in a year.
        ground_cost: The dollars lost in an hour that an aircraft stands.
        price: The dollars a year that each hour of T costs to build into the fleet.

    Example:
        >>> from aerorel.textbook import Airline
        >>> airline = Airline(mtbf=50, finding=3, fixing=1)
        >>> airline.failures, airline.ground_hours
        (1200.0, 4800.0)
        >>> airline.failure_cost / 1e6, airline.reliability_cost / 1e6, airline.best_mtbf
        (24.0, 6.0, 100.0)
    """

    mtbf: float
    finding: float
    fixing: float
    flight_hours: float = 60_000
    ground_cost: float = 5_000
    price: float = 120_000

    def __post_init__(self) -> None:
        for field in fields(self):
            value = positive(getattr(self, field.name), f"The airline's {field.name}")
            object.__setattr__(self, field.name, value)

    @property
    def failures(self) -> float:
        """The number of failures in a year."""
        return self.flight_hours / self.mtbf

    @property
    def ground_hours(self) -> float:
        """The hours a year that aircraft stand while faults are found and fixed."""
        return self.failures * (self.finding + self.fixing)

    @property
    def failure_cost(self) -> float:
        """The dollars a year lost while aircraft stand."""
        return self.ground_hours * self.ground_cost

    @property
    def reliability_cost(self) -> float:
        """The dollars a year paid for a fleet with this T."""
        return self.price * self.mtbf

    @property
    def total_cost(self) -> float:
        """The cost of failures and the cost of reliability together, in dollars a year."""
        return self.failure_cost + self.reliability_cost

    @property
    def best_mtbf(self) -> float:
        """The T of least total cost, in hours: a/T + bT is least where its terms are equal."""
        return self.mtbf * math.sqrt(self.failure_cost / self.reliability_cost)

    def _table(self) -> Table:
        rows = [
            ["Failures", self.failures],
            ["Hours on the ground", self.ground_hours],
            ["Cost of failures, million dollars", self.failure_cost / 1e6],
            ["Cost of reliability, million dollars", self.reliability_cost / 1e6],
            ["Total, million dollars", self.total_cost / 1e6],
        ]
        return Table([f"With T = {number(self.mtbf)} h", "A year"], rows, "Invented figures.")

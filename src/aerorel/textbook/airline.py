"""What failures cost an airline in a year, and what it costs to have fewer."""

import math
from dataclasses import dataclass, fields

from aerorel.base.formatting import Table, number
from aerorel.base.quantities import positive
from aerorel.base.shown import ShownAsTable


@dataclass(frozen=True, repr=False, kw_only=True)
class Airline(ShownAsTable):
    """A fleet's year. The defaults are invented, and so is the price's proportion to T."""

    mtbf: float  # flight hours between failures that ground an aircraft
    finding: float  # hours to find the failed element
    fixing: float  # hours to replace it
    flight_hours: float = 60_000  # a year, by the whole fleet
    ground_cost: float = 5_000  # dollars for an hour that an aircraft stands
    price: float = 120_000  # dollars a year for each hour of T built into the fleet

    def __post_init__(self) -> None:
        for field in fields(self):
            value = positive(getattr(self, field.name), f"The airline's {field.name}")
            object.__setattr__(self, field.name, value)

    @property
    def failures(self) -> float:
        return self.flight_hours / self.mtbf

    @property
    def ground_hours(self) -> float:
        return self.failures * (self.finding + self.fixing)

    @property
    def failure_cost(self) -> float:
        return self.ground_hours * self.ground_cost

    @property
    def reliability_cost(self) -> float:
        return self.price * self.mtbf

    @property
    def total_cost(self) -> float:
        return self.failure_cost + self.reliability_cost

    @property
    def best_mtbf(self) -> float:
        """The T of least total cost: a/T + bT is least where its two terms are equal."""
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

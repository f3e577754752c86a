"""Chapter 1: fewer failures, or quicker repairs?"""

from dataclasses import replace

from aerorel import number
from aerorel.textbook import Airline, charts
from aerorel_widgets.panel import Panel, banner, beside, log_slider


class AirlineCosts(Panel):
    """A panel for chapter 1: an airline's yearly costs, and the T at which their total is least.

    Its controls are T, the time to find a fault, and the cost of an hour on the ground.

    Args:
        airline: The `Airline` to start from. Its other figures stay as they are.

    Example:
        >>> from aerorel.textbook import Airline
        >>> from aerorel_widgets import AirlineCosts
        >>> AirlineCosts(Airline(mtbf=50, finding=3, fixing=1))
        Panel: What reliability is worth
    """

    def __init__(self, airline: Airline) -> None:
        self._airline = airline
        controls = {
            "mtbf": log_slider("T, flight hours", airline.mtbf, 10, 1000),
            "finding": log_slider("Finding a fault, h", airline.finding, 0.1, 10),
            "ground_cost": log_slider("Dollars an idle hour", airline.ground_cost, 500, 50_000),
        }
        super().__init__("What reliability is worth", controls)

    def render(self) -> str:
        airline = replace(self._airline, **{name: self[name] for name in self.controls})
        best = replace(airline, mtbf=airline.best_mtbf)
        verdict = banner(
            f"The total is least at T = {number(best.mtbf, 3)} h:"
            f" {number(best.total_cost / 1e6, 3)} million dollars a year."
        )
        return verdict + beside(airline, charts.costs(airline))

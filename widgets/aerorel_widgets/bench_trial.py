"""Chapter 5: how many units does it take to see a failure rate?"""

from aerorel import Scheme, number
from aerorel.base.quantities import positive
from aerorel.estimation import Bench
from aerorel.textbook import charts
from aerorel_widgets.panel import Panel, banner, beside, log_slider, slider


class BenchTrial(Panel):
    """A panel for chapter 5: a simulated bench test, with its estimates beside the true rate.

    Its controls are the number of units on test, the number of intervals, and the test's seed.

    Args:
        unit: The element or the scheme to test.
        hours: The length of the test in hours.

    Example:
        >>> from aerorel import Element
        >>> from aerorel_widgets import BenchTrial
        >>> BenchTrial(Element("pump", rate=2e-4), hours=8000)
        Panel: A simulated bench test
    """

    def __init__(self, unit: Scheme, hours: float) -> None:
        self._unit, self._hours = unit, positive(hours, "The length of the test")
        controls = {
            "units": log_slider("Units on test, N", 100, 10, 100_000),
            "intervals": slider("Intervals", 20, 4, 60, 2),
            "seed": slider("Test number", 1, 1, 20, 1),
        }
        super().__init__("A simulated bench test", controls)

    def render(self) -> str:
        hours, step = self._hours, self._hours / self["intervals"]
        test = Bench.simulate(self._unit, self["units"], step=step, hours=hours, seed=self["seed"])
        verdict = banner(
            f"{sum(test.failures)} of {test.units} units failed. An interval of {number(step, 3)} h"
            f" holds from {min(test.failures)} to {max(test.failures)} failures."
        )
        return verdict + beside(charts.bench(test, self._unit))

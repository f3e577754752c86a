"""Chapter 2: how wrong is "as good as new" for a part that wears?"""

from aerorel import Element, number
from aerorel.ageing import flight_risk, weibull
from aerorel.base.quantities import positive
from aerorel.textbook import charts
from aerorel_widgets.panel import Panel, banner, beside, slider


class WearOut(Panel):
    """A panel for chapter 2: the risk of the next flight, for a part that wears out.

    It compares a part under Weibull's law with one of the same mean life that does not age. Its
    controls are the Weibull shape and the part's age.

    Args:
        mean_life: The part's mean life in hours.
        tau: The flight time in hours.

    Example:
        >>> from aerorel_widgets import WearOut
        >>> WearOut(mean_life=10_000, tau=2)
        Panel: A part that wears
    """

    def __init__(self, mean_life: float, tau: float) -> None:
        self._life = positive(mean_life, "The mean life")
        self._tau = positive(tau, "The flight time")
        controls = {
            "shape": slider("Shape (1: no wear)", 4.0, 1.0, 6.0, 0.5),
            "age": slider("Age, in mean lives", 1.0, 0.1, 1.5, 0.05),
        }
        super().__init__("A part that wears", controls)

    def render(self) -> str:
        unit = Element("unit", law=weibull(self["shape"], self._life))
        age = self["age"] * self._life
        real = flight_risk(unit, self._tau, age)
        model = Element("unit", 1 / self._life).unreliability(self._tau)
        verdict = banner(
            f"At {number(age)} h the next flight has Q = {number(real, 3)}, which is"
            f" {number(real / model, 3)} times the model's {number(model, 3)}.",
            real < 1.001 * model,
        )
        return verdict + beside(charts.wear_out(unit, self._tau, at=age))

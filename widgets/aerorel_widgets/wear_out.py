"""Chapter 2: how wrong is "as good as new" for a part that wears?"""

from aerorel import Element, number
from aerorel.ageing import flight_risk, weibull
from aerorel.base.quantities import positive
from aerorel.textbook import charts
from aerorel_widgets.panel import Panel, banner, beside, slider


class WearOut(Panel):
    """The risk of the next flight by age, for a Weibull unit and an ageless one of equal life."""

    def __init__(self, mean_life: float, tau: float) -> None:
        self._life = positive(mean_life, "The mean life")
        self._tau = positive(tau, "The flight time")
        controls = {
            "shape": slider("Shape (1: no wear)", 4.0, 1.0, 6.0, 0.5),
            "age": slider("Age, in mean lives", 1.0, 0.1, 1.5, 0.05),
        }
        super().__init__("A part that wears", controls)

    def render(self) -> str:
        unit, age = (
            Element("unit", law=weibull(self["shape"], self._life)),
            self["age"] * self._life,
        )
        real = flight_risk(unit, self._tau, age)
        model = Element("unit", 1 / self._life).unreliability(self._tau)
        verdict = banner(
            f"At {number(age)} h the next flight has Q = {number(real, 3)}, which is"
            f" {number(real / model, 3)} times the model's {number(model, 3)}.",
            bool(real < 1.001 * model),
        )
        return verdict + beside(charts.wear_out(unit, self._tau, at=age))

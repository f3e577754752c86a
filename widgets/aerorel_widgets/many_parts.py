"""Chapter 5: why a large system's failures look exponential."""

from aerorel import Element, percent
from aerorel.ageing import weibull
from aerorel.textbook import charts, mixed_gaps
from aerorel_widgets.panel import Panel, banner, beside, choice, slider


class ManyParts(Panel):
    """A panel for chapter 5: the simulated gaps between failures, when every part wears out.

    The more parts a system has, the nearer its gaps come to the exponential law. The controls are
    the number of parts and their Weibull shape.

    Example:
        >>> from aerorel_widgets import ManyParts
        >>> ManyParts()
        Panel: Many parts, simulated
    """

    def __init__(self) -> None:
        controls = {
            "parts": choice("Parts in the system", [1, 2, 3, 5, 10, 30, 100, 300], 3),
            "shape": slider("Shape (1: no wear)", 4.0, 1.0, 6.0, 0.5),
        }
        super().__init__("Many parts, simulated", controls)

    def render(self) -> str:
        gaps = mixed_gaps(Element("part", law=weibull(self["shape"], 1)), self["parts"])
        verdict = banner(
            f"{percent((gaps < 0.5).mean())} of the gaps are shorter than half the mean gap."
            f" By the exponential law it is {percent(Element('part', 1).unreliability(0.5))}."
        )
        return verdict + beside(charts.gaps({"The system": gaps}))

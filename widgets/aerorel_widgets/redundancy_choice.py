"""Chapter 7: duplicate each element, the whole chain, or keep a spare switched off?"""

from aerorel import Scheme, Table, number
from aerorel.base.quantities import positive
from aerorel.scheme.laws import constant_rate
from aerorel.textbook import charts, duplicated
from aerorel.textbook.layouts import WAYS
from aerorel_widgets.panel import Panel, banner, beside, choice, log_slider, slider


class RedundancyChoice(Panel):
    """A panel for chapter 7: the T that each of the three ways to duplicate a chain gives.

    Its controls are the way, the number of copies, the chain's rate λ, and the flight time τ.

    Args:
        chain: Elements with constant rates, in series.
        tau: The flight time to start from, in hours.

    Example:
        >>> from aerorel import parse
        >>> from aerorel_widgets import RedundancyChoice
        >>> RedundancyChoice(parse("motor & pump", {"motor": 1e-5, "pump": 3e-5}), tau=3)
        Panel: Ways to add redundancy
    """

    def __init__(self, chain: Scheme, tau: float) -> None:
        tau = positive(tau, "The flight time")
        self._chain, self._rate = chain, positive(chain.method_rate(tau), "The chain's rate")
        controls = {
            "way": choice("Duplicate", WAYS, "whole chain"),
            "copies": slider("Copies", 2, 1, 3, 1),
            "rate": log_slider("Chain's λ, per hour", float(f"{self._rate:.6g}"), 1e-6, 1e-2),
            "tau": log_slider("Flight time τ, h", tau, 0.5, 20),
        }
        super().__init__("Ways to add redundancy", controls)

    def render(self) -> str:
        tau, factor = self["tau"], self["rate"] / self._rate
        elements = self._chain.elements.items()
        chain = self._chain.with_rates({n: factor * constant_rate(e) for n, e in elements})
        designs = {way: duplicated(chain, way, self["copies"]) for way in WAYS}
        designs["no redundancy"] = chain
        chosen = designs[self["way"]]
        gain = chosen.method_mtbf(tau) / chain.method_mtbf(tau)
        verdict = banner(f"This design has {number(gain, 3)} times the T of a single chain.")
        rows = [[way, number(design.method_mtbf(tau), 3)] for way, design in designs.items()]
        left = beside(chosen) + beside(Table(["Duplicated", "T, h"], rows))
        return verdict + beside(left, charts.mean_times(designs, at=tau))

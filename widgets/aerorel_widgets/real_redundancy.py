"""Chapter 9: what is left of redundancy, once tests miss failures and causes are shared?"""

from aerorel import Scheme, Table, number, percent
from aerorel.safety import FaultTree, redundant
from aerorel_widgets.panel import Panel, banner, beside, choice, log_slider, slider

_GROUPS = {"2 in parallel": (2, 1), "3 in parallel": (3, 1), "2 of 3": (3, 2), "2 of 4": (4, 2)}


class RealRedundancy(Panel):
    """A panel for chapter 9: Q of a group, with and without missed failures and a common cause.

    Its controls are the kind of group, τ, β and x.

    Args:
        unit: The element, or the chain of elements, of which the group has several.
        tau: The flight time to start from, in hours.
        beta: β at the start: the share of failures that the built-in test misses.
        x: x at the start: the share of failures that have a common cause.

    Example:
        >>> from aerorel import Element
        >>> from aerorel_widgets import RealRedundancy
        >>> RealRedundancy(Element("VOR", rate=2e-4), tau=2, beta=0.1, x=0.2)
        Panel: Redundancy in service
    """

    def __init__(self, unit: Scheme, tau: float, beta: float = 0.1, x: float = 0.2) -> None:
        self._unit = unit
        controls = {
            "group": choice("Units", _GROUPS),
            "tau": log_slider("Flight time τ, h", float(tau), 0.5, 20),
            "beta": slider("Test misses β", float(beta), 0, 1, 0.01),
            "x": log_slider("Common share x", float(x), 1e-6, 1),
        }
        super().__init__("Redundancy in service", controls)

    def render(self) -> str:
        copies, needed = self["group"]

        def group(beta: float, x: float) -> Scheme:
            return redundant(self._unit, copies, needed=needed, beta=beta, x=x)

        real = group(self["beta"], self["x"])
        schemes = {
            "Ideal": group(0, 0),
            "Missed failures": group(self["beta"], 0),
            "Common cause": group(0, self["x"]),
            "Both": real,
        }
        q = {name: scheme.unreliability(self["tau"]) for name, scheme in schemes.items()}
        common = FaultTree.from_scheme(real).importance(self["tau"]).get("common")
        share = common.share if common else 0
        rows = [[name, risk, f"×{number(risk / q['Ideal'], 3)}"] for name, risk in q.items()]
        verdict = banner(
            f"Q = {number(q['Both'], 3)}, which is {number(q['Both'] / q['Ideal'], 3)} times the"
            f" ideal figure. The common cause accounts for {percent(share)} of it."
        )
        return verdict + beside(real, Table(["Model", "Q", "Ratio"], rows))

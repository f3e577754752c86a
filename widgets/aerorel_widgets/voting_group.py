"""Chapter 4: from parallel to series, by way of voting."""

from aerorel import Element, at_least, number, probability
from aerorel.textbook import charts
from aerorel_widgets.panel import Panel, banner, beside, slider


class VotingGroup(Panel):
    """A panel for chapter 4: a group that needs k of its n like units, against one unit alone.

    Its controls are k, n and the P of one unit.

    Example:
        >>> from aerorel_widgets import VotingGroup
        >>> VotingGroup()
        Panel: k of n
    """

    def __init__(self) -> None:
        controls = {
            "needed": slider("Units needed, k", 2, 1, 6, 1),
            "units": slider("Units fitted, n", 3, 1, 6, 1),
            "p": slider("P of one unit", 0.9, 0.01, 0.99, 0.01),
        }
        super().__init__("k of n", controls)

    def render(self) -> str:
        k, n, p = self["needed"], self["units"], self["p"]
        if k > n:
            return banner(f"{k} units are needed and {n} fitted, so it can never work.", False)
        group = at_least(k, [Element(f"U{i + 1}", reliability=p) for i in range(n)])
        works, fails = group.reliability(1), group.unreliability(1)
        figures = f"{k} of {n}: P = {probability(works, fails)} and Q = {number(fails)}"
        if abs(works - p) < 1e-12:
            verdict = banner(f"{figures}, the same as one unit alone.")
        elif works > p:
            verdict = banner(f"{figures}, better than one unit alone.", True)
        else:
            verdict = banner(f"{figures}, worse than one unit alone.", False)
        return verdict + beside(group, charts.voting([(k, n)], at=p))

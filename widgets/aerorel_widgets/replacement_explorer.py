"""Chapter 11: the saw-tooth of risk that scheduled replacement leaves, against the limit."""

from functools import cache

from aerorel import Element, InputError, number
from aerorel.safety.airworthiness import LIMITS, FailureCondition, compliance
from aerorel_widgets.panel import Panel, banner, beside, choice, log_slider

_EXAMPLE = FailureCondition(
    "Loss of pressure", "hazardous", Element("A", rate=4e-6) | Element("B", rate=4e-6)
)


class ReplacementExplorer(Panel):
    """A panel for chapter 11: the saw-tooth of a failure condition's risk, against its limit.

    Its controls are what to replace, how often, and the limit per flight hour.

    Args:
        condition: A `FailureCondition`. If it is left out, the panel shows a hazardous one that
            needs both units of a pair to fail.
        life: The aircraft's service life in flight hours.
        tau: The flight time in hours.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety.airworthiness import FailureCondition
        >>> from aerorel_widgets import ReplacementExplorer
        >>> pumps = parse("A | B", {"A": 4e-6, "B": 4e-6})
        >>> ReplacementExplorer(FailureCondition("No pressure", "hazardous", pumps), life=60_000)
        Panel: No pressure: how often to replace?
    """

    def __init__(
        self, condition: FailureCondition = _EXAMPLE, life: float = 60_000, tau: float = 2
    ) -> None:
        if not isinstance(condition, FailureCondition):
            raise InputError("The panel needs a FailureCondition.")
        checked = compliance(condition, life, tau)
        self._condition, self._life, self._tau = condition, checked.life, checked.tau
        # The search does not depend on the interval, so dragging that slider need not repeat it.
        self._longest = cache(condition.longest_interval)
        names = tuple(condition.scheme.elements)
        scheduled = tuple(condition.replaced_every) or names
        options = {"all elements": names}
        if len(names) > 1:
            options |= {f"{name} only": (name,) for name in names}
        start = min(condition.replaced_every.values(), default=max(self._tau, self._life / 10))
        controls = {
            "interval": log_slider("Replace every, h", start, max(tau, life / 200), life),
            "names": choice("Replace", options, scheduled if len(scheduled) == 1 else names),
            "limit": log_slider("Limit per flight hour", LIMITS[condition.situation], 1e-10, 1e-3),
        }
        super().__init__(f"{condition.name}: how often to replace?", controls)

    def render(self) -> str:
        life, tau, names, limit = self._life, self._tau, self["names"], self["limit"]
        condition = self._condition.replacing(names, every=self["interval"])
        (finding,) = compliance(condition, life, tau, limits={condition.situation: limit})
        longest = self._longest(life, tau, names=names, limit=limit)
        verdict = banner(
            f"The worst flight has a risk of {number(finding.worst.risk, 3)} per hour."
            f" Finding: {finding.verdict}.",
            finding.complies,
        )
        return verdict + beside(condition.plot(life, tau, limit=limit)) + beside(longest)

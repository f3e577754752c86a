"""Chapter 7: one set of pipes, and a scheme for each way that a valve fails."""

from aerorel import number
from aerorel.base.quantities import positive
from aerorel.textbook import sketches, valve_bank
from aerorel_widgets.panel import Panel, as_html, banner, beside, slider


class ValveBank(Panel):
    """A panel for chapter 7: what more valves do to sticking shut, sticking open and leaking.

    Its controls are the number of branches side by side, and of valves in line in each.

    Args:
        rate: One valve's failure rate per hour. Each way of failing takes a third of it.
        tau: The flight time in hours.

    Example:
        >>> from aerorel_widgets import ValveBank
        >>> ValveBank(rate=3e-6, tau=2)
        Panel: One design, three failure modes
    """

    def __init__(self, rate: float, tau: float) -> None:
        self._rate, self._tau = positive(rate, "The rate"), positive(tau, "The flight time")
        controls = {
            "side_by_side": slider("Branches side by side", 1, 1, 3, 1),
            "in_line": slider("Valves in line in each", 2, 1, 3, 1),
        }
        super().__init__("One design, three failure modes", controls)

    def render(self) -> str:
        layout = {name: self[name] for name in self.controls}
        single, views = valve_bank(self._rate), []
        for mode, scheme in valve_bank(self._rate, **layout).items():
            rate, before = scheme.method_rate(self._tau), single[mode].method_rate(self._tau)
            verdict = _verdict(mode.capitalize(), rate, before)
            views.append(verdict + as_html(scheme.draw(width=380)))
        return beside(sketches.valves(**layout)) + beside(*views)


def _verdict(mode: str, rate: float, single: float) -> str:
    shown, times = number(rate, 3), number(max(rate / single, single / rate), 3)
    if rate < single:
        return banner(f"{mode}: λ_C = {shown}, {times} times lower than with one valve.", True)
    if rate > single:
        return banner(f"{mode}: λ_C = {shown}, {times} times higher than with one valve.", False)
    return banner(f"{mode}: λ_C = {shown}, the same as with one valve.")

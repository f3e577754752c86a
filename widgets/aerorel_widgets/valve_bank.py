"""Chapter 7: one set of pipes, and a scheme for each way that a valve fails."""

from aerorel import number
from aerorel.base.quantities import positive
from aerorel.textbook import sketches, valve_bank
from aerorel_widgets.panel import Panel, as_html, banner, beside, slider


class ValveBank(Panel):
    """Valves side by side and in line, with what that does to each of their three modes."""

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
            better = None if rate == before else rate < before
            times = number(max(rate / before, before / rate), 3)
            change = {
                True: f"{times} times lower than",
                False: f"{times} times higher than",
                None: "the same as",
            }[better]
            text = f"{mode.capitalize()}: λ_C = {number(rate, 3)}, {change} with one valve."
            views.append(banner(text, better) + as_html(scheme.draw(width=380)))
        return beside(sketches.valves(**layout)) + beside(*views)

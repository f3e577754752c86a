"""Chapter 6: when can the first-order method be trusted?"""

from aerorel import number, parse, percent
from aerorel.textbook import charts, method_error
from aerorel_widgets.panel import Panel, banner, beside, choice, log_slider

_SCHEMES = {
    "one element": "A",
    "five in series": "A & B & D & E & F",
    "two in parallel": "A | B",
    "three in parallel": "A | B | D",
    "two of three": "2 of (A, B, D)",
    "one, then a pair": "A & (B | D)",
}
_CLOSE = 0.01


class MethodError(Panel):
    """A panel for chapter 6: the method's figures beside the exact ones, for like elements.

    Its controls are the scheme, each element's rate λ, and the flight time τ.

    Example:
        >>> from aerorel_widgets import MethodError
        >>> MethodError()
        Panel: The method against the exact result
    """

    def __init__(self) -> None:
        controls = {
            "scheme": choice("Scheme", list(_SCHEMES), "two in parallel"),
            "rate": log_slider("λ of each, per hour", 0.01, 1e-5, 0.1),
            "tau": log_slider("Flight time τ, h", 2.0, 0.1, 10),
        }
        super().__init__("The method against the exact result", controls)

    def render(self) -> str:
        notation, tau = _SCHEMES[self["scheme"]], self["tau"]
        scheme = parse(notation, dict.fromkeys(parse(notation).elements, self["rate"]))
        error, exposure = method_error(scheme, tau), self["rate"] * tau
        text = f"At λτ = {number(exposure)} the method's Q is {percent(error)} too high."
        plot = charts.error({self["scheme"]: scheme}, at=exposure)
        return banner(text, error < _CLOSE) + beside(scheme.measures(tau), plot)

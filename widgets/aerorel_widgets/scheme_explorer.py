"""Lab 1: pick or type a scheme, then change its rates, fail its elements and add spares."""

from typing import Any

import ipywidgets as widgets

from aerorel import InputError, Scheme, lab1, number, parse, percent, plots
from aerorel.base.formatting import listing, natural
from aerorel.base.quantities import positive
from aerorel_widgets.panel import (
    Panel,
    banner,
    beside,
    choice,
    flow,
    labelled,
    log_slider,
    slider,
    switch,
)

_OWN = 0  # the variant of a typed scheme
_MOST_ELEMENTS = 24
_NEW_RATE = 0.05
_REDUNDANCY = {
    "none": (1, False),
    "2 in parallel": (2, False),
    "3 in parallel": (3, False),
    "a cold spare": (2, True),
}


def _tau_range(tau: float) -> tuple[float, float, float]:
    """The ends and the step of a slider that can stand at exactly `tau`."""
    step = 0.1 if round(tau, 1) == tau <= 5 else tau / 20
    return step, 100 * step, step


class SchemeExplorer(Panel):
    """A panel for Lab 1: a scheme's diagram, both sets of its figures, P(τ) and its weakest link.

    Pick a variant or type a scheme of up to 24 elements. The controls are the flight time and, for
    each element, its rate, its redundancy and a switch that fails it.

    Args:
        scheme: The number of a Lab 1 variant, a scheme with constant rates, or a scheme's notation.
        tau: The flight time to start from, in hours. If it is left out, it is the variant's, or 1.

    Example:
        >>> from aerorel import parse
        >>> from aerorel_widgets import SchemeExplorer
        >>> SchemeExplorer(7)
        Panel: Scheme explorer
        >>> SchemeExplorer(parse("K & (O1 | O2)", {"K": 1e-4, "O1": 2e-4, "O2": 2e-4}), tau=2)
        Panel: Scheme explorer
    """

    def __init__(self, scheme: Scheme | str | int = 1, tau: float | None = None) -> None:
        start = None if isinstance(scheme, Scheme | str) else lab1.variant(scheme)
        numbers = sorted({*range(1, 23), start.number if start else 1})
        variants = {"my own": _OWN} | {str(number): number for number in numbers}
        if tau is None:
            tau = start.tau if start else 1.0
        tau = positive(tau, "The flight time")
        controls = {
            "variant": choice("Variant", variants, start.number if start else _OWN),
            "scheme": widgets.Text(placeholder="1 & (2 | 3)", **labelled("Scheme")),
            "tau": slider("Flight time τ, h", tau, *_tau_range(tau)),
        }
        self._element_rows = widgets.VBox()
        self._rows: dict[str, Any] = {}
        self.controls, self._holding = controls, True
        self._load(start.scheme if start else scheme)
        controls["variant"].observe(self._on_variant, "value")
        controls["scheme"].observe(self._on_typing, "value")
        rows = [flow(controls["variant"], controls["scheme"]), controls["tau"], self._element_rows]
        super().__init__("Scheme explorer", self.controls, rows)

    def render(self) -> str:
        scheme, failed = self._design()
        tau = self["tau"]
        importance = scheme.importance(tau)
        weakest = importance.weakest
        names = listing(sorted(failed, key=natural))
        if failed and scheme.survives(failed):
            verdict = banner(f"With {names} failed, the system survives.", True)
        elif failed:
            verdict = banner(f"With {names} failed, the system fails.", False)
        else:
            link = importance[weakest[0]]
            verdict = banner(
                f"Weakest link: {listing(weakest)}, in {percent(link.share)} of λ_C."
                f" A perfect {weakest[0]} would multiply T by {number(link.gain, 3)}."
            )
        picture = scheme.draw(failed=failed, highlight=() if failed else weakest)
        tables = beside(scheme.measures(tau)) + beside(importance)
        curves = plots.reliability(scheme, self.controls["tau"].max, at=tau)
        return verdict + beside(picture) + beside(tables, curves)

    def _design(self) -> tuple[Scheme, list[str]]:
        """The scheme as the controls have it, and its failed units."""
        scheme = self._typed()
        names = list(scheme.elements)
        scheme = scheme.with_rates({name: self[f"rate {name}"] for name in names})
        failed = []
        for name in names:
            units, cold = self[f"redundancy {name}"]
            before = set(scheme.elements) - {name}
            scheme = scheme.with_redundancy(name, units, cold=cold)
            if self[f"failed {name}"]:  # with redundancy, only the first unit fails
                failed.append(next(unit for unit in scheme.elements if unit not in before))
        return scheme, failed

    def _typed(self) -> Scheme:
        scheme = parse(self["scheme"])
        if len(scheme.elements) > _MOST_ELEMENTS:
            raise InputError(f"The panel has room for {_MOST_ELEMENTS} elements.")
        return scheme

    def _on_variant(self, _change: object) -> None:
        if self["variant"] != _OWN:
            variant = lab1.variant(self["variant"])
            with self.holding():
                tau = self.controls["tau"]
                with tau.hold_trait_notifications():  # its limits are checked together at the end
                    tau.min, tau.max, tau.step = _tau_range(variant.tau)
                    tau.value = variant.tau
                self._load(variant.scheme)

    def _on_typing(self, _change: object) -> None:
        if not self._holding:
            with self.holding():
                self.controls["variant"].value = _OWN
                self._show_rows()

    def _load(self, scheme: Scheme | str | int) -> None:
        """Show a scheme with its own rates, nothing failed and nothing added."""
        self.controls["scheme"].value = str(scheme)
        for name in list(self._rows):
            self._drop_row(name)
        elements = scheme.elements if isinstance(scheme, Scheme) else {}  # text has no rates
        for name, element in elements.items():
            if element.law is not None:
                raise InputError(f"The explorer needs constant rates, and {name!r} has none.")
            self._add_row(name, element.rate)
        self._show_rows()

    def _show_rows(self) -> None:
        try:
            names = sorted(self._typed().elements, key=natural)
        except InputError:
            return  # the view will say what is wrong
        for name in names:
            if name not in self._rows:
                self._add_row(name, None)
        self._element_rows.children = [self._rows[name] for name in names]

    def _add_row(self, name: str, rate: float | None) -> None:
        rate = lab1.variants.rates().get(name, _NEW_RATE) if rate is None else rate
        middle = rate or _NEW_RATE
        controls = {
            f"rate {name}": log_slider(f"λ of {name}, per hour", rate, middle / 100, middle * 100),
            f"failed {name}": switch("Fail", tooltip=f"Fail {name}", layout={"width": "64px"}),
            f"redundancy {name}": choice(
                "Redundancy", _REDUNDANCY, label_width="8em", width="250px"
            ),
        }
        for control in controls.values():
            control.observe(self.refresh, "value")
        self.controls |= controls
        self._rows[name] = flow(*controls.values())

    def _drop_row(self, name: str) -> None:
        for kind in ("rate", "failed", "redundancy"):
            self.controls.pop(f"{kind} {name}").close()
        self._rows.pop(name).close()

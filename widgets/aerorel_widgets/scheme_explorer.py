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
    button,
    choice,
    clickable,
    flow,
    hint,
    labelled,
    log_slider,
    slider,
)

_OWN = 0  # the variant of a typed scheme
_MOST_ELEMENTS = 24
_NEW_RATE = 0.05
_REDUNDANCY = {
    "no spare": (1, False),
    "2 in parallel": (2, False),
    "3 in parallel": (3, False),
    "a cold spare": (2, True),
}
# No slider of these rates reaches one of Lab 1's, so the scheme cannot be made into a variant.
_PRACTICE, _PRACTICE_TAU = parse("K & (A | B & C)", {"K": 1e-6, "A": 3e-4, "B": 2e-4, "C": 1e-4}), 5
_WHY_PRACTICE = (
    "This is a practice scheme, since your own would give the lab's answers away."
    " Yours opens once you have solved it."
)
_NOT_YET = (
    "Your variant stays closed until you have solved it in the cells above."
    " If you have run the lab's first cell again since, run this cell again too."
)
_HOW = "Click a box to fail it, or to mend it."
_HEIGHT = 250  # of the diagram in pixels, so that it and the controls fit a screen of 1366 × 768


def _tau_range(tau: float) -> tuple[float, float, float]:
    """The ends and the step of a slider that can stand at exactly `tau`."""
    step = 0.1 if round(tau, 1) == tau <= 5 else tau / 20
    return step, 100 * step, step


class SchemeExplorer(Panel):
    """A panel for Lab 1: a scheme's diagram, both sets of its figures, P(τ) and its weakest link.

    Pick a variant or type a scheme of up to 24 elements. The controls are the flight time and, for
    each element, its rate and its redundancy. A click on a box fails it, and a second mends it. Tab
    and Enter do the same.

    Args:
        scheme: The number of a Lab 1 variant, a scheme with constant rates, or a scheme's notation.
            Given your Lab 1 itself, the panel has only a practice scheme until `lab.unlocked`.
        tau: The flight time to start from, in hours. If it is left out, it is the variant's, or 1.

    Example:
        >>> from aerorel import parse
        >>> from aerorel_widgets import SchemeExplorer
        >>> SchemeExplorer(7)
        Panel: Scheme explorer
        >>> SchemeExplorer(parse("K & (O1 | O2)", {"K": 1e-4, "O1": 2e-4, "O2": 2e-4}), tau=2)
        Panel: Scheme explorer
    """

    def __init__(self, scheme: Scheme | str | int | lab1.Lab = 1, tau: float | None = None) -> None:
        self._lab = scheme if isinstance(scheme, lab1.Lab) else None
        self._tau = None if tau is None else positive(tau, "The flight time")
        self._failed: set[str] = set()
        self._rows: dict[str, Any] = {}
        self._element_rows = flow()
        self._element_rows.layout.max_height = "136px"  # four rows, and then it scrolls
        self._hint, self._holding = hint(_HOW), True
        size = {"label_width": "4.5em", "width": "310px"}
        text = widgets.Text(placeholder="1 & (2 | 3)", **labelled("Scheme", **size))
        time = slider("Flight time τ, h", 1.0, *_tau_range(1), label_width="8em", width="370px")
        self.controls = {"scheme": text, "tau": time}
        if isinstance(scheme, lab1.Lab):
            first = self.button = button("Open my variant", self._on_open, "170px")
            self._open(scheme)
        elif isinstance(scheme, Scheme | str):
            first = self._variants(_OWN)
            self._load(scheme, self._tau or 1.0)
        else:
            start = lab1.variant(scheme)
            first = self._variants(start.number)
            self._load(start.scheme, self._tau or start.tau)
        text.observe(self.guarded(self._on_typing), "value")
        rows = [flow(first, text, time), self._element_rows, self._hint]
        super().__init__("Scheme explorer", self.controls, rows)

    def press(self, box: str) -> None:
        self._failed ^= {box}
        self.refresh()

    def render(self) -> str:
        scheme, tau = self._design(), self["tau"]
        failed = self._failed = self._failed & set(scheme.elements)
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
        picture = scheme.draw(failed=failed, highlight=() if failed else weakest, width=420)
        curves = plots.reliability(scheme, self.controls["tau"].max, at=tau)
        why = banner(_WHY_PRACTICE) if self.controls["scheme"].disabled else ""
        pictures = beside(clickable(picture, failed, _HEIGHT), curves)
        return why + verdict + pictures + beside(scheme.measures(tau), importance)

    def _design(self) -> Scheme:
        """The scheme as the controls have it."""
        scheme = self._typed()
        names = list(scheme.elements)
        scheme = scheme.with_rates({name: self[f"rate {name}"] for name in names})
        for name in names:
            units, cold = self[f"redundancy {name}"]
            scheme = scheme.with_redundancy(name, units, cold=cold)
        return scheme

    def _typed(self) -> Scheme:
        scheme = parse(self["scheme"])
        if len(scheme.elements) > _MOST_ELEMENTS:
            raise InputError(f"The panel has room for {_MOST_ELEMENTS} elements.")
        return scheme

    def _variants(self, start: int) -> Any:
        numbers = sorted({*range(1, 23), start or 1})
        variants = {"my own": _OWN} | {str(number): number for number in numbers}
        made = choice("Variant", variants, start, label_width="4.5em", width="170px")
        made.observe(self.guarded(self._on_variant), "value")
        self.controls = {"variant": made, **self.controls}
        return made

    def _on_variant(self, _change: object) -> None:
        if self["variant"] != _OWN:
            variant = lab1.variant(self["variant"])
            with self.holding():
                self._load(variant.scheme, variant.tau)

    def _open(self, lab: lab1.Lab) -> None:
        """The student's own scheme if they have earned it, and otherwise the one to practise on."""
        unlocked = lab.unlocked
        scheme, tau = (lab.scheme, lab.tau) if unlocked else (_PRACTICE, _PRACTICE_TAU)
        self.controls["scheme"].disabled = not unlocked
        with self.holding():
            self._load(scheme, self._tau or tau)

    def _on_open(self, _button: object) -> None:
        if self._lab is None or not self._lab.unlocked:
            raise InputError(_NOT_YET)
        self._open(self._lab)
        self.refresh()

    def _on_typing(self, _change: object) -> None:
        if not self._holding:
            with self.holding():
                if "variant" in self.controls:
                    self.controls["variant"].value = _OWN
                self._show_rows()

    def _load(self, scheme: Scheme | str, tau: float) -> None:
        """Show a scheme with its own rates, nothing failed and nothing added."""
        time = self.controls["tau"]
        with time.hold_trait_notifications():  # its limits are checked together at the end
            time.min, time.max, time.step = _tau_range(tau)
            time.value = tau
        time.readout_format = ".3g"
        self.controls["scheme"].value, self._failed = str(scheme), set()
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
        low, high = middle / 100, middle * 100
        size = {"label_width": "6.5em", "width": "305px"}
        spares = choice("", _REDUNDANCY, width="115px")
        spares.tooltip = f"Redundancy of {name}"
        controls = {
            f"rate {name}": log_slider(f"λ of {name}, 1/h", rate, low, high, **size),
            f"redundancy {name}": spares,
        }
        for control in controls.values():
            control.observe(self.refresh, "value")
        self.controls |= controls
        self._rows[name] = flow(*controls.values())

    def _drop_row(self, name: str) -> None:
        for kind in ("rate", "redundancy"):
            self.controls.pop(f"{kind} {name}").close()
        self._rows.pop(name).close()

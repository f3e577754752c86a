"""Add and remove redundancy in Lab 2, and watch both schemes answer."""

import math
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice, product

import ipywidgets as widgets

from aerorel import InputError, lab2, number, percent
from aerorel.base.formatting import natural, text_html
from aerorel.lab2.first_edition.design import counts, shape
from aerorel.lab2.first_edition.questions import advice
from aerorel.lab2.parts import Part, noun
from aerorel.render import palette
from aerorel_widgets.lab_panel import LabPanel
from aerorel_widgets.panel import as_html, banner, beside, button, choice, flow

_DECADES = 3  # that the gauge shows on each side of the target


class DesignBench(LabPanel):
    """Lab 2's design bench: add and remove redundancy, and watch both of your schemes answer.

    It has a control for each channel and each part. For each outcome it shows the mean time T
    against its target, the modes with the largest shares of λ_C, and the new scheme. Each change
    is saved, and recorded below the panel for grading.

    Args:
        lab: Your Lab 2, with the outcomes and both schemes answered.

    Example:
        >>> from aerorel import lab2
        >>> from aerorel_widgets import DesignBench
        >>> demo = lab2.example()
        >>> demo.load({"outcomes": ["accident", "mission loss"]})
        >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
        >>> DesignBench(demo)
        Panel: Design bench
    """

    question = "design"

    def __init__(self, lab: "lab2.Lab") -> None:
        self._open(lab)
        system, design = lab.system, lab.design
        channels, parts = {}, {}
        for name, span in counts(system, "channels").items():
            options = {_copies(n): n for n in span}
            channels[f"channel {name}"] = _menu(name, options, design.channels.get(name, 1))
        self._parts = sorted(system.parts.values(), key=lambda part: natural(part.id))
        self._parts = [part for part in self._parts if len(self._builds(part)) > 1]
        for part in self._parts:
            label, build = f"{part.id} {noun(part)}", shape(design, part)[1:]
            parts[f"part {part.id}"] = _menu(label, self._builds(part), build)
        self.controls = channels | parts
        self._before = design
        self._searched: object = None  # the schemes that the last search was for
        self._best: lab2.Assessment | InputError | None = None
        for control in self.controls.values():
            control.observe(self.guarded(self._on_change), "value")
        self.reset_button = button("Back to the drawing", self._on_reset)
        rows = [
            _note("Isolated copies of a channel mask its blockages, leaks and jams."),
            flow(*channels.values()),
            _note("Units in parallel mask a blockage. Units in series mask a mode that passes."),
            flow(*parts.values(), self.reset_button),
        ]
        super().__init__("Design bench", self.controls, rows)

    def render(self) -> str:
        self._mark_controls()
        try:
            study = self.lab.study()
        except InputError as error:
            return banner(f"{error} Then run this cell again.")
        now, before = study.assess(self.lab.design), study.assess(self._before)
        verdict = f"{advice(now)} Units added: {number(now.added)}.{self._outlook(now)}"
        return (
            self._warnings()
            + banner(verdict, now.verdict == "right-sized")
            + beside(*(_figures(now, before, outcome) for outcome in study.schemes))
            + "".join(_diagram(now, outcome) for outcome in study.schemes)
        )

    def _outlook(self, now: "lab2.Assessment") -> str:
        """Whether a smaller design exists, or none at all."""
        schemes = list(now.study.schemes.items())
        if self._searched != schemes:
            self._searched = schemes
            try:
                self._best = now.study.best()
            except InputError as error:
                self._best = error
        if isinstance(self._best, lab2.NoDesignError):
            return f" {self._best}"
        fewest = self._best.added if isinstance(self._best, lab2.Assessment) else now.added
        if now.verdict == "right-sized" and fewest < now.added:
            return f" Another design does it with {number(fewest)}."
        return ""

    def _builds(self, part: Part) -> dict[str, tuple[int, int]]:
        """Each way to build the part, as its branches and their length, by its name in the menu."""
        branches = counts(self.lab.system, "parallel").get(part.id, [1])
        lengths = counts(self.lab.system, "series").get(part.id, [1])
        builds = sorted(product(branches, lengths), key=lambda build: (math.prod(build), build[1]))
        # A removed part needs only one entry, in which its other count is as drawn.
        offered = [build for build in builds if 0 not in build or build in ((0, 1), (1, 0))]
        return {_build(*build): build for build in offered}

    def _mark_controls(self) -> None:
        """What differs from the drawing stands out, and a removed channel's parts are idle."""
        for control in self.controls.values():
            colour = "transparent" if control.value in (1, (1, 1)) else palette.ORANGE
            control.layout.border_right = f"4px solid {colour}"
        for part in self._parts:
            gone = part.channel and not self[f"channel {part.channel}"]
            self.controls[f"part {part.id}"].disabled = bool(gone)

    def _on_change(self, _change: object) -> None:
        if not self._holding:
            self._before = self.lab.design
            channels = {name: self[f"channel {name}"] for name in self.lab.system.channels}
            self.lab.redesign(lab2.Design(self._counts(0), self._counts(1), channels))

    def _counts(self, place: int) -> dict[str, int]:
        chosen = {part.id: self[f"part {part.id}"][place] for part in self._parts}
        return {name: count for name, count in chosen.items() if count != 1}

    def _on_reset(self, _button: object) -> None:
        with self.holding():
            for control in self.controls.values():
                control.label = "as drawn"
        self._on_change(None)
        self.refresh()


def _menu(label: str, options: Mapping[str, object], value: object) -> widgets.Dropdown:
    menu = choice(label, options, value, label_width="178px", width="300px", margin="1px 0")
    menu.tooltip = label
    return menu


def _note(text: str) -> widgets.HTML:
    return widgets.HTML(f'<span style="opacity:.75">{text}</span>')


def _copies(count: int) -> str:
    return {0: "removed", 1: "as drawn"}.get(count, f"{count} copies")


def _build(branches: int, length: int) -> str:
    if 0 in (branches, length):
        return "removed"
    if length == 1:
        return "as drawn" if branches == 1 else f"{branches} in parallel"
    return f"{length} in series" if branches == 1 else f"{branches} rows of {length}"


def _figures(now: "lab2.Assessment", before: "lab2.Assessment", outcome: str) -> str:
    """T against its target, what the last change did to it, and what holds it down."""
    hours, target = now.method_mtbf(outcome), now.study.targets[outcome]
    colour = palette.LIVE if now.meets(outcome) else palette.RED
    last, change = before.method_mtbf(outcome), ""
    if 0 < hours < math.inf and 0 < last < math.inf and abs(hours / last - 1) > 5e-4:
        arrow, tint = ("▲ ×", palette.LIVE) if hours > last else ("▼ ÷", palette.RED)
        factor = number(max(hours / last, last / hours), 4)
        change = f' <b style="color:{tint}" title="by the last change">{arrow}{factor}</b>'
    decades = math.log10(hours / target) if hours else -_DECADES
    filled = 50 + 49 * max(-1.0, min(1.0, decades / _DECADES))
    failures = now.study.system.failures
    largest = "".join(
        f'<tr><td style="text-align:right;padding:0 .7em 0 0">{percent(share)}</td>'
        f'<td style="padding:0 .7em 0 0">{name}</td><td style="padding:0">'
        f"{text_html(f'{failures[name].part.name} {failures[name].mode.description}')}</td></tr>"
        for name, share in islice(now.contributors(outcome).items(), 4)
    )
    return (
        f"<div><b>{outcome.capitalize()}:</b> T = {number(hours)} h{change}</div>"
        f'<div style="position:relative;height:12px;margin:4px 0 0;background:#8883">'
        f'<div style="width:{filled:.1f}%;height:100%;background:{colour}"></div>'
        '<div style="position:absolute;left:50%;top:-3px;bottom:-3px;border-left:2px solid"></div>'
        f'</div><div style="text-align:center;opacity:.75">target {number(target)} h</div>'
        f'<div style="opacity:.75">Largest shares of λ<sub>C</sub></div><table>{largest}</table>'
    )


def _diagram(now: "lab2.Assessment", outcome: str) -> str:
    picture = "Without the spares, nothing is left of this scheme."
    with suppress(InputError):
        picture = as_html(now.draw(outcome))
    return f'<div style="margin-top:10px"><b>Scheme for {outcome}</b></div><div>{picture}</div>'

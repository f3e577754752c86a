"""Add and remove redundancy in Lab 2, and watch both schemes answer."""

import math
from contextlib import suppress
from itertools import islice, product
from typing import Any

import ipywidgets as widgets

from aerorel import InputError, lab2, number, percent
from aerorel.base.formatting import natural, text_html
from aerorel.lab2.design import counts
from aerorel.lab2.questions import advice
from aerorel.lab2.system import Part
from aerorel.render import palette
from aerorel_widgets.lab_panel import LabPanel
from aerorel_widgets.panel import banner, beside, flow

_DECADES = 3  # that the gauge shows on each side of the target


class DesignBench(LabPanel):
    """One control for each channel and each part. The design drives both of the lab's schemes."""

    question = "design"

    def __init__(self, lab: "lab2.Lab") -> None:
        self._open(lab)
        system, design = lab.system, lab.design
        channels = {
            f"channel {name}": _menu(
                name, {_copies(n): n for n in span}, design.channels.get(name, 1)
            )
            for name, span in counts(system, "channels").items()
        }
        self._parts = sorted(system.parts.values(), key=lambda part: natural(part.id))
        self._parts = [part for part in self._parts if len(self._builds(part)) > 1]
        parts = {
            f"part {part.id}": _menu(
                f"{part.id} {part.noun}", self._builds(part), design._shape(part)[1:]
            )
            for part in self._parts
        }
        self.controls = channels | parts
        self._before = design
        self._fewest: tuple[object, int | str] = None, ""
        for control in self.controls.values():
            control.observe(self._on_change, "value")
        self.reset_button = widgets.Button(
            description="Back to the drawing", layout={"width": "auto"}
        )
        self.reset_button.on_click(self._on_reset)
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
        if self._fewest[0] != schemes:
            try:
                self._fewest = schemes, now.study.best().added
            except InputError as error:
                self._fewest = schemes, f" {error}" * isinstance(error, lab2.NoDesignError)
        if isinstance(fewest := self._fewest[1], str):
            return fewest
        lighter = now.verdict == "right-sized" and fewest < now.added
        return f" Another design does it with {number(fewest)}." * lighter

    def _builds(self, part: Part) -> dict[str, tuple[int, ...]]:
        spans = (counts(self.lab.system, way).get(part.id, [1]) for way in ("parallel", "series"))
        shapes = sorted(product(*spans), key=lambda shape: (math.prod(shape), shape[1]))
        return {_build(*shape): shape for shape in shapes if all(shape) or max(shape) == 1}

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
            self.lab.redesign(
                {
                    "channels": {
                        name: self[f"channel {name}"] for name in self.lab.system.channels
                    },
                    "parallel": self._counts(0),
                    "series": self._counts(1),
                }
            )

    def _counts(self, place: int) -> dict[str, int]:
        chosen = {part.id: self[f"part {part.id}"][place] for part in self._parts}
        return {name: count for name, count in chosen.items() if count != 1}

    def _on_reset(self, _button: object) -> None:
        with self.holding():
            for control in self.controls.values():
                control.label = "as drawn"
        self._on_change(None)
        self.refresh()


def _menu(label: str, options: dict[str, Any], value: Any) -> Any:
    return widgets.Dropdown(
        options=list(options.items()),
        value=value,
        description=label,
        tooltip=label,
        style={"description_width": "178px"},
        layout={"width": "300px", "margin": "1px 0"},
    )


def _note(text: str) -> Any:
    return widgets.HTML(f'<span style="opacity:.75">{text}</span>')


def _copies(count: int) -> str:
    return {0: "removed", 1: "as drawn"}.get(count, f"{count} copies")


def _build(branches: int, length: int) -> str:
    if branches * length < 2:
        return _copies(branches * length)
    if 1 in (branches, length):
        return f"{branches} in parallel" if length == 1 else f"{length} in series"
    return f"{branches} rows of {length}"


def _figures(now: "lab2.Assessment", before: "lab2.Assessment", outcome: str) -> str:
    """T against its target, what the last change did to it, and what holds it down."""
    hours, target = now.method_mtbf(outcome), now.study.targets[outcome]
    colour = palette.LIVE if now.meets(outcome) else palette.RED
    last, change = before.method_mtbf(outcome), ""
    if 0 < min(hours, last) <= max(hours, last) < math.inf and abs(hours / last - 1) > 5e-4:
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
        picture = now.draw(outcome).inline
    return f'<div style="margin-top:10px"><b>Scheme for {outcome}</b></div><div>{picture}</div>'

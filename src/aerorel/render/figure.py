"""A drawing made of plain strokes and text, for pictures that a panel redraws at every click.

Its SVG is written directly, which is far faster than Graphviz. Only PNG and PDF go through that.
Units are pixels, and y grows downwards.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from itertools import cycle, pairwise

from aerorel.render.canvas import Drawing, Point, printable

Box = tuple[float, float, float, float]  # left, top, right, bottom

# In a page of JupyterLab these two follow the theme. Any other colour is #rrggbb or #rrggbbaa.
PAPER, INK = "#ffffff", "#1b2733"
_THEMED = {PAPER: "--jp-layout-color0", INK: "--jp-content-font-color1"}


@dataclass(frozen=True)
class Stroke:
    points: Sequence[Point]
    colour: str = INK
    width: float = 1.4
    dashes: Sequence[float] = ()
    fill: str = ""

    @cached_property
    def svg(self) -> str:
        points = " ".join(f"{x:g},{y:g}" for x, y in self.points)
        look = _paint(stroke=self.colour, fill=self.fill) + f' stroke-width="{self.width:g}"'
        if self.dashes:
            look += f' stroke-dasharray="{" ".join(map(str, self.dashes))}"'
        return f'<polyline points="{points}"{look}/>'

    def xdot(self, x: float, y: float) -> Iterator[str]:
        def listed(points: Sequence[Point]) -> str:
            return f"{len(points)} " + " ".join(f"{x + u:.2f} {-y - v:.2f}" for u, v in points)

        if self.fill:
            yield f"c {_word('#ffffff00')} C {_word(self.fill)} P {listed(self.points)}"
        if self.colour:
            yield f"S {_word(f'setlinewidth({self.width:g})')} c {_word(self.colour)}"
            yield from (f"L {listed(dash)}" for dash in self._cut())

    def _cut(self) -> Iterator[Sequence[Point]]:
        """Graphviz has only one pattern of dashes, so each dash is a line of its own."""
        if not self.dashes:
            yield self.points
            return
        for (x, y), (u, v) in pairwise(self.points):
            length, done = math.hypot(u - x, v - y), 0.0
            for place, dash in enumerate(cycle(self.dashes)):
                if done >= length:
                    break
                shares, done = (done / length, min((done + dash) / length, 1)), done + dash
                if place % 2 == 0:
                    yield [(x + share * (u - x), y + share * (v - y)) for share in shares]


@dataclass(frozen=True)
class Text:
    at: Point  # half-way up its left end, or its middle
    text: str
    size: float = 12
    centred: bool = False
    colour: str = INK

    @cached_property
    def svg(self) -> str:
        look = _paint(fill=self.colour) + (' text-anchor="middle"' if self.centred else "")
        place = f'x="{self.at[0]:g}" y="{self.at[1] + 0.35 * self.size:g}"'
        return f'<text {place} font-size="{self.size:g}"{look}>{_escaped(self.text)}</text>'

    def xdot(self, x: float, y: float) -> Iterator[str]:
        # DOT cannot put a backslash before a quotation mark, so a look-alike stands for it.
        text = _word(printable(self.text).replace("\\", "∖")).replace('"', '\\"')
        place = f"{x + self.at[0]:.2f} {-y - self.at[1] - 0.3 * self.size:.2f}"
        # Where Helvetica is missing, Graphviz takes a font that is a tenth wider.
        font = f"F {0.9 * self.size:g} {_word('Helvetica')} c {_word(self.colour)}"
        yield f"{font} T {place} {0 if self.centred else -1} 0 {text}"


@dataclass(frozen=True)
class Group:
    items: Sequence["Item"]
    at: Point = (0, 0)
    data: tuple[str, str] | None = None  # a name and a value, by which a page can find the group
    title: str = ""  # shown under the pointer
    target: Box | None = None  # where it takes clicks

    @cached_property
    def svg(self) -> str:
        tag = f' data-{self.data[0]}="{_escaped(self.data[1])}"' if self.data else ""
        if self.at != (0, 0):
            tag += f' transform="translate({self.at[0]:g} {self.at[1]:g})"'
        inner = f"<title>{_escaped(self.title)}</title>" if self.title else ""
        if self.target:
            inner += f'<rect {_extent(self.target)} fill="none" pointer-events="all"/>'
        return f"<g{tag}>{inner}{''.join(item.svg for item in self.items)}</g>"

    def xdot(self, x: float, y: float) -> Iterator[str]:
        for item in self.items:
            yield from item.xdot(x + self.at[0], y + self.at[1])


Item = Stroke | Text | Group


class Figure(Drawing):
    def __init__(self, items: Sequence[Item], size: Point, description: str) -> None:
        self._content, self._size, self.description = Group(items), size, description

    @cached_property
    def svg(self) -> str:
        width, height = self._size
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}"'
            f' viewBox="0 0 {width:g} {height:g}" aria-label="{_escaped(self.description)}"'
            ' font-family="Helvetica,Arial,sans-serif" fill="none" stroke-linejoin="round">'
            f"<rect {_extent((0, 0, width, height))}{_paint(fill=PAPER)}/>{self._content.svg}</svg>"
        )

    @cached_property
    def source(self) -> str:  # type: ignore[override]
        width, height = self._size
        background = " \\\n".join(self._content.xdot(0, 0))  # a line of DOT may have 16 kB only
        return (
            f'digraph {{\ngraph [notranslate=true pad=0 _background="{background}"]\n'
            f'sheet [shape=box style=invis label="" pos="{width / 2:g},{-height / 2:g}"'
            f" width={width / 72:.3f} height={height / 72:.3f}]\n}}\n"
        )


def _paint(**colours: str) -> str:
    """Plain attributes for any viewer, and a style on top of them for a themed page."""
    look, themed = "", []
    for what, colour in colours.items():
        look += f' {what}="{colour[:7]}"' if colour else ""
        look += f' {what}-opacity="{int(colour[7:], 16) / 255:.2f}"' if colour[7:] else ""
        if colour[:7] in _THEMED:
            themed.append(f"{what}:var({_THEMED[colour[:7]]},{colour[:7]})")
    return f'{look} style="{";".join(themed)}"' if themed else look


def _extent(box: Box) -> str:
    left, top, right, bottom = box
    return f'x="{left:g}" y="{top:g}" width="{right - left:g}" height="{bottom - top:g}"'


def _escaped(text: str) -> str:
    return escape(printable(text))


def _word(text: str) -> str:
    return f"{len(text.encode())} -{text}"

"""Shapes at given places, rendered by the Graphviz inside pygraphviz.

Graphviz's own layouts double and offset wires in nested schemes, so callers work out positions.
Units are points, and y grows downwards.
"""

import io
import math
import os
import re
import sys
import textwrap
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stderr
from functools import cached_property
from html import escape
from itertools import pairwise

import graphviz

from aerorel.render.libraries import refuse_if_missing
from aerorel.render.palette import PLAIN, WIRE, Paint
from aerorel.render.picture import PNG_DPI, Picture

try:
    import pygraphviz
except ImportError as error:
    refuse_if_missing(str(error))
    raise

Point = tuple[float, float]
_LEADING = 1.2  # the height of a line of text, in font sizes


class Drawing(Picture):
    """A diagram that shows itself in a notebook and can be saved, as `Scheme.draw` gives one.

    Attributes:
        description: The diagram in words, for a terminal and for those who cannot see it.
        source: The diagram in DOT, the language of Graphviz.

    Example:
        >>> from aerorel import parse
        >>> drawing = parse("K & (O1 | O2)").draw()
        >>> drawing.description
        'Scheme: K & (O1 | O2)'
    """

    _targets: Sequence[tuple[str, Point, Point]] = ()  # the name, centre and size of each

    def __init__(self, source: str, description: str) -> None:
        self.source, self.description = source, description

    @cached_property
    def svg(self) -> str:
        """The diagram as the text of an SVG file."""
        text = self._file("svg").decode("utf-8")
        text = text[text.index("<svg") :]
        text = re.sub(r"<!--.*?-->\n|<title>.*?</title>\n", "", text, flags=re.S)
        # Graphviz wraps every shape in a named group, which only slows the page.
        text = re.sub(r'<g id="\w+" class="(?:node|edge)">\n(.*?)</g>\n', r"\1", text, flags=re.S)
        return text.replace(' id="graph0"', "", 1)

    def _file(self, kind: str) -> bytes:
        graph = pygraphviz.AGraph(string=self.source)
        graph.graph_attr["bgcolor"] = "transparent" if kind == "svg" else "white"
        if kind == "png":
            graph.graph_attr.update(dpi=PNG_DPI, size="60,60")  # at most so many inches
        # Past 1000 nodes pygraphviz warns of a slow layout, though none is made.
        hushed = redirect_stderr(io.StringIO()) if len(graph) > 1000 else nullcontext()
        with _fontconfig_hushed(), hushed:
            return bytes(graph.draw(format=kind, prog="nop2"))


def with_buttons(drawing: Drawing, pressed: Collection[str]) -> str:
    """The drawing's SVG, with a see-through button over each of its canvas's targets."""
    buttons = "".join(
        f'<rect data-box="{escape(name)}" role="button" aria-label="{escape(printable(name))}"'
        f' aria-pressed="{str(name in pressed).lower()}" tabindex="0" fill="transparent" rx="4"'
        f' x="{x - w / 2 - 3:.1f}" y="{y - h / 2 - 3:.1f}"'
        f' width="{w + 6:.1f}" height="{h + 6:.1f}"/>'
        for name, (x, y), (w, h) in drawing._targets
    )
    picture, end, rest = drawing.svg.rpartition("</g>")
    return picture + buttons + end + rest


class Canvas:
    """Collects shapes and wires, and gives them as a `Drawing`."""

    def __init__(self) -> None:
        self._graph = graphviz.Digraph(
            # Without notranslate the shapes would move to the origin, off outlines and targets.
            graph_attr={"pad": "0.08", "outputorder": "edgesfirst", "notranslate": "true"},
            node_attr={"fontname": "Helvetica", "fixedsize": "true", "margin": "0", "label": ""},
        )
        self._count = 0
        self._anchor = ""
        self._outlines: list[str] = []  # in xdot, Graphviz's language of drawing
        self._targets: list[tuple[str, Point, Point]] = []

    def shape(
        self,
        centre: Point,
        size: Point,
        lines: Sequence[tuple[str, float]] = (),
        *,
        shape: str = "box",
        paint: Paint = PLAIN,
        style: str = "rounded",
        **attributes: str,
    ) -> None:
        """A Graphviz shape holding lines of text, each with its font size."""
        style = f"filled,{style}" if style else "filled"
        look = {"color": paint.line, "fillcolor": paint.fill, "penwidth": "1.3"} | attributes
        name = self._node(centre, size, shape=shape, style=style, **look)
        y = centre[1] - text_size(lines)[1] / 2
        for line, font in lines:
            # Graphviz reads backslashes and entities in a label, and a name is only text.
            label = graphviz.escape(printable(line).replace("&", "&amp;"))
            self._graph.node(
                f"{name}t{y:.0f}".replace("-", "m"),
                label,
                pos=_place((centre[0], y + _LEADING * font / 2)),
                shape="plain",
                fixedsize="false",
                fontsize=f"{font:g}",
                fontcolor=paint.ink,
            )
            y += _LEADING * font

    def dot(self, centre: Point, colour: str = WIRE, *, hollow: bool = False) -> None:
        """A junction, or a hollow terminal."""
        paint = Paint("white" if hollow else colour, colour)
        self.shape(centre, (7, 7) if hollow else (4.5, 4.5), shape="circle", paint=paint, style="")

    def sign(self, centre: Point, size: float, shape: str, colour: str, **attributes: str) -> None:
        """A small shape in one colour, such as an arrowhead."""
        paint = Paint(colour, colour)
        self.shape(centre, (size, size), (), shape=shape, paint=paint, style="", **attributes)

    def wire(
        self,
        points: Sequence[Point],
        colour: str = WIRE,
        *,
        style: str = "solid",
        width: float = 1.4,
    ) -> None:
        """Straight stretches through the points."""
        # An edge needs ends, but its own path places it. One hidden node serves for all.
        self._anchor = self._anchor or self._node(points[0], (0, 0), shape="point", style="invis")
        curve = [points[0]]
        for start, end in pairwise(points):
            curve += [start, end, end]  # a straight line, as a Bézier curve
        path = " ".join(map(_place, curve))
        look = {"dir": "none", "color": colour, "style": style, "penwidth": f"{width:g}"}
        self._graph.edge(self._anchor, self._anchor, pos=path, **look)

    def outline(
        self, start: Point, stretches: Sequence[Sequence[Point]], paint: Paint, width: float = 1.3
    ) -> None:
        """A filled shape that Graphviz lacks, behind everything else.

        A stretch is the point at which a straight line ends, or the three points of a Bézier curve.
        """
        curve = [start]
        for stretch in stretches:
            curve += stretch if len(stretch) == 3 else [curve[-1], stretch[0], stretch[0]]
        # xdot leaves a curve open. Going a little past the start gives that corner a joint too.
        ahead = next(point for point in curve if point != start)
        share = 0.5 / math.dist(start, ahead)
        past = start[0] + share * (ahead[0] - start[0]), start[1] + share * (ahead[1] - start[1])
        curve += [start, past, past]
        pen = {"S": f"setlinewidth({width:g})", "c": paint.line, "C": paint.fill}
        settings = " ".join(f"{operation} {len(text)} -{text}" for operation, text in pen.items())
        points = " ".join(map(_place, curve)).replace(",", " ")
        self._outlines.append(f"{settings} b {len(curve)} {points}")

    def target(self, name: str, centre: Point, size: Point) -> None:
        """Where a panel takes a click on the thing of that name. Nothing is drawn."""
        self._targets.append((name, centre, size))

    def drawing(self, description: str) -> Drawing:
        if self._outlines:
            background = " \\\n".join(self._outlines)  # DOT allows a line of a string 16 kB only
            self._graph.graph_attr["_background"] = background
        drawing = Drawing(self._graph.source, description)
        drawing._targets = self._targets
        return drawing

    def _node(self, centre: Point, size: Point, **attributes: str) -> str:
        self._count += 1
        width, height = (f"{max(side, 1) / 72:.4f}" for side in size)
        name = f"n{self._count}"
        self._graph.node(name, pos=_place(centre), width=width, height=height, **attributes)
        return name


def text_size(lines: Sequence[tuple[str, float]]) -> Point:
    """Room enough for lines of text in Helvetica or any usual stand-in for it."""
    widths = (font * sum(map(_em_width, line)) for line, font in lines)
    return max(widths, default=0), sum(_LEADING * font for _, font in lines)


def _em_width(character: str) -> float:
    if character in " !'(),-./:;I[]fijlrt|·":
        return 0.36
    if character in "%@MWmwЖМФШЩЫЮжмфшщыю" or character > "\u052f":
        return 1.05 if unicodedata.category(character) not in ("No", "Sm", "Zs") else 0.6
    return 0.75 if character.isupper() or not character.isalnum() else 0.59


def printable(text: str) -> str:
    """The text without characters that XML forbids or that break a line."""
    return "".join(c if c.isprintable() else "\ufffd" for c in re.sub(r"\s", " ", text))


def wrapped(text: str, columns: int) -> list[str]:
    """Break at spaces only, unless a word would not fit any page."""
    wrapper = textwrap.TextWrapper(columns, break_long_words=False, break_on_hyphens=False)
    lines = [line for part in str(text).split("\n") for line in wrapper.wrap(printable(part))]
    return [line[at : at + 60] for line in lines for at in range(0, len(line), 60)]


def _place(point: Point) -> str:
    return f"{point[0]:.2f},{-point[1]:.2f}"


_fonts_loaded = False


@contextmanager
def _fontconfig_hushed() -> Iterator[None]:
    """The bundled Fontconfig, on loading, complains to stderr of settings newer than itself."""
    global _fonts_loaded
    if _fonts_loaded or sys.platform != "linux":
        yield
        return
    _fonts_loaded = True
    stderr, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 2)
    try:
        yield
    finally:
        os.dup2(stderr, 2)
        os.close(stderr)
        os.close(nowhere)

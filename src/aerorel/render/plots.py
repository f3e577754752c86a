"""The course's plots, in one style. Each is an SVG picture, quick enough to follow a slider."""

from __future__ import annotations

import io
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from itertools import cycle

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from aerorel.base.formatting import number
from aerorel.base.quantities import Array
from aerorel.render import palette
from aerorel.render.axes import STYLE, TICKS, WIDTH, Scale, as_svg, frame, new_frame, round_steps
from aerorel.render.marks import Mark, Pen, svg_layer
from aerorel.render.picture import PNG_DPI, Picture

_COLOURS = palette.BLUE, palette.ORANGE, palette.LIVE, palette.PURPLE, palette.TEAL, palette.WIRE
_DASHES = 3.7, 1.6
_LEVEL_DASHES = (1, 1.65), (6.4, 1.6, 1, 1.6), _DASHES


class Plot(Picture):
    """A plot that shows itself in a notebook and can be saved, as `plots.lines` gives one.

    Attributes:
        description: The plot in words, for a terminal and for those who cannot see it.

    Example:
        >>> from aerorel import plots
        >>> plot = plots.lines([0, 10], {"Pump": [1, 0.9]}, xlabel="hours", ylabel="P")
        >>> plot.description
        'Plot of P against hours: Pump from 1 to 0.9'
    """

    def __init__(self, svg: str, description: str, make_figure: Callable[[], Figure]) -> None:
        self._svg = svg
        self.description = description
        self._make_figure = make_figure  # slow, so it waits until a PNG or a PDF is wanted

    @property
    def svg(self) -> str:
        """The plot as the text of an SVG file."""
        return self._svg

    def _file(self, kind: str) -> bytes:
        file = io.BytesIO()
        with matplotlib.rc_context(STYLE):
            self._make_figure().savefig(file, format=kind, dpi=PNG_DPI)
        return file.getvalue()


def lines(
    x: ArrayLike,
    curves: Mapping[str, ArrayLike],
    *,
    xlabel: str,
    ylabel: str,
    log: str = "",
    dashed: Collection[str] = (),
    dotted: Collection[str] = (),
    levels: Mapping[str, float] | None = None,
    at: float | None = None,
    ylim: tuple[float | None, float | None] = (None, None),
) -> Plot:
    """Plot named curves over the same values of x.

    Args:
        x: The values along the horizontal axis, in rising order.
        curves: For each name, a value for every x, or one number for all. A NaN leaves a gap.
        xlabel: The title of the horizontal axis.
        ylabel: The title of the vertical axis.
        log: Which axes are logarithmic: "x", "y" or "xy".
        dashed: The names of the curves to draw dashed.
        dotted: The names of the curves to draw as separate points.
        levels: Horizontal lines, such as a target: the height of each by its name.
        at: An x to mark on every curve.
        ylim: The bottom and the top of the vertical axis. None fits that end to the curves.

    Returns:
        A `Plot`. It has a legend if there is more than one curve or level.

    Example:
        >>> from aerorel import plots
        >>> risks = {"One pump": [1e-4, 1e-3, 1e-2], "Two pumps": [1e-8, 1e-6, 1e-4]}
        >>> plots.lines([1, 10, 100], risks, xlabel="τ", ylabel="Q", log="xy")
        Plot of Q against τ: One pump from 1·10⁻⁴ to 0.01; Two pumps from 1·10⁻⁸ to 1·10⁻⁴
    """
    xs = np.asarray(x, dtype=float)
    ys = {name: np.broadcast_to(np.asarray(y, dtype=float), xs.shape) for name, y in curves.items()}
    levels = levels or {}
    across = Scale.around(xlabel, "x" in log, xs, margin=0)
    up = Scale.around(ylabel, "y" in log, np.hstack([*ys.values(), *levels.values()]), margin=0.04)
    low, high = ylim
    up = up._replace(low=up.low if low is None else low, high=up.high if high is None else high)

    def mark(x: ArrayLike, y: ArrayLike, pen: Pen) -> Mark:
        return Mark(across.shares(x), up.shares(y), pen)

    pens = [_pen(name, colour, dashed, dotted) for name, colour in zip(ys, cycle(_COLOURS))]
    marks = [mark(xs, ys[pen.name], pen) for pen in pens]
    for (name, level), dashes in zip(levels.items(), cycle(_LEVEL_DASHES)):
        marks.append(mark(xs[[0, -1]], [level, level], Pen(name, palette.RED, dashes, width=1.4)))
    legend = tuple(mark.pen for mark in marks)

    if at is not None:
        behind_all = mark([at, at], [up.low, up.high], Pen("", palette.WIRE, width=0.8))
        marks.insert(0, behind_all)
        for pen in pens:
            if not pen.dots:
                y = np.interp(at, xs, ys[pen.name])
                marks.append(mark([at], [y], Pen("", "#ffffff", width=3.5, dots=True)))
                marks.append(mark([at], [y], Pen("", pen.colour, width=2.6, dots=True)))

    svg, area = frame(across, up, legend)
    return Plot(
        svg.replace("</svg>", svg_layer(marks, area) + "</svg>"),
        f"Plot of {ylabel} against {xlabel}: {_in_words(ys)}",
        partial(_lines_figure, across, up, legend, marks),
    )


def _pen(name: str, colour: str, dashed: Collection[str], dotted: Collection[str]) -> Pen:
    return Pen(name, colour, _DASHES if name in dashed else (), dots=name in dotted)


def _in_words(curves: Mapping[str, Array]) -> str:
    known = {name: y[~np.isnan(y)] for name, y in curves.items()}
    return "; ".join(
        f"{name} from {number(y[0])} to {number(y[-1])}" for name, y in known.items() if len(y)
    )


def _lines_figure(x: Scale, y: Scale, legend: Sequence[Pen], marks: Sequence[Mark]) -> Figure:
    axes = new_frame(x, y, legend)
    for mark in marks:
        line = mark.pen.line(mark.across, mark.up)
        line.set(transform=axes.transAxes, zorder=3, markeredgewidth=0)  # to match the SVG
        axes.add_artist(line)
    figure: Figure = axes.figure
    return figure


def bars(values: Mapping[str, float], *, xlabel: str, highlight: Collection[str] = ()) -> Plot:
    """Plot one horizontal bar for each name, from the top down, with its value beside it.

    Args:
        values: The length of each bar by its name.
        xlabel: What the values are: the title of the horizontal axis.
        highlight: The names of the bars to draw in a second colour.

    Returns:
        A `Plot`.

    Example:
        >>> from aerorel import plots
        >>> plots.bars({"Pump": 70, "Valve": 30}, xlabel="failures, %", highlight=["Pump"])
        Bars of failures, %: Pump 70; Valve 30
    """
    colours = [palette.ORANGE if name in highlight else palette.BLUE for name in values]
    make_figure = partial(_bars_figure, dict(values), colours, xlabel)
    with matplotlib.rc_context(STYLE):
        svg = as_svg(make_figure())
    listed = "; ".join(f"{name} {number(value)}" for name, value in values.items())
    return Plot(svg, f"Bars of {xlabel}: {listed}", make_figure)


def _bars_figure(values: Mapping[str, float], colours: Sequence[str], xlabel: str) -> Figure:
    figure = Figure((WIDTH, 0.8 + 0.26 * len(values)), layout="constrained")
    axes = figure.add_subplot()
    drawn = axes.barh(list(values), list(values.values()), height=0.68, color=colours)
    axes.bar_label(drawn, [number(value, 3) for value in values.values()], padding=4, fontsize=9)
    axes.xaxis.set_major_locator(round_steps(4))
    axes.xaxis.set_major_formatter(TICKS)
    axes.margins(x=0.16)
    axes.set(xlabel=xlabel, ylim=(len(values) - 0.4, -0.6))
    axes.tick_params(axis="y", length=0)
    return figure

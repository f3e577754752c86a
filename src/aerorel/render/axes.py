"""The frame of a plot, by matplotlib: axes, ticks, labels and legend, with no data in it.

A frame takes ten times as long to draw as all else in a panel, and a slider seldom changes it.
So frames are kept, and `plots` lays the curves over one.
"""

import io
import math
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from aerorel.base.formatting import number
from aerorel.base.quantities import Array
from aerorel.render import palette
from aerorel.render.marks import Area, Pen

WIDTH, _HEIGHT = 6.2, 3.3  # inches
STYLE: Any = {
    "font.size": 10,
    "axes.edgecolor": palette.WIRE,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.facecolor": "white",
    "figure.facecolor": "white",
    "grid.color": palette.GRID,
    "text.color": palette.PLAIN.ink,
    "axes.labelcolor": palette.PLAIN.ink,
    "xtick.color": palette.PLAIN.ink,
    "ytick.color": palette.PLAIN.ink,
    "text.parse_math": False,
    "pdf.fonttype": 42,  # text that can be searched and copied
    "svg.fonttype": "none",
    "svg.hashsalt": "aerorel",  # the same plot gives the same file
}


class Scale(NamedTuple):
    label: str
    log: bool
    low: float
    high: float

    @classmethod
    def around(cls, label: str, log: bool, values: ArrayLike, margin: float) -> "Scale":
        """With a margin, its ends move in steps, so that a small change keeps the frame."""
        places = _spaced(values, log)
        places = places[np.isfinite(places)]
        low, high = (places.min(), places.max()) if len(places) else (0.0, 1.0)
        if math.isclose(low, high, rel_tol=1e-9, abs_tol=1e-9 * log):  # level, but for rounding
            room = 0.05 if log else abs(low) / 10 or 1
            low, high = low - room, high + room
        if margin:
            step = 2.0 ** math.floor(math.log2(margin * (high - low)))
            low, high = (math.floor(low / step) - 1) * step, (math.ceil(high / step) + 1) * step
        if log:
            low, high = 10.0**low, 10.0**high
        return cls(label, log, low, high)

    def shares(self, values: ArrayLike) -> Array:
        """How far along the axis each value lies, from 0 to 1."""
        low, high = map(float, _spaced([self.low, self.high], self.log))
        return (_spaced(values, self.log) - low) / (high - low)


def _spaced(values: ArrayLike, log: bool) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.log10(values) if log else values, dtype=float)


@lru_cache(maxsize=256)
def frame(x: Scale, y: Scale, legend: tuple[Pen, ...]) -> tuple[str, Area]:
    """The frame as SVG, and the place for the curves in it."""
    with matplotlib.rc_context(STYLE):
        axes = _reused_axes(x.log, y.log)
        area = _label(axes, x, y, legend)
        return as_svg(axes.figure), area


def new_frame(x: Scale, y: Scale, legend: Sequence[Pen]) -> Any:
    """The same frame as matplotlib's own axes, to draw on."""
    axes = _new_axes(x.log, y.log)
    _label(axes, x, y, legend)
    return axes


def _label(axes: Any, x: Scale, y: Scale, legend: Sequence[Pen]) -> Area:
    longest = max(len(pen.name) for pen in legend)
    columns = max(1, min(len(legend), 72 // (longest + 7)))  # 72 letters a row, 7 for a sample
    rows = math.ceil(len(legend) / columns) if len(legend) > 1 else 0
    left, bottom, width, height = 0.15, 0.15, 0.81, 0.81 - 0.065 * rows
    axes.set(xlabel=x.label, ylabel=y.label, xlim=(x.low, x.high), ylim=(y.low, y.high))
    axes.set_position((left, bottom, width, height))
    axes.legend(  # above the frame, where it can hide no curve
        handles=[pen.line() for pen in legend],
        loc="lower left",
        bbox_to_anchor=(0, 1.01),
        ncols=columns,
        frameon=False,
        borderaxespad=0,
        borderpad=0,
        fontsize=9.5,
    ).set_visible(rows > 0)
    across, down = 72 * WIDTH, 72 * _HEIGHT
    return Area(left * across, (1 - bottom - height) * down, width * across, height * down)


def _new_axes(log_x: bool, log_y: bool) -> Any:
    axes = Figure((WIDTH, _HEIGHT)).add_subplot()
    axes.grid(True)
    axes.set(xscale="log" if log_x else "linear", yscale="log" if log_y else "linear")
    for axis, log in (axes.xaxis, log_x), (axes.yaxis, log_y):
        axis.set_major_locator(_Decades(numticks=7) if log else round_steps(6))
        axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(TICKS)
    # Fixed places save measuring every tick label on each draw.
    axes.xaxis.set_label_coords(0.555, 0.055, axes.figure.transFigure)
    axes.yaxis.set_label_coords(-0.14, 0.5)
    axes.set_title("", y=1)
    return axes


_reused_axes = cache(_new_axes)  # making axes takes longer than drawing them


def round_steps(most: int) -> MaxNLocator:
    return MaxNLocator(most, steps=[1, 2, 5, 10])


class _Decades(LogLocator):
    """Powers of ten, and rounder steps where the axis spans too few of them."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        if vmax < 5 * vmin:
            return round_steps(6).tick_values(vmin, vmax)
        if vmax < 200 * vmin:
            return LogLocator(subs=(1, 2, 5)).tick_values(vmin, vmax)
        return super().tick_values(vmin, vmax)


TICKS = FuncFormatter(lambda value, _: re.sub(r"^1·", "", number(value, 8)))


def as_svg(figure: Figure) -> str:
    out = io.StringIO()
    metadata = dict.fromkeys(["Date", "Creator", "Type", "Format"])
    FigureCanvasSVG(figure).print_svg(out, metadata=metadata)
    text = out.getvalue()
    text = re.sub(r"<defs>\s*<style.*?</defs>", "", text[text.index("<svg") :], count=1, flags=re.S)
    text = re.sub(r"'DejaVu Sans'[^;\"]*", "Helvetica, Arial, sans-serif", text)
    text = re.sub(r'<g id="\w+"', "<g", text)
    return re.sub(r"\s*\n\s*", " ", text)

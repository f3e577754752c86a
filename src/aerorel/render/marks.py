"""The curves and dots of a plot: as our own SVG for the screen, and for matplotlib to save."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from aerorel.base.quantities import Array


class Pen(NamedTuple):
    name: str  # in the legend
    colour: str
    dashes: tuple[float, ...] = ()  # in line widths
    width: float = 2
    dots: bool = False  # separate points in place of a line

    def line(self, x: ArrayLike = (), y: ArrayLike = ()) -> Line2D:
        """As matplotlib draws it. With no points, it is a sample for the legend."""
        line = Line2D(x, y, label=self.name, color=self.colour)
        if self.dots:
            line.set(linestyle="", marker="o", markersize=2 * self.width)
        else:
            line.set(linestyle=(0, self.dashes) if self.dashes else "-", linewidth=self.width)
        return line


class Mark(NamedTuple):
    """Points as shares of the two axes, from 0 to 1, and the pen that draws them."""

    across: Array
    up: Array
    pen: Pen


class Area(NamedTuple):
    """Where the axes lie in an SVG."""

    left: float
    top: float
    width: float
    height: float


def svg_layer(marks: Iterable[Mark], area: Area) -> str:
    """The marks, cut off at the edges of the area."""
    left, top, width, height = area
    rectangle = f'<rect x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}"/>'
    clip = f"area{top:.0f}"  # plots on one page share an id only where their areas are the same
    paths = "".join(_path(mark, area) for mark in marks)
    return f'<clipPath id="{clip}">{rectangle}</clipPath><g clip-path="url(#{clip})">{paths}</g>'


def _path(mark: Mark, area: Area) -> str:
    runs, pen = _runs(mark, area), mark.pen
    if pen.dots:
        path = "".join(f"M{point}h0" for run in runs for point in run)
        look = f'stroke-width="{2 * pen.width:g}" stroke-linecap="round"'
    else:
        path = "".join("M" + " ".join(run) for run in runs)
        dashes = " ".join(f"{length * pen.width:g}" for length in pen.dashes) or "none"
        look = f'stroke-width="{pen.width:g}" stroke-dasharray="{dashes}" stroke-linejoin="round"'
    return f'<path d="{path}" fill="none" stroke="{pen.colour}" {look}/>'


def _runs(mark: Mark, area: Area) -> list[list[str]]:
    """The points as "x,y", in runs that end where a point has no value."""
    points = np.column_stack(
        [area.left + area.width * mark.across, area.top + area.height * (1 - mark.up)]
    )
    known = np.isfinite(points[:, 0]) & np.isfinite(points[:, 1])
    runs: list[list[str]] = [[]]
    for is_known, (x, y) in zip(known.tolist(), np.clip(points, -1e5, 1e5).tolist(), strict=True):
        if is_known:
            runs[-1].append(f"{x:.1f},{y:.1f}")
        else:
            runs.append([])
    return [run for run in runs if run]

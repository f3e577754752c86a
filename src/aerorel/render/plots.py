"""The course's plots, in one style. Each is an SVG picture, quick enough to follow a slider."""

from collections.abc import Collection, Mapping
from itertools import cycle, groupby
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from aerorel.base.formatting import number
from aerorel.render import palette
from aerorel.render.axes import STYLE, TICKS, WIDTH, Pen, Scale, as_svg, frame, round_steps
from aerorel.render.picture import Picture

_COLOURS = palette.BLUE, palette.ORANGE, palette.LIVE, palette.PURPLE, palette.TEAL, palette.WIRE
_DASHES = 3.7, 1.6
_LEVEL_DASHES = (1, 1.65), (6.4, 1.6, 1, 1.6), _DASHES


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
) -> Picture:
    """Named curves over `x`.

    `log` is "x", "y" or "xy". Curves named in `dashed` are dashed, and those in `dotted` are drawn
    as separate points. `levels` are named horizontal lines, and `at` marks one x on every curve.
    """
    xs = np.asarray(x, dtype=float)
    ys = {name: np.broadcast_to(np.asarray(y, dtype=float), xs.shape) for name, y in curves.items()}
    levels = levels or {}
    pens = [
        Pen(name, colour, None if name in dotted else _DASHES if name in dashed else ())
        for name, colour in zip(ys, cycle(_COLOURS))
    ]
    rules = [Pen(name, palette.RED, d, 1.4) for name, d in zip(levels, cycle(_LEVEL_DASHES))]
    across = Scale.around(xlabel, "x" in log, xs, margin=0)
    up = Scale.around(ylabel, "y" in log, np.hstack([*ys.values(), *levels.values()]), margin=0.04)
    low, high = ylim
    up = up._replace(low=up.low if low is None else low, high=up.high if high is None else high)
    svg, (left, top, width, height) = frame(across, up, (*pens, *rules))

    def placed(x: Any, y: Any) -> Any:
        return np.column_stack([left + width * across.shares(x), top + height * (1 - up.shares(y))])

    marks = [_stroke(placed(xs, ys[pen.name]), pen) for pen in pens]
    marks += [_stroke(placed(xs[[0, -1]], [levels[pen.name]] * 2), pen) for pen in rules]
    if at is not None:
        marks.insert(
            0, _stroke(placed([at, at], [up.low, up.high]), Pen("", palette.WIRE, (), 0.8))
        )
        for pen in (pen for pen in pens if pen.dashes is not None):
            point = placed([at], [np.interp(at, xs, ys[pen.name])])
            marks += [
                _stroke(point, Pen("", "white", None, 3.5)),
                _stroke(point, pen._replace(dashes=None, width=2.6)),
            ]
    area = f'x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}"'
    clip = f"area{top:.0f}"  # plots on one page may share it only if their areas are alike
    layer = f'<clipPath id="{clip}"><rect {area}/></clipPath><g clip-path="url(#{clip})">'
    drawn = {name: y[~np.isnan(y)] for name, y in ys.items()}
    ends = [f"{name} from {number(y[0])} to {number(y[-1])}" for name, y in drawn.items() if len(y)]
    return Picture(
        svg.replace("</svg>", f"{layer}{''.join(marks)}</g></svg>"),
        f"Plot of {ylabel} against {xlabel}: {'; '.join(ends)}",
    )


def _stroke(points: Any, pen: Pen) -> str:
    """A line through the points, broken where one has no value, or a dot on each."""
    known = np.isfinite(points).all(axis=1)
    texts = [f"{x:.1f},{y:.1f}" for x, y in np.clip(points, -1e5, 1e5).tolist()]
    runs = [
        [text for _, text in run]
        for ok, run in groupby(zip(known, texts, strict=True), lambda p: p[0])
        if ok
    ]
    if pen.dashes is None:
        path = "".join(f"M{text}h0" for run in runs for text in run)
        look = f'stroke-width="{2 * pen.width:g}" stroke-linecap="round"'
    else:
        path = "".join("M" + " ".join(run) for run in runs)
        dashes = " ".join(f"{length * pen.width:g}" for length in pen.dashes) or "none"
        look = f'stroke-width="{pen.width:g}" stroke-dasharray="{dashes}" stroke-linejoin="round"'
    return f'<path d="{path}" fill="none" stroke="{pen.colour}" {look}/>'


def bars(values: Mapping[str, float], *, xlabel: str, highlight: Collection[str] = ()) -> Picture:
    """One horizontal bar for each name, from the top down, with its value beside it."""
    with matplotlib.rc_context(STYLE):
        figure = Figure((WIDTH, 0.8 + 0.26 * len(values)), layout="constrained")
        axes = figure.add_subplot()
        colours = [palette.ORANGE if name in highlight else palette.BLUE for name in values]
        drawn = axes.barh(list(values), list(values.values()), height=0.68, color=colours)
        axes.bar_label(
            drawn, [number(value, 3) for value in values.values()], padding=4, fontsize=9
        )
        axes.xaxis.set_major_locator(round_steps(4))
        axes.xaxis.set_major_formatter(TICKS)
        axes.margins(x=0.16)
        axes.set(xlabel=xlabel, ylim=(len(values) - 0.4, -0.6))
        axes.tick_params(axis="y", length=0)
        listed = "; ".join(f"{name} {number(value)}" for name, value in values.items())
        return Picture(as_svg(figure), f"Bars of {xlabel}: {listed}")

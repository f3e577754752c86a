"""The picture of a maintained unit's five states."""

from typing import Any

import numpy as np

from aerorel.base.formatting import number
from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size
from aerorel.safety.maintenance.results import STATES, Cycle

_UPPER, _LOWER = 60, 170
_LEFT, _MIDDLE, _RIGHT = 55, 270, 485
_WIDTH, _HEIGHT = 104, 56


def draw_states(cycle: Cycle[Any]) -> Drawing:
    """The five states with their mean times, and the ways from one to another."""
    canvas = Canvas()
    middle = (_UPPER + _LOWER) / 2
    boxes = [
        ((_LEFT, _UPPER), _HEIGHT, palette.PLAIN),
        ((_LEFT, _LOWER), _HEIGHT, palette.FAILED),
        ((_MIDDLE, middle), _HEIGHT + _LOWER - _UPPER, palette.TAG),
        ((_RIGHT, _UPPER), _HEIGHT, palette.MARKED),
        ((_RIGHT, _LOWER), _HEIGHT, palette.MARKED),
    ]
    times = [f"M{i} = {number(m)} h" for i, m in zip("₁₂₃₄₅", cycle.mean_times, strict=True)]
    for (centre, height, paint), state, time in zip(boxes, STATES, times, strict=True):
        canvas.shape(centre, (_WIDTH, height), [(state, 13), (time, 10.5)], paint=paint)

    side, top = _WIDTH / 2, _HEIGHT / 2
    for y, passed, rejected in (_UPPER, "1 − α", "α"), (_LOWER, "β", "1 − β"):
        _arrow(canvas, [(_LEFT + side, y - 13), (_MIDDLE - side, y - 13)], "every τ")
        _arrow(canvas, [(_MIDDLE - side, y + 13), (_LEFT + side, y + 13)], f"passed: {passed}")
        _arrow(canvas, [(_MIDDLE + side, y), (_RIGHT - side, y)], f"rejected: {rejected}")
        canvas.wire([(_RIGHT + side, y), (_RIGHT + side + 22, y)])
    _arrow(canvas, [(_LEFT, _UPPER + top), (_LEFT, _LOWER - top)], "fails")
    back = _RIGHT + side + 22
    canvas.dot((back, _UPPER))
    route = [(back, _LOWER), (back, 4), (_LEFT, 4), (_LEFT, _UPPER - top)]
    _arrow(canvas, route, "as good as new: the next cycle starts")
    listed = "; ".join(f"{state} {time}" for state, time in zip(STATES, times, strict=True))
    return canvas.drawing(f"The five states of a unit: {listed}")


def _arrow(canvas: Canvas, points: list[Point], label: str) -> None:
    """A wire with a head at its end, and a label on its middle stretch."""
    canvas.wire(points)
    (x0, y0), (x, y) = points[-2:]
    dx, dy = np.sign([x - x0, y - y0])
    barbs = [(x - 7 * dx + 4 * turn * dy, y - 7 * dy + 4 * turn * dx) for turn in (1, -1)]
    canvas.wire([barbs[0], (x, y), barbs[1]])
    half = len(points) // 2
    across, down = np.mean(points[half - 1 : half + 1], axis=0)
    text = [(label, 9.5)]
    size = text_size(text)[0] + 6, 16
    canvas.shape((across, down), size, text, paint=palette.TAG, penwidth="0")

"""A functional schematic: boxes on a grid, joined by lines of several kinds, above a legend."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from itertools import pairwise, takewhile
from typing import NamedTuple

from aerorel.lab2.schematic_routes import LINES, Cell, Link, Spot, junctions, middle, routes
from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size
from aerorel.render.palette import Paint

_TINTS = ("#e3eefb", "#e0f3e2", "#fdf3cf", "#eee5f9", "#fde6dc", "#d9f2f2", "#fbe2ef", "#e9ecd3")
_LEAST_WIDTH, _LEAST_HEIGHT = 48.0, 34.0  # of a box
_COLUMN_GAP, _ROW_GAP = 25.0, 27.0
_ARROW = 7.0
_LEGEND_FONT = 9.0


class Box(NamedTuple):
    lines: Sequence[tuple[str, float]]  # each with its font size
    group: str = ""  # boxes of one group have one tint
    outside: bool = False  # no part of the system


class Schematic:
    def __init__(self, boxes: Mapping[Cell, Box], links: Sequence[Link], description: str) -> None:
        # Unused columns and rows are closed up.
        columns, rows = sorted({column for column, _ in boxes}), sorted({row for _, row in boxes})
        self._cell = {cell: (columns.index(cell[0]), rows.index(cell[1])) for cell in boxes}
        self._boxes = {self._cell[cell]: box for cell, box in boxes.items()}
        self._links = [Link(self._cell[a], self._cell[b], line) for a, b, line in links]
        self._description = description
        # A column is as wide as its widest box, and a row as high as its highest.
        self._widths, self._heights = [_LEAST_WIDTH] * len(columns), [_LEAST_HEIGHT] * len(rows)
        for (column, row), box in self._boxes.items():
            width, height = text_size(box.lines)
            self._widths[column] = max(self._widths[column], width + 9)
            self._heights[row] = max(self._heights[row], height + 8)
        self._xs, self._ys = _tracks(self._widths, _COLUMN_GAP), _tracks(self._heights, _ROW_GAP)
        groups = dict.fromkeys(box.group for box in boxes.values() if box.group)
        self._tints = {group: _TINTS[place % len(_TINTS)] for place, group in enumerate(groups)}

    def draw(self, marked: Collection[Cell] = ()) -> Drawing:
        canvas, marked = Canvas(), {self._cell[cell] for cell in marked}
        drawn: set[tuple[Spot, Spot]] = set()
        for link, path in self._paths.items():
            # A shared track is drawn once, or its dashes would run together.
            fork = len(list(takewhile(lambda stretch: stretch in drawn, pairwise(path[:-1]))))
            drawn.update(pairwise(path))
            _line(canvas, self._points(link, path[fork:], from_box=not fork), link.line)
        for spot, line in junctions(self._paths):
            canvas.sign(self._point(spot), 6, "circle", LINES[line][0])
        for cell, box in self._boxes.items():
            paint = Paint(self._tints.get(box.group, "white"), palette.WIRE)
            canvas.shape(
                self._point(middle(cell)),
                self._size(cell),
                box.lines,
                paint=Paint("#ffd27a", palette.ORANGE) if cell in marked else paint,
                style="rounded,dashed" if box.outside else "",
                penwidth="3" if cell in marked else "1.1",
            )
        self._legend(canvas)
        return canvas.drawing(self._description)

    @cached_property
    def _paths(self) -> dict[Link, list[Spot]]:
        return routes(list(self._boxes), self._links)

    def _size(self, cell: Cell) -> Point:
        return self._widths[cell[0]], self._heights[cell[1]]

    def _point(self, spot: Spot) -> Point:
        return self._xs[spot[0]], self._ys[spot[1]]

    def _points(self, link: Link, path: Sequence[Spot], from_box: bool) -> list[Point]:
        """The path's corners, from the edge of one box to the edge of the other."""

        def edge(cell: Cell, port: Spot, outside: Spot) -> Point:
            x, y = self._point(port)
            (middle_x, middle_y), (w, h) = self._point(middle(cell)), self._size(cell)
            dx, dy = outside[0] - port[0], outside[1] - port[1]
            return (middle_x + dx * w / 2, y) if dx else (x, middle_y + dy * h / 2)

        bends = zip(path, path[1:], path[2:], strict=False)
        corners = [self._point(b) for a, b, c in bends if a[0] != c[0] and a[1] != c[1]]
        start = edge(link.start, path[0], path[1]) if from_box else self._point(path[0])
        return [start, *corners, edge(link.end, path[-1], path[-2])]

    def _legend(self, canvas: Canvas) -> None:
        used = {link.line for link in self._links}
        entries = [(f"{line} line", line, "white") for line in LINES if line in used]
        entries += [(group, "", tint) for group, tint in self._tints.items()]
        left, right = _COLUMN_GAP, max(self._xs[-1], 420)
        x, y = left, self._ys[-1] + 16
        for place, (text, line, fill) in enumerate(entries):
            label = [(text, _LEGEND_FONT)]
            sample, width = 30 if line else 0, text_size(label)[0] + 8
            if x > left and (x + sample + width > right or place == len(used)):
                x, y = left, y + 22
            if line:
                _line(canvas, [(x, y), (x + sample - 3, y)], line)
            paint = Paint(fill, fill if line else palette.WIRE)
            centre = x + sample + width / 2, y
            canvas.shape(centre, (width, 16), label, paint=paint, style="", penwidth="0.6")
            x += sample + width + 8


def _tracks(sides: Sequence[float], gutter: float) -> list[float]:
    tracks, start = [], 0.0
    for side in sides:
        middle = start + gutter + side / 2
        tracks += [start + gutter * 0.36, start + gutter * 0.64]
        tracks += [middle - side * 0.3, middle, middle + side * 0.3]
        start += gutter + side
    return [*tracks, start + gutter * 0.36, start + gutter * 0.64]


def _line(canvas: Canvas, points: Sequence[Point], line: str) -> None:
    """A line that ends in an arrowhead."""
    colour, style, width = LINES[line]
    *before, (x, y) = points
    dx, dy = _sign(x - before[-1][0]), _sign(y - before[-1][1])
    canvas.wire([*before, (x - dx * _ARROW, y - dy * _ARROW)], colour, style=style, width=width)
    # Graphviz's triangle has its middle a quarter of its box above its base.
    centre = x - dx * _ARROW * 0.72, y - dy * _ARROW * 0.72
    turn = {(0, -1): "0", (1, 0): "270", (0, 1): "180", (-1, 0): "90"}[dx, dy]
    canvas.sign(centre, _ARROW * 1.35, "triangle", colour, penwidth="0.5", orientation=turn)


def _sign(value: float) -> int:
    return int(math.copysign(1, value)) if value else 0

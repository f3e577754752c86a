"""A functional schematic: boxes on a grid, joined by lines of several kinds, above a legend."""

import textwrap
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from aerorel.lab2.schematic_routes import LINES, Cell, Link, Spot, junctions, middle, placed, routes
from aerorel.lab2.system import System, find_part, noun, with_amount
from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size
from aerorel.render.palette import Paint

_TINTS = ("#e3eefb", "#e0f3e2", "#fdf3cf", "#eee5f9", "#fde6dc", "#d9f2f2", "#fbe2ef", "#e9ecd3")
_LEAST_WIDTH, _LEAST_HEIGHT = 48.0, 34.0  # of a box
_COLUMN_GAP, _ROW_GAP = 25.0, 27.0
_ARROW = 7.0
_FONT, _LEGEND_FONT = 9.5, 9.0


class Box(NamedTuple):
    lines: Sequence[tuple[str, float]]  # each with its font size
    group: str = ""  # boxes of one group have one tint
    outside: bool = False  # no part of the system


class Schematic:
    def __init__(self, system: System) -> None:
        self._system, layout = system, placed(system)
        self._cells = cells = {name: cell for names, cell in layout.items() for name in names}
        boxes = {cell: _box(system, names) for names, cell in layout.items()}
        order = [*system.channels, ""]
        self._boxes = dict(sorted(boxes.items(), key=lambda item: order.index(item[1].group)))
        links = (Link(cells[start], cells[end], line) for start, end, line in system.connections)
        between = [link for link in dict.fromkeys(links) if link.start != link.end]
        self._paths = routes(list(self._boxes), between)
        # A column is as wide as its widest box, and a row as high as its highest.
        self._widths = [_LEAST_WIDTH] * len({column for column, _ in boxes})
        self._heights = [_LEAST_HEIGHT] * len({row for _, row in boxes})
        for (column, row), box in self._boxes.items():
            width, height = text_size(box.lines)
            self._widths[column] = max(self._widths[column], width + 9)
            self._heights[row] = max(self._heights[row], height + 8)
        self._xs, self._ys = _tracks(self._widths, _COLUMN_GAP), _tracks(self._heights, _ROW_GAP)
        groups = dict.fromkeys(box.group for box in self._boxes.values() if box.group)
        self._tints = {group: _TINTS[place % len(_TINTS)] for place, group in enumerate(groups)}

    def draw(self, highlight: Collection[str]) -> Drawing:
        marked = {self._cells[find_part(self._system, str(name)).id] for name in highlight}
        canvas = Canvas()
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
        return canvas.drawing(f"Schematic: {self._system.name}")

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
        used = {link.line for link in self._paths}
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


schematic = lru_cache(maxsize=32)(Schematic)  # laying the lines is slow


def _box(system: System, names: Sequence[str]) -> Box:
    parts = [system.parts[name] for name in names if name in system.parts]
    lines = [line for name in names if name in system.ends for line in _wrapped(system.ends[name])]
    if len(names) == 1 and parts:
        (part,) = parts
        lines = [(part.id, 12.0), *_wrapped(with_amount(part.name, part))]
    else:
        for part in parts:
            lines += _wrapped(with_amount(f"{part.id} {noun(part)}", part), 20)
    return Box(lines, parts[0].channel if parts else "", outside=not parts)


def _wrapped(text: str, columns: int = 11) -> list[tuple[str, float]]:
    lines = textwrap.wrap(text, columns, break_long_words=False, break_on_hyphens=False)
    return [(line, _FONT) for line in lines]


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
    dx, dy = np.sign([x - before[-1][0], y - before[-1][1]]).tolist()
    canvas.wire([*before, (x - dx * _ARROW, y - dy * _ARROW)], colour, style=style, width=width)
    # Graphviz's triangle has its middle a quarter of its box above its base.
    centre = x - dx * _ARROW * 0.72, y - dy * _ARROW * 0.72
    turn = {(0, -1): "0", (1, 0): "270", (0, 1): "180", (-1, 0): "90"}[dx, dy]
    canvas.sign(centre, _ARROW * 1.35, "triangle", colour, penwidth="0.5", orientation=turn)

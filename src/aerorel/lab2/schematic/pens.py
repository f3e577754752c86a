"""How symbols, lines and the marks of a trial look.

Each kind of line and each mark has a shape of its own, for those who cannot tell the colours.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from aerorel.lab2.schematic.symbols import Point, Symbol, rounded_box
from aerorel.render.figure import INK, PAPER, Box, Group, Item, Stroke, Text
from aerorel.render.palette import BLUE, LIVE, ORANGE, PURPLE, RED, TEAL, WIRE

# The colour, the width, the dashes, and the length from which a stretch has an arrow.
LINES: dict[str, tuple[str, float, tuple[float, ...], float]] = {
    "hydraulic": (RED, 2.2, (), 36),
    "air": (BLUE, 2.2, (13, 2), 36),
    "fuel": (ORANGE, 3.4, (), 36),
    "oxidiser": (TEAL, 3, (9, 2, 3, 2), 36),
    "electrical": (PURPLE, 1.3, (), 36),
    "mechanical": (WIRE, 4, (), 48),  # a double line
    "signal": ("#c9569e", 1.5, (4, 2.5), 18),
    "return": (LIVE, 1.9, (7, 3), 18),
    "drain": ("#a67c52", 1.6, (2, 2), 18),
    "feedback": ("#8f9420", 1.5, (9, 2.5, 1.5, 2.5), 18),
}
_GREY = "#858585"  # for what is lost, on light paper and on dark
# The words in the legend, the colour, and the sign on the badge.
MARKS = {
    "chosen": ("chosen", ORANGE, {}),
    "failed": ("failed", RED, {"line": "M -3 -3 L 3 3 M -3 3 L 3 -3"}),
    "lost": ("lost", _GREY, {"line": "M -4 0 L 4 0"}),
    "held": ("held", BLUE, {"line": "A 0 -1.5 2.2 150 390", "solid": "R -3.5 -0.8 3.5 4.2"}),
    "runs": (
        "acts by itself",
        "#e06c00",
        {"solid": "M 2 -6 L -4 1 L -0.5 1 L -2 6 L 4 -1 L 0.5 -1 Z"},
    ),
    "guards": ("stops the spread", LIVE, {"line": "M -3.5 0 L -1 3 L 3.5 -3"}),
}
NEW = f"{LIVE}38"
TINTS = [f"{c}30" for c in (BLUE, LIVE, "#e0b800", PURPLE, RED, TEAL, "#8f9420", WIRE, ORANGE)]


@lru_cache(maxsize=2048)
def inked(symbol: Symbol, line: str, mark: str = "") -> Group:
    """A symbol. If it is only a piece of line, it has the colour of that kind of line."""
    ink = MARKS[mark][1] if mark in ("failed", "lost", "held", "runs") else INK
    colour = _GREY if mark == "lost" else LINES[line][0]
    pens = {  # the colour, the width, the dashes and the fill
        "line": (ink, 1.5, (), ""),
        "body": (ink, 1.5, (), PAPER),
        "solid": (ink, 0.6, (), ink),
        "tube": (ink, 0.8, (), colour),
        "thin": (ink, 1, (), ""),
        "dashed": (ink, 1, (2.5, 1.5), ""),
    }
    items: list[Item] = [Stroke(path, *pens[pen]) for pen, path in symbol.strokes if pen in pens]
    if "letter" in symbol.entry:
        x, y, letter = symbol.entry["letter"]
        items.append(Text(symbol.turned(x, y), letter, 12, centred=True, colour=ink))
    return Group(items)


@lru_cache(maxsize=16)
def badge(mark: str) -> Group:
    _, colour, sign = MARKS[mark]
    disc = Stroke(circle(7), PAPER, 1, fill=colour)
    white = "#fefefe"  # not the paper, which may be dark
    strokes = [
        Stroke(path, white, 1.7) if pen == "line" else Stroke(path, "", fill=white)
        for pen, path in Symbol(sign).strokes
    ]
    return Group([disc, *strokes] if sign else [])


@lru_cache(maxsize=1024)
def halo(box: Box, fill: str, colour: str = "") -> Group:
    left, top, right, bottom = box
    ((_, path),) = rounded_box((right - left) / 2, (bottom - top) / 2).strokes
    return Group([Stroke(path, colour, 2, fill=fill)], ((left + right) / 2, (top + bottom) / 2))


@lru_cache(maxsize=8)
def circle(radius: float) -> list[Point]:
    return Symbol({"body": f"O 0 0 {radius}"}).strokes[0][1]


def wire(
    path: Sequence[Point], line: str, mark: str = "", dots: Sequence[Point] = (), arrow: bool = True
) -> list[Group]:
    """A line in three layers, so that lines which meet do not paint over each other."""
    colour, width, dashes, least = LINES[line]
    under: list[Item] = []
    over: list[Item] = []
    if mark == "lost":
        colour, dashes = _GREY, ()
        under.append(Stroke(path, f"{_GREY}48", 9))
    elif mark == "held":
        under.append(Stroke(path, MARKS[mark][1], 10, (1.5, 3.5)))
    elif mark == "runs":
        under.append(Stroke(path, MARKS[mark][1] + "88", 10))
        least = 14
    if line == "mechanical":
        over.append(Stroke(path, PAPER, 1.6))
    for dot in dots:
        over.append(Group([Stroke(circle(width / 2 + 2.2), "", fill=colour)], dot))
    a, b = max(pairwise(path), key=lambda stretch: math.dist(*stretch))
    if (length := math.dist(a, b)) >= least and arrow:
        size = 3 + width / 2
        dx, dy = (size * (b[axis] - a[axis]) / length for axis in (0, 1))
        x, y = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        barbs = [(x - dx + side * dy, y - dy - side * dx) for side in (0.85, -0.85)]
        over.append(Stroke([(x + dx, y + dy), *barbs], "", fill=colour))
    main = Group([Stroke(path, colour, width, dashes)], data=("line", line))
    return [Group(under), main, Group(over)]

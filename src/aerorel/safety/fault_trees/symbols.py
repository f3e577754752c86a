"""The standard symbols of a fault tree, in the shapes of the Fault Tree Handbook (NUREG-0492).

A symbol is drawn about its centre, and is HEIGHT points tall.
"""

from collections.abc import Sequence
from typing import NamedTuple

from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size
from aerorel.render.palette import Paint
from aerorel.safety.fault_trees import gates
from aerorel.safety.fault_trees.events import HouseEvent, UndevelopedEvent

HEIGHT, PEN = 42.0, 1.3
_R = HEIGHT / 2
_BEND = 0.5523  # of a Bézier curve that passes for a quarter circle
Lines = Sequence[tuple[str, float]]
Outline = tuple[Point, list[list[Point]]]


def _polygon(*corners: Point) -> Outline:
    return corners[-1], [[corner] for corner in corners]


_DOME: Outline = (
    (-_R, _R),
    [
        [(-_R, 0)],
        [(-_R, -_R * _BEND), (-_R * _BEND, -_R), (0, -_R)],
        [(_R * _BEND, -_R), (_R, -_R * _BEND), (_R, 0)],
        [(_R, _R)],
        [(-_R, _R)],
    ],
)
_SHIELD: Outline = (
    (-_R, _R),
    [
        [(-_R - 1, 0), (-16, -13), (0, -_R)],
        [(16, -13), (_R + 1, 0), (_R, _R)],
        [(11, _R - 9), (-11, _R - 9), (-_R, _R)],
    ],
)
_HEXAGON = _polygon((0, -_R), (_R, -11), (_R, 11), (0, _R), (-_R, 11), (-_R, -11))
_HOLLOW = _R - 6.75  # the middle of a shield's curved base
GATE = Paint("#eef0f3", "#66727f")
TRANSFER = Paint("#efe7fa", palette.PURPLE)


class Symbol(NamedTuple):
    outline: Outline | str  # or "circle" or "box", which Graphviz has
    word: str = ""  # written inside a gate
    drop: float = 0  # how far below the centre its text stands
    foot: float = _R  # how far below the centre its wire leaves it
    room: float = 0  # for an event's name written inside
    half_width: float = _R
    slanted: bool = False  # has two lines from its top to its lower corners

    @property
    def inside(self) -> Lines:
        """What is written inside a gate. Slanted lines leave less room."""
        return [(self.word, 7.5 if self.slanted else 10)] if self.word else []

    def draw(
        self, canvas: Canvas, at: Point, text: Lines, paint: Paint, pen: float, scale: float = 1
    ) -> None:
        x, y = at
        if isinstance(self.outline, str):
            shape, size = self.outline, (HEIGHT, HEIGHT)
            style = "rounded" if shape == "box" else ""
            canvas.shape(at, size, text, shape=shape, paint=paint, style=style, penwidth=f"{pen}")
            return

        def placed(point: Point) -> Point:
            return x + scale * point[0], y + scale * point[1]

        start, stretches = self.outline
        canvas.outline(placed(start), [list(map(placed, s)) for s in stretches], paint, pen)
        if self.slanted:
            for side in (-_R, _R):
                canvas.wire([(x, y - _R), (x + side, y + _R)], paint.line, width=1)
        unframed = Paint("transparent", "transparent", paint.ink)
        canvas.shape(placed((0, self.drop)), (1, 1), text, paint=unframed, style="")


CIRCLE = Symbol("circle", room=34)  # a basic event
DIAMOND = Symbol(_polygon((0, -_R), (32, 0), (0, _R), (-32, 0)), room=42, half_width=32)
HOUSE = Symbol(_polygon((0, -_R), (_R, -7), (_R, _R), (-_R, _R), (-_R, -7)), drop=5, room=36)
TRIANGLE = Symbol(_polygon((0, -_R), (_R, 13), (-_R, 13)), drop=3, foot=13)  # a transfer
BY_CLASS = {
    gates.And: Symbol(_DOME, "AND", drop=3),
    gates.PriorityAnd: Symbol(_DOME, "PAND", drop=13, slanted=True),
    gates.Or: Symbol(_SHIELD, "OR", foot=_HOLLOW),
    gates.Voting: Symbol(_SHIELD, foot=_HOLLOW),
    gates.Xor: Symbol(_SHIELD, "XOR", drop=7, foot=_HOLLOW, slanted=True),
    gates.Inhibit: Symbol(_HEXAGON),
    gates.Not: Symbol("box", "NOT"),
    gates.Spare: Symbol(_polygon((-_R, -_R), (_R, -_R), (_R, _R), (-_R, _R)), "CSP"),
    UndevelopedEvent: DIAMOND,
    HouseEvent: HOUSE,
}


def caption(canvas: Canvas, top: Point, lines: Lines) -> None:
    """Text that hangs from a point, on a pale ground so that it shows in a dark theme too."""
    width, height = caption_size(lines)
    paint = Paint(palette.TAG.fill, palette.TAG.fill)
    canvas.shape((top[0], top[1] + height / 2), (width, height), lines, paint=paint, style="")


def caption_size(lines: Lines) -> Point:
    width, height = text_size(lines)
    return (width + 5, height + 4) if lines else (0, 0)


def key() -> Drawing:
    """All the symbols, each over its name."""
    names = ["AND", "OR", "Voting", "Inhibit", "Priority AND", "Exclusive OR"]
    kinds = [gates.And, gates.Or, gates.Voting, gates.Inhibit, gates.PriorityAnd, gates.Xor]
    events = ["Intermediate", "Basic", "Undeveloped", "House", "Condition", "Transfer"]
    canvas = Canvas()
    for column, (name, kind) in enumerate(zip(names, kinds, strict=True)):
        x, y = centre = 98.0 * column, 0.0
        symbol = BY_CLASS[kind]
        symbol.draw(canvas, centre, [("k/n", 11)] if name == "Voting" else symbol.inside, GATE, PEN)
        canvas.wire([(x, y - _R - 8), (x, y - _R)])
        canvas.wire([(x, y + symbol.foot), (x, y + _R + 8)])
        caption(canvas, (x, y + _R + 14), [(name, 11)])
    plain = {"Basic": CIRCLE, "Undeveloped": DIAMOND, "House": HOUSE}
    for column, name in enumerate(events):
        x, y = centre = 98.0 * column, 104.0
        if name == "Intermediate":
            canvas.shape(centre, (68, 34), style="")
        elif name == "Condition":
            canvas.shape(centre, (64, 32), shape="ellipse", style="")
        elif name == "Transfer":
            TRIANGLE.draw(canvas, centre, [], TRANSFER, PEN)
        else:
            plain[name].draw(canvas, centre, [], palette.PLAIN, PEN)
        caption(canvas, (x, y + _R + 7), [(name, 11)])
    return canvas.drawing(f"The symbols of a fault tree: {', '.join(names)}; {', '.join(events)}")

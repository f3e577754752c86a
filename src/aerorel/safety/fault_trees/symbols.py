"""The standard symbols of a fault tree, in the shapes of the Fault Tree Handbook (NUREG-0492).

A symbol is drawn about its centre, and is HEIGHT points tall.
"""

from collections.abc import Sequence

from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size
from aerorel.render.palette import Paint

HEIGHT = 42.0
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
_OUTLINES: dict[str, Outline] = {
    "and": _DOME,
    "priority": _DOME,
    "or": _SHIELD,
    "voting": _SHIELD,
    "xor": _SHIELD,
    "inhibit": _polygon((0, -_R), (_R, -11), (_R, 11), (0, _R), (-_R, 11), (-_R, -11)),
    "undeveloped": _polygon((0, -_R), (32, 0), (0, _R), (-32, 0)),
    "house": _polygon((0, -_R), (_R, -7), (_R, _R), (-_R, _R), (-_R, -7)),
    "transfer": _polygon((0, -_R), (_R, 13), (-_R, 13)),
    "spare": _polygon((-_R, -_R), (_R, -_R), (_R, _R), (-_R, _R)),
}
_TEXT_DROP = {"and": 3, "priority": 13, "xor": 7, "house": 5, "transfer": 3}
ROOM = {"basic": 34.0, "undeveloped": 42.0, "house": 36.0}  # for a name written inside
_WORDS = {"and": "AND", "or": "OR", "priority": "PAND", "xor": "XOR", "not": "NOT", "spare": "CSP"}
GATE = Paint("#eef0f3", "#66727f")
TRANSFER = Paint("#efe7fa", palette.PURPLE)


def half_width(kind: str) -> float:
    return 32 if kind == "undeveloped" else _R


def foot(kind: str) -> float:
    """How far below the centre the symbol's wire leaves it."""
    return {"or": _R - 6.75, "voting": _R - 6.75, "xor": _R - 6.75, "transfer": 13}.get(kind, _R)


def symbol(
    canvas: Canvas,
    kind: str,
    centre: Point,
    lines: Lines,
    paint: Paint,
    pen: float = 1.3,
    scale: float = 1,
) -> None:
    x, y = centre
    if kind not in _OUTLINES:  # a basic event, or NOT
        size = (HEIGHT, HEIGHT)
        shape, style = ("circle", "") if kind == "basic" else ("box", "rounded")
        canvas.shape(centre, size, lines, shape=shape, paint=paint, style=style, penwidth=f"{pen}")
        return

    def placed(point: Point) -> Point:
        return x + scale * point[0], y + scale * point[1]

    start, stretches = _OUTLINES[kind]
    canvas.outline(placed(start), [list(map(placed, s)) for s in stretches], paint, pen)
    if kind in ("priority", "xor"):
        for side in (-_R, _R):
            canvas.wire([(x, y - _R), (x + side, y + _R)], paint.line, width=1)
    unframed = Paint("transparent", "transparent", paint.ink)
    canvas.shape(placed((0, _TEXT_DROP.get(kind, 0))), (1, 1), lines, paint=unframed, style="")


def caption(canvas: Canvas, top: Point, lines: Lines) -> None:
    """Text that hangs from a point, on a pale ground so that it shows in a dark theme too."""
    width, height = caption_size(lines)
    paint = Paint(palette.TAG.fill, palette.TAG.fill)
    canvas.shape((top[0], top[1] + height / 2), (width, height), lines, paint=paint, style="")


def caption_size(lines: Lines) -> Point:
    width, height = text_size(lines)
    return (width + 5, height + 4) if lines else (0, 0)


def gate_word(kind: str) -> Lines:
    """What is written inside a gate. A priority AND and an exclusive OR have less room."""
    font = 7.5 if kind in ("priority", "xor") else 10
    return [(_WORDS[kind], font)] if kind in _WORDS else []


def key() -> Drawing:
    """All the symbols, each over its name."""
    gates = ["AND", "OR", "Voting", "Inhibit", "Priority AND", "Exclusive OR"]
    kinds = ["and", "or", "voting", "inhibit", "priority", "xor"]
    events = ["Intermediate", "Basic", "Undeveloped", "House", "Condition", "Transfer"]
    canvas = Canvas()
    for column, (name, kind) in enumerate(zip(gates, kinds, strict=True)):
        x, y = centre = 98.0 * column, 0.0
        symbol(canvas, kind, centre, [("k/n", 11)] if kind == "voting" else gate_word(kind), GATE)
        canvas.wire([(x, y - _R - 8), (x, y - _R)])
        canvas.wire([(x, y + foot(kind)), (x, y + _R + 8)])
        caption(canvas, (x, y + _R + 14), [(name, 11)])
    for column, name in enumerate(events):
        x, y = centre = 98.0 * column, 104.0
        kind = name.lower()
        if kind == "intermediate":
            canvas.shape(centre, (68, 34), style="")
        elif kind == "condition":
            canvas.shape(centre, (64, 32), shape="ellipse", style="")
        else:
            symbol(canvas, kind, centre, [], TRANSFER if kind == "transfer" else palette.PLAIN)
        caption(canvas, (x, y + _R + 7), [(name, 11)])
    return canvas.drawing(f"The symbols of a fault tree: {', '.join(gates)}; {', '.join(events)}")

"""A scheme as a picture."""

from collections import Counter
from collections.abc import Mapping

from aerorel import limits
from aerorel.base.quantities import positive
from aerorel.engine.blocks import boxes, walk
from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size, wrapped
from aerorel.scheme.layout import GAP, Block, Box, Dot, Wire, lay_out
from aerorel.scheme.model import Group, Scheme, Voting


def draw_scheme(
    scheme: Scheme,
    failed: frozenset[str],
    marked: frozenset[str],
    notes: Mapping[str, str],
    width: float,
) -> Drawing:
    limits.check(boxes(scheme), limits.DRAWN_BOXES, "elements to draw")
    uses = Counter(part.name for part in walk(scheme) if not part.parts)
    font: float = 13 if max(map(len, uses)) <= 8 else 11

    def lines(part: Scheme) -> list[tuple[str, float]]:
        if isinstance(part, Group):
            return [
                (
                    f"{part.needed} of {len(part.parts)}"
                    if isinstance(part, Voting)
                    else "standby",
                    10,
                )
            ]
        name = wrapped(part.name, 16)
        return [(line, font) for line in name] + [
            (n, 9) for n in wrapped(notes.get(part.name, ""), 22)
        ]

    def size(part: Scheme) -> Point:
        w, h = text_size(lines(part))
        return (w + 12, 20) if part.parts else (max(44, w + 16), max(30, h + 10))

    def box(centre: Point, mark: Box) -> None:
        name = mark.part.name
        paint = (
            palette.FAILED
            if name in failed
            else palette.MARKED
            if name in marked
            else palette.PLAIN
        )
        canvas.shape(
            centre,
            mark.size,
            lines(mark.part),
            paint=palette.TAG if mark.part.parts else paint,
            style="dashed" if name in failed else "rounded" if mark.part.parts else "",
            penwidth="2.2" if name in marked else "1.3",
        )
        if uses[name] > 1:  # a corner tick: the same physical element stands elsewhere too
            x, y = centre[0] + mark.size[0] / 2 - 5, centre[1] - mark.size[1] / 2 + 5
            tick = palette.Paint(paint.line, paint.line)
            canvas.shape((x, y), (5, 5), shape="diamond", paint=tick, style="", penwidth="0.5")

    whole = lay_out(scheme, size, positive(width, "The width") - 2 * GAP)
    works = _working(scheme, failed)
    canvas = Canvas()
    wires: list[tuple[bool, bool, list[Point]]] = []
    stack: list[tuple[Point, Block, bool]] = [((0, 0), whole, bool(failed) and works[id(scheme)])]
    for end, side in (((0, whole.entry), -GAP), ((whole.width, whole.exit), GAP)):
        tip = end[0] + side, end[1]
        wires.append((stack[0][2], False, [end, tip]))
        canvas.dot(tip, _colour(stack[0][2]), hollow=True)
    while stack:
        (x, y), block, live = stack.pop()
        for mark in block.marks:
            if isinstance(mark, Wire):
                points = [(x + dx, y + dy) for dx, dy in mark.points]
                wires.append((live and works[id(mark.part)], mark.waiting, points))
            elif isinstance(mark, Dot):
                canvas.dot((x + mark.centre[0], y + mark.centre[1]), _colour(live))
            else:
                box((x + mark.centre[0], y + mark.centre[1]), mark)
        for (dx, dy), child in reversed(block.children):
            stack.append(((x + dx, y + dy), child, live and works[id(child.part)]))
    for live, waiting, points in sorted(wires, key=lambda wire: wire[0]):  # live ones on top
        style = "dashed" if waiting else "solid"
        canvas.wire(points, _colour(live), style=style, width=2 if live else 1.4)
    return canvas.drawing(f"Scheme: {scheme}")


def _working(scheme: Scheme, failed: frozenset[str]) -> dict[int, bool]:
    works: dict[int, bool] = {}
    for part in walk(scheme):
        if isinstance(part, Group):
            works[id(part)] = sum(works[id(member)] for member in part.parts) >= part.needed
        else:
            works[id(part)] = part.name not in failed
    return works


def _colour(live: bool) -> str:
    return palette.LIVE if live else palette.WIRE

"""A scheme as a picture."""

from collections import Counter
from collections.abc import Mapping

from aerorel import limits
from aerorel.base.quantities import positive
from aerorel.engine.blocks import boxes, walk
from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size, wrapped
from aerorel.scheme.layout import GAP, Block, Box, Dot, Wire, lay_out
from aerorel.scheme.model import Group, Scheme, Standby, Voting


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
    canvas = Canvas()

    def lines(part: Scheme) -> list[tuple[str, float]]:
        if isinstance(part, Voting):
            return [(f"{part.needed} of {len(part.parts)}", 10)]
        if isinstance(part, Standby):
            return [("standby", 10)]
        name, note = wrapped(part.name, 16), wrapped(notes.get(part.name, ""), 22)
        return [(line, font) for line in name] + [(line, 9) for line in note]

    def size(part: Scheme) -> Point:
        w, h = text_size(lines(part))
        return (w + 12, 20) if part.parts else (max(44, w + 16), max(30, h + 10))

    def draw_box(centre: Point, box: Box) -> None:
        part = box.part
        if isinstance(part, Group):
            paint, style = palette.TAG, "rounded"
        elif part.name in failed:
            paint, style = palette.FAILED, "dashed"
        else:
            paint, style = palette.MARKED if part.name in marked else palette.PLAIN, ""
        pen = "2.2" if part.name in marked else "1.3"
        canvas.shape(centre, box.size, lines(part), paint=paint, style=style, penwidth=pen)
        if not part.parts:
            canvas.target(part.name, centre, box.size)
        if uses[part.name] > 1:  # a diamond says that the same element stands elsewhere too
            corner = centre[0] + box.size[0] / 2 - 5, centre[1] - box.size[1] / 2 + 5
            canvas.sign(corner, 5, "diamond", paint.line, penwidth="0.5")

    whole = lay_out(scheme, size, positive(width, "The width") - 2 * GAP)
    works = _working(scheme, failed)
    # With nothing failed, every wire would be live, and the colour would say nothing.
    is_live = bool(failed) and works[id(scheme)]
    wires: list[tuple[bool, bool, list[Point]]] = []
    for x, tip, y in (0, -GAP, whole.entry), (whole.width, whole.width + GAP, whole.exit):
        wires.append((is_live, False, [(x, y), (tip, y)]))
        canvas.dot((tip, y), _colour(is_live), hollow=True)

    # A part is live if it works, and so does every group around it.
    stack: list[tuple[Point, Block, bool]] = [((0, 0), whole, is_live)]
    while stack:
        origin, block, live = stack.pop()
        for mark in block.marks:
            if isinstance(mark, Wire):
                points = [_moved(point, origin) for point in mark.points]
                wires.append((live and works[id(mark.part)], mark.waiting, points))
            elif isinstance(mark, Dot):
                canvas.dot(_moved(mark.centre, origin), _colour(live))
            else:
                draw_box(_moved(mark.centre, origin), mark)
        for corner, child in reversed(block.children):
            stack.append((_moved(corner, origin), child, live and works[id(child.part)]))
    for live, waiting, points in sorted(wires, key=lambda wire: wire[0]):  # live ones on top
        style = "dashed" if waiting else "solid"
        canvas.wire(points, _colour(live), style=style, width=2 if live else 1.4)
    return canvas.drawing(f"Scheme: {scheme}")


def _working(scheme: Scheme, failed: frozenset[str]) -> dict[int, bool]:
    """Whether each part works, by its id."""
    works: dict[int, bool] = {}
    for part in walk(scheme):
        if isinstance(part, Group):
            works[id(part)] = sum(works[id(member)] for member in part.parts) >= part.needed
        else:
            works[id(part)] = part.name not in failed
    return works


def _moved(point: Point, by: Point) -> Point:
    return point[0] + by[0], point[1] + by[1]


def _colour(live: bool) -> str:
    return palette.LIVE if live else palette.WIRE

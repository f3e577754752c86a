"""Reads a drawing as a person would: shapes by their outlines, joined by the wires between them."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from xml.etree import ElementTree

from aerorel.render import palette

# By the number of corners, and of sides that are curved.
OUTLINES = {
    (5, 2): "dome",
    (3, 3): "shield",
    (6, 0): "hexagon",
    (5, 0): "house",
    (3, 0): "triangle",
}


@dataclass(eq=False)
class Shape:
    outline: str
    box: tuple  # left, top, right, bottom
    fill: str
    texts: list = field(default_factory=list)

    @property
    def centre(self):
        left, top, right, bottom = self.box
        return (left + right) / 2, (top + bottom) / 2

    def holds(self, point, margin=0.1):
        left, top, right, bottom = self.box
        x, y = point
        return left - margin <= x <= right + margin and top - margin <= y <= bottom + margin


@dataclass(eq=False)
class Wire:
    points: list
    colour: str

    @property
    def slants(self):
        return any(a[0] != b[0] and a[1] != b[1] for a, b in pairwise(self.points))

    def passes(self, point):
        return any(Shape("", _box([a, b]), "").holds(point) for a, b in pairwise(self.points))

    def meets(self, other):
        return any(map(self.passes, other.points)) or any(map(other.passes, self.points))


def read(drawing):
    """The filled shapes, each with the text in it, and the wires. All text must be in a shape."""
    shapes, wires, texts = [], [], []
    for tag in ElementTree.fromstring(drawing.svg).iter():
        kind, fill = tag.tag.rpartition("}")[2], tag.get("fill", "none")
        pairs = re.findall(r"(-?[\d.]+),(-?[\d.]+)", tag.get("d") or tag.get("points") or "")
        points = [(float(x), float(y)) for x, y in pairs]
        if kind == "text":
            texts.append((tag.text, (float(tag.get("x")), float(tag.get("y")))))
        elif kind == "ellipse":
            x, y, rx, ry = (float(tag.get(name)) for name in ("cx", "cy", "rx", "ry"))
            outline = "circle" if rx == ry else "oval"
            shapes.append(Shape(outline, (x - rx, y - ry, x + rx, y + ry), fill))
        elif fill.startswith("#"):
            shapes.append(Shape(_outline(kind, points), _box(points), fill))
        elif kind == "path" and tag.get("stroke") != "none":
            wires.append(Wire(points[::3], tag.get("stroke")))
    for text, point in texts:
        (ground,) = (s for s in shapes if s.holds(point) and s.outline != "tick")
        ground.texts.append(text)
    return shapes, wires


def _box(points):
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _outline(kind, points):
    if kind == "polygon":
        return "box" if len({x for x, _ in points}) == 2 else "tick"
    sides = [points[at : at + 4] for at in range(0, len(points) - 4, 3)]
    curved = sum(a != b or c != d for a, b, c, d in sides)
    if (len(sides), curved) == (4, 0):
        return "square" if len({x for x, _ in points[:-3]}) == 2 else "diamond"
    return OUTLINES.get((len(sides), curved), "rounded")


@dataclass(eq=False)
class Event:
    """A symbol with all that belongs to it."""

    symbol: Shape
    box: Shape | None = None
    caption: list = field(default_factory=list)
    ticked: bool = False
    crossed: bool = False  # by the two slanting lines of a priority AND or an exclusive OR
    number: str | None = None  # in a small triangle at its side
    stem: str | None = None  # the colour of the wire that leads up from it
    inputs: list = field(default_factory=list)

    @property
    def texts(self):
        return (self.box.texts if self.box else []) + self.symbol.texts + self.caption


def read_tree(drawing):
    """The top event of a drawn fault tree."""
    shapes, wires = read(drawing)
    boxes = [s for s in shapes if s.outline == "box" and s.fill != palette.TAG.fill]
    small = [s for s in shapes if s.outline == "triangle" and s.box[2] - s.box[0] < 35]
    events = [Event(s) for s in shapes if s.outline not in ("box", "tick") and s not in small]
    for event in events:
        x, y = event.symbol.centre
        for shape in shapes:
            if shape.fill == palette.TAG.fill and shape.holds((x, event.symbol.box[3] + 6)):
                event.caption = shape.texts
            event.ticked |= shape.outline == "tick" and event.symbol.holds(shape.centre)
            if shape in small and shape.holds((x - 48, y)):
                (event.number,) = shape.texts
        slanting = [w for w in wires if w.slants and all(map(event.symbol.holds, w.points))]
        event.crossed = len({wire.points[-1] for wire in slanting}) == 2

    owners = {event.symbol: event for event in events}
    nets = _nets([wire for wire in wires if not wire.slants])
    joined = [(net, _joined(net, [*owners, *boxes])) for net in nets]
    for _, (upper, *lower) in joined:
        if upper in boxes:
            (symbol,) = lower
            owners[upper] = owners[symbol]
            owners[upper].box = upper
    # An inhibit gate's condition comes after its cause.
    for net, (upper, *lower) in sorted(joined, key=lambda pair: pair[1][-1].outline == "oval"):
        if upper not in boxes:
            owners[upper].inputs += [owners[shape] for shape in lower]
            for shape in lower:
                on_top = [wire for wire in net if any(map(shape.holds, wire.points))][-1]
                owners[shape].stem = on_top.colour
    (top,) = set(events) - {below for event in events for below in event.inputs}
    return top


def _nets(wires):
    nets = []
    for wire in wires:
        met = [net for net in nets if any(wire.meets(other) for other in net)]
        merged = [other for net in met for other in net] + [wire]
        nets = [net for net in nets if net not in met] + [sorted(merged, key=wires.index)]
    return nets


def _joined(net, shapes):
    """The shapes that a net of wires ends in: the one that it leads to, then left to right."""
    ends = [point for wire in net for point in (wire.points[0], wire.points[-1])]
    met = [shape for shape in shapes if any(map(shape.holds, ends))]
    met.sort(key=lambda shape: (shape.outline == "oval", shape.box[1]))
    return met[:1] + sorted(met[1:], key=lambda shape: shape.centre[0])


def walk(event):
    yield event
    for below in event.inputs:
        yield from walk(below)

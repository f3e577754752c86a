"""Reads a drawing's boxes, lines and arrows back from where it puts them on the page."""

import re
from itertools import combinations, pairwise
from typing import NamedTuple

from pytest import approx

# Graphviz turns a triangle anticlockwise from pointing up, and its y runs upwards.
HEADINGS = {"0": (0, 1), "90": (-1, 0), "180": (0, -1), "270": (1, 0)}
NEAR = 0.1  # points


class Box(NamedTuple):
    text: str
    x: float
    y: float
    width: float
    height: float
    fill: str
    colour: str
    dashed: bool

    def distance(self, point):
        """From the box's edge, and negative inside it."""
        return max(
            abs(point[0] - self.x) - self.width / 2, abs(point[1] - self.y) - self.height / 2
        )

    def overlaps(self, other):
        across = abs(self.x - other.x) < (self.width + other.width) / 2
        return across and abs(self.y - other.y) < (self.height + other.height) / 2


class Wire(NamedTuple):
    points: list
    colour: str
    style: str

    def passes(self, point):
        return any(around(a, b).distance(point) < NEAR for a, b in pairwise(self.points))


def around(a, b):
    """The thin box that a stretch of wire fills."""
    (x, y), (u, v) = a, b
    return Box("", (x + u) / 2, (y + v) / 2, abs(x - u), abs(y - v), "", "", False)


def point(text):
    return tuple(map(float, text.split(",")))


class Drawn:
    def __init__(self, drawing):
        nodes, self.wires = {}, []
        for name, edge, listed in re.findall(r"(?m)^\t(n\d\w*)( -> \w+)? \[(.*)\]", drawing.source):
            look = {k: v.strip('"') for k, v in re.findall(r'(\w+)=("[^"]*"|\S+)', listed)}
            if edge:
                points = list(map(point, look["pos"].split()[::3]))
                self.wires.append(Wire(points, look["color"], look["style"]))
            else:
                nodes[name] = look
        self.boxes = [
            Box(
                " ".join(line["label"] for n, line in nodes.items() if n.startswith(f"{name}t")),
                *point(look["pos"]),
                float(look["width"]) * 72,
                float(look["height"]) * 72,
                look["fillcolor"],
                look["color"],
                "dashed" in look["style"],
            )
            for name, look in nodes.items()
            if look["shape"] == "box"
        ]
        self.tall = [box for box in self.boxes if box.height > 25]  # the others make the key
        self.dots = [point(look["pos"]) for look in nodes.values() if look["shape"] == "circle"]
        self.arrows = [look for look in nodes.values() if look["shape"] == "triangle"]

    def connections(self):
        """The box that each line starts from, the box that its arrow touches, and its colour."""
        found, lowest = set(), min(box.y - box.height / 2 for box in self.tall)
        for wire, arrow in zip(self.wires, self.arrows, strict=True):
            (x, y), (dx, dy) = wire.points[-1], HEADINGS[arrow["orientation"]]
            assert point(arrow["pos"]) == approx((x + 2 * dx, y + 2 * dy), abs=1)
            assert wire.passes((x - dx / 2, y - dy / 2)), "An arrow points the way its line runs."
            for a, b in pairwise(wire.points):
                assert a[0] == b[0] or a[1] == b[1]
                inner = (
                    box._replace(width=box.width - 1, height=box.height - 1) for box in self.boxes
                )
                assert not any(around(a, b).overlaps(box) for box in inner)
            if max(y for _, y in wire.points) > lowest - 20:  # above the key
                (end,) = self._touching((x + 7 * dx, y + 7 * dy))
                found.add((self._source(wire), end, wire.colour))
        return found

    def has_lines_on_one_track(self):
        """Whether two lines run along each other, too near to tell apart."""
        stretches = [(w, around(a, b)) for w in self.wires for a, b in pairwise(w.points)]
        for (wire, one), (other_wire, other) in combinations(stretches, 2):
            if wire is not other_wire and one.width == other.width == 0:
                together = one._replace(width=6, height=one.height - 1).overlaps(other)
            elif wire is not other_wire and one.height == other.height == 0:
                together = one._replace(width=one.width - 1, height=6).overlaps(other)
            else:
                together = False
            if together:
                return True
        return False

    def sample_before(self, label):
        """The colour and the pattern of the line to the left of a label in the key."""
        (wire,) = [w for w in self.wires if w.passes((label.x - label.width / 2 - 15, label.y))]
        return wire.colour, wire.style

    def _touching(self, spot):
        return [box for box in self.tall if abs(box.distance(spot)) < NEAR]

    def _source(self, wire):
        start = wire.points[0]
        if boxes := self._touching(start):
            return boxes[0]
        assert start in self.dots, "A line starts at a box, or at a dot on another line."
        earlier = self.wires[: self.wires.index(wire)]
        return self._source(next(w for w in earlier if w.colour == wire.colour and w.passes(start)))

"""A scheme's picture is read back from its SVG, and compared with what the scheme means."""

import random
import re
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations, count, pairwise, product
from typing import NamedTuple
from xml.etree import ElementTree

import pytest

from aerorel import (
    Element,
    InputError,
    LimitError,
    at_least,
    limits,
    parallel,
    parse,
    series,
    standby,
)
from aerorel.render import palette

SVG = "{http://www.w3.org/2000/svg}"
NEAR = 0.1


def points(text):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]


class Rectangle(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, corners):
        xs, ys = zip(*corners, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    def holds(self, point):
        x, y = point
        return self.left - NEAR < x < self.right + NEAR and self.top - NEAR < y < self.bottom + NEAR

    def overlaps(self, other):
        return all(self[i] + NEAR < other[i + 2] and other[i] + NEAR < self[i + 2] for i in (0, 1))


class Box(NamedTuple):
    place: Rectangle
    text: str
    look: dict

    @property
    def entry(self):
        return self.place.left, (self.place.top + self.place.bottom) / 2

    @property
    def exit(self):
        return self.place.right, self.entry[1]


@dataclass(eq=False)
class Wire:
    corners: list
    live: bool
    dashed: bool

    @cached_property
    def stretches(self):
        return [Rectangle.around(pair) for pair in pairwise(self.corners) if pair[0] != pair[1]]

    def touches(self, point):
        return any(stretch.holds(point) for stretch in self.stretches)


class Seen:
    """What a reader sees in a drawing."""

    def __init__(self, drawing):
        root = ElementTree.fromstring(drawing.svg)
        texts = [((float(t.get("x")), float(t.get("y"))), t.text) for t in root.iter(SVG + "text")]
        self.boxes, self.wires, self.diamonds, self.terminals, self.dots = [], [], [], {}, {}
        for shape in root.iter():
            corners = points(shape.get("points") or shape.get("d") or "")
            live = shape.get("stroke") == palette.LIVE
            if shape.tag == SVG + "ellipse":
                kind = self.terminals if shape.get("fill") == "white" else self.dots
                kind[float(shape.get("cx")), float(shape.get("cy"))] = live
            elif corners and shape.get("fill") == "none":
                self.wires.append(Wire(corners, live, "stroke-dasharray" in shape.attrib))
            elif corners and shape.get("fill") == shape.get("stroke"):
                self.diamonds.append(corners)
            elif corners:
                place = Rectangle.around(corners)
                text = " ".join(text for point, text in texts if place.holds(point))
                self.boxes.append(Box(place, text, shape.attrib))

    def routes(self, wires):
        """The boxes passed on each way along these wires, from the left terminal to the right."""
        start, end = sorted(self.terminals)

        @cache
        def onward(point):
            net = [wire for wire in wires if wire.touches(point)]
            for wire in net:  # the list grows on the way
                net += [other for other in wires if other not in net and joined(wire, other)]
            found = [()] if any(wire.touches(end) for wire in net) else []
            for box in self.boxes:
                if any(wire.touches(box.entry) for wire in net):
                    found += [(box.text, *rest) for rest in onward(box.exit)]
            return found

        return Counter(onward(start))

    def ways_from(self, point):
        """In how many of the four directions a wire leaves the point."""
        x, y = point
        beside = (x - 0.3, y), (x + 0.3, y), (x, y - 0.3), (x, y + 0.3)
        return sum(any(wire.touches(near) for wire in self.wires) for near in beside)


@cache
def joined(a, b):
    return any(map(a.touches, b.corners)) or any(map(b.touches, a.corners))


# A tree is a name, or (kind, members). The kind of a voting group is the number that it needs.


def built(tree):
    if isinstance(tree, str):
        return Element(tree)
    kind, members = tree
    parts = [built(member) for member in members]
    return at_least(kind, parts) if isinstance(kind, int) else kind(*parts)


def names(tree):
    return [tree] if isinstance(tree, str) else [n for member in tree[1] for n in names(member)]


def routes(tree, failed=()):
    """The boxes on each way through the tree, leaving out every part that has failed."""
    if isinstance(tree, str):
        return [] if tree in failed else [(tree,)]
    kind, members = tree
    by_member = [routes(member, failed) for member in members]
    if kind is series:
        return [sum(legs, ()) for legs in product(*by_member)]
    found = [route for own in by_member for route in own]
    if kind is standby:
        return [("standby", *route) for route in found]
    if kind is parallel:
        return found
    working = [own for own in by_member if own]
    return [(*route, f"{kind} of {len(members)}") for route in found if len(working) >= kind]


def random_case(seed):
    """A tree, its failed elements, and the width to draw it in."""
    chance, spares = random.Random(seed), (f"S{i}" for i in count())

    def tree(depth):
        kind = chance.choice(["name", series, series, parallel, "voting", standby])
        if kind == "name" or depth == 0:
            return chance.choice(["A", "B", "C", "D", "E", "F", "a pump with a very long name"])
        if kind is standby:
            units = [next(spares), (series, [next(spares), next(spares)]), next(spares)]
            return standby, chance.sample(units, chance.randint(2, 3))
        members = [tree(depth - 1) for _ in range(chance.randint(2, 3))]
        return (2, [*members, next(spares)]) if kind == "voting" else (kind, members)

    whole = tree(2 + seed % 2)
    known = sorted(set(names(whole)))
    return whole, chance.sample(known, min(len(known), 2)), chance.choice([200, 400, 640])


# A wrapped chain is left lower than it is entered, and so is any group around it.
WRAPPED = (series, list("ABCDEFGHIJ"))
CASES = [
    ((3, list("ABCD")), ["A"], 640),
    ((3, list("ABCD")), ["A", "B"], 640),
    ((series, ["K", (parallel, ["A", "B", "C", "D", "E"])]), ["C"], 640),
    ((series, [(parallel, ["A", "B"]), (parallel, ["C", "D"])]), ["A", "B"], 640),
    ((parallel, [(series, list("ABCDEFG")), "H"]), ["H"], 300),
    ((standby, ["A", "B", "C"]), ["A"], 640),
    ((series, ["K", (parallel, [WRAPPED, "M"]), "L"]), ["M"], 640),
    ((series, [(parallel, ["M", WRAPPED]), *"NOPQRSTUV"]), ["A"], 640),
    ((standby, [WRAPPED, (series, list("NOPQRSTUVW"))]), ["A"], 640),
    ((2, [WRAPPED, "M", WRAPPED]), ["M"], 640),
    *map(random_case, range(24)),
]


@pytest.fixture(scope="module", params=CASES)
def case(request):
    tree, failed, width = request.param
    return tree, failed, Seen(built(tree).draw(failed=failed, width=width))


def test_the_wires_join_the_boxes_as_the_scheme_does(case):
    tree, _, seen = case
    assert seen.routes(seen.wires) == Counter(routes(tree))


def test_the_green_wires_are_the_ways_that_still_work(case):
    tree, failed, seen = case
    live = [wire for wire in seen.wires if wire.live]
    working = routes(tree, failed)
    assert seen.routes(live) == Counter(working)
    for end in "entry", "exit":
        lit = {b.text for b in seen.boxes if any(wire.touches(getattr(b, end)) for wire in live)}
        assert lit == {text for route in working for text in route}
    assert list(seen.terminals.values()) == [bool(working)] * 2
    assert any(seen.dots.values()) == any(wire.touches(d) for wire in live for d in seen.dots)
    assert seen.wires[len(seen.wires) - len(live) :] == live  # no grey wire covers a green one


def test_nothing_overlaps_and_no_wire_hangs_loose(case):
    *_, seen = case
    stretches = [stretch for wire in seen.wires for stretch in wire.stretches]
    assert not any(a.place.overlaps(b.place) for a, b in combinations(seen.boxes, 2))
    assert not any(box.place.overlaps(stretch) for box in seen.boxes for stretch in stretches)
    assert not any(a.overlaps(b) for a, b in combinations(stretches, 2))
    assert all(s.left == s.right or s.top == s.bottom for s in stretches)
    ports = [*seen.terminals, *(b.entry for b in seen.boxes), *(b.exit for b in seen.boxes)]
    for corner in {corner for wire in seen.wires for corner in wire.corners}:
        assert seen.ways_from(corner) > 1 or any(map(Rectangle.around([corner]).holds, ports))
    (first, _), (last, _) = sorted(seen.terminals)
    assert all(first <= stretch.left and stretch.right <= last for stretch in stretches)


def test_a_dot_stands_wherever_wires_branch_and_nowhere_else(case):
    *_, seen = case
    corners = {corner for wire in seen.wires for corner in wire.corners}
    assert set(seen.dots) == {corner for corner in corners if seen.ways_from(corner) > 2}


def test_a_diamond_marks_each_box_of_a_repeated_element(case):
    tree, _, seen = case
    marked = [b.text for b in seen.boxes for d in seen.diamonds if all(map(b.place.holds, d))]
    assert sorted(marked) == sorted(name for name in names(tree) if names(tree).count(name) > 1)
    assert len(marked) == len(seen.diamonds)


def test_nothing_is_green_while_nothing_has_failed():
    assert palette.LIVE not in parse("A & (B | C)").draw(highlight="A").svg


def test_only_the_way_into_a_cold_spare_is_dashed():
    seen = Seen(parse("standby(A, B, C & D) & (E | F) & 2 of (G, H, I)").draw())
    dashed = [wire for wire in seen.wires if wire.dashed]
    assert [b.text for b in seen.boxes for wire in dashed if wire.touches(b.entry)] == ["B", "C"]
    assert len(dashed) == 2


def test_failed_and_marked_boxes_differ_in_outline_as_well_as_in_colour():
    seen = Seen(parse("2 of (A, B, C, D)").draw(failed=["B", "D"], highlight=["C", "D"]))
    looks = {
        text: (look["fill"], "stroke-dasharray" in look, float(look["stroke-width"]) > 2)
        for _, text, look in seen.boxes
    }
    assert looks == {
        "2 of 4": (palette.TAG.fill, False, False),
        "A": (palette.PLAIN.fill, False, False),
        "B": (palette.FAILED.fill, True, False),
        "C": (palette.MARKED.fill, False, True),
        "D": (palette.FAILED.fill, True, True),
    }


def test_branches_go_down_the_page_in_order_with_each_note_under_its_name():
    seen = Seen(parse("C | A | B").draw(notes={"A": "left pump"}))
    downwards = sorted(seen.boxes, key=lambda box: box.place.top)
    assert [box.text for box in downwards] == ["C", "A left pump", "B"]


@pytest.mark.parametrize("name", ["W" * 8, "W" * 16, "Шшшшшш Шшшшшш Шшшшшш Шшшшшш Шшшшшш"])
def test_a_box_has_room_for_its_text(name):
    drawing = Element(name).draw(notes={name: "W" * 12})
    (box,) = Seen(drawing).boxes
    assert box.text == f"{name} {'W' * 12}"
    for text in ElementTree.fromstring(drawing.svg).iter(SVG + "text"):
        size = float(text.get("font-size"))
        assert box.place.right - box.place.left > 0.9 * size * len(text.text)
        assert box.place.top < float(text.get("y")) - 0.7 * size


@pytest.mark.parametrize("notation", ["2 of (A, B, C)", "standby(A, B)"])
def test_a_tag_has_room_for_its_text(notation):
    (tag,) = [box for box in Seen(parse(notation).draw()).boxes if len(box.text) > 1]
    assert tag.place.right - tag.place.left > 6 * len(tag.text)


@pytest.mark.parametrize(("notation", "middle"), [("A | B", "AB"), ("A | B | C", "B")])
def test_a_group_is_entered_midway_or_level_with_its_middle_branch(notation, middle):
    seen = Seen(parse(notation).draw(notes={"A": "a taller box"}))
    levels = [box.entry[1] for box in seen.boxes if box.text[0] in middle]
    expected = pytest.approx(sum(levels) / len(levels), abs=NEAR)
    assert [y for _, y in seen.terminals] == [expected, expected]


CHAIN = series(*(Element(f"{i}") for i in range(13)))


@pytest.mark.parametrize("width", [300, 500, 700, 900])
@pytest.mark.parametrize(
    "scheme", [CHAIN, CHAIN | Element("A"), at_least(2, CHAIN, *parse("A | B").parts)]
)
def test_a_chain_wraps_to_fit_the_width(scheme, width):
    (first, _), (last, _) = sorted(Seen(scheme.draw(width=width)).terminals)
    assert width / 2 < last - first <= width


@pytest.mark.parametrize(("width", "rows"), [(830, [13]), (820, [7, 6]), (400, [5, 5, 3])])
def test_a_chain_takes_as_few_rows_as_fit_and_shares_them_evenly(width, rows):
    levels = Counter(box.place.top for box in Seen(CHAIN.draw(width=width)).boxes)
    assert [levels[top] for top in sorted(levels)] == rows


def test_what_cannot_be_drawn_is_refused(monkeypatch):
    with pytest.raises(InputError, match="width must be above zero"):
        CHAIN.draw(width=0)
    monkeypatch.setattr(limits, "DRAWN_BOXES", 12)
    with pytest.raises(LimitError, match="elements to draw: 13"):
        CHAIN.draw()

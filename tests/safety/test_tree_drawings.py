import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from random_trees import STATIC, doubling, random_tree

from aerorel import Element, InputError, LimitError, standby
from aerorel.render import palette
from aerorel.safety import (
    And,
    BasicEvent,
    BuiltInTest,
    FaultTree,
    HouseEvent,
    Inhibit,
    Or,
    PriorityAnd,
    UndevelopedEvent,
    Voting,
    Xor,
)

A, B, C = (BasicEvent(name, rate=1e-3) for name in "ABC")


def marks(drawing):
    """The filled shapes as (box, fill), the wires as pairs of points, and the texts."""
    shapes, wires, texts = [], [], []
    for tag in ElementTree.fromstring(drawing.svg).iter():
        kind, fill = tag.tag.rpartition("}")[2], tag.get("fill", "none")
        pairs = re.findall(r"(-?[\d.]+),(-?[\d.]+)", tag.get("d") or tag.get("points") or "")
        points = [(float(x), float(y)) for x, y in pairs]
        if kind == "ellipse":
            x, y, rx, ry = (float(tag.get(name)) for name in ("cx", "cy", "rx", "ry"))
            points = [(x - rx, y - ry), (x + rx, y + ry)]
        if kind == "text":
            texts.append((tag.text, float(tag.get("x")), float(tag.get("y"))))
        elif kind == "path" and fill == "none" and tag.get("stroke") != "none":
            wires += [pair for pair in pairwise(points) if pair[0] != pair[1]]
        elif points and fill.startswith("#"):
            xs, ys = zip(*points, strict=True)
            if max(xs) - min(xs) > 6:  # not the tick inside a repeated event
                shapes.append(((min(xs), min(ys), max(xs), max(ys)), fill))
    return shapes, wires, texts


def words(drawing):
    return [text for text, _, _ in marks(drawing)[2]]


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def test_nothing_overlaps_and_all_text_has_a_ground():
    others = [
        UndevelopedEvent("A", rate=1e-4, label="A label that runs on for quite a number of words"),
        BasicEvent("Widest-WWWWWWWWWWWW", law=BuiltInTest(1e-4, 0.1)),
    ]
    for seed in range(20):
        tree = random_tree(seed, (*STATIC, "priority") if seed % 2 else STATIC, gates=8)[0]
        tree = tree.replace({n: e for n, e in zip("AB", others, strict=True) if n in tree})
        shapes, wires, texts = marks(tree.draw(None if seed % 2 else 2))
        boxes = [box for box, _ in shapes]
        assert not any(overlap(a, b) for a, b in combinations(boxes, 2)), seed
        for (x1, y1), (x2, y2) in wires:
            line = min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)
            if x1 == x2 or y1 == y2:  # the slanting ones are part of a symbol
                cores = ((b[0] + 2, b[1] + 1, b[2] - 2, b[3] - 8) for b in boxes)
                assert not any(overlap(line, core) for core in cores), seed
        assert all(any(overlap((x, y, x, y), box) for box in boxes) for _, x, y in texts), seed


def test_each_gate_and_event_has_a_symbol_of_its_own():
    def outlines(tree):
        return tuple(re.findall(r' (?:d|rx)="[^"]*"', tree.draw().svg))

    trees = [gate(A, B) for gate in (And, Or, PriorityAnd, Xor, Inhibit)]
    trees += [BasicEvent("A"), UndevelopedEvent("A"), HouseEvent("A"), Or(A, B, name="A or B")]
    trees += [FaultTree.from_scheme(standby(Element("A", 1e-3), Element("B", 1e-3)))]
    assert len(set(map(outlines, trees))) == len(trees)
    assert "2/3" in words(Voting(2, A, B, C).draw())
    assert {"Priority AND", "House", "Transfer"} <= set(words(FaultTree.symbols()))


def test_inputs_stand_in_their_order():
    places = {text: x for text, x, _ in marks(PriorityAnd(C, A, B).draw())[2]}
    assert places["C"] < places["A"] < places["B"]


def test_probabilities_and_failures_are_shown():
    tree = Or(And(A, B, name="both"), C, name="top")
    assert {"Q = 0.00906", "Q = 0.103", "q = 0.0952"} <= set(words(tree.draw(100)))

    def red(**options):
        return sum(fill == palette.FAILED.fill for _, fill in marks(tree.draw(**options))[0])

    assert [red(), red(failed="A"), red(failed="C"), red(failed=["A", "B"])] == [0, 1, 3, 6]
    assert palette.MARKED.fill in tree.draw(highlight="both").svg
    with pytest.raises(InputError, match="tau"):
        tree.draw(probabilities=True)


def test_a_shared_branch_is_drawn_once(capfd):
    texts = words(doubling(30).draw())
    assert texts.count("a1") == 1 and texts.count("level7") == 2 and texts.count("29") == 2
    assert not capfd.readouterr().err


def test_a_large_tree_is_shown_from_the_top():
    tree = Or(And((BasicEvent(f"{n}.{m}") for m in range(50)), name=f"g{n}") for n in range(50))
    with pytest.raises(LimitError, match="depth=1"):
        tree.draw()
    assert (
        tree._repr_svg_() == tree.draw(depth=1).svg and words(tree.draw(depth=1)).count("…") == 50
    )
    assert Or(BasicEvent(n) for n in range(3000))._repr_svg_() is None


def test_any_text_is_only_text(tmp_path):
    tree = Or(BasicEvent('<b>"\\N', label="Лёд & <i>"), A)
    assert {'<b>"\\N', "Лёд & <i>"} <= set(words(tree.draw()))
    tree.draw().save(tmp_path / "tree.pdf")
    assert (tmp_path / "tree.pdf").read_bytes().startswith(b"%PDF")

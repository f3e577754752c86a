from itertools import combinations, pairwise

import pytest
from random_trees import STATIC, doubling, random_tree
from safety.pictures import read

from aerorel import InputError, LimitError
from aerorel.safety import And, BasicEvent, BuiltInTest, Or, UndevelopedEvent

A, B = (BasicEvent(name, rate=1e-3) for name in "AB")


def words(drawing):
    return [text for shape in read(drawing)[0] for text in shape.texts]


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def test_nothing_overlaps():
    others = [
        UndevelopedEvent("A", rate=1e-4, label="A label that runs on for quite a number of words"),
        BasicEvent("Widest-WWWWWWWWWWWW", law=BuiltInTest(1e-4, 0.1)),
    ]
    for seed in range(20):
        tree = random_tree(seed, (*STATIC, "priority") if seed % 2 else STATIC, gates=8)[0]
        tree = tree.replace({n: e for n, e in zip("AB", others, strict=True) if n in tree})
        shapes, wires = read(tree.draw(None if seed % 2 else 2))
        boxes = [shape.box for shape in shapes if shape.outline != "tick"]
        assert not any(overlap(a, b) for a, b in combinations(boxes, 2)), seed
        for (x1, y1), (x2, y2) in (pair for wire in wires for pair in pairwise(wire.points)):
            line = min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)
            if x1 == x2 or y1 == y2:  # the slanting ones are part of a symbol
                cores = ((b[0] + 2, b[1] + 1, b[2] - 2, b[3] - 8) for b in boxes)
                assert not any(overlap(line, core) for core in cores), seed


def test_probabilities_need_a_flight_time_unless_they_are_fixed():
    with pytest.raises(InputError, match="tau"):
        Or(A, B).draw(probabilities=True)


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


def test_the_advice_on_too_large_a_tree_names_the_greatest_depth_that_fits():
    wide = Or(BasicEvent(n) for n in range(3000))
    with pytest.raises(LimitError, match="depth=3,"):
        Or(Or(Or(wide))).draw()

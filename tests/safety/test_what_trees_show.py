"""A drawn fault tree is read back from its SVG, and must say what the model means."""

import math
import random
import re
from itertools import combinations

import pytest
from random_trees import COHERENT, STATIC, doubling, random_tree
from safety.pictures import read, read_tree, walk

from aerorel import Element, InputError, at_least, standby
from aerorel.render import palette
from aerorel.safety import (
    And,
    BasicEvent,
    BuiltInTest,
    FaultTree,
    HouseEvent,
    Inhibit,
    Not,
    Or,
    PriorityAnd,
    UndevelopedEvent,
    Voting,
    Xor,
)

A, B, C = (BasicEvent(name, rate=1e-3) for name in "ABC")
RED, ORANGE = palette.FAILED.fill, palette.MARKED.fill
# Each symbol's outline, the word in it, and whether two slanting lines cross it.
GATES = {
    And: ("dome", ["AND"], False),
    Or: ("shield", ["OR"], False),
    PriorityAnd: ("dome", ["PAND"], True),
    Xor: ("shield", ["XOR"], True),
    Inhibit: ("hexagon", [], False),
    Not: ("rounded", ["NOT"], False),
}
EVENTS = {BasicEvent: "circle", UndevelopedEvent: "diamond", HouseEvent: "house"}


def pairs(tree, drawing):
    """Each drawn event with the model's. A numbered triangle is followed to its gate."""
    top = read_tree(drawing)
    numbered = {event.number: event for event in walk(top) if event.number}
    found = []

    def follow(drawn, model):
        found.append((drawn, model))
        if drawn.symbol.outline == "triangle":
            follow(numbered[drawn.symbol.texts[0]], model)
        else:
            for below, cause in zip(drawn.inputs, model.inputs, strict=True):
                follow(below, cause)

    follow(top, tree)
    return found


def occurs(tree, failed):
    return tree.occurs([name for name in failed if name in tree])


def fewest_failures(names, is_lost):
    return next(k for k in range(len(names) + 1) if any(map(is_lost, combinations(names, k))))


def figure(texts, symbol):
    """The number after "Q = " or "q = ", if there is one."""
    for text in texts:
        if text.startswith(f"{symbol} = "):
            power = text[4:].translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
            value = float(power.removeprefix("1 − ").replace("·10", "e"))
            return 1 - value if power.startswith("1 − ") else value
    return None


@pytest.mark.parametrize("seed", range(16))
def test_every_symbol_name_and_wire_is_the_models(seed):
    tree = random_tree(seed, (*STATIC, "priority"), gates=8)[0]
    if "A" in tree:
        tree = tree.replace({"A": UndevelopedEvent("A")})
    for drawn, model in pairs(tree, tree.draw()):
        look = drawn.symbol.outline, drawn.symbol.texts, drawn.crossed
        if model.name:
            assert model.name in drawn.texts
        if drawn.symbol.outline in ("triangle", "oval"):
            assert bool(model.inputs) == (drawn.symbol.outline == "triangle")
        elif isinstance(model, Voting):
            k = re.match(r"Voting\((\d+),", repr(model))[1]
            assert look == ("shield", [f"{k}/{len(model.inputs)}"], False)
        elif model.inputs:
            assert look == GATES[type(model)]
        else:
            assert drawn.symbol.outline == EVENTS[type(model)]


@pytest.mark.parametrize(("needed", "units"), [(2, 3), (2, 4), (3, 4), (4, 5), (2, 5)])
def test_a_vote_shows_the_fewest_failures_that_lose_the_system(needed, units):
    scheme = at_least(needed, [Element(name) for name in "ABCDE"[:units]])
    fewest = fewest_failures(list(scheme.elements), lambda failed: not scheme.survives(failed))
    assert read_tree(FaultTree.from_scheme(scheme).draw()).texts == [f"{fewest}/{units}"]


@pytest.mark.parametrize("seed", range(10))
def test_every_gate_and_event_shows_its_own_probability(seed):
    timed = seed % 2 == 1
    tree = random_tree(seed, COHERENT if timed else STATIC, timed=timed)[0]
    tau = 0.5 if timed else None
    for drawn, model in pairs(tree, tree.draw(tau) if timed else tree.draw(probabilities=True)):
        if isinstance(model, HouseEvent):
            assert drawn.texts[-1] == str(model.occurred).lower()
        else:
            shown = figure(drawn.texts, "Q" if model.inputs else "q")
            assert shown == pytest.approx(model.unreliability(tau), rel=0.006, abs=0)
    assert all(figure(drawn.texts, "Q") is None for drawn, _ in pairs(tree, tree.draw()))


def test_a_probability_near_one_is_not_rounded_to_one():
    top = read_tree(Or(BasicEvent("A", rate=1)).draw(tau=40))
    assert top.box.texts == ["Q = 1 − 4.25·10⁻¹⁸"]  # exp(−40)


@pytest.mark.parametrize(
    ("event", "tau", "caption"),
    [
        (BasicEvent("A"), None, []),
        (BasicEvent("A", probability=0.12345), None, ["q = 0.123"]),
        (BasicEvent("A", rate=0.012345), None, ["λ = 0.0123"]),
        (BasicEvent("A", rate=0.5), 2, ["λ = 0.5", "q = 0.632"]),
        (BasicEvent("A", law=BuiltInTest(0.012345, 0.54321)), None, ["λ = 0.0123", "β = 0.543"]),
        (HouseEvent("A", False), None, ["false"]),
    ],
)
def test_an_event_shows_the_figures_that_it_was_given(event, tau, caption):
    assert read_tree(event.draw(tau)).caption == caption


def test_a_name_and_a_label_are_each_written_once():
    events = [
        BasicEvent("P1", label="Pump stops"),
        BasicEvent("a-rather-long-name", label="Leak"),
        BasicEvent("another-long-name", label="another-long-name"),
    ]
    top = read_tree(Or(events, name="top", label="No flow").draw())
    assert [event.texts for event in walk(top)] == [
        ["No flow", "top", "OR"],
        ["Pump stops", "P1"],
        ["Leak", "a-rather-long-name"],
        ["another-long-name"],
    ]


def test_units_in_standby_show_no_probability_of_their_own():
    chain = Element("B", 0.25) & Element("C", 0.25)
    tree = FaultTree.from_scheme(standby(Element("A", 0.5), chain) & Element("D", 0.5))
    spare, other = read_tree(tree.draw(2)).inputs
    assert (spare.symbol.outline, spare.symbol.texts) == ("square", ["CSP"])
    assert figure(spare.texts, "Q") == pytest.approx(1 - 2 / math.e, abs=0.001)
    waiting = [text for unit in spare.inputs for event in walk(unit) for text in event.texts]
    assert waiting == ["A", "λ = 0.5", "OR", "B", "λ = 0.25", "C", "λ = 0.25"]
    assert other.caption == ["λ = 0.5", "q = 0.632"]


def test_no_probability_is_drawn_for_a_tree_that_has_none():
    tree = Or(PriorityAnd(A, B), PriorityAnd(A, C))
    with pytest.raises(InputError, match="no exact result"):
        tree.draw(2, depth=1)


@pytest.mark.parametrize("seed", range(16))
def test_just_what_has_occurred_is_red(seed):
    tree = random_tree(seed, (*STATIC, "priority"))[0]
    failed = random.Random(seed).sample(sorted(tree.events), (len(tree.events) + 1) // 2)
    for drawn, model in pairs(tree, tree.draw(failed=failed)):
        red = occurs(model, failed)
        assert (drawn.symbol.fill == RED) == red
        assert drawn.box is None or (drawn.box.fill == RED) == red
        assert drawn.stem in (None, palette.RED if red else palette.WIRE)


def test_nothing_is_red_until_something_has_failed():
    shapes, wires = read(Or(HouseEvent("on"), Not(A), doubling(2), name="top").draw())
    assert RED not in {shape.fill for shape in shapes}
    assert palette.RED not in {wire.colour for wire in wires}


def test_just_what_is_highlighted_is_orange_unless_it_has_failed():
    tree = Or(And(A, B, name="both"), Inhibit(B, C), name="top")
    shapes, _ = read(tree.draw(highlight=["both", "A", "C"], failed="A"))
    assert sorted(shape.texts[0] for shape in shapes if shape.fill == ORANGE) == ["C", "both"]
    assert [shape.texts for shape in shapes if shape.fill == RED] == [["A"]]
    gates = {shape.fill for shape in shapes if shape.outline in ("dome", "shield", "hexagon")}
    assert len(gates) == 1 and gates.isdisjoint([RED, ORANGE, palette.PLAIN.fill])


def test_just_a_repeated_event_is_ticked():
    shared = And(B, C, name="shared")
    top = read_tree(Or(And(A, shared), Xor(A, shared)).draw())
    assert [event.texts[0] for event in walk(top) if event.ticked] == ["A", "A"]


def test_a_shared_gate_is_drawn_again_only_if_it_is_small_and_nameless():
    def triangles(shared):
        top = read_tree(Or(shared, And(A, shared)).draw())
        return [event.symbol.texts for event in walk(top) if event.symbol.outline == "triangle"]

    assert triangles(Or(B, C)) == []
    for shared in Or(A, B, C), Or(B, Not(C)), Or(B, C, name="G"), Or(B, C, label="Lost"):
        assert triangles(shared) == [["1"]]


@pytest.mark.parametrize("depth", [1, 2, 3])
def test_depth_is_the_number_of_levels_of_gates(depth):
    tree = Or(And(Xor(Not(A), B), B), C)
    words = [event.symbol.texts[0] for event in walk(read_tree(tree.draw(depth=depth)))]
    assert words[: depth + 1] == [*["OR", "AND", "XOR"][:depth], "…"]


def test_gates_events_and_transfers_have_colours_of_their_own_as_in_the_key():
    def fills(drawing):
        shapes, _ = read(drawing)
        return [{s.fill for s in shapes if s.outline == o} for o in ("dome", "circle", "triangle")]

    shared = Or(B, C, name="G")
    gate, event, transfer = drawn = fills(And(shared, And(A, shared)).draw())
    assert len(gate | event | transfer) == 3 and fills(FaultTree.symbols()) == drawn


@pytest.mark.parametrize(("levels", "shown"), [(3, 3), (12, 12), (20, 12)])
def test_a_notebook_shows_the_first_twelve_levels(levels, shown):
    tree = A
    for _ in range(levels):
        tree = Or(tree, B)
    assert tree._repr_svg_().count(">OR<") == shown


def test_a_drawing_describes_itself():
    assert And(A, Or(B, C)).draw().description == "Fault tree: And(A, Or(B, C))"


def test_the_key_names_each_symbol_as_the_trees_draw_it():
    shapes, _ = read(FaultTree.symbols())
    captions = [shape for shape in shapes if shape.fill == palette.TAG.fill]
    key = {}
    for caption in captions:
        above = caption.centre[0], caption.box[1] - 28
        (symbol,) = (shape for shape in shapes if shape.holds(above))
        key[caption.texts[0]] = symbol.outline, symbol.texts
    assert key == {
        "AND": GATES[And][:2],
        "OR": GATES[Or][:2],
        "Voting": ("shield", ["k/n"]),
        "Inhibit": GATES[Inhibit][:2],
        "Priority AND": GATES[PriorityAnd][:2],
        "Exclusive OR": GATES[Xor][:2],
        "Intermediate": ("box", []),
        "Basic": ("circle", []),
        "Undeveloped": ("diamond", []),
        "House": ("house", []),
        "Condition": ("oval", []),
        "Transfer": ("triangle", []),
    }

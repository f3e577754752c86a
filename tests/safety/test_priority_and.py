import math
from itertools import permutations

import mpmath
import numpy as np
import pytest
from random_trees import COHERENT, NEVER, random_tree
from scipy import stats
from scipy.linalg import expm
from support import close

from aerorel import Element, InputError, LimitError, standby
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
    Voting,
    Xor,
)
from aerorel.safety.fault_trees.structure import evaluation_of

A, B, C, D = (BasicEvent(name, rate=0.01 * n) for n, name in enumerate("ABCD", 1))
FIXED = BasicEvent("F", probability=0.1)


def textbook(a, b, t):
    with mpmath.workdps(120):
        a, b = mpmath.mpf(a), mpmath.mpf(b)
        return float(-mpmath.expm1(-b * t) + b / (a + b) * mpmath.expm1(-(a + b) * t))


def in_order(*laws):
    return PriorityAnd(BasicEvent(n, law=law) for n, law in enumerate(laws))


def by_histories(moment, rates, tau):
    """Q from a Markov chain with one state for every sequence of failures."""
    histories = [h for size in range(len(rates) + 1) for h in permutations(rates, size)]
    place = {history: index for index, history in enumerate(histories)}
    chain = np.zeros((len(place), len(place)))
    for history, row in place.items():
        for name in rates.keys() - set(history):
            chain[row, place[(*history, name)]] = rates[name]
            chain[row, row] -= rates[name]
    fails = [moment({name: turn for turn, name in enumerate(h, 1)}) < NEVER for h in histories]
    return expm(chain * tau)[0] @ fails


def test_the_value_for_two_exponentials():
    assert PriorityAnd(A, B).unreliability(50) == close(0.114207332261, 5e-12)
    both = PriorityAnd(A, B).unreliability(50) + PriorityAnd(B, A).unreliability(50)
    assert both == close(And(A, B).unreliability(50))


@pytest.mark.parametrize(
    ("a", "b"), [(1e-12, 3e-12), (1e-3, 1e-3), (1e-9, 50.0), (50.0, 1e-9), (300.0, 700.0)]
)
def test_all_digits_at_any_scale(a, b):
    times = [0, 1e-6, 2, 1000]
    expected = close([textbook(a, b, t) for t in times])
    assert (
        PriorityAnd(BasicEvent(1, rate=a), BasicEvent(2, rate=b)).unreliability(times) == expected
    )
    assert (
        in_order(stats.expon(scale=1 / a), stats.expon(scale=1 / b)).unreliability(times)
        == expected
    )


@pytest.mark.parametrize(
    "law",
    [
        stats.weibull_min(0.2, scale=5),
        stats.weibull_min(8, scale=3),
        stats.weibull_min(0.7, loc=1, scale=2),
        stats.uniform(0.3, 1.35),
        stats.lognorm(0.01, scale=1.7),
    ],
)
@pytest.mark.parametrize("n", [2, 5])
def test_like_inputs_take_every_order_equally_often(law, n):
    times = np.array([1.6, 1.7, 40])
    expected = law.cdf(times) ** n / math.factorial(n)
    assert in_order(*[law] * n).unreliability(times) == close(expected, 1e-11)


def test_unlike_laws_against_quadrature():
    first, then = stats.weibull_min(0.5, scale=30), stats.weibull_min(3, scale=8)
    expected = mpmath.quad(
        lambda t: -mpmath.expm1(-mpmath.sqrt(t / 30)) * 3 * t**2 / 512 * mpmath.exp(-(t**3) / 512),
        [0, 10],
    )
    assert in_order(first, then).unreliability(10) == close(float(expected))
    early, late = stats.uniform(0, 1.1), stats.uniform(1.1, 1)
    assert in_order(early, late).unreliability(5) == close(1)
    assert in_order(late, early).unreliability(5) == pytest.approx(0, abs=1e-25)
    assert in_order(early, late).unreliability(0) == 0


def test_branches_as_inputs_against_a_simulation():
    spare = FaultTree.from_scheme(standby(Element("S1", 0.1), Element("S2", 0.05)))
    worn = BasicEvent("W", law=stats.weibull_min(2, scale=40))
    tree = PriorityAnd(PriorityAnd(Voting(2, B, C, D), spare), And(A, worn))
    rng = np.random.default_rng(2)
    a, b, c, d, s1, s2 = rng.exponential([100, 50, 100 / 3, 25, 10, 20], (1_000_000, 6)).T
    last = np.maximum(a, 40 * rng.weibull(2, a.size))
    top = (np.median([b, c, d], axis=0) < s1 + s2) & (s1 + s2 < last) & (last < 90)
    assert tree.unreliability(90) == pytest.approx(top.mean(), abs=4 * top.std() / 1000)


def test_a_random_tree_is_exact_or_refused():
    outcomes = []
    for seed in range(500):
        kinds = (*COHERENT[:3], "xor", "priority", "priority", "priority")
        tree, rates, moment = random_tree(seed, kinds, events=4, gates=3, timed=True, reuse=0.2)
        try:
            q = tree.unreliability(2)
        except InputError as error:
            assert "no exact result for the priority AND" in str(error)
            continue
        assert q == pytest.approx(by_histories(moment, rates, 2), abs=1e-13), seed
        outcomes.append(bool(evaluation_of(tree).ordered))
    assert sum(outcomes) > 50


def test_a_whole_input_may_also_act_elsewhere():
    tree = Or(PriorityAnd(A, B), And(A, C))
    q_a, q_c = -math.expm1(-0.5), -math.expm1(-1.5)
    assert tree.unreliability(50) == close(q_c * q_a + (1 - q_c) * textbook(0.01, 0.02, 50))


@pytest.mark.parametrize(
    ("tree", "reason"),
    [
        (PriorityAnd(A, A), "inputs share the event 'A'"),
        (PriorityAnd(Or(A, B), Or(C, B)), "inputs share the event 'B'"),
        (Or(PriorityAnd(Or(A, B), C), And(A, D)), "shares the event 'A' with the rest"),
        (Or(PriorityAnd(A, B), PriorityAnd(A, C)), "shares the event 'A' with another"),
        (PriorityAnd(A, FIXED), "'F' has a probability for the flight and no time law"),
        (PriorityAnd(Inhibit(A, FIXED), B), "'F' has a probability"),
        (PriorityAnd(BasicEvent("T", law=BuiltInTest(0.1, 0.1)), B), "'T' has a probability"),
        (PriorityAnd(Not(A), B), "NOT gate Not.A. can stop holding"),
        (PriorityAnd(Xor(A, C, name="X"), B), "exclusive OR gate 'X' can stop holding"),
        (in_order(stats.poisson(3), stats.poisson(4)), "very same moment"),
    ],
)
def test_refusals_say_why(tree, reason):
    for figure in (tree.unreliability, tree.importance, tree.likely_cut_sets):
        with pytest.raises(InputError, match=reason):
            figure(5)
    assert tree.count_cut_sets() and tree.draw().svg


def test_it_needs_a_flight_time_and_has_a_limit():
    with pytest.raises(InputError, match="tau"):
        PriorityAnd(A, B).unreliability()
    tree = A
    for n in range(100):
        tree = PriorityAnd(tree, BasicEvent(n, rate=1))
    with pytest.raises(LimitError, match="priority AND"):
        tree.unreliability(1)


def test_what_is_there_from_the_start_comes_first():
    on = HouseEvent("on")
    assert PriorityAnd(on, B).unreliability(50) == B.unreliability(50)
    assert PriorityAnd(B, on).unreliability(50) == 0
    gate = PriorityAnd(A, B)
    assert gate.occurs(["A", "B"]) and gate.occurs({"B", "A"}) and not gate.occurs(["B", "A"])


def test_cut_sets_and_importance_count_the_order_in():
    ordered = textbook(0.01, 0.02, 50)  # half as likely as A and B in any order
    tree = Or(PriorityAnd(A, B), BasicEvent("F", probability=0.2))
    assert tree.likely_cut_sets(50, count=1) == [({"F"}, 0.2)]
    assert tree.likely_cut_sets(50)[1] == ({"A", "B"}, close(ordered))
    row = tree.importance(50)["B"]
    assert row.risk_reduction == close((0.2 + 0.8 * ordered) / 0.2)
    assert row.birnbaum == close(0.8 * ordered / -math.expm1(-1))

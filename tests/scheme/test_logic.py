import math

import enumeration as brute
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support import close

from aerorel import parse
from aerorel.engine.logic import Logic
from aerorel.engine.modules import Gate


@settings(max_examples=300)
@given(brute.trees)
def test_minimal_sets_agree_with_enumeration(tree):
    works, names = brute.tree_structure(tree)
    scheme = parse(brute.tree_text(tree))
    assert sorted(scheme.cut_sets(), key=sorted) == sorted(brute.cut_sets(works, names), key=sorted)
    assert set(scheme.path_sets()) == brute.path_sets(works, names)
    assert all(scheme.survives(failed) == works(failed) for failed in brute.subsets(names))


def test_sets_come_by_size_then_by_name():
    assert parse("(O10 | O2) & (O2 | O3) & Z").cut_sets() == [{"Z"}, {"O2", "O3"}, {"O2", "O10"}]


@settings(max_examples=200)
@given(brute.trees, brute.trees)
def test_a_counterexample_is_a_smallest_one(first, second):
    a, b = (brute.tree_structure(tree)[0] for tree in (first, second))
    differing = [failed for failed in brute.subsets(brute.NAMES) if a(failed) != b(failed)]
    found = parse(brute.tree_text(first)).counterexample(parse(brute.tree_text(second)))
    assert (found in differing and len(found) == len(differing[0])) if differing else found is None


def test_equivalent_forms():
    assert parse("2 of (A, B, C)").equivalent(parse("A & B | C & (A | B)"))
    assert not parse("2 of (A, B, C)").equivalent(parse("A & B | C"))


@settings(max_examples=300)
@given(st.data())
def test_shared_and_negated_gates_agree_with_enumeration(data):
    nodes = [parse(name) for name in "ABCDEF"]
    for _ in range(data.draw(st.integers(1, 7))):
        inputs = data.draw(st.lists(st.sampled_from(nodes), min_size=1, max_size=4))
        threshold = data.draw(st.sampled_from([1, len(inputs), (len(inputs) + 1) // 2]))
        nodes.append(Gate(threshold, inputs, negated=data.draw(st.integers(0, 3)) == 3))

    def fails(node, failed):
        if not node.inputs:
            return node.name in failed
        return (sum(fails(i, failed) for i in node.inputs) >= node.threshold) != node.negated

    q = dict(zip("ABCDEF", [0.1, 0.2, 0.3, 0.45, 0.6, 0.7], strict=True))
    states = [failed for failed in brute.subsets(q) if fails(nodes[-1], failed)]
    expected = sum(math.prod(q[n] if n in failed else 1 - q[n] for n in q) for failed in states)
    logic = Logic(nodes[-1])
    assert logic.probabilities(lambda e: (1 - q[e.name], q[e.name]))[1] == close(expected)
    ranked = list(logic.ranked_cut_sets(lambda e: q[e.name]))
    assert set(ranked) == brute.minimal(states) and len(ranked) == logic.count_cut_sets()
    weights = [math.prod(q[name] for name in cut) for cut in ranked]
    assert weights == close(sorted(weights, reverse=True))


@settings(max_examples=100)
@given(brute.trees, brute.rate_tables)
def test_importance_agrees_with_its_definitions(tree, rates):
    works, names = brute.tree_structure(tree)
    rates = {name: rates[name] for name in names}
    terms = {cut: math.prod(2 * rates[n] for n in cut) for cut in brute.cut_sets(works, names)}
    total = sum(terms.values())
    importance = parse(brute.tree_text(tree), rates).importance(2)
    for name, row in importance.items():
        rest = sum(term for cut, term in terms.items() if name not in cut)
        failed = brute.unreliability(lambda f, name=name: works(f | {name}), rates, 2)
        perfect = brute.unreliability(lambda f, name=name: works(f - {name}), rates, 2)
        assert row.share == close(sum(t for cut, t in terms.items() if name in cut) / total)
        assert row.gain == close(total / rest if rest else math.inf, 1e-11)
        assert row.birnbaum == pytest.approx(float(failed - perfect), rel=1e-7, abs=1e-70)
    assert importance[importance.weakest[0]].share == close(
        max(r.share for r in importance.values()), 1e-11
    )


def test_importance_in_standby_and_under_a_law():
    scheme = parse("standby(A, B) & C", {"A": 0.1, "B": stats.expon(scale=5), "C": 0.001})
    importance = scheme.importance(2)
    assert importance["A"].birnbaum == close(math.exp(-0.002) * -math.expm1(-0.4))
    assert importance["A"].exact_gain == close(scheme.unreliability(2) / -math.expm1(-0.002))
    assert importance.weakest == ("A", "B")


SCHEME = parse("(2 | 3 | 4) & (1 | 5 & 6)", {str(i): (i + 3) / 100 for i in range(1, 7)})


@pytest.mark.parametrize(
    ("measure", "target"),
    [("method_mtbf", 100), ("method_rate", 0.005), ("method_reliability", 0.99),
     ("reliability", 0.99), ("unreliability", 0.1), ("mtbf", 200)],
)  # fmt: skip
def test_the_required_rate_just_meets_the_target(measure, target):
    rate = SCHEME.required_rate("1", 2, **{measure: target}).rate
    assert getattr(SCHEME.with_rates({"1": rate}), measure)(2) == close(target)


def test_why_no_rate_or_any_rate_will_do():
    assert SCHEME.required_rate(1, 2, method_mtbf=2 * SCHEME.method_mtbf(2)).rate == close(
        0.01876, 3e-4
    )
    hopeless = SCHEME.required_rate(1, 2, method_mtbf=2000)
    assert hopeless.rate is None and "1190 h" in hopeless.reason
    assert SCHEME.required_rate(1, 2, reliability=0.5).rate == math.inf


def test_redundancy_adds_independent_units():
    scheme = parse("A & Aa", {"A": 0.1, "Aa": 0.2})
    assert str(scheme.with_redundancy("A", 3)) == "(Ab | Ac | Ad) & Aa"
    assert scheme.with_redundancy("A", cold=True).method_rate(2) == close(0.2 + 0.01)

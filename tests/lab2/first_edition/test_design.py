"""What a design does to a scheme, and the search for the best one."""

import math
import random
from itertools import product

import pytest
from lab2.small import REFERENCES, study_of
from support import close

from aerorel import InputError, lab2, parse
from aerorel.lab2.first_edition.design import counts, units

V, PUMP, CYLINDER, TAU = 1e-6, 2e-6, 4e-6, 2


def rate(hook, scheme, **design):
    return study_of(hook, scheme).assess(design).method_rate("accident")


@pytest.mark.parametrize(
    ("design", "shut", "opened", "leak"),
    [
        ({"parallel": {"2": 2}}, TAU * V**2, 2 * V, 2 * V),
        ({"series": {"2": 2}}, 2 * V, TAU * V**2, 2 * V),
        ({"channels": {"drive": 2}}, TAU * V**2, 2 * V, TAU * V**2),
        ({"parallel": {"2": 3}}, TAU**2 * V**3, 3 * V, 3 * V),
        ({"parallel": {"2": 2}, "series": {"2": 2}}, TAU * (2 * V) ** 2, 2 * TAU * V**2, 4 * V),
        (
            {"channels": {"drive": 2}, "series": {"2": 2}},
            TAU * (2 * V) ** 2,
            2 * TAU * V**2,
            TAU * (2 * V) ** 2,
        ),
    ],
)
def test_redundancy_acts_on_every_mode(hook, design, shut, opened, leak):
    found = [rate(hook, f"2.{mode}", **design) for mode in ("shut", "open", "leak")]
    assert found == close([shut, opened, leak])


def test_a_channel_fails_as_a_whole_however_it_is_written(hook):
    wanted = close(PUMP + TAU * (V + CYLINDER) ** 2)
    for scheme in ("2.shut & 1a.leak & 3.jam", "(2.shut & 1a.leak | 2.shut & 1a.leak) & 3.jam"):
        assert rate(hook, scheme, channels={"drive": 2}) == wanted


def test_a_valve_that_vents_is_masked_in_series_and_by_a_channel(hook):
    assert rate(hook, "4.open", series={"4": 2}) == close(TAU * V**2)
    assert rate(hook, "4.open", channels={"relief": 2}) == close(TAU * V**2)
    assert rate(hook, "4.open", parallel={"4": 2}) == close(2 * V)


def test_a_split_channel_loses_only_triple_failures(hook):
    built = study_of(hook, "2.leak & (3.jam | 1a.stop)").assess({"channels": {"drive": 2}})
    either = parse('2.leak & (3.jam | 1a.stop) | "2/2.leak" & ("3/2.jam" | 1a.stop)')
    ours, exact = (set(s.cut_sets()) for s in (built.scheme("accident"), either))
    assert ours < exact and {len(cut) for cut in exact - ours} == {3}


@pytest.mark.parametrize(
    ("scheme", "design", "left"),
    [
        ("(1a.stop | 1b.stop) & 1a.leak & 1b.leak", {"parallel": {"1b": 0}}, "1a.stop & 1a.leak"),
        ("1a.stop & 1b.stop", {"parallel": {"1b": 0}}, "1a.stop"),
        ("(1a.stop | 1b.stop) & 1b.leak | 3.jam", {"parallel": {"1b": 0}}, "1a.stop | 3.jam"),
        ("(2.open | 4.shut) & 4.leak", {"channels": {"relief": 0}}, "2.open"),
        ("2.leak | 4.leak & 4.open", {"channels": {"relief": 0}}, "2.leak"),
        ("2.leak & 4.leak | 3.jam", {"channels": {"relief": 0}}, "2.leak | 3.jam"),
        ("2.leak & (4.shut | 4.leak)", {"channels": {"relief": 0}}, "2.leak"),
    ],
)
def test_a_removed_spare_takes_its_help_and_its_harm_with_it(hook, scheme, design, left):
    assert str(study_of(hook, scheme).assess(design).scheme("accident")) == left


def test_a_scheme_can_go_with_the_spares(hook):
    design = {"parallel": {"1b": 0}, "channels": {"relief": 0}}
    assert study_of(hook, "1b.leak").assess(design).method_mtbf("accident") == math.inf
    pathless = study_of(hook, "1b.stop | 4.shut").assess(design)
    assert (pathless.method_mtbf("accident"), pathless.verdict) == (0, "short")
    assert "missed" in repr(pathless) and pathless.contributors("accident") == {}
    with pytest.raises(InputError, match="no path"):
        pathless.scheme("accident")


def test_the_three_verdicts(hook):
    study = study_of(hook, "2.open", "(1a.stop | 1b.stop) & 2.shut & (3.jam | 4.shut)", (1e8, 3e5))
    assert study.assess().verdict == "short"
    assert study.assess({"series": {"2": 2}}).verdict == "right-sized"
    generous = study.assess({"series": {"2": 2}, "parallel": {"1a": 2}})
    assert generous.verdict == "over-built" and generous.added == 2
    assert generous.removable == ["a parallel unit of 1a", "the spare 1b"]


def test_a_design_that_lands_on_its_target_meets_it(hook):
    for target, met in [(1 / V * (1 + 1e-13), True), (1 / V * (1 + 1e-9), False)]:
        assert study_of(hook, "2.open", targets=(target, 1)).assess().meets("accident") is met


def test_an_assessment_shows_its_figures(hook):
    assessment = study_of(hook, "2.open").assess({"parallel": {"2": 2}})
    assert [" ".join(line.split()) for line in repr(assessment).splitlines()[1:]] == [
        "accident 2·10⁻⁶ 0.999996 500 000 1·10⁸ missed",
        "mission loss 2·10⁻⁶ 0.999996 500 000 100 000 met",
        "Design: 2 ×2 in parallel. Units added: 1. Verdict: short.",
    ]
    assert assessment.method_reliability("accident") == 1 - 2 * V * TAU
    with pytest.raises(InputError, match="no scheme for 'catastrophe'"):
        assessment.meets("catastrophe")


def test_shares_of_the_rate(hook):
    built = study_of(hook, "2.open & 1a.leak & 3.jam").assess({"channels": {"drive": 2}})
    total = 2 * V + PUMP + TAU * CYLINDER**2
    wanted = {"2.open": 2 * V, "1a.leak": PUMP, "3.jam": TAU * CYLINDER**2}
    assert built.contributors("accident") == close({n: r / total for n, r in wanted.items()})
    assert list(built.contributors("accident")) == ["1a.leak", "2.open", "3.jam"]


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"parallel": {"1a": 0}}, "Only a spare"),
        ({"parallel": {"2": 4}}, "from 1 to 3"),
        ({"parallel": {"2": 2.0}}, "whole number"),
        ({"series": {"3": 2}}, "would mask none"),
        ({"channels": {"drvie": 2}}, "Did you mean 'drive'"),
        ({"triple": {}}, "counts under"),
    ],
)
def test_an_impossible_design_is_refused(hook, design, message):
    with pytest.raises(InputError, match=message):
        study_of(hook, "2.open").assess(design)


def random_scheme(rng, names):
    if len(names) == 1:
        return names[0]
    if len(names) == 3 and rng.random() < 0.2:
        return f"2 of ({', '.join(names)})"
    cut = rng.randrange(1, len(names))
    return (
        f"({random_scheme(rng, names[:cut])} {rng.choice('&&|')} {random_scheme(rng, names[cut:])})"
    )


@pytest.mark.parametrize("number", range(1, 16))
def test_the_figures_are_those_of_the_full_scheme(number):
    lab, rng = lab2.Lab("s1", number), random.Random(number)
    study = lab2.reference.find(lab, REFERENCES).study(lab)
    for _ in range(3):
        design = {
            way: {
                n: rng.choice(span)
                for n, span in counts(lab.system, way).items()
                if rng.random() < 0.3
            }
            for way in ("parallel", "series", "channels")
        }
        built = study.assess(design)
        for name in study.schemes:
            assert built.method_rate(name) == close(built.scheme(name).method_rate(lab.tau))


def every_design(system, ways):
    spans = {(way, name): counts(system, way)[name] for way, name in ways}
    for chosen in product(*spans.values()):
        design = lab2.Design()
        for (way, name), count in zip(spans, chosen, strict=True):
            design = design.changed(way, name, count)
        yield design


@pytest.mark.parametrize("seed", range(24))
def test_the_search_agrees_with_trying_everything(hook, seed):
    rng = random.Random(seed)
    # A unit in a place that masks nothing in the schemes cannot help, so those are not tried.
    extra, ways = rng.choice(
        [
            (["1a.leak", "1b.stop"], [("parallel", "1b")]),
            (["1a.stop", "1b.leak"], [("parallel", "1a")]),
            (["4.open", "4.leak"], [("series", "4")]),
            (["4.shut", "4.leak"], [("parallel", "4")]),
        ]
    )
    ways = {*ways, ("parallel", "1b"), ("parallel", "2"), ("series", "2")}
    names = ["2.shut", "2.open", "2.leak", "3.jam", "3.leak", *extra]
    schemes = [random_scheme(rng, rng.choices(names, k=rng.randint(3, 7))) for _ in range(2)]
    study = study_of(hook, *schemes, [10 ** rng.uniform(5, 11) for _ in schemes], tau=50.0)
    costs = {name: rng.uniform(0.2, 5) for name in hook.parts} if seed % 2 else {}
    designs = every_design(hook, [*sorted(ways), ("channels", "drive"), ("channels", "relief")])
    ranked = sorted(designs, key=lambda design: units(hook, design, costs))
    least = next((d for d in ranked if all(map(study.assess(d).meets, study.schemes))), None)
    if least is None:
        with pytest.raises(lab2.NoDesignError) as refusal:
            study.best(costs)
        assert all(refusal.value.blockers.values()) and refusal.value.blockers
    else:
        best = study.best(costs)
        assert units(hook, best.design, costs) == close(units(hook, least, costs))
        assert best.verdict == "right-sized"


def test_costs_change_the_choice(hook):
    study = study_of(hook, "2.shut", "4.leak", (1e8, 1))
    assert study.best().design.parallel == {"1b": 0, "2": 2}
    either = study_of(hook, "1a.stop & 2.shut", "4.leak", (4e5, 1))
    assert either.best({"1a": 5}).design.parallel == {"1b": 0, "2": 2}
    assert either.best({"2": 5}).design.parallel == {"1a": 2, "1b": 0}
    for costs, message in [({"9": 1}, "no part '9'"), ({"2": 0}, "cost of 2"), ([1], "by part")]:
        with pytest.raises(InputError, match=message):
            study.best(costs)


def test_what_blocks_every_design_is_named(hook):
    with pytest.raises(
        lab2.NoDesignError, match=r"accident stays at 500.000 h .* 1a\.leak"
    ) as error:
        study_of(hook, "1a.leak & 2.open & 3.jam", "3.leak").best()
    assert error.value.blockers == {"accident": ["1a.leak"]}


def test_targets_that_exclude_each_other(hook):
    # The second pump that one target needs is the second leak that the other cannot bear.
    with pytest.raises(lab2.NoDesignError, match=r"1a\."):
        study_of(hook, "1a.stop", "1a.leak", (1e8, 4e5)).best()


def test_a_search_that_is_too_long_is_refused(hook, monkeypatch):
    monkeypatch.setattr("aerorel.lab2.first_edition.search.SEARCH_STEPS", 20)
    with pytest.raises(InputError, match="Too many steps"):
        study_of(hook, "2.shut & 2.open & 3.jam").best()

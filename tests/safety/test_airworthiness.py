import math
from dataclasses import replace
from itertools import product

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support import close

from aerorel import Element, InputError, LimitError, at_least, parse, series, standby
from aerorel.safety import BuiltInTest
from aerorel.safety.airworthiness import (
    LIMITS,
    FailureCondition,
    FailureStates,
    compliance,
    in_state,
    state_rate,
)

mp = mpmath.mp.clone()
mp.dps = 200
LIFE = {"life": 60_000, "tau": 2}
A, B, C = (Element(name, 1e-5) for name in "ABC")
FIRST, SECOND = in_state(Element("1", 1e-3), 0.1), in_state(Element("2", 2e-3), 0.3)
SCHEMES = [
    "A & B & C",
    "A | B | C",
    "A & (B | C)",
    "2 of (A, B, C)",
    "A & B | C & D | A & E & D | C & E & B",
]


def condition(scheme, situation="hazardous", name="Loss", **options):
    return FailureCondition(name, situation, scheme, **options)


def weibull(name, shape, scale):
    return Element(name, law=stats.weibull_min(shape, scale=scale))


def exact_risk(scheme, failed_by, ages, running, tau):
    """The definition itself, by listing every state in 200 digits. `failed_by` is F_jk(t)."""
    names = list(scheme.elements)

    def working(flown):
        qs = [failed_by(name, mp.mpf(ages[name]) + flown) for name in names]
        return mp.fsum(
            mp.fprod(q if down else 1 - q for q, down in zip(qs, state, strict=True))
            for state in product([False, True], repeat=len(names))
            if scheme.survives([name for name, down in zip(names, state, strict=True) if down])
        )

    return float((1 - working(running) / working(0)) / tau)


@pytest.mark.parametrize(
    ("scheme", "published"),
    [
        (FIRST & SECOND, [0.115238086, 5.29721067e-04, 5.28672041e-04]),
        (FIRST | SECOND, [1.79282511e-03, 1.54157158e-05, 1.54587994e-05]),
    ],
)
def test_reference_values(scheme, published):
    figures = scheme.unreliability(200), state_rate(scheme, 200), condition(scheme).risk(200, 2)
    assert figures == close(published, 4e-9)


def test_rates_follow_the_papers_formulas():
    ages = np.array([0.001, 200, 5000])
    rates, shares = np.c_[[1e-3, 2e-3]], np.c_[[0.1, 0.3]]
    p, f = np.exp(-rates * ages), -np.expm1(-rates * ages)
    both = (shares * f).prod(axis=0)
    assert state_rate(FIRST & SECOND, ages) == close((shares * rates * p / (1 - shares * f)).sum(0))
    assert state_rate(FIRST | SECOND, ages) == close(both / (1 - both) * (rates * p / f).sum(0))
    assert (state_rate(A & B, 0), state_rate(A | B, 0)) == close((2e-5, 0))
    assert state_rate(weibull("W", 3, 100), 50) == close(3 * 50**2 / 100**3)


@pytest.mark.parametrize("notation", SCHEMES)
@pytest.mark.parametrize(("rate", "share"), [*product([1e-15, 3e-8, 1e-3], [1, 0.3])])
@pytest.mark.parametrize("shape", [None, 0.5, 2.5])
def test_risk_keeps_its_digits(notation, rate, share, shape):
    scheme = parse(notation)
    rates = {name: rate * (1 + index) for index, name in enumerate(scheme.elements)}
    units = {n: weibull(n, shape, 1 / r) if shape else Element(n, r) for n, r in rates.items()}
    judged = condition(
        scheme.replace({name: in_state(unit, share) for name, unit in units.items()})
    )

    def failed_by(name, t):
        return -share * mp.expm1(-((t * rates[name]) ** (shape or 1)))

    for age in 0, 0.001, 700, min(1e6, 1 / rate):
        exact = exact_risk(scheme, failed_by, dict.fromkeys(rates, age), 1.5, 1.5)
        assert judged.risk(age, 1.5) == close(exact, 2e-13)


def test_a_tiny_risk_beside_a_large_probability():
    """Long after most units have failed, nearly all of F is in the past."""
    exact = exact_risk(FIRST, lambda _, t: -0.1 * mp.expm1(-t * 1e-3), {"1": 50_000}, 2, 2)
    assert exact < 1e-25 and condition(FIRST).risk(50_000, 2) == close(exact)


def test_a_corner_in_the_density_within_the_flight():
    judged = condition(Element("U", law=stats.uniform(0, 1000)) & Element("V", rate=0))
    assert judged.risk([500, 999], 2) == close([1 / 500, 1 / 2])
    triangle = condition(Element("T", law=stats.triang(0.5, scale=2000)))
    assert triangle.risk(999, 2) == close(1999 / (2e6 - 999**2), 1e-11)


@pytest.mark.parametrize("notation", SCHEMES)
def test_against_a_simulation(notation):
    """Many aircraft at 700 h, where A was renewed at 600 h and the system runs 6 h of 20."""
    random, fleet, scheme = np.random.default_rng(11), 400_000, parse(notation)
    life = stats.weibull_min(1.5, scale=150)
    flown = {name: 100 if name == "A" else 700 for name in scheme.elements}
    ends = {}
    for name in scheme.elements:
        state = random.choice(["jam", "leak", "noise"], fleet, p=[0.5, 0.2, 0.3])
        lasts = life.rvs(fleet, random_state=random) - flown[name] * 6 / 20
        ends[name] = np.where(state != "noise", lasts, np.inf)
    cuts = [np.max([ends[name] for name in cut], axis=0) for cut in scheme.cut_sets()]
    end = np.min(cuts, axis=0)
    arisen = ((end <= 6) & (random.random(fleet) < 0.6))[end > 0]

    counts = {"jam": 50, "leak": 20, "noise": 30}
    unit = FailureStates(Element("unit", law=life), counts).state("jam", "leak")
    scheme = scheme.replace({name: unit.named(name) for name in scheme.elements})
    judged = condition(scheme, running=6, demand=0.6, replaced_every={"A": 300})
    error = arisen.std() / math.sqrt(len(arisen))
    assert abs(20 * judged.risk(700, 20) - arisen.mean()) < 4 * error < 0.2 * arisen.mean()


def test_part_time_and_on_demand():
    judged = condition(A | B, running=0.1, demand=1e-3)
    ages = dict.fromkeys("AB", 5000 * 0.1 / 2)
    exact = exact_risk(A | B, lambda _, t: -mp.expm1(-t * 1e-5), ages, 0.1, 2)
    assert judged.risk(5000, 2) == close(1e-3 * exact)
    assert condition(A, demand=0).worst(**LIFE).risk == 0


def test_replacement_turns_age_back():
    never = condition(A | B)
    replaced = never.replacing(every=500)
    assert replaced.risk([0, 498, 500, 1700.5], 2) == close(never.risk([0, 498, 0, 200.5], 2))
    assert replaced.replacing(every=math.inf).risk(1700, 2) == never.risk(1700, 2)


def test_a_unit_that_would_fall_due_in_flight_comes_off_before_it():
    never = condition(A | B)
    risks = never.replacing(every=501).risk([499, 499.5, 500.9, 501, 502], 2)
    assert risks == close(never.risk([499, 0, 0, 0, 1], 2))


def test_rounding_moves_no_flight_across_a_replacement():
    never, flights = condition(A | B), np.arange(50_000)
    risks = never.replacing(every=0.9).risk(flights * 0.3, 0.3)
    assert risks == close(never.risk(flights % 3 * 0.3, 0.3), 1e-9)


def test_renewal_before_every_flight_is_the_plain_scheme():
    scheme = A & (B | C)
    assert condition(scheme).replacing(every=2).worst(**LIFE).risk == close(
        scheme.unreliability(2) / 2
    )


def test_the_worst_flight_ends_at_a_replacement_or_with_the_life():
    never = condition(A | B)
    assert vars(never.worst(**LIFE)) == {"age": 59_998, "risk": never.risk(59_998, 2)}
    assert vars(never.replacing(every=777.7).worst(**LIFE)) == close(
        {"age": 775.7, "risk": never.risk(775.7, 2)}
    )
    assert never.replacing("A", every=7000).worst(58_000, 2).age == 55_998
    assert never.replacing("A", every=7000).worst(**LIFE).age == 59_998
    assert condition(A & B).worst(**LIFE).age == 0
    assert condition(weibull("W", 0.5, 1e6)).replacing(every=900).worst(**LIFE).age == 0


def test_the_worst_flight_is_where_two_schedules_first_meet():
    judged = condition(A | B, replaced_every={"A": 211, "B": 223})
    exact = exact_risk(A | B, lambda _, t: -mp.expm1(-t * 1e-5), {"A": 209, "B": 221}, 2, 2)
    assert vars(judged.worst(**LIFE)) == close({"age": 211 * 223 - 2, "risk": exact})


def test_the_top_of_a_hump():
    def risk(age):
        rates = mp.mpf(1e-3), mp.mpf(2e-3)
        f = [0.1 * mp.expm1(-rates[0] * t) * 0.3 * mp.expm1(-rates[1] * t) for t in (age, age + 2)]
        return (f[1] - f[0]) / (1 - f[0]) / 2

    top = mp.findroot(lambda age: mp.diff(risk, age), (300, 800), solver="anderson")
    for judged in (
        condition(FIRST | SECOND),
        condition(FIRST | SECOND).replacing(every=float(top) + 3),
    ):
        assert judged.worst(**LIFE).risk == close(float(risk(top)))
        assert judged.worst(**LIFE).age == close(float(top), 1e-6)


def test_a_spike_a_few_flights_wide_is_not_missed():
    batch = in_state(Element("W", law=stats.norm(41_234.5, 1.5)), 1e-6)
    peak = condition(batch & in_state(A, 1e-3), replaced_every={"A": 5000}).worst(**LIFE)
    assert peak.age == pytest.approx(41_233.5, abs=1e-3)
    assert peak.risk == close(1e-6 * math.erf(1 / 1.5 / math.sqrt(2)) / 2 + 1e-8, 0.003)


@st.composite
def conditions(draw):
    scheme = parse(draw(st.sampled_from(SCHEMES[:4])))
    units = {
        name: in_state(
            weibull(name, draw(st.sampled_from([0.6, 1, 2, 6])), draw(st.integers(100, 5000))),
            draw(st.sampled_from([0.01, 0.4, 0.9])),
        )
        for name in scheme.elements
    }
    intervals = draw(st.dictionaries(st.sampled_from("ABC"), st.floats(3, 900)))
    running = draw(st.sampled_from([None, 1]))
    return condition(scheme.replace(units), replaced_every=intervals, running=running)


@settings(max_examples=30)
@given(conditions())
def test_no_flight_is_worse_than_the_worst(judged):
    peak = judged.worst(1500, 3)
    assert judged.risk(peak.age, 3) == close(peak.risk) and 0 <= peak.age <= 1497
    assert judged.risk(np.linspace(0, 1497, 12_007), 3).max() <= peak.risk * (1 + 1e-12)


def test_ages_that_no_working_system_reaches():
    judged = condition(Element("A", 0.05))
    assert judged.worst(**LIFE).risk == close(-math.expm1(-0.1) / 2)
    with pytest.raises(InputError, match="age of 50000 h the system has surely failed"):
        judged.risk([100, 50_000], 2)
    assert condition(Element("A", 0.05) | B).risk(50_000, 2) == close(-math.expm1(-2e-5) / 2)


@pytest.mark.parametrize("limit", [1e-7, 1e-9])
def test_the_longest_interval_is_the_root(limit):
    def risk(interval):
        f = [mp.expm1(-mp.mpf(1e-5) * t) ** 2 for t in (interval - 2, interval)]
        return (f[1] - f[0]) / (1 - f[0]) / 2

    found = condition(A | B).longest_interval(**LIFE, limit=limit)
    assert found.hours == close(float(mp.findroot(lambda t: risk(t) - limit, 100)), 1e-11)
    assert condition(A | B).replacing(every=found.hours).worst(**LIFE).risk <= limit


def test_the_longest_interval_ignores_the_present_one_and_rounds_down():
    found = condition(A | B).replacing(every=50).longest_interval(**LIFE, limit=1.001e-7)
    shown = float(repr(found).split()[-2])
    assert found.hours - 0.1 < shown <= found.hours


@pytest.mark.parametrize(
    ("scheme", "others", "limit"),
    [
        (A | B, {}, 3.2e-7),
        (A | B, {}, 3.6e-7),
        (A | B, {"B": 700}, 1.1e-7),
        (weibull("A", 4, 2000) | weibull("B", 0.7, 1e6), {}, 1e-7),
        (in_state(Element("A", law=stats.uniform(100, 320)), 0.01) | B, {"B": 187}, 1.3e-7),
    ],
)
def test_the_longest_interval_when_other_elements_age_on(scheme, others, limit):
    judged, life = condition(scheme, replaced_every=others), {"life": 3000, "tau": 2}
    found = judged.longest_interval(names="A", **life, limit=limit).hours

    def worst(interval):
        return judged.replacing("A", every=interval).worst(**life).risk

    assert worst(found) == close(limit, 1e-9) and worst(found) <= limit
    assert min(map(worst, np.geomspace(found * (1 + 1e-6), 3000, 120))) > limit


def test_a_narrow_window_of_intervals_is_found():
    """Near 0.4 of the life, the last whole tooth and the end of life are equally high."""
    judged, life = condition(A | B), {"life": 3000, "tau": 2}
    risks = {t: judged.replacing("A", every=t).worst(**life).risk for t in range(1180, 1220)}
    best = min(risks, key=risks.get)
    assert 1180 < best < 1219
    found = judged.longest_interval(names="A", **life, limit=risks[best] * (1 + 1e-9))
    assert found.hours == pytest.approx(best, abs=2) and "a check of its own" in repr(found)


@settings(max_examples=20)
@given(conditions(), st.sampled_from([None, "A", "BC"]), st.floats(0.05, 1))
def test_the_longest_interval_complies_and_a_longer_one_does_not(judged, names, share):
    names, life = names and list(names), {"life": 1500, "tau": 3}

    def worst(interval):
        return judged.replacing(names, every=interval).worst(**life).risk

    limit = share * worst(math.inf) * 0.999
    found = judged.longest_interval(names=names, **life, limit=limit).hours
    assert worst(max(3, found * (1 + 1e-9))) > limit
    assert found == 0 or worst(found) <= limit


def test_when_every_interval_complies_or_none():
    every = condition(A | B, "major").longest_interval(**LIFE)
    assert every.hours == math.inf and every.exists and "no need" in repr(every)
    for hopeless, names in (A & B, None), (A | B, "A"), (weibull("W", 0.5, 1e9), None):
        none = condition(hopeless).longest_interval(names=names, **LIFE)
        assert none.hours == 0 and not none.exists and "after every flight" in repr(none)
    alone = condition(Element("S", 1e-15) & (A | B), "catastrophic").longest_interval(**LIFE)
    assert not alone.exists and "single failure, of S" in repr(alone)


@pytest.mark.parametrize(
    ("notation", "alone"),
    [
        ("A & (B | C)", ["A"]),
        ("A | B", []),
        ("2 of (A, B, C)", []),
        ("A & B | A & C", ["A"]),  # a supply that both channels share
        ("(A | A) & (B | B & C)", ["A", "B"]),
        (SCHEMES[-1], []),
    ],
)
def test_no_single_failure_may_be_catastrophic(notation, alone):
    scheme = parse(notation)
    scheme = scheme.with_rates(dict.fromkeys(scheme.elements, 1e-14))
    grave, lesser = condition(scheme, "catastrophic", "X"), condition(scheme, "hazardous", "Y")
    table = compliance([grave, lesser], **LIFE)
    assert grave.single_failures() == alone == list(table["X"].barred_failures)
    assert table["X"].complies == table.complies == bool(table) == (not alone)
    assert table["X"].worst.risk < 1e-12 and table["Y"].complies


def test_the_table_and_its_limits():
    listed = [condition(A, "Minor", "Noise"), condition(A | B), condition(A, " major ", "Leak")]
    table = compliance(listed, **LIFE)
    assert [(f.condition.name, f.limit, f.complies) for f in table] == [
        ("Loss", 1e-7, False),
        ("Leak", 1e-5, True),
        ("Noise", 1e-3, True),
    ]
    assert "✗ 62.2 × the limit" in repr(table) and "2 of 3" in table._repr_html_()
    changed = compliance(listed, **LIFE, limits={"Hazardous": 1e-5, "major": 9.99e-6})
    assert [f.verdict for f in changed] == ["✓ complies", "✗ just over the limit", "✓ complies"]
    assert LIMITS == {"catastrophic": 1e-9, "hazardous": 1e-7, "major": 1e-5, "minor": 1e-3}


def test_states_from_removal_counts():
    pump = FailureStates(A, {"noise": 60, "leak": 30, "jam": 10, "burst": 0})
    assert [pump.share("jam"), pump.share("jam", "leak", "jam"), pump.share("burst")] == [
        0.1,
        0.4,
        0,
    ]
    total = sum(pump.state(state).unreliability(5000) for state in pump.removals)
    assert total == close(A.unreliability(5000))
    assert pump.share("burst", confidence=0.9) == close(1 - 0.1 ** (1 / 100))
    assert stats.binom.cdf(10, 100, pump.share("jam", confidence=0.95)) == close(0.05, 1e-9)
    assert pump.share(*pump.removals, confidence=0.9) == 1
    assert pump.state("burst", confidence=0.9).unreliability(5000) > 0
    assert in_state(pump.state("leak"), 0.5).unreliability(9) == close(0.15 * A.unreliability(9))


def test_a_state_works_in_the_rest_of_the_library():
    flights = (FIRST & SECOND).simulate(200, 200_000, seed=1)
    assert flights.unreliability == close(0.115238086, 0.03)


def test_large_schemes():
    stages = series(*(A.named(f"a{i}") | A.named(f"b{i}") for i in range(200)))
    one = condition(A | B).risk(1000, 2)
    assert condition(stages).risk(1000, 2) == close(-math.expm1(200 * math.log1p(-2 * one)) / 2)
    voting = at_least(15, [A.named(index) for index in range(30)])
    before, after = (stats.binom.sf(15, 30, -math.expm1(-1e-5 * t)) for t in (100, 102))
    assert condition(voting).risk(100, 2) == close((after - before) / 2, 1e-11)


def test_pictures_carry_the_figures():
    judged = condition(in_state(A, 0.5) & (B | C), "catastrophic", replaced_every={"B": 500})
    assert "ω=0.5" in judged._repr_svg_() and "new every 500 h" in judged.draw().svg
    assert "Risk from 2·10⁻¹⁰ to" in repr(condition(A | B).plot(**LIFE))
    assert "and so on to 60" in repr(condition(A | B).replacing(every=10).plot(**LIFE))
    assert len(condition(A | B).replacing("A", every=10).plot(**LIFE).svg) < 50_000
    assert "<svg" in condition(A, demand=0).plot(2, 2).svg


TWINS = FailureStates(A, {"open": 5, "shut": 5})


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: condition(A, "hazardus"), "Did you mean 'hazardous'"),
        (lambda: condition("A | B"), "Expected an element or a scheme"),
        (lambda: condition(parse("A | B")), "no failure rate"),
        (lambda: condition(Element("A", reliability=0.9)), "nothing of when it fails"),
        (lambda: condition(Element("A", law=BuiltInTest(1e-4, 0.1))), "nothing of when it fails"),
        (lambda: condition(standby(A, B)), "Cold standby"),
        (lambda: condition(A, name=" "), "name must be text"),
        (lambda: condition(A, demand=2), "between 0 and 1"),
        (lambda: condition(A, running=0), "above zero"),
        (lambda: condition(A, running=3).risk(0, 2), "cannot run for 3 h of a 2 h flight"),
        (lambda: condition(A, replaced_every=500), "by element"),
        (lambda: condition(A).replacing("Z", every=5), "no element 'Z'"),
        (lambda: condition(A).replacing([], every=5), "at least one"),
        (lambda: condition(A).replacing(every=0), "above zero"),
        (lambda: condition(A).replacing(every=1).risk(0, 2), "every 1 h when a flight lasts 2"),
        (lambda: condition(A).risk(-1, 2), "age is negative"),
        (lambda: condition(A).risk(1, 0), "above zero"),
        (lambda: condition(A).worst(1, 2), "shorter than a flight"),
        (lambda: condition(A).longest_interval(**LIFE, limit=0), "limit must be above zero"),
        (lambda: compliance([], **LIFE), "no failure condition"),
        (lambda: compliance(A, **LIFE), "Expected a FailureCondition"),
        (lambda: compliance([condition(A), condition(B)], **LIFE), "Two failure conditions"),
        (lambda: compliance(condition(A), **LIFE, limits={"severe": 1}), "The classes are"),
        (lambda: compliance(condition(A), **LIFE, limits=1e-7), "by class"),
        (lambda: compliance(condition(A), **LIFE)["Los"], "Did you mean 'Loss'"),
        (lambda: FailureStates(A, {"jam": 0}), "no removals"),
        (lambda: FailureStates(A, {"jam": 0.1}), "whole number"),
        (lambda: FailureStates(A | B, {"jam": 1}), "Expected an element"),
        (lambda: TWINS.state("opn"), "Did you mean 'open'"),
        (lambda: TWINS.state(), "Name a state"),
        (lambda: TWINS.share("open", confidence=1), "strictly between"),
        (lambda: TWINS.state("open") & TWINS.state("shut"), "one physical element"),
        (lambda: in_state(A, 1.5), "between 0 and 1"),
        (lambda: state_rate(weibull("W", 0.5, 1), 0), "no finite density"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


def test_too_many_teeth_are_refused_unless_all_are_alike():
    judged = condition(A | B, replaced_every={"A": 2, "B": 3})
    with pytest.raises(LimitError, match="ages to examine"):
        judged.worst(1e12, 2)
    alike = replace(judged, replaced_every={"A": 2, "B": 2})
    assert alike.worst(1e12, 2).risk == alike.risk(0, 2)

import math
from dataclasses import replace
from itertools import product

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import close

from aerorel import Element, InputError
from aerorel.safety.maintenance import LRU

mp = mpmath.mp.clone()
mp.dps = 80
TIMES = {"test_time": 0.5, "false_repair_time": 10, "true_repair_time": 20}
PAPER = LRU(
    1 / 5000, alpha=0.01, beta=0.01, test_time=0.25, false_repair_time=24, true_repair_time=72
)
ROUGH = LRU(0.01, alpha=0.05, beta=0.3, **TIMES)


def with_law(law, **changes):
    return replace(ROUGH, rate=None, law=law, **changes)


WEARING = with_law(stats.weibull_min(2, scale=100))


def textbook(unit, tau, working, starts):
    """M₁ to M₅ as the textbook writes them, from M₁ and Σ(1−α)ᵏS(kτ). 80 digits may cancel."""
    alpha, beta = mp.mpf(unit.alpha), mp.mpf(unit.beta)
    false = alpha * (starts - 1) / (1 - alpha)
    tests = starts + (1 - false) * beta / (1 - beta)
    repairs = unit.false_repair_time * false, unit.true_repair_time * (1 - false)
    return [float(m) for m in (working, tau * tests - working, unit.test_time * tests, *repairs)]


def simulated(unit, tau, cycles=100_000):
    """Each cycle's five times, flown and tested one interval after another."""
    random = np.random.default_rng(5)
    lives = (unit.law or stats.expon(scale=1 / unit.rate)).rvs(cycles, random_state=random)
    times, aboard, flown = np.zeros((5, cycles)), np.arange(cycles), 0
    while len(aboard):
        worked = np.clip(lives[aboard] - flown, 0, tau)
        flown += tau
        good = lives[aboard] > flown
        rejected = random.random(len(aboard)) < np.where(good, unit.alpha, 1 - unit.beta)
        times[0, aboard] += worked
        times[1, aboard] += tau - worked
        times[2, aboard] += unit.test_time
        times[3, aboard[rejected & good]] = unit.false_repair_time
        times[4, aboard[rejected & ~good]] = unit.true_repair_time
        aboard = aboard[~rejected]
    return times


@pytest.mark.parametrize(
    ("unit", "tau", "published"),
    [
        (PAPER, 2, [192.344679, 0.03924865, 24.047991, 23.076746, 2.769763]),
        (ROUGH, 10, [67.777467, 6.350094, 3.706378, 3.222253, 13.555493]),
        (WEARING, 10, [69.572729, 6.183645, 3.787819, 3.309959, 13.380083]),
    ],
)
def test_reference_values(unit, tau, published):
    assert unit.cycle(tau).mean_times == close(published, 2e-7)


def test_the_papers_example():
    assert round(PAPER.cycle(2).time_between_removals, 2) == 192.38
    assert round(PAPER.bounds(2).time_between_removals) == 202
    assert not PAPER.bounds(2).meets_design_rule
    assert replace(PAPER, alpha=2 / 5000).bounds(2).meets_design_rule


@pytest.mark.parametrize(
    ("unit", "tau"),
    [
        (PAPER, 2),
        (ROUGH, 10),
        (WEARING, 10),
        (with_law(stats.weibull_min(0.5, scale=100)), 25),
        (with_law(stats.norm(30, 25)), 10),  # one in nine is dead when fitted
        (with_law(stats.poisson(20), alpha=0), 4),  # many fail at the very hour of a test
    ],
)
def test_against_a_simulation(unit, tau):
    times, cycle = simulated(unit, tau), unit.cycle(tau)
    means, errors = times.mean(axis=1), times.std(axis=1) / math.sqrt(times.shape[1])
    assert (abs(means - cycle.mean_times) <= 4 * errors + 1e-9).all()
    assert cycle.utilisation == close(means[0] / means.sum(), 0.005)
    assert cycle.availability == close(means[0] / (means.sum() - means[2]), 0.005)
    assert cycle.time_between_removals == close(means[0] + means[1], 0.015)
    assert cycle.false_share == pytest.approx((times[3] > 0).mean(), abs=0.006)


@pytest.mark.parametrize("x", [1e-15, 1e-9, 1e-4, 0.999, 1.001, 40])
@pytest.mark.parametrize(("alpha", "beta"), [*product([0, 1e-12, 0.01, 0.999], [0, 0.3, 1 - 1e-9])])
def test_a_constant_rate_keeps_its_digits(x, alpha, beta):
    unit, tau = replace(ROUGH, alpha=alpha, beta=beta), x / ROUGH.rate
    e = mp.exp(-mp.mpf(unit.rate) * tau)
    starts = 1 / (1 - (1 - mp.mpf(alpha)) * e)
    exact = textbook(unit, tau, (1 - e) / unit.rate * starts, starts)
    cycle = unit.cycle(tau)
    assert cycle.mean_times == close(exact, 1e-14)
    down = exact[1] + exact[3] + exact[4]
    assert cycle.unavailability == close(down / (exact[0] + down), 1e-14)
    assert cycle.tests == close(exact[2] / unit.test_time, 1e-14)


@pytest.mark.parametrize("tau", [1e-12, 1e-7, 0.3, 10, 5000, 1e12])
@pytest.mark.parametrize("alpha", [0, 1e-15, 1e-9, 0.05, 0.999, 1])
def test_the_general_sum_finds_the_closed_form(tau, alpha):
    general = with_law(stats.expon(scale=100), alpha=alpha).cycle(tau)
    assert general.mean_times == close(replace(ROUGH, alpha=alpha).cycle(tau).mean_times, 1e-13)


@pytest.mark.parametrize(("tau", "alpha"), [*product([1e-9, 1e-3, 0.7, 9], [0, 1e-10, 1e-3, 0.5])])
def test_a_two_stage_life_over_any_number_of_intervals(tau, alpha):
    """S = (1 + t)e⁻ᵗ, for which the sums are geometric series and their derivatives."""
    unit, t = with_law(stats.gamma(2), alpha=alpha, beta=0), mp.mpf(tau)
    kept = 1 - mp.mpf(alpha)
    r = kept * mp.exp(-t)
    starts, beyond = (c / (1 - r) + t * r / (1 - r) ** 2 for c in (1, 2))
    working = beyond - (beyond - 2) / kept
    assert unit.cycle(tau).mean_times == close(textbook(unit, t, working, starts))


@pytest.mark.parametrize("tau", [1e-9, 1e-3, 0.5])
def test_infant_mortality_and_a_heavy_tail(tau):
    t = mp.mpf(tau)
    terms = (mp.zeta(mp.mpf(-n) / 2) * (-mp.sqrt(t)) ** n / mp.factorial(n) for n in range(60))
    for law, mean, starts in [
        (stats.weibull_min(0.5), 2, 1 + 2 / t + mp.fsum(terms)),
        (stats.lomax(1.5), 2, t**-1.5 * mp.zeta(1.5, 1 / t)),
    ]:
        unit = with_law(law, alpha=0, beta=0)
        assert unit.cycle(tau).mean_times == close(textbook(unit, t, mean, starts))


@pytest.mark.parametrize(("tau", "alpha"), [(7, 0.02), (0.37, 0.001), (400, 0.3), (1, 0.4)])
def test_a_law_with_corners_against_the_plain_sum(tau, alpha):
    def survival(t):
        return min(1, max(0, (303 - t) / mp.mpf(200)))

    def area_beyond(t):
        return max(0, 103 - t) + 100 * survival(t) ** 2

    unit, t, kept = with_law(stats.uniform(103, 200), alpha=alpha), mp.mpf(tau), 1 - mp.mpf(alpha)
    ks = range(math.ceil(303 / tau))
    working = mp.fsum(kept**k * (area_beyond(k * t) - area_beyond((k + 1) * t)) for k in ks)
    starts = mp.fsum(kept**k * survival(k * t) for k in ks)
    assert unit.cycle(tau).mean_times == close(textbook(unit, t, working, starts))


def test_a_narrow_law_far_out_is_not_missed():
    """Every life ends a quarter of the way into interval number ten million."""
    cycle = with_law(stats.norm(1e7 + 0.25, 0.01), alpha=1e-7, beta=0).cycle(1)
    reached = float((1 - mp.mpf(1e-7)) ** 10**7)
    assert cycle.false_share == close(1 - reached)
    assert cycle.flying_failed == close(0.75 * reached, 1e-8)


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize(
    ("rate", "tau", "limit"),
    [
        (1e-30, 10, [10 / 0.05, 0, 0.5 / 0.05, 10, 0]),
        (1e30, 10, [0, 10 / 0.7, 0.5 / 0.7, 0, 20]),
        (0.01, 1e-30, [0, 0, 0.5 / 0.05, 10, 0]),
        (0.01, 1e30, [100, 1e30 / 0.7, 0.5 / 0.7, 0, 20]),
    ],
)
def test_the_papers_table_of_limits(rate, tau, limit, general):
    unit = with_law(stats.expon(scale=1 / rate)) if general else replace(ROUGH, rate=rate)
    assert unit.cycle(tau).mean_times == pytest.approx(limit, rel=1e-12, abs=1e-20)


def test_a_unit_that_never_fails():
    assert replace(ROUGH, rate=0).cycle(10).mean_times == close([200, 0, 10, 10, 0])
    assert replace(ROUGH, rate=0, beta=1).cycle(10).mean_times == close([200, 0, 10, 10, 0])
    never_removed = replace(ROUGH, rate=0, alpha=0).cycle(10)
    assert never_removed.mean_times == (math.inf, 0, math.inf, 0, 0)
    assert (never_removed.utilisation, never_removed.availability) == close((10 / 10.5, 1))


@pytest.mark.parametrize("unit", [ROUGH, WEARING])
def test_tests_that_are_always_wrong(unit):
    blind = replace(unit, beta=1).cycle(10)
    assert blind.working == unit.cycle(10).working
    assert (blind.time_between_removals, blind.utilisation, blind.availability) == (math.inf, 0, 0)
    assert replace(unit, beta=1, test_time=0).cycle(10).under_test == 0
    hasty = replace(unit, alpha=1, beta=0).cycle(10)
    assert (hasty.tests, hasty.time_between_removals) == close((1, 10))


def test_no_edge_gives_nan():
    extremes = [0, 1e-300, 1e300], [1e-300, 1, 1e300], [0, 1], [0, 1], [0, 1]
    for rate, tau, alpha, beta, time in product(*extremes):
        unit = LRU(rate, alpha=alpha, beta=beta, **dict.fromkeys(TIMES, time))
        assert "nan" not in f"{vars(unit.cycle(tau))} {unit.bounds(tau)}", (unit, tau)


@given(
    st.sampled_from([ROUGH, WEARING, with_law(stats.lognorm(2, scale=50))]),
    st.floats(-4, 4),
    st.floats(0, 1).map(lambda share: round(share**8, 12)),
    st.floats(0, 0.99),
)
def test_the_bounds_hold_for_any_law(unit, power, alpha, beta):
    unit = replace(unit, alpha=alpha, beta=beta)
    cycle, bounds, slack = unit.cycle(10**power), unit.bounds(10**power), 1 + 1e-12
    assert cycle.working <= bounds.working * slack
    assert cycle.flying_failed <= bounds.flying_failed * slack
    assert bounds.under_test[0] / slack <= cycle.under_test <= bounds.under_test[1] * slack
    assert cycle.false_share + cycle.true_repair / unit.true_repair_time == close(1)


def test_the_bound_on_working_time_is_reached_at_the_edges():
    for unit in replace(ROUGH, alpha=0), replace(ROUGH, rate=0):
        assert unit.cycle(10).working == close(unit.bounds(10).working)


@pytest.mark.parametrize("unit", [ROUGH, WEARING])
def test_an_array_of_intervals(unit):
    cycles = unit.cycle([[1, 10], [100, 1000]])
    assert cycles.utilisation[0, 1] == unit.cycle(10).utilisation
    assert [np.shape(m) for m in cycles.mean_times] == [(2, 2)] * 5
    assert type(unit.cycle(10).utilisation) is float and unit.cycle([]).working.shape == (0,)
    assert "The first 20 of 30" in repr(unit.cycle(np.arange(1, 31)))


@pytest.mark.parametrize(
    "unit",
    [PAPER, ROUGH, replace(ROUGH, rate=1e-14), replace(ROUGH, rate=50), replace(ROUGH, beta=0)],
)
def test_the_best_interval_is_where_utilisation_levels_off(unit):
    def inverse_utilisation(tau):
        e, alpha, beta = mp.exp(-unit.rate * tau), mp.mpf(unit.alpha), mp.mpf(unit.beta)
        tests = (tau + unit.test_time) * (1 - beta * e) / (1 - beta)
        repairs = unit.false_repair_time * alpha * e + unit.true_repair_time * (1 - e)
        return unit.rate * (tests + repairs) / (1 - e)

    best = unit.best_interval()
    slopes = [mp.diff(inverse_utilisation, best.tau * step) for step in (1 - 1e-12, 1 + 1e-12)]
    assert slopes[0] < 0 < slopes[1] and best.interior
    assert best.utilisation == close(float(1 / inverse_utilisation(mp.mpf(best.tau))))


def test_the_search_finds_the_closed_form():
    assert with_law(stats.expon(scale=100)).best_interval().tau == close(
        ROUGH.best_interval().tau, 1e-6
    )


@pytest.mark.parametrize(
    "unit",
    [
        WEARING,
        with_law(stats.norm(1000, 1), alpha=0.002, test_time=3),  # a peak at each of 1000/k
        with_law(stats.weibull_min(0.5, scale=100), test_time=0, false_repair_time=0),
    ],
)
def test_no_interval_beats_the_best(unit):
    best = unit.best_interval()
    rivals = [*np.geomspace(0.01, 2000, 60), *(np.c_[1001:1005] / np.arange(1, 16)).ravel()]
    rivals += [best.tau * 0.9999, best.tau * 1.0001]
    assert best.interior and best.utilisation == unit.cycle(best.tau).utilisation
    assert unit.cycle(rivals).utilisation.max() <= best.utilisation


@pytest.mark.parametrize(("unit", "life"), [(ROUGH, 100), (WEARING, 50 * math.sqrt(math.pi))])
def test_when_no_interval_is_best(unit, life):
    free = replace(unit, test_time=0, alpha=0).best_interval()
    assert (free.tau, free.interior) == (0, False) and "the shorter it is" in repr(free)
    assert free.utilisation == close(life / (life + 20))
    for allowed, tau in ({"shortest": 50}, 50), ({"longest": 2}, 2):
        held = unit.best_interval(**allowed)
        assert (held.tau, held.utilisation) == (tau, unit.cycle(tau).utilisation)
        assert not held.interior and "end of the range" in repr(held)
    with pytest.raises(InputError, match="no test ever finds"):
        replace(unit, beta=1).best_interval()


def test_a_unit_that_never_fails_is_best_never_tested():
    best = replace(ROUGH, rate=0).best_interval()
    assert (best.tau, best.utilisation) == (math.inf, 1) and "the longer it is" in repr(best)


class Staircase:
    """A million small steps, which no polynomial fits."""

    def cdf(self, t):
        return np.clip(np.floor(t * 1e6) / 1e6, 0, 1)

    def sf(self, t):
        return 1 - self.cdf(t)

    def ppf(self, q):
        return q


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: LRU(), "either a failure rate or"),
        (lambda: LRU(1e-3, law=stats.expon()), "either a failure rate or"),
        (lambda: LRU(stats.expon()), "by name"),
        (lambda: LRU(-1), "negative"),
        (lambda: LRU(1, alpha=5), "α .* between 0 and 1"),
        (lambda: LRU(1, beta="0.1"), "β .* must be a number"),
        (lambda: LRU(1, test_time=math.nan), "test time is not a number"),
        (lambda: LRU(law=stats.weibull_min(-1)), "valid parameters"),
        (lambda: LRU(law=Element("A", reliability=0.9).law), "nothing of when it fails"),
        (lambda: ROUGH.cycle([1, 0]), "test interval .* above zero"),
        (lambda: ROUGH.cycle(math.inf), "infinite"),
        (lambda: ROUGH.cycle([1, 2]).draw(), "one test interval"),
        (lambda: ROUGH.best_interval(shortest=5, longest=2), "exceeds the longest"),
        (lambda: with_law(stats.uniform(-2, 1)).best_interval(), "never works"),
        (lambda: with_law(stats.lomax(0.9), alpha=0).cycle(1), "mean life is infinite"),
        (lambda: with_law(Staircase(), alpha=0).cycle(1e-7), "too rough"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


def test_pictures_carry_the_figures():
    assert "Working M₁ = 192.3 h" in repr(PAPER.cycle(2).draw())
    assert "True repair" in PAPER.cycle(2).draw().svg
    assert "Between removals from 4989 to 2;" in repr(PAPER.plot_removals(2))
    assert "Utilisation from 0.7939 to 0.9713" in repr(PAPER.plot_utilisation(2, 100))
    for edge in {"rate": 0}, {"alpha": 0}, {"beta": 1}:
        assert "<svg" in replace(PAPER, **edge).plot_removals(2).svg

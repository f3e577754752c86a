"""Each bound of Lab 2's checks from both sides, on a system whose figures are plain."""

import dataclasses

import pytest
from lab2.small import course_with

from aerorel import InputError, lab2, limits

# Scheme 1 has λ_C = 3·10⁻⁶ + τ·(2·10⁻⁶)², and scheme 2 has 10⁻⁶.
TAU = 2
RATE = 3e-6 + TAU * 4e-12
Q = RATE * TAU


@pytest.fixture(scope="module")
def settings(tmp_path_factory):
    return course_with(tmp_path_factory.mktemp("course"), settings="[lab2]\ntargets.other = 1e6")


@pytest.fixture
def lab(settings):
    lab = lab2.Lab("s1", 16, tau=TAU, settings=settings)
    lab.fill(list(lab.system.failures), "nothing", "none")
    lab.fill("1a.leak 2.shut", "stuck", "accident")
    lab.fill("2.open", "opens", "mission loss")
    lab.load({"outcomes": ["accident", "mission loss"]})
    lab.load({"scheme_1": "stuck & (1a.stop | 1b.stop)", "scheme_2": "opens"})
    return lab


def test_each_question_is_worth_its_points(lab):
    points = {name: question.points for name, question in lab.paper.questions.items()}
    both = {"scheme": 4, "mtbf": 2, "reliability": 1, "meets": 1}
    once = {"aircraft": 2, "table": 6, "outcomes": 1, "design": 6, "conclusion": 5}
    assert points == once | {f"{name}_{n}": worth for name, worth in both.items() for n in (1, 2)}


@pytest.mark.parametrize("sign", [1, -1])
def test_t_is_right_within_the_tolerance(lab, settings, sign):
    assert lab.answer("mtbf_1", (1 + sign * 0.0045) / RATE).correct
    assert lab.answer("mtbf_1", (1 + sign * 0.0055) / RATE).slip == "wrong value"
    loose = lab2.Lab("s1", 16, tau=TAU, settings=dataclasses.replace(settings, tolerance=0.02))
    loose.load(lab.paper.answers)
    assert loose.answer("mtbf_1", (1 + sign * 0.015) / RATE).correct
    assert loose.answer("reliability_1", 1 - Q * (1 + sign * 0.035)).correct


@pytest.mark.parametrize("sign", [1, -1])
def test_q_is_right_within_twice_the_tolerance(lab, sign):
    assert lab.answer("reliability_1", 1 - Q * (1 + sign * 0.009)).correct
    assert lab.answer("reliability_1", 1 - Q * (1 + sign * 0.011)).slip == "wrong value"


@pytest.mark.parametrize(
    ("q", "slip"),
    [(5.68e-6, "too few digits"), (5.72e-6, ""), (6.3e-6, ""), (6.34e-6, "too few digits")],
)
def test_a_rounded_p_must_give_q_within_5_per_cent(lab, settings, q, slip):
    other = lab2.Lab("s1", 16, tau=q / 1e-6, settings=settings)
    other.load(lab.paper.answers)
    assert other.answer("reliability_2", 0.999994).slip == slip


def test_q_keeps_its_digits_down_to_the_last_bits_of_p(lab, settings):
    lab.fill("1a.leak 2.shut", "nothing", "none")
    lab.load({"scheme_1": "1a.stop | 1b.stop"})
    brief = lab2.Lab("s1", 16, tau=0.054, settings=settings)  # Q = 1.17·10⁻¹⁴
    brief.load(lab.paper.answers)
    assert brief.answer("reliability_1", 1 - 1.17e-14).correct
    assert not brief.answer("reliability_1", 0.99999999999999).correct


def test_a_slip_too_small_to_leave_the_tolerance_costs_nothing(lab, settings):
    near_an_hour = lab2.Lab("s1", 16, tau=1.004, settings=settings)
    near_an_hour.load(lab.paper.answers)
    assert near_an_hour.answer("mtbf_2", round(1e6 / 1.004)).correct  # in flights, not hours
    assert near_an_hour.answer("reliability_1", 0.999996999996).correct  # with τ left out


def test_groups_may_nest_as_deep_as_the_limit(lab):
    scheme = "2.open"
    for level in range(limits.FORMULA_NESTING):
        scheme = f"3.jam | {scheme}" if level % 2 else f"3.leak & ({scheme})"
    assert lab.answer("scheme_2", scheme).slip != "unreadable"
    assert "Too many groups" in lab.answer("scheme_2", f"3.leak & ({scheme})").hint


def test_mistakes_with_a_parallel_group_are_named(lab):
    assert lab.answer("mtbf_1", 1 / 7e-6).slip == "series for parallel"
    assert lab.answer("reliability_1", 1 - 7e-6 * TAU).slip == "series for parallel"
    lab.fill("1a.leak 2.shut", "nothing", "none")
    lab.load({"scheme_1": "1a.stop | 1b.stop"})
    assert lab.answer("mtbf_1", 1 / 8e-12).correct
    assert lab.answer("mtbf_1", 1 / 4e-12).slip == "dropped τ"
    assert lab.answer("mtbf_1", 1 / (TAU * 16e-12)).slip == "whole rate for a mode"


def test_a_t_on_its_target_meets_it(lab):
    assert lab.answer("meets_2", "yes").correct and not lab.answer("meets_2", "no").correct
    assert lab.answer("meets_1", "no").correct and not lab.answer("meets_1", "yes").correct


@pytest.mark.parametrize(("own", "follows"), [(1e8, True), (0.99e8, False), (-1e9, False)])
def test_a_wrong_conclusion_follows_only_if_the_students_t_leads_to_it(lab, own, follows):
    lab.load({"mtbf_1": own})
    assert lab.answer("meets_1", "yes").follows is follows


def test_a_wrong_p_follows_only_from_a_t_that_gives_it(lab):
    for own, follows in [(1e5, True), (2e5, False), (1 / RATE, False), (-1e5, False), ("x", False)]:
        lab.load({"mtbf_1": own})
        verdict = lab.answer("reliability_1", 1 - TAU / 1e5)
        assert (verdict.correct, verdict.follows) == (False, follows)


def test_a_negative_t_earns_nothing_for_what_is_concluded_from_it(lab):
    lab.load({"mtbf_2": -5})
    assert not lab.answer("meets_2", "no").follows


def test_each_answer_rests_on_its_own_scheme_and_the_design_on_both(lab):
    lab.fill("4.open", "opens too", "mission loss")  # which scheme 2 leaves out
    assert lab.answer("scheme_1", "stuck").correct and lab.answer("mtbf_1", 1 / 3e-6).correct
    assert "scheme 2 is not right" in lab.answer("mtbf_2", 1e6).hint
    assert not lab.answer("mtbf_2", 2e6).follows
    lab.load({"outcomes": ["catastrophe", "mission loss"]})
    assert "the choice of outcomes is not right" in lab.answer("mtbf_2", 1e6).hint


def test_an_answer_with_nothing_to_rest_on_is_too_early(lab):
    right = {"outcomes": ["accident", "mission loss"], "scheme_2": "2.open", "mtbf_2": 1e6}
    for missing, names in [("table", ["outcomes", "scheme_2"]), ("outcomes", ["mtbf_2"])]:
        answers = lab.paper.answers | right | {missing: None}
        assert {lab.paper.judge(name, answers).slip for name in names} == {"too early"}
    assert lab.paper.judge("mtbf_2", right).follows


@pytest.mark.parametrize("answer", [[], ["2"], 0, False])
def test_what_is_no_design_does_not_stand_for_the_drawing(lab, answer):
    assert lab.answer("design", answer).slip == "unreadable"


def test_an_outcome_that_no_row_has_is_accepted_with_a_warning(lab):
    assert lab.answer("outcomes", ["accident", "mission loss"]).hint == ""
    verdict = lab.answer("outcomes", ["catastrophe", "accident"])
    assert verdict.correct and "No single failure" in verdict.hint
    for answer in (["accident"], ["accident", "accident"], ["accident", "mission", "none"], 2):
        assert lab.answer("outcomes", answer).slip == "unreadable"


def test_a_scheme_that_repeats_a_mode_is_judged_by_its_logic(lab):
    assert lab.answer("scheme_1", "stuck & 1a.stop | stuck & 1b.stop").correct
    assert lab.answer("scheme_1", "stuck & 3.jam | stuck & 3.jam").slip == "scheme and table differ"
    assert lab.answer("scheme_1", "stuck | 2.shut").slip == "single failure shown as redundant"


def test_a_hint_names_only_the_modes_that_it_is_about(lab):
    hint = lab.answer("scheme_1", "stuck & 2.open & 3.jam").hint
    assert "round 2.open, which" in hint and "gives it the outcome 'mission loss'" in hint
    lab.clear("1a.stop 1b 3")
    assert lab.progress().verdicts["table"].hint.endswith("1b.leak, 3.jam and 3.leak.")
    lab.clear("4.leak")
    assert lab.progress().verdicts["table"].hint.endswith("1b.leak, 3.jam and 2 more.")


@pytest.mark.parametrize("effect", ["", ' " ', 7, "a\\b", "a\ab", "x" * 81])
def test_an_effect_must_be_a_few_plain_words(lab, effect):
    with pytest.raises(InputError, match=r"effect|few words"):
        lab.fill("2.open", effect, "none")


@pytest.mark.parametrize(
    "table",
    [["2.open"], {"9.open": ["x", "none"]}, {"2.open": ["x"]}, {"2.open": ["x", "none", 1]}],
)
def test_a_table_of_the_wrong_shape_is_unreadable(lab, table):
    assert lab.answer("table", table).slip == "unreadable"


def test_the_effects_are_summed_with_the_gravest_first(lab):
    assert lab.effects().rows[:2] == [
        ["1a.leak, 2.shut", "stuck", "accident", pytest.approx(3e-6)],
        ["2.open", "opens", "mission loss", pytest.approx(1e-6)],
    ]

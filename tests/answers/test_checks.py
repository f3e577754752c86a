"""Each bound of each check, from just inside it and from just outside."""

import math
import random
from functools import partial

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from aerorel import InputError, parse
from aerorel.answers import checks, first_edition
from aerorel.answers.checks import Slip


def judged(answer, right, slips=(), tolerance=0.005, **options):
    verdict = checks.guarded(
        lambda: checks.check_number(answer, right, slips, hint="?", tolerance=tolerance, **options)
    )
    return verdict.slip or verdict.status


@pytest.mark.parametrize("right", [1.23056e-9, 0.876543, 54321.9])
@pytest.mark.parametrize("tolerance", [0.001, 0.005, 0.04])
def test_a_number_is_right_just_as_far_as_the_tolerance(right, tolerance):
    for sign in (1, -1):
        assert judged(right * (1 + sign * 0.93 * tolerance), right, (), tolerance) == "correct"
        assert judged(right * (1 + sign * 1.07 * tolerance), right, (), tolerance) == "wrong value"


@pytest.mark.parametrize("q", [3.00087e-9, 3.00087e-5, 0.0320187])
@pytest.mark.parametrize("tolerance", [0.001, 0.005])
def test_the_q_of_a_probability_is_right_just_as_far_as_twice_the_tolerance(q, tolerance):
    def off_by(share):
        return judged(1 - q * (1 + share), 1 - q, (), tolerance, probability=True)

    for sign in (1, -1):
        assert off_by(sign * 1.9 * tolerance) == "correct"
        assert off_by(sign * 2.1 * tolerance) == "wrong value"


@pytest.mark.parametrize(
    ("answer", "right", "found"),
    [
        (1.23, 1.2349, "correct"),
        (1.235, 1.2349, "correct"),
        (1.24, 1.2349, "wrong value"),
        (1.231, 1.2349, "correct"),
        (1.2299, 1.2349, "wrong value"),
        (1.01, 1.005, "correct"),  # a half may go either way
        (1.00, 1.005, "correct"),
        (1230, 1234.9, "correct"),
        (1.2, 1.2349, "too few digits"),
        (1.3, 1.2349, "wrong value"),
        (0, 0, "correct"),
        (1e-300, 0, "wrong value"),
        ("∞", math.inf, "correct"),
        (1e200, math.inf, "wrong value"),
    ],
)
def test_with_no_tolerance_a_number_must_be_as_near_as_three_digits_are(answer, right, found):
    assert judged(answer, right, tolerance=0) == found


@pytest.mark.parametrize(
    ("answer", "right", "found"),
    [
        (0.998, 0.99832, "Q rounded away"),  # Q is 19 % too large
        (0.9983, 0.99832, "correct"),
        (0.994, 0.9944, "correct"),  # and here 7 %
        (0.9994, 0.99944, "Q rounded away"),
        (0.97, 0.97112, "Q rounded away"),
        (0.63, 0.6234, "wrong value"),
        (0.62, 0.6244, "too few digits"),
        (0.997112, 0.97112, "power of ten"),
        (0.0028, 0.028, "power of ten"),
        (1, 0.99832, "Q rounded away"),
        (1, 0.6, "wrong value"),
        (0.00168, 0.99832, "Q for P"),
        (99.832, 0.99832, "per cent"),
        (1.2, 0.6, "not a probability"),
        (-0.2, 0.6, "not a probability"),
        (0, 0.6, "wrong value"),
    ],
)
def test_a_probability(answer, right, found):
    assert judged(answer, right, probability=True) == found


def test_only_a_probability_is_taken_for_its_complement_or_a_percentage():
    assert [judged(answer, 0.6) for answer in (0.4, 1, 1.2)] == ["wrong value"] * 3
    assert judged(60, 0.6) == "power of ten"


def test_the_nearest_slip_is_named():
    slips = [Slip(20.0, "one", ""), Slip(20.08, "other", ""), Slip(10.0, "no slip at all", "")]
    assert [judged(answer, 10.0, slips) for answer in (20.01, 20.07, 21, 10.00001)] == [
        "one",
        "other",
        "wrong value",
        "correct",
    ]


def test_a_slip_within_the_tolerance_passes_and_only_the_first_editions_tell_it_by_its_digits():
    slips = [Slip(5.34567, "exact", "")]
    assert judged(5.346, 5.3333, slips) == "correct"
    first = partial(first_edition.check_number, right=5.3333, slips=slips, hint="", tolerance=0.005)
    found = [first(answer, probability=False).slip for answer in (5.346, 5.35, 5.347, 5.33)]
    assert found == ["exact", "", "", ""]


@pytest.mark.parametrize("answer", [True, {}, [1.5, 2], [1, 2, 3], "five", 1e300, math.nan])
def test_what_is_not_one_number(answer):
    assert judged(answer, 1.0) == "unreadable"


def test_a_decimal_comma():
    assert judged([0, 81], 0.81) == "decimal comma"
    assert judged("0,81", 0.81) == "correct"


@pytest.mark.parametrize(
    ("answer", "right", "slip", "words"),
    [
        ("(3 | 2) & 1", "1 & (2 | 3)", "", ""),
        ("1 & 2 & 3", "1 & (2 | 3)", "series for parallel", "Your scheme stops"),
        ("1 | 2 | 3", "1 & (2 | 3)", "parallel for series", "Fail 1 and nothing else"),
        ("1 & 2", "1 & (2 | 3)", "missing element", "leaves out 3"),
        ("1 & (2 | 7)", "1 & (2 | 3)", "unknown element", "The names are 1, 2 and 3"),
        ("pmup & A", "pump & A", "unknown element", "Did you mean 'pump'"),
        ("A | B", "standby(A, B)", "standby or parallel", "wait in standby"),
        ("standby(A, B)", "A | B", "standby or parallel", "wait in standby"),
        ("2 of (A, B, C, D)", "3 of (A, B, C, D)", "parallel for series", "still works"),
    ],
)
def test_a_scheme(answer, right, slip, words):
    verdict = checks.check_scheme(answer, parse(right))
    assert (verdict.correct, verdict.slip) == (not slip, slip) and words in verdict.hint


@pytest.mark.parametrize(
    ("answer", "slip"),
    [
        ("l1 + t l2", ""),
        ("l1 + 1.000001 t l2", "wrong equation"),
        ("l1 t l2", "multiplied"),
        ("l1 + l2", "dropped τ"),
        ("t l2", "missing symbol"),
        ("0.14", "numbers for symbols"),
    ],
)
def test_an_equation(answer, slip):
    verdict = checks.check_formula(
        answer,
        lambda v: v["λ_1"] + v["τ"] * v["λ_2"],
        ["τ", "λ_1", "λ_2", "λ_3"],
        [Slip(lambda v: v["λ_1"] * v["τ"] * v["λ_2"], "multiplied", "")],
        hint="?",
    )
    assert (verdict.correct, verdict.slip) == (not slip, slip) and "λ3" not in verdict.hint


def test_yes_no_and_letters():
    assert all(map(checks.read_yes_no, [True, "Yes.", " да"]))
    assert not any(map(checks.read_yes_no, [False, "NO!", "нет"]))
    assert {checks.read_letters(a) for a in ("a, c", ["c", "a"], "(A) and (С)", "cca")} == {"ac"}
    for read, answer in [(checks.read_yes_no, "maybe"), (checks.read_letters, "z")]:
        with pytest.raises(InputError):
            read(answer)


def test_a_small_probability_must_be_near_in_itself_and_not_only_in_its_complement():
    assert judged(0.0107, 0.0101, probability=True) == "wrong value"


def test_a_slip_near_1_is_told_by_its_complement_too():
    slips = [Slip(0.9990123, "slip", "")]
    assert judged(0.9990123, 0.9999, slips, probability=True) == "slip"
    assert judged(0.9971234, 0.9999, slips, probability=True) == "wrong value"
    assert judged(0.9971234, 5, slips) == "slip"


numbers = st.floats(-9, 7).map(lambda power: 10**power)
small = st.floats(-10, -0.31).map(lambda power: 10**power)
truths = st.tuples(numbers, st.just(False)) | st.tuples(
    small | small.map(lambda q: 1 - q), st.just(True)
)


@settings(max_examples=150, deadline=None)
@given(truths, st.lists(st.floats(-0.03, 0.03), max_size=3), st.sampled_from([0, 0.005, 0.02]))
@example((0.99832, True), [], 0.005)
@example((5.3333, False), [0.00232], 0.005)
def test_a_nearer_answer_never_fails_where_a_farther_one_passes(truth, offsets, tolerance):
    right, probability = truth
    size = min(right, 1 - right) if probability else right
    slips = [Slip(right + size * offset, "slip", "") for offset in offsets]
    values = [right + size * side * 0.3 * 0.7**step for step in range(20) for side in (1, -1)]
    values += [slip.answer for slip in slips]
    values += [float(f"{v:.{n}g}") for v in [right, *values[-5:]] for n in range(1, 13)]
    passed, failed = [0.0], [math.inf]
    for value in set(values):
        found = judged(value, right, slips, tolerance, probability=probability)
        (passed if found == "correct" else failed).append(abs(value - right))
    assert len(passed) > 1 and len(failed) > 1 and max(passed) < min(failed)


@given(numbers, st.floats(0.001, 0.995), small)
def test_three_digits_of_a_number_and_two_of_a_q_always_pass(value, p, q):
    assert judged(float(f"{value:.3g}"), value, tolerance=0) == "correct"
    assert judged(float(f"{p:.3g}"), p, tolerance=0, probability=True) == "correct"
    if q < 0.1:
        assert judged(1 - float(f"{q:.2g}"), 1 - q, tolerance=0, probability=True) == "correct"


@pytest.mark.parametrize(
    ("answer", "found"),
    [
        (0.1444, "power of ten"),
        (14400, "power of ten"),
        (0.014, "too few digits"),
        (0.015, "wrong value"),
        (0.01, "wrong value"),
        (0.0136, "group"),
        (0.0137, "wrong value"),
    ],
)
def test_a_power_of_ten_and_too_few_digits(answer, found):
    assert judged(answer, 0.01444, [Slip(0.0136, "group", "")]) == found


@pytest.mark.parametrize("probability", [False, True])
@pytest.mark.parametrize("digits", [1, 2, 3, 4, 15])
@pytest.mark.parametrize("count", [3, 40])
def test_a_random_wrong_value_is_seldom_given_a_cause_however_many_slips_there_are(
    probability, digits, count
):
    draw = random.Random(digits)

    def stray(digits=15):
        size = float(f"{10 ** draw.uniform(-3, -1):.{digits}g}")
        return 1 - size if probability else size

    found = []
    for _ in range(500):
        right, answer = stray(), stray(digits)
        slips = [Slip(stray(), "slip", "") for _ in range(count)]
        # One that is the truth in fewer digits is rightly told so.
        is_near = abs(answer - right) < 0.1 * min(right, 1 - right)
        if not is_near and answer not in (round(right, 2), round(right, 3)):
            found.append(judged(answer, right, slips, probability=probability))
    assert sum(slip != "wrong value" for slip in found) < 0.03 * len(found)


@pytest.mark.parametrize("digits", [3, 4, 15])
def test_a_slip_that_was_made_is_named_among_ten(digits):
    draw, named = random.Random(digits), 0
    for _ in range(200):
        right, *values = (10 ** draw.uniform(-3, -1) for _ in range(11))
        slips = [Slip(value, str(place), "") for place, value in enumerate(values)]
        named += judged(float(f"{values[0]:.{digits}g}"), right, slips) == "0"
    assert named >= 190

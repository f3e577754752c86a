"""Each bound of each check, from just inside it and from just outside."""

import math

import pytest

from aerorel import InputError, parse
from aerorel.answers import checks
from aerorel.answers.checks import Slip


def judged(answer, right, slips=(), tolerance=0.005, **options):
    verdict = checks.guarded(
        lambda: checks.check_number(answer, right, slips, hint="?", tolerance=tolerance, **options)
    )
    return verdict.slip or verdict.status


@pytest.mark.parametrize("right", [1.23456e-9, 0.876543, 54321.9])
@pytest.mark.parametrize("tolerance", [0.001, 0.005, 0.04])
def test_a_number_is_right_just_as_far_as_the_tolerance(right, tolerance):
    for sign in (1, -1):
        assert judged(right * (1 + sign * 0.93 * tolerance), right, (), tolerance) == "correct"
        assert judged(right * (1 + sign * 1.07 * tolerance), right, (), tolerance) == "wrong value"


@pytest.mark.parametrize("q", [3.21987e-9, 3.21987e-5, 0.0321987])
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
        (1.231, 1.2349, "wrong value"),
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
def test_with_no_tolerance_only_a_rounding_to_three_digits_or_more_passes(answer, right, found):
    assert judged(answer, right, tolerance=0) == found


@pytest.mark.parametrize(
    ("answer", "right", "found"),
    [
        (0.998, 0.99832, "correct"),  # Q is 19 % too large
        (0.998, 0.99842, "Q rounded away"),  # and here 27 %
        (1, 0.99832, "Q rounded away"),
        (1, 0.6, "Q rounded away"),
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
    assert [judged(answer, 0.6) for answer in (0.4, 60, 1, 1.2)] == ["wrong value"] * 4


def test_the_nearest_slip_is_named():
    slips = [Slip(20.0, "one", ""), Slip(20.08, "other", ""), Slip(10.0, "no slip at all", "")]
    assert [judged(answer, 10.0, slips) for answer in (20.01, 20.07, 21, 10.00001)] == [
        "one",
        "other",
        "wrong value",
        "correct",
    ]


def test_a_slip_within_the_tolerance_counts_only_if_it_is_given_in_many_digits():
    slips = [Slip(5.34567, "exact", "")]
    assert [judged(answer, 5.3333, slips) for answer in (5.346, 5.35, 5.347, 5.33)] == [
        "exact",
        "correct",
        "correct",
        "correct",
    ]


@pytest.mark.parametrize("answer", [True, {}, [1.5, 2], [1, 2, 3], "five", "5 h", 1e300, math.nan])
def test_what_is_not_one_number(answer):
    assert judged(answer, 1.0) == "unreadable"


def test_a_decimal_comma():
    assert judged([0, 81], 0.81) == "decimal comma"
    hints = [checks.check_number(a, 0.81, hint="", tolerance=0).hint for a in ("0,81", "0.81")]
    assert "with a point" in hints[0] and hints[1] == ""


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

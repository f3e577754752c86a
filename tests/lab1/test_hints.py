"""The second edition's hints are true, and name the slip."""

import math
import random
import re
from functools import cache

import enumeration as brute
import pytest
from submissions import lab1_answers

from aerorel import lab1

VARIANTS = [*range(1, 23), 23, 24, 26, 100, 500, 1000]
GENERIC = ("wrong value", "wrong equation", "wrong conclusion", "not a probability")
right_answers = cache(lambda number: lab1_answers(lab1.Lab("s1", number, edition=2)))


def solved(number):
    lab = lab1.Lab("s1", number, edition=2)
    lab.paper.answers |= right_answers(number)
    return lab


@pytest.mark.parametrize(
    ("question", "answer", "slip", "words"),
    [
        ("equation", "tau*l2*l3*l4 + tau*l1*(l5+l6)", "τ too few", "tau*l2*l3*l4 is in 1/h²"),
        ("equation", "tau^2*l2*l3*l4 + tau^2*l1*(l5+l6)", "τ too many", "tau^2*l1*(l5+l6) has no"),
        ("equation", "tau^2*l2*l3*l4 + tau*l1*l5+l6", "missing bracket", "bracket is missing"),
        ("equation", "tau^2*l2*l3*l4 * tau*l1*(l5+l6)", "parallel for series", "were multiplied"),
        ("equation", "1-tau*(tau^2*l2*l3*l4 + tau*l1*(l5+l6))", "P for λ_C", "That is P"),
        ("equation", "tau^2*l2*l3*l4 + tau*l1*(l5+tau*l6)", "wrong units", "inside your term"),
        ("equation", "tau^2*l2*l3*l4 + tau*l5*(l1+l6)", "missing term", "λ1·λ6"),
        ("equation", "tau^2*l2*l3*l4 + tau*l1*(l5-l6)", "wrong term", "λ1·λ6"),
        ("equation", "tau^2*l2*l3*l4 + tau*l1*(l5+l6) + l6", "false term", "losing 6"),
        ("reliability_equation", "1 - t^3 l2 l3 l4 + t^2 l1 (l5+l6)", "missing bracket", ""),
        ("reliability_equation", "1 - t^2 l2 l3 l4 - t^2 l1 (l5+l6)", "τ too few", "is in 1/h."),
        ("reliability_equation", "(P2+P3+P4)(P1+P5 P6)", "probabilities added", ""),
        ("reliability_equation", "1-(1-P2)(1-P3)(1-P4)", "missing group", "1, 5 and 6"),
        ("reliability_equation", "(1-(1-P2)(1-P3)(1-P4))(1-(1-P5)(1-P1 P6))", "wrong state", ""),
        ("method_rate", 2 * 0.05 * 0.06 * 0.07 + 2 * 0.04 * 0.17, "τ too few", "power n − 1"),
        ("method_rate", 0.014, "too few digits", "digits"),
        ("method_rate", 0.0136, "missing group", "2, 3 and 4 is left out"),
        ("method_rate", 0.1444, "power of ten", "power of ten"),
        ("method_mtbf", 1 / 0.97112, "P for λ_C", "P was used"),
        ("limit_method_reliability", 1, "nothing else fails", "other elements still fail"),
        ("limit_method_reliability", 0.998, "Q rounded away", "more digits"),
        ("limit_method_mtbf", "infinity", "nothing else fails", "other elements still fail"),
        ("rate_1_to_double", 0.02, "halved λ₁", "Halving λ₁ does not halve λ_C"),
    ],
)
def test_a_slip_in_variant_13(question, answer, slip, words):
    verdict = solved(13).answer(question, answer)
    assert (verdict.status, verdict.slip) == ("wrong", slip)
    assert words in verdict.hint
    assert not re.search(r"0\.014|0\.97|69\.|0\.998|119|0\.018", verdict.hint)


def test_a_scheme_in_the_signs_of_arithmetic_is_told_the_right_ones():
    verdict = solved(13).answer("scheme", "(2+3+4)*(1+5*6)")
    assert verdict.status == "unreadable" and "|" in verdict.hint and "&" in verdict.hint


@pytest.mark.parametrize(
    ("question", "answer"),
    [("limit_method_reliability", 1), ("limit_method_mtbf", "inf"), ("rate_1_to_double", 0.02)],
)
def test_the_first_edition_does_not_blame_a_right_equation(question, answer):
    lab = lab1.Lab("s1", 13)
    lab.answer("equation", right_answers(13)["equation"])
    verdict = lab.answer(question, answer)
    assert verdict.slip in ("nothing else fails", "halved λ₁") and "series" not in verdict.hint


def planted(number):
    """Slips worked out from the variant's truth table, each with the names that would be true."""
    lab, right = solved(number), right_answers(number)
    tau, rates = lab.tau, lab.rates
    works, names = brute.python_structure(str(lab.scheme))
    cuts = [sorted(cut) for cut in brute.cut_sets(works, names)]

    def rate(power=lambda n: n - 1, **changed):
        own = rates | {name[1:]: value for name, value in changed.items()}
        return sum(tau ** power(len(cut)) * math.prod(own[e] for e in cut) for cut in cuts)

    def text(power):
        return " + ".join(f"t^{power(len(cut))}*l" + "*l".join(cut) for cut in cuts)

    c, a, e = rate(), rate(e1=0), right["element_to_improve"]
    floor = rate(**{f"e{e}": 0})
    slope, exact = (c - floor) / rates[e], brute.measures(works, rates, tau)
    too_many = lambda n: n if n > 1 else 0  # noqa: E731
    yield "equation", text(lambda n: 0), "τ is missing"
    yield "equation", text(too_many), "τ too many"
    yield "equation", right["reliability_equation"], "That is P"
    yield "equation", "+".join(f"l{name}" for name in names), "were added"
    yield "reliability_equation", right["equation"], "That is λ_C"
    yield "reliability_equation", f"1 - ({right['equation']})", "τ too few"
    yield "reliability_equation", f"1 - t*{right['equation']}", "bracket"
    yield "reliability_equation", "*".join(f"P{name}" for name in names), "were multiplied"
    yield "method_rate", rate(lambda n: 0), "τ is missing"
    yield "method_rate", rate(too_many), "τ too many"
    yield "method_rate", sum(rates.values()), "were added"
    yield "method_rate", rate(e1=0.4), "copied"
    yield "method_rate", c * tau, "τ too many"
    yield "method_rate", c / 100, "power of ten"
    yield "method_reliability", 1 - c, "no τ"
    yield "method_reliability", c * tau, "That is Q"
    yield "method_reliability", math.exp(-c * tau), "exp"
    yield "method_reliability", exact["reliability"], "exact"
    yield "method_mtbf", 1 / (1 - c * tau), "P was used"
    yield "method_mtbf", tau / c, "τ/λ_C"
    yield "method_mtbf", 1 / float(f"{c:.2g}"), "rounded"
    yield "limit_method_reliability", 1, "still fail"
    yield "limit_method_reliability", 1 - c * tau, "as it is"
    yield "limit_method_reliability", 1 - a, "no τ"
    yield "limit_method_mtbf", 1 / (a * tau), "flights"
    yield "limit_method_mtbf", math.inf, "still fail"
    yield "rate_1_to_double", 0.02, "Halving"
    yield "improved_rate", rates[e] / 1.25, "Dividing"
    yield "improved_rate", c / 1.25, "new λ_C"
    yield "improved_rate", c / 1.25 / slope, "without the other terms"
    yield "improved_rate", (0.75 * c - floor) / slope, "25 % off"
    yield "improved_rate", 0.2 * c / slope, "the fall"


def test_nine_planted_slips_in_ten_are_named():
    named, missed = 0, []
    for number in VARIANTS:
        for question, value, words in planted(number):
            answer = value if isinstance(value, str) else float(f"{value:.4g}")
            verdict = solved(number).answer(question, answer)
            if words in verdict.hint:
                named += 1
            elif not verdict.correct:  # where τ is 1, some of these are no slips
                missed.append((number, question, answer, words, verdict.hint))
    assert named > 600 and len(missed) < 0.05 * named, missed


def test_a_random_wrong_value_is_seldom_taken_for_a_slip():
    draw, slips = random.Random(1), []
    for number in VARIANTS:
        for question, right in right_answers(number).items():
            for _ in range(6 if isinstance(right, float) else 0):
                factor = 3 ** draw.uniform(-1, 1)
                value = 1 - (1 - right) * factor if "reliability" in question else right * factor
                verdict = solved(number).answer(question, float(f"{value:.4g}"))
                slips += [] if verdict.correct else [verdict.slip]
    false = [slip for slip in slips if slip not in GENERIC]
    assert len(slips) > 800 and len(false) < 0.01 * len(slips), false


def test_a_diagnosis_fits_the_earlier_answers():
    # In variant 7, all five rates add up to 0.31.
    assert (
        lab1.Lab("s1", 7, edition=2).answer("method_mtbf", 1 / 0.31).slip == "series for parallel"
    )
    assert solved(7).answer("method_mtbf", 1 / 0.31).slip == "wrong value"


def test_a_follow_on_names_its_source_and_a_second_slip_is_still_seen():
    lab = solved(7)
    lab.answer("method_rate", 0.2345)
    verdict = lab.answer("method_reliability", 1 - 0.469)
    assert verdict.follows and "Failure rate λ_C" in verdict.hint
    assert lab.answer("method_mtbf", 1 / 0.531).slip == "P for λ_C"

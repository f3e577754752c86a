import csv
import math
import re
from pathlib import Path

import enumeration as brute
import numpy as np
import pytest
from support import ROOT, close

from aerorel import InputError, lab1, lab2, parse
from aerorel.settings import Settings

RATES = {"1": 0.04, "2": 0.05, "3": 0.06, "4": 0.07, "5": 0.08, "6": 0.09}
with Path(__file__).with_name("lab1-answers.csv").open(encoding="utf-8") as file:
    REFERENCE = list(csv.DictReader(file))


def solved(number):
    """A variant's answers by enumeration."""
    lab = lab1.Lab("s1", number)
    works, names = brute.python_structure(str(lab.scheme))
    tau = 1 if number <= 6 else 2 if number <= 14 else 3
    rates = {name: RATES[name] for name in names}
    figures = brute.measures(works, rates, tau)
    limit = brute.measures(works, rates | {"1": 1e-40}, tau)
    cuts = brute.cut_sets(works, names)
    equation = " + ".join(f"tau^{len(cut) - 1}*l" + "*l".join(sorted(cut)) for cut in cuts)
    return lab, figures, limit, equation


@pytest.mark.parametrize("number", range(1, 23))
def test_every_variant_agrees_with_enumeration_and_can_be_solved(number):
    lab, figures, limit, equation = solved(number)
    assert lab.scheme.measures(lab.tau).as_dict() == close(figures)
    answers = {name: value for name, value in figures.items() if name.startswith("method")}
    answers |= {f"limit_{name}": limit[name] for name in ("method_reliability", "method_mtbf")}
    for name, value in answers.items():
        assert lab.answer(name, value).correct
        assert lab.answer(name, float(f"{value:.3g}")).correct
        assert not lab.answer(name, value * 0.98).correct
    assert not lab.answer("limit_method_reliability", 1).correct
    assert lab.answer("equation", equation).correct
    assert lab.answer("equation", lab.scheme.rate_equation().right).correct
    assert lab.answer("scheme", str(lab.scheme)).correct
    assert lab.answer("can_double", "yes").correct == (number == 13)
    assert lab.answer("rate_1_to_double", 0.0188 if number == 13 else "impossible").correct
    assert lab.answer("doubled_method_reliability", 0.986 if number == 13 else "impossible").correct


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: row["variant"])
def test_the_reference_answers(row):
    lab = lab1.Lab("s1", row["variant"])
    for name, value in lab.scheme.measures(lab.tau).as_dict().items():
        assert value == close(float(row[name]), 1e-11)
    perfect = lab.scheme.with_rates({"1": 0})
    assert perfect.method_mtbf(lab.tau) == close(float(row["limit_method_mtbf"]), 1e-11)
    for name in ("can_double", "limit_method_reliability", "limit_method_mtbf"):
        assert lab.answer(name, row[name]).correct


@pytest.mark.parametrize(
    "equation",
    [
        "λ_C = λ₂ + λ₃ + λ₄ + τλ₁λ₆",
        "λ2 + λ3 + λ4 + τλ1λ6 = 0.187",
        "\\lambda_2+\\lambda_3+\\lambda_4+\tau\\lambda_1\times\\lambda_6",  # typed with no r""
        "t*(L6*L1 + (L2 + L3)/t) + lambda_4",
        r"$\lambda_C=\lambda_{2}+\lambda_3+\lambda_4+\tau\cdot\lambda_1\lambda_6$",
        "l2+l3+l4 + tau((l1+l6)² − l1**2 - l6^2)/2 + 0*l5",
    ],
)
def test_an_equation_is_right_in_any_equal_form(equation):
    assert lab1.Lab("s1", 7).answer("equation", equation).correct


@pytest.mark.parametrize(
    ("question", "answer", "slip"),
    [
        ("equation", "l2 + l3 + l4 + l1*l6", "dropped τ"),
        ("equation", "l2 + l3 + l4 + 2*l1*l6", "number for τ"),
        ("equation", "l2 + l3 + l4 + tau^2*l1*l6", "τ too many"),
        ("equation", "l1 + l2 + l3 + l4 + l6", "series for parallel"),
        ("equation", "l2 + l3 + tau*l1*l6", "missing symbol"),
        ("equation", "0.1872", "numbers for symbols"),
        ("equation", "l2 + l3 + l4 + tau*l16", "unreadable"),
        ("equation", "__import__('os').getcwd()", "unreadable"),
        ("equation", "9^9^9^9 / (l1 - l1)", "missing symbol"),
        ("equation", "tau*(l2 + l3 + l4 + tau*l1*l6)", "Q for λ_C"),
        ("equation", "tau^4*l1*l2*l3*l4*l6", "parallel for series"),
        ("equation", "tau^3*l2*l3*l4*(l1 + l6)", "series for parallel"),
        ("method_reliability", math.exp(-0.3744), "exponential for linear"),
        ("method_mtbf", 1 / 0.3744, "flights for hours"),
        ("limit_method_reliability", math.exp(-0.36), "exact for method"),
        ("method_rate", 0.1836, "dropped τ"),
        ("method_rate", 0.31, "series for parallel"),
        ("method_reliability", 0.813, "dropped τ"),
        ("method_reliability", 0.374, "Q for P"),
        ("method_reliability", 0.689, "exact for method"),
        ("method_reliability", (0, 626), "decimal comma"),
        ("method_reliability", 62.6, "per cent"),
        ("method_mtbf", 5.3, "too few digits"),
        ("method_reliability", 1, "wrong value"),
        ("method_reliability", float("nan"), "unreadable"),
        ("method_mtbf", 5.38, "exact for method"),
        ("method_mtbf", 0.187, "λ_C for T"),
        ("method_mtbf", True, "unreadable"),
        ("limit_method_reliability", 0.626, "element 1 unchanged"),
        ("scheme", "2 & 3 & 4 & 1 & 6", "series for parallel"),
        ("scheme", "2 & 3 & 4 & 1 | 6", "parallel for series"),
        ("scheme", "2 & 3 & (1 | 6)", "missing element"),
        ("scheme", "2 & 3 & 4 & standby(1, 6)", "standby or parallel"),
        ("scheme", 2 & 3 & 4, "unreadable"),
        ("rate_1_to_double", 0.02, "wrong conclusion"),
    ],
)
def test_a_slip_is_named_and_the_value_is_not(question, answer, slip):
    verdict = lab1.Lab("s1", 7).answer(question, answer)
    assert (verdict.correct, verdict.slip) == (False, slip)
    assert not re.search(r"0\.187|0\.62[56]|5\.34|0\.64|0\.374", verdict.hint)


def test_tau_is_needed_even_where_it_is_one():
    assert lab1.Lab("s1", 1).answer("equation", "l1 + l2*l3 + l4 + l5").slip == "dropped τ"


def test_an_exact_value_within_the_tolerance_is_still_told_apart():
    lab = lab1.Lab("s1", 1)  # 5.181 by the method, 5.188 exactly
    assert lab.answer("method_mtbf", 5.188).slip == "exact for method"
    assert lab.answer("method_mtbf", 5.18).correct
    assert lab1.Lab("s1", 14).answer("limit_method_mtbf", 7.09).correct  # 1 / 0.141


def test_numbers_of_any_type():
    lab = lab1.Lab("s1", 7)
    for answer in ("5,34", " 5.342 ", np.float32(5.342), np.array([5.342]), "534·10⁻²"):
        assert lab.answer("method_mtbf", answer).correct
    assert lab.answer("method_mtbf", 5, 34).slip == "decimal comma"


def test_an_answer_that_follows_from_an_earlier_slip():
    lab = lab1.Lab("s1", 7)
    assert not lab.answer("method_mtbf", 4).follows
    lab.answer("method_rate", 0.25)
    assert lab.answer("method_mtbf", 4).follows and not lab.answer("method_mtbf", 4.4).follows
    lab.answer("scheme", "2 & 3 & (1 | 4 | 6)")
    assert lab.answer("equation", "l2 + l3 + t^2 l1 l4 l6").follows
    assert lab.answer("limit_method_reliability", 0.78).follows


def test_an_equation_with_an_element_that_the_scheme_lacks():
    lab = lab1.Lab("s1", 7)
    assert not lab.answer("equation", "l1 + l5").correct
    assert lab.answer("method_rate", 0.12).follows


def test_blanks_and_progress(capsys):
    lab = lab1.Lab("", 7)
    for blank in (..., None, "", "\n\n", "..."):
        assert "not answered yet" in repr(lab.answer("method_mtbf", blank))
    assert lab.compare() is None and "Answer P and T first" in capsys.readouterr().out
    lab.answer("q9", "3 & 2 & 1"), lab.answer("q10", "A"), lab.answer("q1", "Because.")
    assert repr(lab.progress()) == (
        "Of 29 answers: 1 correct, 1 not right yet, 26 not answered yet,"
        " 1 recorded for your instructor."
    )


@pytest.mark.parametrize("variant", [0, -1, 2.5, "seven", None, True])
def test_a_bad_variant(variant):
    with pytest.raises(InputError, match="variant"):
        lab1.Lab("s1", variant)


def test_one_line_switches_a_variant(tmp_path, monkeypatch):
    text = '[lab1.variants]\n2 = "2 & (1 | 4 & 5) & 3"\n'
    (tmp_path / "course.toml").write_text(text, encoding="utf-8")
    (tmp_path / "labs").mkdir()
    monkeypatch.chdir(tmp_path / "labs")
    lab = lab1.Lab("s1", 2)
    assert (lab.scheme, lab.tau) == (parse("2 & (1 | 4 & 5) & 3", RATES), 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[lab1.variants]\n2 = "2 & (1"', r"lab1\.variants\.2: Unbalanced"),
        ('[lab1.variants]\n2 = "2 & 3"', "element 1"),
        ("[lab1.variant]", "Did you mean 'variants'"),
        ("[lab1.points]\nshceme = 1", "Did you mean 'scheme'"),
        ("tolerance = 0,01", "decimals with a point"),
        ("format = 2", "Update aerorel"),
    ],
)
def test_a_mistake_in_the_settings(tmp_path, text, message):
    (tmp_path / "course.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        lab1.Lab("s1", 2, settings=Settings.read(tmp_path / "course.toml"))


def test_the_shipped_settings_show_the_defaults(tmp_path):
    text = (ROOT / "course.toml").read_text(encoding="utf-8")
    switched_on = re.sub(r"(?m)^# ([a-z][\w-]* = )", r"\1", text)
    (tmp_path / "course.toml").write_text(switched_on, encoding="utf-8")

    def in_effect(settings):
        labs = lab1.Lab("", 1, settings=settings, edition=2), lab2.RigLab("", 1, settings=settings)
        points = [{name: q.points for name, q in lab.paper.questions.items()} for lab in labs]
        return points, labs[1].targets, settings.seed, settings.tolerance, settings.partial_credit

    assert switched_on != text
    assert in_effect(Settings.read(tmp_path / "course.toml")) == in_effect(Settings())


@pytest.mark.parametrize(
    ("earlier", "question", "answer"),
    [
        # In variant 7 τ = 2, λ_C = 0.1872, and its limit is 0.18.
        ({"method_reliability": 0.5}, "method_mtbf", 4),
        ({"method_mtbf": 2.5}, "rate_1_to_double", 0.04 * (0.2 - 0.18) / (0.4 - 0.18)),
        ({"limit_method_reliability": 0.9}, "limit_method_mtbf", 20),
        ({"limit_method_mtbf": 20}, "can_double", "yes"),
        ({"limit_method_mtbf": 20}, "doubled_method_reliability", 1 - 0.1872),
    ],
)
def test_each_figure_can_be_followed_from(earlier, question, answer):
    lab = lab1.Lab("s1", 7)
    assert not lab.answer(question, answer).follows
    for name, value in earlier.items():
        lab.answer(name, value)
    assert lab.answer(question, answer).follows


def test_a_right_earlier_answer_excuses_no_slip():
    lab = lab1.Lab("s1", 1)  # 5.188 is the exact T, and within the tolerance of the method's
    _, figures, _, equation = solved(1)
    assert lab.answer("scheme", str(lab.scheme)) and lab.answer("equation", equation)
    assert lab.answer("method_rate", figures["method_rate"])
    verdict = lab.answer("method_mtbf", 5.188)
    assert (verdict.slip, verdict.follows) == ("exact for method", False)


@pytest.mark.parametrize("question", ["rate_1_to_double", "doubled_method_reliability"])
def test_impossible_is_wrong_where_it_can_be_done(question):
    assert lab1.Lab("s1", 13).answer(question, "impossible").slip == "wrong conclusion"


def test_the_exact_p_is_told_from_the_methods_before_and_after_doubling():
    lab = lab1.Lab("s1", 13)
    works, names = brute.python_structure(str(lab.scheme))
    for question, rate_1 in [("method_reliability", 0.04), ("doubled_method_reliability", 0.01876)]:
        rates = {name: RATES[name] for name in names} | {"1": rate_1}
        exact = brute.measures(works, rates, 2)["reliability"]
        assert lab.answer(question, round(exact, 4)).slip == "exact for method"


@pytest.mark.parametrize(
    ("equation", "hint"),
    [
        ("l1 + l2 + l3 + l4 + l6", "A parallel group was treated as a series"),
        ("tau^4*l1*l2*l3*l4*l6", "A series was treated as a parallel group"),
        ("tau^3*l2*l3*l4*(l1 + l6)", "The two rules are swapped"),
    ],
)
def test_the_hint_says_which_rule_was_misused(equation, hint):
    assert lab1.Lab("s1", 7).answer("equation", equation).hint.startswith(hint)

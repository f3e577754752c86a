"""Right answers in the forms that students type, and forms that only look like them."""

import math
from contextlib import suppress

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from aerorel import Exercises, InputError, lab1, parse
from aerorel.answers import checks, first_edition
from aerorel.answers.records import as_data

L1 = sp.Symbol("l1")
RATE_SYMBOLS = ["τ", *(f"λ_{n}" for n in range(1, 17))]
P_SYMBOLS = ["P_1", "P_2", "P_3"]


def each(forms):
    """One form a line, or several with ' ¦ ' between them."""
    return [form for line in forms.strip().splitlines() for form in line.strip().split(" ¦ ")]


def number(answer, right, unit):
    return checks.guarded(
        lambda: checks.check_number(as_data(answer), right, hint="?", tolerance=0.005, unit=unit)
    )


@pytest.mark.parametrize(
    "typed",
    [
        *each(r"""
        0.01444 1/h ¦ 0.01444/h ¦ 0.01444 per hour ¦ 0,01444 1/ч ¦ 0.01444 h⁻¹ ¦ 0.01444 ч^-1
        0.01444 h-1 ¦ 0.01444 (1/h) ¦ 0.01444 [1/час] ¦ 0.01444 failures per flight hour
        0,01444 отказов в час ¦ 0.01444 отк./ч ¦ 0.01444 1 / hr. ¦ 0.01444 h^(-1) ¦ 0.01444, 1/h
        λ_C ≈ 0.01444 ¦ lambda_C=0.01444 ¦ λc: 0.01444 ¦ ~0.01444 ¦ about 0.01444 ¦ λ₁ ≤ 0.01444
        1.44·10⁻² ¦ 1,44e-2 ¦ 1.44E−02 ¦ 1.44 x 10^-2 ¦ 1,44×10^(-2) 1/ч ¦ 1.44*10**-2 ¦ 1,44е-2
        1.44 10^-2 ¦ 1.44·10-2 ¦ $1.44 \cdot 10^{-2}$ ¦ 0{,}01444\,\text{h}^{-1} ¦ .01444 ¦ 0.01444.
        2^2*0.05*0.06*0.07 + 2*0.04*0.17 ¦ 2²·0,05·0,06·0,07 + 2·0,04·(0,08 + 0,09) ¦ 361/25000
        λ_C = 0.00084 + 0.0136 = 0.01444 1/h ¦ 14.44 per 1000 h ¦ 14440 per million hours
        '0.01444' ¦ «0,01444» ¦ [0.01444] ¦ 0.014 44e0 = 0.01444 ¦ 0.01444 (approx.)
        1.444 %/h ¦ 1/69.25 h ¦ 1.444e^-2 ¦ 1.444*e-2
        """),
        [0.01444],
        (0.01444, "1/h"),
        sp.Rational(361, 25000),
        sp.solve(2 * L1 - 0.02888, L1),
        sp.solve(2 * L1 - 0.02888, L1, dict=True),
        sp.solve([2 * L1 - 0.02888], L1),
        sp.solveset(2 * L1 - 0.02888, L1),
        sp.Eq(L1, 0.01444),
    ],
    ids=str,
)
def test_a_rate(typed):
    assert checks.read_number(as_data(typed), "1/h") == pytest.approx(0.01444, rel=0.003)


@pytest.mark.parametrize(
    "typed",
    each(r"""
    69.3 h ¦ 69,25 ч ¦ 69.25h ¦ 69.25 Hours ¦ 69,25 часа ¦ 69,25 час. ¦ 69.25 flight hours
    T = 69.25 ¦ Т=69,25 ч. ¦ T ≈ 69.3 hrs ¦ T is 69.3 h ¦ Ответ: 69,25 ¦ 1/0.01444 ¦ 1/0.01444 h
    T = 1/λ_C = 1/0.01444 ≈ 69.25 h ¦ 1 : 0,01444 ¦ \frac{1}{0.01444} ¦ 0.01444^-1 ¦ 4155 min
    sqrt(4796) ¦ 69.25 лётных часов ¦ ６９.２５ ¦ MTBF 69.25 hour(s) ¦ T → 69,25 л.ч.
    69.25 h, by the method ¦ 69,25 ч (по методу) ¦ 69.25 hours between failures
    """),
)
def test_a_time(typed):
    assert checks.read_number(typed, "h") == pytest.approx(69.25, rel=0.001)


@pytest.mark.parametrize(
    "typed",
    [
        *(f"252{gap}000 h" for gap in " \u2009\u202f\u00a0,_'"),
        *each("252 thousand hours ¦ 252 тыс. ч ¦ 0,252 млн ч ¦ 504 000 / 2 ¦ 252,000.0"),
    ],
)
def test_thousands(typed):
    assert number(typed, 252_000, "h").correct


def test_a_comma_before_three_digits_is_a_decimal_comma_where_that_fits():
    assert number("69,252", 69.252, "h").correct and number("69,252", 69_252, "h").correct
    assert not number("69.252", 69_252, "h").correct


@pytest.mark.parametrize(
    "typed",
    each(r"""
    97.11 % ¦ 97,11% ¦ P = 97.11 per cent ¦ 97.11\% ¦ P(2) = 0.9711 ¦ 1 − 2·0.01444
    0.9711 per flight ¦ exp(-0.0293) ¦ e^(-0.0293) ¦ math.exp(-0.0293) ¦ 0.97112 = 97.11 %
    1 - 2.888% ¦ 100% - 2.888% ¦ 0.97112 (97.1 %)
    """),
)
def test_a_probability(typed):
    assert checks.read_number(typed) == pytest.approx(0.97112, abs=3e-5)


@pytest.mark.parametrize("typed", ["infinity", "T = ∞", "∞ h", "бесконечность", sp.oo, math.inf])
def test_infinity(typed):
    assert checks.read_number(as_data(typed), "h") == math.inf


@pytest.mark.parametrize(
    ("typed", "unit", "named", "wanted"),
    [
        ("5 1/h", "h", "'1/h'", "a time in hours"),
        ("5 ч", "1/h", "'ч'", "a rate per hour"),
        ("5 h", "", "'h'", "no unit"),
        ("500 %", "h", "per cent", "a time in hours"),
        ("5 flights", "h", "'flights'", "a time in hours"),
        ("5 per flight", "1/h", "'per flight'", "a rate per hour"),
    ],
)
def test_a_wrong_unit_is_named(typed, unit, named, wanted):
    verdict = number(typed, 5, unit)
    assert (verdict.status, verdict.slip) == ("wrong", "wrong unit")
    assert named in verdict.hint and wanted in verdict.hint


def test_another_unit_of_time_is_not_taken_for_hours():
    assert [number(typed, 5, "h").correct for typed in ("5 min", "5 days")] == [False, False]


@pytest.mark.parametrize(
    "typed",
    [*each("5 or 6 ¦ 5 6 ¦ five ¦ h ¦ T = ¦ 1/0 ¦ 9^9^9 ¦ (5 ¦ __import__('os') ¦ 5; 6"), [5.0, 6]],
)
def test_what_is_not_one_number_is_not_called_wrong(typed):
    verdict = number(typed, 5, "h")
    assert verdict.status == "unreadable" and verdict.hint and "not right" not in repr(verdict)


@pytest.mark.parametrize(
    "typed",
    each(r"""
    λ_C = λ1 + τ²λ2λ3λ12 ¦ λc ≈ l1 + t^2*l2*l3*l12 ¦ lambda_C = lambda_1 + tau**2 lam2 lmb3 L12
    λ₁ + τ²·λ₂·λ₃·λ₁₂ ¦ 𝜆1 + 𝜏^2 𝜆2 𝜆3 𝜆12 ¦ л1 + т^2*л2*л3*л12 ¦ лямбда1 + тау^2 л2 л3 л12
    l[1] + tau^2 * l[2] * l(3) * l_{12} ¦ lambda 1 + tau^2 x lambda 2 x lambda 3 x lambda 12
    $\lambda_C = \lambda_1 + \tau^{2} \cdot \lambda_{2}\lambda_3\lambda_{12}$
    λ_C = λ_1 + λ_23 = l1 + t*t*l2*l3*l12 = 0.09 ¦ l1 + t^2 l2 l3 l12 = λ_C
    l1 + t^2 l2 l3 l12, 1/h ¦ l1 + t^2 l2 l3 l12. ¦ \frac{t l1 + t^3 l2 l3 l12}{\tau}
    Eq(lambda_C, l1 + l12*l2*l3*tau**2) ¦ lambda_sys: l1 + pow(tau, 2)*l2*l3*l12
    l1 + t^2 \big(l2 l3\big) l12, where t = 2
    """),
)
def test_an_equation_in_rates(typed):
    values = {"τ": 2, "λ_1": 3, "λ_2": 5, "λ_3": 7, "λ_12": 11}
    assert checks.read_formula(typed, RATE_SYMBOLS)(values) == pytest.approx(1543)


@pytest.mark.parametrize(
    "typed",
    each(r"""
    P(C) = P1*(1 - (1 - P2)*(1 - P3)) ¦ P_C = P_1(1 − Q_2Q_3) ¦ p1(1 - q2 q3) ¦ Р1·(1 − Q2·Q3)
    P(C) = P(A1)·[1 − Q(A2)·Q(A3)] ¦ P(A₁)(P(A₂) + P(A₃) − P(A₂)P(A₃)) ¦ P(А1)(1 - Q(2)Q(3))
    P(A_{1}) \cdot (1 - Q_{2} Q_{3}) ¦ P1(t)*(1 - Q2(t)*Q3(t)) ¦ R1*(R2 + R3 - R2*R3)
    P(C) = 1 - Q(C) = 1 - (Q1 + P1*Q2*Q3)
    """),
)
def test_an_equation_in_probabilities(typed):
    formula = checks.read_formula(typed, P_SYMBOLS)
    assert formula({"P_1": 0.9, "P_2": 0.8, "P_3": 0.7}) == pytest.approx(0.846)


@pytest.mark.parametrize(
    ("question", "typed", "status", "words"),
    [
        ("scheme", "(2+3+4)*(1+5*6)", "unreadable", "write | for +"),
        ("method_rate", 0.014, "wrong", "three significant digits"),
        ("method_rate", 0.1444, "wrong", "power of ten"),
        ("method_rate", (0, 1444), "unreadable", "decimal point"),
        ("method_rate", "0.01444 1/h", "correct", ""),
        ("method_reliability", "97.11 %", "correct", ""),
        ("method_mtbf", "69.3 h", "correct", ""),
        ("method_mtbf", "69,25 ч", "correct", ""),
        ("method_mtbf", "1/0.01444", "correct", ""),
        ("limit_method_reliability", 0.998, "wrong", "keep more digits"),
        ("can_double", "y", "correct", ""),
        ("can_double", "yes, it can", "correct", ""),
        ("rate_1_to_double", sp.solve(0.00084 + 0.34 * L1 - 0.00722, L1), "correct", ""),
        ("q12", "б", "correct", ""),
        ("q8b", "(1а&2а|1b&2b)&3", "correct", ""),
        ("q8b", "(1A&2A|1B&2B)&3", "correct", ""),
        ("q16", "1&2&(3x|3y|3z)", "correct", ""),
    ],
)
def test_variant_13_of_lab_1(question, typed, status, words):
    lab = lab1.Lab("s1", 13, edition=2)
    lab.answer("scheme", "(2 | 3 | 4) & (1 | 5 & 6)")
    lab.answer("equation", "t^2 l2 l3 l4 + t l1 (l5 + l6)")
    lab.answer("method_rate", 0.01444)
    lab.answer("method_mtbf", 69.252)
    lab.answer("limit_method_mtbf", 1190.5)
    verdict = lab.answer(question, typed)
    assert verdict.status == status and words in verdict.hint
    assert not lab1.Lab("s1", 13).answer(question, typed).correct or typed == 0.998


def test_an_unreadable_answer_leaves_the_work_incomplete():
    exercises = Exercises("03-schemes")
    for name, answer in enumerate(["(H & S | R) & L", "(1 | 2) & (3 | 4)", "(A | B) & D", 7], 1):
        exercises.answer(name, answer)
    assert exercises.progress().complete
    exercises.answer(4, "several")
    assert not exercises.progress().complete
    assert repr(exercises.progress()) == "Of 4 answers: 3 correct, 1 could not be read."


def test_a_chapter_takes_the_forms_too():
    assert Exercises("04-equation").answer(1, "P(C) = (1 - (1 - P(А)*P(В))*QD) * pF").correct
    assert Exercises("06-method").answer(1, "λ_C = lF + tau(lA + lB)lD").correct
    assert Exercises("06-method").answer(2, "T = 250 000 ч").correct
    assert Exercises("01-reliability").answer(2, "300 hours a year").correct
    assert Exercises("02-model").answer(4, "36 times").correct
    assert Exercises("05-rates").answer(1, "2.5e-4 h").slip == "wrong unit"


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        *(
            (typed, "(1a & 2a | 1b & 2b) & 3")
            for typed in each("""
            (1а&2а|1b&2b)&3 ¦ (1A&2A|1B&2B)&3 ¦ (1а&2а|1б&2б)&3 ¦ (1 & 2 | 1' & 2') & 3
            (1x & 2y | 1y & 2x) & 3 ¦ C = 3 AND (1a AND 2a OR 1b AND 2b).
            """)
        ),
        *(
            (typed, "1 & 2 & (3a | 3b | 3c)")
            for typed in each("""
            1&2&(3x|3y|3z) ¦ 1&2&(3а|3б|3в) ¦ 1&2&(3.1|3.2|3.3) ¦ 1&2&(3_1|3_2|3_3)
            1&2&(3|3'|3'') ¦ 1 & 2 & 1 of (3x, 3y, 3z)
            """)
        ),
        ("A1 ∩ (A₂ ∪ A3)", "1 & (2 | 3)"),
        ("1 & (2 ∥ 3)", "1 & (2 | 3)"),
        (["1 & (2 | 3)"], "1 & (2 | 3)"),
        ("(а | В) & d", "(A | B) & D"),
        ("2 of (2, 2x, 2y)", "2 of (2a, 2b, 2c)"),
        ("a & (A | B)", "a & (A | B)"),
    ],
    ids=str,
)
def test_a_scheme(typed, right):
    assert checks.check_scheme(typed, parse(right)).correct


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("1 & 2 & (3x | 3y)", "1 & 2 & (3a | 3b | 3c)"),
        ("1 & 2 & (3 | 3 | 3)", "1 & 2 & (3a | 3b | 3c)"),
        ("1 & 2 & (3x & 3y | 3z)", "1 & 2 & (3a | 3b | 3c)"),
        ("(1x | 1y) & (2x | 2y) & 3", "(1a & 2a | 1b & 2b) & 3"),
        ("(1x & 1y | 2x & 2y) & 3", "(1a & 2a | 1b & 2b) & 3"),
        ("2 & (1 | 3)", "1 & (2 | 3)"),
        ("A & (a | B)", "a & (A | B)"),
        ("AB & aB", "Ab & aB"),
    ],
)
def test_free_names_make_no_wrong_scheme_right(typed, right):
    assert checks.check_scheme(typed, parse(right)).status == "wrong"


@pytest.mark.parametrize("typed", ["(2+3+4)*(1+5*6)", "1 · (2 | 3)", "1*2"])
def test_plus_and_times_in_a_scheme_are_refused_with_the_right_signs(typed):
    with pytest.raises(InputError, match=r"write \| for \+ \(parallel\), and & for \* \(series\)"):
        checks.read_scheme(typed)


YES = """y ¦ Y ¦ yes, it can ¦ Yes it can. ¦ да, можно ¦ Да ¦ it can ¦ possible ¦ it is possible ¦ 1
    yes, because the limit is 8 times T ¦ yes - no new unit is needed ¦ 'yes' ¦ met ¦ можно
    Answer: yes ¦ да можно удвоить"""
NO = """n ¦ нет, нельзя ¦ No, it can't ¦ no it cannot ¦ it can’t ¦ impossible ¦ not possible ¦ 0
    нельзя ¦ невозможно ¦ no, it can reach only 1.5 T ¦ it does not ¦ not met ¦ не может
    it isn't ¦ it can not ¦ нет т.к. предел мал ¦ it doesn't meet the target"""
NEITHER = """yes and no ¦ yes/no ¦ y/n ¦ yes, no ¦ да нет ¦ no idea ¦ yes, it cannot ¦ да, нельзя
    no, it can ¦ maybe ¦ not sure ¦ 2 ¦ yes or no ¦ не знаю ¦ yes? no?"""


@pytest.mark.parametrize("typed", each(YES) + each(NO))
def test_yes_or_no(typed):
    assert checks.read_yes_no(typed) is (typed in each(YES))


@pytest.mark.parametrize("typed", each(NEITHER))
def test_neither_yes_nor_no(typed):
    with pytest.raises(InputError):
        checks.read_yes_no(typed)


@pytest.mark.parametrize(
    ("letters", "forms"),
    [
        ("a", "а ¦ А ¦ (a) ¦ a) A unit that works"),
        (
            "b",
            "б ¦ Б) ¦ B. ¦ option b ¦ вариант б ¦ Answer: b ¦ b) Survivability ¦ b, because of τ",
        ),
        ("b", "b - each one fails ¦ 'b' ¦ [b] ¦ the answer is (b) ¦ b (bad design) ¦ b) face"),
        ("b", "b - f(t)/P(t) ¦ b) λ = n/(N·Δt) ¦ b) 0.5 ¦ B is correct ¦ it is b"),
        ("c", "в ¦ В ¦ с ¦ С"),
        ("d", "г ¦ d"),
        ("e", "е ¦ д"),
        ("ac", "а, в ¦ а и в ¦ a & c ¦ c+a ¦ ac ¦ a) and c) ¦ a; c ¦ (a) (c) ¦ a. c."),
    ],
)
def test_the_letters_of_a_choice(letters, forms):
    assert {form: checks.read_letters(form) for form in each(forms)} == dict.fromkeys(
        each(forms), letters
    )


@pytest.mark.parametrize(
    "typed", each("a or b ¦ a) or b) ¦ a) this, c) that ¦ a unit that works ¦ да ¦ 2 ¦ a/b")
)
def test_what_is_not_a_choice(typed):
    with pytest.raises(InputError):
        checks.read_letters(typed)


@pytest.mark.parametrize(
    ("read", "typed"),
    [
        (first_edition.read_number, "69.3 h"),
        (first_edition.read_number, [69.3]),
        (first_edition.read_yes_no, "y"),
        (first_edition.read_letters, "б"),
        (first_edition.read_scheme, "C = 1 & 2"),
        (lambda text: first_edition.read_formula(text, RATE_SYMBOLS), "λ_C ≈ l1"),
    ],
)
def test_the_first_editions_take_no_new_form(read, typed):
    with pytest.raises(InputError):
        read(typed)


PIECES = [*"0123 ,.=%^()/*+-&|'\\{}ehtxаİ²√", "1/h", "per ", "P1", "l1", "3a", "yes", " of "]


@settings(max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text())
def test_any_text_is_read_or_refused(text):
    for read in (
        lambda: checks.read_number(text, "h"),
        lambda: checks.read_formula(text, ["τ", "λ_1", "P_1"]),
        lambda: checks.check_scheme(text, parse("1 & (3a | 3b)")),
        lambda: checks.read_yes_no(text),
        lambda: checks.read_letters(text),
    ):
        with suppress(InputError):
            assert read() is not None

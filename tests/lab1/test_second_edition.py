"""The second edition has to be done: it gives nothing away, and pays nothing for a guess."""

import base64
import json
import random
import re
import subprocess
import sys
from functools import cache

import enumeration as brute
import pytest
from submissions import hand_in, lab1_answers, lab1_notebook, lab2_notebook, recorded
from support import ROOT, close

from aerorel import InputError, Settings, lab1, labs
from aerorel.answers.records import MIME
from aerorel.answers.saved import read_saved
from aerorel.classroom.grading.results import judge
from aerorel.classroom.release import release
from aerorel.classroom.roster import Student

HOLD = Settings(hold_verdicts=True)
VARIANTS = [*range(1, 23), 23, 24, 26, 100, 500, 1000]
CHOICES = ["q2", "q4", "q7", "q10", "q12", "q13", "q17"]
NO = {"can_double": "no", "rate_1_to_double": "impossible"}
NO["doubled_method_reliability"] = "impossible"


def opened(number, settings=None):
    return lab1.Lab("s1", number, edition=2, settings=settings)


@cache
def right_answers(number):
    return lab1_answers(opened(number))


def graded(notebook, number, solutions=ROOT / "solutions"):
    saved = read_saved(json.dumps(notebook).encode(), "a.ipynb", labs.registry())
    return judge(saved, Student("s1", tasks={"lab1": {"variant": number}}), HOLD, solutions)


def score(number, answers):
    """With every control question right, and nothing else but `answers`."""
    blank = dict.fromkeys(right_answers(number))
    return graded(lab1_notebook("s1", number, **blank | answers), number).score


@pytest.mark.parametrize("number", VARIANTS)
def test_every_variant_can_be_solved_and_has_an_element_to_improve(number):
    lab = opened(number)
    assert graded(lab1_notebook("s1", number), number).score == 30
    works, names = brute.python_structure(str(lab.scheme))

    def gain(element, rate):
        after = brute.measures(works, lab.rates | {element: rate}, lab.tau)
        return after["method_mtbf"] / brute.measures(works, lab.rates, lab.tau)["method_mtbf"]

    row = labs.find("lab1").key({"variant": number}, Settings(), ROOT).row
    assert gain(row["element_to_improve"], row["improved_rate"]) == close(1.25)
    assert lab.answer("reliability_equation", row["reliability_equation"])
    assert lab.answer("reliability_equation", repr(lab.scheme.equation()))
    assert lab.answer("method_rate", row["method_rate"])
    for element in names:
        able = gain(element, 1e-40) > 1.25 + 1e-9
        assert lab.answer("element_to_improve", int(element)).correct == able
        if able:
            target = 1.25 * row["method_mtbf"]
            rate = lab.scheme.required_rate(element, lab.tau, method_mtbf=target).rate
            assert lab.answer("improved_rate", float(f"{rate:.3g}"))
            assert not lab.answer("improved_rate", rate * 0.97)


@pytest.mark.parametrize(
    "equation",
    [
        "P(C) = P2*P3*P4*(P1 + P6 - P1*P6)",
        "P2 P3 P4 (1 - Q1 Q6)",
        "1 - (l2 + l3 + l4)*tau - tau^2*l1*l6",
        "1 - Q2 - Q3 - Q4 - Q1*Q6",
        "(1 - l2 t)(1 - l3 t)(1 - l4 t)(1 - l1 l6 t^2)",
        "e^(-(l2+l3+l4)*t) * (1 - (1 - exp(-l1*t))*(1 - exp(-l6*t)))",
    ],
)
def test_the_reliability_equation_is_right_in_either_form(equation):
    assert opened(7).answer("reliability_equation", equation).correct


def test_the_lab_opens_on_a_practice_scheme_and_records_nothing():
    lab = opened(...)
    assert "practice scheme" in repr(lab) and "nothing is recorded" in lab._repr_html_()
    assert lab.paper.record("scheme", lab.answer("scheme", "(1 & 2 | 3) & 4")) is None
    with pytest.raises(InputError, match="variant"):
        lab1.Lab("s1", ...)
    with pytest.raises(InputError, match="no edition 3"):
        lab1.Lab("s1", 1, edition=3)


def test_each_answer_has_a_variable_of_its_own():
    cells = json.loads((ROOT / "labs/lab1.ipynb").read_text(encoding="utf-8"))["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    questions, variables = zip(*re.findall(r'lab\.answer\("(\w+)", (\w+)\)', code), strict=True)
    assert list(questions) == list(opened(1).paper.questions)
    assert len(set(variables)) == len(variables) and "variant = ..." in code


@pytest.mark.parametrize("number", [7, 13])
def test_nothing_unlocks_until_it_is_found(number):
    right = lab1_answers(opened(number))
    for name in right:
        lab = opened(number)
        lab.paper.answers |= right | {name: 0.5}
        assert not lab.unlocked
        assert (lab.compare() is None) == name.startswith("method")
        lab.answer(name, right[name])
        assert lab.unlocked


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize("number", [7, 13])
def test_a_held_verdict_is_the_same_for_right_and_wrong(number, edition):
    tried = dict.fromkeys(CHOICES, "abcd") | {"can_double": ["yes", "no"]}
    tried["rate_1_to_double"] = ["impossible", 0.018765, 0.02, -1]
    tried["doubled_method_reliability"] = ["impossible", 0.98556, 0.5]
    if edition == 2:
        tried["element_to_improve"] = [1, 2, 4, 6]
    for name, answers in tried.items():
        lab = lab1.Lab("s1", number, edition=edition, settings=HOLD)
        lab.paper.answers |= right_answers(number) | {"improved_rate": 0.5}
        seen = {
            (lab.answer(name, answer), repr(lab.progress()), lab.unlocked) for answer in answers
        }
        assert [verdict.status for verdict, *_ in seen] == ["held"]
        assert lab.answer(name, "what?").status == "unreadable"


def test_lab_2_holds_its_conclusions_back_until_grading():
    saved = read_saved(json.dumps(lab2_notebook("s1", 7)).encode(), "a.ipynb", labs.registry())
    for solutions, status in [(None, "held"), (ROOT / "solutions", "correct")]:
        lines = judge(saved, Student("s1"), HOLD, solutions).lines
        assert {lines[name].verdict.status for name in ("meets_1", "meets_2")} == {status}


def test_grading_outside_the_clone_says_that_verdicts_are_held(tmp_path):
    assert graded(lab1_notebook("s1", 7), 7, tmp_path).status == "held back"


def test_the_setting_must_be_true_or_false(tmp_path):
    path = hand_in(tmp_path, "course.toml", b'hold_verdicts = "false"')
    with pytest.raises(InputError, match="hold_verdicts must be true or false"):
        Settings.read(path)


def test_a_release_holds_no_key_to_the_choices_and_still_runs_both_editions(tmp_path):
    path = hand_in(tmp_path, "course.toml", b"hold_verdicts = true")
    release(ROOT, out := tmp_path / "out", Settings.read(path))
    key = json.loads(base64.decodebytes((out / "src/aerorel/answers/sealed/lab1.key").read_bytes()))
    assert all(key[name].keys() == {"title", "kind"} for name in CHOICES)
    assert [p.name for p in out.rglob("lab1.*") if p.is_file() and p.suffix != ".ipynb"] == [
        "lab1.key"
    ]
    (out / "course.toml").unlink()  # as a student might
    program = (
        "import sys; sys.path.insert(0, 'src'); from aerorel import lab1\n"
        "for edition in (1, 2):\n"
        "    lab = lab1.Lab('s1', 7, edition=edition); lab.figure('q8a')\n"
        "    print(*(lab.answer('q2', c).status for c in 'ac'), lab.answer('q9', '1&2&3').status)"
    )
    shown = subprocess.check_output([sys.executable, "-c", program], cwd=out, text=True)
    assert shown.split() == ["held", "held", "correct"] * 2


def test_a_first_edition_notebook_is_graded_in_full_with_the_setting_on():
    notebook = lab1_notebook("s1", 7)
    for name, (cell, output) in recorded(notebook).items():
        output["data"][MIME].update(format=1, edition=1)
        if name not in lab1.Lab("s1", 7).paper.questions:
            notebook["cells"].remove(cell)
    assert graded(notebook, 7).score == 30


QUARTER = 30 / 4


def test_copying_what_the_notebook_displays_earns_under_a_quarter():
    displayed = [
        lab1_answers(opened(...)),
        {
            "scheme": "A & (B | C)",
            "reliability_equation": "1 - (1 - P1) * (1 - P2)",
            "equation": "l1 + tau^2 * l2 * l3 * l4",
            "method_rate": 0.046,
            "method_reliability": 1 - 0.046 * 2,
            "method_mtbf": 1 / 0.046,
        },
    ]
    assert max(score(number, NO | shown) for number in VARIANTS for shown in displayed) < QUARTER


def test_guessing_earns_under_a_quarter():
    draw, scores = random.Random(1), []
    for number in VARIANTS:
        lab = opened(number)
        assert score(number, NO | {"element_to_improve": 4}) == 5
        rate = draw.uniform(0.02, 0.3)
        made_up = {  # which agree with each other
            "scheme": " & ".join(lab.rates),
            "equation": "l1",
            "method_rate": rate,
            "method_reliability": 1 - rate * lab.tau,
            "method_mtbf": 1 / rate,
            "limit_method_reliability": 1 - 0.9 * rate * lab.tau,
            "limit_method_mtbf": 1 / (0.9 * rate),
            "element_to_improve": draw.choice(list(lab.rates)),
            "improved_rate": 0.03,
        }
        scores.append(score(number, NO | made_up))
    # Now and then a made-up number is within the tolerance of the right one.
    assert sorted(scores)[-2] < QUARTER


@pytest.mark.parametrize("number", VARIANTS)
def test_another_variant_earns_under_a_quarter(number):
    own = opened(number)
    others = [other for other in map(opened, VARIANTS) if other.variant != number]
    # The nearest to one's own is the best to copy: here, the one with the nearest limit of T.
    limit = right_answers(number)["limit_method_mtbf"]
    other = min(others, key=lambda o: abs(right_answers(o.variant)["limit_method_mtbf"] - limit))
    assert graded(lab1_notebook("s1", other.variant), number).score == 5
    # Typed into one's own notebook, the answers are checked like any others.
    if not other.scheme.equivalent(own.scheme):
        assert score(number, right_answers(other.variant)) < QUARTER


def test_an_honest_slip_still_earns_follow_on_credit():
    # Variant 7 with τ left out: λ_C = 0.1836, and the limit is right.
    answers = lab1_answers(opened(7)) | {"equation": "l2 + l3 + l4 + l1*l6", "method_rate": 0.1836}
    answers |= {"method_reliability": 0.6328, "method_mtbf": 5.447}
    lines = graded(lab1_notebook("s1", 7, **answers), 7).lines
    names = ["equation", "method_rate", "method_mtbf", "limit_method_mtbf", "can_double"]
    assert [lines[name].points for name in names] == [0, 1, 1, 2, 0.5]
    lab = opened(7)
    lab.answer("scheme", "2 & 3 & 4 & 1 & 6")
    assert lab.answer("equation", "l1 + l2 + l3 + l4 + l6").follows
    assert lab.answer("method_rate", 0.31).follows

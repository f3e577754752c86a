"""Trying to pass Lab 2 without doing it, on every system."""

import random
import re

import pytest
from lab2.small import REFERENCES

from aerorel import lab2
from aerorel.lab2.dealing import Dealer, lazy_designs
from aerorel.lab2.predictions import asked_rows
from aerorel.settings import Settings

pytestmark = pytest.mark.parametrize("number", range(1, 16))
AUTOMATIC = 29


def points(lab, answers):
    earned = {}
    for name, question in lab.paper.questions.items():
        verdict = lab.paper.judge(name, answers)
        share = 1 if verdict.correct else 0.5 if verdict.follows else verdict.credit
        earned[name] = share * question.points
    return earned


def solved(number, **task):
    lab = lab2.RigLab("s1", number, **task)
    return lab, lab2.reference.model_answers(lab, REFERENCES)


def with_own_figures(lab, answers):
    """Each T and P is worked out rightly from the scheme, however wrong that is."""
    for place in (1, 2):
        figures = lab.examiner._figures(f"scheme_{place}", answers)[0]
        mtbf = 1 / figures.rate if figures.rate else "inf"
        target = lab.targets[lab.examiner.outcomes[place - 1]]
        answers[f"mtbf_{place}"], answers[f"reliability_{place}"] = mtbf, 1 - figures.rate * lab.tau
        answers[f"meets_{place}"] = figures.rate * target <= 1
    return answers


def test_honest_work_earns_everything(number):
    assert sum(points(*solved(number)).values()) == AUTOMATIC


def test_one_answer_for_everything_earns_nothing(number):
    lab = lab2.RigLab("s1", number)
    system, modes = lab.system, list(lab.system.failures)
    schemes = [" | ".join(modes[:2]), " | ".join(modes), " & ".join(modes)]
    for condition in ["none", *system.conditions]:
        for outcome, scheme, design in zip(
            ["mission loss", "accident", "catastrophe"],
            schemes,
            lazy_designs(system)[1:],
            strict=True,
        ):
            answers = {
                "classes": dict.fromkeys(system.conditions, outcome),
                "table": {name: ["", condition, condition] for name in asked_rows(system)},
                **dict.fromkeys(["scheme_1", "scheme_2", "new_scheme"], scheme),
                "design": {"changes": list(design)},
                "new_mtbf": "inf",
            }
            earned = points(lab, with_own_figures(lab, answers))
            assert sum(earned.values()) == 0, (condition, scheme, earned)


def test_guessing_earns_next_to_nothing(number):
    lab, draw = lab2.RigLab("s1", number), random.Random(number)
    system, totals = lab.system, []
    for _ in range(30):
        letters = [draw.choice(["none", *system.conditions]) for _ in asked_rows(system)]
        answers = {
            "classes": {c: draw.choice(["mission loss", "accident"]) for c in system.conditions},
            "table": {n: ["", c, c] for n, c in zip(asked_rows(system), letters, strict=True)},
            "scheme_1": " | ".join(draw.sample(list(system.parts), 2)),
            "scheme_2": " & ".join(draw.sample(list(system.parts), 9)),
            "design": {"changes": draw.sample(list(system.changes), 4)},
        }
        totals.append(sum(points(lab, with_own_figures(lab, answers)).values()))
    assert sum(totals) / len(totals) < 0.05 * AUTOMATIC


def test_schemes_with_no_pairs_earn_at_most_a_quarter(number):
    lab, model = solved(number)
    for name in ("scheme_1", "scheme_2", "new_scheme"):
        singles = re.sub(r"(\n& )?\(.*\)", "", model[name]) or next(iter(lab.system.failures))
        verdict = lab.paper.judge(name, model | {name: singles})
        # The lighter scheme's only pairs may be those that it shares with the graver.
        assert verdict.credit <= 0.25 and (
            name == "scheme_2" or "|" not in model[name] or not verdict
        )


def test_a_classmates_figures_and_design_earn_nothing(number):
    system = lab2.systems()[number]
    dealer = Dealer(system, Settings())
    work = [solved(number, supplier=dealer.deal(system.tau)) for _ in range(4)]
    shared = ["classes", "table", "scheme_1", "scheme_2"]  # the same system has the same analysis
    totals = []
    for lab, own in work:
        for _, theirs in work:
            if theirs is not own:
                earned = points(lab, theirs)
                assert earned["design"] == earned["new_scheme"] == earned["new_mtbf"] == 0
                totals.append(sum(earned[name] for name in earned if name not in shared))
    assert sum(totals) / len(totals) < 1


def test_the_answers_for_another_system_earn_next_to_nothing(number):
    lab = lab2.RigLab("s1", number)
    for other in (number % 15 + 1, (number + 7) % 15 + 1):
        assert sum(points(lab, solved(other)[1]).values()) < 0.15 * AUTOMATIC

"""Judging the two equations."""

import math
from typing import Any

from aerorel.answers import checks
from aerorel.answers.formulas import agree, sample_points
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.lab1.figures import SYMBOLS, equation_of
from aerorel.scheme.model import Scheme

NEAR_MISSES = ("dropped τ",)


def check_rate(answer: Any, scheme: Scheme, tau: float) -> Verdict:
    return checks.check_formula(answer, equation_of(scheme), SYMBOLS, hint="Fold the groups.")


def check_reliability(answer: Any, scheme: Scheme, tau: float) -> Verdict:
    given = checks.read_formula(answer, [*SYMBOLS, *(f"P_{n}" for n in "123456")])
    points = [
        {**v, **{f"P_{n}": math.exp(-v[f"λ_{n}"] * v["τ"]) for n in "123456"}}
        for v in sample_points(SYMBOLS)
    ]
    method = [1 - v["τ"] * equation_of(scheme)(v) for v in points]
    exact = [
        scheme.with_rates({n: v[f"λ_{n}"] for n in scheme.elements}).reliability(v["τ"])
        for v in points
    ]
    right = agree(map(given, points), method) or agree(map(given, points), exact)
    return CORRECT if right else wrong("wrong equation", "Fold the groups.")

"""Lab 1 as the classroom sees it."""

import random
import re
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from aerorel import limits
from aerorel.answers.assignment import Assignment, KeyEntry, Task, TaskColumn, shuffled
from aerorel.answers.report import Section
from aerorel.lab1 import figures, printed
from aerorel.lab1.lab import Lab
from aerorel.lab1.variants import PRINTED, rates, variant
from aerorel.settings import Settings

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _open(edition: int, task: Task, settings: Settings) -> Lab:
    number = variant(task.get("variant", 1), settings).number  # never the practice scheme
    return Lab("", number, settings=settings, edition=edition)


class Lab1(Assignment):
    name, title = "lab1", "Lab 1"
    columns = {"variant": TaskColumn("variant", "variant", also="lab ?1 variant|вариант")}
    editions = {1: partial(_open, 1), 2: partial(_open, 2)}

    def describe(self, task: Task) -> str:
        return f"variant {task.get('variant')}"

    def deal(self, tasks: Mapping[str, Task], settings: Settings) -> dict[str, Task]:
        """The printed variants in a shuffled order, and then the generated ones."""
        limits.check(len(tasks), limits.VARIANTS, "students on one sheet", "Split the class.")
        printed = shuffled(range(1, PRINTED + 1), random.Random(settings.seed))
        taken = {task.get("variant") for task in tasks.values()}
        free = (n for n in [*printed, *range(PRINTED + 1, limits.VARIANTS + 1)] if n not in taken)
        return {
            student: {"variant": variant(task.get("variant") or next(free), settings).number}
            for student, task in tasks.items()
        }

    def standard_tasks(self, settings: Settings) -> list[Task]:
        return [{"variant": number} for number in range(1, PRINTED + 1)]

    def key(self, task: Task, settings: Settings, solutions: Path) -> KeyEntry:
        problem = variant(task["variant"], settings)
        scheme, tau = problem.scheme, problem.tau
        found = figures.figures(problem, figures.equation_of(scheme))
        asked: dict[str, Any] = {n: "impossible" if v is None else v for n, v in found.items()}
        asked["can_double"] = "yes" if found["can_double"] else "no"
        equation = repr(scheme.rate_equation()).partition(" = ")[2]
        exact = scheme.measures(tau).as_dict()
        row = {"variant": problem.number, "tau": tau, "scheme": str(scheme), "equation": equation}
        better = figures.improvements(problem, figures.equation_of(scheme))
        best = max(better, key=lambda name: better[name] / rates()[name])
        added: dict[str, Any] = {
            "reliability_equation": f"1 - τ*({equation})",
            "element_to_improve": best,
            "improved_rate": better[best],
        }
        questions = self.open(task, settings).paper.questions
        shown = {
            "P(C) by the method": _typeset(added["reliability_equation"]),
            "P(C) in probabilities": _typeset(repr(scheme.equation()).partition(" = ")[2]),
            "Equation for λ_C": _typeset(equation),
            **{questions[name].title: value for name, value in asked.items()},
            "T up by 25 %, any one of": "; ".join(
                _typeset(f"λ_{name} = {rate:.4g}") for name, rate in better.items()
            ),
            "Exact P": exact["reliability"],
            "Exact T": exact["mtbf"],
        }
        title = f"Variant {problem.number}, τ = {tau:g} h"
        return KeyEntry(title, row | exact | asked | added, shown, scheme.draw())

    def report(self, worksheet: Lab) -> Iterable[Section]:
        return printed.sections(worksheet)


def _typeset(equation: str) -> str:
    equation = re.sub(r"_(\d)", lambda digit: digit[1].translate(_SUBSCRIPTS), equation)
    return equation.replace("**2", "²").replace("**3", "³").replace("*", "")


ASSIGNMENT = Lab1()

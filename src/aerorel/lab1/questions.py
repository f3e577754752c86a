"""The questions of Lab 1 for one variant, and how each is judged."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import Any

from aerorel.answers import first_edition as checks
from aerorel.answers import keys
from aerorel.answers.checks import inverse
from aerorel.answers.formulas import Function
from aerorel.answers.paper import Answers, Question, with_points
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.errors import InputError
from aerorel.lab1 import figures
from aerorel.lab1.figures import Figures, equation_of
from aerorel.lab1.variants import Variant, rates, section
from aerorel.settings import Settings

_FIGURES = {  # each with its title, and the nudge for a mistake of no known kind
    "method_rate": ("Failure rate λ_C", "Put the rates and τ into your equation once more."),
    "method_reliability": ("Reliability P", "By the method, P = 1 − λ_C·τ."),
    "method_mtbf": ("Mean time T", "By the method, T = 1/λ_C."),
    "limit_method_reliability": (
        "Limit of P",
        "Drop every term of λ_C that holds λ₁, then find P.",
    ),
    "limit_method_mtbf": ("Limit of T", "Drop every term of λ_C that holds λ₁, then find T."),
    "can_double": ("Doubling T", "Compare twice the present T with its limit as λ₁ → 0."),
    "rate_1_to_double": ("λ₁ that doubles T", "Write λ_C as a + b·λ₁, and solve for half of λ_C."),
    "doubled_method_reliability": ("P with T doubled", "If T doubles, what happens to λ_C?"),
}
_IMPOSSIBLE = ("impossible", "none", "no", "false", "n/a", "-", "невозможно", "нельзя", "нет")
_SYMBOLS = ["τ", *(f"λ_{name}" for name in rates())]


def questions(variant: Variant, settings: Settings) -> dict[str, Question]:
    judge = _Judge(variant, settings.tolerance)
    asked = {
        "scheme": Question("Scheme", judge.scheme, 2),
        "equation": Question("Equation for λ_C", judge.equation, 4),
        **{
            name: Question(
                title, partial(judge.figure, name), 2 if name.startswith("method") else 1
            )
            for name, (title, _) in _FIGURES.items()
        },
        "explanation": Question("Explanation", lambda text, _: checks.check_written(text), 3),
        **keys.questions("lab1", settings.tolerance, edition=1),
    }
    return with_points(asked, section(settings))


class _Judge:
    def __init__(self, variant: Variant, tolerance: float) -> None:
        self.variant, self.tolerance = variant, tolerance
        self.right_equation = equation_of(variant.scheme)
        self.right = figures.figures(variant, self.right_equation)

    def scheme(self, answer: Any, _others: Answers) -> Verdict:
        return checks.check_scheme(answer, self.variant.scheme)

    def equation(self, answer: Any, others: Answers) -> Verdict:
        slips = figures.mistaken_equations(self.variant)
        hint = (
            "Fold the innermost group first: rates add in series, and multiply with τ in parallel."
        )
        verdict = checks.check_formula(answer, self.right_equation, _SYMBOLS, slips, hint=hint)
        if verdict.correct:
            return verdict
        for own in self.own_equations({"scheme": others.get("scheme")}):
            if checks.check_formula(answer, own, _SYMBOLS, hint="").correct:
                return _following(verdict)
        return verdict

    def figure(self, name: str, answer: Any, others: Answers) -> Verdict:
        verdict = self.against(self.right, name, answer)
        if verdict.correct:
            return verdict
        for own in self.own_figures(name, others):
            if (
                own[name] != self.right[name]
                and self.against(own, name, answer, diagnose=False).correct
            ):
                return _following(verdict)
        return verdict

    def against(self, expected: Figures, name: str, answer: Any, diagnose: bool = True) -> Verdict:
        right, hint = expected[name], _FIGURES[name][1]
        if name == "can_double":
            return (
                CORRECT if checks.read_yes_no(answer) == right else wrong("wrong conclusion", hint)
            )
        impossible = str(answer).strip(" .").lower() in _IMPOSSIBLE and "double" in name
        if impossible or right is None:
            if not impossible:
                checks.read_number(answer)
            agreed = impossible and right is None
            return CORRECT if agreed else wrong("wrong conclusion", _FIGURES["can_double"][1])
        return checks.check_number(
            answer,
            right,
            figures.mistaken_figures(self.variant, name) if diagnose else (),
            hint=hint,
            tolerance=self.tolerance,
            probability=name.endswith("reliability"),
        )

    def own_equations(self, answers: Answers) -> Iterator[Function]:
        """The equations for λ_C that the student's wrong scheme and wrong equation stand for."""
        with suppress(InputError):
            if answers.get("scheme") and not self.scheme(answers["scheme"], {}).correct:
                yield equation_of(checks.read_scheme(answers["scheme"]))
        with suppress(InputError):
            if "equation" in answers and not self.equation(answers["equation"], {}).correct:
                yield checks.read_formula(answers["equation"], _SYMBOLS)

    def own_figures(self, name: str, answers: Answers) -> Iterator[Figures]:
        """All the figures, as they follow from each of the student's earlier wrong answers."""
        for equation in self.own_equations(answers):
            yield figures.figures(self.variant, equation)
        rate = self.right["method_rate"] or 0.0
        limit = inverse(self.right["limit_method_mtbf"] or 0.0)
        # The figures before "can_double" each stand for λ_C or for its limit.
        for earlier in takewhile(lambda other: other not in (name, "can_double"), _FIGURES):
            with suppress(InputError):
                if self.against(self.right, earlier, answers.get(earlier)).correct:
                    continue
                value = checks.read_number(answers[earlier])
                if earlier.endswith("reliability"):
                    value = (1 - value) / self.variant.tau
                elif earlier.endswith("mtbf"):
                    value = inverse(value)
                rate, limit = (rate, value) if earlier.startswith("limit") else (value, limit)
                yield figures.from_rates(self.variant, rate, limit)


def _following(verdict: Verdict) -> Verdict:
    hint = (
        f"It follows from an earlier answer that is wrong, so mend that one first. {verdict.hint}"
    )
    return replace(verdict, hint=hint, follows=True)

"""The first edition of Lab 1: its questions, and how each is judged. Its points never change."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from itertools import takewhile
from typing import Any

from aerorel.answers import first_edition as checks
from aerorel.answers import keys
from aerorel.answers.checks import Slip, guarded, inverse
from aerorel.answers.formulas import Function, Values
from aerorel.answers.paper import Answers, Question, holding, with_points
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.engine.blocks import fold, walk
from aerorel.errors import InputError
from aerorel.lab1.figures import (
    ASKED,
    DOUBLING,
    SYMBOLS,
    Figures,
    equation_of,
    figures,
    from_rates,
    symbol_values,
)
from aerorel.lab1.mistakes import MISREAD
from aerorel.lab1.questions import Judge
from aerorel.lab1.variants import Variant, section
from aerorel.scheme.building import parallel, series
from aerorel.scheme.model import Group, Parallel, Scheme, Series, with_parts
from aerorel.settings import Settings

_IMPOSSIBLE = ("impossible", "none", "no", "false", "n/a", "-", "невозможно", "нельзя", "нет")


def questions(variant: Variant, settings: Settings) -> dict[str, Question]:
    judge = _Judge(variant, settings)
    asked = {
        "scheme": Question("Scheme", judge.scheme, 2),
        "equation": Question("Equation for λ_C", judge.equation, 4),
        **{
            name: Question(
                title, partial(judge.figure, name), 2 if name.startswith("method") else 1
            )
            for name, (title, _) in ASKED.items()
        },
        "explanation": Question("Explanation", lambda text, _: checks.check_written(text), 3),
        **keys.questions("lab1", settings.tolerance, edition=1),
    }
    asked = holding(asked, [*DOUBLING, *keys.choices("lab1")], settings)
    later = ["reliability_equation", "element_to_improve", "improved_rate"]
    return with_points(asked, section(settings), later)


class _Judge:
    def __init__(self, variant: Variant, settings: Settings) -> None:
        self.variant, self.tolerance = variant, settings.tolerance
        self.present = Judge(variant, settings)
        self.right_equation = equation_of(variant.scheme)
        self.right = figures(variant, self.right_equation)

    def scheme(self, answer: Any, _others: Answers) -> Verdict:
        return checks.check_scheme(answer, self.variant.scheme)

    def equation(self, answer: Any, others: Answers) -> Verdict:
        slips = mistaken_equations(self.variant)
        hint = (
            "Fold the innermost group first: rates add in series, and multiply with τ in parallel."
        )
        verdict = checks.check_formula(answer, self.right_equation, SYMBOLS, slips, hint=hint)
        if verdict.correct:
            return verdict
        for own in self.own_equations({"scheme": others.get("scheme")}):
            if checks.check_formula(answer, own, SYMBOLS, hint="").correct:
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
        if verdict.slip in MISREAD:  # such a value may be chance, which the present hints allow for
            better = guarded(lambda: self.present.diagnosis(name, answer, others))
            return better if better.status == "wrong" else verdict
        return verdict

    def against(self, expected: Figures, name: str, answer: Any, diagnose: bool = True) -> Verdict:
        right, hint = expected[name], ASKED[name][1]
        if name == "can_double":
            return (
                CORRECT if checks.read_yes_no(answer) == right else wrong("wrong conclusion", hint)
            )
        impossible = str(answer).strip(" .").lower() in _IMPOSSIBLE and "double" in name
        if impossible or right is None:
            if not impossible:
                checks.read_number(answer)
            agreed = impossible and right is None
            return CORRECT if agreed else wrong("wrong conclusion", ASKED["can_double"][1])
        return checks.check_number(
            answer,
            right,
            mistaken_figures(self.variant, name) if diagnose else (),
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
                yield checks.read_formula(answers["equation"], SYMBOLS)

    def own_figures(self, name: str, answers: Answers) -> Iterator[Figures]:
        """All the figures, as they follow from each of the student's earlier wrong answers."""
        for equation in self.own_equations(answers):
            yield figures(self.variant, equation)
        rate = self.right["method_rate"] or 0.0
        limit = inverse(self.right["limit_method_mtbf"] or 0.0)
        # The figures before "can_double" each stand for λ_C or for its limit.
        for earlier in takewhile(lambda other: other not in (name, "can_double"), ASKED):
            with suppress(InputError):
                if self.against(self.right, earlier, answers.get(earlier)).correct:
                    continue
                value = checks.read_number(answers[earlier])
                if earlier.endswith("reliability"):
                    value = (1 - value) / self.variant.tau
                elif earlier.endswith("mtbf"):
                    value = inverse(value)
                rate, limit = (rate, value) if earlier.startswith("limit") else (value, limit)
                yield from_rates(self.variant, rate, limit)


def _following(verdict: Verdict) -> Verdict:
    hint = (
        f"It follows from an earlier answer that is wrong, so mend that one first. {verdict.hint}"
    )
    return replace(verdict, hint=hint, follows=True)


@lru_cache(maxsize=512)
def mistaken_equations(variant: Variant) -> list[Slip[Function]]:
    right = equation_of(variant.scheme)

    cuts = variant.scheme.cut_sets()

    def extra_tau(values: Values) -> float:
        terms = (math.prod(values[f"λ_{name}"] * values["τ"] for name in cut) for cut in cuts)
        return sum(
            t / values["τ"] if len(cut) == 1 else t for t, cut in zip(terms, cuts, strict=True)
        )

    dropped = (
        "It looks as if τ is missing. A parallel group of n branches carries τ to the power n − 1."
    )
    return [
        Slip(lambda values: right({**values, "τ": 1.0}), "dropped τ", dropped),
        Slip(
            lambda values: right({**values, "τ": variant.tau}),
            "number for τ",
            "Keep τ as a symbol. The numbers come later.",
        ),
        Slip(
            extra_tau,
            "τ too many",
            "There is one τ too many: n branches give τ to the power n − 1.",
        ),
        Slip(
            lambda values: right(values) * values["τ"],
            "Q for λ_C",
            "That comes from Q = λ_C·τ. The rate λ_C has one τ fewer.",
        ),
        *_misread(variant.scheme),
    ]


def _misread(scheme: Scheme) -> Iterator[Slip[Function]]:
    """The scheme with one group, or all groups of a kind, taken for the other kind."""
    groups = [part for part in walk(scheme) if isinstance(part, Series | Parallel)]
    parallels = [group for group in groups if isinstance(group, Parallel)]
    added = "A parallel group was treated as a series: its rates multiply, with τ, and do not add."
    multiplied = "A series was treated as a parallel group: its rates add, and do not multiply."
    choices: list[Sequence[Group]] = [*([group] for group in groups), parallels, groups]
    for swapped in choices:
        equation = equation_of(_swapped(scheme, swapped))
        if all(isinstance(group, Parallel) for group in swapped):
            yield Slip(equation, "series for parallel", added)
        elif len(swapped) == 1:
            yield Slip(equation, "parallel for series", multiplied)
        else:
            hint = "The two rules are swapped: rates add in series, and multiply in parallel."
            yield Slip(equation, "series for parallel", hint)


def _swapped(scheme: Scheme, groups: Sequence[Group]) -> Scheme:
    def rebuilt(group: Group, parts: Sequence[Scheme]) -> Scheme:
        if group not in groups:
            return with_parts(group, parts)
        return (series if isinstance(group, Parallel) else parallel)(*parts)

    return fold(scheme, series, rebuilt)


def mistaken_figures(variant: Variant, name: str) -> Iterator[Slip[float]]:
    """What the usual mistakes give for one figure. It is worked out only for a wrong answer."""
    yield from _figure_slips(variant, name)


def _figure_slips(variant: Variant, name: str) -> list[Slip[float]]:
    tau, right = variant.tau, figures(variant, equation_of(variant.scheme))
    scheme = variant.scheme
    slips = [
        Slip(value, slip.name, slip.hint)
        for slip in mistaken_equations(variant)
        if (value := figures(variant, slip.answer)[name]) is not None
    ]
    if name.startswith("limit_"):
        unchanged = "That is the figure with element 1 as it is. Let λ₁ go to zero."
        slips.append(
            Slip(right[name.removeprefix("limit_")] or 0.0, "element 1 unchanged", unchanged)
        )
        scheme = scheme.with_rates({"1": 0})
    elif name.startswith("doubled_") and right["rate_1_to_double"] is not None:
        scheme = scheme.with_rates({"1": right["rate_1_to_double"]})
    elif name == "rate_1_to_double":
        halved = "Halving λ₁ halves only the terms that hold it. It is λ_C that must be halved."
        return [*slips, Slip(symbol_values(variant)["λ_1"] / 2, "halved λ₁", halved)]
    rate = scheme.method_rate(tau)
    exact = "That is the exact value. The lab asks for the method's, which is first order in λτ."
    if name.endswith("reliability"):
        linear = "That is exp(−λ_C·τ). The method goes on to its first-order form, 1 − λ_C·τ."
        return [
            Slip(
                1 - rate,
                "dropped τ",
                "It looks as if τ is missing: λ_C is per hour, and Q = λ_C·τ.",
            ),
            Slip(scheme.reliability(tau), "exact for method", exact),
            Slip(math.exp(-rate * tau), "exponential for linear", linear),
            *slips,
        ]
    if name.endswith("mtbf"):
        flights = "That counts flights between failures. T is in hours, and needs no further τ."
        never = "That is the exact mean life with no repair. The lab asks for the method's T."
        return [
            Slip(rate, "λ_C for T", "That is the rate. T is its reciprocal."),
            Slip(inverse(rate * tau), "flights for hours", flights),
            Slip(scheme.mtbf(tau), "exact for method", exact),
            Slip(scheme.mttf(), "exact for method", never),
            *slips,
        ]
    return [
        Slip(inverse(rate), "T for λ_C", "That is T. The rate is its reciprocal."),
        Slip(inverse(scheme.mtbf(tau)), "exact for method", exact),
        *slips,
    ]

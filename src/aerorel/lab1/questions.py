"""The questions of Lab 1 for one variant, and how each is judged."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import Any

from aerorel.answers import checks, keys
from aerorel.answers.checks import Slip, guarded, inverse
from aerorel.answers.formulas import Function
from aerorel.answers.paper import Answers, Question, holding, with_points
from aerorel.answers.reading.text import unwrapped
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.base.formatting import listing
from aerorel.errors import InputError
from aerorel.lab1 import equations, figures, slips
from aerorel.lab1.figures import ASKED, DOUBLING, GAIN, SYMBOLS, equation_of
from aerorel.lab1.slips import Work
from aerorel.lab1.variants import Variant, is_dealt, section
from aerorel.scheme.model import Scheme
from aerorel.settings import Settings

POINTS = {  # of the questions about the student's own variant
    "scheme": 2,
    "reliability_equation": 3,
    "equation": 4,
    "method_rate": 2,
    "method_reliability": 2,
    "method_mtbf": 2,
    "limit_method_reliability": 2,
    "limit_method_mtbf": 2,
    "can_double": 1,
    "rate_1_to_double": 1,
    "doubled_method_reliability": 1,
    "element_to_improve": 1,
    "improved_rate": 2,
}
# The control questions are the same for the whole class, so they are worth little.
_CONTROL_POINTS = {"written": 1, "choice": 0.5, "scheme": 0.25}
_TITLES = {
    "scheme": "Scheme",
    "reliability_equation": "Reliability equation",
    "equation": "Equation for λ_C",
    **{name: title for name, (title, _) in ASKED.items()},
    "element_to_improve": "Element to improve",
    "improved_rate": "Rate of the improved element",
}
_IMPOSSIBLE = re.compile(
    r"\W*(-|none|no|n|false|n/a|нет)\W*|\[\]"
    r"|.*(impossible|not possible|cannot|can't|no solution|no such|невозможно|нельзя|нет решени).*",
    re.IGNORECASE,
)
_SUBSCRIPTS = str.maketrans("₁₂₃₄₅₆", "123456")
Slips = Sequence[Slip[float]]
_RATES_AND_TIMES = [name for name in ASKED if name not in DOUBLING]


def questions(variant: Variant, settings: Settings) -> dict[str, Question]:
    judge = Judge(variant, settings)
    asked = {
        name: Question(_TITLES[name], partial(judge.check, name), points, personal=True)
        for name, points in POINTS.items()
    }
    asked["explanation"] = Question("Explanation", lambda text, _: checks.check_written(text), 3)
    for name, question in keys.questions("lab1", settings.tolerance).items():
        asked[name] = replace(question, points=_CONTROL_POINTS[keys.load("lab1")[name]["kind"]])
    asked = holding(asked, [*DOUBLING, "element_to_improve", *keys.choices("lab1")], settings)
    return with_points(asked, section(settings))


class Judge:
    def __init__(self, variant: Variant, settings: Settings) -> None:
        self.variant, self.settings = variant, settings
        self._right: dict[str, bool] = {}  # each question asks about all those before it
        self.truth = Work.of(variant, equation_of(variant.scheme))

    def check(self, name: str, answer: Any, others: Answers) -> Verdict:
        if name == "scheme":
            return checks.check_scheme(answer, self.variant.scheme)
        if name.endswith("equation"):
            return self._equation(name, answer, others)
        verdict = self._against(self.truth, name, answer, others)
        if lacking := self._work_lacking(name, answer, others):
            return wrong("too early", lacking)
        if verdict.correct and name not in DOUBLING and self._solves_another(others):
            return wrong("another scheme", "It counts once your scheme or your equation is right.")
        if verdict.correct and not self._is_conclusion(name, answer):
            return verdict
        if (
            verdict.correct
            and not self._solves_another(others)
            and all(any(self._is_right(n, others) for n in step) for step in _rests_on(name))
        ):
            return verdict
        for source, work in self._own_work(name, others):
            if self._against(work, name, answer, others).correct:
                return _following(source, credit=self._has_groundwork(others))
        if verdict.correct:
            return wrong("no work behind it", _counts_once(name))
        if self._is_conclusion(name, answer) or verdict.slip == "too early":
            return verdict
        return self.diagnosis(name, answer, others)

    def diagnosis(self, name: str, answer: Any, others: Answers) -> Verdict:
        """Why a number is wrong, as far as its value and the earlier answers show."""
        earlier = takewhile(lambda other: other != name, ["equation", *_RATES_AND_TIMES])
        settled = {other for other in earlier if self._is_right(other, others)}
        element = self._element(others.get("element_to_improve")) if "improved" in name else "1"
        usual = slips.usual(self.truth, name, element, settled)
        own = [work for _, work in self._own_work(name, others)]
        if own and name in ("method_reliability", "method_mtbf"):  # a second slip upon the first
            usual += [
                slip._replace(hint=f"{slip.hint} It starts from an earlier wrong answer too.")
                for slip in slips.usual(own[-1], name, element, ["method_rate"])
                if slip.name != "exact for method"
            ]
        return self._against(self.truth, name, answer, others, usual)

    # One answer, held against the right work or the student's own

    def _equation(self, name: str, answer: Any, others: Answers) -> Verdict:
        answer = unwrapped(answer)
        if not isinstance(answer, str):
            raise InputError("Write the equation in symbols, and put it in quotes.")
        check = equations.check_rate if name == "equation" else equations.check_reliability
        verdict, misread = (
            check(answer, self.variant.scheme, self.variant.tau),
            self._misread(others),
        )
        if not verdict.correct and misread is not None and check(answer, misread, self.variant.tau):
            return _following("scheme", credit=self._is_own_reading(others))
        return verdict

    def _against(
        self, work: Work, name: str, answer: Any, others: Answers, usual: Slips = ()
    ) -> Verdict:
        if name == "element_to_improve":
            hint = "Even a perfect one falls short. Compare its terms with the fall that λ_C needs."
            able = self._element(answer) in figures.improvements(self.variant, work.equation)
            return CORRECT if able else wrong("element too slight", hint)
        if name == "improved_rate":
            return self._improved_rate(work, answer, others, usual)
        right, hint = work.figures[name], ASKED[name][1]
        if name == "can_double":
            agreed = checks.read_yes_no(answer) == right
            return CORRECT if agreed else wrong("wrong conclusion", hint)
        mistaken = wrong("wrong conclusion", ASKED["can_double"][1])
        if self._is_conclusion(name, answer):
            return CORRECT if right is None else mistaken
        if right is None:
            return _none_will_do(_number(name, answer), usual, mistaken)
        return self._near(name, answer, right, usual, hint)

    def _improved_rate(self, work: Work, answer: Any, others: Answers, usual: Slips) -> Verdict:
        given = _number("improved_rate", answer)
        try:
            element = self._element(others.get("element_to_improve"))
        except InputError:
            return wrong("too early", "Choose the element first.")
        hint = (
            f"Write λ_C as a + b·λ for element {element}, and solve for λ_C/{GAIN}. If λ comes out"
            " below zero, choose another element."
        )
        right = figures.improved_rate(self.variant, work.equation, element, work.rate / GAIN)
        if right is not None and given >= 0:
            return self._near("improved_rate", answer, right, usual, hint)
        # With verdicts held back, saying more would be a verdict on the choice.
        if self.settings.hold_verdicts or right is not None:
            return _none_will_do(given, usual, wrong("wrong value", hint))
        return wrong("wrong conclusion", f"No rate of element {element} is low enough.")

    def _near(self, name: str, answer: Any, right: float, usual: Slips, hint: str) -> Verdict:
        return checks.check_number(
            answer,
            right,
            usual,
            hint=hint,
            tolerance=self.settings.tolerance,
            probability=name.endswith("reliability"),
            unit=_unit(name),
        )

    def _element(self, answer: Any) -> str:
        names = sorted(self.variant.scheme.elements)
        found = re.findall(r"\d+", re.sub(r"\.0\b", "", str(answer)).translate(_SUBSCRIPTS))
        if len(found) != 1 or found[0] not in names:
            raise InputError(f"Give the number of one element. Yours are {listing(names)}.")
        return str(found[0])

    # What the earlier answers stand for

    def _is_right(self, name: str, answers: Answers) -> bool:
        if (answer := answers.get(name)) is None:
            return False
        if (key := f"{name} {answer!r}") not in self._right:
            check = self.check if name not in ASKED else partial(self._against, self.truth)
            self._right[key] = guarded(lambda: check(name, answer, {})).correct
        return self._right[key]

    def _misread(self, answers: Answers) -> Scheme | None:
        """The student's scheme, if it is wrong."""
        with suppress(InputError):
            if answers.get("scheme") is not None and not self._is_right("scheme", answers):
                scheme = checks.read_scheme(answers["scheme"], self.variant.scheme.elements)
                if all(f"λ_{name}" in SYMBOLS for name in scheme.elements):
                    return scheme
        return None

    def _own_work(self, name: str, answers: Answers) -> Iterator[tuple[str, Work]]:
        """Each wrong answer before `name`, and the work as it stands after it."""
        work = self.truth
        if (misread := self._misread(answers)) is not None:
            yield "scheme", (work := Work.of(self.variant, equation_of(misread)))
        for earlier in ["equation", *_RATES_AND_TIMES]:
            if earlier == name:
                return
            if (answer := answers.get(earlier)) is None:
                continue
            if self._is_right(earlier, answers):
                work = work.mended(earlier, self.truth)
                continue
            with suppress(InputError):
                if earlier == "equation":
                    equation: Function = checks.read_formula(answer, SYMBOLS)
                    changed = Work.of(self.variant, equation)
                else:
                    changed = work.with_figure(earlier, _number(earlier, answer))
                if math.isfinite(changed.rate + changed.limit + inverse(changed.rate)):
                    yield earlier, (work := changed)

    # Credit needs work behind it

    def _is_conclusion(self, name: str, answer: Any) -> bool:
        """Whether the answer is one of a few, and so could be a guess."""
        if name in ("can_double", "element_to_improve"):
            return True
        return name in DOUBLING and bool(_IMPOSSIBLE.fullmatch(str(answer)))

    def _work_lacking(self, name: str, answer: Any, answers: Answers) -> str:
        """Why an answer cannot count yet. It never depends on whether the answer is right."""
        if self._is_conclusion(name, answer):
            wrong_ones = [source for source, _ in self._own_work(name, answers)]
            tried = (
                any(n in wrong_ones or self._is_right(n, answers) for n in step)
                for step in _rests_on(name)
            )
            if not all(tried):
                return _counts_once(name)
        return ""

    def _is_own_reading(self, answers: Answers) -> bool:
        """Whether the scheme is right, or a misreading of this drawing and no other variant's."""
        if (misread := self._misread(answers)) is None:
            return self._is_right("scheme", answers)
        same_elements = misread.elements.keys() == self.variant.scheme.elements.keys()
        return same_elements and not is_dealt(misread, self.settings)

    def _solves_another(self, answers: Answers) -> bool:
        """Whether the work is on another scheme, whose figures may match this one's by chance."""
        if answers.get("scheme") is None or self._is_own_reading(answers):
            return False
        readable = guarded(lambda: self.check("scheme", answers["scheme"], {})).status == "wrong"
        names = ("reliability_equation", "equation")
        return readable and not any(self._is_right(name, answers) for name in names)

    def _has_groundwork(self, answers: Answers) -> bool:
        """Whether a wrong figure comes from work on this variant, and is not just made up."""
        if self._is_right("equation", answers) or self._is_right("method_rate", answers):
            return not self._solves_another(answers)
        if answers.get("equation") is None or not self._is_own_reading(answers):
            return False
        verdict = guarded(lambda: self._equation("equation", answers["equation"], answers))
        return verdict.follows or verdict.slip in equations.NEAR_MISSES


def _none_will_do(given: float, usual: Slips, otherwise: Verdict) -> Verdict:
    """The verdict on a number where there is no solution."""
    if given < 0:
        return wrong(
            "below zero",
            "No rate is below zero. Check your signs, and whether this element can do it.",
        )
    fitting = (slip for slip in usual if math.isclose(given, slip.answer, rel_tol=1e-6))
    return next((wrong(slip.name, slip.hint) for slip in fitting), otherwise)


def _rests_on(conclusion: str) -> list[list[str]]:
    """The steps behind a conclusion, each with the answers of which any shows it."""
    steps = ["method", "limit"] if conclusion in DOUBLING else ["method"]
    return [[name for name in ASKED if name.startswith(step)] for step in steps]


def _counts_once(conclusion: str) -> str:
    needed = "T and its limit" if conclusion in DOUBLING else "λ_C"
    return f"It counts once you have found {needed}."


def _unit(name: str) -> str:
    return "h" if name.endswith("mtbf") else "" if name.endswith("reliability") else "1/h"


def _number(name: str, answer: Any) -> float:
    return checks.read_number(answer, unit=_unit(name))


def _following(source: str, *, credit: bool) -> Verdict:
    hint = f"It follows from an earlier answer that is wrong. Mend that first: {_TITLES[source]}."
    return Verdict("wrong", hint, "follows from an earlier mistake", follows=credit)

"""The questions of Lab 2, and how each is judged: against the student's own earlier answers."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from aerorel.answers import checks
from aerorel.answers.checks import Slip, inverse
from aerorel.answers.paper import Answers, Question, with_points
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.base.formatting import listing, number
from aerorel.engine.blocks import logic_of
from aerorel.errors import InputError
from aerorel.lab2 import table
from aerorel.lab2.outcomes import gravity, read_chosen, required, section
from aerorel.lab2.schemes import check_against, read_scheme
from aerorel.lab2.study import Assessment, Study
from aerorel.lab2.system import System
from aerorel.scheme.model import Scheme
from aerorel.settings import Settings

T = TypeVar("T")
PLACES = (1, 2)  # of the outcomes, the graver first


class TooEarlyError(InputError):
    """An answer rests on an earlier one that is missing or cannot be read."""


class Judge:
    def __init__(self, system: System, tau: float, settings: Settings) -> None:
        self.system, self.tau, self.settings = system, tau, settings
        self.targets = required(system.subsystem, settings)
        self._last: tuple[Any, table.Rows] = {}, {}

    def questions(self) -> dict[str, Question]:
        def resting(title: str, check: Any, place: int, points: int) -> Question:
            return Question(title, partial(self._after, check, place), points)

        def written(text: Any, _others: Answers) -> Verdict:
            return checks.check_written(text)

        asked = {
            "aircraft": Question("Aircraft and flight", written, 2),
            "table": Question("Failure-mode table", self._table, 6),
            "outcomes": Question("Two gravest outcomes", self._outcomes, 1),
            **{f"scheme_{n}": resting(f"Scheme {n}", self._scheme, n, 4) for n in PLACES},
        }
        for n in PLACES:
            asked[f"mtbf_{n}"] = resting(f"Mean time T of scheme {n}", self._mtbf, n, 2)
            asked[f"reliability_{n}"] = resting(
                f"Reliability P of scheme {n}", self._reliability, n, 1
            )
            asked[f"meets_{n}"] = resting(f"Scheme {n} against its target", self._meets, n, 1)
        asked["design"] = resting("Design", self._design, 0, 6)
        asked["conclusion"] = Question("Conclusion", written, 5)
        return with_points(asked, section(self.settings))

    # What the answers stand for

    def rows(self, answers: Answers) -> table.Rows:
        answer = answers.get("table")
        return {} if answer is None else _earlier("Fill in the table", lambda: self._read(answer))

    def _read(self, answer: Any) -> table.Rows:
        if answer != self._last[0]:  # nearly every question needs the table, and it is long
            rows = table.read_rows(self.system, answer)
            self._last = table.as_answer(rows), rows
        return self._last[1]

    def outcome(self, place: int, answers: Answers) -> str:
        chosen = _earlier("Choose the two outcomes", lambda: read_chosen(answers.get("outcomes")))
        return chosen[place - 1]

    def scheme(self, place: int, answers: Answers) -> Scheme:
        rows, text = self.rows(answers), answers.get(f"scheme_{place}")
        return _earlier(f"Build scheme {place}", lambda: read_scheme(self.system, text, rows))

    def study(self, answers: Answers) -> Study:
        schemes = {self.outcome(n, answers): self.scheme(n, answers) for n in PLACES}
        return Study(self.system, schemes, {name: self.targets[name] for name in schemes}, self.tau)

    # The checks

    def _table(self, answer: Any, _others: Answers) -> Verdict:
        if not (rows := self._read(answer)):
            return Verdict("blank")
        if clash := table.clash(rows):
            return wrong("one effect, two outcomes", clash)
        if empty := [name for name in self.system.failures if name not in rows]:
            done = f"{len(rows)} of {len(self.system.failures)} rows are filled in"
            return wrong("table incomplete", f"{done}. Still empty: {table.some(empty)}.")
        return Verdict("correct", "It is complete and consistent. Your instructor judges the rest.")

    def _outcomes(self, answer: Any, others: Answers) -> Verdict:
        chosen, rows = read_chosen(answer), {}
        with suppress(InputError):
            rows = dict(self.rows(others))
        if not rows:
            return wrong("too early", "Fill in the table first: the outcomes come from it.")
        for name, (_, outcome) in rows.items():
            if outcome not in chosen and gravity(outcome) > gravity(chosen[1]):
                return wrong(
                    "graver outcome passed over",
                    f"Your table gives {name} the outcome {outcome!r}, which is graver than"
                    f" {chosen[1]!r}.",
                )
        if all(outcome != chosen[0] for _, outcome in rows.values()):
            return Verdict(
                "correct",
                f"No single failure in your table has the outcome {chosen[0]!r}. Keep this choice"
                " only if you can name two failures that bring it together.",
            )
        return CORRECT

    def _after(
        self, check: Callable[..., Verdict], place: int, answer: Any, others: Answers
    ) -> Verdict:
        """An answer that is right only by the student's own faulty work follows from it."""
        try:
            verdict = check(place, answer, others)
        except TooEarlyError as error:
            return wrong("too early", str(error))
        basis = () if check == self._scheme else [place] if place else PLACES
        if verdict.correct and (faulty := next(self._faults(basis, others), None)):
            hint = f"It fits your earlier work, but {faulty} is not right yet. Mend that first."
            return Verdict("wrong", hint, "follows from an earlier mistake", follows=True)
        return verdict

    def _faults(self, places: Any, answers: Answers) -> Iterator[str]:
        if not self._table(answers.get("table") or {}, answers).correct:
            yield "the table"
        if not self._outcomes(answers["outcomes"], answers).correct:
            yield "the choice of outcomes"
        for n in places:
            if not self._scheme(n, answers[f"scheme_{n}"], answers).correct:
                yield f"scheme {n}"

    def _scheme(self, place: int, answer: Any, others: Answers) -> Verdict:
        if not (rows := self.rows(others)):
            raise TooEarlyError("Fill in the table first.")
        outcome = self.outcome(place, others)
        verdict = check_against(read_scheme(self.system, answer, rows), outcome, rows)
        agrees = f"As the scheme for {outcome!r}, it agrees with your table."
        return replace(verdict, hint=agrees) if verdict.correct else verdict

    def _rate(self, place: int, answers: Answers) -> float:
        self.outcome(place, answers)
        return float(self.scheme(place, answers).method_rate(self.tau))

    def _mistaken_rates(self, place: int, answers: Answers) -> list[Slip[float]]:
        scheme, failures = self.scheme(place, answers), self.system.failures
        rate = self._rate(place, answers)

        def with_rates(of: Callable[[str], float]) -> float:
            return float(logic_of(scheme).cut_sum(lambda e: of(e.name) * self.tau) / self.tau)

        return [
            Slip(
                with_rates(lambda name: failures[name].part.rate),
                "whole rate for a mode",
                "A mode has only its share of the part's rate: ω/m for each of m modes.",
            ),
            Slip(
                scheme.method_rate(1.0),
                "dropped τ",
                "It looks as if τ is missing: two branches in parallel give τ·λ₁·λ₂.",
            ),
            Slip(
                sum(failures[name].rate for name in scheme.elements),
                "series for parallel",
                "A parallel group was treated as a series: its rates multiply, with τ.",
            ),
            Slip(rate * 1e6, "scale of the rates", "The catalogue's rates are per million hours."),
        ]

    def _mtbf(self, place: int, answer: Any, others: Answers) -> Verdict:
        rate = self._rate(place, others)
        check = partial(
            checks.check_number,
            answer,
            inverse(rate),
            hint="Add the rates in series, multiply them with τ in parallel, and take T = 1/λ_C.",
            tolerance=self.settings.tolerance,
        )
        if (verdict := check()).correct:
            return verdict
        return check(
            [
                Slip(rate, "λ_C for T", "That is the rate. T is its reciprocal."),
                Slip(inverse(rate * self.tau), "flights for hours", "T is in hours, not flights."),
                *(
                    s._replace(answer=inverse(s.answer))
                    for s in self._mistaken_rates(place, others)
                ),
            ]
        )

    def _reliability(self, place: int, answer: Any, others: Answers) -> Verdict:
        rate = self._rate(place, others)

        def check(rate: float, *slips: Slip[float]) -> Verdict:
            verdict = checks.check_number(
                answer,
                1 - rate * self.tau,
                [slip._replace(answer=1 - slip.answer * self.tau) for slip in slips],
                hint="By the method, P = 1 − λ_C·τ. Type that expression, to keep its digits.",
                tolerance=self.settings.tolerance,
                probability=True,
            )
            # So near 1, a P that is rounded to its first few digits says nothing about Q.
            q = 1 - checks.read_number(answer)
            if verdict.correct and not math.isclose(
                q, rate * self.tau, rel_tol=0.05, abs_tol=3e-16
            ):
                return wrong("too few digits", "Keep two or more digits of Q = 1 − P.")
            return verdict

        if (verdict := check(rate)).correct:
            return verdict
        dropped = Slip(rate / self.tau, "dropped τ", "λ_C is per hour, so Q = λ_C·τ.")
        verdict = check(rate, dropped, *self._mistaken_rates(place, others))
        own = self._own_mtbf(place, others)
        return _following(verdict) if own and check(1 / own).correct else verdict

    def _meets(self, place: int, answer: Any, others: Answers) -> Verdict:
        said, outcome = checks.read_yes_no(answer), self.outcome(place, others)
        target = self.targets[outcome]
        alone = Study(self.system, {outcome: self.scheme(place, others)}, self.targets, self.tau)
        if said == alone.assess().meets(outcome):
            return CORRECT
        hint = f"The target for {outcome!r} is met if T is at least {number(target)} h."
        verdict, own = wrong("wrong conclusion", hint), self._own_mtbf(place, others)
        return _following(verdict) if own and said == (own >= target) else verdict

    def _own_mtbf(self, place: int, answers: Answers) -> float | None:
        """The student's T, if it is a number and wrong."""
        answer = answers.get(f"mtbf_{place}")
        with suppress(InputError):
            if not self._mtbf(place, answer, answers).correct:
                return max(checks.read_number(answer), 0.0)
        return None

    def _design(self, _place: int, answer: Any, others: Answers) -> Verdict:
        study = self.study(others)
        if not isinstance(answer, Mapping):
            raise InputError("Make the design in the panel.")
        assessment = study.assess(answer)
        if assessment.verdict == "right-sized":
            return Verdict("correct", advice(assessment))
        return wrong(assessment.verdict, advice(assessment))


def advice(assessment: Assessment) -> str:
    """The verdict on a design, with its reason."""
    if assessment.verdict == "short":
        missed = [name for name in assessment.study.schemes if not assessment.meets(name)]
        return f"Short: T misses the target for {listing(missed)}."
    if assessment.verdict == "over-built":
        return f"Over-built: both targets would still be met without {assessment.removable[0]}."
    return "Right-sized: both targets are met, and no unit or channel can go."


def _earlier(task: str, read: Callable[[], T]) -> T:
    try:
        return read()
    except InputError:
        raise TooEarlyError(f"{task} first.") from None


def _following(verdict: Verdict) -> Verdict:
    return replace(verdict, hint="It follows from your T, so mend that first.", follows=True)

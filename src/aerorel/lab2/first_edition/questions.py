"""The first edition's questions. Each is judged against the student's own earlier answers."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from aerorel.answers import first_edition as rules
from aerorel.answers.checks import Slip, check_written
from aerorel.answers.paper import Answers, Question, TooEarlyError, holding, with_points
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.base.formatting import listing, number
from aerorel.engine.blocks import logic_of
from aerorel.errors import InputError
from aerorel.lab2 import table
from aerorel.lab2.figures import Figures, Slips, following, usual_slips
from aerorel.lab2.first_edition.schemes import check_against, read_scheme
from aerorel.lab2.first_edition.study import Assessment, Study
from aerorel.lab2.outcomes import gravity, read_chosen, required, section
from aerorel.lab2.system import System
from aerorel.scheme.model import Scheme
from aerorel.settings import Settings

T = TypeVar("T")
PLACES = (1, 2)  # of the outcomes, the graver first
Check = Callable[[object, Answers], Verdict]


class _FirstFigures(Figures):
    """Judged by the first edition's rules."""

    def _check(self, answer: object, right: float, slips: Slips, hint: str, unit: str) -> Verdict:
        return rules.check_number(
            answer, right, slips, hint=hint, tolerance=self.tolerance, probability=not unit
        )

    def _p_from(self, rate: float, answer: object, slips: Slips = ()) -> Verdict:
        verdict = super()._p_from(rate, answer, slips)
        # So near 1, a P that is rounded to its first few digits says nothing about Q.
        q = 1 - rules.read_number(answer)
        if verdict.correct and not math.isclose(q, rate * self.tau, rel_tol=0.05, abs_tol=3e-16):
            return wrong("too few digits", "Keep two or more digits of Q = 1 − P.")
        return verdict


class Judge:
    def __init__(self, system: System, tau: float, settings: Settings) -> None:
        self.system, self.tau, self.settings = system, tau, settings
        self.targets = required(system.subsystem, settings)
        self._last: tuple[object, table.Rows] = {}, {}

    def questions(self) -> dict[str, Question]:
        def resting(title: str, check: Check, points: int, schemes: Sequence[int]) -> Question:
            return Question(title, partial(self._after, check, schemes), points)

        asked = {
            "aircraft": Question("Aircraft and flight", _written, 2),
            "table": Question("Failure-mode table", self._table, 6),
            "outcomes": Question("Two gravest outcomes", self._outcomes, 1),
        }
        for n in PLACES:
            asked[f"scheme_{n}"] = resting(f"Scheme {n}", partial(self._scheme, n), 4, [])
        for n in PLACES:
            for name, title, check, points in [
                ("mtbf", f"Mean time T of scheme {n}", self._mtbf, 2),
                ("reliability", f"Reliability P of scheme {n}", self._reliability, 1),
                ("meets", f"Scheme {n} against its target", self._meets, 1),
            ]:
                asked[f"{name}_{n}"] = resting(title, partial(check, n), points, [n])
        asked["design"] = resting("Design", self._design, 6, PLACES)
        asked["conclusion"] = Question("Conclusion", _written, 5)
        asked = holding(asked, ["meets_1", "meets_2"], self.settings)
        return with_points(asked, section(self.settings), ["classes", "new_scheme", "new_mtbf"])

    # What the answers stand for

    def rows(self, answers: Answers) -> table.Rows:
        answer = answers.get("table")
        return {} if answer is None else _earlier("Fill in the table", lambda: self._read(answer))

    def _read(self, answer: object) -> table.Rows:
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

    def _table(self, answer: object, _others: Answers) -> Verdict:
        if not (rows := self._read(answer)):
            return Verdict("blank")
        if clash := table.clash(rows):
            return wrong("one effect, two outcomes", clash)
        if empty := [name for name in self.system.failures if name not in rows]:
            done = f"{len(rows)} of {len(self.system.failures)} rows are filled in."
            return wrong("table incomplete", f"{done} Still empty: {table.some(empty)}.")
        return Verdict("correct", "It is complete and consistent. Your instructor judges the rest.")

    def _outcomes(self, answer: object, others: Answers) -> Verdict:
        (graver, lighter), rows = read_chosen(answer), {}
        with suppress(InputError):
            rows = dict(self.rows(others))
        if not rows:
            return wrong("too early", "Fill in the table first: the outcomes come from it.")
        for name, (_, outcome) in rows.items():
            if outcome != graver and gravity(outcome) > gravity(lighter):
                return wrong(
                    "graver outcome passed over",
                    f"Your table gives {name} the outcome {outcome!r}, which is graver than"
                    f" {lighter!r}.",
                )
        if all(outcome != graver for _, outcome in rows.values()):
            return Verdict(
                "correct",
                f"No single failure in your table has the outcome {graver!r}. Keep this choice"
                " only if you can name two failures that bring it together.",
            )
        return CORRECT

    def _after(
        self, check: Check, schemes: Sequence[int], answer: object, others: Answers
    ) -> Verdict:
        """Check an answer that rests on the table, the outcomes and some of the schemes."""
        try:
            verdict = check(answer, others)
        except TooEarlyError as error:
            return wrong("too early", str(error))
        if verdict.correct and (faulty := self._first_fault(schemes, others)):
            hint = f"It fits your earlier work, but {faulty} is not right yet. Mend that first."
            return Verdict("wrong", hint, "follows from an earlier mistake", follows=True)
        return verdict

    def _first_fault(self, schemes: Sequence[int], answers: Answers) -> str:
        if not self._table(answers.get("table") or {}, answers).correct:
            return "the table"
        if not self._outcomes(answers["outcomes"], answers).correct:
            return "the choice of outcomes"
        for n in schemes:
            if not self._scheme(n, answers[f"scheme_{n}"], answers).correct:
                return f"scheme {n}"
        return ""

    def _scheme(self, place: int, answer: object, others: Answers) -> Verdict:
        if not (rows := self.rows(others)):
            raise TooEarlyError("Fill in the table first.")
        outcome = self.outcome(place, others)
        verdict = check_against(read_scheme(self.system, answer, rows), outcome, rows)
        agrees = f"As the scheme for {outcome!r}, it agrees with your table."
        return replace(verdict, hint=agrees) if verdict.correct else verdict

    def _figures(self, place: int, answers: Answers) -> Figures:
        self.outcome(place, answers)  # a figure comes too early without its outcome
        scheme, failures, tau = self.scheme(place, answers), self.system.failures, self.tau
        rate = float(scheme.method_rate(tau))

        def mistaken_rates() -> list[Slip[float]]:
            whole = logic_of(scheme).cut_sum(lambda e: failures[e.name].part.rate * tau) / tau
            chain = sum(failures[name].rate for name in scheme.elements)
            return usual_slips(float(whole), scheme.method_rate(1.0), chain, rate)

        return _FirstFigures(rate, tau, self.settings.tolerance, mistaken_rates)

    def _mtbf(self, place: int, answer: object, others: Answers) -> Verdict:
        return self._figures(place, others).check_mtbf(answer)

    def _reliability(self, place: int, answer: object, others: Answers) -> Verdict:
        figures = self._figures(place, others)
        if (verdict := figures.check_reliability(answer)).correct:
            return verdict
        own = self._own_mtbf(place, others)
        return following(verdict) if own and figures.fits_mtbf(answer, own) else verdict

    def _meets(self, place: int, answer: object, others: Answers) -> Verdict:
        said, outcome = rules.read_yes_no(answer), self.outcome(place, others)
        target = self.targets[outcome]
        alone = Study(self.system, {outcome: self.scheme(place, others)}, self.targets, self.tau)
        if said == alone.assess().meets(outcome):
            return CORRECT
        hint = f"The target for {outcome!r} is met if T is at least {number(target)} h."
        verdict, own = wrong("wrong conclusion", hint), self._own_mtbf(place, others)
        return following(verdict) if own and said == (own >= target) else verdict

    def _own_mtbf(self, place: int, answers: Answers) -> float | None:
        """The student's T, if it is a number and wrong."""
        answer = answers.get(f"mtbf_{place}")
        with suppress(InputError):
            if not self._mtbf(place, answer, answers).correct:
                return max(rules.read_number(answer), 0.0)
        return None

    def _design(self, answer: object, others: Answers) -> Verdict:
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


def _written(text: object, _others: Answers) -> Verdict:
    return check_written(text)


def _earlier(task: str, read: Callable[[], T]) -> T:
    try:
        return read()
    except InputError:
        raise TooEarlyError(f"{task} first.") from None

"""The questions of Lab 2, and how each is judged: against the rig."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from aerorel.answers import checks
from aerorel.answers.checks import Slip
from aerorel.answers.paper import Answers, Question, TooEarlyError, holding, with_points
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.base.formatting import listing, number
from aerorel.engine.blocks import fold
from aerorel.errors import InputError
from aerorel.lab2 import predictions
from aerorel.lab2.figures import Figures, following, usual_slips
from aerorel.lab2.notation import Groups, read_boxes
from aerorel.lab2.outcomes import section
from aerorel.lab2.rig.comparison import Comparison
from aerorel.lab2.rig.sizing import Sizing
from aerorel.lab2.suppliers import rate_factor
from aerorel.scheme.model import Element, Group, Scheme, Series
from aerorel.settings import Settings

# Each scheme, and the question that asks for its T.
SCHEMES = {"scheme_1": "mtbf_1", "scheme_2": "mtbf_2", "new_scheme": "new_mtbf"}
_FOR_SINGLES, _FOR_PAIRS = 0.25, 0.5  # the most that a scheme earns while it is not right
_COPIED = ("wrong value", "the manual's rates")  # what a classmate's T would be taken for
Check = Callable[[object, Answers], Verdict]


class Examiner:
    def __init__(self, drawn: Sizing, settings: Settings) -> None:
        self.drawn, self.system, self.settings = drawn, drawn.system, settings
        self._sizings: dict[tuple[str, ...], Sizing] = {(): drawn}
        self._last_table: tuple[object, predictions.Predictions] | None = None
        self._comparisons: dict[str, tuple[object, Comparison]] = {}

    def questions(self) -> dict[str, Question]:
        system = self.system

        def question(title: str, check: Check, points: int) -> Question:
            return Question(title, partial(_unless_too_early, check), points)

        asked = {
            "aircraft": question("Aircraft and flight", _written, 2),
            "classes": question(
                "Classes of the failure conditions",
                lambda answer, _: predictions.check_classes(system, answer),
                1,
            ),
            "table": question(
                "Failure-mode table", lambda answer, _: predictions.check_table(system, answer), 4
            ),
            "scheme_1": question("Scheme 1", partial(self._scheme, "scheme_1"), 3),
            "scheme_2": question("Scheme 2", partial(self._scheme, "scheme_2"), 3),
        }
        for n in (1, 2):
            for name, title, check, points in [
                ("mtbf", f"Mean time T of scheme {n}", self._mtbf, 2),
                ("reliability", f"Reliability P of scheme {n}", self._reliability, 1),
                ("meets", f"Scheme {n} against its target", self._meets, 1),
            ]:
                on_scheme = partial(self._on_scheme, f"scheme_{n}", check)
                asked[f"{name}_{n}"] = question(title, on_scheme, points)
        new_mtbf = partial(self._on_scheme, "new_scheme", self._mtbf)
        asked |= {
            "design": question("Design", self._design, 6),
            "new_scheme": question("New scheme", partial(self._scheme, "new_scheme"), 3),
            "new_mtbf": question("Mean time T of the new scheme", new_mtbf, 1),
            "conclusion": question("Conclusion", _written, 5),
        }
        asked = holding(asked, ["meets_1", "meets_2"], self.settings)
        return with_points(asked, section(self.settings), elsewhere=["outcomes"])

    # What the answers stand for

    @cached_property
    def outcomes(self) -> list[str]:
        """The two gravest that one failure or two can bring in the system as drawn."""
        return self.drawn._survey.outcomes()[:2]

    def rows(self, answers: Answers) -> predictions.Predictions:
        """The table, which is empty if it cannot be read. Its own verdict says why."""
        answer = answers.get("table") or {}
        if self._last_table is None or self._last_table[0] != answer:
            try:
                rows = predictions.read_table(self.system, answer)
            except InputError:
                rows = predictions.read_table(self.system, {})
            self._last_table = predictions.as_answer(self.system, rows), rows
        return self._last_table[1]

    def sizing(self, design: object) -> Sizing:
        if not isinstance(design, Mapping) or not isinstance(design.get("changes"), list):
            raise InputError("Make the design in its panel, or with lab.redesign().")
        system = self.system.redesigned(design["changes"])
        if system.design not in self._sizings:
            self._sizings[system.design] = replace(self.drawn, system=system)
        return self._sizings[system.design]

    def subject(self, name: str, answers: Answers) -> tuple[Sizing, str]:
        """The design and the outcome that a scheme is for."""
        if name != "new_scheme":
            return self.drawn, self.outcomes[list(SCHEMES).index(name)]
        with suppress(InputError):
            if (sizing := self.sizing(answers.get("design"))).verdict == "right-sized":
                return sizing, self.new_outcome(sizing)
        raise TooEarlyError("Make a right-sized design first.")

    def new_outcome(self, sizing: Sizing) -> str:
        """The gravest outcome that has other pairs than before, or failing that the gravest."""
        before, after = self.drawn._survey, sizing._survey
        outcomes = after.outcomes() or self.outcomes
        changed = [o for o in outcomes if after.cut_sets(o).pairs() - before.cut_sets(o).pairs()]
        return (changed or outcomes)[0]

    def boxes(self, name: str, answers: Answers) -> tuple[Scheme, Groups]:
        system = self.subject(name, answers)[0].system
        return read_boxes(system, answers.get(name), predictions.groups(system, self.rows(answers)))

    def _comparison(self, name: str, answers: Answers) -> Comparison:
        """Several questions rest on one scheme, so the last comparison of each is kept."""
        sizing, outcome = self.subject(name, answers)
        key = sizing, self.rows(answers), answers.get(name)
        if name not in self._comparisons or self._comparisons[name][0] != key:
            comparison = Comparison(sizing.system, outcome, *self.boxes(name, answers))
            self._comparisons[name] = key, comparison
        return self._comparisons[name][1]

    # The checks

    def _scheme(self, name: str, _answer: object, answers: Answers) -> Verdict:
        comparison, (sizing, outcome) = self._comparison(name, answers), self.subject(name, answers)
        if comparison.agrees:
            hint = f"For {outcome}, it agrees with the rig on every single and double failure."
            return Verdict("correct", hint)
        failures = sizing.system.failures
        case, fails = max(
            comparison.differences(),
            key=lambda found: (-len(found[0]), np.prod([failures[mode].rate for mode in found[0]])),
        )
        slip = ("false " if fails else "missing ") + ("pair" if case[1:] else "single failure")
        hint = "It differs from the rig. Fill in the whole table first, and you will see where."
        if all(row.condition for row in self.rows(answers).values()):
            hint = _case_to_try(comparison, case, fails, outcome)
            if not predictions.check_table(self.system, answers.get("table") or {}).correct:
                hint += " Your table differs from the rig too, and its letters bring that in."
        return Verdict("wrong", hint, slip, credit=_credit(comparison))

    def _on_scheme(
        self,
        name: str,
        check: Callable[[str, object, Answers], Verdict],
        answer: object,
        answers: Answers,
    ) -> Verdict:
        """A figure counts once its scheme has been checked, and in part if that is nearly right."""
        self.subject(name, answers)
        try:
            comparison = self._comparison(name, answers)
        except InputError:
            raise TooEarlyError("Build the scheme first.") from None
        if not comparison.agrees and _credit(comparison) < _FOR_SINGLES:
            raise TooEarlyError("The scheme differs from the rig. Mend it before you calculate.")
        verdict = check(name, answer, answers)
        if verdict.correct and not comparison.agrees:
            hint = "It fits your scheme, but the scheme's pairs are not right yet. Mend them first."
            return Verdict("wrong", hint, "follows from an earlier mistake", follows=True)
        return verdict

    def _figures(self, name: str, answers: Answers) -> list[Figures]:
        """Those of the student's scheme, and the rig's if the scheme is right.

        The two differ if the scheme leaves out the graver failures, as it may.
        """
        comparison, (sizing, outcome) = self._comparison(name, answers), self.subject(name, answers)
        cut_sets, rates, tau = comparison.cut_sets, sizing._rates, sizing.tau
        rate = cut_sets.method_rate(rates, tau)

        def mistaken_rates() -> list[Slip[float]]:
            circuit, supplier = self.system._circuit, self.system.supplier
            parts = [circuit.parts[mode.partition(".")[0]] for mode in circuit.modes]
            whole = cut_sets.method_rate(rates * [len(part.type.modes) for part in parts], tau)
            manual = cut_sets.method_rate(rates / [rate_factor(supplier, p) for p in parts], tau)
            chain = float(rates[np.unique(np.concatenate(cut_sets))].sum())
            hint = "Those are the catalogue's rates. Take your supplier's, from the parts list."
            slips = usual_slips(whole, cut_sets.method_rate(rates, 1), chain, rate)
            twice = _box_by_box(*self.boxes(name, answers), sizing)
            advice = "Some failure or pair is in two places of your scheme. Count it only once."
            return [
                *slips,
                Slip(manual, "the manual's rates", hint),
                Slip(twice, "counted twice", advice),
            ]

        own = Figures(rate, tau, self.settings.tolerance, mistaken_rates)
        return [own, replace(own, rate=sizing.method_rate(outcome))] if comparison.agrees else [own]

    def _mtbf(self, name: str, answer: object, answers: Answers) -> Verdict:
        return _best([figures.check_mtbf(answer) for figures in self._figures(name, answers)])

    def _reliability(self, name: str, answer: object, answers: Answers) -> Verdict:
        possible = self._figures(name, answers)
        verdict = _best([figures.check_reliability(answer) for figures in possible])
        if not verdict.correct:
            with suppress(InputError):
                own = possible[0].read_mtbf(answers.get(SCHEMES[name]))
                if own > 0 and possible[0].fits_mtbf(answer, own):
                    verdict = replace(following(verdict), follows=False)
                    return replace(verdict, follows=not self._own_mtbf(name, answers)[1])
        return verdict

    def _meets(self, name: str, answer: object, answers: Answers) -> Verdict:
        said, outcome = checks.read_yes_no(answer), self.subject(name, answers)[1]
        target, (own, right) = self.drawn.targets[outcome], self._own_mtbf(name, answers)
        hint = f"The target for {outcome} is met if T is at least {number(target)} h."
        verdict = wrong("wrong conclusion", hint)
        if not right:
            return following(verdict) if said == (own >= target) else verdict
        # T as it was typed may be rounded to the other side of the target.
        rates = [f.rate for f in self._figures(name, answers) if f.check_mtbf(own).correct]
        return CORRECT if any(said == (rate * target <= 1 + 1e-12) for rate in rates) else verdict

    def _own_mtbf(self, name: str, answers: Answers) -> tuple[float, bool]:
        """The student's T, and whether it is right. A wrong one must be a slip of their own."""
        answer = answers.get(SCHEMES[name])
        with suppress(InputError):
            verdict = self._mtbf(name, answer, answers)
            own = self._figures(name, answers)[0].read_mtbf(answer)
            if verdict.slip not in _COPIED and own > 0:
                return own, verdict.correct
        raise TooEarlyError("It counts once this scheme's T is right.")

    def _design(self, answer: object, _answers: Answers) -> Verdict:
        sizing = self.sizing(answer)
        if sizing.verdict == "right-sized":
            return Verdict("correct", advice(sizing))
        return wrong(sizing.verdict, advice(sizing))


def advice(sizing: Sizing) -> str:
    """The verdict on a design. Which change is spare is for the student to find."""
    if sizing.verdict == "short":
        return f"The design is short: T misses the target for {listing(sizing.missed)}."
    if sizing.verdict == "over-built":
        return "The design is over-built: it could lose some hardware and still meet every target."
    return "The design is right-sized: every target is met, and no hardware can go."


def _case_to_try(comparison: Comparison, case: Sequence[str], fails: bool, outcome: str) -> str:
    sentences = [f"Try {case[0]} alone on the rig."]
    if case[1:]:
        found, true = comparison.pairs_found
        sentences = [
            f"The single failures are right, and you have {found} of the {true} pairs.",
            f"Try {case[0]} with {case[1]} on the rig.",
        ]
    if fails:
        return " ".join([*sentences, f"Your scheme gives {outcome} there, and the rig does not."])
    return " ".join([*sentences, f"The rig gives {outcome} there, and your scheme misses it."])


def _credit(comparison: Comparison) -> float:
    """Right single failures earn a little, and the pairs more. With wrong singles, nothing does."""
    if not comparison.singles_agree:
        return 0.0
    if not comparison.has_singles:
        return round((_FOR_SINGLES + _FOR_PAIRS) * comparison.share_of_pairs, 2)
    return round(_FOR_SINGLES + _FOR_PAIRS * comparison.share_of_pairs, 2)


def _box_by_box(written: Scheme, meanings: Groups, sizing: Sizing) -> float:
    """λ_C by the two rules alone, which counts twice whatever is in two boxes."""

    def box(element: Element) -> float:
        return sum(sizing.system.failures[mode].rate for mode in meanings[element.name])

    def group(group: Group, rates: Sequence[float]) -> float:
        if isinstance(group, Series):
            return sum(rates)
        return math.prod(rate * sizing.tau for rate in rates) / sizing.tau

    return fold(written, box, group)


def _best(verdicts: list[Verdict]) -> Verdict:
    return next((verdict for verdict in verdicts if verdict.correct), verdicts[0])


def _written(text: object, _answers: Answers) -> Verdict:
    return checks.check_written(text)


def _unless_too_early(check: Check, answer: object, answers: Answers) -> Verdict:
    try:
        return check(answer, answers)
    except TooEarlyError as error:
        return wrong("too early", str(error))

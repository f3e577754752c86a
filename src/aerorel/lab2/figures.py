"""Checking a scheme's T and P as worked out by hand, and recognising the usual slips."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from aerorel.answers import checks
from aerorel.answers.checks import Slip, inverse
from aerorel.answers.verdict import Verdict

Slips = Sequence[Slip[float]]


def usual_slips(whole_rates: float, no_tau: float, chain: float, rate: float) -> list[Slip[float]]:
    """Each argument is the λ_C that one mistake gives, and the last is the right one."""
    return [
        Slip(
            whole_rates,
            "whole rate for a mode",
            "A mode has only its share of the part's rate: ω/m for each of m modes.",
        ),
        Slip(
            no_tau,
            "dropped τ",
            "It looks as if τ is missing: two branches in parallel give τ·λ₁·λ₂.",
        ),
        Slip(
            chain,
            "series for parallel",
            "A parallel group was treated as a series: its rates multiply, with τ.",
        ),
        Slip(rate * 1e6, "scale of the rates", "The catalogue's rates are per million hours."),
    ]


@dataclass(frozen=True)
class Figures:
    rate: float  # λ_C
    tau: float
    tolerance: float
    mistaken_rates: Callable[[], Slips]

    def read_mtbf(self, answer: object) -> float:
        return checks.read_number(answer, "h", near=inverse(self.rate))

    def check_mtbf(self, answer: object) -> Verdict:
        # First without the slips, which are slow.
        if (verdict := self._t_from(answer, ())).correct:
            return verdict
        slips = [
            Slip(self.rate, "λ_C for T", "That is the rate. T is its reciprocal."),
            Slip(inverse(self.rate * self.tau), "flights for hours", "T is in hours, not flights."),
        ]
        slips += [slip._replace(answer=inverse(slip.answer)) for slip in self.mistaken_rates()]
        return self._t_from(answer, slips)

    def check_reliability(self, answer: object) -> Verdict:
        if (verdict := self._p_from(self.rate, answer)).correct:
            return verdict
        dropped = Slip(self.rate / self.tau, "dropped τ", "λ_C is per hour, so Q = λ_C·τ.")
        return self._p_from(self.rate, answer, [dropped, *self.mistaken_rates()])

    def fits_mtbf(self, reliability: object, mtbf: float) -> bool:
        return self._p_from(1 / mtbf, reliability).correct

    def _t_from(self, answer: object, slips: Slips) -> Verdict:
        hint = "Add the rates in series, multiply them with τ in parallel, and take T = 1/λ_C."
        return self._check(answer, inverse(self.rate), slips, hint, unit="h")

    def _p_from(self, rate: float, answer: object, slips: Slips = ()) -> Verdict:
        """Whether the answer is P for this λ_C. The slips are mistaken values of λ_C."""
        slips = [slip._replace(answer=1 - slip.answer * self.tau) for slip in slips]
        hint = "By the method, P = 1 − λ_C·τ. Type that expression, to keep its digits."
        return self._check(answer, 1 - rate * self.tau, slips, hint, unit="")

    def _check(self, answer: object, right: float, slips: Slips, hint: str, unit: str) -> Verdict:
        """A T is in hours, and a P has no unit."""
        check = partial(checks.check_number, hint=hint, tolerance=self.tolerance)
        return check(answer, right, slips, probability=not unit, unit=unit)


def following(verdict: Verdict) -> Verdict:
    return replace(verdict, hint="It follows from your T, so mend that first.", follows=True)

"""Judging one answer of each kind. An answer arrives as plain data, and is never run."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from aerorel.answers import closeness
from aerorel.answers.formulas import Formula, Function, agree, sample_points
from aerorel.answers.reading.algebra import read_formula as read_formula
from aerorel.answers.reading.numbers import CommaError, UnitError
from aerorel.answers.reading.numbers import read_number as read_number
from aerorel.answers.reading.schemes import namings
from aerorel.answers.reading.schemes import read_scheme as read_scheme
from aerorel.answers.reading.words import read_letters as read_letters
from aerorel.answers.reading.words import read_yes_no as read_yes_no
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.base.formatting import listing, natural
from aerorel.engine.blocks import turns
from aerorel.errors import InputError, suggestion
from aerorel.scheme.model import Scheme

T = TypeVar("T")


class Slip(NamedTuple, Generic[T]):
    """A usual mistake, and the answer that it leads to."""

    answer: T
    name: str
    hint: str


def inverse(value: float) -> float:
    """T from λ_C, or λ_C from T."""
    return 1 / value if value else math.inf


def check_number(
    answer: Any,
    right: float,
    slips: Iterable[Slip[float]] = (),
    *,
    hint: str,
    tolerance: float,
    probability: bool = False,
    unit: str = "",
) -> Verdict:
    given = read_number(answer, unit, near=right)
    if closeness.passes(given, right, tolerance, probability):
        return CORRECT
    return diagnose(given, right, slips, hint, probability)


def diagnose(
    given: float, right: float, slips: Iterable[Slip[float]], hint: str, probability: bool
) -> Verdict:
    """Why a number is wrong. With no likely cause, the verdict has the question's own hint."""
    known = [
        slip
        for slip in [*slips, *common_slips(right, probability), *_powers_of_ten(right, probability)]
        if not math.isnan(slip.answer) and slip.answer != right
    ]
    values = [slip.answer for slip in known]
    fitting = [
        slip for slip in known if closeness.explains(slip.answer, given, values, probability)
    ]
    # Of two slips with one value, the earlier is the more telling.
    exact = [slip for slip in fitting if math.isclose(slip.answer, given, rel_tol=1e-14)]
    if not exact and closeness.has_too_few_digits(given, right, probability):
        if probability and right > 0.9:
            return wrong("Q rounded away", "So near 1, keep more digits: enough to show Q = 1 − P.")
        return wrong(
            "too few digits", "Keep at least three significant digits, and round only at the end."
        )
    if fitting:
        nearest = (
            exact[0] if exact else min(fitting, key=lambda s: float(f"{abs(given - s.answer):.4g}"))
        )
        return wrong(nearest.name, nearest.hint)
    if probability and not 0 <= given <= 1:
        return wrong("not a probability", "A probability lies between 0 and 1.")
    return wrong("wrong value", hint)


def common_slips(right: float, probability: bool) -> list[Slip[float]]:
    if not probability:
        return []
    return [
        Slip(1 - right, "Q for P", "That is the opposite event's probability: P = 1 − Q."),
        Slip(100 * right, "per cent", "Give a probability as a fraction of 1, not in per cent."),
    ]


def _powers_of_ten(right: float, probability: bool) -> list[Slip[float]]:
    factors = [10.0**power for power in range(-9, 10) if power]
    hint = "The digits are right, but the power of ten is not."
    slips = [Slip(right * factor, "power of ten", hint) for factor in factors]
    if probability and right > 0.5:
        hint = "The digits of Q = 1 − P are right, but its power of ten is not."
        slips += [Slip(1 - (1 - right) * factor, "power of ten", hint) for factor in factors]
    return slips


def check_formula(
    answer: Any,
    right: Function,
    symbols: Sequence[str],
    slips: Iterable[Slip[Function]] = (),
    *,
    hint: str,
    read: Callable[[Any, Sequence[str]], Formula] = read_formula,
) -> Verdict:
    formula, points = read(answer, symbols), sample_points(symbols)
    given = [formula(point) for point in points]
    if agree(given, map(right, points)):
        return CORRECT
    for slip in slips:
        if agree(given, map(slip.answer, points)):
            return wrong(slip.name, slip.hint)
    if not formula.symbols:
        return wrong(
            "numbers for symbols", "Write the equation in symbols. The numbers come later."
        )
    start = points[0]
    needed = [s for s in symbols if not agree([right({**start, s: 0.1})], [right(start)])]
    if missing := [symbol.replace("_", "") for symbol in needed if symbol not in formula.symbols]:
        slip_name = "dropped τ" if missing == ["τ"] else "missing symbol"
        return wrong(
            slip_name, f"The result depends on {listing(missing)}, and your equation does not."
        )
    return wrong("wrong equation", hint)


def check_scheme(answer: Any, right: Scheme) -> Verdict:
    given = read_scheme(answer, right.elements)
    verdicts = [compare_schemes(scheme, right) for scheme in namings(given, right.elements)]
    return CORRECT if any(verdicts) else verdicts[0]


def compare_schemes(given: Scheme, right: Scheme) -> Verdict:
    names = sorted(right.elements, key=natural)
    for name in given.elements:
        if name not in names:
            known = suggestion(name, names) or f" The names are {listing(names)}."
            return wrong("unknown element", f"There is no element {name!r} here.{known}")
    if missing := sorted(right.elements.keys() - given.elements.keys(), key=natural):
        return wrong("missing element", f"Your scheme leaves out {listing(missing)}.")
    failed = given.counterexample(right)
    if failed is None:
        if turns(given).keys() == turns(right).keys():
            return CORRECT
        return wrong(
            "standby or parallel", "Which units run all the time, and which wait in standby?"
        )
    case = f"Fail {listing(sorted(failed, key=natural))} and nothing else."
    if given.survives(failed):
        return wrong(
            "parallel for series", f"{case} Your scheme still works, but the system does not."
        )
    return wrong("series for parallel", f"{case} Your scheme stops, but the system still works.")


def check_written(answer: Any) -> Verdict:
    if not isinstance(answer, str):
        raise InputError("Write your answer as text between the quotes.")
    return Verdict("recorded")


def guarded(check: Callable[[], Verdict]) -> Verdict:
    """An answer that cannot be read gets a verdict with the reason, not an error."""
    try:
        return check()
    except UnitError as error:
        return wrong("wrong unit", str(error))
    except InputError as error:
        slip = "decimal comma" if isinstance(error, CommaError) else "unreadable"
        return Verdict("unreadable", str(error), slip)

"""What the labs' first editions accept, where the present rules differ. It never changes."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from aerorel import limits
from aerorel.answers import checks
from aerorel.answers.checks import Slip
from aerorel.answers.checks import check_written as check_written
from aerorel.answers.formulas import Formula
from aerorel.answers.reading.numbers import CommaError
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.base.numerals import read_decimal
from aerorel.errors import InputError, latinised
from aerorel.scheme.model import Scheme
from aerorel.scheme.notation import parse


def read_number(answer: Any) -> float:
    if isinstance(answer, list) and len(answer) == 2 and type(answer[0]) is int:
        raise CommaError
    if isinstance(answer, str) and answer.strip().lower() in ("inf", "infinity", "∞"):
        return math.inf
    value = read_decimal(answer) if isinstance(answer, str) else answer
    if value is None or isinstance(value, bool | list | dict) or not abs(value) < 1e300:
        raise InputError("Give one number, with no unit, such as 0.25 or 2.5e-4.")
    return float(value)


def rounds_to(given: float, right: float) -> bool:
    """Whether `given` is `right` rounded to three or more significant digits."""
    if not 1e-290 < abs(right) < math.inf:
        return given == right
    leading = math.floor(math.log10(abs(right)))
    units = (10.0 ** (leading - digits + 1) for digits in range(3, 16))
    return any(
        abs(given - right) <= unit * 0.500001 and abs(given / unit - round(given / unit)) < 1e-6
        for unit in units
        if abs(given / unit) < 1e16
    )


def matches(given: float, right: float, tolerance: float, *, probability: bool = False) -> bool:
    """Within ordinary rounding. A probability must carry its complement too, so 1 never passes."""
    if probability and not math.isclose(1 - given, 1 - right, rel_tol=0.2, abs_tol=3e-16):
        return False
    near = math.isclose(given, right, rel_tol=tolerance)
    if probability:  # the absolute term is the last bit of a float near 1
        near = near and math.isclose(1 - given, 1 - right, rel_tol=2 * tolerance, abs_tol=3e-16)
    return near or rounds_to(given, right)


def check_number(
    answer: Any,
    right: float,
    slips: Iterable[Slip[float]],
    *,
    hint: str,
    tolerance: float,
    probability: bool,
) -> Verdict:
    given = read_number(answer)
    accepted = CORRECT
    if isinstance(answer, str) and "," in answer:
        accepted = Verdict("correct", "In Python, write decimals with a point, not a comma.")
    if rounds_to(given, right) and matches(given, right, tolerance, probability=probability):
        return accepted
    fitting = [
        slip
        for slip in [*slips, *checks.common_slips(right, probability)]
        if matches(given, slip.answer, tolerance, probability=probability and slip.answer < 1)
        and not math.isclose(slip.answer, right, rel_tol=1e-9)
    ]
    nearest = min(fitting, key=lambda slip: abs(given - slip.answer), default=None)
    # A slip may lie within the tolerance. It counts if given in more digits than chance explains.
    plainly_slipped = (
        nearest and rounds_to(given, nearest.answer) and float(f"{given:.3g}") != given
    )
    if matches(given, right, tolerance, probability=probability) and not plainly_slipped:
        return accepted
    if nearest:
        return wrong(nearest.name, nearest.hint)
    return checks.diagnose(given, right, (), hint, probability)


def read_formula(answer: Any, symbols: Sequence[str]) -> Formula:
    if not isinstance(answer, str):
        raise InputError('Write the equation in symbols and in quotes, such as "λ1 + τ*λ2*λ3".')
    return Formula(answer, symbols)


check_formula = partial(checks.check_formula, read=read_formula)


def read_scheme(answer: Any) -> Scheme:
    if not isinstance(answer, str):
        # Without quotes, Python takes 1 & 2 for arithmetic on bits.
        raise InputError('Put the scheme in quotes, such as "1 & (2 | 3)".')
    limits.check(len(answer), limits.FORMULA_CHARACTERS, "characters in an answer")
    return parse(answer)


def check_scheme(answer: Any, right: Scheme) -> Verdict:
    return checks.compare_schemes(read_scheme(answer), right)


def read_yes_no(answer: Any) -> bool:
    word = str(answer).strip(" .!").lower()
    if word not in ("true", "yes", "да", "false", "no", "нет"):
        raise InputError('Answer "yes" or "no".')
    return word in ("true", "yes", "да")


def read_letters(answer: Any) -> str:
    """One choice or several, as sorted letters: "b", "a, c" and ["c", "a"] are all fine."""
    text = " ".join(map(str, answer)) if isinstance(answer, list) else str(answer)
    text = re.sub(r"\band\b|[\s,;.()]", "", latinised(text.lower()))
    if not re.fullmatch("[a-h]{1,8}", text):
        raise InputError('Give the letter of your choice in quotes, such as "a".')
    return "".join(sorted(set(text)))

"""How near a number must be to pass, and when a usual mistake explains one that does not."""

import math
from collections.abc import Sequence

# How far rounding a P may move its Q: to three digits, and to more. Two digits of Q always do.
_Q_IN_THREE_DIGITS, _Q_IN_MORE = 0.1, 0.05
# How often a value typed at random may be taken for a slip: rounded from it, or only near it.
_CHANCE_IF_ROUNDED, _CHANCE_IF_NEAR = 0.03, 0.01


def passes(given: float, right: float, tolerance: float, probability: bool) -> bool:
    """The distance from the truth alone decides, so a nearer answer never does worse."""
    if not math.isfinite(right):
        return given == right
    allowed = tolerance * abs(right)
    if probability:
        allowed = min(allowed, 2 * tolerance * abs(1 - right))
    allowed = max([allowed, *(abs(value - right) for value in _roundings(right, probability))])
    return abs(given - right) <= allowed + 3 * math.ulp(right)


def has_too_few_digits(given: float, right: float, probability: bool) -> bool:
    """Whether `given` is `right`, rounded or cut off too soon."""
    if not math.isclose(given, right, rel_tol=0.05) or not math.isfinite(right):
        return False
    mantissa, power = f"{right:.14e}".split("e")
    digits = range(1, 15 if probability else 4)
    cut = [float(f"{mantissa[: count + 1 + (right < 0)]}e{power}") for count in digits]
    if probability and not math.isclose(1 - given, 1 - right, rel_tol=0.1):
        cut = []  # any guess of 0.99 is the start of 0.998
    return given in cut or given in [_rounded(right, count) for count in digits]


def explains(slip: float, given: float, rivals: Sequence[float], probability: bool) -> bool:
    """Whether `given` is nearer to a slip's value than chance would bring it to any of `rivals`.

    The more slips lie about, the likelier a stray value is to land by one, and the closer it must.
    """
    if given == slip or not math.isfinite(given):
        return given == slip
    size = min(abs(given), abs(1 - given)) if probability else abs(given)
    reach = size / 2
    crowd = len({_rounded(rival, 12) for rival in rivals if abs(rival - given) <= reach})
    could_be_a_guess = given == _rounded(given, 2) or math.isclose(size, _rounded(size, 1))
    is_rounded = not could_be_a_guess and given in _roundings(slip, probability)
    chance = _CHANCE_IF_ROUNDED if is_rounded else _CHANCE_IF_NEAR
    return max(crowd, 1) * abs(given - slip) <= chance * reach


def _roundings(value: float, probability: bool) -> list[float]:
    """To three significant digits or more. A probability must keep its Q, so it is never 1."""
    q = abs(1 - value) if probability else math.inf
    rounded = [(_rounded(value, 3), _Q_IN_THREE_DIGITS)]
    rounded += [(_rounded(value, digits), _Q_IN_MORE) for digits in range(4, 17)]
    return [other for other, share in rounded if abs(other - value) <= share * q]


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")

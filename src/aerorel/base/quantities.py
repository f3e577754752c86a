"""Checks on the numbers that users pass in, and the form of those that they get back."""

import math
from numbers import Real
from typing import Any, SupportsFloat, TypeAlias, TypeVar, overload

import numpy as np

from aerorel.errors import InputError

Array: TypeAlias = np.ndarray[Any, np.dtype[np.float64]]
# One number in gives one number out, and an array gives an array.
FloatOrArray = TypeVar("FloatOrArray", float, Array)


def non_negative(value: object, what: str) -> float:
    """A finite number, zero or more. `what` opens the message: "The rate of K"."""
    if type(value) is not float:
        if isinstance(value, str | bool | np.bool_) or not isinstance(value, Real | SupportsFloat):
            raise InputError(f"{what} must be a number, not {value!r}.")
        try:
            value = float(value)
        except (TypeError, OverflowError):
            raise InputError(f"{what} must be one finite number.") from None
    if not 0 <= value < math.inf:
        fault = "negative" if value < 0 else "infinite"
        if math.isnan(value):
            fault = "not a number"
        raise InputError(f"{what} is {fault} ({value:g}): it must be finite, zero or more.")
    return value + 0.0  # turns −0 into 0


def positive(value: object, what: str) -> float:
    """A finite number above zero."""
    if not (number := non_negative(value, what)):
        raise InputError(f"{what} must be above zero.")
    return number


def fraction(value: object, what: str) -> float:
    """A number from 0 to 1."""
    if (number := non_negative(value, what)) > 1:
        raise InputError(f"{what} is {number:g}: it must lie between 0 and 1.")
    return number


def whole(value: object, what: str, least: int = 1) -> int:
    """A whole number, `least` or more."""
    number = non_negative(value, what)
    if number != int(number) or number < least:
        raise InputError(f"{what} is {number:g}: it must be a whole number, {least} or more.")
    return int(number)


def one_flight(tau: object) -> float:
    """A flight time where an array of them will not do."""
    return non_negative(tau, "The flight time τ (tau)")


@overload
def hours(tau: FloatOrArray, what: str = ...) -> FloatOrArray: ...
@overload
def hours(tau: object, what: str = ...) -> Any: ...
def hours(tau: object, what: str = "The flight time τ (tau)") -> Any:
    """A time as a float, or times as an array of floats."""
    if isinstance(tau, float | int | str) or tau is None:
        return non_negative(tau, what)
    try:
        times = np.asarray(tau)
        if times.dtype.kind not in "fiuO":
            raise TypeError
        times = times.astype(float, copy=False)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be a number or an array of numbers.") from None
    for extreme in (times.min(initial=0), times.max(initial=0)):
        non_negative(extreme, what)
    return times if times.ndim else float(times)


def like(times: FloatOrArray, figure: Any) -> FloatOrArray:
    """The figure as a float for one time, and as an array of the same shape for many."""
    if isinstance(times, float):
        return float(figure)
    return figure if np.shape(figure) == times.shape else np.full(times.shape, figure)


def ratio(top: Any, bottom: FloatOrArray) -> FloatOrArray:
    """top/bottom, which is infinite where bottom is zero."""
    if isinstance(bottom, float):
        return float(top) / bottom if bottom else math.inf
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return like(bottom, np.where(bottom == 0, np.inf, np.divide(top, bottom)))

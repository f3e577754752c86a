"""A unit that is cleared for each flight by a built-in test, which may miss a failure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar, cast

import numpy as np

from aerorel.base.quantities import FloatOrArray, fraction, non_negative


@dataclass(frozen=True)
class BuiltInTest:
    """The law of a unit that is tested before each flight, by a test that may miss a failure.

    In steady service the unit is failed at the end of a flight of length t with probability
    q = (1 − e^(−λt)) / (1 − β·e^(−λt)). That counts the failures carried over from earlier flights,
    so q(t) is a figure for a flight, and not the distribution of one life. Give it as the `law` of
    an `Element` or a `BasicEvent`.

    Args:
        rate: The unit's constant failure rate λ, per hour.
        beta: The probability β that the test passes a failed unit.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety import BuiltInTest
        >>> receiver = Element("VOR", law=BuiltInTest(rate=1e-4, beta=0.5))
        >>> round(receiver.unreliability(tau=2), 6)  # nearly λτ/(1 − β)
        0.0004
    """

    rate: float
    beta: float
    per_flight: ClassVar[bool] = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "rate", non_negative(self.rate, "The rate of a tested unit"))
        object.__setattr__(self, "beta", missed_share(self.beta))

    def sf(self, t: FloatOrArray, /) -> FloatOrArray:
        """The probability P that the unit works throughout a flight.

        Args:
            t: The flight time in hours: a number, or an array of them.

        Returns:
            P = 1 − q for each t.

        Example:
            >>> from aerorel.safety import BuiltInTest
            >>> print(f"{BuiltInTest(rate=0.5, beta=0).sf(2):.4f}")  # a perfect test: exp(−λt)
            0.3679
        """
        return self._pair(t)[0]

    def cdf(self, t: FloatOrArray, /) -> FloatOrArray:
        """The probability q that the unit is failed when a flight ends.

        Args:
            t: The flight time in hours: a number, or an array of them.

        Returns:
            q for each t.

        Example:
            >>> from aerorel.safety import BuiltInTest
            >>> print(f"{BuiltInTest(rate=1e-6, beta=0.9).cdf(2):.1e}")  # ten times λt
            2.0e-05
        """
        return self._pair(t)[1]

    def ppf(self, q: FloatOrArray, /) -> FloatOrArray:
        """The length of flight that gives a certain probability: the inverse of `cdf`.

        Args:
            q: The probability: a number, or an array of them.

        Returns:
            The flight time in hours, for each q.

        Example:
            >>> from aerorel.safety import BuiltInTest
            >>> print(f"{BuiltInTest(rate=1e-6, beta=0.9).ppf(2e-5):.2f}")
            2.00
        """
        chance = np.asarray(q, dtype=float)
        length: Any = np.full(chance.shape, 0.0 if self.rate else np.inf)[()]
        if self.rate and self.beta < 1:
            with np.errstate(divide="ignore", over="ignore"):
                length = np.log1p((1 - self.beta) * chance / (1 - chance)) / self.rate
        return cast(FloatOrArray, length)

    def _pair(self, t: FloatOrArray) -> tuple[FloatOrArray, FloatOrArray]:
        exponent: Any = -self.rate * np.asarray(t, dtype=float)
        if self.beta == 1:  # no failure is ever found, so a unit that can fail has long since
            q: Any = np.full(np.shape(t), float(self.rate > 0))[()]
            return 1 - q, q
        # 1 − βe = (1 − e) + (1 − β)e: two terms that cannot cancel.
        failed, sound = -np.expm1(exponent), (1 - self.beta) * np.exp(exponent)
        return sound / (failed + sound), failed / (failed + sound)


def missed_share(beta: object) -> float:
    return fraction(beta, "The probability β (beta) that the test misses a failure")

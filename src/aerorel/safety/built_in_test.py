"""A unit that is cleared for each flight by a built-in test, which may miss a failure."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from aerorel.base.quantities import fraction, non_negative


@dataclass(frozen=True)
class BuiltInTest:
    """The law of a unit of constant `rate` whose test passes a failed unit with probability `beta`.

    In steady service it is failed at the end of a flight of length t with probability
    q = (1 − e^(−λt)) / (1 − β·e^(−λt)). That counts the failures carried over from earlier flights,
    so q(t) is a figure for a flight, and not the distribution of one life.
    """

    rate: float
    beta: float
    per_flight: ClassVar[bool] = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "rate", non_negative(self.rate, "The rate of a tested unit"))
        object.__setattr__(self, "beta", missed_share(self.beta))

    def sf(self, t: Any, /) -> Any:
        """P: the probability that the unit works throughout a flight of length t."""
        return self._pair(t)[0]

    def cdf(self, t: Any, /) -> Any:
        """Q: the probability that it is failed when such a flight ends."""
        return self._pair(t)[1]

    def ppf(self, q: Any, /) -> Any:
        """The length of flight for which that probability is q."""
        q = np.asarray(q, dtype=float)
        if not self.rate or self.beta == 1:
            return np.full(q.shape, 0.0 if self.rate else np.inf)[()]
        with np.errstate(divide="ignore", over="ignore"):
            return np.log1p((1 - self.beta) * q / (1 - q)) / self.rate

    def _pair(self, t: Any) -> tuple[Any, Any]:
        t = np.asarray(t, dtype=float)
        if self.beta == 1:  # the formula is 0/0 at λt = 0; a unit that can fail has, long ago
            q = np.full(t.shape, float(self.rate > 0))[()]
            return 1 - q, q
        # 1 − βe = (1 − e) + (1 − β)e: two terms that cannot cancel.
        failed, sound = -np.expm1(-self.rate * t), (1 - self.beta) * np.exp(-self.rate * t)
        return sound / (failed + sound), failed / (failed + sound)


def missed_share(beta: object) -> float:
    return fraction(beta, "The probability β (beta) that the test misses a failure")

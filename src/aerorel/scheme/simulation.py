"""Monte Carlo: draw lifetimes, and see when the system stops. No formula is involved."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from aerorel import limits
from aerorel.base.formatting import number
from aerorel.base.quantities import one_flight, whole
from aerorel.engine.blocks import boxes, fold
from aerorel.scheme.laws import life_law

if TYPE_CHECKING:
    from aerorel.scheme.model import Group, Scheme

_LIVES_AT_ONCE = 4_000_000


@dataclass(frozen=True, repr=False)
class Simulation:
    """The outcome of many simulated flights, as `Scheme.simulate` gives it.

    Attributes:
        flights: How many were flown, each with everything new.
        failures: In how many of them the system failed.
        mtbf: The hours flown for each failure.
        mttf: The mean life in hours, had each flight gone on until the system failed.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> run = pair.simulate(tau=2)
        >>> low, high = run.interval
        >>> low < run.unreliability < high
        True
    """

    flights: int
    failures: int
    mtbf: float
    mttf: float

    @property
    def unreliability(self) -> float:
        """The share of the flights that failed."""
        return self.failures / self.flights

    @property
    def reliability(self) -> float:
        """The share of the flights that did not."""
        return 1 - self.unreliability

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95 % confidence interval for Q, which holds up when failures are few."""
        z, n, k = 1.959964, self.flights, self.failures
        middle, spread = k + z * z / 2, z * math.sqrt(k * (n - k) / n + z * z / 4)
        low, high = ((middle + sign * spread) / (n + z * z) for sign in (-1, 1))
        return low if k else 0.0, high if k < n else 1.0

    def __repr__(self) -> str:
        low, high = (number(bound, 3) for bound in self.interval)
        return (
            f"{number(self.failures, 15)} of {number(self.flights, 15)} flights failed:"
            f" Q ≈ {number(self.unreliability, 3)} (95 % interval {low} to {high})"
        )


def simulate(scheme: Scheme, tau: float, flights: int = 100_000, *, seed: int = 0) -> Simulation:
    """Fly many flights with random lifetimes, and count those in which the system fails.

    Args:
        tau: The flight time in hours.
        flights: How many to fly.
        seed: Chooses the random numbers. The same seed gives the same result.

    Returns:
        A `Simulation`, with the estimates and an interval for Q.

    Example:
        >>> from aerorel import parse
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> round(pair.simulate(tau=2, flights=200_000).unreliability, 3)
        0.009
    """
    tau, flights = one_flight(tau), whole(flights, "The number of flights")
    limits.check(flights * boxes(scheme), limits.SIMULATED_LIVES, "lifetimes to simulate")
    random = np.random.default_rng(whole(seed, "The seed", least=0))
    batch = max(1, _LIVES_AT_ONCE // boxes(scheme))
    failures, flown, lived = 0, 0.0, 0.0
    for done in range(0, flights, batch):
        life = random_lives(scheme, random, min(batch, flights - done))
        failures += int(np.count_nonzero(life <= tau))
        flown += float(np.minimum(life, tau).sum())
        lived += float(life.sum())
    return Simulation(
        flights, failures, flown / failures if failures else math.inf, lived / flights
    )


def random_lives(scheme: Scheme, random: np.random.Generator, size: int) -> Any:
    """So many lives of the system, in hours."""
    drawn = {
        name: np.maximum(0, life_law(element).ppf(random.random(size)))
        for name, element in scheme.elements.items()
    }

    def life(group: Group, lives: Sequence[Any]) -> Any:
        if group.sequential:
            return np.sum(lives, axis=0)
        return np.sort(lives, axis=0)[group.threshold - 1]  # the failure that is one too many

    return fold(scheme, lambda element: drawn[element.name], life)

"""Monte Carlo: draw lifetimes, and see when the system stops. No formula is involved."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aerorel import limits
from aerorel.base.formatting import number
from aerorel.base.quantities import whole
from aerorel.scheme.parts import Group
from aerorel.scheme.structure import Scheme

_LIVES_AT_ONCE = 4_000_000


@dataclass(frozen=True, repr=False)
class Simulation:
    """The outcome of many flights, each started with everything new."""

    flights: int
    failures: int
    mtbf: float  # hours flown for each failure
    mttf: float  # mean life, had each flight gone on until the system failed

    @property
    def unreliability(self) -> float:
        return self.failures / self.flights

    @property
    def reliability(self) -> float:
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


def simulate(scheme: Scheme, tau: float, flights: int, seed: int) -> Simulation:
    flights = whole(flights, "The number of flights")
    limits.check(flights * scheme._boxes, limits.SIMULATED_LIVES, "lifetimes to simulate")
    random = np.random.default_rng(whole(seed, "The seed", least=0))
    batch = max(1, _LIVES_AT_ONCE // scheme._boxes)
    failures, flown, lived = 0, 0.0, 0.0
    for done in range(0, flights, batch):
        life = _lives(scheme, random, min(batch, flights - done))
        failures += int(np.count_nonzero(life <= tau))
        flown += float(np.minimum(life, tau).sum())
        lived += float(life.sum())
    return Simulation(
        flights, failures, flown / failures if failures else math.inf, lived / flights
    )


def _lives(scheme: Scheme, random: np.random.Generator, size: int) -> Any:
    drawn = {
        name: np.maximum(0, element._lifetime().ppf(random.random(size)))
        for name, element in scheme.elements.items()
    }

    def life(group: Group, lives: Sequence[Any]) -> Any:
        if group.sequential:
            return np.sum(lives, axis=0)
        return np.sort(lives, axis=0)[group.threshold - 1]  # the failure that is one too many

    return scheme._fold(lambda element: drawn[element.name], life)

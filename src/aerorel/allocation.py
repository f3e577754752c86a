"""Sharing one target among parts in series. Rates add, so it is the rate 1/T that is shared."""

import math
from collections.abc import Mapping

from aerorel.base.quantities import positive
from aerorel.errors import InputError

__all__ = ["allocate", "combined_mtbf"]


def combined_mtbf(times: Mapping[str, float]) -> float:
    """The T of a whole whose parts, all of them needed, have these T."""
    return 1 / math.fsum(1 / time for time in _checked(times, "T").values())


def allocate(mtbf: float, weights: Mapping[str, float]) -> dict[str, float]:
    """A T for each part, so that the whole has T = `mtbf`.

    Each part may fail in proportion to its weight: 1 for equal shares, or its rate on a prototype.
    """
    mtbf, weights = positive(mtbf, "The target T"), _checked(weights, "weight")
    total = math.fsum(weights.values())
    return {name: mtbf * total / weight for name, weight in weights.items()}


def _checked(figures: Mapping[str, float], what: str) -> dict[str, float]:
    if not isinstance(figures, Mapping) or not figures:
        raise InputError(f'Give each part\'s {what} by its name, such as {{"fuel system": 1e5}}.')
    return {name: positive(figure, f"The {what} of {name!r}") for name, figure in figures.items()}

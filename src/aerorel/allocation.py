"""Sharing one target among parts in series.

T is the mean time between failures, in hours. Rates add in series, so it is 1/T that is shared.
"""

import math
from collections.abc import Mapping

from aerorel.base.quantities import positive
from aerorel.errors import InputError

__all__ = ["allocate", "combined_mtbf"]


def combined_mtbf(times: Mapping[str, float]) -> float:
    """The mean time between failures of parts in series: 1/T = 1/T₁ + 1/T₂ + ….

    Args:
        times: Each part's T in hours, by its name.

    Returns:
        The T of the whole, in hours.

    Example:
        >>> from aerorel.allocation import combined_mtbf
        >>> round(combined_mtbf({"engine": 1250, "radio": 5000}))
        1000
    """
    return 1 / math.fsum(1 / time for time in _checked(times, "T").values())


def allocate(mtbf: float, weights: Mapping[str, float]) -> dict[str, float]:
    """Share a target for the mean time between failures among parts in series.

    Args:
        mtbf: The T that the whole must have, in hours.
        weights: Each part's weight, by its name. Its failure rate may be in proportion to that.
            Give 1 to all for equal shares, or give each its rate on a prototype.

    Returns:
        The T in hours that each part must have, by its name.

    Example:
        >>> from aerorel.allocation import allocate
        >>> allocate(1000, {"engine": 4, "radio": 1})  # four failures in five may be the engine's
        {'engine': 1250.0, 'radio': 5000.0}
    """
    mtbf, weights = positive(mtbf, "The target T"), _checked(weights, "weight")
    total = math.fsum(weights.values())
    return {name: mtbf * total / weight for name, weight in weights.items()}


def _checked(figures: Mapping[str, float], what: str) -> dict[str, float]:
    if not isinstance(figures, Mapping) or not figures:
        raise InputError(f'Give each part\'s {what} by its name, such as {{"fuel system": 1e5}}.')
    return {name: positive(figure, f"The {what} of {name!r}") for name, figure in figures.items()}

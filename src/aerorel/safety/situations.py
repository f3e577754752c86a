"""The classes of flight situation, and the risk that each may carry."""

from collections.abc import Mapping
from types import MappingProxyType

from aerorel.base.formatting import listing
from aerorel.base.quantities import positive
from aerorel.errors import InputError, suggestion

# Per flight hour, as in AC 25.1309. The figure for minor is a convention, and binds nobody.
LIMITS: Mapping[str, float] = MappingProxyType(
    {"catastrophic": 1e-9, "hazardous": 1e-7, "major": 1e-5, "minor": 1e-3}
)


def exceeds(risk: float, limit: float) -> bool:
    """Whether a risk is over its limit by more than rounding."""
    return risk > limit * (1 + 1e-12)


def situation_named(name: object) -> str:
    """The class as `LIMITS` spells it."""
    if (known := str(name).strip().casefold()) not in LIMITS:
        advice = suggestion(known, LIMITS) or f" The classes are {listing(LIMITS)}."
        raise InputError(f"{name!r} is not a class of situation.{advice}")
    return known


def limits_with(changes: Mapping[str, float] | None) -> dict[str, float]:
    """The default limits, with the user's in place of those that they name."""
    if not isinstance(changes, Mapping | None):
        raise InputError('Give the limits by class, such as {"hazardous": 1e-8}.')
    return dict(LIMITS) | {
        situation_named(name): positive(limit, f"The limit for {name}")
        for name, limit in (changes or {}).items()
    }

"""Physical arrangements of like units, turned into schemes."""

from aerorel import limits
from aerorel.base.quantities import fraction, non_negative, whole
from aerorel.engine.blocks import boxes
from aerorel.errors import InputError, suggestion
from aerorel.scheme.building import parallel, series, standby
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Element, Scheme

WAYS = ("each element", "whole chain", "chain in standby")


def with_shared_cause(rate: float, units: int, share: float) -> Scheme:
    """Like units in parallel, when a `share` of each one's failures strikes all of them."""
    rate, share = non_negative(rate, "The rate"), fraction(share, "The share")
    limits.check(units := whole(units, "The number of units"), limits.BOXES, "units")
    own = parallel(*(Element(f"unit {i + 1}", (1 - share) * rate) for i in range(units)))
    return own & Element("shared", share * rate)


def valve_names(side_by_side: int, in_line: int) -> list[list[str]]:
    """V1, V2, … by branch."""
    rows, columns = whole(side_by_side, "side_by_side"), whole(in_line, "in_line")
    limits.check(rows * columns, limits.DRAWN_BOXES, "valves")
    return [[f"V{row * columns + i + 1}" for i in range(columns)] for row in range(rows)]


def valve_bank(rate: float, *, side_by_side: int = 1, in_line: int = 1) -> dict[str, Scheme]:
    """A scheme for each of a valve's three failure modes, which take a third of `rate` each.

    The pipe splits into `side_by_side` branches, with `in_line` valves one after another in each.
    """
    mode = non_negative(rate, "The rate") / 3
    branches = [[Element(name, mode) for name in row] for row in valve_names(side_by_side, in_line)]
    return {
        "stuck shut": parallel(*(series(*valves) for valves in branches)),
        "stuck open": series(*(parallel(*valves) for valves in branches)),
        "leaks": series(*(series(*valves) for valves in branches)),
    }


def duplicated(chain: Scheme, way: str, copies: int = 2) -> Scheme:
    """Like units for "each element", for the "whole chain", or for the "chain in standby"."""
    elements = checked([chain])[0].elements
    if way not in WAYS:
        known = suggestion(str(way), WAYS) or f" Choose from {', '.join(map(repr, WAYS))}."
        raise InputError(f"{way!r} is not a way to duplicate.{known}")
    if (copies := whole(copies, "The number of copies")) == 1:
        return chain
    limits.check(copies * boxes(chain), limits.BOXES, "elements in one scheme")
    units = {
        name: [element.named(f"{name} {copy}") for copy in range(1, copies + 1)]
        for name, element in elements.items()
    }
    if way == "each element":
        return chain.replace({name: parallel(*like) for name, like in units.items()})
    chains = [chain.replace({n: like[i] for n, like in units.items()}) for i in range(copies)]
    return parallel(*chains) if way == "whole chain" else standby(*chains)

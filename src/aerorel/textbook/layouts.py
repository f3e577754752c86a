"""Physical arrangements of like units, turned into schemes."""

from __future__ import annotations

from aerorel import limits
from aerorel.base.quantities import fraction, non_negative, whole
from aerorel.engine.blocks import boxes
from aerorel.errors import InputError, suggestion
from aerorel.scheme.building import parallel, series, standby
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Element, Scheme

WAYS = ("each element", "whole chain", "chain in standby")


def with_shared_cause(rate: float, units: int, share: float) -> Scheme:
    """Like units in parallel, in series with a cause that fails them all at once.

    Args:
        rate: One unit's failure rate per hour, from all causes.
        units: How many units there are.
        share: The share of that rate, from 0 to 1, which is due to the shared cause.

    Returns:
        A `Scheme` of the elements "unit 1", "unit 2", … and "shared".

    Example:
        >>> from aerorel import number
        >>> from aerorel.textbook import with_shared_cause
        >>> pair = with_shared_cause(rate=1e-4, units=2, share=0.1)
        >>> pair
        ("unit 1" | "unit 2") & shared
        >>> number(pair.method_rate(tau=1), 3)  # nearly all of it is the shared tenth
        '1·10⁻⁵'
    """
    rate, share = non_negative(rate, "The rate"), fraction(share, "The share")
    units = whole(units, "The number of units")
    limits.check(units, limits.BOXES, "units")
    own = parallel(*(Element(f"unit {i + 1}", (1 - share) * rate) for i in range(units)))
    return own & Element("shared", share * rate)


def valve_names(side_by_side: int, in_line: int) -> list[list[str]]:
    """V1, V2, … by branch."""
    rows, columns = whole(side_by_side, "side_by_side"), whole(in_line, "in_line")
    limits.check(rows * columns, limits.DRAWN_BOXES, "valves")
    return [[f"V{row * columns + i + 1}" for i in range(columns)] for row in range(rows)]


def valve_bank(rate: float, *, side_by_side: int = 1, in_line: int = 1) -> dict[str, Scheme]:
    """The schemes of a bank of valves, one for each of the three ways in which a valve fails.

    Args:
        rate: One valve's failure rate per hour. Each way of failing takes a third of it.
        side_by_side: The number of branches into which the pipe splits.
        in_line: The number of valves, one after another, in each branch.

    Returns:
        A `Scheme` for each of "stuck shut", "stuck open" and "leaks". The valves are V1, V2, ….

    Example:
        >>> from aerorel.textbook import valve_bank
        >>> bank = valve_bank(3e-6, side_by_side=3)
        >>> list(bank)
        ['stuck shut', 'stuck open', 'leaks']
        >>> bank["stuck shut"]  # any one branch can pass the flow
        V1 | V2 | V3
    """
    mode = non_negative(rate, "The rate") / 3
    branches = [[Element(name, mode) for name in row] for row in valve_names(side_by_side, in_line)]
    return {
        "stuck shut": parallel(*(series(*valves) for valves in branches)),
        "stuck open": series(*(parallel(*valves) for valves in branches)),
        "leaks": series(*(series(*valves) for valves in branches)),
    }


def duplicated(chain: Scheme, way: str, copies: int = 2) -> Scheme:
    """A chain of elements with redundancy added, in one of three ways.

    Args:
        chain: The scheme to duplicate, usually elements in series.
        way: "each element" puts like units in parallel with every element. "whole chain" puts
            whole copies in parallel, and "chain in standby" keeps them as cold spares.
        copies: How many there are of each element in the end. With 1, nothing is added.

    Returns:
        A `Scheme`, in which the copies of M are "M 1", "M 2", ….

    Example:
        >>> from aerorel import parse
        >>> from aerorel.textbook import duplicated
        >>> duplicated(parse("M & P"), "each element")
        ("M 1" | "M 2") & ("P 1" | "P 2")
        >>> duplicated(parse("M & P"), "whole chain")
        "M 1" & "P 1" | "M 2" & "P 2"
    """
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

"""Joining any number of schemes into a group."""

from collections.abc import Iterable
from typing import Any

from aerorel.base.quantities import whole
from aerorel.errors import InputError
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Parallel, Scheme, Series, Standby, Voting


def series(*parts: Scheme) -> Scheme:
    """Parts in series, all of which are needed. It is the same as `a & b & c`.

    Args:
        *parts: Elements or schemes.

    Returns:
        A scheme that works while all the parts do.

    Example:
        >>> from aerorel import Element, series
        >>> a, b, c = (Element(name, rate=0.01) for name in "ABC")
        >>> series(a, b, c)
        A & B & C
    """
    return checked(parts)[0] if len(parts) == 1 else Series(parts)


def parallel(*parts: Scheme) -> Scheme:
    """Parts in parallel, any one of which is enough. It is the same as `a | b | c`.

    Args:
        *parts: Elements or schemes.

    Returns:
        A scheme that works while any of the parts does.

    Example:
        >>> from aerorel import Element, parallel
        >>> a, b, c = (Element(name, rate=0.01) for name in "ABC")
        >>> parallel(a, b, c)
        A | B | C
    """
    return checked(parts)[0] if len(parts) == 1 else Parallel(parts)


def at_least(k: int, *parts: Scheme | Iterable[Scheme]) -> Scheme:
    """A voting group: k of n.

    Args:
        k: How many of the parts must work.
        *parts: Elements or schemes, one by one or in a list.

    Returns:
        A scheme that works while at least k of the parts do.

    Example:
        >>> from aerorel import Element, at_least
        >>> a, b, c = (Element(name, rate=0.01) for name in "ABC")
        >>> at_least(2, a, b, c)
        2 of (A, B, C)
    """
    listed: Any = parts[0] if len(parts) == 1 and isinstance(parts[0], Iterable) else parts
    members = checked(listed)
    k, n = whole(k, "In k of n, k"), len(members)
    if k > n:
        raise InputError(f"{k} of {n} is impossible: k cannot exceed the number of parts, {n}.")
    if k == n:
        return series(*members)
    if k == 1:
        return parallel(*members)
    return Voting(k, members)


def standby(*units: Scheme) -> Scheme:
    """Cold standby: the units run one after another, and the switch never fails.

    Args:
        *units: In the order of use. Each is an element, or a series of elements with constant
            rates, and cannot also work elsewhere in the scheme.

    Returns:
        A scheme that works until the last unit has failed.

    Example:
        >>> from aerorel import Element, standby
        >>> a, b, c = (Element(name, rate=0.01) for name in "ABC")
        >>> round(standby(a, b, c).mttf())
        300
    """
    return checked(units)[0] if len(units) == 1 else Standby(units)

"""Families of sets kept as unexpanded sums of products, and listed on demand, cheapest first."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from typing import Any


class Family:
    """`a + b` holds the sets of either, `a * b` every union of one from each.

    The numbers 0 and 1 stand for no set and for the empty set, so the code that adds up the weights
    of cut sets builds their family too.
    """

    __slots__ = ("cost", "either", "left", "right")

    def __init__(self, cost: float, left: Any, right: Any = None, either: bool = False) -> None:
        """With no `right`, the family of the one set {left}. `cost` is that of its cheapest set."""
        self.cost, self.left, self.right, self.either = cost, left, right, either

    def __add__(self, other: Family | int) -> Family:
        if isinstance(other, int):
            return self + _EMPTY_SET if other else self
        cheap, dear = (self, other) if self.cost <= other.cost else (other, self)
        return Family(cheap.cost, cheap, dear, either=True)

    def __mul__(self, other: Family | int) -> Family | int:
        if isinstance(other, int):
            return self if other else 0
        return Family(self.cost + other.cost, self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __iter__(self) -> Iterator[frozenset[str]]:
        # Each entry is a choice not yet taken. Its lists are linked pairs, which entries share.
        ticket = count()
        waiting: list[tuple[float, int, Any, Any]] = [(self.cost, next(ticket), (self, None), None)]
        while waiting:
            cost, _, pending, chosen = heappop(waiting)
            while pending:
                family, pending = pending
                if family.either:
                    extra = family.right.cost - family.cost
                    heappush(waiting, (cost + extra, next(ticket), (family.right, pending), chosen))
                    pending = family.left, pending
                elif family.right is not None:
                    pending = family.left, (family.right, pending)
                elif family is not _EMPTY_SET:
                    chosen = family.left, chosen
            names = []
            while chosen:
                name, chosen = chosen
                names.append(name)
            yield frozenset(names)


_EMPTY_SET = Family(0, None)

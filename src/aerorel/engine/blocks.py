"""The bookkeeping under a scheme, which keeps the largest ones quick to build and to evaluate.

A scheme may have 100,000 elements, nested 20,000 deep. So nothing here is recursive, joining two
blocks does not copy either, and a block's logic is compiled once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from aerorel import limits
from aerorel.engine.gates import Pair
from aerorel.engine.logic import Logic
from aerorel.engine.modules import Gate, Node
from aerorel.errors import InputError

T = TypeVar("T")
_VALUES_AT_ONCE = 30_000_000  # elements times values of τ, to bound the memory
_MOST_FOLDED = 40  # boxes. Past that, compiling the logic pays.


class Block(Node):
    """A named leaf, unless it is an `Assembly`."""

    parts: tuple[Any, ...] = ()
    _boxes = 1
    _repeats = False
    _has_standby = False
    _folds = True

    def __dir__(self) -> set[str]:
        """Tab need not offer a student what only the engine reads."""
        return set(super().__dir__()) - {
            "associative",
            "inputs",
            "negated",
            "sequential",
            "threshold",
        }

    @cached_property
    def _leaves(self) -> dict[str, Any]:
        return {block.name: block for block in walk(self) if not block.parts}

    @cached_property
    def _logic(self) -> Logic:
        return Logic(self, repeats=self._repeats)

    @cached_property
    def _timed_logic(self) -> Logic:
        return Logic(self, timed=True, repeats=self._repeats)

    @cached_property
    def _turns(self) -> dict[str, int]:
        if not self._has_standby:
            return {}
        return {
            name: turn
            for group in walk(self)
            if group.sequential
            for turn, unit in enumerate(group.parts, 1)
            for name in unit._leaves
        }


class Assembly(Block):
    """Blocks joined into one."""

    associative = False  # whether (a, (b, c)) is the same as (a, b, c)
    needed = 1  # of its parts, for it to work
    _members: tuple[Block, ...]

    def __init__(self, members: tuple[Block, ...]) -> None:
        boxes, largest = 0, members[0]
        repeats, has_standby, folds = False, self.sequential, self.associative
        nested = False
        for member in members:
            boxes += member._boxes
            repeats |= member._repeats
            has_standby |= member._has_standby
            folds &= member._folds
            nested |= type(member) is type(self)
            if member._boxes > largest._boxes:
                largest = member
        limits.check(boxes, limits.BOXES, "elements in one scheme")
        # Taking over the largest member's index, not copying it, keeps a long chain linear.
        owners = _take_owners(largest)
        for member in members:
            if member is not largest:
                for name, block in _take_owners(member).items():
                    other = owners.setdefault(name, block)
                    if other is not block and other != block:
                        raise InputError(_why_unlike(name, other, block))
        repeats |= len(owners) < boxes
        own = vars(self)
        own["_boxes"], own["_repeats"], own["_has_standby"] = boxes, repeats, has_standby
        own["_folds"] = folds and not repeats and boxes <= _MOST_FOLDED
        own["_owners"] = dict.fromkeys(owners, self) if self.sequential else owners
        own["_members"] = members
        if not (nested and self.associative):
            own["parts"] = members
        if self.sequential:  # it counts as one leaf, and so needs a name that no element can have
            own["name"] = f"\0{self}"

    @cached_property
    def parts(self) -> tuple[Any, ...]:  # type: ignore[override]
        """A series inside a series, and likewise in parallel, is opened up on first use."""
        parts, stack = [], list(self._members)
        while stack:
            part = stack.pop()
            if type(part) is type(self):
                stack += part._members
            else:
                parts.append(part)
        vars(self)["_members"] = tuple(parts[::-1])  # lets go of the chain that & and | built
        return self._members

    @property
    def inputs(self) -> tuple[Block, ...]:  # type: ignore[override]
        return self.parts

    @property
    def threshold(self) -> int:  # type: ignore[override]
        return len(self.parts) - self.needed + 1

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.parts,)


def _take_owners(block: Block) -> dict[str, Block]:
    """For each name, the block that owns it: the leaf, or the standby group that it is in."""
    if not isinstance(block, Assembly):
        return {block.name: block}
    owners: dict[str, Block] = vars(block).pop("_owners", {})
    if owners:
        return owners
    for part in walk(block):
        if part.sequential:
            owners.update(dict.fromkeys(part._leaves, part))
        elif not part.parts:
            owners[part.name] = part
    return owners


def _why_unlike(name: str, one: Block, other: Block) -> str:
    first, second = one._leaves[name], other._leaves[name]
    if first == second:
        return f"Element {name!r} is in cold standby, so it cannot also work elsewhere."
    advice = "A name used twice is one physical element: give a second unit a name of its own."
    if first.law is not None or second.law is not None:
        return f"Element {name!r} has two different definitions. {advice}"
    return f"Element {name!r} has two different rates ({first.rate} and {second.rate}). {advice}"


def walk(root: Block) -> Iterator[Any]:
    """Every block in reading order, each group after its members."""
    order, stack = [], [root]
    while stack:
        order.append(stack.pop())
        stack += order[-1].parts
    return reversed(order)


def fold(root: Block, leaf: Callable[[Any], T], group: Callable[[Any, Sequence[T]], T]) -> T:
    """A value built from the leaves up. `group` is given a group and its members' values."""
    values: list[T] = []
    for block in walk(root):
        if count := len(block.parts):
            values[-count:] = [group(block, values[-count:])]
        else:
            values.append(leaf(block))
    return values[0]


def leaves(block: Block) -> dict[str, Any]:
    """The leaves by name, in reading order."""
    return block._leaves


def boxes(block: Block) -> int:
    """How many leaves it has, with a repeated one counted each time."""
    return block._boxes


def has_repeats(block: Block) -> bool:
    return block._repeats


def has_standby(block: Block) -> bool:
    return block._has_standby


def folds(block: Block) -> bool:
    """Whether it is small, repeats nothing, and has only series and parallel groups."""
    return block._folds


def turns(block: Block) -> dict[str, int]:
    """For each leaf in cold standby, the turn of its unit: 1 for the one that starts."""
    return block._turns


def logic_of(block: Block, *, timed: bool = False) -> Logic:
    """The compiled logic. With `timed`, each standby group is one leaf."""
    return block._timed_logic if timed else block._logic


def minimal_paths(block: Block) -> list[frozenset[str]]:
    """With "works" read for "fails" in every group, the paths become the cuts."""
    swapped: Node = fold(block, lambda leaf: leaf, lambda group, parts: Gate(group.needed, parts))
    return Logic(swapped, repeats=block._repeats).cut_sets()


def smallest_difference(both: Sequence[Block]) -> frozenset[str] | None:
    """A smallest set of failed leaves that fails exactly one of two blocks."""
    either_fails, not_both_fail = Gate(1, both), Gate(2, both, negated=True)
    return next(Logic(Gate(2, [either_fails, not_both_fail])).ranked_cut_sets(), None)


def exact_probabilities(block: Block, of_leaf: Callable[[Any, Any], Pair], t: Any) -> Pair:
    """P and Q at the time or times t, where `of_leaf(leaf, t)` gives a leaf's."""
    pieces = 0 if type(t) is float else np.size(t) * block._boxes // _VALUES_AT_ONCE
    if not pieces:
        return block._timed_logic.probabilities(lambda leaf: of_leaf(leaf, t))
    stretches = np.array_split(np.ravel(t), pieces + 2)
    pairs = [exact_probabilities(block, of_leaf, times) for times in stretches]
    p, q = np.concatenate(pairs, axis=1).reshape(2, *np.shape(t))
    return p, q


def cut_set_rate(block: Block, rate: Callable[[Any], float], tau: Any) -> Any:
    """The sum over minimal cut sets K of τ^(|K|−1)·Πλ, without listing the sets."""
    with np.errstate(over="ignore"):
        q = block._logic.cut_sum(cut_set_weight(block, rate, tau))
    if np.all(tau):
        return q / tau
    # Of a flight of no length, only the cut sets of one element are left.
    slopes = block._logic.cut_slopes(lambda _: 0.0)
    alone = sum(rate(leaf) * slope for leaf, slope in slopes.items())
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(tau, np.divide(q, tau), alone)


def cut_set_weight(block: Block, rate: Callable[[Any], float], tau: Any) -> Callable[[Any], Any]:
    """Each leaf's factor in the method's Q: λτ, and λτ/j for the j-th unit in cold standby."""
    turn = block._turns
    return lambda leaf: rate(leaf) * tau / turn.get(leaf.name, 1)

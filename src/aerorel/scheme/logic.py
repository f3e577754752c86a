"""Which failures a scheme survives. None of this needs a rate. Each is a method of every scheme."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from aerorel.engine.blocks import Block, fold, logic_of, minimal_paths, smallest_difference
from aerorel.errors import InputError, suggestion

if TYPE_CHECKING:
    from aerorel.scheme.model import Scheme

Names = Iterable[str | int] | str | int


def survives(scheme: Scheme, failed: Names) -> bool:
    """Whether the system works with some elements failed.

    Args:
        failed: The name of one failed element, or a list of names.

    Returns:
        True if it still works.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> fire.survives("O1"), fire.survives(["O1", "O2"])
        (True, False)
    """
    down = known_names(scheme, failed)
    return fold(
        scheme,
        lambda element: element.name not in down,
        lambda group, working: sum(working) >= group.needed,
    )


def cut_sets(scheme: Scheme) -> list[frozenset[str]]:
    """The minimal cut sets: the ways for the system to fail, with no element to spare in any.

    Returns:
        Sets of names, the smallest first.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> [sorted(cut) for cut in fire.cut_sets()]
        [['K'], ['O1', 'O2']]
    """
    return logic_of(scheme).cut_sets()


def path_sets(scheme: Scheme) -> list[frozenset[str]]:
    """The minimal path sets: the ways for the system to work, with no element to spare in any.

    Returns:
        Sets of names, the smallest first.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> [sorted(path) for path in fire.path_sets()]
        [['K', 'O1'], ['K', 'O2']]
    """
    return minimal_paths(scheme)


def counterexample(scheme: Scheme, other: Scheme) -> frozenset[str] | None:
    """A case of failure that tells two schemes apart.

    Args:
        other: The scheme to compare with.

    Returns:
        A smallest set of failed elements that only one of the two survives, or None.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> fire.counterexample(parse("K & O1 | O2"))
        frozenset({'K'})
    """
    both = checked([scheme, other])
    return None if str(scheme) == str(other) else smallest_difference(both)


def equivalent(scheme: Scheme, other: Scheme) -> bool:
    """Whether two schemes survive exactly the same sets of failed elements.

    Args:
        other: The scheme to compare with.

    Returns:
        True if they are the same logic, however they are drawn.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> fire.equivalent(parse("K & O1 | K & O2"))
        True
    """
    return counterexample(scheme, other) is None


def known_names(scheme: Scheme, names: Names) -> frozenset[str]:
    """One name or several as a set. A name that the scheme lacks is refused."""
    given = frozenset(map(str, [names] if isinstance(names, str | int) else names))
    if unknown := given - scheme.elements.keys():
        name = min(unknown)
        raise InputError(f"The scheme has no element {name!r}.{suggestion(name, scheme.elements)}")
    return given


def checked(parts: Iterable[Scheme]) -> tuple[Scheme, ...]:
    """One scheme or more. Anything else is refused."""
    members = tuple(parts)
    for part in members:
        if not isinstance(part, Block):
            raise InputError(f"Expected an element or a scheme, not {part!r:.60}.")
    if not members:
        raise InputError("A group needs at least one part.")
    return members

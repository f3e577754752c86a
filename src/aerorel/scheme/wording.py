"""A scheme written out: in the notation that `parse` reads, and as a sentence."""

import re
from collections.abc import Callable, Iterator, Sequence

from aerorel.scheme.model import Group, Parallel, Scheme, Series, Voting
from aerorel.scheme.notation import BARE_NAME, SIGNS


def written(scheme: Scheme) -> str:
    """Notation that `parse` reads back, with no more brackets than it needs."""

    def pieces(group: Group) -> Iterator[Scheme | str]:
        if isinstance(group, Series):
            return _joined(group.parts, " & ", bracketed=Parallel)
        if isinstance(group, Parallel):
            return _joined(group.parts, " | ")
        head = f"{group.needed} of (" if isinstance(group, Voting) else "standby("
        return iter([head, *_joined(group.parts, ", "), ")"])

    return _spelled([scheme], pieces, _quoted)


def spoken(scheme: Scheme) -> str:
    """The scheme as a sentence."""

    def pieces(group: Group) -> Iterator[Scheme | str]:
        if isinstance(group, Series | Parallel):
            return _joined(group.parts, " and " if isinstance(group, Series) else " or ", Group)
        if isinstance(group, Voting):
            return iter([f"at least {group.needed} of ", *_joined(group.parts, ", ", Group)])
        return _joined(group.parts, " or, switched in after it, ", Group)

    if isinstance(scheme, Voting):
        return _spelled(["works if ", scheme, " work"], pieces, str)
    between = " works and " if isinstance(scheme, Series) else " works or "
    if scheme.sequential:
        between = " works or the cold spare "
    clauses = _joined(scheme.parts or [scheme], between, Group)
    return _spelled(["works if ", *clauses, " works"], pieces, str)


def _joined(
    parts: Sequence[Scheme], between: str, bracketed: type[Group] | None = None
) -> Iterator[Scheme | str]:
    for index, part in enumerate(parts):
        if index:
            yield between
        if bracketed and isinstance(part, bracketed):
            yield from ("(", part, ")")
        else:
            yield part


def _spelled(
    start: list[Scheme | str],
    pieces: Callable[[Group], Iterator[Scheme | str]],
    spell: Callable[[str], str],
) -> str:
    """Open each group into its `pieces` until only text is left, with no recursion to overflow."""
    text, stack = [], start[::-1]
    while stack:
        piece = stack.pop()
        if isinstance(piece, Group):
            stack += list(pieces(piece))[::-1]
        else:
            text.append(piece if isinstance(piece, str) else spell(piece.name))
    return "".join(text)


def _quoted(name: str) -> str:
    if re.fullmatch(BARE_NAME, name) and name.lower() not in (*SIGNS, "standby"):
        return name
    return '"' + re.sub(r'(["\\])', r"\\\1", name) + '"'

"""Failure conditions, and the small language in which a system's file says when each arises.

    left lost and (right lost or 3.open)

The text is read into a tree, and never run.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from aerorel import limits
from aerorel.errors import InputError, suggestion

# What the rig can tell of a part or an end. docs/rig.md explains each.
STATES = (
    *("lost", "runs", "disturbed", "held", "drained"),
    *("overpressed", "trapped", "shut", "disarmed"),
)
FAILED = "failed"  # the state of a mode


class Reading(NamedTuple):
    name: str  # a part, an end or a mode
    state: str
    via: str = ""  # for "lost": only what comes through this part counts


class Joined(NamedTuple):
    word: str  # "and", "or" or "not"
    terms: tuple["Reading | Joined", ...]


Term = Reading | Joined


@dataclass(frozen=True, eq=False, repr=False)
class Condition:
    """A failure condition: a state of the system that matters to the flight, whatever its cause.

    `System.conditions` gives them all, and `Trial.conditions` those that arise.

    Attributes:
        letter: The letter that stands for it in the table.
        name: What happens.
        outcome: Its class, which is how the flight ends: "mission loss", "accident" or
            "catastrophe".
        reason: Why the course gives it that class.

    Example:
        >>> from aerorel import lab2
        >>> lab2.rig_example().system.conditions["A"]
        A: The brake stays in
    """

    letter: str
    name: str
    outcome: str
    reason: str
    _when: Term

    def __repr__(self) -> str:
        return f"{self.letter}: {self.name}"


def holds(term: Term, read: Callable[[Reading], int]) -> int:
    """The cases in which the term is true, as bits."""
    if isinstance(term, Reading):
        return read(term)
    values = [holds(inner, read) for inner in term.terms]
    if term.word == "not":
        return ~values[0]
    return reduce(and_ if term.word == "and" else or_, values)


def readings(term: Term) -> Iterator[Reading]:
    if isinstance(term, Reading):
        yield term
    else:
        for inner in term.terms:
            yield from readings(inner)


def read_term(text: str, names: Collection[str], modes: Collection[str]) -> Term:
    """`not` binds tightest, then `and`, then `or`."""
    limits.check(len(text), limits.FORMULA_CHARACTERS, "characters in a condition")
    words: list[str] = re.findall(r"[()]|[^\s()]+", text)[::-1]

    def take(due: str) -> str:
        if not words:
            raise InputError(f"The condition ends where {due} is due.")
        return words.pop()

    def skip(word: str) -> bool:
        found = words[-1:] == [word]
        if found:
            words.pop()
        return found

    def name(word: str) -> str:
        if word not in names:
            near = suggestion(word, [*names, *modes])
            raise InputError(f"{word[:40]!r} is not a part, an end or a mode.{near}")
        return word

    def joined(word: str, read: Callable[[], Term]) -> Term:
        terms = [read()]
        while skip(word):
            terms.append(read())
        return Joined(word, tuple(terms)) if len(terms) > 1 else terms[0]

    def whole(depth: int) -> Term:
        return joined("or", lambda: joined("and", lambda: single(depth)))

    def single(depth: int) -> Term:
        limits.check(depth, limits.FORMULA_NESTING, "brackets inside one another")
        if skip("not"):
            return Joined("not", (single(depth + 1),))
        if skip("("):
            inner = whole(depth + 1)
            if not skip(")"):
                raise InputError("A bracket is not closed.")
            return inner
        if (word := take("a part")) in modes:
            return Reading(word, FAILED)
        subject, state = name(word), take("a state")
        if state not in STATES:
            raise InputError(f"{state[:40]!r} is not a state. Use one of {', '.join(STATES)}.")
        via = name(take("a part")) if state == "lost" and skip("via") else ""
        return Reading(subject, state, via)

    term = whole(0)
    if words:
        raise InputError(f"Put 'and' or 'or' before {words[-1][:40]!r}.")
    return term

"""A physical design, and what it makes of any scheme of the system as drawn."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from aerorel.engine.blocks import fold, has_repeats
from aerorel.errors import InputError, suggestion
from aerorel.lab2.elements import MASKED
from aerorel.lab2.schemes import singles
from aerorel.lab2.system import Failure, Part, System
from aerorel.scheme.building import parallel, series
from aerorel.scheme.conditioning import given
from aerorel.scheme.model import Element, Group, Parallel, Scheme, Series, with_parts

MOST = 3  # units in parallel, units in series, or copies of a channel

Logic = Scheme | bool  # True: it cannot fail. False: it has no path left.


@dataclass(frozen=True, repr=False)
class Design:
    """How many of each there are, where it is not one. Zero removes a spare.

    A part becomes `parallel` branches of `series` units each, in every copy of its channel.
    """

    parallel: Mapping[str, int] = field(default_factory=dict)
    series: Mapping[str, int] = field(default_factory=dict)
    channels: Mapping[str, int] = field(default_factory=dict)

    def as_answer(self) -> dict[str, dict[str, int]]:
        """As plain data, for `Lab.answer`."""
        return {way: dict(getattr(self, way)) for way in MASKED if getattr(self, way)}

    def changed(self, way: str, name: str, count: int) -> "Design":
        """A copy with another count under "parallel", "series" or "channels"."""
        counts = {key: n for key, n in {**getattr(self, way), name: count}.items() if n != 1}
        return Design(**{**self.as_answer(), way: counts})

    def changes(self) -> list[str]:
        """What differs from the drawing, in words."""
        return [
            *(f"{name} ×{n}" if n else f"{name} removed" for name, n in self.channels.items()),
            *(
                f"{name} ×{n} in {way}" if n else f"{name} removed"
                for way in ("parallel", "series")
                for name, n in getattr(self, way).items()
            ),
        ]

    def __repr__(self) -> str:
        return "; ".join(self.changes()) or "as drawn"

    def _shape(self, part: Part) -> tuple[int, int, int]:
        """The copies of the part's channel, its branches in each, and its units in each branch."""
        copies = self.channels.get(part.channel, 1)
        return copies, self.parallel.get(part.id, 1), self.series.get(part.id, 1)


def counts(system: System, way: str) -> dict[str, range]:
    """What can be changed in one way, with the counts allowed."""
    if way == "channels":
        return {name: range(not c.spare, MOST + 1) for name, c in system.channels.items()}
    parts = (part for part in system.parts.values() if part.gains_from(way))
    return {part.id: range(part.spare != way, MOST + 1) for part in parts}


def read_design(system: System, answer: Any) -> Design:
    """A design from its plain data, checked, and without changes that mean nothing."""
    answer = answer.as_answer() if isinstance(answer, Design) else answer
    if not isinstance(answer, dict) or not all(
        way in MASKED and isinstance(table, dict) for way, table in answer.items()
    ):
        raise InputError('A design has counts under "parallel", "series" and "channels".')
    read = {}
    for way in MASKED:
        allowed, given = counts(system, way), answer.get(way, {})
        for name, count in given.items():
            if name not in allowed:
                raise InputError(_not_allowed(system, way, str(name)))
            if type(count) is not int or count not in allowed[name]:
                raise InputError(
                    f"The count of {name!r} under {way!r} must be a whole number from"
                    f" {allowed[name].start} to {MOST}. Only a spare can be removed."
                )
        read[way] = {name: given[name] for name in allowed if given.get(name, 1) != 1}
    design = Design(**read)
    for way in ("parallel", "series"):
        for name, count in list(read[way].items()):
            shape = design._shape(system.parts[name])
            if not shape[0] or (count and 0 in shape):
                del read[way][name]
    return design


def _not_allowed(system: System, way: str, name: str) -> str:
    if way == "channels":
        return f"There is no channel {name!r:.40}.{suggestion(name, system.channels)}"
    if name in system.parts:
        return f"More units in {way} would mask none of the modes of {name}."
    return f"There is no part {name!r:.40}.{suggestion(name, system.parts)}"


def units(system: System, design: Design, costs: Mapping[str, float] | None = None) -> float:
    """The units in the design, or their cost."""
    shapes = ((part, design._shape(part)) for part in system.parts.values())
    return sum(c * p * s * part.count * (costs or {}).get(part.id, 1) for part, (c, p, s) in shapes)


def removals(system: System, design: Design) -> Iterator[tuple[str, Design]]:
    """Each design with one unit, branch or channel fewer, and the words for what has gone."""
    for way in MASKED:
        for name, allowed in counts(system, way).items():
            count = getattr(design, way).get(name, 1)
            if count - 1 in allowed and (
                way == "channels" or all(design._shape(system.parts[name]))
            ):
                unit = f"a copy of the {name}" if way == "channels" else f"a {way} unit of {name}"
                whole = f"the {name}" if way == "channels" else f"the spare {name}"
                yield unit if count > 1 else whole, design.changed(way, name, count - 1)


def weight(failure: Failure, branches: int, length: int, tau: float) -> float:
    """The method's Q of one mode for a part built as so many branches of so many units."""
    q = failure.rate * tau
    if failure.mode.kind in MASKED["parallel"]:
        return (length * q) ** branches
    return branches * (q**length if failure.mode.kind in MASKED["series"] else length * q)


def box_name(failure: Failure, unit: int) -> str:
    """The second unit of part 3a is 3a/2."""
    return f"{failure.part.id}/{unit}.{failure.mode.name}" if unit > 1 else failure.name


def box(system: System, name: str) -> tuple[Failure, int]:
    """The mode and the unit that `box_name` named."""
    whose, _, mode = name.partition(".")
    part, _, unit = whose.partition("/")
    return system.failures[f"{part}.{mode}"], int(unit or 1)


def redesigned(system: System, scheme: Scheme, design: Design) -> Logic:
    """The scheme with a box for every mode of every unit in the design."""
    outline = outlined(system, scheme, design)
    if isinstance(outline, bool):
        return outline

    def block(name: str) -> Scheme:
        failure, copy = box(system, name)
        _, branches, length = design._shape(failure.part)
        first = (copy - 1) * branches * length + 1
        grid = [
            [
                Element(box_name(failure, first + branch * length + place), failure.rate)
                for place in range(length)
            ]
            for branch in range(branches)
        ]
        along = parallel if failure.mode.kind in MASKED["series"] else series
        across = parallel if failure.mode.kind in MASKED["parallel"] else series
        return across(*(along(*branch) for branch in grid))

    return outline.replace({name: block(name) for name in outline.elements})


def outlined(system: System, scheme: Scheme, design: Design) -> Logic:
    """With spares removed and channels copied. A box stands for all of a part's units in a copy."""
    boxes = [system.failures[name].part for name in scheme.elements]
    removed = tuple(
        (way, name)
        for way in MASKED
        for name, count in getattr(design, way).items()
        if not count and any(name in (part.id, part.channel) for part in boxes)
    )
    present = {part.channel for part in boxes}
    copies = tuple((name, n) for name, n in design.channels.items() if n > 1 and name in present)
    return _outlined(system, _Same(scheme), removed, copies)


class _Same:
    """A scheme as a cache key that is quick to compare."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme

    def __hash__(self) -> int:
        return id(self.scheme)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.scheme is self.scheme


@lru_cache(maxsize=256)
def _outlined(
    system: System,
    same: _Same,
    removed: tuple[tuple[str, str], ...],
    copies: tuple[tuple[str, int], ...],
) -> Logic:
    if not copies:
        return _singles_first(_without(system, same.scheme, removed))
    outline = _outlined(system, same, removed, ())
    return outline if isinstance(outline, bool) else _copied(system, outline, dict(copies))


def _without(system: System, scheme: Scheme, removed: Sequence[tuple[str, str]]) -> Logic:
    """A spare that is gone no longer does its job, and no longer fails in any other way."""
    known: dict[str, bool] = {}
    for way, name in removed:
        parts = system.channels[name].parts if way == "channels" else (name,)
        own = {
            n: system.failures[n] for n in scheme.elements if system.failures[n].part.id in parts
        }
        others = scheme.elements.keys() - own.keys()
        # What the spare brought about with no help goes with it.
        backing = own.keys() - _left(scheme, others)
        job = MASKED["series" if way == "series" else "parallel"]
        undone = {n for n in backing if own[n].mode.kind in job}
        if not undone and others - _left(scheme, own):  # a branch drawn with leaks and jams only
            undone = {n for n in backing if own[n].mode.kind in MASKED[way]}
        known |= {n: n not in undone for n in own}
    return given(scheme, known) if known else scheme


def _left(scheme: Scheme, sound: Iterable[str]) -> set[str]:
    """The boxes that still matter if these never fail."""
    rest = given(scheme, dict.fromkeys(sound, True))
    return set(() if isinstance(rest, bool) else rest.elements)


def _singles_first(scheme: Logic) -> Logic:
    """The same logic with each single failure once, in the outer chain, where a copy masks it."""
    if isinstance(scheme, bool) or not has_repeats(scheme):
        return scheme
    alone = singles(scheme)
    rest = given(scheme, dict.fromkeys(alone, True))
    chain = [element for name, element in scheme.elements.items() if name in alone]
    return series(*chain, *([] if isinstance(rest, bool) else [rest]))


def _copied(system: System, scheme: Scheme, copies: Mapping[str, int]) -> Scheme:
    """Wherever a channel stands, its copies stand in parallel. They add to its passing modes."""
    Piece = tuple[Scheme, str]  # with the copied channel that it is wholly made of, if any

    def renamed(block: Scheme, copy: int) -> Scheme:
        return fold(
            block,
            lambda e: e.named(box_name(system.failures[e.name], copy)),
            lambda group, parts: with_parts(group, parts),
        )

    def with_copies(block: Scheme, channel: str, join: Any = parallel) -> Scheme:
        more = [renamed(block, copy) for copy in range(2, copies.get(channel, 1) + 1)]
        return join(block, *more) if more else block

    def element(element: Element) -> Piece:
        failure = system.failures[element.name]
        channel = failure.part.channel if failure.part.channel in copies else ""
        if failure.mode.kind in MASKED["channels"]:
            return element, channel
        return with_copies(element, channel, series), ""

    def group(group: Group, pieces: Sequence[Piece]) -> Piece:
        if len({channel for _, channel in pieces}) == 1:
            return with_parts(group, [block for block, _ in pieces]), pieces[0][1]
        if isinstance(group, Series | Parallel):  # a channel's pieces are gathered into one
            runs: dict[str | int, list[Scheme]] = {}
            for place, (block, channel) in enumerate(pieces):
                runs.setdefault(channel or place, []).append(block)
            join = series if isinstance(group, Series) else parallel
            pieces = [
                (join(*run), key if isinstance(key, str) else "") for key, run in runs.items()
            ]
        return with_parts(group, [with_copies(*piece) for piece in pieces]), ""

    return with_copies(*fold(scheme, element, group))

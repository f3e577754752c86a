"""What a design makes of any scheme of the system as drawn."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from aerorel.engine.blocks import fold, has_repeats
from aerorel.lab2.elements import MASKED
from aerorel.lab2.first_edition.design import Design, shape
from aerorel.lab2.first_edition.schemes import singles
from aerorel.lab2.parts import Failure
from aerorel.lab2.system import System
from aerorel.scheme.building import parallel, series
from aerorel.scheme.conditioning import given
from aerorel.scheme.model import Element, Group, Parallel, Scheme, Series, with_parts

Logic = Scheme | bool  # True: it cannot fail. False: it has no path left.


def weight(failure: Failure, branches: int, length: int, tau: float) -> float:
    """The method's Q of one mode for a part built as so many branches of so many units."""
    q = failure.rate * tau
    if failure.mode.kind in MASKED["parallel"]:
        return (length * q) ** branches
    if failure.mode.kind in MASKED["series"]:
        return branches * q**length
    return branches * (length * q)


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
        _, branches, length = shape(design, failure.part)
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
    return _outlined(system, _Same(id(scheme), scheme), removed, copies)


@dataclass(frozen=True)
class _Same:
    """A scheme as a cache key. Comparing ids is much quicker than comparing schemes."""

    id: int
    scheme: Scheme = field(compare=False)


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
        own = {n for n in scheme.elements if system.failures[n].part.id in parts}
        others = scheme.elements.keys() - own
        # These modes of the spare matter only together with a failure elsewhere.
        backing = own - _left(scheme, others)
        job = MASKED["series" if way == "series" else "parallel"]
        undone = {n for n in backing if system.failures[n].mode.kind in job}
        if not undone and others - _left(scheme, own):  # a branch drawn with leaks and jams only
            undone = {n for n in backing if system.failures[n].mode.kind in MASKED[way]}
        known |= {n: n not in undone for n in own}
    return given(scheme, known) if known else scheme


def _left(scheme: Scheme, sound: Iterable[str]) -> set[str]:
    """The boxes that still matter if these never fail."""
    rest = given(scheme, dict.fromkeys(sound, True))
    return set() if isinstance(rest, bool) else set(rest.elements)


def _singles_first(scheme: Logic) -> Logic:
    """The same logic with each single failure once, in the outer chain, where a copy masks it."""
    if isinstance(scheme, bool) or not has_repeats(scheme):
        return scheme
    alone = singles(scheme)
    rest = given(scheme, dict.fromkeys(alone, True))
    chain = [element for name, element in scheme.elements.items() if name in alone]
    return series(*chain) if isinstance(rest, bool) else series(*chain, rest)


def _copied(system: System, scheme: Scheme, copies: Mapping[str, int]) -> Scheme:
    """A channel's copies go in parallel with it, but in series for a mode that passes."""
    Piece = tuple[Scheme, str]  # with the copied channel that it is wholly made of, if any

    def renamed(block: Scheme, copy: int) -> Scheme:
        return fold(block, lambda e: e.named(box_name(system.failures[e.name], copy)), with_parts)

    def with_copies(block: Scheme, channel: str, join: Callable[..., Scheme] = parallel) -> Scheme:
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

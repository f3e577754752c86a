"""A physical design: how many there are of each part and channel."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import prod

from aerorel.errors import InputError, suggestion
from aerorel.lab2.elements import MASKED
from aerorel.lab2.parts import Part, gains_from
from aerorel.lab2.system import System, find_part

MOST = 3  # units in parallel, units in series, or copies of a channel

Counts = Mapping[str, Mapping[str, int]]  # a design as plain data


@dataclass(frozen=True, repr=False)
class Design:
    """The changes to a system as drawn: how many of each part and channel, where it is not one.

    A part becomes `parallel` branches of `series` units each, in every copy of its channel. A count
    is at most 3, and zero removes a spare. Wherever a design is asked for, a dict with any of
    these three keys does as well. The three counts are also its attributes.

    Args:
        parallel: The branches in parallel, by a part's id. They mask a mode that blocks.
        series: The units in series, by a part's id. They mask a mode that passes or vents.
        channels: The isolated copies, by a channel's name. They mask all but a mode that passes.

    Example:
        >>> from aerorel import lab2
        >>> lab2.Design(parallel={"2": 0}, series={"3": 2})
        2 removed; 3 ×2 in series
    """

    parallel: Mapping[str, int] = field(default_factory=dict)
    series: Mapping[str, int] = field(default_factory=dict)
    channels: Mapping[str, int] = field(default_factory=dict)

    def as_answer(self) -> dict[str, dict[str, int]]:
        """The design as plain data, such as `Lab.answer` takes.

        Returns:
            The counts under "parallel", "series" and "channels", where there are any.

        Example:
            >>> from aerorel import lab2
            >>> lab2.Design(series={"3": 2}).as_answer()
            {'series': {'3': 2}}
        """
        return {way: dict(getattr(self, way)) for way in MASKED if getattr(self, way)}

    def changed(self, way: str, name: str, count: int) -> "Design":
        """A copy of the design with one count changed.

        Args:
            way: "parallel", "series" or "channels".
            name: The part's id, or the channel's name.
            count: How many there are to be: 1 is as drawn, and 0 removes a spare.

        Returns:
            The new `Design`.

        Example:
            >>> from aerorel import lab2
            >>> lab2.Design().changed("series", "3", 2)
            3 ×2 in series
        """
        counts = {key: n for key, n in {**getattr(self, way), name: count}.items() if n != 1}
        return Design(**{**self.as_answer(), way: counts})

    def changes(self) -> list[str]:
        """What differs from the drawing, in words.

        Returns:
            A phrase for each change, with those of the channels first.

        Example:
            >>> from aerorel import lab2
            >>> lab2.Design(parallel={"2": 0}, series={"3": 2}).changes()
            ['2 removed', '3 ×2 in series']
        """
        phrases = [f"{name} ×{n}" if n else f"{name} removed" for name, n in self.channels.items()]
        for way in ("parallel", "series"):
            for name, n in getattr(self, way).items():
                phrases.append(f"{name} ×{n} in {way}" if n else f"{name} removed")
        return phrases

    def __repr__(self) -> str:
        return "; ".join(self.changes()) or "as drawn"


def shape(design: Design, part: Part) -> tuple[int, int, int]:
    """The copies of the part's channel, its branches in each, and its units in each branch."""
    copies = design.channels.get(part.channel, 1)
    return copies, design.parallel.get(part.id, 1), design.series.get(part.id, 1)


def counts(system: System, way: str) -> dict[str, range]:
    """What can be changed in one way, with the counts allowed."""
    if way == "channels":
        spare = {name: channel.spare for name, channel in system.channels.items()}
    else:
        spare = {p.id: p.spare == way for p in system.parts.values() if gains_from(p, way)}
    return {name: range(0 if spare[name] else 1, MOST + 1) for name in spare}


def read_design(system: System, answer: object) -> Design:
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
                raise InputError(_why_not_allowed(system, way, str(name)))
            if type(count) is not int or count not in allowed[name]:
                raise InputError(
                    f"The count of {name!r} under {way!r} must be a whole number from"
                    f" {allowed[name].start} to {MOST}. Only a spare can be removed."
                )
        read[way] = {name: given[name] for name in allowed if given.get(name, 1) != 1}
    design = Design(**read)
    for way in ("parallel", "series"):
        for name, count in list(read[way].items()):
            copies, branches, length = shape(design, system.parts[name])
            removed_the_other_way = count > 0 and 0 in (branches, length)
            if copies == 0 or removed_the_other_way:  # the part is gone anyway
                del read[way][name]
    return Design(**read)


def _why_not_allowed(system: System, way: str, name: str) -> str:
    if way == "channels":
        return f"There is no channel {name!r:.40}.{suggestion(name, system.channels)}"
    return f"More units in {way} would mask none of the modes of {find_part(system, name).id}."


def units(system: System, design: Design, costs: Mapping[str, float] | None = None) -> float:
    """The units in the design, or their cost."""
    costs, parts = costs or {}, system.parts.values()
    return sum(prod(shape(design, part)) * part.count * costs.get(part.id, 1) for part in parts)


def removals(system: System, design: Design) -> Iterator[tuple[str, Design]]:
    """Each design with one unit, branch or channel fewer, and the words for what has gone."""
    for way in MASKED:
        for name, allowed in counts(system, way).items():
            left = getattr(design, way).get(name, 1) - 1
            if left in allowed and way == "channels":
                words = f"a copy of the {name}" if left else f"the {name}"
                yield words, design.changed(way, name, left)
            elif left in allowed and 0 not in shape(design, system.parts[name]):
                words = f"a {way} unit of {name}" if left else f"the spare {name}"
                yield words, design.changed(way, name, left)

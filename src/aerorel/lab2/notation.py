"""Reading a scheme that is written over a system's modes, and over names for groups of them."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from aerorel import limits
from aerorel.engine.blocks import fold, has_standby, walk
from aerorel.errors import InputError, suggestion
from aerorel.lab2.system import System
from aerorel.lab2.table import select, some
from aerorel.scheme.model import Scheme
from aerorel.scheme.notation import parse

SCHEME_CHARACTERS = 5_000
SCHEME_BOXES = 2 * limits.SYSTEM_PARTS
Groups = Mapping[str, Sequence[str]]  # the modes that each name stands for, in series


def read_boxes(system: System, answer: object, groups: Groups) -> tuple[Scheme, Groups]:
    """The scheme as it is written, and the modes that each of its boxes stands for."""
    if not isinstance(answer, str):
        raise InputError("Write the scheme as text, between the quotes.")
    limits.check(len(answer), SCHEME_CHARACTERS, "characters in a scheme")
    written = _parsed(answer)
    meanings = {**groups, **{name: (name,) for name in system.failures}}

    def modes(name: str) -> Sequence[str]:
        for spelling in (name, " ".join(name.lower().split())):
            if spelling in meanings:
                return meanings[spelling]
        if name in system.parts:
            own = some(select(system, [name]))
            raise InputError(f"{name} is a part. A scheme names its modes, which are {own}.")
        if name in system._circuit.modes or name in system._circuit.parts:
            raise InputError(f"This design does not have part {name.partition('.')[0]}.")
        nearest = suggestion(name, meanings)
        raise InputError(f"{name[:80]!r} is neither a mode nor an effect in your table.{nearest}")

    boxes = sum(len(modes(part.name)) for part in walk(written) if not part.parts)
    limits.check(boxes, SCHEME_BOXES, "boxes in a scheme")
    return written, {name: modes(name) for name in written.elements}


@lru_cache(maxsize=64)
def _parsed(text: str) -> Scheme:
    written = parse(text)
    if has_standby(written):
        raise InputError("In this lab a spare can fail while it waits: use | in place of standby.")
    depth = fold(written, lambda _: 0, lambda _, inner: 1 + max(inner))
    limits.check(depth, limits.FORMULA_NESTING, "groups inside one another")
    return written

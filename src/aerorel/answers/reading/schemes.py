"""Reading a scheme, and telling which elements its names stand for."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import islice, permutations, product
from typing import Any

from aerorel.answers.reading.text import plain, unwrapped
from aerorel.errors import InputError, NotationError, latinised
from aerorel.scheme.model import Scheme
from aerorel.scheme.notation import BARE_NAME, parse

_UNIT = re.compile(r"(\d+)(?:[^\W\d_]|[._-]\w)?")  # 3a, 3x, 3.1 and 3 are all units of type 3
_MOST_UNITS, _MOST_NAMINGS = 5, 200


def read_scheme(answer: Any, names: Collection[str] = ()) -> Scheme:
    """A name that can only mean one of `names`, such as 1A or a Cyrillic 1а, becomes that one."""
    answer = unwrapped(answer)
    if not isinstance(answer, str):
        # Without quotes, Python takes 1 & 2 for arithmetic on bits.
        raise InputError('Put the scheme in quotes, such as "1 & (2 | 3)".')
    text = re.sub(r"^[\w ()]{1,20}[=:] ?", "", plain(answer))
    text = re.sub(r"(?<![\w'])(\d+)(['′]+)", lambda unit: f"{unit[1]}_{len(unit[2])}", text)
    try:
        scheme = parse(text.replace("∥", "|"))
    except NotationError as error:
        if text[error.position : error.position + 1] in set("+*·×"):
            cause = "In a scheme, write | for + (parallel), and & for * (series)"
            raise NotationError(cause, text, error.position) from None
        raise
    return _renamed(scheme, {name: _meant(name, names) for name in scheme.elements})


def namings(scheme: Scheme, names: Collection[str]) -> Iterator[Scheme]:
    """The scheme with its like units, such as 3x and 3y, named in every way from `names`."""
    typed, wanted = _units(scheme.elements), _units(names)
    types = [t for t in wanted if 1 < len(wanted[t]) == len(typed.get(t, [])) <= _MOST_UNITS]
    old = [name for t in types for name in typed[t]]
    for orders in islice(product(*(permutations(wanted[t]) for t in types)), _MOST_NAMINGS):
        new = [name for order in orders for name in order]
        yield _renamed(scheme, dict(zip(old, new, strict=True)))


def _meant(name: str, names: Collection[str]) -> str:
    def folded(text: str) -> str:
        # Element 1 may go by its event, A1.
        return re.sub(r"^[AEЭ]_?(?=\d)", "", latinised(text.upper()))

    twins = [other for other in names if folded(other) == folded(name)]
    return twins[0] if len(twins) == 1 and not (name.isdecimal() and name != twins[0]) else name


def _units(names: Collection[str]) -> dict[str, list[str]]:
    by_type: dict[str, list[str]] = {}
    for name in sorted(names):
        if unit := _UNIT.fullmatch(name):
            by_type.setdefault(unit[1], []).append(name)
    return by_type


def _renamed(scheme: Scheme, new: Mapping[str, str]) -> Scheme:
    if all(name == other for name, other in new.items()):
        return scheme
    # A number before "of" is a count, not a name.
    name = rf"(?>{BARE_NAME})(?! of\b)"
    return parse(re.sub(name, lambda old: new.get(old[0], old[0]), str(scheme)))

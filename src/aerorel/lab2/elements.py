"""The catalogue: each type of element with its rate and its failure modes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from aerorel.base.files import read_toml
from aerorel.base.formatting import Table, number
from aerorel.errors import InputError

DATA = Path(__file__).parent / "data"

# The kinds of mode that each form of redundancy masks. It multiplies all the other kinds.
MASKED = {
    "parallel": ("block",),
    "series": ("pass", "vent"),
    "channels": ("block", "vent", "leak", "jam"),
}


class Mode(NamedTuple):
    name: str
    kind: str
    description: str
    behaviour: str  # on the rig


@dataclass(frozen=True)
class ElementType:
    key: str
    name: str
    russian: str
    rate: float  # per hour
    modes: tuple[Mode, ...]
    per_metre: bool
    assumed: str  # where the rate comes from, if not from the manual
    keywords: str
    symbol: str
    traits: frozenset[str]


@cache
def element_types() -> Mapping[str, ElementType]:
    data = read_toml(DATA / "catalogue.toml")
    entries = {
        f"{group}.{key}": entry
        for group, members in data["elements"].items()
        for key, entry in members.items()
    }
    types = {}
    for key, entry in entries.items():
        rated = entries[entry.get("like", key)]
        group = data["groups"][key.partition(".")[0]]
        types[key] = ElementType(
            key,
            entry["name"],
            entry["ru"],
            float(f"{rated['rate']}e-6"),
            tuple(
                Mode(name, kind, description, behaviour)
                for name, description, behaviour, kind in data["modes"][entry["modes"]]
            ),
            entry.get("per_metre", False),
            f"as for a {rated['name'].lower()}" if "like" in entry else "",
            " ".join([key, entry["name"], entry["ru"], entry.get("also", ""), *group.values()]),
            entry["symbol"],
            frozenset(entry.get("traits", "").split()),
        )
    return types


def catalogue(query: str = "") -> Table:
    """The types of element that systems are made of, each with its rate and its failure modes.

    Args:
        query: Words that a type's English or Russian names must all hold. Blank lists them all.

    Returns:
        A `Table`, with the rates ω per million hours. A star marks a rate that is assumed.

    Example:
        >>> from aerorel import lab2
        >>> lab2.catalogue("hydraulic accumulator").rows[0][1:]
        ['Accumulator', 'Гидроаккумулятор', '0.5', 'loses its gas charge, leaks']
    """
    kinds = [kind for kind in element_types().values() if found(query, kind.keywords)]
    rows = [
        [
            kind.key,
            f"{kind.name}, 1 m" if kind.per_metre else kind.name,
            kind.russian,
            per_million(kind.rate, kind.assumed),
            ", ".join(mode.description for mode in kind.modes),
        ]
        for kind in kinds
    ]
    caption = "* Assumed: the manual has no rate." if any(kind.assumed for kind in kinds) else ""
    header = ["Type", "Element", "In the manual", "ω per 10⁶ h", "Modes"]
    return Table(header, rows, caption if rows else f"No element matches {query!r}.")


def per_million(rate: float, assumed: str) -> str:
    """A rate as the manual lists it, with a star if it is not the manual's."""
    return number(rate * 1e6) + ("*" if assumed else "")


def found(query: str, text: str) -> bool:
    """Whether the text holds every word. A long word may differ in its ending, as Russian does."""
    if not isinstance(query, str):
        raise InputError('Put the words to search for in quotes, such as "check valve".')
    query, text = (words.casefold().replace("ё", "е") for words in (query, text))
    stems = (word.rstrip("sаеийоуыьюя") if len(word) > 4 else word for word in query.split())
    return all(stem in text for stem in stems)

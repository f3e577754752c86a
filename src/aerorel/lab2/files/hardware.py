"""The hardware in a system's file: its parts, its ends, their connections and their places."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise, product
from typing import Any

from aerorel import limits
from aerorel.base.formatting import listing
from aerorel.base.quantities import positive, whole
from aerorel.errors import InputError
from aerorel.lab2.elements import element_types
from aerorel.lab2.files.entries import one_of, only, table_in, text, within, words
from aerorel.lab2.parts import LINES, Channel, Connection, Part, gains_from
from aerorel.lab2.rig.circuit import BEHAVIOURS, EVERY, TRAITS, Circuit, Role
from aerorel.lab2.schematic.symbols import OUTSIDE, symbol_names

GRID_SIDE = 40
AMOUNTS = ("name", "count", "length", "rate")
_ROLE = ("symbol", "traits", "rest", "needs", "votes")
_ID = re.compile("[0-9A-Za-z]{1,12}")
_RESERVED = ("and", "or", "not")


def read_hardware(data: Mapping[str, object], for_rig: bool) -> tuple[Circuit, dict[str, Channel]]:
    entries = {name: as_entry(entry) for name, entry in table_in(data, "parts").items()}
    ends = {name: as_entry(entry, "name") for name, entry in table_in(data, "ends").items()}
    limits.check(len(entries) + len(ends), limits.SYSTEM_PARTS, "parts")
    for name in [*entries, *ends]:
        if not _ID.fullmatch(name) or (for_rig and name in _RESERVED):
            raise InputError(f"{name!r} cannot be an id. Use Latin letters and digits, as in 3a.")
        if name in entries and name in ends:
            raise InputError(f"{name} is both a part and an end.")
    if not entries:
        raise InputError("[parts] is empty.")
    channels = dict(_channels(table_in(data, "channels"), entries))
    homes = {part: name for name, channel in channels.items() for part in channel.parts}
    parts, labels, roles = {}, {}, {}
    for name, entry in ends.items():
        with within(f"end {name}"):
            only(entry, ["name", *_ROLE], "an entry of an end")
            labels[name], roles[name] = text(entry.get("name"), "Its name"), _role(entry, None)
    for name, entry in entries.items():
        with within(f"part {name}"):
            only(entry, ["type", *AMOUNTS, "spare", *_ROLE, "modes"], "an entry of a part")
            parts[name] = read_part(name, entry, homes.get(name, ""))
            roles[name] = _role(entry, parts[name])
    names = list(roles)
    connections = list(dict.fromkeys(_connections(table_in(data, "connections"), names)))
    limits.check(len(connections), 4 * limits.SYSTEM_PARTS, "connections")
    joined = {name for connection in connections for name in connection[:2]}
    if loose := [name for name in names if name not in joined]:
        raise InputError(f"[connections] joins nothing to {listing(loose)}.")
    layout = _layout(text(data["layout"], "layout"), names) if "layout" in data else {}
    return Circuit(parts, labels, roles, connections, layout), channels


def as_entry(entry: object, key: str = "type") -> dict[str, Any]:
    """Plain text stands for a table with that one key."""
    return entry if isinstance(entry, dict) else {key: entry}


def read_part(name: str, entry: Mapping[str, Any], channel: str) -> Part:
    if "type" not in entry:
        raise InputError("type is missing. lab2.catalogue() lists the types.")
    kind = element_types()[one_of(entry["type"], element_types(), "a type of the catalogue")]
    if kind.per_metre and ("length" not in entry or "count" in entry):
        raise InputError("Its rate is per metre, so give a length and no count.")
    if not kind.per_metre and "length" in entry:
        raise InputError("Its rate is not per metre, so give a count and no length.")
    count = whole(entry.get("count", 1), "count")
    length = positive(entry["length"], "length") if kind.per_metre else None
    rate = positive(entry["rate"], "rate") * 1e-6 if "rate" in entry else kind.rate
    if not (rate >= 1e-10 and 1e-12 <= rate * (length or count) <= 1e-2):
        raise InputError("Its rate is beyond belief. A rate is in failures per million hours.")
    spare = entry.get("spare", "")
    part = Part(
        name,
        text(entry.get("name", kind.name), "name"),
        kind,
        count,
        length,
        rate * (length or count),
        "as the system's file gives it" if "rate" in entry else kind.assumed,
        "" if spare == "" else one_of(spare, ["parallel", "series"], "a kind of spare"),
        channel,
    )
    if part.spare and not gains_from(part, part.spare):
        raise InputError(f"A spare in {part.spare} would mask none of its modes.")
    return part


def _role(entry: Mapping[str, Any], part: Part | None) -> Role:
    """The type's own, with whatever the entry changes."""
    traits = set(part.type.traits if part else ())
    for word in words(entry.get("traits", ""), [*TRAITS, *(f"-{t}" for t in TRAITS)], "a trait"):
        traits = traits - {word[1:]} if word.startswith("-") else traits | {word}
    behaviours = {mode.name: mode.behaviour for mode in part.type.modes} if part else {}
    for mode, behaviour in table_in(entry, "modes").items():
        mode = one_of(mode, behaviours, "one of its modes")
        behaviours[mode] = one_of(behaviour, BEHAVIOURS, "a behaviour")
    symbol = entry.get("symbol", part.type.symbol if part else OUTSIDE)
    votes = _inputs(entry.get("votes", 1), "votes")
    return Role(
        one_of(symbol, symbol_names(), "a symbol"),
        frozenset(traits),
        behaviours,
        one_of(entry["rest"], ["closed", "open"], "a rest position") if "rest" in entry else "",
        _inputs(entry["needs"], "needs") if "needs" in entry else votes,
        votes,
    )


def _inputs(count: object, what: str) -> int:
    if count == "all":
        return EVERY
    if type(count) is not int or not 1 <= count <= 9:
        raise InputError(f'{what} must be a whole number from 1 to 9, or "all".')
    return count


def _channels(table: Mapping[str, object], parts: Iterable[str]) -> Iterator[tuple[str, Channel]]:
    taken: set[str] = set()
    for name, given in table.items():
        entry = as_entry(given, "parts")
        only(entry, ["parts", "spare"], f"an entry of channel {name!r}")
        members = text(entry.get("parts"), f"Channel {name!r}: parts").replace(",", " ").split()
        for member in members:
            if one_of(member, parts, f"a part, yet channel {name!r} lists it") in taken:
                raise InputError(f"Part {member} is listed twice in [channels].")
            taken.add(member)
        if not isinstance(spare := entry.get("spare", False), bool):
            raise InputError(f"Channel {name!r}: spare must be true or false.")
        if name in parts:
            raise InputError(f"Channel {name!r} has the name of a part.")
        if not members:
            raise InputError(f"Channel {name!r} has no parts.")
        yield text(name, "A channel's name"), Channel(tuple(members), spare)


def _connections(table: Mapping[str, object], names: Collection[str]) -> Iterator[Connection]:
    for line, chains in table.items():
        one_of(line, LINES, "a kind of line")
        for start, end in joined_pairs(chains, names, f"Each {line} connection"):
            yield Connection(start, end, line)


def joined_pairs(chains: object, names: Collection[str], what: str) -> Iterator[tuple[str, str]]:
    """The start and the end of each line in chains such as "1 > 2, 3"."""
    for given in chains if isinstance(chains, list) else [chains]:
        chain = text(given, what)
        stages = [stage.split(",") for stage in re.split("-?>|→", chain)]
        if len(stages) < 2:
            raise InputError(f'{chain[:40]!r} joins nothing. Write a chain such as "1 > 2, 3".')
        kind = f"a part or an end, in {chain[:40]!r}"
        ids = [dict.fromkeys(one_of(n.strip(), names, kind) for n in stage) for stage in stages]
        for start, end in (pair for step in pairwise(ids) for pair in product(*step)):
            if start == end:
                raise InputError(f"{chain[:40]!r} joins {start} to itself.")
            yield start, end


def _layout(grid: str, names: list[str]) -> dict[tuple[str, ...], tuple[int, int]]:
    cells, placed = {}, set()
    for row, line in enumerate(grid.splitlines()):
        for column, word in enumerate(line.split()):
            limits.check(max(row, column) + 1, GRID_SIDE, "rows or columns in the layout")
            if word != ".":
                cells[tuple(word.split("+"))] = column, row
                for name in word.split("+"):
                    if one_of(name, names, "a part or an end, yet the layout has it") in placed:
                        raise InputError(f"The layout has {name} twice.")
                    placed.add(name)
    if missing := [name for name in names if name not in placed]:
        raise InputError(f"The layout leaves out {listing(missing)}.")
    return cells

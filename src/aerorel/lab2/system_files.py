"""Finding and reading system files, each of which describes one system in TOML."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import pairwise, product
from pathlib import Path

from aerorel import limits
from aerorel.base.files import check_format, read_toml
from aerorel.base.formatting import listing
from aerorel.base.quantities import positive, whole
from aerorel.errors import InputError, suggestion
from aerorel.lab2.elements import DATA, element_types
from aerorel.lab2.schematic_routes import GRID_SIDE, LINES
from aerorel.lab2.system import Channel, Connection, Part, System, gains_from
from aerorel.settings import Settings
from aerorel.textbook.targets import subsystems

FORMAT = 1
FOLDER = "systems"
EXAMPLE = 0  # the number of the worked example, which is assigned to nobody

_REQUIRED = ("name", "aircraft", "tau", "subsystem", "description", "parts", "connections")
_OPTIONAL = ("format", "russian", "layout", "ends", "channels")
_PART = ("type", "name", "count", "length", "rate", "spare")
_LONGEST_FLIGHT = 100  # hours
_ID = re.compile("[0-9A-Za-z]{1,12}")


def systems(settings: Settings | None = None) -> Mapping[int, System]:
    """The systems that can be assigned: the course's 15, and any in systems/ beside course.toml.

    Args:
        settings: Others than those of the nearest course.toml.

    Returns:
        Each `System` by its number. The worked example is not among them.

    Example:
        >>> from aerorel import lab2
        >>> list(lab2.systems())[:3]
        [1, 2, 3]
    """
    paths = _paths(settings or Settings.nearest())
    return {key: read_system(path) for key, path in sorted(paths.items()) if key != EXAMPLE}


def find_system(number: int | str, settings: Settings) -> System:
    if isinstance(number, str) and number.strip().isdecimal():
        number = int(number[:18])
    number, paths = whole(number, "The system's number", least=0), _paths(settings)
    if number not in paths:
        known = sorted(paths.keys() - {EXAMPLE})
        if known[-1] == len(known):
            raise InputError(f"There is no system {number}: they run from 1 to {known[-1]}.")
        raise InputError(f"There is no system {number}: they are {listing(map(str, known))}.")
    return read_system(paths[number])


def flight_time(tau: object, what: str) -> float:
    if isinstance(tau, tuple):
        raise InputError(f"{what} needs a decimal point, as in 1.5.")
    if not 1e-3 <= (hours := positive(tau, what)) <= _LONGEST_FLIGHT:
        raise InputError(f"{what} is {hours:g}. Give it in hours, up to {_LONGEST_FLIGHT}.")
    return hours


def numbered(folder: Path) -> dict[int, Path]:
    """The folder's files NN-name.toml, by number."""
    paths: dict[int, Path] = {}
    for path in sorted(folder.glob("*.[tT][oO][mM][lL]")):
        if path.name.startswith((".", "~")):  # an editor's own files
            continue
        if (other := paths.setdefault(_number(path), path)) != path:
            raise InputError(f"{other.name} and {path.name} have the same number.")
    return paths


def read_system(path: str | Path) -> System:
    """One system from its file. If the file has a mistake, the error names it.

    Args:
        path: The file. Its name starts with the system's number, as in 16-tow-hook.toml.

    Returns:
        A `System`.

    Example:
        >>> from pathlib import Path
        >>> from aerorel import lab2
        >>> lab2.read_system(Path(lab2.__file__).parent / "data/systems/00-speed-brake.toml")
        Speed brake
    """
    return _read(Path(path).absolute(), stamp(Path(path)))


def stamp(path: Path) -> tuple[int, int] | None:
    """What tells a cache that the file has changed."""
    status = path.stat() if path.is_file() else None
    return (status.st_mtime_ns, status.st_size) if status else None


def _paths(settings: Settings) -> dict[int, Path]:
    own = numbered(settings.folder / FOLDER) if settings.folder else {}
    return numbered(DATA / FOLDER) | own


def _number(path: Path) -> int:
    if not (digits := re.match("[0-9]{1,6}(?![0-9])", path.name)):
        raise InputError(f"{path.name}: start the name with the system's number: 16-name.toml.")
    return int(digits[0])


@lru_cache(maxsize=128)
def _read(path: Path, _stamp: object) -> System:
    data, number = read_toml(path), _number(path)
    check_format(data.get("format", 1), FORMAT, path.name)
    try:
        return _system(number, data)
    except InputError as error:
        raise type(error)(f"{path.name}: {error}") from None


def _system(number: int, data: Mapping[str, object]) -> System:
    for key in data:
        one_of(key, _REQUIRED + _OPTIONAL, "an entry of a system file")
    for key in _REQUIRED:
        if key not in data:
            raise InputError(f"{key} is missing. Entries with no [heading] go at the top.")
    entries, ends = _table(data, "parts"), _table(data, "ends")
    limits.check(len(entries) + len(ends), limits.SYSTEM_PARTS, "parts")
    for name in [*entries, *ends]:
        if not _ID.fullmatch(name):
            raise InputError(f"{name!r} cannot be an id. Use Latin letters and digits, as in 3a.")
        if name in entries and name in ends:
            raise InputError(f"{name} is both a part and an end.")
    if not entries:
        raise InputError("[parts] is empty.")
    channels = dict(_channels(_table(data, "channels"), entries))
    homes = {part: name for name, channel in channels.items() for part in channel.parts}
    parts = {name: _part(name, entry, homes.get(name, "")) for name, entry in entries.items()}
    names = [*ends, *parts]
    connections = list(dict.fromkeys(_connections(_table(data, "connections"), names)))
    limits.check(len(connections), 4 * limits.SYSTEM_PARTS, "connections")
    joined = {name for connection in connections for name in connection[:2]}
    if loose := [name for name in names if name not in joined]:
        raise InputError(f"[connections] joins nothing to {listing(loose)}.")
    paragraphs = re.split(r"\n\s*\n", _text(data["description"], "description"))
    return System(
        number,
        _text(data["name"], "name"),
        _text(data.get("russian", data["name"]), "russian"),
        _text(data["aircraft"], "aircraft"),
        flight_time(data["tau"], "tau"),
        one_of(data["subsystem"], subsystems(), "a subsystem"),
        "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs),
        parts,
        {name: _text(label, f"End {name}") for name, label in ends.items()},
        channels,
        connections,
        _layout(_text(data["layout"], "layout"), names) if "layout" in data else {},
    )


def _part(name: str, entry: object, channel: str) -> Part:
    entry = entry if isinstance(entry, dict) else {"type": entry}
    try:
        for key in entry:
            one_of(key, _PART, "an entry of a part")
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
            _text(entry.get("name", kind.name), "name"),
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
    except InputError as error:
        raise InputError(f"part {name}: {error}") from None
    return part


def _channels(table: Mapping[str, object], parts: Iterable[str]) -> Iterator[tuple[str, Channel]]:
    taken: set[str] = set()
    for name, entry in table.items():
        entry = entry if isinstance(entry, dict) else {"parts": entry}
        for key in entry:
            one_of(key, ["parts", "spare"], f"an entry of channel {name!r}")
        members = _text(entry.get("parts"), f"Channel {name!r}: parts").replace(",", " ").split()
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
        yield _text(name, "A channel's name"), Channel(tuple(members), spare)


def _connections(table: Mapping[str, object], names: list[str]) -> Iterator[Connection]:
    for line, chains in table.items():
        one_of(line, LINES, "a kind of line")
        for chain in chains if isinstance(chains, list) else [chains]:
            text = _text(chain, f"Each {line} connection")
            stages = [stage.split(",") for stage in re.split("-?>|→", text)]
            if len(stages) < 2:
                raise InputError(f'{text[:40]!r} joins nothing. Write a chain such as "1 > 2, 3".')
            what = f"a part or an end, in {text[:40]!r}"
            ids = [dict.fromkeys(one_of(n.strip(), names, what) for n in stage) for stage in stages]
            for start, end in (pair for step in pairwise(ids) for pair in product(*step)):
                if start == end:
                    raise InputError(f"{text[:40]!r} joins {start} to itself.")
                yield Connection(start, end, line)


def _layout(text: str, names: list[str]) -> dict[tuple[str, ...], tuple[int, int]]:
    boxes, placed = {}, set()
    for row, line in enumerate(text.splitlines()):
        for column, word in enumerate(line.split()):
            limits.check(max(row, column) + 1, GRID_SIDE, "rows or columns in the layout")
            if word != ".":
                boxes[tuple(word.split("+"))] = column, row
                for name in word.split("+"):
                    if one_of(name, names, "a part or an end, yet the layout has it") in placed:
                        raise InputError(f"The layout has {name} twice.")
                    placed.add(name)
    if missing := [name for name in names if name not in placed]:
        raise InputError(f"The layout leaves out {listing(missing)}.")
    return boxes


def _table(data: Mapping[str, object], key: str) -> Mapping[str, object]:
    if not isinstance(table := data.get(key, {}), dict):
        raise InputError(f"{key} must be a table, under the heading [{key}].")
    return table


def _text(value: object, what: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{what} must be text in quotes, and not blank.")
    return value.strip()


def one_of(value: object, known: Iterable[str], what: str) -> str:
    if not isinstance(value, str) or value not in known:
        few = f" Use {listing(known, 'or')}." if len(list(known)) < 20 else ""
        raise InputError(f"{value!r:.40} is not {what}.{suggestion(str(value), known) or few}")
    return value

"""Finding and reading system files, each of which describes one system in TOML."""

import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from aerorel.base.files import check_format, read_toml
from aerorel.base.formatting import listing
from aerorel.base.quantities import positive, whole
from aerorel.errors import InputError
from aerorel.lab2.elements import DATA
from aerorel.lab2.files.entries import one_of, only, text, within
from aerorel.lab2.files.hardware import as_entry, read_hardware
from aerorel.lab2.files.rig_data import RIG_ENTRIES, read_rig
from aerorel.lab2.system import System
from aerorel.settings import Settings
from aerorel.textbook.targets import subsystems

FORMAT = 2
FOLDER = "systems"
EXAMPLE = 0  # the number of the worked example, which is assigned to nobody

_RELEASED = DATA.parent / "first_edition" / FOLDER
_REQUIRED = ("name", "aircraft", "tau", "subsystem", "description", "parts", "connections")
_OPTIONAL = ("format", "russian", "layout", "ends", "channels")
_LONGEST_FLIGHT = 100  # hours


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


def find_system(number: int | str, settings: Settings, *, first_edition: bool = False) -> System:
    if isinstance(number, str) and number.strip().isdecimal():
        number = int(number[:18])
    number, paths = whole(number, "The system's number", least=0), _paths(settings, first_edition)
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


def _paths(settings: Settings, first_edition: bool = False) -> dict[int, Path]:
    own = numbered(settings.folder / FOLDER) if settings.folder else {}
    return numbered(_RELEASED) | ({} if first_edition else numbered(DATA / FOLDER)) | own


def _number(path: Path) -> int:
    if not (digits := re.match("[0-9]{1,6}(?![0-9])", path.name)):
        raise InputError(f"{path.name}: start the name with the system's number: 16-name.toml.")
    return int(digits[0])


@lru_cache(maxsize=128)
def _read(path: Path, _stamp: object) -> System:
    data, number = read_toml(path), _number(path)
    check_format(data.get("format", 1), FORMAT, path.name)
    with within(path.name):
        if path.parent == DATA / FOLDER:
            data = _with_released_channels(data, read_toml(numbered(_RELEASED)[number]))
        return _system(number, data, path.parent in (DATA / FOLDER, _RELEASED))


def _with_released_channels(data: dict[str, Any], released: Mapping[str, Any]) -> dict[str, Any]:
    """`Study` and `Design` work on the course's systems by their first edition's channels."""
    parts = dict(data["parts"])
    for name, entry in released["parts"].items():
        if isinstance(entry, dict) and "spare" in entry:
            parts[name] = {**as_entry(parts[name]), "spare": entry["spare"]}
    return {**data, "parts": parts, "channels": released["channels"]}


def _system(number: int, data: Mapping[str, object], shipped: bool) -> System:
    for_rig = data.get("format", 1) != 1
    if not for_rig and (newer := [key for key in RIG_ENTRIES if key in data]):
        raise InputError(f"{newer[0]} belongs to format 2. Put format = 2 at the top of the file.")
    only(data, _REQUIRED + _OPTIONAL + RIG_ENTRIES, "an entry of a system file")
    for key in _REQUIRED:
        if key not in data:
            raise InputError(f"{key} is missing. Entries with no [heading] go at the top.")
    circuit, channels = read_hardware(data, for_rig)
    paragraphs = re.split(r"\n\s*\n", text(data["description"], "description"))
    return System(
        number,
        text(data["name"], "name"),
        text(data.get("russian", data["name"]), "russian"),
        text(data["aircraft"], "aircraft"),
        flight_time(data["tau"], "tau"),
        one_of(data["subsystem"], subsystems(), "a subsystem"),
        "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs),
        channels,
        read_rig(data, circuit) if for_rig else circuit,
        shipped,
    )

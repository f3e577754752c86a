"""Where the course's own files are."""

from collections.abc import Iterable
from pathlib import Path

from aerorel.errors import InputError

RELEASE_MANIFEST = ".aerorel-release.json"
UNFINISHED = ".aerorel-unfinished"  # lies in a release while it is being updated

_PACKAGE = Path(__file__).resolve().parents[1]
_PACKED = _PACKAGE / "_course"


def home() -> Path:
    """The folder with course/ and labs/: inside an installed wheel, or else the checkout."""
    return _PACKED if _PACKED.is_dir() else _PACKAGE.parents[1]


def clone() -> Path | None:
    """The instructor's copy, with solutions/: the one that is running, or the one we stand in."""
    for folder in (home(), Path.cwd(), *Path.cwd().parents):
        if (folder / "solutions" / "keys").is_dir() and (folder / "run.py").is_file():
            return folder
    return None


def instructor_home() -> Path:
    """The clone, for commands that cannot do without it."""
    if (found := clone()) is None:
        raise InputError(
            "This command needs the instructor's copy of the course, with solutions/. Run it in"
            " your clone, or in a folder below it."
        )
    return found


def default_workspace() -> Path:
    return Path("aerorel-workspace") if home() == _PACKED else home() / "workspace"


def files_under(folder: Path) -> list[Path]:
    """Every file that belongs to the course: no checkpoints, caches or other hidden ones."""
    return sorted(
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not any(p.startswith(".") or p == "__pycache__" for p in path.relative_to(folder).parts)
    )


def contents(root: Path, names: Iterable[str]) -> dict[str, bytes]:
    """The named files, and all that the named folders hold, by their paths within `root`."""
    paths = (path for name in names for path in (root / name, *files_under(root / name)))
    return {
        path.relative_to(root).as_posix(): path.read_bytes() for path in paths if path.is_file()
    }

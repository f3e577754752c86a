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


def fullest_home() -> Path:
    """The clone that is running or that we stand in, since it has solutions/. Else `home`."""
    folders = home(), Path.cwd(), *Path.cwd().parents
    found = next(filter(_is_clone, folders), home())
    if found != home() and _code(found / "src" / "aerorel") != _code(_PACKAGE):
        # A release would ship the clone's code and keys, and grading would use the installed ones.
        raise InputError(
            f"The installed aerorel differs from the clone in {found}. Use `python run.py` in the"
            " clone in place of `aerorel`, or run `pip install -e .` there."
        )
    return found


def _code(package: Path) -> dict[str, bytes]:
    files = contents(package, ["."]).items()
    return {name: content for name, content in files if not name.startswith(f"{_PACKED.name}/")}


def instructor_home() -> Path:
    """The clone, for commands that cannot do without solutions/."""
    if not _is_clone(found := fullest_home()):
        raise InputError(
            "This command needs the instructor's copy of the course, with solutions/. Run it in"
            " your clone, or in a folder below it."
        )
    return found


def _is_clone(folder: Path) -> bool:
    return (folder / "run.py").is_file() and (folder / "solutions" / "keys").is_dir()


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

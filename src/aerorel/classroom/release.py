"""What students are given, and the solutions that are added to it or withdrawn later."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path

import nbformat

from aerorel import labs, settings
from aerorel.answers import keys
from aerorel.base.files import check_unzipped, whole_folder, write_whole
from aerorel.classroom import masters
from aerorel.classroom.delivery import Changes, deliver, digest, manifest_text, read_manifest
from aerorel.classroom.home import RELEASE_MANIFEST, UNFINISHED, contents
from aerorel.classroom.notebooks import read_notebook
from aerorel.errors import InputError

# A list of what goes in, so that nothing new in the checkout can slip into a release.
_PROGRAM = [
    "run.py",
    "pyproject.toml",
    "constraints.txt",
    "wheel_hook.py",
    "LICENSE",
    "src",
    "widgets",
]
_SOLUTIONS = "solutions/"
_SEALED = "src/aerorel/answers/sealed/"


def release(home: Path, target: Path, chosen: settings.Settings) -> Changes:
    """Write a folder or a zip. One written before is brought up to date, and keeps its reveals."""
    files = contents(home, [*_PROGRAM, "course"])
    files |= contents(chosen.folder or home, [settings.FILE_NAME, *labs.folders()])
    files["README.md"] = (home / "docs" / "student.md").read_bytes()
    for path, text in masters.generated(home).items():
        files[path.relative_to(home).as_posix()] = text.encode("utf-8")
    if chosen.hold_verdicts:
        files |= _keys_without_choices(home)
    for name in files:
        if name.startswith("course/") and name.endswith(".ipynb"):
            chapter = masters.published_chapter(read_notebook(home / name), name)
            files[name] = (nbformat.writes(chapter) + "\n").encode("utf-8")
    if _is_zip(target) and not target.exists():
        return _write_zip(target, {}, files)
    if not target.exists() or (target.is_dir() and not any(target.iterdir())):
        with whole_folder(target) as draft:
            return deliver(files, draft / RELEASE_MANIFEST)
    return _store(target, files | _solution_files(home, revealed(target)), scope="")


def reveal(home: Path, name: str, target: Path) -> Changes:
    names = {*revealed(target), _full_name(name, solution_names(home))}
    return _store(target, _solution_files(home, names), _SOLUTIONS)


def hide(home: Path, name: str, target: Path) -> Changes:
    shown = revealed(target)
    names = shown - {_full_name(name, sorted({*solution_names(home), *shown}))}
    return _store(target, _solution_files(home, names), _SOLUTIONS)


def solution_names(home: Path) -> list[str]:
    return sorted(path.stem for path in (home / "solutions").glob("*.ipynb"))


def revealed(target: Path) -> set[str]:
    if _is_zip(target):
        names = list(_read_zip(target))
    elif (target / RELEASE_MANIFEST).is_file():
        names = list(read_manifest(target / RELEASE_MANIFEST))
    else:
        raise InputError(f"{target} is not a release. `aerorel release` makes one in a new folder.")
    return {Path(name.split("/")[1]).stem for name in names if name.startswith(_SOLUTIONS)}


def _keys_without_choices(home: Path) -> dict[str, bytes]:
    """Only the labs' keys: the chapters' exercises earn no points."""
    sources = (home / "solutions" / "keys" / f"{lab}.toml" for lab in labs.registry())
    return {
        f"{_SEALED}{source.stem}.key": keys.sealed(source, without_choices=True).encode("ascii")
        for source in sources
        if source.is_file()
    }


def _full_name(name: str, known: list[str]) -> str:
    """A chapter may be called 03-schemes, 3 or schemes."""
    wanted = Path(name.strip().lower()).stem.removeprefix("chapter").strip(" -")
    for full in known:
        number, _, words = full.partition("-")
        if wanted in (full, number, number.lstrip("0"), words or full):
            return full
    raise InputError(f"There are no solutions called {name!r}. Choose from {', '.join(known)}.")


def _solution_files(home: Path, names: set[str]) -> dict[str, bytes]:
    """Each notebook, with the folder of the same name if it has one."""
    return contents(
        home, [f"{_SOLUTIONS}{name}{ending}" for name in names for ending in (".ipynb", "")]
    )


def _store(target: Path, files: Mapping[str, bytes], scope: str) -> Changes:
    if _is_zip(target):
        old = _read_zip(target)
        kept = {name: content for name, content in old.items() if not name.startswith(scope)}
        return _write_zip(target, old, {**kept, **files})
    # Students may be working in this folder, so it cannot be swapped whole. Until the last file is
    # in, the mark stops `aerorel start` from taking a mixture of two versions.
    interrupted = (target / UNFINISHED).exists()
    write_whole(target / UNFINISHED, "")
    changes = deliver(files, target / RELEASE_MANIFEST, scope)
    if not (interrupted and scope):
        (target / UNFINISHED).unlink()
    return changes


def _is_zip(target: Path) -> bool:
    return target.suffix.lower() == ".zip"


def _read_zip(path: Path) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(path) as archive:
            check_unzipped(archive, path.name)
            archive.getinfo(RELEASE_MANIFEST)
            return {
                name: archive.read(name) for name in archive.namelist() if name != RELEASE_MANIFEST
            }
    except (OSError, zipfile.BadZipFile, KeyError):
        raise InputError(f"{path} is not a release. `aerorel release` makes a new one.") from None


def _write_zip(path: Path, old: Mapping[str, bytes], files: Mapping[str, bytes]) -> Changes:
    manifest = manifest_text({name: digest(content) for name, content in files.items()})
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in sorted({**files, RELEASE_MANIFEST: manifest.encode()}.items()):
            entry = zipfile.ZipInfo(name)  # no date, so the same course gives the same bytes
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    write_whole(path, buffer.getvalue())
    return Changes(
        added=[name for name in files if name not in old],
        updated=[name for name in files if old.get(name, files[name]) != files[name]],
        withdrawn=[name for name in old if name not in files],
    )

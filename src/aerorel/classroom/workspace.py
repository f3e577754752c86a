"""The student's own copy of the course, kept up to date without ever losing their work."""

import sqlite3
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from aerorel import labs, settings
from aerorel.classroom.delivery import Changes, deliver, read_manifest
from aerorel.classroom.home import RELEASE_MANIFEST, UNFINISHED, contents
from aerorel.errors import InputError

MANIFEST = ".aerorel-workspace.json"
WELCOME = "course/00-welcome.ipynb"


def course_files(home: Path) -> dict[str, bytes]:
    """What a workspace gets. Of solutions/, only what a release lists as revealed."""
    if not (home / "labs").is_dir():
        raise InputError(f"{home} is not a copy of the course: it has no labs/.")
    if (home / UNFINISHED).exists():
        raise InputError("This release was interrupted while being updated. Run `release` again.")
    revealed = [
        name for name in read_manifest(home / RELEASE_MANIFEST) if name.startswith("solutions/")
    ]
    return contents(home, [settings.FILE_NAME, "course", "labs", *labs.folders(), *revealed])


def update(workspace: Path, home: Path, files: Mapping[str, bytes] | None = None) -> Changes:
    """Bring the course, or other `files` made from it, into the workspace."""
    place, home = workspace.resolve(), home.resolve()
    own = ["course", "labs", "solutions", "src", "widgets", *labs.folders()]
    if place == home or any(place.is_relative_to(home / name) for name in own):
        raise InputError(f"{workspace} is the course's own folder. Choose another to work in.")
    changes = deliver(files or course_files(home), workspace / MANIFEST)
    _trust(workspace / name for name in changes.written if name.endswith(".ipynb"))
    return changes


def _trust(notebooks: Iterable[Path]) -> None:
    """JupyterLab shows a notebook's saved pictures only if it trusts it, and these are our own."""
    for path in notebooks:
        import nbformat
        from nbformat.sign import NotebookNotary

        # Running the notebook restores the pictures, so a failure here is no reason to stop.
        with suppress(OSError, ValueError, sqlite3.Error):
            notary = NotebookNotary()
            Path(notary.data_dir).mkdir(parents=True, exist_ok=True)
            notary.sign(nbformat.read(path, nbformat.NO_CONVERT))
            notary.store.close()

"""Keeping a folder in step with a set of files, without touching what anyone has changed in it.

A manifest remembers what each file held when it was delivered. Workspaces and releases use this.
"""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from aerorel.base.files import check_format, names_beside, remove_drafts, write_whole
from aerorel.errors import InputError

FORMAT = 1


@dataclass
class Changes:
    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    beside: dict[str, str] = field(default_factory=dict)  # an edited file, and its new copy
    withdrawn: list[str] = field(default_factory=list)
    left: list[str] = field(default_factory=list)  # withdrawn, but edited

    @property
    def written(self) -> list[str]:
        return [*self.added, *self.updated, *self.beside.values()]

    def report(self) -> Iterator[str]:
        for verb, names in (
            ("Added", self.added),
            ("Updated", self.updated),
            ("Withdrew", self.withdrawn),
        ):
            if names:
                yield f"{verb} {', '.join(names) if len(names) <= 5 else f'{len(names)} files'}."
        for name, copy in self.beside.items():
            yield f"Kept your {name}. The course's new version is beside it: {copy}"
        for name in self.left:
            yield f"Kept {name}, which is no longer part of the course but has been changed."


def deliver(files: Mapping[str, bytes], manifest: Path, scope: str = "") -> Changes:
    """Make the manifest's folder hold `files`. Only names within `scope` may be withdrawn."""
    folder = manifest.parent
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, and a folder is needed.")
    delivered, changes = read_manifest(manifest), Changes()
    # New files are listed before they are written, so a killed run leaves none unaccounted for.
    if new_names := [
        name for name in files if name not in delivered and not (folder / name).exists()
    ]:
        write_whole(manifest, manifest_text(delivered | {n: digest(files[n]) for n in new_names}))
    for parent in {(folder / name).parent for name in (*files, *delivered)}:
        remove_drafts(parent)
    for name, content in files.items():
        target = folder / name
        new, present = digest(content), _digest_of(target)
        last, delivered[name] = delivered.get(name), new
        if present is None:
            changes.added.append(name)
        elif new in (present, last):
            continue
        elif present == last:
            changes.updated.append(name)
        else:
            target = _free_copy(target, new)
            changes.beside[name] = target.relative_to(folder).as_posix()
        write_whole(target, content)
    for name in [name for name in delivered if name.startswith(scope) and name not in files]:
        target, last = folder / name, delivered.pop(name)
        if (present := _digest_of(target)) == last:
            target.unlink()
            changes.withdrawn.append(name)
            with suppress(OSError):  # stops at the first folder that still holds something
                for emptied in PurePosixPath(name).parents[:-1]:
                    (folder / emptied).rmdir()
        elif present:
            changes.left.append(name)
    write_whole(manifest, manifest_text(delivered))
    return changes


def manifest_text(digests: Mapping[str, str]) -> str:
    return json.dumps({"format": FORMAT, "files": dict(sorted(digests.items()))}, indent=1)


def read_manifest(path: Path) -> dict[str, str]:
    """With the manifest lost or damaged, every file that differs counts as edited, and is kept."""
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        found, files = manifest["format"], manifest.get("files")
    except (OSError, ValueError, KeyError, TypeError):
        return {}
    check_format(found, FORMAT, str(path))
    names = files if isinstance(files, dict) else {}
    return {name: value for name, value in names.items() if _stays_inside(name)}


def _stays_inside(name: str) -> bool:
    return not {"", ".", ".."} & set(name.split("/")) and not {"\\", ":"} & set(name)


def digest(content: bytes) -> str:
    """A notebook counts by its cells alone, since merely opening one rewrites the rest."""
    with suppress(ValueError, KeyError, TypeError, AttributeError, RecursionError):
        cells = json.loads(content, object_hook=_lines_joined)["cells"]
        parts = ("cell_type", "source", "outputs", "attachments")
        kept = [[cell.get(part) or None for part in parts] for cell in cells]
        content = json.dumps(kept, sort_keys=True).encode()
    return hashlib.sha256(content).hexdigest()


def _lines_joined(entries: dict[str, Any]) -> dict[str, Any]:
    """A notebook may hold a text whole or as a list of lines."""
    for key, value in entries.items():
        if isinstance(value, list) and all(isinstance(line, str) for line in value):
            entries[key] = "".join(value)
    return entries


def _digest_of(path: Path) -> str | None:
    if path.is_file():
        return digest(path.read_bytes())
    return "not a file" if path.exists() or path.is_symlink() else None


def _free_copy(edited: Path, new: str) -> Path:
    """lab1.new.ipynb, or the next such name if someone has worked in that one too."""
    return next(copy for copy in names_beside(edited, "new") if _digest_of(copy) in (None, new))

"""The files that a class handed in. Zips are read in memory, so no entry's name becomes a path."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from aerorel import labs, limits
from aerorel.answers.saved import Finding, SavedLab, read_saved
from aerorel.base.files import check_unzipped, read_bytes
from aerorel.errors import InputError, LimitError

_NO_ATTEMPT = (".toml", ".csv", ".tsv", ".xlsx", ".md", ".db", ".ini")  # settings, tables, litter


@dataclass(frozen=True)
class Upload:
    name: str  # as it stands in the folder or zip
    read: Callable[[], bytes]


def uploads(source: Path, ignored: Callable[[Path], bool]) -> list[Upload]:
    if source.is_dir():
        paths = sorted(p for p in source.rglob("*") if p.is_file() and not ignored(p))
        found = [Upload(p.relative_to(source).as_posix(), partial(read_bytes, p)) for p in paths]
    elif not source.exists():
        raise InputError(f"There is no folder or zip {source}.")
    elif source.suffix.lower() != ".zip":
        found = [Upload(source.name, partial(read_bytes, source))]
    else:
        try:
            found = _entries(zipfile.ZipFile(source), source.name, "", limits.UNZIPPED_BYTES)
        except zipfile.BadZipFile:
            raise InputError(f"{source.name} is damaged, or is not a zip.") from None
    found = [upload for upload in found if _handed_in(upload.name)]
    limits.check(len(found), limits.SUBMITTED_FILES, f"files in {source.name}")
    if not found:
        raise InputError(f"{source} holds no notebooks.")
    return found


def _handed_in(name: str) -> bool:
    parts = set(PurePosixPath(name).parts) - {".."}
    litter = "__MACOSX" in parts or any(part.startswith(".") for part in parts)
    return not litter and not name.lower().endswith(_NO_ATTEMPT)


def _entries(archive: zipfile.ZipFile, name: str, prefix: str, most: int) -> list[Upload]:
    check_unzipped(archive, name, most)

    def read(entry: zipfile.ZipInfo) -> bytes:
        limits.check(entry.file_size, limits.FILE_BYTES, "bytes in one file")
        with archive.open(entry) as file:
            # A plain read() would inflate an entry that lies about its size.
            return file.read(entry.file_size + 1)

    entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
    return [
        Upload(prefix + _name(entry), partial(read, entry))
        for entry in entries
        if not entry.is_dir()
    ]


def _name(entry: zipfile.ZipInfo) -> str:
    """Russian Windows writes names in code page 866 without saying so, and macOS in UTF-8."""
    name = entry.filename
    if not entry.flag_bits & 0x800:
        raw = name.encode("cp437", "replace")
        name = raw.decode("utf-8", "ignore")
        name = name if name.encode("utf-8") == raw else raw.decode("cp866")
    return name.replace("\\", "/")


def opened(upload: Upload, *, nested: bool = False) -> Iterator[tuple[str, SavedLab]]:
    """The notebook, or those in a student's own zip. A bad file is a finding, never an error."""
    name = upload.name.lower()
    fault = Finding("not a notebook", "Only a saved .ipynb file can be graded.")
    try:
        data = upload.read()
        if name.endswith(".ipynb") or re.match(rb'\W*"(cells|metadata|nbformat)"', data[:100]):
            yield upload.name, read_saved(data, upload.name, labs.registry())
            return
        if name.endswith(".zip") and not nested:
            archive = zipfile.ZipFile(io.BytesIO(data))
            inside = _entries(archive, upload.name, f"{upload.name}/", limits.FILE_BYTES)
            notebooks = [u for u in inside if _handed_in(u.name) and ".ipynb" in u.name.lower()]
            limits.check(len(notebooks), limits.SUBMITTED_FILES // 100, "notebooks in one zip")
            for notebook in notebooks:
                yield from opened(notebook, nested=True)
            if notebooks:
                return
    except LimitError as error:
        fault = Finding("too large", str(error))
    except Exception:  # zipfile raises half a dozen kinds, for damage, passwords and odd methods
        fault = Finding("corrupt file", "The file cannot be read.")
    yield upload.name, SavedLab(fault=fault)

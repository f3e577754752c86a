"""Reading files as people save them, and writing files that are never seen half-written."""

import codecs
import os
import re
import shutil
import tomllib
import unicodedata
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from aerorel import limits
from aerorel.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"Cannot read {path}: {cause}.") from None
    limits.check(len(data), limits.FILE_BYTES, f"bytes in {path.name}")
    return data


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path.name)


def decode(data: bytes, name: str) -> str:
    """Text in UTF-8, UTF-16, Windows-1251 or Windows-1252, with plain line ends."""
    encoding = next((e for mark, e in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) / 20:  # UTF-16 with no mark
        encoding = "utf-16-le" if data[1::2].count(0) >= data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        lenient = data.decode("utf-8", "replace")
        broken = lenient.count("\ufffd")
        not_ascii = len(lenient) - len(lenient.encode("ascii", "ignore"))
        if not encoding and not_ascii > 2 * broken:
            line = data[: error.start].count(b"\n") + 1
            raise InputError(f"{name}, row {line}: UTF-8 is mixed with another encoding.") from None
        text = "\0" if encoding else _code_page(data, name)
    if re.search(r"[\0-\x08\x0e-\x19]", text):
        raise InputError(f"{name} is not a text file, or is damaged.")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    return unicodedata.normalize("NFC", text)


def _code_page(data: bytes, name: str) -> str:
    """Tell Windows-1251 from -1252 by their words. Statistical detectors need far more text.

    A Russian word is high bytes throughout, and a Western one has an accent among plain letters.
    """
    letters = rb"[A-Za-z\xa8\xb8\xc0-\xd6\xd8-\xf6\xf8-\xff][A-Za-z\xa8\xb8\xc0-\xff]*"
    words = [word for word in re.findall(letters, data) if not word.isascii()]
    russian = [word for word in words if re.search(rb"[\x80-\xff]{3}|^[\x80-\xff]{2}$", word)]
    western = [word for word in words if word not in russian and re.search(rb"[A-Za-z]", word)]
    if russian and western and len(russian) < 3 * len(western) and len(western) < 10 * len(russian):
        line = data[: data.index(western[0])].count(b"\n") + 1
        readings = " or ".join(repr(western[0].decode(page)) for page in ("cp1251", "cp1252"))
        raise InputError(
            f"{name}, row {line}: the encoding is unclear ({readings}?). Save the file as UTF-8."
        )
    # Single letters, as in К and О1, are Russian names far more often than lone accents.
    page = "cp1251" if len(russian) >= len(western) and words else "cp1252"
    try:
        text = data.decode(page)
    except UnicodeDecodeError:
        text = "\0"
    # Signs of some third code page: rare letters, letter case inside out, symbols within words.
    if re.search(r"\0|[ЂЃѓЉЊЌЋЏђљњќћџЈјЅѕƒ‡]|[а-я][А-Я]{3}|[А-я][¤¦§¶±¬©®]+[А-я]", text):
        raise InputError(f"{name} is in an encoding that cannot be told. Save it as UTF-8.")
    return text


def read_toml(path: Path) -> dict[str, Any]:
    # Word processors and web pages leave no-break spaces, which TOML does not take as blanks.
    text = read_text(path).replace("\xa0", " ")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path.name} is nested too deeply.") from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip()[:80] if place else ""
        hint = ""
        if re.search(r"=\s*\d+,\d", line):
            hint = " Write decimals with a point."
        elif re.search(r"=\s*[«“‘]", line):
            hint = " Use straight quotes."
        raise InputError(f"{path.name}: {error}.{hint}\n  {line}".rstrip()) from None


def check_format(found: object, newest: int, name: str) -> None:
    """Refuse a stored file that a later release wrote, rather than misread it."""
    if type(found) is not int or found < 1:
        raise InputError(f"{name}: its format must be a whole number, such as {newest}.")
    if found > newest:
        raise InputError(
            f"{name} has format {found}, newer than this aerorel reads. Update aerorel."
        )


def check_unzipped(archive: zipfile.ZipFile, name: str, limit: int = limits.UNZIPPED_BYTES) -> None:
    """zipfile never reads past an entry's stated size, so the stated sizes are a true bound."""
    size = sum(entry.file_size for entry in archive.infolist())
    limits.check(size, limit, f"bytes unzipped from {name}")


def write_whole(path: Path, content: str | bytes) -> None:
    """Write beside the file and then swap, so that it is either the old one or the new one."""
    draft = path.with_name(f".{path.name[:100]}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def names_beside(path: Path, tag: str) -> Iterator[Path]:
    """Names for a copy, without end: lab1.new.ipynb, lab1.new2.ipynb, …"""
    return (path.with_suffix(f".{tag}{n if n > 1 else ''}{path.suffix}") for n in count(1))


def remove_drafts(folder: Path) -> None:
    """Remove the half-written files that `write_whole` leaves if its process is killed."""
    for draft in folder.glob(".*.[0-9]*.part"):
        if draft.is_file():
            draft.unlink(missing_ok=True)


@contextmanager
def whole_folder(path: Path) -> Iterator[Path]:
    """A draft folder that takes the place of `path`, and of all in it, once it is complete."""
    path = path.resolve()
    draft, old = (path.with_name(f".{path.name[:100]}.{end}") for end in ("part", "old"))
    for leftover in (draft, old):  # of a run that was killed
        shutil.rmtree(leftover, ignore_errors=True)
    draft.mkdir(parents=True)
    try:
        yield draft
        if path.exists():
            path.rename(old)
        draft.rename(path)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        if path.exists():
            shutil.rmtree(old, ignore_errors=True)

"""Keeping what a student does in the panels, which a kernel forgets and a rerun would clear.

It is in two places. The notebook's own records travel with the file. A small file beside the
notebook, written at each change, outlasts cleared outputs and a notebook that was not saved.
The newer of the two counts.
"""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from aerorel.answers import records
from aerorel.base.files import check_format, read_bytes, write_whole
from aerorel.errors import InputError

FOLDER = ".aerorel-work"
FORMAT = 2  # which names the edition. The first edition's work is still written in format 1.
KEPT = ("classes", "table", "design")


class Key(NamedTuple):
    student: str
    system: int
    question: str
    edition: int


class Work(NamedTuple):
    time: datetime
    answer: Mapping[str, object]


class SavedWork:
    def __init__(self, folder: Path) -> None:
        """Copy the notebook's work now, under any id, because running its cells overwrites it."""
        self._folder = folder
        self._found: dict[Key, Work] = {}
        for path in _notebooks(folder):
            for key, work in _in_notebook(path):
                if (known := self._newest(key)) is None or known.time < work.time:
                    self._found[key] = work
                    with suppress(InputError):  # a folder that cannot be written is still read
                        self._write(key, work)

    def load(self, key: Key) -> Mapping[str, object] | None:
        work = self._newest(key)
        return None if work is None else work.answer

    def save(self, key: Key, answer: Mapping[str, object]) -> None:
        time = datetime.fromisoformat(records.now())
        if last := self._newest(key):  # another machine's clock may have been ahead of this one
            time = max(time, last.time + timedelta(milliseconds=1))
        self._found[key] = Work(time, answer)
        self._write(key, self._found[key])

    def _newest(self, key: Key) -> Work | None:
        known = [self._found[key]] if key in self._found else []
        stored = _json(self._path(key))
        if isinstance(stored, dict) and "format" in stored:
            check_format(stored["format"], FORMAT, f"The saved work in {FOLDER}")
            known += [work for found, work in _work(stored, stored.get("time")) if found == key]
        return max(known, key=lambda work: work.time, default=None)

    def _write(self, key: Key, work: Work) -> None:
        version = 1 if key.edition == 1 else FORMAT
        stored = {"format": version, "lab": "lab2", **key._asdict(), "time": work.time.isoformat()}
        write_whole(self._path(key), json.dumps({**stored, "answer": work.answer}, indent=1))

    def _path(self, key: Key) -> Path:
        # An id is any text, so it cannot be a file's name.
        who = hashlib.sha256(key.student.encode("utf-8", "replace")).hexdigest()[:16]
        edition = "" if key.edition == 1 else f"-{key.edition}"
        return self._folder / FOLDER / f"lab2-{who}-{key.system}-{key.question}{edition}.json"


def _notebooks(folder: Path) -> list[Path]:
    """The running notebook, or all in the folder if it was renamed since its kernel started."""
    named = folder / Path(os.environ.get("JPY_SESSION_NAME", "")).name
    return [named] if named.is_file() else sorted(folder.glob("*.ipynb"))


def _in_notebook(path: Path) -> Iterator[tuple[Key, Work]]:
    for cell in _listed(_json(path), "cells"):
        for output in _listed(cell, "outputs"):
            with suppress(KeyError, TypeError):
                record = output["data"][records.MIME]
                if record["format"] <= records.FORMAT:
                    yield from _work(record, output["metadata"][records.MIME]["time"])


def _work(record: dict[str, Any], time: Any) -> Iterator[tuple[Key, Work]]:
    """The work in a record, if it holds any."""
    with suppress(KeyError, TypeError, ValueError):
        key = Key(record["student"], record["system"], record["question"], record.get("edition", 1))
        work = Work(datetime.fromisoformat(time), record["answer"])
        kinds = type(key.student), type(key.system), type(key.edition), type(work.answer)
        dated = work.time.tzinfo and 2000 < work.time.year < 3000
        ours = record["lab"] == "lab2" and key.question in KEPT
        if ours and kinds == (str, int, int, dict) and dated:
            yield key, work


def _listed(data: object, key: str) -> list[Any]:
    return data[key] if isinstance(data, dict) and isinstance(data.get(key), list) else []


def _json(path: Path) -> object:
    try:
        return json.loads(read_bytes(path))
    except (ValueError, RecursionError):  # InputError too: a file that is absent holds no work
        return None

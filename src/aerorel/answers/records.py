"""An answer as data in a cell's saved output, so that a notebook can be graded without being run.

docs/formats.md describes the record.
"""

import hashlib
import math
import re
import sys
from collections.abc import Mapping
from datetime import UTC, datetime
from numbers import Integral
from typing import Any, SupportsFloat
from uuid import uuid4

import numpy as np

from aerorel import limits
from aerorel.errors import InputError

MIME = "application/vnd.aerorel.answer+json"
FORMAT = 2
last_change = 0.0  # when this kernel last recorded an answer or failed a cell, as a timestamp
# In an ordinary Python string, the start of TeX's \tau or \beta turns into a control character.
_SWALLOWED = re.compile(r"[\a\x08\v\f](?=[a-z])|\t(?=au|imes|ext|heta|o\b)|\r(?=ight|ho\b)")
_AS_TYPED = {"\a": r"\a", "\b": r"\b", "\t": r"\t", "\v": r"\v", "\f": r"\f", "\r": r"\r"}


def as_data(value: Any, depth: int = 0) -> Any:
    """An answer as JSON can hold it. None is an answer not given yet."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.item() if value.size == 1 else value.tolist()
    if value is None or value is ...:
        return None
    if isinstance(value, bool):
        return value
    if depth > 6:
        raise InputError("This answer is nested too deeply to record.")
    if isinstance(value, Mapping):
        return {str(key): as_data(entry, depth + 1) for key, entry in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        entries = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        return [as_data(entry, depth + 1) for entry in entries]
    if isinstance(value, SupportsFloat) and not getattr(value, "free_symbols", None):
        if isinstance(value, Integral) and abs(int(value)) < 10**15:
            return int(value)
        try:
            number = float(value)
        except (TypeError, OverflowError):
            number = math.nan
        return number if math.isfinite(number) else str(number)
    text = _SWALLOWED.sub(lambda control: _AS_TYPED[control[0]], str(value))
    text = text.strip().encode("utf-8", "replace").decode("utf-8")
    limits.check(len(text), limits.WRITTEN_CHARACTERS, "characters in an answer")
    return text if text.strip(".… ") else None


def fingerprint(source: str) -> str:
    """Of a cell's code, to tell later whether it was edited after it ran."""
    lines = (line.rstrip() for line in source.splitlines())
    text = "\n".join(filter(None, lines))
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:16]


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def note_change() -> None:
    """The running notebook now holds something that a file saved earlier does not."""
    global last_change
    last_change = datetime.now(UTC).timestamp()


def in_notebook() -> bool:
    return hasattr(_shell(), "kernel")


def publish(text: str, html: str, record: Mapping[str, Any] | None) -> None:
    """Show a result in the running notebook, with its record. Outside one, do nothing."""
    _send(text, html, record, _source())


class Updatable:
    """An output of the running cell that a widget rewrites later, record and all."""

    def __init__(self, text: str, html: str, record: Mapping[str, Any] | None) -> None:
        self._source, self._page = _source(), _page()
        self._transient = {"display_id": uuid4().hex}
        _send(text, html, record, self._source, transient=self._transient)

    def update(self, text: str, html: str, record: Mapping[str, Any] | None) -> bool:
        """Whether it arrives: a page that was reloaded no longer knows which output is meant."""
        _send(text, html, record, self._source, transient=self._transient, update=True)
        return _page() == self._page


def _send(
    text: str, html: str, record: Mapping[str, Any] | None, source: str | None, **options: Any
) -> None:
    if (shell := _shell()) is None:
        return
    data: dict[str, Any] = {"text/plain": text, "text/html": html}
    metadata = {}
    if record is not None:
        note_change()
        # A reader of format 1 knows no editions, and must refuse a later one, not misgrade it.
        data[MIME] = {"format": 1 if record["edition"] == 1 else FORMAT, **record}
        metadata[MIME] = {"time": now(), **({} if source is None else {"source": source})}
    shell.display_pub.publish(data=data, metadata=metadata, **options)


def _shell() -> Any:
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def _request() -> Any:
    """The message that the kernel is handling: a cell to run, or a widget's event."""
    kernel = getattr(_shell(), "kernel", None)
    return kernel.get_parent() if hasattr(kernel, "get_parent") and kernel else {}


def _source() -> str | None:
    code = _request().get("content", {}).get("code")
    return None if code is None else fingerprint(code)


def _page() -> str | None:
    session: str | None = _request().get("header", {}).get("session")
    return session

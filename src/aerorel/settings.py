"""course.toml: what an instructor may change. The file itself explains each entry."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from aerorel.base.files import check_format, read_toml
from aerorel.base.quantities import fraction, whole
from aerorel.errors import InputError, suggestion

FILE_NAME = "course.toml"
FORMAT = 1


@dataclass(frozen=True)
class Section:
    """A table of the file. The lab that owns it knows what its entries mean."""

    path: str
    entries: Mapping[str, Any]

    def section(self, key: str, known: Iterable[str] | None = None) -> "Section":
        """The table under `key`, empty if absent. With `known`, any other entry is refused."""
        entries = self.entries.get(key, {})
        if not isinstance(entries, dict):
            raise InputError(f"{self.place(key)} must be a table, with a [heading] of its own.")
        inner = Section(f"{self.path}{key}.", entries)
        return inner if known is None else inner.only(known)

    def only(self, known: Iterable[str]) -> "Section":
        known = list(known)
        for key in self.entries:
            if key not in known:
                raise InputError(f"{self.place(key)} is not a setting.{suggestion(key, known)}")
        return self

    def place(self, key: str) -> str:
        """An entry's name, to open a message with."""
        return f"{FILE_NAME}: {self.path}{key}"


@dataclass(frozen=True)
class Settings:
    seed: int = 1
    tolerance: float = 0.005
    partial_credit: float = 0.5
    lab1: Section = field(default_factory=lambda: Section("lab1.", {}))
    lab2: Section = field(default_factory=lambda: Section("lab2.", {}))
    folder: Path | None = None  # where the file lies

    @classmethod
    def read(cls, path: Path) -> "Settings":
        top = Section("", read_toml(path))
        check_format(top.entries.get("format", 1), FORMAT, path.name)
        top.only(["format", "seed", "tolerance", "partial_credit", "lab1", "lab2"])

        def entry(key: str) -> tuple[object, str]:
            return top.entries.get(key, getattr(cls, key)), top.place(key)

        return cls(
            whole(*entry("seed"), least=0),
            fraction(*entry("tolerance")),
            fraction(*entry("partial_credit")),
            top.section("lab1"),
            top.section("lab2"),
            path.resolve().parent,
        )

    @classmethod
    def nearest(cls, fallback: Path | None = None, *, start: Path | None = None) -> "Settings":
        """From the current folder or the nearest above it, else `fallback`, else the defaults."""
        here = start or Path.cwd()
        for folder in filter(None, [here, *here.parents, fallback]):
            if (folder / FILE_NAME).is_file():
                return cls.read(folder / FILE_NAME)
        return cls()

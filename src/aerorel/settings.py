"""course.toml: what an instructor may change. The file itself explains each entry."""

import re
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
    """The course's settings. A lab takes them from the nearest course.toml unless given others.

    Args:
        seed: Chooses who gets which variant, and the variants that are generated.
        tolerance: A number is right if it is within this share of the right one.
        partial_credit: The share of the points for an answer that follows from a wrong one.
        labs: The tables of the file, one for each lab. `read` fills this in.
        folder: Where the file lies. `read` fills this in.
        hold_verdicts: Whether the labs' choices and yes-or-no answers are judged only at grading.

    Example:
        >>> from aerorel import Settings, lab1
        >>> lab1.variant(30, Settings(seed=2)) == lab1.variant(30, Settings(seed=1))
        False
    """

    seed: int = 1
    tolerance: float = 0.005
    partial_credit: float = 0.5
    labs: Section = field(default_factory=lambda: Section("", {}))
    folder: Path | None = None
    hold_verdicts: bool = False

    @classmethod
    def read(cls, path: Path) -> "Settings":
        """Read a settings file, or name the mistake in it.

        Args:
            path: The file.

        Returns:
            The settings, with the default for each entry that the file leaves out.

        Example:
            >>> from pathlib import Path
            >>> from aerorel import Settings
            >>> Settings.read(Path("course.toml")).tolerance
            0.005
        """
        entries = read_toml(path)
        check_format(entries.get("format", 1), FORMAT, path.name)
        tables = {key: value for key, value in entries.items() if isinstance(value, dict)}
        known = ["format", "seed", "tolerance", "partial_credit", "hold_verdicts", *tables]
        top = Section("", entries).only(known)

        def entry(key: str) -> tuple[object, str]:
            return entries.get(key, getattr(cls, key)), top.place(key)

        hold, place = entry("hold_verdicts")
        if not isinstance(hold, bool):
            raise InputError(f"{place} must be true or false, with no quotes.")
        return cls(
            whole(*entry("seed"), least=0),
            fraction(*entry("tolerance")),
            fraction(*entry("partial_credit")),
            Section("", tables),
            path.resolve().parent,
            hold,
        )

    @classmethod
    def nearest(cls, fallback: Path | None = None, *, start: Path | None = None) -> "Settings":
        """Read the course.toml in the current folder, or in the nearest folder above it.

        Args:
            fallback: A folder to look in last.
            start: A folder to start from, in place of the current one.

        Returns:
            The settings, or the defaults if there is no such file.

        Example:
            >>> from aerorel import Settings
            >>> Settings.nearest().partial_credit
            0.5
        """
        here = start or Path.cwd()
        for folder in filter(None, [here, *here.parents, fallback]):
            if (folder / FILE_NAME).is_file():
                return cls.read(folder / FILE_NAME)
        return cls()


def lab_section(settings: Settings, name: str, known: Iterable[str]) -> Section:
    """One lab's table. A heading that is plainly meant for it, such as [Lab_1], is refused."""
    for heading in settings.labs.entries.keys() - {name}:
        same_number = re.findall(r"\d+", heading) == re.findall(r"\d+", name)
        if same_number and (advice := suggestion(heading, [name])):
            raise InputError(f"{settings.labs.place(heading)} is not a setting.{advice}")
    return settings.labs.section(name, known)

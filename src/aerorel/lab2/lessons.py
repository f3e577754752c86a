"""The words of a model answer, which the rig cannot work out. They are in the folder `lessons`."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from aerorel.base.files import check_format, read_toml
from aerorel.lab2.files.entries import only, prose, table_in, within, words
from aerorel.lab2.files.systems import numbered
from aerorel.lab2.predictions import table_rows
from aerorel.lab2.system import System
from aerorel.lab2.table import read_effect

FORMAT = 1
_PROSE = ("aircraft", "topic", "lesson")


class Lesson(NamedTuple):
    aircraft: str
    topic: str = ""  # the lesson in a few words
    lesson: str = ""
    effects: Mapping[str, str] = {}  # by row


def find_lesson(system: System, solutions: Path) -> Lesson:
    """A system needs no such file. Its model answers then have fewer words."""
    path = numbered(solutions / "lessons").get(system.number)
    if path is None:
        return Lesson(f"The aircraft is of this kind: {system.aircraft}.")
    data = read_toml(path)
    check_format(data.get("format", FORMAT), FORMAT, path.name)
    with within(path.name):
        only(data, ["format", *_PROSE, "effects"], "an entry of a lesson")
        effects = {
            name: read_effect(effect)
            for effect, rows in table_in(data, "effects").items()
            for name in words(rows, table_rows(system), "the first mode of a row of the table")
        }
        aircraft, topic, lesson = (prose(data.get(name), name) for name in _PROSE)
        return Lesson(aircraft, topic, lesson, effects)

"""The manual's table of targets, which chapter 7 shows and Lab 2 judges by."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from aerorel.base.files import read_toml


def subsystem_targets() -> dict[str, float]:
    """The manual's 19 targets for mission loss, as they are before any change in course.toml.

    A target is the least mean time between failures that cost the mission. Lab 2 judges by them.

    Returns:
        The target in hours, by the name of the subsystem.

    Example:
        >>> from aerorel.textbook import subsystem_targets
        >>> subsystem_targets()["Landing gear"]
        80000.0
    """
    return {entry["name"]: float(entry["hours"]) for entry in subsystems().values()}


def subsystems() -> Mapping[str, Mapping[str, Any]]:
    """Each subsystem's `name`, Russian name `ru` and target `hours`, by its key."""
    return dict(_table()["subsystems"])


def factors() -> Mapping[str, float]:
    """How many times longer T must be for each outcome graver than mission loss."""
    return dict(_table()["factors"])


@cache
def _table() -> dict[str, Any]:
    return read_toml(Path(__file__).with_suffix(".toml"))

"""The registry of labs. Sheets, settings, releases, keys and grading know a lab only through it.

docs/development.md says what a lab's package holds.
"""

from collections.abc import Mapping
from functools import cache
from importlib import import_module

from aerorel.answers.assignment import Assignment
from aerorel.base.formatting import listing
from aerorel.errors import InputError
from aerorel.settings import Settings

PACKAGES = [
    "aerorel.lab1",
    "aerorel.lab2",
]


@cache
def registry() -> Mapping[str, Assignment]:
    """Every lab by its name, in the course's order."""
    found = (import_module(f"{package}.assignment").ASSIGNMENT for package in PACKAGES)
    return {lab.name: lab for lab in found}


def find(name: str) -> Assignment:
    if name not in registry():
        raise InputError(f"There is no lab {name!r}. The labs are {listing(registry())}.")
    return registry()[name]


def titles() -> dict[str, str]:
    return {name: lab.title for name, lab in registry().items()}


def folders() -> list[str]:
    """The folders beside course.toml in which an instructor may add to a lab."""
    return [folder for lab in registry().values() for folder in lab.folders]


def check(settings: Settings) -> None:
    """Refuse settings that name no lab, or with which some lab would not open."""
    settings.labs.only(registry())
    for lab in registry().values():
        lab.open({}, settings)

"""What a lab tells the classroom: how it is dealt out, opened for grading, and answered."""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, TypeVar

from aerorel.answers.paper import Answers
from aerorel.answers.report import Section
from aerorel.answers.saved import Finding
from aerorel.answers.worksheet import Worksheet
from aerorel.render.picture import Picture
from aerorel.settings import Settings

T = TypeVar("T")
Task = Mapping[str, Any]  # which of a lab's problems is set, such as {"variant": 7}


class TaskColumn(NamedTuple):
    """Where the assignment sheet holds one figure of a task."""

    heading: str  # as it is written. No two labs may share one.
    noun: str  # for messages
    also: str = ""  # a pattern for the other headings that it is known by
    whole: bool = True  # or any number above zero


class KeyEntry(NamedTuple):
    """The answers to one task."""

    title: str
    row: Mapping[str, Any]  # for the table
    shown: Mapping[str, Any]  # for the page
    picture: Picture | None = None


class Review(NamedTuple):
    """What the instructor should know of one student's answers, besides the points."""

    findings: Sequence[Finding] = ()
    differences: Sequence[str] = ()  # from a reference, so not for the student's eyes
    first_attempts: str = ""  # how the student did before they were shown anything


class Assignment(ABC):
    """A lab's package has one of these, as `ASSIGNMENT` in assignment.py."""

    name: ClassVar[str]  # of its notebooks, its records and its table in course.toml
    title: ClassVar[str]
    columns: ClassVar[Mapping[str, TaskColumn]]  # by the task's keys. The first names the problem.
    folders: ClassVar[Sequence[str]] = ()  # beside course.toml, and handed out with it

    # An edition is one set of questions, points and rules, and never changes once it is released.
    # Each opens a task for nobody in particular. An empty task stands for the first one.
    editions: ClassVar[Mapping[int, Callable[[Task, Settings], Worksheet]]]

    @property
    def newest(self) -> int:
        return max(self.editions)

    def open(self, task: Task, settings: Settings, edition: int | None = None) -> Worksheet:
        return self.editions[edition or self.newest](task, settings)

    @abstractmethod
    def describe(self, task: Task) -> str:
        """The task in a few words, such as "variant 7"."""

    @abstractmethod
    def deal(self, tasks: Mapping[str, Task], settings: Settings) -> dict[str, Task]:
        """A whole task for each student's id. What `tasks` has set already must stay."""

    @abstractmethod
    def standard_tasks(self, settings: Settings) -> Sequence[Task]:
        """What the key covers when there is no class."""

    @abstractmethod
    def key(self, task: Task, settings: Settings, solutions: Path) -> KeyEntry:
        """`solutions` is the lab's own folder in the instructor's copy, if it keeps one."""

    def cautions(self, task: Task, settings: Settings) -> Iterable[str]:
        """Sentences for the instructor who assigns a task that cannot be done as usual."""
        return []

    def review(self, worksheet: Any, answers: Answers, solutions: Path) -> Review:
        return Review()

    def report(self, worksheet: Any) -> Iterable[Section]:
        """The student's printed report, from a worksheet that holds their answers.

        It must show nothing that the lab would not yet show them. The questions that it leaves out
        follow at the end, each under its title.
        """
        return []


def shuffled(items: Sequence[T], draw: random.Random) -> list[T]:
    """Python promises to keep only `random()` the same from version to version."""
    return sorted(items, key=lambda _: draw.random())

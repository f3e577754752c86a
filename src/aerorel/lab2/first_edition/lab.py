"""One student's Lab 2, in its first edition."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from aerorel.answers.paper import Paper, TooEarlyError
from aerorel.base.files import names_beside, read_bytes, write_whole
from aerorel.base.formatting import Table
from aerorel.errors import InputError
from aerorel.lab2 import table
from aerorel.lab2.files.systems import EXAMPLE, find_system
from aerorel.lab2.first_edition.design import Counts, Design, read_design
from aerorel.lab2.first_edition.questions import PLACES, Judge
from aerorel.lab2.first_edition.study import Report, Study
from aerorel.lab2.first_edition.work import TableAndDesign
from aerorel.lab2.outcomes import read_outcome
from aerorel.lab2.worksheet import SystemWorksheet
from aerorel.scheme.model import Scheme
from aerorel.settings import Settings

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing


class Lab(SystemWorksheet):
    """The first edition of Lab 2, for the notebooks that were written for it. See `RigLab`.

    It has no rig, and checks only that your answers agree with one another. In a notebook it starts
    with the table and the design that this student last made for this system. Scheme 1
    is for the graver of the two outcomes that you choose.

    | Question | Answer |
    |---|---|
    | `aircraft`, `conclusion` | Text, for the instructor to mark |
    | `table` | Made in the FailureTable panel, or with `fill` |
    | `outcomes` | Two of "catastrophe", "accident" and "mission loss", in a list |
    | `scheme_1`, `scheme_2` | Notation over the table's modes and effects, as text |
    | `mtbf_1`, `mtbf_2` | That scheme's T in hours |
    | `reliability_1`, `reliability_2` | Its P for one flight |
    | `meets_1`, `meets_2` | "yes" or "no": whether T meets the target |
    | `design` | Made in the DesignBench panel, or with `redesign` |

    Args:
        student: Your id, as it stands on the assignment sheet.
        system: Your system's number, from the same sheet.
        tau: Your flight time in hours, or None for the system's typical one.
        settings: Others than those of the nearest course.toml.

    Attributes:
        student: The id.
        system: The `System`.
        tau: The flight time in hours.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.Lab("s1042", system=0, tau=1.5)  # system 0 is the worked example
        >>> demo.fill("3.open", "brake comes out", "accident")
        >>> demo.answer("outcomes", ["accident", "mission loss"]).correct
        True
        >>> demo.answer("scheme_1", "3.open | 3.shut").slip
        'single failure shown as redundant'
    """

    work: TableAndDesign

    def __init__(
        self,
        student: str,
        system: int,
        *,
        tau: float | None = None,
        settings: Settings | None = None,
    ) -> None:
        settings = settings or Settings.nearest()
        self._set_task(student, find_system(system, settings, first_edition=True), tau, settings)
        self.judge = Judge(self.system, self.tau, settings)
        super().__init__(Paper(self.judge.questions(), self._identity()))
        self.work = TableAndDesign(self.student, self.paper, self.judge)

    @property
    def rows(self) -> table.Rows:
        """The table so far: an `Entry`, with the effect and the outcome, for each mode in it."""
        return self.work.rows()

    @property
    def design(self) -> Design:
        """The `Design` as it stands."""
        return self.work.design()

    def fill(self, rows: str | Collection[str], effect: str, outcome: str) -> None:
        """Set rows of the failure-mode table, as its panel does.

        Args:
            rows: A mode "3a.leak", a part "3a", all parts with the number "3", their mode
                "3.leak", every "leak", or a channel's name. Give several in a list, or with
                spaces between them if none has a space in its name.
            effect: What the failure does to the system, in up to 80 characters.
            outcome: How the flight ends if nothing else fails: "none", "mission loss",
                "accident" or "catastrophe".

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.fill("3.shut 4.jam", "brake stays in", "mission loss")
            >>> list(demo.rows)
            ['3.shut', '4.jam']
        """
        entry = table.Entry(table.read_effect(effect), read_outcome(outcome))
        filled = dict.fromkeys(table.select(self.system, rows), entry)
        self.work.keep("table", table.as_answer({**self.rows, **filled}))

    def clear(self, rows: str | Collection[str]) -> None:
        """Empty rows of the failure-mode table.

        Args:
            rows: Which rows, in any form that `fill` takes.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.fill("3.shut 4.jam", "brake stays in", "mission loss")
            >>> demo.clear("3")
            >>> list(demo.rows)
            ['4.jam']
        """
        chosen = table.select(self.system, rows)
        left = {name: entry for name, entry in self.rows.items() if name not in chosen}
        self.work.keep("table", table.as_answer(left))

    def effects(self) -> Table:
        """The table's rows gathered by effect, the gravest first.

        Returns:
            A `Table` with each effect's modes, its outcome, and the sum of the rates per hour.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.fill("3.shut 4.jam", "brake stays in", "mission loss")
            >>> demo.effects()
            Modes          Effect on the system  Outcome, if alone  Σλ per hour
            3.shut, 4.jam  brake stays in        mission loss       4.167·10⁻⁷
        """
        return table.summary(self.system, self.rows)

    def scheme(self, place: int) -> Scheme:
        """One of your two schemes as you answered it, with a box for each mode.

        Args:
            place: 1 for the graver outcome's scheme, or 2.

        Returns:
            A `Scheme` with the modes' rates. Each effect has become its modes in series.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.fill("3.shut 4.jam", "brake stays in", "mission loss")
            >>> demo.load({"scheme_2": '"brake stays in" & (1.shut | 2.flat)'})
            >>> print(demo.scheme(2))
            3.shut & 4.jam & (1.shut | 2.flat)
        """
        return self.judge.scheme(_place(place), self.paper.answers)

    def draw(self, place: int) -> "Drawing | None":
        """One of your two schemes as a picture, in which like parts in a chain share a box.

        Args:
            place: 1 for the graver outcome's scheme, or 2.

        Returns:
            A `Drawing`, or None while the scheme is missing or cannot be read.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"scheme_1": "3.open"})
            >>> demo.draw(1)
            Scheme: 3.open
        """
        from aerorel.lab2.first_edition.pictures import scheme_picture

        place = _place(place)
        try:
            return scheme_picture(self.system, self.scheme(place), Design())
        except InputError:  # the verdict above it has said why
            return None

    def study(self) -> Study:
        """Both of your schemes with their targets, to assess any design by.

        Returns:
            A `Study`. It needs your answers to `outcomes`, `scheme_1` and `scheme_2`.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> demo.study()
            Speed brake, studied for accident and mission loss
        """
        return self.judge.study(self.paper.answers)

    def redesign(self, design: Design | Counts) -> None:
        """Make this your design, as its panel does.

        Args:
            design: A `Design`, or a dict with the same counts.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.redesign({"series": {"3": 2}})
            >>> demo.design
            3 ×2 in series
        """
        self.work.keep("design", read_design(self.system, design).as_answer())

    def report(self) -> Report | None:
        """The figures before and after your redesign, with both new schemes.

        Returns:
            A `Report`. Until you have both schemes it says what to do first, and returns None.

        Example:
            >>> from aerorel import lab2
            >>> lab2.example().report()
            Choose the two outcomes first. Then run this cell again.
        """
        try:
            return Report(self.study().assess(self.design))
        except TooEarlyError as error:
            print(f"{error} Then run this cell again.")
            return None


def example() -> Lab:
    """The first edition's worked example: a speed brake, which is system 0 and records nothing.

    Returns:
        A new `Lab` with no answers, and with the manual's targets.

    Example:
        >>> from aerorel import lab2
        >>> lab2.example()
        Speed brake, flight time τ = 1 h.
    """
    return Lab("", EXAMPLE, settings=Settings())


def first_edition_notebook(folder: str | Path = ".") -> Path:
    """Make a blank notebook of Lab 2's first edition, for a system whose file is in format 1.

    Args:
        folder: Where to put it. No file there is replaced.

    Returns:
        The new notebook's path.

    Example:
        >>> from tempfile import TemporaryDirectory
        >>> from aerorel import lab2
        >>> with TemporaryDirectory() as folder:
        ...     lab2.first_edition_notebook(folder).name
        'lab2-first-edition.ipynb'
    """
    path = Path(folder) / "lab2-first-edition.ipynb"
    if path.exists():
        path = next(other for other in names_beside(path, "new") if not other.exists())
    write_whole(path, read_bytes(Path(__file__).with_name("lab2.ipynb")))
    return path


def _place(place: object) -> int:
    if type(place) is not int or place not in PLACES:
        raise InputError("Ask for scheme 1, which is for the graver outcome, or for scheme 2.")
    return place

"""Two schemes and their targets: all that it takes to judge a design."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from aerorel.base.formatting import Table, listing, natural, number, probability
from aerorel.base.shown import ShownAsTable
from aerorel.engine.blocks import logic_of
from aerorel.errors import InputError
from aerorel.lab2.first_edition.design import Counts, Design, read_design, removals, shape, units
from aerorel.lab2.first_edition.redundancy import box, outlined, redesigned, weight
from aerorel.lab2.system import System
from aerorel.scheme.model import Element, Scheme

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

_ROUNDING = 1e-12  # a design that lands on its target meets it


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """A system's schemes with their targets: all that it takes to judge a design.

    `Lab.study` gives the one for your own schemes. The parameters are also its attributes.

    Args:
        system: The `System` that is studied.
        schemes: The schemes of the system as drawn, by outcome, with the graver first. Each box
            is named for a mode.
        targets: The least mean time T in hours, by outcome.
        tau: The flight time in hours.

    Example:
        >>> from aerorel import lab2, parse
        >>> brake = lab2.example().system
        >>> schemes = {"accident": parse("3.open"), "mission loss": parse("3.shut & 4.jam")}
        >>> study = lab2.Study(brake, schemes, {"accident": 1e7, "mission loss": 1e5}, tau=1)
        >>> study.assess().verdict
        'short'
    """

    system: System
    schemes: Mapping[str, Scheme]
    targets: Mapping[str, float]
    tau: float

    def assess(self, design: Design | Counts | None = None) -> "Assessment":
        """The figures and the verdict of a design.

        Args:
            design: A `Design`, or a dict with the same counts. None is the system as drawn.

        Returns:
            An `Assessment`.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> demo.study().assess({"series": {"3": 2}}).removable
            ['the spare 2']
        """
        return Assessment(self, read_design(self.system, design or {}))

    def best(self, costs: Mapping[str, float] | None = None) -> "Assessment":
        """The design that meets both targets with the fewest units, or at the least cost.

        The search is exact. If no design meets the targets, it raises `NoDesignError`.

        Args:
            costs: The cost of one unit, by a part's id. A part that is left out costs 1.

        Returns:
            That design's `Assessment`.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> demo.study().best().design
            2 removed; 3 ×2 in series
        """
        from aerorel.lab2.first_edition.search import cheapest

        return self.assess(cheapest(self, costs or {}))

    def __repr__(self) -> str:
        return f"{self.system!r}, studied for {listing(self.schemes)}"


def allowed_q(study: Study, outcome: str) -> float:
    """The largest Q that meets the target."""
    return study.tau / study.targets[outcome] * (1 + _ROUNDING)


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(ShownAsTable):
    """One design's figures by the first-order method, as `Study.assess` gives them.

    A notebook shows it as a table.

    Attributes:
        study: The `Study` that it was judged by.
        design: The `Design`.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.example()
        >>> demo.load({"outcomes": ["accident", "mission loss"]})
        >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
        >>> demo.study().assess()
        Outcome       λ_C per hour  P             T, h     Target, h
        accident      1.667·10⁻⁷    0.9999998333  6·10⁶    3·10⁷      missed
        mission loss  4.167·10⁻⁷    0.9999995833  2.4·10⁶  300 000    met
        Design: as drawn. Verdict: short.
    """

    study: Study
    design: Design
    _known_q: dict[str, float] = field(default_factory=dict, init=False)

    def method_rate(self, outcome: str) -> float:
        """The rate λ_C of failures with one outcome.

        Args:
            outcome: One of the two that are studied, such as "accident".

        Returns:
            λ_C per hour.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> round(demo.study().assess().method_rate("accident"), 10)
            1.667e-07
        """
        return self._unreliability(outcome) / self.study.tau

    def method_reliability(self, outcome: str) -> float:
        """The probability of a flight without one outcome: P = 1 − λ_C·τ.

        Args:
            outcome: One of the two that are studied, such as "accident".

        Returns:
            P for the study's flight time.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> round(demo.study().assess().method_reliability("accident"), 10)
            0.9999998333
        """
        return 1 - self._unreliability(outcome)

    def method_mtbf(self, outcome: str) -> float:
        """The mean time between failures with one outcome: T = 1/λ_C.

        Args:
            outcome: One of the two that are studied, such as "accident".

        Returns:
            T in hours. It is infinite if nothing in the scheme can fail.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> round(demo.study().assess().method_mtbf("accident"))
            6000000
        """
        rate = self.method_rate(outcome)
        return 1 / rate if rate else math.inf

    def meets(self, outcome: str) -> bool:
        """Whether the design meets the target for one outcome.

        Args:
            outcome: One of the two that are studied, such as "accident".

        Returns:
            True if T is at least the target.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> demo.study().assess().meets("accident")
            False
        """
        return self._unreliability(outcome) <= allowed_q(self.study, outcome)

    @cached_property
    def removable(self) -> list[str]:
        """Each unit, spare or copy that could go by itself with both targets still met."""
        study = self.study
        return [
            words
            for words, design in removals(study.system, self.design)
            if all(map(Assessment(study, design).meets, study.schemes))
        ]

    @property
    def verdict(self) -> Literal["short", "right-sized", "over-built"]:
        """Whether the design has too little, just enough or too much.

        It is "short" if it misses a target, "over-built" if something is `removable`, and
        otherwise "right-sized".
        """
        if not all(map(self.meets, self.study.schemes)):
            return "short"
        return "over-built" if self.removable else "right-sized"

    @property
    def added(self) -> int:
        """The number of units that the design adds, less those that it removes."""
        system = self.study.system
        return round(units(system, self.design) - units(system, Design()))

    def contributors(self, outcome: str) -> dict[str, float]:
        """Each mode's share of the rate λ_C of one outcome.

        Args:
            outcome: One of the two that are studied, such as "accident".

        Returns:
            Fractions of 1 by mode, the largest first. A pair of failures counts for both of its
            modes, so the shares may add up to more than 1.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> shares = demo.study().assess().contributors("mission loss")
            >>> {mode: round(share, 2) for mode, share in shares.items()}
            {'4.jam': 0.6, '3.shut': 0.4}
        """
        outline, q = self._outline(outcome), self._unreliability(outcome)
        if isinstance(outline, bool) or not q:
            return {}
        shares: dict[str, float] = {}
        for element, slope in logic_of(outline).cut_slopes(self._weight).items():
            failure, copy = box(self.study.system, element.name)
            share = slope * self._weight(element) / q
            # Copies of a channel fail in the same cut sets, unless their modes add up.
            if copy == 1 or failure.mode.kind == "pass":
                shares[failure.name] = shares.get(failure.name, 0.0) + share
        # Rounding lets shares that are equal but for the last bits go by name.
        ranked = sorted(shares, key=lambda name: (-float(f"{shares[name]:.9g}"), natural(name)))
        return {name: shares[name] for name in ranked}

    def scheme(self, outcome: str) -> Scheme:
        """One outcome's scheme, with a box for each mode of every unit in the design.

        Args:
            outcome: One of the two that are studied, such as "accident".

        Returns:
            A `Scheme`, in which the second unit of part 3 is called 3/2.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> print(demo.study().assess({"series": {"3": 2}}).scheme("accident"))
            3.open | "3/2.open"
        """
        scheme = redesigned(self.study.system, self._drawn(outcome), self.design)
        if isinstance(scheme, bool):
            left = "nothing in it can fail" if scheme else "it has no path"
            raise InputError(f"Without the spares, the scheme for {outcome} is gone: {left}.")
        return scheme

    def draw(self, outcome: str) -> "Drawing":
        """One outcome's scheme as a picture, with the largest contributors to λ_C marked.

        Args:
            outcome: One of the two that are studied, such as "accident".

        Returns:
            A `Drawing`. Like parts in a chain share a box, and a channel's copy is one box.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.example()
            >>> demo.load({"outcomes": ["accident", "mission loss"]})
            >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
            >>> demo.study().assess({"series": {"3": 2}}).draw("accident")
            Scheme: 3.open | "3/2.open"
        """
        from aerorel.lab2.first_edition.pictures import scheme_picture

        shares = self.contributors(outcome)
        marked = [name for name, share in shares.items() if share > 0.7 * max(shares.values())]
        return scheme_picture(self.study.system, self.scheme(outcome), self.design, marked)

    def _table(self) -> Table:
        rows = []
        for outcome in self.study.schemes:
            q, target = self._unreliability(outcome), self.study.targets[outcome]
            p = probability(1 - q, q) if q <= 1 else "–"
            rate, mtbf = self.method_rate(outcome), self.method_mtbf(outcome)
            met = "met" if self.meets(outcome) else "missed"
            rows.append([outcome, rate, p, mtbf, target, met])
        added = f" Units added: {number(self.added)}." if self.design.changes() else ""
        caption = f"Design: {self.design!r}.{added} Verdict: {self.verdict}."
        return Table(["Outcome", "λ_C per hour", "P", "T, h", "Target, h", ""], rows, caption)

    def _drawn(self, outcome: str) -> Scheme:
        if outcome not in self.study.schemes:
            studied = listing(map(repr, self.study.schemes))
            raise InputError(f"There is no scheme for {outcome!r}, only for {studied}.")
        return self.study.schemes[outcome]

    def _outline(self, outcome: str) -> Scheme | bool:
        return outlined(self.study.system, self._drawn(outcome), self.design)

    def _weight(self, element: Element) -> float:
        failure, _ = box(self.study.system, element.name)
        _, branches, length = shape(self.design, failure.part)
        return weight(failure, branches, length, self.study.tau)

    def _unreliability(self, outcome: str) -> float:
        if outcome not in self._known_q:
            outline = self._outline(outcome)
            if isinstance(outline, bool):
                return 0.0 if outline else math.inf
            self._known_q[outcome] = logic_of(outline).cut_sum(self._weight)
        return self._known_q[outcome]


@dataclass(frozen=True, repr=False)
class Report(ShownAsTable):
    """The figures before and after a redesign, as `Lab.report` gives them.

    A notebook shows them as a table, followed by both new schemes.

    Attributes:
        final: The `Assessment` of the new design.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.example()
        >>> demo.load({"outcomes": ["accident", "mission loss"]})
        >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
        >>> demo.redesign({"series": {"3": 2}, "parallel": {"2": 0}})
        >>> demo.report()
                               As drawn  Redesigned   Target
        T for accident, h      6·10⁶     3.6·10¹³     3·10⁷
        T for mission loss, h  2.4·10⁶   1.714·10⁶    300 000
        Verdict                short     right-sized
        Design: 2 removed; 3 ×2 in series. Units added: 0.
    """

    final: Assessment

    def _repr_html_(self) -> str:
        html = super()._repr_html_()
        for outcome in self.final.study.schemes:
            with suppress(InputError):  # the scheme went with the spares
                html += f"<p><b>Scheme for {outcome}</b></p>{self.final.draw(outcome).html}"
        return html

    def _table(self) -> Table:
        final, study = self.final, self.final.study
        drawn = study.assess()
        rows: list[list[object]] = [
            [f"T for {name}, h", drawn.method_mtbf(name), final.method_mtbf(name), target]
            for name, target in study.targets.items()
        ]
        rows.append(["Verdict", drawn.verdict, final.verdict, ""])
        caption = f"Design: {final.design!r}. Units added: {number(final.added)}."
        return Table(["", "As drawn", "Redesigned", "Target"], rows, caption)

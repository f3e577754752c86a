"""Two schemes and their targets: all that it takes to judge a design."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from aerorel.base.formatting import Table, listing, natural, number, probability
from aerorel.base.shown import ShownAsTable
from aerorel.engine.blocks import logic_of
from aerorel.errors import InputError
from aerorel.lab2.design import (
    Design,
    box,
    outlined,
    read_design,
    redesigned,
    removals,
    units,
    weight,
)
from aerorel.lab2.system import System
from aerorel.scheme.model import Element, Scheme

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing

_ROUNDING = 1e-12  # a design that lands on its target meets it


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    system: System
    schemes: Mapping[str, Scheme]  # of the system as drawn, by outcome, the graver first
    targets: Mapping[str, float]  # T in hours, by outcome
    tau: float

    def assess(self, design: Design | Mapping[str, Any] | None = None) -> "Assessment":
        """The figures and the verdict of a design, or of the system as drawn."""
        return Assessment(self, read_design(self.system, design or {}))

    def best(self, costs: Mapping[str, float] | None = None) -> "Assessment":
        """The design that meets both targets with the fewest units, found exactly.

        `costs` gives the cost of one unit by part, 1 where it has none. If no design meets the
        targets, `NoDesignError` says what stands in the way.
        """
        from aerorel.lab2.search import cheapest

        return self.assess(cheapest(self, costs or {}))

    def __repr__(self) -> str:
        return f"{self.system!r}, studied for {listing(self.schemes)}"

    def _allowed(self, outcome: str) -> float:
        """The largest Q that meets the target."""
        return self.tau / self.targets[outcome] * (1 + _ROUNDING)


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(ShownAsTable):
    """One design under both schemes, by the first-order method."""

    study: Study
    design: Design

    def method_rate(self, outcome: str) -> float:
        """λ_C of one outcome."""
        return self._unreliability(outcome) / self.study.tau

    def method_reliability(self, outcome: str) -> float:
        """P = 1 − λ_C·τ."""
        return 1 - self._unreliability(outcome)

    def method_mtbf(self, outcome: str) -> float:
        """T = 1/λ_C."""
        rate = self.method_rate(outcome)
        return 1 / rate if rate else math.inf

    def meets(self, outcome: str) -> bool:
        return self._unreliability(outcome) <= self.study._allowed(outcome)

    @cached_property
    def removable(self) -> list[str]:
        """What could go, one at a time, with both targets still met."""
        study = self.study
        return [
            words
            for words, design in removals(study.system, self.design)
            if all(map(Assessment(study, design).meets, study.schemes))
        ]

    @property
    def verdict(self) -> Literal["short", "right-sized", "over-built"]:
        if not all(map(self.meets, self.study.schemes)):
            return "short"
        return "over-built" if self.removable else "right-sized"

    @property
    def added(self) -> int:
        """The units added, less those removed."""
        system = self.study.system
        return round(units(system, self.design) - units(system, Design()))

    def contributors(self, outcome: str) -> dict[str, float]:
        """Each mode's share of λ_C, the largest first. A pair of failures counts for both."""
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
        return dict(
            sorted(shares.items(), key=lambda item: (-float(f"{item[1]:.9g}"), natural(item[0])))
        )

    def scheme(self, outcome: str) -> Scheme:
        """The outcome's scheme with every unit of the design. The second unit of 3a is 3a/2."""
        scheme = redesigned(self.study.system, self._drawn(outcome), self.design)
        if isinstance(scheme, bool):
            left = "nothing in it can fail" if scheme else "it has no path"
            raise InputError(f"Without the spares, the scheme for {outcome} is gone: {left}.")
        return scheme

    def draw(self, outcome: str) -> "Drawing":
        """That scheme with like boxes grouped, and its largest contributors marked."""
        from aerorel.lab2.pictures import scheme_picture

        shares = self.contributors(outcome)
        marked = [name for name, share in shares.items() if share > 0.7 * max(shares.values())]
        return scheme_picture(self.study.system, self.scheme(outcome), self.design, marked)

    def _table(self) -> Table:
        rows = [
            [
                outcome,
                self.method_rate(outcome),
                probability(1 - q, q) if (q := self._unreliability(outcome)) <= 1 else "–",
                self.method_mtbf(outcome),
                self.study.targets[outcome],
                "met" if self.meets(outcome) else "missed",
            ]
            for outcome in self.study.schemes
        ]
        added = f" Units added: {number(self.added)}." * bool(self.design.changes())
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
        return weight(failure, *self.design._shape(failure.part)[1:], self.study.tau)

    @cached_property
    def _known(self) -> dict[str, float]:
        return {}

    def _unreliability(self, outcome: str) -> float:
        if outcome not in self._known:
            outline = self._outline(outcome)
            if isinstance(outline, bool):
                return 0.0 if outline else math.inf
            self._known[outcome] = logic_of(outline).cut_sum(self._weight)
        return self._known[outcome]

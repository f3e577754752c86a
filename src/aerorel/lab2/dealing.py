"""Choosing suppliers, so that students who share a system need different designs."""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from aerorel.answers.assignment import shuffled
from aerorel.lab2.rig.sizing import Sizing, search, toggled
from aerorel.lab2.suppliers import MANUAL
from aerorel.lab2.system import System
from aerorel.lab2.worksheet import targets_of
from aerorel.settings import Settings

_NUMBERS = range(2, 1000)
_CANDIDATES = 80  # suppliers that are looked at for one system, unless more students share it
_PATIENCE = 17  # designs that are tried with their pairs, before a supplier is passed over

Design = tuple[str, ...]


class Dealer:
    """Deals the suppliers of one system."""

    def __init__(self, system: System, settings: Settings) -> None:
        self._system, self._settings = system, settings
        self._numbers = shuffled(_NUMBERS, random.Random(f"{settings.seed} {system.number}"))
        self._dealt: list[tuple[int, float]] = []  # each student's supplier and flight time
        self._lightest = cache(self._lightest_of)
        self._rates = cache(self._rates_as_drawn)
        self._fits = cache(self._is_right_sized)

    def note(self, supplier: int, tau: float) -> None:
        """A student has this supplier already."""
        self._dealt.append((supplier, tau))

    def deal(self, tau: float) -> int:
        """The manual's figures first. Then those with which the fewest could share their work."""
        best, least = MANUAL, (math.inf, math.inf)
        if self._dealt and self._system.conditions:
            for supplier, design in self._candidates():
                shared = self._sharing(supplier, design), self._alike_figures(supplier, tau)
                if shared < least and self._fits(supplier, tau, design):
                    best, least = supplier, shared
                if least == (0, 0):
                    break
        self.note(best, tau)
        return best

    def _candidates(self) -> Iterator[tuple[int, Design]]:
        taken = {supplier for supplier, _ in self._dealt}
        for supplier in self._numbers[: _CANDIDATES + 2 * len(taken)]:
            if supplier not in taken and (design := self._lightest(supplier, self._system.tau)):
                lazy = lazy_designs(self._system)
                if not any(self._fits(supplier, self._system.tau, each) for each in lazy):
                    yield supplier, design

    def _sharing(self, supplier: int, design: Design) -> int:
        """With how many of the students so far a design could pass, in either direction."""
        count = 0
        for other, tau in self._dealt:
            theirs = self._lightest(other, tau)
            passes = theirs is not None and self._fits(supplier, self._system.tau, theirs)
            count += passes or self._fits(other, tau, design)
        return count

    def _alike_figures(self, supplier: int, tau: float) -> int:
        """How many of the others' values of T, as drawn, would pass for this student's."""
        own, near = self._rates(supplier, tau), 3 * self._settings.tolerance
        return sum(
            math.isclose(rate, theirs, rel_tol=near)
            for task in self._dealt
            for rate, theirs in zip(own, self._rates(*task), strict=True)
        )

    def _rates_as_drawn(self, supplier: int, tau: float) -> list[float]:
        drawn = self._task(supplier, tau)
        return [drawn.method_rate(outcome) for outcome in drawn._survey.outcomes()[:2]]

    def _task(self, supplier: int, tau: float, design: Design = ()) -> Sizing:
        system = replace(self._system, supplier=supplier, design=design)
        return Sizing(system, tau, targets_of(system, self._settings))

    def _lightest_of(self, supplier: int, tau: float) -> Design | None:
        found = search(self._task(supplier, tau), _PATIENCE)
        return found.system.design if found else None

    def _is_right_sized(self, supplier: int, tau: float, design: Design) -> bool:
        return self._task(supplier, tau, design).verdict == "right-sized"


@cache
def lazy_designs(system: System) -> list[Design]:
    """What takes no thought: the drawing, everything added, everything removed, and both."""
    adding = [key for key, change in system.changes.items() if change.mass > 0]
    removing = [key for key in system.changes if key not in adding]
    designs = []
    for keys in ([], adding, removing, adding + removing):
        made = system
        for key in keys:
            made = made if key in made.design else made.redesigned(toggled(made, key))
        designs.append(made.design)
    return designs

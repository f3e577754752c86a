"""Trying every single failure, and every pair, on many designs in one pass of the rig."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from aerorel.base.quantities import Array
from aerorel.lab2.outcomes import OUTCOMES, gravity
from aerorel.lab2.rig.circuit import Bits, Circuit
from aerorel.lab2.rig.conditions import holds
from aerorel.lab2.rig.propagation import Propagation

_REMEMBERED = 200  # surveys of one circuit

Flags = np.ndarray[Any, np.dtype[np.bool_]]
Places = np.ndarray[Any, np.dtype[np.intp]]
Grades = np.ndarray[Any, np.dtype[np.uint8]]  # outcomes, by their places in OUTCOMES


class CutSets(NamedTuple):
    """The least sets of one or two failures that bring something about.

    The modes are known by their places in `Circuit.modes`.
    """

    singles: Places
    firsts: Places  # of each pair
    seconds: Places

    @classmethod
    def of(cls, fails: Flags) -> "CutSets":
        """From a square that says it of every two modes, and on its diagonal of each alone."""
        alone = fails.diagonal()
        return cls(np.flatnonzero(alone), *np.nonzero(np.triu(fails) & np.outer(~alone, ~alone)))

    def pairs(self) -> set[tuple[int, int]]:
        return set(zip(self.firsts.tolist(), self.seconds.tolist(), strict=True))

    def method_rate(self, rates: Array, tau: float) -> float:
        paired = rates[self.firsts] * rates[self.seconds]
        return float(rates[self.singles].sum() + tau * paired.sum())


class Survey:
    """The outcomes of one design's single and double failures."""

    def __init__(self, grades: Grades) -> None:
        # A square: the worst of two failures together and of each alone. Singles are the diagonal.
        self.grades = grades
        self._cut_sets: dict[str, CutSets] = {}

    def cut_sets(self, outcome: str) -> CutSets:
        """Of this outcome or a worse one."""
        if outcome not in self._cut_sets:
            self._cut_sets[outcome] = CutSets.of(self.grades >= gravity(outcome))
        return self._cut_sets[outcome]

    def outcomes(self) -> list[str]:
        """Those that one failure or two can bring, the gravest first."""
        return [OUTCOMES[grade] for grade in np.unique(self.grades)[::-1] if grade]


def arising(circuit: Circuit, fitted: Flags, failed: Flags) -> dict[str, Flags]:
    """Where each condition arises: a row for each design, and a column for each failure case.

    `fitted` has a row for each design and a column for each change. `failed` has a row for each
    case and a column for each mode.
    """
    designs, cases = len(fitted), len(failed)
    width = (cases + 7) // 8  # the bytes of one design
    changes = {
        key: as_bits(np.repeat(column.astype(np.uint8) * 255, width).tobytes())
        for key, column in zip(circuit.changes, fitted.T, strict=True)
    }
    packed = np.packbits(failed.T, axis=1, bitorder="little")
    modes = {
        name: as_bits(row.tobytes() * designs)
        for name, row in zip(circuit.modes, packed, strict=True)
    }
    rig = Propagation(circuit, circuit.wiring(changes), modes)
    found = {}
    for letter, condition in circuit.conditions.items():
        flags = as_flags(holds(condition._when, rig.read), designs * width * 8)
        found[letter] = flags.reshape(designs, -1)[:, :cases]
    return found


@lru_cache(maxsize=32)
def single_conditions(circuit: Circuit) -> dict[str, list[str]]:
    """The letters of the conditions that each mode brings by itself, in the system as drawn."""
    alone = np.eye(len(circuit.modes), dtype=bool)
    arises = arising(circuit, as_fitted(circuit, [()]), alone)
    return {
        name: [letter for letter in arises if arises[letter][0, place]]
        for place, name in enumerate(circuit.modes)
    }


def grades(circuit: Circuit, fitted: Flags, failed: Flags) -> Grades:
    """The gravest outcome of each case, laid out as by `arising`."""
    worst = np.zeros((len(fitted), len(failed)), np.uint8)
    for letter, arises in arising(circuit, fitted, failed).items():
        grade = np.uint8(OUTCOMES.index(circuit.conditions[letter].outcome))
        np.maximum(worst, arises * grade, out=worst)
    return worst


def surveys(circuit: Circuit, designs: Sequence[frozenset[str]]) -> list[Survey]:
    """A survey of each design. Those that were made lately are remembered."""
    known = _known(circuit)
    if len(known) > _REMEMBERED:
        known.clear()
    if fresh := [design for design in dict.fromkeys(designs) if design not in known]:
        first, second, failed = _singles_and_pairs(circuit)
        count = len(circuit.modes)
        rows = grades(circuit, as_fitted(circuit, fresh), failed)
        for design, row in zip(fresh, rows, strict=True):
            singles = row[:count]
            pairs = np.maximum.outer(singles, singles)
            pairs[first, second] = np.maximum(pairs[first, second], row[count:])
            known[design] = Survey(np.maximum(pairs, pairs.T))
    return [known[design] for design in designs]


@lru_cache(maxsize=32)
def _known(_circuit: Circuit) -> dict[frozenset[str], Survey]:
    return {}


@lru_cache(maxsize=32)
def _singles_and_pairs(circuit: Circuit) -> tuple[Any, Any, Flags]:
    """The two modes of each pair, and the cases: each mode alone, and then each pair."""
    first, second = np.nonzero(np.triu(in_different_parts(circuit.modes)))
    alone = np.eye(len(circuit.modes), dtype=bool)
    return first, second, np.asfortranarray(np.vstack([alone, alone[first] | alone[second]]))


def in_different_parts(modes: Sequence[str]) -> Flags:
    """Which two modes can be a pair: a part fails in one way at a time."""
    parts = np.array([name.partition(".")[0] for name in modes])
    different: Flags = parts[:, None] != parts
    return different


def as_fitted(circuit: Circuit, designs: Sequence[Collection[str]]) -> Flags:
    return np.array([[key in design for key in circuit.changes] for design in designs], bool)


def every_design(circuit: Circuit) -> Flags:
    """Each set of changes that can be made together, as a row of `fitted`."""
    count = len(circuit.changes)
    fitted: Flags = (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(bool)
    made: Mapping[str, Flags] = dict(zip(circuit.changes, fitted.T, strict=True))
    possible = np.ones(len(fitted), bool)
    for key, change in circuit.changes.items():
        for other in change.needs:
            possible &= ~made[key] | made[other]
        for other in change.excludes:
            possible &= ~(made[key] & made[other])
    return fitted[possible]


def as_bits(data: bytes) -> Bits:
    return int.from_bytes(data, "little")


def as_flags(bits: Bits, count: int) -> Flags:
    data = (bits & ((1 << count) - 1)).to_bytes((count + 7) // 8, "little")
    return np.unpackbits(np.frombuffer(data, np.uint8), count=count, bitorder="little").view(bool)

"""Trying every single failure, and every pair, on many designs in one pass of the rig."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from aerorel.lab2.outcomes import OUTCOMES, gravity
from aerorel.lab2.rig.circuit import Bits, Circuit
from aerorel.lab2.rig.conditions import holds
from aerorel.lab2.rig.propagation import Propagation

Flags = np.ndarray[Any, np.dtype[np.bool_]]
Grades = np.ndarray[Any, np.dtype[np.uint8]]  # outcomes, by their places in OUTCOMES


class Survey(NamedTuple):
    """The outcomes of one design, by the places of the modes in `Circuit.modes`."""

    singles: Grades
    pairs: Grades  # a square: the worst of the two failures together and of each alone

    def cut_sets(self, outcome: str) -> tuple[Flags, Flags]:
        """The modes that bring this outcome or a worse one alone, and the pairs of the others."""
        alone = self.singles >= gravity(outcome)
        return alone, np.triu(self.pairs >= gravity(outcome)) & np.outer(~alone, ~alone)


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
    return {
        letter: as_flags(holds(condition._when, rig.read), designs * width * 8).reshape(
            designs, -1
        )[:, :cases]
        for letter, condition in circuit.conditions.items()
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
            singles = row[:count].copy()
            pairs = np.maximum.outer(singles, singles)
            pairs[first, second] = np.maximum(pairs[first, second], row[count:])
            known[design] = Survey(singles, np.maximum(pairs, pairs.T))
    return [known[design] for design in designs]


_REMEMBERED = 400  # surveys of one circuit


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

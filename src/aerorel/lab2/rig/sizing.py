"""A design's figures from the rig, whether it is right-sized, and the lightest one that is."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from aerorel.base.formatting import Table, natural, probability
from aerorel.base.quantities import Array, positive
from aerorel.base.shown import ShownAsTable
from aerorel.errors import InputError
from aerorel.lab2.outcomes import OUTCOMES, gravity, read_outcome
from aerorel.lab2.parts import Part
from aerorel.lab2.rig.circuit import Circuit, kilograms
from aerorel.lab2.rig.survey import Flags, Places, Survey, every_design, grades, surveys
from aerorel.lab2.suppliers import rate_factor
from aerorel.lab2.system import System, require_rig

JUDGED = OUTCOMES[:0:-1]  # every outcome that has a target, the gravest first
_ROUNDING = 1 + 1e-12  # a design that lands on its target meets it
_BATCH = 16  # designs in one pass of the rig


@dataclass(frozen=True, eq=False, repr=False)
class Sizing(ShownAsTable):
    """One design's figures by the first-order method, for all three outcomes.

    They come from the rig's single and double failures. A failure counts for its own outcome and
    for each lighter one: an accident loses the mission too. A notebook shows them as a table.
    The parameters are also its attributes.

    Args:
        system: The `System`, with the design's changes made.
        tau: The flight time in hours.
        targets: The least mean time T in hours, by outcome.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.rig_example()
        >>> lab2.Sizing(demo.system, demo.tau, demo.targets)
        Outcome       λ_C per hour  P             T, h     Target, h
        catastrophe   0             1             ∞        3·10⁸      met
        accident      1.667·10⁻⁷    0.9999998333  6·10⁶    3·10⁷      missed
        mission loss  1.497·10⁻⁶    0.999998503   668 200  300 000    met
        The design is as drawn, and it is short.
    """

    system: System
    tau: float
    targets: Mapping[str, float]

    def __post_init__(self) -> None:
        if not isinstance(self.system, System):
            raise InputError("Give a system, such as lab2.systems()[1].")
        require_rig(self.system)
        positive(self.tau, "The flight time")
        for name in JUDGED:
            positive(self.targets.get(name), f"The target for {name}")

    def method_rate(self, outcome: str) -> float:
        """The rate λ_C of failures that bring an outcome, or a worse one.

        Args:
            outcome: "mission loss", "accident" or "catastrophe".

        Returns:
            λ_C per hour: the single failures' rates, and τ·λ₁·λ₂ for each pair.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> sizing = lab2.Sizing(demo.system, demo.tau, demo.targets)
            >>> round(sizing.method_rate("accident"), 10)
            1.667e-07
        """
        return self._survey.cut_sets(read_outcome(outcome)).method_rate(self._rates, self.tau)

    def method_mtbf(self, outcome: str) -> float:
        """The mean time between failures that bring an outcome, or a worse one: T = 1/λ_C.

        Args:
            outcome: "mission loss", "accident" or "catastrophe".

        Returns:
            T in hours. It is infinite if no single or double failure brings the outcome.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> round(lab2.Sizing(demo.system, demo.tau, demo.targets).method_mtbf("accident"))
            6000000
        """
        rate = self.method_rate(outcome)
        return 1 / rate if rate else math.inf

    def contributors(self, outcome: str) -> dict[str, float]:
        """Each mode's share of the rate λ_C of one outcome.

        Args:
            outcome: "mission loss", "accident" or "catastrophe".

        Returns:
            Fractions of 1 by mode, the largest first. A pair of failures counts for both of its
            modes, so the shares may add up to more than 1.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> lab2.Sizing(demo.system, demo.tau, demo.targets).contributors("accident")
            {'3.open': 1.0}
        """
        singles, firsts, seconds = self._survey.cut_sets(read_outcome(outcome))
        rates, own = self._rates, np.zeros(len(self._rates))
        own[singles] = rates[singles]
        for places in (firsts, seconds):
            np.add.at(own, places, self.tau * rates[firsts] * rates[seconds])
        total, modes = self.method_rate(outcome), self.system._circuit.modes
        shares = {name: float(r / total) for name, r in zip(modes, own, strict=True) if r}
        # Rounding lets shares that are equal but for the last bits go by name.
        ranked = sorted(shares, key=lambda name: (-float(f"{shares[name]:.9g}"), natural(name)))
        return {name: shares[name] for name in ranked}

    def lightest(self) -> "Sizing | None":
        """The lightest of all the system's designs that meet the targets. It is right-sized.

        Returns:
            That design's `Sizing`, or None if no design meets the targets.

        Example:
            >>> from aerorel import lab2
            >>> demo = lab2.rig_example()
            >>> lab2.Sizing(demo.system, demo.tau, demo.targets).lightest().system.design
            ('second-valve', 'no-accumulator')
        """
        return search(self)

    @property
    def mass(self) -> float:
        """The mass that the design adds to the drawing, in kilograms."""
        return math.fsum(self.system.changes[key].mass for key in self.system.design)

    @cached_property
    def missed(self) -> list[str]:
        """The outcomes whose targets the design misses, the gravest first."""
        rates = {o: self._survey.cut_sets(o).method_rate(self._rates, self.tau) for o in JUDGED}
        return [name for name, rate in rates.items() if rate * self.targets[name] > _ROUNDING]

    @cached_property
    def spare(self) -> list[str]:
        """The keys of the changes by which the design could be lighter, and still meet its targets.

        Each is an addition that could be undone, or a removal that could be made.
        """
        steps = dict(_lighter(self.system))
        sizings = assess_all(self, list(steps.values()))
        return [key for key, sizing in zip(steps, sizings, strict=True) if not sizing.missed]

    @property
    def verdict(self) -> Literal["short", "right-sized", "over-built"]:
        """Whether the design has too little, just enough or too much.

        It is "short" if a target is `missed`, "over-built" if something is `spare`, and otherwise
        "right-sized".
        """
        if self.missed:
            return "short"
        return "over-built" if self.spare else "right-sized"

    @cached_property
    def _survey(self) -> Survey:
        return surveys(self.system._circuit, [frozenset(self.system.design)])[0]

    @cached_property
    def _rates(self) -> Array:
        """Of every mode in the file. One that the design lacks is in no cut set."""
        usual, alterations = _mode_rates(self.system._circuit, self.system.supplier)
        return sum((alterations[key] for key in self.system.design if key in alterations), usual)

    def _table(self) -> Table:
        rows = []
        for name in JUDGED:
            rate, met = self.method_rate(name), "missed" if name in self.missed else "met"
            p = probability(1 - rate * self.tau, rate * self.tau)
            rows.append([name, rate, p, self.method_mtbf(name), self.targets[name], met])
        caption = f"The design is as drawn, and it is {self.verdict}."
        if self.system.design:
            caption = f"The design's mass is {kilograms(self.mass)}, and it is {self.verdict}."
        return Table(["Outcome", "λ_C per hour", "P", "T, h", "Target, h", ""], rows, caption)


def assess_all(like: Sizing, designs: Sequence[Sequence[str]]) -> list[Sizing]:
    """Other designs for the same task, tried in one pass of the rig."""
    surveys(like.system._circuit, [frozenset(design) for design in designs])
    return [Sizing(like.system.redesigned(design), like.tau, like.targets) for design in designs]


def toggled(system: System, key: str) -> list[str]:
    """The design with one change made or undone, and with whatever else that entails."""
    changes, design = system.changes, set(system.design)
    if key in design:
        design.remove(key)
    else:
        wanted = [key]
        for name in wanted:
            wanted += [other for other in changes[name].needs if other not in wanted]
        rivals = {other for name in wanted for other in changes[name].excludes}
        design = {n for n in design if n not in rivals and not {*wanted} & {*changes[n].excludes}}
        design.update(wanted)
    while orphans := {name for name in design if not design.issuperset(changes[name].needs)}:
        design -= orphans
    return [name for name in changes if name in design]


def _lighter(system: System) -> Iterator[tuple[str, list[str]]]:
    """Each design that one step makes of this one, if the step saves mass."""

    def mass(design: Sequence[str]) -> float:
        return round(math.fsum(system.changes[key].mass for key in design), 9)

    for key, change in system.changes.items():
        takes_out = (key in system.design) == (change.mass > 0)
        if takes_out and mass(design := toggled(system, key)) < mass(system.design):
            yield key, design


def search(task: Sizing, patience: float = math.inf) -> Sizing | None:
    """The lightest design that meets the targets.

    Single failures alone rule most designs out. The others are tried with their pairs, the
    lightest first, until `patience` of them have missed.
    """
    circuit = task.system._circuit
    fitted, singles = _all_designs(circuit)
    usual, alterations = _mode_rates(circuit, task.system.supplier)
    altering = fitted[:, [list(circuit.changes).index(key) for key in alterations]]
    rates = np.column_stack([usual, *alterations.values()])
    hopeful = np.arange(len(fitted))
    for name in JUDGED:
        patterns, which = singles[name]
        sums = (patterns @ rates)[which[hopeful]]
        rate = sums[:, 0] + (sums[:, 1:] * altering[hopeful]).sum(axis=1)
        hopeful = hopeful[rate * task.targets[name] <= 1 + 1e-9]
    keys = np.array(list(circuit.changes))
    hopeful = hopeful[: int(min(len(hopeful), patience))]
    # The first one usually meets the targets, so it goes alone.
    for batch in np.split(hopeful, range(1, len(hopeful), _BATCH)):
        designs = [keys[row].tolist() for row in fitted[batch]]
        for sizing in assess_all(task, designs):
            if not sizing.missed:
                return sizing
    return None


@lru_cache(maxsize=16)
def _all_designs(circuit: Circuit) -> tuple[Flags, dict[str, tuple[Flags, Places]]]:
    """Every design, the lightest first, and the modes that bring each outcome alone in it.

    Many designs have the same such modes, so each set is given once, with each design's place.
    """
    fitted = every_design(circuit)
    masses = np.round(fitted @ np.array([c.mass for c in circuit.changes.values()]), 9)
    fitted = fitted[np.lexsort([fitted.sum(axis=1), masses])]
    alone = np.eye(len(circuit.modes), dtype=bool)
    batches = np.split(fitted, range(4096, len(fitted), 4096))  # to bound the memory
    outcomes = np.vstack([grades(circuit, batch, alone) for batch in batches])
    singles = {}
    for name in JUDGED:
        brings = outcomes >= gravity(name)
        keys = np.array([row.tobytes() for row in np.packbits(brings, axis=1)])
        _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
        singles[name] = brings[firsts], which
    return fitted, singles


@lru_cache(maxsize=256)
def _mode_rates(circuit: Circuit, supplier: int) -> tuple[Array, dict[str, Array]]:
    """The rate of each mode, and what each change that alters a part adds to those."""

    def rates(altered: Mapping[str, Part]) -> Array:
        parts = {**circuit.parts, **altered}.values()
        own = [part.rate * rate_factor(supplier, part) / len(part.type.modes) for part in parts]
        return np.repeat(own, [len(part.type.modes) for part in parts])

    usual = rates({})
    edits = {key: change._edit.alters for key, change in circuit.changes.items()}
    return usual, {key: rates(altered) - usual for key, altered in edits.items() if altered}

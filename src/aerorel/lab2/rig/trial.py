"""One run of the rig, with its outcome, its picture and its explanation."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from aerorel import limits
from aerorel.base.formatting import text_html
from aerorel.errors import InputError, suggestion
from aerorel.lab2.outcomes import NONE, gravity
from aerorel.lab2.rig.conditions import Condition, holds
from aerorel.lab2.rig.propagation import Propagation
from aerorel.lab2.rig.story import Scene
from aerorel.lab2.system import System, read_names, require_rig

if TYPE_CHECKING:
    from aerorel.lab2.schematic.sheet import Marks
    from aerorel.render.canvas import Drawing


@dataclass(frozen=True, eq=False, repr=False)
class Trial:
    """What some failures do to a system, as `System.test` gives it.

    A notebook shows it as the schematic, marked with what is drained, held, lost or running away.

    Attributes:
        system: The `System` that was tested.
        failed: The modes that were put in.
        conditions: Each failure `Condition` that arises, the gravest first.

    Example:
        >>> from aerorel import lab2
        >>> trial = lab2.rig_example().system.test("3.open")
        >>> trial.outcome, trial.conditions
        ('accident', (B: The brake comes out by itself,))
    """

    system: System
    failed: tuple[str, ...]
    conditions: tuple[Condition, ...]
    _scene: Scene

    @property
    def outcome(self) -> str:
        """How the flight ends: "none", "mission loss", "accident" or "catastrophe"."""
        return self.conditions[0].outcome if self.conditions else NONE

    @cached_property
    def why(self) -> str:
        """How the failures spread, in a few sentences."""
        return " ".join(self._scene.sentences())

    def draw(self) -> "Drawing":
        """The schematic, marked with what the failures do.

        Returns:
            A `Drawing`.

        Example:
            >>> from aerorel import lab2
            >>> lab2.rig_example().system.test("p.leak").draw()
            Schematic: Speed brake
        """
        from aerorel.lab2.schematic.sheet import draw

        return draw(self.system, marks_of(self))

    def __repr__(self) -> str:
        return "\n".join([self.why, *ending(self)])

    def _repr_html_(self) -> str:
        verdict = "<br>".join(map(text_html, ending(self)))
        return (
            f'{self.draw().html}<p style="max-width:56em">{text_html(self.why)}</p>'
            f"<p><b>{verdict}</b></p>"
        )


def marks_of(trial: Trial) -> "Marks":
    return trial._scene.marks()


def ending(trial: Trial) -> list[str]:
    """The failure conditions and the outcome, a line each."""
    lines = [f"Condition {condition!r} ({condition.outcome})." for condition in trial.conditions]
    return [*(lines or ["No failure condition arises."]), f"Outcome: {trial.outcome}."]


def read_modes(system: System, failed: object) -> list[str]:
    names = read_names(failed, 'Give the failures as a list of modes, such as ["3.open"].')
    for name in names:
        if name in system.parts:
            own = ", ".join(f"{name}.{mode.name}" for mode in system.parts[name].type.modes)
            raise InputError(f"{name} is a part. Name one of its modes: {own}.")
        if name not in system.failures:
            if name in system._circuit.modes:
                raise InputError(f"This design does not have the part whose mode is {name}.")
            raise InputError(f"There is no mode {name[:40]!r}.{suggestion(name, system.failures)}")
    return names


def run(system: System, failed: object) -> Trial:
    require_rig(system)
    names = read_modes(system, failed)
    limits.check(len(names), limits.RIG_FAILURES, "failures in one trial")
    moments = _moments(names)
    cases = {
        name: sum(1 << place for place, moment in enumerate(moments) if name in moment)
        for name in names
    }
    circuit = system._circuit
    rig = Propagation(circuit, circuit.wiring_of(system.design), cases)
    arising = {c: holds(c._when, rig.read) for c in circuit.conditions.values()}

    def conditions_at(place: int) -> list[Condition]:
        found = [condition for condition, bits in arising.items() if bits >> place & 1]
        return sorted(found, key=lambda condition: -gravity(condition.outcome))

    def weight(place: int) -> tuple[int, int]:
        grade = max((gravity(condition.outcome) for condition in conditions_at(place)), default=0)
        return grade, len(moments[place])

    worst = max(range(len(moments)), key=weight)
    scene = Scene(system, rig, worst, moments[worst], [n for n in names if n not in moments[worst]])
    return Trial(system, tuple(names), tuple(conditions_at(worst)), scene)


def _moments(names: Sequence[str]) -> list[tuple[str, ...]]:
    """What may have failed at some moment, from nothing on. A part fails in one way at a time."""
    moments: list[tuple[str, ...]] = [()]
    for name in names:
        part = name.partition(".")[0] + "."
        moments += [(*m, name) for m in moments if not any(n.startswith(part) for n in m)]
    return moments

"""The gates of a fault tree. Each counts inputs that have occurred, that is, failures."""

from collections.abc import Iterable, Sequence
from copy import copy
from math import inf
from typing import Any

from aerorel import limits
from aerorel.base.quantities import whole
from aerorel.errors import InputError
from aerorel.safety.fault_trees.structure import FaultTree
from aerorel.scheme.model import Scheme

Inputs = FaultTree | Iterable[FaultTree]


class Gate(FaultTree):
    """An event that follows from its inputs. Give them one by one, or as one list."""

    _title = "gate"

    def __init__(self, *inputs: Inputs, name: str | int = "", label: str = "") -> None:
        listed = len(inputs) == 1 and isinstance(inputs[0], Iterable)
        self.__dict__["inputs"] = checked(inputs[0] if listed else inputs)  # type: ignore[arg-type]
        if not self.inputs:
            raise InputError("A gate needs at least one input.")
        super().__init__(name, label)

    @property
    def threshold(self) -> int:
        """How many of the inputs must occur."""
        return len(self.inputs)

    def _described(self) -> str:
        """The gate as a message names it."""
        called = self.name or self.label
        return f"the {self._title} {called!r}" if called else f"the {self._title} {self!r:.80}"

    def _with(self, inputs: Sequence[FaultTree]) -> FaultTree:
        return self._changed(inputs=tuple(inputs))

    def _changed(self, **changes: Any) -> FaultTree:
        gate = copy(self)
        gate.__dict__.update(changes)
        return gate

    def _moment(self, inputs: Sequence[float]) -> float:
        return sorted(inputs)[self.threshold - 1]


class And(Gate):
    """Occurs when all of its inputs have."""

    _title = "AND gate"


class Or(Gate):
    """Occurs when any of its inputs has."""

    _title = "OR gate"
    threshold = 1


class Voting(Gate):
    """Occurs when at least k of its inputs have. A scheme's "h of m" counts the working ones."""

    _title = "voting gate"
    _k: int

    def __init__(self, k: int, *inputs: Inputs, name: str | int = "", label: str = "") -> None:
        k = whole(k, "In a voting gate, the number of inputs that must occur")
        super().__init__(*inputs, name=name, label=label)
        if k > (n := len(self.inputs)):
            raise InputError(f"{k} of {n} is impossible: k cannot exceed the number of inputs.")
        limits.check(n * min(k, n - k + 1), limits.VOTING_STATES, "states in one voting gate")
        self.__dict__["_k"] = k

    @property
    def threshold(self) -> int:
        return self._k

    def _meaning(self) -> object:
        return Voting, self._k

    def _opening(self) -> str:
        return f"Voting({self._k}, "


class Inhibit(Gate):
    """Occurs when its cause does while a condition holds."""

    _title = "inhibit gate"

    def __init__(
        self, cause: FaultTree, condition: FaultTree, *, name: str | int = "", label: str = ""
    ) -> None:
        super().__init__(cause, condition, name=name, label=label)
        if condition.inputs:
            raise InputError(
                "The condition of an inhibit gate must be one event. For more, use And(…)."
            )

    def _with(self, inputs: Sequence[FaultTree]) -> FaultTree:
        kind = And if inputs[1].inputs else Inhibit
        return kind(inputs[0], inputs[1], name=self.name, label=self.label)


class PriorityAnd(Gate):
    """Occurs when all of its inputs have, in order from left to right."""

    _title = "priority AND gate"

    def _moment(self, inputs: Sequence[float]) -> float:
        return inputs[-1] if list(inputs) == sorted(inputs) else inf


class Xor(Gate):
    """Exclusive OR: occurs when one of its two inputs has, and the other has not."""

    _title = "exclusive OR gate"
    threshold = 1

    def __init__(self, *inputs: Inputs, name: str | int = "", label: str = "") -> None:
        super().__init__(*inputs, name=name, label=label)
        if len(self.inputs) != 2:  # of more, some mean "exactly one" and others "an odd number"
            raise InputError(f"An exclusive OR gate takes two inputs, not {len(self.inputs)}.")

    def _moment(self, inputs: Sequence[float]) -> float:
        return min(inputs) if max(inputs) == inf else inf


class Not(Gate):
    """Holds while its input has not occurred."""

    _title = "NOT gate"

    def __init__(self, event: FaultTree, *, name: str | int = "", label: str = "") -> None:
        super().__init__([event], name=name, label=label)

    def _moment(self, inputs: Sequence[float]) -> float:
        return 0 if inputs[0] == inf else inf


class Spare(Gate):
    """What a scheme's cold standby becomes: occurs when its units have all failed, one by one."""

    _title = "cold standby gate"


def checked(inputs: Iterable[Any]) -> tuple[FaultTree, ...]:
    members = tuple(inputs)
    for member in members:
        if not isinstance(member, FaultTree):
            advice = " FaultTree.from_scheme() converts a scheme." * isinstance(member, Scheme)
            raise InputError(f"Expected an event or a gate, not {member!r:.60}.{advice}")
    return members

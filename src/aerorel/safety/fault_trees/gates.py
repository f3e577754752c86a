"""The gates of a fault tree. Each counts inputs that have occurred, that is, failures."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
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
    _k: int | None = None  # how many of the inputs must occur, if not all

    def __init__(self, *inputs: Inputs, name: str | int = "", label: str = "") -> None:
        listed = len(inputs) == 1 and isinstance(inputs[0], Iterable)
        self.__dict__["inputs"] = checked(inputs[0] if listed else inputs)  # type: ignore[arg-type]
        if not self.inputs:
            raise InputError("A gate needs at least one input.")
        super().__init__(name, label)


class And(Gate):
    """A gate that occurs when all of its inputs have, as redundant units fail.

    Args:
        *inputs: Events or gates, one by one or as one list.
        name: What to call the gate, so that it can be found by name.
        label: Its event in words, for drawings.

    Example:
        >>> from aerorel.safety import And, BasicEvent
        >>> a, b = BasicEvent("A", probability=0.1), BasicEvent("B", probability=0.2)
        >>> round(And(a, b).unreliability(), 6)  # 0.1·0.2
        0.02
    """

    _title = "AND gate"


class Or(Gate):
    """A gate that occurs when any of its inputs has, as units in series fail.

    Args:
        *inputs: Events or gates, one by one or as one list.
        name: What to call the gate, so that it can be found by name.
        label: Its event in words, for drawings.

    Example:
        >>> from aerorel.safety import BasicEvent, Or
        >>> a, b = BasicEvent("A", probability=0.1), BasicEvent("B", probability=0.2)
        >>> round(Or(a, b).unreliability(), 6)  # 1 − 0.9·0.8
        0.28
    """

    _title = "OR gate"
    _k = 1


class Voting(Gate):
    """A gate that occurs when at least k of its inputs have.

    It counts failures, where a scheme's "h of m" counts working units: k = m − h + 1.

    Args:
        k: How many inputs must occur. An input that is listed twice counts twice.
        *inputs: Events or gates, one by one or as one list.
        name: What to call the gate, so that it can be found by name.
        label: Its event in words, for drawings.

    Example:
        >>> from aerorel.safety import BasicEvent, Voting
        >>> sensors = [BasicEvent(name, probability=0.1) for name in "ABC"]
        >>> round(Voting(2, sensors).unreliability(), 6)  # 3·0.1²·0.9 + 0.1³
        0.028
    """

    _title = "voting gate"

    def __init__(self, k: int, *inputs: Inputs, name: str | int = "", label: str = "") -> None:
        k = whole(k, "In a voting gate, the number of inputs that must occur")
        super().__init__(*inputs, name=name, label=label)
        if k > (n := len(self.inputs)):
            raise InputError(f"{k} of {n} is impossible: k cannot exceed the number of inputs.")
        limits.check(n * min(k, n - k + 1), limits.VOTING_STATES, "states in one voting gate")
        self.__dict__["_k"] = k

    def _opening(self) -> str:
        return f"Voting({self._k}, "


class Inhibit(Gate):
    """A gate that occurs when its cause does while a condition holds. It is computed as an AND.

    Args:
        cause: An event or a gate.
        condition: One event, which is drawn in an oval at the side.
        name: What to call the gate, so that it can be found by name.
        label: Its event in words, for drawings.

    Example:
        >>> from aerorel.safety import BasicEvent, Inhibit
        >>> heater = BasicEvent("heater", probability=0.01)
        >>> icing = BasicEvent("icing", probability=0.05)
        >>> round(Inhibit(heater, icing, label="The probe ices up").unreliability(), 6)
        0.0005
    """

    _title = "inhibit gate"

    def __init__(
        self, cause: FaultTree, condition: FaultTree, *, name: str | int = "", label: str = ""
    ) -> None:
        super().__init__(cause, condition, name=name, label=label)
        if condition.inputs:
            raise InputError("An inhibit gate's condition must be one event. For more, use And(…).")


class PriorityAnd(Gate):
    """A gate that occurs when all of its inputs have, in order from left to right.

    Only a rate or a lifetime law says when an event occurs, so its probability needs those.

    Args:
        *inputs: Events or gates, one by one or as one list.
        name: What to call the gate, so that it can be found by name.
        label: Its event in words, for drawings.

    Example:
        >>> from aerorel.safety import BasicEvent, PriorityAnd
        >>> monitor, unit = BasicEvent("monitor", rate=0.01), BasicEvent("unit", rate=0.03)
        >>> unnoticed = PriorityAnd(monitor, unit)
        >>> unnoticed.occurs(["unit", "monitor"])
        False
        >>> round(unnoticed.unreliability(tau=10_000), 6)  # both fail, the monitor first in 1 of 4
        0.25
    """

    _title = "priority AND gate"


class Xor(Gate):
    """Exclusive OR: a gate that occurs when just one of its two inputs has by the flight's end.

    Args:
        *inputs: Two events or gates, one by one or as one list.
        name: What to call the gate, so that it can be found by name.
        label: Its event in words, for drawings.

    Example:
        >>> from aerorel.safety import BasicEvent, Xor
        >>> a, b = BasicEvent("A", probability=0.1), BasicEvent("B", probability=0.2)
        >>> round(Xor(a, b).unreliability(), 6)  # 0.1·0.8 + 0.9·0.2
        0.26
    """

    _title = "exclusive OR gate"
    _k = 1

    def __init__(self, *inputs: Inputs, name: str | int = "", label: str = "") -> None:
        super().__init__(*inputs, name=name, label=label)
        if len(self.inputs) != 2:  # with more inputs, books disagree on what it means
            raise InputError(f"An exclusive OR gate takes two inputs, not {len(self.inputs)}.")


class Not(Gate):
    """A gate that holds if its input has not occurred by the end of the flight.

    Args:
        event: An event or a gate.
        name: What to call the gate, so that it can be found by name.
        label: Its event in words, for drawings.

    Example:
        >>> from aerorel.safety import BasicEvent, Not
        >>> Not(BasicEvent("alarm", probability=0.1)).unreliability()
        0.9
    """

    _title = "NOT gate"

    def __init__(self, event: FaultTree, *, name: str | int = "", label: str = "") -> None:
        super().__init__([event], name=name, label=label)


class Spare(Gate):
    """What a scheme's cold standby becomes: occurs when its units have all failed, one by one."""

    _title = "cold standby gate"


def threshold(gate: Gate) -> int:
    """How many of the gate's inputs must occur."""
    return gate._k or len(gate.inputs)


def described(gate: Gate) -> str:
    """The gate as a message names it."""
    called = gate.name or gate.label
    return f"the {gate._title} {called!r}" if called else f"the {gate._title} {gate!r:.80}"


def with_inputs(node: FaultTree, inputs: Sequence[FaultTree]) -> FaultTree:
    """The same gate over other inputs. An event has none, and stays as it is."""
    if isinstance(node, Inhibit) and inputs[1].inputs:  # a gate cannot be a condition
        return And(inputs, name=node.name, label=node.label)
    return changed(node, inputs=tuple(inputs)) if inputs else node


def changed(gate: FaultTree, **attributes: Any) -> FaultTree:
    """A copy of a gate with other attributes, which are not checked."""
    new = copy(gate)
    vars(new).update(attributes)
    return new


def checked(inputs: Iterable[Any]) -> tuple[FaultTree, ...]:
    members = tuple(inputs)
    for member in members:
        if not isinstance(member, FaultTree):
            advice = " FaultTree.from_scheme() converts it." if isinstance(member, Scheme) else ""
            raise InputError(f"Expected an event or a gate, not {member!r:.60}.{advice}")
    return members

"""From Open-PSA files to a fault tree. Every definition is checked, whether it is used or not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from pathlib import Path

from aerorel.base.formatting import listing
from aerorel.errors import InputError, suggestion
from aerorel.safety.fault_trees import gates, open_psa
from aerorel.safety.fault_trees.events import BasicEvent, CommonEvent, HouseEvent, UndevelopedEvent
from aerorel.safety.fault_trees.open_psa.definitions import Definition, Definitions
from aerorel.safety.fault_trees.open_psa.figures import Figures, truth
from aerorel.safety.fault_trees.open_psa.tags import Tag, read_tags
from aerorel.safety.fault_trees.structure import FaultTree

_TYPES = "gate", "basic-event", "house-event"
_REFERENCES = {"event": ("name", "type")} | dict.fromkeys(_TYPES, ("name",))  # their attributes
_CONNECTIVES = "and", "or", "atleast", "not", "xor", "nand", "nor"


def read_open_psa(path: str | Path, *more: str | Path, top: str | None = None) -> FaultTree:
    """Read a fault tree from Open-PSA XML, a format that fault tree programs exchange.

    Args:
        path: The file.
        *more: Other files, if several make up the model.
        top: The name of the top gate. By default it is the one gate that no other uses.

    Returns:
        The `FaultTree`.

    Example:
        >>> from tempfile import TemporaryDirectory
        >>> from aerorel import parse
        >>> from aerorel.safety import read_open_psa, write_open_psa
        >>> with TemporaryDirectory() as folder:
        ...     write_open_psa(parse("K & (O1 | O2)"), f"{folder}/fire.xml")
        ...     read_open_psa(f"{folder}/fire.xml")
        Or(K, And(O1, O2))
    """
    paths = [Path(each) for each in (path, *more)]
    model = _Model(Definitions(map(read_tags, paths)))
    return model.top(top, listing(each.name for each in paths))


class _Model:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions, self._figures = definitions, Figures(definitions)
        self._gates = [d for d in definitions.all if d.kind == "gate"]
        self._used: set[Definition] = set()
        self._conditions: set[int] = set()  # the ids of events marked as an inhibit's condition
        self._built = {d: self._event(d) for d in definitions.all if d.kind.endswith("event")}
        for gate in self._gates:
            if gate not in self._built:
                self._build(gate)

    def top(self, name: str | None, files: str) -> FaultTree:
        if name is not None:
            named = {n: gate for gate in self._gates for n in (gate.name, gate.identifier)}
            if name not in named:
                raise InputError(f"There is no gate {name!r} in {files}.{suggestion(name, named)}")
            return self._built[named[name]]
        tops = [gate for gate in self._gates if gate not in self._used]
        if not tops:
            raise InputError(f"There is no gate in {files}, and so no fault tree.")
        if len(tops) > 1:
            names = [repr(gate.name) for gate in tops]
            if len(names) > 10:
                names[10:] = ["others"]
            raise InputError(
                f"There are {len(tops)} top gates in {files}: {listing(names)}. Choose one with"
                f" top={names[0]}, or with --top on the command line."
            )
        return self._built[tops[0]]

    def _event(self, event: Definition) -> FaultTree:
        if event.kind == "house-event":
            if event.body is not None and event.body.kind != "constant":
                event.body.unsupported(f"in {event}. Use constant")
            occurred = event.body is not None and truth(event.body)  # the format's default is false
            return event.tag.call(HouseEvent, event.name, occurred, label=event.label)
        flavor = event.notes.get("flavor")
        kind = UndevelopedEvent if flavor == "undeveloped" else BasicEvent
        if event.notes.get(open_psa.KIND_ATTRIBUTE) == "common-cause":
            kind = CommonEvent
        figure = self._figures.of_event(event)
        made = event.tag.call(kind, event.name, label=event.label, **figure)
        if flavor == "conditional":
            self._conditions.add(id(made))
        return made

    def _build(self, first: Definition) -> None:
        """A gate and all under it, depth first, with a stack of our own."""
        opened: dict[Definition, None] = {}  # the gates on the way down, in order
        stack: list[tuple[Definition, Tag, Iterator[Tag], list[FaultTree]]] = []

        def enter(gate: Definition) -> None:
            if gate.body is None:
                gate.tag.refuse(f"The {gate} has no formula.")
            opened[gate] = None
            if gate.body.kind in _CONNECTIVES:
                stack.append((gate, gate.body, iter(gate.body.children), []))
            else:
                stack.append((gate, gate.tag, iter([gate.body]), []))

        enter(first)
        while stack:
            gate, formula, arguments, inputs = stack[-1]
            if (tag := next(arguments, None)) is None:
                stack.pop()
                whole = formula is gate.body or formula is gate.tag
                made = self._gate(formula, inputs, gate if whole else None)
                if whole:
                    self._built[gate] = made
                    del opened[gate]
                if stack:
                    stack[-1][3].append(made)
            elif tag.kind in _REFERENCES:
                tag.allow(*_REFERENCES[tag.kind], children=0)
                if tag.attributes.get("type", "gate") not in _TYPES:
                    tag.refuse(f"The type of event {tag.attributes['type']!r} is not supported.")
                target = self._definitions.find(tag, gate)
                self._used.add(target)
                if target in self._built:
                    inputs.append(self._built[target])
                elif target in opened:
                    tag.refuse(_cycle(list(opened), target))
                else:
                    enter(target)
            elif tag.kind in _CONNECTIVES:
                stack.append((gate, tag, iter(tag.children), []))
            elif tag.kind == "constant":
                inputs.append(HouseEvent(f"(always {str(truth(tag)).lower()})", truth(tag)))
            else:
                tag.unsupported(f"in {gate}. Use {listing(_CONNECTIVES, 'or')}")

    def _gate(self, tag: Tag, inputs: list[FaultTree], gate: Definition | None) -> FaultTree:
        """A formula's gate. It takes the name and label of `gate`, if it is the whole of one."""
        notes = {} if gate is None else gate.notes
        name = "" if gate is None or open_psa.UNNAMED_ATTRIBUTE in notes else gate.name
        called = {"name": name, "label": "" if gate is None else gate.label}
        if tag.kind not in _CONNECTIVES:  # one event, passed straight through
            return gates.Or(inputs, **called) if any(called.values()) else inputs[0]
        attributes = ["min"] if tag.kind == "atleast" else []
        tag.allow(*attributes, children=1 if tag.kind == "not" else None)
        if not inputs:
            tag.refuse(f"<{tag.kind}> has no inputs.")
        match tag.kind:
            case "and" if inhibit := self._inhibit(inputs, notes):
                return gates.Inhibit(inhibit[0], inhibit[1], **called)
            case "and":
                return gates.And(inputs, **called)
            case "or":
                return gates.Or(inputs, **called)
            case "nand":
                return gates.Not(gates.And(inputs), **called)
            case "nor":
                return gates.Not(gates.Or(inputs), **called)
            case "not":
                return gates.Not(inputs[0], **called)
            case "xor" if len(inputs) == 1:
                return gates.Or(inputs, **called)
            case "xor":  # of more than two, the format means an odd number
                return gates.Xor(reduce(gates.Xor, inputs[:-1]), inputs[-1], **called)
        if not tag["min"].isdecimal() or len(tag["min"]) > 9:
            tag.refuse(f"The min of <atleast> must be a whole number, not {tag['min'][:40]!r}.")
        return tag.call(gates.Voting, int(tag["min"]), inputs, **called)

    def _inhibit(
        self, inputs: list[FaultTree], notes: dict[str, str]
    ) -> tuple[FaultTree, FaultTree] | None:
        """The cause and the condition, if this AND is marked to be drawn as an inhibit gate."""
        marks = notes.get(open_psa.KIND_ATTRIBUTE), notes.get("flavor")
        if "inhibit" not in marks or len(inputs) != 2:
            return None
        cause, condition = sorted(inputs, key=lambda event: id(event) in self._conditions)
        return None if condition.inputs else (cause, condition)


def _cycle(opened: Sequence[Definition], gate: Definition) -> str:
    names = [each.identifier for each in opened[opened.index(gate) :]] + [gate.identifier]
    shown = names if len(names) <= 12 else [*names[:6], "…", *names[-5:]]
    return f"The gates form a cycle, so each would be its own cause: {' → '.join(shown)}."

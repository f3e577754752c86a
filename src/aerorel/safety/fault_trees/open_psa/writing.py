"""From a fault tree to Open-PSA XML, kept to what even a strict reader such as SCRAM accepts."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from aerorel import limits
from aerorel.base.files import write_whole
from aerorel.errors import InputError
from aerorel.safety.built_in_test import BuiltInTest
from aerorel.safety.fault_trees import events, gates, open_psa
from aerorel.safety.fault_trees.conversion import as_tree
from aerorel.safety.fault_trees.events import BasicEvent, CommonEvent, HouseEvent, UndevelopedEvent
from aerorel.safety.fault_trees.graph import Graph
from aerorel.safety.fault_trees.structure import FaultTree, graph_of
from aerorel.scheme.model import Scheme

_CHARACTERS = "0-9A-Za-z_А-яЁё"
_IDENTIFIER = re.compile(f"(?![0-9])[{_CHARACTERS}]+(-[{_CHARACTERS}]+)*")
Reference = tuple[str, str]  # its tag and its name


def write_open_psa(tree: FaultTree | Scheme, path: str | Path, tau: float | None = None) -> None:
    """Save a fault tree as Open-PSA XML, a format that fault tree programs exchange.

    Args:
        tree: A fault tree, or a scheme whose tree is to be saved.
        path: The file to write.
        tau: A flight time in hours. With it the file holds that one flight, and so can hold any
            lifetime law. Without it, rates run for whatever time the file's reader is given.

    Example:
        >>> from tempfile import TemporaryDirectory
        >>> from aerorel import parse
        >>> from aerorel.safety import read_open_psa, write_open_psa
        >>> with TemporaryDirectory() as folder:
        ...     write_open_psa(parse("A", {"A": 0.5}), f"{folder}/one.xml", tau=2)
        ...     round(read_open_psa(f"{folder}/one.xml").unreliability(), 4)  # 1 − exp(−1)
        0.6321
    """
    write_whole(Path(path), as_tree(tree).to_open_psa(tau))


def document(tree: FaultTree, tau: float | None) -> str:
    tree, root = _without_tied_votes(tree), Element("opsa-mef")
    _describe(root, "", {open_psa.FORMAT_ATTRIBUTE: str(open_psa.FORMAT)})
    writer = _Writer(root, tree, tau)
    top = graph_of(tree).fold(writer.define)[-1]
    if not tree.inputs:
        writer.alias(top)
    writer.gates[:] = writer.gates[::-1]  # the top first, as a tree is read
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


class _Writer:
    def __init__(self, root: Element, tree: FaultTree, tau: float | None) -> None:
        self.gates = SubElement(root, "define-fault-tree", name="fault-tree")
        self._events = SubElement(root, "model-data")
        self._tau = tau
        self._taken = set(graph_of(tree).places)
        self._counts: dict[str, int] = {}

    def define(self, node: FaultTree, inputs: Sequence[Reference]) -> Reference:
        if isinstance(node, gates.Gate):
            formula = self._formula(node, inputs)
            inhibit = isinstance(node, gates.Inhibit)
            notes = {open_psa.KIND_ATTRIBUTE: "inhibit"} if inhibit else {}
            return self._define("gate", node.name, node.label, notes, formula)
        if isinstance(node, HouseEvent):
            state = Element("constant", value=str(node.occurred).lower())
            return self._define("house-event", node.name, node.label, {}, state)
        assert isinstance(node, BasicEvent)
        notes = {"flavor": "undeveloped"} if isinstance(node, UndevelopedEvent) else {}
        if isinstance(node, CommonEvent):
            notes[open_psa.KIND_ATTRIBUTE] = "common-cause"
        return self._define("basic-event", node.name, node.label, notes, self._figure(node))

    def alias(self, event: Reference) -> Reference:
        """A gate that only passes an event on."""
        return self._define("gate", "", "", {}, Element(event[0], name=event[1]))

    def _define(
        self, kind: str, name: str, label: str, notes: dict[str, str], body: Element | None
    ) -> Reference:
        identifier = name
        if not name:
            identifier = self._unused("G")
            notes[open_psa.UNNAMED_ATTRIBUTE] = "true"
        elif not _IDENTIFIER.fullmatch(name):
            stem = re.sub(f"[^{_CHARACTERS}]+", "_", name)
            identifier = self._unused(f"_{stem}" if stem[0].isdigit() else stem, bare=True)
            plain = name.isprintable() and unicodedata.is_normalized("NFC", name)
            quoted = name.replace("%", "%25") if plain else quote(name, errors="replace")
            notes[open_psa.NAME_ATTRIBUTE] = quoted
        section = self.gates if kind == "gate" else self._events
        definition = SubElement(section, f"define-{kind}", name=identifier)
        _describe(definition, label, notes)
        if body is not None:
            definition.append(body)
        return kind, identifier

    def _unused(self, stem: str, *, bare: bool = False) -> str:
        """The first free name of G1, G2, …, or with `bare`, of pump, pump_1, pump_2, …."""
        name = stem if bare else ""
        while not name or name in self._taken:
            self._counts[stem] = self._counts.get(stem, 0) + 1
            name = f"{stem}_{self._counts[stem]}" if bare else f"{stem}{self._counts[stem]}"
        self._taken.add(name)
        return name

    def _formula(self, gate: gates.Gate, inputs: Sequence[Reference]) -> Element:
        if isinstance(gate, gates.PriorityAnd | gates.Spare):
            raise InputError(
                f"Open-PSA cannot hold {gates.described(gate)}: it has no gate that knows the order"
                " of failures, and a plain AND would be wrong. Use replace() to put an undeveloped"
                " event with the gate's probability in its place."
            )
        k = gates.threshold(gate)
        if isinstance(gate, gates.Not | gates.Xor):
            formula = Element("not" if isinstance(gate, gates.Not) else "xor")
        elif k in (1, len(inputs)):
            formula = Element("or" if k == 1 else "and")
            inputs = list(dict.fromkeys(inputs))
            if len(inputs) == 1:
                return Element(inputs[0][0], name=inputs[0][1])
        else:
            formula = Element("atleast", min=str(k))
        seen = set()
        for event in inputs:  # the format forbids naming one input twice
            kind, name = self.alias(event) if event in seen else event
            seen.add(event)
            SubElement(formula, kind, name=name)
        return formula

    def _figure(self, event: BasicEvent) -> Element | None:
        law = event.law
        if event.probability is not None:
            return _float(event.probability)
        if event.rate is not None:
            return self._exponential(event.rate)
        if law is None:
            return None
        if self._tau is not None or (isinstance(law, BuiltInTest) and law.beta == 1):
            return _float(events.event_probabilities(event, self._tau or 0.0)[1])
        if not isinstance(law, BuiltInTest):
            raise InputError(
                f"The lifetime law of event {event.name!r} cannot be written to Open-PSA. Give the"
                " flight time tau, and its probability for that flight is written instead."
            )
        # q = F / (1 − β + βF). SCRAM cannot see by itself that this never exceeds 1.
        missed = _applied("mul", _float(law.beta), self._exponential(law.rate))
        divisor = _applied("add", _float(1 - law.beta), missed)
        return _applied("min", _float(1), _applied("div", self._exponential(law.rate), divisor))

    def _exponential(self, rate: float) -> Element:
        time = Element("system-mission-time") if self._tau is None else _float(self._tau)
        return _applied("exponential", _float(rate), time)


def _describe(definition: Element, label: str, notes: dict[str, str]) -> None:
    if label:  # XML has no way at all to write a control character
        text = re.sub("[\0-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", label)
        SubElement(definition, "label").text = text
    if notes:
        listed = (Element("attribute", name=name, value=value) for name, value in notes.items())
        definition.append(_applied("attributes", *listed))


def _applied(operation: str, *arguments: Element) -> Element:
    element = Element(operation)
    element.extend(arguments)
    return element


def _float(value: float) -> Element:
    return Element("float", value=repr(float(value)))


def _without_tied_votes(tree: FaultTree) -> FaultTree:
    """The tree with each voting gate that SCRAM would get wrong spelt out in AND and OR.

    SCRAM 0.16.2 miscounts a vote once its simplifications have made two inputs the same event: for
    "2 of A, B, C, (A or C)" it finds the cut sets A and B, where they are A and C.
    """
    graph = graph_of(tree)
    tied = {id(graph.nodes[place]) for place in _tied(graph)}

    def copy(node: FaultTree, inputs: Sequence[FaultTree]) -> FaultTree:
        if isinstance(node, gates.Voting) and id(node) in tied:
            return _spelt_out(node, inputs)
        return gates.with_inputs(node, inputs)

    return graph.fold(copy)[-1] if tied else tree


def _tied(graph: Graph) -> list[int]:
    """The votes in which two inputs could turn out the same."""
    uses = Counter(place for inputs in graph.inputs for place in inputs)
    private: list[bool] = []  # by place: nothing in it is used twice, so no other event equals it
    tied, added = [], 0
    for place, (node, inputs) in enumerate(zip(graph.nodes, graph.inputs, strict=True)):
        own = all(private[i] for i in inputs) if inputs else isinstance(node, BasicEvent)
        private.append(own and uses[place] == 1)
        if isinstance(node, gates.Voting) and 1 < (k := gates.threshold(node)) < len(inputs):
            unmarked = [i for i in inputs if not any(private[j] for j in (i, *graph.inputs[i]))]
            open_ = len(unmarked) > 1 and any(graph.inputs[i] for i in unmarked)
            if open_ or len(set(inputs)) < len(inputs):
                tied.append(place)
                added += 2 * k * (len(inputs) - k + 1)
    limits.check(added, limits.TREE_NODES, "gates needed to write the votes on shared events")
    return tied


def _spelt_out(vote: gates.Voting, inputs: Sequence[FaultTree]) -> FaultTree:
    k = gates.threshold(vote)
    at_least: dict[int, FaultTree] = {}  # so many of the inputs seen so far
    for seen, event in enumerate(inputs, 1):
        for count in range(min(seen, k), max(0, k - len(inputs) + seen - 1), -1):
            with_it = gates.And(at_least[count - 1], event) if count > 1 else event
            at_least[count] = gates.Or(at_least[count], with_it) if count < seen else with_it
    return gates.Or(at_least[k].inputs, name=vote.name, label=vote.label)

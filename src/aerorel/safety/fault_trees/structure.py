"""What every fault tree can do. `events.py` and `gates.py` have the things it is made of."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import inf
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from aerorel.base.quantities import FloatOrArray, hours, one_flight, whole
from aerorel.errors import InputError, suggestion
from aerorel.scheme.laws import Law
from aerorel.scheme.logic import Names
from aerorel.scheme.model import Scheme

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing
    from aerorel.safety.fault_trees.evaluation import Evaluation
    from aerorel.safety.fault_trees.events import BasicEvent
    from aerorel.safety.fault_trees.graph import Graph
    from aerorel.safety.fault_trees.ranking import CutSets, Importance

_WRITTEN = 400  # characters of a tree's text form


class FaultTree:
    """An event with all that can cause it. Every event and gate is the top of a tree of its own.

    Build one from `BasicEvent` and gates such as `And` and `Or`, or let `read_open_psa` give one.
    A tree draws itself in a notebook, and never changes once it is made. `tree[name]` is any named
    event or gate in it, and `name in tree` says whether there is one.

    Attributes:
        name: What the event is called. It is empty for a gate that was given no name.
        label: The event in words.
        inputs: The events under a gate, from left to right. Other events have none.

    Example:
        >>> from aerorel.safety import And, BasicEvent, Or
        >>> lamps = And(BasicEvent("L1"), BasicEvent("L2"), name="lamps")
        >>> dark = Or(BasicEvent("bus"), lamps, label="No light")
        >>> dark["lamps"], "L3" in dark
        (And(L1, L2), False)
    """

    name: str
    label: str
    inputs: tuple[FaultTree, ...] = ()

    def __init__(self, name: str | int | None, label: str) -> None:
        if isinstance(name, str | int | np.integer) and str(name).strip():
            name = str(name)
        elif not self.inputs or name not in (None, ""):
            raise InputError(f"An event's name must be text and not blank, not {name!r:.60}.")
        if not isinstance(label, str):
            raise InputError(f"A label must be text, not {label!r:.60}.")
        self.__dict__.update(name=name or "", label=" ".join(label.split()))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("A fault tree cannot be changed. replace() gives a changed copy.")

    def _refuse_operator(self, other: object = None) -> NoReturn:
        # In a scheme & joins successes. Here it would join failures, and mean the opposite.
        raise TypeError("Join the events of a fault tree with And(a, b) and Or(a, b).")

    __bool__ = __and__ = __or__ = __rand__ = __ror__ = _refuse_operator

    def __eq__(self, other: object) -> bool:
        return self._graph == other._graph if isinstance(other, FaultTree) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.name, len(self.inputs)))

    def __repr__(self) -> str:
        text = ""
        waiting: list[FaultTree | str] = [self]
        while waiting and len(text) < _WRITTEN:
            item = waiting.pop()
            if isinstance(item, str):
                text += item
            elif not item.inputs:
                text += item.name
            else:
                text += item._opening()
                waiting.append(")")
                for child in reversed(item.inputs[:_WRITTEN]):
                    waiting += [child, ", "]
                waiting.pop()  # no comma before the first input
        return f"{text}…" if waiting else text

    def _opening(self) -> str:
        return f"{type(self).__name__}("

    def _repr_svg_(self) -> str | None:
        from aerorel.safety.fault_trees.drawing import overview_svg

        return overview_svg(self)

    # Probability

    def unreliability(self, tau: FloatOrArray | None = None) -> FloatOrArray:
        """The exact probability Q that the top event occurs in a flight.

        Args:
            tau: The flight time in hours: a number, or a list or array of them. It may be left
                out if all probabilities are fixed.

        Returns:
            Q for each τ.

        Example:
            >>> from aerorel.safety import And, BasicEvent
            >>> lamps = And(BasicEvent("L1", rate=0.01), BasicEvent("L2", rate=0.01))
            >>> round(lamps.unreliability(tau=10), 5)  # (1 − exp(−0.1))²
            0.00906
        """
        return self._probabilities(tau)[1]

    def reliability(self, tau: FloatOrArray | None = None) -> FloatOrArray:
        """The exact probability P = 1 − Q that the top event does not occur in a flight.

        Args:
            tau: The flight time in hours: a number, or a list or array of them. It may be left
                out if all probabilities are fixed.

        Returns:
            P for each τ.

        Example:
            >>> from aerorel.safety import BasicEvent, Or
            >>> no_flow = Or(BasicEvent("pump", rate=0.03), BasicEvent("valve", rate=0.02))
            >>> no_flow.reliability([0, 20]).round(4).tolist()  # exp(−0.05·τ)
            [1.0, 0.3679]
        """
        return self._probabilities(tau)[0]

    def _probabilities(self, tau: FloatOrArray | None) -> tuple[FloatOrArray, FloatOrArray]:
        return self._evaluation.probabilities(None if tau is None else hours(tau))

    def importance(self, tau: float | None = None) -> Importance:
        """How much each basic event matters to the top event.

        Args:
            tau: The flight time in hours. It may be left out if all probabilities are fixed.

        Returns:
            An `Importance`, which shows as a table.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
            >>> list(Or(And(a, b), c).importance())  # C needs no other event, so it leads
            ['C', 'A', 'B']
        """
        from aerorel.safety.fault_trees.ranking import importance

        return importance(self, one_time(tau))

    # Logic

    @cached_property
    def events(self) -> Mapping[str, BasicEvent]:
        """The basic and undeveloped events by name, from left to right.

        Example:
            >>> from aerorel.safety import BasicEvent, Or
            >>> no_flow = Or(BasicEvent("pump", rate=0.03), BasicEvent("valve", rate=0.02))
            >>> list(no_flow.events), no_flow.events["pump"].rate
            (['pump', 'valve'], 0.03)
        """
        from aerorel.safety.fault_trees.events import BasicEvent

        nodes = self._graph.nodes
        return MappingProxyType({n.name: n for n in nodes if isinstance(n, BasicEvent)})

    def __getitem__(self, name: str | int) -> FaultTree:
        """The event or gate of that name, as a tree."""
        (name,) = known_events(self, name, gates=True)
        return self._graph.nodes[self._graph.places[name]]

    __iter__ = None  # or Python would iterate by asking for the events named 0, 1, 2, …

    def __contains__(self, name: str | int) -> bool:
        return str(name) in self._graph.places

    def occurs(self, events: Names) -> bool:
        """Whether the top event occurs when some basic events do, and no others.

        Args:
            events: One name, or several. A list occurs in its order, and a set all at once.

        Returns:
            True if they bring about the top event.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
            >>> tree = And(Or(a, b), c)
            >>> tree.occurs("B"), tree.occurs(["B", "C"])
            (False, True)
        """
        from aerorel.safety.fault_trees.graph import moments

        return moments(self, events)[-1] < inf

    def cut_sets(self) -> list[frozenset[str]]:
        """The minimal cut sets: the ways for the top event to occur, with no event to spare.

        Returns:
            Sets of names of basic events, the smallest first.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
            >>> [sorted(cut) for cut in And(Or(a, b), c).cut_sets()]
            [['A', 'C'], ['B', 'C']]
        """
        return self._evaluation.cut_sets()

    def count_cut_sets(self) -> int:
        """How many minimal cut sets there are. They are not listed, so billions are no trouble.

        Returns:
            Their number.

        Example:
            >>> from aerorel.safety import BasicEvent, Voting
            >>> sensors = [BasicEvent(f"S{n}") for n in range(20)]
            >>> Voting(3, sensors).count_cut_sets()  # 20·19·18/6 ways to choose three
            1140
        """
        return self._evaluation.count_cut_sets()

    def likely_cut_sets(self, tau: float | None = None, *, count: int = 10) -> CutSets:
        """The most likely minimal cut sets, with their probabilities.

        Args:
            tau: The flight time in hours. It may be left out if all probabilities are fixed.
            count: How many to list at most.

        Returns:
            A `CutSets` list, the likeliest first. It shows as a table.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
            >>> Or(And(a, b), c).likely_cut_sets()
            Minimal cut set  Probability
            C                0.1
            A, B             0.01
        """
        from aerorel.safety.fault_trees.ranking import likely_cut_sets

        return likely_cut_sets(self, one_time(tau), whole(count, "The number of cut sets"))

    # Changed copies

    def replace(self, replacements: Mapping[Any, FaultTree]) -> FaultTree:
        """Put other trees in the places of some events or gates.

        Args:
            replacements: The new tree for each name.

        Returns:
            The changed copy.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
            >>> And(a, b).replace({"B": Or(b, c)})
            And(A, Or(B, C))
        """
        from aerorel.safety.fault_trees.gates import checked, with_inputs

        names = known_events(self, replacements, gates=True)
        new = dict(zip(names, checked(replacements.values()), strict=True))

        def copy(node: FaultTree, inputs: Sequence[FaultTree]) -> FaultTree:
            return new[node.name] if node.name in new else with_inputs(node, inputs)

        return self._graph.fold(copy)[-1]

    def given(self, states: Mapping[Any, bool]) -> FaultTree:
        """Take some events or gates as known, by making each a `HouseEvent`.

        Args:
            states: For each name, True if it has occurred from the start, or False if it cannot.

        Returns:
            The changed copy.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
            >>> And(a, b).given({"A": True}).unreliability()  # only B is left to fail
            0.1
        """
        from aerorel.safety.fault_trees.events import HouseEvent

        houses = {n: HouseEvent(n, state, label=self[n].label) for n, state in states.items()}
        return self.replace(houses)

    def with_rates(self, rates: Mapping[Any, float | Law]) -> FaultTree:
        """Give some basic events other rates.

        Args:
            rates: The new rate per hour, or a lifetime law, for each event's name.

        Returns:
            The changed copy.

        Example:
            >>> from aerorel.safety import BasicEvent, Or
            >>> no_flow = Or(BasicEvent("pump"), BasicEvent("valve"))
            >>> rated = no_flow.with_rates({"pump": 0.03, "valve": 0.02})
            >>> round(rated.unreliability(tau=20), 4)  # 1 − exp(−1)
            0.6321
        """
        return self._with_figures("rate", rates)

    def with_probabilities(self, probabilities: Mapping[Any, float]) -> FaultTree:
        """Give some basic events other fixed probabilities.

        Args:
            probabilities: The new probability for each event's name.

        Returns:
            The changed copy.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
            >>> And(a, b).with_probabilities({"A": 0.5}).unreliability()
            0.05
        """
        return self._with_figures("probability", probabilities)

    def _with_figures(self, kind: str, figures: Mapping[Any, Any]) -> FaultTree:
        new = {}
        for name, figure in zip(known_events(self, figures), figures.values(), strict=True):
            if name not in self.events:
                raise InputError(f"{name!r} is a house event, with no figure. Set it with given().")
            if figure is None:
                raise InputError(f"The {kind} of event {name!r} is missing.")
            keyword = "law" if kind == "rate" and hasattr(figure, "sf") else kind
            old = self.events[name]
            new[name] = type(old)(name, label=old.label, **{keyword: figure})
        return self.replace(new)

    # Other forms

    @classmethod
    def from_scheme(cls, scheme: Scheme, *, name: str = "", label: str = "") -> FaultTree:
        """The fault tree of a scheme's failure: series becomes OR, and parallel becomes AND.

        Args:
            scheme: Any scheme.
            name: What to call the top event.
            label: The top event in words.

        Returns:
            A tree with a basic event for each element.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety import FaultTree
            >>> FaultTree.from_scheme(parse("3 of (A, B, C, D) & E"))  # two failures are too many
            Or(Voting(2, A, B, C, D), E)
        """
        from aerorel.safety.fault_trees.conversion import tree_of

        return tree_of(scheme, name, label)

    def to_scheme(self) -> Scheme:
        """The scheme that works while the top event has not occurred.

        Returns:
            A scheme with an element for each basic event.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> mains, battery, fuse = map(BasicEvent, ["mains", "battery", "fuse"])
            >>> And(mains, Or(battery, fuse)).to_scheme()
            mains | battery & fuse
        """
        from aerorel.safety.fault_trees.conversion import scheme_of

        return scheme_of(self)

    def to_open_psa(self, tau: float | None = None) -> str:
        """The tree in Open-PSA XML, a format that fault tree programs exchange.

        Args:
            tau: The flight time in hours, as for `write_open_psa`.

        Returns:
            The text that `write_open_psa` saves.

        Example:
            >>> from aerorel.safety import And, BasicEvent
            >>> print(And(BasicEvent("L1"), BasicEvent("L2"), name="dark").to_open_psa())
            <?xml ...
                <define-gate name="dark">
                  <and>
                    <basic-event name="L1" />
                    <basic-event name="L2" />
                  </and>
            ...
        """
        from aerorel.safety.fault_trees.open_psa.writing import document

        return document(self, one_time(tau))

    def draw(
        self,
        tau: float | None = None,
        *,
        probabilities: bool = False,
        failed: Names = (),
        highlight: Names = (),
        depth: int | None = None,
    ) -> Drawing:
        """Draw the tree in the standard symbols.

        Args:
            tau: A flight time in hours. With it, each gate and event shows its probability.
            probabilities: Whether to show them without a τ, which needs them all to be fixed.
            failed: Basic events that have occurred, as for `occurs`. They are red, and so is all
                that follows from them.
            highlight: The names of events or gates to mark in orange.
            depth: How many levels of gates to draw, if not all.

        Returns:
            A `Drawing`, which can be saved as SVG, PNG or PDF.

        Example:
            >>> from aerorel.safety import And, BasicEvent, Or
            >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
            >>> And(Or(a, b), c).draw(probabilities=True, failed="A")  # a picture in a notebook
            Fault tree: And(Or(A, B), C)
        """
        from aerorel.safety.fault_trees.drawing import draw_tree

        return draw_tree(self, one_time(tau), probabilities, failed, highlight, depth)

    @staticmethod
    def symbols() -> Drawing:
        """Draw a key to the symbols of fault trees.

        Returns:
            A `Drawing` of the symbols, each over its name.

        Example:
            >>> from aerorel.safety import FaultTree
            >>> FaultTree.symbols()
            The symbols of a fault tree: AND, OR, Voting, Inhibit, Priority AND, ...
        """
        from aerorel.safety.fault_trees.symbols import key

        return key()

    # What is worked out once and kept

    @cached_property
    def _graph(self) -> Graph:
        from aerorel.safety.fault_trees.graph import Graph

        return Graph(self)

    @cached_property
    def _evaluation(self) -> Evaluation:
        from aerorel.safety.fault_trees.evaluation import Evaluation

        return Evaluation(self._graph)

    def __getstate__(self) -> dict[str, Any]:
        cached = ("events", "_graph", "_evaluation")
        return {key: value for key, value in self.__dict__.items() if key not in cached}


def graph_of(tree: FaultTree) -> Graph:
    return tree._graph


def evaluation_of(tree: FaultTree) -> Evaluation:
    return tree._evaluation


def listed(names: Any) -> list[str]:
    """One name or several as a list."""
    several = isinstance(names, Iterable) and not isinstance(names, str)
    return [str(name) for name in names] if several else [str(names)]


def known_events(tree: FaultTree, names: Names, *, gates: bool = False) -> list[str]:
    """The names in their order. Each must be an event of the tree, or with `gates` a gate."""
    graph, given = tree._graph, listed(names)
    for name in given:
        if name not in graph.places:
            raise InputError(f"The tree has no event {name!r}.{suggestion(name, graph.places)}")
        if graph.inputs[graph.places[name]] and not gates:
            raise InputError(f"{name!r} is a gate, and here only basic events can be named.")
    return given


def one_time(tau: float | None) -> float | None:
    return None if tau is None else one_flight(tau)

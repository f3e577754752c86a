"""What every fault tree can do. `events.py` and `gates.py` have the things it is made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from functools import cached_property
from math import inf
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from aerorel.base.quantities import hours, non_negative, whole
from aerorel.errors import InputError, suggestion
from aerorel.safety.fault_trees.graph import Graph
from aerorel.scheme.laws import Law
from aerorel.scheme.logic import Names
from aerorel.scheme.model import Scheme

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing
    from aerorel.safety.fault_trees.evaluation import Evaluation
    from aerorel.safety.fault_trees.events import BasicEvent
    from aerorel.safety.fault_trees.ranking import CutSets, Importance

_WRITTEN = 400  # characters of a tree's text form


class FaultTree:
    """An event, with all that can cause it. Any event or gate is the top of a tree of its own.

    Trees are immutable. Time is in hours, and rates are per hour.
    """

    name: str  # empty for a gate that has none
    label: str  # the event in words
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

    def __bool__(self, _other: object = None) -> NoReturn:
        # In a scheme & joins successes. Here it would join failures, and mean the opposite.
        raise TypeError("Join the events of a fault tree with And(a, b) and Or(a, b).")

    __and__ = __or__ = __rand__ = __ror__ = __bool__

    def __eq__(self, other: object) -> bool:
        return self._graph == other._graph if isinstance(other, FaultTree) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.name, len(self.inputs)))

    def __repr__(self) -> str:
        text = ""
        waiting: list[FaultTree | str] = [self]
        while waiting and len(text) < _WRITTEN:
            item = waiting.pop()
            if isinstance(item, str) or not item.inputs:
                text += item if isinstance(item, str) else item.name
            else:
                text += item._opening()
                listed = [part for child in item.inputs[:_WRITTEN] for part in (", ", child)]
                waiting += [")", *listed[:0:-1]]
        return text + "…" * bool(waiting)

    def _repr_svg_(self) -> str | None:
        from aerorel.safety.fault_trees.drawing import overview

        drawing = overview(self)
        return None if drawing is None else drawing.svg

    # Probability

    def unreliability(self, tau: ArrayLike | None = None) -> Any:
        """The exact probability Q of the top event in a flight. Fixed probabilities need no τ."""
        return self._evaluation.probabilities(None if tau is None else hours(tau))[1]

    def reliability(self, tau: ArrayLike | None = None) -> Any:
        """The exact probability P that the top event does not occur."""
        return self._evaluation.probabilities(None if tau is None else hours(tau))[0]

    def importance(self, tau: float | None = None) -> Importance:
        """What each basic event means to the top event, the largest share of Q first."""
        from aerorel.safety.fault_trees.ranking import importance

        return importance(self, one_time(tau))

    # Logic

    @cached_property
    def events(self) -> Mapping[str, BasicEvent]:
        """The basic and undeveloped events by name, from left to right."""
        from aerorel.safety.fault_trees.events import BasicEvent

        nodes = self._graph.nodes
        return MappingProxyType({n.name: n for n in nodes if isinstance(n, BasicEvent)})

    def __getitem__(self, name: str | int) -> FaultTree:
        """The event or gate of that name, as a tree."""
        (name,) = self._known(name, gates=True)
        return self._graph.nodes[self._graph.places[name]]

    __iter__ = None  # or Python would iterate by asking for the events named 0, 1, 2, …

    def __contains__(self, name: str | int) -> bool:
        return str(name) in self._graph.places

    def occurs(self, events: Names) -> bool:
        """Whether these events bring about the top one. A list is in order, a set all at once."""
        return self._moments(events)[-1] < inf

    def cut_sets(self) -> list[frozenset[str]]:
        """The minimal sets of basic events that bring about the top event, smallest first."""
        return self._evaluation.cut_sets()

    def count_cut_sets(self) -> int:
        """How many minimal cut sets there are. None is listed, so billions take no longer."""
        return self._evaluation.count_cut_sets()

    def likely_cut_sets(self, tau: float | None = None, *, count: int = 10) -> CutSets:
        """The `count` most likely minimal cut sets with their probabilities, likeliest first."""
        from aerorel.safety.fault_trees.ranking import likely_cut_sets

        return likely_cut_sets(self, one_time(tau), whole(count, "The number of cut sets"))

    # Changed copies

    def replace(self, replacements: Mapping[Any, FaultTree]) -> FaultTree:
        """A copy with other trees in the places of the named events or gates."""
        from aerorel.safety.fault_trees.gates import checked

        names = self._known(replacements, gates=True)
        new = dict(zip(names, checked(replacements.values()), strict=True))

        def copy(node: FaultTree, inputs: Sequence[FaultTree]) -> FaultTree:
            return new[node.name] if node.name in new else node._with(inputs)

        return self._graph.fold(copy)[-1]

    def given(self, states: Mapping[Any, bool]) -> FaultTree:
        """A copy in which each named event is a house event: True from the start, or never."""
        from aerorel.safety.fault_trees.events import HouseEvent

        return self.replace(
            {n: HouseEvent(n, state, label=self[n].label) for n, state in states.items()}
        )

    def with_rates(self, rates: Mapping[Any, float | Law]) -> FaultTree:
        """A copy with new rates, or lifetime laws, for the named basic events."""
        return self._refigured(rates, lambda rate: "law" if hasattr(rate, "sf") else "rate")

    def with_probabilities(self, probabilities: Mapping[Any, float]) -> FaultTree:
        """A copy with new fixed probabilities for the named basic events."""
        return self._refigured(probabilities, lambda _: "probability")

    # Other forms

    @staticmethod
    def from_scheme(scheme: Scheme, *, name: str = "", label: str = "") -> FaultTree:
        """The tree of a scheme's failure: series becomes OR, and parallel becomes AND."""
        from aerorel.safety.fault_trees.conversion import tree_of

        return tree_of(scheme, name, label)

    def to_scheme(self) -> Scheme:
        """The scheme that works while the top event has not occurred."""
        from aerorel.safety.fault_trees.conversion import scheme_of

        return scheme_of(self)

    def to_open_psa(self, tau: float | None = None) -> str:
        """The text that `write_open_psa` saves."""
        from aerorel.safety.open_psa.writing import document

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
        """A picture in the standard symbols, down to `depth` levels of gates.

        With `tau` or `probabilities`, every gate shows its Q. What has `failed` is red, and so is
        all that follows from it.
        """
        from aerorel.safety.fault_trees.drawing import draw_tree

        return draw_tree(
            self,
            tau=one_time(tau),
            probabilities=probabilities or tau is not None,
            failed=failed,
            marked=frozenset(self._known(highlight, gates=True)),
            depth=None if depth is None else whole(depth, "The depth"),
        )

    @staticmethod
    def symbols() -> Drawing:
        """A key to the symbols of the drawings."""
        from aerorel.safety.fault_trees.symbols import key

        return key()

    # For the rest of the library

    @cached_property
    def _graph(self) -> Graph:
        return Graph(self)

    @cached_property
    def _evaluation(self) -> Evaluation:
        from aerorel.safety.fault_trees.evaluation import Evaluation

        return Evaluation(self._graph)

    def __getstate__(self) -> dict[str, Any]:
        cached = ("events", "_graph", "_evaluation")
        return {key: value for key, value in self.__dict__.items() if key not in cached}

    def _meaning(self) -> object:
        """All that matters to the result, apart from the inputs."""
        return type(self)

    def _opening(self) -> str:
        return f"{type(self).__name__}("

    def _with(self, inputs: Sequence[FaultTree]) -> FaultTree:
        """The same gate over other inputs."""
        return self

    def _moment(self, inputs: Sequence[float]) -> float:
        """When this event occurs, given when its inputs do. Never is infinity."""
        return inf

    def _moments(self, events: Names) -> list[float]:
        """When each node of the graph occurs, if these events do."""
        turns: dict[str, float] = {}
        for turn, name in enumerate(self._known(events), 1):
            turns.setdefault(name, 1 if isinstance(events, Set) else turn)
        return self._graph.fold(lambda n, inputs: min(turns.get(n.name, inf), n._moment(inputs)))

    def _known(self, names: Names, *, gates: bool = False) -> list[str]:
        graph = self._graph
        listed = list(map(str, names if _several(names) else [names]))  # type: ignore[arg-type]
        for name in listed:
            if name not in graph.places:
                raise InputError(f"The tree has no event {name!r}.{suggestion(name, graph.places)}")
            if graph.inputs[graph.places[name]] and not gates:
                raise InputError(f"{name!r} is a gate, and here only basic events can be named.")
        return listed

    def _refigured(self, figures: Mapping[Any, Any], kind: Callable[[Any], str]) -> FaultTree:
        new = {}
        for name, figure in zip(self._known(figures), figures.values(), strict=True):
            if name not in self.events:
                raise InputError(f"{name!r} is a house event, with no figure. Set it with given().")
            if figure is None:
                raise InputError(f"The {kind(figure)} of event {name!r} is missing.")
            old = self.events[name]
            new[name] = type(old)(name, label=old.label, **{kind(figure): figure})
        return self.replace(new)


def _several(names: object) -> bool:
    return isinstance(names, Iterable) and not isinstance(names, str)


def one_time(tau: float | None) -> float | None:
    return None if tau is None else non_negative(tau, "The flight time τ (tau)")

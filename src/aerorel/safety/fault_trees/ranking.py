"""What matters most in a fault tree: its likeliest cut sets, and the importance of each event."""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import NamedTuple

from aerorel import limits
from aerorel.base.formatting import Table, natural, number, percent
from aerorel.base.shown import RowsByName, ShownAsTable
from aerorel.safety.fault_trees.evaluation import Evaluation
from aerorel.safety.fault_trees.events import event_probabilities
from aerorel.safety.fault_trees.structure import FaultTree, evaluation_of, graph_of

_SHOWN = 50  # rows of a table


class CutSet(NamedTuple):
    """A minimal cut set with its probability, as `FaultTree.likely_cut_sets` gives them.

    Attributes:
        events: The names of its basic events.
        probability: That they all occur, and under a priority AND in an order that works.

    Example:
        >>> from aerorel.safety import And, BasicEvent, Or
        >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
        >>> events, probability = And(a, b).likely_cut_sets()[0]
        >>> sorted(events), round(probability, 6)
        (['A', 'B'], 0.01)
    """

    events: frozenset[str]
    probability: float


class CutSets(ShownAsTable, list[CutSet]):
    """The list of `CutSet` pairs that `FaultTree.likely_cut_sets` gives, the likeliest first.

    Attributes:
        total: How many minimal cut sets the tree has, listed or not.

    Example:
        >>> from aerorel.safety import And, BasicEvent, Or
        >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
        >>> likeliest = Or(And(a, b), c).likely_cut_sets(count=1)
        >>> len(likeliest), likeliest.total
        (1, 2)
    """

    def __init__(self, sets: Sequence[CutSet], total: int) -> None:
        super().__init__(sets)
        self.total = total

    def _table(self) -> Table:
        rows = [
            [", ".join(sorted(events, key=natural)) or "(nothing need fail)", probability]
            for events, probability in self[:_SHOWN]
        ]
        total = f"{self.total:,}".replace(",", "\u202f")
        cut = f"The likeliest {len(rows)} of {total} minimal cut sets."
        header = ["Minimal cut set", "Probability"]
        return Table(header, rows, cut if len(rows) < self.total else "")


def likely_cut_sets(tree: FaultTree, tau: float | None, count: int) -> CutSets:
    evaluation = evaluation_of(tree)
    total = evaluation.count_cut_sets()
    limits.check(min(count, total), limits.LISTED_SETS, "minimal sets to list")

    @cache
    def chance(name: str) -> float:
        return float(event_probabilities(tree.events[name], tau)[1])

    def unordered() -> Iterator[CutSet]:
        names = 0
        for events in evaluation.ranked_cut_sets(chance):
            names += len(events)
            limits.check(names, limits.LISTED_NAMES, "names in the minimal sets")
            yield CutSet(events, math.prod(sorted(map(chance, events))))

    found = unordered()
    sets = list(_ordered(tree, tau, found, count) if evaluation.ordered else islice(found, count))
    sets.sort(key=lambda cut: (-_rounded(cut.probability), sorted(map(natural, cut.events))))
    return CutSets(sets[:count], total)


def _ordered(
    tree: FaultTree, tau: float | None, sets: Iterator[CutSet], count: int
) -> Iterator[CutSet]:
    """Enough of the sets to hold the likeliest, now with the order of failures counted in."""
    tree.unreliability(tau)  # refuses a tree that cannot be exact
    best: list[float] = []  # a heap of the highest probabilities so far
    weighed = 0
    for events, probability in sets:
        # Asking for an order only ever lowers a probability, so no later set can get ahead.
        if len(best) == count and probability <= best[0]:
            return
        if events & evaluation_of(tree).ordered:
            weighed += 1
            limits.check(weighed, limits.WEIGHED_SETS, "cut sets to weigh by order of failure")
            others = dict.fromkeys(tree.events.keys() - events, False)
            probability = Evaluation(graph_of(tree), others).probabilities(tau)[1]
        heapq.heappush(best, probability)
        if len(best) > count:
            heapq.heappop(best)
        yield CutSet(events, probability)


@dataclass(frozen=True)
class Contribution:
    """How much one basic event matters, as `FaultTree.importance` gives it for each name.

    Q is the probability of the top event. It is Q₁ if this event occurs, and Q₀ if it does not.

    Attributes:
        probability: The event's own probability.
        birnbaum: Q₁ − Q₀, also called the marginal importance.
        share: (Q − Q₀)/Q, the part of Q that is due to it: Fussell–Vesely, or criticality.
        risk_reduction: Q/Q₀, how many times Q falls without it: the risk reduction worth, RRW.
        risk_achievement: Q₁/Q, how many times Q rises with it: the risk achievement worth, RAW.

    Example:
        >>> from aerorel.safety import And, BasicEvent, Or
        >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
        >>> one = Or(a, b).importance()["A"]  # Q = 0.19, Q₁ = 1 and Q₀ = 0.1
        >>> round(one.birnbaum, 6), round(one.risk_reduction, 6)
        (0.9, 1.9)
    """

    probability: float
    birnbaum: float
    share: float
    risk_reduction: float
    risk_achievement: float


class Importance(RowsByName[Contribution]):
    """Each basic event's `Contribution` by name, as `FaultTree.importance` gives them.

    A notebook shows them as a table, with the largest share of Q first.

    Example:
        >>> from aerorel.safety import And, BasicEvent, Or
        >>> a, b, c = (BasicEvent(name, probability=0.1) for name in "ABC")
        >>> table = And(a, b).importance()
        >>> round(table["A"].risk_achievement)  # with A failed, Q rises from 0.01 to 0.1
        10
    """

    def _table(self) -> Table:
        header = ["Event", "Probability", "Birnbaum", "Share of Q", "Q if it occurs"]
        rows = [
            [name, c.probability, c.birnbaum, percent(c.share), f"×{number(c.risk_achievement, 3)}"]
            for name, c in islice(self.items(), _SHOWN)
        ]
        caption = f"The first {_SHOWN} of {len(self)}." if len(self) > _SHOWN else ""
        return Table(header, rows, caption)


def importance(tree: FaultTree, tau: float | None) -> Importance:
    evaluation = evaluation_of(tree)
    q = tree.unreliability(tau)
    pairs = {n: tuple(map(float, event_probabilities(e, tau))) for n, e in tree.events.items()}
    slopes = dict.fromkeys(pairs, 0.0) | evaluation.birnbaum(tau)
    never = {name: q - chance * slopes[name] for name, (_, chance) in pairs.items()}
    surely = {name: q + chance * slopes[name] for name, (chance, _) in pairs.items()}
    # A small difference has lost its digits, and where order matters Q is not linear at all.
    ordered = evaluation.ordered
    never |= evaluation.forced((n for n in pairs if never[n] < q / 100 or n in ordered), False, tau)
    surely |= evaluation.forced((n for n in pairs if surely[n] < q / 100), True, tau)
    for name in ordered:
        chance = pairs[name][1]
        if chance:  # it occurs at some time in the flight, by its own law
            surely[name] = never[name] + (q - never[name]) / chance
        else:
            surely |= evaluation.forced([name], True, tau)
        slopes[name] = surely[name] - never[name]
    rows = {
        name: Contribution(
            probability=chance,
            birnbaum=slopes[name],
            share=min(1.0, chance * slopes[name] / q) if q else 0.0,
            risk_reduction=_times(q, never[name]),
            risk_achievement=_times(surely[name], q),
        )
        for name, (_, chance) in pairs.items()
    }
    return Importance(dict(sorted(rows.items(), key=lambda row: -_rounded(row[1].share))))


def _times(larger: float, smaller: float) -> float:
    if smaller:
        return larger / smaller
    return math.inf if larger else 1.0


def _rounded(value: float) -> float:
    """To 12 digits, so that rounding errors do not decide between equal values."""
    return float(f"{value:.12g}")

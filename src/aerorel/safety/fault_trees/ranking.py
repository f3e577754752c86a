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
from aerorel.safety.fault_trees.structure import FaultTree

_SHOWN = 50  # rows of a table


class CutSet(NamedTuple):
    events: frozenset[str]
    probability: float  # that they all occur, and in the right order where the tree asks for one


class CutSets(ShownAsTable, list[CutSet]):
    """Minimal cut sets, the likeliest first."""

    def __init__(self, sets: Sequence[CutSet], total: int) -> None:
        super().__init__(sets)
        self.total = total
        """How many the tree has in all."""

    def _table(self) -> Table:
        rows = [
            [", ".join(sorted(events, key=natural)) or "(nothing need fail)", probability]
            for events, probability in self[:_SHOWN]
        ]
        caption = f"The likeliest {len(rows)} of {self.total:,} minimal cut sets."
        caption = caption.replace(",", "\u202f") * (len(rows) < self.total)
        return Table(["Minimal cut set", "Probability"], rows, caption)


def likely_cut_sets(tree: FaultTree, tau: float | None, count: int) -> CutSets:
    evaluation = tree._evaluation
    total = evaluation.count_cut_sets()
    limits.check(min(count, total), limits.LISTED_SETS, "minimal sets to list")

    @cache
    def chance(name: str) -> float:
        return float(tree.events[name]._pair(tau)[1])

    def unordered() -> Iterator[CutSet]:
        names = 0
        for events in evaluation.ranked_cut_sets(chance):
            names += len(events)
            limits.check(names, limits.LISTED_NAMES, "names in the minimal sets")
            yield CutSet(events, math.prod(sorted(map(chance, events))))

    listed = sorted(
        _ordered(tree, tau, unordered(), count)
        if evaluation.ordered
        else islice(unordered(), count),
        key=lambda cut: (-_rounded(cut.probability), sorted(map(natural, cut.events))),
    )
    return CutSets(listed[:count], total)


def _ordered(
    tree: FaultTree, tau: float | None, sets: Iterator[CutSet], count: int
) -> Iterator[CutSet]:
    """Enough of the sets to hold the likeliest, now with the order of failures counted in."""
    tree.unreliability(tau)  # refuses a tree that cannot be exact
    best: list[float] = []
    weighed = 0
    for events, probability in sets:
        # Asking for an order only ever lowers a probability, so no later set can get ahead.
        if len(best) == count and probability <= best[0]:
            return
        if events & tree._evaluation.ordered:
            weighed += 1
            limits.check(weighed, limits.WEIGHED_SETS, "cut sets to weigh by order of failure")
            others = dict.fromkeys(tree.events.keys() - events, False)
            probability = Evaluation(tree._graph, others).probabilities(tau)[1]
        (heapq.heappush if len(best) < count else heapq.heappushpop)(best, probability)
        yield CutSet(events, probability)


@dataclass(frozen=True)
class Contribution:
    """What one basic event means to the top event."""

    probability: float  # its own
    birnbaum: float  # Q if it occurs, less Q if it does not
    share: float  # of Q, that would go if it could not occur: Fussell–Vesely, or criticality
    risk_reduction: float  # how many times Q falls if it cannot occur
    risk_achievement: float  # how many times Q rises if it does occur


class Importance(RowsByName[Contribution]):
    """Each basic event's contribution by name, the largest share first."""

    def _table(self) -> Table:
        header = ["Event", "Probability", "Birnbaum", "Share of Q", "Q if it occurs"]
        rows = [
            [name, c.probability, c.birnbaum, percent(c.share), f"×{number(c.risk_achievement, 3)}"]
            for name, c in islice(self.items(), _SHOWN)
        ]
        return Table(header, rows, f"The first {_SHOWN} of {len(self)}." * (len(self) > _SHOWN))


def importance(tree: FaultTree, tau: float | None) -> Importance:
    evaluation = tree._evaluation
    q = tree.unreliability(tau)
    pairs = {name: tuple(map(float, event._pair(tau))) for name, event in tree.events.items()}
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
    return larger / smaller if smaller else math.inf if larger else 1.0


def _rounded(value: float) -> float:
    """So that equals tie, whatever order their arithmetic was done in."""
    return float(f"{value:.12g}")

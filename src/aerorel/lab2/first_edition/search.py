"""The cheapest design that meets both targets, by best-first branch and bound.

First the frame is settled: the copies of each channel, and which spares stay. Then the units of
each part. Q is a polynomial with no negative coefficient in the modes' weights, so its tangent at
the least weights still possible never lies above it. That gives bounds that lose no design.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from heapq import heappop, heappush
from itertools import count, product
from typing import NamedTuple

from aerorel import limits
from aerorel.base.formatting import number
from aerorel.base.quantities import positive
from aerorel.engine.blocks import logic_of
from aerorel.errors import InputError
from aerorel.lab2.elements import MASKED
from aerorel.lab2.first_edition.design import MOST, Design, counts
from aerorel.lab2.first_edition.redundancy import Logic, box, outlined, weight
from aerorel.lab2.first_edition.schemes import singles
from aerorel.lab2.first_edition.study import Study, allowed_q
from aerorel.lab2.parts import Part
from aerorel.lab2.system import find_part
from aerorel.lab2.table import some

SEARCH_STEPS = 100_000  # each looks at one part


class NoDesignError(InputError):
    """What `Study.best` raises when no design meets the targets.

    Attributes:
        blockers: The names of the modes that stand in the way, by outcome.

    Example:
        >>> from aerorel import lab2, parse
        >>> brake = lab2.example().system
        >>> study = lab2.Study(brake, {"accident": parse("3.open")}, {"accident": 1e30}, tau=1)
        >>> try:
        ...     study.best()
        ... except lab2.NoDesignError as error:
        ...     print(error.blockers)
        {'accident': ['3.open']}
    """

    blockers: Mapping[str, Sequence[str]]


class _Build(NamedTuple):
    """One way to build a part."""

    cost: float  # in one copy of its channel
    branches: int
    length: int
    weights: Mapping[str, float]  # by mode


Choices = Mapping[Part, Sequence[_Build]]  # the builds still open, the cheapest first


class _Node(NamedTuple):
    frame: Design
    settled: int  # how many channels have their count
    choices: Choices

    def copies(self, part: Part) -> int:
        return self.frame.channels.get(part.channel, 1)


def cheapest(study: Study, costs: Mapping[str, float]) -> Design:
    search = _Search(study, _checked(study, costs))
    # Of designs that cost the same, one that keeps more of the drawing comes first.
    queue: list[tuple[float, int, int, _Node]] = []
    ticket = count()

    def push(bound: float, node: _Node) -> None:
        heappush(queue, (float(f"{bound:.12g}"), _removed(node.frame), -next(ticket), node))

    push(0, _Node(Design(), 0, {}))
    while queue:
        bound, _, _, node = heappop(queue)
        if node.settled < len(search.levels):
            children = search.frames(node)
        elif all(len(builds) == 1 for builds in node.choices.values()) and search.meets(node):
            return _design(node)
        else:
            children = search.splits(node)
        for least, child in children:
            push(max(bound, least), child)
    raise _blocked(study, search)


class _Search:
    """A level holds the variants of one channel. The parts outside any channel make one more."""

    def __init__(self, study: Study, costs: Mapping[str, float]) -> None:
        self.study, self.system, self.costs = study, study.system, costs
        self.alone = {outcome: singles(scheme) for outcome, scheme in study.schemes.items()}
        self.allowed = {outcome: allowed_q(study, outcome) for outcome in study.schemes}
        self.builds = {part: self._builds(part) for part in self.system.parts.values()}
        self.whole = all(float(cost).is_integer() for cost in costs.values())
        homes = dict.fromkeys(part.channel for part in self.builds)
        self.steps, self._least = 0, cache(self._least_alone)
        self.levels = [sorted(self._variants(home), key=lambda v: v[0]) for home in homes]

    def _builds(self, part: Part) -> list[_Build]:
        failures = [
            failure
            for failure in self.system.failures.values()
            if failure.part is part
            and any(failure.name in scheme.elements for scheme in self.study.schemes.values())
        ]
        kinds = {failure.mode.kind for failure in failures}
        spans = (
            range(1, MOST + 1) if kinds & set(MASKED[w]) else [1] for w in ("parallel", "series")
        )
        price = part.count * self.costs.get(part.id, 1)
        builds = (
            _Build(price * p * s, p, s, {f.name: weight(f, p, s, self.study.tau) for f in failures})
            for p, s in product(*spans)
        )
        return sorted(builds, key=lambda build: build[:3])

    def _variants(self, channel: str) -> Iterator[tuple[float, Design, Choices]]:
        """Each count of a channel and its spares that single failures do not already rule out."""
        parts = [part for part in self.builds if part.channel == channel]
        spares = [part for part in parts if part.spare]
        for copies in counts(self.system, "channels").get(channel, [1]):
            for kept in product([True, False], repeat=len(spares) if copies else 0):
                self._spend(len(parts))
                frame = Design().changed("channels", channel, copies)
                absent = [part for part, stays in zip(spares, kept, strict=False) if not stays]
                for part in absent:
                    frame = frame.changed(part.spare, part.id, 0)
                choices = {
                    part: [b for b in self.builds[part] if self._bearable(b, copies)]
                    for part in parts
                    if copies and part not in absent
                }
                if all(choices.values()):
                    cost = copies * sum(builds[0].cost for builds in choices.values())
                    yield cost, frame, choices

    def alone_in(self, outcome: str, build: _Build, copies: int) -> float:
        """The part of an outcome's Q that comes from single failures of one part."""
        alone = [name for name in build.weights if name in self.alone[outcome]]
        if copies != 1:  # copies mask all but the modes that pass, and multiply those
            alone = [n for n in alone if self.system.failures[n].mode.kind == "pass"]
        return sum(build.weights[name] * copies for name in alone)

    def _bearable(self, build: _Build, copies: int) -> bool:
        return all(self.alone_in(o, build, copies) <= self.allowed[o] for o in self.alone)

    def frames(self, node: _Node) -> Iterator[tuple[float, _Node]]:
        """The node with one more channel settled."""
        self._spend(1 + len(node.choices) // 8)
        later = self.levels[node.settled + 1 :]
        rest = _cost(node) + sum(level[0][0] if level else math.inf for level in later)
        if rest == math.inf:
            return
        for cost, own, choices in self.levels[node.settled]:
            frame = Design(**{way: getattr(node.frame, way) | getattr(own, way) for way in MASKED})
            child = _Node(frame, node.settled + 1, {**node.choices, **choices})
            if all(self._floor(o, child) <= self.allowed[o] for o in self.alone):
                yield rest + cost, child

    def _floor(self, outcome: str, node: _Node) -> float:
        """The least Q that single failures leave in the channels settled so far."""
        return sum(self._least(outcome, p, node.copies(p)) for p in node.choices)

    def _least_alone(self, outcome: str, part: Part, copies: int) -> float:
        return min(self.alone_in(outcome, build, copies) for build in self.builds[part])

    def _spend(self, steps: int) -> None:
        self.steps += steps
        advice = "Fewer, larger channels make it shorter."
        limits.check(self.steps, SEARCH_STEPS, "steps in the search for a design", advice)

    def meets(self, node: _Node) -> bool:
        return self._tangents(node) is not None

    def splits(self, node: _Node) -> Iterator[tuple[float, _Node]]:
        """The node without hopeless builds, cut in two at the part that matters most."""
        while True:
            if (tangents := self._tangents(node)) is None:
                return
            kept = {
                part: [
                    build
                    for place, build in enumerate(builds)
                    if all(rises[part][place] <= room for room, rises in tangents)
                ]
                for part, builds in node.choices.items()
            }
            if not all(kept.values()):
                return
            if all(len(kept[part]) == len(builds) for part, builds in node.choices.items()):
                break
            node = node._replace(choices=kept)
        plainest = node._replace(choices={p: builds[:1] for p, builds in node.choices.items()})
        if self.meets(plainest):
            yield _cost(node), plainest
            return
        extra = max(_least_extra(node, *tangent) for tangent in tangents)
        bound = _cost(node) + (math.ceil(extra - 1e-9) if self.whole else extra)
        part = max(
            (part for part, builds in node.choices.items() if len(builds) > 1),
            key=lambda part: max(rises[part][0] / (room or 1e-300) for room, rises in tangents),
        )
        for builds in (node.choices[part][:1], node.choices[part][1:]):
            child = node._replace(choices={**node.choices, part: builds})
            yield max(bound, _cost(child)), child

    def _tangents(self, node: _Node) -> list[tuple[float, dict[Part, list[float]]]] | None:
        """For each outcome, the room left in Q, and the least of it that each build would take."""
        self._spend(len(node.choices))
        least = _least_weights(node.choices)
        tangents = []
        for outcome, scheme in self.study.schemes.items():
            q, slopes = self._tangent(outlined(self.system, scheme, node.frame), least)
            rises = {
                part: [
                    sum(slopes[n] * (w - least[n]) for n, w in b.weights.items()) for b in builds
                ]
                for part, builds in node.choices.items()
            }
            # A part with no build that is best in all its modes takes some room in any case.
            floors = {part: min(rise) for part, rise in rises.items()}
            if (room := self.allowed[outcome] - q - sum(floors.values())) < 0:
                return None
            tangents.append((room, {p: [r - floors[p] for r in rises[p]] for p in rises}))
        return tangents

    def _tangent(self, outline: Logic, at: Mapping[str, float]) -> tuple[float, dict[str, float]]:
        """Q at these weights, and its derivative by each."""
        slopes = dict.fromkeys(at, 0.0)
        if isinstance(outline, bool):
            return 0.0 if outline else math.inf, slopes
        mode = {name: box(self.system, name)[0].name for name in outline.elements}
        for element, slope in logic_of(outline).cut_slopes(lambda e: at[mode[e.name]]).items():
            slopes[mode[element.name]] += slope
        return logic_of(outline).cut_sum(lambda e: at[mode[e.name]]), slopes


def _least_weights(choices: Choices) -> dict[str, float]:
    return {
        name: min(build.weights[name] for build in builds)
        for builds in choices.values()
        for name in builds[0].weights
    }


def _least_extra(node: _Node, room: float, rises: Mapping[Part, Sequence[float]]) -> float:
    """What it must cost to fit the room, if any fraction of a part's best bargain could be had."""
    excess, bargains = sum(rise[0] for rise in rises.values()) - room, []
    for part, (plain, *others) in node.choices.items():
        copies, first = node.copies(part), rises[part][0]
        gains = [
            (first - rise, b.cost - plain.cost)
            for b, rise in zip(others, rises[part][1:], strict=True)
        ]
        if gains := [(gain, copies * cost) for gain, cost in gains if gain > 0]:
            bargains.append((min(cost / gain for gain, cost in gains), max(gains)[0]))
    extra = 0.0
    for price, gain in sorted(bargains):
        extra += price * max(0.0, min(gain, excess))
        excess -= gain
    return extra


def _cost(node: _Node) -> float:
    return sum(node.copies(p) * builds[0].cost for p, builds in node.choices.items())


def _removed(frame: Design) -> int:
    return sum(list(getattr(frame, way).values()).count(0) for way in MASKED)


def _design(node: _Node) -> Design:
    design = node.frame
    for part, (build,) in node.choices.items():
        design = design.changed("parallel", part.id, build.branches)
        design = design.changed("series", part.id, build.length)
    return design


def _checked(study: Study, costs: Mapping[str, float]) -> dict[str, float]:
    if not isinstance(costs, Mapping):
        raise InputError('Give the costs by part, such as {"3a": 2.5}.')
    named = {find_part(study.system, str(name)).id: cost for name, cost in costs.items()}
    return {name: positive(cost, f"The cost of {name}") for name, cost in named.items()}


def _blocked(study: Study, search: _Search) -> NoDesignError:
    """Name what still stands in the way of a design that spares no expense."""

    def harm(part: Part, build: _Build) -> float:
        copies = MOST if part.channel else 1
        alone = sum(search.alone_in(o, build, copies) / search.allowed[o] for o in study.schemes)
        return alone + sum(build.weights.values())

    frame = Design(channels=dict.fromkeys(study.system.channels, MOST))
    choices = {p: [min(builds, key=partial(harm, p))] for p, builds in search.builds.items()}
    lavish = study.assess(_design(_Node(frame, 0, choices)))
    blockers, sentences = {}, []
    for outcome in (outcome for outcome in study.schemes if not lavish.meets(outcome)):
        shares = lavish.contributors(outcome)
        blockers[outcome] = [n for n, share in shares.items() if share > max(shares.values()) / 4]
        sentences.append(
            f"T for {outcome} stays at {number(lavish.method_mtbf(outcome), 3)} h against"
            f" {number(study.targets[outcome])} h, because of {some(blockers[outcome])}"
        )
    error = NoDesignError(
        f"No design meets both targets. With {MOST} copies of every channel and each part at its"
        f" best, {'; and '.join(sentences)}. Only a separate channel masks a leak or a jam, and"
        " units that mask one mode multiply the others."
    )
    error.blockers = blockers
    return error

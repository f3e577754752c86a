"""How failures spread: leaks drain, jams hold, supply stops, and false commands travel on.

Every value is an integer with one bit for each case, so that one pass answers for all of them.
docs/rig.md gives the same rules in words.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from operator import or_

from aerorel.lab2.parts import COMMANDS, FEEDBACK, FLUIDS, OUTLETS, SUPPLIES
from aerorel.lab2.rig.circuit import ALWAYS, EVERY, Bits, Circuit, Link, Wiring
from aerorel.lab2.rig.conditions import FAILED, Reading

State = defaultdict[str, Bits]  # by part or end: the cases in which it is in that state
Step = tuple[str, str, Bits]  # from, to, and the cases in which something gets across
Need = tuple[Sequence[str], list[Link], Bits]
_OUT_OF_STEP = ("jams", "locks", "runs", "opens", "misleads")


class Propagation:
    def __init__(self, circuit: Circuit, wiring: Wiring, failed: Mapping[str, Bits]) -> None:
        self.circuit, self.roles = circuit, circuit.roles
        self.present, self.links = wiring
        self.failed = failed
        self._does: dict[str, dict[str, Bits]] = {name: defaultdict(int) for name in self.roles}
        for name, cases in failed.items():
            part, _, mode = name.partition(".")
            self._does[part][self.roles[part].behaviours[mode]] |= cases & self.present[part]
        self._into: dict[str, list[Link]] = defaultdict(list)
        for link in self.links:
            self._into[link.end].append(link)
        self.drained = self._drained()
        self.trapped = self._trapped()
        # The failures come first. Then the monitors see them, and valves shut.
        self.shut: State = defaultdict(int)
        self._follow()
        self.shut = self._shut()
        if any(self.shut.values()):
            self._follow()

    def _follow(self) -> None:
        self.held = self._held()
        self.passing = self._settle(self._passes)
        self.disturbed = self._settle(lambda name, acting: self._acts(name, acting, weak=True))

    def read(self, reading: Reading) -> Bits:
        name, state, via = reading
        if state == FAILED:
            return self.failed.get(name, 0) & self.present[name.partition(".")[0]]
        if via:
            steps = self._steps((*SUPPLIES, *COMMANDS), lambda link: self.passing[link.end])
            return ~spread({via: self.passing[via]}, steps)[name]
        cases: Bits = getattr(self, state)[name]
        return cases

    def does(self, name: str, *behaviours: str) -> Bits:
        """The cases in which the part has itself failed in one of these ways."""
        cases = 0
        for behaviour, own in self._does[name].items():
            if behaviour in behaviours:
                cases |= own
        return cases

    def sound(self, name: str, trait: str) -> Bits:
        """The cases in which the part has a protective trait, and has not lost it."""
        return ~self.does(name, "opens") if trait in self.roles[name].traits else 0

    # Leaks

    def _drained(self) -> State:
        """Each kind of line drains by itself: an accumulator that loses its gas keeps its oil."""
        leaks: State = defaultdict(int)
        steps = []
        for start, end, line, cases in self.links:
            if line in SUPPLIES:
                before, after = self._space(start, line), self._space(end, line)
                down = cases & ~self.sound(end, "one-way") & ~self.does(end, "blocks")
                up = cases & ~self.sound(start, "fuse") & ~self.does(start, "blocks")
                steps += [(before, after, down), (after, before, up)]
                behaviour = "shorts" if line == "electrical" else "leaks"
                leaks[before] |= self.does(start, behaviour)
                leaks[after] |= self.does(end, behaviour) | self.does(start, "spills") & down
        drained = defaultdict(int, {n: self.does(n, "leaks", "shorts") for n in self.roles})
        for space, cases in spread(leaks, steps).items():
            drained[space.partition(" ")[0]] |= cases
        return drained

    def _space(self, name: str, line: str) -> str:
        """What one kind of line fills inside a part. In a shuttle valve, all fluids share it."""
        return name if "shuttle" in self.roles[name].traits and line in FLUIDS else f"{name} {line}"

    def _trapped(self) -> State:
        """A part has a return or a drain line, and no way through it is clear."""
        outlets = [link for link in self.links if link.line in OUTLETS]
        drains: State = defaultdict(int)
        for link in outlets:
            drains[link.start] |= link.cases
        # A line that leads no further ends overboard, or in the reservoir.
        ends = {link.end: ~drains[link.end] for link in outlets}
        steps = [(k.end, k.start, k.cases & ~self.does(k.end, "blocks")) for k in outlets]
        clear = spread(ends, steps)
        return defaultdict(int, {name: cases & ~clear[name] for name, cases in drains.items()})

    @cached_property
    def overpressed(self) -> State:
        """A regulator passes full pressure, no other is sound, and no relief valve opens."""
        regulators = [name for name, role in self.roles.items() if "regulator" in role.traits]
        flows = self._steps(FLUIDS, lambda _: ALWAYS)
        regulated = spread({name: self.present[name] for name in regulators}, flows)
        first = {
            name: self.does(name, "opens") & ~enough(self._inlets(name, FLUIDS), regulated, 1)
            for name in regulators
        }
        high = spread(first, self._steps(FLUIDS, lambda link: ~self.sound(link.end, "regulator")))
        reliefs = {
            name: high[name] & ~self.does(name, "blocks")
            for name, role in self.roles.items()
            if "relief" in role.traits
        }
        within = self._steps(FLUIDS, lambda link: high[link.start] & high[link.end])
        relieved = spread(reliefs, both_ways(within))
        return defaultdict(int, {name: cases & ~relieved[name] for name, cases in high.items()})

    # Jams

    def _held(self) -> State:
        jams = {name: self.does(name, "jams", "locks") for name in self.roles}
        cut_off = spread(self.shut, self._steps(FLUIDS, lambda _: ALWAYS))
        steps = []
        for start, end, line, cases in self.links:
            if line in FLUIDS:  # a jammed spool traps the fluid in what it feeds
                jams[end] |= cases & self.does(start, "locks") & ~cut_off[start]
            elif line == "mechanical":
                steps += [(start, end, cases), (end, start, cases)]
        return spread(jams, [(a, b, cases & self._rigid(b)) for a, b, cases in steps])

    def _rigid(self, name: str) -> Bits:
        broken = 0 if "link" in self.roles[name].traits else self.does(name, "blocks")
        return ~broken & ~self.sound(name, "yields")

    # Supply

    def _stopped(self, name: str) -> Bits:
        """The cases in which nothing gets through the part, whatever reaches it."""
        traits = self.roles[name].traits
        if "ground" in traits:
            return ALWAYS
        own = 0 if "link" in traits else self.does(name, "blocks", "spills")
        return own | ~self.present[name] | self.drained[name] | self.held[name] | self.shut[name]

    def _passes(self, name: str, passing: State) -> Bits:
        """The cases in which the part hands on a supply or a true command when it is asked to."""
        role = self.roles[name]
        passes = ~self._stopped(name)
        if "link" not in role.traits:
            passes &= ~self.does(name, "runs", "misleads")
        if role.rest != "open":
            passes &= ~self.trapped[name]
        for lines, inlets, needed in self._needs[name]:
            fed = ~needed | enough(inlets, passing, role.needs)
            if role.rest == "closed" and lines == COMMANDS:
                fed |= self.does(name, "opens")
            passes &= fed
        return passes

    @cached_property
    def _needs(self) -> dict[str, list[Need]]:
        """What each part needs: the kinds of line, those lines, and the cases in which it does."""
        drawn = {(link.end, link.line) for link in self.circuit.wiring({}).links}
        needs: dict[str, list[Need]] = defaultdict(list)
        for name, role in self.roles.items():
            if "store" in role.traits:
                continue
            commands = ("mechanical",) if role.rest == "open" else COMMANDS
            fluids: list[Sequence[str]] = (
                [FLUIDS] if "shuttle" in role.traits else [(line,) for line in FLUIDS]
            )
            for lines in [*fluids, ("electrical",), commands]:
                feeders = [c for c in self.circuit.inlets[name] if c.line in lines]
                if any("aid" not in self.roles[c.start].traits for c in feeders):
                    inlets = self._inlets(name, lines)
                    inlets = [k for k in inlets if "aid" not in self.roles[k.start].traits]
                    # A part that has lost its only source does not become one.
                    always = name in self.circuit.offered or any((name, n) in drawn for n in lines)
                    needs[name].append((lines, inlets, ALWAYS if always else laid(inlets)))
        return needs

    @cached_property
    def lost(self) -> State:
        """A link that has failed still passes the motion on, but no longer does its own job."""
        own = {name: self.does(name, "blocks", "runs") for name in self.roles}
        return defaultdict(int, {name: ~self.passing[name] | own[name] for name in self.roles})

    # False commands

    @cached_property
    def runs(self) -> State:
        return self._settle(lambda name, acting: self._acts(name, acting, weak=False))

    def _acts(self, name: str, acting: State, *, weak: bool) -> Bits:
        """The cases in which the part puts something out though nobody has asked it to.

        `weak` counts the motions that a pilot can overpower.
        """
        role = self.roles[name]
        powered = ALWAYS
        for lines, inlets, needed in self._needs[name]:
            if lines[0] in SUPPLIES:
                powered &= ~needed | enough(inlets, acting, 1)
        commanded = self._commanded(name, acting)
        driven, alone = self.does(name, "runs"), self.does(name, "misleads", "slips")
        if "weak" in role.traits and not weak:
            commanded, driven, alone = commanded if "link" in role.traits else 0, 0, 0
        acts = (commanded | driven) & powered | alone | self.tripped(name)
        return acts & ~self._stopped(name) & ~self.sound(name, "cut-out")

    def _commanded(self, name: str, acting: State) -> Bits:
        role = self.roles[name]
        inlets = self._inlets(name, ("mechanical",) if role.rest == "open" else COMMANDS)
        commanded = enough(inlets, acting, role.votes)
        for link in inlets:
            if "overrides" in self.roles[link.start].traits:
                commanded &= ~(link.cases & self.passing[link.start])
                commanded |= link.cases & acting[link.start]
        if role.rest == "closed":
            return commanded | self.does(name, "opens")
        if name in self.circuit.supplied and "servo" not in role.traits:
            return commanded | ~laid(inlets)  # with no command to wait for, it passes all it gets
        return commanded

    # Protection

    def tripped(self, name: str) -> Bits:
        """The cases in which a monitor sees that the part it watches is out of step."""
        if "monitor" not in self.roles[name].traits:
            return 0
        watched = self._inlets(name, (FEEDBACK,))
        seen = any_of(link.cases & self.does(link.start, *_OUT_OF_STEP) for link in watched)
        return seen & self.passing[name]

    def _shut(self) -> State:
        shut: State = defaultdict(int)
        for name, role in self.roles.items():
            if role.rest == "open":
                signalled = enough(self._inlets(name, ("signal",)), self.disturbed, role.votes)
                shut[name] = signalled & ~self.does(name, "opens")
        return shut

    @cached_property
    def disarmed(self) -> State:
        """A valve that is open at rest would not shut if it had to."""
        disarmed: State = defaultdict(int)
        for name, role in self.roles.items():
            armed = enough(self._inlets(name, ("signal",)), self.passing, role.votes)
            disarmed[name] = ~armed | self.does(name, "opens") | self.trapped[name]
        return disarmed

    # The ways from part to part

    def _inlets(self, name: str, lines: Sequence[str]) -> list[Link]:
        return [link for link in self._into[name] if link.line in lines]

    def _steps(self, lines: Sequence[str], clear: Callable[[Link], Bits]) -> list[Step]:
        return [(k.start, k.end, k.cases & clear(k)) for k in self.links if k.line in lines]

    def _settle(self, rule: Callable[[str, State], Bits]) -> State:
        """Start with nothing anywhere, and apply the rule to each part until none changes."""
        state: State = defaultdict(int)
        onward = defaultdict(list)
        for link in self.links:
            onward[link.start].append(link.end)
        waiting = dict.fromkeys(reversed(self.circuit.in_flow_order))
        while waiting:
            name, _ = waiting.popitem()
            if (cases := rule(name, state)) != state[name]:
                state[name] = cases
                waiting |= dict.fromkeys(onward[name])
        return state


def spread(sources: Mapping[str, Bits], steps: Iterable[Step]) -> State:
    """The cases in which each part is reached from one of the sources."""
    reached: State = defaultdict(int, {name: cases for name, cases in sources.items() if cases})
    onward = defaultdict(list)
    for start, end, cases in steps:
        onward[start].append((end, cases))
    waiting = list(reached)
    while waiting:
        here = waiting.pop()
        for there, cases in onward[here]:
            if fresh := reached[here] & cases & ~reached[there]:
                reached[there] |= fresh
                waiting.append(there)
    return reached


def both_ways(steps: Sequence[Step]) -> list[Step]:
    return [*steps, *((end, start, cases) for start, end, cases in steps)]


def any_of(values: Iterable[Bits]) -> Bits:
    return reduce(or_, values, 0)


def laid(links: Iterable[Link]) -> Bits:
    """The cases in which there is at least one of these lines."""
    return any_of(link.cases for link in links)


def enough(inlets: Sequence[Link], state: State, count: int) -> Bits:
    """The cases in which at least so many of the lines come from a part that is in the state."""
    if count == EVERY:
        return laid(inlets) & ~any_of(link.cases & ~state[link.start] for link in inlets)
    if count == 1:
        return any_of(link.cases & state[link.start] for link in inlets)
    return at_least(count, [link.cases & state[link.start] for link in inlets])


def at_least(count: int, values: Iterable[Bits]) -> Bits:
    reached = [ALWAYS] + [0] * count  # the cases with at least 0, 1, 2, … of the values so far
    for value in values:
        for tally in range(count, 0, -1):
            reached[tally] |= reached[tally - 1] & value
    return reached[count]

"""What one case of the rig looks like on the schematic, and the same in words."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from aerorel.base.formatting import listing, natural
from aerorel.lab2.parts import COMMANDS, FLUIDS, SUPPLIES, noun
from aerorel.lab2.rig.circuit import Link
from aerorel.lab2.rig.conditions import readings
from aerorel.lab2.rig.propagation import Propagation, State, spread
from aerorel.lab2.system import System

if TYPE_CHECKING:
    from aerorel.lab2.schematic.sheet import Marks

_LISTED = 7  # names in one sentence


class Scene:
    """The rig's case number `place`, set against its first, in which nothing has failed."""

    def __init__(
        self,
        system: System,
        rig: Propagation,
        place: int,
        failed: Sequence[str],
        later: Sequence[str],
    ) -> None:
        self.system, self.rig, self.place = system, rig, place
        self.failed, self.later = failed, later  # the later ones would only make things milder
        self.broken = {system.failures[name].part.id for name in failed}

    def marks(self) -> "Marks":
        from aerorel.lab2.schematic.sheet import Marks

        rig = self.rig
        stopped = self._now(rig.passing, to=False) | self._now(rig.drained)
        acting = self._now(rig.disturbed)
        # A later mark covers an earlier one.
        parts = dict.fromkeys(stopped, "lost")
        parts |= dict.fromkeys(self._now(rig.held), "held")
        parts |= dict.fromkeys(acting | self._overpressed(), "runs")
        parts |= dict.fromkeys(self._guards(), "guards")
        parts |= dict.fromkeys(self.broken, "failed")
        lines = dict.fromkeys(stopped, "lost") | dict.fromkeys(self._now(rig.held), "held")
        return Marks(parts, lines | dict.fromkeys(acting | self._overpressed(), "runs"))

    def sentences(self) -> Iterator[str]:
        if not self.failed:
            yield "Nothing has failed."
        for name in self.failed:
            part, mode, _ = self.system.failures[name]
            yield f"{part.name} {part.id} {mode.description}."
        consequences = [*self._leaks(), *self._jams(), *self._commands(), *self._supply()]
        if self.failed and not consequences:
            yield "Nothing else is affected."
        yield from consequences
        if self.later:
            yield f"That is the worst moment, and it comes before {listing(self.later)}."

    def _leaks(self) -> Iterator[str]:
        rig = self.rig
        if drained := self._now(rig.drained) - self.broken:
            if any(self._is(rig.does(name, "shorts")) for name in self.broken):
                yield f"The short takes the power from {self._list(drained)}."
            else:
                yield f"The leak drains {self._list(drained)}."
        for name in self._fuses():
            if any(link.start == name and link.line == "electrical" for link in rig.links):
                yield f"The {self._called(name)} blows, and saves the power before it."
            else:
                yield f"The {self._called(name)} closes, and saves the supply before it."
        for name in self._one_way_valves():
            yield f"The {self._called(name)} lets nothing flow back to it."
        if overpressed := self._overpressed() - self.broken:
            yield f"Nothing relieves the full pressure in {self._list(overpressed)}."
        if trapped := self._now(rig.trapped) - self.broken:
            yield f"No way out is left for the fluid in {self._list(trapped)}."

    def _jams(self) -> Iterator[str]:
        if held := self._now(self.rig.held) - self.broken:
            yield f"The jam holds {self._list(held)}."
        for name in self._yielding():
            yield f"The {self._called(name)} yields, so the jam goes no further."

    def _commands(self) -> Iterator[str]:
        rig = self.rig
        tripped = self._tripped()
        for name in tripped:
            yield f"The {self._called(name)} sees the fault."
        for name in sorted(self._now(rig.shut), key=natural):
            yield f"The signal makes the {self._called(name)} cut off."
        strong = self._now(rig.runs) - self.broken - set(tripped)
        if strong:
            pressing = {link.start for link in rig.links if link.line in FLUIDS}
            if pressing & self._now(rig.runs):
                yield f"Though nobody asks for it, the pressure acts on {self._list(strong)}."
            else:
                yield f"A false command reaches {self._list(strong)}."
        if weak := self._now(rig.disturbed) - self._now(rig.runs) - self.broken:
            yield f"A motion that the pilot can overpower reaches {self._list(weak)}."
        for name in self._closed_before():
            yield f"The {self._called(name)} before it is still closed."
        for name in self._stops():
            if "overrides" in rig.roles[name].traits:
                yield f"The {self._called(name)} cancels the false command."
            else:
                yield f"The false command goes no further than the {self._called(name)}."

    def _supply(self) -> Iterator[str]:
        rig = self.rig
        stopped = self._now(rig.passing, to=False)
        told = (rig.drained, rig.held, rig.shut, rig.trapped, rig.disturbed)
        if starved := stopped.difference(self.broken, *map(self._now, told)):
            yield f"That puts {self._list(starved)} out of action."
        valves = {name for name, role in rig.roles.items() if role.rest == "open"}
        for name in sorted(valves & self._now(rig.disarmed) - stopped, key=natural):
            yield f"The {self._called(name)} could no longer cut off if it had to."
        carrying = [k for k in rig.links if k.line in (*SUPPLIES, *COMMANDS)]
        for name in dict.fromkeys(k.end for k in carrying if k.start in stopped):
            lines = {k.line for k in carrying if k.end == name and k.start in stopped}
            lines |= set(COMMANDS) if lines & set(COMMANDS) else set()
            others = [k.start for k in carrying if k.end == name and k.line in lines]
            if self._is(rig.passing[name]) and (sound := set(filter(self._drives, others))):
                yield f"The {self._called(name)} is still served by {self._list(sound)}."

    # The parts that stop a failure from spreading

    def _guards(self) -> list[str]:
        guards = [*self._fuses(), *self._one_way_valves(), *self._yielding(), *self._tripped()]
        return [*guards, *self._closed_before(), *self._stops(), *self._now(self.rig.shut)]

    def _fuses(self) -> list[str]:
        edge = self._edge(self._now(self.rig.drained), SUPPLIES, upstream=True)
        return [name for name in edge if self._is(self.rig.sound(name, "fuse"))]

    def _one_way_valves(self) -> list[str]:
        """Those that have something behind them to save: a cylinder is one-way too, and has not."""
        edge = self._edge(self._now(self.rig.drained), SUPPLIES, upstream=False)
        feeding = {link.start for link in self.rig.links if link.line in SUPPLIES}
        holding = [n for n in edge if n in feeding and self._is(self.rig.sound(n, "one-way"))]
        # One that now passes nothing has saved nothing either, unless the line beyond it works.
        onward = [link for link in self.rig.links if link.line in SUPPLIES]
        saved = {link.start for link in onward if self._is(self.rig.passing[link.end])}
        return [name for name in holding if name in saved]

    def _yielding(self) -> list[str]:
        held = self._now(self.rig.held)
        edge = [name for up in (True, False) for name in self._edge(held, ["mechanical"], up)]
        # A feel spring yields too, but there is nothing beyond it to save.
        traits = {name: self.rig.roles[name].traits for name in edge}
        return [name for name, own in traits.items() if "yields" in own and "aid" not in own]

    def _tripped(self) -> list[str]:
        return [name for name in self.system.parts if self._is(self.rig.tripped(name))]

    def _stops(self) -> list[str]:
        """Where a false command ends: at a second valve, a cut-out, a vote or an override."""
        rig = self.rig
        edge = self._edge(self._now(rig.disturbed), (*SUPPLIES, *COMMANDS), upstream=False)
        stops = [
            name
            for name in edge
            if rig.roles[name].rest == "closed"
            or rig.roles[name].votes != 1
            or "cut-out" in rig.roles[name].traits
        ]
        overriding = [k for k in rig.links if "overrides" in rig.roles[k.start].traits]
        return list(dict.fromkeys(stops + [k.start for k in overriding if k.end in edge]))

    def _closed_before(self) -> list[str]:
        """The closed valves that keep the pressure from one that has stuck open."""
        rig = self.rig
        closed = {name for name, role in rig.roles.items() if role.rest == "closed"}
        stuck = {name for name in closed if self._is(rig.does(name, "opens") & ~rig.runs[name])}
        upstream = [(k.end, k.start, k.cases) for k in rig.links if k.line in SUPPLIES]
        before = spread(dict.fromkeys(stuck, 1), upstream)
        return [name for name in sorted(closed - stuck, key=natural) if before[name]]

    def _edge(self, zone: set[str], lines: Sequence[str], upstream: bool) -> list[str]:
        """The parts just outside a zone, on the side that feeds it or on the side that it feeds."""

        def inner_and_outer(link: Link) -> tuple[str, str]:
            return (link.end, link.start) if upstream else (link.start, link.end)

        pairs = (inner_and_outer(link) for link in self.rig.links if link.line in lines)
        return list(dict.fromkeys(b for a, b in pairs if a in zone and b not in zone))

    # Reading the rig

    def _is(self, cases: int) -> bool:
        return bool(cases >> self.place & 1)

    def _now(self, state: State, to: bool = True) -> set[str]:
        """The parts and ends that the failures have brought into a state, or out of it."""
        return {
            name
            for name in (*self.system.parts, *self.system.ends)
            if self._is(state[name]) == to and bool(state[name] & 1) != to
        }

    def _drives(self, name: str) -> bool:
        return self._is(self.rig.passing[name]) and "aid" not in self.rig.roles[name].traits

    def _overpressed(self) -> set[str]:
        """Full pressure is worth a word only in a system that it can harm."""
        terms = (condition._when for condition in self.system.conditions.values())
        harms = any(reading.state == "overpressed" for term in terms for reading in readings(term))
        return self._now(self.rig.overpressed) if harms else set()

    def _called(self, name: str) -> str:
        if name in self.system.parts:
            return f"{noun(self.system.parts[name])} {name}"
        label = self.system.ends[name]
        return label if label[1:2].isupper() else label[0].lower() + label[1:]

    def _list(self, names: Iterable[str]) -> str:
        """Parts by their ids in the order of the flow, and then the ends by their names."""
        ordered = sorted(names, key=self.rig.circuit.in_flow_order.index)
        parts = [name for name in ordered if name in self.system.parts]
        ends = [self._called(name) for name in ordered if name in self.system.ends]
        if len(parts) > _LISTED:  # the schematic shows which
            parts = [f"{len(parts)} parts"]
        return listing([*parts, *(end if end[-1].isdigit() else f"the {end}" for end in ends)])

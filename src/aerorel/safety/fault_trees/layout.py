"""Where the events of a fault tree stand: in rows, each branch as near its neighbour as can be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from aerorel.safety.fault_trees.gates import Inhibit
from aerorel.safety.fault_trees.graph import Graph

GAP = 14.0
Outline = list[tuple[float, float]]  # how far a branch reaches to each side, row by row


@dataclass(eq=False)
class Spot:
    """One appearance of an event or gate. A shared one has several."""

    place: int  # in the graph
    children: list[Spot] = field(default_factory=list)
    transfer: bool = False  # a gate whose inputs are drawn elsewhere, or not at all
    left: float = 0  # how far it reaches to each side of its stem
    right: float = 0
    x: float = 0


def rows_of(graph: Graph) -> Iterator[list[Spot]]:
    """Row by row from the top. A shared gate is drawn out once, where it first appears.

    A row gets its children only when the next is asked for, and until then its gates are transfers.
    """
    row, opened = [Spot(len(graph.nodes) - 1)], set()
    while row:
        for spot in row:
            spot.transfer = bool(graph.inputs[spot.place])
        yield row
        for spot in row:
            node, inputs = graph.nodes[spot.place], graph.inputs[spot.place]
            # A nameless gate of one or two events is easier to read again than to look up.
            small = len(inputs) <= 2 and not any(graph.inputs[place] for place in inputs)
            if spot.place not in opened or (small and not node.name and not node.label):
                opened.add(spot.place)
                below = inputs[:1] if isinstance(node, Inhibit) else inputs
                spot.children, spot.transfer = [Spot(place) for place in below], False
        row = [child for spot in row for child in spot.children]


def transfer_numbers(rows: Sequence[Sequence[Spot]]) -> dict[int, int]:
    """A number for each gate that is drawn out in one place and referred to in another."""
    referred = {spot.place for row in rows for spot in row if spot.transfer}
    drawn = (spot.place for row in rows for spot in row if spot.children and spot.place in referred)
    return dict(zip(dict.fromkeys(drawn), count(1)))


def spread(rows: Sequence[Sequence[Spot]]) -> None:
    """Set each spot's x. After Reingold and Tilford, branches are packed by their outlines."""
    outlines: dict[Spot, Outline] = {}
    for row in reversed(rows):
        for spot in row:
            shapes = [outlines.pop(child) for child in spot.children]
            below: Outline = []
            if shapes:
                # Packing from each side and taking the mean centres a leaf between two branches.
                mirrored = [[(-right, -left) for left, right in shape] for shape in shapes[::-1]]
                both = zip(_packed(shapes), _packed(mirrored)[::-1], strict=True)
                places = [(forward - backward) / 2 for forward, backward in both]
                middle = (places[0] + places[-1]) / 2
                # A stem that just misses a child's would look like a mistake.
                nearest = min(places, key=lambda x: abs(x - middle))
                middle = nearest if abs(nearest - middle) < 2 * GAP else middle
                for child, x, shape in zip(spot.children, places, shapes, strict=True):
                    child.x = x - middle
                    _add(below, shape, child.x)
            outlines[spot] = [(-spot.left, spot.right), *below]
    for row in rows:
        for spot in row:
            for child in spot.children:
                child.x += spot.x


def _packed(shapes: Sequence[Outline]) -> list[float]:
    places: list[float] = []
    so_far: Outline = []
    for shape in shapes:
        # Cousins stand further apart than siblings, so that each gate's inputs read as a group.
        needs = (
            right - left + (2 * GAP if row else GAP)
            for row, ((_, right), (left, _)) in enumerate(zip(so_far, shape, strict=False))
        )
        places.append(max(needs, default=0))
        _add(so_far, shape, places[-1])
    return places


def _add(outline: Outline, shape: Outline, x: float) -> None:
    """Widen an outline by a shape that stands to the right of it."""
    for row, (left, right) in enumerate(shape):
        if row < len(outline):
            outline[row] = outline[row][0], x + right
        else:
            outline.append((x + left, x + right))

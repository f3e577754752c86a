"""Where a scheme's boxes and wires go.

Each part is a rectangle that nothing else enters, with its wire coming in on the left edge and
going out on the right. Groups are built from such rectangles, so nothing can overlap.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from aerorel.engine.blocks import fold, walk
from aerorel.render.canvas import Point
from aerorel.scheme.model import Group, Scheme, Series, Standby, Voting

GAP = 18.0  # of wire between neighbours
ROW_GAP = 12.0
LEAD = 14.0  # from a bus to the branch


class Box(NamedTuple):
    centre: Point
    size: Point
    part: Scheme  # an element, or the group whose voter or switch this is


class Wire(NamedTuple):
    points: Sequence[Point]
    part: Scheme  # the wire carries current while this part does
    waiting: bool = False  # leads to a cold spare


class Dot(NamedTuple):
    centre: Point


@dataclass
class Block:
    part: Scheme
    width: float
    height: float
    entry: float  # the heights at which the wire comes in and goes out
    exit: float
    marks: list[Box | Wire | Dot] = field(default_factory=list)
    children: list[tuple[Point, "Block"]] = field(default_factory=list)


def lay_out(scheme: Scheme, size: Callable[[Scheme], Point], width: float) -> Block:
    """The whole scheme, with chains wrapped to fit `width` where they can."""
    room = {id(scheme): width}
    for part in reversed(list(walk(scheme))):  # a group before its members
        margin = 2 * GAP + (size(part)[0] if isinstance(part, Voting | Standby) else 0)
        for member in part.parts:
            room[id(member)] = room[id(part)] - margin

    def element(part: Scheme) -> Block:
        w, h = size(part)
        return Block(part, w, h, h / 2, h / 2, [Box((w / 2, h / 2), (w, h), part)])

    def group(part: Group, blocks: Sequence[Block]) -> Block:
        if isinstance(part, Series):
            return _chain(part, blocks, max(room[id(part)], width / 3))
        return _branches(part, blocks, size(part) if isinstance(part, Voting | Standby) else None)

    return fold(scheme, element, group)


def _chain(part: Series, blocks: Sequence[Block], room: float) -> Block:
    length = sum(block.width + GAP for block in blocks) - GAP
    if length <= room:
        return _row(part, blocks)
    # As few rows as fit, then as even as they can be.
    fewest = len(_wrapped(blocks, room - 2 * GAP))
    even = length / fewest
    while len(rows := _wrapped(blocks, even)) > fewest:
        even += GAP / 2
    return _stacked(part, [_row(part, row) for row in rows])


def _wrapped(blocks: Sequence[Block], room: float) -> list[list[Block]]:
    rows: list[list[Block]] = []
    used = room
    for block in blocks:
        if used + GAP + block.width > room:
            rows.append([])
            used = -GAP
        rows[-1].append(block)
        used += GAP + block.width
    return rows


def _row(part: Series, blocks: Sequence[Block]) -> Block:
    """Blocks side by side, each moved up or down until its entry meets the wire."""
    tops, level = [], 0.0
    for block in blocks:
        tops.append(level - block.entry)
        level = tops[-1] + block.exit
    rise = -min(tops)
    row = Block(part, -GAP, 0, rise, level + rise)
    for top, block in zip(tops, blocks, strict=True):
        x, y = row.width + GAP, top + rise
        if row.children:
            row.marks.append(Wire([(row.width, y + block.entry), (x, y + block.entry)], part))
        row.children.append(((x, y), block))
        row.width, row.height = x + block.width, max(row.height, y + block.height)
    return row


def _stacked(part: Series, rows: Sequence[Block]) -> Block:
    """Rows that all read left to right, the wire running back between them."""
    width = max(row.width for row in rows) + 2 * GAP
    stack = Block(part, width, 0, rows[0].entry, 0)
    y = 0.0
    route: list[Point] = [(0, rows[0].entry)]
    for row in rows:
        if stack.children:
            route.append((GAP / 3, y + row.entry))
        stack.marks.append(Wire([*route, (GAP, y + row.entry)], part))
        stack.children.append(((GAP, y), row))
        stack.height, stack.exit = y + row.height, y + row.exit
        end, back = GAP + row.width, stack.height + ROW_GAP
        turn = end + 2 * GAP / 3
        route = [(end, stack.exit), (turn, stack.exit), (turn, back), (GAP / 3, back)]
        y = back + ROW_GAP
    stack.marks.append(Wire([route[0], (width, stack.exit)], part))
    return stack


def _branches(part: Group, blocks: Sequence[Block], tag: Point | None) -> Block:
    """Branches between two buses. A voter follows them, and a standby switch precedes them."""
    before = tag[0] + LEAD if tag and part.sequential else 0
    after = tag[0] + LEAD if tag and not part.sequential else 0
    inner = max(block.width for block in blocks)
    left, right = before, before + inner + 2 * LEAD
    group = Block(part, right + after, -ROW_GAP, 0, 0)
    for block in blocks:
        corner = left + LEAD + (inner - block.width) / 2, group.height + ROW_GAP
        group.children.append((corner, block))
        group.height += ROW_GAP + block.height
    entries = [y + block.entry for (_, y), block in group.children]
    exits = [y + block.exit for (_, y), block in group.children]
    group.entry, group.exit = _middle(entries), _middle(exits)
    for index, ((x, _), block) in enumerate(group.children):
        spare = part.sequential and index > 0
        way_in = [(left, group.entry), (left, entries[index]), (x, entries[index])]
        way_out = [(right, group.exit), (right, exits[index]), (x + block.width, exits[index])]
        group.marks += [Wire(way_in, block.part, spare), Wire(way_out, block.part)]
    for x, levels, port in ((left, entries, group.entry), (right, exits, group.exit)):
        group.marks += [Dot((x, y)) for y in sorted({port, *levels[1:-1]})]
    if tag and part.sequential:
        wire = Wire([(tag[0], group.entry), (left, group.entry)], part)
        group.marks += [wire, Box((tag[0] / 2, group.entry), tag, part)]
    elif tag:
        wire = Wire([(right, group.exit), (right + LEAD, group.exit)], part)
        group.marks += [wire, Box((group.width - tag[0] / 2, group.exit), tag, part)]
    return group


def _middle(levels: Sequence[float]) -> float:
    """Midway between the outer branches, or level with a branch that is nearly there."""
    middle = (levels[0] + levels[-1]) / 2
    nearest = min(levels, key=lambda level: abs(level - middle))
    return nearest if abs(nearest - middle) <= GAP else middle

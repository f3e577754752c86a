"""The key to a schematic's symbols and lines, and the legend of its marks."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from aerorel.base.formatting import natural
from aerorel.lab2.parts import with_amount
from aerorel.lab2.schematic.pens import LINES, MARKS, NEW, TINTS, badge, halo, inked, wire
from aerorel.lab2.schematic.symbols import forms
from aerorel.lab2.system import System, is_ours
from aerorel.render.canvas import text_size, wrapped
from aerorel.render.figure import Group, Item, Stroke, Text
from aerorel.render.palette import WIRE

Block = tuple[Group, float]  # with its height
WIDTH = 560
_FONT, _LEADING, _COLUMN = 11.5, 14, 185
_SWATCH = (12, -8, 36, 8)


def legend(marks: Collection[str], new: bool, width: float) -> Block:
    entries: list[tuple[list[Item], str]] = []
    for mark, (words, colour, _) in MARKS.items():
        if mark in marks:
            sample: list[Item] = [Group([badge(mark)], (29, 0))]
            if mark in ("lost", "held", "runs"):
                sample[:0] = wire([(8, 0), (21.9, 0)], "electrical", mark)
            entries.append(
                ([halo(_SWATCH, f"{colour}40", colour)] if mark == "chosen" else sample, words)
            )
    if new:
        entries.append(([halo(_SWATCH, NEW)], "new or changed"))
    return _in_a_row(entries, width)


def key_to(system: System, width: float) -> Block:
    items, y = _symbols(system, width)
    kinds = {connection.line for connection in system.connections}
    rows: list[list[tuple[list[Item], str]]] = [
        [([*wire([(6, 0), (36, 0)], line)], f"{line} line") for line in LINES if line in kinds],
        [([halo(_SWATCH, tint)], name) for name, tint in tints(system).items()],
    ]
    for row, height in (_in_a_row(entries, width) for entries in rows):
        items.append(Group([row], (0, y)))
        y += height
    if any(is_ours(system, part) for part in system.parts.values()):
        items.append(Text((8, y + 9), "† Added for this course.", _FONT))
        y += 20
    return Group([Stroke([(6, 1), (width - 6, 1)], WIRE, 0.6), *items]), y + 4


def tints(system: System) -> dict[str, str]:
    """By channel. Only the first edition's notebook speaks of channels."""
    channels = () if system.conditions else system.channels
    return {name: TINTS[place % len(TINTS)] for place, name in enumerate(channels)}


def line_at(system: System, name: str) -> str:
    """The kind of line whose colour a pipe, a joint or a source takes."""
    kinds = {c.line for c in system.connections if name in c[:2]}
    return next((line for line in LINES if line in kinds), "mechanical")


def _symbols(system: System, width: float) -> tuple[list[Item], float]:
    """Each symbol beside the parts that have it, in columns of about one height."""
    users: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    kinds: dict[str, str] = {}
    for name in [*sorted(system.parts, key=natural), *system.ends]:
        role, part = system._circuit.roles[name], system.parts.get(name)
        kinds.setdefault(role.symbol, line_at(system, name))
        differs = forms(role.symbol, role.rest)[0].entry != forms(role.symbol, "")[0].entry
        named = users[role.symbol, role.rest if differs else ""]
        if part:
            named[with_amount(part.name, part) + "†" * is_ours(system, part)].append(name)
        else:
            named[system.ends[name]] += []
    count = int(width // _COLUMN)
    letters = int((width / count - 54) / 5.7)
    entries = []
    for (symbol, rest), named in users.items():
        texts = (f"{', '.join(ids)} {words}".strip() for words, ids in named.items())
        lines = [(7 * bool(n), line) for t in texts for n, line in enumerate(wrapped(t, letters))]
        form = forms(symbol, rest)[0]
        height = max(form.box[3] - form.box[1], _LEADING * len(lines)) + 7
        entries.append((inked(form, kinds[symbol]), form.box, lines, height))
    share = sum(height for *_, height in entries) / count
    items: list[Item] = []
    tops, done = [8.0] * count, 0.0
    for sample, box, lines, height in entries:
        column = int((done + height / 2) // share)
        x, y = round(column * width / count), tops[column] + height / 2
        items.append(Group([sample], (x + 26, y - (box[1] + box[3]) / 2)))
        for place, (indent, line) in enumerate(lines):
            items.append(
                Text((x + 53 + indent, y + _LEADING * (place - (len(lines) - 1) / 2)), line, _FONT)
            )
        tops[column] += height
        done += height
    return items, round(max(tops)) + 4


def _in_a_row(entries: Sequence[tuple[list[Item], str]], width: float) -> Block:
    """Samples with their words, which go on in another row when one is full."""
    items, x, y = [], 0.0, 11
    for sample, words in entries:
        length = 42 + round(0.92 * text_size([(words, _FONT)])[0])
        if x and x + length > width:
            x, y = 0, y + 21
        items.append(Group([*sample, Text((41, 0), words, _FONT)], (x, y)))
        x += length
    return Group(items), y + 11 if entries else 0

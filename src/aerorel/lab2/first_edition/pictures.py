"""A system's schemes as pictures, with like boxes grouped."""

import textwrap
from collections.abc import Collection, Iterable

from aerorel.base.formatting import natural
from aerorel.lab2.elements import MASKED
from aerorel.lab2.first_edition.design import Design, shape
from aerorel.lab2.first_edition.redundancy import box
from aerorel.lab2.parts import Part, noun
from aerorel.lab2.system import System
from aerorel.render.canvas import Drawing
from aerorel.scheme.building import series
from aerorel.scheme.model import Element, Group, Scheme, Series, with_parts

_WIDTH = 700  # points


def scheme_picture(
    system: System, scheme: Scheme, design: Design, marked: Collection[str] = ()
) -> Drawing:
    """In a chain, like parts with the same modes share a box. A channel's copy is one box."""
    notes: dict[str, str] = {}
    copy_boxes: dict[str, Element] = {}  # by the piece that each stands for
    highlight = set()

    def copy_of(piece: Scheme) -> str:
        """The name of the copy that a piece wholly belongs to, unless it holds a passing mode."""
        names = set()
        for name in piece.elements:
            failure, unit = box(system, name)
            _, branches, length = shape(design, failure.part)
            copy = (unit - 1) // (branches * length) + 1
            if copy == 1 or failure.mode.kind not in MASKED["channels"]:
                return ""
            names.add(f"copy {copy} of the {failure.part.channel}")
        return names.pop() if len(names) == 1 else ""

    def grouped(elements: Iterable[Scheme]) -> list[Scheme]:
        modes: dict[tuple[Part, int], list[str]] = {}
        for element in sorted(elements, key=lambda element: natural(element.name)):
            failure, unit = box(system, element.name)
            modes.setdefault((failure.part, unit), []).append(failure.mode.name)
        alike: dict[tuple[str, str], list[tuple[Part, int]]] = {}
        for (part, unit), names in modes.items():
            words = ", ".join(mode.name for mode in part.type.modes if mode.name in names)
            alike.setdefault((noun(part), words), []).append((part, unit))
        boxes: list[Scheme] = []
        for (title, words), members in alike.items():
            name = "\n".join([*textwrap.wrap(_units(members), 12), words])
            count = sum(part.count for part, _ in members)
            note = f"{title}\xa0×{count}" if count > 1 else title
            notes[name] = "\n".join(textwrap.wrap(note, 15))
            if any(f"{p.id}.{mode}" in marked for p, unit in members for mode in modes[p, unit]):
                highlight.add(name)
            boxes.append(Element(name))
        return boxes

    def shown(piece: Scheme) -> Scheme:
        if name := copy_of(piece):
            if str(piece) not in copy_boxes:
                # Two boxes of one copy may hold different modes. Under one name they would be
                # drawn as one repeated element, so each name ends in its own number of blanks.
                unseen_blanks = " " * len(copy_boxes)
                copy_boxes[str(piece)] = Element(name + unseen_blanks)
            return copy_boxes[str(piece)]
        if not isinstance(piece, Group):
            return grouped([piece])[0]
        if not isinstance(piece, Series):
            return with_parts(piece, [shown(part) for part in piece.parts])
        lone = grouped(part for part in piece.parts if not part.parts)
        return series(*lone, *(shown(part) for part in piece.parts if part.parts))

    picture = shown(scheme).draw(notes=notes, highlight=highlight, width=_WIDTH)
    return Drawing(picture.source, f"Scheme: {scheme}")


def _units(members: Iterable[tuple[Part, int]]) -> str:
    """Such as "3a, 3b" or "2/1–4"."""
    units: dict[str, list[int]] = {}
    for part, unit in members:
        units.setdefault(part.id, []).append(unit)
    names = []
    for part_id in sorted(units, key=natural):
        first, last = min(units[part_id]), max(units[part_id])
        if last > first and last - first + 1 == len(units[part_id]):
            names.append(f"{part_id}/{first}–{last}")
        else:
            names += [f"{part_id}/{unit}" if unit > 1 else part_id for unit in units[part_id]]
    return ", ".join(names)

"""The chapters' drawings that are not series-parallel schemes: hardware, the bridge, records.

Each shows itself in a notebook, and has `save(path)`. Outside a notebook it shows as words.

Example:
    >>> from aerorel.textbook import sketches
    >>> sketches.valves(side_by_side=3)
    Pipes: 3 side by side, with 1 in line in each
"""

from __future__ import annotations

from collections.abc import Sequence

from aerorel import limits
from aerorel.base.formatting import number
from aerorel.estimation import FailureLog
from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size
from aerorel.textbook.layouts import valve_names

__all__ = ["bridge", "extinguisher", "stages", "timeline", "twin", "valves"]

# Hardware is teal, so that it is never taken for a scheme.
_HARDWARE = palette.Paint("#dff3f5", palette.TEAL)
_LABEL = palette.Paint(palette.TAG.fill, palette.TAG.fill)


def __dir__() -> list[str]:
    """What Tab offers: the drawings, and not the names imported for them."""
    return __all__


def twin() -> Drawing:
    """Draw a twin-engine aircraft from above.

    Returns:
        A `Drawing` of the hardware.

    Example:
        >>> from aerorel.textbook import sketches
        >>> sketches.twin()
        An aircraft from above, with engine E1 on the left wing and E2 on the right
    """
    canvas = Canvas()
    # One side of the aircraft, nose to tail: how far out, and how far forward.
    side = [(0, 150), (4, 146), (10, 132), (13, 110), (13, 42), (118, -22), (120, -40), (42, -12)]
    side += [(13, -12), (12, -78), (8, -104), (44, -132), (44, -144), (4, -132), (0, -146)]
    outline = [(x, -y) for y, x in side] + [(x, y) for y, x in reversed(side[:-1])]
    canvas.wire([(x, 0.8 * y) for x, y in outline], palette.TEAL, width=2)
    for name, y in (("E1", -40), ("E2", 40)):
        canvas.shape((40, y), (46, 21), [(name, 12)], paint=_HARDWARE)
    return canvas.drawing(
        "An aircraft from above, with engine E1 on the left wing and E2 on the right"
    )


def extinguisher() -> Drawing:
    """Draw a fire extinguisher: a control unit, and two bottles that are piped to one engine.

    Returns:
        A `Drawing` of the hardware.

    Example:
        >>> from aerorel.textbook import sketches
        >>> sketches.extinguisher()
        Control unit K is wired to bottles O1 and O2, both piped to the engine
    """
    canvas = Canvas()
    for name, y in (("O1", -30), ("O2", 30)):
        canvas.wire([(45, 0), (90, 0), (90, y), (150, y)], palette.ORANGE, style="dashed")
        canvas.wire([(200, y), (270, y), (270, 0), (320, 0)], palette.TEAL, width=3.5)
        lines = [(name, 13), ("bottle", 9)]
        canvas.shape((180, y), (76, 42), lines, paint=_HARDWARE, shape="ellipse")
    canvas.shape((0, 0), (90, 42), [("K", 13), ("control unit", 9)], paint=_HARDWARE)
    canvas.shape((360, 0), (96, 42), [("engine on fire", 11)], paint=palette.FAILED)
    return canvas.drawing("Control unit K is wired to bottles O1 and O2, both piped to the engine")


def valves(*, side_by_side: int = 1, in_line: int = 1) -> Drawing:
    """Draw the pipes and the valves whose schemes `valve_bank` gives.

    Args:
        side_by_side: The number of branches into which the pipe splits.
        in_line: The number of valves, one after another, in each branch.

    Returns:
        A `Drawing` of the hardware.

    Example:
        >>> from aerorel.textbook import sketches
        >>> sketches.valves(side_by_side=2, in_line=3)
        Pipes: 2 side by side, with 3 in line in each
    """
    canvas, rows = Canvas(), valve_names(side_by_side, in_line)
    middle, end = 27 * (len(rows) - 1), 80 * len(rows[0]) + 20
    for row, names in enumerate(rows):
        y = 54 * row
        pipe: list[Point] = [(-40, middle), (0, middle), (0, y)]
        for place, name in enumerate(names):
            x = 50 + 80 * place
            canvas.wire([*pipe, (x - 14, y)], palette.TEAL, width=3.5)
            bow = [(x - 14, y - 9), (x + 14, y + 9), (x + 14, y - 9), (x - 14, y + 9)]
            canvas.wire([*bow, bow[0]], palette.TEAL, width=1.8)
            _label(canvas, (x, y - 21), name)
            pipe = [(x + 14, y)]
        canvas.wire([*pipe, (end, y), (end, middle), (end + 40, middle)], palette.TEAL, width=3.5)
    _label(canvas, (-64, middle), "supply")
    _label(canvas, (end + 72, middle), "consumer")
    return canvas.drawing(f"Pipes: {len(rows)} side by side, with {len(rows[0])} in line in each")


def bridge() -> Drawing:
    """Draw the bridge scheme: two pumps, two engines, and a cross-feed between the two sides.

    Returns:
        A `Drawing` of the scheme.

    Example:
        >>> from aerorel.textbook import sketches
        >>> sketches.bridge()
        A bridge: A then L above, B then R below, and X joining their middles
    """
    canvas = Canvas()
    for y in (-52, 52):
        canvas.wire([(-24, 0), (0, 0), (0, y), (300, y), (300, 0), (324, 0)])
        canvas.dot((150, y))
    canvas.wire([(150, -52), (150, 52)])
    for x, tip in ((0, -24), (300, 324)):
        canvas.dot((x, 0))
        canvas.dot((tip, 0), hollow=True)
    for name, note, centre in (
        ("A", "left pump", (70, -52)),
        ("B", "right pump", (70, 52)),
        ("L", "left engine", (230, -52)),
        ("R", "right engine", (230, 52)),
        ("X", "cross-feed", (150, 0)),
    ):
        canvas.shape(centre, (74, 38), [(name, 13), (note, 9)], style="")
    return canvas.drawing("A bridge: A then L above, B then R below, and X joining their middles")


def stages() -> Drawing:
    """Draw the six stages of an analysis, with the way back from the last to the second.

    Returns:
        A `Drawing`.

    Example:
        >>> from aerorel.textbook import sketches
        >>> sketches.stages()
        Stages: Study the system; Draw the scheme; ... Change the design; and back to the second
    """
    canvas = Canvas()
    steps = ["Study|the system", "Draw|the scheme", "Write|the equation", "Compute|P and T"]
    steps += ["Find|the weakest link", "Change|the design"]
    for place, step in enumerate(steps):
        verb, thing = step.split("|")
        x = 110 * place
        canvas.shape((x, 0), (90, 44), [(f"{place + 1}. {verb}", 12), (thing, 10)])
        if place:
            _arrow(canvas, [(x - 65, 0), (x - 51, 0)], 270)
    _arrow(canvas, [(550, 22), (550, 52), (110, 52), (110, 28)], 0)
    _label(canvas, (330, 52), "until the target is met")
    return canvas.drawing(f"Stages: {'; '.join(steps).replace('|', ' ')}; and back to the second")


def timeline(log: FailureLog, place: str, *, merged: str = "") -> Drawing:
    """Draw records from service: a line for each place, with a dot at each failure.

    Args:
        log: A `FailureLog`.
        place: What to call each line, such as "aircraft". The lines are numbered from 1.
        merged: The name of a last line that holds all the dots, if one is wanted.

    Returns:
        A `Drawing`.

    Example:
        >>> from aerorel.estimation import FailureLog
        >>> from aerorel.textbook import sketches
        >>> log = FailureLog(hours=[3000, 2000], failures=[[700, 2400], [1500]])
        >>> sketches.timeline(log, "aircraft", merged="fleet")
        Timeline of 3 failures in 5000 h, over 2 places.
    """
    limits.check(log.count + len(log.hours), limits.DRAWN_BOXES, "lines and failures to draw")
    canvas, longest = Canvas(), max(log.hours)
    rows = [
        (f"{place} {index + 1}", 19 * index, end, times)
        for index, (end, times) in enumerate(zip(log.hours, log.failures, strict=True))
    ]
    if merged:
        rows.append((merged, 19 * len(rows) + 10, longest, sum(log.failures, ())))
    for name, y, end, times in rows:
        canvas.wire([(0, y), (460 * end / longest, y)])
        _label(canvas, (-36, y), name)
        _label(canvas, (460 * end / longest + 30, y), f"{number(end)} h")
        for time in times:
            canvas.sign((460 * time / longest, y), 6, "circle", palette.RED)
    key = "Each dot is a failure."
    if log.simulated:
        key += " Simulated records."
    _label(canvas, (230, rows[-1][1] + 24), key)
    return canvas.drawing(f"Timeline of {log!r}")


def _label(canvas: Canvas, centre: Point, text: str) -> None:
    lines = [(text, 10.0)]
    canvas.shape(centre, (text_size(lines)[0] + 6, 14), lines, paint=_LABEL)


def _arrow(canvas: Canvas, points: Sequence[Point], turn: int) -> None:
    """`turn` is in degrees, anticlockwise from pointing up."""
    canvas.wire(points)
    canvas.sign(points[-1], 7, "triangle", palette.WIRE, orientation=str(turn))

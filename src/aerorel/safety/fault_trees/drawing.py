"""A fault tree as a picture: each event's words in a box, over its gate or its symbol."""

from collections import Counter
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from aerorel import limits
from aerorel.base.formatting import number, probability
from aerorel.base.quantities import whole
from aerorel.render import palette
from aerorel.render.canvas import Canvas, Drawing, Point, text_size, wrapped
from aerorel.render.palette import Paint
from aerorel.safety.built_in_test import BuiltInTest
from aerorel.safety.fault_trees import gates, symbols
from aerorel.safety.fault_trees.evaluation import Evaluation
from aerorel.safety.fault_trees.events import BasicEvent, HouseEvent
from aerorel.safety.fault_trees.graph import Graph, moments
from aerorel.safety.fault_trees.layout import Spot, rows_of, spread, transfer_numbers
from aerorel.safety.fault_trees.structure import FaultTree, graph_of, known_events
from aerorel.safety.fault_trees.symbols import CIRCLE, HEIGHT, PEN, TRIANGLE, Lines
from aerorel.scheme.logic import Names

_STEM = 9.0  # between a box and its symbol
_DROP = 11.0  # above and below the line that joins a gate's inputs
_ARM = 12.0  # to a condition, or to the triangle that marks a shared gate
_SMALL = 0.7  # the scale of that triangle
_OVERVIEW_ROW, _OVERVIEW_ROWS = 16, 12
_WORDS, _FIGURES = 10.5, 9.5  # font sizes
Rows = list[list[Spot]]


class _Look(NamedTuple):
    symbol: symbols.Symbol
    box: Lines  # the event in words, if there are any
    inside: Lines
    below: Lines
    condition: Lines  # in the oval of an inhibit gate

    @property
    def box_size(self) -> Point:
        width, height = text_size(self.box)
        return (max(52, width + 12), height + 10) if self.box else (0, 0)

    @property
    def oval_size(self) -> Point:
        width, height = text_size(self.condition)
        return max(48, 1.3 * width + 6), max(28, 1.42 * height + 4)


def overview_svg(tree: FaultTree) -> str | None:
    """As many levels as fit a page, or None if even the top gate has too many inputs."""
    for level, row in enumerate(rows_of(graph_of(tree))):
        if level == 1 and len(row) > limits.DRAWN_BOXES // 10:
            return None
        if level > 1 and (len(row) > _OVERVIEW_ROW or level > _OVERVIEW_ROWS):
            return tree.draw(depth=level - 1).svg
    return tree.draw().svg


def draw_tree(
    tree: FaultTree,
    tau: float | None,
    probabilities: bool,
    failed: Names,
    highlight: Names,
    depth: int | None,
) -> Drawing:
    graph, marked = graph_of(tree), set(known_events(tree, highlight, gates=True))
    depth = None if depth is None else whole(depth, "The depth")
    rows: Rows = []
    drawn = 0
    for row in rows_of(graph):
        rows.append(row)
        drawn += len(row)
        advice = f"Draw the upper levels with depth={max(1, len(rows) - 2)}, or one gate by name."
        limits.check(drawn, limits.DRAWN_BOXES, "events to draw", advice)
        if depth is not None and len(rows) > depth:
            break
    risks = {}
    if probabilities or tau is not None:
        tree.unreliability(tau)  # a tree may be refused though each drawn gate is not
        risks = _risks(graph, rows, tau)
    # House events and negations hold from the start, and are red only once something has failed.
    times = moments(tree, failed)
    any_failed = any(0 < time < inf for time in times)
    occurred = [any_failed and time < inf for time in times]
    return _Picture(graph, rows, risks, occurred, marked).draw().drawing(f"Fault tree: {tree!r}")


def _risks(graph: Graph, rows: Rows, tau: float | None) -> dict[int, str]:
    """The text of Q for each place that is drawn. A unit in standby has none by itself."""
    places = {spot.place for row in rows for spot in row}
    places |= {graph.inputs[p][1] for p in places if isinstance(graph.nodes[p], gates.Inhibit)}
    waiting: set[int] = set()
    for place in reversed(range(len(graph.nodes))):
        if place in waiting or isinstance(graph.nodes[place], gates.Spare):
            waiting.update(graph.inputs[place])
    pairs = {p: Evaluation(Graph(graph.nodes[p])).probabilities(tau) for p in places - waiting}
    return {place: probability(q, p, 3) for place, (p, q) in pairs.items()}


class _Picture:
    def __init__(
        self, graph: Graph, rows: Rows, risks: dict[int, str], red: list[bool], marked: set[str]
    ) -> None:
        self._graph, self._rows, self._risks = graph, rows, risks
        self._occurred, self._marked = red, marked
        self._numbers = transfer_numbers(rows)
        self._uses = Counter(place for inputs in self._graph.inputs for place in inputs)
        self._looks = {spot: self._look(spot) for row in rows for spot in row}
        self._canvas = Canvas()
        self._wires: list[tuple[bool, list[Point]]] = []

    def draw(self) -> Canvas:
        for spot, look in self._looks.items():
            half = look.symbol.half_width
            width = max(look.box_size[0], symbols.caption_size(look.below)[0])
            spot.left = spot.right = max(half, width / 2)
            if look.condition:
                spot.right = max(spot.right, half + _ARM + look.oval_size[0])
            if spot.children and spot.place in self._numbers:
                spot.left = max(spot.left, half + _ARM + _SMALL * HEIGHT)
        spread(self._rows)
        y = 0.0
        for row in self._rows:
            y = self._row(row, y)
        for occurred, points in sorted(self._wires, key=lambda wire: wire[0]):  # red ones on top
            colour = palette.RED if occurred else palette.WIRE
            self._canvas.wire(points, colour, width=2 if occurred else 1.4)
        return self._canvas

    def _look(self, spot: Spot) -> _Look:
        node = self._graph.nodes[spot.place]
        symbol = TRIANGLE if spot.transfer else symbols.BY_CLASS.get(type(node), CIRCLE)
        box, inside, below, condition = self._words(node), [], [], []
        if spot.transfer:
            inside = [(str(self._numbers.get(spot.place, "…")), 11.0)]
        elif isinstance(node, gates.Voting):
            votes = f"{gates.threshold(node)}/{len(node.inputs)}"
            inside = [(votes, min(11, 11 * 32 / text_size([(votes, 11)])[0]))]
        elif node.inputs:
            inside = list(symbol.inside)
        else:
            below = self._figures(spot.place)
            for font in (13, 11.5, 10, 9):  # the name goes inside the symbol if it fits
                if text_size([(node.name, font)])[0] <= symbol.room:
                    box, inside = self._words(node, named=False), [(node.name, font)]
                    break
        if node.inputs and (risk := self._risks.get(spot.place)):
            box.append((f"Q = {risk}", _FIGURES))
        if isinstance(node, gates.Inhibit) and not spot.transfer:
            place = self._graph.inputs[spot.place][1]
            condition = self._words(self._graph.nodes[place]) + self._figures(place)
        return _Look(symbol, box, inside, below, condition)

    def _words(self, node: FaultTree, *, named: bool = True) -> list[tuple[str, float]]:
        columns = max(16, min(40, round(len(node.label) ** 0.5 * 2.6)))
        lines = [(line, _WORDS) for line in wrapped(node.label, columns)]
        if named and node.name != node.label:
            lines += [(line, 8.5 if node.label else _WORDS) for line in wrapped(node.name, 16)]
        return lines

    def _figures(self, place: int) -> list[tuple[str, float]]:
        event = self._graph.nodes[place]
        if isinstance(event, HouseEvent):
            return [("true" if event.occurred else "false", _FIGURES)]
        assert isinstance(event, BasicEvent)
        law, texts = event.law, []
        if event.rate is not None:
            texts = [f"λ = {number(event.rate, 3)}"]
        elif isinstance(law, BuiltInTest):
            texts = [f"λ = {number(law.rate, 3)}", f"β = {number(law.beta, 3)}"]
        if event.probability is not None:
            texts = [f"q = {probability(event.probability, digits=3)}"]
        elif place in self._risks:
            texts.append(f"q = {self._risks[place]}")
        return [(text, _FIGURES) for text in texts]

    def _row(self, row: Sequence[Spot], top: float) -> float:
        """Draw a row whose stems start at `top`, and return where those of the next one do."""
        looks = [self._looks[spot] for spot in row]
        boxes = max(look.box_size[1] for look in looks)
        oval = max((look.oval_size[1] for look in looks if look.condition), default=0)
        half = max(HEIGHT, oval) / 2
        level = top + boxes + (_STEM if boxes else 0) + half
        # An event with no words hangs straight from the line, beside its neighbours' boxes.
        high = top + HEIGHT / 2
        centres = [high if look.symbol.room and not look.box else level for look in looks]
        # Captions hang beside the stems, and must end above the lines that join the next row.
        bus = level + half + _DROP
        for look, y in zip(looks, centres, strict=True):
            bus = max(bus, y + HEIGHT / 2 + symbols.caption_size(look.below)[1] + 11)
        for spot, look, y in zip(row, looks, centres, strict=True):
            self._event(spot, look, top, boxes, y)
            if spot.children:
                self._join(spot, y + look.symbol.foot, bus)
        return bus + _DROP

    def _join(self, gate: Spot, foot: float, bus: float) -> None:
        """The wires from a gate to its inputs."""
        first, last = gate.children[0].x, gate.children[-1].x
        end = bus + _DROP
        if first < last:
            self._wires.append((False, [(first, end), (first, bus), (last, bus), (last, end)]))
        for child in gate.children[1:-1]:
            self._wires.append((False, [(child.x, bus), (child.x, end)]))
        self._wires.append((False, [(gate.x, foot), (gate.x, bus if first < last else end)]))
        for child in gate.children:
            if self._occurred[child.place]:
                route = [(gate.x, foot), (gate.x, bus), (child.x, bus), (child.x, end)]
                self._wires.append((True, route))

    def _event(self, spot: Spot, look: _Look, top: float, boxes: float, y: float) -> None:
        canvas, x = self._canvas, spot.x
        node, occurred = self._graph.nodes[spot.place], self._occurred[spot.place]
        paint, pen = self._paint(spot.place)
        if look.box:  # all of one height, which keeps a row tidy
            size = look.box_size[0], boxes
            self._shape(spot.place, "box", (x, top + boxes / 2), size, look.box)
        stem = top + boxes if look.box else top
        if stem < y - HEIGHT / 2:
            self._wires.append((occurred, [(x, stem), (x, y - HEIGHT / 2)]))
        # A gate is grey unless it has occurred, or is marked and has no box to show that.
        if node.inputs and not occurred and (look.box or paint is palette.PLAIN):
            paint, pen = symbols.TRANSFER if spot.transfer else symbols.GATE, PEN
        look.symbol.draw(canvas, (x, y), look.inside, paint, pen)
        if not node.inputs:  # its words and its symbol, as one
            bottom, wide = y + HEIGHT / 2, max(look.box_size[0], 2 * look.symbol.half_width)
            start = top if look.box else y - HEIGHT / 2
            canvas.target(node.name, (x, (start + bottom) / 2), (wide, bottom - start))
        if look.below:
            symbols.caption(canvas, (x, y + HEIGHT / 2 + 3), look.below)
        if not node.inputs and self._uses[spot.place] > 1:  # the tick that a scheme's repeats have
            tick = Paint(paint.line, paint.line)
            canvas.shape((x, y - 13), (5, 5), shape="diamond", paint=tick, style="", penwidth="0.5")
        if look.condition:
            place = self._graph.inputs[spot.place][1]
            edge, (width, _) = x + HEIGHT / 2, look.oval_size
            self._wires.append((self._occurred[place], [(edge, y), (edge + _ARM, y)]))
            centre = edge + _ARM + width / 2, y
            self._shape(place, "ellipse", centre, look.oval_size, look.condition)
            canvas.target(self._graph.nodes[place].name, centre, look.oval_size)
        if spot.children and spot.place in self._numbers:
            self._transfer_out(spot, y)

    def _shape(self, place: int, shape: str, at: Point, size: Point, text: Lines) -> None:
        paint, pen = self._paint(place)
        self._canvas.shape(at, size, text, shape=shape, paint=paint, style="", penwidth=f"{pen}")

    def _transfer_out(self, spot: Spot, y: float) -> None:
        """A small triangle at the side of a gate that other places refer to."""
        side = _SMALL * HEIGHT / 2
        x, level = spot.x - HEIGHT / 2 - _ARM - side, y - HEIGHT / 2
        digits = str(self._numbers[spot.place])
        lines = [(digits, 9.0 if len(digits) < 3 else 7)]
        TRIANGLE.draw(self._canvas, (x, y), lines, symbols.TRANSFER, PEN, scale=_SMALL)
        self._wires.append((False, [(x, y - side), (x, level - 4), (spot.x, level - 4)]))

    def _paint(self, place: int) -> tuple[Paint, float]:
        marked = self._graph.nodes[place].name in self._marked
        if self._occurred[place]:
            return palette.FAILED, 2.2
        return (palette.MARKED, 2.2) if marked else (palette.PLAIN, PEN)

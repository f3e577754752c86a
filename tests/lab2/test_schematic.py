"""The schematic, read back from the geometry of its SVG as a student reads it."""

import dataclasses
import math
import re
import subprocess
import sys
from contextlib import suppress
from itertools import combinations, pairwise
from typing import NamedTuple
from xml.etree import ElementTree

import pytest
from lab2.small import TOW_HOOK
from support import ROOT

from aerorel import lab2
from aerorel.errors import InputError, LimitError
from aerorel.lab2 import parts
from aerorel.lab2.elements import element_types
from aerorel.lab2.schematic import pens, routes
from aerorel.lab2.schematic.sheet import Marks, draw, key
from aerorel.lab2.schematic.symbols import forms, symbol_names
from aerorel.lab2.system import is_ours, with_amount
from aerorel.render.canvas import text_size

FILES = sorted((ROOT / "src/aerorel/lab2").glob("*/systems/*.toml"))
DOCS = (ROOT / "docs/system-files.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", DOCS, re.S)[1]


class Line(NamedTuple):
    kind: str
    points: list
    look: dict


def points_of(polyline, x=0.0, y=0.0):
    pairs = (pair.split(",") for pair in polyline.get("points").split())
    return [(x + float(u), y + float(v)) for u, v in pairs]


def around(points, pad=0.0):
    xs, ys = zip(*points, strict=True)
    return min(xs) - pad, min(ys) - pad, max(xs) + pad, max(ys) + pad


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def distance(point, a, b):
    dx, dy = b[0] - a[0], b[1] - a[1]
    share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy or 1)
    share = min(1, max(0, share))
    return math.dist(point, (a[0] + share * dx, a[1] + share * dy))


class Read:
    def __init__(self, drawing):
        self.root = ElementTree.fromstring(re.sub(' xmlns=".*?"', "", drawing.svg))
        self.size = float(self.root.get("width")), float(self.root.get("height"))
        self.words = " ".join(text.text for text in self.root.iter("text"))
        self.lines, self.dots, self.groups, self.outlines, self.labels = [], [], {}, {}, []
        self.arrows = []
        sheet = self.root.find("g/g")
        self.origin = self.shift(sheet)
        for group in sheet:
            x, y = self.shift(group)
            if kind := group.get("data-line"):
                self.lines.append(Line(kind, points_of(group[0]), group[0].attrib))
            elif name := group.get("data-part") or group.get("data-end"):
                assert name not in self.groups
                self.groups[name] = group
                self.outlines[name] = [points_of(p, x, y) for p in group.findall("g[1]/polyline")]
                for text in group.findall("text"):
                    font, u, v = (float(text.get(a)) for a in ("font-size", "x", "y"))
                    half = text_size([(text.text, font)])[0] / 2
                    box = x + u - half, y + v - 0.75 * font, x + u + half, y + v + 0.1 * font
                    self.labels.append((name, text.text, box))
            else:
                self.dots += map(self.shift, group.findall("g"))
                heads = (points_of(p) for p in group.findall("polyline[@fill]"))
                self.arrows += [around(head) for head in heads]
        self.boxes = {n: around([p for o in own for p in o]) for n, own in self.outlines.items()}

    @staticmethod
    def shift(group):
        return tuple(map(float, re.findall(r"[-\d.]+", group.get("transform", "0 0"))))

    def touched(self, point):
        near = (n for n, box in self.boxes.items() if overlap(box, around([point], 1)))
        edges = ((n, edge) for n in near for path in self.outlines[n] for edge in pairwise(path))
        return next((name for name, edge in edges if distance(point, *edge) < 0.3), None)

    def reached(self, line):
        if name := self.touched(line.points[-1]):
            return {name}
        onward = [other for other in self.lines if other.points[0] == line.points[-1]]
        assert onward and all(other.kind == line.kind for other in onward)
        assert len(onward) == 1 or line.points[-1] in self.dots
        return {name for other in onward for name in self.reached(other)}

    def connections(self):
        starts = ((self.touched(line.points[0]), line) for line in self.lines)
        return {(a, b, line.kind) for a, line in starts if a for b in self.reached(line)}


def check(system):
    read = Read(draw(system, key=False))
    assert read.groups.keys() == {*system.parts, *system.ends}
    listed, found = set(system.connections), read.connections()
    both = {
        (a, b, kind) for a, b, kind in listed if kind == "mechanical" and (b, a, kind) in listed
    }
    back = {(b, a, kind) for a, b, kind in found & both}
    assert found | back == listed and not found & back
    for name in system.parts:
        symbol = system._circuit.roles[name].symbol
        if symbol in ("cylinder", "shuttle-valve", "spool"):  # two fluid lines, two ports
            end = 0 if symbol == "spool" else -1
            ports = {c.points[end] for c in read.lines if c.kind in parts.FLUIDS}
            own = [c for c in listed if c[:2][end] == name and c.line in parts.FLUIDS]
            assert [*map(read.touched, ports)].count(name) >= min(len(own), 2), name
    for arrow in read.arrows:
        edges = ((n, edge) for n, line in enumerate(read.lines) for edge in pairwise(line.points))
        assert len({n for n, edge in edges if overlap(arrow, around(edge, 0.5))}) == 1
    stretches = [(line, a, b) for line in read.lines for a, b in pairwise(line.points)]
    for line, a, b in stretches:
        assert a[0] == b[0] or a[1] == b[1] or math.dist(a, b) < 3 or {a, b} & {*ends_of(line)}
        own = {read.touched(end) for end in ends_of(line)}
        assert {n for n, box in read.boxes.items() if overlap(box, around([a, b], 1))} <= own
        assert not [text for _, text, box in read.labels if overlap(box, around([a, b], 0.7))]
    for (one, a, b), (other, c, d) in combinations(stretches, 2):
        if one is not other and overlap(around([a, b], 0.5), around([c, d], 0.5)):
            # They may only meet end to end, or cross where one of them hops.
            hops = min(math.dist(a, b), math.dist(c, d)) < 3
            shared = {a, b} & {c, d} & {*ends_of(one)} & {*ends_of(other)}
            at_symbol = any(read.touched(p) for p in (a, b)) and any(map(read.touched, (c, d)))
            assert hops or shared or at_symbol, (one, other)
            assert not (a[0] == b[0] == c[0] == d[0] and common(a[1], b[1], c[1], d[1]) > 0)
            assert not (a[1] == b[1] == c[1] == d[1] and common(a[0], b[0], c[0], d[0]) > 0)
    assert {name for name, _, _ in read.labels} == read.groups.keys()
    assert {(name, name) for name in system.parts} <= {label[:2] for label in read.labels}
    assert not any(overlap(a[2], b[2]) for a, b in combinations(read.labels, 2))
    for name, _, box in read.labels:
        assert {other for other in read.boxes if overlap(box, read.boxes[other])} <= {name}
        assert all(0 <= box[k] + read.origin[k % 2] <= read.size[k % 2] for k in range(4))


def ends_of(line):
    return line.points[0], line.points[-1]


def common(a, b, c, d):
    return min(max(a, b), max(c, d)) - max(min(a, b), min(c, d))


def designs(system):
    """Each change with those that it needs, and then as many together as can be made."""
    together = system
    for name, change in system.changes.items():
        with suppress(InputError):
            yield system.redesigned([name, *change.needs])
            together = system.redesigned([*together.design, name, *change.needs])
    yield together


@pytest.fixture
def written(tmp_path):
    def read(text):
        (tmp_path / "16.toml").write_text(text, encoding="utf-8")
        return lab2.read_system(tmp_path / "16.toml")

    return read


@pytest.fixture
def brake():
    return lab2.read_system(ROOT / "src/aerorel/lab2/data/systems/00-speed-brake.toml")


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_a_reader_finds_every_connection_and_no_other(path):
    system = lab2.read_system(path)
    for design in {system, *designs(system)}:
        check(design)
    assert Read(system.draw()).size[0] <= 900
    check(dataclasses.replace(system, _circuit=dataclasses.replace(system._circuit, layout={})))


def test_the_example_in_the_docs_is_drawn_and_the_docs_list_the_symbols(written):
    for design in (system := written(EXAMPLE), *designs(system)):
        check(design)
    assert all(f"`{name}`" in DOCS for name in symbol_names())


def test_lines_that_share_a_part_show_no_connection_that_is_not_there(written):
    check(written(TOW_HOOK.replace('"1a, 1b > 2 > 3, 4"', '"1a > 2, 3", "1b > 3, 4", "2 > 4"')))


def test_every_symbol_has_an_outline_at_each_of_its_ports():
    assert {kind.symbol for kind in element_types().values()} <= set(symbol_names())
    for name in symbol_names():
        for form in (form for rest in ("", "open", "closed") for form in forms(name, rest)):
            assert {p for ports in form.ports.values() for p in ports} <= form.contacts.keys(), name


@pytest.mark.parametrize("layout", ["a v b", "b v a", "a\nv\nb", "b\nv\na"])
def test_a_check_valve_has_its_seat_towards_its_feeder(written, layout):
    head = TOW_HOOK.partition("[ends]")[0]
    body = '[ends]\na = "A"\nb = "B"\n[parts]\nv = "air.check-valve"\n[connections]\nair = "a>v>b"'
    read = Read(written(f'{head}layout = """{layout}"""\n{body}').draw())
    (apex,) = [path[1] for path in read.outlines["v"] if len(path) == 3]
    assert [read.touched(line.points[0]) for line in read.lines if line.points[-1] == apex] == ["a"]


def numbered(number):
    return lab2.read_system(next(p for p in FILES if p.match(f"data/systems/{number:02}-*")))


def test_twin_cylinders_take_the_same_line_on_the_same_side_of_their_pistons():
    read = Read(draw(numbered(6), key=False))
    for name in ("12a", "12b"):
        ends = [line for line in read.lines if read.touched(line.points[0]) == name]
        inlets = [line for line in read.lines if read.touched(line.points[-1]) == name]
        far, near = sorted(inlets, key=lambda line: -math.dist(line.points[-1], ends[0].points[0]))
        for line, feeder in ((far, "p2"), (near, "r")):
            while not read.touched(line.points[0]):
                line = next(other for other in read.lines if other.points[-1] == line.points[0])
            assert read.touched(line.points[0]) == feeder


def test_the_parts_on_offer_leave_no_trace_on_the_system_as_drawn():
    for system in map(lab2.read_system, FILES):
        circuit = system._circuit
        spare = circuit.offered - {n for c in circuit.changes.values() for n in c._edit.inserts}
        lines = [c for c in circuit.connections if not spare & {*c[:2]}]
        bare = dataclasses.replace(system, _circuit=dataclasses.replace(circuit, connections=lines))
        assert not circuit.layout or draw(bare, key=False).svg == draw(system, key=False).svg


def test_each_kind_of_line_differs_in_colour_and_without_it():
    looks = [pens.LINES[line] for line in parts.LINES]
    assert len({look[0] for look in looks}) == len({look[1:3] for look in looks}) == len(looks)


def test_the_key_names_each_part_and_line(brake):
    for drawing in (brake.draw(), key(brake)):
        words = Read(drawing).words
        for part in brake.parts.values():
            assert f"{part.id} {with_amount(part.name, part)}{'†' * is_ours(brake, part)}" in words
        assert "† Added for this course." in words and "return line" in words
    assert "Check valve" not in Read(draw(brake, key=False)).words


def test_only_the_first_edition_shows_channels(hook, brake):
    assert Read(hook.draw()).words.endswith("drive relief")
    assert not any(name in Read(brake.draw()).words for name in brake.channels)


def test_each_mark_has_its_own_look_and_legend_and_leaves_the_size_alone(brake):
    plain, looks = Read(draw(brake, key=False)), set()
    for mark, (words, _, _) in pens.MARKS.items():
        marks = Marks({"3": mark})
        read = Read(draw(brake, marks, key=False))
        assert read.size == plain.size
        looks.add(re.sub("#[0-9a-f]+", "", ElementTree.tostring(read.groups["3"], "unicode")))
        assert words in Read(draw(brake, marks)).words
        assert (words in Read(key(brake)).words) == (mark != "chosen")  # the rig never chooses
        assert words not in Read(brake.draw()).words
    assert len(looks) == len(pens.MARKS)


def test_lost_lines_are_grey_except_returns_and_tracks_shared_with_a_live_line(brake, written):
    def faded(system, *starts):
        read = Read(draw(system, Marks(lines=dict.fromkeys(starts, "lost")), key=False))
        return [(line.kind, read.touched(line.points[-1])) for line in read.lines if fades(line)]

    def fades(line):
        return line.look["stroke"] == pens.MARKS["lost"][1] and "stroke-opacity" not in line.look

    assert faded(brake, "3") == [("hydraulic", "4")]
    hook = written(TOW_HOOK)
    assert faded(hook, "1a") == [("hydraulic", None)]
    assert ("hydraulic", "2") in faded(hook, "1a", "1b")


def test_a_design_shows_what_is_new_and_closes_up_without_it(brake):
    drawn, fused = Read(brake.draw()), Read(brake.redesigned("fuse").draw())
    assert "new or changed" in fused.words and "new or changed" not in drawn.words
    assert fused.boxes["4"][0] - drawn.boxes["4"][0] > 40


def test_a_part_can_be_clicked_and_nothing_leaks_into_the_page(brake):
    drawing = brake.test("p.leak").draw()
    assert drawing.description == "Schematic: Speed brake"
    assert not re.search(r" id=| class=|<style", drawing.svg)
    for name, part in brake.parts.items():
        group = Read(drawing).groups[name]
        assert group.find("title").text == f"{name} {part.name}"
        assert min(float(group.find("rect").get(side)) for side in ("width", "height")) >= 30


def test_names_are_only_text_in_every_kind_of_file(written, tmp_path, capfd):
    odd = r"'<b>&\"Крюк\'"
    text = TOW_HOOK.replace('"Hook"', odd).replace('"Tow hook"', odd)
    drawing = written(text.replace("rate = 3 }", r'name = "<i>\u0001" }')).draw()
    assert odd[1:-1] in Read(drawing).words and "<b>" not in drawing.svg
    for kind, start in {"svg": b"<svg", "png": b"\x89PNG", "pdf": b"%PDF"}.items():
        drawing.save(tmp_path / f"hook.{kind}")
        assert (tmp_path / f"hook.{kind}").read_bytes().startswith(start)
    assert drawing.source.startswith("digraph") and not capfd.readouterr().err


def test_the_largest_file_is_drawn(written):
    names = [f"p{n}" for n in range(500)]
    rows = (" ".join(names[at : at + 40]) for at in range(0, 500, 40))
    body = "[parts]\n" + "".join(f'{name} = "air.filter"\n' for name in names)
    body += f'[connections]\nair = "{">".join(names)}"'
    for layout in ("", 'layout = """{}"""\n'.format("\n".join(rows))):
        assert written(TOW_HOOK.partition("[ends]")[0] + layout + body).draw().svg


def test_a_hopeless_layout_is_refused(written, monkeypatch):
    lines = "".join(f'{kind} = ["2 > 3", "3 > 2"]\n' for kind in parts.LINES)
    example = written(EXAMPLE)
    tangle = written(
        re.sub(r"(?s)hydraulic = .*", lines, TOW_HOOK).replace(
            '"3 > 2"]', '"3 > 2", "1a > 1b > 4 > hook"]', 1
        )
    )
    assert tangle.draw().svg  # format 1 has always been drawn, however badly
    with pytest.raises(InputError, match="no way through"):
        strict = dataclasses.replace(tangle._circuit, conditions=example.conditions)
        routes.routes(dataclasses.replace(tangle, _circuit=strict))
    monkeypatch.setattr(routes, "ROUTING_STEPS", 10)
    with pytest.raises(LimitError, match="joined parts lie near each other"):
        routes.routes(example)


def test_reading_the_names_of_symbols_loads_nothing_that_draws():
    code = (
        "import sys; from aerorel.lab2.schematic.symbols import symbol_names; symbol_names();"
        "assert not {'graphviz', 'pygraphviz', 'matplotlib'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)

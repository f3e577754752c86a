import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import enumeration as brute
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aerorel import Element, parse, plots, series
from aerorel.render import palette

SVG = "{http://www.w3.org/2000/svg}"


def points(text):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]


def extent(corners):
    xs, ys = zip(*corners, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def shapes(drawing):
    """The element boxes and the straight stretches of wire, as rendered."""
    root = ElementTree.fromstring(drawing.svg)
    boxes = [extent(points(p.get("points"))) for p in root.iter(SVG + "polygon")]
    wires = [points(p.get("d")) for p in root.iter(SVG + "path") if p.get("fill") == "none"]
    stretches = [extent(pair) for wire in wires for pair in pairwise(wire) if pair[0] != pair[1]]
    return [box for box in boxes if box[2] - box[0] > 20], stretches


def overlap(a, b):
    return all(a[i] + 0.1 < b[i + 2] and b[i] + 0.1 < a[i + 2] for i in (0, 1))


@settings(max_examples=80)
@given(st.lists(brute.trees, min_size=1, max_size=4), st.sampled_from([200, 640]))
def test_nothing_overlaps_and_every_box_is_wired(trees, width):
    text = " & ".join(map(brute.tree_text, trees))
    boxes, wires = shapes(parse(text).draw(width=width))
    assert len(boxes) == len(re.findall("[A-Z]", text))
    assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
    assert not any(overlap(box, wire) for box in boxes for wire in wires)
    assert all(x0 == x1 or y0 == y1 for x0, y0, x1, y1 in wires)
    for left, top, right, bottom in boxes:
        level = [wire for wire in wires if abs(wire[1] - (top + bottom) / 2) < 0.1]
        assert any(abs(wire[2] - left) < 0.1 for wire in level)
        assert any(abs(wire[0] - right) < 0.1 for wire in level)


def test_a_long_chain_wraps():
    boxes, _ = shapes(series(*(Element(f"part {i}") for i in range(40))).draw(width=500))
    assert max(box[2] for box in boxes) < 500


@pytest.mark.parametrize(
    "name", ["<b>x</b>", "a&amp;b", r"\N\l", 'q"', "a:b", "end\\", "Насос", "-->", r"\""]
)
def test_names_stay_text(name, capfd):
    root = ElementTree.fromstring(Element(name).draw().svg)
    assert [text.text for text in root.iter(SVG + "text")] == [name]
    assert capfd.readouterr().err == ""


def test_a_control_character_leaves_valid_xml():
    assert "a\ufffdb" in "".join(ElementTree.fromstring(Element("a\0b").draw().svg).itertext())


def test_failures_and_the_surviving_path_show():
    scheme = parse("A & (B | C)")
    assert palette.LIVE in scheme.draw(failed="B").svg
    assert palette.LIVE not in scheme.draw(failed="A").svg
    marked = scheme.draw(failed=["B", "C"], highlight="A").svg
    assert (marked.count(palette.FAILED.fill), marked.count(palette.MARKED.fill)) == (2, 1)


@pytest.mark.parametrize("page", ["#ffffff", "#111111"])
def test_wires_show_in_both_themes(page):
    def luminance(colour):
        channels = [(int(colour[i : i + 2], 16) / 255) ** 2.2 for i in (1, 3, 5)]
        return sum(c * w for c, w in zip(channels, (0.2126, 0.7152, 0.0722), strict=True)) + 0.05

    for line in (palette.WIRE, palette.LIVE):
        dark, light = sorted(map(luminance, (line, page)))
        assert light / dark > 3


def test_a_plot_owes_nothing_to_the_one_before():
    first = plots.reliability(Element("A", 0.1), 5, at=2).svg
    plots.lines(
        [1, 900], {"a": [5, 7], "b": 2}, xlabel="x", ylabel="y", levels={"top": 9}, ylim=(0, 10)
    )
    assert plots.reliability(Element("A", 0.1), 5, at=2).svg == first


@pytest.mark.filterwarnings("error")
def test_a_level_curve_on_a_log_axis():
    plot = plots.lines([1, 2], {"a": [1e4, 1e4 + 2e-12]}, xlabel="x", ylabel="y", log="y")
    assert "10\u202f000<" in plot.svg


@pytest.mark.parametrize("log", ["", "xy"])
def test_a_curve_passes_the_grid_lines_of_its_values(log):
    """The frame is matplotlib's and the curve is ours, so this compares the two."""
    ticks = [1, 10, 100, 1000] if log else [0, 2, 4, 6, 8, 10]
    svg = plots.lines(ticks, {"a": ticks}, xlabel="x", ylabel="y", log=log).svg
    grid = re.findall(r'd="M (\S+) (\S+) L (\S+) (\S+) "[^>]*#e3e7ec', svg)
    xs = [float(x0) for x0, _, x1, _ in grid if x0 == x1]
    ys = [float(y0) for _, y0, _, y1 in grid if y0 == y1]
    curve = points(re.search(f'<path d="([^"]*)" fill="none" stroke="{palette.BLUE}"', svg)[1])
    assert [x for x, _ in curve] == pytest.approx(xs, abs=0.06)
    assert [y for _, y in curve] == pytest.approx(ys, abs=0.06)

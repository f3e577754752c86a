"""A saved PNG or PDF is drawn apart from the SVG, so these tests compare it with the SVG."""

import re
import zlib

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from aerorel import Element, InputError, parse, plots
from aerorel.render import palette
from aerorel.textbook import charts

PICTURES = {
    "drawing": lambda: parse("К & (О1 | О2)").draw(),
    "lines": lambda: plots.lines([1, 2], {"Насос": [3, 4], "$_$": 1}, xlabel="$_$", ylabel="ч"),
    "bars": lambda: plots.bars({"Насос": 1, "$_$": 2}, xlabel="$_$"),
    "reliability": lambda: plots.reliability(Element("A", 0.1), 5),
    "chart": lambda: charts.voting([(2, 3)]),
}
each_picture = pytest.mark.parametrize("make", PICTURES.values(), ids=PICTURES)
PIXELS_A_POINT = 192 / 72


@each_picture
@pytest.mark.filterwarnings("error")  # such as a letter that the font lacks
@pytest.mark.parametrize(
    ("ending", "start"), [("svg", b"<svg"), ("PNG", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_the_ending_chooses_the_format(tmp_path, make, ending, start):
    path = tmp_path / "моя папка" / f"схема.{ending}"
    make().save(str(path))
    assert path.read_bytes().startswith(start)


@each_picture
@pytest.mark.parametrize("name", ["a.jpg", "png"])
def test_any_other_ending_is_refused(tmp_path, make, name):
    with pytest.raises(InputError, match=r"use a name ending in \.svg, \.png or \.pdf"):
        make().save(tmp_path / name)
    assert list(tmp_path.iterdir()) == []


@pytest.fixture
def plot():
    curves = {"line": [1e-6, 1e-5, np.nan, 1e-3, 1e-1], "dots": [1e-2, 1e-1, 1e-2, 1e-5, 1e-6]}
    x = [1, 10, 100, 1000, 10_000]
    return plots.lines(
        x, curves, xlabel="x", ylabel="y", log="xy", dotted=["dots"], levels={"top": 1}, at=3000
    )


def svg_points(plot, colour):
    """The points of each path of that colour."""
    paths = re.findall(f'<path d="([^"]*)" fill="none" stroke="{colour}"', plot.svg)
    return [np.array(re.findall(r"([\d.]+),([\d.]+)", path), dtype=float) for path in paths]


def painted(picture, colour, folder):
    """Which pixels of the saved PNG have that colour."""
    picture.save(folder / "picture.png")
    return np.abs(imread(folder / "picture.png")[..., :3] - to_rgb(colour)).max(axis=2) < 0.02


def at(pixels, point):
    column, row = (point * PIXELS_A_POINT).astype(int)
    return pixels[row - 1 : row + 2, column].any()  # a level line is moved onto whole pixels


def test_a_png_has_the_curves_where_the_svg_has_them(plot, tmp_path):
    (a, b, c, d), (marker,) = svg_points(plot, palette.BLUE)
    blue = painted(plot, palette.BLUE, tmp_path)
    assert at(blue, (a + b) / 2) and at(blue, 0.8 * c + 0.2 * d)
    assert not at(blue, (b + c) / 2)  # the gap
    assert at(blue, marker + np.array([2, 0]))  # the marker is wider than the curve

    (dots,) = svg_points(plot, palette.ORANGE)
    orange = painted(plot, palette.ORANGE, tmp_path)
    assert [at(orange, dot) for dot in dots[1:4]] == [True] * 3
    assert not at(orange, (dots[1] + dots[2]) / 2)

    ((start, end),) = svg_points(plot, palette.RED)
    red = painted(plot, palette.RED, tmp_path)
    assert 0.2 < np.mean([at(red, point) for point in np.linspace(start, end, 500)]) < 0.5


def test_a_pdf_has_the_curves_where_the_svg_has_them(plot, tmp_path):
    plot.save(tmp_path / "plot.pdf")
    pdf = (tmp_path / "plot.pdf").read_bytes()
    height = float(re.search(rb"/MediaBox \[ 0 0 \S+ (\S+)", pdf)[1])
    page = zlib.decompress(re.search(rb"stream\n(.*?)endstream", pdf, re.S)[1]).decode("latin-1")
    strokes = np.array(re.findall(r"(\S+) (\S+) m\s+(\S+) (\S+) l", page), dtype=float)
    (a, b, c, d), _ = svg_points(plot, palette.BLUE)

    def is_stroked(start, end):
        stroke = [start[0], height - start[1], end[0], height - end[1]]
        return np.isclose(strokes, stroke, atol=0.06).all(axis=1).any()

    assert is_stroked(a, b) and is_stroked(c, d)
    assert not is_stroked(b, c)
    assert is_stroked(*svg_points(plot, palette.RED)[0])


def test_saved_bars_keep_their_lengths_and_their_order(tmp_path):
    values = {"A": 1, "B": 3}
    plot = plots.bars(values, xlabel="x", highlight=["B"])
    values["B"] = 30  # the plot is already made
    a_rows, a_columns = painted(plot, palette.BLUE, tmp_path).nonzero()
    b_rows, b_columns = painted(plot, palette.ORANGE, tmp_path).nonzero()
    assert np.ptp(b_columns) / np.ptp(a_columns) == pytest.approx(3, rel=0.02)
    assert a_rows.max() < b_rows.min()


@pytest.mark.parametrize("name", ["drawing", "lines"])
def test_a_png_is_on_white(tmp_path, name):
    PICTURES[name]().save(tmp_path / "picture.png")
    assert (imread(tmp_path / "picture.png")[0, 0] == 1).all()


def test_saving_leaves_no_mark_on_later_plots(plot, tmp_path):
    plot.save(tmp_path / "plot.png")
    later = plots.lines([1, 7], {"a": [2, 9]}, xlabel="later", ylabel="y", log="xy")
    assert palette.ORANGE not in later.svg

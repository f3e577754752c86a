import re
from base64 import b64decode
from xml.etree import ElementTree

import pytest
from aerorel_widgets.panel import as_html
from matplotlib.image import imread

from aerorel import Element
from aerorel.render import palette
from aerorel.render.canvas import Canvas, text_size, wrapped

SVG = "{http://www.w3.org/2000/svg}"


def corners(shape):
    """Relative to its first point, since Graphviz moves the whole picture."""
    text = shape.get("points") or shape.get("d")
    found = [complex(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]
    return [point - found[0] for point in found]


@pytest.mark.parametrize(
    "name", ["<b>x</b>", "a&amp;b", r"\N\l", 'q"', "a:b", "end\\", "Насос", "-->", r"\""]
)
def test_names_stay_text(name, capfd):
    root = ElementTree.fromstring(Element(name).draw().svg)
    assert [text.text for text in root.iter(SVG + "text")] == [name]
    assert capfd.readouterr().err == ""


def test_a_control_character_leaves_valid_xml():
    assert "a\ufffdb" in "".join(ElementTree.fromstring(Element("a\0b").draw().svg).itertext())


def test_wrapping_keeps_every_letter_and_breaks_only_a_huge_word():
    assert wrapped("anti-skid\tvalve 2\nleft", 8) == ["anti-skid", "valve 2", "left"]
    assert wrapped("x" * 130, 8) == ["x" * 60, "x" * 60, "x" * 10]


def test_lines_of_text_go_downwards():
    canvas = Canvas()
    canvas.shape((0, 0), (50, 50), [("one", 10), ("two", 10), ("three", 10)])
    texts = ElementTree.fromstring(canvas.drawing("").svg).iter(SVG + "text")
    one, two, three = (float(text.get("y")) for text in texts)
    assert two - one >= 10 and three - two >= 10


def test_capitals_get_more_room_than_small_letters():
    wide, capitals, small, narrow = (
        text_size([(text, 10)])[0] for text in ("MW", "OD", "on", "il")
    )
    assert wide > capitals > small > narrow


def test_a_wire_runs_once_from_its_first_point_to_its_last():
    canvas = Canvas()
    canvas.wire([(5, 7), (35, 7), (35, 27)])
    (path,) = ElementTree.fromstring(canvas.drawing("").svg).iter(SVG + "path")
    assert corners(path) == [0, 0, 30, 30, 30, 30 + 20j, 30 + 20j]


def test_a_png_is_sharp_enough_to_print(tmp_path):
    drawing = Element("A").draw()
    drawing.save(tmp_path / "a.png")
    inches = float(re.search(r'width="(\d+)pt"', drawing.svg)[1]) / 72
    assert imread(tmp_path / "a.png").shape[1] / inches == pytest.approx(192, rel=0.03)


def test_an_outline_is_closed_and_filled_with_straight_and_curved_sides():
    canvas = Canvas()
    canvas.dot((20, 20))
    sides = [[(40, 60)], [(50, 60), (50, 30), (40, 20)], [(10, 20)]]
    canvas.outline((10, 20), sides, palette.MARKED)
    (path,) = ElementTree.fromstring(canvas.drawing("").svg).iter(SVG + "path")
    assert (path.get("fill"), path.get("stroke")) == (palette.MARKED.fill, palette.MARKED.line)
    assert corners(path)[:10] == [0, 0, 30 + 40j, 30 + 40j, 40 + 40j, 40 + 10j, 30, 30, 0, 0]
    assert corners(path)[-1] == pytest.approx(0.3 + 0.4j)  # just past the start, for a joint there


def test_a_page_gets_the_picture_and_its_description_as_text():
    canvas = Canvas()
    canvas.dot((0, 0))
    drawing = canvas.drawing('A "dot" <b>')
    image = ElementTree.fromstring(drawing.html + "</img>")
    assert b64decode(image.get("src").split(",")[1]).decode() == drawing.svg
    assert image.get("alt") == ElementTree.fromstring(as_html(drawing)).get("aria-label")
    assert image.get("alt") == repr(drawing) == 'A "dot" <b>'
    assert drawing._repr_svg_() == drawing.svg


@pytest.mark.parametrize("page", ["#ffffff", "#111111"])
def test_wires_show_in_both_themes(page):
    def luminance(colour):
        channels = [(int(colour[i : i + 2], 16) / 255) ** 2.2 for i in (1, 3, 5)]
        return sum(c * w for c, w in zip(channels, (0.2126, 0.7152, 0.0722), strict=True)) + 0.05

    for line in (palette.WIRE, palette.LIVE):
        dark, light = sorted(map(luminance, (line, page)))
        assert light / dark > 3

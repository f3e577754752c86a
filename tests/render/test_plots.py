"""A plot is read as a student reads it: curves against the ticks' labels, by the legend."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from aerorel import Element, InputError, parse, plots
from aerorel.ageing import weibull
from aerorel.estimation import Bench
from aerorel.render import palette
from aerorel.render.axes import frame
from aerorel.textbook import charts

SVG = "{http://www.w3.org/2000/svg}"
KEYBOARD = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", "\u202f")
GRID = "#e3e7ec"


def value(label):
    """The number in a tick's label: 0.5, 10⁻⁴ or 2·10⁶."""
    label = re.sub("^10(?=[⁻⁰¹²³⁴-⁹])", "1·10", label)
    return float(label.replace("·10", "e").translate(KEYBOARD))


def places(path):
    return np.array(re.findall(r"(-?[\d.]+)[, ](-?[\d.]+)", path), dtype=float).reshape(-1, 2)


def look(shape):
    """The colour of a curve or of its sample in the legend, and its dashes or "dots"."""
    style = dict(re.findall(r"([\w-]+): ([^;]+)", shape.get("style", ""))) | shape.attrib
    if shape.tag == SVG + "use" or style.get("stroke-linecap") == "round":
        return style["stroke"], "dots"
    dashes = re.findall(r"[\d.]+", style.get("stroke-dasharray", ""))
    return style["stroke"], tuple(map(float, dashes))


class Seen:
    def __init__(self, plot, log=""):
        root = ElementTree.fromstring(plot.svg)
        self.log, self.marks = log, list(root[-1])
        self.ticks, self.titles, self.legend = {"x": {}, "y": {}}, [], {}
        # matplotlib writes a tick's label after its grid line, and a name after its sample.
        line = sample = None
        for shape in root.iter():
            if GRID in shape.get("style", ""):
                line = places(shape.get("d"))
            elif shape.tag != SVG + "text":
                sample = shape if "stroke" in shape.get("style", "") else sample
            elif line is not None:
                axis, place = ("x", line[0, 0]) if line[0, 0] == line[1, 0] else ("y", line[0, 1])
                self.ticks[axis][value(shape.text)], line = place, None
            elif len(self.titles) < 2:
                self.titles.append(shape.text)
            else:
                self.legend[shape.text] = look(sample)
        area = root[-2][0]
        left, top, width, height = (float(area.get(k)) for k in ("x", "y", "width", "height"))
        self.xlim = self.read("x", np.array([left, left + width]))
        self.ylim = self.read("y", np.array([top + height, top]))

    def read(self, axis, at):
        values, ticks = list(self.ticks[axis]), list(self.ticks[axis].values())
        spaced = np.log10(values) if axis in self.log else values
        line = np.polynomial.Polynomial.fit(ticks, spaced, 1)
        assert line(np.array(ticks)) == pytest.approx(spaced, abs=1e-4 * np.ptp(spaced))
        return 10 ** line(at) if axis in self.log else line(at)

    def points(self, mark):
        at = places(mark.get("d"))
        return np.column_stack([self.read("x", at[:, 0]), self.read("y", at[:, 1])])

    def curve(self, name):
        """The rows (x, y) of the curve that the legend gives this name."""
        return self.points(next(mark for mark in self.marks if look(mark) == self.legend[name]))


def near(expected, within=0.01):
    return pytest.approx(np.array(expected, dtype=float), rel=0.01, abs=within)


def plot(x, curves, **options):
    return plots.lines(x, curves, xlabel="Hours", ylabel="Risk", **options)


@pytest.mark.parametrize("log", ["", "x", "y", "xy"])
@pytest.mark.parametrize("x", [[2, 3, 5, 7], [2, 3, 20, 70], [2, 30, 500, 70_000]])
def test_each_curve_lies_at_its_values(log, x):
    curves = {"rising": np.array(x) * 1e-7, "falling": np.array(x[::-1]) * 2e-7}
    seen = Seen(plot(x, curves, log=log), log)
    assert seen.titles == ["Hours", "Risk"]
    assert all(2 <= len(ticks) <= 8 for ticks in seen.ticks.values())
    for name, y in curves.items():
        assert seen.curve(name)[:, 0] == near(x, 0 if "x" in log else x[-1] / 1000)
        assert seen.curve(name)[:, 1] == near(y, 0 if "y" in log else max(y) / 500)
    assert seen.xlim == near([x[0], x[-1]], x[-1] / 1000)
    assert seen.ylim[0] < 2e-7 and x[-1] * 2e-7 < seen.ylim[1]


def test_the_legend_tells_every_curve_and_level_apart():
    curves = {"solid": 1, "dashed": 2, "dotted": 3}
    levels = {"low": -4, "high": 9}
    seen = Seen(plot([0, 5, 10], curves, dashed=["dashed"], dotted=["dotted"], levels=levels))
    assert list(seen.legend) == [*curves, *levels] and len(set(seen.legend.values())) == 5
    solid, dashed, dotted = (seen.legend[name][1] for name in curves)
    assert (solid, len(dashed), dotted) == ((), 2, "dots")
    for name, y in curves.items():
        assert seen.curve(name) == near([[0, y], [5, y], [10, y]])
    for name, y in levels.items():
        assert seen.curve(name) == near([[0, y], [10, y]])
    assert seen.ylim == near([-4.75, 9.75], 0.74)  # the levels are in view, with little to spare


@pytest.mark.parametrize("count", [2, 5, 9])
def test_the_legend_stays_on_the_page_and_above_the_curves(count):
    svg = plot([0, 1], {f"a curve of middling name {i}": i for i in range(count)}).svg
    names = np.array(re.findall(r'x="([\d.-]+)" y="([\d.-]+)"[^>]*>a curve', svg), dtype=float)
    top = float(re.search(r'<clipPath id="area\d+"><rect x="\S+ y="([\d.]+)', svg)[1])
    assert len(names) == count
    assert names[:, 0].max() < 446 - 120 and 7 < names[:, 1].min() <= names[:, 1].max() < top


def test_long_names_go_one_under_another_in_the_legend():
    svg = plot([0, 1], {"name " * 14: 1, "name": 2}).svg
    first, second = re.findall(r'x="([\d.]+)" y="[\d.]+"[^>]*>name', svg)
    assert first == second


def test_short_names_share_a_row_of_the_legend():
    first, second = re.findall(
        r'y="([\d.]+)"[^>]*>name', plot([0, 1], {"name 1": 1, "name 2": 2}).svg
    )
    assert first == second


def test_a_short_log_axis_has_ticks_between_the_powers_of_ten():
    assert list(Seen(plot([1, 50], {"a": [1, 2]}, log="x"), "x").ticks["x"]) == [
        1,
        2,
        5,
        10,
        20,
        50,
    ]


def test_a_marker_stands_out_from_its_line():
    curve, _rim, marker = Seen(plot([0, 4], {"a": [0, 8]}, at=1)).marks[1:]
    assert float(marker.get("stroke-width")) > 2 * float(curve.get("stroke-width"))


def test_the_ticks_of_tiny_bars_carry_their_own_power_of_ten():
    assert ">2·10⁻⁹<" in plots.bars({"Pump": 3.3e-9}, xlabel="Q").svg


def test_a_single_curve_needs_no_legend():
    assert Seen(plot([0, 1], {"a": [0, 1]})).legend == {}


def test_at_marks_each_line_and_no_dots():
    curves = {"a": [0, 8], "b": [6, 2], "dots": [1, 1]}
    seen = Seen(plot([0, 4], curves, dotted=["dots"], at=1, ylim=(-1, 10)))
    assert seen.ylim == near([-1, 10])
    assert seen.points(seen.marks[0]) == near([[1, -1], [1, 10]])
    markers = {look(mark): seen.points(mark) for mark in seen.marks[4:]}
    del markers["#ffffff", "dots"]  # the rim
    assert markers == {
        (seen.legend["a"][0], "dots"): near([[1, 2]]),
        (seen.legend["b"][0], "dots"): near([[1, 5]]),
    }


def test_one_end_of_the_axis_can_be_fixed_alone():
    assert Seen(plot([0, 1], {"a": [5, 9]}, ylim=(0, None))).ylim == near([0, 9.125])
    assert Seen(plot([0, 1], {"a": [5, 9]}, ylim=(None, 20))).ylim == near([4.875, 20])


@pytest.mark.parametrize(("missing", "log"), [(math.nan, ""), (math.inf, ""), (0, "y")])
def test_a_point_with_no_place_leaves_a_gap(missing, log):
    seen = Seen(plot([1, 2, 3, 4, 5], {"a": [1, 2, missing, 4, 5]}, log=log), log)
    assert [len(places(run)) for run in seen.marks[0].get("d").split("M")[1:]] == [2, 2]
    assert seen.points(seen.marks[0]) == near([[1, 1], [2, 2], [4, 4], [5, 5]])


def test_the_words_give_the_first_and_the_last_known_value():
    curves = {"a": [math.nan, 2, 3, 4, math.nan], "none": math.nan}
    assert repr(plot(range(5), curves)) == "Plot of Risk against Hours: a from 2 to 4"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("y", "log"),
    [([1e4, 1e4 + 2e-12], "y"), ([1, 1 + 1e-15], "y"), ([0, 0], ""), ([-3e-9] * 2, "")],
)
def test_a_level_curve_lies_in_the_middle(y, log):
    seen = Seen(plot([1, 2], {"a": y}, log=log), log)
    span = seen.ylim[1] - seen.ylim[0]
    assert seen.points(seen.marks[0])[:, 1] == pytest.approx(y, abs=span / 500)
    assert span > abs(y[0]) / 10 and np.mean(seen.ylim) == pytest.approx(y[0], abs=span / 10)


def test_a_tiny_change_is_not_flattened():
    assert Seen(plot([1, 2], {"a": [1e-12, 9e-12]})).ylim == near([1e-12, 9e-12], 1e-12)


def test_a_plot_owes_nothing_to_the_one_before():
    first = plot([1, 2], {"a": [3, 4], "b": 1}).svg
    plot([1, 900], {"c": [5, 7], "d": 2}, levels={"top": 9}, ylim=(0, 10))
    frame.cache_clear()
    assert plot([1, 2], {"a": [3, 4], "b": 1}).svg == first


def test_bars_reach_their_values_from_the_top_down():
    values = {"Pump": 30, "Valve": 12.345, "Pipe": 7}
    bars = plots.bars(values, xlabel="Share", highlight=["Valve"])
    root = ElementTree.fromstring(bars.svg)
    texts = [(t.text, float(t.get("x")), float(t.get("y"))) for t in root.iter(SVG + "text")]
    (zero, start, _), (tick, end, _) = texts[:2]
    shapes = [p for p in root.iter(SVG + "path") if p.get("clip-path")]
    assert [p.get("style")[-7:] for p in shapes] == [palette.BLUE, palette.ORANGE, palette.BLUE]
    corners = [places(shape.get("d")) for shape in shapes]
    lengths = [(bar[:, 0].max() - start) / (end - start) * value(tick) for bar in corners]
    assert zero == "0" and lengths == near(list(values.values()))
    assert corners[0][:, 1].max() < corners[1][:, 1].min() < corners[2][:, 1].min()
    beside = [[t for t, _, y in texts if bar[:, 1].min() < y < bar[:, 1].max()] for bar in corners]
    assert beside == [["Pump", "30"], ["Valve", "12.3"], ["Pipe", "7"]]
    assert repr(bars) == "Bars of Share: Pump 30; Valve 12.35; Pipe 7" and ">Share<" in bars.svg


def test_reliability_shows_the_method_only_while_it_has_a_meaning():
    seen = Seen(plots.reliability(parse("A | B", {"A": 0.1, "B": 0.1}), up_to=24, at=5))
    assert seen.titles == ["Flight time τ, h", "Reliability P"] and seen.xlim == near([0, 24], 0.02)
    tau, p = seen.curve("Exact").T
    assert p == near(1 - (1 - np.exp(-0.1 * tau)) ** 2, 0.002)
    tau, p = seen.curve("Method").T
    assert p == near(1 - (0.1 * tau) ** 2, 0.002) and 9.7 < tau[-1] < 10.1
    assert seen.legend["Method"][1] and not seen.legend["Exact"][1]  # only the method is dashed
    assert seen.points(seen.marks[0])[:, 0] == near([5, 5])


def test_reliability_turns_to_q_when_p_is_nearly_one():
    seen = Seen(plots.reliability(Element("A", 1e-4), up_to=9))
    assert seen.titles[1] == "Unreliability Q = 1 − P"
    assert seen.curve("Exact")[-1] == near([9, 9e-4], 0)
    assert Seen(plots.reliability(Element("A", 1e-4), up_to=11)).titles[1] == "Reliability P"


def test_reliability_under_a_law_has_no_method():
    scheme = Element("A", 0) & Element("B", law=weibull(1, mean=10))
    assert repr(plots.reliability(scheme, 10)).endswith("h: Exact from 1 to 0.3679")
    with pytest.raises(InputError, match="longest flight time"):
        plots.reliability(scheme, 0)


def test_a_bench_has_one_dot_in_the_middle_of_each_interval():
    seen = Seen(charts.bench(Bench(100, 50, [20, 8]), Element("A", 3e-3)))
    assert seen.curve("Estimate λ*") == near([[25, 4], [75, 2]])
    assert seen.curve("True rate λ")[-1] == near([100, 3])

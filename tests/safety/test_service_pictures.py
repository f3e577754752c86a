"""What the pictures of maintenance and airworthiness say, against what their models mean."""

import math
from dataclasses import replace

import numpy as np
import pytest
from safety.pictures import read

from aerorel import Element, at_least
from aerorel.render import palette, plots
from aerorel.safety.airworthiness import FailureCondition, in_state
from aerorel.safety.maintenance import LRU

UNIT = LRU(
    1 / 5000, alpha=0.01, beta=0.01, test_time=0.25, false_repair_time=24, true_repair_time=72
)
A, B, C, D = (Element(name, 1e-5) for name in "ABCD")
PAIR = FailureCondition("Loss", "hazardous", A | B)


@pytest.fixture
def plotted(monkeypatch):
    """The arguments with which a plot was last drawn."""
    last, draw = {}, plots.lines

    def lines(x, curves, **options):
        last.clear()
        last.update(options, x=np.asarray(x), curves=curves)
        return draw(x, curves, **options)

    monkeypatch.setattr(plots, "lines", lines)
    return last


def test_each_state_shows_its_own_mean_time_and_colour():
    shapes, _ = read(UNIT.cycle(2).draw())
    states = {s.texts[0]: (s.texts[1], s.fill) for s in shapes if len(s.texts) == 2}
    assert states == {  # the published example
        "Working": ("M₁ = 192.3 h", palette.PLAIN.fill),
        "Flying failed": ("M₂ = 0.03925 h", palette.FAILED.fill),
        "Under test": ("M₃ = 24.05 h", palette.TAG.fill),
        "False repair": ("M₄ = 23.08 h", palette.MARKED.fill),
        "True repair": ("M₅ = 2.77 h", palette.MARKED.fill),
    }


def test_each_arrow_leads_where_its_label_says():
    shapes, wires = read(UNIT.cycle(2).draw())
    states = [shape for shape in shapes if len(shape.texts) == 2]
    heads = [wire for wire in wires if wire.slants]

    arrows = set()
    for label in (shape for shape in shapes if len(shape.texts) == 1):
        (wire,) = (wire for wire in wires if not wire.slants and wire.passes(label.centre))
        before, tip = wire.points[-2:]
        (head,) = (head for head in heads if head.points[1] == tip)
        left, _, right = head.points
        assert left != right and math.dist(before, left) == pytest.approx(math.dist(before, right))
        assert math.dist(before, left) < math.dist(before, tip)
        (end,) = (state for state in states if state.holds(tip))
        feeders = [w for w in wires if not w.slants and wire.passes(w.points[-1])]
        starts = [s for s in states if any(s.holds(w.points[0]) for w in feeders)]
        arrows |= {(start.texts[0], label.texts[0], end.texts[0]) for start in starts}
    assert arrows == {
        ("Working", "fails", "Flying failed"),
        ("Working", "every τ", "Under test"),
        ("Flying failed", "every τ", "Under test"),
        ("Under test", "passed: 1 − α", "Working"),
        ("Under test", "rejected: α", "False repair"),
        ("Under test", "passed: β", "Flying failed"),
        ("Under test", "rejected: 1 − β", "True repair"),
        ("False repair", "as good as new: the next cycle starts", "Working"),
        ("True repair", "as good as new: the next cycle starts", "Working"),
    }


def test_the_plot_of_removals_shows_the_unit_between_its_bounds(plotted):
    replace(UNIT, beta=0).plot_removals(tau=2)
    alphas, curves = plotted["x"], plotted["curves"]
    # Each interval ends in a removal unless the unit both lasts and passes.
    assert curves["Between removals"] == pytest.approx(2 / (1 - (1 - alphas) * math.exp(-2 / 5000)))
    assert curves["τ/α"] * alphas == pytest.approx(2)
    assert plotted["levels"] == {"Mean life": pytest.approx(5000)}
    assert (plotted["at"], plotted["log"], plotted["dashed"]) == (0.01, "xy", ["τ/α"])
    assert (alphas[0], alphas[-1]) == (1e-6, 1) and 5000 < plotted["ylim"][1] < 50_000
    assert "α" in plotted["xlabel"] and "hours" in plotted["ylabel"]


def test_the_plot_of_removals_at_the_edges(plotted):
    replace(UNIT, alpha=1e-8).plot_removals(2)
    assert plotted["x"][0] == plotted["at"] == 1e-8
    replace(UNIT, alpha=0).plot_removals(2)
    assert (plotted["x"][0], plotted["at"]) == (1e-6, None)
    replace(UNIT, rate=0).plot_removals(2)
    assert not plotted["levels"] and plotted["ylim"][1] > 2e6
    replace(UNIT, rate=1e-9).plot_removals(2)
    assert plotted["ylim"][1] > plotted["levels"]["Mean life"]


def test_the_plot_of_utilisation_marks_its_highest_point(plotted):
    UNIT.plot_utilisation(2, 1000)
    taus, (curve,) = plotted["x"], plotted["curves"].values()
    assert (taus[0], taus[-1], plotted["log"]) == (2, 1000, "x")
    assert curve == pytest.approx(UNIT.cycle(taus).utilisation)
    assert plotted["at"] == pytest.approx(taus[curve.argmax()], rel=0.02)
    assert "τ" in plotted["xlabel"] and "utilisation" in plotted["ylabel"]


@pytest.mark.parametrize(("situation", "marked"), [("catastrophic", ["A"]), ("hazardous", [])])
def test_a_condition_shows_its_shares_intervals_and_barred_failures(situation, marked):
    scheme = in_state(A, 0.12345) & (in_state(B, 0.5) | C | D)
    condition = FailureCondition("Loss", situation, scheme, replaced_every={"B": 500, "C": 20})
    shapes, _ = read(condition.draw())
    assert {s.texts[0]: " ".join(s.texts[1:]) for s in shapes if s.texts} == {
        "A": "ω=0.123",
        "B": "new every 500 h, ω=0.5",
        "C": "new every 20 h",
        "D": "",
    }
    assert [shape.texts[0] for shape in shapes if shape.fill == palette.MARKED.fill] == marked


def test_a_condition_shows_how_many_units_must_work():
    shapes, _ = read(replace(PAIR, scheme=at_least(3, [A, B, C, D])).draw())
    assert ["3 of 4"] in [shape.texts for shape in shapes]


@pytest.mark.parametrize(
    ("situation", "given", "line"),
    [
        ("catastrophic", None, 1e-9),
        ("hazardous", None, 1e-7),
        ("major", None, 1e-5),
        ("minor", None, 1e-3),
        ("minor", 3e-6, 3e-6),
    ],
)
def test_the_limit_line_stands_at_the_limit_and_both_are_in_view(plotted, situation, given, line):
    replace(PAIR, situation=situation).plot(60_000, 2, limit=given)
    assert plotted["levels"] == {f"Limit for {situation}": line}
    highest, (bottom, top) = max(plotted["curves"]["Risk"]), plotted["ylim"]
    assert top is None and bottom < min(highest, line) / 10
    # On an even scale, the lower of two that are far apart would lie along the axis.
    if max(highest / line, line / highest) > 50:
        assert plotted["log"] == "y" and bottom > 0
    else:
        assert (plotted["log"], bottom) == ("", 0)


@pytest.mark.parametrize("every", [{}, {"A": 900, "B": 900}, {"A": 900}, {"A": 7}])
def test_the_curve_is_the_risk_and_loses_no_peak(plotted, every):
    condition = replace(PAIR, replaced_every=every)
    condition.plot(6000, 2)
    ages, risks = plotted["x"], plotted["curves"]["Risk"]
    assert (ages[0], ages[-1]) == (0, 5998) and np.all(np.diff(ages) > 0)
    assert risks == pytest.approx(condition.risk(ages, 2), rel=1e-9, abs=0)
    assert risks.max() == pytest.approx(condition.worst(6000, 2).risk, rel=1e-9, abs=0)
    assert plotted["xlabel"] == "Age of the aircraft at take-off, flight hours"
    assert plotted["ylabel"] == "Risk per flight hour"


def test_every_tooth_is_drawn_from_its_foot_to_its_tip(plotted):
    PAIR.replacing("A", every=900).plot(6000, 2)
    assert {age - before for age in range(900, 6000, 900) for before in (0, 2)} <= set(
        plotted["x"].round()
    )


def test_only_the_first_of_very_many_like_teeth_are_drawn(plotted):
    PAIR.replacing(every=10).plot(60_000, 2)
    assert plotted["x"][-1] == 298 and "and so on to 60\u202f000" in plotted["xlabel"]


def test_a_risk_of_zero_is_drawn_on_an_even_scale(plotted):
    replace(PAIR, demand=0).plot(6000, 2)
    assert plotted["log"] == "" and not plotted["curves"]["Risk"].any()


@pytest.mark.parametrize(("kind", "mark"), [("png", b"PNG"), ("pdf", b"%PDF"), ("svg", b"<svg")])
def test_the_plots_can_be_saved(tmp_path, kind, mark):
    for plot in UNIT.plot_removals(2), UNIT.plot_utilisation(2, 100), PAIR.plot(6000, 2):
        plot.save(tmp_path / f"plot.{kind}")
        assert mark in (tmp_path / f"plot.{kind}").read_bytes()[:400]

import math

from aerorel_widgets import DispatchBoard, FailureOrder, RealRedundancy, TreeBoard
from panels import shown, sweep

from aerorel import Element
from aerorel.safety import And, BasicEvent, Or, PriorityAnd

A, B, C = (BasicEvent(name, rate=1e-4) for name in "ABC")
TREE = Or(And(A, B), C)
VOR = Element("VOR", 180e-6)


def dispatch_board():
    return DispatchBoard({"Loss": (And(A, B, C), "major")}, 5, alike=["A", "B"])


def test_every_control_at_its_ends():
    sweep(lambda: FailureOrder(1e-5, 1e-4, 500))
    sweep(lambda: RealRedundancy(VOR, 5))
    sweep(dispatch_board)


def test_failures_climb_the_tree():
    panel = TreeBoard(TREE, 1000, failed="A")
    assert f"has not occurred. A flight that starts so has Q = {1 - math.exp(-0.2):.3f}" in shown(
        panel
    )
    panel.press("B")
    assert "With A and B failed, the top event occurs" in shown(panel)


def test_events_occur_in_the_order_of_pressing():
    panel = TreeBoard(PriorityAnd(A, B), 2, failed="B")
    panel.press("A")
    assert "With B and A failed in that order, the top event is avoided" in shown(panel)
    panel.press("B")
    panel.press("B")
    assert "the top event occurs" in shown(panel)


def test_the_share_of_one_order_runs_from_a_half_to_that_of_its_rate():
    panel = FailureOrder(1e-4, 3e-4, 1)
    assert "first in 50% of cases" in shown(panel) and "Monitor first 1.5·10⁻⁸" in shown(panel)
    panel.controls["tau"].value = 1e6
    assert "first in 25% of cases" in shown(panel)


def test_real_redundancy_at_both_ends():
    panel = RealRedundancy(VOR, 5)
    assert "Ideal 8.093·10⁻⁷ ×1 Missed failures 9.989·10⁻⁷" in shown(panel)
    assert "Both 1.806·10⁻⁴ ×223" in shown(panel)
    panel.controls["x"].value = 1  # as one unit
    assert "Both 8.996·10⁻⁴" in shown(panel) and "accounts for 100%" in shown(panel)
    panel.controls["x"].value, panel.controls["beta"].value = 1e-6, 1
    assert "Q = 1," in shown(panel)


def test_the_common_cause_decides_the_dispatch():
    panel = dispatch_board()
    assert "May be inoperative: A or B." in shown(panel)
    panel.controls["x"].value = panel.controls["beta"].value = 0
    assert "May be inoperative: A, B or C." in shown(panel) and "C 5·10⁻⁸ ✓ go" in shown(panel)
    panel.controls["x"].value = 1
    assert "C 1·10⁻⁴ ✗ NO-GO" in shown(panel)
    panel.controls["x"].value, panel.controls["beta"].value = 0, 1
    assert "even with everything working" in shown(panel)

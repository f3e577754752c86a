import math

import pytest
from aerorel_widgets import SchemeExplorer
from panels import shown, sweep

from aerorel import lab1, parse


def test_every_control_at_its_ends():
    sweep(lambda: SchemeExplorer("1 & (2 | 3)"))


def test_picking_a_variant_brings_its_flight_time_and_figures():
    panel = SchemeExplorer(7)
    assert "Reliability P 0.6256 0.6888" in shown(panel) and "Weakest link: 4" in shown(panel)
    panel.controls["rate 1"].value = 1
    panel.controls["variant"].value = 18
    assert "T, h 9.259 14.98" in shown(panel)


def test_sliders_move_the_figures():
    panel = SchemeExplorer(parse("A", {"A": 1e-3}), tau=2)
    panel.controls["rate A"].value, panel.controls["tau"].value = 0.1, 5
    assert f"Reliability P 0.5 {math.exp(-0.5):.4f}" in shown(panel)


def test_failing_an_element_and_adding_redundancy():
    panel = SchemeExplorer(7)
    panel.press("1")
    assert "With 1 failed, the system survives" in shown(panel)
    panel.press("4")
    assert "With 1 and 4 failed, the system fails" in shown(panel)
    panel.controls["redundancy 4"].label = "2 in parallel"
    panel.press("4b")
    assert "With 1 and 4b failed, the system survives" in shown(panel)
    assert "per hour 0.127 " in shown(panel)


def test_a_typing_mistake_shows_in_the_panel_and_passes():
    panel = SchemeExplorer(7)
    panel.controls["scheme"].value = "1 & (<b>"
    assert "Expected an element" in shown(panel) and "<b>" not in panel.view.value
    panel.controls["scheme"].value = "1 & насос"
    assert "per hour 0.09 " in shown(panel) and panel.controls["variant"].label == "my own"


def test_a_second_press_mends():
    panel = SchemeExplorer(7)
    whole = panel.view.value
    panel.press("4")
    assert 'aria-label="4" aria-pressed="true"' in panel.view.value
    panel.press("4")
    assert panel.view.value == whole


@pytest.mark.parametrize("tau", [0.001, 0.25, 3, 700])
def test_it_starts_at_exactly_the_time_given(tau):
    assert SchemeExplorer(7, tau)["tau"] == tau


def test_a_locked_lab_gives_nothing_of_its_variant():
    panel, other = (SchemeExplorer(lab1.Lab("s1", variant)) for variant in (7, 18))
    assert panel._repr_mimebundle_()["text/html"] == other._repr_mimebundle_()["text/html"]
    assert "practice scheme" in shown(panel)
    assert "variant" not in panel.controls and panel.controls["scheme"].disabled
    rates = [control for name, control in panel.controls.items() if name.startswith("rate")]
    assert max(rate.options[-1][1] for rate in rates) < min(lab1.variants.rates().values())
    panel.button.click()
    assert "stays closed" in shown(panel) and "practice scheme" in shown(panel)


def test_an_unlocked_lab_gives_its_own_scheme_and_time(monkeypatch):
    lab = lab1.Lab("s1", 7)
    early = SchemeExplorer(lab)
    monkeypatch.setattr(lab1.Lab, "unlocked", True)
    early.button.click()
    for panel in early, SchemeExplorer(lab):
        assert "Reliability P 0.6256 0.6888" in shown(panel) and "practice" not in shown(panel)
        panel.controls["scheme"].value = "1 & 2"
        assert "per hour 0.09 " in shown(panel)

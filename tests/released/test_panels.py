"""Every released panel opens with its documented arguments."""

import aerorel_widgets
import pytest
from released.frozen import FIXTURES

from aerorel import Element, lab2
from aerorel.safety import And, BasicEvent
from aerorel.safety.airworthiness import FailureCondition
from aerorel.safety.maintenance import LRU
from aerorel.textbook import Airline

A, B = Element("A", rate=1e-4), Element("B", rate=1e-4)
TREE = And(BasicEvent("A", rate=1e-4), BasicEvent("B", rate=1e-4))
ARGUMENTS = {
    "AirlineCosts": {"airline": Airline(mtbf=100, finding=1, fixing=2)},
    "BenchTrial": {"unit": A, "hours": 5000},
    "DesignBench": {"lab": lab2.example()},
    "DispatchBoard": {
        "conditions": {"Lost": (TREE, "major")},
        "tau": 2,
        "alike": ["A", "B"],
        "beta": 0.1,
        "x": 0.2,
    },
    "FailureBoard": {"schemes": {"Pair": A | B}, "failed": ["A"]},
    "FailureOrder": {"monitor": 1e-4, "unit": 1e-3, "tau": 2},
    "FailureTable": {"lab": lab2.example()},
    "HandIn": {},
    "ManyParts": {},
    "MethodError": {},
    "RealRedundancy": {"unit": A, "tau": 2, "beta": 0.1, "x": 0.2},
    "RedundancyChoice": {"chain": A & B, "tau": 2},
    "RemovalExplorer": {"unit": LRU(rate=1e-3, alpha=0.01, beta=0.01), "tau": 2},
    "ReplacementExplorer": {
        "condition": FailureCondition("Lost", "major", A | B),
        "life": 60_000,
        "tau": 2,
    },
    "SchemeExplorer": {"scheme": A | B, "tau": 2},
    "SharedCause": {"rate": 1e-4, "tau": 2, "share": 0.01},
    "TreeBoard": {"tree": TREE, "tau": 2, "failed": ["A"]},
    "ValveBank": {"rate": 3e-6, "tau": 2},
    "VotingGroup": {},
    "WearOut": {"mean_life": 10_000, "tau": 2},
}
LINES = (FIXTURES / "signatures.txt").read_text(encoding="utf-8").splitlines()
PANELS = [line.split(":")[1].split("(")[0] for line in LINES if line.startswith("aerorel_widgets")]


@pytest.mark.parametrize("name", PANELS)
def test_a_panel_opens_as_a_widget_with_no_complaint(name):
    panel = getattr(aerorel_widgets, name)(**ARGUMENTS[name])
    shown = str(panel._repr_mimebundle_())  # what Jupyter asks for
    assert "application/vnd.jupyter.widget-view+json" in shown
    assert 'role="alert"' not in shown

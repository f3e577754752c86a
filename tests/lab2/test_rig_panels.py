"""The rig's panels, driven by the messages that their buttons send."""

import html
import json
import re

import pytest
from aerorel_widgets import ConditionClasses, RigBench, RigTable
from lab2.small import REFERENCES, course_with
from lab2.test_rig_files import HOOK

from aerorel import InputError, lab2


def text(markup):
    markup = re.sub(r"<svg.*?</svg>", " ", markup, flags=re.S)
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def messages(markup):
    return [json.loads(html.unescape(found)) for found in re.findall('data-send="([^"]*)"', markup)]


@pytest.fixture
def lab(tmp_path):
    return lab2.RigLab("s1", 16, settings=course_with(tmp_path, HOOK))


@pytest.fixture
def classed(lab):
    lab.classify({"A": "mission loss", "B": "accident"})
    return lab


def test_each_panel_waits_for_the_step_before_it(lab):
    classes, table, bench = ConditionClasses(lab), RigTable(lab), RigBench(lab)
    assert (table.sheet, bench.sheet) == ("", "") and "in step 1" in table.side
    classes.handle("choose", letter="A", value="accident")
    classes.handle("compare")
    assert "Choose a class for B" in classes.side
    classes.handle("choose", letter="B", value="accident")
    classes.handle("compare")
    table.handle("look")
    bench.handle("look")
    assert "<svg" in table.sheet and "in step 2" in bench.side
    with pytest.raises(InputError, match="RigTable\\(lab\\)"):
        RigTable(lab2.example())


def test_a_failure_runs_only_once_its_row_is_filled_in(classed):
    panel = RigTable(classed)
    plain = panel.sheet
    panel.handle("fail", mode="2.open")
    assert panel.sheet == plain and "Predict first" in panel.story
    panel.handle("name", row="2.open", value="Hook opens")
    panel.handle("run", row="2.open")
    assert panel.sheet == plain and "Outcome" not in panel.story
    panel.handle("predict", row="2.open", condition="B")
    assert panel.sheet != plain and "Your row says B" in text(panel.story)
    panel.handle("predict", row="2.open", condition="A")
    assert "Your row agrees" in panel.story and classed.rows["2.open"] == ("hook opens", "A", "B")


def test_a_second_click_makes_a_pair_and_a_third_starts_anew(classed):
    classed.fill("1", "", "none")
    panel, seen = RigTable(classed), []
    panel.handle("run", row="1a.leak")
    for mode in ("1a.stop", "1a.leak", "1b.stop", "1b.leak", "1a.stop"):
        panel.handle("fail", mode=mode)
        seen.append(" ".join(panel.trial.failed))
    assert seen == ["1a.stop", "1a.leak", "1a.leak 1b.stop", "1b.leak", "1b.leak 1a.stop"]
    assert "Outcome: accident" in panel.story
    panel.handle("mend", mode="1b.leak")
    assert panel.trial.failed == ("1a.stop",)


def test_the_bench_redraws_the_hardware_and_keeps_the_failure_on_it(lab):
    lab.load({**lab2.reference.model_answers(lab, REFERENCES), "design": None})
    panel = RigBench(lab)
    panel.handle("fail", mode="2.open")
    assert 'data-part="v"' not in panel.sheet and panel.trial.outcome == "mission loss"
    panel.handle("toggle", key="second-valve", value="on")
    assert 'data-part="v"' in panel.sheet and "v" in panel.menus and panel.trial.outcome == "none"
    assert lab.design == ("second-valve",) and "▼" in panel.side and "+1.1 kg" in panel.side
    panel.handle("fail", mode="v.open")
    panel.handle("reset")
    assert (lab.design, panel.trial.failed) == ((), ("2.open",))


def test_the_bench_says_when_no_design_can_meet_the_targets(tmp_path):
    course = course_with(tmp_path, HOOK, settings="[lab2]\ntargets.other = 1e9")
    lab = lab2.RigLab("s1", 16, settings=course)
    lab.fill(list(lab.system.parts), "", "none")
    assert "No design meets these targets" in RigBench(lab).story


def test_text_from_a_file_or_a_student_stays_text(tmp_path):
    markup = "<img src=x onerror=1>"
    changed = re.sub(r'(name|note|reason|hook) = "', rf'\1 = "{markup}', HOOK)
    lab = lab2.RigLab("s1", 16, settings=course_with(tmp_path, changed))
    panels = [ConditionClasses(lab)]
    lab.load(lab2.reference.model_answers(lab, REFERENCES))
    lab.fill("1a.stop", markup, "none")
    panels += [RigTable(lab), RigBench(lab)]
    for panel in panels[1:]:
        panel.handle("fail", mode="3.jam")
    shown = [p.sheet + p.legend + p.story + p.side + "".join(p.menus.values()) for p in panels]
    shown += [lab.work.still(name) for name in ("classes", "table", "design")]
    assert not any("<img" in each for each in shown)


@pytest.mark.parametrize("number", [2, 8, 15])
def test_every_control_works(number):
    lab = lab2.RigLab("s1", number)
    lab.load(lab2.reference.model_answers(lab, REFERENCES))
    for panel in (RigBench(lab), RigTable(lab)):
        for message in messages("".join(panel.menus.values()) + panel.side)[::3]:
            value = {"value": "an effect"} if message["action"] == "name" else {}
            panel.handle(**message, **value)
            assert panel.message == "", message

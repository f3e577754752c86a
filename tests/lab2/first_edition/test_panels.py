"""The two panels, and the keeping of the work done in them."""

import json
import shutil

import pytest
from aerorel_widgets import DesignBench, FailureTable
from lab2.small import course_with, solved
from panels import shown, sweep

from aerorel import InputError, lab2, number
from aerorel.answers import records
from aerorel.lab2.saved_work import FOLDER

ROW = {"3a.leak": ("both lost", "accident")}


def bench(system=6):
    lab, answers = solved(system)
    lab.load(answers | {"design": None})
    return DesignBench(lab)


def choose(panel, **values):
    for name, value in values.items():
        panel.controls[name].value = value


def test_a_row_is_set_and_the_next_one_offered():
    panel = FailureTable(lab := lab2.Lab("s1", 9))
    assert panel["rows"] == ("1a.fade",)
    choose(panel, effect="Left lost")
    panel.set_button.click()
    assert "Choose the outcome" in shown(panel) and not lab.rows
    choose(panel, outcome="mission loss")
    panel.set_button.click()
    assert lab.rows == {"1a.fade": ("left lost", "mission loss")}
    assert panel["rows"] == ("1a.jam",) and "1 of 40 rows" in shown(panel)
    choose(panel, effect="left lost")
    assert panel["outcome"] == "mission loss"


def test_a_group_is_set_and_cleared_at_once():
    panel = FailureTable(lab := lab2.Lab("s1", 9))
    plain = panel.view.value
    choose(panel, channel="left brake", mode="leak", effect="no effect")
    assert panel.set_button.description == "Set 5 rows" and panel.view.value != plain
    panel.set_button.click()
    assert list(lab.rows) == ["1a.leak", "3a.leak", "5a.leak", "7a.leak", "p1.leak"]
    choose(panel, mode="", empty=True)
    assert len(panel["rows"]) == 5 and not lab.rows.keys() & set(panel["rows"])
    choose(panel, empty=False, rows=["3a.leak", "5a.leak"])
    assert panel["effect"] == "no effect"
    panel.clear_button.click()
    assert len(lab.rows) == 3


def test_every_control_of_the_bench_acts():
    example = lab2.example()
    example.fill("leak shut jam flat", "lost", "mission loss")
    example.fill("open", "out", "accident")
    example.load({"outcomes": "accident, mission", "scheme_1": "out", "scheme_2": "lost"})

    def fresh():
        example.redesign({})
        return DesignBench(example)

    sweep(fresh)


def test_helping_one_scheme_hurts_the_other():
    panel = bench()
    rate = (2 + 0.5) / 3 * 1e-6  # the spool and its solenoid valve, stuck open
    assert f"Accident: T = {number(1 / rate)} h" in shown(panel)
    choose(panel, **{"part 7": (1, 2), "part 11": (1, 2)})
    accident, mission = shown(panel).split("Mission loss:")
    assert "▲" in accident and "▼" in mission
    assert "Short: T misses the target for mission loss. Units added: 2." in accident
    choose(panel, **{"channel selector": 2})
    assert "Over-built" in shown(panel)
    choose(panel, **{"channel compressor line": 0})
    assert "Right-sized" in shown(panel) and panel.controls["part 8"].disabled
    assert panel.lab.progress().complete
    assert DesignBench(panel.lab)["part 7"] == (1, 2)
    panel.reset_button.click()
    assert repr(panel.lab.design) == "as drawn" and "Units added: 0" in shown(panel)


def test_the_bench_says_whether_a_better_design_exists_or_none(tmp_path):
    panel = bench(9)
    choose(panel, **{"channel left brake": 2})
    assert "Right-sized" in shown(panel) and "Another" not in shown(panel)
    panel = bench(10)
    choose(panel, **{"channel compressor line": 0, "channel emergency brake": 0, "part 3b": (0, 1)})
    choose(panel, **{"channel normal brake": 2})
    assert "Units added: −2. Another design does it with −5." in shown(panel)

    _, answers = solved(9)
    strict = course_with(tmp_path, settings="[lab2]\ntargets.landing-gear = 1e30")
    lab = lab2.Lab("s1", 9, settings=strict)
    lab.load(answers)
    assert "No design meets both targets" in shown(DesignBench(lab))


def test_the_bench_says_what_to_do_first():
    panel = DesignBench(lab2.Lab("s1", 6))
    assert "Choose the two outcomes first" in shown(panel)
    with pytest.raises(InputError, match=r"DesignBench\(lab\)"):
        DesignBench(6)


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    """As in a kernel of tmp_path/lab2.ipynb. Gives a function that saves a record in it."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JPY_SESSION_NAME", "labs/lab2.ipynb")
    monkeypatch.setattr(records, "in_notebook", lambda: True)
    monkeypatch.setattr("aerorel.answers.cells.watch", lambda: None)  # there is no shell to watch

    def save(time, answer=ROW, name="lab2.ipynb", student="s1"):
        record = {"format": 1, "lab": "lab2", "student": student, "system": 9, "question": "table"}
        output = {
            "data": {records.MIME: record | {"answer": answer}},
            "metadata": {records.MIME: {"time": f"{time}-01-01T00:00:00+00:00"}},
        }
        content = json.dumps({"cells": [{}, {"outputs": [{"data": 1}, output]}]})
        (tmp_path / name).write_text(content, encoding="utf-8")

    return save


def test_outside_a_notebook_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lab2.Lab("s1", 9).fill("3a.leak", *ROW["3a.leak"])
    assert not list(tmp_path.iterdir()) and not lab2.Lab("s1", 9).rows


def test_work_is_kept_by_student_and_system(notebook, tmp_path):
    lab = lab2.Lab("../s1", 9)
    lab.fill("3a.leak", *ROW["3a.leak"])
    lab.redesign({"series": {"4a": 2}})
    again = lab2.Lab("../s1", 9, tau=2)
    assert again.rows == ROW and again.design.series == {"4a": 2}
    assert not lab2.Lab("s1", 9).rows and not lab2.Lab("../s1", 1).rows
    assert {path.parent for path in tmp_path.rglob("*.json")} == {tmp_path / FOLDER}
    lab.clear("3a")  # from a panel that was opened before the first cell ran again
    assert not again.rows and not lab2.Lab("../s1", 9).rows


def test_the_newer_of_the_notebook_and_the_file_counts(notebook, tmp_path):
    notebook(2020)
    lab2.Lab("s1", 9).fill("3a.leak", "later", "none")
    assert lab2.Lab("s1", 9).rows["3a.leak"].effect == "later"
    notebook(2900)  # from a machine whose clock is ahead
    lab = lab2.Lab("s1", 9)
    assert lab.rows == ROW
    lab.fill("3a.leak", "latest", "none")
    assert lab2.Lab("s1", 9).rows["3a.leak"].effect == "latest"


def test_a_run_under_the_wrong_id_loses_nothing(notebook):
    notebook(2020)
    assert not lab2.Lab("s2", 9).rows
    notebook(2021, answer=None, student="s2")
    assert lab2.Lab("s1", 9).rows == ROW


def test_a_renamed_notebook_is_found_and_a_neighbour_is_not_read(notebook, tmp_path):
    notebook(2020, name="mine.ipynb")
    (tmp_path / "broken.ipynb").write_text("{", encoding="utf-8")
    assert lab2.Lab("s1", 9).rows == ROW
    shutil.rmtree(tmp_path / FOLDER)
    notebook(2019, answer=None)
    assert not lab2.Lab("s1", 9).rows


def test_work_with_no_id_is_taken_over_on_request(notebook):
    nameless = lab2.Lab("", 9)
    assert "Enter your student id" in shown(FailureTable(nameless))
    nameless.fill("3a.leak", *ROW["3a.leak"])
    lab = lab2.Lab("s1", 9)
    assert not lab.rows and "take_over" in repr(lab)
    lab.take_over("")
    lab.fill("3b.leak", *ROW["3a.leak"])
    lab.take_over("")
    assert len(lab2.Lab("s1", 9).rows) == 2


def test_damaged_work_does_not_stop_the_lab(notebook, tmp_path):
    notebook(2020, answer=ROW | {"99.gone": ["x", "none"], "3b.leak": 7})
    assert lab2.Lab("s1", 9).rows == ROW
    next((tmp_path / FOLDER).iterdir()).write_text("[1,", encoding="utf-8")
    assert lab2.Lab("s1", 9).rows == ROW


def test_a_folder_that_cannot_be_written_is_reported(notebook, tmp_path):
    (tmp_path / FOLDER).touch()
    panel = FailureTable(lab := lab2.Lab("s1", 9))
    choose(panel, effect="no effect")
    panel.set_button.click()
    assert len(lab.rows) == 1 and "Cannot write" in shown(panel)

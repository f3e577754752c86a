"""What the student's own check says, and a notebook whose task was never entered."""

import os
import time

import nbformat
import pytest
from submissions import hand_in, lab1_notebook, lab2_notebook, recorded
from support import ROOT, run, table

from aerorel import lab1, lab2
from aerorel.classroom.grading.hand_in import check
from aerorel.classroom.notebooks import executed

ERROR = {"output_type": "error", "ename": "NameError", "evalue": "name 'yes' is not defined"}
HINT = {"output_type": "display_data", "data": {"text/plain": ["Hint: Put `yes` in quotes."]}}


def test_the_cause_comes_first(tmp_path):
    notebook = lab2_notebook("s1", 7)
    recorded(notebook)["meets_1"][0].update(outputs=[ERROR, HINT], execution_count=9)
    notebook["cells"].insert(0, {"cell_type": "code", "source": "harmless", "outputs": [ERROR]})
    complete, lines = check(hand_in(tmp_path, "a.ipynb", notebook))
    assert not complete and lines[0] == (
        "Cell [9], for Scheme 1 against its target, stopped with NameError. Put yes in quotes."
    )


def test_a_scratch_cell_that_costs_nothing_is_only_mentioned(tmp_path):
    notebook = lab2_notebook("s1", 7)
    notebook["cells"].append({"cell_type": "code", "source": "yes", "outputs": [ERROR]})
    complete, (heading, remark) = check(hand_in(tmp_path, "a.ipynb", notebook))
    assert complete and "is complete" in heading and "begins “yes”" in remark


@pytest.mark.parametrize(
    ("saved_at", "answered", "behind"),
    [(-10, "2001-01-01", True), (10, "2001-01-01", False), (-10, "9999-01-01", False)],
)
def test_save_first(tmp_path, saved_at, answered, behind):
    path, now = hand_in(tmp_path, "a.ipynb", lab2_notebook("s1", 7, time=answered)), time.time()
    os.utime(path, (now + saved_at, now + saved_at))
    complete, lines = check(path, changed=now)
    assert (complete, lines[0].startswith("Save first")) == (not behind, behind)


def test_a_held_verdict_is_not_given_away(tmp_path):
    def reports():
        notebooks = (lab1_notebook("s1", 7, q2=letter) for letter in "abc")
        return {str(check(hand_in(tmp_path, "a.ipynb", notebook))) for notebook in notebooks}

    assert len(reports()) == 2
    hand_in(tmp_path, "course.toml", b"hold_verdicts = true")
    assert len(reports()) == 1


@pytest.mark.parametrize(
    ("key", "words"), [("system", "system"), ("tau", "flight time"), ("supplier", "supplier")]
)
def test_no_part_of_the_task_is_forgotten_unnoticed(key, words):
    lab = lab2.RigLab("s1", **{"system": 6, "tau": 2, "supplier": 3, key: ...})
    told = repr(lab.answer("conclusion", "Mine."))
    assert (lab.system.number, lab.paper.identity) == (0, None)
    assert f"enter your {words}." in repr(lab) and f"enter your {words}." in told
    assert "for your instructor" not in told


def test_nor_is_the_variant():
    told = repr(lab1.Lab("s1", ..., edition=2).answer("q1", "Mine."))
    assert "Nothing is recorded" in told and "for your instructor" not in told


@pytest.mark.parametrize(
    ("name", "empty"), [("lab1", "variant"), ("lab2", "system, tau or supplier")]
)
def test_an_untouched_lab_runs_with_no_error_and_grading_says_why_it_is_empty(
    tmp_path, name, empty
):
    notebook = executed(ROOT / f"labs/{name}.ipynb")  # which lets no tag excuse an error
    path = hand_in(tmp_path, "s1.ipynb", nbformat.writes(notebook).encode())
    run("grade", path, "-o", tmp_path / "grades.csv")
    (row,) = table(tmp_path / "grades.csv")
    assert (row["status"], row["score"]) == ("no task; no id", "")
    assert f"with no {empty}." in row["notes"] and f"with no {empty}." in check(path)[1][0]

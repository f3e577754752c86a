"""A student's workspace from the release, with Lab 2 half done."""

import json
import shutil

import nbformat
import pytest
from nbclient import NotebookClient
from released.frozen import unpack
from support import ROOT, run

MIME = "application/vnd.aerorel.answer+json"


@pytest.fixture
def workspace(tmp_path):
    return unpack("workspace.zip", tmp_path / "workspace")


def test_start_updates_untouched_files_and_keeps_the_edited_one(workspace, tmp_path):
    # The welcome notebook was opened and saved, which rewrote its bytes but is no edit.
    untouched = ["course.toml", "course/00-welcome.ipynb", "labs/lab1.ipynb"]
    later = tmp_path / "later"
    for name in [*untouched, "labs/lab2.ipynb"]:
        page = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(f"A new {name}")])
        text = nbformat.writes(page) if name.endswith(".ipynb") else "seed = 2"
        (later / name).parent.mkdir(parents=True, exist_ok=True)
        (later / name).write_text(text, encoding="utf-8")
    own = [workspace / "labs/lab2.ipynb", *workspace.glob("labs/.aerorel-work/*")]
    before = [path.read_bytes() for path in own]

    run("start", workspace, "--no-launch", "--course", later)

    for name in untouched:
        assert (workspace / name).read_bytes() == (later / name).read_bytes()
    assert [path.read_bytes() for path in own] == before
    assert [path.name for path in workspace.rglob("*.new*")] == ["lab2.new.ipynb"]
    assert not (workspace / "course/formulas.ipynb").exists()  # the later course has dropped it


def test_start_brings_the_present_course_into_it(workspace):
    edited = (workspace / "labs/lab2.ipynb").read_bytes()
    run("start", workspace, "--no-launch")
    assert (workspace / "labs/lab2.ipynb").read_bytes() == edited
    assert (workspace / "labs/lab1.ipynb").read_bytes() == (ROOT / "labs/lab1.ipynb").read_bytes()


def records(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return {o.data[MIME]["question"]: o.data[MIME] for o in outputs if MIME in o.get("data", {})}


def test_panel_work_comes_back_when_the_notebook_is_run_again(workspace, tmp_path):
    """One test, since work is restored only in a kernel, and a kernel is slow to start."""
    labs = workspace / "labs"
    notebook = nbformat.read(labs / "lab2.ipynb", 4)
    saved = records(notebook)
    table, design = saved["table"]["answer"], saved["design"]["answer"]
    unsaved = {"channels": {"left brake": 2, "right brake": 2}}
    assert len(table) == 40 and design == {"channels": {"left brake": 2}}

    shutil.copytree(labs, tmp_path / "notebook", ignore=shutil.ignore_patterns(".aerorel-work"))
    shutil.copytree(labs / ".aerorel-work", tmp_path / "files/.aerorel-work")
    probe = """
import json, os
os.chdir({folder!r})
lab = lab2.Lab({student!r}, 9, tau=0.7)
{step}
print(json.dumps([lab.rows, lab.design.as_answer()]))
"""
    probes = [
        ("notebook", "s1062", "", [table, design]),
        ("files", "s1062", "", [table, unsaved]),
        ("files", "s1026", "", [{}, {}]),
        ("files", "s1026", "lab.take_over('s1062')", [table, unsaved]),
    ]
    notebook.cells += [
        nbformat.v4.new_code_cell(
            probe.format(folder=str(tmp_path / folder), student=student, step=step)
        )
        for folder, student, step, _ in probes
    ]
    NotebookClient(
        notebook, shutdown_kernel="immediate", resources={"metadata": {"path": str(labs)}}
    ).execute()

    again = records(notebook)
    assert again["design"]["answer"] == unsaved  # the panel's file is newer than the notebook
    for question in saved.keys() - {"design"}:
        assert again[question]["answer"] == saved[question]["answer"]
    found = [json.loads(cell.outputs[-1].text) for cell in notebook.cells[-len(probes) :]]
    assert found == [expected for *_, expected in probes]

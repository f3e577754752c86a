import json
import shutil

from lab2.small import solved
from playwright.sync_api import expect

from aerorel import lab2
from aerorel.answers.records import MIME, fingerprint

PATH = "labs/lab2-first-edition.ipynb"


def recorded(path):
    """The saved records by question, each with its metadata and its cell's code."""
    return {
        output["data"][MIME]["question"]: (
            output["data"][MIME],
            output["metadata"][MIME],
            "".join(cell["source"]),
        )
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]
        for output in cell.get("outputs", [])
        if MIME in output.get("data", {})
    }


def test_a_students_work_in_the_panels_survives(jupyter):
    _, answers = solved(9)
    table, page = answers["table"], jupyter.page
    rest = {name: entry for name, entry in table.items() if name != "1a.fade"}
    prefill = f"lab.load({ {'table': rest} })\n"

    lab2.first_edition_notebook(jupyter.workspace / "labs")
    jupyter.open(PATH)
    jupyter.replace('student = ""', 'student = "s1042"')
    jupyter.replace("system = 1", "system = 9")
    jupyter.replace("FailureTable(lab)", f"{prefill}FailureTable(lab)")
    jupyter.replace("outcomes = ...", f"outcomes = {answers['outcomes']}")
    for name in ("scheme_1", "scheme_2"):
        jupyter.replace('scheme = """\n\n"""', f"scheme = {answers[name]!r}")
    jupyter.run_all()

    expect(jupyter.notebook).to_contain_text("Still empty: 1a.fade")
    jupyter.notebook.get_by_label("Effect on the system").fill("left brake lost")
    expect(jupyter.notebook.get_by_label("Outcome", exact=True)).to_have_value("mission loss")
    jupyter.notebook.get_by_role("button", name="Set 1 row").click()
    expect(jupyter.notebook).to_contain_text("Failure-mode table: correct")

    bench = jupyter.notebook.locator(".aerorel-view", has_text="Units added")
    jupyter.notebook.get_by_label("left brake", exact=True).select_option("3 copies")
    expect(bench).to_contain_text("Over-built")
    jupyter.notebook.get_by_label("left brake", exact=True).select_option("2 copies")
    expect(bench).to_contain_text("Right-sized")
    expect(jupyter.notebook).to_contain_text("Design: correct")
    jupyter.save()

    saved = recorded(jupyter.workspace / PATH)
    design = {"channels": {"left brake": 2}}
    for question, answer in {"table": table, "design": design}.items():
        record, metadata, code = saved[question]
        assert record.items() >= {"student": "s1042", "system": 9, "answer": answer}.items()
        assert metadata["source"] == fingerprint(code)
        assert metadata["time"] > saved["conclusion"][1]["time"]

    # Only the notebook is taken along, as to another machine, and nothing in its code fills it in.
    jupyter.replace(prefill, "")
    jupyter.save()
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    jupyter.command("application:close")
    shutil.rmtree(jupyter.workspace / "labs/.aerorel-work")
    jupyter.open(PATH)
    expect(jupyter.notebook).to_contain_text("left brake ×2")
    jupyter.run_all()
    expect(jupyter.notebook).to_contain_text("40 of 40 rows")
    expect(jupyter.notebook.locator(".aerorel-view", has_text="Units added")).to_contain_text(
        "Right-sized"
    )

    # A change that was never saved outlasts a restart too.
    jupyter.notebook.get_by_label("right brake", exact=True).select_option("2 copies")
    expect(jupyter.notebook).to_contain_text("Design: not right yet")
    jupyter.command("notebook:clear-all-cell-outputs")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    jupyter.run_all()
    expect(jupyter.notebook.get_by_label("right brake", exact=True)).to_have_value("2 copies")
    expect(jupyter.notebook).to_contain_text("Of 13 answers")
    jupyter.save()
    assert recorded(jupyter.workspace / PATH)["table"][0]["answer"] == table

    # After a reload the panel lives on, but the page has lost track of the record below it.
    page.reload()
    page.locator(".jp-Notebook .jp-Cell").first.wait_for(state="attached")
    jupyter.open(PATH)
    jupyter.notebook.get_by_label("right brake", exact=True).select_option("as drawn")
    expect(jupyter.notebook).to_contain_text("Run this cell again")

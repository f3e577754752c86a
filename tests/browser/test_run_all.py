"""Restart and Run All, with slips in answers, a slip in a scratch cell and an endless loop."""

import pytest
from jupyter_lab import JupyterLab
from lab2.small import REFERENCES
from playwright.sync_api import expect
from support import run, table

from aerorel import lab2
from aerorel.answers.saved import read_saved

PATH = "labs/lab2.ipynb"
LOOP = "print('looping', flush=True)\nwhile True:\n    pass"


@pytest.fixture
def jupyter(chromium, tmp_path):
    with JupyterLab(chromium, tmp_path, size=(1366, 768)) as lab:
        yield lab


def add_cell(jupyter, before, source):
    """As the student adds one: with no tag."""
    jupyter.page.evaluate(
        """([before, source]) => {
            const notebook = jupyterapp.shell.currentWidget.content.model.sharedModel;
            const index = notebook.cells.findIndex(cell => cell.source.includes(before));
            notebook.insertCell(index, {cell_type: 'code', source, metadata: {trusted: true}});
        }""",
        [before, source],
    )


def restart_and_run_all(jupyter):
    jupyter.page.evaluate("void jupyterapp.commands.execute('notebook:restart-run-all')")
    jupyter.page.get_by_role("button", name="Confirm Kernel Restart").click()


def cell(jupyter, code):
    return jupyter.notebook.locator(".jp-CodeCell", has_text=code).last


def press_check(jupyter):
    panel = cell(jupyter, "HandIn()")
    panel.get_by_role("button", name="Check the saved file").click()
    return panel.locator(".aerorel-view")


def test_a_failure_costs_only_what_depends_on_it(jupyter, tmp_path):
    model = lab2.reference.model_answers(lab2.RigLab("s1", 6, tau=2.5), REFERENCES)
    words = "The pumps are doubled, and so one failure no longer ends the flight. " * 8
    jupyter.open(PATH)
    for old, new in {
        'student = ""': 'student = "s1"',
        "system = ...": "system = 6",
        "tau = ...": "tau = 2,5 h",
        "supplier = ...": "supplier = 1",
        "rate_1 = ...": "rate_1 = 3.6*10^-6",
        "mtbf_1 = ...": "mtbf_1 = 1 / rate_1",
        'meets_1 = ""': "meets_1 = yes",
        "rate_2 = ...": f"rate_2 = {1 / model['mtbf_2']}",
        "mtbf_2 = ...": "mtbf_2 = 1 / rate_2",
        'conclusion = """\n': f'conclusion = """\n{words}',
    }.items():
        jupyter.replace(old, new)

    # The cell that opens the lab fails, and the check is there all the same.
    jupyter.run_all()
    expect(cell(jupyter, "lab.progress()")).to_contain_text("the cell that sets it stopped")
    expect(press_check(jupyter)).to_contain_text("Save first")
    jupyter.save()
    expect(press_check(jupyter).locator("div").first).to_contain_text("stopped with SyntaxError")

    jupyter.replace("2,5 h", "2.5")
    add_cell(jupyter, "rate_1 = ", "rate_1 = 1e-3\nnot_defined")
    add_cell(jupyter, "rate_2 = ", LOOP)
    restart_and_run_all(jupyter)
    expect(cell(jupyter, "while True").locator(".jp-OutputArea")).to_contain_text("looping")
    jupyter.command("notebook:interrupt-kernel")
    expect(jupyter.notebook).to_contain_text("Of 15 answers")
    expect(cell(jupyter, "3.6*10^-6")).to_contain_text("is not a power")
    expect(cell(jupyter, "meets_1 = yes")).to_contain_text("put it in quotes")
    expect(press_check(jupyter)).to_contain_text("Save first")
    jupyter.save()
    expect(press_check(jupyter)).to_contain_text("of scheme 1, stopped with NameError")

    saved = read_saved((jupyter.workspace / PATH).read_bytes(), PATH, ["lab2"]).latest()
    assert model.keys() - saved.keys() == {"mtbf_1", "meets_1"}
    assert saved["mtbf_2"].answer == pytest.approx(model["mtbf_2"])
    run("grade", jupyter.workspace / PATH, "-o", tmp_path / "grades.csv")
    assert table(tmp_path / "grades.csv")[0]["status"] == "cell error"

    # The long answer wraps, as typed and as echoed, and again in the reopened file.
    for _ in range(2):
        for box in (".cm-scroller", ".jp-OutputArea-output"):
            shown = cell(jupyter, "conclusion = ").locator(box)
            shown.scroll_into_view_if_needed()
            expect(shown).to_contain_text(words.strip())
            assert shown.evaluate("box => box.scrollWidth <= box.clientWidth")
        jupyter.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        jupyter.save()
        jupyter.command("application:close")
        jupyter.open(PATH)

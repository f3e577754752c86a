"""The whole of Lab 2, as a student does it with the mouse and the keyboard on a small screen."""

import shutil

import pytest
from aerorel_widgets.panel import WAKE
from jupyter_lab import JupyterLab
from lab2.small import REFERENCES
from playwright.sync_api import expect
from support import run, table

from aerorel import lab2
from aerorel.lab2.outcomes import NONE

PATH = "labs/lab2.ipynb"
SCREEN = 1366, 768
TASK = {"system": 6, "tau": 2.5, "supplier": 1}


@pytest.fixture
def jupyter(chromium, tmp_path):
    with JupyterLab(chromium, tmp_path, size=SCREEN) as lab:
        yield lab


def cell(jupyter, code):
    return jupyter.notebook.locator(".jp-CodeCell", has_text=code).last


def type_into(jupyter, code, lines):
    """Type each text over the end of the cell's line of that number, and run the cell."""
    keyboard = jupyter.page.keyboard
    cell(jupyter, code).locator(".cm-content").click()
    for number, (kept, text) in sorted(lines.items(), reverse=True):
        keyboard.press("Control+Home")
        for key in ["ArrowDown"] * number + ["ArrowRight"] * len(kept) + ["Shift+End"]:
            keyboard.press(key)
        keyboard.insert_text(text)
    keyboard.press("Control+Enter")


def fail(panel, mode):
    panel.locator(f'.sheet [data-part="{mode.partition(".")[0]}"]').click()
    panel.get_by_role("menuitem").filter(has_text=mode).click()


def test_the_whole_lab(jupyter, tmp_path):
    lab = lab2.RigLab("s1042", **TASK)
    model = lab2.reference.model_answers(lab, REFERENCES)
    page, keyboard = jupyter.page, jupyter.page.keyboard
    jupyter.open(PATH)
    jupyter.replace('student = ""', 'student = "s1042"')
    jupyter.replace("system = ...", "system = 6")
    jupyter.replace("tau = ...", "tau = 2.5")
    jupyter.replace("supplier = ...", "supplier = 1")
    jupyter.run_all()
    expect(jupyter.notebook).to_contain_text("Of 15 answers: 15 not answered yet")
    type_into(jupyter, 'lab.answer("aircraft"', {1: ("", "A light transport.")})

    # Step 1, by mouse. The grave conditions are all called catastrophes.
    classes = cell(jupyter, "ConditionClasses(lab)")
    for row, outcome in zip(classes.locator("tr").all(), model["classes"].values(), strict=True):
        row.get_by_label(outcome.replace("accident", "catastrophe")).check()
    classes.get_by_role("button", name="Compare with the course").click()
    expect(classes).to_contain_text(lab.system.conditions["A"].reason)

    # Step 2. The grid and the schematic are on the screen together, with nothing cut off.
    rig = cell(jupyter, "RigTable(lab)")
    expect(rig.locator(".sheet svg")).to_be_visible()
    rig.locator(".aerorel-live").evaluate("panel => panel.scrollIntoView({block: 'center'})")
    for region in (".sheet svg", ".story", ".side"):
        expect(rig.locator(region)).to_be_in_viewport(ratio=0.99)
    assert rig.locator(".scroll").evaluate("grid => grid.scrollWidth <= grid.clientWidth")
    fail(rig, "2.leak")
    expect(rig.get_by_role("alert")).to_contain_text("Predict first")
    expect(rig.locator('[data-row="2.leak"]')).to_be_focused()

    # By keyboard. Most of these keys are shortcuts of the notebook too, and none may reach it.
    cells = jupyter.notebook.locator(".jp-Cell").count()
    for key in ("m", "x", "z"):
        keyboard.press(key)
    rig.locator(".conditions td").nth(1).click()
    keyboard.press("b")
    rig.locator("[data-row] .failure").first.click()
    slip = next(name for name, (_, condition, _) in model["table"].items() if condition != NONE)
    for name in lab.rows:
        if name in model["table"]:
            effect, condition, _ = model["table"][name]
            if name == slip:
                keyboard.press("0")
                expect(rig.locator(".story")).to_contain_text("Your row says none")
            keyboard.press("0" if condition == NONE else condition.lower())
            if effect:
                keyboard.press("Enter")
                keyboard.type(effect)
                keyboard.press("Enter")
                expect(rig.locator(f'[data-row="{name}"]')).to_be_focused()
        keyboard.press("ArrowDown")
    expect(rig).to_contain_text("Failure-mode table: correct")
    assert jupyter.notebook.locator(".jp-Cell").count() == cells

    # A pair by mouse, and a single failure from the schematic by keyboard.
    sound = rig.locator(".sheet").inner_html()
    fail(rig, "2.leak")
    expect(rig.locator(".story")).to_contain_text("Outcome: none")
    fail(rig, "6a.open")
    expect(rig.locator(".story")).to_contain_text("Outcome: mission loss")
    assert rig.locator(".sheet").inner_html() != sound
    keyboard.press("Escape")
    expect(rig.locator(".story")).to_contain_text("Click a part")
    for key in ("ArrowLeft", "Enter", "ArrowDown", "Enter"):
        keyboard.press(key)
    expect(rig.locator(".story")).to_contain_text("Your row agrees")

    # Steps 3 and 4. The first try at a scheme forgets the pairs.
    schemes = {name: " ".join(model[name].split()) for name in model if "scheme" in name}
    type_into(jupyter, 'lab.answer("scheme_2"', {1: ("", model["scheme_2"].split("\n")[0])})
    expect(cell(jupyter, 'lab.answer("scheme_2"')).to_contain_text("The single failures are right")
    for n in (1, 2):
        type_into(jupyter, f'lab.answer("scheme_{n}"', {1: ("", schemes[f"scheme_{n}"])})
        expect(jupyter.notebook).to_contain_text(f"Scheme {n}: correct")
        for name, text in {
            f"rate_{n} = ": f"{1 / model[f'mtbf_{n}']:.4g}",
            f"mtbf_{n} = ": f"1 / rate_{n}",
            f"reliability_{n} = ": f"1 - rate_{n} * lab.tau",
            f"meets_{n} = ": repr(model[f"meets_{n}"]),
        }.items():
            type_into(jupyter, name, {0: (name, text)})
        expect(jupyter.notebook).to_contain_text(f"Scheme {n} against its target: correct")

    # Step 5: the first change by keyboard, and the others by mouse.
    bench = cell(jupyter, "RigBench(lab)")
    expect(bench.get_by_role("status")).to_contain_text("short")
    first, *others = (
        bench.locator(f"input[data-send*='\"{key}\"']") for key in model["design"]["changes"]
    )
    first.focus()
    keyboard.press("Space")
    for box in others:
        expect(bench).to_contain_text("Design: not right yet")
        box.check()
    expect(bench).to_contain_text("Design: correct")
    improved = lab.system.redesigned(model["design"]["changes"])
    expect(bench.locator(".sheet [data-part]")).to_have_count(len(improved.parts))
    type_into(jupyter, 'lab.answer("new_scheme"', {1: ("", schemes["new_scheme"])})
    type_into(jupyter, 'lab.answer("new_mtbf"', {0: ("new_mtbf = ", f"{model['new_mtbf']:.3g}")})
    type_into(jupyter, 'lab.answer("conclusion"', {1: ("", "It was short, and is now right.")})
    expect(jupyter.notebook).to_contain_text("Conclusion: recorded")
    jupyter.save()

    # Only the notebook is taken along, as to another machine, and all of it is run again.
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    jupyter.command("application:close")
    shutil.rmtree(jupyter.workspace / "labs/.aerorel-work")
    jupyter.open(PATH)
    jupyter.run_all()
    expect(jupyter.notebook).to_contain_text("Of 15 answers: 12 correct, 2 recorded")
    expect(cell(jupyter, "RigBench(lab)").get_by_role("status")).to_contain_text("right-sized")
    jupyter.save()

    # A panel whose kernel is stuck says so, and one whose kernel has gone gives way to its still.
    bench = cell(jupyter, "RigBench(lab)")
    session = "jupyterapp.shell.currentWidget.sessionContext"
    stuck = "import time; time.sleep(600)"
    page.evaluate(f"code => void {session}.session.kernel.requestExecute({{code}})", stuck)
    bench.locator(".change").first.click()
    expect(bench.locator(".silence")).to_be_visible()
    page.evaluate(f"{session}.restartKernel()")
    expect(bench.get_by_text(WAKE)).to_be_visible()
    expect(bench.locator(".aerorel-live")).to_be_hidden()

    run("grade", jupyter.workspace / PATH, "-o", tmp_path / "grades.csv")
    (grade,) = table(tmp_path / "grades.csv")
    assert (grade["score"], grade["status"]) == ("29", "ok")
    rows = len(model["table"])
    assert f"{rows - 1} of {rows} first predictions were right" in grade["notes"]

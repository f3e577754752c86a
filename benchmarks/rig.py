"""In real JupyterLab: a click on Lab 2's rig, and a design change, against a bare widget."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from playwright.sync_api import sync_playwright
from timing import report

from aerorel import lab2
from aerorel.classroom.notebooks import METADATA

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from jupyter_lab import JupyterLab

BARE = """
import ipywidgets as w
b, h = w.Button(description="Press"), w.HTML("<div class=count>0</div>")
b.on_click(lambda _: setattr(h, "value", f"<div class=count>{next(presses)}</div>"))
presses = iter(range(1, 10**6))
w.VBox([b, h])
"""
PANELS = """
from aerorel import lab2
from aerorel_widgets import RigBench, RigTable
lab = lab2.RigLab("s1", {number})
lab.load(lab2.reference.model_answers(lab, {folder!r}))
display(RigTable(lab), RigBench(lab))
"""
# From the click to the first frame painted after the view has changed.
CLICK = """async ([target, view]) => {
    const watched = {childList: true, subtree: true, characterData: true, attributes: true};
    const change = new Promise(done => new MutationObserver(done).observe(view, watched));
    const start = performance.now();
    target.click();
    await change;
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""
CLICKS = 30


def timed(jupyter: Any, target: Any, view: Any) -> float:
    view.scroll_into_view_if_needed()
    jupyter.page.wait_for_timeout(150)
    return float(jupyter.page.evaluate(CLICK, [target.element_handle(), view.element_handle()]))


def measure(jupyter: Any, number: int) -> None:
    folder = str(Path(__file__).parents[1] / "solutions/lab2")
    sources = BARE, PANELS.format(number=number, folder=folder)
    notebook = nbformat.v4.new_notebook(
        cells=list(map(nbformat.v4.new_code_cell, sources)), metadata=METADATA
    )
    nbformat.write(notebook, jupyter.workspace / f"rig-{number}.ipynb")
    jupyter.open(f"rig-{number}.ipynb")
    jupyter.run_all()
    jupyter.notebook.locator(".change").first.wait_for()
    table, bench = jupyter.notebook.locator(".aerorel-live").all()
    bare = jupyter.notebook.locator(".widget-html-content")
    parts, boxes = table.locator(".sheet [data-part]"), bench.locator(".change input")
    times: dict[str, list[float]] = {"bare": [], "failure": [], "prediction": [], "design": []}
    for click in range(CLICKS):
        times["bare"].append(
            timed(jupyter, jupyter.notebook.get_by_text("Press", exact=True), bare)
        )
        parts.nth(click % parts.count()).click()
        mode = table.get_by_role("menuitem").first
        times["failure"].append(timed(jupyter, mode, table.locator(".story")))
        letter = table.locator(".letters button:not(.chosen)").nth(5 * click % 100)
        times["prediction"].append(timed(jupyter, letter, table.locator(".story")))
        # Seven steps at a time through the list, so that nearly every design is a new one.
        box = boxes.nth((7 * click + click // 5) % boxes.count())
        times["design"].append(timed(jupyter, box, bench.locator(".side")))
    medians = {name: statistics.median(taken) for name, taken in times.items()}
    for name, goal in {"failure": 4, "prediction": 4, "design": 12}.items():
        note = (
            f"{medians[name]:.0f} against {medians['bare']:.0f} ms; slowest {max(times[name]):.0f}"
        )
        report(f"system {number}, a {name}", medians[name] / medians["bare"], goal, note=note)


if __name__ == "__main__":
    # The systems with the most modes and with the most changes.
    systems = lab2.systems()
    largest = {
        max(systems, key=lambda number: len(systems[number]._circuit.modes)),
        max(systems, key=lambda number: len(systems[number].changes)),
    }
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as name:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with JupyterLab(chromium, Path(name), size=(1366, 768)) as jupyter:
            for number in sorted(largest):
                measure(jupyter, number)

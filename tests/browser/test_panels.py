"""Every panel in a real JupyterLab. Each is opened by the example in its own help."""

import doctest
from io import BytesIO

import aerorel_widgets
import nbformat
import pytest
from jupyter_lab import JupyterLab
from PIL import Image
from playwright.sync_api import expect

from aerorel.classroom.notebooks import METADATA

CELLS = "[...jupyterapp.shell.currentWidget.content.model.cells].map(c => [c.id, c.type])"
FOCUSABLE = ":is(select, input, textarea, button, summary, [tabindex]):visible:not(:disabled)"
KINDS = """all => {
    const kinds = all.map(each => `${each.tagName} ${each.type} ${each.getAttribute("class")}`);
    return [...new Set(kinds)].map(kind => kinds.indexOf(kind));
}"""


def example(name):
    lines = []
    for step in doctest.DocTestParser().get_examples(getattr(aerorel_widgets, name).__doc__):
        lines.append(step.source)
        if step.want.startswith("Panel:"):
            return "".join(lines)
    raise AssertionError(f"The help of {name} has no example that opens it.")


def run(jupyter, name, sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=METADATA)
    nbformat.write(notebook, jupyter.workspace / name)
    jupyter.open(name)
    jupyter.run_all()
    expect(live(jupyter)).to_have_count(len(sources))


def live(jupyter):
    return jupyter.notebook.locator(".jupyter-widgets:has(> .aerorel-awake):visible")


def stills(jupyter):
    return jupyter.notebook.locator(".aerorel-still:visible")


@pytest.fixture(scope="module")
def jupyter(chromium, tmp_path_factory):
    folder = tmp_path_factory.mktemp("panels")
    with JupyterLab(chromium, folder, "JupyterLab Dark", size=(1366, 768)) as lab:
        yield lab


def test_no_key_in_any_panel_reaches_the_notebook_but_saving(jupyter):
    page, names = jupyter.page, aerorel_widgets.__all__
    run(jupyter, "keys.ipynb", [example(name) for name in names])
    cells = page.evaluate(CELLS)
    page.evaluate("""() => {
        window.fired = [];
        const run = jupyterapp.commands.execute.bind(jupyterapp.commands);
        jupyterapp.commands.execute = (id, args) => (fired.push(id), run(id, args));
    }""")
    for name, panel in zip(names, live(jupyter).all(), strict=True):
        panel.click(position={"x": 3, "y": 3})
        page.keyboard.press("m")
        controls = panel.locator(FOCUSABLE)
        for place in controls.evaluate_all(KINDS):
            if controls.count() > place:  # an earlier key may have changed the panel
                controls.nth(place).focus()
                for key in "m", "b", "Control+b":
                    page.keyboard.press(key)
        assert page.evaluate("fired") == [] and page.evaluate(CELLS) == cells, name

    jupyter.notebook.locator("select:visible").first.focus()
    page.keyboard.press("Control+s")
    page.wait_for_function("fired.includes('docmanager:save')")
    jupyter.notebook.locator(".jp-InputPrompt").first.click()
    page.keyboard.press("m")  # outside a panel, the shortcuts still work
    page.wait_for_function(f"{CELLS}[0][1] == 'markdown'")
    jupyter.save()


def test_a_panel_is_live_with_its_kernel_and_a_still_without(jupyter):
    page, names = jupyter.page, ["SchemeExplorer", "HandIn", "RigBench", "FailureTable"]

    def all_are_still():
        expect(stills(jupyter)).to_have_count(len(names))
        expect(live(jupyter)).to_have_count(0)
        expect(jupyter.notebook.locator(".jupyter-widgets:visible")).to_have_count(0)
        expect(stills(jupyter).first).to_contain_text("Run All Cells")
        expect(stills(jupyter).first.get_by_role("img").first).to_be_visible()

    def reload():
        jupyter.save()
        page.reload()
        page.locator(".jp-Notebook:visible .jp-Cell").first.wait_for()
        jupyter.open("reopened.ipynb")

    run(jupyter, "reopened.ipynb", [example(name) for name in names])
    expect(stills(jupyter)).to_have_count(0)
    reload()
    expect(live(jupyter)).to_have_count(len(names))
    live(jupyter).first.get_by_role("button", name="4", exact=True).click()
    expect(live(jupyter).first).to_contain_text("With 4 failed")

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    all_are_still()
    reload()
    missing = jupyter.notebook.get_by_text("model not found")
    expect(missing).to_have_count(len(names))
    expect(missing.locator("visible=true")).to_have_count(0)
    all_are_still()
    jupyter.run_all()
    expect(live(jupyter)).to_have_count(len(names))
    expect(stills(jupyter)).to_have_count(0)
    jupyter.save()


def test_a_click_or_a_key_fails_a_box_and_mends_it(jupyter):
    run(jupyter, "boxes.ipynb", [example("SchemeExplorer"), example("TreeBoard")])
    for panel, name in zip(live(jupyter).all(), ["4", "H2"], strict=True):
        box = panel.get_by_role("button", name=name, exact=True)
        box.scroll_into_view_if_needed()
        label = panel.locator("svg[role=group] text").get_by_text(name, exact=True).bounding_box()
        jupyter.page.mouse.click(label["x"] + label["width"] / 2, label["y"] + label["height"] / 2)
        expect(panel).to_contain_text(f"{name} failed")
        for key, failed in ("Enter", "false"), ("Space", "true"), ("Enter", "false"):
            jupyter.page.keyboard.press(key)
            expect(box).to_have_attribute("aria-pressed", failed)


def test_the_explorers_controls_and_pictures_fit_a_small_screen(jupyter):
    opening = "from aerorel import lab1\nfrom aerorel_widgets import SchemeExplorer\n"
    schemes = ["11", "lab1.Lab('s1', 7)", repr(" | ".join(map(str, range(1, 25))))]
    run(jupyter, "fit.ipynb", [f"{opening}SchemeExplorer({scheme})" for scheme in schemes])
    expect(jupyter.page.locator("#filebrowser")).to_be_visible()
    room = jupyter.notebook.locator(".jp-WindowedPanel-outer").bounding_box()["height"]
    for panel in live(jupyter).all():
        pictures = [picture.bounding_box() for picture in panel.locator("svg").all()]
        bottom = max(picture["y"] + picture["height"] for picture in pictures)
        assert bottom - panel.bounding_box()["y"] < room


def test_a_plot_is_dark_in_the_dark_theme(jupyter):
    plot = "plots.lines([0, 1], {'P': [1, 0]}, xlabel='t', ylabel='P')"
    source = f"from aerorel import plots\ndisplay({plot})\n{example('WearOut')}"
    run(jupyter, "dark.ipynb", [source])
    for picture in jupyter.notebook.locator(".jp-RenderedSVG img"), live(jupyter).locator("svg"):
        greys = Image.open(BytesIO(picture.first.screenshot())).convert("L").histogram()
        assert sum(greys[:40]) > 0.8 * sum(greys) and sum(greys[200:]) > 100  # paper, and ink

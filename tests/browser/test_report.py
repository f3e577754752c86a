"""The report's button in a real JupyterLab, and its page in a real browser."""

import nbformat
from playwright.sync_api import expect
from submissions import hand_in, lab1_notebook, lab2_notebook

from aerorel.classroom.notebooks import METADATA
from aerorel.classroom.report import write_report

A4_TEXT = {"width": 680, "height": 994}  # pixels inside the margins


def test_the_button_asks_to_save_and_then_gives_a_link_that_opens_the_page(jupyter):
    sources = [
        'from aerorel import lab1\nlab = lab1.Lab("s1", 7, edition=2)',
        'lab.answer("q1", "Мои <b>слова</b>")',
        "from aerorel_widgets import WriteReport\nWriteReport()",
    ]
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=METADATA)
    nbformat.write(notebook, jupyter.workspace / "labs/mine.ipynb")
    jupyter.open("labs/mine.ipynb")
    jupyter.run_all()
    button = jupyter.notebook.get_by_role("button", name="Write the report")
    written = jupyter.workspace / "labs/mine-report.html"
    button.click()
    expect(jupyter.notebook).to_contain_text("Save first")
    assert not written.exists()
    jupyter.save()
    button.click()
    with jupyter.page.expect_popup() as opened:
        jupyter.notebook.get_by_role("link", name="Open the report").click()
    expect(opened.value.locator("#q1")).to_contain_text("Мои <b>слова</b>")
    assert "Мои" in written.read_text(encoding="utf-8")


def test_nothing_is_wider_than_the_paper_and_no_picture_is_taller(chromium, tmp_path):
    page = chromium.new_page(viewport=A4_TEXT)
    page.emulate_media(media="print")
    equation = "+".join(["tau^2*(l1 + l2)^2*l3"] * 20)
    tall = " | ".join(map(str, range(60)))
    for notebook in [
        lab1_notebook("s" * 190, 13, equation=equation, q1="я" * 900, q9=tall, q2="x" * 30),
        lab1_notebook("s", 13, equation=f"({equation})^2", method_rate="9" * 29 + "x"),
        lab2_notebook("s", 1),
    ]:
        page.goto(write_report(hand_in(tmp_path, "lab.ipynb", notebook))[0].as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT["width"]
        heights = page.locator("img, table").evaluate_all("all => all.map(e => e.offsetHeight)")
        assert 0 < min(heights) <= max(heights) < A4_TEXT["height"]
    page.close()

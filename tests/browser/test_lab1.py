import json

from playwright.sync_api import expect
from support import ROOT

from aerorel.answers.records import MIME
from aerorel.classroom.delivery import digest
from aerorel.classroom.workspace import WELCOME


def test_a_student_works_through_lab_1(jupyter):
    expect(jupyter.notebook).to_contain_text("Aircraft reliability")
    outsider = jupyter.page.context.browser.new_context().request
    assert outsider.get(jupyter.url.split("/lab")[0] + "/api/contents").status == 403

    # Opened and saved, but not changed: an update may still replace it.
    jupyter.open(WELCOME)
    jupyter.save()
    opened, original = ((folder / WELCOME).read_bytes() for folder in (jupyter.workspace, ROOT))
    assert opened != original and digest(opened) == digest(original)

    jupyter.open("labs/lab1.ipynb")
    jupyter.replace('student = ""', 'student = "s1042"')
    jupyter.replace("variant = ...", "variant = 7")
    jupyter.replace("method_mtbf = ...", "method_mtbf = 5.34")
    jupyter.replace("method_reliability = ...", "method_reliability = 0,626")
    jupyter.run_all()
    expect(jupyter.notebook).to_contain_text("Mean time T: correct")
    expect(jupyter.notebook).to_contain_text("Write a decimal point")
    expect(jupyter.notebook).to_contain_text("30 not answered yet")

    view = jupyter.notebook.locator(".aerorel-view").first
    expect(view).to_contain_text("Weakest link")
    expect(jupyter.notebook).to_contain_text("This is a practice scheme")
    expect(jupyter.notebook).not_to_contain_text("0.6256")

    jupyter.save()
    saved = json.loads((jupyter.workspace / "labs/lab1.ipynb").read_text(encoding="utf-8"))
    outputs = [output for cell in saved["cells"] for output in cell.get("outputs", [])]
    records = [output["data"][MIME] for output in outputs if MIME in output.get("data", {})]
    wanted = {"student": "s1042", "variant": 7, "question": "method_mtbf", "answer": 5.34}
    assert any(record.items() >= wanted.items() for record in records)

    jupyter.notebook.get_by_role("button", name="Check the saved file").click()
    expect(jupyter.notebook).to_contain_text("lab1.ipynb is not complete: Lab 1, variant 7")

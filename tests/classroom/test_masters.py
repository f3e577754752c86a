import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from support import ROOT

from aerorel import InputError
from aerorel.answers.records import MIME, fingerprint
from aerorel.classroom.masters import generated, student_copy
from aerorel.classroom.notebooks import executed, read_notebook


def test_labs_and_keys_are_in_step_with_solutions():
    made = generated(ROOT)
    assert ROOT / "labs/lab1.ipynb" in made
    stale = [p.name for p, text in made.items() if not p.exists() or p.read_text("utf-8") != text]
    assert not stale, "run `python run.py sync`"


def test_solutions_go_from_code_and_prose():
    cells = [
        new_code_cell("x = ...\n### BEGIN SOLUTION\nx = 1\n### END SOLUTION\nx", metadata={"a": 1}),
        new_markdown_cell("<!-- BEGIN SOLUTION -->\nIt is 1.\n<!-- END SOLUTION -->"),
        new_markdown_cell("## Solution\nThe end of the solution is near."),
    ]
    copy = student_copy(new_notebook(cells=cells), "a")
    assert [(c.source, c.metadata) for c in copy.cells] == [
        ("x = ...\nx", {"tags": ["raises-exception"]}),
        (cells[2].source, {}),
    ]


@pytest.mark.parametrize("cell", [new_code_cell, new_markdown_cell])
@pytest.mark.parametrize(
    "source",
    [
        "### BEGIN SOLUTION\nx",
        "x\n### END SOLUTION",
        "### BEGIN SOLUTION\n### BEGIN SOLUTION\n### END SOLUTION",
        "### BEGIN SOLUTON\nx\n### END SOLUTON",
        "### BEGN SOLUTION\nx",
        "## begin solution\nx\n## end solution",
        "###BEGIN_SOLUTION\nx",
        "x = 1  ### BEGIN SOLUTION",
        "<!-- solution begin -->\nx",
        "### SOLUTION\nx\n### END",
        "<!-- Solution -->\nx\n<!-- /Solution -->",
        "### BEGIN ANSWR\nx",
        "### НАЧАЛО РЕШЕНИЯ\nx",
        "### ВEGIN SОLUTION\nx",
    ],
)
def test_a_doubtful_marker_names_its_cell(cell, source):
    with pytest.raises(InputError, match=r"a\.ipynb, cell 2"):
        student_copy(new_notebook(cells=[cell("fine"), cell(source)]), "a.ipynb")


def test_the_untouched_lab_runs_and_records_every_blank_once_it_has_a_variant(tmp_path):
    untouched = ROOT / "labs/lab1.ipynb"
    assert MIME not in nbformat.writes(executed(untouched))
    text = untouched.read_text(encoding="utf-8").replace("variant = ...", "variant = 7")
    (tmp_path / "lab1.ipynb").write_text(text, encoding="utf-8")
    cells = [c for c in executed(tmp_path / "lab1.ipynb").cells if c.cell_type == "code"]
    shown = [(c, o) for c in cells for o in c.outputs if MIME in o.get("data", {})]
    assert len(shown) == 32
    for cell, output in shown:
        assert len(cell.outputs) == 1 and "not answered yet" in output.data["text/html"]
        assert output.data[MIME].items() >= {"format": 2, "lab": "lab1", "answer": None}.items()
        assert output.metadata[MIME]["source"] == fingerprint(cell.source)
    (summary,) = (cell for cell in cells if cell.source == "lab.progress()")
    assert summary.outputs[0].data["text/plain"] == "Of 32 answers: 32 not answered yet."


def test_the_master_solves_every_variant():
    cells = read_notebook(ROOT / "solutions/lab1.ipynb").cells
    code = "\n".join(c.source for c in cells if c.cell_type == "code" and "widgets" not in c.source)
    assert code.count("variant = 1\n") == 1
    for variant in range(1, 23):
        names = {}
        exec(code.replace("variant = 1\n", f"variant = {variant}\n"), names)
        assert names["lab"].variant == variant and names["lab"].progress().complete


def test_numbers_in_prose_come_from_the_code(tmp_path):
    cells = [new_code_cell("x = 2 / 3"), new_markdown_cell('<span title="percent(x)">1</span>')]
    nbformat.write(new_notebook(cells=[*cells, new_code_cell("x = 0")]), tmp_path / "a.ipynb")
    assert ">66.7\u202f%<" in executed(tmp_path / "a.ipynb").cells[1].source


def test_nbval_notices_a_wrong_formula(tmp_path):
    shutil.copytree(ROOT / "src/aerorel", tmp_path / "aerorel")
    path = tmp_path / "aerorel/scheme/rules.py"
    right = path.read_text(encoding="utf-8")
    path.write_text(right.replace("any_of(fails)", "sum(fails)"), encoding="utf-8")
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-x", "-p", "no:cacheprovider", "solutions/lab1.ipynb"],
        cwd=ROOT,
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert result.returncode == 1 and "mismatch 'text/plain'" in result.stdout


def test_no_tag_excuses_an_error_in_a_master_or_a_chapter(tmp_path):
    paths = [*ROOT.glob("course/*.ipynb"), *ROOT.glob("solutions/*.ipynb")]
    assert paths and [p.name for p in paths if b"raises-exception" in p.read_bytes()] == []
    tagged = new_code_cell("1 / 0", metadata={"tags": ["raises-exception"]})
    nbformat.write(new_notebook(cells=[tagged]), tmp_path / "a.ipynb")
    with pytest.raises(InputError, match="stops with an error"):
        executed(tmp_path / "a.ipynb")

"""A lab is one package and one line: a term with a toy lab, in a copy of the course."""

import json
import re
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook
from submissions import hand_in, lab1_notebook, recorded
from support import ROOT, aerorel, copy_of_the_clone, table

from aerorel import InputError, Settings, labs
from aerorel.answers.records import MIME

MASTER = """from aerorel import toy
lab = toy.Lab("master", 2, edition=2)
### BEGIN SOLUTION
lab.answer("dark", 0.25)
### END SOLUTION"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    root = tmp_path_factory.mktemp("course") / "clone"
    copy_of_the_clone(root)
    shutil.copytree(Path(__file__).with_name("toy"), root / "src/aerorel/toy")
    registry = root / "src/aerorel/labs.py"
    text = registry.read_text(encoding="utf-8")
    registry.write_text(text.replace('",\n]', '",\n    "aerorel.toy",\n]'), encoding="utf-8")
    nbformat.write(new_notebook(cells=[new_code_cell(MASTER)]), root / "solutions/toy.ipynb")
    return root


def command(course, *arguments):
    return aerorel(*arguments, cwd=course, env={"PYTHONPATH": str(course / "src")})


def ok(course, *arguments):
    result = command(course, *arguments)
    assert result.returncode == 0, result.stderr
    return result.stdout + result.stderr


@pytest.fixture(scope="module")
def sheet(course):
    """It was written before the lab was added."""
    (course / "class.csv").write_text("id\ns1\ns2\ns3\ns4", encoding="utf-8")
    assert aerorel("assign", "class.csv", "-o", "sheet.csv", cwd=course).returncode == 0
    before = table(course / "sheet.csv")
    ok(course, "assign", "class.csv", "-o", "sheet.csv")
    return before, table(course / "sheet.csv")


def test_an_old_sheet_gains_a_column_and_keeps_its_rows(sheet):
    before, after = sheet
    assert [row["toy_lamps"] for row in after] == ["2", "3", "4", "5"]
    assert all(old.items() < new.items() for old, new in zip(before, after, strict=True))


def test_it_is_in_the_key(course, sheet):
    ok(course, "key", "key", "--roster", "sheet.csv")
    assert table(course / "key/key-toy.csv")[1] == {"lamps": "3", "dark": "0.125", "students": "s2"}
    assert "<h2>Lamps</h2>" in (course / "key/key.html").read_text(encoding="utf-8")


def test_it_is_released_blank_with_its_folder_and_can_be_revealed(course):
    hand_in(course, "lamps/note.txt", b"The instructor's own.")
    ok(course, "release", "out")
    ok(course, "reveal", "toy", "out")
    ok(course, "start", "mine", "--course", "out", "--no-launch")
    blank, solved = (
        nbformat.read(course / f"mine/{folder}/toy.ipynb", 4).cells[0].source
        for folder in ("labs", "solutions")
    )
    assert "toy.Lab(" in blank and "0.25" not in blank and "0.25" in solved
    assert (course / "mine/lamps/note.txt").is_file()


@pytest.fixture(scope="module")
def inbox(course):
    """s1 has the first edition and s2 the second. Both give a Q that is 4 % too large."""
    work = {
        "s1": ['lab = toy.Lab("s1", 2)', 'lab.answer("dark", 0.26)'],
        "s2": [
            'lab = toy.Lab("s2", 3, edition=2)',
            'lab.answer("dark", 0.13)',
            'lab.answer("states", 8)',
            'lab.answer("why", "Each lamp is lit or dark.")',
        ],
    }
    start = f"import sys; sys.path.insert(0, {str(course / 'src')!r}); from aerorel import toy"
    (course / "in").mkdir()
    for student, lines in work.items():
        notebook = new_notebook(cells=list(map(new_code_cell, [start, *lines])))
        NotebookClient(notebook, shutdown_kernel="immediate").execute()
        nbformat.write(notebook, course / f"in/{student}.ipynb")
    return course / "in"


def test_it_gets_a_plain_report(course, inbox):
    ok(course, "report", inbox / "s2.ipynb", "-o", "s2.html")
    body = (course / "s2.html").read_text(encoding="utf-8").partition("<body>")[2]
    text = " ".join(re.sub("<[^>]*>", " ", body).split())
    assert text.startswith("Lamps, 3 lamps Student s2")
    assert text.endswith("Answers Q 0.13 States 8 Why Each lamp is lit or dark.")


def graded(course, name):
    printed = ok(course, "grade", "in", "-o", f"{name}.csv", "--roster", "sheet.csv")
    wanted = "task", "score", "max_score", "status"
    return printed, [tuple(map(row.get, wanted)) for row in table(course / f"{name}.csv")]


def test_each_notebook_is_graded_by_its_own_edition(course, sheet, inbox):
    printed, rows = graded(course, "editions")
    assert rows[:2] == [("2 lamps, edition 1", "4", "4", "ok"), ("3 lamps", "3", "10", "ok")]
    assert rows[2][3] == "missing"
    assert table(course / "editions-canvas.csv")[0]["Lamps"] == "10"
    assert "Lamps was handed in in several editions, so its scores are out of 4 or 10." in printed
    assert table(course / "editions-moodle.csv")[1] == {"ID number": "s2", "Lamps": "3"}
    assert "is complete: Lamps, 2 lamps, edition 1" in ok(course, "check", "in/s1.ipynb")


def test_its_settings_and_marks_count(course, sheet, inbox):
    settings = course / "course.toml"
    before = settings.read_text(encoding="utf-8")
    hand_in(course, "marked-marks.csv", b"student,lab,question,mark\ns2,Lamps,why,4")
    try:
        settings.write_text(before + "[toy.points]\nstates = 7", encoding="utf-8")
        assert [row[1:3] for row in graded(course, "marked")[1][:2]] == [("4", "4"), ("11", "14")]
        settings.write_text(before + "[toy.points]\nstats = 7", encoding="utf-8")
        assert "Did you mean 'states'?" in command(course, "release", "never").stderr
    finally:
        settings.write_text(before, encoding="utf-8")


def test_a_lab_that_is_not_registered_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"There is no lab 'lab9'\. The labs are lab1"):
        labs.find("lab9")
    hand_in(tmp_path, "course.toml", b"[lab9.points]\nscheme = 1")
    assert "lab9 is not a setting" in aerorel("release", "out", cwd=tmp_path).stderr


def test_an_edition_that_is_still_to_come_is_not_guessed_at(tmp_path):
    notebook = lab1_notebook("s1", 7)
    for _, output in recorded(notebook).values():
        output["data"][MIME]["edition"] = 99
    path = hand_in(tmp_path, "a.ipynb", notebook)
    assert aerorel("grade", path, "-o", tmp_path / "g.csv").returncode == 0
    (row,) = table(tmp_path / "g.csv")
    assert (row["status"], row["score"]) == ("newer format", "")
    checked = aerorel("check", path)
    assert checked.returncode == 1 and "Update this one" in checked.stdout


@pytest.mark.parametrize("lab", labs.registry().values(), ids=labs.registry())
def test_each_edition_opens_as_itself_and_the_master_has_the_newest(lab):
    for edition in lab.editions:
        assert lab.open({}, Settings(), edition).paper.edition == edition
    master = json.loads((ROOT / f"solutions/{lab.name}.ipynb").read_text(encoding="utf-8"))
    assert {output["data"][MIME]["edition"] for _, output in recorded(master).values()} == {
        lab.newest
    }


def test_who_is_missing_is_out_of_the_points_of_the_edition_that_the_class_had(
    course, sheet, inbox
):
    ok(course, "grade", "in/s1.ipynb", "-o", "old.csv", "--roster", "sheet.csv")
    assert {row["max_score"] for row in table(course / "old.csv")} == {"4"}

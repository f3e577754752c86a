"""What every saved notebook, and every numbered chapter, must have. Nothing here is run."""

import re
import tomllib

import pytest
from support import ROOT

from aerorel import Exercises
from aerorel.answers.formulas import Formula
from aerorel.classroom.notebooks import read_notebook

COURSE = sorted(ROOT.glob("course/*.ipynb"))
CHAPTERS = [path for path in COURSE if re.match(r"(?!00)\d\d-", path.name)]
each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


def text(path, kind="markdown"):
    return "\n\n".join(c.source for c in read_notebook(path).cells if c.cell_type == kind)


def links(path):
    return re.findall(r"\]\(([^)#]+\.ipynb)", text(path))


def key(path):
    return tomllib.loads((ROOT / f"solutions/keys/{path.stem}.toml").read_text(encoding="utf-8"))


def test_saved_notebooks_are_small():
    paths = [p for name in ("course", "labs", "solutions") for p in (ROOT / name).glob("*.ipynb")]
    assert len(paths) > 2 * len(CHAPTERS) > 0
    assert [path.name for path in paths if path.stat().st_size >= 500_000] == []


def test_the_welcome_links_everything_in_order():
    names = [path.name for path in CHAPTERS]
    labs = ["../labs/lab1.ipynb", "../labs/lab2.ipynb"]
    expected = [*names[:7], *labs, *names[7:], "glossary.ipynb", "formulas.ipynb"]
    assert links(ROOT / "course/00-welcome.ipynb") == expected


@pytest.mark.parametrize("path", COURSE, ids=lambda path: path.stem)
def test_links_lead_to_the_students_own_notebooks(path):
    assert [link for link in links(path) if not (path.parent / link).is_file()] == []
    assert "solutions/" not in path.read_text(encoding="utf-8")


@each_chapter
def test_a_chapter_has_a_title_a_summary_and_a_way_on(path):
    prose = text(path)
    assert prose.startswith(f"# {int(path.name[:2])}. ")
    assert re.findall(r"^## (Exercises|Summary)$", prose, re.M) == ["Exercises", "Summary"]
    following = CHAPTERS[CHAPTERS.index(path) + 1 :]
    assert not following or following[0].name in links(path)


@each_chapter
def test_a_chapter_has_a_panel_and_a_static_figure(path):
    cells = read_notebook(path).cells
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    assert any(data.get("text/plain", "").startswith("Panel: ") for data in shown)
    assert any("image/svg+xml" in data for data in shown)


@each_chapter
def test_each_exercise_is_set_left_blank_keyed_and_worked(path):
    worked = ROOT / "solutions" / path.name
    numbers = re.findall(r"\*\*Exercise (\d+)\.", text(path))
    assert len(numbers) >= 3
    assert re.findall(r"\*\*Exercise (\d+)\.", text(worked)) == numbers
    assert list(dict.fromkeys(re.match(r"\d+", name)[0] for name in key(path))) == numbers
    assert text(worked, "code").endswith("assert exercises.progress().complete")
    verdicts = re.findall(r'"([○✓✗]) Exercise', path.read_text(encoding="utf-8"))
    assert verdicts == ["○"] * len(key(path))


@each_chapter
def test_every_usual_slip_is_wrong_and_gets_its_own_hint(path):
    exercises = Exercises(path.stem)
    for name, entry in key(path).items():
        for slip in entry.get("slips", []):
            answer = slip["answer"]
            if entry["kind"] in ("number", "probability") and isinstance(answer, str):
                answer = Formula(answer, [])({})
            verdict = exercises.answer(name, answer)
            assert (verdict.correct, verdict.hint) == (False, slip["hint"]), (name, answer)


def test_the_glossary_and_the_formula_sheet_reach_the_last_chapters():
    glossary, formulas = ROOT / "course/glossary.ipynb", ROOT / "course/formulas.ipynb"
    assert set(links(glossary)) == {path.name for path in CHAPTERS}
    assert set(links(formulas)) == {path.name for path in CHAPTERS[3:]}
    rows = [row.split("|") for row in text(glossary).splitlines() if row.endswith("ipynb) |")]
    assert [row[1] for row in rows if len(row) != 7 or not re.search("[а-я]", row[2])] == []

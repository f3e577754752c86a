"""A class in mid-term: labs as a browser saved them, the sheets, the marks and the gradebook."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from released.frozen import load, points_by_question, unpack
from support import run, table

GRADES = load("grades.json")


@pytest.fixture(autouse=True)
def _class(tmp_path):
    unpack("class.zip", tmp_path)


def graded(name, *options, source="handed-in"):
    run("grade", source, "-o", f"{name}.csv", *options)
    points = points_by_question(f"{name}.xlsx")
    results = {}
    for row in table(Path(f"{name}.csv")):
        if row["status"] != "missing":
            key = f"{row['student']} {row['lab']}"
            results[key] = {f: row[f] for f in ("score", "max_score", "unmarked", "status")}
            results[key]["points"] = points[key]
    return results


def sheet_rows(name):
    if name.endswith(".csv"):
        return table(Path(name))
    header, *rows = openpyxl.load_workbook(name).active.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def tasks(rows):
    return [[row[key] for key in ("student", "variant", "system", "tau")] for row in rows]


@pytest.mark.parametrize("options", [(), ("--roster", "sheet.csv"), ("--roster", "sheet.xlsx")])
def test_saved_labs_keep_their_points_and_statuses(options):
    assert graded("afresh", *options) == GRADES["unmarked"]


def test_saved_labs_are_graded_from_a_zip_too():
    assert (
        graded("afresh", source=shutil.make_archive("lms", "zip", "handed-in"))
        == (GRADES["unmarked"])
    )


def test_marks_still_count_and_all_that_was_written_is_kept():
    before = table(Path("grades-marks.csv"))
    assert graded("grades", "--roster", "sheet.csv") == GRADES["marked"]
    after = {(r["student"], r["lab"], r["question"]): r for r in table(Path("grades-marks.csv"))}
    for row in before:
        kept = after[row["student"], row["lab"], row["question"]]
        for column in ("mark", "comment", "answer", "answer_id", "seen on"):
            assert kept[column] == row[column]
    feedback = Path("grades-feedback/s1056.html").read_text(encoding="utf-8")
    assert "Say why element 1 matters most." in feedback


def test_the_files_for_an_lms_keep_their_columns_and_scores():
    before = {name: table(Path(name)) for name in ("grades-moodle.csv", "grades-canvas.csv")}
    graded("grades", "--roster", "sheet.csv")
    assert {name: table(Path(name)) for name in before} == before


def test_the_gradebook_manifest_tells_an_edited_table_from_the_untouched():
    edited = Path("grades.csv").read_bytes() + b"a note\r\n"
    Path("grades.csv").write_bytes(edited)
    graded("grades", "--roster", "sheet.csv")
    assert [path.name for path in Path().glob("*.edited*")] == ["grades.edited.csv"]
    assert Path("grades.edited.csv").read_bytes() == edited


@pytest.mark.parametrize("sheet", ["sheet.csv", "sheet.xlsx"])
def test_a_late_student_changes_no_earlier_row(sheet):
    before = tasks(sheet_rows(sheet))
    header, *students = Path("roster.csv").read_text(encoding="utf-8").splitlines()
    Path("roster.csv").write_text("\n".join([header, "s1000,", *students]), encoding="utf-8")
    run("assign", "roster.csv", "-o", sheet)
    after = tasks(sheet_rows(sheet))
    (late,) = [row for row in after if row[0] == "s1000"]
    assert [row for row in after if row != late] == before
    assert late[1] not in [row[1] for row in before]


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("s1063-lab1.ipynb", "is complete"),
        ("s1047-lab2.ipynb", "is complete"),
        ("s1056-lab1.ipynb", "is not complete"),
    ],
)
def test_check_asks_only_for_the_released_questions(name, verdict):
    assert f"{name} {verdict}" in run("check", f"handed-in/{name}")

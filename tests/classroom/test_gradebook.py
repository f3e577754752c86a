"""Which file counts for whom, what the marks sheet keeps, and what a student's own check says."""

import copy
import re

import openpyxl
import pytest
from submissions import hand_in, lab1_notebook, lab2_notebook, recorded
from support import run, table

from aerorel import InputError
from aerorel.answers.records import MIME
from aerorel.classroom.grading.hand_in import check
from aerorel.classroom.grading.owners import Owners
from aerorel.classroom.roster import Roster, Student

MARKS = "student,lab,question,mark,comment,answer_id,format"


@pytest.fixture
def grade(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def grade(files, roster="id\ns1", marks=None):
        for name, content in files.items():
            hand_in(tmp_path / "in", name, content)
        if marks is not None:
            hand_in(tmp_path, "g-marks.csv", marks.encode())
        hand_in(tmp_path, "sheet.csv", roster.encode())
        run("grade", "in", "-o", "g.csv", "--roster", "sheet.csv")
        return table(tmp_path / "g.csv")

    return grade


def brief(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


def blank(notebook):
    for _, output in recorded(notebook).values():
        output["data"][MIME]["answer"] = None
    return notebook


def cleared(notebook):
    for cell in notebook["cells"]:
        cell["outputs"] = []
    return notebook


def test_a_file_with_answers_counts_before_a_later_one_without(grade):
    files = {
        "a.ipynb": lab1_notebook("s1", 7, "2026", q9=None),
        "b.ipynb": blank(lab1_notebook("s1", 7, "2027")),
    }
    assert brief(grade(files), "file", "score") == [("a.ipynb", "29.75")]


def test_a_file_that_is_plainly_the_students_counts_before_a_later_borrowed_one(grade):
    files = {
        "s1.ipynb": lab1_notebook("s1", 7, "2026"),
        "s1 again.ipynb": lab1_notebook("s2", 7, "2027"),
    }
    assert grade(files, "id\ns1\ns2")[0]["file"] == "s1.ipynb"


def test_a_broken_notebook_is_reported_before_a_picture(grade):
    assert brief(grade({"s1 lab1.ipynb": b"", "s1 lab1.png": b"x"}), "status") == [("empty file",)]


def test_a_file_is_as_late_as_its_last_answer(grade):
    mended = lab1_notebook("s1", 7, "2025")
    recorded(mended)["q9"][1]["metadata"][MIME]["time"] = "2027"
    files = {"a.ipynb": mended, "b.ipynb": lab1_notebook("s1", 7, "2026")}
    assert grade(files)[0]["file"] == "a.ipynb"


def test_what_cannot_be_graded_is_placed_by_its_code_or_its_name(grade):
    files = {
        "both/1.ipynb": lab1_notebook("s1", 7),
        "both/2.ipynb": lab2_notebook("s1", 7),
        "a.ipynb": cleared(lab1_notebook("s2", 7)),
        "s2 Lab_2.pdf": b"%PDF",
        "s3 lab12.pdf": b"%PDF",
    }
    rows = grade(files, "id\ns1\ns2\ns3")
    assert brief(rows, "student", "lab", "status", "max_score") == [
        ("s3", "", "not a notebook", ""),
        ("s1", "lab1", "ok", "38"),
        ("s2", "lab1", "cleared outputs", "38"),
        ("s3", "lab1", "missing", "38"),
        ("s1", "lab2", "ok", "36"),
        ("s2", "lab2", "not a notebook", "36"),
        ("s3", "lab2", "missing", "36"),
    ]
    assert rows[3]["notes"] == "Nothing was handed in that is known to be this lab."


def test_files_with_no_id_are_not_taken_for_one_students(grade, tmp_path):
    rows = grade({"a.ipynb": lab1_notebook("", 7), "b.ipynb": lab1_notebook("", 8)})
    assert brief(rows, "status", "task") == [
        ("missing", ""),
        ("no id", "variant 7"),
        ("no id", "variant 8"),
    ]
    assert table(tmp_path / "g-marks.csv") == []


def test_an_answer_counts_before_a_later_blank_and_a_blank_is_of_no_variant(grade):
    notebook = lab1_notebook("s1", 7, q9=None)
    cell, _ = recorded(notebook)["method_mtbf"]
    later = copy.deepcopy(cell)
    notebook["cells"].append(later)
    for output in (later["outputs"][0], recorded(notebook)["q9"][1]):
        output["data"][MIME].update(answer=None, variant=1)
        output["metadata"][MIME]["time"] = "2027"
    assert brief(grade({"a.ipynb": notebook}), "score", "status", "task") == [
        ("29.75", "copied cells", "variant 7")
    ]


def test_the_id_and_task_are_those_of_the_last_answer(grade):
    notebook = lab1_notebook("typo", 8)
    _, output = recorded(notebook)["q9"]
    output["data"][MIME].update(student="s1", variant=7)
    output["metadata"][MIME]["time"] = "2027"
    assert brief(grade({"a.ipynb": notebook}), "student", "task") == [("s1", "variant 7")]


def test_an_id_that_was_typed_and_never_run_still_names_the_student(grade):
    notebook = lab1_notebook("s1", 7)
    for _, output in recorded(notebook).values():
        output["data"][MIME]["student"] = ""
    assert brief(grade({"a.ipynb": notebook}), "student", "status") == [("s1", "ok")]


@pytest.mark.parametrize("outputs", [[], [{"output_type": "error", "ename": "NameError"}]])
def test_a_panel_that_did_not_run_is_not_called_deleted(grade, outputs):
    notebook = lab2_notebook("s1", 7)
    recorded(notebook)["design"][0]["outputs"] = outputs
    assert brief(grade({"a.ipynb": notebook}), "status") == [("cleared outputs",)]


def test_a_panel_that_was_deleted_is(grade):
    notebook = lab2_notebook("s1", 7)
    notebook["cells"].remove(recorded(notebook)["design"][0])
    assert brief(grade({"a.ipynb": notebook}), "status") == [("deleted cells",)]


def test_an_error_before_any_answer(grade):
    notebook, error = cleared(lab1_notebook("s1", 7)), {"output_type": "error", "ename": "E"}
    next(cell for cell in notebook["cells"] if cell["cell_type"] == "code")["outputs"] = [error]
    chapter = {"cells": [{"cell_type": "code", "source": "1/0", "outputs": [error]}]}
    rows = grade({"a.ipynb": notebook, "s2.ipynb": chapter}, "id\ns1\ns2")
    assert brief(rows, "status") == [("cell error",), ("not a lab",)]


def test_a_comment_or_a_note_with_no_mark_is_kept(grade, tmp_path):
    marks = f"{MARKS},a,b\ns1,lab1,q1,,Say more.\ns1,lab1,q2,,,,,,Ask at the defence."
    assert grade({"a.ipynb": lab1_notebook("s1", 7)}, marks=marks)[0]["unmarked"] == "6"
    rows = {row["question"]: row for row in table(tmp_path / "g-marks.csv")}
    assert (rows["q1"]["comment"], rows["q2"]["b"]) == ("Say more.", "Ask at the defence.")


def test_only_a_marked_answer_that_has_changed_is_flagged_and_it_stays_so(grade, tmp_path):
    marks = f"{MARKS}\ns1,lab1,explanation,2\ns1,lab1,q1,,Say more."
    assert grade({"a.ipynb": lab1_notebook("s1", 7)}, marks=marks)[0]["status"] == "ok"
    assert grade({"a.ipynb": lab1_notebook("s1", 7, q1="More.")})[0]["status"] == "ok"
    for _ in range(2):
        (row,) = grade({"a.ipynb": lab1_notebook("s1", 7, explanation="Other words.")})
        assert (row["status"], row["score"]) == ("changed since marked", "32")


def test_a_mark_for_a_missing_notebook_is_kept_and_does_not_count(grade, tmp_path):
    rows = grade({"a.ipynb": lab1_notebook("s1", 7)}, "id\ns1\ns2", f"{MARKS}\ns2,lab1,q1,1")
    assert brief(rows, "score") == [("30",), ("",)]
    assert ("s2", "1") in brief(table(tmp_path / "g-marks.csv"), "student", "mark")


def test_a_marks_sheet_from_a_later_release_is_refused(grade):
    with pytest.raises(InputError, match="Update aerorel"):
        grade({"a.ipynb": lab1_notebook("s1", 7)}, marks=f"{MARKS}\ns1,lab1,q1,1,,,2")


def test_the_students_own_check_lists_what_is_left(tmp_path):
    notebook = lab1_notebook("", 7, scheme=None, method_mtbf=77)
    assert check(hand_in(tmp_path, "a.ipynb", notebook)) == (
        False,
        [
            "a.ipynb is not complete: Lab 1, variant 7, student ?.",
            "There is no student id. Enter it, run all cells, and save.",
            "Not answered: Scheme.",
            "Not right yet: Mean time T.",
        ],
    )


def test_a_notebook_whose_task_does_not_exist_is_not_complete(tmp_path):
    notebook = lab1_notebook("s1", 7)
    for _, output in recorded(notebook).values():
        output["data"][MIME]["variant"] = 5000
    complete, (line,) = check(hand_in(tmp_path, "a.ipynb", notebook))
    assert not complete and "There is no variant 5000" in line


@pytest.mark.parametrize(
    ("path", "typed", "owner", "statuses"),
    [
        ("s1-2.ipynb", "", "s1-2", []),
        ("s1 and s2.ipynb", "", "", ["no id"]),
        ("1007.ipynb", "", "1007", []),
        ("1007.ipynb", "s1", "s1", ["mixed ids"]),
        ("Aa Bb and Cc Dd.ipynb", "s1-2", "s1-2", ["mixed ids", "mixed ids"]),
        ("x.ipynb", "", "", ["no id"]),  # one letter, or one word of a name, is too little to go by
        ("Solo.ipynb", "", "", ["no id"]),
    ],
)
def test_whose_a_file_is(path, typed, owner, statuses):
    listed = {"s1": "Aa Bb", "s2": "Cc Dd", "s1-2": "", "1007": "", "x": "Solo"}
    student, findings = Owners(Roster(Student(*entry) for entry in listed.items())).of(path, typed)
    assert (student.id, [finding.status for finding in findings]) == (owner, statuses)


def test_the_lms_files_hold_only_known_students_and_labs(grade, tmp_path):
    files = {
        "a.ipynb": lab1_notebook("s1", 7),
        "b.ipynb": lab2_notebook("", 7),
        "s2.pdf": b"%PDF",
    }
    grade(files, "id,name\ns1,Aa Bb\ns2,")
    assert (tmp_path / "g-canvas.csv").read_text(encoding="utf-8").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Lab 1,Lab 2",
        "Points Possible,,,,,38,36",
        "Aa Bb,,s1,s1,,30,",
        "s2,,s2,s2,,,",
    ]


def test_the_workbook_has_each_questions_points_under_its_own_lab(grade, tmp_path):
    grade({"a.ipynb": lab1_notebook("s1", 7, scheme=None), "b.ipynb": lab2_notebook("s1", 7)})
    header, *rows = openpyxl.load_workbook(tmp_path / "g.xlsx")["Questions"].values
    first, second = (dict(zip(header, row, strict=True)) for row in rows)
    assert [first[name] for name in ("scheme", "equation", "table")] == [0, 4, None]
    assert [second[name] for name in ("scheme", "equation", "table")] == [None, None, 4]


def test_grading_into_the_inbox_again_finds_nothing_new(tmp_path):
    hand_in(tmp_path, "a.ipynb", lab1_notebook("s1", 7))
    for lost in ("nothing", "g-marks.csv", ".g-gradebook.json"):
        (tmp_path / lost).unlink(missing_ok=True)
        printed = run("grade", tmp_path, "-o", tmp_path / "g.csv")
        assert brief(table(tmp_path / "g.csv"), "status") == [("ok",)]
        assert "editions" not in printed


def test_the_commonest_mistakes_leave_out_right_answers_and_those_that_follow(grade, tmp_path):
    grade({"a.ipynb": lab1_notebook("s1", 7, method_rate=0.1836, method_mtbf=5.447)})
    page = (tmp_path / "g-class.html").read_text(encoding="utf-8")
    assert re.findall(r"1</td><td>(.*?)</td><td>(.*?)</td>", page) == [
        ("Failure rate λ<sub>C</sub>", "dropped τ")
    ]


def test_ids_that_differ_only_in_case_get_pages_that_windows_can_tell_apart(tmp_path):
    hand_in(tmp_path, "in/a.ipynb", lab1_notebook("ab", 7))
    hand_in(tmp_path, "in/b.ipynb", lab2_notebook("AB", 7))
    run("grade", tmp_path / "in", "-o", tmp_path / "g.csv")
    assert len({page.name.lower() for page in (tmp_path / "g-feedback").glob("*.html")}) == 2

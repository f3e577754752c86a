import copy
import csv
import io
import json
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from submissions import first_edition_notebook, hand_in, lab1_notebook, lab2_notebook, recorded
from support import run, table

from aerorel import InputError, lab2
from aerorel.answers.records import MIME
from aerorel.answers.saved import read_saved
from aerorel.classroom.grading.hand_in import check
from aerorel.classroom.grading.results import judge
from aerorel.classroom.roster import Student
from aerorel.lab2.dealing import Dealer
from aerorel.labs import registry
from aerorel.settings import Settings

CHECKED, FULL = 30, 38  # Lab 1's points without and with the written answers


@pytest.fixture
def grade(tmp_path):
    def grade(files, roster="student,variant\ns1,7", source="in"):
        for name, content in files.items():
            hand_in(tmp_path / "in", name, content)
        (tmp_path / "sheet.csv").write_text(roster or "", encoding="utf-8")
        options = ["--roster", tmp_path / "sheet.csv"] if roster else []
        run("grade", tmp_path / source, "-o", tmp_path / "out/grades.csv", *options)
        return {row["student"]: row for row in table(tmp_path / "out/grades.csv")}

    return grade


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content if isinstance(content, bytes) else json.dumps(content))
    return buffer.getvalue()


def test_answers_are_checked_afresh_and_a_slip_costs_once(grade):
    # The recorded verdicts all say "correct". λ_C lacks τ, and P and T follow from it.
    slipped = lab1_notebook(
        "s2", 7, method_rate=0.1836, method_reliability=0.6328, method_mtbf=5.447
    )
    rows = grade(
        {"a.ipynb": lab1_notebook("S1", 7), "b.ipynb": slipped}, "id,variant\ns1,7\ns2,7\ns3,1"
    )
    assert [rows["s1"][k] for k in ("score", "max_score", "unmarked", "status")] == [
        str(CHECKED),
        str(FULL),
        "6",
        "ok",
    ]
    assert float(rows["s2"]["score"]) == CHECKED - 2 - 1 - 1 - 4 * 0.5  # and the conclusions too
    assert (rows["s3"]["score"], rows["s3"]["status"]) == ("", "missing")


def damaged(kind):
    notebook = lab1_notebook("s1", 7)
    cells, (cell, output) = notebook["cells"], recorded(notebook)["method_mtbf"]
    match kind:
        case "empty":
            return b""
        case "cut short":
            return json.dumps(notebook).encode()[:20_000]
        case "not a notebook":
            return b"[" * 100_000
        case "all cleared":
            notebook["cells"] = [{**each, "outputs": []} for each in cells]
        case "one cleared":
            cell["outputs"] = []
        case "failed":
            cell["outputs"] = [{"output_type": "error", "ename": "SyntaxError"}]
        case "deleted":
            cells.remove(cell)
        case "copied":
            cells.append(copy.deepcopy(cell))
            output["data"][MIME]["answer"], output["metadata"][MIME]["time"] = 1, "2025"
            cells.insert(cells.index(cell), cells.pop())
        case "moved":
            cells.remove(cell)
            cells.insert(0, cell)
        case "edited":
            cell["source"] += "\n# changed"
        case "borrowed":
            output["data"][MIME]["student"] = "s9"
        case "newer":
            output["data"][MIME]["format"] = 3
        case "other settings":
            output["data"][MIME]["task"] = "0"
    return notebook


@pytest.mark.parametrize(
    ("kind", "status", "score"),
    [
        ("empty", "empty file", ""),
        ("cut short", "corrupt file", ""),
        ("not a notebook", "corrupt file", ""),
        ("all cleared", "cleared outputs", ""),
        ("newer", "newer format", ""),
        ("one cleared", "cleared outputs", CHECKED - 2),
        ("failed", "cell error", CHECKED - 2),
        ("deleted", "deleted cells", CHECKED - 2),
        ("copied", "copied cells", CHECKED),
        ("moved", "reordered cells", CHECKED),
        ("edited", "edited after run", CHECKED),
        ("borrowed", "mixed ids", CHECKED),
        ("other settings", "wrong variant", CHECKED - 2),
    ],
)
def test_each_mishap_has_its_name(grade, tmp_path, kind, status, score):
    files = {"lab1_s1.ipynb": damaged(kind), "b.ipynb": lab1_notebook("s2", 3)}
    rows = grade(files, "id,variant\ns1,7\ns2,3")
    assert (rows["s1"]["status"], rows["s1"]["score"]) == (status, str(score))
    assert (len(rows), rows["s2"]["score"]) == (2, str(CHECKED))
    if kind != "other settings":
        assert not check(tmp_path / "in/lab1_s1.ipynb")[0] and check(tmp_path / "in/b.ipynb")[0]


def test_the_wrong_variant_is_graded_as_the_assigned_one(grade):
    row = grade({"a.ipynb": lab1_notebook("s1", 8)})["s1"]
    assert row["status"] == "wrong variant" and float(row["score"]) <= CHECKED - 8
    assert f"variant 8, where the checked answers would earn {CHECKED}" in row["notes"]


def test_of_two_submissions_the_later_counts(grade):
    late = lab1_notebook("s1", 7, time="2026-02-02", q9="1 | 2 | 3")
    row = grade({"a.ipynb": late, "b.ipynb": lab1_notebook("s1", 7)})["s1"]
    assert (row["status"], row["file"], float(row["score"])) == (
        "two submissions",
        "a.ipynb",
        CHECKED - 0.25,
    )


def test_whose_file_it_is(grade):
    files = {
        "1.ipynb": lab1_notebook("stranger", 7),
        "2.ipynb": lab1_notebook("7", 7),
        "Aa Bb_55_assignsubmission_file/lab1.ipynb": lab1_notebook("", 7),
        "s4.ipynb": lab1_notebook("007", 7),
        "5.ipynb": lab1_notebook("", 7),
        "s5.pdf": b"%PDF",
    }
    rows = grade(files, "id,name,variant\n007,,7\ns3,Aa Bb,7\ns4,,7\ns5,,7")
    assert {student: row["status"] for student, row in rows.items()} == {
        "007": "ok", "s3": "ok", "s4": "mixed ids", "s5": "not a notebook",
        "stranger": "unknown student", "": "no id",
    }  # fmt: skip


def test_paths_as_moodle_and_canvas_write_them(grade):
    files = {
        "Aa Bb_1_assignsubmission_file/work": lab1_notebook("2001", 7),
        "Aa Bb_1_assignsubmission_file/photo.png": b"x",
        "Aa Bb_1_assignsubmission_file/solutions/lab1.ipynb": lab1_notebook("master", 1, "2027"),
        "Cc Dd_2_assignsubmission_file/lab1.ipynb": lab1_notebook("2001", 7, "2027", q9="1"),
        "ffee_2001_9001_lab1.tar.gz": b"x",
        "x_2001.ipynb": lab1_notebook("2004", 7),
    }
    rows = grade(files, "First name,Last name,id\nAa,Bb,2001\nCc,Dd,2002\nEe,Ff,2003\nGg,Hh,2004")
    assert [(row["status"], row["score"]) for row in rows.values()] == [
        ("ok", "30"),
        ("mixed ids", "29.75"),
        ("not a notebook", ""),
        ("mixed ids", "30"),
    ]


def test_a_mark_for_nobody_is_reported_and_a_sheet_is_no_gradebook(tmp_path):
    hand_in(tmp_path, "in/a.ipynb", lab1_notebook("s1042", 7))
    hand_in(tmp_path, "g-marks.csv", b"student,lab,question,mark\ns1O42,lab1,q1,1\ns1042,1,q1,1")
    assert "here: s1O42 lab1 q1." in run("grade", tmp_path / "in", "-o", tmp_path / "g.csv")
    assert float(table(tmp_path / "g.csv")[0]["score"]) == CHECKED + 1
    with pytest.raises(InputError, match="is not a gradebook"):
        run("grade", tmp_path / "in", "-o", hand_in(tmp_path, "sheet.csv", b"student,variant"))


def test_an_lms_zip_chooses_no_path_and_survives_a_bomb(grade, tmp_path):
    inner = zipped({"labs/lab1.ipynb": lab1_notebook("s2", 7), "course/a.ipynb": {"cells": []}})
    files = {
        "../../escape.ipynb": lab1_notebook("../../s1", 7),
        "/s2/work.zip": inner,
        "__MACOSX/._a.ipynb": b"x",
        "s3.ipynb": bytes(51_000_000),
        "s4.zip": b"PK",
    }
    hand_in(tmp_path, "lms.zip", zipped(files))
    rows = grade({}, "id\n../../s1\ns2\ns3\ns4", source="lms.zip")
    assert [row["status"] for row in rows.values()] == ["ok", "ok", "too large", "corrupt file"]
    assert {path.name for path in tmp_path.iterdir()} == {"lms.zip", "sheet.csv", "out"}
    assert len(list((tmp_path / "out/grades-feedback").glob("*.html"))) == 4


def test_student_text_stays_text(grade, tmp_path):
    trap = "=HYPERLINK(1)<script>alert(1)</script>\x01"
    grade({"a.ipynb": lab1_notebook(trap, 7, q1=trap, equation=trap, scheme=trap)}, None)
    for path in (tmp_path / "out").rglob("*.html"):
        assert "<script" not in path.read_text(encoding="utf-8")
    for path in (tmp_path / "out").glob("*.csv"):
        cells = [cell for row in csv.reader(io.StringIO(path.read_text("utf-8"))) for cell in row]
        assert any("HYPERLINK" in cell for cell in cells) and not any(
            c.startswith("=") for c in cells
        )
    cell = openpyxl.load_workbook(tmp_path / "out/grades.xlsx")["Grades"]["A2"]
    assert (cell.data_type, cell.value[:10]) == ("s", "=HYPERLINK")


def test_feedback_gives_no_solution_and_the_class_page_counts_slips(grade, tmp_path):
    wrong = {"method_mtbf": 5.38, "scheme": "1 & 2 & 3 & 4 & 6", "q1": "My words."}
    wrong |= dict.fromkeys(["equation", "method_rate", "method_reliability"])
    grade({f"{s}.ipynb": lab1_notebook(s, 7, **wrong) for s in ("s1", "s2")}, None)
    feedback = (tmp_path / "out/grades-feedback/s1.html").read_text(encoding="utf-8")
    assert "That is the exact value" in feedback
    assert not any(secret in feedback for secret in ("5.34", "0.187", "0.625", "1 | 6", "s2"))
    overview = (tmp_path / "out/grades-class.html").read_text(encoding="utf-8")
    assert ">2</td><td>Mean time T</td><td>exact for method" in overview
    assert overview.count("My words.") == 2


def test_marks_survive_a_regrade_even_when_saved_by_russian_excel(grade, tmp_path):
    files, roster = {"a.ipynb": lab1_notebook("007", 7)}, "id,variant\n007,7\ns2,1"
    grade(files, roster)
    marks = tmp_path / "out/grades-marks.csv"
    rows = table(marks)
    rows[0].update(student="7", mark="2,5", comment="Хорошо; - но кратко", **{"my notes": "ask"})
    rows += [
        {"student": "007", "lab": "lab1", "question": "scheme", "mark": "0"},
        {"student": "s2", "lab": "lab1", "question": "total", "mark": "20"},
        {"student": "gone", "lab": "lab1", "question": "q1", "mark": "1"},
    ]
    with marks.open("w", encoding="cp1251", errors="replace", newline="") as file:
        writer = csv.DictWriter(file, rows[0], delimiter=";")
        writer.writeheader()
        writer.writerows(rows)
    for _ in range(2):
        rows = grade(files, roster)
        assert [float(row["score"]) for row in rows.values()] == [CHECKED + 2.5 - 2, 20]
    assert "gone" in {row["student"] for row in table(marks)}
    assert (table(marks)[0]["my notes"], table(marks)[0]["comment"][:6]) == ("ask", "Хорошо")
    assert "Хорошо; - но кратко" in (tmp_path / "out/grades-feedback/007.html").read_text(
        encoding="utf-8"
    )
    changed = grade({"a.ipynb": lab1_notebook("007", 7, explanation="New.")}, roster)
    assert changed["007"]["status"] == "changed since marked"


def test_a_mark_out_of_range_stops_before_anything_is_written(grade, tmp_path):
    hand_in(tmp_path, "out/grades-marks.csv", b"student,lab,question,mark\ns1,lab1,q1,10")
    with pytest.raises(InputError, match="row 2: the mark 10 is not between 0 and 1"):
        grade({"a.ipynb": lab1_notebook("s1", 7)})
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["grades-marks.csv"]


def test_a_gradebook_edited_by_hand_is_kept(grade, tmp_path):
    grade({"a.ipynb": lab1_notebook("s1", 7)})
    grade({})
    assert not list(tmp_path.rglob("*edited*"))
    hand_in(tmp_path, "out/grades.csv", b"my marks")
    grade({})
    assert (tmp_path / "out/grades.edited.csv").read_bytes() == b"my marks"


def test_the_files_for_an_lms(grade, tmp_path):
    grade({"a.ipynb": lab1_notebook("s1", 7), "b.ipynb": lab1_notebook("x", 7)}, "id\ns1\ns2")
    assert (tmp_path / "out/grades-moodle.csv").read_text("utf-8").splitlines() == [
        "ID number,Lab 1",
        f"s1,{CHECKED}",
        "s2,",
    ]
    assert (tmp_path / "out/grades-canvas.csv").read_text("utf-8").splitlines()[:3] == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Lab 1",
        f"Points Possible,,,,,{FULL}",
        f"s1,,s1,s1,,{CHECKED}",
    ]


def test_lab_2s_first_edition_is_compared_with_the_reference_for_the_instructor(grade, tmp_path):
    right, other = (first_edition_notebook(student, 3, 1.5) for student in ("s1", "s2"))
    answers = {name: output["data"][MIME] for name, (_, output) in recorded(other).items()}
    answers["scheme_1"]["answer"] = answers["scheme_2"]["answer"]
    rows = grade({"a.ipynb": right, "b.ipynb": other}, "id,system,tau\ns1,3,1.5\ns2,3,1.5")
    assert rows["s1"]["status"] == "ok" and float(rows["s1"]["score"]) > float(rows["s2"]["score"])
    overview = (tmp_path / "out/grades-class.html").read_text(encoding="utf-8")
    assert overview.count("<details>") == 1 and "with only" in overview
    assert "with only" not in (tmp_path / "out/grades-feedback/s2.html").read_text(encoding="utf-8")


def test_nonsense_in_the_first_edition_keeps_its_score_and_is_flagged(grade):
    modes = lab2.Lab("", 1).system.failures
    nonsense = {
        "table": {name: ["no effect", "none"] for name in modes},
        **dict.fromkeys(["scheme_1", "scheme_2"], "4a.dead | 4b.dead"),
        **dict.fromkeys(["mtbf_1", "mtbf_2"], 1 / (2 * 2.5e-8**2)),
        **dict.fromkeys(["reliability_1", "reliability_2"], 1 - 4 * 2.5e-8**2),
        "design": {"channels": {"normal accumulator": 0, "emergency line": 0}},
    }
    no_pairs = {"scheme_1": '"left brake lost" | "right brake lost"'}
    files = {f"h{n}.ipynb": first_edition_notebook(f"h{n}", n) for n in range(1, 16)}
    files["a.ipynb"] = first_edition_notebook("s1", 1, **nonsense)
    files["b.ipynb"] = first_edition_notebook("s2", 1, **no_pairs)
    rows = grade(files, roster=None)
    assert {rows[f"h{n}"]["status"] for n in range(1, 16)} == {"ok"}
    assert rows["s1"]["status"] == rows["s2"]["status"] == "contradicted by the rig"
    assert float(rows["s1"]["score"]) >= 23 and "and the table 'none'" in rows["s1"]["notes"]
    assert "the rig gives accident, and the scheme for it works" in rows["s2"]["notes"]


def test_lab_2_is_graded_by_the_assigned_supplier_and_shows_first_predictions(grade, tmp_path):
    dealer = Dealer(lab2.systems()[6], Settings())
    _, second = dealer.deal(3), dealer.deal(3)
    files = {f"{s}.ipynb": lab2_notebook(s, 6, supplier=second) for s in ("s1", "s2")}
    table = recorded(files["s1.ipynb"])["table"][1]["data"][MIME]["answer"]
    for row in list(table.values())[:4]:
        row[2] = "A" if row[1] == "none" else "none"
    files["s3.ipynb"] = lab2_notebook("s3", 6)
    for row in recorded(files["s3.ipynb"])["table"][1]["data"][MIME]["answer"].values():
        row[2] = "none"
    rows = grade(files, f"id,system,supplier\ns1,6,{second}\ns2,6,1\ns3,6,1")
    assert (rows["s3"]["score"], rows["s3"]["status"]) == ("29", "predictions like guesses")
    told = f"{len(table) - 4} of {len(table)} first predictions were right"
    assert (rows["s1"]["score"], rows["s1"]["status"]) == ("29", "ok") and told in rows["s1"][
        "notes"
    ]
    assert told in (tmp_path / "out/grades-class.html").read_text(encoding="utf-8")
    assert rows["s2"]["status"] == "wrong variant" and float(rows["s2"]["score"]) < 29


anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.just(10**400),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3)
    ),
    max_leaves=5,
)


@pytest.mark.parametrize("make", [lab1_notebook, lab2_notebook])
def test_whatever_a_record_holds_it_is_judged(make):
    outputs = [output for _, output in recorded(make("s1", 7)).values()]

    @settings(max_examples=150)
    @given(st.dictionaries(st.sampled_from(range(len(outputs))), anything, max_size=6))
    def judged(changes):
        data = [{**o["data"][MIME]} for o in outputs]
        for index, answer in changes.items():
            data[index]["answer"] = answer
        cells = [{"cell_type": "code", "outputs": [{"data": {MIME: record}}]} for record in data]
        saved = read_saved(json.dumps({"cells": cells}).encode(), "a.ipynb", registry())
        result = judge(saved, Student("s1"), Settings())
        assert 0 <= result.score <= result.max_score

    judged()


@given(anything, st.sampled_from(["cells", "outputs", "data", "metadata", "source"]))
def test_whatever_a_file_holds_it_is_read(value, place):
    output = {"data": {MIME: {"format": 1, "lab": "lab1", "question": "q"}}}
    cell = {"cell_type": "code", "outputs": [{**output, place: value}], place: value}
    saved = read_saved(json.dumps({"cells": [cell], place: value}).encode(), "a.ipynb", registry())
    assert saved.fault or saved.records

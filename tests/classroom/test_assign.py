import hashlib
from types import SimpleNamespace

import enumeration as brute
import openpyxl
import pytest
from support import close, run, table

from aerorel import InputError, lab1, lab2
from aerorel.classroom.roster import read_roster
from aerorel.labs import titles
from aerorel.settings import Settings


@pytest.fixture
def assign(tmp_path):
    def assign(ids, output="sheet.csv"):
        (tmp_path / "class.csv").write_text("\n".join(["id", *ids]), encoding="utf-8")
        run("assign", tmp_path / "class.csv", "-o", tmp_path / output)
        return {
            student.id: SimpleNamespace(
                id=student.id, **student.tasks["lab1"], **student.tasks["lab2"]
            )
            for student in read_roster(tmp_path / output).students
        }

    return assign


def ids(count):
    return [f"{number:04}" for number in range(count)]


def test_everyone_gets_a_task_of_their_own(assign):
    students = list(assign(ids(300)).values())
    assert sorted(s.variant for s in students[:22]) == list(range(1, 23))
    assert len({s.variant for s in students}) == len({(s.system, s.tau) for s in students}) == 300
    assert [sum(s.system == n for s in students) for n in range(1, 16)] == [20] * 15
    assert len({(s.system, s.supplier) for s in students}) == 300
    assert all(0.5 <= s.tau / lab2.systems()[s.system].tau <= 2 for s in students)


@pytest.mark.parametrize("output", ["sheet.csv", "sheet.xlsx"])
def test_late_and_departed_students_change_nobody_else(assign, output):
    before = assign(ids(30), output)
    after = assign(["late", *ids(30)[:0:-1]], output)
    assert {name: after[name] for name in before} == before
    assert after["late"].variant == 31


def test_the_same_roster_gives_the_same_sheet(assign):
    assert assign(ids(40), "a.csv").items() <= assign(ids(41), "b.csv").items()


def test_a_sheet_with_the_instructors_own_columns_is_not_overwritten(assign, tmp_path):
    (tmp_path / "sheet.csv").write_text("student,variant,remark\ns1,3,keep me", encoding="utf-8")
    with pytest.raises(InputError, match="other columns"):
        assign(["s1"])


@pytest.mark.parametrize("seed", [1, 2027])
def test_generated_variants_differ_and_a_third_can_double(seed):
    variants = [lab1.variant(n, Settings(seed=seed)) for n in range(1, 323)]
    for measure in ("method_reliability", "method_mtbf"):
        figures = [f"{getattr(v.scheme, measure)(v.tau):.9g}" for v in variants]
        assert len(set(figures[22:]) - set(figures[:22])) == 300
    new = variants[22:]
    assert sum(v.scheme.importance(v.tau)["1"].gain > 2 for v in new) == 100
    assert all(
        len(v.scheme.elements) >= 5 and v.scheme.method_reliability(v.tau) > 0.35 for v in new
    )


def test_what_a_seed_gives_never_changes():
    """Sheets already handed out name these variants by number."""
    text = " ".join(f"{v.scheme} {v.tau}" for v in map(lab1.variant, range(23, 1001)))
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == "d372774aedc1"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Группа 301\n\n№;Фамилия;Имя;Номер зачётной книжки\n1;Ф;И;007\n", "cp1251"),
        ("First name\tLast name\tID number\tEmail address\nИ\tФ\t007\tx@example.org\n", "utf-16"),
        ("Student,ID,SIS User ID,Section\n    Points Possible,,,\nФ И,55,007,A\n", "utf-8-sig"),
        ("First name,Last name,ID number,Email address\nИ,Ф,,007\n", "utf-8"),
        (
            "Student,ID,SIS User ID,SIS Login ID,Quiz\n,,,,Manual Posting\nФ И,55,,007,1\n"
            '"Student, Test",56,,abc,\n',
            "utf-8",
        ),
        (" STUDENT_ID , Ф.И.О.\n 007 , Ф  И\n,\n", "utf-8"),
    ],
)
def test_class_lists_as_they_come(tmp_path, text, encoding):
    (tmp_path / "r.csv").write_bytes(text.encode(encoding))
    assert [(s.id, s.name) for s in read_roster(tmp_path / "r.csv").students] == [("007", "Ф И")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id\ns1\nS1", "row 3: the id 'S1' is in row 2 too"),
        ("id,name\n,x", "row 2: the student's id is missing"),
        ("id;name\n1,23457E+11;x", "row 2: Excel has rounded"),
        ("id,variant\ns1,2.5", "row 2: the variant"),
        ("id,format\ns1,2", "Update aerorel"),
        ("surname\nx", "expected a header"),
    ],
)
def test_a_bad_class_list(tmp_path, text, message):
    (tmp_path / "r.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_roster(tmp_path / "r.csv")


def test_the_key_answers_every_assigned_variant(assign, tmp_path):
    students = assign(ids(26))
    run("key", tmp_path / "key", "--roster", tmp_path / "sheet.csv")
    rows = table(tmp_path / "key/key-lab1.csv")
    assert {row["students"]: int(row["variant"]) for row in rows} == {
        s.id: s.variant for s in students.values()
    }
    for row in rows:
        works, names = brute.python_structure(row["scheme"])
        expected = brute.measures(works, {n: (int(n) + 3) / 100 for n in names}, float(row["tau"]))
        assert {name: float(row[name]) for name in expected} == close(expected, 1e-10)
    assert len(table(tmp_path / "key/key-lab2.csv")) == 26
    assert openpyxl.load_workbook(tmp_path / "key/key.xlsx").sheetnames == [*titles().values()]
    assert (tmp_path / "key/key.html").read_text(encoding="utf-8").count("<img") == 2 * 26

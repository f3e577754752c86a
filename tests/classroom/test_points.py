"""That the settings and the instructor's marks decide the points, at each of their bounds."""

import pytest
from submissions import hand_in, lab1_notebook
from support import run, table

from aerorel import InputError

CHECKED, FULL = 30, 38  # Lab 1's points without and with the written answers
# In variant 7, λ_C = 0.1872. Here it lacks τ, and P and T, worth 2 points each, follow from it.
# So do the four conclusions, worth 1 each.
SLIPPED = {"method_rate": 0.1836, "method_reliability": 0.6328, "method_mtbf": 5.447}


@pytest.fixture
def grade(tmp_path, monkeypatch):
    def grade(settings="", marks="", **answers):
        monkeypatch.chdir(tmp_path)
        hand_in(tmp_path, "in/a.ipynb", lab1_notebook("s1", 7, **answers))
        hand_in(tmp_path, "course.toml", settings.encode())
        hand_in(tmp_path, "g-marks.csv", f"student,lab,question,mark\n{marks}".encode())
        run("grade", "in", "-o", "g.csv")
        (row,) = table(tmp_path / "g.csv")
        return row

    return grade


@pytest.mark.parametrize("share", [0, 0.25, 1])
def test_an_answer_that_follows_earns_the_partial_credit(grade, share):
    row = grade(f"partial_credit = {share}", **SLIPPED)
    assert float(row["score"]) == CHECKED - 10 + 8 * share


def test_an_answer_that_is_simply_wrong_earns_no_partial_credit(grade):
    assert float(grade("partial_credit = 1", method_mtbf=77)["score"]) == CHECKED - 2


@pytest.mark.parametrize(("tolerance", "lost"), [(0.005, 2), (0.0099, 2), (0.0101, 0)])
def test_the_tolerance_is_the_settings(grade, tolerance, lost):
    row = grade(f"tolerance = {tolerance}", method_mtbf=0.99 / 0.1872)
    assert float(row["score"]) == CHECKED - lost


def test_the_points_are_the_settings(grade):
    row = grade("[lab1.points]\nscheme = 0\nmethod_mtbf = 7.5\nexplanation = 1")
    assert (float(row["score"]), float(row["max_score"])) == (CHECKED + 3.5, FULL + 1.5)


@pytest.mark.parametrize(
    "settings",
    [
        "partial_credit = 1.5",
        "partial_credit = -0.5",
        "tolerance = -1",
        "[lab1.points]\nscheme = -1",
        "[Lab_1.points]\nscheme = 1",
        "lab1 = 3",
    ],
)
def test_settings_that_make_no_sense_are_refused(grade, settings):
    with pytest.raises(InputError, match=r"course\.toml"):
        grade(settings)


@pytest.mark.parametrize(
    ("question", "mark", "score", "unmarked"),
    [
        ("explanation", "", CHECKED, 6),
        ("explanation", 0, CHECKED, 5),
        ("explanation", 3, CHECKED + 3, 5),
        ("scheme", 0, CHECKED - 2, 6),
        ("total", 0, 0, 6),
        ("TOTAL", FULL, FULL, 6),
    ],
)
def test_a_mark_at_either_end_of_its_range_counts(grade, question, mark, score, unmarked):
    row = grade(marks=f"s1,Lab 1,{question},{mark}")
    assert (float(row["score"]), int(row["unmarked"])) == (score, unmarked)


@pytest.mark.parametrize(
    ("question", "mark"),
    [("explanation", -0.5), ("explanation", 3.5), ("scheme", -1), ("total", -1), ("total", 38.5)],
)
def test_a_mark_past_either_end_is_refused(grade, question, mark):
    with pytest.raises(InputError, match=f"row 2: the mark {mark} is not between 0 and"):
        grade(marks=f"s1,lab1,{question},{mark}")


@pytest.mark.parametrize(
    ("marks", "message"),
    [
        ("s1,lab1,q1,1\nS1,1,Q1,0", "row 3: q1 of s1 is marked in row 2 too"),
        ("s1,lab1,explanaton,1", "no question 'explanaton'. Did you mean 'explanation'"),
    ],
)
def test_a_mark_that_is_ambiguous_is_refused(grade, marks, message):
    with pytest.raises(InputError, match=message):
        grade(marks=marks)

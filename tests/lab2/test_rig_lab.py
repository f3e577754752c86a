"""How the answers are judged against the rig, on the docs' tow hook."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lab2.small import REFERENCES, course_with
from lab2.test_rig_files import HOOK
from support import ROOT

from aerorel import InputError, lab2
from aerorel.answers.records import MIME
from aerorel.classroom.notebooks import executed
from aerorel.lab2.predictions import first_predictions, mirrored
from aerorel.lab2.rig.circuit import Row

SINGLES = "4a.leak & 4b.leak & 5 & 2.shut & 2.leak & 3"
SIDES = "(1a & 4a.shut | 1b & 4b.shut)"
BACKFLOW = "(1a.leak | 4a.open) & (1b.leak | 4b.open)"
RIGHT = f"{SINGLES} & {SIDES} & {BACKFLOW}"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return course_with(tmp_path_factory.mktemp("course"), HOOK)


@pytest.fixture
def lab(course):
    return lab2.RigLab("s1", 16, tau=2, settings=course)


@pytest.fixture
def judge(lab):
    model = lab2.reference.model_answers(lab, REFERENCES)
    return lambda name, **changed: lab.paper.judge(name, model | changed)


@pytest.mark.parametrize(
    "scheme",
    [
        RIGHT,
        f"B & {BACKFLOW} & {SIDES}",
        f"B and (1a.leak or 4a.open and 1b and 4b.shut) & {SIDES} & (4b.open | 1b.leak)",
        f"B & 1 of (1a & 4a.shut, 1b & 4b.shut) & {BACKFLOW}",
        f"{RIGHT} & (1a.stop | 2.open | 4b.open)",  # three failures are not asked about
        f"{RIGHT} & (4a.shut | 4a.open)",  # nor are two modes of one part
    ],
)
def test_any_form_that_agrees_with_the_rig_is_right(judge, scheme):
    assert judge("scheme_1", scheme_1=scheme).correct


@pytest.mark.parametrize(
    ("scheme", "slip", "case", "credit"),
    [
        (RIGHT.replace(" & 3", ""), "missing single failure", "3.jam alone", 0),
        (f"{RIGHT} & 2.open", "false single failure", "2.open alone", 0),
        (SINGLES, "missing pair", "1a.stop with 1b.stop", 0.25),
        (f"{SINGLES} & {SIDES}", "missing pair", "1a.leak with 4a.open", 0.25 + 0.5 * 9 / 11),
        (
            f"{RIGHT} & (1a.stop | 4a.open)",
            "false pair",
            "1a.stop with 4a.open",
            0.25 + 0.5 * 11 / 12,
        ),
    ],
)
def test_a_wrong_scheme_gets_one_case_to_try(judge, scheme, slip, case, credit):
    verdict = judge("scheme_1", scheme_1=scheme)
    assert (verdict.slip, verdict.credit) == (slip, round(credit, 2))
    assert f"Try {case} on the rig" in verdict.hint


def test_a_pair_that_is_counted_twice_is_recognised(lab, judge):
    design = {"design": {"changes": ["cable"]}}
    model = lab2.reference.model_answers(lab, REFERENCES)
    twice = f"{model['new_scheme']} & c.jam"
    rate = 1 / model["new_mtbf"] + 0.025e-6
    assert judge("new_scheme", new_scheme=twice, **design).correct
    assert judge("new_mtbf", new_scheme=twice, new_mtbf=1 / rate).slip == "counted twice"


def test_a_letter_that_no_row_has_is_a_box_that_never_fails(lab, judge):
    assert judge("scheme_1", scheme_1=f"A & B & {RIGHT}", table={}).correct
    assert "does not have part v" in judge("scheme_1", scheme_1="v.open").hint


def test_no_case_is_named_before_the_table_is_full(judge):
    verdict = judge("scheme_1", scheme_1=SINGLES, table={})
    assert "Try" not in verdict.hint and verdict.credit == 0.25
    assert judge("scheme_1", scheme_1=RIGHT, table="nonsense").correct


def test_the_lighter_scheme_may_count_the_graver_failures_or_not(judge):
    alone, both = 3 / 0.5e-6, 1e6 / (5 * 0.5 / 3 + 0.5 + 0.06)
    assert judge("scheme_2", scheme_2="2.open").correct
    assert judge("scheme_2", scheme_2="A & B").correct
    assert judge("mtbf_2", scheme_2="2.open", mtbf_2=alone).correct
    assert judge("mtbf_2", scheme_2="2.open", mtbf_2=both).correct
    assert not judge("mtbf_2", scheme_2="A & B", mtbf_2=alone).correct


def test_figures_wait_for_the_scheme_and_follow_one_that_lacks_pairs(judge):
    assert judge("mtbf_1", scheme_1="5", mtbf_1=1 / 6e-8).slip == "too early"
    assert judge("mtbf_1", scheme_1=None).slip == "too early"
    for name in ("mtbf_1", "reliability_1", "meets_1"):
        verdict = judge(name, scheme_1=SINGLES)
        assert verdict.follows and not verdict.correct


@pytest.mark.parametrize("typed", ["T ≈ 815 200 ч", "815,200 h", "8,152·10⁵"])
def test_a_time_in_an_everyday_form_is_right_and_carries_its_yes_or_no(judge, typed):
    assert judge("mtbf_1", mtbf_1=typed).correct
    assert judge("meets_1", mtbf_1=typed, meets_1="no, it does not").correct


def test_yes_or_no_counts_only_with_its_figure(judge):
    assert judge("meets_1", mtbf_1=None).slip == judge("meets_1", mtbf_1=5).slip == "too early"
    assert judge("meets_1", meets_1="yes").slip == "wrong conclusion"
    scaled = {"mtbf_1": 0.8152, "reliability_1": 1 - 2 / 0.8152}
    assert judge("mtbf_1", **scaled).slip == "scale of the rates"
    assert judge("meets_1", **scaled).follows
    copied = judge("reliability_1", mtbf_1=5e5, reliability_1=1 - 2 / 5e5)
    assert "follows from your T" in copied.hint and not copied.follows


def test_the_catalogues_rates_in_place_of_the_suppliers_are_recognised(course):
    usual = lab2.reference.model_answers(lab2.RigLab("", 16, settings=course), REFERENCES)
    lab = lab2.RigLab("s1", 16, supplier=31, settings=course)
    assert lab.paper.judge("mtbf_1", usual).slip == "the manual's rates"


def test_the_new_scheme_is_for_the_students_own_right_sized_design(judge):
    assert judge("new_scheme", design={"changes": []}).slip == "too early"
    assert judge("new_mtbf", design=None).slip == "too early"
    assert judge("new_scheme", new_scheme=RIGHT).slip == "false single failure"


def test_the_first_classes_stand_and_the_two_grave_ones_earn_alike(lab):
    with pytest.raises(InputError, match="Choose a class for B"):
        lab.classify({"A": "accident"})
    lab.classify({"a": "mission", "В": "катастрофа"})
    with pytest.raises(InputError, match="first answer stands"):
        lab.classify({"A": "mission loss", "B": "accident"})
    verdict = lab.paper.judge("classes")
    assert (verdict.status, verdict.credit) == ("done", 1)
    assert lab.paper.judge("classes", {"classes": {"A": "accident", "B": "accident"}}).credit == 0


def test_the_rig_runs_a_row_only_once_it_is_predicted(lab):
    with pytest.raises(InputError, match="Class the failure conditions first"):
        lab.test("1a.stop")
    lab.classify({"A": "mission loss", "B": "accident"})
    lab.fill("1b.stop", "Second pump lost", "B")
    assert lab.test("1a.stop").outcome == "none"
    with pytest.raises(InputError, match=r"fill in the row for 3\.jam"):
        lab.test(["1a.stop", "3.jam"])
    lab.fill("1a.stop", lab.rows["1a.stop"].effect, "none")
    lab.fill("3", "", "b")
    assert lab.rows["1a.stop"] == ("first pump lost", "none", "B")
    assert first_predictions(lab.system, lab.paper.answers["table"]) == (2, 11, 6)
    assert lab.paper.judge("table").hint.startswith("3 of 11 rows agree")


def test_a_table_earns_for_what_it_gets_right_beyond_one_answer_for_all(lab, judge):
    table = lab2.reference.model_answers(lab, REFERENCES)["table"]
    verdict = judge("table", table=table | {"2.open": ["", "B", "B"]})
    assert verdict.credit == pytest.approx((10 - 6) / (11 - 6)) and "2.open" in verdict.hint


@pytest.mark.parametrize(
    ("effect", "twin"),
    [
        ("left brake lost", "right brake lost"),
        ("8a leaks, and the right one is left", "8b leaks, and the left one is right"),
        ("leftover pressure in 8ab", "leftover pressure in 8ab"),
        ("отказ левого тормоза", "отказ правого тормоза"),
        ("правильно работает правый", "правильно работает левый"),
    ],
)
def test_a_twin_gets_the_other_sides_words(effect, twin):
    assert mirrored(effect, Row(("8a.leak",), ("8b.leak",))) == twin


def test_the_figures_are_ranges_until_the_student_has_found_them(lab):
    model = lab2.reference.model_answers(lab, REFERENCES)
    lab.load({**model, "new_mtbf": None})
    assert "800 000 to 900 000" in repr(lab.report()).replace("\u202f", " ")
    lab.load(model)
    assert " to " not in repr(lab.report()) and "815" in repr(lab.report())


ANYTHING = st.recursive(
    st.none()
    | st.booleans()
    | st.floats(allow_nan=False)
    | st.sampled_from(["", "A", "5", "3.jam"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["A", "B", "changes", "3.jam", "x"]), inner, max_size=3)
    ),
    max_leaves=6,
)


@given(st.data())
def test_whatever_a_notebook_holds_gets_a_verdict(course, data):
    lab = lab2.RigLab("s1", 16, settings=course)
    model = lab2.reference.model_answers(lab, REFERENCES)
    name = data.draw(st.sampled_from(list(model)))
    lab.load(model | {name: data.draw(ANYTHING)})
    assert len(lab.progress().verdicts) == len(model) and repr(lab.report())
    json.dumps([lab.work.tidy(question) for question in ("classes", "table", "design")])


def test_an_unanswered_lab_records_every_blank_and_shows_nothing_of_the_answers(tmp_path):
    text = (ROOT / "labs/lab2.ipynb").read_text(encoding="utf-8")
    for name in ("system", "tau", "supplier"):
        text = text.replace(f"{name} = ...", f"{name} = 1")
    (tmp_path / "lab2.ipynb").write_text(text, encoding="utf-8")
    cells = executed(tmp_path / "lab2.ipynb").cells
    own = cells[[cell.id for cell in cells].index("lab") :]
    outputs = [output for cell in own for output in cell.get("outputs", [])]
    records = [output.data[MIME] for output in outputs if MIME in output.get("data", {})]
    lab = lab2.RigLab("", 1)
    assert sorted(record["question"] for record in records) == sorted(lab.paper.questions)
    blank = {"format": 2, "edition": 2, "system": 1, "supplier": 1, "answer": None}
    assert all(record.items() >= blank.items() for record in records)
    shown = json.dumps(outputs, ensure_ascii=False)
    assert not any(condition.reason in shown for condition in lab.system.conditions.values())

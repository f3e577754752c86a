"""How a student's answers are judged."""

import copy
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lab2.small import REFERENCES, solved
from support import ROOT

from aerorel import InputError, lab2
from aerorel.answers.records import MIME, fingerprint
from aerorel.classroom.notebooks import executed, read_notebook

LAB, RIGHT = solved(9, tau=1.5)
NOTEBOOK = ROOT / "src/aerorel/lab2/first_edition/lab2.ipynb"
SIDES = '("left brake lost" | "right brake lost")'


def judge(name, **changed):
    return LAB.paper.judge(name, RIGHT | changed)


def test_the_worked_example_follows_from_its_connections():
    cells = read_notebook(NOTEBOOK).cells
    names = {}
    exec("\n".join(c.source for c in cells if c.cell_type == "code" and "example" in c.id), names)
    example, study = names["example"], names["study"]
    rig = lab2.rig_example().system
    derived = {name: rig.test([name]).outcome for name in example.system.failures}
    assert {name: entry.outcome for name, entry in example.rows.items()} == derived
    designs = [{}, {"series": {"3": 2}}, {"series": {"3": 2}, "parallel": {"2": 0}}]
    assert [study.assess(d).verdict for d in designs] == ["short", "over-built", "right-sized"]
    assert 0 not in lab2.systems()


def test_the_untouched_lab_runs_and_records_every_blank():
    cells = [c for c in executed(NOTEBOOK).cells if c.cell_type == "code"]
    shown = [(c, o) for c in cells for o in c.outputs if MIME in o.get("data", {})]
    assert sorted(o.data[MIME]["question"] for _, o in shown) == sorted(LAB.paper.questions)
    for cell, output in shown:
        blank = {"lab": "lab2", "student": "", "system": 1, "tau": 2, "answer": None}
        assert output.data[MIME].items() >= blank.items()
        assert output.metadata[MIME]["source"] == fingerprint(cell.source)


def test_rows_are_set_singly_and_in_groups():
    lab = lab2.Lab("s1", 9)
    lab.fill("left brake", " Left  LOST ", "Mission")
    assert len(lab.rows) == 10 and lab.rows["5a.open"] == ("left lost", "mission loss")
    lab.fill("3.leak, 6b", "other", "авария")
    lab.fill(["right brake.leak"], "right lost", "none")
    lab.clear("open")
    assert [n for n, entry in lab.rows.items() if entry.outcome == "accident"] == [
        "3a.leak",
        "6b.shut",
        "6b.leak",
    ]
    assert "of 40 rows" in lab.progress().verdicts["table"].hint
    with pytest.raises(InputError, match=r"Did you mean '3a\.leak'"):
        lab.fill("3a.leek", "x", "none")
    with pytest.raises(InputError, match="Did you mean 'accident'"):
        lab.fill("3a.leak", "x", "acident")


def test_one_effect_has_one_outcome():
    table = RIGHT["table"] | {"3a.leak": ["both brakes lost", "catastrophe"]}
    assert judge("table", table=table).slip == "one effect, two outcomes"
    assert judge("table", table={}).status == "blank"


def test_the_outcomes_are_the_tables_gravest():
    assert judge("outcomes", outcomes="Mission loss, accident").correct
    assert judge("outcomes", outcomes=["catastrophe", "accident"]).correct
    passed_over = judge("outcomes", outcomes=["catastrophe", "mission loss"])
    assert passed_over.slip == "graver outcome passed over"
    assert judge("outcomes", outcomes=["accident", "none"]).slip == "unreadable"


@pytest.mark.parametrize(
    ("scheme", "slip", "named"),
    [
        (f"3a.leak & {SIDES}", "missing from the scheme", "3b.leak"),
        (f"(3a.leak | 3b.leak) & {SIDES}", "single failure shown as redundant", "3a.leak"),
        ('"both brakes lost" & 5a.open', "scheme and table differ", "5a.open"),
        ('"both brake lost"', "unreadable", "Did you mean 'both brakes lost'"),
        ("3a & 3b", "unreadable", "3a.clog and 3a.leak"),
        ("both brakes lost", "unreadable", "goes in quotes"),
        ("standby(3a.leak, 3b.leak)", "unreadable", "in place of standby"),
        ("(3a.leak & (3b.leak | " * 40 + "3a.clog" + "))" * 40, "unreadable", "Too many groups"),
        ('"no effect" & ' * 300 + "3a.leak", "unreadable", "Too many boxes"),
    ],
)
def test_a_scheme_is_checked_against_the_students_table(scheme, slip, named):
    verdict = judge("scheme_1", scheme_1=scheme)
    assert verdict.slip == slip and named in verdict.hint


def test_an_analysis_of_ones_own_is_judged_on_its_own_terms():
    lab = lab2.Lab("s1", 9)
    lab.fill(list(lab.system.failures), "nothing", "none")
    lab.fill("1a.jam", "Crash", "catastrophe")
    lab.fill("4a.open", "stay home", "mission loss")
    lab.answer("outcomes", ["mission loss", "catastrophe"])
    assert lab.answer("scheme_1", "CRASH") and lab.answer("scheme_2", "«stay home»")
    assert lab.answer("mtbf_1", 7.5e6) and lab.answer("meets_1", "no")
    assert lab.answer("reliability_2", 1 - 0.5e-6 / 3) and lab.answer("meets_2", "yes")
    assert lab.answer("design", {"channels": {"left brake": 2}})
    assert lab.answer("design", {"channels": {"left brake": 3}}).slip == "over-built"
    assert lab.answer("design", {}).slip == "short"


def test_usual_slips_are_named_and_no_hint_gives_the_value():
    mtbf, q = RIGHT["mtbf_2"], 1 - RIGHT["reliability_2"]
    scheme = LAB.judge.scheme(2, RIGHT)
    whole = sum(LAB.system.failures[name].part.rate for name in scheme.elements)
    for name, answer, slip in [
        ("mtbf_2", 1 / mtbf, "λ_C for T"),
        ("mtbf_2", mtbf / 1.5, "flights for hours"),
        ("mtbf_2", 1 / whole, "whole rate for a mode"),
        ("mtbf_2", mtbf / 1e6, "scale of the rates"),
        ("reliability_2", q, "Q for P"),
        ("reliability_2", 1 - q / 1.5, "dropped τ"),
        ("reliability_2", 1, "Q rounded away"),
        ("reliability_2", 0.99999, "too few digits"),
        ("meets_2", "no", "wrong conclusion"),
    ]:
        verdict = judge(name, **{name: answer})
        assert (verdict.slip, verdict.follows) == (slip, False)
        assert f"{mtbf:.0f}"[:3] not in verdict.hint


def test_what_follows_from_an_earlier_mistake_is_marked_so():
    own = {"scheme_1": "3a.leak", "mtbf_1": 1e7, "reliability_1": 1 - 1.5e-7, "meets_1": "yes"}
    for name in ("mtbf_1", "reliability_1", "meets_1"):
        assert judge(name, **own).follows and not judge(name, **own).correct
    assert judge("design", **own, design={}).follows
    assert judge("mtbf_2", **own).correct

    own = {"mtbf_1": 1e7, "reliability_1": 1 - 1.5e-7, "meets_1": "yes"}
    assert [judge(name, **own).follows for name in own] == [False, True, True]

    partial = {name: entry for name, entry in RIGHT["table"].items() if name != "6a.open"}
    assert judge("scheme_1", table=partial).follows
    assert judge("design", scheme_2=None).hint == "Build scheme 2 first."


WORDS = ["3a.leak", "3a", "accident", "none", "parallel", "channels", "left brake", "no", "", "|"]
JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from([*WORDS, 0, 1, 2, 10**400, 5e-324, "inf"])
    | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(WORDS), inner),
    max_leaves=8,
)


@given(st.dictionaries(st.sampled_from(list(RIGHT)), JSON, min_size=1, max_size=3))
def test_any_recorded_data_gets_a_verdict(edited):
    answers = RIGHT | edited
    before = json.dumps(answers)
    verdicts = [LAB.paper.judge(name, answers) for name in LAB.paper.questions]
    assert all(
        isinstance(text, str) for text in lab2.reference.differences(LAB, answers, REFERENCES)
    )
    assert json.dumps(answers) == before
    assert all(
        LAB.paper.judge(name, copy.deepcopy(RIGHT)).status != "wrong"
        for name in LAB.paper.questions
    )
    assert all(verdict.hint for verdict in verdicts if verdict.status == "wrong")


NOTATION = ["3a.leak", "5b.open", '"left brake lost"', "&", "|", "(", ")", "2 of", ",", "x"]


@given(st.lists(st.sampled_from(NOTATION), min_size=1, max_size=9).map(" ".join))
def test_any_notation_is_read_or_refused(text):
    verdict = judge("scheme_1", scheme_1=text)
    assert verdict.status in ("wrong", "unreadable")  # none of these holds 3b.leak
    assert (judge("mtbf_1", scheme_1=text).slip == "too early") == (verdict.slip == "unreadable")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"system": 99}, "no system 99: they run from 1 to"),
        ({"system": "brakes"}, "must be a number"),
        ({"system": 1, "tau": (1, 5)}, "decimal point"),
        ({"system": 1, "tau": 0}, "above zero"),
        ({"system": 1, "tau": 120}, "in hours"),
    ],
)
def test_a_wrong_assignment_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        lab2.Lab("s1", **arguments)

"""An instructor's own system, in format 2."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lab2.small import REFERENCES, TOW_HOOK, course_with
from support import ROOT, run, table

from aerorel import InputError, lab2

PAGE = (ROOT / "docs/system-files.md").read_text(encoding="utf-8")
HOOK, LESSON = re.findall(r"```toml\n(.*?)```", PAGE, re.S)


def test_the_files_in_the_docs_make_a_lab_that_can_be_solved(tmp_path):
    lab = lab2.RigLab("s1", 16, settings=course_with(tmp_path, HOOK))
    (tmp_path / "answers/lessons").mkdir(parents=True)
    (tmp_path / "answers/lessons/16.toml").write_text(LESSON, encoding="utf-8")
    for folder in (REFERENCES, tmp_path / "answers"):  # without the lesson, and with it
        model = lab2.reference.model_answers(lab, folder)
        lab.load(model)
        assert lab.progress().complete
    assert '"first pump lost"' in model["scheme_1"] and '"second pump lost"' in model["scheme_1"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 2", "", "conditions belongs to format 2"),
        ('"hook runs"', '"hook run"', "condition A: 'run' is not a state"),
        ('"hook runs"', '"hok runs"', "Did you mean 'hook'"),
        ('"hook runs"', '"hook runs and"', "ends where a part is due"),
        ('"hook runs"', '"(hook runs"', "bracket is not closed"),
        ('"hook runs"', '"hook runs 3 lost"', "Put 'and' or 'or' before '3'"),
        ('"hook runs"', '"__import__(1)"', "is not a part, an end or a mode"),
        ('"hook runs"', f'"{"not " * 60}hook runs"', "Too many brackets"),
        ('"hook runs"', '"not hook runs"', "Condition A holds though nothing has failed"),
        ('"mission loss"', '"accident"', "two different outcomes"),
        ('"mission loss"', '"none"', "not an outcome"),
        ("conditions.A", "conditions.first", "one Latin capital"),
        ('rest = "closed"', 'rest = "shut"', "part 2: .* Use closed or open"),
        ('rest = "closed"', 'traits = "fuze"', "Did you mean 'fuse'"),
        ('rest = "closed"', 'modes = { leek = "blocks" }', "Did you mean 'leak'"),
        ('rest = "closed"', 'modes = { leak = "drips" }', "not a behaviour"),
        ('rest = "closed"', "votes = 0", "votes must be a whole number"),
        ('rest = "closed"', 'symbol = "valve"', "not a symbol"),
        ("mass = 1.1", "mass = 0", "change second-valve: Give its mass"),
        ('inserts = "v"', "", "It changes nothing"),
        ('inserts = "v"', 'inserts = "v s"', "Both second-valve and cable change s"),
        ('inserts = "v"', 'inserts = "v"\nneeds = "third"', "not another change"),
        ('inserts = "v"', 'inserts = "v"\ncuts = ["1a > 3"]', "must list 1a > 3 too"),
        ('inserts = "v"', 'inserts = "v"\nalters = { 3 = { type = "x" } }', "not open to change"),
        ('inserts = "v"', 'adds = "v"', "As drawn, nothing feeds 2"),
        ('inserts = "v"', 'removes = "1a 1b"', "With second-valve, condition B holds"),
        ('inserts = "v"', 'removes = "1b 4b"', "reaches only one of 1a and 1b"),
        ('"1a / 1b"', '"1a / 4b"', "same types in the same order"),
        ('"1a / 1b"', '"1a 2"', "cannot share a row"),
        ('"1a / 1b"', '"1a", "1a"', "listed twice"),
        ("[ends]", '[given]\n"v.open" = "x"\n[ends]', "not a mode with a row"),
    ],
)
def test_a_mistake_is_named(tmp_path, old, new, message):
    assert old in HOOK
    with pytest.raises(InputError, match=rf"(?s)16-tow-hook\.toml.*{message}"):
        lab2.systems(course_with(tmp_path, HOOK.replace(old, new, 1)))


VALUES = list(re.finditer(r'(?<== )("[^"\n]+"|[\w.]+|\{[^}]*\}|\[.*\])', HOOK))
ODD = ["1", "-1", "nan", "1e308", "true", '""', '"/"', '"2"', '"hook"', "[]", "[[1]]", "{}"]


@settings(max_examples=300)
@given(st.sampled_from(VALUES), st.sampled_from(ODD))
def test_any_value_anywhere_is_read_or_refused(tmp_path_factory, place, value):
    path = tmp_path_factory.mktemp("system") / "16.toml"
    path.write_text(HOOK[: place.start()] + value + HOOK[place.end() :], encoding="utf-8")
    try:
        system = lab2.read_system(path)
    except InputError as error:
        assert str(error).startswith("16.toml")
    else:
        assert system.test(list(system.failures)[:2]).why


def test_assign_warns_of_a_system_that_cannot_be_solved(tmp_path, monkeypatch):
    course = course_with(tmp_path, HOOK, settings="[lab2]\ntargets.other = 1e9")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roster.csv").write_text("student,system\ns1,16\ns2,1", encoding="utf-8")
    told = run("assign", "roster.csv", "-o", "sheet.csv")
    assert told.count("No design") == told.count("No design of system 16") == 1
    assert "language model" not in lab2.systems(course)[16]._repr_html_()


def test_a_class_can_have_systems_of_both_formats(tmp_path, monkeypatch):
    course_with(tmp_path, HOOK)
    course = course_with(tmp_path, TOW_HOOK, "01-own.toml")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roster.csv").write_text("student,system\ns1,1\ns2,1\ns3,16", encoding="utf-8")
    assert "System 1 is in format 1" in run("assign", "roster.csv", "-o", "sheet.csv")
    run("key", "key", "--roster", "sheet.csv")
    assert [row["supplier"] for row in table(tmp_path / "sheet.csv")] == ["1", "1", "1"]
    assert table(tmp_path / "key/key-lab2.csv")[-1]["verdict"] == "short"
    with pytest.raises(InputError, match=r"Run lab2\.first_edition_notebook\(\)"):
        lab2.RigLab("s1", 1, settings=course)
    made = [lab2.first_edition_notebook(), lab2.first_edition_notebook()]
    assert made[0] != made[1] and "lab2.Lab(" in made[1].read_text(encoding="utf-8")

"""An instructor's own system, in format 1."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lab2.small import TOW_HOOK, course_with
from support import ROOT, close

from aerorel import InputError, lab2


def test_one_file_adds_a_system(tmp_path):
    settings = course_with(tmp_path)
    assert list(lab2.systems(settings)) == list(range(1, 17))
    lab = lab2.Lab("s1", "16", settings=settings)
    assert (lab.tau, lab.targets["accident"]) == (2, 2e7)
    assert lab.system.failures["3.jam"].rate == close(4e-6 * 2 / 2)
    assert "Assumed" in repr(lab.system.parts_list())
    assert "Hook" in lab.system.draw().svg


def test_a_file_replaces_the_system_of_its_number_and_is_read_again_when_changed(tmp_path):
    assert lab2.systems(course_with(tmp_path, name="03-own.toml"))[3].name == "Tow hook"
    changed = course_with(tmp_path, TOW_HOOK.replace("Tow hook", "Winch"), "03-own.toml")
    assert lab2.systems(changed)[3].name == "Winch"


def test_a_broken_file_stops_only_its_own_system(tmp_path):
    settings = course_with(tmp_path, "name = ")
    assert lab2.Lab("s1", 2, settings=settings).system.number == 2
    with pytest.raises(InputError, match=r"16-tow-hook\.toml"):
        lab2.systems(settings)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_file_from_notepad(tmp_path, encoding):
    path = tmp_path / "16 крюк.toml"
    path.write_bytes(
        TOW_HOOK.replace("Tow hook", "Буксирный крюк").replace("\n", "\r\n").encode(encoding)
    )
    assert lab2.read_system(path).name == "Буксирный крюк"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tau = 2", "", "tau is missing"),
        ("tau = 2", "tau = 2,5", "decimals with a point"),
        ("tau = 2", "tau = 500", "tau is 500"),
        ("tau = 2", "tau = 2\nformat = 3", "newer than this aerorel"),
        ("aircraft =", "aircarft =", "Did you mean 'aircraft'"),
        ('"other"', '"others"', "Did you mean 'other'"),
        ('"air.cylinder"', '"air.cilinder"', "part 3: .* Did you mean 'air.cylinder'"),
        ('"air.cylinder"', '"air.pipe"', "part 3: .* give a length"),
        ("count = 2", "length = 2", "part 3: .* give a count"),
        ("count = 2", "count = 0", "part 3: count is 0"),
        ("count = 2", "cuont = 2", "Did you mean 'count'"),
        ("rate = 3", "rate = 3e-6", "part 2: .* per million hours"),
        ('spare = "parallel"', 'spare = "series"', "would mask none"),
        ('spare = "parallel"', "spare = true", "Use parallel or series"),
        ("1a = {", '"1а" = {', "Latin letters"),
        ('hook = "Hook"', 'hook = "Hook"\n2 = "Two"', "both a part and an end"),
        ("2 > 3, 4", "2 > 3", "joins nothing to 4"),
        ("2 > 3, 4", "2 > 3, 44", "'44' is not a part or an end"),
        ("3 > hook", "3 - hook", "joins nothing"),
        ("3 > hook", "3 > 3 > hook", "to itself"),
        ("mechanical =", "mechanic =", "Did you mean 'mechanical'"),
        ('"2 3"', '"2 3 4"', "listed twice"),
        ('"2 3"', '"2 hook"', "'hook' is not a part"),
        ("drive =", "2 =", "name of a part"),
        ("tau = 2", 'tau = 2\nlayout = "1a 1b 2 3 4"', "leaves out hook"),
        ("tau = 2", 'tau = 2\nlayout = "1a+1b 2 3 4 hook 2"', "has 2 twice"),
    ],
)
def test_a_mistake_is_named(tmp_path, old, new, message):
    assert old in TOW_HOOK
    with pytest.raises(InputError, match=rf"(?s)16-tow-hook\.toml.*{message}"):
        lab2.systems(course_with(tmp_path, TOW_HOOK.replace(old, new, 1)))


def test_a_files_name_gives_its_number(tmp_path):
    course_with(tmp_path)
    with pytest.raises(InputError, match="same number"):
        lab2.systems(course_with(tmp_path, name="016-other.toml"))
    with pytest.raises(InputError, match="start the name with"):
        lab2.read_system((tmp_path / "systems/016-other.toml").rename(tmp_path / "other.toml"))


VALUES = list(re.finditer(r'(?<== )("[^"]*"|\w+|\{[^}]*\}|\[.*\])', TOW_HOOK))
ODD = [
    "1",
    "-1",
    "nan",
    "1e308",
    "true",
    '""',
    '","',
    '">"',
    '"2"',
    "[]",
    "[[1]]",
    "{}",
    "2020-01-01",
]


@given(st.sampled_from(VALUES), st.sampled_from(ODD))
def test_any_value_anywhere_is_read_or_refused(tmp_path_factory, place, value):
    path = tmp_path_factory.mktemp("system") / "16.toml"
    path.write_text(TOW_HOOK[: place.start()] + value + TOW_HOOK[place.end() :], encoding="utf-8")
    try:
        system = lab2.read_system(path)
    except InputError as error:
        assert str(error).startswith("16.toml")
    else:
        assert system.draw().svg and all(0 < f.rate < 1 for f in system.failures.values())


def test_the_files_in_the_docs_make_a_lab_that_can_be_solved(tmp_path):
    page = (ROOT / "docs/lab2-first-edition.md").read_text(encoding="utf-8")
    system, reference = re.findall(r"```toml\n(.*?)```", page, re.S)
    lab = lab2.Lab("s1", 16, settings=course_with(tmp_path, system))
    (tmp_path / "answers").mkdir()
    (tmp_path / "answers/16.toml").write_text(reference, encoding="utf-8")
    lab.load(lab2.reference.model_answers(lab, tmp_path / "answers"))
    assert lab.progress().complete

import re

import pytest
from lab2.drawn import Drawn
from lab2.small import REFERENCES, study_of

from aerorel import lab2
from aerorel.render import palette

NOTEBOOK = 760  # points


def width(drawing):
    return float(re.search(r'width="([\d.]+)pt"', drawing.svg)[1])


def words(drawing):
    return " ".join(re.findall(r">([^<]+)</text>", drawing.svg))


@pytest.mark.parametrize("number", range(1, 16))
def test_schemes_fit_the_notebook_and_name_every_part(number):
    lab = lab2.Lab("s1", number)
    reference = lab2.reference.find(lab, REFERENCES)
    for outcome, scheme in reference.schemes.items():
        drawn = reference.study(lab).assess().draw(outcome)
        parts = {name.partition(".")[0] for name in scheme.elements}
        assert parts <= set(words(drawn).replace(",", " ").split())
        assert max(width(drawn), width(reference.right_sized(lab).draw(outcome))) < NOTEBOOK


def test_like_parts_share_a_box_and_a_copy_is_one_box(hook):
    study = study_of(hook, "1a.leak & 1b.leak & 2.shut & 2.leak & 3.jam")
    text = words(study.assess({"channels": {"drive": 2}, "series": {"2": 2}}).draw("accident"))
    assert "1a, 1b leak" in text and "2/1–2 shut, leak" in text and "copy 2 of the drive" in text
    assert text.count("jam") == 1


def boxes_of(assessment):
    """Whether each box of the accident's scheme is marked, by its text."""
    boxes = Drawn(assessment.draw("accident")).boxes
    return {box.text.strip(): box.fill == palette.MARKED.fill for box in boxes}


def test_a_scheme_marks_its_largest_contributors_and_counts_its_units(hook):
    assert boxes_of(study_of(hook, "1a.leak & 1b.leak & 2.shut & 3.jam").assess()) == {
        "1a, 1b leak airframe boost pump ×2": False,
        "2 shut solenoid valve": False,
        "3 jam air cylinder ×2": True,
    }
    assert boxes_of(study_of(hook, "1a.stop & 1a.leak & 2.shut").assess()) == {
        "1a stop, leak airframe boost pump": True,
        "2 shut solenoid valve": False,
    }
    one_pump_doubled = study_of(hook, "1a.leak & 1b.leak").assess({"parallel": {"1a": 2}})
    assert boxes_of(one_pump_doubled) == {"1a/1–2, 1b leak airframe boost pump ×3": True}


def test_each_added_unit_has_its_own_number_and_a_passing_mode_stays_in_sight(hook):
    study = study_of(hook, "2.open & 2.leak")
    assert boxes_of(study.assess({"series": {"2": 2}})).keys() == {
        "2 open solenoid valve",
        "2/2 open solenoid valve",
        "2/1–2 leak solenoid valve ×2",
    }
    assert boxes_of(study.assess({"channels": {"drive": 3}})).keys() == {
        "2/1–3 open solenoid valve ×3",
        "2 leak solenoid valve",
        "copy 2 of the drive",
        "copy 3 of the drive",
    }


def test_a_scheme_is_drawn_with_its_own_structure(hook):
    drawn = Drawn(study_of(hook, "(1a.stop | 1b.stop) & 2.shut").assess().draw("accident"))
    at = {box.text.split()[0]: box for box in drawn.boxes}
    assert at["1a"].x == at["1b"].x != at["2"].x and at["1a"].y != at["1b"].y

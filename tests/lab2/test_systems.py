"""What each of the course's 15 systems must be, to make a fair and an even task."""

import tomllib
from itertools import combinations

import pytest
from lab2.small import REFERENCES
from support import ROOT

from aerorel import lab2
from aerorel.lab2.dealing import Dealer, lazy_designs
from aerorel.lab2.lessons import find_lesson
from aerorel.lab2.predictions import asked_rows
from aerorel.lab2.rig.sizing import JUDGED, toggled
from aerorel.settings import Settings

pytestmark = pytest.mark.parametrize("number", range(1, 16), ids="system{:02}".format)


def sizing_of(number, design=(), **task):
    lab = lab2.RigLab("", number, settings=Settings(), **task)
    return lab2.Sizing(lab.system.redesigned(design), lab.tau, lab.targets)


def test_it_keeps_the_released_parts_modes_and_rates(number):
    released, system = lab2.Lab("", number).system, lab2.systems()[number]
    assert system.conditions and (system.name, system.tau) == (released.name, released.tau)
    for name, failure in released.failures.items():
        assert system.failures[name].rate == failure.rate
        assert system.failures[name].part.type is failure.part.type
    ours = system._circuit.parts.keys() - released.parts.keys()
    assert [name for name in ours if name[0].isdigit()] == []
    assert system.channels == released.channels


def test_its_work_is_like_the_others(number):
    lab = lab2.RigLab("", number)
    model = lab2.reference.model_answers(lab, REFERENCES)
    assert 28 <= len(asked_rows(lab.system)) <= 34
    assert 4 <= len(lab.system.conditions) <= 6
    assert 8 <= len(lab.system.changes) <= 16
    assert 3 <= len(model["design"]["changes"]) <= 5
    groups = [model[name].count("|") for name in ("scheme_1", "scheme_2", "new_scheme")]
    assert 2 <= groups[0] + groups[1] <= 9 and 1 <= groups[2] <= 7


def test_its_model_answers_are_right(number):
    lab = lab2.RigLab("", number)
    lab.load(lab2.reference.model_answers(lab, REFERENCES))
    assert lab.progress().complete and find_lesson(lab.system, REFERENCES).lesson


def test_a_reader_who_has_not_seen_its_data_agrees_with_the_rig(number):
    text = (ROOT / "tests/lab2/blind-readings.toml").read_text(encoding="utf-8")
    reading, lab = tomllib.loads(text)[str(number)], lab2.RigLab("", number)
    for condition, rows in reading["table"].items():
        lab.fill(rows, "", condition)
    assert lab.paper.judge("table").correct
    for place, outcome in enumerate(lab.examiner.outcomes, 1):
        assert lab.answer(f"scheme_{place}", reading["schemes"][outcome]).correct


def test_the_docs_list_it_as_it_is(number):
    system, design = lab2.systems()[number], sizing_of(number).lightest().system.design
    cells = [number, system.name, f"{system.tau:g}", len(asked_rows(system)), len(system.changes)]
    cells += [len(design), find_lesson(system, REFERENCES).topic.rstrip(".")]
    assert f"| {' | '.join(map(str, cells))} |" in (ROOT / "docs/lab2.md").read_text("utf-8")


def test_each_condition_can_arise(number):
    system = lab2.systems()[number]
    unseen = set(system.conditions)
    for failed in [*([name] for name in system.failures), *combinations(system.failures, 2)]:
        unseen -= {condition.letter for condition in system.test(failed).conditions}
        if not unseen:
            break
    assert unseen == set()


def test_no_thoughtless_design_is_right(number):
    designs = lazy_designs(lab2.systems()[number])
    assert "right-sized" not in [sizing_of(number, design).verdict for design in designs]


def test_some_changes_hurt_and_some_save_mass_and_some_are_of_no_use(number):
    drawn = sizing_of(number)
    ratios = []
    for key, change in drawn.system.changes.items():
        if change.mass > 0:
            design = toggled(drawn.system, key)
            before = sizing_of(number, [other for other in design if other != key])
            after = sizing_of(number, design)
            reached = [name for name in JUDGED if before.method_rate(name)]
            ratios.append([after.method_rate(n) / before.method_rate(n) for n in reached])
    assert any(min(each) < 0.9 and max(each) > 1.01 for each in ratios), "None has a price."
    assert any(min(each) > 0.99 for each in ratios), "All of them help."
    assert any(change.mass < 0 for change in drawn.system.changes.values())


def test_there_is_a_design_for_every_flight_time_that_is_dealt(number):
    typical = lab2.systems()[number].tau
    assert all(sizing_of(number, tau=typical * factor).lightest() for factor in (0.5, 2))


def test_seven_students_who_share_it_cannot_share_a_design(number):
    system = lab2.systems()[number]
    dealer = Dealer(system, Settings())
    suppliers = [dealer.deal(system.tau) for _ in range(7)]
    designs = [sizing_of(number, supplier=each).lightest().system.design for each in suppliers]
    for own, supplier in zip(designs, suppliers, strict=True):
        right = [
            d for d in designs if sizing_of(number, d, supplier=supplier).verdict == "right-sized"
        ]
        assert right == [own]

"""The figures from all cases at once, against one trial at a time and against brute force."""

import random
from dataclasses import replace
from itertools import combinations, product

import pytest
from lab2.small import REFERENCES, course_with
from lab2.test_rig_files import HOOK
from support import close

from aerorel import InputError, lab2, parse
from aerorel.lab2.outcomes import gravity
from aerorel.lab2.predictions import groups
from aerorel.lab2.rig.sizing import JUDGED, toggled


def some_design(system, seed):
    draw = random.Random(seed)
    for key in draw.sample(list(system.changes), len(system.changes) // 2):
        system = system.redesigned(toggled(system, key))
    return system


@pytest.mark.parametrize("number", range(16))
def test_the_figures_are_those_of_the_cut_sets_found_one_trial_at_a_time(number):
    lab = lab2.RigLab("", number, tau=3.5, supplier=7)
    system = some_design(lab.system, number)
    rates = {name: failure.rate for name, failure in system.failures.items()}
    alone = {name: gravity(system.test([name]).outcome) for name in rates}
    gravest = max(gravity(condition.outcome) for condition in system.conditions.values())
    open_to_pair = [name for name in rates if alone[name] < gravest]
    # A sample of the pairs for their outcomes, and the whole sum where that is quick.
    sizing, modes = lab2.Sizing(system, lab.tau, lab.targets), system._circuit.modes
    pairs = list(combinations(open_to_pair, 2))
    for a, b in random.Random(number).sample(pairs, min(len(pairs), 150)):
        found = sizing._survey.grades[modes.index(a), modes.index(b)]
        assert found == gravity(system.test([a, b]).outcome), (a, b)
    harmless = [name for name in rates if not alone[name]]
    singles = sum(rates[name] for name in rates if alone[name])
    both = sum(
        rates[a] * rates[b] for a, b in combinations(harmless, 2) if system.test([a, b]).conditions
    )
    assert sizing.method_rate("mission loss") == close(singles + 3.5 * both)


def test_the_tow_hook_by_hand(tmp_path):
    lab = lab2.RigLab("", 16, settings=course_with(tmp_path, HOOK))
    # Per million hours. A pump's leak stops at its check valve, whose own leak does not.
    pump, valve, cylinder, pipe = 2 / 2, 0.5 / 3, 0.5 / 2, 0.06
    singles = 2 * valve + 2 * valve + 2 * cylinder + pipe
    side = 2 * pump + valve
    pairs = side**2 + 2 * pump * valve
    drawn = lab2.Sizing(lab.system, 0.5, lab.targets)
    assert drawn.method_rate("accident") == close(singles * 1e-6 + 0.5 * pairs * 1e-12)
    assert drawn.method_mtbf("catastrophe") == float("inf")
    assert drawn.contributors("accident")["3.jam"] == close(cylinder / singles, rel=1e-5)


@pytest.mark.parametrize(("number", "supplier"), [(1, 1), (6, 12), (13, 40)])
def test_the_lightest_design_is_the_lightest_of_all(number, supplier):
    lab = lab2.RigLab("", number, supplier=supplier)
    drawn, keys = lab2.Sizing(lab.system, lab.tau, lab.targets), list(lab.system.changes)
    found = drawn.lightest()
    limit = found.mass if found else float("inf")
    masses = [change.mass for change in lab.system.changes.values()]
    lighter = [
        [key for key, made in zip(keys, flags, strict=True) if made]
        for flags in product([0, 1], repeat=len(keys))
        if sum(mass * made for mass, made in zip(masses, flags, strict=True)) < limit - 1e-6
    ]
    for design in random.Random(1).sample(lighter, min(len(lighter), 500)):
        try:
            system = lab.system.redesigned(design)
        except InputError:
            continue
        assert replace(drawn, system=system).missed, design
    assert lighter and (found is None or found.verdict == "right-sized")


@pytest.mark.parametrize("number", range(1, 16))
def test_the_model_schemes_give_the_same_figures_in_the_scheme_library(number):
    lab = lab2.RigLab("", number)
    model = lab2.reference.model_answers(lab, REFERENCES)
    lab.load(model)
    failures, named = lab.system.failures, groups(lab.system, lab.rows)
    for place in (1, 2):
        written = parse(model[f"scheme_{place}"])
        boxes = {}
        for name in written.elements:
            modes = named.get(name, [name])
            boxes[name] = parse(" & ".join(modes), {m: failures[m].rate for m in modes})
        assert written.replace(boxes).method_mtbf(lab.tau) == close(
            model[f"mtbf_{place}"], rel=1e-9
        )


def test_all_three_outcomes_are_judged():
    demo = lab2.rig_example()
    system = demo.system.redesigned(["second-valve", "no-accumulator"])
    assert lab2.Sizing(system, 1, demo.targets).verdict == "right-sized"
    for outcome in JUDGED[1:]:
        sizing = lab2.Sizing(system, 1, demo.targets | {outcome: 1e20})
        assert (sizing.verdict, sizing.missed, sizing.lightest()) == ("short", [outcome], None)


def test_a_suppliers_figures_never_change():
    lab = lab2.RigLab("", 0, supplier=31)
    assert [part.rate * 1e6 for part in lab.system.parts.values()] == close(
        [1.5, 0.1, 0.1, 0.35, 0.024]
    )
    assert [lab2.RigLab("", 0, supplier=n).targets["mission loss"] for n in (1, 31, 32)] == [
        300000.0,
        900000.0,
        450000.0,
    ]

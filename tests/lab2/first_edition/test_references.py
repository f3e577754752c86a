"""The first edition's 15 reference analyses."""

import shutil

import pytest
from lab2.small import REFERENCES, course_with, solved
from support import ROOT, close

from aerorel import InputError, lab2
from aerorel.lab2.first_edition.design import removals

each_system = pytest.mark.parametrize("number", range(1, 16))


def reference_of(number):
    return lab2.reference.find(lab2.Lab("s1", number), REFERENCES)


@each_system
def test_the_reference_design_is_right_sized_and_the_smallest(number):
    reference, lab = reference_of(number), lab2.Lab("s1", number)
    study = reference.study(lab)

    def meets(design):  # by the full scheme of every unit, which the verdict does not use
        built = study.assess(design)
        try:
            return all(
                built.scheme(o).method_mtbf(lab.tau) >= lab.targets[o] for o in study.schemes
            )
        except InputError:
            return False

    assert meets(reference.design)
    assert not any(meets(less) for _, less in removals(lab.system, reference.design))
    assert study.assess(reference.design).added == study.best().added


def test_systems_start_short_and_over_built():
    verdicts = [lab2.reference.key(lab2.Lab("s1", n), REFERENCES)["verdict"] for n in range(1, 16)]
    assert verdicts.count("over-built") >= 1 and verdicts.count("short") >= 10
    assert "right-sized" not in verdicts


@each_system
@pytest.mark.parametrize("stretch", [0.5, 1, 2])
def test_the_model_answers_solve_it(number, stretch):
    lab, answers = solved(number, tau=stretch * lab2.Lab("", number).tau)
    lab.load(answers)
    assert lab.progress().complete


def test_the_key_has_the_figures():
    row = lab2.reference.key(lab2.Lab("s1", 9, tau=1.5), REFERENCES)
    # One side: wheel 0.4, sensor 0.2, restrictor 0.1, two valves' two modes of three, pipework.
    side = (0.4 + 0.2 + 0.1 + (0.5 + 0.2) * 2 / 3 + 0.8 + 0.09) * 1e-6
    rate = 2 * 0.1e-6 + 1.5 * side**2
    assert (row["outcome_1"], row["target_1"], row["verdict"]) == ("accident", 8e6, "short")
    assert (row["mtbf_1"], row["unreliability_1"]) == (close(1 / rate), close(1.5 * rate))


def test_differences_name_rows_and_a_telling_failure_case():
    lab, answers = solved(9)
    assert lab2.reference.differences(lab, answers, REFERENCES) == []
    reordered = '("right brake lost" | "left brake lost") & 3b.leak & 3a.leak'
    assert lab2.reference.differences(lab, answers | {"scheme_1": reordered}, REFERENCES) == []

    answers["table"]["3b.leak"] = ["right brake lost", "mission loss"]
    row, graver, lighter = lab2.reference.differences(lab, answers, REFERENCES)
    assert "3b.leak: the student has mission loss" in row and "reference accident" in row
    assert "only 3b.leak (restrictor leaks), the reference fails" in graver
    assert "only 3b.leak (restrictor leaks), the student's scheme fails" in lighter

    answers["outcomes"] = ["catastrophe", "accident"]
    assert "studies catastrophe" in lab2.reference.differences(lab, answers, REFERENCES)[1]


def test_a_system_needs_no_reference(tmp_path):
    lab = lab2.Lab("s1", 16, settings=course_with(tmp_path))
    assert "no reference" in lab2.reference.key(lab, REFERENCES)["note"]
    assert "no reference" in lab2.reference.differences(lab, {}, tmp_path / "absent")[0]
    with pytest.raises(InputError, match="no reference"):
        lab2.reference.model_answers(lab, REFERENCES)


def test_the_key_follows_changed_targets(tmp_path):
    settings = course_with(tmp_path, settings="[lab2]\ntargets.landing-gear = 1e6")
    lab, answers = solved(1, settings=settings)
    assert answers["design"] != reference_of(1).design.as_answer()
    assert lab.paper.judge("design", answers).correct
    settings = course_with(tmp_path, settings="[lab2]\ntargets.landing-gear = 1e30")
    assert "No design" in lab2.reference.key(lab2.Lab("", 1, settings=settings), REFERENCES)["note"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"2a.false" =', '"2b.false" =', "2b.false has two rows"),
        ('"6a.leak 6b.leak"', '"6a.leak"', "no row for 6b.leak"),
        ('"2a.false" =', "2a.false =", "quotes"),
        ('"both brakes lost" & (', "(", "leaves them out"),
        ("[design]", "[desing]", "Did you mean 'design'"),
    ],
)
def test_a_mistake_in_a_reference_is_named(tmp_path, old, new, message):
    path = shutil.copy(next(REFERENCES.glob("09-*")), tmp_path / "09-own.toml")
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"09-own.toml: .*{message}"):
        lab2.reference.find(lab2.Lab("s1", 9), tmp_path)


def test_no_reasoning_is_outside_solutions():
    public = [*(ROOT / "src/aerorel").rglob("*.toml"), ROOT / "labs/lab2.ipynb"]
    text = " ".join(" ".join(path.read_text(encoding="utf-8") for path in public).split())
    for reference in map(reference_of, range(1, 16)):
        for secret in [*reference.reasons.values(), *reference.notation.values(), reference.lesson]:
            assert secret not in text

"""A course.toml with every kind of entry changed, and an added system with its reference.

test_marking.py holds the points, the tolerance and the partial credit that it sets.
"""

from pathlib import Path

import pytest
from released.frozen import unpack
from support import close, run, table

from aerorel import lab1, lab2


@pytest.fixture(autouse=True)
def _course(tmp_path):
    unpack("changed-course.zip", tmp_path)


def test_changed_variants_keep_their_schemes_and_flights():
    assert [(str(v.scheme), v.tau) for v in map(lab1.variant, (2, 7, 9, 30))] == [
        ("2 & (1 | 4 & 5) & 3", 1),
        ("2 & 3 & (1 | 4 & 6)", 3),
        ("3 & (5 & 4 | 2) & 1", 0.5),
        ("(1 | 2) & 2 of (3, 4, 5)", 1.5),
    ]


def test_changed_targets_and_factors_count():
    targets = {"mission loss": 50_000, "accident": 2_500_000, "catastrophe": 100_000_000}
    assert lab2.Lab("s1", 9).targets == targets


def test_the_seed_deals_the_same_tasks():
    run("assign", "roster.csv", "-o", "again.csv")
    for was, now in zip(table(Path("sheet.csv")), table(Path("again.csv")), strict=True):
        assert all(now[key] == was[key] for key in ("student", "variant", "system", "tau"))


def test_the_system_file_keeps_its_parts_and_rates():
    system = lab2.read_system("systems/16-tow-hook.toml")
    assert (system.number, system.name, system.tau) == (16, "Tow hook", 0.5)
    assert list(system.channels) == ["supply", "drive"]
    assert {name: mode.rate for name, mode in system.failures.items()} == close(
        dict.fromkeys(["1a.stop", "1a.leak", "1b.stop", "1b.leak"], 2e-6)
        | dict.fromkeys(["2.shut", "2.open", "2.leak"], 5e-7 / 3)
        | {"3.jam": 2.5e-7, "3.leak": 2.5e-7, "4.leak": 6e-8}
    )
    assert "Hook" in system.draw().svg


def test_its_reference_keeps_its_figures():
    lab = lab2.Lab("s1", 16)
    key = lab2.reference.key(lab, "references")
    assert [key["mtbf_1"], key["mtbf_2"]] == close([204359.58949880538, 6e6])
    assert (key["target_1"], key["verdict"], key["units_added"]) == (1_500_000, "short", 3)
    reference = lab2.reference.find(lab, "references")
    assert reference.reasons["2.open"] == "The glider is released too early."

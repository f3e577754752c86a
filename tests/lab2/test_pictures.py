import dataclasses
import re
from collections import defaultdict
from itertools import pairwise

import pytest
from lab2.small import REFERENCES, study_of

from aerorel import lab2
from aerorel.lab2.pictures import _schematic

NOTEBOOK = 760  # points


def width(drawing):
    return float(re.search(r'width="([\d.]+)pt"', drawing.svg)[1])


def words(drawing):
    return " ".join(re.findall(r">([^<]+)</text>", drawing.svg))


@pytest.mark.parametrize("placed", [True, False], ids=["own layout", "automatic"])
@pytest.mark.parametrize("number", range(1, 16))
def test_a_schematic_shows_its_connections_and_no_others(number, placed):
    system = lab2.systems()[number]
    system = system if placed else dataclasses.replace(system, layout={})
    picture, cells = _schematic(system)
    cells = {name: picture._cell[cell] for name, cell in cells.items()}

    def box_at(spot):
        cell = spot[0] // 5, spot[1] // 5
        return cell if cell in cells.values() and min(spot[0] % 5, spot[1] % 5) > 1 else None

    drawn, users = set(), defaultdict(set)
    for link, path in picture._paths.items():
        drawn.add((box_at(path[0]), box_at(path[-1]), link.line))
        assert not any(map(box_at, path[1:-1]))
        for stretch in pairwise(path):
            users[frozenset(stretch)].add((link.start, link.line))
    joined = {(cells[a], cells[b], line) for a, b, line in system.connections}
    assert drawn == {link for link in joined if link[0] != link[1]}
    assert all(len(sources) == 1 for sources in users.values())
    assert set(system.parts) <= set(words(system.draw()).split())
    assert width(system.draw()) < NOTEBOOK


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

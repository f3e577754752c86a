"""A released notebook is marked by the released questions, points and rules, for ever.

If this fails after a change to a check, keep the old rule for records of format 1.
"""

import json
import zipfile
from pathlib import Path

import pytest
from released.frozen import FIXTURES, points_by_question, unpack
from support import run

MIME = "application/vnd.aerorel.answer+json"


def cases(name):
    with zipfile.ZipFile(FIXTURES / "marking.zip") as archive:
        return [json.loads(line) for line in archive.read(f"{name}.jsonl").splitlines()]


def notebook(student, case):
    """A cell for each answer, with its record as docs/formats.md described it."""
    cells = []
    for question, answer in case["answers"].items():
        record = {"format": 1, **case["task"], "student": student, "question": question}
        output = {
            "output_type": "display_data",
            "data": {MIME: {**record, "answer": answer, "verdict": "recorded"}},
            "metadata": {MIME: {"time": "2026-01-01T00:00:00.000+00:00"}},
        }
        code = f'lab.answer("{question}", {answer!r})'
        cell = {"cell_type": "code", "execution_count": len(cells) + 1, "metadata": {}}
        cells.append({**cell, "source": code, "outputs": [output]})
    return {"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells}


def marked(all_cases):
    """The points that `aerorel grade` gives each case, under the current folder's settings."""
    Path("handed-in").mkdir()
    for place, case in enumerate(all_cases):
        text = json.dumps(notebook(f"c{place}", case))
        Path(f"handed-in/c{place}.ipynb").write_text(text, encoding="utf-8")
    run("grade", "handed-in", "-o", "grades.csv")
    points = points_by_question("grades.xlsx")
    return [points[f"c{place} {case['task']['lab']}"] for place, case in enumerate(all_cases)]


@pytest.mark.parametrize("settings", ["default", "changed"])
@pytest.mark.parametrize("lab", ["lab1", "lab2"])
def test_every_answer_earns_what_the_release_gave_it(lab, settings, tmp_path):
    if settings == "changed":
        unpack("changed-course.zip", tmp_path)
    else:
        Path("course.toml").write_text("format = 1", encoding="utf-8")
    frozen = cases(f"{lab}-{settings}")
    changes = [
        f"{case['about']}, {case['task']}: {name} = {case['answers'].get(name)!r:.80}"
        f" earned {case['points'].get(name)}, and now {points.get(name)}"
        for case, points in zip(frozen, marked(frozen), strict=True)
        for name in sorted({*case["points"], *points})
        if points.get(name) != case["points"].get(name)
    ]
    assert frozen and not changes, "\n".join([f"{len(changes)} changed.", *changes[:20]])

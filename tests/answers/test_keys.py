"""An exercise of each kind, from its key's file to the verdict."""

import pytest

from aerorel import Exercises, InputError
from aerorel.answers import keys

KEY = """
1 = { kind = "number", answer = "1 / 8", slips = [{ answer = 8, hint = "Upside down." }] }
2 = { kind = "probability", answer = 0.9991234 }
3 = { kind = "number", answer = 0.9991234, tolerance = 0.1 }
4 = { kind = "choice", answer = "a, c", hint = "Two.", slips = [{ answer = "b", hint = "Not b." }] }
5 = { kind = "scheme", answer = "A & (B | C)" }
6 = { kind = "formula", answer = "τ λ_1^2", symbols = ["τ", "λ_1"] }
7 = { kind = "written" }
"""


def sealed(folder, text):
    (folder / "source.toml").write_text(text, encoding="utf-8")
    return keys.sealed(folder / "source.toml")


@pytest.fixture
def exercises(tmp_path, monkeypatch):
    (tmp_path / "each-kind.key").write_text(sealed(tmp_path, KEY), encoding="utf-8")
    monkeypatch.setattr(keys, "FOLDER", tmp_path)
    return Exercises("each-kind")


@pytest.mark.parametrize(
    ("exercise", "right", "wrong", "hint"),
    [
        (1, 0.125, 8, "Upside down."),
        (2, 0.99912, 0.9971234, "Look at it once more."),
        (3, 0.92, 0.85, "Look at it once more."),
        (4, "c a", "b", "Not b."),
        (4, "ac", "a", "Two."),
        (5, "A & B | A & C", "A & B & C", "Fail B and nothing else."),
        (6, "l1 t l1", "t l1", "Look at it once more."),
    ],
)
def test_each_kind_tells_right_from_wrong(exercises, exercise, right, wrong, hint):
    assert exercises.answer(exercise, right).correct
    verdict = exercises.answer(exercise, wrong)
    assert verdict.status == "wrong" and verdict.hint.startswith(hint)


def test_a_written_answer_is_recorded_and_each_exercise_is_worth_a_point(exercises):
    assert exercises.answer(7, "Words.").status == "recorded"
    assert exercises.paper.full_marks == 7


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("3", "kind must be one of"),
        ('{ kind = "essay" }', "kind must be one of"),
        ('{ kind = "number" }', "'answer' is missing"),
        ('{ kind = "number", answer = 1, hintt = "" }', "Did you mean 'hint'"),
        ('{ kind = "number", answer = "1 /" }', "Expected a symbol"),
        ('{ kind = "scheme", answer = "A &" }', "The scheme ends"),
    ],
)
def test_a_mistake_in_a_key_names_its_question(tmp_path, entry, message):
    with pytest.raises(InputError, match=f"source.toml, question 9: .*{message}"):
        sealed(tmp_path, f"9 = {entry}")

"""Answer keys: written in solutions/keys/, and carried by the package in sealed form.

Sealing keeps an answer from being read by accident. It is no secret from a student who sets out to
undo it, and nothing that checks answers on the student's own machine could be.
"""

import base64
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from aerorel.answers import checks, first_edition
from aerorel.answers.checks import Slip
from aerorel.answers.formulas import Formula, Function
from aerorel.answers.paper import Answers, Question
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.base.files import read_toml
from aerorel.errors import InputError, suggestion
from aerorel.scheme.notation import parse

FOLDER = Path(__file__).parent / "sealed"
_KINDS = ("choice", "number", "probability", "scheme", "formula", "written")
_FIELDS = ("title", "kind", "answer", "hint", "slips", "symbols", "tolerance", "unit")


def sealed(source: Path, *, without_choices: bool = False) -> str:
    """A key file in the form that the package carries, once its own answers pass it."""
    key = read_toml(source)
    for name, entry in key.items():
        where = f"{source.name}, question {name}"
        if not isinstance(entry, dict) or entry.get("kind") not in _KINDS:
            raise InputError(f"{where}: kind must be one of {', '.join(_KINDS)}.")
        if unknown := entry.keys() - set(_FIELDS):
            field = min(unknown)
            raise InputError(f"{where}: {field!r} is not a field.{suggestion(field, _FIELDS)}")
        if entry["kind"] != "written":
            try:
                numeric = entry["kind"] in ("number", "probability")
                _check(entry, _value(entry["answer"]) if numeric else entry["answer"], 0.005)
            except KeyError as error:
                raise InputError(f"{where}: {error} is missing.") from None
            except InputError as error:
                raise InputError(f"{where}: {error}") from None
        if without_choices and entry["kind"] == "choice":  # a hint would give the letter away too
            key[name] = {field: entry[field] for field in ("title", "kind") if field in entry}
    return base64.encodebytes(json.dumps(key).encode("ascii")).decode("ascii")


@cache
def load(name: str) -> Mapping[str, Mapping[str, Any]]:
    known = sorted(path.stem for path in FOLDER.glob("*.key"))
    if name not in known:
        raise InputError(f"There are no exercises {name!r}. There are {', '.join(known)}.")
    key: dict[str, Any] = json.loads(base64.decodebytes((FOLDER / f"{name}.key").read_bytes()))
    return key


def choices(name: str) -> list[str]:
    return [label for label, entry in load(name).items() if entry["kind"] == "choice"]


def questions(name: str, tolerance: float, *, edition: int = 2) -> dict[str, Question]:
    def question(label: str, entry: Mapping[str, Any]) -> Question:
        def check(answer: Any, _others: Answers) -> Verdict:
            return _check(entry, answer, entry.get("tolerance", tolerance), edition)

        return Question(entry.get("title", f"Exercise {label}"), check)

    return {label: question(label, entry) for label, entry in load(name).items()}


def _value(answer: float | str) -> float:
    """A key gives a number, or the arithmetic for it."""
    return Formula(answer, [])({}) if isinstance(answer, str) else answer


def _check(entry: Mapping[str, Any], answer: Any, tolerance: float, edition: int = 2) -> Verdict:
    rules = first_edition if edition == 1 else checks
    kind, hint = entry["kind"], entry.get("hint", "Look at it once more.")
    if kind == "written":
        return checks.check_written(answer)
    if kind == "choice" and "answer" not in entry:  # in a release that holds verdicts back
        rules.read_letters(answer)
        return Verdict("held")
    right = entry["answer"]
    slips = [(slip["answer"], slip["hint"]) for slip in entry.get("slips", [])]
    if kind == "scheme":
        check = first_edition.check_scheme if edition == 1 else checks.check_scheme
        return check(answer, parse(right))
    if kind == "choice":
        given = rules.read_letters(answer)
        hints = {rules.read_letters(letters): text for letters, text in slips}
        correct = given == rules.read_letters(right)
        return CORRECT if correct else wrong(f"chose {given}", hints.get(given, hint))
    if kind == "formula":
        symbols = entry["symbols"]
        formulas = [
            Slip[Function](Formula(text, symbols), "usual slip", why) for text, why in slips
        ]
        return checks.check_formula(answer, Formula(right, symbols), symbols, formulas, hint=hint)
    numbers = [Slip(_value(value), "usual slip", why) for value, why in slips]
    return checks.check_number(
        answer,
        _value(right),
        numbers,
        hint=hint,
        tolerance=tolerance,
        probability=kind == "probability",
        unit=entry.get("unit", ""),
    )

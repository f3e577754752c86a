"""Every released name is still there, and takes what it took."""

import inspect
import math
import re
from importlib import import_module
from inspect import Parameter
from unittest.mock import ANY

import pytest
from released.frozen import FIXTURES, load

import aerorel

LINES = (FIXTURES / "signatures.txt").read_text(encoding="utf-8").splitlines()
BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
BY_KEYWORD = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
STARRED = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def find(path):
    """`module:name.member`, as `from module import name` would find it."""
    module, _, names = path.partition(":")
    first, *members = names.split(".")
    found = getattr(__import__(module, fromlist=[first]), first)
    for member in members:
        found = getattr(found, member)
    return found


def parameters(function):
    return list(inspect.signature(function).parameters.values())


def present_parameters(path):
    """Those that a caller gives: a method's first is left out, whatever its name."""
    found = find(path)
    # A widget's class shows the signature of traitlets' __new__, and not its own.
    if inspect.isclass(found) and inspect.isfunction(found.__init__):
        return parameters(found.__init__)[1:]
    if "." in path.partition(":")[2]:
        head, _, name = path.rpartition(".")
        owner = find(head)
        if inspect.isclass(owner) and inspect.isfunction(inspect.getattr_static(owner, name)):
            return parameters(found)[1:]
    return parameters(found)


def breaks(old, new):
    """The ways in which a call that fitted the old parameters could miss the new."""
    by_name = {p.name: p for p in new}
    positions = [p.name for p in new if p.kind in BY_POSITION]
    for place, was in enumerate(old):
        now = by_name.get(was.name)
        if was.kind in STARRED:
            if was.kind not in [p.kind for p in new]:
                yield f"{was} is gone"
            elif was.kind is Parameter.VAR_POSITIONAL and len(positions) != place:
                yield f"{was} has moved"
        elif now is None:
            yield f"{was.name} is gone"
        elif was.kind in BY_POSITION and positions[place : place + 1] != [was.name]:
            yield f"{was.name} has moved"
        elif was.kind in BY_KEYWORD and now.kind not in BY_KEYWORD:
            yield f"{was.name} is no longer a keyword"
        elif was.default is not was.empty and (
            now.default is now.empty or was.default != now.default
        ):
            yield f"{was.name} has lost its default"
    for now in new:
        added = now.name not in [p.name for p in old]
        if added and now.kind not in STARRED and now.default is now.empty:
            yield f"{now.name} is new and required"


@pytest.mark.parametrize("module", sorted({line.partition(":")[0] for line in LINES}))
def test_every_name_takes_the_arguments_that_it_took(module):
    faults = []
    for line in LINES:
        path, bracket, rest = line.partition("(")
        if path.startswith(f"{module}:"):
            assert find(path) is not None
            if bracket:
                old = eval(f"lambda {rest[:-1]}: None", {"inf": math.inf, "ANY": ANY})
                new = present_parameters(path)
                faults += [f"{path}: {why}" for why in breaks(parameters(old), new)]
    assert faults == []


@pytest.mark.parametrize("lab", ["lab1", "lab2"])
def test_a_labs_names_import_from_its_own_module(lab):
    """docs/api.md promised `from aerorel.lab1 import Lab`."""
    names = {found[1] for line in LINES if (found := re.match(rf"aerorel:{lab}\.(\w+)", line))}
    assert "Lab" in names
    for name in names:
        assert find(f"aerorel.{lab}:{name}") is find(f"aerorel:{lab}.{name}")


def test_no_limit_is_gone_or_lower():
    limits = import_module("aerorel.limits")
    assert [name for name, was in load("limits.json").items() if getattr(limits, name) < was] == []


def test_the_errors_are_caught_by_the_same_names():
    errors = import_module("aerorel.errors")
    for name, base in {
        "InputError": ValueError,
        "NotationError": aerorel.InputError,
        "LimitError": aerorel.InputError,
        "MethodWarning": UserWarning,
    }.items():
        assert getattr(errors, name) is getattr(aerorel, name)
        assert issubclass(getattr(errors, name), base)
    assert issubclass(aerorel.lab2.NoDesignError, aerorel.InputError)

"""What Shift+Tab shows for each public name. pytest runs the examples themselves."""

import inspect
import re

import pytest
import reference
from reference import is_property, items, parameters, sections

ENTRIES = {
    f"{module}.{entry.name}": entry
    for module, entries in reference.entries().items()
    for entry in entries
}
each_name = pytest.mark.parametrize("entry", ENTRIES.values(), ids=ENTRIES)
HAS_A_UNIT = r"tau|age|life|mean|mean_life|mtbf|hours|every|up_to|shortest|longest|\w+_time|rates?"


def returned(entry):
    """The annotation of what a function or a property gives, as text."""
    function = getattr(entry.thing, "fget", getattr(entry.thing, "func", entry.thing))
    if inspect.isclass(function):
        return "None"
    annotation = inspect.signature(function).return_annotation
    return annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)


def needs_args(kind):
    is_made = inspect.isclass(kind) and not issubclass(kind, Exception)
    return is_made and inspect.signature(kind).parameters


def faults(entry):
    help_ = sections(entry.thing)
    if not re.match(r"[^\n]{10,}[.:]$", help_[""], re.MULTILINE):
        yield "Its first line is not a sentence that says what it is."
    if re.search(r"^(typing\.)?Any\b", returned(entry)):
        yield "What it gives is typed as Any."
    if is_property(entry.thing):
        return
    if needs_args(entry.thing) and not re.search(
        r"Args:|`[\w.]+`[^.]* gives?\b", entry.thing.__doc__ or ""
    ):
        yield "It says neither how to make one, nor which function gives one."
    described = {name.lstrip("*"): text for name, text in items(help_.get("Args", "")).items()}
    if list(described) != [parameter.name for parameter in parameters(entry)]:
        yield "Args does not list exactly its parameters, in their order."
    for name, text in described.items():
        if re.fullmatch(HAS_A_UNIT, name) and not re.search(r"\bhours?\b", text):
            yield f"The unit of {name} is not given."
    if returned(entry) != "None" and "Returns" not in help_:
        yield "It does not say what it returns."
    if ">>> " not in help_.get("Example", ""):
        yield "It has no example."
    elif not inspect.isclass(entry.thing) and entry.name.split(".")[-1] not in help_["Example"]:
        yield "Its example does not use it."


@each_name
def test_the_help_is_complete(entry):
    assert list(faults(entry)) == []


def test_every_class_that_is_returned_has_help_too():
    ours = {kind.__name__ for kind in reference.classes()}
    public = {entry.name for entry in ENTRIES.values()}
    missing = {
        name: unlisted
        for name, entry in ENTRIES.items()
        if (unlisted := set(re.findall(r"\w+", returned(entry))) & ours - public)
    }
    assert missing == {}


@each_name
def test_an_example_is_safe_to_paste_into_a_lab(entry):
    """With `lab` rebound, every later answer would be recorded under somebody else's id."""
    example = sections(entry.thing).get("Example", "")
    assert not re.search(r">>> (lab|exercises|student) =", example)
    assert "docs/" not in entry.thing.__doc__  # a student's copy has none

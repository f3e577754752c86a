"""Writes docs/api/ from the library's own help. Run it after changing a docstring.

A page holds what its modules list in `__all__`, and each class that their help names in backticks.
"""

import inspect
import pkgutil
import re
import textwrap
from collections.abc import Iterator
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import aerorel

FOLDER = Path(__file__).with_name("api")
PAGES = {
    "schemes": ("Schemes", ["aerorel", "aerorel.plots"]),
    "lab1": ("Lab 1", ["aerorel.lab1"]),
    "lab2": ("Lab 2", ["aerorel.lab2", "aerorel.lab2.reference"]),
    "textbook": (
        "The textbook's models",
        [
            "aerorel.ageing",
            "aerorel.estimation",
            "aerorel.allocation",
            "aerorel.textbook",
            "aerorel.textbook.charts",
            "aerorel.textbook.sketches",
        ],
    ),
    "fault-trees": ("Fault trees", ["aerorel.safety"]),
    "maintenance": ("Maintenance", ["aerorel.safety.maintenance"]),
    "airworthiness": ("Airworthiness", ["aerorel.safety.airworthiness"]),
    "panels": ("Panels", ["aerorel_widgets"]),
}
_HEADINGS = {"Args": "Parameter", "Attributes": "Attribute"}


class Entry(NamedTuple):
    name: str  # as a reader writes it: parse, Scheme.draw
    thing: Any  # a function, a class or a property


@cache
def entries() -> dict[str, list[Entry]]:
    """All that is public, by module. A class that is only returned follows those that name it."""
    listed = {
        module: [getattr(import_module(module), name) for name in import_module(module).__all__]
        for _, modules in PAGES.values()
        for module in modules
    }
    listed = {module: list(filter(_has_help, things)) for module, things in listed.items()}
    public = {thing for things in listed.values() for thing in things}
    found: dict[str, list[Entry]] = {module: [] for module in listed}
    for module, things in listed.items():
        for thing in things:  # the list grows on the way
            own = [Entry(thing.__name__, thing), *_members(thing, public)]
            found[module] += own
            for entry in own:
                named = [kind for kind in _named_classes(entry, thing) if kind not in public]
                public.update(named)
                things += named
    return found


def _has_help(thing: Any) -> bool:
    return inspect.isclass(thing) or inspect.isroutine(thing)


def _members(kind: Any, public: set[Any]) -> Iterator[Entry]:
    """A class's methods and properties, but not those that a public base class has shown."""
    if not inspect.isclass(kind) or kind.__module__.startswith("aerorel_widgets"):
        return
    shown = {name for base in kind.__mro__[1:] if base in public for name in dir(base)}
    for base in kind.__mro__:
        if base.__module__.startswith("aerorel.") and ".engine." not in base.__module__:
            for name in vars(base):
                member = getattr(kind, name, None)
                if not name.startswith("_") and name not in shown and _is_member(member):
                    shown.add(name)
                    yield Entry(f"{kind.__name__}.{name}", member)


def _is_member(member: Any) -> bool:
    return inspect.isfunction(member) or inspect.ismethod(member) or is_property(member)


def is_property(member: Any) -> bool:
    return isinstance(member, property | cached_property)


def _named_classes(entry: Entry, owner: Any) -> Iterator[type]:
    for name in dict.fromkeys(re.findall(r"`([A-Z]\w+)`", entry.thing.__doc__ or "")):
        if namesakes := [kind for kind in classes() if kind.__name__ == name]:
            home = set(owner.__module__.split("."))
            yield max(namesakes, key=lambda kind: len(home & set(kind.__module__.split("."))))


@cache
def classes() -> list[type]:
    """Every class of the library, outside the commands and the engine."""
    names = (module.name for module in pkgutil.walk_packages(aerorel.__path__, "aerorel."))
    return [
        kind
        for name in names
        if not re.search(r"\.(__main__|cli|classroom|engine)\b", name)
        for kind in vars(import_module(name)).values()
        if inspect.isclass(kind) and kind.__module__ == name
    ]


def sections(thing: Any) -> dict[str, str]:
    """A docstring's parts by heading. The opening text has the heading ""."""
    opening, *rest = re.split(r"(?m)^([A-Z]\w+):\n", inspect.cleandoc(thing.__doc__ or ""))
    bodies = (textwrap.dedent(body).strip() for body in rest[1::2])
    return {"": opening.strip(), **dict(zip(rest[::2], bodies, strict=True))}


def items(section: str) -> dict[str, str]:
    """The lines "name: meaning" of a section."""
    found = re.findall(r"(?ms)^(\S+): (.*?)(?=^\S|\Z)", section)
    return {name: " ".join(meaning.split()) for name, meaning in found}


def parameters(entry: Entry) -> list[inspect.Parameter]:
    """What a caller passes. A class that is only ever returned has no "Args", and shows none."""
    if is_property(entry.thing):
        return []
    if inspect.isclass(entry.thing) and "Args" not in sections(entry.thing):
        return []
    found = list(inspect.signature(entry.thing).parameters.values())
    return found[1:] if "." in entry.name and inspect.isfunction(entry.thing) else found


def _heading(entry: Entry) -> str:
    bare = [p.replace(annotation=p.empty) for p in parameters(entry)]
    is_call = bare or not (inspect.isclass(entry.thing) or is_property(entry.thing))
    call = str(inspect.Signature(bare)) if is_call else ""
    call = re.sub(r"=(<factory>|Ellipsis)", "=...", call)
    return f"{'####' if '.' in entry.name else '###'} `{entry.name}{call}`"


def _paragraphs(thing: Any) -> list[str]:
    parts = []
    for heading, text in sections(thing).items():
        if heading in _HEADINGS:
            rows = [
                f"| `{name}` | {meaning.replace('|', '&#124;')} |"
                for name, meaning in items(text).items()
            ]
            parts.append("\n".join([f"| {_HEADINGS[heading]} | Meaning |", "|---|---|", *rows]))
        elif heading == "Example":
            parts.append(f"```pycon\n{text}\n```")
        elif heading:
            parts.append(f"**{heading}:**" + ("\n\n" if text.startswith("- ") else " ") + text)
        else:
            parts.append(text)
    return parts


def pages() -> dict[Path, str]:
    """What each page should hold."""
    made = {}
    for page, (title, modules) in PAGES.items():
        parts = ["<!-- Made from the docstrings by docs/reference.py. -->", f"# {title}"]
        for module in modules:
            parts += [f"## `{module}`", *_paragraphs(import_module(module))]
            for entry in entries()[module]:
                parts += [_heading(entry), *_paragraphs(entry.thing)]
        made[FOLDER / f"{page}.md"] = "\n\n".join(parts) + "\n"
    return made


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")

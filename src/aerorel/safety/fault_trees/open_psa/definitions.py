"""The definitions in Open-PSA files, and which of them a name refers to."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import unquote

from aerorel import limits
from aerorel.base.files import check_format
from aerorel.errors import suggestion
from aerorel.safety.fault_trees import open_psa
from aerorel.safety.fault_trees.open_psa.tags import Tag

_ROOTS = "opsa-mef", "open-psa"
_CONTAINERS = "define-fault-tree", "define-component", "model-data"
_DEFINITIONS = "define-gate", "define-basic-event", "define-house-event", "define-parameter"


@dataclass(eq=False, slots=True)
class Definition:
    tag: Tag
    kind: str  # gate, basic-event, house-event or parameter
    scope: str  # the path of the fault tree or component that holds it
    identifier: str  # with that path, if it is private
    label: str = ""
    notes: dict[str, str] = field(default_factory=dict)  # its <attributes>
    body: Tag | None = None  # its formula or figure

    @property
    def name(self) -> str:
        original = self.notes.get(open_psa.NAME_ATTRIBUTE, "")
        return unquote(original) if original.strip() else self.identifier

    def __str__(self) -> str:
        return f"{self.kind.replace('-', ' ')} {self.identifier!r}"


class Definitions:
    """All definitions in file order. A parameter may have the same name as an event or a gate."""

    def __init__(self, roots: Iterable[Tag]) -> None:
        self.all: list[Definition] = []
        self._events: dict[str, Definition] = {}
        self._parameters: dict[str, Definition] = {}
        for root in roots:
            if root.kind not in _ROOTS:
                root.refuse(f"An Open-PSA model starts with <opsa-mef>, not <{root.kind}>.")
            self._collect(root, "", private=False, depth=0)

    def find(self, reference: Tag, user: Definition) -> Definition:
        """What a reference means. A name is looked for in the user's own container first."""
        name = reference["name"]
        kind = reference.kind if reference.kind != "event" else reference.attributes.get("type")
        table = self._parameters if kind == "parameter" else self._events
        found = table.get(f"{user.scope}.{name}") or table.get(name)
        what = (kind or "event").replace("-", " ")
        if found is None:
            reference.refuse(
                f"The {what} {name!r} is undefined, and {user} uses it.{suggestion(name, table)}"
            )
        if kind not in (None, found.kind):
            reference.refuse(f"The {found} is used as a {what}.")
        return found

    def _collect(self, container: Tag, scope: str, *, private: bool, depth: int) -> None:
        limits.check(depth, limits.FORMULA_NESTING, "components inside one another")
        _, notes, contents = _described(container)
        if (version := notes.get(open_psa.FORMAT_ATTRIBUTE)) is not None:
            number = int(version) if version.isdecimal() and len(version) < 9 else None
            check_format(number, open_psa.FORMAT, container.file)
        for tag in contents:
            kind = tag.kind.removeprefix("define-")
            if tag.kind not in _CONTAINERS and tag.kind not in _DEFINITIONS:
                tag.unsupported(f"in <{container.kind}>: only fault trees are read")
            if kind == "parameter":
                tag.allow("name", "role", "unit")
            else:
                tag.allow("name", "role")
            if (role := tag.attributes.get("role")) not in (None, "private", "public"):
                tag.refuse(f"The role {role!r} is neither private nor public.")
            hidden = private if role is None else role == "private"
            path = scope if kind == "model-data" else f"{scope}.{tag['name']}".removeprefix(".")
            if tag.kind in _CONTAINERS:
                self._collect(tag, path, private=hidden, depth=depth + 1)
            else:
                self._add(Definition(tag, kind, scope, path if hidden else tag["name"]), path)

    def _add(self, definition: Definition, path: str) -> None:
        definition.label, definition.notes, contents = _described(definition.tag)
        if len(contents) > 1:
            kinds = f"<{contents[0].kind}> and <{contents[1].kind}>"
            contents[1].refuse(f"The {definition} holds both {kinds}, and may hold only one.")
        definition.body = contents[0] if contents else None
        table = self._parameters if definition.kind == "parameter" else self._events
        for name in (definition.identifier, path):
            if (first := table.setdefault(name, definition)) is not definition:
                definition.tag.refuse(
                    f"{name!r} is defined twice: first in {first.tag.file}, line {first.tag.line}."
                )
        self.all.append(definition)


def _described(tag: Tag) -> tuple[str, dict[str, str], list[Tag]]:
    """A tag's label, its <attributes>, and everything else in it."""
    label, notes, contents = "", {}, []
    for child in tag.children:
        if child.kind == "label":
            child.allow(children=0)
            label = f"{label} {''.join(child.text)}"
        elif child.kind == "attributes":
            for note in child.children:
                if note.kind != "attribute":
                    note.unsupported("in <attributes>")
                notes[note["name"]] = note.attributes.get("value", "")
        else:
            contents.append(child)
    return label, notes, contents

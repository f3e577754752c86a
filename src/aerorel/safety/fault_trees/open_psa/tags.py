"""An XML file as tags that know their line, read without trusting it."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn, TypeVar
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from aerorel import limits
from aerorel.base import files
from aerorel.errors import InputError, LimitError

T = TypeVar("T")
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_TAGS_A_NODE = 10  # an event's definition, figure and label, and the references to it


@dataclass(eq=False, slots=True)
class Tag:
    kind: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list[Tag] = field(default_factory=list)
    text: list[str] = field(default_factory=list)

    def __getitem__(self, attribute: str) -> str:
        if not (value := self.attributes.get(attribute, "").strip()):
            self.refuse(f"<{self.kind}> needs the attribute {attribute!r}.")
        return value

    def allow(self, *attributes: str, children: int | None = None) -> None:
        """Refuse whatever else the tag holds, rather than pass over it."""
        for attribute in self.attributes:
            if attribute not in attributes:
                self.refuse(f"The attribute {attribute!r} of <{self.kind}> is not supported.")
        if self.text and (text := "".join(self.text).strip()) and self.kind != "label":
            self.refuse(f"<{self.kind}> holds stray text: {text[:40]!r}.")
        if children == 0 and self.children:
            self.children[0].unsupported(f"in <{self.kind}>")
        if children is not None and len(self.children) != children:
            self.refuse(f"<{self.kind}> must hold {children}, and holds {len(self.children)} tags.")

    def call(self, function: Callable[..., T], *arguments: object, **options: object) -> T:
        """What the function gives, with this tag's place in the file added to any complaint."""
        try:
            return function(*arguments, **options)
        except LimitError:
            raise
        except InputError as error:
            self.refuse(str(error))

    def unsupported(self, place: str) -> NoReturn:
        self.refuse(f"<{self.kind}> is not supported {place}.")

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self.file}, line {self.line}: {cause}")


def read_tags(path: Path) -> Tag:
    text = _decoded(files.read_bytes(path), path.name)
    if not text.strip():
        raise InputError(f"{path.name} is empty.")
    # Counted in the text, so that too large a file is refused before it has filled the memory.
    limits.check(text.count("<define-"), limits.TREE_NODES, f"definitions in {path.name}")
    tags = text.count("<") - text.count("</")
    limits.check(tags, _TAGS_A_NODE * limits.TREE_NODES, f"tags in {path.name}")
    builder = _Builder(path.name)
    try:
        # The text is decoded by now, so what it declares no longer holds.
        builder.parser.feed(_DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text))
        builder.parser.close()
    except DefusedXmlException:
        raise InputError(
            f"{path.name} declares an XML entity. Entity expansion is refused: it can fill the"
            " memory, or read other files."
        ) from None
    except ParseError as error:
        raise InputError(
            f"{path.name}, line {error.position[0]}: not well-formed XML"
            f" ({ErrorString(error.code)})."
        ) from None
    return builder.path[0].children[0]


def _decoded(data: bytes, name: str) -> str:
    """An editor that saves as Unicode leaves the old declaration, so Unicode is tried first."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w-]+)", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        try:
            data.decode("utf-8")
        except UnicodeDecodeError:
            with suppress(LookupError, ValueError):
                return data.decode(declared[1].decode("ascii"))
            raise InputError(
                f"{name} cannot be read in the encoding that it declares,"
                f" {declared[1].decode('ascii')}. Save it as UTF-8."
            ) from None
    return files.decode(data, name)


class _Builder:
    def __init__(self, file: str) -> None:
        self.parser = XMLParser(target=self)
        self.path = [Tag("", {}, file, 0)]
        self.parser.parser.AttlistDeclHandler = self._declared

    def _declared(self, _kind: str, name: str, _type: str, default: str | None, _: int) -> None:
        if default is not None:  # copied into every tag, it would expand as an entity does
            raise InputError(
                f"{self.path[0].file}: a default for the attribute {name!r} is not supported."
            )

    def start(self, kind: str, attributes: dict[str, str]) -> None:
        parent = self.path[-1]
        if len(self.path) > limits.NESTING:
            limits.check(len(self.path), limits.NESTING, f"levels of nesting in {parent.file}")
        # Attributes of other namespaces, such as a schema's address, are not the model's.
        own = {name: value for name, value in attributes.items() if name[0] != "{"}
        tag = Tag(kind.rpartition("}")[2], own, parent.file, self.parser.parser.CurrentLineNumber)
        parent.children.append(tag)
        self.path.append(tag)

    def end(self, _kind: str) -> None:
        self.path.pop()

    def data(self, text: str) -> None:
        if not text.isspace() or self.path[-1].kind == "label":
            self.path[-1].text.append(text)

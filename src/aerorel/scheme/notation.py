"""Reading a scheme from text such as `K & (O1 | O2)`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from aerorel import limits
from aerorel.errors import InputError, LimitError, NotationError, suggestion
from aerorel.scheme.building import at_least, parallel, series, standby
from aerorel.scheme.laws import Law
from aerorel.scheme.model import Element, Scheme, rated

T = TypeVar("T")
BARE_NAME = r"\w(?:[\w\u0300-\u036f]|[.-](?=\w))*"
_TOKEN = re.compile(
    rf"""[\s\u200b-\u200d\u2060\ufeff]+
    |(?P<word>{BARE_NAME})
    |(?P<quoted>"(?:[^"\\]|\\.)*"|'[^']*'|«[^»]*»|[“„][^”“]*[”“]|‘[^’]*’)
    |(?P<unclosed>["'«“„‘].*)
    |(?P<sign>&&|\|\||.)""",
    re.VERBOSE | re.DOTALL,
)
SIGNS = {
    **dict.fromkeys(["&", "&&", "∩", "∧", "⋂", "and", "и"], "&"),
    **dict.fromkeys(["|", "||", "∪", "∨", "⋃", "or", "или"], "|"),
    **dict.fromkeys(["of", "из"], "of"),
    ";": ",",
}
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class _Token(NamedTuple):
    kind: str
    text: str
    position: int

    @property
    def sign(self) -> str:
        """What the token means where an operator is due."""
        if self.kind == "quoted":
            return "name"
        return SIGNS.get(self.text.lower(), "name" if self.kind == "word" else self.text)


@dataclass
class _Bracket:
    """An open bracket: its finished members, and the branches and chain of the one being read."""

    opening: _Token
    head: _Token | None = None  # the "2" of "2 of (", or the "standby" of "standby("
    members: list[Scheme] = field(default_factory=list)
    branches: list[Scheme] = field(default_factory=list)
    chain: list[Scheme] = field(default_factory=list)

    def end_chain(self) -> None:
        self.branches.append(series(*self.chain))
        self.chain = []

    def end_member(self) -> None:
        self.end_chain()
        self.members.append(parallel(*self.branches))
        self.branches = []

    def close(self) -> Scheme:
        self.end_member()
        if self.head is None:
            return self.members[0]
        if self.head.text.isdecimal():
            return at_least(int(self.head.text[:18]), self.members)
        return standby(*self.members)


def parse(text: str, rates: Mapping[Any, float | Law] | None = None) -> Scheme:
    """Read a scheme from its notation.

    - Series is `A & B`, `A and B` or `A ∩ B`. It binds tighter than parallel.
    - Parallel is `A | B`, `A or B` or `A ∪ B`.
    - Voting is `2 of (A, B, C)`, and cold standby is `standby(A, B)`.

    A name may be in any alphabet, and goes in quotes if it has spaces or signs. A name used twice
    is one physical element, which is how a bridge is written.

    Args:
        text: The notation.
        rates: The rate per hour, or the lifetime law, for each name. Without it, the scheme can
            be drawn but not evaluated.

    Returns:
        The scheme.

    Example:
        >>> from aerorel import parse
        >>> parse("K and (O1 or O2)", rates={"K": 1e-4, "O1": 2e-4, "O2": 2e-4})
        K & (O1 | O2)
    """
    if not isinstance(text, str):
        raise InputError(f'A scheme in notation is text in quotes, like "A & B", not {text!r:.60}.')
    if rates is not None and not hasattr(rates, "items"):
        raise InputError('Give the rates by name, like {"A": 1e-4, "B": 2e-4}.')
    limits.check(len(text), limits.NOTATION_CHARACTERS, "characters of notation")
    table = None if rates is None else {_composed(str(name)): rate for name, rate in rates.items()}
    return _Parser(text, table).scheme()


def _composed(name: str) -> str:
    """A Mac may spell й as и with a separate breve."""
    return unicodedata.normalize("NFC", name)


class _Parser:
    def __init__(self, text: str, rates: Mapping[str, float | Law] | None) -> None:
        self.text, self.rates = text, rates
        end = _Token("end", "", len(text.rstrip()))
        found = [_Token(m.lastgroup, m[0], m.start()) for m in _TOKEN.finditer(text) if m.lastgroup]
        self.ahead = [end, end, *reversed(found)]  # the next token is the last
        self.open = [_Bracket(end)]
        self.elements: dict[str, Element] = {}

    def scheme(self) -> Scheme:
        while True:
            self.operand()
            token = self.ahead.pop()
            while token.sign in _CLOSING.values():
                self.close(token)
                token = self.ahead.pop()
            bracket = self.open[-1]
            if token.kind == "end":
                if len(self.open) > 1:
                    raise self.error(
                        "Unbalanced brackets: this one is never closed", bracket.opening
                    )
                return self.built(bracket.close, token)
            if token.sign == "|":
                self.built(bracket.end_chain, token)
            elif token.sign == "," and bracket.head:
                self.built(bracket.end_member, token)
            elif token.sign != "&":
                raise self.error(_not_an_operator(token), token)

    def operand(self) -> None:
        """Read any opening brackets, then one name."""
        while True:
            token, head = self.ahead.pop(), None
            if token.kind == "word" and self.ahead[-1].sign == "of":
                if not token.text.isdecimal():
                    raise self.error("Expected a whole number before 'of'", token)
                self.ahead.pop()
                head, token = token, self.ahead.pop()
                if token.text not in _CLOSING:
                    raise self.error("Expected '(' after 'of', as in 2 of (A, B, C)", token)
            elif token.text.lower() == "standby" and self.ahead[-1].text in _CLOSING:
                head, token = token, self.ahead.pop()
            if token.text not in _CLOSING:
                self.open[-1].chain.append(self.element(token))
                return
            limits.check(len(self.open), limits.NESTING, "nested brackets")
            self.open.append(_Bracket(token, head))

    def element(self, token: _Token) -> Element:
        if token.kind == "quoted":
            name = token.text[1:-1]
            name = re.sub(r'\\(["\\])', r"\1", name) if token.text[0] == '"' else name
        elif token.kind == "word" and token.text.lower() not in ("and", "or"):
            name = token.text
        else:
            raise self.error(_not_a_name(token, self.text), token)
        if name not in self.elements:
            self.elements[name] = self.built(lambda: self.new_element(name), token)
        return self.elements[name]

    def new_element(self, name: str) -> Element:
        if self.rates is None:
            return Element(name)
        if _composed(name) not in self.rates:
            raise InputError(
                f"The rate of element {name!r} is missing.{suggestion(name, self.rates)}"
            )
        return rated(name, self.rates[_composed(name)])

    def close(self, token: _Token) -> None:
        bracket = self.open.pop()
        if not self.open:
            raise self.error("Unbalanced brackets: this one closes nothing", token)
        if token.text != _CLOSING[bracket.opening.text]:
            raise self.error(
                f"Unbalanced brackets: expected {_CLOSING[bracket.opening.text]!r}", token
            )
        self.open[-1].chain.append(self.built(bracket.close, bracket.head or token))

    def built(self, build: Callable[[], T], token: _Token) -> T:
        """Build a part, and point at `token` if it is refused."""
        try:
            return build()
        except LimitError:
            raise
        except InputError as error:
            raise self.error(str(error).removesuffix("."), token) from None

    def error(self, cause: str, token: _Token) -> NotationError:
        return NotationError(cause, self.text, token.position)


def _not_a_name(token: _Token, text: str) -> str:
    if token.kind == "end":
        return (
            "The scheme ends where a name should follow" if text.strip() else "The scheme is empty"
        )
    if token.kind == "unclosed":
        return "This quote is never closed"
    return f"Expected an element's name or '(', not {token.text!r}"


def _not_an_operator(token: _Token) -> str:
    if token.sign == ",":
        return "A comma belongs only inside 'k of (…)' or 'standby(…)'"
    quotes = ". A name with spaces goes in quotes" if token.kind == "word" else ""
    return f"Expected & (series) or | (parallel), not {token.text[:30]!r}{quotes}"
